// SPDX-License-Identifier: GPL-2.0
/* iolink sim add: starts iolink-simdev, and follows the port until it operates. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <iolink-catalogue.h>

#include "../simdev/program/product.h"
#include "sim.h"

#define PROGRAM		   "iolink-simdev"
#define DEFAULT_TIMEOUT_NS (10 * NSEC_PER_SEC)

struct plan {
	const char *port;
	bool wait;
	uint64_t timeout_ns;
	char **argv; /* of the program */
	size_t argc;
};

static void push(struct plan *plan, char *word)
{
	plan->argv = must(reallocarray(plan->argv, plan->argc + 2, sizeof(*plan->argv)));
	plan->argv[plan->argc++] = word;
	plan->argv[plan->argc] = NULL;
}

/* The one that was built or installed with this command, if there is one. */
static char *program_path(void)
{
	char self[PATH_MAX] = "", *path, *slash = NULL;

	if (readlink("/proc/self/exe", self, sizeof(self) - 1) > 0)
		slash = strrchr(self, '/');
	if (slash) {
		path = format_text("%.*s/" PROGRAM, (int)(slash - self), self);
		if (!access(path, X_OK))
			return path;
		free(path);
	}
	return format_text(PROGRAM);
}

/* For people only: scripts need not have imported what they plug in. */
static void suggest_import(const struct iolink_iodd *iodd)
{
	struct iolink_catalogue *catalogue = isatty(STDERR_FILENO) ?
						     iolink_catalogue_new(context()) :
						     NULL;
	struct iolink_catalogue_list *list = NULL;

	if (catalogue)
		list = iolink_catalogue_search(catalogue, iolink_iodd_get_vendor_id(iodd),
					       iolink_iodd_get_device_id(iodd), 0);
	if (list && !iolink_catalogue_list_get_count(list))
		notice("other commands show this device's values by name after 'iolink iodd import'");
	iolink_catalogue_list_free(list);
	iolink_catalogue_free(catalogue);
}

/* The program gets the path, and so the very description that has been checked here. */
static void choose_product(struct plan *plan, struct spec *spec)
{
	struct why why;

	if (!product_load(spec, &why)) {
		if (errno == ENOENT && !spec_is_path(spec->iodd_text))
			usage_error("there is no such file, and %s; a port is given with --port",
				    why.text);
		exit(fail("%s", why.text));
	}
	suggest_import(spec->iodd);
	push(plan, format_text("--iodd=%s", iolink_iodd_get_text(spec->iodd, IOLINK_IODD_PATH)));
	if (spec->variant)
		push(plan, format_text("--variant=%s",
				       iolink_variant_get_text(spec->variant,
							       IOLINK_VARIANT_PRODUCT_ID)));
}

static void parse(int argc, char **argv, struct plan *plan)
{
	static const struct option own[] = { { "port", required_argument, NULL, 'p' },
					     { "timeout", required_argument, NULL, 't' },
					     { "no-wait", no_argument, NULL, 'n' },
					     {} };
	struct option options[SPEC_OPTIONS_MAX];
	struct spec spec;
	struct why why;
	int option;

	spec_init(&spec);
	spec_options(options, own);
	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == 'p') {
			plan->port = optarg;
		} else if (option == 't') {
			plan->timeout_ns = parse_time("--timeout", optarg, 1, 3600 * NSEC_PER_SEC);
		} else if (option == 'n') {
			plan->wait = false;
		} else if (spec_take(&spec, &why, option, optarg)) {
			push(plan, format_text("--%s%s%s", options[option - SPEC_OPTION_FIRST].name,
					       optarg ? "=" : "", optarg ?: ""));
		} else {
			usage_error("%s", why.text);
		}
	}
	if (optind < argc && !spec.iodd_text)
		spec.iodd_text = argv[optind++];
	if (optind < argc)
		usage_error("unexpected argument '%s'; a port is given with --port", argv[optind]);
	if (spec.iodd_text)
		choose_product(plan, &spec);
	if (!spec_finish(&spec, &why))
		usage_error("%s", why.text);
	if (!plan->timeout_ns)
		plan->timeout_ns = DEFAULT_TIMEOUT_NS + spec.config.boot_us * NSEC_PER_USEC;
	spec_release(&spec);
}

