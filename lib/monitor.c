// SPDX-License-Identifier: LGPL-2.1-or-later
/* Notifications of all ports. The kernel sends each in a datagram of its own. */
#include <limits.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "netlink.h"

#define DEFAULT_BUFFER_SIZE ((size_t)1 << 20)

struct iolink_notification {
	enum iolink_notification_kind kind;
	uint32_t port_id;
	struct iolink_status *status;
	struct iolink_event event;
	uint64_t lost;
};

/* The newest event of a port that we know of. */
struct mark {
	uint32_t port_id;
	uint64_t seq;
};

struct iolink_monitor {
	struct iolink_context *ctx;
	struct nl_sock *sock;
	int family;
	bool overrun;
	struct mark *marks;
	size_t mark_count;
	struct iolink_notification current;
};

/* Moves the mark of a port to @seq. @skipped takes the number of events in between. */
static int move_mark(struct iolink_monitor *monitor, uint32_t port_id, uint64_t seq,
		     uint64_t *skipped)
{
	struct mark *marks = monitor->marks;
	size_t i = 0;

	while (i < monitor->mark_count && marks[i].port_id != port_id)
		i++;
	if (i == monitor->mark_count) {
		marks = reallocarray(marks, i + 1, sizeof(*marks));
		if (!marks)
			return iol_fail_memory(monitor->ctx);
		marks[i] = (struct mark){ .port_id = port_id };
		monitor->marks = marks;
		monitor->mark_count++;
	}
	if (skipped)
		*skipped = seq > marks[i].seq ? seq - marks[i].seq - 1 : 0;
	marks[i].seq = seq;
	return 0;
}

static int mark_port(struct iolink_monitor *monitor, const struct iolink_status *status)
{
	return move_mark(monitor, iolink_status_get_id(status), iolink_status_get_event_seq(status),
			 NULL);
}

static int join(struct iolink_monitor *monitor, int group)
{
	int ret = nl_socket_add_membership(monitor->sock, group);

	return ret < 0 ? iol_nl_fail(monitor->ctx, ret) : 0;
}

struct iolink_monitor *iol_monitor_open_bare(struct iolink_context *ctx)
{
	struct iolink_monitor *monitor = iol_alloc(ctx, sizeof(*monitor));
	int group;

	if (!monitor)
		return NULL;
	monitor->ctx = iol_context_get(ctx);
	monitor->sock = iol_nl_open(ctx, &monitor->family, &group);
	if (!monitor->sock || iolink_monitor_set_buffer_size(monitor, DEFAULT_BUFFER_SIZE))
		goto close_monitor;
	if (nl_socket_set_nonblocking(monitor->sock)) {
		iol_fail_errno(ctx, NULL, "cannot set up a netlink socket");
		goto close_monitor;
	}
	/* The group of generic netlink's own controller tells when the module is loaded again. */
	if (join(monitor, GENL_ID_CTRL) || join(monitor, group))
		goto close_monitor;
	return monitor;

close_monitor:
	iolink_monitor_close(monitor);
	return NULL;
}

/**
 * iolink_monitor_open() - start listening to all ports
 * @ctx: a context
 *
 * To miss nothing, open the monitor first and list the ports then. It needs no privilege, and
 * goes on working when the kernel module is unloaded and loaded again.
 *
 * Return: the monitor; or NULL, with EPROTONOSUPPORT if the kernel has no IO-Link support.
 */
struct iolink_monitor *iolink_monitor_open(struct iolink_context *ctx)
{
	struct iolink_monitor *monitor = iol_monitor_open_bare(ctx);
	struct iolink_status_list *list = monitor ? iolink_list_ports(ctx) : NULL;
	int ret = list ? 0 : -1;

	for (size_t i = 0; !ret && i < iolink_status_list_get_count(list); i++)
		ret = mark_port(monitor, iolink_status_list_get(list, i));
	iolink_status_list_free(list);
	if (!ret)
		return monitor;
	iolink_monitor_close(monitor);
	return NULL;
}

/**
 * iolink_monitor_close() - stop listening
 * @monitor: a monitor, or NULL
 */
void iolink_monitor_close(struct iolink_monitor *monitor)
{
	int errnum = errno;

	if (!monitor)
		return;
	iolink_status_free(monitor->current.status);
	nl_socket_free(monitor->sock);
	iolink_context_free(monitor->ctx);
	free(monitor->marks);
	free(monitor);
	errno = errnum;
}

