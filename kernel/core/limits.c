// SPDX-License-Identifier: GPL-2.0
/*
 * The C/Q limits, which the ports of a controller share
 */
#include <net/genetlink.h>

#include "port.h"

struct limits {
	struct iolink_controller *ctrl;
	u32 limit_ma;
	u32 blanking_us;
	u32 retry_ms;
};

static int call_set_limits(void *arg)
{
	const struct limits *limits = arg;
	struct iolink_controller *ctrl = limits->ctrl;

	ctrl->xcvr->cq_limit_ma = limits->limit_ma;
	ctrl->xcvr->cq_blanking_us = limits->blanking_us;
	ctrl->xcvr->cq_retry_ms = limits->retry_ms;

	/* A transceiver that cannot take them now gets them when it is set up again. */
	if (ctrl->reason == IOLINK_REASON_NONE)
		iolink_controller_op(ctrl, set_limits);
	return 0;
}

/* Change them as a request says. Needs the mutex of the controllers. */
int iolink_controller_set_limits(struct iolink_controller *ctrl, struct genl_info *info)
{
	const struct iolink_transceiver *xcvr = ctrl->xcvr;
	struct limits limits = { ctrl, xcvr->cq_limit_ma, xcvr->cq_blanking_us, xcvr->cq_retry_ms };
	struct nlattr **attrs = info->attrs;
	int err;

	if (!xcvr->ops->set_limits) {
		GENL_SET_ERR_MSG(info, "the transceiver has no settable C/Q limits");
		return -EOPNOTSUPP;
	}

	err = iolink_step_pick(&xcvr->cq_limit_steps, false, attrs[IOLINK_A_CONTROLLER_CQ_LIMIT_MA],
			       &limits.limit_ma, info->extack);
	if (err)
		return err;
	err = iolink_step_pick(&xcvr->cq_blanking_steps, true,
			       attrs[IOLINK_A_CONTROLLER_CQ_BLANKING_US], &limits.blanking_us,
			       info->extack);
	if (err)
		return err;
	err = iolink_step_pick(&xcvr->cq_retry_steps, true, attrs[IOLINK_A_CONTROLLER_CQ_RETRY_MS],
			       &limits.retry_ms, info->extack);
	if (err)
		return err;
	return iolink_bus_call(ctrl->bus, call_set_limits, &limits);
}
