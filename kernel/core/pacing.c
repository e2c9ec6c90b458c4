// SPDX-License-Identifier: GPL-2.0
/*
 * When the cycles of an operating port start
 *
 * A period may be 10 % longer than the device was told, but only 1 % shorter. There are three ways
 * to keep to that:
 *
 * - The transceiver's timer starts the cycles of a free-running port, and the host only has to
 *   load the next message in time. This tolerates the most latency. Timers with the same cycle
 *   are started in step, so that their replies share a wake-up for as long as their clocks agree.
 * - Where a cycle leaves too little time to wait for the other ports of the bus, the host starts
 *   it, a little long to leave room both ways. Each transceiver has its own part of the period,
 *   so they never compete, and one wake-up collects and restarts all its ports.
 * - A synchronous port is loaded shortly before its deadline, and started on it.
 */
#include <linux/math64.h>

#include "port.h"

/* In thousandths of the cycle that the device was told. */
#define PERIOD_SHORTEST	 992
#define PERIOD_REPEAT	 1015
#define PERIOD_ALONE	 1015
#define PERIOD_SHARED	 1035
#define PERIOD_TIMER	 1040
#define PERIOD_STRETCHED 1080
#define PERIOD_LONGEST	 1100
#define SLEW		 20

/* What serving one other port can cost, should all of a bus be due at once. */
#define QUEUEING_NS (40 * NSEC_PER_USEC)

/*
 * A longer free cycle starts at once and drifts to its part of the period, since some devices give
 * up if the first message is a cycle late.
 */
#define ALIGN_MAX_NS NSEC_PER_MSEC

/* Timers are in step within this; a port tries for that many cycles. */
#define ALIGNED_NS   (15 * NSEC_PER_USEC)
#define ALIGN_CYCLES 64

/* With the chip's timer, fresh outputs are loaded this long, or a quarter cycle, ahead. */
#define CHIP_PRELOAD_NS (2 * NSEC_PER_MSEC)

/* A reply waits up to this long for the next load, to save a wake-up. */
#define MERGE_NS (150 * NSEC_PER_USEC)

/* After this many cycles, the least time that sending has taken is taken for the least it can. */
#define SENDS_TO_TRUST 32

/* MC and CKT */
#define SHORTEST_MESSAGE 2

/* In sync means within this, or a fiftieth of the period, of the deadline. */
#define SYNC_TOLERANCE_NS (50 * NSEC_PER_USEC)

static u32 share(const struct iolink_pace *pacing, u32 thousandths)
{
	return pacing->told_ns / 1000 * thousandths;
}

/* How long before @time the port's latest deadline, or its part of a free period, began. */
static u32 phase_of(const struct iolink_port *port, u64 time)
{
	const struct iolink_controller *ctrl = port->ctrl;
	u32 period = port->pacing.period_ns;
	u32 offset, phase;

	if (port->pacing.sync)
		offset = port->config.sync_offset_us * NSEC_PER_USEC % period;
	else
		offset = period / ctrl->bus->num_controllers * ctrl->slot;
	div_u64_rem(time + iolink_port_clock_offset(port) + period - offset, period, &phase);
	return phase;
}

static bool shares_cycle(const struct iolink_port *port)
{
	const struct iolink_controller *ctrl;
	const struct iolink_port *other;

	for_each_controller(ctrl, port->ctrl->bus) {
		for_each_port(other, ctrl) {
			if (other != port && other->pacing.running && !other->pacing.sync &&
			    other->pacing.told_ns == port->pacing.told_ns)
				return true;
		}
	}
	return false;
}

/*
 * Ports with one cycle keep out of each other's way, but need time to serve two at once. A port
 * with a cycle of its own meets the others now and then, and needs the room to be late.
 */
void iolink_pacing_survey(struct iolink_port *port)
{
	struct iolink_pace *pacing = &port->pacing;

	if (pacing->running && !pacing->sync)
		pacing->period_ns = share(pacing,
					  shares_cycle(port) ? PERIOD_SHARED : PERIOD_ALONE);
}

void iolink_pacing_start(struct iolink_port *port, u64 earliest)
{
	const struct iolink_cycle *cycle = &port->engine.cycle;
	struct iolink_pace *pacing = &port->pacing;

	*pacing = (struct iolink_pace){
		.running = true,
		.sync = port->config.sync != IOLINK_SYNC_FREE,
		.told_ns = cycle->told_us * NSEC_PER_USEC,
		.period_ns = cycle->period_us * NSEC_PER_USEC,
		.next_ns = earliest,
		.earliest_ns = earliest,
	};
	iolink_bus_survey(port->ctrl->bus);
	pacing->measured_ns = pacing->period_ns;

	if (pacing->sync)
		pacing->next_ns += port->ctrl->bus->preload_ns;
	if (pacing->sync || pacing->period_ns <= ALIGN_MAX_NS)
		pacing->next_ns += pacing->period_ns - phase_of(port, pacing->next_ns);
}

