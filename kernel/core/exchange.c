// SPDX-License-Identifier: GPL-2.0
/*
 * The cyclic path: carrying out the jobs of the engines on one transceiver
 */
#include "port.h"
#include "trace.h"

/*
 * A transceiver times replies out by itself, and the health check finds one that has reset. This
 * is the last resort, so it can be far longer than any job.
 */
#define STALL_NS (2 * NSEC_PER_SEC)

/* A reply that ends during a read which came too early may be lost without a trace. */
#define EARLY_READ_STALL_NS (100 * NSEC_PER_MSEC)

/* The messages that one call of the driver will load and send. */
struct batch {
	unsigned long load;
	unsigned long send;
};

static const u8 outcome_counters[] = {
	[IOLINK_OUTCOME_REPLY] = IOLINK_A_STATS_MSEQS,
	[IOLINK_OUTCOME_NO_REPLY] = IOLINK_A_STATS_NO_REPLY,
	[IOLINK_OUTCOME_LATE] = IOLINK_A_STATS_LATE_REPLY,
	[IOLINK_OUTCOME_PARITY] = IOLINK_A_STATS_PARITY,
	[IOLINK_OUTCOME_FRAMING] = IOLINK_A_STATS_FRAMING,
	[IOLINK_OUTCOME_CHECKSUM] = IOLINK_A_STATS_CHECKSUM,
	[IOLINK_OUTCOME_LENGTH] = IOLINK_A_STATS_LENGTH,
	[IOLINK_OUTCOME_TRANSMIT] = IOLINK_A_STATS_TRANSMIT,
	[IOLINK_OUTCOME_BUS] = IOLINK_A_STATS_BUS_ERRORS,
};

static void publish_sample(struct iolink_port *port, u64 end)
{
	const struct iolink_process_data *pd = &port->engine.pd;
	const struct iolink_pace *pacing = &port->pacing;
	struct iolink_cdev_sample sample = {
		.validity = pd->validity,
		.flags = port->link.sample_flags | (pd->retried ? IOLINK_SAMPLE_RETRIED : 0) |
			 (pd->out_valid ? IOLINK_SAMPLE_OUT_VALID : 0) |
			 (pacing->in_sync ? IOLINK_SAMPLE_IN_SYNC : 0),
		.start_ns = pacing->start_ns,
		.end_ns = end,
		.next_ns = pacing->next_ns,
	};

	memcpy(sample.in, pd->in, port->status.in_len);
	memcpy(sample.out, pd->out, port->status.out_len);
	port->link.sample_flags = 0;
	iolink_samples_publish(port, &sample);
}

static void finish_search(struct iolink_port *port, enum iolink_outcome outcome, u64 now)
{
	struct iolink_channel *channel = port->channel;
	enum iolink_rate rate = IOLINK_RATE_NONE;

	if (outcome == IOLINK_OUTCOME_REPLY)
		rate = channel->found_rate;
	iolink_link_news(port, iolink_engine_searched(&port->engine, rate, channel->sent_ns, now),
			 now);
}

/* @end is when the host learnt of the outcome. */
static void finish_message(struct iolink_port *port, enum iolink_outcome outcome, u64 end, u64 now)
{
	struct iolink_channel *channel = port->channel;
	bool replied = outcome == IOLINK_OUTCOME_REPLY;
	bool probing = port->engine.state == IOLINK_STATE_NO_DEVICE;
	u8 od_len = iolink_engine_od_len(&port->engine);
	u64 start = channel->sent_ns;
	u32 news;

	if (port->pacing.running) {
		iolink_pacing_ended(port, replied, end, now);
		start = port->pacing.start_ns;
	}
	if (channel->polled)
		end = min(end, start + iolink_mseq_longest_ns(&channel->msg));
	else if (replied)
		end = max(end, start + iolink_mseq_shortest_ns(&channel->msg));

	if (replied) {
		news = iolink_engine_reply(&port->engine, channel->reply, start);
		if (!port->ctrl->troubled && !port->ctrl->xcvr->attention)
			port->ctrl->check_ns = now + IOLINK_CHECK_NS;
	} else {
		news = iolink_engine_failed(&port->engine, start);
	}
	if (news & IOLINK_NEWS_CHECKSUM)
		outcome = IOLINK_OUTCOME_CHECKSUM;
	/* Probes at the wrong rate, or on an empty port, are meant to fail. */
	if (!probing)
		atomic64_inc(&port->stats[outcome_counters[outcome]]);
	trace_iolink_frame(port->id, start, end, &channel->msg, od_len, channel->reply,
			   replied ? channel->msg.reply_len : 0, outcome);

	port->link.retrying = news & IOLINK_NEWS_RETRY;
	if (news & ~IOLINK_NEWS_SAMPLE || port->config.mode == IOLINK_MODE_DIGITAL_IN_ACCESS)
		iolink_link_news(port, news, now);
	if ((news & IOLINK_NEWS_SAMPLE) && port->status.exchanging)
		publish_sample(port, end);
	if (port->pacing.running)
		iolink_pacing_choose(port);
}

