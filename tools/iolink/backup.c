// SPDX-License-Identifier: GPL-2.0
/* iolink backup: the stored sets of ports. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "backup.h"

enum {
	OPTION_STATE = 1,
	OPTION_RESTART,
	OPTION_PROGRESS,
};

struct request {
	const struct action *action;
	const char *target;
	const char *file;
	bool restart;
	struct iolink_port *port;
	struct iolink_storage *storage;
};

struct action {
	const char *name;
	int (*run)(struct request *request);
	enum {
		NO_FILE,
		OPTIONAL_FILE,
		NEEDED_FILE,
	} file;
	enum iolink_storage_task task;
	const char *outcome;
};

struct transfer {
	const char *action;
	const struct iolink_iodd *iodd;
};

const char *state_directory;

struct iolink_store *backup_store(void)
{
	static struct iolink_store *store;

	if (!store)
		store = iolink_store_open(context(), state_directory);
	if (!store)
		die_library();
	return store;
}

char *backup_key(uint32_t id)
{
	char *key = iolink_store_find_key(backup_store(), id);

	if (!key)
		die_library();
	return key;
}

const char *storage_code_text(uint16_t code)
{
	return iolink_event_code_text(iolink_port_qualifier(IOLINK_EVENT_APPEARS,
							    IOLINK_EVENT_ERROR),
				      code);
}

static struct iolink_backup *load_stored(uint32_t id)
{
	char *key = backup_key(id);
	struct iolink_backup *backup = iolink_store_read(backup_store(), key);

	free(key);
	if (!backup)
		die_library();
	return backup;
}

static struct iolink_backup *load_file(const char *path)
{
	struct iolink_backup *backup =
		iolink_backup_load(context(), strcmp(path, "-") != 0 ? path : "/dev/stdin");

	if (!backup)
		die_library();
	return backup;
}

static int report_step(void *user, size_t done, size_t total, uint16_t index)
{
	const struct transfer *transfer = user;
	const struct iolink_variable *variable = NULL;
	char number[sizeof("0xffff")] = "";

	if (index && transfer->iodd)
		variable = iolink_iodd_find_index(transfer->iodd, index);
	if (index)
		snprintf(number, sizeof(number), "0x%02x", index);
	show_progress(transfer->action, done, total,
		      variable ? iolink_variable_get_name(variable) : number);
	return stream_stopped();
}

/* Returns what was transferred, if anything. */
static const struct iolink_backup *run_task(struct request *request, uint32_t id)
{
	enum iolink_storage_task task = request->action->task;
	struct iolink_status *status = port_status(id);
	struct transfer transfer = {
		.action = task == IOLINK_STORAGE_DOWNLOAD ? "Writing" : "Reading",
		.iodd = description_of(status),
	};
	int ret;

	iolink_status_free(status);
	request->port = port_open(id, IOLINK_OPEN_WRITE);
	request->storage = iolink_storage_new(request->port, backup_store());
	if (!request->storage)
		die_library();
	stream_start();
	ret = iolink_storage_run(request->storage, task, report_step, &transfer);
	end_progress();
	if (ret)
		die_library();
	return iolink_storage_get_backup(request->storage);
}

/* @backup may be NULL. */
static struct json_object *js_outcome(uint32_t id, const struct iolink_backup *backup)
{
	struct iolink_status *status = port_status(id);
	struct json_object *object = js_port(status);

	iolink_status_free(status);
	if (backup)
		js_add(object, "backup", js_backup(backup));
	else
		js_null(object, "backup");
	return object;
}

static void print_count(const struct iolink_backup *backup, const char *outcome)
{
	size_t count = iolink_backup_get_count(backup);

	if (!json_output)
		printf("%zu parameter%s %s\n", count, count == 1 ? "" : "s", outcome);
}

static int run_transfer(struct request *request)
{
	uint32_t id = port_find(request->target);
	const struct iolink_backup *backup = run_task(request, id);

	js_finish(js_outcome(id, backup));
	if (backup)
		print_count(backup, request->action->outcome);
	return EXIT_SUCCESS;
}

