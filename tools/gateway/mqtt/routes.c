// SPDX-License-Identifier: GPL-2.0
/* The standard's operations below /mqtt. */
#include <stdio.h>

#include "mqtt.h"

static int get_configuration(struct gw_request *request)
{
	struct mqtt_broker broker;

	mqtt_store_get_broker(&broker);
	return gw_reply(request, mqtt_broker_json(&broker));
}

static int post_configuration(struct gw_request *request)
{
	return mqtt_store_change_broker(request->body);
}

static int get_status(struct gw_request *request)
{
	static const char *const names[] = {
		[MQTT_INACTIVE] = "CLIENT_INACTIVE",
		[MQTT_ACCEPTED] = "CONNECTION_ACCEPTED",
		[MQTT_BAD_VERSION] = "UNACCEPTABLE_PROTOCOL_VERSION",
		[MQTT_BAD_IDENTIFIER] = "IDENTIFIER_REJECTED",
		[MQTT_UNAVAILABLE] = "SERVER_UNAVAILABLE",
		[MQTT_BAD_CREDENTIALS] = "BAD_USERNAME_OR_PASSWORD",
		[MQTT_NOT_AUTHORIZED] = "NOT_AUTHORIZED",
	};
	struct mqtt_status status = mqtt_connection_status();
	struct mqtt_counts counts = mqtt_queue_counts();
	struct json_object *object = js_object();
	struct mqtt_broker broker;

	mqtt_store_get_broker(&broker);
	js_string(object, "connectionStatus", names[status.state]);
	js_string(object, "serverAddress", broker.address);
	js_uint(object, "upTime",
		status.state == MQTT_ACCEPTED ? (gw_now() - status.since) / IOLINK_SEC : 0);
	js_string(object, "detail", *status.cause ? status.cause : NULL);
	js_string(object, "prefix", mqtt_options.prefix);
	js_uint(object, "sentMessages", counts.sent);
	js_uint(object, "bufferedMessages", counts.waiting);
	js_uint(object, "lostMessages", counts.lost);
	return gw_reply(request, object);
}

static struct json_object *topic_json(const struct mqtt_topic *topic)
{
	struct json_object *object = mqtt_topic_json(topic);
	struct gw_port *port = mqtt_topic_port(topic);
	char *name = mqtt_topic_name(topic), alias[GW_ALIAS_SIZE];

	js_uint(object, "topicId", topic->id);
	js_string(object, "topicName", name);
	if (port)
		js_string(object, "deviceAlias", gw_port_alias(port, alias));
	free(name);
	return object;
}

static int get_topics(struct gw_request *request)
{
	struct json_object *array = js_array();
	struct mqtt_topic topic = {};

	while (mqtt_store_next_topic(topic.id, &topic))
		js_append(array, gw_freeze(topic_json(&topic)));
	return gw_reply(request, array);
}

static int post_topic(struct gw_request *request)
{
	struct mqtt_topic topic = {};
	struct iolink_status *status;
	struct gw_port *port;

	if (mqtt_topic_from_json(&topic, request->body) || mqtt_check_foreign_name(topic.name))
		return -1;
	port = gw_port_by_alias(topic.alias);
	status = port ? gw_port_status(port) : NULL;
	if (!status)
		return gw_fail(GW_BAD_VALUE, "%s", gw_error()->detail);
	snprintf(topic.path, sizeof(topic.path), "%s", iolink_status_get_path(status));
	iolink_status_free(status);
	if (mqtt_store_add_topic(&topic))
		return -1;
	return gw_reply(request, must(json_object_new_uint64(topic.id)));
}

static int find_topic(const struct gw_request *request, struct mqtt_topic *topic)
{
	const char *text = gw_path_argument(request, "topicId");
	uint32_t id;

	if (gw_parse_decimal(text, MQTT_TOPICS_MAX, &id) && id &&
	    mqtt_store_next_topic(id - 1, topic) && topic->id == id)
		return 0;
	return gw_fail(GW_NOT_FOUND, "there is no topic %s", text);
}

static int get_topic(struct gw_request *request)
{
	struct mqtt_topic topic = {};

	return find_topic(request, &topic) ?: gw_reply(request, topic_json(&topic));
}

static int delete_topic(struct gw_request *request)
{
	struct mqtt_topic topic = {};

	return find_topic(request, &topic) ?: mqtt_store_remove_topic(topic.id);
}

const struct gw_route mqtt_routes[] = {
	{ "GET", GW_API "/mqtt/configuration", .handle = get_configuration },
	{ "POST", GW_API "/mqtt/configuration", .handle = post_configuration },
	{ "GET", GW_API "/mqtt/connectionstatus", .handle = get_status },
	{ "GET", GW_API "/mqtt/topics", .handle = get_topics },
	{ "POST", GW_API "/mqtt/topics", .handle = post_topic },
	{ "GET", GW_API "/mqtt/topics/{topicId}", .handle = get_topic },
	{ "DELETE", GW_API "/mqtt/topics/{topicId}", .handle = delete_topic },
	{}
};
