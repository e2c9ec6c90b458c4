// SPDX-License-Identifier: GPL-2.0
/*
 * Writing outputs. The gateway owns a port's outputs only for a series of writes, which ends with
 * "valid": false or with a pause as long as the watchdog. The kernel runs that watchdog, so the
 * fail-safe does not depend on this program. A series is bound to the link on which it began: a
 * client that just keeps writing cannot move a device that was plugged in later.
 */
#include <pthread.h>
#include <string.h>

#include "core.h"
#include "events.h"
#include "values.h"

#define WATCHDOG_MIN_NS (10 * IOLINK_MSEC)

static struct series {
	pthread_mutex_t lock;
	struct iolink_context *ctx;
	/* Holds the claim. NULL too in a series that has lost its link. */
	struct iolink_port *handle;
	int64_t ends; /* 0 if there is no series */
	int64_t newest; /* when the newest command that was carried out had arrived */
	uint32_t generation;
	uint8_t data[IOLINK_PD_MAX]; /* as last written */
} all_series[GW_PORTS_MAX] = { [0 ... GW_PORTS_MAX - 1] = { .lock = PTHREAD_MUTEX_INITIALIZER } };

struct command {
	bool digital;
	bool valid;
	struct json_object *value; /* to be coded by the description; else NULL */
	uint8_t data[IOLINK_PD_MAX];
	size_t len;
	uint8_t mask[IOLINK_PD_MAX]; /* the bits that are left as they were */
	bool partial;
};

static int64_t watchdog_ns = 3 * IOLINK_SEC;

/* The kernel applies the fail-safe as the port is closed. */
static void release(struct series *series)
{
	iolink_port_close(series->handle);
	series->handle = NULL;
}

static void end_if_over(struct series *series)
{
	if (!series->ends || gw_now() < series->ends)
		return;
	if (series->handle)
		gw_event_log(IOLINK_EVENT_WARNING,
			     "port %td: the watchdog has run out, and the fail-safe applies",
			     series - all_series + 1);
	release(series);
	series->ends = 0;
}

bool gw_outputs_are_held(const struct gw_port *port)
{
	struct series *series = &all_series[port->id];
	bool held;

	pthread_mutex_lock(&series->lock);
	end_if_over(series);
	held = series->handle;
	pthread_mutex_unlock(&series->lock);
	return held;
}

static int parse(struct json_object *body, struct command *command)
{
	struct json_object *link = NULL, *value = NULL;
	bool level = false;
	int has_level, len;

	if (gw_only_fields(body, GW_NAMES("ioLink", "iolink", "cqValue", "iqValue")))
		return -1;
	if (json_object_object_get_ex(body, "iqValue", NULL))
		return gw_fail(GW_IQ_NO_OUTPUT, "pin 2 cannot be driven");
	/* The standard's own examples have both spellings. */
	has_level = gw_field_bool(body, "cqValue", &level);
	if (has_level < 0 || gw_field(body, "iolink", json_type_object, &link) < 0 ||
	    gw_field(body, "ioLink", json_type_object, &link) < 0)
		return -1;
	if (json_object_object_length(body) != 1)
		return gw_fail(link ? GW_INCOMPATIBLE : GW_INCOMPLETE,
			       "give 'ioLink' or 'cqValue'");
	if (has_level) {
		*command = (struct command){ true, true, .data = { level }, .len = 1 };
		return 0;
	}
	if (gw_only_fields(link, GW_NAMES("valid", "value")) ||
	    gw_required(gw_field_bool(link, "valid", &command->valid), "valid"))
		return -1;
	if (!command->valid)
		return 0;
	if (gw_required(json_object_object_get_ex(link, "value", &value), "value"))
		return -1;
	if (json_object_is_type(value, json_type_object)) {
		command->value = value;
		return 0;
	}
	if (!json_object_is_type(value, json_type_array))
		return gw_fail(GW_BAD_TYPE, "a value is an array of octets, or an object");
	len = gw_octets_from_json(value, command->data, sizeof(command->data));
	command->len = len;
	return len < 0 ? -1 : 0;
}

