// SPDX-License-Identifier: GPL-2.0
/* The standard's JSON forms of a broker's settings and of a topic. */
#include <arpa/inet.h>
#include <mosquitto.h>
#include <stdio.h>
#include <string.h>

#include "mqtt.h"

#define PLAIN_PORT   1883
#define TLS_PORT     8883
#define HOST_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"

static const char *const mode_names[] = { "INACTIVE", "ACTIVE", NULL };
static const char *const qos_names[] = { "0_ONLY_ONCE", "1_AT_LEAST_ONCE", "2_EXACTLY_ONCE", NULL };
/* From GW_GET_DATA on. */
static const char *const content_names[] = { "getData", "setData", "getSetData", NULL };

/* A broker ends the connection over a string that MQTT does not allow. */
static bool is_text(const char *text)
{
	return text_is_printable(text, strlen(text)) &&
	       mosquitto_validate_utf8(text, (int)strlen(text)) == MOSQ_ERR_SUCCESS;
}

int mqtt_check_name(const char *what, const char *name)
{
	if (strlen(name) >= MQTT_NAME_SIZE)
		return gw_fail(GW_OUT_OF_BOUNDS, "%s is longer than %d octets", what,
			       MQTT_NAME_SIZE - 1);
	if (!is_text(name) || strpbrk(name, "+#") || *name == '$')
		return gw_fail(GW_BAD_VALUE,
			       "%s has to be printable text without '+', '#' or a leading '$'",
			       what);
	return 0;
}

/* Returns what follows the host, or NULL. */
static const char *take_host(struct mqtt_broker *broker, const char *text)
{
	bool brackets = *text == '[';
	size_t len = brackets ? strcspn(++text, "]") : strspn(text, HOST_LETTERS);
	struct in6_addr six;

	if (!len || len >= sizeof(broker->host))
		return NULL;
	snprintf(broker->host, len + 1, "%s", text);
	if (brackets && (!text[len] || inet_pton(AF_INET6, broker->host, &six) != 1))
		return NULL;
	return text + len + brackets;
}

/* No message quotes the address, since a wrong one may contain a password. */
int mqtt_set_address(struct mqtt_broker *broker, const char *address)
{
	static const char *const schemes[] = { "mqtts://", "ssl://", "mqtt://", "tcp://", "" };
	const char *rest;
	size_t scheme = 0;

	if (strchr(address, '@'))
		return gw_fail(GW_BAD_VALUE, "credentials do not belong in the address");
	while (strncasecmp(address, schemes[scheme], strlen(schemes[scheme])) != 0)
		scheme++;
	broker->tls = scheme < 2;
	broker->port = broker->tls ? TLS_PORT : PLAIN_PORT;
	rest = take_host(broker, address + strlen(schemes[scheme]));
	if (!rest || strlen(address) >= sizeof(broker->address) ||
	    (*rest && (*rest != ':' || !gw_parse_decimal(rest + 1, UINT16_MAX, &broker->port))) ||
	    !broker->port)
		return gw_fail(GW_BAD_VALUE,
			       "the address is not like HOST, HOST:PORT or mqtts://HOST:PORT");
	snprintf(broker->address, sizeof(broker->address), "%s", address);
	return 0;
}

int mqtt_set_credentials(struct mqtt_broker *broker, const char *username, const char *password)
{
	if (strlen(username) >= MQTT_SECRET_SIZE || strlen(password) >= MQTT_SECRET_SIZE)
		return gw_fail(GW_OUT_OF_BOUNDS, "a user name or password may have %d octets",
			       MQTT_SECRET_SIZE - 1);
	if (*username && !is_text(username))
		return gw_fail(GW_BAD_VALUE, "the user name is not printable text");
	if (*password && !*username)
		return gw_fail(GW_INCOMPLETE, "a password needs a user name");
	snprintf(broker->username, sizeof(broker->username), "%s", username);
	snprintf(broker->password, sizeof(broker->password), "%s", password);
	return 0;
}

static int take_will(struct mqtt_broker *broker, struct json_object *object)
{
	const char *topic = "", *message = "";
	struct json_object *will;

	if (!json_object_object_get_ex(object, "lastWill", &will))
		return 0;
	if (will && (gw_only_fields(will, GW_NAMES("topic", "message", "qos", "retain")) ||
		     gw_required(gw_field_string(will, "topic", SIZE_MAX, &topic), "topic") ||
		     mqtt_check_name("'topic'", topic) ||
		     gw_required(gw_field_string(will, "message", MQTT_WILL_SIZE - 1, &message),
				 "message") ||
		     gw_required(gw_field_enum(will, "qos", qos_names, &broker->will.qos), "qos") ||
		     gw_required(gw_field_bool(will, "retain", &broker->will.retain), "retain")))
		return -1;
	snprintf(broker->will.topic, sizeof(broker->will.topic), "%s", topic);
	snprintf(broker->will.message, sizeof(broker->will.message), "%s", message);
	return 0;
}

