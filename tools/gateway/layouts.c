// SPDX-License-Identifier: GPL-2.0
/*
 * The layouts of each port's process data. They can depend on the device's settings, which any
 * program may change, so a thread reads these again and again for as long as the layouts are used.
 */
#include <errno.h>
#include <pthread.h>

#include "values.h"

#define REFRESH_NS (2 * IOLINK_SEC)
#define RETRY_NS   (100 * IOLINK_MSEC)
#define UNUSED_NS  (300 * IOLINK_SEC)

struct meaning {
	struct gw_layouts layouts;
	const struct iolink_iodd *iodd;
	struct gw_error error; /* with a code of 0 if all is well */
};

static struct watcher {
	pthread_mutex_t lock;
	pthread_cond_t changed;
	struct gw_port *port;
	pthread_t thread;
	bool joinable;
	bool running;
	bool ready; /* the meaning is that of the generation */
	uint32_t generation;
	unsigned int epoch; /* a reading that began in another one is void */
	int64_t used;
	struct meaning meaning;
} watchers[GW_PORTS_MAX] = {
	[0 ... GW_PORTS_MAX - 1] = { .lock = PTHREAD_MUTEX_INITIALIZER,
				     .changed = PTHREAD_COND_INITIALIZER },
};

static void clear(struct meaning *meaning)
{
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++) {
		iolink_layout_free(meaning->layouts.of[direction]);
		iolink_record_free(meaning->layouts.records[direction]);
	}
	iolink_context_free(meaning->layouts.ctx);
	gw_description_put(meaning->iodd);
	*meaning = (struct meaning){};
}

static int read_described(struct gw_device *device, struct meaning *meaning)
{
	const struct iolink_conditions *conditions =
		iolink_binding_read_conditions(device->binding);
	struct gw_layouts *layouts = &meaning->layouts;

	if (!conditions)
		return gw_fail_library();
	layouts->ctx = must(iolink_context_new());
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++)
		layouts->of[direction] = iolink_layout_new_pd(layouts->ctx, device->iodd, direction,
							      conditions);
	/* The reference passes to the layouts. */
	iolink_binding_free(device->binding);
	meaning->iodd = device->iodd;
	device->binding = NULL;
	device->iodd = NULL;
	return 0;
}

/* If the device has no profile either, the missing description stays the cause. */
static int read_profile(struct gw_device *device, struct meaning *meaning)
{
	struct iolink_record **records = meaning->layouts.records;
	struct iolink_sensor *sensor = iolink_sensor_new(device->handle);

	if (!sensor || iolink_sensor_discover(sensor, 0)) {
		if (errno == EBUSY)
			gw_fail_library();
	} else {
		for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++)
			records[direction] =
				iolink_profile_new_pd(iolink_sensor_get_profile(sensor), direction);
	}
	iolink_sensor_free(sensor);
	return records[IOLINK_PDIN] || records[IOLINK_PDOUT] ? 0 : -1;
}

static bool is_passing(const struct gw_error *error)
{
	return error->code == GW_LOCKED || error->code == GW_TOO_MANY;
}

/* Returns false if what is @known holds on. */
static bool read_meaning(struct gw_port *port, uint32_t generation, bool known, bool had_iodd,
			 struct meaning *meaning)
{
	struct gw_device *device = gw_device_open(port, 0);
	bool news = true;
	int ret = -1;

	if (device && iolink_status_get_generation(device->status) != generation)
		gw_fail(GW_NO_DEVICE, "the link has started anew");
	else if (device && !gw_device_bind(device, NULL))
		ret = read_described(device, meaning);
	else if (device && gw_error()->code == GW_NO_IODD && known && !had_iodd)
		news = false;
	else if (device && gw_error()->code == GW_NO_IODD)
		ret = read_profile(device, meaning);
	gw_device_close(device);
	if (ret)
		meaning->error = *gw_error();
	return news && !(known && is_passing(&meaning->error));
}

