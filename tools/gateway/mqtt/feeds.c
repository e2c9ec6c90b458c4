// SPDX-License-Identifier: GPL-2.0
/*
 * The thread that reads the ports for the feeds. Where changes are wanted it gets every sample
 * from the kernel's queue, so a pulse of one cycle is seen however late the thread runs.
 */
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/eventfd.h>
#include <time.h>

#include "mqtt.h"

#define QUEUE_DEPTH	1024
#define SAMPLES_AT_ONCE 64
#define ROUND_MIN_NS	IOLINK_MSEC /* faster ports are read in batches */
#define RETRY_NS	IOLINK_SEC

struct outlet {
	LIST_ENTRY(outlet) link;
	uint64_t serial; /* of its topic; 0 for the port's own */
	bool is_wanted;
	bool on_change;
	struct mqtt_feed *feed;
};

struct source {
	struct gw_port *port;
	LIST_HEAD(, outlet) outlets;
	struct iolink_port *queue; /* NULL unless changes are wanted */
	struct gw_sample newest;
	int64_t retry; /* after a failure */
	unsigned int failures;
	uint64_t missed;
	int64_t next_report;
};

static struct source sources[GW_PORTS_MAX];
static uint32_t source_count;
static pthread_t thread;
static int wake_fd = -1;
static atomic_bool review_is_due = true;
static atomic_bool repeat_is_due;
static atomic_bool stopping;

void mqtt_feeds_review(void)
{
	review_is_due = true;
	eventfd_write(wake_fd, 1);
}

void mqtt_feeds_repeat(void)
{
	repeat_is_due = true;
	mqtt_feeds_review();
}

static void take(struct source *source, const struct gw_sample *sample, int64_t now)
{
	struct outlet *outlet;

	source->newest = *sample;
	LIST_FOREACH(outlet, &source->outlets, link)
		mqtt_feed_take(outlet->feed, sample, now);
}

static void close_queue(struct source *source)
{
	iolink_port_close(source->queue);
	source->queue = NULL;
}

static void want(struct gw_port *port, const struct mqtt_topic *topic)
{
	struct source *source = &sources[port->id];
	uint64_t serial = topic ? topic->serial : 0;
	struct outlet *outlet;

	LIST_FOREACH(outlet, &source->outlets, link)
		if (outlet->serial == serial)
			break;
	if (!outlet) {
		outlet = must(calloc(1, sizeof(*outlet)));
		outlet->serial = serial;
		outlet->on_change = topic ? topic->plan.on_change : mqtt_options.plan.on_change;
		outlet->feed = mqtt_feed_new(port, topic);
		LIST_INSERT_HEAD(&source->outlets, outlet, link);
	}
	outlet->is_wanted = true;
	source->port = port;
	if (port->id >= source_count)
		source_count = port->id + 1;
}

static void sweep(struct source *source, bool repeat)
{
	struct outlet *outlet, *next;

	for (outlet = LIST_FIRST(&source->outlets); outlet; outlet = next) {
		next = LIST_NEXT(outlet, link);
		if (outlet->is_wanted) {
			outlet->is_wanted = false;
			if (repeat)
				mqtt_feed_repeat(outlet->feed);
			continue;
		}
		LIST_REMOVE(outlet, link);
		mqtt_feed_free(outlet->feed);
		free(outlet);
	}
	if (LIST_EMPTY(&source->outlets))
		close_queue(source);
}

static void review(void)
{
	bool is_active = !stopping && mqtt_connection_status().state != MQTT_INACTIVE;
	bool repeat = atomic_exchange(&repeat_is_due, false);
	struct mqtt_topic topic = {};

	gw_for_each_port(port)
		if (is_active && mqtt_options.plan.content)
			want(port, NULL);
	while (is_active && mqtt_store_next_topic(topic.id, &topic)) {
		struct gw_port *port = topic.events ? NULL : mqtt_topic_port(&topic);

		if (port)
			want(port, &topic);
	}
	for (struct source *source = sources; source < sources + source_count; source++)
		sweep(source, repeat);
}

/* The first failure is not told: udev may have yet to grant access to a new port. */
static void fail_source(struct source *source, int64_t now)
{
	if (++source->failures == 2)
		gw_event_log(IOLINK_EVENT_WARNING, "MQTT: no process data of port %u: %s",
			     source->port->number, gw_error()->detail);
	close_queue(source);
	take(source, &(struct gw_sample){ .validity = IOLINK_INVALID_NO_LINK }, now);
	source->retry = now + RETRY_NS;
}

