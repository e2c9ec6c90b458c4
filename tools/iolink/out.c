// SPDX-License-Identifier: GPL-2.0
/* iolink out: own the outputs of a port for as long as the command runs. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "lines.h"
#include "output.h"

/* How soon the command notices that the kernel has taken the outputs away. */
#define CHECK_NS	   (50 * NSEC_PER_MSEC)
#define FEEDS_PER_WATCHDOG 4
/* Cycles until what an earlier owner has left is on the wire: one may be under way. */
#define SETTLING_CYCLES 2
#define SENT_FLAGS	(IOLINK_SAMPLE_OUT_ENABLED | IOLINK_SAMPLE_OUT_VALID)

enum {
	OPTION_FOR = 1,
	OPTION_WATCHDOG,
	OPTION_GENERATION,
	OPTION_RAW,
	OPTION_LAYOUT,
};

struct owner {
	struct iolink_port *port;
	uint32_t id;
	uint32_t generation;
	bool digital;
	uint64_t cycle_ns;
	uint64_t watchdog_ns;
	uint64_t duration_ns;
	uint64_t deadline_ns;
	struct output output;
	struct iolink_layout *layout; /* NULL if values are only octets, or are in @record */
	struct iolink_record *record; /* the sensor control of a device with no description */
	bool enabled;
	bool pending; /* the output is written, but no cycle has carried it yet */
	uint64_t written_seq;
};

static const struct iolink_sample *newest_sample(const struct owner *owner)
{
	const struct iolink_sample *sample = iolink_port_read_newest(owner->port);

	if (!sample)
		die_library();
	return sample;
}

/* Enables only once: a device that is plugged in later must not get these outputs. */
static int write_output(struct owner *owner)
{
	const struct output *output = &owner->output;
	int refused;

	if (output->level && !owner->digital)
		return fail("iolink%u: high and low are for mode digital-out; give octets",
			    owner->id);
	owner->written_seq = iolink_sample_get_seq(newest_sample(owner));
	if (owner->enabled)
		refused = iolink_port_write_outputs(owner->port, output->data, output->len);
	else
		refused = iolink_port_enable_outputs(owner->port, owner->generation, output->data,
						     output->len,
						     owner->watchdog_ns / NSEC_PER_USEC);
	if (refused)
		return fail_library();
	owner->enabled = true;
	owner->pending = true;
	return EXIT_SUCCESS;
}

static bool carries_output(const struct owner *owner, const struct iolink_sample *sample)
{
	size_t len;
	const uint8_t *sent = iolink_sample_get_out(sample, &len);

	return iolink_sample_get_seq(sample) > owner->written_seq && len == owner->output.len &&
	       !memcmp(sent, owner->output.data, len);
}

static void confirm(struct owner *owner, const struct iolink_sample *sample)
{
	struct json_object *object = js_object();
	struct items items = {};

	owner->pending = false;
	js_uint(object, "port", owner->id);
	js_uint(object, "seq", iolink_sample_get_seq(sample));
	js_uint(object, "time_ns", iolink_sample_get_start_ns(sample));
	js_uint(object, "generation", owner->generation);
	js_hex(object, "data", owner->output.data, owner->output.len);
	if (json_output && owner->layout &&
	    !iolink_layout_decode(owner->layout, owner->output.data, owner->output.len))
		items_add_layout(&items, owner->layout);
	if (json_output && owner->record &&
	    !iolink_record_decode(owner->record, owner->output.data, owner->output.len, true))
		items_add_record(&items, owner->record);
	js_add(object, "items", js_items(&items));
	items_clear(&items);
	js_finish(object);
}

static bool outputs_enabled(uint32_t id)
{
	struct iolink_status *status = port_status(id);
	bool enabled = iolink_status_has_outputs_enabled(status);

	iolink_status_free(status);
	return enabled;
}

