// SPDX-License-Identifier: GPL-2.0
/* The lists of ports and devices, and the status of a port. */
#include "core.h"

const char *const gw_revision_names[] = { "1.0", "1.1", NULL };

void gw_add_revision(struct json_object *object, uint8_t revision)
{
	js_string(object, "ioLinkRevision", gw_revision_names[revision != GW_REVISION_1_0]);
}

static const char *fault_info(enum iolink_reason reason)
{
	switch (reason) {
	case IOLINK_REASON_VENDOR_MISMATCH:
	case IOLINK_REASON_DEVICE_MISMATCH:
	case IOLINK_REASON_REVISION_MISMATCH:
	case IOLINK_REASON_CYCLE_TOO_SHORT:
	case IOLINK_REASON_BAD_PARAMETERS:
	case IOLINK_REASON_POSTED_FAULT:
		return "INCORRECT_DEVICE";
	default:
		return "COMMUNICATION_LOST";
	}
}

const char *gw_status_info(const struct iolink_status *status)
{
	switch (iolink_status_get_state(status)) {
	case IOLINK_STATE_OFF:
		return "DEACTIVATED";
	case IOLINK_STATE_NO_DEVICE:
	case IOLINK_STATE_FAULT:
		return fault_info(iolink_status_get_reason(status));
	case IOLINK_STATE_STARTUP:
	case IOLINK_STATE_PREOPERATE:
		return "DEVICE_STARTING";
	case IOLINK_STATE_OPERATE:
		return "DEVICE_ONLINE";
	case IOLINK_STATE_DIGITAL_IN:
		return "DIGITAL_INPUT_C/Q";
	case IOLINK_STATE_DIGITAL_OUT:
		return "DIGITAL_OUTPUT_C/Q";
	default:
		return "NOT_AVAILABLE";
	}
}

struct json_object *gw_status_json(const struct iolink_status *status)
{
	static const char *const rates[] = { NULL, "COM1", "COM2", "COM3" };
	const struct iolink_device *device = iolink_status_get_device(status);
	const struct iolink_timing *timing = iolink_status_get_timing(status);
	enum iolink_reason reason = iolink_status_get_reason(status);
	struct json_object *object = js_object();

	js_string(object, "statusInfo", gw_status_info(status));
	if (device) {
		gw_add_revision(object, iolink_device_get_revision(device));
		js_string(object, "transmissionRate",
			  rates[iolink_device_get_rate(device) % ARRAY_SIZE(rates)]);
		js_add(object, "masterCycleTime",
		       gw_time_json(timing ? iolink_timing_get_cycle_us(timing) : 0));
	}
	if (reason) {
		js_string(object, "reason", iolink_enum_name(IOLINK_ENUM_REASON, reason));
		js_string(object, "reasonText", iolink_enum_text(IOLINK_ENUM_REASON, reason));
	}
	return object;
}

static int get_status(struct gw_request *request)
{
	struct iolink_status *status = gw_port_read_status(request->port);
	int ret = gw_reply(request, status ? gw_status_json(status) : NULL);

	iolink_status_free(status);
	return ret;
}

static int get_capabilities(struct gw_request *request)
{
	struct iolink_status *status = gw_port_status(request->port);
	const char *type = "CLASS_A";
	struct json_object *object;

	if (!status)
		return -1;
	if (iolink_status_is_class_b(status))
		type = "CLASS_B";
	else if (iolink_status_get_caps(status) & IOLINK_CAP_POWER)
		type = "CLASS_A_WITH_PORT_POWER_OFF_ON";
	iolink_status_free(status);
	object = js_object();
	gw_add_power_supply(object);
	js_string(object, "portType", type);
	return gw_reply(request, object);
}

static struct json_object *append_port(struct json_object *array, const struct gw_port *port)
{
	struct json_object *object = js_append(array, js_object());
	char alias[GW_ALIAS_SIZE];

	js_uint(object, "portNumber", port->number);
	js_string(object, "deviceAlias", gw_port_alias(port, alias));
	return object;
}

static int get_ports(struct gw_request *request)
{
	struct json_object *array = js_array();

	gw_for_each_port(port) {
		struct iolink_status *status = gw_port_status(port);

		if (status) {
			struct json_object *object = append_port(array, port);

			js_string(object, "statusInfo", gw_status_info(status));
			js_string(object, "name", iolink_status_get_name(status));
			js_string(object, "label", iolink_status_get_label(status));
		}
		iolink_status_free(status);
	}
	return gw_reply(request, array);
}

static int get_devices(struct gw_request *request)
{
	struct json_object *array = js_array();

	gw_for_each_port(port)
		js_uint(append_port(array, port), "masterNumber", GW_MASTER);
	return gw_reply(request, array);
}

static const struct gw_route routes[] = {
	{ "GET", GW_API "/masters/{masterNumber}/ports", .handle = get_ports },
	{ "GET", GW_PORT_PATH "/capabilities", .handle = get_capabilities },
	{ "GET", GW_PORT_PATH "/status", .handle = get_status },
	{ "GET", GW_API "/devices", .handle = get_devices },
	{}
};

static const struct gw_module ports_module = { .name = "ports", .routes = routes };
GW_MODULE(ports_module);
