// SPDX-License-Identifier: GPL-2.0
/* Data storage (10.4, B.2.3). A transfer is a block that index 3 opens and closes. */
#include <errno.h>

#include "core.h"

enum storage_subindex {
	DS_COMMAND = 1,
	DS_STATE,
	DS_SIZE,
	DS_CHECKSUM,
	DS_LIST,
};

enum storage_command {
	DS_UPLOAD_START = 1,
	DS_UPLOAD_END,
	DS_DOWNLOAD_START,
	DS_DOWNLOAD_END,
	DS_BREAK,
};

#define STATE_UPLOAD   0x02
#define STATE_DOWNLOAD 0x04
#define STATE_LOCKED   0x06
#define STATE_FLAG     0x80

#define LIST_ENTRIES	70
#define ENTRY_LEN	3
#define MARKER_LEN	2
#define OBJECT_OVERHEAD 4
/* Further lists take the highest of the vendor's indexes that are free. */
#define INDEX_VENDOR_LAST 0x3fff

#define FNV_BASIS 0x811c9dc5
#define FNV_PRIME 0x01000193

static bool is_locked(const struct simdev *dev)
{
	return dev->faults.storage_locked || simdev_is_locked(dev, SIMDEV_LOCK_STORAGE);
}

uint32_t simdev_storage_size(const struct simdev *dev)
{
	uint32_t size = 0;

	if (dev->faults.storage_size)
		return dev->faults.storage_size;
	for (const struct simdev_object *obj = dev->objects; obj; obj = obj->next)
		if (obj->listed)
			size += OBJECT_OVERHEAD + obj->max_len;
	return size;
}

uint32_t simdev_storage_checksum(const struct simdev *dev)
{
	uint32_t hash = FNV_BASIS;

	for (const struct simdev_object *obj = dev->objects; obj; obj = obj->next) {
		if (!obj->listed)
			continue;
		hash = (hash ^ obj->value.len) * FNV_PRIME;
		for (size_t i = 0; i < obj->value.len; i++)
			hash = (hash ^ obj->value.data[i]) * FNV_PRIME;
	}
	return hash;
}

static void announce(struct simdev *dev)
{
	/* A master that comes later finds the flag. */
	if (dev->mode >= SIMDEV_PREOPERATE &&
	    !simdev_raise_event(dev,
				SIMDEV_EVENT_SINGLE | SIMDEV_EVENT_NOTIFICATION |
					SIMDEV_EVENT_APPLICATION,
				SIMDEV_UPLOAD_REQUEST))
		dev->stats.upload_requests++;
}

void simdev_request_upload(struct simdev *dev)
{
	if (!(dev->features & SIMDEV_STORAGE))
		return;
	dev->upload_flag = true;
	dev->storage.held_back = is_locked(dev);
	if (!dev->storage.held_back)
		announce(dev);
}

void simdev_storage_advance(struct simdev *dev)
{
	if (!dev->storage.held_back || is_locked(dev))
		return;
	dev->storage.held_back = false;
	if (dev->upload_flag)
		announce(dev);
}

static void start(struct simdev *dev, enum simdev_block block)
{
	simdev_enter_block(dev, block);
	dev->storage.active = true;
	dev->storage.accesses = 0;
	for (struct simdev_object *obj = dev->objects; obj; obj = obj->next)
		obj->transferred = false;
}

static bool all_transferred(const struct simdev *dev)
{
	for (const struct simdev_object *obj = dev->objects; obj; obj = obj->next)
		if (obj->listed && !obj->transferred)
			return false;
	return true;
}

static int end(struct simdev *dev, enum simdev_block block)
{
	int err;

	if (!dev->storage.active || dev->block != block) {
		violation(dev, SIMDEV_BAD_STORAGE);
		return SIMDEV_ERR_COMMAND_NOT_NOW;
	}
	if (!all_transferred(dev))
		violation(dev, SIMDEV_STORAGE_INCOMPLETE);
	err = simdev_commit_block(dev);
	if (err)
		return err;

	dev->upload_flag = false;
	if (block == SIMDEV_BLOCK_UPLOAD)
		dev->stats.uploads++;
	else
		dev->stats.downloads++;
	return 0;
}

static int command(struct simdev *dev, struct simdev_object *obj, const uint8_t *data, size_t len)
{
	(void)obj;
	(void)len;
	dev->stats.storage_commands++;
	if (is_locked(dev)) {
		violation(dev, SIMDEV_BAD_STORAGE);
		return SIMDEV_ERR_DENIED;
	}
	if (data[0] && data[0] == dev->faults.storage_command)
		return SIMDEV_ERR_NOT_NOW;

	switch (data[0]) {
	case DS_UPLOAD_START:
		start(dev, SIMDEV_BLOCK_UPLOAD);
		return 0;
	case DS_DOWNLOAD_START:
		start(dev, SIMDEV_BLOCK_DOWNLOAD);
		return 0;
	case DS_UPLOAD_END:
		return end(dev, SIMDEV_BLOCK_UPLOAD);
	case DS_DOWNLOAD_END:
		return end(dev, SIMDEV_BLOCK_DOWNLOAD);
	case DS_BREAK:
		dev->stats.storage_breaks++;
		if (dev->storage.active)
			simdev_enter_block(dev, SIMDEV_BLOCK_NONE);
		return 0;
	default:
		violation(dev, SIMDEV_BAD_STORAGE);
		return SIMDEV_ERR_RANGE;
	}
}

