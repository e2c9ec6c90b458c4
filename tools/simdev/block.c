// SPDX-License-Identifier: GPL-2.0
/* The parameter manager (10.3): blocks, locks and resets. */
#include <errno.h>
#include <string.h>

#include "core.h"

enum block_command {
	PARAM_UPLOAD_START = 0x01,
	PARAM_UPLOAD_END = 0x02,
	PARAM_DOWNLOAD_START = 0x03,
	PARAM_DOWNLOAD_END = 0x04,
	PARAM_DOWNLOAD_STORE = 0x05,
	PARAM_BREAK = 0x06,
};

#define LOCKS_LEN 2

/* Discards what the last block has left. */
void simdev_enter_block(struct simdev *dev, enum simdev_block block)
{
	for (struct simdev_object *obj = dev->objects; obj; obj = obj->next)
		obj->is_staged = false;
	dev->block = block;
	dev->storage.active = false;
}

int simdev_commit_block(struct simdev *dev)
{
	struct simdev_object *obj;
	int err = 0;

	for (obj = dev->objects; obj; obj = obj->next)
		if (obj->is_staged && obj->staged_error)
			err = SIMDEV_ERR_INCONSISTENT;
	for (obj = dev->objects; obj && !err; obj = obj->next)
		if (obj->is_staged)
			obj->value = obj->staged;
	simdev_enter_block(dev, SIMDEV_BLOCK_NONE);
	return err;
}

static int block_command(struct simdev *dev, uint8_t command)
{
	int err = 0;

	switch (command) {
	case PARAM_UPLOAD_START:
		simdev_enter_block(dev, SIMDEV_BLOCK_UPLOAD);
		break;
	case PARAM_DOWNLOAD_START:
		simdev_enter_block(dev, SIMDEV_BLOCK_DOWNLOAD);
		break;
	case PARAM_DOWNLOAD_END:
	case PARAM_DOWNLOAD_STORE:
		err = simdev_commit_block(dev);
		if (!err && command == PARAM_DOWNLOAD_STORE)
			simdev_request_upload(dev);
		break;
	default:
		simdev_enter_block(dev, SIMDEV_BLOCK_NONE);
	}
	return err;
}

static int admit_command(struct simdev *dev, uint8_t command)
{
	if (command >= PARAM_UPLOAD_START && command <= PARAM_BREAK && !dev->storage.active &&
	    dev->features & (SIMDEV_BLOCKS | SIMDEV_STORAGE))
		return block_command(dev, command);
	return dev->block == SIMDEV_BLOCK_NONE ? SIMDEV_PASS : SIMDEV_ERR_COMMAND_NOT_NOW;
}

bool simdev_is_locked(const struct simdev *dev, enum simdev_feature lock)
{
	const struct simdev_object *locks;

	if (!(dev->features & lock))
		return false;
	locks = simdev_find_object(dev, SIMDEV_INDEX_LOCKS, 0);
	return locks && locks->value.data[LOCKS_LEN - 1] & lock;
}

int simdev_admit(struct simdev *dev, const struct simdev_request *req)
{
	int result;

	if (simdev_is_storage_index(dev, req->index))
		return simdev_admit_storage_index(dev, req);
	result = dev->storage.active ? simdev_admit_stored(dev, req) : SIMDEV_PASS;
	if (result != SIMDEV_PASS)
		return result;

	if (req->index == SIMDEV_INDEX_COMMAND)
		return req->write && !req->subindex && req->len == 1 ?
			       admit_command(dev, req->data[0]) :
			       SIMDEV_PASS;
	if (dev->block == (req->write ? SIMDEV_BLOCK_UPLOAD : SIMDEV_BLOCK_DOWNLOAD))
		return SIMDEV_ERR_DEVICE_CONTROL;
	if (req->write && req->index != SIMDEV_INDEX_LOCKS && !dev->storage.active &&
	    simdev_is_locked(dev, SIMDEV_LOCK_PARAMETERS) && simdev_has_index(dev, req->index))
		return SIMDEV_ERR_DENIED;
	return SIMDEV_PASS;
}

