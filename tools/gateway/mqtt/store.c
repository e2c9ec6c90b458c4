// SPDX-License-Identifier: GPL-2.0
/* The broker and the topics that clients have set, in memory and in the state directory. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

#include "mqtt.h"

#define SETTINGS "mqtt"
#define VERSION	 1

/* Changes take turns under the first lock, so that readers never wait for the disk. */
static pthread_mutex_t change_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct mqtt_broker stored_broker;
static struct mqtt_topic *topics[MQTT_TOPICS_MAX + 1]; /* by ID, from 1 */
static uint64_t serial;
static atomic_uint revision;

unsigned int mqtt_store_revision(void)
{
	return revision;
}

void mqtt_store_get_broker(struct mqtt_broker *broker)
{
	pthread_mutex_lock(&lock);
	*broker = mqtt_options.broker.active ? mqtt_options.broker : stored_broker;
	pthread_mutex_unlock(&lock);
}

bool mqtt_store_next_topic(uint32_t after, struct mqtt_topic *topic)
{
	bool found = false;

	pthread_mutex_lock(&lock);
	for (uint32_t id = after + 1; id <= MQTT_TOPICS_MAX && !found; id++) {
		found = topics[id];
		if (found)
			*topic = *topics[id];
	}
	pthread_mutex_unlock(&lock);
	return found;
}

static struct json_object *broker_json(const struct mqtt_broker *broker)
{
	struct json_object *object = mqtt_broker_json(broker);

	if (*broker->username) {
		js_string(object, "username", broker->username);
		js_string(object, "password", broker->password);
	}
	return object;
}

/* As things will be with @broker, and with @changed in the place of topic @changed_id. */
static int save(const struct mqtt_broker *broker, uint32_t changed_id,
		const struct mqtt_topic *changed)
{
	struct json_object *settings = js_object(), *list;
	int ret;

	js_add(settings, "broker", broker_json(broker));
	list = js_add(settings, "topics", js_array());
	for (uint32_t id = 1; id <= MQTT_TOPICS_MAX; id++) {
		const struct mqtt_topic *topic = id == changed_id ? changed : topics[id];
		struct json_object *entry;

		if (!topic)
			continue;
		entry = js_append(list, js_object());
		js_uint(entry, "id", id);
		js_string(entry, "port", topic->path);
		js_add(entry, "topic", mqtt_topic_json(topic));
	}
	ret = gw_settings_save(SETTINGS, VERSION, settings);
	json_object_put(settings);
	return ret;
}

static bool is_same_broker(const struct mqtt_broker *one, const struct mqtt_broker *other)
{
	struct json_object *first = broker_json(one), *second = broker_json(other);
	bool same = json_object_equal(first, second);

	json_object_put(first);
	json_object_put(second);
	return same;
}

int mqtt_store_change_broker(struct json_object *changes)
{
	struct mqtt_broker broker;
	int ret;

	if (mqtt_options.broker.active)
		return gw_fail(GW_LOCKED, "the broker is set on the command line, with --mqtt");
	pthread_mutex_lock(&change_lock);
	broker = stored_broker;
	ret = mqtt_broker_from_json(&broker, changes) || mqtt_check_tls(&broker) ||
	      (*broker.will.topic && mqtt_check_foreign_name(broker.will.topic)) ||
	      save(&broker, 0, NULL);
	if (!ret && !is_same_broker(&broker, &stored_broker)) {
		pthread_mutex_lock(&lock);
		stored_broker = broker;
		revision++;
		pthread_mutex_unlock(&lock);
		mqtt_queue_set_open(broker.active);
		mqtt_connection_wake();
		mqtt_feeds_review();
	}
	pthread_mutex_unlock(&change_lock);
	return ret ? -1 : 0;
}

static void put(uint32_t id, const struct mqtt_topic *topic)
{
	pthread_mutex_lock(&lock);
	free(topics[id]);
	topics[id] = topic ? must(malloc(sizeof(*topic))) : NULL;
	if (topic) {
		*topics[id] = *topic;
		topics[id]->serial = ++serial;
	}
	pthread_mutex_unlock(&lock);
}

static int change_topic(uint32_t id, const struct mqtt_topic *topic)
{
	if (save(&stored_broker, id, topic))
		return -1;
	put(id, topic);
	mqtt_feeds_review();
	return 0;
}

int mqtt_store_add_topic(struct mqtt_topic *topic)
{
	int ret;

	pthread_mutex_lock(&change_lock);
	topic->id = 1;
	while (topic->id <= MQTT_TOPICS_MAX && topics[topic->id])
		topic->id++;
	if (topic->id > MQTT_TOPICS_MAX)
		ret = gw_fail(GW_OUT_OF_BOUNDS, "there are %d topics already", MQTT_TOPICS_MAX);
	else
		ret = change_topic(topic->id, topic);
	pthread_mutex_unlock(&change_lock);
	return ret;
}

int mqtt_store_remove_topic(uint32_t id)
{
	int ret;

	pthread_mutex_lock(&change_lock);
	if (id > MQTT_TOPICS_MAX || !topics[id])
		ret = gw_fail(GW_NOT_FOUND, "there is no topic %u", id);
	else
		ret = change_topic(id, NULL);
	pthread_mutex_unlock(&change_lock);
	return ret;
}

static int load_topic(struct json_object *entry)
{
	struct json_object *object = NULL;
	struct mqtt_topic topic = {};
	const char *path = "";

	if (gw_required(gw_field_uint(entry, "id", 1, MQTT_TOPICS_MAX, &topic.id), "id") ||
	    gw_required(gw_field_string(entry, "port", MQTT_PATH_SIZE - 1, &path), "port") ||
	    gw_required(gw_field(entry, "topic", json_type_object, &object), "topic") ||
	    mqtt_topic_from_json(&topic, object))
		return -1;
	if (topics[topic.id])
		return gw_fail(GW_BAD_VALUE, "topic %u is there twice", topic.id);
	snprintf(topic.path, sizeof(topic.path), "%s", path);
	put(topic.id, &topic);
	return 0;
}

static int load(struct json_object *settings)
{
	struct json_object *broker = NULL, *list = NULL;

	if (gw_field(settings, "broker", json_type_object, &broker) < 0 ||
	    gw_field(settings, "topics", json_type_array, &list) < 0 ||
	    (broker && mqtt_broker_from_json(&stored_broker, broker)))
		return -1;
	for (size_t i = 0; list && i < json_object_array_length(list); i++)
		if (load_topic(json_object_array_get_idx(list, i)))
			return -1;
	return 0;
}

int mqtt_store_load(void)
{
	struct json_object *settings = gw_settings_load(SETTINGS, VERSION);
	int ret;

	if (!settings)
		return -1;
	stored_broker.keep_alive = MQTT_KEEP_ALIVE;
	ret = load(settings) ? gw_settings_fail(SETTINGS) : 0;
	json_object_put(settings);
	mqtt_queue_set_open(mqtt_options.broker.active || stored_broker.active);
	return ret;
}
