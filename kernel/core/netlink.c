// SPDX-License-Identifier: GPL-2.0
/*
 * The operations of the generic netlink family
 */
#include <linux/file.h>
#include <linux/module.h>

#include "file.h"
#include "netlink-gen.h"
#include "netlink.h"

#define EVENT_MESSAGE_SIZE 128

#define OFF_MS_DEFAULT 1000
#define OFF_MS_MAX     60000

static const struct genl_multicast_group groups[] = {
	[IOLINK_NLGRP_MONITOR] = { .name = IOLINK_MCGRP_MONITOR },
};

static struct genl_family family __ro_after_init = {
	.name = IOLINK_FAMILY_NAME,
	.version = IOLINK_FAMILY_VERSION,
	.module = THIS_MODULE,
	.parallel_ops = true,
	.ops = iolink_nl_ops,
	.n_ops = ARRAY_SIZE(iolink_nl_ops),
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};

/* Where a message goes; all zero for a notification. */
struct address {
	u32 portid;
	u32 seq;
	int flags;
};

static struct address reply_address(const struct genl_info *info)
{
	return (struct address){ info->snd_portid, info->snd_seq };
}

static struct address dump_address(const struct netlink_callback *cb)
{
	return (struct address){ NETLINK_CB(cb->skb).portid, cb->nlh->nlmsg_seq, NLM_F_MULTI };
}

static int end_message(struct sk_buff *skb, void *header, int err)
{
	if (err)
		genlmsg_cancel(skb, header);
	else
		genlmsg_end(skb, header);
	return err;
}

static int port_message(struct sk_buff *skb, struct iolink_port *port, u8 cmd, struct address to)
{
	void *header = genlmsg_put(skb, to.portid, to.seq, &family, to.flags, cmd);

	return header ? end_message(skb, header, iolink_nl_put_port(skb, port)) : -EMSGSIZE;
}

static int controller_message(struct sk_buff *skb, const struct iolink_controller *ctrl,
			      struct address to)
{
	void *header = genlmsg_put(skb, to.portid, to.seq, &family, to.flags,
				   IOLINK_CMD_CONTROLLER_GET);

	return header ? end_message(skb, header, iolink_nl_put_controller(skb, ctrl)) : -EMSGSIZE;
}

static int event_message(struct sk_buff *skb, const struct iolink_port *port,
			 const struct iolink_event *event)
{
	void *header = genlmsg_put(skb, 0, 0, &family, 0, IOLINK_CMD_EVENT_NTF);

	if (!header || nla_put_u32(skb, IOLINK_A_PORT_ID, port->id))
		return -EMSGSIZE;
	return end_message(skb, header, iolink_nl_put_event(skb, IOLINK_A_PORT_EVENT, event));
}

static int send_reply(struct sk_buff *skb, struct genl_info *info, int err)
{
	if (!err)
		return genlmsg_reply(skb, info);
	nlmsg_free(skb);
	return err;
}

static void send_notification(struct sk_buff *skb, int err)
{
	if (!err) {
		genlmsg_multicast(&family, skb, 0, IOLINK_NLGRP_MONITOR, GFP_KERNEL);
		return;
	}
	/* Listeners learn that they have missed something, as if their socket had overflowed. */
	nlmsg_free(skb);
	genl_set_err(&family, &init_net, 0, IOLINK_NLGRP_MONITOR, -ENOBUFS);
}

void iolink_nl_notify_port(struct iolink_port *port, u8 cmd)
{
	struct sk_buff *skb;

	if (!genl_has_listeners(&family, &init_net, IOLINK_NLGRP_MONITOR))
		return;
	skb = nlmsg_new(NLMSG_DEFAULT_SIZE, GFP_KERNEL);
	send_notification(skb, skb ? port_message(skb, port, cmd, (struct address){}) : -ENOMEM);
}

void iolink_nl_notify_event(struct iolink_port *port, const struct iolink_event *event)
{
	struct sk_buff *skb;

	if (!genl_has_listeners(&family, &init_net, IOLINK_NLGRP_MONITOR))
		return;
	skb = genlmsg_new(EVENT_MESSAGE_SIZE, GFP_KERNEL);
	send_notification(skb, skb ? event_message(skb, port, event) : -ENOMEM);
}

static bool lacks(struct genl_info *info, int type)
{
	if (!GENL_REQ_ATTR_CHECK(info, type))
		return false;
	GENL_SET_ERR_MSG(info, "a required attribute is missing");
	return true;
}

static struct iolink_port *get_port(struct genl_info *info)
{
	struct iolink_port *port;
	unsigned long id;

	if (lacks(info, IOLINK_A_PORT_ID))
		return ERR_PTR(-EINVAL);

