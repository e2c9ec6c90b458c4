// SPDX-License-Identifier: GPL-2.0
/*
 * iolink write --backup. Where a supervisor would honour it, the device is told to ask for an
 * upload, as the standard has it. Elsewhere that request would be ignored or would undo the write,
 * so the command uploads by itself.
 */
#include <errno.h>

#include "backup.h"

#define INDEX_SYSTEM_COMMAND 0x02
#define PARAM_DOWNLOAD_STORE 0x05

/* The largest set takes about 13 s at COM1. */
#define SUPERVISOR_PATIENCE (30 * IOLINK_SEC)

static int fail_backup(const char *cause)
{
	return fail("the value is written, but not backed up: %s", cause);
}

static int check_stored(const struct iolink_status *status)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	char *key = backup_key(iolink_status_get_id(status));
	struct iolink_backup *stored = iolink_store_read(backup_store(), key);
	int result = EXIT_SUCCESS;

	if (stored && device &&
	    (iolink_backup_get_vendor_id(stored) != iolink_device_get_vendor_id(device) ||
	     iolink_backup_get_device_id(stored) != iolink_device_get_device_id(device)))
		result = fail(
			"%s: nothing was written: the backup is of another kind of device; see 'iolink backup'",
			iolink_status_get_name(status));
	iolink_backup_free(stored);
	free(key);
	return result;
}

int backup_before_write(struct iolink_port *port)
{
	struct iolink_status *status = port_status(iolink_port_get_id(port));
	uint16_t code = iolink_status_get_storage_code(status);
	int result;

	if (code && code != IOLINK_STORAGE_CODE_UNSAVED)
		result = fail("%s: nothing was written: %s; see 'iolink backup'",
			      iolink_status_get_name(status), storage_code_text(code));
	else
		result = check_stored(status);
	iolink_status_free(status);
	if (!result && iolink_port_claim(port, IOLINK_CLAIM_PARAMETERS))
		return fail_library();
	return result;
}

/* A supervisor of a gated port that has left no trace in our store has a store of its own. */
static bool supervisor_uploads(uint32_t id)
{
	struct iolink_status *status = port_status(id);
	char *key = backup_key(id);
	int mode = iolink_store_read_mode(backup_store(), key);
	bool uploads = iolink_status_is_supervised(status) &&
		       iolink_config_get(iolink_status_get_config(status), IOLINK_KEY_GATE) &&
		       (mode < 0 || mode == IOLINK_BACKUP_AND_RESTORE);

	free(key);
	iolink_status_free(status);
	return uploads;
}

static int upload(struct iolink_port *port)
{
	struct iolink_storage *storage = iolink_storage_new(port, backup_store());
	int ret = storage ? iolink_storage_run(storage, IOLINK_STORAGE_UPLOAD, NULL, NULL) : -1;

	iolink_storage_free(storage);
	return ret ? fail_backup(library_message()) : EXIT_SUCCESS;
}

/* Returns an exit status, or -1 if the notification does not tell. */
static int judge(const struct iolink_notification *ntf)
{
	const struct iolink_status *status = iolink_notification_get_status(ntf);
	const struct iolink_event *event = iolink_notification_get_event(ntf);
	uint16_t code;

	if (status && !iolink_status_get_device(status))
		return fail_backup("the link has ended");
	if (!event || iolink_event_get_source(event) != IOLINK_EVENT_FROM_PORT ||
	    iolink_event_get_mode(event) == IOLINK_EVENT_DISAPPEARS)
		return -1;
	code = iolink_event_get_code(event);
	if (code == IOLINK_STORAGE_CODE_UPLOADED)
		return EXIT_SUCCESS;
	if ((code >= IOLINK_STORAGE_CODE_TOO_LARGE && code <= IOLINK_STORAGE_CODE_DOWNLOAD) ||
	    (code >= IOLINK_STORAGE_CODE_SERIAL && code <= IOLINK_STORAGE_CODE_ASK_CHECKSUM))
		return fail_backup(storage_code_text(code));
	return -1;
}

static int await_upload(struct iolink_monitor *monitor, uint32_t id)
{
	uint64_t deadline = now_ns() + SUPERVISOR_PATIENCE;
	const struct iolink_notification *ntf;
	int result = -1;

	for (uint64_t now = now_ns(); result < 0 && now < deadline; now = now_ns()) {
		/* The kernel does not announce that the supervisor of an operating port has gone. */
		int ret = iolink_monitor_read(monitor, &ntf, IOLINK_SEC / 2);

		if (ret < 0)
			return fail_backup(library_message());
		if (ret && iolink_notification_get_port_id(ntf) == id)
			result = judge(ntf);
		else if (!ret && !supervisor_uploads(id))
			result = fail_backup("the port's supervisor has stopped");
	}
	return result < 0 ? fail_backup("the port's supervisor has not uploaded it") : result;
}

int backup_after_write(struct iolink_port *port)
{
	const uint8_t command = PARAM_DOWNLOAD_STORE;
	uint32_t id = iolink_port_get_id(port);
	struct iolink_monitor *monitor;
	int result;

	if (!supervisor_uploads(id))
		return upload(port);
	monitor = iolink_monitor_open(context());
	if (!monitor ||
	    iolink_port_write_parameter(port, INDEX_SYSTEM_COMMAND, 0, &command, sizeof(command),
					IOLINK_FOREVER) ||
	    iolink_port_unclaim(port, IOLINK_CLAIM_PARAMETERS))
		result = fail_backup(library_message());
	else
		result = await_upload(monitor, id);
	iolink_monitor_close(monitor);
	return result;
}
