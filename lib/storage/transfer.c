// SPDX-License-Identifier: LGPL-2.1-or-later
/* Upload and download (11.3.3). Any refusal ends in DS_Break, and nothing is tried twice. */
#include <string.h>
#include <time.h>

#include "storage.h"

enum command {
	UPLOAD_START = 1,
	UPLOAD_END,
	DOWNLOAD_START,
	DOWNLOAD_END,
	BREAK,
};

#define ENTRY_LEN 3
#define LINK_LEN  2
/* Eight full lists hold the largest set; this only stops lists that lead to each other. */
#define LISTS_MAX 64

static void send_command(struct iolink_storage *storage, enum command command, iol_step_fn next)
{
	uint8_t octet = command;

	iol_storage_write(storage, IOL_INDEX_STORAGE, IOL_DS_COMMAND, &octet, sizeof(octet), next);
}

/* The end of a transfer clears the upload flag, and so settles what the device has asked for. */
static void send_end(struct iolink_storage *storage, enum command command, iol_step_fn next)
{
	iol_storage_fetch_notices(storage);
	if (storage->signalled == storage->run.generation)
		storage->signalled = 0;
	send_command(storage, command, next);
}

static void on_broken(struct iolink_storage *storage)
{
	storage->ctx->error = storage->run.transfer.cause;
	iol_run_fail(storage, storage->run.transfer.code);
}

static void break_off(struct iolink_storage *storage)
{
	storage->run.transfer.cause = storage->ctx->error;
	send_command(storage, BREAK, on_broken);
}

/* Whether the newest request allows the transfer to go on. If not, it is broken off. */
static bool goes_on(struct iolink_storage *storage)
{
	if (storage->reply && storage->run.cancelled)
		iol_port_fail(storage->port, ECANCELED, "it was cancelled");
	else if (storage->reply)
		return true;
	break_off(storage);
	return false;
}

static int take_checksum(struct iolink_storage *storage)
{
	return iol_storage_number(storage, sizeof(uint32_t), "Parameter_Checksum",
				  &storage->run.device.checksum);
}

static void tell_progress(struct iolink_storage *storage, const char *action)
{
	const struct iol_transfer *transfer = &storage->run.transfer;

	iol_storage_tell(storage, IOLINK_REPORT_PROGRESS, 0, "%s: %zu of %zu parameters", action,
			 transfer->done, transfer->total);
}

static void begin(struct iolink_storage *storage, uint16_t code, iol_step_fn then)
{
	storage->run.transfer = (struct iol_transfer){ .then = then, .code = code };
}

static const char *plural(size_t count)
{
	return count == 1 ? "" : "s";
}

static void warn_unsaved(struct iolink_storage *storage)
{
	storage->run.unsaved = true;
	iol_storage_tell_error(storage, IOLINK_REPORT_WARNING, IOLINK_STORAGE_CODE_UNSAVED,
			       "the stored set stays as it was");
}

static void on_upload_ended(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;
	struct iolink_error cause;

	if (!storage->reply) {
		cause = storage->ctx->error;
		if (run->transfer.saved)
			iol_store_swap(storage->store, run->key, &run->device,
				       run->has_stored ? &run->stored : NULL);
		storage->ctx->error = cause;
		break_off(storage);
		return;
	}
	run->transferred = &run->device;
	if (run->transfer.saved)
		iol_storage_tell(storage, IOLINK_REPORT_UPLOADED, IOLINK_STORAGE_CODE_UPLOADED,
				 "backed up %zu parameter%s of device %u:%u%s%s", run->device.count,
				 plural(run->device.count), run->device.vendor_id,
				 run->device.device_id,
				 *run->device.serial ? ", serial number " : "", run->device.serial);
	run->transfer.then(storage);
}

/*
 * The set is stored before DS_UploadEnd clears the device's flag. Otherwise a crash or a full disk
 * would leave an old set and no request, and the next start would undo the change.
 */
static void on_upload_checksum(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;

	if (!goes_on(storage))
		return;
	if (take_checksum(storage)) {
		break_off(storage);
		return;
	}
	run->device.time = time(NULL);
	if (!run->supervising && run->task == IOLINK_STORAGE_READ) {
		run->transferred = &run->device;
		send_command(storage, BREAK, run->transfer.then);
	} else if (!run->supervising && run->task == IOLINK_STORAGE_DISCARD) {
		send_end(storage, UPLOAD_END, on_upload_ended);
	} else if (!iolink_store_write(storage->store, run->key, &run->device)) {
		run->transfer.saved = true;
		send_end(storage, UPLOAD_END, on_upload_ended);
	} else if (run->supervising) {
		/* The device has the right parameters, so a full disk need not stop the plant. */
		warn_unsaved(storage);
		send_command(storage, BREAK, run->transfer.then);
	} else {
		break_off(storage);
	}
}

static void on_object_read(struct iolink_storage *storage);

