// SPDX-License-Identifier: GPL-2.0
/* The object dictionary: a list sorted by index and subindex. */
#include <stdlib.h>
#include <string.h>

#include "core.h"

static uint32_t key_of(const struct simdev_object *obj)
{
	return (uint32_t)obj->index << 8 | obj->subindex;
}

static bool lengths_possible(const struct simdev_object *obj)
{
	if (obj->min_len > obj->max_len || obj->max_len > SIMDEV_DATA_MAX ||
	    obj->value.len > obj->max_len)
		return false;
	return obj->kind == SIMDEV_OCTETS ||
	       (obj->min_len && obj->min_len == obj->max_len && obj->max_len <= sizeof(int64_t));
}

struct simdev_object *simdev_add_object(struct simdev *dev, const struct simdev_object *object)
{
	struct simdev_object **link = &dev->objects;
	struct simdev_object *entry, *next;

	if (!lengths_possible(object))
		return NULL;

	while (*link && key_of(*link) < key_of(object))
		link = &(*link)->next;
	if (*link && key_of(*link) == key_of(object)) {
		entry = *link;
		next = entry->next;
	} else {
		entry = malloc(sizeof(*entry));
		if (!entry)
			return NULL;
		next = *link;
	}

	*entry = *object;
	entry->initial = entry->value;
	entry->next = next;
	*link = entry;
	return entry;
}

struct simdev_object *simdev_add_octets(struct simdev *dev, uint16_t index,
					enum simdev_rights rights, const void *data, size_t len,
					size_t max_len)
{
	struct simdev_object object = {
		.index = index,
		.rights = rights,
		.max_len = max_len,
		.value.len = len,
	};

	if (!lengths_possible(&object))
		return NULL;
	if (data)
		memcpy(object.value.data, data, len);
	return simdev_add_object(dev, &object);
}

struct simdev_object *simdev_add_string(struct simdev *dev, uint16_t index,
					enum simdev_rights rights, const char *text, size_t max_len)
{
	return simdev_add_octets(dev, index, rights, text, strlen(text), max_len);
}

struct simdev_object *simdev_add_number(struct simdev *dev, uint16_t index,
					enum simdev_rights rights, size_t len, int64_t value,
					int64_t min, int64_t max)
{
	struct simdev_object object = {
		.index = index,
		.rights = rights,
		.kind = min < 0 ? SIMDEV_SIGNED : SIMDEV_UNSIGNED,
		.min_len = len,
		.max_len = len,
		.min = min,
		.max = max,
	};

	if (!lengths_possible(&object))
		return NULL;
	simdev_set_number(&object, value);
	return simdev_add_object(dev, &object);
}

void simdev_remove_index(struct simdev *dev, uint16_t index)
{
	struct simdev_object **link = &dev->objects;

	while (*link) {
		struct simdev_object *obj = *link;

		if (obj->index == index) {
			*link = obj->next;
			free(obj);
		} else {
			link = &obj->next;
		}
	}
}

static struct simdev_object *first_of(const struct simdev *dev, uint16_t index)
{
	struct simdev_object *obj = dev->objects;

	while (obj && obj->index != index)
		obj = obj->next;
	return obj;
}

bool simdev_has_index(const struct simdev *dev, uint16_t index)
{
	return first_of(dev, index);
}

static struct simdev_object *next_item(const struct simdev_object *obj)
{
	return obj->next && obj->next->index == obj->index ? obj->next : NULL;
}

struct simdev_object *simdev_find_object(const struct simdev *dev, uint16_t index, uint8_t subindex)
{
	struct simdev_object *obj = first_of(dev, index);

	while (obj && obj->subindex != subindex)
		obj = next_item(obj);
	return obj;
}

static int64_t number_in(const struct simdev_object *obj, const uint8_t *data)
{
	uint64_t value = get_be(data, obj->max_len);

	if (obj->kind == SIMDEV_SIGNED && data[0] & 0x80 && obj->max_len < sizeof(value))
		value |= UINT64_MAX << 8 * obj->max_len;
	return (int64_t)value;
}

int64_t simdev_get_number(const struct simdev_object *obj)
{
	return number_in(obj, obj->value.data);
}

