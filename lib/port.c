// SPDX-License-Identifier: LGPL-2.1-or-later
/* An open port: its descriptors, claims and notices. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "port.h"

int iol_port_fail(struct iolink_port *port, int errnum, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	iol_fail_va(port->ctx, port->name, errnum, format, args);
	va_end(args);
	return -1;
}

static int fail_without_link(struct iolink_port *port, const char *what)
{
	struct iolink_cdev_info info;

	if (ioctl(port->fd, IOLINK_IOC_INFO, &info))
		return iol_port_fail(port, ENOTCONN, "%s: there is no link", what);
	if (info.reason == IOLINK_REASON_NONE)
		return iol_port_fail(port, ENOTCONN, "%s in state %s", what,
				     iolink_enum_name(IOLINK_ENUM_STATE, info.state));
	iol_port_fail(port, ENOTCONN, "%s: %s", what,
		      iolink_enum_text(IOLINK_ENUM_REASON, info.reason));
	port->ctx->error.reason = info.reason;
	return -1;
}

int iol_port_fail_errno(struct iolink_port *port, const char *what)
{
	switch (errno) {
	case ENODEV:
		return iol_port_fail(port, ENODEV, "the port has gone");
	case EBADF:
		return iol_port_fail(port, EBADF, "%s: the port is not open for writing", what);
	case ESTALE:
		return iol_port_fail(port, ESTALE,
				     "%s: the link has started anew, perhaps with another device",
				     what);
	case ENOTCONN:
		return fail_without_link(port, what);
	default:
		return iol_fail_errno(port->ctx, port->name, what);
	}
}

int iol_node_open(struct iolink_context *ctx, uint32_t id, int access)
{
	char name[IOL_NAME_SIZE], path[sizeof("/dev/") + IOL_NAME_SIZE];
	int fd;

	iol_port_name(name, id);
	snprintf(path, sizeof(path), "/dev/%s", name);
	fd = open(path, access | O_NONBLOCK | O_CLOEXEC);
	if (fd >= 0)
		return fd;
	if (errno == ENOENT || errno == ENXIO || errno == ENODEV)
		return iol_fail(ctx, name, ENODEV, "no such port at %s", path);
	if (errno == EMFILE)
		return iol_fail(ctx, name, EMFILE,
				"too many open files: of this process, or more than %d of the port",
				IOLINK_FILES_MAX);
	return iol_fail(ctx, name, errno, "cannot open %s for %s: %m", path,
			access == O_RDONLY ? "reading" : "writing");
}

static int map_snapshot(struct iolink_port *port)
{
	void *page = mmap(NULL, getpagesize(), PROT_READ, MAP_SHARED, port->fd, 0);

	if (page == MAP_FAILED)
		return iol_port_fail_errno(port, "cannot map the newest sample");
	port->snapshot = page;
	port->sample_size = port->snapshot->sample.size;
	if (port->sample_size < sizeof(struct iolink_sample))
		port->sample_size = sizeof(struct iolink_sample);
	return 0;
}

/**
 * iolink_port_open() - open a port for process data and parameters
 * @ctx: a context
 * @id: number of the port
 * @flags: bits of &enum iolink_open_flag
 *
 * The permissions of /dev/iolinkN decide who may. Opening changes nothing on the wire, and
 * samples are queued from now on.
 *
 * Return: the port; or NULL, with ENODEV if there is none, EACCES without the right, and EMFILE
 * if it is open %IOLINK_FILES_MAX times.
 */
struct iolink_port *iolink_port_open(struct iolink_context *ctx, uint32_t id, unsigned int flags)
{
	struct iolink_port *port;

	if (flags & ~IOLINK_OPEN_WRITE) {
		iol_fail(ctx, NULL, EINVAL, "unknown flags %#x", flags);
		return NULL;
	}
	port = iol_alloc(ctx, sizeof(*port));
	if (!port)
		return NULL;
	port->ctx = iol_context_get(ctx);
	port->id = id;
	iol_port_name(port->name, id);
	port->writable = flags & IOLINK_OPEN_WRITE;
	port->reply_fd = -1;
	port->news_fd = -1;
	port->fd = iol_node_open(ctx, id, port->writable ? O_RDWR : O_RDONLY);
	if (port->fd < 0 || map_snapshot(port)) {
		iolink_port_close(port);
		return NULL;
	}
	return port;
}

static void close_if_open(int fd)
{
	if (fd >= 0)
		close(fd);
}

