// SPDX-License-Identifier: GPL-2.0
/* iolink params: the menus of a device, and parameter files. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "iodd.h"

enum {
	OPTION_ROLE = 1,
	OPTION_YES,
	OPTION_PROGRESS,
};

struct request {
	enum iolink_role role;
	bool confirmed;
	const char *operands[2];
	struct iolink_port *port;
	struct iolink_binding *binding;
	struct iolink_params *params;
};

static int report_step(void *action, size_t done, size_t total,
		       const struct iolink_variable *variable)
{
	show_progress(action, done, total, variable ? iolink_variable_get_name(variable) : "");
	return stream_stopped();
}

static void bind_port(struct request *request, bool writes)
{
	uint32_t id = port_find(request->operands[0]);

	/* Reading in one block takes a command, but works without. */
	request->port = iolink_port_open(context(), id, IOLINK_OPEN_WRITE);
	if (!request->port)
		request->port = port_open(id, writes ? IOLINK_OPEN_WRITE : 0);
	request->binding = description_bind(request->port, writes);
	if (!request->binding)
		exit(fail_undescribed(id, "'params'"));
}

/* Its named values are in its own language, whatever --lang says. */
static struct iolink_params *load_file(const char *path)
{
	struct iolink_params *params = iolink_params_load(context(),
							  strcmp(path, "-") ? path : "/dev/stdin");

	if (!params)
		die_library();
	description_options.language = iolink_params_get_language(params);
	return params;
}

static const struct iolink_iodd *description_for(const struct iolink_params *params)
{
	uint32_t vendor_id = iolink_params_get_vendor_id(params);
	uint32_t device_id = iolink_params_get_device_id(params);
	const struct iolink_iodd *iodd = description_find(vendor_id, device_id, 0);

	if (!iodd)
		exit(fail(
			"the catalogue has no description of device %u:%u; give --iodd, or see 'iolink iodd import'",
			vendor_id, device_id));
	return iodd;
}

static size_t report_problems(const struct iolink_params *params)
{
	size_t count = 0;

	end_progress();
	for (; iolink_params_get_problem(params, count); count++)
		notice_library("", iolink_params_get_problem(params, count));
	return count;
}

static struct json_object *js_params(const struct iolink_params *params)
{
	struct json_object *object = js_object(), *problems;

	js_uint(object, "vendor_id", iolink_params_get_vendor_id(params));
	js_uint(object, "device_id", iolink_params_get_device_id(params));
	js_uint(object, "count", iolink_params_get_count(params));
	problems = js_add(object, "problems", js_array());
	for (size_t i = 0; iolink_params_get_problem(params, i); i++)
		js_append(problems, js_text(iolink_params_get_problem(params, i)));
	return object;
}

/* After a call that has checked or downloaded the set. */
static int conclude(const struct iolink_params *params, int failed, const char *outcome)
{
	size_t count = iolink_params_get_count(params);
	struct json_object *object = js_params(params);

	js_bool(object, "ok", !failed);
	js_finish(object);
	report_problems(params);
	if (failed)
		return fail_library();
	if (!json_output)
		printf("%zu value%s %s\n", count, count == 1 ? "" : "s", outcome);
	return EXIT_SUCCESS;
}

/* What the device has refused to give is missing from the file, which is a failure. */
static int save(const struct iolink_params *params, const char *path)
{
	bool to_file = path && strcmp(path, "-") != 0;
	struct json_object *object;
	size_t missing;

	end_progress();
	if (!params || (to_file && iolink_params_save(params, path)))
		return fail_library();
	object = js_params(params);
	if (!to_file)
		js_string(object, "text", iolink_params_get_text(params));
	js_finish(object);
	if (!to_file && !json_output)
		fputs(iolink_params_get_text(params), stdout);
	missing = report_problems(params);
	if (missing)
		return fail("%zu variable%s left out", missing, missing == 1 ? " is" : "s are");
	return EXIT_SUCCESS;
}