	id = nla_get_u32(info->attrs[IOLINK_A_PORT_ID]);
	port = iolink_port_get_next(&id);
	if (port && id == nla_get_u32(info->attrs[IOLINK_A_PORT_ID]))
		return port;

	if (port)
		iolink_port_put(port);
	NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[IOLINK_A_PORT_ID], "there is no such port");
	return ERR_PTR(-ENODEV);
}

int iolink_nl_port_get_doit(struct sk_buff *request, struct genl_info *info)
{
	struct iolink_port *port = get_port(info);
	struct sk_buff *skb;
	int err;

	if (IS_ERR(port))
		return PTR_ERR(port);

	skb = nlmsg_new(NLMSG_DEFAULT_SIZE, GFP_KERNEL);
	err = skb ? port_message(skb, port, IOLINK_CMD_PORT_GET, reply_address(info)) : -ENOMEM;
	iolink_port_put(port);
	return send_reply(skb, info, err);
}

static int end_dump(struct sk_buff *skb, int err)
{
	return err && (err != -EMSGSIZE || !skb->len) ? err : skb->len;
}

int iolink_nl_port_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	unsigned long *id = (unsigned long *)&cb->args[0];
	struct iolink_port *port;
	int err = 0;

	while (!err && (port = iolink_port_get_next(id))) {
		err = port_message(skb, port, IOLINK_CMD_PORT_GET, dump_address(cb));
		iolink_port_put(port);
		if (!err)
			++*id;
	}
	return end_dump(skb, err);
}

/* The writable descriptor of the port that came with a request, NULL, or an error. */
static struct file *get_credential(struct genl_info *info, const struct iolink_port *port)
{
	const struct nlattr *attr = info->attrs[IOLINK_A_PORT_FD];
	const struct iolink_file *client;
	struct file *filp;

	if (!attr)
		return NULL;

	filp = fget(nla_get_u32(attr));
	client = filp && filp->f_op == &iolink_fops ? filp->private_data : NULL;
	if (client && client->port == port && client->writable)
		return filp;

	if (filp)
		fput(filp);
	NL_SET_ERR_MSG_ATTR(info->extack, attr, "that is not a writable descriptor of this port");
	return ERR_PTR(-EPERM);
}

typedef int change_fn(struct iolink_port *port, struct genl_info *info,
		      const struct iolink_requester *requester);

static int run_change(struct iolink_port *port, struct genl_info *info, struct file *filp,
		      change_fn *change)
{
	struct iolink_requester requester = {
		.client = filp ? filp->private_data : NULL,
		.force = nla_get_flag(info->attrs[IOLINK_A_PORT_FORCE]),
		.extack = info->extack,
	};
	int err = mutex_lock_killable(&port->mutex);

	if (err)
		return err;
	if (port->gone) {
		GENL_SET_ERR_MSG(info, "the port has been removed");
		err = -ENODEV;
	} else {
		err = change(port, info, &requester);
	}
	mutex_unlock(&port->mutex);
	return err;
}

static int change_port(struct sk_buff *request, struct genl_info *info, change_fn *change)
{
	struct iolink_port *port = get_port(info);
	struct file *filp;
	int err;

	if (IS_ERR(port))
		return PTR_ERR(port);

	filp = get_credential(info, port);
	if (IS_ERR(filp)) {
		err = PTR_ERR(filp);
	} else if (filp || netlink_capable(request, CAP_NET_ADMIN)) {
		err = run_change(port, info, filp, change);
		if (filp)
			fput(filp);
	} else {
		GENL_SET_ERR_MSG(info, "a change needs write access to the port, or CAP_NET_ADMIN");
		err = -EPERM;
	}
	iolink_port_put(port);
	return err;
}

static int set_port(struct iolink_port *port, struct genl_info *info,
		    const struct iolink_requester *requester)
{
	struct iolink_config config = port->config;
	int err = iolink_config_parse(port, &config, info);

	return err ?: iolink_port_configure(port, &config, requester);
}

int iolink_nl_port_set_doit(struct sk_buff *request, struct genl_info *info)
{
	return change_port(request, info, set_port);
}

static int act_on_port(struct iolink_port *port, struct genl_info *info,
		       const struct iolink_requester *requester)
{
	const struct nlattr *off_ms = info->attrs[IOLINK_A_PORT_OFF_MS];
	u32 argument = off_ms ? nla_get_u32(off_ms) : OFF_MS_DEFAULT;
	enum iolink_action action;

	if (lacks(info, IOLINK_A_PORT_ACTION))
		return -EINVAL;
	action = nla_get_u32(info->attrs[IOLINK_A_PORT_ACTION]);

	if (action == IOLINK_ACTION_POWER_CYCLE && (!argument || argument > OFF_MS_MAX)) {
		NL_SET_ERR_MSG_ATTR(info->extack, off_ms, "the off time must be 1 to 60000 ms");
		return -ERANGE;
	}
	if (action == IOLINK_ACTION_RELEASE) {
		if (lacks(info, IOLINK_A_PORT_GENERATION))
			return -EINVAL;
		argument = nla_get_u32(info->attrs[IOLINK_A_PORT_GENERATION]);
	}
	return iolink_port_act(port, action, argument, requester);
}

