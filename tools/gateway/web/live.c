// SPDX-License-Identifier: GPL-2.0
/* The stream behind the plots: lines of JSON, each with the extremes of all samples since the last. */
#include <string.h>
#include <time.h>

#include "web.h"

#define LINE_NS (100 * IOLINK_MSEC)
/* Enough for a line that comes four times too late, at the shortest cycle. */
#define SAMPLES_MAX 1024

struct live {
	struct gw_port *port;
	struct iolink_context *ctx;
	struct iolink_port *handle;
	struct iolink_sample_buffer *buffer;
	struct gw_sample samples[SAMPLES_MAX];
	char *line;
	size_t sent;
};

static char *make_line(struct live *live)
{
	int count = iolink_port_read_samples(live->handle, live->buffer, 0);
	struct json_object *object, *readings;
	struct iolink_status *status;
	char link[WEB_LINK_SIZE];
	bool lost = false;
	char *line;

	/* A digital port has a sample only when its level changes. */
	if (count < 0 || (!count && gw_port_newest(live->port, live->samples)))
		return NULL;
	for (int i = 0; i < count; i++) {
		gw_sample_copy(&live->samples[i], iolink_sample_buffer_get(live->buffer, i));
		lost |= live->samples[i].flags & IOLINK_SAMPLE_OVERRUN;
	}
	status = gw_port_status(live->port);
	if (!status)
		return NULL;
	object = js_object();
	js_uint(object, "time", gw_now() / IOLINK_MSEC);
	js_string(object, "link", web_link_name(status, link));
	js_bool(object, "lost", lost);
	readings = web_readings_json(live->port, status, live->samples, count ?: 1);
	if (readings)
		js_add(object, "readings", readings);
	line = format_text("%s\n", js_line(object));
	json_object_put(object);
	iolink_status_free(status);
	return line;
}

static ssize_t read_live(void *user, char *buffer, size_t size)
{
	struct live *live = user;
	size_t len;

	if (!live->line || !live->line[live->sent]) {
		nanosleep(&(struct timespec){ .tv_nsec = LINE_NS }, NULL);
		free(live->line);
		live->line = make_line(live);
		live->sent = 0;
	}
	if (!live->line)
		return -1;
	len = strnlen(live->line + live->sent, size);
	memcpy(buffer, live->line + live->sent, len);
	live->sent += len;
	return (ssize_t)len;
}

static void release_live(void *user)
{
	struct live *live = user;

	iolink_sample_buffer_free(live->buffer);
	iolink_port_close(live->handle);
	iolink_context_free(live->ctx);
	free(live->line);
	free(live);
}

static int get_live(struct gw_request *request)
{
	struct live *live = must(calloc(1, sizeof(*live)));

	live->port = request->port;
	live->ctx = must(iolink_context_new());
	live->buffer = must(iolink_sample_buffer_new(SAMPLES_MAX));
	live->handle = iolink_port_open(live->ctx, request->port->id, 0);
	if (live->handle && !iolink_port_set_queue(live->handle, SAMPLES_MAX, SAMPLES_MAX))
		return gw_reply_stream(request, "application/x-ndjson", read_live, release_live,
				       live);
	gw_fail_context(live->ctx);
	release_live(live);
	return -1;
}

static const struct gw_route routes[] = { { "GET", WEB_PORT_PATH "/live", .handle = get_live },
					  {} };

static const struct gw_module web_live_module = { .name = "web-live", .routes = routes };
GW_MODULE(web_live_module);