static uint8_t state_property(const struct simdev *dev)
{
	uint8_t flag = dev->upload_flag ? STATE_FLAG : 0;

	if (is_locked(dev))
		return flag | STATE_LOCKED;
	if (!dev->storage.active)
		return flag;
	return flag | (dev->block == SIMDEV_BLOCK_UPLOAD ? STATE_UPLOAD : STATE_DOWNLOAD);
}

static void refresh(struct simdev *dev, struct simdev_object *obj)
{
	if (obj->subindex == DS_STATE)
		simdev_set_number(obj, state_property(dev));
	else if (obj->subindex == DS_SIZE)
		simdev_set_number(obj, simdev_storage_size(dev));
	else if (obj->subindex == DS_CHECKSUM)
		simdev_set_number(obj, simdev_storage_checksum(dev));
}

bool simdev_is_storage_index(const struct simdev *dev, uint16_t index)
{
	const struct simdev_object *obj;

	if (!(dev->features & SIMDEV_STORAGE))
		return false;
	obj = simdev_find_object(dev, index, 0);
	return index == SIMDEV_INDEX_STORAGE || (obj && obj->refresh == refresh);
}

int simdev_admit_storage_index(struct simdev *dev, const struct simdev_request *req)
{
	bool has_list = !req->subindex || req->subindex == DS_LIST;

	if (!req->write && has_list && take_fault(&dev->faults.storage_list))
		return SIMDEV_ERR_NOT_NOW;
	return SIMDEV_PASS;
}

int simdev_admit_stored(struct simdev *dev, const struct simdev_request *req)
{
	int refuse_at = req->write ? dev->faults.storage_write : dev->faults.storage_read;
	struct simdev_object *obj = simdev_find_object(dev, req->index, req->subindex);

	if (!obj || !obj->listed || req->write != (dev->block == SIMDEV_BLOCK_DOWNLOAD)) {
		violation(dev, SIMDEV_STORAGE_FOREIGN);
		return SIMDEV_PASS;
	}
	if (++dev->storage.accesses == refuse_at || refuse_at == SIMDEV_FOREVER)
		return SIMDEV_ERR_NOT_NOW;
	obj->transferred = !req->write || (req->len >= obj->min_len && req->len <= obj->max_len);
	return SIMDEV_PASS;
}

static void append(struct simdev_object *list, uint32_t value, size_t len)
{
	put_be(&list->value.data[list->value.len], value, len);
	list->value.len += len;
}

static int add_lists(struct simdev *dev)
{
	struct simdev_object list = {
		.index = SIMDEV_INDEX_STORAGE,
		.subindex = DS_LIST,
		.rights = SIMDEV_RO,
		.max_len = ENTRY_LEN * LIST_ENTRIES + MARKER_LEN,
		.refresh = refresh,
	};
	uint16_t next = INDEX_VENDOR_LAST + 1;

	for (const struct simdev_object *obj = dev->objects; obj; obj = obj->next) {
		if (!obj->listed)
			continue;
		if (list.value.len + MARKER_LEN == list.max_len) {
			while (simdev_has_index(dev, --next))
				continue;
			append(&list, next, MARKER_LEN);
			if (!simdev_add_object(dev, &list))
				return -ENOMEM;
			list.index = next;
			list.subindex = 0;
			list.value.len = 0;
		}
		append(&list, obj->index << 8 | obj->subindex, ENTRY_LEN);
	}
	append(&list, 0, MARKER_LEN);
	return simdev_add_object(dev, &list) ? 0 : -ENOMEM;
}

int simdev_add_storage_objects(struct simdev *dev)
{
	simdev_remove_index(dev, SIMDEV_INDEX_STORAGE);
	for (struct simdev_object *obj = dev->objects; obj; obj = obj->next)
		obj->listed = obj->index > SIMDEV_INDEX_STORAGE && obj->rights == SIMDEV_RW &&
			      !obj->not_stored;

	for (int subindex = DS_COMMAND; subindex < DS_LIST; subindex++) {
		size_t len = subindex < DS_SIZE ? 1 : 4;
		struct simdev_object object = {
			.index = SIMDEV_INDEX_STORAGE,
			.subindex = subindex,
			.rights = subindex == DS_COMMAND ? SIMDEV_RW : SIMDEV_RO,
			.min_len = len,
			.max_len = len,
			.value.len = len,
			.refresh = refresh,
			.write = command,
		};

		if (!simdev_add_object(dev, &object))
			return -ENOMEM;
	}
	return add_lists(dev);
}
