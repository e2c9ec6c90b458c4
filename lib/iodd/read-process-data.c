// SPDX-License-Identifier: LGPL-2.1-or-later
/* Process data (7.5.5) and how it is shown (7.5.8.1). */
#include <math.h>
#include <string.h>

#include "reader.h"

static bool read_real(struct iol_reader *reader, const struct iol_node *node, const char *name,
		      double *value)
{
	const char *text = iol_attribute(node, name);

	if (text && (!iol_parse_real(iol_span_of(text), value) || !isfinite(*value)))
		iol_reject(reader, node, "%s=\"%.40s\" is not a number", name, text);
	return text;
}

/* The further formats of schema 1.0.1, such as "Event", say nothing about a number. */
static void read_display(const char *format, struct iol_scale *scale)
{
	if (!strcmp(format, "Hex"))
		scale->display = IOLINK_DISPLAY_HEX;
	else if (!strcmp(format, "Bin"))
		scale->display = IOLINK_DISPLAY_BINARY;
	else if (!strncmp(format, "Dec", 3))
		scale->display = IOLINK_DISPLAY_DECIMAL;
	if (!strncmp(format, "Dec.", 4) && format[4] >= '0' && format[4] <= '9')
		scale->decimals = (int8_t)(format[4] - '0');
}

const struct iol_scale *iol_read_scale(struct iol_reader *reader, const struct iol_node *node)
{
	struct iol_scale scale = { .gradient = 1, .decimals = -1 };

	scale.unit_code = iol_read_number(reader, node, "unitCode", UINT32_MAX);
	scale.measures = scale.unit_code;
	scale.measures |= read_real(reader, node, "gradient", &scale.gradient);
	scale.measures |= read_real(reader, node, "offset", &scale.offset);
	read_display(iol_attribute(node, "displayFormat") ?: "", &scale);
	if (scale.gradient == 0) {
		iol_warn(reader, node, "a gradient of 0 is ignored, and the unit with it");
		return NULL;
	}
	if (!scale.measures && !scale.display)
		return NULL;
	return memcpy(iol_new(reader, 1, sizeof(scale)), &scale, sizeof(scale));
}

static void read_direction(struct iol_reader *reader, const struct iol_node *node,
			   struct iol_pd *pd)
{
	if (!node)
		return;
	pd->id = iol_copy(reader, iol_attribute(node, "id"));
	pd->name = iol_read_name(reader, node, "Name");
	pd->bits = iol_need_number(reader, node, "bitLength", 1, 8 * IOLINK_PD_MAX);
	pd->type = iol_read_type(reader, node);
	if (iol_octets_for(pd->type->bits) > iol_octets_for(pd->bits))
		iol_reject(reader, node, "its data type has %u bits, but bitLength is %u",
			   pd->type->bits, pd->bits);
	if (iol_octets_for(pd->type->bits) < iol_octets_for(pd->bits))
		iol_warn(reader, node, "its data type has only %u of %u bits", pd->type->bits,
			 pd->bits);
	iol_index_add(&reader->pd, pd->id, node, pd);
}

static void read_reference(struct iol_reader *reader, const struct iol_node *node)
{
	const char *id = iol_need(reader, node, "processDataId");
	const struct iol_slot *slot = iol_index_find(&reader->pd, id);
	struct iol_pd *pd;

	if (!slot) {
		iol_warn(reader, node, "there is no process data \"%.80s\"", id);
		return;
	}
	pd = slot->made;
	iol_for_children(info, node, NULL) {
		struct iol_pd_ref *ref = iol_new(reader, 1, sizeof(*ref));

		ref->subindex = iol_read_number(reader, info, "subindex", UINT8_MAX);
		ref->scale = iol_read_scale(reader, info);
		ref->next = pd->refs;
		pd->refs = ref;
	}
}

void iol_read_process_data(struct iol_reader *reader, const struct iol_node *function)
{
	const struct iol_node *collection = iol_child(function, "ProcessDataCollection");
	const struct iol_node *references = iol_child(iol_child(function, "UserInterface"),
						      "ProcessDataRefCollection");
	size_t count = iol_count_children(collection, "ProcessData");
	struct iolink_iodd *iodd = reader->iodd;

	if (count > IOL_PD_SETS_MAX)
		iol_reject(reader, collection, "more than %d layouts of process data",
			   IOL_PD_SETS_MAX);
	iodd->pd_sets = iol_new(reader, count, sizeof(*iodd->pd_sets));
	iol_index_begin(reader, &reader->pd, 2 * count);
	iol_for_children(node, collection, "ProcessData") {
		struct iol_pd_set *set = &iodd->pd_sets[iodd->pd_set_count++];
		const struct iol_node *condition = iol_child(node, "Condition");

		if (condition) {
			iol_read_condition(reader, condition, &set->condition);
			set->condition.selector->variable->flags |= IOLINK_VARIABLE_SELECTS_PD;
		} else if (count > 1) {
			iol_warn(reader, node, "one of several layouts has no condition");
		}
		read_direction(reader, iol_child(node, "ProcessDataIn"),
			       &set->directions[IOLINK_PDIN]);
		read_direction(reader, iol_child(node, "ProcessDataOut"),
			       &set->directions[IOLINK_PDOUT]);
	}
	iol_index_sort(&reader->pd);
	iol_for_children(node, references, "ProcessDataRef")
		read_reference(reader, node);
}