/**
 * iolink_port_close() - close a port
 * @port: an open port, or NULL
 *
 * Its requests are cancelled, its claims end, and its outputs go to their fail-safe state. A child
 * of fork() that closes its copy leaves the claims of its parent alone.
 */
void iolink_port_close(struct iolink_port *port)
{
	uint32_t claims = IOLINK_CLAIM_OUTPUTS | IOLINK_CLAIM_PARAMETERS | IOLINK_CLAIM_SUPERVISOR;
	int errnum = errno;

	if (!port)
		return;
	/* A child may have inherited the descriptor, so closing is not enough. */
	if (port->claimant && port->claimant == getpid())
		ioctl(port->fd, IOLINK_IOC_UNCLAIM, &claims);
	if (port->snapshot)
		munmap((void *)port->snapshot, getpagesize());
	close_if_open(port->reply_fd);
	close_if_open(port->news_fd);
	close_if_open(port->fd);
	iolink_context_free(port->ctx);
	free(port);
	errno = errnum;
}

/**
 * iolink_port_get_id() - get the number of an open port
 * @port: an open port
 *
 * Return: N of iolinkN.
 */
uint32_t iolink_port_get_id(const struct iolink_port *port)
{
	return port->id;
}

/**
 * iolink_port_get_context() - get the context of an open port
 * @port: an open port
 *
 * Return: the context that takes its errors. It is borrowed: do not free it.
 */
struct iolink_context *iolink_port_get_context(const struct iolink_port *port)
{
	return port->ctx;
}

static int fail_claimed(struct iolink_port *port, uint32_t claims)
{
	char wanted[96] = "";
	uint32_t bit;

	for (size_t i = 0; !iolink_enum_at(IOLINK_ENUM_CLAIM, i, &bit); i++)
		if (claims & bit)
			iol_append(wanted, sizeof(wanted), "%s%s", *wanted ? " or " : "",
				   iolink_enum_text(IOLINK_ENUM_CLAIM, bit));
	return iol_port_fail(port, EBUSY, "another client holds %s", wanted);
}

/**
 * iolink_port_claim() - take what only one client of a port can hold
 * @port: open for writing
 * @claims: bits of &enum iolink_claim; all are taken, or none
 *
 * Return: 0, or -1 with EBUSY if another client holds one and EBADF if @port is not open for
 * writing.
 */
int iolink_port_claim(struct iolink_port *port, uint32_t claims)
{
	if (!ioctl(port->fd, IOLINK_IOC_CLAIM, &claims)) {
		port->claimant = getpid();
		return 0;
	}
	return errno == EBUSY ? fail_claimed(port, claims) :
				iol_port_fail_errno(port, "cannot claim");
}

/**
 * iolink_port_unclaim() - give claims up
 * @port: an open port
 * @claims: bits of &enum iolink_claim
 *
 * Outputs go to their fail-safe state, and a block or data storage transfer that was left open
 * is broken.
 *
 * Return: 0, or -1.
 */
int iolink_port_unclaim(struct iolink_port *port, uint32_t claims)
{
	if (ioctl(port->fd, IOLINK_IOC_UNCLAIM, &claims))
		return iol_port_fail_errno(port, "cannot give up the claim");
	if (claims & IOLINK_CLAIM_OUTPUTS)
		port->output_generation = 0;
	return 0;
}

/* Turns the port's EPOLLPRI into plain readability, which every event loop can wait for. */
static int open_epoll(struct iolink_port *port, int *fd, uint32_t trigger)
{
	struct epoll_event event = { .events = EPOLLPRI | trigger };
	int epoll;

	if (*fd >= 0)
		return 0;
	epoll = epoll_create1(EPOLL_CLOEXEC);
	if (epoll < 0 || epoll_ctl(epoll, EPOLL_CTL_ADD, port->fd, &event)) {
		iol_fail_errno(port->ctx, port->name, "cannot watch for replies");
		close_if_open(epoll);
		return -1;
	}
	*fd = epoll;
	return 0;
}

/* By edge, since a reply or a notice that the caller leaves waiting would make a level spin. */
int iol_port_wait_news(struct iolink_port *port, int64_t deadline)
{
	struct epoll_event event;
	int ret;

	if (iol_expired(deadline))
		return 0;
	if (open_epoll(port, &port->news_fd, EPOLLET))
		return -1;
	ret = iol_wait(port->ctx, port->name, port->news_fd, deadline);
	if (ret > 0 && epoll_wait(port->news_fd, &event, 1, 0) < 0)
		return iol_fail_errno(port->ctx, port->name, "cannot wait");
	return ret;
}