int iolink_nl_port_act_doit(struct sk_buff *request, struct genl_info *info)
{
	return change_port(request, info, act_on_port);
}

static int post_event(struct iolink_port *port, struct genl_info *info,
		      const struct iolink_requester *requester)
{
	struct nlattr **attrs = info->attrs;
	u8 qualifier;
	int err;

	if (lacks(info, IOLINK_A_PORT_GENERATION) || lacks(info, IOLINK_A_PORT_QUALIFIER) ||
	    lacks(info, IOLINK_A_PORT_CODE))
		return -EINVAL;

	qualifier = nla_get_u8(attrs[IOLINK_A_PORT_QUALIFIER]);
	if (!(qualifier & IOLINK_EVENT_MODE) || !(qualifier & IOLINK_EVENT_TYPE)) {
		NL_SET_ERR_MSG_ATTR(info->extack, attrs[IOLINK_A_PORT_QUALIFIER],
				    "the qualifier needs a mode and a type");
		return -EINVAL;
	}

	err = iolink_events_post(port, nla_get_u32(attrs[IOLINK_A_PORT_GENERATION]), qualifier,
				 nla_get_u16(attrs[IOLINK_A_PORT_CODE]));
	if (err == -ESTALE)
		GENL_SET_ERR_MSG(info, "that link generation is over");
	else if (err == -ENOTCONN)
		GENL_SET_ERR_MSG(info, "the port has no link to a device");
	else if (err == -EEXIST)
		GENL_SET_ERR_MSG(info, "the kernel has raised that fault, and only it can end it");
	else if (err == -ENOSPC)
		GENL_SET_ERR_MSG(info, "the list of standing faults is full");
	return err;
}

int iolink_nl_event_post_doit(struct sk_buff *request, struct genl_info *info)
{
	return change_port(request, info, post_event);
}

/* Needs the mutex of the controllers. */
static struct iolink_controller *find_controller(struct genl_info *info)
{
	const struct nlattr *id = info->attrs[IOLINK_A_CONTROLLER_ID];
	struct iolink_controller *ctrl;

	if (lacks(info, IOLINK_A_CONTROLLER_ID))
		return ERR_PTR(-EINVAL);

	ctrl = xa_load(&iolink_controllers, nla_get_u32(id));
	if (ctrl)
		return ctrl;
	NL_SET_ERR_MSG_ATTR(info->extack, id, "there is no such controller");
	return ERR_PTR(-ENODEV);
}

int iolink_nl_controller_get_doit(struct sk_buff *request, struct genl_info *info)
{
	struct sk_buff *skb = genlmsg_new(NLMSG_DEFAULT_SIZE, GFP_KERNEL);
	struct iolink_controller *ctrl;
	int err;

	if (!skb)
		return -ENOMEM;

	mutex_lock(&iolink_controllers_mutex);
	ctrl = find_controller(info);
	err = IS_ERR(ctrl) ? PTR_ERR(ctrl) : controller_message(skb, ctrl, reply_address(info));
	mutex_unlock(&iolink_controllers_mutex);
	return send_reply(skb, info, err);
}

int iolink_nl_controller_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct iolink_controller *ctrl;
	unsigned long id;
	int err = 0;

	mutex_lock(&iolink_controllers_mutex);
	xa_for_each_start(&iolink_controllers, id, ctrl, cb->args[0]) {
		err = controller_message(skb, ctrl, dump_address(cb));
		if (err)
			break;
		cb->args[0] = id + 1;
	}
	mutex_unlock(&iolink_controllers_mutex);
	return end_dump(skb, err);
}

int iolink_nl_controller_set_doit(struct sk_buff *request, struct genl_info *info)
{
	struct iolink_controller *ctrl;
	int err;

	mutex_lock(&iolink_controllers_mutex);
	ctrl = find_controller(info);
	err = IS_ERR(ctrl) ? PTR_ERR(ctrl) : iolink_controller_set_limits(ctrl, info);
	mutex_unlock(&iolink_controllers_mutex);
	return err;
}

int __init iolink_nl_register(void)
{
	return genl_register_family(&family);
}

void iolink_nl_unregister(void)
{
	genl_unregister_family(&family);
}