static void finish(struct iolink_port *port, enum iolink_outcome outcome, u64 end, u64 now)
{
	bool searching = port->link.stage == IOLINK_STAGE_SEARCHING;

	port->channel->outcome = IOLINK_OUTCOME_PENDING;
	port->link.stage = IOLINK_STAGE_IDLE;
	port->link.due_ns = now;
	if (searching)
		finish_search(port, outcome, now);
	else
		finish_message(port, outcome, end, now);
}

/* Nobody knows what the transceiver has made of the job, so wipe it out and call it failed. */
static void abort_job(struct iolink_port *port, enum iolink_outcome outcome, u64 now)
{
	iolink_link_set_line(port, IOLINK_LINE_SERIAL);
	finish(port, outcome, now, now);
}

/* The channels that can be read without asking the transceiver whether they are ready. */
static unsigned long ended_channels(struct iolink_controller *ctrl, unsigned long *fired, u64 now)
{
	bool irq = *fired & BIT(IOLINK_IRQ_CHIP);
	struct iolink_port *port, *unpolled = NULL;
	unsigned int num_unpolled = 0;
	unsigned long ended = 0;
	u32 cost_ns = 0;

	for_each_port(port, ctrl) {
		if (!iolink_port_awaits_outcome(port))
			continue;
		if (port->channel->polled) {
			if (iolink_port_is_due(port, &cost_ns, now))
				ended |= BIT(port->index);
		} else if (!port->channel->irq) {
			unpolled = port;
			num_unpolled++;
		}
	}

	/* If that guess at its cause is wrong, the interrupt fires again. */
	if (irq && num_unpolled == 1 && !ctrl->guessed && iolink_pacing_reply_due(unpolled, now)) {
		ended |= BIT(unpolled->index);
		ctrl->guessed = true;
		*fired &= ~BIT(IOLINK_IRQ_CHIP);
	} else if (irq) {
		ctrl->guessed = false;
	}
	return ended;
}

static void look_again(struct iolink_port *port, u64 now)
{
	struct iolink_link *link = &port->link;

	link->stall_ns = min(link->stall_ns, now + EARLY_READ_STALL_NS);
	link->due_ns = link->stall_ns;
	if (port->channel->polled)
		link->due_ns = min(link->due_ns, now + iolink_mseq_longest_ns(&port->channel->msg));
}

/* When the host learnt that a port's job has ended. */
static u64 learnt_ns(const struct iolink_port *port, unsigned long fired, u64 now)
{
	unsigned int bit = port->channel->irq ? port->index : IOLINK_IRQ_CHIP;

	if (port->channel->polled || !(fired & BIT(bit)))
		return now;
	return port->ctrl->irqs[bit].fired_ns;
}