/**
 * iolink_port_read_notices() - fetch what a supervisor has to attend to
 * @port: one that holds %IOLINK_CLAIM_SUPERVISOR
 * @generation: takes that of the link they are about; may be NULL
 * @timeout_ns: the longest wait; 0 not to wait, or %IOLINK_FOREVER
 *
 * Return: bits of &enum iolink_notice, 0 when the time is up, or -1.
 */
int iolink_port_read_notices(struct iolink_port *port, uint32_t *generation, int64_t timeout_ns)
{
	int64_t deadline = iol_deadline(timeout_ns);
	struct iolink_cdev_notices fetched;
	int ret;

	do {
		if (ioctl(port->fd, IOLINK_IOC_NOTICES, &fetched))
			return iol_port_fail_errno(port, "cannot read the notices of a supervisor");
		if (fetched.notices) {
			if (generation)
				*generation = fetched.generation;
			return (int)fetched.notices;
		}
		ret = iol_port_wait_news(port, deadline);
	} while (ret > 0);
	return ret;
}

/**
 * iolink_port_get_sample_fd() - get a descriptor to wait for samples
 * @port: an open port
 *
 * Return: one that is readable at the watermark and when validity changes, and hangs up when the
 * port goes. Do not read or close it.
 */
int iolink_port_get_sample_fd(const struct iolink_port *port)
{
	return port->fd;
}

/**
 * iolink_port_get_reply_fd() - get a descriptor to wait for replies and notices
 * @port: an open port
 *
 * Return: one that is readable while either waits or the port has gone, or -1. Do not read or
 * close it.
 */
int iolink_port_get_reply_fd(struct iolink_port *port)
{
	return open_epoll(port, &port->reply_fd, 0) ? -1 : port->reply_fd;
}

/**
 * iolink_port_read_info() - get what an exchange of process data needs
 * @port: an open port
 *
 * This is one system call and allocates nothing.
 *
 * Return: a record that lasts until the next such call for @port; or NULL, with ENODEV if the
 * port has gone.
 */
const struct iolink_info *iolink_port_read_info(struct iolink_port *port)
{
	if (!ioctl(port->fd, IOLINK_IOC_INFO, &port->info.raw))
		return &port->info;
	iol_port_fail_errno(port, "cannot read the state");
	return NULL;
}

/**
 * iolink_info_get_state() - tell what the port is doing
 * @info: what iolink_port_read_info() gave
 *
 * Return: the state.
 */
enum iolink_state iolink_info_get_state(const struct iolink_info *info)
{
	return info->raw.state;
}

/**
 * iolink_info_get_reason() - tell why the port is not operating
 * @info: what iolink_port_read_info() gave
 *
 * Return: the reason, or %IOLINK_REASON_NONE.
 */
enum iolink_reason iolink_info_get_reason(const struct iolink_info *info)
{
	return info->raw.reason;
}

/**
 * iolink_info_get_generation() - get the generation of the link
 * @info: what iolink_port_read_info() gave
 *
 * Return: a number that changes with each start-up; 0 before the first.
 */
uint32_t iolink_info_get_generation(const struct iolink_info *info)
{
	return info->raw.generation;
}

/**
 * iolink_info_get_cycle_us() - get the cycle or sampling period
 * @info: what iolink_port_read_info() gave
 *
 * Return: microseconds; 0 while there is no exchange.
 */
uint32_t iolink_info_get_cycle_us(const struct iolink_info *info)
{
	return info->raw.cycle_us;
}

/**
 * iolink_info_get_claims() - tell what this open port holds
 * @info: what iolink_port_read_info() gave
 *
 * Return: bits of &enum iolink_claim.
 */
uint32_t iolink_info_get_claims(const struct iolink_info *info)
{
	return info->raw.claims;
}

/**
 * iolink_info_get_in_len() - get the length of the input
 * @info: what iolink_port_read_info() gave
 *
 * Return: octets; 0 while there is no exchange.
 */
size_t iolink_info_get_in_len(const struct iolink_info *info)
{
	return info->raw.in_len;
}

/**
 * iolink_info_get_out_len() - get the length of the output
 * @info: what iolink_port_read_info() gave
 *
 * Return: octets; 0 while there is no exchange.
 */
size_t iolink_info_get_out_len(const struct iolink_info *info)
{
	return info->raw.out_len;
}
