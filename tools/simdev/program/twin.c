// SPDX-License-Identifier: GPL-2.0
/* Building a twin, and its process data. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "twin.h"

#define PAGE1_COMMAND_SUBINDEX 16

struct parameter *twin_find(const struct twin *twin, uint16_t index)
{
	struct simdev_object *object = simdev_find_object(&twin->model.dev, index, 0);

	return object ? object->priv : NULL;
}

void twin_take_layout(struct simdev_value *value, const struct iolink_layout *layout)
{
	const uint8_t *data = iolink_layout_get_data(layout, &value->len);

	memcpy(value->data, data, value->len);
}

/* A measurement starts at the end of its range that is nearest to 0. */
static void start_in_range(struct iolink_item *item)
{
	const struct iolink_choice *choice;
	double low, high, gradient, offset;

	for (size_t i = 0;
	     !iolink_item_is_allowed(item) && (choice = iolink_item_get_choice(item, i)); i++) {
		iolink_choice_get_bounds(choice, &low, &high);
		if (high < 0)
			low = high;
		if (iolink_item_get_scaling(item, &gradient, &offset) == IOLINK_SCALING_NONE)
			iolink_item_set_value(item, low);
		else if (iolink_item_get_type(item) == IOLINK_TYPE_FLOAT)
			iolink_item_set_value(item, low * gradient + offset);
		if (!iolink_item_is_allowed(item) && low > -0x1p63 && low < 0x1p63)
			iolink_item_set_signed(item, (int64_t)low);
	}
}

static bool same_quantity(const struct iolink_item *a, const struct iolink_item *b)
{
	return iolink_item_get_type(a) == iolink_item_get_type(b) &&
	       iolink_item_get_bit_length(a) == iolink_item_get_bit_length(b) &&
	       !strcmp(iolink_item_get_name(a), iolink_item_get_name(b));
}

/* Names repeat within a record, so the same subindex is tried first. */
static void carry_over(struct iolink_item *item, struct iolink_layout *old)
{
	struct iolink_item *from = iolink_layout_get_subindex(old, iolink_item_get_subindex(item));
	uint8_t data[SIMDEV_PD_MAX];
	int len;

	for (size_t i = 0; !(from && same_quantity(item, from)); i++) {
		from = iolink_layout_get_item(old, i);
		if (!from)
			return;
	}
	len = iolink_item_get_data(from, data, sizeof(data));
	if (len >= 0)
		iolink_item_set_data(item, data, len);
}

/* Values that the new layout shares with the old one stay as they are. */
static void choose_input(struct twin *twin)
{
	struct iolink_layout *old = twin->input;
	struct iolink_item *item;

	twin->input = iolink_layout_new_pd(NULL, twin->iodd, IOLINK_PDIN, twin->conditions);
	twin->signal = NULL;
	for (size_t i = 0; twin->input && (item = iolink_layout_get_item(twin->input, i)); i++) {
		if (old)
			carry_over(item, old);
		start_in_range(item);
		if (iolink_item_get_type(item) == IOLINK_TYPE_BOOLEAN &&
		    !iolink_item_get_bit_offset(item))
			twin->signal = item;
	}
	iolink_layout_free(old);
}

/* The master changes the page itself; commands and users change its entry in the dictionary. */
static void join_page2(struct twin *twin)
{
	struct parameter *page2 = twin->page2;
	struct simdev_value *value = &page2->object->value;
	uint8_t *page = twin->model.dev.page2;

	if (memcmp(page, twin->joined_page2, SIMDEV_PAGE_SIZE) != 0) {
		struct simdev_value old = *value;

		memcpy(value->data, page, value->len);
		twin_keep_read_only(page2, &old, value);
	}
	memcpy(page, value->data, value->len);
	memcpy(twin->joined_page2, page, SIMDEV_PAGE_SIZE);
}

static void update(struct model *model)
{
	struct twin *twin = (struct twin *)model;
	bool changed = false;

	if (twin->page2)
		join_page2(twin);
	for (struct parameter **each = twin->selectors; *each; each++) {
		struct parameter *selector = *each;

		if (simdev_same_value(&selector->seen, &selector->object->value))
			continue;
		selector->seen = selector->object->value;
		changed |= iolink_conditions_set_data(twin->conditions, selector->variable,
						      selector->seen.data, selector->seen.len) > 0;
	}
	if (changed)
		choose_input(twin);
	if (twin->signal && model->dev.identity.sio)
		model->wire.cq = iolink_item_get_unsigned(twin->signal) ? IOLINK_SIM_HIGH :
									  IOLINK_SIM_LOW;
}

