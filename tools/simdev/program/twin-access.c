// SPDX-License-Identifier: GPL-2.0
/* A twin's parameters and commands as the master sees them (10.3, 10.7). */
#include <string.h>

#include "twin.h"

#define COMMAND_FIRST_PROFILE 0x40
#define COMMAND_FIRST_VENDOR  0xa0

/* The standard's own ranges only reserve their values. */
static bool is_declared(struct twin *twin, uint8_t command)
{
	struct iolink_item *item = twin->commands ? iolink_layout_get_item(twin->commands, 0) :
						    NULL;
	bool reserved = command < COMMAND_FIRST_PROFILE ||
			(command >= SIMDEV_DEVICE_RESET && command < COMMAND_FIRST_VENDOR);
	const struct iolink_choice *choice;
	double low, high;

	for (size_t i = 0; item && (choice = iolink_item_get_choice(item, i)); i++)
		if (!(iolink_choice_get_bounds(choice, &low, &high) && reserved) &&
		    command >= low && command <= high)
			return true;
	return false;
}

int twin_command(struct simdev *dev, struct simdev_object *object, const uint8_t *data, size_t len)
{
	struct twin *twin = dev->priv;
	uint8_t command = data[0];

	(void)object;
	(void)len;
	if (!is_declared(twin, command))
		return SIMDEV_ERR_NO_COMMAND;

	/* A description does not say what any other command does. */
	if (command == SIMDEV_DEVICE_RESET)
		twin->model.wire.restart = true;
	else
		simdev_reset(dev, command);
	return 0;
}

void twin_keep_read_only(struct parameter *parameter, const struct simdev_value *old,
			 struct simdev_value *value)
{
	struct iolink_layout *layout = parameter->layout;
	uint8_t data[SIMDEV_DATA_MAX];
	struct iolink_item *item;

	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++) {
		int len;

		if (iolink_item_get_access(item) & IOLINK_ACCESS_WRITE ||
		    iolink_layout_decode(layout, old->data, old->len))
			continue;
		len = iolink_item_get_data(item, data, sizeof(data));
		if (len >= 0 && !iolink_layout_decode(layout, value->data, value->len) &&
		    !iolink_item_set_data(item, data, len))
			twin_take_layout(value, layout);
	}
}

static struct iolink_item *find_item(const struct parameter *parameter, uint8_t subindex)
{
	if (!(iolink_variable_get_flags(parameter->variable) & IOLINK_VARIABLE_SUBINDEX_ACCESS))
		return NULL;
	return iolink_layout_get_subindex(parameter->layout, subindex);
}

static int read_parameter(struct twin *twin, struct parameter *parameter, struct iolink_item *item,
			  struct simdev_request *req)
{
	struct simdev_request whole = { .index = req->index };
	size_t size = iolink_layout_get_size(parameter->layout);
	int err = simdev_access(&twin->model.dev, &whole), len;

	if (err)
		return err;
	/* The detailed status has as many entries as the description says. */
	if (parameter->object->refresh)
		whole.len = size;
	if (!item) {
		*req = whole;
		return 0;
	}

	if (!(iolink_item_get_access(item) & IOLINK_ACCESS_READ))
		return SIMDEV_ERR_DENIED;
	iolink_layout_decode(parameter->layout, whole.data, whole.len);
	len = iolink_item_get_data(item, req->data, sizeof(req->data));
	if (len < 0)
		return SIMDEV_ERR_REFUSED;
	req->len = len;
	return 0;
}

/* Makes the write to @value, unless its length is wrong. Returns 0 or an ErrorType. */
static int edit(struct parameter *parameter, struct iolink_item *item,
		const struct simdev_request *req, struct simdev_value *value)
{
	struct simdev_value old = *value;
	int err;

	if (item) {
		err = iolink_item_check(item, req->data, req->len);
		iolink_layout_decode(parameter->layout, value->data, value->len);
		if (!iolink_item_set_data(item, req->data, req->len))
			twin_take_layout(value, parameter->layout);
		return err;
	}

	err = simdev_check_value(parameter->object, req->data, req->len);
	if (err)
		return err;
	value->len = req->len;
	memcpy(value->data, req->data, req->len);
	twin_keep_read_only(parameter, &old, value);
	return iolink_layout_check(parameter->layout, value->data, value->len);
}

static int write_parameter(struct twin *twin, struct parameter *parameter, struct iolink_item *item,
			   const struct simdev_request *req)
{
	struct simdev_object *object = parameter->object;
	struct simdev_value value = object->is_staged ? object->staged : object->value;
	int err = simdev_admit(&twin->model.dev, req);

	if (err != SIMDEV_PASS)
		return err;
	if (!(object->rights & SIMDEV_WO) ||
	    (item && !(iolink_item_get_access(item) & IOLINK_ACCESS_WRITE)))
		return SIMDEV_ERR_DENIED;
	err = edit(parameter, item, req, &value);
	/* A good item does not mend another that the same block has spoilt. */
	if (!err && item && object->is_staged && object->staged_error)
		err = iolink_layout_check(parameter->layout, value.data, value.len);
	return simdev_store(&twin->model.dev, object, &value, err);
}

int twin_request(struct model *model, struct simdev_request *req)
{
	struct twin *twin = (struct twin *)model;
	struct parameter *parameter = twin_find(twin, req->index);
	struct iolink_item *item = NULL;

	if (!parameter)
		return SIMDEV_PASS;
	if (req->subindex) {
		item = find_item(parameter, req->subindex);
		if (!item)
			return SIMDEV_ERR_NO_SUBINDEX;
	}
	if (req->write)
		return write_parameter(twin, parameter, item, req);
	return read_parameter(twin, parameter, item, req);
}