static int read_queue(struct source *source, struct iolink_sample_buffer *buffer, int64_t now)
{
	int count = iolink_port_read_samples(source->queue, buffer, 0);
	struct gw_sample sample;

	for (int i = 0; i < count; i++) {
		gw_sample_copy(&sample, iolink_sample_buffer_get(buffer, i));
		if (sample.seq <= source->newest.seq)
			continue;
		if (sample.flags & IOLINK_SAMPLE_OVERRUN)
			source->missed += sample.seq - source->newest.seq - 1;
		take(source, &sample, now);
	}
	if (source->missed && now >= source->next_report) {
		gw_event_log(IOLINK_EVENT_WARNING, "MQTT: %llu samples of port %u were missed",
			     (unsigned long long)source->missed, source->port->number);
		source->missed = 0;
		source->next_report = now + MQTT_REPORT_NS;
	}
	return count < 0 ? gw_fail_library() : 0;
}

static int read_source(struct source *source, struct iolink_sample_buffer *buffer, int64_t now)
{
	bool needs_queue = false;
	struct gw_sample sample;
	struct outlet *outlet;

	LIST_FOREACH(outlet, &source->outlets, link)
		needs_queue |= outlet->on_change;
	if (needs_queue && source->queue)
		return read_queue(source, buffer, now);
	close_queue(source);
	if (needs_queue) {
		source->queue = iolink_port_open(gw_context(), source->port->id, 0);
		if (!source->queue || iolink_port_set_queue(source->queue, QUEUE_DEPTH, 0))
			return gw_fail_library();
	}
	if (gw_port_newest(source->port, &sample))
		return -1;
	take(source, &sample, now);
	return 0;
}

/* Returns when it has something to do next, unless a sample comes before. */
static int64_t run_source(struct source *source, struct iolink_sample_buffer *buffer)
{
	int64_t now = gw_now(), next;
	struct outlet *outlet;

	if (LIST_EMPTY(&source->outlets))
		return INT64_MAX;
	if (now >= source->retry) {
		if (read_source(source, buffer, now))
			fail_source(source, now);
		else
			source->failures = 0;
	}
	next = source->failures ? source->retry : INT64_MAX;
	LIST_FOREACH(outlet, &source->outlets, link) {
		int64_t due = mqtt_feed_run(outlet->feed, &source->newest, now);

		next = due < next ? due : next;
	}
	return next;
}

static void await(int64_t earliest, int64_t latest)
{
	struct pollfd fds[GW_PORTS_MAX + 1] = { { .fd = wake_fd, .events = POLLIN } };
	struct timespec time = gw_timespec(earliest);
	nfds_t count = 1;
	eventfd_t wakes;
	int64_t left;

	for (struct source *source = sources; source < sources + source_count; source++)
		if (source->queue)
			fds[count++] = (struct pollfd){ iolink_port_get_sample_fd(source->queue),
							POLLIN, 0 };
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
	left = latest - gw_now();
	time = gw_timespec(left > 0 ? left : 0);
	if (ppoll(fds, count, latest == INT64_MAX ? NULL : &time, NULL) > 0 && fds[0].revents)
		eventfd_read(wake_fd, &wakes);
}

static void *run(void *user __maybe_unused)
{
	struct iolink_sample_buffer *buffer = must(iolink_sample_buffer_new(SAMPLES_AT_ONCE));

	while (!stopping) {
		int64_t began = gw_now(), next = INT64_MAX;

		if (atomic_exchange(&review_is_due, false))
			review();
		for (struct source *source = sources; source < sources + source_count; source++) {
			int64_t due = run_source(source, buffer);

			next = due < next ? due : next;
		}
		await(began + ROUND_MIN_NS, next);
	}
	review();
	iolink_sample_buffer_free(buffer);
	return NULL;
}

int mqtt_feeds_start(void)
{
	wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (wake_fd < 0)
		return gw_fail(GW_INTERNAL, "cannot start MQTT: %m");
	return gw_start_thread(&thread, run, NULL);
}

void mqtt_feeds_stop(void)
{
	stopping = true;
	mqtt_feeds_review();
	pthread_join(thread, NULL);
}
