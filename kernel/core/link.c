// SPDX-License-Identifier: GPL-2.0
/*
 * The life of a link: from a port's configuration to a running engine, and back
 */
#include "file.h"

/* T_FBD: how long a device may take to reach its switching mode. */
#define FALLBACK_NS (500 * NSEC_PER_MSEC)

/* How long a digital input stays in communication after its last request. */
#define ACCESS_LINGER_NS NSEC_PER_SEC

/* Ending a link takes a few cycles; an interleaved one at the longest cycle is cut short. */
#define LEAVE_TIMEOUT (5 * HZ)

static const u16 refusal_codes[] = {
	[IOLINK_REASON_VENDOR_MISMATCH] = IOLINK_CODE_VENDOR_MISMATCH,
	[IOLINK_REASON_DEVICE_MISMATCH] = IOLINK_CODE_DEVICE_MISMATCH,
	[IOLINK_REASON_REVISION_MISMATCH] = IOLINK_CODE_REVISION_MISMATCH,
	[IOLINK_REASON_CYCLE_TOO_SHORT] = IOLINK_CODE_BAD_CYCLE,
	[IOLINK_REASON_BAD_PARAMETERS] = IOLINK_CODE_BAD_PARAMETERS,
};

static bool mode_communicates(enum iolink_mode mode)
{
	return mode == IOLINK_MODE_AUTO || mode == IOLINK_MODE_MANUAL;
}

static bool is_accessing(const struct iolink_port *port)
{
	return port->config.mode == IOLINK_MODE_DIGITAL_IN_ACCESS &&
	       port->link.phase == IOLINK_PHASE_LINK && !port->link.leaving;
}

/* Put C/Q to a use, which ends whatever the channel was doing. */
void iolink_link_set_line(struct iolink_port *port, enum iolink_line line)
{
	struct iolink_channel *channel = port->channel;

	channel->line = line;
	channel->slow_device = port->config.slow_device;
	channel->insert_checksum = port->config.offloads & IOLINK_OFFLOAD_CHECKSUM;
	channel->timer_cycle = 0;
	channel->polled = false;
	iolink_controller_op(port->ctrl, set_mode, port->index);
	channel->outcome = IOLINK_OUTCOME_PENDING;
}

static void enter_phase(struct iolink_port *port, enum iolink_phase phase, u64 due)
{
	struct iolink_link *link = &port->link;

	link->phase = phase;
	link->stage = IOLINK_STAGE_IDLE;
	link->due_ns = due;
	link->retrying = false;
	link->sample_flags = 0;
	iolink_pacing_stop(port);
}

static void next_generation(struct iolink_port *port)
{
	if (!++port->link.generation)
		port->link.generation = 1;
}

static void start_engine(struct iolink_port *port, u64 now)
{
	const struct iolink_config *config = &port->config;
	struct iolink_engine_config wanted = {
		.rate_search = config->offloads & IOLINK_OFFLOAD_RATE_SEARCH,
		.gate = config->gate || !mode_communicates(config->mode),
		.page2_len = config->page2.len,
		.cycle_us = mode_communicates(config->mode) ? config->cycle_us : 0,
	};

	if (config->mode != IOLINK_MODE_AUTO) {
		wanted.vendor_id = config->vendor_id;
		wanted.device_id = config->device_id;
		wanted.revision = config->revision;
	}
	if (config->sync != IOLINK_SYNC_FREE) {
		wanted.base_us = config->sync_base_us;
		wanted.multiple = config->sync_multiple;
	}
	memcpy(wanted.page2, config->page2.data, config->page2.len);

	iolink_link_set_line(port, IOLINK_LINE_SERIAL);
	iolink_engine_start(&port->engine, &wanted, max(now, port->supply.ready_ns));
	port->engine.isdu_timeout_ms = config->isdu_timeout_ms;
	enter_phase(port, IOLINK_PHASE_LINK, now);
}

static void rest(struct iolink_port *port, u64 until)
{
	iolink_link_set_line(port, IOLINK_LINE_OFF);
	enter_phase(port, until == IOLINK_NEVER ? IOLINK_PHASE_IDLE : IOLINK_PHASE_WAITING, until);
}

/* The host is stopping. Only a fail-safe that asks for a live output keeps the port powered. */
static void park(struct iolink_port *port, u64 now)
{
	if (port->link.keep_outputs && port->channel->line == IOLINK_LINE_OUTPUT)
		enter_phase(port, IOLINK_PHASE_IDLE, IOLINK_NEVER);
	else
		rest(port, IOLINK_NEVER);
	if (!port->link.keep_outputs)
		iolink_supply_switch(port, false, now);
}