void iolink_pacing_stop(struct iolink_port *port)
{
	port->pacing.running = false;
	iolink_bus_survey(port->ctrl->bus);
}

static u32 duration_ns(const struct iolink_port *port)
{
	return iolink_mseq_shortest_ns(&port->channel->msg) + port->pacing.dawdle_ns;
}

static bool chip_can_pace(const struct iolink_port *port)
{
	return !port->pacing.sync && (port->config.offloads & IOLINK_OFFLOAD_CYCLE_TIMER) &&
	       duration_ns(port) + port->ctrl->bus->active_ports * QUEUEING_NS <=
		       port->pacing.told_ns;
}

/*
 * An interrupt gives a reply soonest, but with several ports on a chip it takes a transfer to learn
 * whose it is. Fetching them together, once the slowest legal device has answered, saves both.
 */
static bool polling_pays(const struct iolink_port *port)
{
	const struct iolink_controller *ctrl = port->ctrl;
	u32 longest = iolink_mseq_longest_ns(&port->channel->msg);
	u32 needed = port->pacing.sync ? 2 * ctrl->bus->preload_ns : QUEUEING_NS / 2;

	return ctrl->cyclic_ports > 1 && !port->config.slow_device &&
	       longest + needed <= port->pacing.period_ns;
}

/* A port of the bus whose transceiver's timer runs the same cycle. */
static const struct iolink_pace *find_leader(const struct iolink_port *port)
{
	const struct iolink_controller *ctrl;
	const struct iolink_port *other;

	for_each_controller(ctrl, port->ctrl->bus) {
		for_each_port(other, ctrl) {
			if (other != port && other->channel->timer_cycle == port->engine.cycle.code)
				return &other->pacing;
		}
	}
	return NULL;
}

static bool timer_can_take_over(const struct iolink_port *port)
{
	return port->pacing.aligned || port->pacing.aligning >= ALIGN_CYCLES || !find_leader(port);
}

/* After an exchange, decide how to run the next. */
void iolink_pacing_choose(struct iolink_port *port)
{
	struct iolink_channel *channel = port->channel;
	struct iolink_pace *pacing = &port->pacing;
	bool suits_chip, timer, polled;

	if (!pacing->calibrated)
		return;

	suits_chip = chip_can_pace(port);
	timer = suits_chip && (pacing->by_chip || timer_can_take_over(port));
	polled = !suits_chip && polling_pays(port);
	if (timer == pacing->by_chip && polled == channel->polled)
		return;

	channel->timer_cycle = timer ? port->engine.cycle.code : 0;
	channel->polled = polled;
	iolink_controller_op(port->ctrl, set_pacing, port->index);

	/* More ports have been switched on than its slack allows for. */
	if (pacing->by_chip) {
		pacing->next_ns = pacing->start_ns + pacing->period_ns;
		pacing->earliest_ns = pacing->next_ns;
		WRITE_ONCE(pacing->by_chip, false);
	}
	pacing->chip_settled = false;
	pacing->aligned = false;
	pacing->aligning = 0;
}

u64 iolink_pacing_send_time(const struct iolink_port *port)
{
	const struct iolink_pace *pacing = &port->pacing;

	if (!pacing->sync)
		return max(pacing->next_ns, pacing->earliest_ns);
	return max(pacing->next_ns - pacing->advance_ns - pacing->send_ns, pacing->earliest_ns);
}

u64 iolink_pacing_load_time(const struct iolink_port *port)
{
	const struct iolink_pace *pacing = &port->pacing;
	const struct iolink_bus *bus = port->ctrl->bus;
	u32 ahead;

	if (pacing->sync)
		return pacing->next_ns - pacing->advance_ns - bus->preload_ns - bus->wake_ns;
	if (!pacing->by_chip)
		return pacing->next_ns;

	ahead = max_t(u32, CHIP_PRELOAD_NS, pacing->told_ns / 4);
	if (!port->status.out_len || ahead >= pacing->told_ns)
		return 0;
	return pacing->start_ns + pacing->told_ns - ahead;
}