static void measure(struct model *model, uint8_t *data)
{
	const struct twin *twin = (struct twin *)model;
	const uint8_t *input;
	size_t len;

	if (!twin->input)
		return;
	input = iolink_layout_get_data(twin->input, &len);
	memcpy(data, input, MIN(len, model->dev.pd_in_len));
}

static void release(struct model *model)
{
	struct twin *twin = (struct twin *)model;

	while (twin->count)
		iolink_layout_free(twin->parameters[--twin->count].layout);
	free(twin->parameters);
	free(twin->selectors);
	iolink_layout_free(twin->commands);
	iolink_layout_free(twin->input);
	iolink_conditions_free(twin->conditions);
}

static const char *variant_text(const struct spec *spec, enum iolink_variant_text which)
{
	return spec->variant ? iolink_variant_get_text(spec->variant, which) : "";
}

/* What a standard text is if it is to differ from its default, which may be empty; else NULL. */
static const char *identifying_text(const struct twin *twin, const struct spec *spec,
				    uint16_t index, bool has_default)
{
	const char *vendor = iolink_iodd_get_text(twin->iodd, IOLINK_IODD_VENDOR_NAME);

	switch (index) {
	case SIMDEV_INDEX_VENDOR_NAME:
		return spec->vendor_name ?: has_default ? NULL : vendor;
	case SIMDEV_INDEX_VENDOR_TEXT:
		return has_default ? NULL :
				     iolink_iodd_get_text(twin->iodd, IOLINK_IODD_VENDOR_TEXT);
	case SIMDEV_INDEX_PRODUCT_NAME:
		return spec->product_name  ?:
			       has_default ? NULL :
					     variant_text(spec, IOLINK_VARIANT_NAME);
	case SIMDEV_INDEX_PRODUCT_ID:
		return variant_text(spec, IOLINK_VARIANT_PRODUCT_ID);
	case SIMDEV_INDEX_PRODUCT_TEXT:
		return has_default ? NULL : variant_text(spec, IOLINK_VARIANT_DESCRIPTION);
	case SIMDEV_INDEX_SERIAL:
		return twin->model.serial;
	case SIMDEV_INDEX_HARDWARE_REVISION:
	case SIMDEV_INDEX_FIRMWARE_REVISION:
		return has_default ? NULL : "twin";
	default:
		return NULL;
	}
}

static void set_text(struct simdev_object *object, const char *text)
{
	size_t len = strnlen(text, object->max_len);

	/* Never cut within a character. */
	while (len && (text[len] & 0xc0) == 0x80)
		len--;
	memcpy(object->value.data, text, len);
	object->value.len = len;
}

static struct simdev_object *add_stored(struct twin *twin, const struct spec *spec,
					const struct parameter *parameter)
{
	uint32_t access = iolink_variable_get_access(parameter->variable);
	struct simdev_object object = {
		.index = iolink_variable_get_index(parameter->variable),
		.rights = (access & IOLINK_ACCESS_READ ? SIMDEV_RO : 0) |
			  (access & IOLINK_ACCESS_WRITE ? SIMDEV_WO : 0),
		.max_len = iolink_layout_get_size(parameter->layout),
		.not_stored = iolink_variable_get_flags(parameter->variable) &
			      IOLINK_VARIABLE_NOT_STORED,
	};
	const char *text;

	twin_take_layout(&object.value, parameter->layout);
	if (iolink_layout_get_type(parameter->layout) == IOLINK_TYPE_STRING) {
		text = identifying_text(twin, spec, object.index,
					object.value.len && object.value.data[0]);
		if (text)
			set_text(&object, text);
	} else {
		object.min_len = object.max_len;
	}
	return simdev_add_object(&twin->model.dev, &object);
}

static int add_parameter(struct twin *twin, const struct spec *spec,
			 const struct iolink_variable *variable)
{
	struct parameter *parameter = &twin->parameters[twin->count];
	uint16_t index = iolink_variable_get_index(variable);
	size_t room = index == INDEX_PAGE2 ? SIMDEV_PAGE_SIZE : SIMDEV_DATA_MAX;

	/* An overlay hides the plain page. */
	if (index == INDEX_PAGE1 || index == SIMDEV_INDEX_COMMAND ||
	    index == SIMDEV_INDEX_STORAGE ||
	    variable != iolink_iodd_find_index(twin->iodd, index) ||
	    iolink_variable_get_type(variable) >= IOLINK_TYPE_PDIN)
		return 0;

	parameter->variable = variable;
	parameter->layout = iolink_layout_new_variable(NULL, variable, 0, NULL);
	if (!parameter->layout)
		return -errno;
	twin->count++;
	if (iolink_layout_get_size(parameter->layout) > room)
		return -EMSGSIZE;

	/* The core has the indices that show the device's state. */
	parameter->object = simdev_find_object(&twin->model.dev, index, 0) ?:
				    add_stored(twin, spec, parameter);
	if (!parameter->object)
		return -ENOMEM;
	parameter->object->priv = parameter;
	return 0;
}