int mqtt_broker_from_json(struct mqtt_broker *broker, struct json_object *object)
{
	const char *address = NULL, *username = NULL, *password = NULL;
	int mode = 0;

	if (gw_only_fields(object, GW_NAMES("clientMode", "serverAddress", "username", "password",
					    "lastWill", "keepAliveTime")) ||
	    gw_required(gw_field_enum(object, "clientMode", mode_names, &mode), "clientMode") ||
	    gw_field_string(object, "serverAddress", SIZE_MAX, &address) < 0 ||
	    gw_field_string(object, "username", SIZE_MAX, &username) < 0 ||
	    gw_field_string(object, "password", SIZE_MAX, &password) < 0 ||
	    gw_field_uint(object, "keepAliveTime", MQTT_KEEP_ALIVE_MIN, UINT16_MAX,
			  &broker->keep_alive) < 0 ||
	    take_will(broker, object))
		return -1;
	/* Credentials never follow to another address, or whoever sets one could fetch them. */
	if (address && strcmp(address, broker->address) != 0 &&
	    (mqtt_set_address(broker, address) || mqtt_set_credentials(broker, "", "")))
		return -1;
	if ((username || password) && mqtt_set_credentials(broker, username ?: "", password ?: ""))
		return -1;
	broker->active = mode;
	return broker->active ? gw_required(*broker->address, "serverAddress") : 0;
}

struct json_object *mqtt_broker_json(const struct mqtt_broker *broker)
{
	struct json_object *object = js_object();

	js_string(object, "clientMode", mode_names[broker->active]);
	js_string(object, "serverAddress", *broker->address ? broker->address : NULL);
	js_uint(object, "keepAliveTime", broker->keep_alive);
	if (*broker->will.topic) {
		struct json_object *will = js_add(object, "lastWill", js_object());

		js_string(will, "topic", broker->will.topic);
		js_string(will, "message", broker->will.message);
		js_string(will, "qos", qos_names[broker->will.qos]);
		js_bool(will, "retain", broker->will.retain);
	}
	return object;
}

static int take_plan(struct mqtt_plan *plan, struct json_object *object)
{
	int content = 0, format = 0, has_interval;

	if (gw_only_fields(object, GW_NAMES("direction", "format", "interval", "onChange",
					    "minimumInterval")) ||
	    gw_required(gw_field_enum(object, "direction", content_names, &content), "direction") ||
	    gw_required(gw_field_enum(object, "format", gw_format_names, &format), "format") ||
	    gw_field_bool(object, "onChange", &plan->on_change) < 0 ||
	    gw_field_time(object, "minimumInterval", MQTT_INTERVAL_MAX_US, &plan->gap_us) < 0)
		return -1;
	has_interval = gw_field_time(object, "interval", MQTT_INTERVAL_MAX_US, &plan->interval_us);
	if (has_interval < 0)
		return -1;
	if (has_interval && plan->interval_us < MQTT_INTERVAL_MIN_US)
		return gw_fail(GW_OUT_OF_RANGE, "'interval' has to be at least %u ms",
			       MQTT_INTERVAL_MIN_US / 1000);
	if (!has_interval && !plan->on_change)
		return gw_fail(GW_INCOMPLETE, "give 'interval', or 'onChange' as true");
	if (has_interval && (plan->on_change || plan->gap_us))
		return gw_fail(GW_NOT_APPLICABLE,
			       "'interval' goes with neither 'onChange' nor 'minimumInterval'");
	plan->content = GW_GET_DATA + content;
	plan->format = format;
	return 0;
}

int mqtt_topic_from_json(struct mqtt_topic *topic, struct json_object *object)
{
	struct json_object *events = NULL, *data = NULL;
	const char *name = NULL, *alias = "";

	if (gw_only_fields(object,
			   GW_NAMES("topicName", "qos", "deviceAlias", "event", "processData")) ||
	    gw_field_string(object, "topicName", SIZE_MAX, &name) < 0 ||
	    (name && mqtt_check_name("'topicName'", name)) ||
	    gw_required(gw_field_enum(object, "qos", qos_names, &topic->qos), "qos") ||
	    gw_required(gw_field_string(object, "deviceAlias", GW_ALIAS_SIZE - 1, &alias),
			"deviceAlias") ||
	    gw_field(object, "event", json_type_object, &events) < 0 ||
	    gw_field(object, "processData", json_type_object, &data) < 0)
		return -1;
	if (!events == !data)
		return gw_fail(events ? GW_NOT_APPLICABLE : GW_INCOMPLETE,
			       "give either 'event' or 'processData'");
	if (events && json_object_object_length(events))
		return gw_fail(GW_BAD_VALUE, "'event' has no members");
	snprintf(topic->name, sizeof(topic->name), "%s", name ?: "");
	snprintf(topic->alias, sizeof(topic->alias), "%s", alias);
	topic->events = events;
	return data ? take_plan(&topic->plan, data) : 0;
}

struct json_object *mqtt_topic_json(const struct mqtt_topic *topic)
{
	const struct mqtt_plan *plan = &topic->plan;
	struct json_object *object = js_object(), *data;

	js_string(object, "topicName", *topic->name ? topic->name : NULL);
	js_string(object, "qos", qos_names[topic->qos]);
	js_string(object, "deviceAlias", topic->alias);
	data = js_add(object, topic->events ? "event" : "processData", js_object());
	if (topic->events)
		return object;
	js_string(data, "direction", content_names[plan->content - GW_GET_DATA]);
	js_string(data, "format", gw_format_names[plan->format]);
	if (plan->on_change)
		js_bool(data, "onChange", true);
	else
		js_add(data, "interval", gw_time_json(plan->interval_us));
	if (plan->gap_us)
		js_add(data, "minimumInterval", gw_time_json(plan->gap_us));
	return object;
}