/* The start of the cycle that a message loaded now will leave in. */
u64 iolink_pacing_loading(struct iolink_port *port, u64 now)
{
	struct iolink_pace *pacing = &port->pacing;
	u32 late;

	if (!pacing->by_chip || pacing->next_ns >= now)
		return max(pacing->next_ns, now);

	div_u64_rem(now - pacing->next_ns, pacing->measured_ns, &late);
	pacing->next_ns = now - late + pacing->measured_ns;
	pacing->chip_settled = false;
	return pacing->next_ns;
}

u64 iolink_pacing_poll_time(const struct iolink_port *port)
{
	u64 end = port->pacing.start_ns + iolink_mseq_longest_ns(&port->channel->msg);
	u64 load = iolink_pacing_load_time(port);

	return load > end && load - end < MERGE_NS ? load : end;
}

/* Whether this device has, as a rule, finished its reply by now. */
bool iolink_pacing_reply_due(const struct iolink_port *port, u64 now)
{
	const struct iolink_pace *pacing = &port->pacing;

	if (!pacing->running || !pacing->calibrated)
		return false;
	if (!pacing->by_chip)
		return now >= pacing->start_ns + duration_ns(port);
	return pacing->chip_settled && now >= pacing->next_ns + duration_ns(port);
}

static void count_missed(struct iolink_port *port, u64 elapsed)
{
	u64 cycles = div_u64(elapsed + port->pacing.period_ns / 2, port->pacing.period_ns);

	atomic64_add(max_t(u64, cycles, 2) - 1, &port->stats[IOLINK_A_STATS_MISSED_CYCLES]);
	port->link.sample_flags |= IOLINK_SAMPLE_MISSED;
}

static void record_start(struct iolink_port *port, u64 start, bool missed)
{
	struct iolink_pace *pacing = &port->pacing;
	u64 elapsed = start - pacing->start_ns;

	if (missed) {
		count_missed(port, elapsed);
	} else if (pacing->start_ns && elapsed <= share(pacing, PERIOD_LONGEST)) {
		u32 average = (15 * pacing->measured_ns + (u32)elapsed + 8) / 16;

		/* A timer that has just taken over has a period of its own. */
		WRITE_ONCE(pacing->measured_ns,
			   pacing->by_chip && !pacing->chip_settled ? (u32)elapsed : average);
		pacing->chip_settled = pacing->by_chip;
	}
	pacing->start_ns = start;
}

/* The step towards a grid of @period from a time that is @late after a point of it. */
static s32 slew(const struct iolink_pace *pacing, u32 late, u32 period)
{
	if (late <= period / 2)
		return -(s32)min(late, share(pacing, SLEW));
	return min(period - late, share(pacing, SLEW));
}

/* Drift towards the cycles of a leader, so that one wake-up will serve both ports. */
static u32 follow(struct iolink_pace *pacing, const struct iolink_pace *leader)
{
	u32 period = leader->measured_ns;
	u32 late;

	div_u64_rem(pacing->start_ns + period - leader->start_ns, period, &late);
	pacing->aligned = min(late, period - late) < ALIGNED_NS;
	pacing->aligning++;
	return period + slew(pacing, late, period);
}

/* Here next_ns is when the thread turns to the port, a few transfers before the start. */
static void plan_free_cycle(struct iolink_port *port, u64 served)
{
	struct iolink_pace *pacing = &port->pacing;
	const struct iolink_pace *leader = NULL;
	u64 next = pacing->next_ns;

	if (pacing->calibrated && chip_can_pace(port))
		leader = find_leader(port);

	if (leader && leader->chip_settled) {
		next += follow(pacing, leader);
	} else {
		next += pacing->period_ns;
		next += slew(pacing, phase_of(port, next), pacing->period_ns);
	}
	pacing->next_ns = max(next, served + pacing->told_ns);
}

static void plan_sync_cycle(struct iolink_port *port)
{
	struct iolink_pace *pacing = &port->pacing;
	u32 period = pacing->period_ns;
	u32 tolerance = max_t(u32, SYNC_TOLERANCE_NS, period / 50);
	u32 late = phase_of(port, pacing->start_ns), early = period - late;
	u32 gain = period - share(pacing, PERIOD_SHORTEST);
	u32 loss = share(pacing, PERIOD_STRETCHED) - period;
	bool in_sync = min(late, early) <= tolerance;

	/* Catching up is slow, so a port that is far behind waits for the deadline after. */
	pacing->next_ns = pacing->start_ns + period;
	if (early <= tolerance || (!in_sync && late / gain > 4 * (early / loss)))
		pacing->next_ns += min(early, loss);
	else
		pacing->next_ns -= in_sync ? late : min(late, gain);

	if (pacing->in_sync && !in_sync)
		iolink_count(port, SYNC_LOST);
	WRITE_ONCE(pacing->in_sync, in_sync);
}

