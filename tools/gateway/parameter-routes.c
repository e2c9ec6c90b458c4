// SPDX-License-Identifier: GPL-2.0
/* Parameters by index and by name. Both have the same paths, and the value tells them apart. */
#include "http.h"
#include "parameters.h"

#define PARAMETER_PATH GW_DEVICE_PATH "/parameters/{parameter}"

static struct gw_device *find(struct gw_request *request, unsigned int flags,
			      struct gw_parameter *parameter)
{
	struct gw_device *device = gw_request_device(request, flags);

	if (!device || gw_parameter_find(device, gw_path_argument(request, "parameter"),
					 gw_path_argument(request, "item"), parameter))
		return NULL;
	return device;
}

static int get_value(struct gw_request *request)
{
	struct gw_parameter parameter;
	int format = GW_FORMAT_OCTETS;
	struct gw_device *device;

	if (gw_query_enum(request, "format", gw_format_names, &format) < 0)
		return -1;
	device = find(request, 0, &parameter);
	return device ? gw_reply(request, gw_parameter_read(device, &parameter, format)) : -1;
}

static int post_value(struct gw_request *request)
{
	struct gw_parameter parameter;
	struct gw_device *device = find(request, GW_DEVICE_WRITE, &parameter);

	return device ? gw_parameter_write(device, &parameter, request->body) : -1;
}

/* Takes @name over. */
static void append_name(struct json_object *array, const char *number_key, unsigned int number,
			const char *name_key, char *name)
{
	struct json_object *object = js_append(array, js_object());

	js_uint(object, number_key, number);
	js_string(object, name_key, name);
	free(name);
}

static int get_parameters(struct gw_request *request)
{
	struct gw_device *device = gw_request_device(request, 0);
	const struct iolink_variable *variable;
	struct json_object *array;

	if (!device || gw_device_bind(device, NULL))
		return -1;
	array = js_array();
	for (size_t i = 0; (variable = iolink_iodd_get_variable(device->iodd, i)); i++)
		append_name(array, "index", iolink_variable_get_index(variable), "parameterName",
			    gw_variable_name(device->iodd, variable));
	return gw_reply(request, array);
}

static int get_subindices(struct gw_request *request)
{
	struct gw_parameter parameter;
	struct gw_device *device = find(request, 0, &parameter);
	struct iolink_layout *layout = NULL;
	const struct iolink_item *item;
	struct json_object *array;

	if (device)
		layout = gw_parameter_new_layout(device, &parameter, true);
	if (!layout)
		return -1;
	array = js_array();
	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++)
		if (iolink_item_get_subindex(item))
			append_name(array, "subIndex", iolink_item_get_subindex(item),
				    "subParameterName", gw_item_name(layout, item));
	iolink_layout_free(layout);
	return gw_reply(request, array);
}

static const struct gw_route routes[] = {
	{ "GET", GW_DEVICE_PATH "/parameters", .handle = get_parameters },
	{ "GET", PARAMETER_PATH "/value", get_value, .query = "format" },
	{ "POST", PARAMETER_PATH "/value", .handle = post_value },
	{ "GET", PARAMETER_PATH "/subindices", .handle = get_subindices },
	{ "GET", PARAMETER_PATH "/subindices/{item}/value", get_value, .query = "format" },
	{ "POST", PARAMETER_PATH "/subindices/{item}/value", .handle = post_value },
	{}
};

static const struct gw_module parameters_module = { .name = "parameters", .routes = routes };
GW_MODULE(parameters_module);
