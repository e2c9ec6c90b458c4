// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "rig.h"

#define QUIET_NS (60 * IOLINK_MSEC)

#define append(text, ...) snprintf((text) + strlen(text), sizeof(text) - strlen(text), __VA_ARGS__)

static void need(const struct rig *rig, bool condition)
{
	if (condition)
		return;
	fprintf(stderr, "# %s\n", iolink_error_get_message(iolink_get_error(rig->stand.ctx)));
	abort();
}

void rig_open(struct rig *rig, uint32_t id)
{
	*rig = (struct rig){ .directory = "/run/storage-XXXXXX" };
	if (stand_open(&rig->stand, id) || !mkdtemp(rig->directory))
		abort();
	rig->store = iolink_store_open(rig->stand.ctx, rig->directory);
	need(rig, rig->store);
	rig->key = iolink_store_find_key(rig->store, id);
	need(rig, rig->key && !stand_set(&rig->stand, "gate on"));
}

static int remove_entry(const char *path, const struct stat *stat, int type, struct FTW *ftw)
{
	return remove(path);
}

void rig_close(struct rig *rig)
{
	rig_stop(rig);
	iolink_store_close(rig->store);
	free(rig->key);
	stand_close(&rig->stand);
	nftw(rig->directory, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
}

void rig_supervise(struct rig *rig, const char *settings, unsigned int flags)
{
	struct iolink_policy *policy = iolink_policy_new(rig->stand.ctx);
	char *rest = strdupa(settings);

	while (rest) {
		const char *key = strsep(&rest, " ");

		need(rig, !iolink_policy_set_text(policy, key, strsep(&rest, " ")));
	}
	if (!rig->storage) {
		rig->port = iolink_port_open(rig->stand.ctx, rig->stand.id, IOLINK_OPEN_WRITE);
		need(rig, rig->port);
		rig->storage = iolink_storage_new(rig->port, rig->store);
	}
	need(rig, rig->storage && !iolink_storage_supervise(rig->storage, policy, flags));
	iolink_policy_free(policy);
}

void rig_stop(struct rig *rig)
{
	iolink_storage_free(rig->storage);
	iolink_port_close(rig->port);
	rig->storage = NULL;
	rig->port = NULL;
}

static int log_request(struct simdev *dev, struct simdev_request *req)
{
	struct rig *rig = dev->priv;

	append(rig->requests, "%s%c%u", *rig->requests ? " " : "", req->write ? 'w' : 'r',
	       req->index);
	if (req->subindex)
		append(rig->requests, ".%u", req->subindex);
	if (req->write && req->index <= SIMDEV_INDEX_STORAGE)
		append(rig->requests, "=%u", req->data[0]);
	return SIMDEV_PASS;
}

struct simdev *rig_make(struct rig *rig, uint32_t device_id, const char *serial, const char *tag)
{
	static const struct simdev_ops ops = { .request = log_request };
	struct simdev_config config = stand_config(SIMDEV_COM3, 1, 1);
	struct simdev *dev = &rig->stand.dev;
	bool replaces = rig->stand.plugged;

	config.identity.device_id = device_id;
	config.identity.preoperate_od = 32;
	config.identity.operate_od = 32;
	config.identity.min_cycle_us = 4000;
	need(rig, !stand_make(&rig->stand, &config));
	if (replaces)
		need(rig, stand_await(&rig->stand, IOLINK_STATE_NO_DEVICE));
	if (*serial)
		simdev_add_string(dev, SIMDEV_INDEX_SERIAL, SIMDEV_RO, serial, 16);
	simdev_add_string(dev, RIG_TAG, SIMDEV_RW, tag, 32);
	dev->ops = &ops;
	dev->priv = rig;
	*rig->requests = '\0';
	return dev;
}

void rig_plug(struct rig *rig)
{
	simdev_enable(&rig->stand.dev, SIMDEV_BLOCKS | SIMDEV_STORAGE);
	need(rig, !stand_plug(&rig->stand));
}

void rig_swap(struct rig *rig, const char *serial, const char *tag, bool flagged)
{
	rig_make(rig, RIG_DEVICE_ID, serial, tag)->upload_flag = flagged;
	rig_plug(rig);
}

void rig_commission(struct rig *rig, const char *policy)
{
	rig_swap(rig, "A", "old", false);
	need(rig, !stand_set(&rig->stand, "mode manual vendor-id 0xfde8 device-id 0x2bd2"));
	rig_supervise(rig, policy, 0);
	need(rig, strstr(rig_reports(rig), "done"));
	need(rig, stand_await(&rig->stand, IOLINK_STATE_OPERATE));
	if (!*rig_stored(rig))
		need(rig, !rig_task(rig, IOLINK_STORAGE_UPLOAD));
	*rig->requests = '\0';
}

void rig_change(struct rig *rig, const char *tag)
{
	struct simdev_object *object = simdev_find_object(&rig->stand.dev, RIG_TAG, 0);

	simdev_wire_lock(&rig->stand.wire);
	object->value.len = strlen(tag);
	memcpy(object->value.data, tag, strlen(tag));
	simdev_request_upload(&rig->stand.dev);
	simdev_wire_unlock(&rig->stand.wire);
}

const char *rig_reports(struct rig *rig)
{
	static const char *const names[] = {
		"...",	   "progress", "prepare", "uploaded", "downloaded",
		"emptied", "warning",  "done",	  "question", "failed",
	};
	int report;

	*rig->text = '\0';
	do {
		report = iolink_storage_wait(rig->storage, STAND_PATIENCE);
		need(rig, report >= 0);
		if (report == IOLINK_REPORT_PROGRESS)
			continue;
		append(rig->text, "%s%s", *rig->text ? " " : "", names[report]);
		if (report >= IOLINK_REPORT_WARNING && iolink_storage_get_code(rig->storage))
			append(rig->text, ":%04x", iolink_storage_get_code(rig->storage));
	} while (report && report != IOLINK_REPORT_PREPARE && report < IOLINK_REPORT_DONE);
	return rig->text;
}

bool rig_is_quiet(struct rig *rig)
{
	return !iolink_storage_wait(rig->storage, QUIET_NS);
}

int rig_task(struct rig *rig, enum iolink_storage_task task)
{
	struct iolink_storage *storage = iolink_storage_new(rig->stand.port, rig->store);
	int errnum;

	need(rig, storage);
	errnum = iolink_storage_run(storage, task, NULL, NULL) ? errno : 0;
	iolink_storage_free(storage);
	return errnum;
}

const char *rig_tag(struct rig *rig)
{
	const struct simdev_object *object = simdev_find_object(&rig->stand.dev, RIG_TAG, 0);

	simdev_wire_lock(&rig->stand.wire);
	snprintf(rig->text, sizeof(rig->text), "%.*s", (int)object->value.len, object->value.data);
	simdev_wire_unlock(&rig->stand.wire);
	return rig->text;
}

const char *rig_stored(struct rig *rig)
{
	struct iolink_backup *backup = iolink_store_read(rig->store, rig->key);
	const uint8_t *data;
	uint8_t subindex;
	uint16_t index;
	size_t len;

	if (!backup)
		return errno == ENOENT ? "" : "!";
	data = iolink_backup_get_object(backup, 0, &index, &subindex, &len);
	need(rig, data && index == RIG_TAG);
	snprintf(rig->text, sizeof(rig->text), "%.*s", (int)len, data);
	iolink_backup_free(backup);
	return rig->text;
}

const char *rig_state(struct rig *rig)
{
	struct iolink_status *status = iolink_read_status(rig->stand.ctx, rig->stand.id);

	need(rig, status);
	if (iolink_status_get_reason(status) == IOLINK_REASON_STARTING) {
		iolink_status_free(status);
		stand_await(&rig->stand, IOLINK_STATE_OPERATE);
		status = iolink_read_status(rig->stand.ctx, rig->stand.id);
		need(rig, status);
	}
	snprintf(rig->text, sizeof(rig->text), "%s",
		 iolink_enum_name(IOLINK_ENUM_STATE, iolink_status_get_state(status)));
	for (size_t i = 0; i < iolink_status_get_fault_count(status); i++)
		append(rig->text, " %04x",
		       iolink_event_get_code(iolink_status_get_fault(status, i)));
	iolink_status_free(status);
	return rig->text;
}

void rig_damage(struct rig *rig)
{
	char *path = iolink_store_get_path(rig->store, rig->key);

	need(rig, path && !truncate(path, 200));
	free(path);
}
