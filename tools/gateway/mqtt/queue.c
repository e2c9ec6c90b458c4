// SPDX-License-Identifier: GPL-2.0
/* What waits for the broker: messages in a buffer of limited size, and the newest of each state. */
#include <pthread.h>
#include <string.h>

#include "mqtt.h"

struct state {
	TAILQ_ENTRY(state) link;
	struct mqtt_message *message;
	bool due;
	bool was_sent; /* so the broker may hold an earlier value */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct mqtt_messages queues[] = {
	[MQTT_DATA] = TAILQ_HEAD_INITIALIZER(queues[MQTT_DATA]),
	[MQTT_EVENT] = TAILQ_HEAD_INITIALIZER(queues[MQTT_EVENT]),
};

static TAILQ_HEAD(, state) states = TAILQ_HEAD_INITIALIZER(states);
static bool states_are_due;
static bool is_open;
static bool taker_waits; /* it has found nothing, so it has to be woken */
static size_t used;
static uint64_t order;
static struct mqtt_counts counts;

static struct mqtt_message *new_message(enum mqtt_kind kind, const char *topic, int qos,
					const char *payload)
{
	size_t topic_size = strlen(topic) + 1, len = strlen(payload);
	struct mqtt_message *message = must(malloc(sizeof(*message) + topic_size + len + 1));

	*message = (struct mqtt_message){ .kind = kind, .qos = qos, .len = len };
	message->payload = mempcpy(message->topic, topic, topic_size);
	memcpy(message->payload, payload, len + 1);
	return message;
}

static size_t size_of(const struct mqtt_message *message)
{
	return message->payload + message->len - (const char *)message;
}

static struct mqtt_message *dequeue(struct mqtt_message *message)
{
	TAILQ_REMOVE(&queues[message->kind], message, link);
	used -= size_of(message);
	counts.waiting--;
	return message;
}

/* Old process data is worth less than any event. */
static void trim(void)
{
	for (int kind = MQTT_DATA; kind <= MQTT_EVENT; kind++) {
		struct mqtt_message *oldest = TAILQ_FIRST(&queues[kind]), *next;

		for (; oldest && used > (is_open ? mqtt_options.buffer_size : 0); oldest = next) {
			next = TAILQ_NEXT(oldest, link);
			free(dequeue(oldest));
			counts.lost++;
		}
	}
}

void mqtt_queue_set_open(bool open)
{
	pthread_mutex_lock(&lock);
	is_open = open;
	trim();
	pthread_mutex_unlock(&lock);
}

static struct state *find_state(const char *topic)
{
	struct state *state;

	TAILQ_FOREACH(state, &states, link)
		if (!strcmp(state->message->topic, topic))
			break;
	return state;
}

static void remove_state(struct state *state)
{
	TAILQ_REMOVE(&states, state, link);
	free(state->message);
	free(state);
}

static void set_state(struct mqtt_message *message)
{
	struct state *state = find_state(message->topic);
	bool is_new = !state;

	if (state && !strcmp(state->message->payload, message->payload)) {
		free(message);
		return;
	}
	if (is_new) {
		state = must(calloc(1, sizeof(*state)));
		TAILQ_INSERT_TAIL(&states, state, link);
	}
	free(state->message);
	state->message = message;
	state->due = true;
	states_are_due = true;
	/* Or withdrawals could pile up while the broker is away. */
	if (!message->len && !is_new && !state->was_sent)
		remove_state(state);
}

void mqtt_publish(enum mqtt_kind kind, char *topic, int qos, struct json_object *value)
{
	/* Messages are often shown in a terminal, so they have no raw control characters. */
	char *payload = value ? text_escape_json(js_line(value)) : NULL;
	struct mqtt_message *message = new_message(kind, topic, qos, payload ?: "");
	bool wake;

	free(payload);
	free(topic);
	json_object_put(value);

	pthread_mutex_lock(&lock);
	message->order = ++order;
	if (kind == MQTT_STATE) {
		set_state(message);
	} else if (is_open) {
		TAILQ_INSERT_TAIL(&queues[kind], message, link);
		used += size_of(message);
		counts.waiting++;
		trim();
	} else {
		free(message);
	}
	wake = taker_waits;
	taker_waits = false;
	pthread_mutex_unlock(&lock);
	if (wake)
		mqtt_connection_wake();
}

static struct mqtt_message *take_state(void)
{
	struct state *state;

	TAILQ_FOREACH(state, &states, link) {
		const struct mqtt_message *kept = state->message;

		if (state->due) {
			state->due = false;
			state->was_sent = true;
			return new_message(MQTT_STATE, kept->topic, kept->qos, kept->payload);
		}
	}
	states_are_due = false;
	return NULL;
}

struct mqtt_message *mqtt_queue_take(void)
{
	struct mqtt_message *message, *data, *event;

	pthread_mutex_lock(&lock);
	message = states_are_due ? take_state() : NULL;
	data = TAILQ_FIRST(&queues[MQTT_DATA]);
	event = TAILQ_FIRST(&queues[MQTT_EVENT]);
	if (!message && (data || event))
		message = dequeue(!event || (data && data->order < event->order) ? data : event);
	taker_waits = !message;
	pthread_mutex_unlock(&lock);
	return message;
}

void mqtt_queue_done(struct mqtt_message *message)
{
	struct state *withdrawn;

	pthread_mutex_lock(&lock);
	counts.sent++;
	withdrawn = message->len ? NULL : find_state(message->topic);
	if (withdrawn && !withdrawn->due && !withdrawn->message->len)
		remove_state(withdrawn);
	pthread_mutex_unlock(&lock);
	free(message);
}

void mqtt_queue_return(struct mqtt_messages *unconfirmed)
{
	struct mqtt_message *returned[ARRAY_SIZE(queues)] = {}, *message, *next;
	struct state *state;

	pthread_mutex_lock(&lock);
	for (message = TAILQ_FIRST(unconfirmed); message; message = next) {
		enum mqtt_kind kind = message->kind;

		next = TAILQ_NEXT(message, link);
		if (kind == MQTT_STATE) {
			free(message);
			continue;
		}
		if (returned[kind])
			TAILQ_INSERT_AFTER(&queues[kind], returned[kind], message, link);
		else
			TAILQ_INSERT_HEAD(&queues[kind], message, link);
		returned[kind] = message;
		used += size_of(message);
		counts.waiting++;
	}
	TAILQ_INIT(unconfirmed);
	trim();
	/* The broker may have forgotten them, and the will has replaced one. */
	TAILQ_FOREACH(state, &states, link)
		state->due = true;
	states_are_due = true;
	pthread_mutex_unlock(&lock);
}

struct mqtt_counts mqtt_queue_counts(void)
{
	struct mqtt_counts copy;

	pthread_mutex_lock(&lock);
	copy = counts;
	pthread_mutex_unlock(&lock);
	return copy;
}