static void begin_powered(struct iolink_port *port, u64 now)
{
	bool communicates = mode_communicates(port->config.mode);
	u64 ready = port->link.quiet_ns;

	iolink_supply_switch(port, true, now);
	if (communicates)
		ready = max(ready, port->supply.ready_ns);

	if (ready > now) {
		rest(port, ready);
		return;
	}

	port->link.quiet_ns = 0;
	if (communicates) {
		start_engine(port, now);
	} else {
		next_generation(port);
		enter_phase(port, IOLINK_PHASE_DIGITAL, now);
		iolink_digital_begin(port);
	}
}

/* With no link up, do what the configuration asks for. */
void iolink_link_begin(struct iolink_port *port)
{
	const struct iolink_config *config = &port->config;
	bool on = config->mode != IOLINK_MODE_OFF && config->power;
	u64 now = ktime_get_ns();

	if (port->supply.cycle_ns)
		port->supply.off_until_ns = now + port->supply.cycle_ns;
	port->supply.cycle_ns = 0;

	if (port->ctrl->reason != IOLINK_REASON_NONE) {
		enter_phase(port, IOLINK_PHASE_IDLE, IOLINK_NEVER);
	} else if (port->ctrl->suspended) {
		park(port, now);
	} else if (on && now >= port->supply.off_until_ns) {
		begin_powered(port, now);
	} else {
		rest(port, on ? port->supply.off_until_ns : IOLINK_NEVER);
		iolink_supply_switch(port, false, now);
	}

	iolink_supply_watch(port, now);
	iolink_status_publish(port);
	if (!port->status.takes_requests)
		iolink_requests_flush(port);
	WRITE_ONCE(port->link.leaving, false);
	wake_up_all(&port->settled);
}

/* Nothing that belongs to a link may outlive it. Without @flush, no request belongs to it. */
static void forget_link(struct iolink_port *port, bool flush)
{
	iolink_status_publish(port);
	if (flush)
		iolink_requests_flush(port);
	iolink_events_end_link(port);
}

static void leave(struct iolink_port *port, enum iolink_farewell farewell, bool flush)
{
	struct iolink_link *link = &port->link;

	link->falling_back = farewell == IOLINK_FAREWELL_FALLBACK &&
			     port->engine.state != IOLINK_STATE_NO_DEVICE;
	WRITE_ONCE(link->leaving, true);
	forget_link(port, flush);

	if (iolink_engine_leave(&port->engine, farewell) & IOLINK_NEWS_STOPPED)
		iolink_link_begin(port);
	else if (link->stage == IOLINK_STAGE_IDLE)
		link->due_ns = 0;
}

static enum iolink_farewell choose_farewell(const struct iolink_port *port)
{
	if (port->ctrl->suspended)
		return IOLINK_FAREWELL_SILENT;
	if (mode_communicates(port->config.mode))
		return IOLINK_FAREWELL_STARTUP;
	return IOLINK_FAREWELL_FALLBACK;
}

/* Bring the outputs to their fail-safe state on the wire, end the link, and begin again. */
void iolink_link_restart(struct iolink_port *port)
{
	struct iolink_outputs *outputs = &port->outputs;
	struct iolink_link *link = &port->link;

	spin_lock(&port->lock);
	iolink_outputs_fail_safe(port);
	link->keep_outputs = link->phase == IOLINK_PHASE_DIGITAL ? outputs->data[0] :
								   outputs->valid;
	if (link->phase == IOLINK_PHASE_LINK && port->status.out_len)
		iolink_engine_set_outputs(&port->engine, outputs->data, outputs->valid);
	/* Nobody may enable them again in the moment before the new status is out. */
	outputs->closed = port->status.exchanging;
	spin_unlock(&port->lock);

	iolink_events_set_fault(port, IOLINK_ORIGIN_PORT, IOLINK_EVENT_ERROR, IOLINK_CODE_NO_DEVICE,
				false);
	if (link->phase == IOLINK_PHASE_LINK) {
		leave(port, choose_farewell(port), true);
		return;
	}
	/* Where the line is about to be put to another use, its fail-safe would be a pulse. */
	if (link->phase == IOLINK_PHASE_DIGITAL && port->ctrl->suspended)
		iolink_digital_drive(port, ktime_get_ns());
	iolink_events_end_link(port);
	iolink_link_begin(port);
}

static void report_loss(struct iolink_port *port)
{
	iolink_count(port, LINK_LOSSES);
	iolink_events_set_fault(port, IOLINK_ORIGIN_PORT, IOLINK_EVENT_ERROR, IOLINK_CODE_NO_DEVICE,
				true);
}

/* The transceiver cannot be used, so the link ends without a word to the device. */
void iolink_link_abandon(struct iolink_port *port)
{
	bool lost = port->link.phase == IOLINK_PHASE_LINK && !port->link.leaving &&
		    port->engine.state != IOLINK_STATE_NO_DEVICE;

	iolink_link_begin(port);
	iolink_events_end_link(port);
	if (lost)
		report_loss(port);
}

