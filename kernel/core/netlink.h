/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The generic netlink family
 */
#ifndef _IOLINK_NETLINK_H
#define _IOLINK_NETLINK_H

#include <linux/types.h>

struct iolink_controller;
struct iolink_event;
struct iolink_port;
struct sk_buff;

/* netlink.c */
int iolink_nl_register(void);
void iolink_nl_unregister(void);
void iolink_nl_notify_port(struct iolink_port *port, u8 cmd);
void iolink_nl_notify_event(struct iolink_port *port, const struct iolink_event *event);

/* netlink-put.c; each returns 0 or a negative errno */
int iolink_nl_put_port(struct sk_buff *skb, struct iolink_port *port);
int iolink_nl_put_event(struct sk_buff *skb, int type, const struct iolink_event *event);
int iolink_nl_put_controller(struct sk_buff *skb, const struct iolink_controller *ctrl);

#endif /* _IOLINK_NETLINK_H */
