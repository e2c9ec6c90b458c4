// SPDX-License-Identifier: GPL-2.0
/* Publishes the status of the gateway and of its ports, the events, and what was lost. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "mqtt.h"

static pthread_mutex_t alias_lock = PTHREAD_MUTEX_INITIALIZER;
static char aliases[GW_PORTS_MAX][GW_ALIAS_SIZE];

struct json_object *mqtt_will_json(void)
{
	struct json_object *object = js_object();

	js_bool(object, "online", false);
	return object;
}

void mqtt_report_gateway(void)
{
	struct json_object *object = NULL;
	struct mqtt_broker broker;

	/* A connection has one will. If that is the user's, nothing would take "online" back. */
	mqtt_store_get_broker(&broker);
	if (!*broker.will.topic) {
		object = js_object();
		js_bool(object, "online", true);
		js_uint(object, "lostMessages", mqtt_queue_counts().lost);
		js_string(object, "firmwareRevision", iolink_version());
	}
	mqtt_publish(MQTT_STATE, mqtt_gateway_topic("status"), MQTT_OWN_QOS, object);
}

char *mqtt_port_alias(const struct gw_port *port, char alias[GW_ALIAS_SIZE])
{
	pthread_mutex_lock(&alias_lock);
	memcpy(alias, aliases[port->id], GW_ALIAS_SIZE);
	pthread_mutex_unlock(&alias_lock);
	return *alias ? alias : gw_port_alias(port, alias);
}

static bool is_in_use(const char *alias)
{
	for (uint32_t id = 0; id < GW_PORTS_MAX; id++)
		if (!strcmp(aliases[id], alias))
			return true;
	return false;
}

/* Only the main thread changes the aliases, so it reads them without the lock. */
static void follow_alias(const struct gw_port *port)
{
	char old[GW_ALIAS_SIZE], alias[GW_ALIAS_SIZE];

	memcpy(old, aliases[port->id], sizeof(old));
	gw_port_alias(port, alias);
	pthread_mutex_lock(&alias_lock);
	snprintf(aliases[port->id], GW_ALIAS_SIZE, "%s", alias);
	pthread_mutex_unlock(&alias_lock);
	if (*old && !is_in_use(old))
		mqtt_publish(MQTT_STATE, mqtt_device_topic(old, "status"), MQTT_OWN_QOS, NULL);
}

void mqtt_report_port(struct gw_port *port)
{
	struct iolink_status *status = gw_port_status(port);
	const struct iolink_device *device = status ? iolink_status_get_device(status) : NULL;
	struct json_object *object = status ? gw_status_json(status) : js_object();
	char alias[GW_ALIAS_SIZE];

	if (status)
		follow_alias(port);
	else
		js_string(object, "statusInfo", "NOT_AVAILABLE");
	js_uint(object, "portNumber", port->number);
	if (device) {
		js_uint(object, "vendorId", iolink_device_get_vendor_id(device));
		js_uint(object, "deviceId", iolink_device_get_device_id(device));
	}
	mqtt_publish(MQTT_STATE, mqtt_device_topic(mqtt_port_alias(port, alias), "status"),
		     MQTT_OWN_QOS, object);
	iolink_status_free(status);
}

static void publish_event(char *topic, int qos, const struct gw_event *event)
{
	struct json_object *object = gw_event_json(event);

	js_uint(object, "id", event->seq);
	mqtt_publish(MQTT_EVENT, topic, qos, object);
}

void mqtt_report_event(const struct gw_event *event)
{
	struct mqtt_topic topic = {};
	char alias[GW_ALIAS_SIZE];

	if (!event->port) {
		publish_event(mqtt_gateway_topic("events"), MQTT_OWN_QOS, event);
		return;
	}
	publish_event(mqtt_device_topic(mqtt_port_alias(event->port, alias), "events"),
		      MQTT_OWN_QOS, event);
	while (mqtt_store_next_topic(topic.id, &topic))
		if (topic.events && mqtt_topic_port(&topic) == event->port)
			publish_event(mqtt_topic_name(&topic), topic.qos, event);
}

/* Loss is told as it begins, and counted up once the broker can hear of it. */
void mqtt_report_losses(void)
{
	static uint64_t reported;
	static int64_t next_report;
	static bool has_warned;
	uint64_t lost = mqtt_queue_counts().lost;
	enum mqtt_state state;

	if (lost == reported || gw_now() < next_report)
		return;
	state = mqtt_connection_status().state;
	if (state != MQTT_ACCEPTED && state != MQTT_INACTIVE) {
		if (!has_warned)
			gw_event_log(
				IOLINK_EVENT_WARNING,
				"MQTT: the buffer is full, and the oldest messages are dropped");
		has_warned = true;
		return;
	}
	gw_event_log(IOLINK_EVENT_WARNING, "MQTT: %llu messages were lost",
		     (unsigned long long)(lost - reported));
	mqtt_report_gateway();
	reported = lost;
	next_report = gw_now() + MQTT_REPORT_NS;
	has_warned = false;
}
