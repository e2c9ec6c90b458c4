// SPDX-License-Identifier: GPL-2.0
/*
 * A twin's values and events by name, for a user. This works on layouts of its own, so that no
 * reply waits for it.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "twin.h"

#define INPUT_PREFIX  "input."
#define OUTPUT_PREFIX "output."
#define NAME_SIZE     200

/* A copy of the settings that choose layouts and units, or NULL for the defaults. */
static struct iolink_conditions *copy_conditions(struct twin *twin)
{
	struct iolink_conditions *conditions = iolink_conditions_new(NULL, twin->iodd);

	for (size_t i = 0; conditions && i < twin->count; i++) {
		const struct parameter *parameter = &twin->parameters[i];
		struct simdev_value value;

		if (!(iolink_variable_get_flags(parameter->variable) &
		      (IOLINK_VARIABLE_SELECTS_PD | IOLINK_VARIABLE_SELECTS_MENU)))
			continue;
		simdev_wire_lock(&twin->model.wire);
		value = parameter->object->value;
		simdev_wire_unlock(&twin->model.wire);
		iolink_conditions_set_data(conditions, parameter->variable, value.data, value.len);
	}
	return conditions;
}

/* The state of one call of twin_parse(). */
struct search {
	struct twin *twin;
	struct iolink_context *ctx;
	struct iolink_conditions *conditions;
	struct iolink_layout *layout;
	struct why *why;
};

static const char *cause(const struct search *search)
{
	return iolink_error_get_message(iolink_get_error(search->ctx));
}

static bool encode_item(struct search *search, struct iolink_item *item, const char *text,
			struct change *change)
{
	struct simdev_value *octets = &change->octets;
	int len;

	if (iolink_item_set_text(item, text))
		return refuse(search->why, "%s", cause(search));
	len = iolink_item_get_data(item, octets->data, sizeof(octets->data));
	if (len < 0)
		return refuse(search->why, "%s", cause(search));
	octets->len = len;
	change->part = iolink_item_get_subindex(item);
	return true;
}

static bool parse_parameter(struct search *search, const struct iolink_variable *variable,
			    uint8_t subindex, const char *text, struct change *change)
{
	struct parameter *parameter = twin_find(search->twin, iolink_variable_get_index(variable));
	struct simdev_value value;

	if (!parameter || parameter->variable != variable || parameter->object->refresh ||
	    !(parameter->object->rights & SIMDEV_RO))
		return refuse(search->why, "the device stores no such parameter");
	iolink_layout_free(search->layout);
	search->layout = iolink_layout_new_variable(search->ctx, variable, 0, search->conditions);
	if (!search->layout)
		return refuse(search->why, "%s", cause(search));

	change->target = parameter;
	change->is_parameter = true;
	if (subindex)
		return encode_item(search, iolink_layout_get_subindex(search->layout, subindex),
				   text, change);

	simdev_wire_lock(&search->twin->model.wire);
	value = parameter->object->value;
	simdev_wire_unlock(&search->twin->model.wire);
	if (iolink_layout_decode(search->layout, value.data, value.len) ||
	    iolink_layout_set_text(search->layout, text))
		return refuse(search->why, "%s", cause(search));
	twin_take_layout(&change->octets, search->layout);
	return true;
}

static void list_input(struct search *search)
{
	struct iolink_item *item;

	for (size_t i = 0; search->layout && (item = iolink_layout_get_item(search->layout, i));
	     i++)
		refuse_also(search->why, "%s'%s'", i ? ", " : "; the input has ",
			    iolink_item_get_name(item));
}

/* A value of the input goes before a parameter of the same name. */
static bool parse(struct search *search, const char *name, const char *text, struct change *change)
{
	size_t prefix = strncasecmp(name, INPUT_PREFIX, strlen(INPUT_PREFIX)) ?
				0 :
				strlen(INPUT_PREFIX);
	const struct iolink_iodd *iodd = search->twin->iodd;
	const struct iolink_variable *variable;
	struct iolink_item *item = NULL;
	uint8_t subindex = 0;

	search->layout = iolink_layout_new_pd(search->ctx, iodd, IOLINK_PDIN, search->conditions);
	if (search->layout)
		item = iolink_layout_find_item(search->layout, name + prefix);
	if (item)
		return encode_item(search, item, text, change);
	if (prefix || errno == ENOTUNIQ)
		return refuse(search->why, "%s", cause(search));

	variable = iolink_iodd_find_variable(search->ctx, iodd, name, &subindex);
	if (variable)
		return parse_parameter(search, variable, subindex, text, change);
	refuse(search->why, "%s", cause(search));
	list_input(search);
	return false;
}

/* The target is a parameter, or NULL for the input. The part is a subindex. */
bool twin_parse(struct model *model, struct why *why, const char *name, const char *text,
		struct change *change)
{
	struct search search = { .twin = (struct twin *)model,
				 .ctx = iolink_context_new(),
				 .why = why };
	bool good;

	if (!search.ctx)
		return refuse(why, "out of memory");
	*change = (struct change){};
	search.conditions = copy_conditions(search.twin);
	good = parse(&search, name, text, change);
	iolink_layout_free(search.layout);
	iolink_conditions_free(search.conditions);
	iolink_context_free(search.ctx);
	return good;
}

int twin_check(struct model *model, const struct simdev_object *object,
	       const struct simdev_value *value)
{
	const struct parameter *parameter = object->priv;
	struct iolink_layout *layout = iolink_layout_new_variable(NULL, parameter->variable, 0,
								  NULL);
	int err = !layout || iolink_layout_decode(layout, value->data, value->len) ?
			  SIMDEV_ERR_REFUSED :
			  0;
	struct iolink_item *item;

	(void)model;
	for (size_t i = 0; !err && (item = iolink_layout_get_item(layout, i)); i++)
		if (!iolink_item_is_allowed(item))
			err = SIMDEV_ERR_RANGE;
	iolink_layout_free(layout);
	return err;
}

