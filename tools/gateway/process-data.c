// SPDX-License-Identifier: GPL-2.0
/* Reading process data. */
#include "http.h"
#include "values.h"

static const char *const member_names[] = { [IOLINK_PDIN] = "getData", [IOLINK_PDOUT] = "setData" };

static struct json_object *decode(struct gw_port *port, const struct gw_sample *sample,
				  enum iolink_direction direction, bool valid, unsigned int flags)
{
	struct gw_layouts *layouts = gw_layouts_lock(port, sample->generation, flags);
	const uint8_t *data = sample->data[direction];
	size_t len = sample->len[direction];
	struct json_object *value = NULL;
	struct iolink_layout *layout;
	struct iolink_record *record;

	if (!layouts)
		return NULL;
	layout = layouts->of[direction];
	record = layouts->records[direction];
	if (layout && !iolink_layout_decode(layout, data, len))
		value = gw_layout_json(layout);
	else if (record && !iolink_record_decode(record, data, len, valid))
		value = gw_record_json(record);
	else
		gw_fail(GW_NO_IODD, "nothing describes the %zu octets of %s", len,
			member_names[direction]);
	gw_layouts_unlock(port);
	return value;
}

static int add_link(struct json_object *object, struct gw_port *port,
		    const struct gw_sample *sample, enum iolink_direction direction,
		    enum gw_format format, unsigned int flags)
{
	bool valid = direction == IOLINK_PDIN ? sample->validity == IOLINK_VALID :
						sample->flags & IOLINK_SAMPLE_OUT_VALID;
	struct json_object *value, *link;

	value = format == GW_FORMAT_IODD ?
			decode(port, sample, direction, valid, flags) :
			gw_octets_json(sample->data[direction], sample->len[direction]);
	if (!value)
		return -1;
	link = js_add(js_add(object, member_names[direction], js_object()), "ioLink", js_object());
	js_bool(link, "valid", valid);
	js_add(link, "value", value);
	return 0;
}

/* The announced status will do unless it lags behind the sample. */
static struct iolink_status *status_for(struct gw_port *port, const struct gw_sample *sample)
{
	struct iolink_status *status = gw_port_status(port);

	if (status && sample->validity != IOLINK_INVALID_NO_LINK &&
	    iolink_status_get_generation(status) == sample->generation &&
	    iolink_status_get_state(status) == IOLINK_STATE_OPERATE)
		return status;
	iolink_status_free(status);
	return gw_port_read_status(port);
}

static int add_members(struct json_object *object, struct gw_port *port,
		       const struct iolink_status *status, const struct gw_sample *sample,
		       unsigned int content, enum gw_format format, unsigned int flags)
{
	enum iolink_state state = iolink_status_get_state(status);
	enum iolink_direction level = state == IOLINK_STATE_DIGITAL_OUT ? IOLINK_PDOUT :
									  IOLINK_PDIN;

	if (sample->validity == IOLINK_INVALID_NO_LINK ||
	    sample->generation != iolink_status_get_generation(status))
		return gw_fail_no_link(status);
	if (state == IOLINK_STATE_DIGITAL_IN || state == IOLINK_STATE_DIGITAL_OUT) {
		/* The standard has no flag that could mark a level as invalid. */
		if (level == IOLINK_PDIN && sample->validity != IOLINK_VALID)
			return gw_fail(GW_NO_DEVICE, "%s",
				       iolink_enum_text(IOLINK_ENUM_VALIDITY, sample->validity));
		if (content & 1 << level)
			js_bool(js_add(object, member_names[level], js_object()), "cqValue",
				sample->data[level][0] & 1);
		return 0;
	}
	if (state != IOLINK_STATE_OPERATE)
		return gw_fail_no_link(status);
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++)
		if (content & 1 << direction && sample->len[direction] &&
		    add_link(object, port, sample, direction, format, flags))
			return -1;
	return 0;
}

struct json_object *gw_process_data_json(struct gw_port *port, const struct gw_sample *sample,
					 unsigned int content, enum gw_format format,
					 unsigned int flags)
{
	struct iolink_status *status = status_for(port, sample);
	struct json_object *object = js_object();

	if (!status || add_members(object, port, status, sample, content, format, flags)) {
		json_object_put(object);
		object = NULL;
	}
	iolink_status_free(status);
	return object;
}

static struct json_object *read_newest(struct gw_request *request, unsigned int content)
{
	int format = GW_FORMAT_OCTETS;
	struct gw_sample sample;

	if (gw_query_enum(request, "format", gw_format_names, &format) < 0 ||
	    gw_port_newest(request->port, &sample))
		return NULL;
	return gw_process_data_json(request->port, &sample, content, format, 0);
}

static int get_both(struct gw_request *request)
{
	return gw_reply(request, read_newest(request, GW_GET_DATA | GW_SET_DATA));
}

static int get_one(struct gw_request *request, enum iolink_direction direction)
{
	struct json_object *both = read_newest(request, 1 << direction), *one;

	if (!both)
		return -1;
	one = json_object_get(json_object_object_get(both, member_names[direction]));
	json_object_put(both);
	if (!one && direction == IOLINK_PDOUT)
		return gw_fail(GW_NO_SET_DATA, "the port has no outputs");
	return gw_reply(request, one ?: js_object());
}

static int get_inputs(struct gw_request *request)
{
	return get_one(request, IOLINK_PDIN);
}

static int get_outputs(struct gw_request *request)
{
	return get_one(request, IOLINK_PDOUT);
}

static const struct gw_route routes[] = {
	{ "GET", GW_DEVICE_PATH "/processdata/value", get_both, .query = "format" },
	{ "GET", GW_DEVICE_PATH "/processdata/getdata/value", get_inputs, .query = "format" },
	{ "GET", GW_DEVICE_PATH "/processdata/setdata/value", get_outputs, .query = "format" },
	{}
};

static const struct gw_module process_data_module = { .name = "process-data", .routes = routes };
GW_MODULE(process_data_module);
