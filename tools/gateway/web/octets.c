// SPDX-License-Identifier: GPL-2.0
/* A parameter by its index, for what no description covers. */
#include "web.h"

#define OCTETS_PATH WEB_PORT_PATH "/octets/{index}/{subindex}"
/* With room for separators. */
#define OCTETS_TEXT_MAX (6 * IOLINK_ISDU_MAX)

static int take_address(const struct gw_request *request, uint32_t *index, uint32_t *subindex)
{
	if (gw_parse_decimal(gw_path_argument(request, "index"), UINT16_MAX, index) &&
	    gw_parse_decimal(gw_path_argument(request, "subindex"), UINT8_MAX, subindex))
		return 0;
	return gw_fail(GW_NO_PARAMETER, "an index is from 0 to 65535, and a subindex up to 255");
}

static int get_octets(struct gw_request *request)
{
	struct gw_device *device = web_device(request, 0);
	uint32_t index = 0, subindex = 0;
	uint8_t data[IOLINK_ISDU_MAX];
	struct json_object *object;
	int len;

	if (!device || take_address(request, &index, &subindex))
		return -1;
	len = iolink_port_read_parameter(device->handle, index, subindex, data, sizeof(data),
					 IOLINK_FOREVER);
	if (len < 0)
		return gw_fail_library();
	object = js_object();
	js_hex(object, "octets", data, len);
	return gw_reply(request, object);
}

static int post_octets(struct gw_request *request)
{
	struct gw_device *device = web_device(request, GW_DEVICE_WRITE);
	uint32_t index = 0, subindex = 0;
	uint8_t data[IOLINK_ISDU_MAX];
	const char *text = "";
	int len;

	if (!device || take_address(request, &index, &subindex) ||
	    gw_only_fields(request->body, GW_NAMES("octets")) ||
	    gw_required(gw_field_string(request->body, "octets", OCTETS_TEXT_MAX, &text), "octets"))
		return -1;
	len = iolink_parse_octets(gw_context(), text, data, sizeof(data));
	if (len < 0 ||
	    iolink_port_write_parameter(device->handle, index, subindex, data, len, IOLINK_FOREVER))
		return gw_fail_library();
	return 0;
}

static const struct gw_route routes[] = { { "GET", OCTETS_PATH, get_octets, .query = "link" },
					  { "POST", OCTETS_PATH, post_octets, .query = "link" },
					  {} };

static const struct gw_module web_octets_module = { .name = "web-octets", .routes = routes };
GW_MODULE(web_octets_module);
