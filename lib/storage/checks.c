// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The course of a run, to be read from the bottom up: serial number, stored set, size, state and
 * checksum; then a download, the caller's turn, and an upload.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "storage.h"

#define INDEX_SERIAL_NUMBER 0x15

#define STATE_MASK	  0x06
#define STATE_LOCKED	  0x06
#define STATE_UPLOAD_FLAG 0x80

#define ERROR_TYPE_NO_INDEX    0x8011
#define ERROR_TYPE_NO_SUBINDEX 0x8012

static void upload(struct iolink_storage *storage)
{
	iol_upload(storage, iol_run_succeed);
}

static void conclude(struct iolink_storage *storage)
{
	if (storage->run.upload)
		iol_storage_lock(storage, upload);
	else
		iol_run_succeed(storage);
}

static void fail_preparation(struct iolink_storage *storage)
{
	iol_port_fail(storage->port, EIO, "the device has not got its start-up parameters");
	iol_run_fail(storage, IOLINK_STORAGE_CODE_PREPARATION);
}

void iol_run_resume(struct iolink_storage *storage, enum iolink_preparation preparation)
{
	struct iol_run *run = &storage->run;

	if (preparation == IOLINK_PREPARED_WRITTEN && !run->unsupported)
		run->upload = storage->policy.mode != IOLINK_BACKUP_OFF;
	run->prepare = preparation == IOLINK_PREPARED_FAILED;
	storage->next = run->prepare ? fail_preparation : conclude;
	storage->waiting = IOL_FOR_NOTHING;
}

static void offer_turn(struct iolink_storage *storage)
{
	if (!storage->run.prepare) {
		conclude(storage);
		return;
	}
	iol_storage_unlock(storage);
	storage->waiting = IOL_FOR_CALLER;
	iol_storage_tell(storage, IOLINK_REPORT_PREPARE, 0, "the device can be prepared");
}

static void follow_policy(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;
	const struct iol_findings found = {
		.stored = run->has_stored ? &run->stored : NULL,
		.device = &run->device,
		.starting = run->starting,
		.flagged = run->flagged,
		.signalled = run->signalled,
	};
	enum iol_trigger trigger = IOL_OTHER_DEVICE;
	enum iol_reaction reaction = iol_choose(&storage->policy, &found, &trigger);

	if (reaction == IOL_ASK) {
		iol_run_ask(storage, trigger);
		return;
	}
	if (reaction == IOL_DOWNLOAD) {
		iol_download(storage, offer_turn);
		return;
	}
	/* This is now the device of the set: a later change in it is no replacement. */
	if (reaction == IOL_IGNORE && run->has_stored && run->starting &&
	    iol_same_kind(&run->stored, &run->device) &&
	    run->stored.checksum == run->device.checksum)
		iol_adopt_stored(storage);
	run->upload = reaction == IOL_UPLOAD;
	offer_turn(storage);
}

static void on_checksum(struct iolink_storage *storage)
{
	if (iol_storage_number(storage, sizeof(uint32_t), "Parameter_Checksum",
			       &storage->run.device.checksum))
		iol_run_fail(storage, IOLINK_STORAGE_CODE_ACCESS);
	else
		follow_policy(storage);
}

static void on_state(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;
	uint32_t state;

	if (iol_storage_number(storage, sizeof(uint8_t), "State_Property", &state)) {
		iol_run_fail(storage, IOLINK_STORAGE_CODE_ACCESS);
		return;
	}
	run->flagged = state & STATE_UPLOAD_FLAG;
	if ((state & STATE_MASK) == STATE_LOCKED) {
		iol_port_fail(
			storage->port, EACCES,
			"the device's data storage is locked (Device Access Locks, index 0x0c)");
		iol_run_fail(storage, IOLINK_STORAGE_CODE_ACCESS);
	} else if (run->supervising) {
		iol_storage_read(storage, IOL_INDEX_STORAGE, IOL_DS_CHECKSUM, on_checksum);
	} else if (run->task == IOLINK_STORAGE_DOWNLOAD) {
		iol_download(storage, iol_run_succeed);
	} else {
		upload(storage);
	}
}

