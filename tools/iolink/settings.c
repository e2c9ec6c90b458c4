// SPDX-License-Identifier: GPL-2.0
/* Settings on the command line and in the output. The library knows the keys. */
#include <string.h>

#include "port.h"

static enum iolink_key find_key(const char *name, bool controller)
{
	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		if (strcasecmp(iolink_key_name(key), name) != 0)
			continue;
		if (iolink_key_is_controller(key) == controller)
			return key;
		if (controller)
			usage_error("%s is a setting of a port: use 'iolink set'", name);
		usage_error("%s is a setting of a controller: use 'iolink controller set'", name);
	}
	usage_error("unknown setting '%s'; --keys lists them", name);
}

struct iolink_config *parse_settings(int argc, char **argv, bool controller)
{
	struct iolink_config *config = must(iolink_config_new(context()));

	do {
		enum iolink_key key = find_key(next_operand(argc, argv, "the setting"), controller);
		const char *name = iolink_key_name(key);

		if (optind == argc)
			usage_error("the value of %s is missing", name);
		if (iolink_config_has(config, key))
			usage_error("%s is given twice", name);
		if (iolink_config_set_text(config, name, argv[optind++]))
			usage_error("%s", iolink_error_get_message(iolink_get_error(context())));
	} while (optind < argc);
	return config;
}

void print_keys(bool controller)
{
	struct json_object *array = js_array();
	struct table *table = table_new(2);

	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		if (iolink_key_is_controller(key) != controller)
			continue;
		if (json_output) {
			struct json_object *object = js_append(array, js_object());

			js_string(object, "key", iolink_key_name(key));
			js_string(object, "text", iolink_key_text(key));
		} else {
			table_cell(table, "%s", iolink_key_name(key));
			table_cell(table, "%s", iolink_key_text(key));
		}
	}
	table_print(table);
	js_finish(array);
}

void table_settings(struct table *table, const struct iolink_config *config)
{
	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		char value[IOLINK_VALUE_SIZE];

		if (!iolink_config_has(config, key) ||
		    iolink_config_get_text(config, key, value, sizeof(value)) < 0)
			continue;
		table_row(table, iolink_key_name(key), "%s", value);
	}
}

static void add_setting(struct json_object *object, const char *name,
			const struct iolink_config *config, enum iolink_key key)
{
	const uint8_t *octets;
	uint32_t value;
	size_t len;

	octets = iolink_config_get_octets(config, key, &len);
	if (octets) {
		js_hex(object, name, octets, len);
		return;
	}

	value = iolink_config_get(config, key);
	switch (key) {
	case IOLINK_KEY_MODE:
		js_enum(object, name, IOLINK_ENUM_MODE, value);
		break;
	case IOLINK_KEY_FAILSAFE:
		js_enum(object, name, IOLINK_ENUM_FAILSAFE, value);
		break;
	case IOLINK_KEY_SYNC:
		js_enum(object, name, IOLINK_ENUM_SYNC, value);
		break;
	case IOLINK_KEY_OFFLOADS:
		js_bits(object, name, IOLINK_ENUM_OFFLOAD, value);
		break;
	case IOLINK_KEY_POWER:
	case IOLINK_KEY_CLASS_B_POWER:
	case IOLINK_KEY_GATE:
	case IOLINK_KEY_SLOW_DEVICE:
		js_bool(object, name, value);
		break;
	default:
		js_uint(object, name, value);
	}
}

struct json_object *js_settings(const struct iolink_config *config)
{
	struct json_object *object = js_object();

	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		/* The name of the attribute carries the unit. */
		char *name = js_key(iolink_key_attribute(key));

		if (iolink_config_has(config, key))
			add_setting(object, name, config, key);
		free(name);
	}
	return object;
}
