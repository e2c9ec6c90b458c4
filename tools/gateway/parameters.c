// SPDX-License-Identifier: GPL-2.0
/* Finds, reads and writes one parameter. */
#include <errno.h>
#include <string.h>

#include "http.h"
#include "parameters.h"

static int find_variable(struct gw_device *device, struct gw_parameter *parameter)
{
	if (gw_device_bind(device, NULL))
		return -1;
	if (!parameter->variable)
		parameter->variable = iolink_iodd_find_index(device->iodd, parameter->index);
	if (!parameter->variable)
		return gw_fail(GW_NO_PARAMETER, "the description has no index %u",
			       parameter->index);
	return 0;
}

static int find_item(struct gw_device *device, const char *name, struct gw_parameter *parameter)
{
	struct iolink_layout *layout;
	struct iolink_item *item;

	if (find_variable(device, parameter))
		return -1;
	layout = iolink_layout_new_variable(gw_context(), parameter->variable, 0, NULL);
	if (!layout)
		return gw_fail_library_as(GW_NO_PARAMETER);
	item = gw_find_item(layout, name);
	if (item)
		parameter->subindex = iolink_item_get_subindex(item);
	iolink_layout_free(layout);
	return item ? 0 : -1;
}

/* Returns 1 for a number, and 0 for a name, which never starts with a digit. */
static int take_number(const char *text, uint32_t max, uint32_t *number)
{
	if (!*text || text[strspn(text, "0123456789")])
		return 0;
	if (!gw_parse_decimal(text, max, number))
		return gw_fail(GW_NO_PARAMETER, "%s is above %u", text, max);
	return 1;
}

int gw_parameter_find(struct gw_device *device, const char *name, const char *item,
		      struct gw_parameter *parameter)
{
	uint32_t index = 0, subindex = 0;
	int numbered = take_number(name, UINT16_MAX, &index);

	*parameter = (struct gw_parameter){ .index = index };
	if (numbered < 0 || (!numbered && gw_device_bind(device, NULL)))
		return -1;
	if (!numbered) {
		parameter->variable = gw_find_variable(device->iodd, name);
		if (!parameter->variable)
			return -1;
		parameter->index = iolink_variable_get_index(parameter->variable);
	}
	numbered = item ? take_number(item, UINT8_MAX, &subindex) : 1;
	parameter->subindex = subindex;
	if (numbered)
		return numbered < 0 ? -1 : 0;
	return find_item(device, item, parameter);
}

int gw_parameter_describe(struct gw_device *device, struct gw_parameter *parameter)
{
	if (find_variable(device, parameter))
		return -1;
	return iolink_binding_read_conditions(device->binding) ? 0 : gw_fail_library();
}

struct iolink_layout *gw_parameter_new_layout(struct gw_device *device,
					      struct gw_parameter *parameter, bool whole)
{
	struct iolink_layout *layout;

	if (gw_parameter_describe(device, parameter))
		return NULL;
	layout = iolink_layout_new_variable(gw_context(), parameter->variable,
					    whole ? 0 : parameter->subindex,
					    iolink_binding_read_conditions(device->binding));
	if (!layout)
		gw_fail_library_as(GW_NO_PARAMETER);
	return layout;
}

/* What the description forbids is answered as the device would have. */
static int fail_access(int errnum)
{
	if (errnum == ENOENT)
		return gw_fail_library_as(GW_NO_PARAMETER);
	if (errnum == EROFS || errnum == EACCES)
		return gw_fail_access(iolink_error_get_message(iolink_get_error(gw_context())));
	return gw_fail_library();
}

int gw_fail_access(const char *cause)
{
	gw_fail(GW_REFUSED, "%s", cause);
	gw_error()->error_type = GW_ERROR_TYPE_ACCESS;
	return -1;
}

bool gw_parameter_is_embedded(const struct gw_parameter *parameter)
{
	return parameter->variable && parameter->subindex &&
	       (iolink_variable_get_flags(parameter->variable) &
		(IOLINK_VARIABLE_SUBINDEX_ACCESS | IOLINK_VARIABLE_OVERLAY)) !=
		       IOLINK_VARIABLE_SUBINDEX_ACCESS;
}