static void collect(struct iolink_controller *ctrl, unsigned long fired, u64 now)
{
	struct iolink_transceiver *xcvr = ctrl->xcvr;
	unsigned long ended, failed = 0;
	struct iolink_port *port;

	xcvr->fired = fired;
	ended = ended_channels(ctrl, &xcvr->fired, now);
	if (ended && xcvr->ops->collect(xcvr, ended))
		failed = ended;
	if (xcvr->fired && xcvr->ops->collect(xcvr, 0)) {
		/* Flags that clear when read may be lost, whichever channel they were for. */
		failed = ~0UL;
		xcvr->attention = true;
	}

	for_each_port(port, ctrl) {
		enum iolink_outcome outcome = port->channel->outcome;

		if (!iolink_port_awaits_outcome(port)) {
			if (failed & BIT(port->index))
				iolink_count(port, BUS_ERRORS);
		} else if (failed & BIT(port->index)) {
			abort_job(port, IOLINK_OUTCOME_BUS, now);
		} else if (outcome != IOLINK_OUTCOME_PENDING) {
			if (ended & BIT(port->index))
				ctrl->guessed = false;
			finish(port, outcome, learnt_ns(port, fired, now), now);
		} else if (ended & BIT(port->index)) {
			look_again(port, now);
		}
	}
}

static void wake_device(struct iolink_port *port, bool search, u64 now)
{
	struct iolink_transceiver *xcvr = port->ctrl->xcvr;
	struct iolink_channel *channel = port->channel;
	int err = xcvr->ops->wake(xcvr, port->index, search);

	/* It may have begun all the same, so it counts as an attempt. */
	if (err) {
		iolink_count(port, BUS_ERRORS);
		iolink_link_set_line(port, IOLINK_LINE_SERIAL);
		channel->sent_ns = now;
	}
	trace_iolink_wake_up(port->id, channel->sent_ns, search);

	if (!search) {
		iolink_link_news(port, iolink_engine_pulsed(&port->engine, channel->sent_ns), now);
	} else if (err) {
		finish_search(port, IOLINK_OUTCOME_BUS, now);
	} else {
		port->link.stage = IOLINK_STAGE_SEARCHING;
		port->link.stall_ns = now + STALL_NS;
		port->link.due_ns = port->link.stall_ns;
	}
}

static void take_outputs(struct iolink_port *port, u64 start, u64 now)
{
	struct iolink_outputs *outputs = &port->outputs;
	const struct iolink_pace *pacing = &port->pacing;

	spin_lock(&port->lock);
	port->link.sample_flags &= ~IOLINK_SAMPLE_OUT_ENABLED;
	port->link.sample_flags |= iolink_outputs_settle(port, now, start, pacing->period_ns);
	if (outputs->changed)
		iolink_engine_set_outputs(&port->engine, outputs->data, outputs->valid);
	outputs->changed = false;
	spin_unlock(&port->lock);
}

static void send_when_due(struct iolink_port *port, struct batch *batch, u64 now)
{
	port->link.due_ns = iolink_pacing_send_time(port);
	if (port->link.due_ns <= now)
		batch->send |= BIT(port->index);
}

static void prepare_cycle(struct iolink_port *port, struct batch *batch, u64 earliest, u64 now)
{
	struct iolink_link *link = &port->link;
	u64 start;

	if (!port->pacing.running)
		iolink_pacing_start(port, max(earliest, now));
	link->due_ns = iolink_pacing_load_time(port);
	if (link->due_ns > now)
		return;

	start = iolink_pacing_loading(port, now);
	if (port->status.out_len && !link->retrying)
		take_outputs(port, start, now);
	iolink_engine_build(&port->engine, &port->channel->msg);
	batch->load |= BIT(port->index);
	link->stage = IOLINK_STAGE_LOADED;
	if (!port->pacing.by_chip)
		send_when_due(port, batch, now);
}

static void begin_job(struct iolink_port *port, struct batch *batch, u64 now)
{
	u64 when = IOLINK_NEVER;
	enum iolink_job job = iolink_engine_next(&port->engine, &when);

	if (job == IOLINK_JOB_CYCLIC) {
		prepare_cycle(port, batch, when, now);
	} else if (job == IOLINK_JOB_NONE) {
		port->link.due_ns = IOLINK_NEVER;
	} else if (when > now) {
		port->link.due_ns = when;
	} else if (job == IOLINK_JOB_MESSAGE) {
		iolink_engine_build(&port->engine, &port->channel->msg);
		port->link.stage = IOLINK_STAGE_LOADED;
		batch->load |= BIT(port->index);
		batch->send |= BIT(port->index);
	} else {
		wake_device(port, job == IOLINK_JOB_SEARCH, now);
	}
}

