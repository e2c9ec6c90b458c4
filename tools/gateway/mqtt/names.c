// SPDX-License-Identifier: GPL-2.0
/* The names of topics. They are made of the prefix and of aliases, never of a device's text. */
#include <string.h>

#include "mqtt.h"

char *mqtt_gateway_topic(const char *leaf)
{
	return format_text("%s/gateway/%s", mqtt_options.prefix, leaf);
}

char *mqtt_device_topic(const char *alias, const char *leaf)
{
	return format_text("%s/devices/%s/%s", mqtt_options.prefix, alias, leaf);
}

char *mqtt_topic_name(const struct mqtt_topic *topic)
{
	if (*topic->name)
		return format_text("%s", topic->name);
	return format_text("%s/topics/%u", mqtt_options.prefix, topic->id);
}

static bool begins(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

int mqtt_check_foreign_name(const char *name)
{
	const char *prefix = mqtt_options.prefix;
	const char *rest = begins(name, prefix) ? name + strlen(prefix) : "";

	if (begins(rest, "/gateway/") || begins(rest, "/devices/"))
		return gw_fail(GW_BAD_VALUE, "'%s' lies among the gateway's own topics", name);
	return 0;
}

struct gw_port *mqtt_topic_port(const struct mqtt_topic *topic)
{
	gw_for_each_port(port) {
		struct iolink_status *status = gw_port_status(port);
		bool found = status && !strcmp(iolink_status_get_path(status), topic->path);

		iolink_status_free(status);
		if (found)
			return port;
	}
	return NULL;
}
