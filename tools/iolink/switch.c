// SPDX-License-Identifier: GPL-2.0
/* iolink switch: setpoints, logic, mode and hysteresis of a smart sensor's switching signals. */
#include <errno.h>
#include <string.h>

#include "profile.h"

#define NO_SUCH_INDEX 0x8011

enum {
	OPTION_SIGNAL = 1,
	OPTION_BACKUP,
};

struct listing {
	struct table *table;
	struct json_object *array;
};

/* All signals of a device have the same fields, unless it has left one of them out. */
static void add_signal(struct listing *listing, const struct target *target, unsigned int signal)
{
	struct json_object *object = js_append(listing->array, js_target(target));
	char buffer[SIGNAL_NAME_SIZE];
	const char *name = signal_name(buffer, signal);
	struct items items = {};

	items_add_record(&items, iolink_sensor_get_switching(target->sensor));
	js_string(object, "signal", name);
	js_add(object, "items", js_items(&items));
	for (size_t i = 0; !json_output && i < items.count; i++) {
		table_cell(listing->table, "%s", i ? "" : name);
		table_cell(listing->table, "%s", items.list[i].name);
		table_cell(listing->table, "%s", items.list[i].shown);
	}
	items_clear(&items);
}

static bool is_absent(const struct target *target, unsigned int signal)
{
	const struct iolink_profile *profile = target->profile;
	uint16_t index = iolink_profile_get_config_index(profile, signal);

	return errno == EREMOTEIO &&
	       iolink_error_get_error_type(iolink_get_error(context())) == NO_SUCH_INDEX &&
	       !iolink_object_is_mandatory(iolink_profile_find_object(profile, index));
}

/* All signals if @only is IOLINK_SIGNAL_ALL. */
static int read_signals(struct listing *listing, const struct target *target, unsigned int only)
{
	unsigned int signal;

	for (size_t i = 0; (signal = iolink_profile_get_signal(target->profile, i)); i++) {
		if (only != IOLINK_SIGNAL_ALL && only != signal)
			continue;
		if (!iolink_sensor_read_switching(target->sensor, signal, 0))
			add_signal(listing, target, signal);
		else if (only == signal || !is_absent(target, signal))
			return fail_library();
	}
	return EXIT_SUCCESS;
}

static int write_signal(struct listing *listing, const struct target *target, unsigned int signal,
			char **pairs, unsigned int flags)
{
	struct iolink_record *changes = iolink_profile_new_switching(target->profile, signal);
	int failed = !changes;

	for (; !failed && *pairs; pairs += 2) {
		char *id = js_key(pairs[0]);

		failed = iolink_record_set_text(changes, id, pairs[1]);
		free(id);
	}
	/* Setpoints and configuration are two writes, which belong together. */
	stream_hold(true);
	if (!failed)
		failed = iolink_sensor_write_switching(target->sensor, changes, flags);
	iolink_record_free(changes);
	if (failed)
		return fail_library();
	add_signal(listing, target, signal);
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "signal", required_argument, NULL,
						   OPTION_SIGNAL },
						 { "backup", no_argument, NULL, OPTION_BACKUP },
						 {} };
	const char *name, *chosen = NULL;
	unsigned int signal, flags = 0;
	struct listing listing;
	struct target target;
	int option, result;
	bool writes;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == OPTION_SIGNAL)
			chosen = optarg;
		else
			flags |= IOLINK_SENSOR_BACKUP;
	}
	name = next_operand(argc, argv, "the port");
	writes = optind < argc;
	if ((argc - optind) % 2)
		usage_error("the value of '%s' is missing", argv[argc - 1]);
	if (flags && !writes)
		usage_error("--backup goes only with a change");
	signal = parse_signal(chosen ? chosen : writes ? "1.1" : "all");
	if (signal == IOLINK_SIGNAL_DEFAULT || (writes && signal == IOLINK_SIGNAL_ALL))
		usage_error("--signal: give one signal, such as 1.2");

	target_open(&target, name, writes ? IOLINK_OPEN_WRITE : 0);
	target_discover(&target, "'iolink switch'");
	target_need_signal(&target, signal);
	listing = (struct listing){ table_new(3), js_array() };
	if (writes)
		result = write_signal(&listing, &target, signal, argv + optind, flags);
	else
		result = read_signals(&listing, &target, signal);
	table_print(listing.table);
	if (result)
		json_object_put(listing.array);
	else
		js_finish(listing.array);
	target_close(&target);
	return result;
}

static const struct verb switch_verb = {
	.name = "switch",
	.summary = "show or set the switching parameters of a smart sensor",
	.help = "Usage: iolink switch PORT [KEY VALUE]... [OPTION]...\n"
		"\n"
		"Show the parameters of each switching signal, or change those of one and show\n"
		"what the device then has. No description is needed. The keys are:\n"
		"  sp1, sp2     the setpoints, in the unit of the measurement or as raw:NUMBER\n"
		"  sp           the only setpoint of SSP 2.1 to 2.6\n"
		"  logic        high or low: the level of the signal while it is active\n"
		"  mode         deactivated, single-point, window or two-point\n"
		"  hysteresis   a number as the vendor defines it; 0 is none, or the default\n"
		"  window-size  the width of a window that is taught, likewise\n"
		"\n"
		"Options:\n"
		"  --signal M.N    only this signal; a change is for 1.1 unless given\n" BACKUP_HELP
		"\n"
		"Examples:\n"
		"  iolink switch 0\n"
		"  iolink switch 0 sp1 0.35 logic low\n"
		"  iolink switch X1 --signal 2.1 mode window sp1 20 sp2 30 --backup\n",
	.run = run,
};

REGISTER_VERB(switch_verb);