static int run_show(struct request *request)
{
	struct iolink_iodd *iodd;
	int result;

	if (request->operands[0]) {
		bind_port(request, false);
		return show_menus(iolink_binding_get_iodd(request->binding), request->binding,
				  request->role);
	}
	if (!description_options.source)
		usage_error("the port is missing");
	iodd = description_load(description_options.source);
	result = show_menus(iodd, NULL, request->role);
	iolink_iodd_free(iodd);
	return result;
}

static int run_export(struct request *request)
{
	bind_port(request, false);
	stream_start();
	request->params = iolink_params_upload(request->binding, request->role, report_step,
					       "Reading");
	return save(request->params, request->operands[1]);
}

static int run_new(struct request *request)
{
	struct iolink_iodd *iodd = description_load(request->operands[0]);

	request->params = iolink_params_new_defaults(context(), iodd, request->role);
	iolink_iodd_free(iodd);
	return save(request->params, request->operands[1]);
}

static int run_check(struct request *request)
{
	struct iolink_params *params = load_file(request->operands[0]);

	request->params = params;
	return conclude(params, iolink_params_check(params, description_for(params), request->role),
			"checked");
}

static int run_import(struct request *request)
{
	request->params = load_file(request->operands[1]);
	bind_port(request, true);
	stream_start();
	return conclude(request->params,
			iolink_params_download(request->params, request->binding, request->role, 0,
					       report_step, "Writing"),
			"written");
}

static void print_differences(const struct iolink_params *params, const char *ours,
			      const char *theirs)
{
	static const char *const keys[] = { "key", "name", "file", "other" };
	struct json_object *object = js_params(params);
	struct json_object *array = js_add(object, "differences", js_array());
	const struct iolink_difference *difference;
	struct table *table = table_new(ARRAY_SIZE(keys));

	table_cell(table, "KEY");
	table_cell(table, "NAME");
	table_cell(table, "%s", ours);
	table_cell(table, "%s", theirs);
	for (size_t i = 0; (difference = iolink_params_get_difference(params, i)); i++) {
		struct json_object *entry = js_append(array, js_object());

		for (size_t which = 0; which < ARRAY_SIZE(keys); which++) {
			const char *text = iolink_difference_get_text(difference, which);

			table_cell(table, "%s", text ? text : "-");
			if (text)
				js_string(entry, keys[which], text);
			else
				js_null(entry, keys[which]);
		}
	}
	if (json_output || !json_object_array_length(array))
		table_free(table);
	else
		table_print(table);
	if (!json_output && !json_object_array_length(array))
		puts("no differences");
	js_finish(object);
}

static int run_compare(struct request *request)
{
	struct iolink_params *other = NULL;
	struct stat first;
	uint32_t id;
	int count;

	if (!stat(request->operands[0], &first) && !S_ISCHR(first.st_mode) &&
	    !S_ISDIR(first.st_mode) && iolink_find_port(context(), request->operands[0], &id)) {
		other = load_file(request->operands[1]);
		request->params = load_file(request->operands[0]);
		count = iolink_params_compare(request->params, other,
					      description_for(request->params));
		report_problems(other);
	} else {
		request->params = load_file(request->operands[1]);
		bind_port(request, false);
		stream_start();
		count = iolink_params_compare_device(request->params, request->binding, report_step,
						     "Reading");
	}
	report_problems(request->params);
	if (count < 0)
		fail_library();
	else if (other)
		print_differences(request->params, request->operands[0], request->operands[1]);
	else
		print_differences(request->params, "FILE", "DEVICE");
	iolink_params_free(other);
	return count ? EXIT_FAILURE : EXIT_SUCCESS;
}

static bool user_agrees(const char *question)
{
	char answer[8];

	if (!isatty(STDIN_FILENO))
		exit(fail("give --yes to confirm: %s", question));
	notice("%s", question);
	fputs("Go ahead? [y/N] ", stderr);
	return fgets(answer, sizeof(answer), stdin) && strchr("yY", *answer);
}

