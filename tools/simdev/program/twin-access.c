// SPDX-License-Identifier: GPL-2.0
/* A twin's parameters and commands as the master sees them (10.3, 10.7). */
#include <string.h>

#include "twin.h"

#define ERR_DEVICE_CONTROL 0x8022
#define ERR_INCONSISTENT   0x8041

#define INDEX_FIRST_TAG 0x18
#define INDEX_LAST_TAG	0x1a
#define LOCK_PARAMETERS 0x01

enum command {
	COMMAND_UPLOAD_START = 0x01,
	COMMAND_UPLOAD_END = 0x02,
	COMMAND_DOWNLOAD_START = 0x03,
	COMMAND_DOWNLOAD_END = 0x04,
	COMMAND_DOWNLOAD_STORE = 0x05,
	COMMAND_BREAK = 0x06,
	COMMAND_FIRST_PROFILE = 0x40,
	COMMAND_DEVICE_RESET = 0x80,
	COMMAND_APPLICATION_RESET = 0x81,
	COMMAND_FACTORY = 0x82,
	COMMAND_BACK_TO_BOX = 0x83,
	COMMAND_FIRST_VENDOR = 0xa0,
};

static bool has_feature(const struct twin *twin, uint32_t features)
{
	return iolink_iodd_get_features(twin->iodd) & features;
}

/* Discards what the last block has left. */
static void enter_block(struct twin *twin, enum block block)
{
	for (size_t i = 0; i < twin->count; i++)
		twin->parameters[i].is_staged = false;
	twin->block = block;
}

static int commit_block(struct twin *twin)
{
	struct parameter *end = twin->parameters + twin->count, *each;
	int err = 0;

	for (each = twin->parameters; each < end; each++)
		if (each->is_staged && each->staged_error)
			err = ERR_INCONSISTENT;
	for (each = twin->parameters; !err && each < end; each++)
		if (each->is_staged)
			each->object->value = each->staged;
	enter_block(twin, BLOCK_NONE);
	return err;
}

static int block_command(struct twin *twin, uint8_t command)
{
	if (command == COMMAND_DOWNLOAD_END || command == COMMAND_DOWNLOAD_STORE)
		return commit_block(twin);
	if (command == COMMAND_UPLOAD_START)
		enter_block(twin, BLOCK_UPLOAD);
	else if (command == COMMAND_DOWNLOAD_START)
		enter_block(twin, BLOCK_DOWNLOAD);
	else
		enter_block(twin, BLOCK_NONE);
	return 0;
}

/* The standard's own ranges only reserve their values. */
static bool is_declared(struct twin *twin, uint8_t command)
{
	struct iolink_item *item = twin->commands ? iolink_layout_get_item(twin->commands, 0) :
						    NULL;
	bool reserved = command < COMMAND_FIRST_PROFILE ||
			(command >= COMMAND_DEVICE_RESET && command < COMMAND_FIRST_VENDOR);
	const struct iolink_choice *choice;
	double low, high;

	for (size_t i = 0; item && (choice = iolink_item_get_choice(item, i)); i++)
		if (!(iolink_choice_get_bounds(choice, &low, &high) && reserved) &&
		    command >= low && command <= high)
			return true;
	return false;
}

/* The tags say where the device is, and are no part of its application. */
static void reset_application(struct twin *twin)
{
	for (struct simdev_object *object = twin->model.dev.objects; object; object = object->next)
		if (object->rights & SIMDEV_WO &&
		    (object->index < INDEX_FIRST_TAG || object->index > INDEX_LAST_TAG))
			object->value = object->initial;
}

int twin_command(struct simdev *dev, struct simdev_object *object, const uint8_t *data, size_t len)
{
	struct twin *twin = dev->priv;
	uint8_t command = data[0];

	(void)object;
	(void)len;
	if (command >= COMMAND_UPLOAD_START && command <= COMMAND_BREAK &&
	    has_feature(twin, IOLINK_FEATURE_BLOCK_PARAMETER | IOLINK_FEATURE_DATA_STORAGE))
		return block_command(twin, command);
	if (!is_declared(twin, command))
		return SIMDEV_ERR_NO_COMMAND;
	if (twin->block != BLOCK_NONE)
		return SIMDEV_ERR_COMMAND_NOT_NOW;

	/* A description does not say what any other command does. */
	if (command == COMMAND_APPLICATION_RESET)
		reset_application(twin);
	if (command == COMMAND_FACTORY || command == COMMAND_BACK_TO_BOX)
		simdev_restore_objects(dev);
	if (command == COMMAND_DEVICE_RESET || command == COMMAND_BACK_TO_BOX)
		twin->model.wire.restart = true;
	if (command == COMMAND_BACK_TO_BOX)
		twin->box = BOX_RESTARTING;
	return 0;
}

void twin_mode(struct model *model, enum simdev_mode old)
{
	struct twin *twin = (struct twin *)model;

	(void)old;
	if (model->dev.mode < SIMDEV_PREOPERATE && twin->block != BLOCK_NONE)
		enter_block(twin, BLOCK_NONE);
	if (model->dev.mode != SIMDEV_OFF || twin->box == BOX_NONE)
		return;
	twin->box = twin->box == BOX_RESTARTING ? BOX_SILENT : BOX_NONE;
	model->dev.faults.ignore_wakeups = twin->box == BOX_SILENT ? SIMDEV_FOREVER : 0;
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

static bool is_wrong_length(int err)
{
	return err == SIMDEV_ERR_TOO_LONG || err == SIMDEV_ERR_TOO_SHORT;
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

static bool is_locked(const struct twin *twin, uint16_t index)
{
	const struct parameter *locks = twin_find(twin, INDEX_LOCKS);

	return index != INDEX_LOCKS && locks && has_feature(twin, IOLINK_FEATURE_LOCK_PARAMETER) &&
	       locks->object->value.data[1] & LOCK_PARAMETERS;
}

static int write_parameter(struct twin *twin, struct parameter *parameter, struct iolink_item *item,
			   const struct simdev_request *req)
{
	struct simdev_value value = parameter->is_staged ? parameter->staged :
							   parameter->object->value;
	int err;

	if (!(parameter->object->rights & SIMDEV_WO) || is_locked(twin, req->index) ||
	    (item && !(iolink_item_get_access(item) & IOLINK_ACCESS_WRITE)))
		return SIMDEV_ERR_DENIED;
	err = edit(parameter, item, req, &value);
	if (twin->block != BLOCK_DOWNLOAD) {
		if (!err)
			parameter->object->value = value;
		return err;
	}

	/* Within a block, the verdict on values waits for its end. */
	if (is_wrong_length(err))
		return err;
	if (parameter->is_staged && parameter->staged_error && item)
		err = iolink_layout_check(parameter->layout, value.data, value.len);
	parameter->staged = value;
	parameter->staged_error = err;
	parameter->is_staged = true;
	return 0;
}

int twin_request(struct model *model, struct simdev_request *req)
{
	struct twin *twin = (struct twin *)model;
	struct parameter *parameter = twin_find(twin, req->index);
	struct iolink_item *item = NULL;

	if (req->index != SIMDEV_INDEX_COMMAND &&
	    twin->block == (req->write ? BLOCK_UPLOAD : BLOCK_DOWNLOAD))
		return ERR_DEVICE_CONTROL;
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