/* That is only a fault if the device ought to get a set. */
static void lacks_storage(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;

	run->unsupported = true;
	iol_port_fail(storage->port, EOPNOTSUPP, "device %u:%u has no data storage",
		      run->device.vendor_id, run->device.device_id);
	if (!run->supervising || (run->has_stored && iol_same_kind(&run->stored, &run->device))) {
		iol_run_fail(storage, IOLINK_STORAGE_CODE_ACCESS);
		return;
	}
	iol_storage_tell_error(storage, IOLINK_REPORT_WARNING, 0, NULL);
	offer_turn(storage);
}

static bool is_absent(const struct iolink_storage *storage)
{
	const struct iolink_error *error = &storage->ctx->error;

	return !storage->reply && (error->error_type == ERROR_TYPE_NO_INDEX ||
				   error->error_type == ERROR_TYPE_NO_SUBINDEX);
}

static void on_size(struct iolink_storage *storage)
{
	uint32_t size = 0;

	if (!is_absent(storage) &&
	    iol_storage_number(storage, sizeof(size), "Data_Storage_Size", &size)) {
		iol_run_fail(storage, IOLINK_STORAGE_CODE_ACCESS);
	} else if (!size) {
		lacks_storage(storage);
	} else if (size > IOLINK_BACKUP_CONTENT_MAX) {
		iol_port_fail(storage->port, EFBIG,
			      "the device's parameters take %u octets (at most %d)", size,
			      IOLINK_BACKUP_CONTENT_MAX);
		iol_run_fail(storage, IOLINK_STORAGE_CODE_TOO_LARGE);
	} else {
		iol_storage_read(storage, IOL_INDEX_STORAGE, IOL_DS_STATE, on_state);
	}
}

static int load_stored(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;
	struct iolink_backup *stored = iolink_store_read(storage->store, run->key);

	if (!stored)
		return -1;
	run->stored = *stored;
	run->has_stored = true;
	iolink_backup_free(stored);
	return 0;
}

static void check_stored(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;
	enum iolink_backup_mode mode = storage->policy.mode;
	bool downloads = !run->supervising && run->task == IOLINK_STORAGE_DOWNLOAD;
	bool standard = mode == IOLINK_BACKUP_AND_RESTORE || mode == IOLINK_BACKUP_RESTORE;
	int errnum = load_stored(storage) ? errno : 0;

	if (run->supervising && (mode == IOLINK_BACKUP_OFF || run->answered)) {
		offer_turn(storage);
	} else if (errnum && (downloads || (run->supervising && errnum != ENOENT))) {
		iol_run_fail(storage, errnum == ENOENT ? 0 : IOLINK_STORAGE_CODE_DAMAGED);
	} else if (run->has_stored && !iol_same_kind(&run->stored, &run->device) &&
		   (downloads || (run->supervising && standard))) {
		iol_port_fail(storage->port, EMEDIUMTYPE,
			      "the stored set is of device %u:%u, and this is %u:%u",
			      run->stored.vendor_id, run->stored.device_id, run->device.vendor_id,
			      run->device.device_id);
		iol_run_fail(storage, IOLINK_STORAGE_CODE_IDENTITY);
	} else if (run->has_isdu) {
		iol_storage_read(storage, IOL_INDEX_STORAGE, IOL_DS_SIZE, on_size);
	} else {
		lacks_storage(storage);
	}
}

static void check_serial(struct iolink_storage *storage)
{
	const char *expected = storage->policy.serial, *serial = storage->run.device.serial;

	if (!storage->run.supervising || !*expected || !strcmp(expected, serial)) {
		check_stored(storage);
		return;
	}
	if (*serial)
		iol_port_fail(storage->port, EMEDIUMTYPE, "the serial number is '%s', not '%s'",
			      serial, expected);
	else
		iol_port_fail(storage->port, EMEDIUMTYPE,
			      "the device has no serial number, and '%s' is expected", expected);
	iol_run_fail(storage, IOLINK_STORAGE_CODE_SERIAL);
}

static void on_serial(struct iolink_storage *storage)
{
	const char *text = (const char *)storage->reply;
	int errnum = storage->ctx->error.errnum;
	struct iol_span serial;

	/* A serial number is optional, but a disturbed reply must not pass for having none. */
	if (!text && errnum != EREMOTEIO && errnum != EOPNOTSUPP) {
		iol_run_fail(storage, IOLINK_STORAGE_CODE_ACCESS);
		return;
	}
	if (text) {
		serial = iol_trim(text, strnlen(text, storage->reply_len));
		memcpy(storage->run.device.serial, serial.start,
		       serial.len < IOLINK_SERIAL_MAX ? serial.len : IOLINK_SERIAL_MAX);
	}
	check_serial(storage);
}

