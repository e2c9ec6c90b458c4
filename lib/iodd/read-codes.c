// SPDX-License-Identifier: LGPL-2.1-or-later
/* Error types (7.5.6) and events (7.5.7). */
#include <string.h>

#include "reader.h"

#define STANDARD_ERROR 0x80
#define VENDOR_ERROR   0x81

static void read_own(struct iol_reader *reader, const struct iol_node *node,
		     struct iolink_code *code)
{
	code->name = iol_read_name(reader, node, "Name");
	code->description = iol_read_text(reader, node, "Description");
}

static void take_standard(struct iol_reader *reader, const struct iol_node *node,
			  bool (*find)(uint16_t, struct iol_std_code *), struct iolink_code *code)
{
	struct iol_std_code standard;

	if (!find(code->number, &standard)) {
		iol_warn(reader, node, "0x%04x is no standard code", code->number);
		standard = (struct iol_std_code){ .type = code->type };
	}
	code->type = standard.type;
	code->name = iol_standard_text(reader, standard.name);
	code->description = iol_standard_text(reader, standard.description);
}

static bool read_error(struct iol_reader *reader, const struct iol_node *node,
		       struct iolink_code *code)
{
	bool is_standard = iol_node_is(node, "StdErrorTypeRef");
	unsigned int high;

	if (!is_standard && !iol_node_is(node, "ErrorType"))
		return false;
	high = iol_read_number(reader, node, "code", UINT8_MAX);
	if (!high)
		high = is_standard ? STANDARD_ERROR : VENDOR_ERROR;
	code->number = high << 8 | iol_need_number(reader, node, "additionalCode", 0, UINT8_MAX);
	if (is_standard)
		take_standard(reader, node, iol_std_find_error, code);
	else
		read_own(reader, node, code);
	code->type = IOLINK_EVENT_ERROR;
	return true;
}

static bool read_event(struct iol_reader *reader, const struct iol_node *node,
		       struct iolink_code *code)
{
	bool is_standard = iol_node_is(node, "StdEventRef");
	const char *type = iol_attribute(node, "type") ?: "";

	if (!is_standard && !iol_node_is(node, "Event"))
		return false;
	code->number = iol_need_number(reader, node, "code", 0, UINT16_MAX);
	code->type = !strcmp(type, "Error")   ? IOLINK_EVENT_ERROR :
		     !strcmp(type, "Warning") ? IOLINK_EVENT_WARNING :
						IOLINK_EVENT_NOTIFICATION;
	if (is_standard)
		take_standard(reader, node, iol_std_find_event, code);
	else
		read_own(reader, node, code);
	return true;
}

void iol_read_codes(struct iol_reader *reader, const struct iol_node *function)
{
	const struct iol_node *error_nodes = iol_child(function, "ErrorTypeCollection");
	const struct iol_node *event_nodes = iol_child(function, "EventCollection");
	struct iol_codes *errors = &reader->iodd->errors, *events = &reader->iodd->events;

	errors->codes = iol_new(reader, iol_count_children(error_nodes, NULL),
				sizeof(*errors->codes));
	iol_for_children(node, error_nodes, NULL)
		errors->count += read_error(reader, node, &errors->codes[errors->count]);
	events->codes = iol_new(reader, iol_count_children(event_nodes, NULL),
				sizeof(*events->codes));
	iol_for_children(node, event_nodes, NULL)
		events->count += read_event(reader, node, &events->codes[events->count]);
}
