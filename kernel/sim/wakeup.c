// SPDX-License-Identifier: GPL-2.0
/* For all models: the wake-up pulse, and the search for a device's rate */

#include "framer.h"

#define PULSE_DELAY_NS (80 * NSEC_PER_USEC)
#define PULSE_NS       (80 * NSEC_PER_USEC)
#define PULSE_TAIL_NS  (100 * NSEC_PER_USEC)
#define ATTEMPTS       3

/* T_REN, T_DMT and T_DWU of the standard. */
#define RECEIVE_ENABLE_NS (500 * NSEC_PER_USEC)
#define PAUSE_BITS	  28
#define SLOW_PAUSE_BITS	  37
#define RETRY_NS	  (30 * NSEC_PER_MSEC)
#define SLOW_RETRY_NS	  (50 * NSEC_PER_MSEC)
#define SLOW_FAILURE_NS	  (290 * NSEC_PER_MSEC)

#define PROBE_REPLY_LEN 2

static void sim_wakeup_next(struct sim_wakeup *wakeup, enum sim_wakeup_step step, u64 time)
{
	wakeup->step = step;
	wakeup->at = time;
}

void sim_wakeup_start(struct sim_wakeup *wakeup, const struct sim_wakeup_ops *ops,
		      struct sim_port *port, bool search)
{
	*wakeup = (struct sim_wakeup){
		.ops = ops,
		.port = port,
		.searching = search,
		.pulse_high = !sim_line_cq(port),
		.start = port->chip->now,
	};
	sim_wakeup_next(wakeup, WAKEUP_PULSE, wakeup->start + PULSE_DELAY_NS);
}

void sim_wakeup_stop(struct sim_wakeup *wakeup)
{
	sim_wakeup_next(wakeup, WAKEUP_IDLE, SIM_NEVER);
}

static void sim_wakeup_finish(struct sim_wakeup *wakeup, enum sim_com com)
{
	sim_wakeup_stop(wakeup);
	wakeup->ops->finish(wakeup, com);
}

static void sim_wakeup_plan_probe(struct sim_wakeup *wakeup, enum sim_com com, u64 pause_from)
{
	u32 bits = wakeup->port->chip->quirks.estcom_slow ? SLOW_PAUSE_BITS : PAUSE_BITS;

	wakeup->com = com;
	sim_wakeup_next(wakeup, WAKEUP_PROBE,
			pause_from + sim_bits_ns(bits, wakeup->ops->rate(wakeup, com)));
}

static void sim_wakeup_pulse(struct sim_wakeup *wakeup)
{
	u64 now = wakeup->port->chip->now;

	if (wakeup->attempts++)
		wakeup->pulse_high = !sim_line_cq(wakeup->port);
	wakeup->pulse_start = now;
	if (wakeup->ops->pulse(wakeup))
		sim_line_wakeup(wakeup->port, wakeup->pulse_high, PULSE_NS);

	if (wakeup->searching)
		sim_wakeup_plan_probe(wakeup, COM3, now + RECEIVE_ENABLE_NS);
	else
		sim_wakeup_next(wakeup, WAKEUP_PULSE_OVER, now + PULSE_NS + PULSE_TAIL_NS);
}

static void sim_wakeup_probe(struct sim_wakeup *wakeup)
{
	static const u8 read_min_cycle_time[] = { 0xa2, 0x00 };

	sim_wakeup_next(wakeup, WAKEUP_LISTEN, SIM_NEVER);
	wakeup->ops->probe(wakeup, read_min_cycle_time, sizeof(read_min_cycle_time),
			   PROBE_REPLY_LEN, wakeup->ops->rate(wakeup, wakeup->com));
}

void sim_wakeup_probed(struct sim_wakeup *wakeup, bool answered)
{
	bool slow = wakeup->port->chip->quirks.estcom_slow;

	if (answered)
		sim_wakeup_finish(wakeup, wakeup->com);
	else if (wakeup->com > COM1)
		sim_wakeup_plan_probe(wakeup, wakeup->com - 1, wakeup->port->line.frame.end_ns);
	else if (wakeup->attempts < ATTEMPTS)
		sim_wakeup_next(wakeup, WAKEUP_PULSE,
				wakeup->pulse_start + (slow ? SLOW_RETRY_NS : RETRY_NS));
	else
		sim_wakeup_next(wakeup, WAKEUP_FAIL, wakeup->start + (slow ? SLOW_FAILURE_NS : 0));
}

/* Take the step that is due. */
void sim_wakeup_run(struct sim_wakeup *wakeup)
{
	if (wakeup->step == WAKEUP_PULSE)
		sim_wakeup_pulse(wakeup);
	else if (wakeup->step == WAKEUP_PROBE)
		sim_wakeup_probe(wakeup);
	else
		sim_wakeup_finish(wakeup, COM_NONE);
}
