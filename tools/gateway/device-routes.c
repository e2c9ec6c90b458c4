// SPDX-License-Identifier: GPL-2.0
/* What a device is, and its tags. */
#include <string.h>

#include "core.h"
#include "values.h"

#define TAG_MAX 32

/* From IOLINK_INDEX_VENDOR_NAME on. */
static const char *const text_names[] = {
	"vendorName",	    "vendorText",	"productName",
	"productId",	    "productText",	"serialNumber",
	"hardwareRevision", "firmwareRevision", "applicationSpecificTag",
	"functionTag",	    "locationTag",
};

/* Returns the length, which is 0 for what the device does not have. */
static int read_optional(struct gw_device *device, uint16_t index, uint8_t data[IOLINK_ISDU_MAX],
			 bool *exists)
{
	int len = 0;

	*exists = iolink_device_has_isdu(device->identity);
	if (*exists)
		len = iolink_port_read_parameter(device->handle, index, 0, data, IOLINK_ISDU_MAX,
						 IOLINK_FOREVER);
	if (len >= 0)
		return len;
	*exists = false;
	if (iolink_error_get_result(iolink_get_error(gw_context())) == IOLINK_RESULT_REFUSED)
		return 0;
	return gw_fail_library();
}

static int get_capabilities(struct gw_request *request)
{
	struct gw_device *device = gw_request_device(request, 0);
	struct json_object *object, *profiles;
	uint8_t data[IOLINK_ISDU_MAX];
	bool exists;
	int len = device ? read_optional(device, IOLINK_INDEX_PROFILES, data, &exists) : -1;

	if (len < 0)
		return -1;
	object = js_object();
	js_add(object, "minimumCycleTime",
	       gw_time_json(iolink_device_get_min_cycle_us(device->identity)));
	profiles = js_add(object, "supportedProfiles", js_array());
	for (int i = 0; i + 1 < len; i += 2)
		js_append(profiles, json_object_new_int(data[i] << 8 | data[i + 1]));
	return gw_reply(request, object);
}

static int get_identification(struct gw_request *request)
{
	struct gw_device *device = gw_request_device(request, 0);
	struct json_object *object;

	if (!device)
		return -1;
	object = js_object();
	js_uint(object, "vendorId", iolink_device_get_vendor_id(device->identity));
	js_uint(object, "deviceId", iolink_device_get_device_id(device->identity));
	gw_add_revision(object, iolink_device_get_revision(device->identity));
	for (size_t i = 0; i < ARRAY_SIZE(text_names); i++) {
		uint8_t data[IOLINK_ISDU_MAX];
		bool exists;
		int len = read_optional(device, IOLINK_INDEX_VENDOR_NAME + i, data, &exists);

		if (len < 0) {
			json_object_put(object);
			return -1;
		}
		if (exists) {
			char *text = text_to_utf8(data, text_trim(data, len));

			js_string(object, text_names[i], text);
			free(text);
		}
	}
	return gw_reply(request, object);
}

static int post_identification(struct gw_request *request)
{
	const char *tags[IOLINK_INDEX_LOCATION_TAG - IOLINK_INDEX_APPLICATION_TAG + 1] = {};
	struct gw_device *device;

	if (gw_only_fields(request->body, gw_tag_names))
		return -1;
	for (size_t i = 0; i < ARRAY_SIZE(tags); i++)
		if (gw_field_string(request->body, gw_tag_names[i], TAG_MAX, &tags[i]) < 0)
			return -1;
	device = gw_request_device(request, GW_DEVICE_WRITE);
	if (!device)
		return -1;
	/* An empty string goes as one NUL, since a write cannot be shorter. */
	for (size_t i = 0; i < ARRAY_SIZE(tags); i++)
		if (tags[i] &&
		    iolink_port_write_parameter(device->handle, IOLINK_INDEX_APPLICATION_TAG + i, 0,
						tags[i], strlen(tags[i]) ?: 1, IOLINK_FOREVER))
			return gw_fail_library();
	return 0;
}

static const struct gw_route routes[] = {
	{ "GET", GW_DEVICE_PATH "/capabilities", .handle = get_capabilities },
	{ "GET", GW_DEVICE_PATH "/identification", .handle = get_identification },
	{ "POST", GW_DEVICE_PATH "/identification", .handle = post_identification },
	{}
};

static const struct gw_module devices_module = { .name = "devices", .routes = routes };
GW_MODULE(devices_module);