static int run_show(struct request *request)
{
	struct iolink_backup *backup;
	struct stat file;
	uint32_t id;

	if (strcmp(request->target, "-") != 0 &&
	    (stat(request->target, &file) || S_ISCHR(file.st_mode) || S_ISDIR(file.st_mode) ||
	     !iolink_find_port(context(), request->target, &id)))
		return show_stored(port_find(request->target));
	backup = load_file(request->target);
	show_file(backup);
	iolink_backup_free(backup);
	return EXIT_SUCCESS;
}

static int run_compare(struct request *request)
{
	uint32_t id = port_find(request->target);
	struct iolink_backup *ours = request->file ? load_file(request->file) : load_stored(id);
	const struct iolink_backup *device = run_task(request, id);
	int result;

	if (iolink_backup_get_vendor_id(ours) != iolink_backup_get_vendor_id(device) ||
	    iolink_backup_get_device_id(ours) != iolink_backup_get_device_id(device))
		result = fail("iolink%u: the backup is of device %u:%u, and this is %u:%u", id,
			      iolink_backup_get_vendor_id(ours), iolink_backup_get_device_id(ours),
			      iolink_backup_get_vendor_id(device),
			      iolink_backup_get_device_id(device));
	else
		result = show_differences(ours, request->file ? "FILE" : "STORED", device);
	iolink_backup_free(ours);
	return result;
}

static int run_export(struct request *request)
{
	bool to_file = request->file && strcmp(request->file, "-") != 0;
	uint32_t id = port_find(request->target);
	struct iolink_backup *backup = load_stored(id);
	struct json_object *object;

	if (to_file && iolink_backup_save(context(), backup, request->file))
		die_library();
	object = js_outcome(id, backup);
	if (!to_file) {
		char *text = must(iolink_backup_format(context(), backup));

		js_string(object, "text", text);
		if (!json_output)
			fputs(text, stdout);
		free(text);
	}
	js_finish(object);
	iolink_backup_free(backup);
	return EXIT_SUCCESS;
}

/* A link that its stored set has kept at the gate starts anew, to be checked against the new one. */
static bool restart_if_held(uint32_t id)
{
	struct iolink_status *status = port_status(id);
	uint16_t code = iolink_status_get_storage_code(status);
	bool held = iolink_status_get_reason(status) == IOLINK_REASON_POSTED_FAULT && code &&
		    code != IOLINK_STORAGE_CODE_SERIAL && code != IOLINK_STORAGE_CODE_UNSAVED;

	iolink_status_free(status);
	if (held && iolink_act(context(), id, IOLINK_ACTION_RESTART, 0, 0))
		die_library();
	return held;
}

static int run_import(struct request *request)
{
	uint32_t id = port_find(request->target);
	struct iolink_backup *backup = load_file(request->file);
	int restarted = iolink_store_import(backup_store(), id, backup,
					    request->restart ? IOLINK_IMPORT_RESTART : 0);
	struct json_object *object;

	iolink_backup_free(backup);
	if (restarted < 0)
		return fail_library();
	restarted = restarted || restart_if_held(id);
	backup = load_stored(id);
	object = js_outcome(id, backup);
	js_bool(object, "restarted", restarted);
	js_finish(object);
	if (restarted)
		print_count(backup, "imported; the port starts anew");
	else if (iolink_backup_is_pending(backup))
		print_count(backup, "imported; 'iolink backup download' gives them to the device");
	else
		print_count(backup, "imported; they were stored already");
	iolink_backup_free(backup);
	return EXIT_SUCCESS;
}

static int run_clear(struct request *request)
{
	uint32_t id = port_find(request->target);
	struct json_object *object;
	char *key = backup_key(id);
	int ret = iolink_store_clear(backup_store(), key);

	free(key);
	if (ret)
		return fail_library();
	object = js_outcome(id, NULL);
	js_bool(object, "restarted", restart_if_held(id));
	js_finish(object);
	return EXIT_SUCCESS;
}