/* Fails if the outputs are no longer in force. */
static int check(struct owner *owner)
{
	const struct iolink_info *info = iolink_port_read_info(owner->port);
	const struct iolink_sample *sample;

	if (!info)
		return fail_library();
	if (iolink_info_get_generation(info) != owner->generation ||
	    !iolink_info_get_cycle_us(info))
		return fail_port(owner->id, "the link has ended, and the outputs with it");
	if (!owner->enabled)
		return EXIT_SUCCESS;

	/* A sample from before the first write lacks the flag too; the status tells which it is. */
	sample = newest_sample(owner);
	if (!(iolink_sample_get_flags(sample) & IOLINK_SAMPLE_OUT_ENABLED) &&
	    !outputs_enabled(owner->id))
		return fail("iolink%u: the fail-safe has been applied: %s", owner->id,
			    owner->watchdog_ns ? "the watchdog was missed, or a change was forced" :
						 "a change was forced");
	if ((iolink_sample_get_flags(sample) & SENT_FLAGS) != SENT_FLAGS)
		return EXIT_SUCCESS;

	if (owner->duration_ns && owner->deadline_ns == NEVER)
		owner->deadline_ns = now_ns() + owner->duration_ns;
	if (owner->pending && carries_output(owner, sample))
		confirm(owner, sample);
	return EXIT_SUCCESS;
}

static bool finished(const struct owner *owner)
{
	return stream_stopped() || now_ns() >= owner->deadline_ns;
}

static uint64_t next_check(const struct owner *owner, uint64_t at_most_ns)
{
	uint64_t pause = owner->pending ? owner->cycle_ns / 2 : CHECK_NS;
	uint64_t time = now_ns() + (pause < at_most_ns ? pause : at_most_ns);

	return time < owner->deadline_ns ? time : owner->deadline_ns;
}

static int hold_value(struct owner *owner)
{
	uint64_t feed_ns = owner->watchdog_ns ? owner->watchdog_ns / FEEDS_PER_WATCHDOG : NEVER;
	int result = write_output(owner);

	while (!result && !finished(owner)) {
		stream_wait(-1, next_check(owner, feed_ns));
		result = check(owner);
		if (!result && owner->watchdog_ns &&
		    iolink_port_write_outputs(owner->port, owner->output.data, owner->output.len))
			result = fail_library();
	}
	return result;
}

static int write_line(struct owner *owner, const char *line, unsigned long number)
{
	const char *fault = owner->record ? output_set_fields(&owner->output, owner->record, line) :
					    output_set(&owner->output, owner->layout, line);

	return fault ? fail("line %lu: %s", number, fault) : write_output(owner);
}

/*
 * Only lines feed the watchdog here, so that it guards the program that writes them. They do not
 * wait for cycles: behind a fast writer, the actuator would get ever older values.
 */
static int follow_input(struct owner *owner)
{
	struct lines lines = { .fd = STDIN_FILENO };
	int result = EXIT_SUCCESS;

	while (!result && !finished(owner)) {
		const char *line = lines_next(&lines);

		if (line)
			result = write_line(owner, line, lines.number);
		else if (lines.ended && !owner->pending)
			break;
		else if (stream_wait(lines.ended ? -1 : lines.fd, next_check(owner, NEVER)))
			result = lines_fill(&lines);
		if (!result)
			result = check(owner);
	}
	return result;
}

static int take_over(struct owner *owner)
{
	const struct iolink_info *info = iolink_port_read_info(owner->port);

	if (!info)
		return fail_library();
	if (!iolink_info_get_cycle_us(info))
		return fail_port(owner->id, "no process data");
	if (owner->generation && owner->generation != iolink_info_get_generation(info))
		return fail("iolink%u: the link has generation %u, not %u", owner->id,
			    iolink_info_get_generation(info), owner->generation);
	owner->generation = iolink_info_get_generation(info);
	owner->digital = iolink_info_get_state(info) == IOLINK_STATE_DIGITAL_OUT;
	owner->cycle_ns = iolink_info_get_cycle_us(info) * NSEC_PER_USEC;

	if (iolink_port_set_queue(owner->port, 0, 0) ||
	    iolink_port_claim(owner->port, IOLINK_CLAIM_OUTPUTS))
		return fail_library();
	return EXIT_SUCCESS;
}