static int run_press(struct request *request)
{
	const struct iolink_entry *button;
	const char *question, *message;
	struct json_object *object;

	bind_port(request, true);
	button = find_button(request->binding, request->role, request->operands[1]);
	question = iolink_entry_get_description(button);
	if (*question && !request->confirmed && !user_agrees(question))
		return fail("nothing was sent");
	if (iolink_binding_press(request->binding, button))
		return fail_library();

	message = iolink_entry_get_message(button);
	object = js_object();
	js_string(object, "name", iolink_entry_get_name(button));
	js_string(object, "message", message);
	js_finish(object);
	if (*message && !json_output) {
		char *escaped = text_escape(message, strlen(message));

		puts(escaped);
		free(escaped);
	}
	return EXIT_SUCCESS;
}

static const struct action {
	const char *name;
	int (*run)(struct request *request);
	int operands_max;
	const char *needed[2];
} actions[] = {
	{ "show", run_show, 1, {} },
	{ "export", run_export, 2, { "the port" } },
	{ "compare", run_compare, 2, { "the port", "the file" } },
	{ "import", run_import, 2, { "the port", "the file" } },
	{ "press", run_press, 2, { "the port", "the button" } },
	{ "new", run_new, 2, { "the description" } },
	{ "check", run_check, 1, { "the file" } },
};

/* It may stand before or after the port. */
static const struct action *take_action(int argc, char **argv)
{
	for (int word = optind; word < argc && word < optind + 2; word++) {
		for (size_t i = 0; i < ARRAY_SIZE(actions); i++) {
			if (strcmp(actions[i].name, argv[word]) != 0)
				continue;
			argv[word] = argv[optind++];
			return &actions[i];
		}
	}
	if (argc - optind > 1)
		usage_error("'%s' is not one of show, export, compare, import, press, new, check",
			    argv[optind]);
	return &actions[0];
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "role", required_argument, NULL, OPTION_ROLE },
						 { "yes", no_argument, NULL, OPTION_YES },
						 { "progress", no_argument, NULL, OPTION_PROGRESS },
						 {} };
	struct request request = { .role = IOLINK_ROLE_SPECIALIST };
	const struct action *action;
	int option, result;

	while ((option = next_described_option(argc, argv, options)) != -1) {
		if (option == OPTION_ROLE)
			request.role = parse_role(optarg);
		else if (option == OPTION_YES)
			request.confirmed = true;
		else
			progress_wanted = true;
	}
	action = take_action(argc, argv);
	for (int i = 0; i < action->operands_max; i++)
		if (action->needed[i] || optind < argc)
			request.operands[i] = next_operand(argc, argv, action->needed[i]);
	no_more_operands(argc, argv);

	result = action->run(&request);
	iolink_binding_free(request.binding);
	iolink_params_free(request.params);
	iolink_port_close(request.port);
	return result;
}

static const struct verb params_verb = {
	.name = "params",
	.summary = "a device's menus; export, compare and import its parameters",
	.help = "Usage: iolink params PORT                 the menus, with the device's values\n"
		"       iolink params --iodd IODD          the menus, with the defaults\n"
		"       iolink params press PORT BUTTON    press a button of the menus\n"
		"       iolink params export PORT [FILE]   save the settings in a parameter file\n"
		"       iolink params compare PORT FILE    list what differs; fail if any does\n"
		"       iolink params compare FILE FILE\n"
		"       iolink params import PORT FILE     check the whole file, then write it\n"
		"       iolink params new IODD [FILE]      a file of the defaults; no device\n"
		"       iolink params check FILE           check a file; no device\n"
		"\n"
		"A parameter file is text to read and edit. An import writes only what it names.\n"
		"\n"
		"Options:\n"
		"  --role ROLE  operator, maintenance or specialist (the default)\n"
		"  --yes        press without the question that the vendor has for the button\n"
		"  --progress   report each step on stderr, also if that is no terminal\n"
		"\n" DESCRIPTION_HELP "\n"
		"Examples:\n"
		"  iolink params 0 --role operator\n"
		"  iolink params export 0 tank3.ini\n"
		"  iolink params import X2 tank3.ini\n"
		"  iolink params press 0 'Restore factory settings'\n"
		"  iolink params new sensor.zip tank4.ini\n",
	.run = run,
};

REGISTER_VERB(params_verb);