struct json_object *gw_parameter_read(struct gw_device *device, struct gw_parameter *parameter,
				      enum gw_format format)
{
	struct iolink_layout *layout;
	struct json_object *value;
	const uint8_t *octets;
	size_t size;

	if (format == GW_FORMAT_OCTETS && !gw_parameter_is_embedded(parameter)) {
		uint8_t data[IOLINK_ISDU_MAX];
		int len = iolink_port_read_parameter(device->handle, parameter->index,
						     parameter->subindex, data, sizeof(data),
						     IOLINK_FOREVER);

		if (len < 0)
			fail_access(errno);
		return len < 0 ? NULL : gw_octets_json(data, len);
	}
	if (find_variable(device, parameter))
		return NULL;
	layout = iolink_binding_read_variable(device->binding, parameter->variable,
					      parameter->subindex);
	if (!layout) {
		fail_access(errno);
		return NULL;
	}
	octets = iolink_layout_get_data(layout, &size);
	value = format == GW_FORMAT_IODD ? gw_layout_json(layout) : gw_octets_json(octets, size);
	iolink_layout_free(layout);
	return value;
}

static char *exact_text(const struct iolink_item *item)
{
	char text[IOLINK_ITEM_TEXT_SIZE] = "";

	iolink_item_format(item, IOLINK_FORMAT_EXACT, text, sizeof(text));
	return format_text("%s", text);
}

/* As SUBINDEX="VALUE", with each quotation mark in the value doubled. */
static char *assignment(const struct iolink_item *item)
{
	char quoted[2 * IOLINK_ITEM_TEXT_SIZE], *out = quoted, *text = exact_text(item);

	for (const char *in = text; *in; in++) {
		if (*in == '"')
			*out++ = '"';
		*out++ = *in;
	}
	*out = '\0';
	free(text);
	return format_text("%u=\"%s\"", iolink_item_get_subindex(item), quoted);
}

/* The library checks the rights, and keeps the items that are not given. */
static int write_items(struct gw_device *device, const struct gw_parameter *parameter,
		       struct iolink_layout *layout, const bool given[GW_SUBINDICES])
{
	const struct iolink_item *item = iolink_layout_get_item(layout, 0);
	struct iolink_layout *written;
	char *text = NULL;
	int ret;

	if (iolink_layout_get_count(layout) == 1)
		text = exact_text(item);
	else
		for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++)
			if (given[iolink_item_get_subindex(item)])
				text = join_text(text, assignment(item));
	written = iolink_binding_write_variable(device->binding, parameter->variable,
						parameter->subindex, text);
	ret = written ? 0 : fail_access(errno);
	iolink_layout_free(written);
	free(text);
	return ret;
}

int gw_parameter_fill(struct iolink_layout *layout, struct json_object *value,
		      bool given[GW_SUBINDICES])
{
	uint8_t data[IOLINK_ISDU_MAX];
	int len;

	if (!json_object_is_type(value, json_type_array))
		return gw_layout_from_json(gw_context(), layout, value, given);
	len = gw_octets_from_json(value, data, sizeof(data));
	if (len < 0)
		return -1;
	memset(given, true, GW_SUBINDICES * sizeof(*given));
	return iolink_layout_decode(layout, data, len) ? gw_fail_library() : 0;
}

static int write_octets(struct gw_device *device, const struct gw_parameter *parameter,
			struct json_object *array)
{
	uint8_t data[IOLINK_ISDU_MAX];
	int len = gw_octets_from_json(array, data, sizeof(data));

	if (len < 0)
		return -1;
	if (iolink_port_write_parameter(device->handle, parameter->index, parameter->subindex, data,
					len, IOLINK_FOREVER))
		return fail_access(errno);
	return 0;
}

int gw_parameter_write(struct gw_device *device, struct gw_parameter *parameter,
		       struct json_object *value)
{
	bool given[GW_SUBINDICES] = {};
	struct iolink_layout *layout;
	int ret;

	if (json_object_is_type(value, json_type_array) && !gw_parameter_is_embedded(parameter))
		return write_octets(device, parameter, value);
	layout = gw_parameter_new_layout(device, parameter, false);
	if (!layout)
		return -1;
	ret = gw_parameter_fill(layout, value, given) ?:
							write_items(device, parameter, layout, given);
	iolink_layout_free(layout);
	return ret;
}
