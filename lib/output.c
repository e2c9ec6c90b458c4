// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Process data to a device. Every write names the link that the caller has enabled, so that a
 * loop which keeps writing cannot move a newly plugged actuator.
 */
#include <string.h>
#include <sys/ioctl.h>

#include "port.h"

static int fail_output(struct iolink_port *port, int errnum, size_t len)
{
	struct iolink_cdev_info info;

	switch (errnum) {
	case EACCES:
		return iol_port_fail(port, errnum, "the outputs have not been claimed");
	case ENODATA:
		return iol_port_fail(port, errnum, "there are no outputs to write");
	case EMSGSIZE:
		if (ioctl(port->fd, IOLINK_IOC_INFO, &info) || !info.out_len)
			return iol_port_fail(port, errnum, "the outputs do not have %zu octets",
					     len);
		return iol_port_fail(port, errnum, "the outputs have %u octet%s, not %zu",
				     info.out_len, info.out_len == 1 ? "" : "s", len);
	case ERANGE:
		return iol_port_fail(port, errnum,
				     "a digital output is 0 or 1, and a watchdog at most %d s",
				     IOLINK_WATCHDOG_MAX_US / 1000000);
	case EPIPE:
		return iol_port_fail(
			port, errnum,
			"the outputs are in their fail-safe state until they are enabled");
	case ETIME:
		return iol_port_fail(port, errnum, "it is too late for the cycle at that time");
	case ENOSPC:
		return iol_port_fail(port, errnum, "%d outputs are scheduled already",
				     IOLINK_SCHEDULED_MAX);
	default:
		errno = errnum;
		return iol_port_fail_errno(port, "cannot write the outputs");
	}
}

static int send_output(struct iolink_port *port, struct iolink_cdev_output *output,
		       const void *data, size_t len)
{
	if (len > sizeof(output->data))
		return fail_output(port, EMSGSIZE, len);
	output->len = len;
	if (len)
		memcpy(output->data, data, len);
	if (!ioctl(port->fd, IOLINK_IOC_OUTPUT, output))
		return 0;
	/* No link has this generation: the outputs were never enabled. */
	return fail_output(port, errno == ESTALE && !output->generation ? EPIPE : errno, len);
}

/**
 * iolink_port_enable_outputs() - write the outputs and make them valid
 * @port: one that holds %IOLINK_CLAIM_OUTPUTS
 * @generation: of the link whose device the caller has checked; never 0
 * @data: the first outputs, in wire order
 * @len: exactly as many octets as the device takes
 * @watchdog_us: the longest time between writes before the fail-safe applies, or 0 for no limit
 *
 * Needed before the first write, and again after a lost link, a missed watchdog or
 * iolink_port_disable_outputs().
 *
 * Return: 0, or -1 with EACCES without the claim, ENOTCONN and a reason while no process data is
 * exchanged, ESTALE for another generation, EINVAL for generation 0, ENODATA if there are no
 * outputs, EMSGSIZE for another length, and ERANGE for a watchdog or a digital level out of
 * range.
 */
int iolink_port_enable_outputs(struct iolink_port *port, uint32_t generation, const void *data,
			       size_t len, uint32_t watchdog_us)
{
	struct iolink_cdev_output output = {
		.generation = generation,
		.flags = IOLINK_OUTPUT_ENABLE,
		.watchdog_us = watchdog_us,
	};
	struct iolink_cdev_info info;

	if (!generation) {
		/* A port that never had a link gives 0 itself, and then has a better explanation. */
		if (!ioctl(port->fd, IOLINK_IOC_INFO, &info) && !info.generation)
			return fail_output(port, ENOTCONN, len);
		return iol_port_fail(port, EINVAL,
				     "outputs are enabled for one link, whose generation is not 0");
	}
	if (send_output(port, &output, data, len))
		return -1;
	port->output_generation = generation;
	return 0;
}

/**
 * iolink_port_write_outputs() - write the outputs for the next cycle, and feed the watchdog
 * @port: one whose outputs are enabled
 * @data: in wire order
 * @len: exactly as many octets as the device takes
 *
 * Return: 0, or -1 with EPIPE while the outputs are not enabled, ESTALE once another link has
 * started, or as iolink_port_enable_outputs() fails.
 */
int iolink_port_write_outputs(struct iolink_port *port, const void *data, size_t len)
{
	struct iolink_cdev_output output = { .generation = port->output_generation };

	return send_output(port, &output, data, len);
}

/**
 * iolink_port_disable_outputs() - apply the fail-safe now, and keep the claim
 * @port: one that holds %IOLINK_CLAIM_OUTPUTS
 *
 * Return: 0, or -1 with EACCES without the claim.
 */
int iolink_port_disable_outputs(struct iolink_port *port)
{
	return ioctl(port->fd, IOLINK_IOC_DISABLE) ? fail_output(port, errno, 0) : 0;
}

/**
 * iolink_port_schedule_outputs() - write the outputs for a later cycle, and feed the watchdog
 * @port: one whose outputs are enabled
 * @data: in wire order
 * @len: exactly as many octets as the device takes
 * @time_ns: they leave in the first cycle that starts at or after this time, on the clock of the
 *	samples
 *
 * The flags of the samples tell of outputs that left late or never.
 *
 * Return: 0, or -1 with ETIME if that cycle is already on its way, ENOSPC if
 * %IOLINK_SCHEDULED_MAX are scheduled, or as iolink_port_write_outputs() fails.
 */
int iolink_port_schedule_outputs(struct iolink_port *port, const void *data, size_t len,
				 uint64_t time_ns)
{
	struct iolink_cdev_output output = {
		.generation = port->output_generation,
		.flags = IOLINK_OUTPUT_SCHEDULED,
		.time_ns = time_ns,
	};

	return time_ns ? send_output(port, &output, data, len) : fail_output(port, ETIME, len);
}

/**
 * iolink_port_unschedule_outputs() - take scheduled outputs back
 * @port: one that holds %IOLINK_CLAIM_OUTPUTS
 * @time_ns: the time that they were scheduled for, or 0 for all
 *
 * Return: 0, or -1 with ENOENT if none wait for that time.
 */
int iolink_port_unschedule_outputs(struct iolink_port *port, uint64_t time_ns)
{
	if (!ioctl(port->fd, IOLINK_IOC_UNSCHEDULE, &time_ns))
		return 0;
	if (errno == ENOENT)
		return iol_port_fail(port, ENOENT, "no outputs are scheduled for that time");
	return fail_output(port, errno, 0);
}

/**
 * iolink_ports_schedule_outputs() - write the outputs of several ports for the same time
 * @ports: ports whose outputs are enabled
 * @data: the outputs of each
 * @lens: the length of each
 * @count: the number of ports
 * @time_ns: as for iolink_port_schedule_outputs()
 *
 * If one port fails, all that those before it have scheduled for @time_ns is taken back. Leave
 * enough time for that: what has left cannot be recalled.
 *
 * Return: 0, or -1 as iolink_port_schedule_outputs() fails, with the error in the context of the
 * port that failed.
 */
int iolink_ports_schedule_outputs(struct iolink_port *const *ports, const void *const *data,
				  const size_t *lens, size_t count, uint64_t time_ns)
{
	size_t done = 0;
	int errnum;

	while (done < count &&
	       !iolink_port_schedule_outputs(ports[done], data[done], lens[done], time_ns))
		done++;
	if (done == count)
		return 0;
	errnum = errno;
	for (size_t i = 0; i < done; i++)
		ioctl(ports[i]->fd, IOLINK_IOC_UNSCHEDULE, &time_ns);
	errno = errnum;
	return -1;
}
