// SPDX-License-Identifier: GPL-2.0
/* The process data of one port on one topic: when a message is due, and what it says. */
#include <string.h>

#include "mqtt.h"

#define HELD_MAX 256
#define RETRY_NS (10 * IOLINK_MSEC)

struct mqtt_feed {
	struct gw_port *port;
	char *name; /* NULL for the port's own, which follows its alias */
	int qos;
	struct mqtt_plan plan;
	uint64_t sequence;

	struct gw_sample last; /* that was due */
	bool changed; /* since then, with the gap not yet over */
	int64_t gap_ends;
	int64_t interval_ends;
	bool has_value; /* the newest message had one */

	/* Samples that wait until the device's settings, and so their meaning, are known. */
	struct gw_sample *held;
	size_t held_count;
};

struct mqtt_feed *mqtt_feed_new(struct gw_port *port, const struct mqtt_topic *topic)
{
	struct mqtt_feed *feed = must(calloc(1, sizeof(*feed)));

	feed->port = port;
	feed->name = topic ? mqtt_topic_name(topic) : NULL;
	feed->qos = topic ? topic->qos : MQTT_OWN_QOS;
	feed->plan = topic ? topic->plan : mqtt_options.plan;
	mqtt_feed_repeat(feed);
	return feed;
}

void mqtt_feed_repeat(struct mqtt_feed *feed)
{
	feed->last.validity = IOLINK_INVALID_NO_LINK;
	feed->last.generation = 0;
	feed->changed = feed->plan.on_change;
}

static void send(struct mqtt_feed *feed, uint64_t time_ns, struct json_object *message)
{
	char alias[GW_ALIAS_SIZE];

	js_add(message, "time", gw_timestamp_json(time_ns));
	js_uint(message, "sequence", ++feed->sequence);
	mqtt_publish(MQTT_DATA,
		     feed->name ?
			     format_text("%s", feed->name) :
			     mqtt_device_topic(mqtt_port_alias(feed->port, alias), "processdata"),
		     feed->qos, message);
}

/* Once, so that nobody goes on believing the last value. */
static void send_failure(struct mqtt_feed *feed)
{
	struct json_object *message;

	if (!feed->has_value)
		return;
	message = js_object();
	js_add(message, "error", gw_error_json());
	send(feed, gw_wall_time(CLOCK_MONOTONIC, gw_now()), message);
	feed->has_value = false;
}

/* Returns false if the sample has to wait. What cannot be decoded goes out as octets. */
static bool publish(struct mqtt_feed *feed, const struct gw_sample *sample, bool may_wait)
{
	enum gw_format format = feed->plan.format;
	struct json_object *message;

	message = gw_process_data_json(feed->port, sample, feed->plan.content, format, GW_NO_WAIT);
	if (!message && may_wait && gw_error()->code == GW_NOT_YET)
		return false;
	if (!message && format == GW_FORMAT_IODD) {
		format = GW_FORMAT_OCTETS;
		message = gw_process_data_json(feed->port, sample, feed->plan.content, format, 0);
	}
	if (!message) {
		send_failure(feed);
	} else if (!json_object_object_length(message)) {
		json_object_put(message);
	} else {
		js_string(message, "format", gw_format_names[format]);
		send(feed, sample->time_ns, message);
		feed->has_value = true;
	}
	return true;
}

/* Until at most @keep are left, and further if their meaning is known. */
static void release_held(struct mqtt_feed *feed, size_t keep)
{
	size_t done = 0;

	while (done < feed->held_count &&
	       publish(feed, &feed->held[done], feed->held_count - done <= keep))
		done++;
	feed->held_count -= done;
	if (feed->held_count) {
		memmove(feed->held, feed->held + done, feed->held_count * sizeof(*feed->held));
	} else {
		free(feed->held);
		feed->held = NULL;
	}
}

void mqtt_feed_free(struct mqtt_feed *feed)
{
	release_held(feed, 0);
	if (!gw_port_by_number(feed->port->number))
		send_failure(feed);
	free(feed->name);
	free(feed);
}

static void emit(struct mqtt_feed *feed, const struct gw_sample *sample, int64_t now)
{
	int64_t interval = feed->plan.interval_us * IOLINK_USEC;

	feed->last = *sample;
	feed->changed = false;
	feed->gap_ends = now + feed->plan.gap_us * IOLINK_USEC;
	/* An interval alone keeps its beat, unless a whole one was missed. */
	if (feed->plan.on_change || now - feed->interval_ends >= interval)
		feed->interval_ends = now;
	feed->interval_ends += interval;

	release_held(feed, HELD_MAX - 1);
	if (!feed->held_count && publish(feed, sample, true))
		return;
	if (!feed->held)
		feed->held = must(malloc(HELD_MAX * sizeof(*feed->held)));
	feed->held[feed->held_count++] = *sample;
}

static bool differs(const struct mqtt_feed *feed, const struct gw_sample *sample)
{
	const struct gw_sample *last = &feed->last;
	unsigned int content = feed->plan.content;

	if (sample->generation != last->generation ||
	    (sample->validity == IOLINK_INVALID_NO_LINK) !=
		    (last->validity == IOLINK_INVALID_NO_LINK))
		return true;
	if (content & GW_GET_DATA && sample->validity != last->validity)
		return true;
	if (content & GW_SET_DATA && (sample->flags ^ last->flags) & IOLINK_SAMPLE_OUT_VALID)
		return true;
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++)
		if (content & 1 << direction &&
		    memcmp(sample->data[direction], last->data[direction], IOLINK_PD_MAX) != 0)
			return true;
	return false;
}

void mqtt_feed_take(struct mqtt_feed *feed, const struct gw_sample *sample, int64_t now)
{
	feed->changed = feed->plan.on_change && differs(feed, sample);
	if (feed->changed && now >= feed->gap_ends)
		emit(feed, sample, now);
}

int64_t mqtt_feed_run(struct mqtt_feed *feed, const struct gw_sample *newest, int64_t now)
{
	int64_t next = INT64_MAX;

	release_held(feed, HELD_MAX);
	if ((feed->changed && now >= feed->gap_ends) ||
	    (feed->plan.interval_us && now >= feed->interval_ends))
		emit(feed, newest, now);
	if (feed->held_count)
		next = now + RETRY_NS;
	if (feed->changed && feed->gap_ends < next)
		next = feed->gap_ends;
	if (feed->plan.interval_us && feed->interval_ends < next)
		next = feed->interval_ends;
	return next;
}
