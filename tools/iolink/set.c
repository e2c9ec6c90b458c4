// SPDX-License-Identifier: GPL-2.0
/* iolink set: configure ports. */
#include <strings.h>

#include <iolink-setup.h>

#include "port.h"

enum {
	OPTION_FORCE = 1,
	OPTION_KEYS
};

static struct json_object *js_configured(uint32_t id)
{
	struct iolink_status *status = port_status(id);
	struct json_object *object = js_summary(status);

	js_add(object, "config", js_settings(iolink_status_get_config(status)));
	iolink_status_free(status);
	return object;
}

static int configure(const struct selection *selection, const struct iolink_config *config,
		     unsigned int flags)
{
	struct json_object *array = js_array();
	int result = selection->count ? EXIT_SUCCESS : fail("there are no ports");
	size_t done = 0;

	/* One port that refuses must not keep the others from being switched off. */
	for (size_t i = 0; i < selection->count; i++) {
		uint32_t id = iolink_status_get_id(selection->ports[i]);

		if (iolink_configure(context(), id, config, flags)) {
			result = fail_library();
			continue;
		}
		if (json_output)
			js_append(array, js_configured(id));
		done++;
	}
	if (done)
		js_finish(array);
	else
		json_object_put(array);
	return result;
}

/* The kernel has no such settings, so the command has nowhere to send them. */
static void refuse_service_keys(int argc, char **argv)
{
	for (int word = optind; word < argc; word += 2)
		for (size_t i = 0; iolink_setup_key_name(i); i++)
			if (!strcasecmp(argv[word], iolink_setup_key_name(i)))
				usage_error("%s belongs in %s, under the port; then reload iolinkd",
					    iolink_setup_key_name(i), IOLINK_SETUP_PATH);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "force", no_argument, NULL, OPTION_FORCE },
						 { "keys", no_argument, NULL, OPTION_KEYS },
						 {} };
	struct iolink_config *config;
	struct selection selection;
	unsigned int flags = 0;
	bool keys = false;
	int option, result;
	char **ports;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == OPTION_FORCE)
			flags |= IOLINK_CHANGE_FORCE;
		else
			keys = true;
	}
	if (keys) {
		no_more_operands(argc, argv);
		print_keys(false);
		return EXIT_SUCCESS;
	}

	ports = argv + optind;
	next_operand(argc, argv, "the port");
	refuse_service_keys(argc, argv);
	config = parse_settings(argc, argv, false);
	select_ports(&selection, 1, ports);
	result = configure(&selection, config, flags);
	selection_free(&selection);
	iolink_config_free(config);
	return result;
}

static const struct verb set_verb = {
	.name = "set",
	.summary = "configure ports: mode, cycle, power, checks, fail-safe",
	.help = "Usage: iolink set PORTS KEY VALUE [KEY VALUE]... [--force]\n"
		"       iolink set --keys\n"
		"\n"
		"Change settings; a port takes all of them or none. Most changes restart the\n"
		"link. 'iolink info' shows the present values, and 'iolink config save' keeps\n"
		"them for the next boot. Data storage (backup) is set in the file of iolinkd.\n"
		"\n"
		"The usual keys:\n"
		"  mode       off, auto, manual, digital-in, digital-out or digital-in-access\n"
		"  cycle      a TIME from 0.4ms to 132.8ms, or auto for the shortest\n"
		"  power      on or off\n"
		"  vendor-id  what manual mode expects, with device-id and revision; or any\n"
		"  gate       on: wait in PREOPERATE for 'iolink act PORT release'\n"
		"  failsafe   off, invalid, zero, hold, or pattern with failsafe-pattern HEX\n"
		"\n"
		"Options:\n"
		"  --force  even if it disturbs outputs that another program owns\n"
		"  --keys   list all keys\n"
		"\n"
		"Examples:\n"
		"  iolink set all mode auto\n"
		"  iolink set 0 mode auto cycle 2.3ms\n"
		"  iolink set X2 mode manual vendor-id 310 device-id 372\n"
		"  iolink set 0,1 failsafe pattern failsafe-pattern 00ff\n"
		"  iolink set 0 mode digital-in    send the device back to its switching mode\n",
	.run = run,
};

REGISTER_VERB(set_verb);
