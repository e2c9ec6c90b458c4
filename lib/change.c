// SPDX-License-Identifier: LGPL-2.1-or-later
/* Changes to a port. The right is CAP_NET_ADMIN, or a writable descriptor of the port. */
#include <fcntl.h>
#include <unistd.h>

#include "netlink.h"
#include "port.h"

struct target {
	struct iolink_context *ctx;
	uint32_t id;
	const struct iolink_port *port; /* NULL if it is not open */
	char name[IOL_NAME_SIZE];
};

static struct target target_by_id(struct iolink_context *ctx, uint32_t id)
{
	struct target target = { .ctx = ctx, .id = id };

	iol_port_name(target.name, id);
	return target;
}

static struct target target_by_port(const struct iolink_port *port)
{
	struct target target = target_by_id(port->ctx, port->id);

	target.port = port;
	return target;
}

static int send_with_fd(const struct target *target, struct nl_msg *msg, int fd)
{
	if (nla_put_u32(msg, IOLINK_A_PORT_FD, fd))
		return iol_fail_memory(target->ctx);
	return iol_nl_send(target->ctx, target->name, msg);
}

static int send_with_node(const struct target *target, struct nl_msg *msg)
{
	int fd = iol_node_open(target->ctx, target->id, O_WRONLY);
	int ret;

	if (fd < 0 && (errno == EACCES || errno == EPERM || errno == ENODEV))
		return iol_fail(target->ctx, target->name, EPERM,
				"a change needs CAP_NET_ADMIN or the right to write /dev/%s",
				target->name);
	if (fd < 0)
		return -1;
	ret = send_with_fd(target, msg, fd);
	close(fd);
	return ret;
}

static int send_change(const struct target *target, struct nl_msg *msg, unsigned int flags)
{
	if (flags & ~IOLINK_CHANGE_FORCE)
		return iol_fail(target->ctx, target->name, EINVAL, "unknown flags %#x", flags);
	if ((flags & IOLINK_CHANGE_FORCE) && nla_put_flag(msg, IOLINK_A_PORT_FORCE))
		return iol_fail_memory(target->ctx);
	if (target->port && !target->port->writable)
		return iol_fail(target->ctx, target->name, EBADF,
				"the port is not open for writing");
	if (target->port)
		return send_with_fd(target, msg, target->port->fd);
	/* The node comes second, so that an administrator gets through when all its files are taken. */
	if (!iol_nl_send(target->ctx, target->name, msg))
		return 0;
	return errno == EPERM ? send_with_node(target, msg) : -1;
}

static struct nl_msg *new_change(const struct target *target, uint8_t command)
{
	return iol_nl_request(target->ctx, command, IOLINK_A_PORT_ID, target->id);
}

static int configure(struct target target, const struct iolink_config *config, unsigned int flags)
{
	struct nl_msg *msg = new_change(&target, IOLINK_CMD_PORT_SET);
	int ret;

	if (!msg)
		return -1;
	ret = iol_config_put(target.ctx, target.name, msg, config, false);
	if (!ret)
		ret = send_change(&target, msg, flags);
	nlmsg_free(msg);
	return ret;
}

static int put_argument(struct nl_msg *msg, enum iolink_action action, uint32_t argument)
{
	if (action == IOLINK_ACTION_RELEASE)
		return nla_put_u32(msg, IOLINK_A_PORT_GENERATION, argument);
	return argument ? nla_put_u32(msg, IOLINK_A_PORT_OFF_MS, argument) : 0;
}

static int act(struct target target, enum iolink_action action, uint32_t argument,
	       unsigned int flags)
{
	struct nl_msg *msg;
	int ret;

	if (argument && action != IOLINK_ACTION_RELEASE && action != IOLINK_ACTION_POWER_CYCLE)
		return iol_fail(target.ctx, target.name, EINVAL, "%s takes no argument",
				iolink_enum_name(IOLINK_ENUM_ACTION, action));
	msg = new_change(&target, IOLINK_CMD_PORT_ACT);
	if (!msg)
		return -1;
	if (nla_put_u32(msg, IOLINK_A_PORT_ACTION, action) || put_argument(msg, action, argument))
		ret = iol_fail_memory(target.ctx);
	else
		ret = send_change(&target, msg, flags);
	nlmsg_free(msg);
	return ret;
}