static void read_object(struct iolink_storage *storage)
{
	const struct iol_transfer *transfer = &storage->run.transfer;

	if (!goes_on(storage))
		return;
	tell_progress(storage, "upload");
	if (transfer->done == transfer->total)
		iol_storage_read(storage, IOL_INDEX_STORAGE, IOL_DS_CHECKSUM, on_upload_checksum);
	else
		iol_storage_read(storage, transfer->list[transfer->done].index,
				 transfer->list[transfer->done].subindex, on_object_read);
}

static void on_object_read(struct iolink_storage *storage)
{
	struct iol_transfer *transfer = &storage->run.transfer;
	const struct iol_address *address = &transfer->list[transfer->done++];

	if (storage->reply && iol_backup_add(storage->ctx, &storage->run.device, address->index,
					     address->subindex, storage->reply, storage->reply_len))
		break_off(storage);
	else
		read_object(storage);
}

/* Returns the index of a further list, 0 if there is none, or -1. */
static int take_list(struct iolink_storage *storage)
{
	struct iol_transfer *transfer = &storage->run.transfer;
	const uint8_t *entry = storage->reply;
	size_t left = storage->reply_len;

	if (++transfer->lists > LISTS_MAX)
		return iol_port_fail(storage->port, EPROTO, "the index lists have no end");
	for (; left >= ENTRY_LEN; left -= ENTRY_LEN, entry += ENTRY_LEN) {
		/* The end marker, in a list that is padded to its full length. */
		if (!iol_get_be(entry, LINK_LEN))
			return 0;
		if (transfer->total == IOL_OBJECTS_MAX)
			return iol_port_fail(storage->port, EFBIG,
					     "the index lists have more than %d entries",
					     IOL_OBJECTS_MAX);
		transfer->list[transfer->total++] =
			(struct iol_address){ iol_get_be(entry, LINK_LEN), entry[LINK_LEN] };
	}
	if (left && left != LINK_LEN)
		return iol_port_fail(storage->port, EPROTO, "an index list ends within an entry");
	return (int)iol_get_be(entry, left);
}

static void on_list(struct iolink_storage *storage)
{
	int further;

	if (!goes_on(storage))
		return;
	further = take_list(storage);
	if (further < 0)
		break_off(storage);
	else if (further)
		iol_storage_read(storage, further, 0, on_list);
	else
		send_command(storage, UPLOAD_START, read_object);
}

void iol_upload(struct iolink_storage *storage, iol_step_fn then)
{
	begin(storage, IOLINK_STORAGE_CODE_UPLOAD, then);
	iol_storage_read(storage, IOL_INDEX_STORAGE, IOL_DS_INDEX_LIST, on_list);
}

void iol_adopt_stored(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;
	struct iolink_backup adopted = run->stored;

	adopted.checksum = run->device.checksum;
	adopted.function_id = run->device.function_id;
	adopted.pending = false;
	memcpy(adopted.serial, run->device.serial, sizeof(adopted.serial));
	if (iol_backup_crc(&adopted) == iol_backup_crc(&run->stored))
		return;
	if (iol_store_swap(storage->store, run->key, &run->stored, &adopted))
		warn_unsaved(storage);
	else
		run->stored = adopted;
}

static void on_download_checksum(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;

	if (take_checksum(storage)) {
		iol_run_fail(storage, IOLINK_STORAGE_CODE_DOWNLOAD);
		return;
	}
	iol_adopt_stored(storage);
	run->transferred = &run->stored;
	iol_storage_tell(storage, IOLINK_REPORT_DOWNLOADED, 0,
			 "restored %zu parameter%s to device %u:%u%s%s", run->stored.count,
			 plural(run->stored.count), run->device.vendor_id, run->device.device_id,
			 *run->device.serial ? ", serial number " : "", run->device.serial);
	run->transfer.then(storage);
}

static void on_download_ended(struct iolink_storage *storage)
{
	if (storage->reply)
		iol_storage_read(storage, IOL_INDEX_STORAGE, IOL_DS_CHECKSUM, on_download_checksum);
	else
		break_off(storage);
}

static void on_object_written(struct iolink_storage *storage);

static void write_object(struct iolink_storage *storage)
{
	struct iol_transfer *transfer = &storage->run.transfer;
	struct iol_address address;
	const uint8_t *data;
	size_t len;

	if (!goes_on(storage))
		return;
	tell_progress(storage, "download");
	data = iolink_backup_get_object(&storage->run.stored, transfer->done, &address.index,
					&address.subindex, &len);
	if (!data) {
		send_end(storage, DOWNLOAD_END, on_download_ended);
		return;
	}
	transfer->list[transfer->done] = address;
	iol_storage_write(storage, address.index, address.subindex, data, len, on_object_written);
}

static void on_object_written(struct iolink_storage *storage)
{
	storage->run.transfer.done++;
	write_object(storage);
}

void iol_download(struct iolink_storage *storage, iol_step_fn then)
{
	begin(storage, IOLINK_STORAGE_CODE_DOWNLOAD, then);
	storage->run.transfer.total = storage->run.stored.count;
	send_command(storage, DOWNLOAD_START, write_object);
}
