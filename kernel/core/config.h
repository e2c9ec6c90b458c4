/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The settings of a port
 */
#ifndef _IOLINK_CONFIG_H
#define _IOLINK_CONFIG_H

#include <linux/iolink.h>
#include <linux/iolink/driver.h>

struct genl_info;
struct iolink_port;
struct netlink_ext_ack;
struct nlattr;
struct sk_buff;

struct iolink_octets {
	u32 len;
	u8 data[IOLINK_PD_MAX];
};

/* The netlink specification describes each field. Numbers are all u32, for the sake of a table. */
struct iolink_config {
	u32 mode;
	u32 cycle_us;
	u32 power;
	u32 class_b_power;
	u32 vendor_id;
	u32 device_id;
	u32 revision;
	u32 gate;
	u32 failsafe;
	u32 isdu_timeout_ms;
	u32 slow_device;
	u32 lplus_blanking_us;
	u32 lplus_retry_ms;
	u32 input_filter_us;
	u32 offloads;
	u32 sync;
	u32 sync_base_us;
	u32 sync_multiple;
	u32 sync_offset_us;
	struct iolink_octets pattern;
	struct iolink_octets page2;
};

/* What follows from a changed setting. */
enum iolink_effect {
	IOLINK_EFFECT_NOTIFY = BIT(0),
	IOLINK_EFFECT_RESTART = BIT(1),
	IOLINK_EFFECT_DISTURB = BIT(2), /* the owner of the outputs has a say */
	IOLINK_EFFECT_POWER = BIT(3),
	IOLINK_EFFECT_FAILSAFE = BIT(4),
};

/* Who asks for a change. */
struct iolink_requester {
	const void *client; /* as in &iolink_outputs.owner, or NULL */
	bool force;
	struct netlink_ext_ack *extack;
};

/* config.c */
void iolink_config_init(struct iolink_port *port);
int iolink_config_parse(const struct iolink_port *port, struct iolink_config *config,
			struct genl_info *info);
int iolink_config_put(struct sk_buff *skb, const struct iolink_config *config, u32 caps);
u32 iolink_config_effects(const struct iolink_config *old, const struct iolink_config *new);
int iolink_step_pick(const struct iolink_steps *steps, bool raise, const struct nlattr *attr,
		     u32 *value, struct netlink_ext_ack *extack);

/* limits.c */
int iolink_controller_set_limits(struct iolink_controller *ctrl, struct genl_info *info);

/* control.c; the caller holds the mutex of a port that is not gone */
int iolink_port_configure(struct iolink_port *port, const struct iolink_config *config,
			  const struct iolink_requester *requester);
int iolink_port_act(struct iolink_port *port, enum iolink_action action, u32 argument,
		    const struct iolink_requester *requester);

#endif /* _IOLINK_CONFIG_H */