/**
 * iolink_monitor_set_buffer_size() - set how much may wait to be read
 * @monitor: a monitor
 * @size: octets; a new monitor asks for 1 MiB. Without CAP_NET_ADMIN the kernel grants at most
 *	net.core.rmem_max.
 *
 * Return: 0, or -1.
 */
int iolink_monitor_set_buffer_size(struct iolink_monitor *monitor, size_t size)
{
	int fd = iolink_monitor_get_fd(monitor);
	int value = size < INT_MAX ? (int)size : INT_MAX;

	if (setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &value, sizeof(value)) &&
	    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &value, sizeof(value)))
		return iol_fail_errno(monitor->ctx, NULL, "cannot size the monitor's buffer");
	return 0;
}

/**
 * iolink_monitor_get_fd() - get a descriptor for an event loop
 * @monitor: a monitor
 *
 * Return: one that is readable while iolink_monitor_read() has work. Do not read or close it.
 */
int iolink_monitor_get_fd(const struct iolink_monitor *monitor)
{
	return nl_socket_get_fd(monitor->sock);
}

/* The functions named take_* return 1 for a notification, 0 for none, or -1. */

static int take_status(struct iolink_monitor *monitor, struct nlmsghdr *header,
		       enum iolink_notification_kind kind)
{
	struct iolink_notification *ntf = &monitor->current;

	ntf->kind = kind;
	ntf->status = iol_status_class.parse(monitor->ctx, header);
	if (!ntf->status)
		return -1;
	ntf->port_id = iolink_status_get_id(ntf->status);
	/* The next port with this number counts its events from the start. */
	if (kind == IOLINK_PORT_REMOVED && move_mark(monitor, ntf->port_id, 0, NULL))
		return -1;
	return 1;
}

static int take_event(struct iolink_monitor *monitor, struct nlmsghdr *header)
{
	struct iolink_notification *ntf = &monitor->current;
	struct nlattr *attrs[IOLINK_A_PORT_MAX + 1];

	if (iol_attr_parse(monitor->ctx, header, attrs, IOLINK_A_PORT_MAX, IOLINK_A_PORT_EVENT))
		return -1;
	ntf->kind = IOLINK_PORT_EVENT;
	ntf->port_id = iol_attr_number(attrs[IOLINK_A_PORT_ID]);
	iol_event_parse(&ntf->event, attrs[IOLINK_A_PORT_EVENT]);
	return move_mark(monitor, ntf->port_id, ntf->event.seq, &ntf->lost) ? -1 : 1;
}

/* The module may have been loaded again, unseen if its announcement was among the losses. */
static int take_overrun(struct iolink_monitor *monitor)
{
	int family, group;
	struct nl_sock *sock = iol_nl_open(monitor->ctx, &family, &group);

	monitor->overrun = false;
	monitor->current.kind = IOLINK_MONITOR_OVERRUN;
	if (!sock)
		return errno == EPROTONOSUPPORT ? 1 : -1;
	nl_socket_free(sock);
	monitor->family = family;
	return join(monitor, group) ? -1 : 1;
}

static bool announces_family(struct nlmsghdr *header)
{
	struct nlattr *name = nlmsg_find_attr(header, GENL_HDRLEN, CTRL_ATTR_FAMILY_NAME);

	return genlmsg_hdr(header)->cmd == CTRL_CMD_NEWFAMILY && name &&
	       !nla_strcmp(name, IOLINK_FAMILY_NAME);
}

static int take_message(struct iolink_monitor *monitor, struct nlmsghdr *header)
{
	if (header->nlmsg_type == NLMSG_ERROR)
		return monitor->overrun ? take_overrun(monitor) : 0;
	if (!genlmsg_valid_hdr(header, 0))
		return 0;
	if (header->nlmsg_type == GENL_ID_CTRL)
		return announces_family(header) ? take_overrun(monitor) : 0;
	if (header->nlmsg_type != monitor->family)
		return 0;

	switch (genlmsg_hdr(header)->cmd) {
	case IOLINK_CMD_PORT_CREATE_NTF:
		return take_status(monitor, header, IOLINK_PORT_ADDED);
	case IOLINK_CMD_PORT_CHANGE_NTF:
		return take_status(monitor, header, IOLINK_PORT_CHANGED);
	case IOLINK_CMD_PORT_DELETE_NTF:
		return take_status(monitor, header, IOLINK_PORT_REMOVED);
	case IOLINK_CMD_EVENT_NTF:
		return take_event(monitor, header);
	default:
		return 0;
	}
}

