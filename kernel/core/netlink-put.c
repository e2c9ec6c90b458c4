// SPDX-License-Identifier: GPL-2.0
/*
 * Ports, events and controllers as netlink attributes
 */
#include <linux/pid.h>
#include <linux/slab.h>
#include <net/netlink.h>

#include "netlink.h"
#include "port.h"

/* A port at one moment, so that the thread does not wait for the lock while it is written out. */
struct port_copy {
	struct iolink_config config;
	struct iolink_status status;
	bool owned;
	pid_t owner;
	bool enabled;
	bool locked;
	bool supervised;
	bool bus_overloaded;
	u64 event_seq;
	u32 faults_dropped;
	unsigned int num_faults;
	struct iolink_event faults[IOLINK_FAULTS_MAX];
};

static void copy_port(struct iolink_port *port, struct port_copy *copy)
{
	spin_lock(&port->lock);
	copy->config = port->config;
	copy->status = port->status;
	copy->status.state = iolink_status_state(port, &copy->status.reason);
	copy->owned = port->outputs.owner;
	copy->owner = pid_vnr(port->outputs.owner_pid);
	copy->enabled = port->outputs.enabled;
	copy->locked = port->requests.holder;
	copy->supervised = port->supervisor;
	copy->bus_overloaded = port->bus_overloaded;
	copy->event_seq = port->events.seq;
	copy->faults_dropped = port->events.faults_dropped;
	copy->num_faults = port->events.num_faults;
	memcpy(copy->faults, port->events.faults, copy->num_faults * sizeof(*copy->faults));
	spin_unlock(&port->lock);
}

static int put_flag(struct sk_buff *skb, int type, bool set)
{
	return set ? nla_put_flag(skb, type) : 0;
}

static int put_hardware(struct sk_buff *skb, const struct iolink_port *port)
{
	return nla_put_u32(skb, IOLINK_A_PORT_ID, port->id) ||
	       nla_put_string(skb, IOLINK_A_PORT_NAME, dev_name(&port->dev)) ||
	       (port->label && nla_put_string(skb, IOLINK_A_PORT_LABEL, port->label)) ||
	       nla_put_string(skb, IOLINK_A_PORT_PATH, port->path) ||
	       nla_put_u32(skb, IOLINK_A_PORT_CONTROLLER_ID, port->controller_id) ||
	       nla_put_u32(skb, IOLINK_A_PORT_CHANNEL, port->index) ||
	       put_flag(skb, IOLINK_A_PORT_CLASS_B, port->class_b) ||
	       nla_put_u32(skb, IOLINK_A_PORT_CAPS, port->caps) ||
	       nla_put_u32(skb, IOLINK_A_PORT_OFFLOADS_SUPPORTED, port->offloads);
}

static int put_status(struct sk_buff *skb, const struct port_copy *copy)
{
	const struct iolink_status *status = &copy->status;

	return nla_put_u32(skb, IOLINK_A_PORT_STATE, status->state) ||
	       nla_put_u32(skb, IOLINK_A_PORT_REASON, status->reason) ||
	       nla_put_u32(skb, IOLINK_A_PORT_STEP, status->step) ||
	       nla_put_u32(skb, IOLINK_A_PORT_GENERATION, status->generation) ||
	       put_flag(skb, IOLINK_A_PORT_POWERED, status->powered) ||
	       (copy->owned && nla_put_u32(skb, IOLINK_A_PORT_OWNER_PID, copy->owner)) ||
	       put_flag(skb, IOLINK_A_PORT_OUTPUTS_ENABLED, copy->enabled) ||
	       put_flag(skb, IOLINK_A_PORT_LOCKED, copy->locked) ||
	       put_flag(skb, IOLINK_A_PORT_SUPERVISED, copy->supervised);
}

static int put_mseq(struct sk_buff *skb, int type, enum iolink_mseq mseq, int od_type, u8 od_len)
{
	return od_len && (nla_put_u32(skb, type, mseq) || nla_put_u8(skb, od_type, od_len));
}