static void step_link(struct iolink_port *port, struct batch *batch, u64 now)
{
	struct iolink_link *link = &port->link;

	if (link->stage == IOLINK_STAGE_IDLE)
		begin_job(port, batch, now);
	else if (link->stage == IOLINK_STAGE_LOADED)
		send_when_due(port, batch, now);
	else if (now >= link->stall_ns)
		abort_job(port, IOLINK_OUTCOME_NO_REPLY, now);
}

static void step(struct iolink_port *port, struct batch *batch, u64 now)
{
	switch (port->link.phase) {
	case IOLINK_PHASE_LINK:
		step_link(port, batch, now);
		break;
	case IOLINK_PHASE_DIGITAL:
		iolink_digital_sample(port, now);
		break;
	case IOLINK_PHASE_WAITING:
		iolink_link_begin(port);
		break;
	case IOLINK_PHASE_IDLE:
		port->link.due_ns = IOLINK_NEVER;
		break;
	}
}

static void transmit(struct iolink_controller *ctrl, const struct batch *batch, u64 served)
{
	struct iolink_transceiver *xcvr = ctrl->xcvr;
	u64 called = batch->send ? ktime_get_ns() : served;
	int err = xcvr->ops->transmit(xcvr, batch->load, batch->send);
	struct iolink_port *port;

	for_each_port(port, ctrl) {
		struct iolink_link *link = &port->link;
		bool sent = batch->send & BIT(port->index);
		bool by_chip = port->pacing.running && port->pacing.by_chip;

		if (!sent && !(batch->load & BIT(port->index)))
			continue;
		if (err)
			port->channel->sent_ns = max(ktime_get_ns(), sent ? 0 : link->due_ns);
		if (port->pacing.running && !by_chip && (sent || err)) {
			iolink_pacing_sent(port, served, called);
			ctrl->bus->just_started |= iolink_pacing_is_strict(&port->pacing);
		}

		if (err) {
			abort_job(port, IOLINK_OUTCOME_BUS, called);
		} else if (sent || by_chip) {
			link->stage = IOLINK_STAGE_FLYING;
			link->stall_ns = called + STALL_NS;
			link->due_ns = port->channel->polled ? iolink_pacing_poll_time(port) :
							       link->stall_ns;
		}
	}
}

static unsigned long take_irqs(struct iolink_controller *ctrl, u64 now)
{
	/* Pairs with the barrier in the interrupt handler, for the times. */
	unsigned long fired = smp_load_acquire(&ctrl->signals) & IOLINK_SIGNAL_IRQS;

	if (!fired || iolink_irqs_due(ctrl, fired, now) > now)
		return 0;

	for (unsigned long left = fired; left; left &= left - 1)
		clear_bit(__ffs(left), &ctrl->signals);
	ctrl->irqs_held |= fired;
	return fired;
}

/* Do whatever is due on the ports of a controller, with as few calls of the driver as can be. */
void iolink_controller_serve(struct iolink_controller *ctrl, u64 served)
{
	unsigned long fired = take_irqs(ctrl, served);
	struct batch batch = {};
	struct iolink_port *port;
	u32 cost_ns = 0;
	u64 now;

	if (ctrl->reason == IOLINK_REASON_NONE)
		collect(ctrl, fired, served);

	now = ktime_get_ns();
	if (test_bit(IOLINK_SIGNAL_KICK, &ctrl->signals) &&
	    test_and_clear_bit(IOLINK_SIGNAL_KICK, &ctrl->signals)) {
		for_each_port(port, ctrl)
			if (atomic_xchg(&port->kicked, 0))
				iolink_link_attend(port, now);
	}
	for_each_port(port, ctrl)
		if (iolink_port_is_due(port, &cost_ns, now))
			step(port, &batch, now);
	ctrl->bus->just_started = false;
	if (batch.load | batch.send)
		transmit(ctrl, &batch, served);

	iolink_controller_plan(ctrl);
}
