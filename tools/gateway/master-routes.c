// SPDX-License-Identifier: GPL-2.0
/* The gateway and its only master, which both are this host. */
#include <ifaddrs.h>
#include <net/if.h>
#include <netpacket/packet.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "core.h"

#define SETTINGS "master"
#define VERSION	 1
#define TAG_MAX	 32
#define MAC_LEN	 6
/* The IO-Link Community assigns vendor IDs, and this project has none. */
#define NO_VENDOR_ID 0xffff
#define MASTER_ID    1

const char *const gw_tag_names[] = { "applicationSpecificTag", "functionTag", "locationTag", NULL };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct json_object *tags;

/* Of the first interface that has one. */
static void add_mac_address(struct json_object *object)
{
	uint8_t mac[MAC_LEN] = {};
	struct ifaddrs *all = NULL;
	char *text;

	for (struct ifaddrs *at = getifaddrs(&all) ? NULL : all; at; at = at->ifa_next) {
		const struct sockaddr_ll *link = (const void *)at->ifa_addr;

		if (link && link->sll_family == AF_PACKET && link->sll_halen == MAC_LEN &&
		    !(at->ifa_flags & IFF_LOOPBACK)) {
			memcpy(mac, link->sll_addr, MAC_LEN);
			break;
		}
	}
	freeifaddrs(all);
	text = format_text("%02X:%02X:%02X:%02X:%02X:%02X", mac[0], mac[1], mac[2], mac[3], mac[4],
			   mac[5]);
	js_string(object, "macAddress", text);
	free(text);
}

static struct json_object *product_json(void)
{
	struct json_object *object = js_object();

	js_string(object, "vendorName", GW_VENDOR_NAME);
	js_string(object, "productName", GW_PRODUCT_NAME);
	js_string(object, "firmwareRevision", iolink_version());
	return object;
}

static int get_gateway(struct gw_request *request)
{
	struct json_object *object = product_json();

	add_mac_address(object);
	return gw_reply(request, object);
}

static int get_gateway_capabilities(struct gw_request *request)
{
	struct json_object *object = js_object();

	js_bool(object, "ioddSupported", true);
	js_bool(object, "mqttSupported", gw_has_module("mqtt"));
	return gw_reply(request, object);
}

static int refuse(struct gw_request *request)
{
	return gw_fail(GW_NOT_SUPPORTED, "%s belongs to the operating system",
		       request->route->path);
}

/* Those that @from has. */
static int copy_tags(struct json_object *to, struct json_object *from)
{
	for (const char *const *name = gw_tag_names; *name; name++) {
		const char *text = NULL;

		if (gw_field_string(from, *name, TAG_MAX, &text) < 0)
			return -1;
		js_string(to, *name, text);
	}
	return 0;
}

static struct json_object *with_tags(struct json_object *object)
{
	pthread_mutex_lock(&lock);
	copy_tags(object, tags);
	pthread_mutex_unlock(&lock);
	return object;
}

static int get_masters(struct gw_request *request)
{
	struct json_object *array = js_array(), *master = js_append(array, js_object());

	js_uint(master, "masterNumber", GW_MASTER);
	with_tags(master);
	return gw_reply(request, array);
}

static int get_master(struct gw_request *request)
{
	struct json_object *object = product_json();

	js_uint(object, "vendorId", NO_VENDOR_ID);
	js_uint(object, "masterId", MASTER_ID);
	js_string(object, "masterType", "Master acc. V1.1");
	return gw_reply(request, with_tags(object));
}

static int post_master(struct gw_request *request)
{
	struct json_object *changed;
	int ret;

	if (gw_only_fields(request->body, gw_tag_names))
		return -1;
	changed = js_object();
	pthread_mutex_lock(&lock);
	ret = copy_tags(changed, tags) || copy_tags(changed, request->body) ||
	      gw_settings_save(SETTINGS, VERSION, changed);
	json_object_put(ret ? changed : tags);
	if (!ret)
		tags = changed;
	pthread_mutex_unlock(&lock);
	return ret ? -1 : 0;
}

void gw_add_power_supply(struct json_object *object)
{
	struct json_object *supply = js_add(object, "maxPowerSupply", js_object());

	js_uint(supply, "value", 0);
	js_string(supply, "unit", "A");
}

static int get_master_capabilities(struct gw_request *request)
{
	struct json_object *object;
	uint32_t highest = 0;

	gw_for_each_port(port)
		highest = port->number;
	if (!highest)
		return gw_fail(GW_NO_MASTER, "the kernel has no IO-Link ports");
	object = js_object();
	js_uint(object, "numberOfPorts", highest);
	gw_add_power_supply(object);
	return gw_reply(request, object);
}

static int start(void)
{
	struct json_object *scratch;
	int ret;

	tags = gw_settings_load(SETTINGS, VERSION);
	if (!tags)
		return -1;
	scratch = js_object();
	ret = copy_tags(scratch, tags) ? gw_settings_fail(SETTINGS) : 0;
	json_object_put(scratch);
	return ret;
}

static const struct gw_route routes[] = {
	{ "GET", GW_API "/gateway/identification", .handle = get_gateway },
	{ "GET", GW_API "/gateway/capabilities", .handle = get_gateway_capabilities },
	{ "GET", GW_API "/gateway/configuration", .handle = refuse },
	{ "POST", GW_API "/gateway/configuration", refuse, .flags = GW_ROUTE_NO_BODY },
	{ "POST", GW_API "/gateway/reset", refuse, .flags = GW_ROUTE_NO_BODY },
	{ "POST", GW_API "/gateway/reboot", refuse, .flags = GW_ROUTE_NO_BODY },
	{ "GET", GW_API "/masters", .handle = get_masters },
	{ "GET", GW_API "/masters/{masterNumber}/capabilities", .handle = get_master_capabilities },
	{ "GET", GW_API "/masters/{masterNumber}/identification", .handle = get_master },
	{ "POST", GW_API "/masters/{masterNumber}/identification", .handle = post_master },
	{}
};

static const struct gw_module master_module = { .name = "master",
						.routes = routes,
						.start = start };
GW_MODULE(master_module);