/* For clients: wait until a link that is being left has ended. */
bool iolink_link_wait_left(struct iolink_port *port, bool killable)
{
	if (killable)
		return wait_event_killable_timeout(port->settled, !READ_ONCE(port->link.leaving),
						   LEAVE_TIMEOUT) > 0;
	return wait_event_timeout(port->settled, !READ_ONCE(port->link.leaving), LEAVE_TIMEOUT);
}

/* A client has left something to do: a request, or a new level for a digital output. */
void iolink_link_attend(struct iolink_port *port, u64 now)
{
	struct iolink_link *link = &port->link;

	if (link->phase == IOLINK_PHASE_LINK) {
		iolink_requests_dispatch(port);
		if (link->stage == IOLINK_STAGE_IDLE)
			link->due_ns = min(link->due_ns, now);
	} else if (link->phase == IOLINK_PHASE_DIGITAL) {
		iolink_digital_drive(port, now);
		if (port->config.mode == IOLINK_MODE_DIGITAL_IN_ACCESS &&
		    iolink_requests_wanted(port)) {
			start_engine(port, now);
			iolink_status_publish(port);
		}
	}
}

static void link_up(struct iolink_port *port, u64 now)
{
	next_generation(port);
	port->link.access_ns = now + ACCESS_LINGER_NS;
	port->supply.short_ns = 0;
	iolink_count(port, STARTUPS);
	iolink_events_end_link(port);
	iolink_events_set_fault(port, IOLINK_ORIGIN_PORT, IOLINK_EVENT_ERROR, IOLINK_CODE_NO_DEVICE,
				false);
}

static void link_lost(struct iolink_port *port, u64 now)
{
	iolink_link_set_line(port, IOLINK_LINE_SERIAL);
	enter_phase(port, IOLINK_PHASE_LINK, now);
	forget_link(port, true);
	report_loss(port);
}

static void status_changed(struct iolink_port *port)
{
	enum iolink_reason reason = port->engine.reason;

	iolink_status_publish(port);
	if (port->link.leaving)
		return;
	if (reason < ARRAY_SIZE(refusal_codes) && refusal_codes[reason])
		iolink_events_set_fault(port, IOLINK_ORIGIN_LINK, IOLINK_EVENT_ERROR,
					refusal_codes[reason], true);
}

/* A digital input has woken its device for requests, and goes back when there are no more. */
static u32 guide_access(struct iolink_port *port, u32 news, u64 now)
{
	struct iolink_engine *engine = &port->engine;

	if (news & (IOLINK_NEWS_NO_DEVICE | IOLINK_NEWS_LINK_LOST)) {
		leave(port, IOLINK_FAREWELL_SILENT, true);
		return 0;
	}
	/* A V1.0 device has ISDU only in OPERATE. */
	if (engine->reason == IOLINK_REASON_GATE && !engine->identity.preoperate_od_len)
		return iolink_engine_release(engine);

	/* A request that comes just after this look waits for the next link. */
	if (iolink_requests_wanted(port) || READ_ONCE(port->requests.holder))
		port->link.access_ns = now + ACCESS_LINGER_NS;
	else if (now > port->link.access_ns)
		leave(port, IOLINK_FAREWELL_FALLBACK, false);
	return 0;
}

/* Act on what the engine has reported, samples apart. */
void iolink_link_news(struct iolink_port *port, u32 news, u64 now)
{
	struct iolink_engine *engine = &port->engine;

	if (news & IOLINK_NEWS_RETRY)
		iolink_count(port, RETRIES);
	if ((news & IOLINK_NEWS_EVENTS) && !port->link.leaving) {
		for (unsigned int i = 0; i < engine->num_events; i++)
			iolink_events_from_device(port, engine->events[i].qualifier,
						  engine->events[i].code);
	}
	if (news & IOLINK_NEWS_STOPPED) {
		if (port->link.falling_back)
			port->link.quiet_ns = now + FALLBACK_NS;
		iolink_link_begin(port);
		return;
	}

	if (news & IOLINK_NEWS_LINK_UP)
		link_up(port, now);
	/* First, so that whoever gets the result of a request finds the reason for it. */
	if (news & IOLINK_NEWS_LINK_LOST)
		link_lost(port, now);
	else if (news & IOLINK_NEWS_TRANSFER)
		iolink_requests_finish(port);
	if (is_accessing(port))
		news |= guide_access(port, news, now);
	if (port->link.phase != IOLINK_PHASE_LINK)
		return;

	if (news & (IOLINK_NEWS_STATUS | IOLINK_NEWS_LINK_UP))
		status_changed(port);
	if (news & (IOLINK_NEWS_STATUS | IOLINK_NEWS_TRANSFER))
		iolink_requests_dispatch(port);
}