void simdev_set_number(struct simdev_object *obj, int64_t value)
{
	obj->value.len = obj->max_len;
	put_be(obj->value.data, value, obj->max_len);
}

void simdev_restore_objects(struct simdev *dev)
{
	for (struct simdev_object *obj = dev->objects; obj; obj = obj->next)
		if (obj->rights & SIMDEV_WO)
			obj->value = obj->initial;
}

/* Appends, so that it also serves for the items of a record. */
static int read_object(struct simdev *dev, struct simdev_object *obj, struct simdev_request *req)
{
	if (!(obj->rights & SIMDEV_RO))
		return SIMDEV_ERR_DENIED;
	if (obj->refresh)
		obj->refresh(dev, obj);
	if (req->len + obj->value.len > SIMDEV_DATA_MAX)
		return SIMDEV_ERR_REFUSED;
	memcpy(&req->data[req->len], obj->value.data, obj->value.len);
	req->len += obj->value.len;
	return 0;
}

int simdev_check_value(const struct simdev_object *obj, const uint8_t *data, size_t len)
{
	int64_t number;

	if (len > obj->max_len)
		return SIMDEV_ERR_TOO_LONG;
	if (len < obj->min_len)
		return SIMDEV_ERR_TOO_SHORT;
	if (obj->kind == SIMDEV_OCTETS)
		return obj->check ? obj->check(obj, data) : 0;

	number = number_in(obj, data);
	if (number > obj->max || (obj->kind == SIMDEV_UNSIGNED && number < 0))
		return SIMDEV_ERR_TOO_HIGH;
	return number < obj->min ? SIMDEV_ERR_TOO_LOW : 0;
}

static int store(struct simdev *dev, struct simdev_object *obj, const uint8_t *data, size_t len)
{
	struct simdev_value value = { .len = len };

	memcpy(value.data, data, len);
	return simdev_store(dev, obj, &value, simdev_check_value(obj, data, len));
}

static int read_record(struct simdev *dev, struct simdev_object *first, struct simdev_request *req)
{
	int err = 0;

	for (struct simdev_object *obj = first; obj && !err; obj = next_item(obj))
		err = read_object(dev, obj, req);
	return err;
}

/* Every item has its full length, and all are checked before any is stored. */
static int write_record(struct simdev *dev, struct simdev_object *first,
			const struct simdev_request *req)
{
	struct simdev_object *obj;
	size_t at = 0;
	int err = 0;

	for (obj = first; obj; obj = next_item(obj)) {
		if (!(obj->rights & SIMDEV_WO))
			return SIMDEV_ERR_DENIED;
		at += obj->max_len;
	}
	if (req->len != at)
		return req->len > at ? SIMDEV_ERR_TOO_LONG : SIMDEV_ERR_TOO_SHORT;

	for (at = 0, obj = first; obj && !err; obj = next_item(obj)) {
		if (dev->block != SIMDEV_BLOCK_DOWNLOAD)
			err = simdev_check_value(obj, &req->data[at], obj->max_len);
		at += obj->max_len;
	}
	for (at = 0, obj = first; obj && !err; obj = next_item(obj)) {
		err = store(dev, obj, &req->data[at], obj->max_len);
		at += obj->max_len;
	}
	return err;
}

int simdev_access(struct simdev *dev, struct simdev_request *req)
{
	struct simdev_object *first = first_of(dev, req->index);
	struct simdev_object *obj;
	int result;

	if (!req->write)
		req->len = 0;
	result = simdev_admit(dev, req);
	if (result != SIMDEV_PASS)
		return result;
	if (!first)
		return SIMDEV_ERR_NO_INDEX;

	obj = simdev_find_object(dev, req->index, req->subindex);
	if (!obj && req->subindex)
		return SIMDEV_ERR_NO_SUBINDEX;
	if (!obj)
		return req->write ? write_record(dev, first, req) : read_record(dev, first, req);
	if (!req->write)
		return read_object(dev, obj, req);

	if (!(obj->rights & SIMDEV_WO))
		return SIMDEV_ERR_DENIED;
	return store(dev, obj, req->data, req->len);
}