static void keep_item(struct command *command, const struct iolink_item *item)
{
	uint32_t first = iolink_item_get_bit_offset(item);

	for (uint32_t bit = first; bit < first + iolink_item_get_bit_length(item); bit++)
		command->mask[command->len - 1 - bit / 8] |= 1 << bit % 8;
	command->partial = true;
}

static int encode_with(struct gw_layouts *layouts, struct command *command)
{
	struct iolink_layout *layout = layouts->of[IOLINK_PDOUT];
	bool given[GW_SUBINDICES] = {};
	const struct iolink_item *item;
	const uint8_t *data;

	if (!layout)
		return gw_fail(GW_NO_IODD, "no description gives the outputs: write octets");
	iolink_layout_reset(layout);
	if (gw_layout_from_json(layouts->ctx, layout, command->value, given))
		return -1;
	data = iolink_layout_get_data(layout, &command->len);
	if (command->len > sizeof(command->data))
		return gw_fail(GW_NO_IODD, "the description's outputs are too long");
	memcpy(command->data, data, command->len);
	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++)
		if (!given[iolink_item_get_subindex(item)])
			keep_item(command, item);
	return 0;
}

/* This may wait for the device, so the series is not locked meanwhile. */
static int prepare(struct gw_port *port, const struct iolink_status *status,
		   struct command *command)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	enum iolink_state state = iolink_status_get_state(status);

	if (command->digital) {
		if (iolink_config_get(iolink_status_get_config(status), IOLINK_KEY_MODE) !=
		    IOLINK_MODE_DIGITAL_OUT)
			return gw_fail(GW_CQ_NO_OUTPUT, "the port's mode is not DIGITAL_OUTPUT");
		return 0;
	}
	if (state != IOLINK_STATE_OPERATE || !device)
		return gw_fail_no_link(status);
	if (!iolink_device_get_pdout_len(device))
		return gw_fail(GW_NO_OUTPUTS, "the device has no outputs");
	if (command->value) {
		struct gw_layouts *layouts;
		int ret;

		/* A series starts from the device's settings as they are now. */
		if (!gw_outputs_are_held(port))
			gw_layouts_forget(port);
		layouts = gw_layouts_lock(port, iolink_status_get_generation(status), 0);
		if (!layouts)
			return -1;
		ret = encode_with(layouts, command);
		gw_layouts_unlock(port);
		if (ret)
			return -1;
	}
	if (command->len != iolink_device_get_pdout_len(device))
		return gw_fail(GW_OUT_OF_BOUNDS, "the device takes %zu octets, not %zu",
			       iolink_device_get_pdout_len(device), command->len);
	return 0;
}

static int begin(struct series *series, const struct gw_port *port, uint32_t generation,
		 const struct command *command)
{
	if (command->partial)
		return gw_fail(GW_INCOMPLETE, "the first write has to give every item");
	if (!series->ctx)
		series->ctx = must(iolink_context_new());
	series->handle = gw_open_port(series->ctx, port, IOLINK_OPEN_WRITE);
	if (!series->handle)
		return -1;
	if (iolink_port_claim(series->handle, IOLINK_CLAIM_OUTPUTS) ||
	    iolink_port_enable_outputs(series->handle, generation, command->data, command->len,
				       watchdog_ns / IOLINK_USEC)) {
		gw_fail_context(series->ctx);
		release(series);
		return -1;
	}
	series->generation = generation;
	return 0;
}

/* The refused write counts as one of the series, which thus lasts until the client gives up. */
static int interrupt(struct series *series)
{
	release(series);
	series->ends = gw_now() + watchdog_ns;
	return gw_fail(GW_NO_DEVICE,
		       "the outputs were interrupted: check the device, then %s or pause for %g s",
		       "write {\"ioLink\": {\"valid\": false}}", (double)watchdog_ns / IOLINK_SEC);
}