static void set_item(struct iolink_layout *layout, const struct change *change)
{
	struct iolink_item *item = layout ? iolink_layout_get_subindex(layout, change->part) : NULL;

	/* The master may have chosen other process data meanwhile. */
	if (item)
		iolink_item_set_data(item, change->octets.data, change->octets.len);
}

void twin_apply(struct model *model, const struct change *change)
{
	struct parameter *parameter = change->target;
	struct simdev_value *value = parameter ? &parameter->object->value : NULL;

	if (!parameter) {
		set_item(((struct twin *)model)->input, change);
		model->input.source = INPUT_SENSOR;
	} else if (!change->part) {
		*value = change->octets;
	} else if (!iolink_layout_decode(parameter->layout, value->data, value->len)) {
		set_item(parameter->layout, change);
		twin_take_layout(value, parameter->layout);
	}
}

static void show_items(struct iolink_layout *layout, const struct simdev_value *value,
		       const char *prefix, reading_fn take, void *to)
{
	char name[NAME_SIZE], text[IOLINK_ITEM_TEXT_SIZE];
	struct reading reading = { .name = name, .text = text };
	struct iolink_item *item;

	if (!layout || iolink_layout_decode(layout, value->data, value->len))
		return;
	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++) {
		const char *own = iolink_item_get_name(item);

		if (!*own || snprintf(name, sizeof(name), "%s%s", prefix, own) >= NAME_SIZE)
			snprintf(name, sizeof(name), "%s%u", *prefix ? prefix : INPUT_PREFIX,
				 iolink_item_get_subindex(item));
		iolink_item_format(item, IOLINK_FORMAT_WITH_UNIT, text, sizeof(text));
		take(to, &reading);
	}
}

void twin_values(struct model *model, reading_fn take, void *to)
{
	struct twin *twin = (struct twin *)model;
	struct iolink_conditions *conditions = copy_conditions(twin);
	struct iolink_layout *in = iolink_layout_new_pd(NULL, twin->iodd, IOLINK_PDIN, conditions);
	struct iolink_layout *out = iolink_layout_new_pd(NULL, twin->iodd, IOLINK_PDOUT,
							 conditions);
	struct simdev_value input = {}, output = {};

	simdev_wire_lock(&model->wire);
	if (twin->input)
		twin_take_layout(&input, twin->input);
	output.len = model->dev.pd_out_len;
	memcpy(output.data, model->dev.pd_out, output.len);
	simdev_wire_unlock(&model->wire);

	show_items(in, &input, "", take, to);
	show_items(out, &output, OUTPUT_PREFIX, take, to);
	iolink_layout_free(in);
	iolink_layout_free(out);
	iolink_conditions_free(conditions);
}

/* Records and arrays get only their name. */
void twin_describe(struct model *model, const struct simdev_object *object,
		   const struct simdev_value *value, reading_fn take, void *to)
{
	const struct iolink_variable *variable = ((struct parameter *)object->priv)->variable;
	struct reading reading = { .name = iolink_variable_get_name(variable) };
	struct iolink_conditions *conditions = NULL;
	struct iolink_layout *layout = NULL;
	char text[IOLINK_ITEM_TEXT_SIZE];

	if (iolink_variable_get_type(variable) < IOLINK_TYPE_ARRAY) {
		conditions = copy_conditions((struct twin *)model);
		layout = iolink_layout_new_variable(NULL, variable, 0, conditions);
	}
	if (layout && !iolink_layout_decode(layout, value->data, value->len)) {
		iolink_item_format(iolink_layout_get_item(layout, 0), IOLINK_FORMAT_WITH_UNIT, text,
				   sizeof(text));
		reading.text = text;
	}
	take(to, &reading);
	iolink_layout_free(layout);
	iolink_conditions_free(conditions);
}

static const struct iolink_code *event_by_name(const struct iolink_iodd *iodd, struct why *why,
					       const char *name)
{
	const struct iolink_code *event, *found = NULL;
	unsigned int matches = 0;

	for (size_t i = 0; (event = iolink_iodd_get_event(iodd, i)); i++) {
		if (!strcasecmp(iolink_code_get_name(event), name)) {
			found = event;
			matches++;
		}
	}
	if (matches == 1)
		return found;

	refuse(why, "'%.64s' is %s", name,
	       matches ? "ambiguous" : "no code, and no event of the device");
	for (size_t i = 0, listed = 0; (event = iolink_iodd_get_event(iodd, i)); i++)
		if (!matches || !strcasecmp(iolink_code_get_name(event), name))
			refuse_also(why, "%s 0x%04x '%s'", listed++ ? "," : "; there is",
				    iolink_code_get_number(event), iolink_code_get_name(event));
	return NULL;
}

bool twin_find_event(struct model *model, struct why *why, const char *text, uint32_t *code,
		     uint8_t *type)
{
	const struct iolink_iodd *iodd = ((struct twin *)model)->iodd;
	const struct iolink_code *event;

	if (value_number(why, text, 0, UINT16_MAX, code)) {
		event = iolink_iodd_find_event(iodd, *code);
	} else {
		event = event_by_name(iodd, why, text);
		if (!event)
			return false;
		*code = iolink_code_get_number(event);
	}
	*type = event ? iolink_code_get_event_type(event) * SIMDEV_EVENT_NOTIFICATION : 0;
	return true;
}