static void read_serial(struct iolink_storage *storage)
{
	if (storage->run.has_isdu)
		iol_storage_read(storage, INDEX_SERIAL_NUMBER, 0, on_serial);
	else
		check_serial(storage);
}

void iol_note_configuration(struct iolink_storage *storage)
{
	int ret = iolink_store_configure(storage->store, storage->port->id, storage->policy.mode);

	if (ret > 0)
		iol_storage_tell(storage, IOLINK_REPORT_EMPTIED, 0,
				 "the configuration has changed, so the stored set was emptied");
	else if (ret < 0)
		iol_storage_tell_error(storage, IOLINK_REPORT_WARNING, IOLINK_STORAGE_CODE_UNSAVED,
				       "the configuration cannot be noted");
}

/* A device that the port has refused is neither given a set nor asked for one. */
static int check_link(struct iolink_storage *storage, const struct iolink_status *status)
{
	enum iolink_state state = iolink_status_get_state(status);
	enum iolink_reason reason = iolink_status_get_reason(status);
	struct iol_run *run = &storage->run;

	if (!run->supervising && run->task == IOLINK_STORAGE_UPLOAD &&
	    iolink_status_get_storage_code(status) == IOLINK_STORAGE_CODE_SERIAL)
		return iol_port_fail(storage->port, EMEDIUMTYPE,
				     "the serial number is not the expected one");
	if (iolink_status_get_device(status) &&
	    (run->starting || state == IOLINK_STATE_OPERATE ||
	     (state == IOLINK_STATE_PREOPERATE &&
	      (!run->supervising || run->generation == storage->released))))
		return 0;
	if (reason == IOLINK_REASON_NONE)
		iol_port_fail(storage->port, ENOTCONN, "there is no data storage in state %s",
			      iolink_enum_name(IOLINK_ENUM_STATE, state));
	else
		iol_port_fail(storage->port, ENOTCONN, "no device is ready: %s",
			      iolink_enum_text(IOLINK_ENUM_REASON, reason));
	storage->ctx->error.reason = reason;
	return -1;
}

static int identify(struct iolink_storage *storage)
{
	struct iolink_status *status = iolink_read_status(storage->ctx, storage->port->id);
	uint32_t pinned = storage->port->request_generation;
	struct iol_run *run = &storage->run;
	const struct iolink_device *device;
	int ret;

	if (!status)
		return -1;
	/* An answer holds for its own link only. */
	run->answered &= run->generation == iolink_status_get_generation(status);
	run->generation = iolink_status_get_generation(status);
	run->starting = iol_waits_at_gate(status);
	if (!run->supervising && pinned && pinned != run->generation)
		ret = iol_port_fail(storage->port, ESTALE, "the link has ended");
	else
		ret = check_link(storage, status);
	if (!ret) {
		device = iolink_status_get_device(status);
		run->device.vendor_id = iolink_device_get_vendor_id(device);
		run->device.device_id = iolink_device_get_device_id(device);
		run->device.function_id = iolink_device_get_function_id(device);
		run->has_isdu = iolink_device_has_isdu(device);
		run->key = iolink_store_find_key(storage->store, storage->port->id);
	}
	iolink_status_free(status);
	return run->key ? 0 : -1;
}

/* Whoever has just answered may send requests at once, so the lock is not taken without need. */
static bool is_settled(const struct iolink_storage *storage)
{
	const struct iol_run *run = &storage->run;

	if (!run->supervising)
		return run->task == IOLINK_STORAGE_ACKNOWLEDGE;
	return run->answered && !run->prepare && !(run->starting && *storage->policy.serial);
}

void iol_run_begin(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;

	if (identify(storage)) {
		iol_run_fail(storage, 0);
		return;
	}
	if (run->supervising) {
		iol_hold_end(storage);
		run->signalled = storage->signalled == run->generation;
		storage->signalled = 0;
		run->prepare |= run->starting && (storage->flags & IOLINK_SUPERVISE_PREPARE);
		if (run->starting)
			iol_note_configuration(storage);
	}
	if (is_settled(storage))
		iol_run_succeed(storage);
	else if (run->supervising && !iolink_policy_needs_gate(&storage->policy))
		offer_turn(storage);
	else
		iol_storage_lock(storage, read_serial);
}
