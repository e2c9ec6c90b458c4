// SPDX-License-Identifier: GPL-2.0
/* Standing warnings and errors, and the objects that show the device's state. */
#include <errno.h>
#include <string.h>

#include "core.h"

enum device_status {
	STATUS_GOOD,
	STATUS_MAINTENANCE,
	STATUS_OUT_OF_SPECIFICATION,
	STATUS_FUNCTION_CHECK,
	STATUS_FAILURE,
};

#define CODE_SIMULATING	       0x8c01
#define CODE_MAINTENANCE_FIRST 0x8c40
#define CODE_MAINTENANCE_LAST  0x8c42

static int find_condition(const struct simdev *dev, uint16_t code)
{
	for (int i = 0; i < SIMDEV_CONDITIONS_MAX; i++)
		if (dev->events.conditions[i].qualifier && dev->events.conditions[i].code == code)
			return i;
	return -1;
}

bool simdev_condition_stands(const struct simdev *dev, uint16_t code)
{
	return find_condition(dev, code) >= 0;
}

size_t simdev_conditions(const struct simdev *dev, struct simdev_event *conditions)
{
	size_t count = 0;

	for (int i = 0; i < SIMDEV_CONDITIONS_MAX; i++)
		if (dev->events.conditions[i].qualifier)
			conditions[count++] = dev->events.conditions[i];
	return count;
}

void simdev_note_condition(struct simdev *dev, struct simdev_event event)
{
	struct simdev_event *conditions = dev->events.conditions;
	uint8_t mode = event.qualifier & SIMDEV_EVENT_MODE;
	uint8_t type = event.qualifier & SIMDEV_EVENT_TYPE;
	int at = find_condition(dev, event.code);

	if (mode == SIMDEV_EVENT_DISAPPEARS) {
		if (at >= 0)
			conditions[at] = (struct simdev_event){ 0 };
		return;
	}

	if (type == SIMDEV_EVENT_ERROR && dev->events.error_count < UINT16_MAX)
		dev->events.error_count++;
	if (mode != SIMDEV_EVENT_APPEARS || type < SIMDEV_EVENT_WARNING)
		return;

	for (int i = 0; at < 0 && i < SIMDEV_CONDITIONS_MAX; i++)
		if (!conditions[i].qualifier)
			at = i;
	if (at >= 0)
		conditions[at] = event;
}

static enum device_status status_of(struct simdev_event event)
{
	if (!event.qualifier)
		return STATUS_GOOD;
	if ((event.qualifier & SIMDEV_EVENT_TYPE) == SIMDEV_EVENT_ERROR)
		return STATUS_FAILURE;
	if (event.code == CODE_SIMULATING)
		return STATUS_FUNCTION_CHECK;
	if (event.code >= CODE_MAINTENANCE_FIRST && event.code <= CODE_MAINTENANCE_LAST)
		return STATUS_MAINTENANCE;
	return STATUS_OUT_OF_SPECIFICATION;
}

uint8_t simdev_device_status(const struct simdev *dev)
{
	enum device_status worst = STATUS_GOOD;

	for (int i = 0; i < SIMDEV_CONDITIONS_MAX; i++)
		if (status_of(dev->events.conditions[i]) > worst)
			worst = status_of(dev->events.conditions[i]);
	return worst;
}

static void refresh(struct simdev *dev, struct simdev_object *obj)
{
	struct simdev_value *value = &obj->value;

	switch (obj->index) {
	case SIMDEV_INDEX_ERROR_COUNT:
		value->len = 2;
		put_be(value->data, dev->events.error_count, 2);
		break;
	case SIMDEV_INDEX_DEVICE_STATUS:
		value->len = 1;
		value->data[0] = simdev_device_status(dev);
		break;
	case SIMDEV_INDEX_DETAILED_STATUS:
		value->len = 0;
		for (int i = 0; i < SIMDEV_CONDITIONS_MAX; i++) {
			struct simdev_event event = dev->events.conditions[i];

			value->data[value->len] = event.qualifier;
			put_be(&value->data[value->len + 1], event.code, 2);
			value->len += 3;
		}
		break;
	case SIMDEV_INDEX_PD_IN:
		value->len = dev->pd_in_len;
		memcpy(value->data, dev->pd_in, value->len);
		break;
	default:
		value->len = dev->pd_out_len;
		memset(value->data, 0, value->len);
		if (dev->pd_out_valid)
			memcpy(value->data, dev->pd_out, value->len);
	}
}

int simdev_add_status_objects(struct simdev *dev)
{
	static const uint16_t indexes[] = {
		SIMDEV_INDEX_ERROR_COUNT, SIMDEV_INDEX_DEVICE_STATUS, SIMDEV_INDEX_DETAILED_STATUS,
		SIMDEV_INDEX_PD_IN,	  SIMDEV_INDEX_PD_OUT,
	};
	struct simdev_object object = {
		.rights = SIMDEV_RO,
		.refresh = refresh,
	};

	for (size_t i = 0; i < sizeof(indexes) / sizeof(*indexes); i++) {
		object.index = indexes[i];
		if (!simdev_add_object(dev, &object))
			return -ENOMEM;
	}
	return 0;
}