/* Runs the program until it has gone into the background. It prints the wire that it took. */
static bool start_device(const struct plan *plan, char *wire, size_t size)
{
	posix_spawn_file_actions_t actions;
	int ends[2], err, status = 0;
	ssize_t len;
	pid_t pid;

	if (pipe2(ends, O_CLOEXEC)) {
		fail("cannot make a pipe: %s", strerror(errno));
		return false;
	}
	posix_spawn_file_actions_init(&actions);
	err = posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	if (!err)
		err = posix_spawnp(&pid, plan->argv[0], &actions, NULL, plan->argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	len = err ? 0 : read(ends[0], wire, size - 1);
	close(ends[0]);
	if (err) {
		fail("cannot run %s: %s", plan->argv[0], strerror(err));
		return false;
	}

	waitpid(pid, &status, 0);
	if (WIFSIGNALED(status))
		fail(PROGRAM " has ended: %s", strsignal(WTERMSIG(status)));
	if (status || len <= 0)
		return false;
	wire[len] = '\0';
	wire[strcspn(wire, "\n")] = '\0';
	return true;
}

static bool switch_on(const struct sim_port *port)
{
	struct iolink_config *config = must(iolink_config_new(context()));
	struct iolink_status *status = port_status(port->id);
	bool done = true;

	if (iolink_config_get(iolink_status_get_config(status), IOLINK_KEY_MODE) == IOLINK_MODE_OFF)
		done = !iolink_config_set(config, IOLINK_KEY_MODE, IOLINK_MODE_AUTO) &&
		       !iolink_configure(context(), port->id, config, 0);
	if (!done)
		fail_library();
	iolink_config_free(config);
	iolink_status_free(status);
	return done;
}

static bool works(const struct iolink_status *status)
{
	enum iolink_state state = iolink_status_get_state(status);

	return state == IOLINK_STATE_OPERATE || state == IOLINK_STATE_DIGITAL_IN ||
	       state == IOLINK_STATE_DIGITAL_OUT;
}

/* Waiting longer would not help. */
static bool settled(const struct iolink_status *status)
{
	enum iolink_reason reason = iolink_status_get_reason(status);

	return works(status) || iolink_status_get_state(status) == IOLINK_STATE_FAULT ||
	       reason == IOLINK_REASON_POWER_OFF || reason == IOLINK_REASON_GATE_UNATTENDED;
}

static int follow(const struct plan *plan, const struct sim_port *port)
{
	struct iolink_status *status = sim_await(port, settled, plan->wait ? plan->timeout_ns : 0);
	char *state = describe_state(status);
	int result = EXIT_SUCCESS;

	if (plan->wait && !works(status)) {
		result = fail("%s: the device is plugged in but does not operate: %s", port->name,
			      state);
	} else if (json_output) {
		struct json_object *object = js_summary(status);

		js_string(object, "wire", port->wire);
		js_print(object);
	} else {
		printf("%s: %s\n", port->name, state);
	}
	free(state);
	iolink_status_free(status);
	return result;
}

/* The program gets all that are free, since another command may be about to take the first. */
static bool offer_wires(struct plan *plan, const struct sim_port *ports, size_t count)
{
	size_t before = plan->argc;

	for (size_t i = 0; i < count; i++) {
		char attached[SIM_VALUE_SIZE];

		if (!sim_read_attribute(&ports[i], "attached", attached))
			return false;
		if (strcmp(attached, "0") != 0)
			continue;
		/* Or the link to a device that has only just gone could pass for the new one. */
		sim_await_loss(&ports[i]);
		push(plan, format_text("%s", ports[i].wire));
	}

	if (plan->argc > before)
		return true;
	if (plan->port)
		fail("%s has a device already", ports->name);
	else
		fail("all %zu simulated ports have a device already", count);
	return false;
}

static int plug_in(struct plan *plan, const struct sim_port *ports, size_t count)
{
	char wire[sizeof(ports->wire)];

	if (!offer_wires(plan, ports, count) || !start_device(plan, wire, sizeof(wire)))
		return EXIT_FAILURE;
	for (size_t i = 0; i < count; i++)
		if (!strcmp(ports[i].wire, wire))
			return switch_on(&ports[i]) ? follow(plan, &ports[i]) : EXIT_FAILURE;
	return fail(PROGRAM " has taken the unknown wire '%s'", wire);
}

static int run(int argc, char **argv)
{
	struct plan plan = { .wait = true };
	struct sim_port one, *all = NULL;
	size_t count = 1;
	int result;

	push(&plan, program_path());
	push(&plan, format_text("--background"));
	parse(argc, argv, &plan);

	if (plan.port)
		sim_find_port(plan.port, &one);
	else
		all = sim_select_ports(0, NULL, &count);
	result = plug_in(&plan, plan.port ? &one : all, count);

	free(all);
	while (plan.argc)
		free(plan.argv[--plan.argc]);
	free(plan.argv);
	return result;
}

const struct verb sim_add = {
	.name = "add",
	.help = "Usage: iolink sim add [IODD] [--port PORT] [OPTION...]\n"
		"\n"
		"Plug a simulated device into a port, switch the port on if it is off, and wait\n"
		"until it operates. The device runs in the background until 'iolink sim remove',\n"
		"also if the port refuses it. It is a distance sensor with a lamp, or a twin of\n"
		"the product that IODD describes: a file, folder or zip, or a product ID of the\n"
		"catalogue. A twin takes its defaults from the description. With --profile it is\n"
		"a sensor of the Smart Sensor Profile, which needs no description.\n"
		"\n"
		"Options, with their defaults:\n"
		"  --port PORT           (the first that has no device)\n"
		"  --timeout TIME        how long to wait (10s more than --boot)\n"
		"  --no-wait             return as soon as the device is plugged in\n" SPEC_HELP
		"\n"
		"Examples:\n"
		"  iolink sim add\n"
		"  iolink sim add SIM-VALVE-4\n"
		"  iolink sim add --profile SSP4.1.1 --class two-value --class control\n"
		"  iolink sim add Vendor-Sensor-20240824-IODD1.1.zip --port 2\n"
		"  iolink sim add --port 1 --pdin 2 --pdout 0 --cycle 0.4ms\n"
		"  iolink sim add --rate com2 --pdin 32 --pdout 32 --od 8 --input mirror\n"
		"  iolink sim add --revision 1.0 --vendor-id 310 --device-id 372\n",
	.run = run,
};