/*
 * A free port, or a synchronous one in its first cycles, may so far always have gone behind its
 * sibling's message, and go alone next time. All that is certain then is the bus time of its own.
 */
static u32 least_send_ns(const struct iolink_port *port)
{
	const struct iolink_costs *costs = &port->ctrl->xcvr->costs;
	u32 octets = costs->load + SHORTEST_MESSAGE + costs->send;

	if (port->pacing.sync && port->pacing.sends == SENDS_TO_TRUST)
		return port->pacing.send_ns;
	return min(port->pacing.send_ns, octets * port->ctrl->octet_ns);
}

/* The host has started a cycle: it turned to the port at @served and to the driver at @called. */
void iolink_pacing_sent(struct iolink_port *port, u64 served, u64 called)
{
	struct iolink_pace *pacing = &port->pacing;
	u64 start = max(port->channel->sent_ns, called);
	u32 took = min_t(u64, start - called, pacing->told_ns);

	/* The first cycle may have had a load to do as well, and a cold cache. */
	if (pacing->start_ns && (!pacing->send_ns || took < pacing->send_ns))
		pacing->send_ns = took;
	if (pacing->sends < SENDS_TO_TRUST)
		pacing->sends++;
	record_start(port, start,
		     pacing->start_ns && start - pacing->start_ns > share(pacing, PERIOD_LONGEST));
	pacing->earliest_ns = start + share(pacing, PERIOD_SHORTEST) - least_send_ns(port);

	if (pacing->sync)
		plan_sync_cycle(port);
	else
		plan_free_cycle(port, served);
}

static void calibrate(struct iolink_port *port, u64 end)
{
	const struct iolink_message *msg = &port->channel->msg;
	struct iolink_pace *pacing = &port->pacing;
	u32 shortest = iolink_mseq_shortest_ns(msg);
	u32 dawdle = clamp_t(s64, end - pacing->start_ns, shortest, iolink_mseq_longest_ns(msg)) -
		     shortest;

	/* Latency only ever adds. */
	if (!pacing->calibrated || dawdle < pacing->dawdle_ns)
		pacing->dawdle_ns = dawdle;
	pacing->calibrated = true;
}

/* Until the timer's period has been measured, next_ns rests on the host's, which is shorter. */
static u64 expected_start(const struct iolink_pace *pacing)
{
	if (pacing->chip_settled)
		return pacing->next_ns;
	return max(pacing->next_ns, pacing->start_ns + share(pacing, PERIOD_TIMER));
}

/* Nothing tells when the chip's timer has fired, so reckon back from the end of the reply. */
static void infer_start(struct iolink_port *port, bool replied, u64 end, u64 now)
{
	struct iolink_pace *pacing = &port->pacing;
	u64 start = replied ? end - duration_ns(port) : min(expected_start(pacing), end);

	/* If the interrupt has waited, it may be another port's, and this reply came meanwhile. */
	if (replied && pacing->chip_settled && now > end + QUEUEING_NS / 2)
		start = clamp(pacing->next_ns, start, now - duration_ns(port));
	start = max(start, pacing->start_ns + share(pacing, PERIOD_SHORTEST));
	start = min(start, replied ? now - iolink_mseq_shortest_ns(&port->channel->msg) : now);
	record_start(port, start, start > pacing->start_ns + pacing->period_ns / 2 * 3);
}

/* An exchange has ended; @end is the time of the interrupt that told of it. */
void iolink_pacing_ended(struct iolink_port *port, bool replied, u64 end, u64 now)
{
	struct iolink_pace *pacing = &port->pacing;
	const struct iolink_channel *channel = port->channel;

	if (pacing->by_chip)
		infer_start(port, replied, end, now);
	else if (replied && !channel->polled)
		calibrate(port, end);

	if (pacing->by_chip || channel->timer_cycle) {
		/* A repetition by the host has to clean up first, which takes a few transfers. */
		pacing->next_ns = pacing->start_ns + (channel->timer_cycle ?
							      pacing->measured_ns :
							      share(pacing, PERIOD_REPEAT));
		pacing->earliest_ns = pacing->next_ns;
	}
	/* A message sent by the host has started the timer, or a reset of the line stopped it. */
	WRITE_ONCE(pacing->by_chip, channel->timer_cycle != 0);
}