static const struct action actions[] = {
	{ "show", run_show, .file = NO_FILE },
	{ "compare", run_compare, OPTIONAL_FILE, .task = IOLINK_STORAGE_READ },
	{ "export", run_export, .file = OPTIONAL_FILE },
	{ "import", run_import, .file = NEEDED_FILE },
	{ "clear", run_clear, .file = NO_FILE },
	{ "upload", run_transfer, NO_FILE, IOLINK_STORAGE_UPLOAD, "backed up" },
	{ "download", run_transfer, NO_FILE, IOLINK_STORAGE_DOWNLOAD, "restored" },
	{ "discard", run_transfer, NO_FILE, IOLINK_STORAGE_DISCARD, "read and discarded" },
	{ "acknowledge", run_transfer, NO_FILE, IOLINK_STORAGE_ACKNOWLEDGE, "" },
};

/* It may stand before or after the port. */
static const struct action *take_action(int argc, char **argv)
{
	char *names = NULL;

	for (size_t i = 0; optind < argc && i < 2 * ARRAY_SIZE(actions); i++) {
		const struct action *action = &actions[i % ARRAY_SIZE(actions)];
		int word = optind + (i >= ARRAY_SIZE(actions));

		if (word < argc && !strcmp(action->name, argv[word])) {
			argv[word] = argv[optind++];
			return action;
		}
	}
	if (argc - optind < 2)
		return actions;
	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		names = join_text(names, format_text("%s", actions[i].name));
	usage_error("neither '%s' nor '%s' is one of %s", argv[optind], argv[optind + 1], names);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "state", required_argument, NULL, OPTION_STATE },
						 { "restart", no_argument, NULL, OPTION_RESTART },
						 { "progress", no_argument, NULL, OPTION_PROGRESS },
						 {} };
	struct request request = {};
	int option, result;

	while ((option = next_described_option(argc, argv, options)) != -1) {
		if (option == OPTION_STATE)
			state_directory = optarg;
		else if (option == OPTION_RESTART)
			request.restart = true;
		else
			progress_wanted = true;
	}
	request.action = take_action(argc, argv);
	if (request.restart && request.action->run != run_import)
		usage_error("--restart belongs to import");
	if (request.action->run == run_show &&
	    (optind == argc ||
	     (optind + 1 == argc && (!strcmp(argv[optind], "all") || strchr(argv[optind], ',')))))
		return show_overview(argc - optind, argv + optind);
	request.target = next_operand(argc, argv, "the port");
	if (request.action->file == NEEDED_FILE || (request.action->file && optind < argc))
		request.file = next_operand(argc, argv, "the file");
	no_more_operands(argc, argv);

	result = request.action->run(&request);
	iolink_storage_free(request.storage);
	iolink_port_close(request.port);
	return result;
}

static const struct verb backup_verb = {
	.name = "backup",
	.summary = "the stored parameters that a replacement device gets",
	.help = "Usage: iolink backup                       what is stored for each port\n"
		"       iolink backup show PORT|FILE        a backup with its values\n"
		"       iolink backup compare PORT [FILE]   with the device; fail if they differ\n"
		"       iolink backup export PORT [FILE]    copy the backup to a file\n"
		"       iolink backup import PORT FILE      make a file the port's backup\n"
		"       iolink backup clear PORT            empty the port's backup\n"
		"       iolink backup upload PORT           from the device into the backup\n"
		"       iolink backup download PORT         from the backup into the device\n"
		"       iolink backup discard PORT          end the device's upload request\n"
		"       iolink backup acknowledge PORT      leave both as they are\n"
		"\n"
		"The last four also answer a port that waits for the user, and end a fault of\n"
		"data storage. All work with and without iolinkd.\n"
		"\n"
		"Options:\n" STATE_HELP
		"  --restart       after an import, restart the port so that the device gets it\n"
		"  --progress      report each step on stderr, also if that is no terminal\n"
		"\n" DESCRIPTION_HELP "\n"
		"Examples:\n"
		"  iolink backup upload X1\n"
		"  iolink backup show X1\n"
		"  iolink backup export X1 tank3.backup\n"
		"  iolink backup import X2 tank3.backup --restart\n",
	.run = run,
};

REGISTER_VERB(backup_verb);