bool simdev_same_value(const struct simdev_value *a, const struct simdev_value *b)
{
	return a->len == b->len && !memcmp(a->data, b->data, a->len);
}

int simdev_store(struct simdev *dev, struct simdev_object *obj, const struct simdev_value *value,
		 int verdict)
{
	if (dev->block != SIMDEV_BLOCK_DOWNLOAD || obj->write) {
		if (!verdict && obj->write)
			verdict = obj->write(dev, obj, value->data, value->len);
		if (!verdict)
			obj->value = *value;
		return verdict;
	}

	if (verdict == SIMDEV_ERR_TOO_LONG || verdict == SIMDEV_ERR_TOO_SHORT)
		return verdict;
	/* A product's default can lie outside its range, and must still come back (10.4.6). */
	if (dev->storage.active && simdev_same_value(value, &obj->initial))
		verdict = 0;
	obj->staged = *value;
	obj->staged_error = verdict;
	obj->is_staged = true;
	return 0;
}

bool simdev_local_change_allowed(const struct simdev *dev)
{
	return dev->block == SIMDEV_BLOCK_NONE && !simdev_is_locked(dev, SIMDEV_LOCK_LOCAL);
}

/* The tags say where the device is, and are no part of its application. */
static void reset_application(struct simdev *dev)
{
	for (struct simdev_object *obj = dev->objects; obj; obj = obj->next)
		if (obj->rights & SIMDEV_WO && (obj->index < SIMDEV_INDEX_APPLICATION_TAG ||
						obj->index > SIMDEV_INDEX_LOCATION_TAG))
			obj->value = obj->initial;
	simdev_request_upload(dev);
}

int simdev_reset(struct simdev *dev, uint8_t command)
{
	if (command == SIMDEV_APPLICATION_RESET) {
		reset_application(dev);
		return 0;
	}
	if (command != SIMDEV_FACTORY_RESET && command != SIMDEV_BACK_TO_BOX)
		return SIMDEV_ERR_NO_COMMAND;

	simdev_restore_objects(dev);
	dev->upload_flag = false;
	dev->events.error_count = 0;
	if (command == SIMDEV_BACK_TO_BOX)
		dev->link.box = SIMDEV_BOX_CLOSING;
	return 0;
}

static int reset_command(struct simdev *dev, struct simdev_object *obj, const uint8_t *data,
			 size_t len)
{
	(void)obj;
	(void)len;
	return simdev_reset(dev, data[0]);
}

int simdev_add_commands(struct simdev *dev, simdev_write_fn handler)
{
	struct simdev_object object = {
		.index = SIMDEV_INDEX_COMMAND,
		.rights = SIMDEV_WO,
		.min_len = 1,
		.max_len = 1,
		.write = handler,
	};

	return simdev_add_object(dev, &object) ? 0 : -ENOMEM;
}

int simdev_enable(struct simdev *dev, unsigned int features)
{
	static const struct simdev_object locks = {
		.index = SIMDEV_INDEX_LOCKS,
		.rights = SIMDEV_RW,
		.min_len = LOCKS_LEN,
		.max_len = LOCKS_LEN,
		.value.len = LOCKS_LEN,
	};

	if (dev->features)
		return -EALREADY;
	dev->features = features;
	if (features & (SIMDEV_LOCK_PARAMETERS | SIMDEV_LOCK_STORAGE | SIMDEV_LOCK_LOCAL) &&
	    !simdev_has_index(dev, SIMDEV_INDEX_LOCKS) && !simdev_add_object(dev, &locks))
		return -ENOMEM;
	if (features & (SIMDEV_BLOCKS | SIMDEV_STORAGE) &&
	    !simdev_has_index(dev, SIMDEV_INDEX_COMMAND) && simdev_add_commands(dev, reset_command))
		return -ENOMEM;
	return features & SIMDEV_STORAGE ? simdev_add_storage_objects(dev) : 0;
}
