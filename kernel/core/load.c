// SPDX-License-Identifier: GPL-2.0
/*
 * How much of a bus the cycles of its ports take
 */
#include <linux/math64.h>

#include "port.h"

/* Per M-sequence: the host's time around the transfers. */
#define OVERHEAD_NS (10 * NSEC_PER_USEC)

/* MC, CKT and CKS */
#define FRAMING_OCTETS 3

/* What telling one port to send takes of the host's time. */
#define SEND_NS	       (3 * NSEC_PER_USEC)
#define ADVANCE_MAX_NS (40 * NSEC_PER_USEC)

/* From the last synchronous port's load to the deadline. */
#define PRELOAD_MARGIN_NS (30 * NSEC_PER_USEC)

static u32 transfer_ns(const struct iolink_port *port, unsigned int octets)
{
	return octets * port->ctrl->octet_ns;
}

static u32 port_load(const struct iolink_port *port)
{
	const struct iolink_identity *identity = &port->engine.identity;
	const struct iolink_costs *costs = &port->ctrl->xcvr->costs;
	unsigned int octets = FRAMING_OCTETS + identity->operate_od_len;

	if (port->link.phase == IOLINK_PHASE_DIGITAL)
		return (transfer_ns(port, FRAMING_OCTETS) + OVERHEAD_NS / 2) /
		       iolink_digital_period_us(port);
	if (!port->pacing.running)
		return 0;

	if (identity->operate_mseq != IOLINK_MSEQ_INTERLEAVED)
		octets += identity->pdin_len + identity->pdout_len;
	octets += costs->load + costs->send + costs->fetch;
	return DIV_ROUND_UP(transfer_ns(port, octets) + OVERHEAD_NS, port->engine.cycle.period_us);
}

static bool has_deadlines(const struct iolink_port *port)
{
	return port->pacing.running && port->pacing.sync;
}

static u32 port_preload_ns(const struct iolink_port *port)
{
	const struct iolink_identity *identity = &port->engine.identity;
	unsigned int octets = FRAMING_OCTETS + identity->operate_od_len + identity->pdout_len;

	if (!has_deadlines(port))
		return 0;
	return transfer_ns(port, port->ctrl->xcvr->costs.load + octets) + OVERHEAD_NS / 2;
}

/*
 * Ports with one deadline start one after the other, so the first of them begins a little early.
 * Other transceivers count for more, because an interrupt between two calls only ever delays.
 */
static u32 port_advance_ns(const struct iolink_port *port)
{
	const struct iolink_controller *ctrl;
	const struct iolink_port *other;
	u32 advance = 0;

	if (!has_deadlines(port))
		return 0;

	for_each_controller(ctrl, port->ctrl->bus) {
		u32 send_ns = ctrl->xcvr->costs.send * ctrl->octet_ns + SEND_NS;

		for_each_port(other, ctrl) {
			if (other != port && has_deadlines(other) &&
			    other->config.sync_offset_us == port->config.sync_offset_us)
				advance += ctrl == port->ctrl ? send_ns / 2 : send_ns * 2 / 3;
		}
	}
	return min_t(u32, advance, ADVANCE_MAX_NS);
}

static void flag_overload(struct iolink_bus *bus, bool overloaded)
{
	struct iolink_controller *ctrl;
	struct iolink_port *port;

	for_each_controller(ctrl, bus) {
		for_each_port(port, ctrl) {
			if (port->bus_overloaded == overloaded)
				continue;
			spin_lock(&port->lock);
			port->bus_overloaded = overloaded;
			if (port->status.exchanging)
				iolink_status_changed(port);
			spin_unlock(&port->lock);
		}
	}
}

/* Count again, after a controller has come or gone, or a port has begun or ended its cycles. */
void iolink_bus_survey(struct iolink_bus *bus)
{
	struct iolink_controller *ctrl;
	struct iolink_port *port;
	u32 load = 0;

	bus->num_controllers = 0;
	bus->active_ports = 0;
	bus->preload_ns = PRELOAD_MARGIN_NS;
	for_each_controller(ctrl, bus) {
		ctrl->slot = bus->num_controllers++;
		ctrl->octet_ns = div_u64((u64)BITS_PER_BYTE * NSEC_PER_SEC, ctrl->xcvr->bus_hz);
		ctrl->cyclic_ports = 0;
		for_each_port(port, ctrl) {
			bus->active_ports += port->link.phase != IOLINK_PHASE_IDLE;
			ctrl->cyclic_ports += port->pacing.running;
			iolink_pacing_survey(port);
			bus->preload_ns += port_preload_ns(port);
			load += port_load(port);
		}
	}
	for_each_controller(ctrl, bus)
		for_each_port(port, ctrl)
			port->pacing.advance_ns = port_advance_ns(port);
	WRITE_ONCE(bus->load, load);
	flag_overload(bus, load > IOLINK_BUS_LOAD_MAX);
}