/* Fields that are not given stay as the device has them, or are zero if it has no valid ones. */
static int adopt_outputs(struct owner *owner)
{
	uint64_t settled = iolink_sample_get_seq(newest_sample(owner)) + SETTLING_CYCLES;
	const struct iolink_sample *sample;
	const uint8_t *sent;
	size_t size, len;

	if (owner->record)
		iolink_record_get_octets(owner->record, &size);
	else
		size = iolink_layout_get_size(owner->layout);
	while (iolink_sample_get_seq(sample = newest_sample(owner)) < settled) {
		stream_wait(-1, now_ns() + owner->cycle_ns / 2);
		if (check(owner))
			return EXIT_FAILURE;
		if (stream_stopped())
			return EXIT_SUCCESS;
	}
	sent = iolink_sample_get_out(sample, &len);
	if (len != size)
		return fail("iolink%u: the device takes %zu octets, but the layout has %zu",
			    owner->id, len, size);
	owner->output = (struct output){ .len = len };
	if (iolink_sample_get_flags(sample) & IOLINK_SAMPLE_OUT_VALID)
		memcpy(owner->output.data, sent, len);
	return EXIT_SUCCESS;
}

/* The outputs go only to the link whose description and settings have given the layout. */
static void find_layout(struct owner *owner)
{
	struct iolink_binding *binding = description_bind_pd(owner->port, true);

	if (!binding)
		return;
	if (!owner->generation)
		owner->generation = iolink_binding_get_generation(binding);
	owner->layout = iolink_binding_new_pd(binding, IOLINK_PDOUT);
	if (!owner->layout)
		exit(fail("%s; --raw takes octets", library_message()));
	iolink_binding_free(binding);
}

/* As above. Only sensor control is offered: descriptors do not tell what an output does. */
static void find_record(struct owner *owner, bool needed)
{
	struct iolink_sensor *sensor = sensor_discover(owner->port, IOLINK_FOREVER);
	const struct iolink_profile *profile = sensor ? iolink_sensor_get_profile(sensor) : NULL;

	if (profile && iolink_profile_get_sensor_id(profile)) {
		owner->record = iolink_profile_new_pd(profile, IOLINK_PDOUT);
		if (!owner->record && errno == EMSGSIZE && needed)
			die_library();
	}
	if (!record_field(owner->record, IOLINK_FIELD_CONTROL, 1)) {
		iolink_record_free(owner->record);
		owner->record = NULL;
	} else if (!owner->generation) {
		owner->generation = iolink_sensor_get_generation(sensor);
	} else if (owner->generation != iolink_sensor_get_generation(sensor)) {
		exit(fail("iolink%u: the link has generation %u, not %u", owner->id,
			  iolink_sensor_get_generation(sensor), owner->generation));
	}
	iolink_sensor_free(sensor);
}

