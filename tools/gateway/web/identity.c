// SPDX-License-Identifier: GPL-2.0
/* What a device is: its own texts, what its description says of it, and its picture. */
#include "web.h"

#define WIRES_MAX 9

/* From IOLINK_INDEX_VENDOR_NAME on. */
static const char *const text_names[] = {
	"vendorName",	"vendorText", "productName", "productId", "productText",
	"serialNumber", "hardware",   "firmware",    "tag",
};

static void add_languages(struct json_object *object, const struct iolink_iodd *iodd)
{
	struct json_object *array = js_add(object, "languages", js_array());
	char **languages = iolink_iodd_list_languages(gw_context(), iodd);

	for (size_t i = 0; languages && languages[i]; i++)
		js_append(array, js_text(languages[i]));
	free(languages);
	js_string(object, "language", iolink_iodd_get_text(iodd, IOLINK_IODD_LANGUAGE));
}

static void add_variant(struct json_object *object, const struct iolink_variant *variant)
{
	struct json_object *wires = js_add(object, "wires", js_array());

	js_string(object, "variant", iolink_variant_get_text(variant, IOLINK_VARIANT_NAME));
	js_string(object, "text", iolink_variant_get_text(variant, IOLINK_VARIANT_DESCRIPTION));
	js_string(object, "picture", iolink_variant_get_text(variant, IOLINK_VARIANT_SYMBOL));
	js_string(object, "connector", iolink_variant_get_text(variant, IOLINK_VARIANT_CONNECTION));
	for (unsigned int pin = 1; pin <= WIRES_MAX; pin++) {
		const char *colour, *name;
		const char *function = iolink_variant_get_wire(variant, pin, &colour, &name);
		struct json_object *wire = function ? js_append(wires, js_object()) : NULL;

		if (!wire)
			continue;
		js_uint(wire, "pin", pin);
		js_string(wire, "function", *name ? name : function);
	}
}

/* Readings have the primary language. These are their items in the one that was asked for. */
static void add_layouts(struct json_object *object, struct gw_device *device)
{
	struct json_object *layouts = js_add(object, "layouts", js_array());

	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++) {
		struct iolink_layout *layout = iolink_binding_new_pd(device->binding, direction);
		struct json_object *entry, *items;

		if (!layout)
			continue;
		entry = js_append(layouts, js_object());
		js_string(entry, "id", iolink_layout_get_id(layout));
		items = js_add(entry, "items", js_array());
		for (size_t i = 0; i < iolink_layout_get_count(layout); i++)
			js_append(items, web_item_json(iolink_layout_get_item(layout, i)));
		iolink_layout_free(layout);
	}
}

static void add_description(struct json_object *identity, struct gw_device *device)
{
	struct json_object *object = js_add(identity, "description", js_object());
	const struct iolink_variant *variant = iolink_binding_read_variant(device->binding);
	const struct iolink_iodd *iodd = device->iodd;

	js_string(object, "vendorName", iolink_iodd_get_text(iodd, IOLINK_IODD_VENDOR_NAME));
	js_string(object, "deviceName", iolink_iodd_get_text(iodd, IOLINK_IODD_DEVICE_NAME));
	js_string(object, "version", iolink_iodd_get_text(iodd, IOLINK_IODD_VERSION));
	js_string(object, "releaseDate", iolink_iodd_get_text(iodd, IOLINK_IODD_RELEASE_DATE));
	js_bool(object, "altered", iolink_iodd_get_stamp(iodd) == IOLINK_STAMP_WRONG);
	if (variant)
		add_variant(object, variant);
	add_languages(object, iodd);
	add_layouts(object, device);
}

static int add_texts(struct json_object *identity, struct gw_device *device)
{
	struct iolink_sensor *sensor = web_sensor_new(device, device->handle);
	const struct iolink_profile *profile;
	struct json_object *profiles;
	uint16_t id;
	int ret;

	if (!sensor)
		return -1;
	profile = iolink_sensor_get_profile(sensor);
	profiles = js_add(identity, "profiles", js_array());
	for (size_t i = 0; (id = iolink_profile_get_id(profile, i)); i++)
		if (iolink_profile_id_is_known(id))
			js_append(profiles,
				  js_text(iolink_profile_enum_name(IOLINK_PROFILE_ENUM_ID, id)));
	ret = iolink_sensor_identify(sensor, 0) ? gw_fail_library() : 0;
	for (size_t i = 0; i < ARRAY_SIZE(text_names); i++)
		js_string(identity, text_names[i],
			  iolink_sensor_get_text(sensor, IOLINK_INDEX_VENDOR_NAME + i));
	iolink_sensor_free(sensor);
	return ret;
}

/* A device that is refused or locked answers nothing, and its description is still of use. */
static int get_identity(struct gw_request *request)
{
	struct gw_device *device = web_device(request, 0);
	struct json_object *identity;

	if (!device)
		return -1;
	identity = js_object();
	if (iolink_device_has_isdu(device->identity) && add_texts(identity, device))
		js_string(identity, "problem", gw_error()->detail);
	if (!gw_device_bind(device, web_language(request)))
		add_description(identity, device);
	return gw_reply(request, identity);
}

static int get_picture(struct gw_request *request)
{
	struct gw_device *device = web_device(request, 0);
	const char *name = gw_query(request, "name");
	void *image;
	size_t len;

	if (!device || gw_device_bind(device, NULL))
		return -1;
	image = iolink_iodd_read_image(gw_context(), device->iodd, name ?: "", &len);
	if (!image)
		return gw_fail_library_as(GW_NOT_FOUND);
	gw_reply_data(request, "image/png", image, len);
	free(image);
	return 0;
}

static const struct gw_route routes[] = {
	{ "GET", WEB_PORT_PATH "/identity", get_identity, .query = "link language" },
	{ "GET", WEB_PORT_PATH "/picture", get_picture, .query = "link name" },
	{}
};

static const struct gw_module web_identity_module = { .name = "web-identity", .routes = routes };
GW_MODULE(web_identity_module);
