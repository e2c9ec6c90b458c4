// SPDX-License-Identifier: GPL-2.0
/*
 * Outputs that are written over MQTT. Brokers, bridges and clients all keep messages and deliver
 * them later, so a command counts only if it says when it was made, and that was a moment ago.
 */
#include <pthread.h>
#include <string.h>
#include <time.h>

#include "mqtt.h"

#define COMMAND_MAX (16 << 10)
#define WAITING_MAX 16
#define STAMP_MAX   40

struct command {
	STAILQ_ENTRY(command) link;
	struct gw_port *port;
	struct json_object *body; /* as for HTTP */
	char *stamp;
	int64_t arrived;
	int64_t age;
};

/* A write by name may wait for the device, so each port has a thread. */
static struct writer {
	STAILQ_HEAD(, command) waiting;
	unsigned int count;
	bool is_running;
	pthread_t thread;
	pthread_cond_t changed;
	int64_t newest; /* of the commands so far, since 1970 */
} writers[GW_PORTS_MAX];

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool stopping;

bool mqtt_commands_are_allowed(void)
{
	return memchr(mqtt_options.outputs, true, sizeof(mqtt_options.outputs));
}

static void finish(struct command *command, int ret)
{
	struct json_object *result = js_object();
	char alias[GW_ALIAS_SIZE];

	js_bool(result, "accepted", !ret);
	js_string(result, "time", command->stamp);
	if (ret)
		js_add(result, "error", gw_error_json());
	mqtt_publish(MQTT_DATA,
		     mqtt_device_topic(mqtt_port_alias(command->port, alias),
				       MQTT_COMMAND_LEAF "/result"),
		     MQTT_OWN_QOS, result);
	json_object_put(command->body);
	free(command->stamp);
	free(command);
}

static void carry_out(struct command *command)
{
	finish(command,
	       gw_write_outputs(command->port, command->body, command->arrived, command->age));
}

/* RFC 3339, which always has a zone. */
static bool parse_stamp(const char *text, int64_t *ns)
{
	int64_t fraction = 0, place = IOLINK_SEC, seconds;
	struct tm parts = {}, zone = {};

	text = strptime(text, "%Y-%m-%dT%H:%M:%S", &parts);
	if (!text)
		return false;
	if (*text == '.' || *text == ',') {
		for (text++; *text >= '0' && *text <= '9'; text++) {
			place /= 10;
			fraction += (*text - '0') * place;
		}
	}
	text = strptime(text, "%z", &zone);
	seconds = (int64_t)timegm(&parts) - zone.tm_gmtoff;
	if (!text || *text || seconds < 0 || seconds >= INT64_MAX / IOLINK_SEC)
		return false;
	*ns = seconds * IOLINK_SEC + fraction;
	return true;
}

static int check_time(struct writer *writer, struct command *command)
{
	int64_t now = (int64_t)gw_wall_time(CLOCK_MONOTONIC, command->arrived);
	int64_t limit = gw_watchdog_ns(), made;

	if (!parse_stamp(command->stamp, &made))
		return gw_fail(GW_BAD_VALUE, "'time' is not like 2026-01-31T07:31:54.123Z");
	if (llabs(now - made) > limit)
		return gw_fail(GW_OUT_OF_RANGE, "'time' lies %.3f s in the %s; the limit is %g s",
			       (double)llabs(now - made) / IOLINK_SEC,
			       made < now ? "past" : "future", (double)limit / IOLINK_SEC);
	/* Unless the host's clock has been set back since. */
	if (made <= writer->newest && writer->newest <= now + limit)
		return gw_fail(GW_OUT_OF_RANGE,
			       "'time' is not later than that of the last command");
	writer->newest = made;
	command->age = made < now ? now - made : 0;
	return 0;
}