static int carry_out(struct series *series, const struct gw_port *port, uint32_t generation,
		     struct command *command)
{
	int64_t now = gw_now();

	if (!series->ends) {
		if (begin(series, port, generation, command))
			return -1;
	} else {
		for (size_t i = 0; i < command->len; i++)
			command->data[i] ^= (command->data[i] ^ series->data[i]) & command->mask[i];
		if (!series->handle || series->generation != generation ||
		    iolink_port_write_outputs(series->handle, command->data, command->len))
			return interrupt(series);
	}
	memcpy(series->data, command->data, command->len);
	series->ends = now + watchdog_ns;
	return 0;
}

static int give_up(struct series *series, const struct iolink_status *status)
{
	if (!series->ends && iolink_status_is_owned(status))
		return gw_fail(GW_LOCKED, "process %u owns the outputs",
			       iolink_status_get_owner_pid(status));
	release(series);
	series->ends = 0;
	return 0;
}

int gw_write_outputs(struct gw_port *port, struct json_object *body, int64_t arrived, int64_t age)
{
	struct series *series = &all_series[port->id];
	struct command command = {};
	struct iolink_status *status;
	uint32_t generation;
	int ret = 0;

	if (parse(body, &command))
		return -1;
	status = gw_port_read_status(port);
	if (!status)
		return -1;
	generation = iolink_status_get_generation(status);
	if (command.valid)
		ret = prepare(port, status, &command);

	pthread_mutex_lock(&series->lock);
	end_if_over(series);
	if (!command.valid)
		ret = give_up(series, status);
	else if (gw_is_stopping())
		ret = gw_fail(GW_INTERNAL, "the gateway is stopping");
	else if (!ret && (arrived < series->newest || gw_now() - arrived + age > watchdog_ns))
		ret = gw_fail(GW_LOCKED, "the write had to wait, and is out of date");
	else if (!ret)
		ret = carry_out(series, port, generation, &command);
	else if (series->ends &&
		 (series->generation != generation || gw_error()->code == GW_NO_DEVICE ||
		  gw_error()->code == GW_NOT_IOLINK))
		interrupt(series);
	if (!ret && arrived > series->newest)
		series->newest = arrived;
	pthread_mutex_unlock(&series->lock);
	iolink_status_free(status);
	return ret;
}

static int post_outputs(struct gw_request *request)
{
	return gw_write_outputs(request->port, request->body, gw_now(), 0);
}

int64_t gw_watchdog_ns(void)
{
	return watchdog_ns;
}

void gw_outputs_stop(void)
{
	for (struct series *series = all_series; series < all_series + GW_PORTS_MAX; series++) {
		pthread_mutex_lock(&series->lock);
		release(series);
		pthread_mutex_unlock(&series->lock);
	}
}

static void tick(void)
{
	for (uint32_t id = 0; id < GW_PORTS_MAX; id++)
		gw_outputs_are_held(&(struct gw_port){ .id = id });
}

static int set_watchdog(const char *value)
{
	if (iolink_parse_time(gw_context(), value, &watchdog_ns))
		return gw_fail_library();
	if (watchdog_ns < WATCHDOG_MIN_NS || watchdog_ns > IOLINK_WATCHDOG_MAX_US * IOLINK_USEC)
		return gw_fail(GW_OUT_OF_RANGE, "'%s' is not from 10ms to 600s", value);
	return 0;
}

static const struct gw_route routes[] = { { "POST", GW_DEVICE_PATH "/processdata/value",
					    .handle = post_outputs },
					  {} };

static const struct gw_option options[] = {
	{ "watchdog", "TIME", "outputs go to their fail-safe after this pause in writes (3s)",
	  set_watchdog },
	{}
};

static const struct gw_module outputs_module = {
	.name = "outputs",
	.routes = routes,
	.options = options,
	.tick = tick,
};
GW_MODULE(outputs_module);
