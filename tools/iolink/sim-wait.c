// SPDX-License-Identifier: GPL-2.0
/* Waiting for the master to notice that a device has come or gone. */
#include "sim.h"

/* Three of the longest cycles, with much to spare. */
#define LOSS_TIMEOUT_NS (3 * NSEC_PER_SEC)

struct iolink_status *sim_await(const struct sim_port *port,
				bool (*reached)(const struct iolink_status *status),
				uint64_t timeout_ns)
{
	struct iolink_monitor *monitor = iolink_monitor_open(context());
	uint64_t deadline = now_ns() + timeout_ns;

	if (!monitor)
		die_library();
	for (;;) {
		const struct iolink_notification *change;
		uint64_t now = now_ns();
		struct iolink_status *status = port_status(port->id);

		if (reached(status) || now >= deadline) {
			iolink_monitor_close(monitor);
			return status;
		}
		iolink_status_free(status);
		if (iolink_monitor_read(monitor, &change, (int64_t)(deadline - now)) < 0)
			die_library();
	}
}

static bool has_no_link(const struct iolink_status *status)
{
	enum iolink_state state = iolink_status_get_state(status);

	return state < IOLINK_STATE_STARTUP || state > IOLINK_STATE_FAULT;
}

void sim_await_loss(const struct sim_port *port)
{
	iolink_status_free(sim_await(port, has_no_link, LOSS_TIMEOUT_NS));
}
