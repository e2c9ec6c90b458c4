// SPDX-License-Identifier: GPL-2.0
/* From a port to the sensor on it, and its jobs. */
#include <errno.h>

#include "profile.h"

bool can_be_asked(const struct iolink_status *status)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	enum iolink_state state = iolink_status_get_state(status);

	/* Looking must not wake a device that works as a switch. */
	return device && iolink_device_has_isdu(device) &&
	       (state == IOLINK_STATE_PREOPERATE || state == IOLINK_STATE_OPERATE ||
		state == IOLINK_STATE_FAULT);
}

struct iolink_sensor *sensor_discover(struct iolink_port *port, int64_t timeout_ns)
{
	struct iolink_status *status = port_status(iolink_port_get_id(port));
	bool possible = can_be_asked(status);
	struct iolink_sensor *sensor;
	int cause;

	iolink_status_free(status);
	errno = ENOTCONN;
	sensor = possible ? iolink_sensor_new(port) : NULL;
	if (!sensor)
		return NULL;
	if (timeout_ns != IOLINK_FOREVER)
		iolink_sensor_set_timeout(sensor, timeout_ns);
	if (!iolink_sensor_discover(sensor, 0))
		return sensor;
	cause = errno;
	iolink_sensor_free(sensor);
	errno = cause;
	return NULL;
}

void target_open(struct target *target, const char *name, unsigned int flags)
{
	*target = (struct target){ .id = port_find(name) };
	target->port = port_open(target->id, flags);
	if (iolink_port_set_queue(target->port, 0, 0))
		die_library();
	target->sensor = iolink_sensor_new(target->port);
	if (!target->sensor)
		die_library();
	iolink_port_pin_requests(target->port, iolink_sensor_get_generation(target->sensor));
}

void target_discover(struct target *target, const char *purpose)
{
	char *listed = NULL;
	uint16_t id;

	if (iolink_sensor_discover(target->sensor, 0))
		die_library();
	target->profile = iolink_sensor_get_profile(target->sensor);
	if (iolink_profile_get_sensor_id(target->profile))
		return;
	for (size_t i = 0; (id = iolink_profile_get_id(target->profile, i)); i++)
		listed = join_text(listed, describe_profile_id(id));
	exit(fail("iolink%u: %s needs a Smart Sensor Profile, but the device lists %s", target->id,
		  purpose, listed ? listed : "no profile"));
}

void target_need_signal(const struct target *target, unsigned int signal)
{
	char name[SIGNAL_NAME_SIZE], *list = NULL;
	unsigned int other;

	for (size_t i = 0; (other = iolink_profile_get_signal(target->profile, i)); i++) {
		if (other == signal || signal == IOLINK_SIGNAL_DEFAULT ||
		    signal == IOLINK_SIGNAL_ALL) {
			free(list);
			return;
		}
		list = join_text(list, format_text("%s", signal_name(name, other)));
	}
	if (list)
		exit(fail("iolink%u: the device has no signal %s, only %s", target->id,
			  signal_name(name, signal), list));
	exit(fail("iolink%u: a sensor of profile %s has no switching signal", target->id,
		  iolink_profile_enum_name(IOLINK_PROFILE_ENUM_ID,
					   iolink_profile_get_sensor_id(target->profile))));
}

bool target_is_lost(const struct target *target)
{
	const struct iolink_info *info = iolink_port_read_info(target->port);

	return !info || !iolink_info_get_cycle_us(info) ||
	       iolink_info_get_generation(info) != iolink_sensor_get_generation(target->sensor);
}

int target_finish(const struct target *target, int started)
{
	int done = started;

	while (!done && !(done = iolink_sensor_wait(target->sensor, 0))) {
		if (stream_stopped()) {
			errno = EINTR;
			return -1;
		}
		stream_wait(iolink_sensor_get_fd(target->sensor), NEVER);
	}
	return done < 0 ? -1 : 0;
}

int target_cancel(const struct target *target)
{
	int result;

	stream_hold(true);
	result = iolink_sensor_cancel(target->sensor, 0);
	stream_hold(false);
	return result;
}

struct json_object *js_target(const struct target *target)
{
	struct json_object *object = js_object();

	js_uint(object, "port", target->id);
	return object;
}

void target_close(struct target *target)
{
	iolink_sensor_free(target->sensor);
	iolink_port_close(target->port);
}