static int post_event(struct target target, uint32_t generation, uint8_t qualifier, uint16_t code)
{
	struct nl_msg *msg = new_change(&target, IOLINK_CMD_EVENT_POST);
	int ret;

	if (!msg)
		return -1;
	if (nla_put_u32(msg, IOLINK_A_PORT_GENERATION, generation) ||
	    nla_put_u8(msg, IOLINK_A_PORT_QUALIFIER, qualifier) ||
	    nla_put_u16(msg, IOLINK_A_PORT_CODE, code))
		ret = iol_fail_memory(target.ctx);
	else
		ret = send_change(&target, msg, 0);
	nlmsg_free(msg);
	return ret;
}

/**
 * iolink_configure() - change the settings of a port
 * @ctx: a context
 * @id: number of the port
 * @config: the settings to change, all or none
 * @flags: bits of &enum iolink_change_flag
 *
 * Needs CAP_NET_ADMIN or the right to write /dev/iolinkN. A change of mode, cycle, power,
 * checks, gate, presets, reply window, offloads or synchronisation restarts the link.
 *
 * Return: 0, or -1 with ENODEV for an unknown port, EPERM without the right, ERANGE for a value
 * out of range, EINVAL for settings that contradict each other or belong to a controller,
 * EOPNOTSUPP if the hardware cannot, and EBUSY if it would disturb outputs that have an owner.
 */
int iolink_configure(struct iolink_context *ctx, uint32_t id, const struct iolink_config *config,
		     unsigned int flags)
{
	return configure(target_by_id(ctx, id), config, flags);
}

/**
 * iolink_act() - do something to a port once
 * @ctx: a context
 * @id: number of the port
 * @action: what to do
 * @argument: for a power cycle the off time in milliseconds, or 0 for a second; for a release
 *	the generation of the link; else 0
 * @flags: bits of &enum iolink_change_flag
 *
 * Return: 0, or -1 as iolink_configure() fails; for a release also with ESTALE for another
 * generation and EALREADY if the link is not waiting.
 */
int iolink_act(struct iolink_context *ctx, uint32_t id, enum iolink_action action,
	       uint32_t argument, unsigned int flags)
{
	return act(target_by_id(ctx, id), action, argument, flags);
}

/**
 * iolink_post_event() - raise an event of a port
 * @ctx: a context
 * @id: number of the port
 * @generation: of the link that it is about
 * @qualifier: from iolink_port_qualifier()
 * @code: the EventCode
 *
 * An error that appears holds a gated link in the fault state until it disappears or the link is
 * released. Posted faults end with their link.
 *
 * Return: 0, or -1 with ESTALE for another generation, or as iolink_configure() fails.
 */
int iolink_post_event(struct iolink_context *ctx, uint32_t id, uint32_t generation,
		      uint8_t qualifier, uint16_t code)
{
	return post_event(target_by_id(ctx, id), generation, qualifier, code);
}

/**
 * iolink_port_configure() - change the settings of an open port
 * @port: open for writing
 * @config: the settings to change, all or none
 * @flags: bits of &enum iolink_change_flag
 *
 * Needs no other right. The owner of the outputs does not have to force a change that it makes
 * this way.
 *
 * Return: 0, or -1 with EBADF if @port is not open for writing, or as iolink_configure() fails.
 */
int iolink_port_configure(struct iolink_port *port, const struct iolink_config *config,
			  unsigned int flags)
{
	return configure(target_by_port(port), config, flags);
}

/**
 * iolink_port_act() - do something to an open port once
 * @port: open for writing
 * @action: what to do
 * @argument: as for iolink_act()
 * @flags: bits of &enum iolink_change_flag
 *
 * Return: 0, or -1 with EBADF if @port is not open for writing, or as iolink_act() fails.
 */
int iolink_port_act(struct iolink_port *port, enum iolink_action action, uint32_t argument,
		    unsigned int flags)
{
	return act(target_by_port(port), action, argument, flags);
}

/**
 * iolink_port_post_event() - raise an event of an open port
 * @port: open for writing
 * @generation: of the link that it is about
 * @qualifier: from iolink_port_qualifier()
 * @code: the EventCode
 *
 * Return: 0, or -1 with EBADF if @port is not open for writing, or as iolink_post_event() fails.
 */
int iolink_port_post_event(struct iolink_port *port, uint32_t generation, uint8_t qualifier,
			   uint16_t code)
{
	return post_event(target_by_port(port), generation, qualifier, code);
}