static int admit(struct command *command, const char *payload, size_t len, bool retained)
{
	const char *stamp = "";

	if (!mqtt_options.outputs[command->port->id])
		return gw_fail(GW_DENIED, "port %u is not among --mqtt-outputs",
			       command->port->number);
	if (retained)
		return gw_fail(GW_NOT_APPLICABLE, "a retained command is never carried out");
	if (len > COMMAND_MAX)
		return gw_fail(GW_TOO_LARGE, "a command may have %d octets", COMMAND_MAX);
	command->body = gw_parse_json(payload, len);
	if (!command->body ||
	    gw_required(gw_field_string(command->body, "time", STAMP_MAX, &stamp), "time"))
		return -1;
	command->stamp = format_text("%s", stamp);
	json_object_object_del(command->body, "time");
	return check_time(&writers[command->port->id], command);
}

static bool gives_up(struct json_object *body)
{
	struct json_object *valid;

	return (!json_pointer_get(body, "/ioLink/valid", &valid) ||
		!json_pointer_get(body, "/iolink/valid", &valid)) &&
	       !json_object_get_boolean(valid);
}

static int hand_over(struct writer *writer, struct command *command)
{
	bool has_room;

	pthread_mutex_lock(&lock);
	has_room = writer->count < WAITING_MAX;
	if (has_room) {
		STAILQ_INSERT_TAIL(&writer->waiting, command, link);
		writer->count++;
		pthread_cond_signal(&writer->changed);
	}
	pthread_mutex_unlock(&lock);
	return has_room ? 0 : gw_fail(GW_TOO_MANY, "%d commands wait already", WAITING_MAX);
}

static struct gw_port *find_port(const char *topic)
{
	char alias[GW_ALIAS_SIZE];

	gw_for_each_port(port) {
		char *own = mqtt_device_topic(gw_port_alias(port, alias), MQTT_COMMAND_LEAF);
		bool found = !strcmp(own, topic);

		free(own);
		if (found)
			return port;
	}
	return NULL;
}

void mqtt_command_take(const char *topic, const char *payload, size_t len, bool retained)
{
	struct gw_port *port = find_port(topic);
	struct command *command;
	int ret;

	/* An empty message is how a retained one is removed. */
	if (!port || !len || gw_is_stopping())
		return;
	command = must(calloc(1, sizeof(*command)));
	command->port = port;
	command->arrived = gw_now();
	ret = admit(command, payload, len, retained);
	/* The fail-safe waits for no device, and voids the writes that it overtakes. */
	if (!ret && gives_up(command->body))
		carry_out(command);
	else if (ret || hand_over(&writers[port->id], command))
		finish(command, -1);
}

static void *run(void *user)
{
	struct writer *writer = user;

	pthread_mutex_lock(&lock);
	while (!stopping || writer->count) {
		struct command *command = STAILQ_FIRST(&writer->waiting);

		if (!command) {
			pthread_cond_wait(&writer->changed, &lock);
			continue;
		}
		STAILQ_REMOVE_HEAD(&writer->waiting, link);
		writer->count--;
		pthread_mutex_unlock(&lock);
		carry_out(command);
		pthread_mutex_lock(&lock);
	}
	pthread_mutex_unlock(&lock);
	return NULL;
}

int mqtt_commands_start(void)
{
	for (uint32_t id = 0; id < GW_PORTS_MAX; id++) {
		struct writer *writer = &writers[id];

		if (!mqtt_options.outputs[id])
			continue;
		STAILQ_INIT(&writer->waiting);
		pthread_cond_init(&writer->changed, NULL);
		if (gw_start_thread(&writer->thread, run, writer))
			return -1;
		writer->is_running = true;
	}
	return 0;
}

void mqtt_commands_stop(void)
{
	for (struct writer *writer = writers; writer < writers + GW_PORTS_MAX; writer++) {
		if (!writer->is_running)
			continue;
		pthread_mutex_lock(&lock);
		stopping = true;
		pthread_cond_signal(&writer->changed);
		pthread_mutex_unlock(&lock);
		pthread_join(writer->thread, NULL);
	}
}
