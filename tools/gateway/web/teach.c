// SPDX-License-Identifier: GPL-2.0
/* A teach, which lasts over several requests. One that nobody goes on with is cancelled. */
#include <errno.h>
#include <pthread.h>
#include <string.h>

#include "events.h"
#include "web.h"

#define PATIENCE_MINUTES 5

static struct teach {
	pthread_mutex_t lock; /* held during a step, and never waited for while requests come */
	struct iolink_context *ctx; /* NULL while none is open */
	struct iolink_port *handle;
	struct iolink_sensor *sensor;
	char link[WEB_LINK_SIZE];
	uint32_t signal;
	uint32_t method;
	int64_t expires;
	bool abandoned;
} teaches[GW_PORTS_MAX] = { [0 ... GW_PORTS_MAX - 1] = { .lock = PTHREAD_MUTEX_INITIALIZER } };

/* If it is still open on its link, this cancels it there. */
static void close_teach(struct teach *teach)
{
	iolink_sensor_free(teach->sensor);
	iolink_port_close(teach->handle);
	iolink_context_free(teach->ctx);
	teach->sensor = NULL;
	teach->handle = NULL;
	teach->ctx = NULL;
	teach->abandoned = false;
}

static bool is_open(const struct teach *teach, const struct gw_device *device)
{
	char link[WEB_LINK_SIZE];

	return teach->sensor && !teach->abandoned &&
	       !strcmp(teach->link, web_link_name(device->status, link));
}

static void add_steps(struct json_object *object, const char *key, unsigned int steps)
{
	struct json_object *array = js_add(object, key, js_array());

	for (unsigned int step = IOLINK_TEACH_FIRST; step <= IOLINK_TEACH_CANCEL; step <<= 1)
		if (steps & step)
			js_append(array,
				  js_text(iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_STEP,
								   step)));
}

static void add_open(struct json_object *parent, const struct teach *teach)
{
	struct json_object *object = js_add(parent, "teach", js_object());

	js_uint(object, "signal", teach->signal);
	js_string(object, "method",
		  iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_METHOD, teach->method));
	add_steps(object, "steps", iolink_sensor_get_teach_steps(teach->sensor));
	add_steps(object, "points", iolink_sensor_get_teach_points(teach->sensor));
}

/* Waits out the main thread's look at it, but not a step. */
static int lock_teach(struct teach *teach)
{
	int64_t end = gw_now() + GW_TICK_NS;
	struct timespec until = { end / IOLINK_SEC, end % IOLINK_SEC };

	if (pthread_mutex_clocklock(&teach->lock, CLOCK_MONOTONIC, &until))
		return gw_fail(GW_LOCKED, "a step of a teach is running on this port");
	return 0;
}

void web_add_teach(struct json_object *object, const struct gw_device *device)
{
	struct teach *teach = &teaches[device->port->id];

	if (lock_teach(teach))
		return;
	if (is_open(teach, device))
		add_open(object, teach);
	pthread_mutex_unlock(&teach->lock);
}

static int begin(struct teach *teach, const struct gw_device *device, uint32_t signal,
		 uint32_t method)
{
	close_teach(teach);
	teach->signal = signal;
	teach->method = method;
	web_link_name(device->status, teach->link);
	teach->ctx = must(iolink_context_new());
	teach->handle = gw_open_port(teach->ctx, device->port, IOLINK_OPEN_WRITE);
	teach->sensor = teach->handle ? web_sensor_new(device, teach->handle) : NULL;
	if (!teach->sensor)
		return -1;
	if (iolink_sensor_begin_teach(teach->sensor, signal, method, 0))
		return gw_fail_context(teach->ctx);
	return 0;
}

static int run_step(struct teach *teach, const struct gw_device *device, uint32_t signal,
		    uint32_t method, uint32_t step)
{
	if (is_open(teach, device)) {
		if (teach->signal != signal || teach->method != method)
			return gw_fail(GW_LOCKED, "another teach is open on this port");
	} else if (step != IOLINK_TEACH_FIRST) {
		return gw_fail(GW_NOT_APPLICABLE, "this teach is not open any more");
	} else if (begin(teach, device, signal, method)) {
		return -1;
	}
	if (!iolink_sensor_step_teach(teach->sensor, step, 0))
		return 0;
	return errno == EPERM ? gw_fail(GW_NOT_APPLICABLE, "this step is not allowed now") :
				gw_fail_context(teach->ctx);
}

static int take_enum(struct json_object *body, const char *key, enum iolink_profile_enum type,
		     uint32_t *value)
{
	const char *name = "";

	if (gw_required(gw_field_string(body, key, IOLINK_VALUE_SIZE, &name), key))
		return -1;
	if (iolink_profile_parse_enum(gw_context(), type, name, value))
		return gw_fail_library_as(GW_BAD_ENUM);
	return 0;
}

static int post_teach(struct gw_request *request)
{
	struct teach *teach = &teaches[request->port->id];
	struct json_object *body = request->body, *reply;
	uint32_t signal = 0, method = 0, step = 0;
	struct gw_device *device;
	int ret;

	if (gw_only_fields(body, GW_NAMES("signal", "method", "step")) ||
	    gw_required(gw_field_uint(body, "signal", 1, UINT8_MAX - 1, &signal), "signal") ||
	    take_enum(body, "method", IOLINK_PROFILE_ENUM_TEACH_METHOD, &method) ||
	    take_enum(body, "step", IOLINK_PROFILE_ENUM_TEACH_STEP, &step))
		return -1;
	device = web_device(request, GW_DEVICE_WRITE);
	if (!device || lock_teach(teach))
		return -1;
	ret = run_step(teach, device, signal, method, step);
	teach->expires = gw_now() + PATIENCE_MINUTES * (60 * IOLINK_SEC);
	if (!teach->sensor || !iolink_sensor_get_teach_steps(teach->sensor))
		close_teach(teach);
	if (!ret) {
		reply = js_object();
		if (teach->sensor)
			add_open(reply, teach);
		gw_reply(request, reply);
	}
	pthread_mutex_unlock(&teach->lock);
	return ret;
}

/* Never waits for the device. */
static void expire(struct teach *teach, int64_t now)
{
	if (!teach->sensor || now < teach->expires)
		return;
	if (!teach->abandoned) {
		gw_event_log(IOLINK_EVENT_NOTIFICATION,
			     "iolink%u: a teach has had no step for %d minutes, and is cancelled",
			     iolink_port_get_id(teach->handle), PATIENCE_MINUTES);
		teach->abandoned = true;
		iolink_sensor_cancel(teach->sensor, IOLINK_SENSOR_NOWAIT);
	}
	if (iolink_sensor_wait(teach->sensor, 0))
		close_teach(teach);
}

static void tick(void)
{
	int64_t now = gw_now();

	for (struct teach *teach = teaches; teach < teaches + GW_PORTS_MAX; teach++) {
		if (pthread_mutex_trylock(&teach->lock))
			continue;
		expire(teach, now);
		pthread_mutex_unlock(&teach->lock);
	}
}

static void stop(void)
{
	for (size_t i = 0; i < GW_PORTS_MAX; i++)
		close_teach(&teaches[i]);
}

static const struct gw_route routes[] = { { "POST", WEB_PORT_PATH "/teach", post_teach,
					    .query = "link" },
					  {} };

static const struct gw_module web_teach_module = {
	.name = "web-teach",
	.routes = routes,
	.stop = stop,
	.tick = tick,
};
GW_MODULE(web_teach_module);