static int put_device_nest(struct sk_buff *skb, const struct iolink_identity *identity)
{
	struct nlattr *nest = nla_nest_start(skb, IOLINK_A_PORT_DEVICE);

	if (!nest || nla_put_u32(skb, IOLINK_A_DEVICE_VENDOR_ID, identity->vendor_id) ||
	    nla_put_u32(skb, IOLINK_A_DEVICE_DEVICE_ID, identity->device_id) ||
	    nla_put_u32(skb, IOLINK_A_DEVICE_FUNCTION_ID, identity->function_id) ||
	    nla_put_u8(skb, IOLINK_A_DEVICE_REVISION, identity->revision) ||
	    nla_put_u32(skb, IOLINK_A_DEVICE_RATE, identity->rate) ||
	    nla_put_u32(skb, IOLINK_A_DEVICE_MIN_CYCLE_US, identity->min_cycle_us) ||
	    put_flag(skb, IOLINK_A_DEVICE_ISDU, identity->isdu) ||
	    put_flag(skb, IOLINK_A_DEVICE_SIO, identity->sio) ||
	    nla_put_u8(skb, IOLINK_A_DEVICE_PDIN_LEN, identity->pdin_len) ||
	    nla_put_u8(skb, IOLINK_A_DEVICE_PDOUT_LEN, identity->pdout_len) ||
	    nla_put_u16(skb, IOLINK_A_DEVICE_PDIN_BITS, identity->pdin_bits) ||
	    nla_put_u16(skb, IOLINK_A_DEVICE_PDOUT_BITS, identity->pdout_bits) ||
	    put_mseq(skb, IOLINK_A_DEVICE_PREOPERATE_MSEQ, identity->preoperate_mseq,
		     IOLINK_A_DEVICE_PREOPERATE_OD_LEN, identity->preoperate_od_len) ||
	    put_mseq(skb, IOLINK_A_DEVICE_OPERATE_MSEQ, identity->operate_mseq,
		     IOLINK_A_DEVICE_OPERATE_OD_LEN, identity->operate_od_len) ||
	    nla_put(skb, IOLINK_A_DEVICE_PAGE1, sizeof(identity->page1), identity->page1))
		return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static int put_timing(struct sk_buff *skb, const struct iolink_port *port,
		      const struct port_copy *copy)
{
	struct nlattr *nest = nla_nest_start(skb, IOLINK_A_PORT_TIMING);
	const struct iolink_status *status = &copy->status;
	const struct iolink_pace *pacing = &port->pacing;

	if (!nest || nla_put_u32(skb, IOLINK_A_TIMING_CYCLE_US, status->told_us) ||
	    nla_put_u32(skb, IOLINK_A_TIMING_PERIOD_NS, READ_ONCE(pacing->measured_ns)) ||
	    nla_put_u32(skb, IOLINK_A_TIMING_PACING,
			READ_ONCE(pacing->by_chip) ? IOLINK_PACING_CHIP : IOLINK_PACING_HOST) ||
	    (status->multiple && nla_put_u32(skb, IOLINK_A_TIMING_MULTIPLE, status->multiple)) ||
	    put_flag(skb, IOLINK_A_TIMING_IN_SYNC, READ_ONCE(pacing->in_sync)) ||
	    put_flag(skb, IOLINK_A_TIMING_BUS_OVERLOADED, copy->bus_overloaded))
		return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

int iolink_nl_put_event(struct sk_buff *skb, int type, const struct iolink_event *event)
{
	struct nlattr *nest = nla_nest_start(skb, type);

	if (!nest || nla_put_u64_64bit(skb, IOLINK_A_EVENT_SEQ, event->seq, IOLINK_A_EVENT_PAD) ||
	    nla_put_u64_64bit(skb, IOLINK_A_EVENT_TIME_NS, event->time_ns, IOLINK_A_EVENT_PAD) ||
	    nla_put_u32(skb, IOLINK_A_EVENT_GENERATION, event->generation) ||
	    nla_put_u8(skb, IOLINK_A_EVENT_QUALIFIER, event->qualifier) ||
	    nla_put_u16(skb, IOLINK_A_EVENT_CODE, event->code))
		return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static int put_faults(struct sk_buff *skb, const struct port_copy *copy)
{
	for (unsigned int i = 0; i < copy->num_faults; i++)
		if (iolink_nl_put_event(skb, IOLINK_A_PORT_FAULT, &copy->faults[i]))
			return -EMSGSIZE;
	return nla_put_u32(skb, IOLINK_A_PORT_FAULTS_DROPPED, copy->faults_dropped) ||
	       nla_put_u64_64bit(skb, IOLINK_A_PORT_EVENT_SEQ, copy->event_seq, IOLINK_A_PORT_PAD);
}

static int put_stats(struct sk_buff *skb, const struct iolink_port *port)
{
	struct nlattr *nest = nla_nest_start(skb, IOLINK_A_PORT_STATS);

	if (!nest)
		return -EMSGSIZE;
	for (int type = IOLINK_A_STATS_MSEQS; type <= IOLINK_A_STATS_MAX; type++)
		if (nla_put_u64_64bit(skb, type, atomic64_read(&port->stats[type]),
				      IOLINK_A_STATS_PAD))
			return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

int iolink_nl_put_port(struct sk_buff *skb, struct iolink_port *port)
{
	struct port_copy *copy = kmalloc(sizeof(*copy), GFP_KERNEL);
	bool full;

	if (!copy)
		return -ENOMEM;

	copy_port(port, copy);
	full = put_hardware(skb, port) || iolink_config_put(skb, &copy->config, port->caps) ||
	       put_status(skb, copy) ||
	       (copy->status.identity.known && put_device_nest(skb, &copy->status.identity)) ||
	       (copy->status.told_us && put_timing(skb, port, copy)) || put_faults(skb, copy) ||
	       put_stats(skb, port);
	kfree(copy);
	return full ? -EMSGSIZE : 0;
}

static int put_limit(struct sk_buff *skb, int type, const struct iolink_steps *steps, u32 value)
{
	return steps->count ? nla_put_u32(skb, type, value) : 0;
}

int iolink_nl_put_controller(struct sk_buff *skb, const struct iolink_controller *ctrl)
{
	const struct iolink_transceiver *xcvr = ctrl->xcvr;

	if (nla_put_u32(skb, IOLINK_A_CONTROLLER_ID, ctrl->id) ||
	    nla_put_string(skb, IOLINK_A_CONTROLLER_NAME, dev_name(xcvr->dev)) ||
	    nla_put_string(skb, IOLINK_A_CONTROLLER_DRIVER, dev_driver_string(xcvr->dev)) ||
	    nla_put_string(skb, IOLINK_A_CONTROLLER_MODEL, xcvr->model) ||
	    nla_put_u32(skb, IOLINK_A_CONTROLLER_PORTS, ctrl->num_ports) ||
	    nla_put_u32(skb, IOLINK_A_CONTROLLER_REASON, READ_ONCE(ctrl->reason)) ||
	    nla_put_string(skb, IOLINK_A_CONTROLLER_BUS_NAME, dev_name(xcvr->bus)) ||
	    nla_put_u32(skb, IOLINK_A_CONTROLLER_BUS_LOAD, READ_ONCE(ctrl->bus->load)) ||
	    put_limit(skb, IOLINK_A_CONTROLLER_CQ_LIMIT_MA, &xcvr->cq_limit_steps,
		      xcvr->cq_limit_ma) ||
	    put_limit(skb, IOLINK_A_CONTROLLER_CQ_BLANKING_US, &xcvr->cq_blanking_steps,
		      xcvr->cq_blanking_us) ||
	    put_limit(skb, IOLINK_A_CONTROLLER_CQ_RETRY_MS, &xcvr->cq_retry_steps,
		      xcvr->cq_retry_ms))
		return -EMSGSIZE;
	return 0;
}
