// SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause)
/* Do not edit directly, auto-generated from: */
/*	Documentation/netlink/specs/iolink.yaml */
/* YNL-GEN kernel source */

#include <net/netlink.h>
#include <net/genetlink.h>

#include "netlink-gen.h"

#include <uapi/linux/iolink_netlink.h>

/* IOLINK_CMD_PORT_GET - do */
const struct nla_policy iolink_port_get_nl_policy[IOLINK_A_PORT_ID + 1] = {
	[IOLINK_A_PORT_ID] = { .type = NLA_U32, },
};

/* IOLINK_CMD_PORT_SET - do */
const struct nla_policy iolink_port_set_nl_policy[IOLINK_A_PORT_SYNC_OFFSET_US + 1] = {
	[IOLINK_A_PORT_ID] = { .type = NLA_U32, },
	[IOLINK_A_PORT_FD] = { .type = NLA_U32, },
	[IOLINK_A_PORT_FORCE] = { .type = NLA_FLAG, },
	[IOLINK_A_PORT_MODE] = NLA_POLICY_MAX(NLA_U32, 5),
	[IOLINK_A_PORT_CYCLE_US] = { .type = NLA_U32, },
	[IOLINK_A_PORT_POWER] = NLA_POLICY_MAX(NLA_U8, 1),
	[IOLINK_A_PORT_CLASS_B_POWER] = NLA_POLICY_MAX(NLA_U8, 1),
	[IOLINK_A_PORT_EXPECT_VENDOR_ID] = { .type = NLA_U32, },
	[IOLINK_A_PORT_EXPECT_DEVICE_ID] = { .type = NLA_U32, },
	[IOLINK_A_PORT_EXPECT_REVISION] = { .type = NLA_U8, },
	[IOLINK_A_PORT_GATE] = NLA_POLICY_MAX(NLA_U8, 1),
	[IOLINK_A_PORT_FAILSAFE] = NLA_POLICY_MAX(NLA_U32, 4),
	[IOLINK_A_PORT_FAILSAFE_PATTERN] = { .type = NLA_BINARY, },
	[IOLINK_A_PORT_PAGE2_PRESET] = { .type = NLA_BINARY, },
	[IOLINK_A_PORT_ISDU_TIMEOUT_MS] = { .type = NLA_U32, },
	[IOLINK_A_PORT_SLOW_DEVICE] = NLA_POLICY_MAX(NLA_U8, 1),
	[IOLINK_A_PORT_LPLUS_BLANKING_US] = { .type = NLA_U32, },
	[IOLINK_A_PORT_LPLUS_RETRY_MS] = { .type = NLA_U32, },
	[IOLINK_A_PORT_INPUT_FILTER_US] = { .type = NLA_U32, },
	[IOLINK_A_PORT_OFFLOADS] = NLA_POLICY_MASK(NLA_U32, 0x7),
	[IOLINK_A_PORT_SYNC] = NLA_POLICY_MAX(NLA_U32, 2),
	[IOLINK_A_PORT_SYNC_BASE_US] = { .type = NLA_U32, },
	[IOLINK_A_PORT_SYNC_MULTIPLE] = { .type = NLA_U32, },
	[IOLINK_A_PORT_SYNC_OFFSET_US] = { .type = NLA_U32, },
};

/* IOLINK_CMD_PORT_ACT - do */
const struct nla_policy iolink_port_act_nl_policy[IOLINK_A_PORT_OFF_MS + 1] = {
	[IOLINK_A_PORT_ID] = { .type = NLA_U32, },
	[IOLINK_A_PORT_FD] = { .type = NLA_U32, },
	[IOLINK_A_PORT_FORCE] = { .type = NLA_FLAG, },
	[IOLINK_A_PORT_ACTION] = NLA_POLICY_MAX(NLA_U32, 4),
	[IOLINK_A_PORT_OFF_MS] = { .type = NLA_U32, },
	[IOLINK_A_PORT_GENERATION] = { .type = NLA_U32, },
};

/* IOLINK_CMD_EVENT_POST - do */
const struct nla_policy iolink_event_post_nl_policy[IOLINK_A_PORT_CODE + 1] = {
	[IOLINK_A_PORT_ID] = { .type = NLA_U32, },
	[IOLINK_A_PORT_FD] = { .type = NLA_U32, },
	[IOLINK_A_PORT_GENERATION] = { .type = NLA_U32, },
	[IOLINK_A_PORT_QUALIFIER] = { .type = NLA_U8, },
	[IOLINK_A_PORT_CODE] = { .type = NLA_U16, },
};

/* IOLINK_CMD_CONTROLLER_GET - do */
const struct nla_policy iolink_controller_get_nl_policy[IOLINK_A_CONTROLLER_ID + 1] = {
	[IOLINK_A_CONTROLLER_ID] = { .type = NLA_U32, },
};

/* IOLINK_CMD_CONTROLLER_SET - do */
const struct nla_policy iolink_controller_set_nl_policy[IOLINK_A_CONTROLLER_CQ_RETRY_MS + 1] = {
	[IOLINK_A_CONTROLLER_ID] = { .type = NLA_U32, },
	[IOLINK_A_CONTROLLER_CQ_LIMIT_MA] = { .type = NLA_U32, },
	[IOLINK_A_CONTROLLER_CQ_BLANKING_US] = { .type = NLA_U32, },
	[IOLINK_A_CONTROLLER_CQ_RETRY_MS] = { .type = NLA_U32, },
};

/* Ops table for iolink */
const struct genl_ops iolink_nl_ops[6] = {
	{
		.cmd		= IOLINK_CMD_PORT_GET,
		.doit		= iolink_nl_port_get_doit,
		.dumpit		= iolink_nl_port_get_dumpit,
		.policy		= iolink_port_get_nl_policy,
		.maxattr	= IOLINK_A_PORT_ID,
	},
	{
		.cmd		= IOLINK_CMD_PORT_SET,
		.doit		= iolink_nl_port_set_doit,
		.policy		= iolink_port_set_nl_policy,
		.maxattr	= IOLINK_A_PORT_SYNC_OFFSET_US,
	},
	{
		.cmd		= IOLINK_CMD_PORT_ACT,
		.doit		= iolink_nl_port_act_doit,
		.policy		= iolink_port_act_nl_policy,
		.maxattr	= IOLINK_A_PORT_OFF_MS,
	},
	{
		.cmd		= IOLINK_CMD_EVENT_POST,
		.doit		= iolink_nl_event_post_doit,
		.policy		= iolink_event_post_nl_policy,
		.maxattr	= IOLINK_A_PORT_CODE,
	},
	{
		.cmd		= IOLINK_CMD_CONTROLLER_GET,
		.doit		= iolink_nl_controller_get_doit,
		.dumpit		= iolink_nl_controller_get_dumpit,
		.policy		= iolink_controller_get_nl_policy,
		.maxattr	= IOLINK_A_CONTROLLER_ID,
	},
	{
		.cmd		= IOLINK_CMD_CONTROLLER_SET,
		.doit		= iolink_nl_controller_set_doit,
		.policy		= iolink_controller_set_nl_policy,
		.maxattr	= IOLINK_A_CONTROLLER_CQ_RETRY_MS,
		.flags		= GENL_ADMIN_PERM,
	},
};

static const struct genl_multicast_group iolink_nl_mcgrps[] = {
	[IOLINK_NLGRP_MONITOR] = { "monitor", },
};
