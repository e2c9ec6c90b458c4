/* SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause) */
/* Do not edit directly, auto-generated from: */
/*	Documentation/netlink/specs/iolink.yaml */
/* YNL-GEN kernel header */

#ifndef _LINUX_IOLINK_GEN_H
#define _LINUX_IOLINK_GEN_H

#include <net/netlink.h>
#include <net/genetlink.h>

#include <uapi/linux/iolink_netlink.h>

extern const struct nla_policy iolink_port_get_nl_policy[IOLINK_A_PORT_ID + 1];

extern const struct nla_policy iolink_port_set_nl_policy[IOLINK_A_PORT_SYNC_OFFSET_US + 1];

extern const struct nla_policy iolink_port_act_nl_policy[IOLINK_A_PORT_OFF_MS + 1];

extern const struct nla_policy iolink_event_post_nl_policy[IOLINK_A_PORT_CODE + 1];

extern const struct nla_policy iolink_controller_get_nl_policy[IOLINK_A_CONTROLLER_ID + 1];

extern const struct nla_policy iolink_controller_set_nl_policy[IOLINK_A_CONTROLLER_CQ_RETRY_MS + 1];

/* Ops table for iolink */
extern const struct genl_ops iolink_nl_ops[6];

int iolink_nl_port_get_doit(struct sk_buff *skb, struct genl_info *info);
int iolink_nl_port_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb);
int iolink_nl_port_set_doit(struct sk_buff *skb, struct genl_info *info);
int iolink_nl_port_act_doit(struct sk_buff *skb, struct genl_info *info);
int iolink_nl_event_post_doit(struct sk_buff *skb, struct genl_info *info);
int iolink_nl_controller_get_doit(struct sk_buff *skb, struct genl_info *info);
int iolink_nl_controller_get_dumpit(struct sk_buff *skb,
				    struct netlink_callback *cb);
int iolink_nl_controller_set_doit(struct sk_buff *skb, struct genl_info *info);

enum {
	IOLINK_NLGRP_MONITOR,
};

#endif /* _LINUX_IOLINK_GEN_H */
