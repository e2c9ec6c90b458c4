// SPDX-License-Identifier: LGPL-2.1-or-later
/* A sensor: the device on one link of a port. */
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "sensor.h"

#define DEFAULT_TIMEOUT (30 * IOLINK_SEC)

static struct iolink_sensor *new_for_link(struct iolink_port *port,
					  const struct iolink_status *status)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	struct iolink_sensor *sensor = iol_alloc(port->ctx, sizeof(*sensor));

	if (!sensor)
		return NULL;
	sensor->ctx = port->ctx;
	sensor->port = port;
	sensor->generation = iolink_status_get_generation(status);
	sensor->pd_bits[IOLINK_PDIN] = iolink_device_get_pdin_bits(device);
	sensor->pd_bits[IOLINK_PDOUT] = iolink_device_get_pdout_bits(device);
	sensor->has_isdu = iolink_device_has_isdu(device);
	sensor->timeout_ns = DEFAULT_TIMEOUT;
	sensor->epoll_fd = -1;
	sensor->timer_fd = -1;
	sensor->common.device_status = -1;
	return sensor;
}

/**
 * iolink_sensor_new() - address the device on a port by its profiles
 * @port: an open port, which has to outlive the sensor; open for writing to change anything
 *
 * Nothing is sent. The sensor belongs to the present link: after that its jobs fail with ENOLINK,
 * so they never reach a device that was swapped.
 *
 * Return: a sensor; or NULL, with ENOTCONN and a reason if no device is identified.
 */
struct iolink_sensor *iolink_sensor_new(struct iolink_port *port)
{
	struct iolink_status *status = iolink_read_status(port->ctx, port->id);
	struct iolink_sensor *sensor = NULL;

	if (status && iolink_status_get_device(status)) {
		sensor = new_for_link(port, status);
	} else if (status) {
		errno = ENOTCONN;
		iol_port_fail_errno(port, "cannot ask for profiles");
	}
	iolink_status_free(status);
	return sensor;
}

static void close_descriptors(struct iolink_sensor *sensor)
{
	if (sensor->epoll_fd >= 0)
		close(sensor->epoll_fd);
	if (sensor->timer_fd >= 0)
		close(sensor->timer_fd);
	sensor->epoll_fd = -1;
	sensor->timer_fd = -1;
}

/**
 * iolink_sensor_free() - free a sensor with its profile
 * @sensor: a sensor, or NULL
 *
 * This cancels a job or a teach as iolink_sensor_cancel() does, and so may block for up to 5 s.
 * The context's error stays as it is.
 */
void iolink_sensor_free(struct iolink_sensor *sensor)
{
	struct iolink_error error;
	int errnum = errno;

	if (!sensor)
		return;
	error = sensor->ctx->error;
	iolink_sensor_cancel(sensor, 0);
	sensor->ctx->error = error;
	close_descriptors(sensor);
	iolink_record_free(sensor->switching.record);
	iolink_profile_free(sensor->profile);
	iolink_profile_free(sensor->draft);
	free(sensor);
	errno = errnum;
}

/**
 * iolink_sensor_get_generation() - tell which link a sensor belongs to
 * @sensor: a sensor
 *
 * Return: the generation. A sample with another one may be from another device.
 */
uint32_t iolink_sensor_get_generation(const struct iolink_sensor *sensor)
{
	return sensor->generation;
}

/**
 * iolink_sensor_set_timeout() - limit the time of each job that follows
 * @sensor: a sensor
 * @timeout_ns: the limit, or %IOLINK_FOREVER; 30 s at first
 *
 * Each step of a teach is a job. The time between steps and that of the teach timer do not count.
 */
void iolink_sensor_set_timeout(struct iolink_sensor *sensor, int64_t timeout_ns)
{
	sensor->timeout_ns = timeout_ns;
}

static int watch(int epoll_fd, int fd)
{
	struct epoll_event event = { .events = EPOLLIN };

	return epoll_ctl(epoll_fd, EPOLL_CTL_ADD, fd, &event);
}

/**
 * iolink_sensor_get_fd() - get a descriptor to run jobs from an event loop
 * @sensor: a sensor
 *
 * It joins iolink_port_get_reply_fd() and a timer, so it is also readable while a reply to one of
 * the caller's own requests waits. Fetch those by their numbers: 0 would take the job's too.
 *
 * Return: a descriptor of the sensor's, readable when iolink_sensor_wait() has work; or -1.
 */
int iolink_sensor_get_fd(struct iolink_sensor *sensor)
{
	int reply_fd;

	if (sensor->epoll_fd >= 0)
		return sensor->epoll_fd;
	reply_fd = iolink_port_get_reply_fd(sensor->port);
	if (reply_fd < 0)
		return -1;
	sensor->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	sensor->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	if (sensor->epoll_fd < 0 || sensor->timer_fd < 0 || watch(sensor->epoll_fd, reply_fd) ||
	    watch(sensor->epoll_fd, sensor->timer_fd)) {
		iol_port_fail_errno(sensor->port, "cannot make a descriptor for jobs");
		close_descriptors(sensor);
		return -1;
	}
	iol_job_arm(sensor);
	return sensor->epoll_fd;
}

/**
 * iolink_sensor_get_activity() - tell what a sensor is doing
 * @sensor: a sensor
 *
 * Return: what the library does; iolink_sensor_get_teach_state() has the device's side.
 */
enum iolink_sensor_activity iolink_sensor_get_activity(const struct iolink_sensor *sensor)
{
	if (sensor->job.next)
		return sensor->job.activity;
	return sensor->teach.open ? IOLINK_SENSOR_WAITING : IOLINK_SENSOR_IDLE;
}

int iol_sensor_blame(struct iolink_sensor *sensor)
{
	return iol_fail_within(sensor->ctx, sensor->port->name);
}

int iol_sensor_check_change(struct iolink_sensor *sensor, unsigned int flags, bool needs_profile)
{
	if (iol_job_check(sensor, flags))
		return -1;
	if (sensor->teach.open)
		return iol_port_fail(sensor->port, EALREADY,
				     "a teach is open: finish or cancel it first");
	if (needs_profile && !sensor->profile)
		return iol_port_fail(sensor->port, EINVAL, "the profile has not been discovered");
	return 0;
}
