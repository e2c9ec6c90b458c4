// SPDX-License-Identifier: GPL-2.0
/* iolink config: the configuration file of iolinkd. */
#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include <iolink-setup.h>

#include "port.h"

enum {
	OPTION_CONFIG = 1,
	OPTION_DRY_RUN
};

static bool adopt(struct iolink_setup *setup, const struct iolink_status *port)
{
	struct iolink_controller *controller =
		iolink_read_controller(context(), iolink_status_get_controller_id(port));
	bool done = controller && !iolink_setup_adopt(setup, port, controller);

	iolink_controller_free(controller);
	if (done && iolink_config_get(iolink_status_get_config(port), IOLINK_KEY_GATE) &&
	    !iolink_setup_needs_supervisor(setup, port))
		notice("%s is gated, and with this file iolinkd does not release it",
		       iolink_status_get_name(port));
	return done;
}

static void report(const struct iolink_setup *setup, const char *path, bool changed, bool dry_run)
{
	struct json_object *object = js_object();
	char *shown = text_escape(path, strlen(path));

	js_string(object, "file", path);
	js_bool(object, "changed", changed);
	js_string(object, "text", dry_run ? iolink_setup_get_text(setup) : NULL);
	js_finish(object);
	if (!json_output && !dry_run)
		printf(changed ? "Saved in %s\n" : "%s is up to date\n", shown);
	free(shown);
}

/* The comments are foreign text, and only a file may get them as they are. */
static void print_text(const char *text)
{
	while (*text) {
		size_t len = strcspn(text, "\t\n");
		char *part = text_escape(text, len);

		printf("%s%c", part, text[len]);
		free(part);
		text += len + 1;
	}
}

/* The usual directory comes with the service, which may not be installed yet. */
static struct iolink_setup *load(const char *path, bool dry_run)
{
	struct iolink_setup *setup = iolink_setup_load(context(), path, IOLINK_SETUP_EDIT);
	char usual[] = IOLINK_SETUP_PATH;

	if (setup || errno != ENOENT || strcmp(path, usual) != 0)
		return setup;
	if (dry_run)
		return iolink_setup_parse(context(), path, "", 0);
	if (mkdir(dirname(usual), 0755) && errno != EEXIST)
		exit(fail("%s: cannot make its directory: %s", path, strerror(errno)));
	return iolink_setup_load(context(), path, IOLINK_SETUP_EDIT);
}

static int save(const char *path, const struct selection *selection, bool dry_run)
{
	struct iolink_setup *setup = load(path, dry_run);
	bool done = true, changed;
	char *before;

	if (!setup)
		return fail_library();
	before = format_text("%s", iolink_setup_get_text(setup));
	for (size_t i = 0; done && i < selection->count; i++)
		done = adopt(setup, selection->ports[i]);
	changed = strcmp(before, iolink_setup_get_text(setup)) != 0;
	free(before);
	if (done && changed && !dry_run)
		done = !iolink_setup_save(setup);
	if (done)
		report(setup, path, changed, dry_run);
	if (done && dry_run && !json_output)
		print_text(iolink_setup_get_text(setup));
	iolink_setup_free(setup);
	return done ? EXIT_SUCCESS : fail_library();
}

static int run_config(int argc, char **argv)
{
	static const struct option options[] = { { "config", required_argument, NULL,
						   OPTION_CONFIG },
						 { "dry-run", no_argument, NULL, OPTION_DRY_RUN },
						 {} };
	const char *path = IOLINK_SETUP_PATH, *command;
	struct selection selection;
	bool dry_run = false;
	int option, result;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == OPTION_CONFIG)
			path = optarg;
		else
			dry_run = true;
	}
	command = next_operand(argc, argv, "the command");
	if (strcmp(command, "save") != 0)
		usage_error("unknown command '%s'; there is save", command);
	if (optind < argc && (strchr(argv[optind], '/') || strstr(argv[optind], ".conf")))
		path = argv[optind++];

	select_ports(&selection, argc - optind, argv + optind);
	result = selection.count ? save(path, &selection, dry_run) : fail("there are no ports");
	selection_free(&selection);
	return result;
}

static const struct verb config_verb = {
	.name = "config",
	.summary = "save the running settings, for iolinkd to apply at boot",
	.help = "Usage: iolink config save [PORTS] [--config FILE] [--dry-run]\n"
		"\n"
		"Write the settings that the ports run with into the configuration of iolinkd.\n"
		"Comments, data storage, serial numbers, parameter files and ports that are\n"
		"absent stay as they are. The file is replaced wholly or not at all.\n"
		"\n"
		"Options:\n"
		"  --config FILE  in place of " IOLINK_SETUP_PATH "; a FILE with a slash or\n"
		"                 .conf in it may also stand straight after 'save'\n"
		"  --dry-run      print the file instead of writing it\n"
		"\n"
		"Examples:\n"
		"  iolink set X2 mode manual vendor-id 310 device-id 372 && iolink config save\n"
		"  iolink config save X2 --dry-run\n",
	.run = run_config,
};

REGISTER_VERB(config_verb);