/*
 * The kernel tells of an overrun ahead of the older messages that still wait. A caller who listed
 * the ports at once would then overwrite that list with stale news. So the overrun is reported
 * behind them, by the acknowledgement of an empty request, which also keeps the socket readable.
 */
static void queue_overrun(struct iolink_monitor *monitor)
{
	if (monitor->overrun && !iol_wait(NULL, NULL, iolink_monitor_get_fd(monitor), 0))
		nl_send_simple(monitor->sock, NLMSG_NOOP, NLM_F_ACK, NULL, 0);
}

/* Does not wait. */
static int take_next(struct iolink_monitor *monitor)
{
	int ret = 0;

	while (!ret) {
		struct sockaddr_nl sender;
		unsigned char *data;
		int len = nl_recv(monitor->sock, &sender, &data, NULL);

		if (!len || len == -NLE_AGAIN)
			return monitor->overrun ? take_overrun(monitor) : 0;
		/* That is libnl's word for ENOBUFS too. */
		if (len == -NLE_NOMEM && errno == ENOBUFS) {
			monitor->overrun = true;
			continue;
		}
		if (len < 0)
			return iol_nl_fail(monitor->ctx, len);
		if (!sender.nl_pid && nlmsg_ok((struct nlmsghdr *)data, len))
			ret = take_message(monitor, (struct nlmsghdr *)data);
		free(data);
	}
	if (ret > 0)
		queue_overrun(monitor);
	return ret;
}

int iol_monitor_read_until(struct iolink_monitor *monitor,
			   const struct iolink_notification **notification, int64_t deadline)
{
	int ret;

	iolink_status_free(monitor->current.status);
	monitor->current = (struct iolink_notification){ .status = NULL };
	while (!(ret = take_next(monitor)) && !iol_expired(deadline))
		if (iol_wait(monitor->ctx, NULL, iolink_monitor_get_fd(monitor), deadline) < 0)
			return -1;
	if (ret > 0)
		*notification = &monitor->current;
	return ret;
}

/**
 * iolink_monitor_read() - get the next notification
 * @monitor: a monitor
 * @notification: takes one that lasts until the next read
 * @timeout_ns: the longest wait; 0 not to wait, or %IOLINK_FOREVER
 *
 * %IOLINK_MONITOR_OVERRUN comes in the place of what was lost, after all that is older.
 *
 * Return: 1 with a notification, 0 when the time is up, or -1, with EINTR after a signal.
 */
int iolink_monitor_read(struct iolink_monitor *monitor,
			const struct iolink_notification **notification, int64_t timeout_ns)
{
	return iol_monitor_read_until(monitor, notification, iol_deadline(timeout_ns));
}

/**
 * iolink_notification_get_kind() - tell what a notification reports
 * @ntf: a notification
 *
 * Return: its kind.
 */
enum iolink_notification_kind iolink_notification_get_kind(const struct iolink_notification *ntf)
{
	return ntf->kind;
}

/**
 * iolink_notification_get_port_id() - tell which port a notification is about
 * @ntf: a notification
 *
 * Return: its number; 0 for an overrun, which is about all ports.
 */
uint32_t iolink_notification_get_port_id(const struct iolink_notification *ntf)
{
	return ntf->port_id;
}

/**
 * iolink_notification_get_status() - get the port as it was then
 * @ntf: a notification
 *
 * Return: a snapshot that lasts as long as @ntf, or NULL for an event or an overrun.
 */
const struct iolink_status *iolink_notification_get_status(const struct iolink_notification *ntf)
{
	return ntf->status;
}

/**
 * iolink_notification_get_event() - get the event of a notification
 * @ntf: a notification
 *
 * Return: an event that lasts as long as @ntf, or NULL for the other kinds.
 */
const struct iolink_event *iolink_notification_get_event(const struct iolink_notification *ntf)
{
	return ntf->kind == IOLINK_PORT_EVENT ? &ntf->event : NULL;
}

/**
 * iolink_notification_get_lost() - count the events that were missed
 * @ntf: a notification
 *
 * Return: how many events of this port came between the last one that the monitor knew of and
 * this one.
 */
uint64_t iolink_notification_get_lost(const struct iolink_notification *ntf)
{
	return ntf->lost;
}