static int add_parameters(struct twin *twin, const struct spec *spec)
{
	size_t count = iolink_iodd_get_variable_count(twin->iodd), selectors = 0;
	struct simdev *dev = &twin->model.dev;
	int err = 0;

	for (struct simdev_object *object = dev->objects, *next; object; object = next) {
		next = object->next;
		if (!iolink_iodd_find_index(twin->iodd, object->index))
			simdev_remove_index(dev, object->index);
	}

	twin->parameters = calloc(count + 1, sizeof(*twin->parameters));
	twin->selectors = calloc(count + 1, sizeof(struct parameter *));
	if (!twin->parameters || !twin->selectors)
		return -ENOMEM;
	for (size_t i = 0; !err && i < count; i++)
		err = add_parameter(twin, spec, iolink_iodd_get_variable(twin->iodd, i));

	for (size_t i = 0; i < twin->count; i++)
		if (iolink_variable_get_flags(twin->parameters[i].variable) &
		    IOLINK_VARIABLE_SELECTS_PD)
			twin->selectors[selectors++] = &twin->parameters[i];
	twin->page2 = twin_find(twin, INDEX_PAGE2);
	return err;
}

/* A device without ISDU takes its commands in the last octet of page 1. */
static int add_commands(struct twin *twin)
{
	bool isdu = twin->model.dev.config.identity.isdu;
	const struct iolink_variable *variable;

	variable = iolink_iodd_find_index(twin->iodd, isdu ? SIMDEV_INDEX_COMMAND : INDEX_PAGE1);
	if (variable) {
		twin->commands = iolink_layout_new_variable(NULL, variable,
							    isdu ? 0 : PAGE1_COMMAND_SUBINDEX,
							    NULL);
		if (!twin->commands)
			return -errno;
	} else if (!(iolink_iodd_get_features(twin->iodd) &
		     (IOLINK_FEATURE_BLOCK_PARAMETER | IOLINK_FEATURE_DATA_STORAGE))) {
		return 0;
	}
	return simdev_add_commands(&twin->model.dev, twin_command);
}

static unsigned int declared_features(const struct iolink_iodd *iodd)
{
	uint32_t features = iolink_iodd_get_features(iodd);
	unsigned int locks =
		(features & IOLINK_FEATURE_LOCK_PARAMETER ? SIMDEV_LOCK_PARAMETERS : 0) |
		(features & IOLINK_FEATURE_LOCK_DATA_STORAGE ? SIMDEV_LOCK_STORAGE : 0) |
		(features & IOLINK_FEATURE_LOCK_LOCAL_PARAMETER ? SIMDEV_LOCK_LOCAL : 0);

	return (features & IOLINK_FEATURE_BLOCK_PARAMETER ? SIMDEV_BLOCKS : 0) |
	       (features & IOLINK_FEATURE_DATA_STORAGE ? SIMDEV_STORAGE : 0) |
	       (iolink_iodd_find_index(iodd, SIMDEV_INDEX_LOCKS) ? locks : 0);
}

int twin_init(struct twin *twin, const struct spec *spec)
{
	static const struct model_ops ops = {
		.update = update,
		.measure = measure,
		.request = twin_request,
		.parse = twin_parse,
		.check = twin_check,
		.apply = twin_apply,
		.values = twin_values,
		.describe = twin_describe,
		.find_event = twin_find_event,
		.release = release,
	};
	int err;

	*twin = (struct twin){ .iodd = spec->iodd };
	err = model_init(&twin->model, &ops, spec);
	if (err)
		return err;

	twin->conditions = iolink_conditions_new(NULL, twin->iodd);
	err = twin->conditions ? add_parameters(twin, spec) : -ENOMEM;
	if (!err)
		err = add_commands(twin);
	if (!err)
		err = model_enable(&twin->model, spec, declared_features(twin->iodd));
	if (err) {
		model_destroy(&twin->model);
		return err;
	}
	choose_input(twin);
	update(&twin->model);
	return 0;
}