static void refresh(struct watcher *watcher)
{
	bool known = watcher->ready && !watcher->meaning.error.code;
	bool had_iodd = watcher->meaning.iodd, news;
	uint32_t generation = watcher->generation;
	unsigned int epoch = watcher->epoch;
	struct meaning fresh = {};

	pthread_mutex_unlock(&watcher->lock);
	news = read_meaning(watcher->port, generation, known, had_iodd, &fresh);
	pthread_mutex_lock(&watcher->lock);
	if (!news || epoch != watcher->epoch) {
		clear(&fresh);
		return;
	}
	clear(&watcher->meaning);
	watcher->meaning = fresh;
	watcher->ready = true;
	pthread_cond_broadcast(&watcher->changed);
}

static void *watch(void *pointer)
{
	struct watcher *watcher = pointer;

	pthread_mutex_lock(&watcher->lock);
	while (!gw_is_stopping() && gw_now() - watcher->used < UNUSED_NS) {
		struct timespec until;
		int64_t next;

		refresh(watcher);
		next = gw_now() + (is_passing(&watcher->meaning.error) ? RETRY_NS : REFRESH_NS);
		until = gw_timespec(next);
		while (watcher->ready && !gw_is_stopping() && gw_now() < next)
			pthread_cond_clockwait(&watcher->changed, &watcher->lock, CLOCK_MONOTONIC,
					       &until);
	}
	clear(&watcher->meaning);
	watcher->ready = false;
	watcher->running = false;
	pthread_cond_broadcast(&watcher->changed);
	pthread_mutex_unlock(&watcher->lock);
	return NULL;
}

static void invalidate(struct watcher *watcher)
{
	watcher->ready = false;
	watcher->epoch++;
	pthread_cond_broadcast(&watcher->changed);
}

static int await(struct watcher *watcher, struct gw_port *port, uint32_t generation,
		 unsigned int flags)
{
	watcher->used = gw_now();
	if (watcher->generation != generation) {
		watcher->generation = generation;
		invalidate(watcher);
	}
	if (!watcher->running && !gw_is_stopping()) {
		if (watcher->joinable)
			pthread_join(watcher->thread, NULL);
		watcher->port = port;
		watcher->running = !pthread_create(&watcher->thread, NULL, watch, watcher);
		watcher->joinable = watcher->running;
	}
	if (!watcher->ready) {
		if (flags & GW_NO_WAIT)
			return gw_fail(GW_NOT_YET, "the device's settings are being read");
		if (gw_port_enter(port))
			return -1;
		while (watcher->running && !watcher->ready && watcher->generation == generation)
			pthread_cond_wait(&watcher->changed, &watcher->lock);
		gw_port_leave(port);
	}
	if (watcher->generation != generation)
		return gw_fail(GW_NO_DEVICE, "the link has started anew");
	if (!watcher->ready)
		return gw_fail(GW_INTERNAL, "no thread can read the device's settings");
	if (!watcher->meaning.error.code)
		return 0;
	*gw_error() = watcher->meaning.error;
	return -1;
}

struct gw_layouts *gw_layouts_lock(struct gw_port *port, uint32_t generation, unsigned int flags)
{
	struct watcher *watcher = &watchers[port->id];

	pthread_mutex_lock(&watcher->lock);
	if (!await(watcher, port, generation, flags))
		return &watcher->meaning.layouts;
	pthread_mutex_unlock(&watcher->lock);
	return NULL;
}

void gw_layouts_unlock(struct gw_port *port)
{
	pthread_mutex_unlock(&watchers[port->id].lock);
}

void gw_layouts_forget(const struct gw_port *port)
{
	struct watcher *watcher = &watchers[port->id];

	pthread_mutex_lock(&watcher->lock);
	invalidate(watcher);
	pthread_mutex_unlock(&watcher->lock);
}

static void stop(void)
{
	for (struct watcher *watcher = watchers; watcher < watchers + GW_PORTS_MAX; watcher++) {
		bool joinable;

		pthread_mutex_lock(&watcher->lock);
		joinable = watcher->joinable;
		invalidate(watcher);
		pthread_mutex_unlock(&watcher->lock);
		if (joinable)
			pthread_join(watcher->thread, NULL);
	}
}

static const struct gw_module layouts_module = { .name = "layouts", .stop = stop };
GW_MODULE(layouts_module);