static int drive(struct owner *owner, int count, char **values)
{
	int result = take_over(owner);

	if (!result && (owner->layout || owner->record))
		result = adopt_outputs(owner);
	if (result || stream_stopped())
		return result;
	if (!strcmp(values[0], "-"))
		return follow_input(owner);
	if (owner->layout && output_set_words(&owner->output, owner->layout, count, values))
		return EXIT_FAILURE;
	for (int i = 0; owner->record && i < count; i++) {
		const char *fault;

		if (!strchr(values[i], '='))
			usage_error("'%s' is not NAME=VALUE", values[i]);
		fault = output_set_fields(&owner->output, owner->record, values[i]);
		if (fault)
			return fail("%s", fault);
	}
	return hold_value(owner);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "for", required_argument, NULL, OPTION_FOR },
		{ "watchdog", required_argument, NULL, OPTION_WATCHDOG },
		{ "generation", required_argument, NULL, OPTION_GENERATION },
		{ "raw", no_argument, NULL, OPTION_RAW },
		{ "layout", required_argument, NULL, OPTION_LAYOUT },
		{}
	};
	struct owner owner = { .deadline_ns = NEVER };
	const char *name, *value, *by_hand = NULL;
	bool raw = false, from_input;
	int option, result, first;

	while ((option = next_described_option(argc, argv, options)) != -1) {
		if (option == OPTION_FOR)
			owner.duration_ns = parse_time("--for", optarg, NSEC_PER_MSEC, TIME_MAX_NS);
		else if (option == OPTION_WATCHDOG)
			owner.watchdog_ns = parse_time("--watchdog", optarg, NSEC_PER_MSEC,
						       IOLINK_WATCHDOG_MAX_US * NSEC_PER_USEC);
		else if (option == OPTION_RAW)
			raw = true;
		else if (option == OPTION_LAYOUT)
			by_hand = optarg;
		else
			owner.generation = parse_number("--generation", optarg, 1, UINT32_MAX);
	}
	if (raw + !!by_hand + !!description_options.source > 1)
		usage_error("give only one of --raw, --layout and --iodd");
	name = next_operand(argc, argv, "the port");
	first = optind;
	value = next_operand(argc, argv, "the value");
	from_input = !strcmp(value, "-");
	if (from_input)
		no_more_operands(argc, argv);
	if (by_hand)
		owner.layout = parse_layout(by_hand);

	if (!iolink_find_port(context(), name, &owner.id))
		owner.port = iolink_port_open(context(), owner.id, IOLINK_OPEN_WRITE);
	if (owner.port && !raw && !by_hand)
		find_layout(&owner);
	if (owner.port && !raw && !owner.layout && (from_input || strchr(value, '=')))
		find_record(&owner, !from_input);
	if (!owner.layout && !owner.record && strchr(value, '=') && !raw)
		return owner.port ? fail_undescribed(owner.id, "an output by name") :
				    fail_library();
	if (!owner.layout && !owner.record && !from_input) {
		no_more_operands(argc, argv);
		if (!output_parse_level(&owner.output, value))
			owner.output.len = parse_hex("value", value, owner.output.data,
						     IOLINK_PD_MAX);
	}
	if (!owner.port)
		owner.port = port_open(owner.id = port_find(name), IOLINK_OPEN_WRITE);

	stream_start();
	result = drive(&owner, argc - first, argv + first);
	/* The kernel applies the fail-safe, as it does if the command dies. */
	iolink_port_close(owner.port);
	iolink_layout_free(owner.layout);
	iolink_record_free(owner.record);
	return result;
}

static const struct verb out_verb = {
	.name = "out",
	.summary = "drive the outputs of a port, until interrupted",
	.help = "Usage: iolink out PORT VALUE [OPTION]...\n"
		"       iolink out PORT NAME=VALUE... [OPTION]...\n"
		"       iolink out PORT - [OPTION]...\n"
		"\n"
		"Hold the outputs at VALUE until interrupted; then the fail-safe of the port\n"
		"applies. VALUE is exactly as many hexadecimal octets as the device takes, or\n"
		"high or low in mode digital-out. A lost link ends the command with a failure.\n"
		"\n"
		"With a description, NAME=VALUE sets a field to a name or a number in its unit,\n"
		"and leaves the others as they were. If there is only one field, NAME= may be\n"
		"left out where VALUE does not look like octets. A smart sensor needs no\n"
		"description: csc1=1 switches the sensing element of its first channel off.\n"
		"\n"
		"With -, each line of the input is a VALUE, and each cycle carries the newest.\n"
		"The command ends when the input has, and the last value has been sent.\n"
		"\n"
		"Options:\n"
		"  --for TIME       end this long after the first value has been sent\n"
		"  --watchdog TIME  apply the fail-safe if the command stalls for this long or,\n"
		"                   with -, if no line comes for this long; 1ms to 10min\n"
		"  --generation N   fail unless this link, as 'iolink info' numbers it, is up\n"
		"  --raw            values are octets\n"
		"  --layout LAYOUT  the fields of the output, as for 'iolink decode'\n"
		"\n" DESCRIPTION_HELP "\n"
		"Examples:\n"
		"  iolink out 0 01 --for 2s\n"
		"  iolink out 0 Colour=Green Brightness=80\n"
		"  iolink out X2 high\n"
		"  ./controller | iolink out 0 - --watchdog 100ms\n",
	.run = run,
};

REGISTER_VERB(out_verb);
