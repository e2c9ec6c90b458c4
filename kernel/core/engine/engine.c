// SPDX-License-Identifier: GPL-2.0
/*
 * The jobs of a link: which message comes next and when, repetitions, and its end
 */
#include <linux/minmax.h>
#include <linux/time64.h>

#include "internal.h"

#define TRANSMISSIONS_MAX 3
#define ISDU_TIMEOUT_MS	  5000

/* How soon a link outside OPERATE notices an event, or that its device is gone */
#define IDLE_POLL_NS (10 * NSEC_PER_MSEC)

static const struct iolink_dl_format startup_format = { .type = IOLINK_CKT_TYPE_0, .od_len = 1 };

static bool falls_back(const struct iolink_dl_link *link)
{
	return link->leaving && link->farewell == IOLINK_FAREWELL_FALLBACK;
}

u32 iolink_dl_set_status(struct iolink_engine *engine, enum iolink_state state,
			 enum iolink_reason reason, enum iolink_step step)
{
	if (falls_back(&engine->priv.link))
		step = IOLINK_STEP_FALLBACK;
	if (engine->state == state && engine->reason == reason && engine->step == step)
		return 0;

	engine->state = state;
	engine->reason = reason;
	engine->step = step;
	return IOLINK_NEWS_STATUS;
}

/* Outside OPERATE, time the message that follows the one sent at @start. */
static void space_messages(struct iolink_engine *engine, u64 start)
{
	struct iolink_engine_state *priv = &engine->priv;
	u32 initcyc = iolink_dl_initcyc_ns(&priv->link.format, engine->identity.rate);

	priv->when = start + initcyc;
	priv->idle_when = start + max_t(u32, initcyc, IDLE_POLL_NS);
}

static void forget_link(struct iolink_engine *engine)
{
	memset(&engine->priv.link, 0, sizeof(engine->priv.link));
	engine->priv.link.format = startup_format;
	engine->identity.known = false;
	engine->pd.validity = IOLINK_INVALID_NO_LINK;
	engine->pd.out_valid = false;
}

/* A device has answered a probe, which began no later than @last_start. */
u32 iolink_dl_link_up(struct iolink_engine *engine, enum iolink_rate rate, u64 last_start)
{
	forget_link(engine);
	memset(&engine->identity, 0, sizeof(engine->identity));
	memset(&engine->cycle, 0, sizeof(engine->cycle));
	engine->identity.rate = rate;
	engine->priv.link.msg.rate = rate;
	engine->priv.mode = IOLINK_DL_STARTUP;
	space_messages(engine, last_start);
	return IOLINK_NEWS_LINK_UP | iolink_dl_startup_begin(engine);
}

static u32 stop(struct iolink_engine *engine)
{
	forget_link(engine);
	engine->priv.mode = IOLINK_DL_STOPPED;
	return IOLINK_NEWS_STOPPED | iolink_dl_set_status(engine, IOLINK_STATE_OFF,
							  IOLINK_REASON_PORT_OFF, IOLINK_STEP_NONE);
}

static u32 lose_link(struct iolink_engine *engine, u64 start)
{
	struct iolink_dl_link *link = &engine->priv.link;
	u32 news = IOLINK_NEWS_LINK_LOST;

	if (link->leaving)
		return stop(engine);
	if (iolink_dl_transferring(link))
		news |= iolink_dl_transfer_end(engine, IOLINK_RESULT_LINK_LOST,
					       IOLINK_ERRTYPE_COMMUNICATION);

	iolink_dl_wakeup_again(engine, start + iolink_mseq_longest_ns(&link->msg));
	forget_link(engine);
	return news | iolink_dl_set_status(engine, IOLINK_STATE_NO_DEVICE, IOLINK_REASON_LINK_LOST,
					   engine->step);
}

void iolink_engine_start(struct iolink_engine *engine, const struct iolink_engine_config *config,
			 u64 now)
{
	memset(engine, 0, sizeof(*engine));
	engine->priv.config = *config;
	engine->priv.config.page2_len = min_t(u8, config->page2_len, IOLINK_PAGE_LEN);
	engine->isdu_timeout_ms = ISDU_TIMEOUT_MS;
	forget_link(engine);
	iolink_dl_wakeup_begin(engine, now);
	iolink_dl_set_status(engine, IOLINK_STATE_NO_DEVICE, IOLINK_REASON_STARTING,
			     IOLINK_STEP_WAKE_UP);
}

static bool has_work(const struct iolink_dl_link *link)
{
	return link->failures || link->leaving || !iolink_dl_startup_rests(link) ||
	       link->events.phase != IOLINK_EVENT_PHASE_NONE || link->isdu.close ||
	       iolink_dl_transferring(link);
}

enum iolink_job iolink_engine_next(const struct iolink_engine *engine, u64 *when)
{
	const struct iolink_engine_state *priv = &engine->priv;

	*when = priv->when;
	if (priv->mode == IOLINK_DL_OPERATE)
		return IOLINK_JOB_CYCLIC;
	if (priv->mode == IOLINK_DL_STOPPED)
		return IOLINK_JOB_NONE;
	if (priv->mode == IOLINK_DL_WAKING)
		return iolink_dl_wakeup_job(engine);

	if (!has_work(&priv->link))
		*when = priv->idle_when;
	return IOLINK_JOB_MESSAGE;
}

/* Whether nothing but the farewell keeps a link that is to end */
static bool ready_to_leave(const struct iolink_engine_state *priv)
{
	const struct iolink_dl_link *link = &priv->link;

	if (priv->mode == IOLINK_DL_OPERATE)
		return iolink_dl_outputs_settled(&link->outputs);
	/* A V1.1 device need not obey Fallback in STARTUP (Table 43), so it is led on. */
	if (priv->mode == IOLINK_DL_STARTUP && falls_back(link))
		return link->legacy;
	return true;
}

/* The MasterCommand that ends the link, or 0 if it takes none */
static u8 farewell_command(const struct iolink_engine_state *priv)
{
	if (priv->link.farewell == IOLINK_FAREWELL_FALLBACK)
		return IOLINK_MCMD_FALLBACK;
	if (priv->link.farewell == IOLINK_FAREWELL_STARTUP && priv->mode != IOLINK_DL_STARTUP)
		return IOLINK_MCMD_STARTUP;
	return 0;
}

static bool may_stop(const struct iolink_engine_state *priv)
{
	return !farewell_command(priv) && ready_to_leave(priv);
}

/*
 * What has begun at the gate ends in PREOPERATE. The change of mode alters the number of on-request
 * octets, and if its reply is lost, the repetition can make the device clear its event memory.
 */
static bool holds_up_startup(const struct iolink_dl_link *link)
{
	return iolink_dl_transferring(link) || link->isdu.close ||
	       link->events.phase == IOLINK_EVENT_PHASE_SLOTS ||
	       link->events.phase == IOLINK_EVENT_PHASE_CONFIRM;
}

/* MasterCommands, then events, then transfers (7.3.5) */
static enum iolink_dl_slot arbitrate(const struct iolink_engine_state *priv)
{
	const struct iolink_dl_link *link = &priv->link;

	if (iolink_dl_outputs_command(&link->outputs))
		return IOLINK_SLOT_VALIDITY;
	if (link->leaving && farewell_command(priv) && ready_to_leave(priv))
		return IOLINK_SLOT_FAREWELL;
	if (!iolink_dl_startup_rests(link) && !holds_up_startup(link))
		return IOLINK_SLOT_STARTUP;
	if (link->events.phase != IOLINK_EVENT_PHASE_NONE)
		return IOLINK_SLOT_EVENT;
	if (link->isdu.close)
		return IOLINK_SLOT_ISDU_CLOSE;
	if (link->isdu.phase != IOLINK_ISDU_NONE)
		return IOLINK_SLOT_ISDU;
	return link->page.len ? IOLINK_SLOT_PAGE : IOLINK_SLOT_IDLE;
}

static u8 fill_slot(struct iolink_engine *engine, u8 *od)
{
	struct iolink_dl_link *link = &engine->priv.link;

	memset(od, 0, link->format.od_len);
	switch (link->slot) {
	case IOLINK_SLOT_VALIDITY:
		return iolink_dl_command(od, iolink_dl_outputs_command(&link->outputs));
	case IOLINK_SLOT_FAREWELL:
		return iolink_dl_command(od, farewell_command(&engine->priv));
	case IOLINK_SLOT_STARTUP:
		return iolink_dl_startup_request(engine, od);
	case IOLINK_SLOT_EVENT:
		return iolink_dl_event_request(&link->events);
	case IOLINK_SLOT_ISDU_CLOSE:
		return iolink_dl_isdu_close_request(&link->isdu);
	case IOLINK_SLOT_ISDU:
		return iolink_dl_isdu_request(engine, od);
	default:
		return iolink_dl_page_request(engine, od);
	}
}

/* Complete the message around its outputs, whose XOR is @sum, and what follows them. */
static inline void seal(struct iolink_dl_link *link, u8 mc, u8 sum)
{
	const struct iolink_dl_format *format = &link->format;
	struct iolink_message *msg = &link->msg;

	msg->len = IOLINK_HEADER_LEN + format->out_len;
	msg->reply_len = format->in_len + 1;
	if (mc & IOLINK_MC_READ) {
		msg->reply_len += format->od_len;
	} else {
		sum ^= iolink_dl_xor(&msg->data[msg->len], format->od_len);
		msg->len += format->od_len;
	}
	msg->data[0] = mc;
	msg->data[1] = format->type | iolink_dl_checksum(sum ^ mc ^ format->type);
}

static void compose(struct iolink_engine *engine)
{
	struct iolink_engine_state *priv = &engine->priv;
	struct iolink_dl_link *link = &priv->link;
	u8 *body = &link->msg.data[IOLINK_HEADER_LEN];
	u8 mc = IOLINK_MC_IDLE;
	u8 sum = 0;

	if (priv->mode <= IOLINK_DL_WAKING) {
		link->msg.rate = priv->wakeup.probe;
		seal(link, IOLINK_MC_PROBE, 0);
		return;
	}
	/* TYPE_1_1 is laid out as TYPE_1_2 is. */
	if (link->format.interleaved && !link->interleave.od_turn) {
		link->slot = IOLINK_SLOT_ABSENT;
		seal(link, iolink_dl_piece_request(engine, body), 0);
		return;
	}

	link->slot = arbitrate(priv);
	link->events.yielding = false;

	if (priv->mode == IOLINK_DL_OPERATE && !link->format.interleaved) {
		if (link->outputs.changed && link->slot != IOLINK_SLOT_VALIDITY)
			iolink_dl_outputs_latch(&link->outputs);
		/* A copy of fixed length is the quicker one. */
		memcpy(body, link->outputs.wire, IOLINK_PD_MAX);
		sum = link->outputs.wire_xor;
	}

	if (link->slot != IOLINK_SLOT_IDLE)
		mc = fill_slot(engine, body + link->format.out_len);
	else if (priv->mode == IOLINK_DL_STARTUP)
		mc = IOLINK_MC_PROBE; /* there is no ISDU channel to be idle on */
	seal(link, mc, sum);
}

void iolink_engine_build(struct iolink_engine *engine, struct iolink_message *msg)
{
	struct iolink_dl_link *link = &engine->priv.link;

	if (!link->failures)
		compose(engine);
	link->in_flight = true;
	*msg = link->msg;
}

u32 iolink_engine_failed(struct iolink_engine *engine, u64 start)
{
	struct iolink_engine_state *priv = &engine->priv;

	priv->link.in_flight = false;
	if (priv->mode == IOLINK_DL_STOPPED)
		return 0;
	if (priv->mode == IOLINK_DL_WAKING)
		return iolink_dl_probe_failed(engine, start);

	if (++priv->link.failures == TRANSMISSIONS_MAX)
		return lose_link(engine, start);
	if (priv->mode != IOLINK_DL_OPERATE)
		space_messages(engine, start);
	return IOLINK_NEWS_RETRY;
}

static u32 slot_reply(struct iolink_engine *engine, const u8 *od, u64 start)
{
	struct iolink_dl_link *link = &engine->priv.link;

	switch (link->slot) {
	case IOLINK_SLOT_VALIDITY:
		link->outputs.device_valid = !link->outputs.device_valid;
		return 0;
	case IOLINK_SLOT_STARTUP:
		return iolink_dl_startup_reply(engine, od);
	case IOLINK_SLOT_EVENT:
		return iolink_dl_event_reply(engine, od);
	case IOLINK_SLOT_ISDU_CLOSE:
		iolink_dl_isdu_close_reply(&link->isdu);
		return 0;
	case IOLINK_SLOT_ISDU:
		return iolink_dl_isdu_reply(engine, od, start);
	case IOLINK_SLOT_PAGE:
		return iolink_dl_page_reply(engine, od);
	default:
		return 0;
	}
}

static u32 acyclic_reply(struct iolink_engine *engine, const u8 *reply, u64 start)
{
	u32 news;

	/*
	 * The first message of OPERATE keeps the distance of the mode before it, and the first of
	 * PREOPERATE its own, which is never less than that of STARTUP.
	 */
	space_messages(engine, start);
	news = slot_reply(engine, reply, start);
	if (engine->priv.mode == IOLINK_DL_PREOPERATE)
		space_messages(engine, start);
	return news;
}

static u32 cyclic_reply(struct iolink_engine *engine, const u8 *reply, u8 cks, u64 start)
{
	struct iolink_dl_link *link = &engine->priv.link;
	u32 news = 0;

	/* The slot goes first, since it may change the validity in either direction. */
	if (link->slot != IOLINK_SLOT_IDLE)
		news = slot_reply(engine, reply, start);
	if (link->format.interleaved)
		return news | iolink_dl_interleaved_reply(engine, reply, cks);
	return news |
	       iolink_dl_pd_reply(engine, reply + link->msg.reply_len - 1 - link->format.in_len,
				  cks);
}

u32 iolink_engine_reply(struct iolink_engine *engine, const u8 *reply, u64 start)
{
	struct iolink_engine_state *priv = &engine->priv;
	struct iolink_dl_link *link = &priv->link;
	enum iolink_dl_mode mode = priv->mode;
	u8 cks, checksum;
	u32 news;

	if (!link->in_flight)
		return 0;

	cks = reply[link->msg.reply_len - 1];
	checksum = cks & IOLINK_CHECKSUM_MASK;
	if (iolink_dl_checksum(iolink_dl_xor(reply, link->msg.reply_len) ^ checksum) != checksum)
		return IOLINK_NEWS_CHECKSUM | iolink_engine_failed(engine, start);

	link->in_flight = false;
	if (link->slot == IOLINK_SLOT_FAREWELL)
		return stop(engine);

	if (mode == IOLINK_DL_OPERATE)
		news = cyclic_reply(engine, reply, cks, start);
	else if (mode >= IOLINK_DL_STARTUP)
		news = acyclic_reply(engine, reply, start);
	else if (mode == IOLINK_DL_WAKING)
		return iolink_dl_link_up(engine, link->msg.rate, start);
	else
		return 0;

	link->failures = 0;
	if ((cks & IOLINK_CKS_EVENT) && mode != IOLINK_DL_STARTUP)
		iolink_dl_event_flagged(&link->events);
	if (link->leaving && may_stop(priv))
		return (news & ~IOLINK_NEWS_SAMPLE) | stop(engine);
	return news;
}

bool iolink_engine_takes_transfers(const struct iolink_engine *engine)
{
	const struct iolink_dl_link *link = &engine->priv.link;

	return engine->identity.known && iolink_dl_startup_rests(link) && !link->leaving;
}

u32 iolink_dl_transfer_end(struct iolink_engine *engine, enum iolink_result result, u16 error_type)
{
	struct iolink_transfer *transfer = &engine->transfer;

	transfer->result = result;
	transfer->error_type = error_type;
	if (result != IOLINK_RESULT_OK && !transfer->write)
		transfer->len = 0;
	return IOLINK_NEWS_TRANSFER;
}

u32 iolink_engine_submit(struct iolink_engine *engine)
{
	if (!iolink_engine_takes_transfers(engine))
		return iolink_dl_transfer_end(engine, IOLINK_RESULT_LINK_LOST,
					      IOLINK_ERRTYPE_COMMUNICATION);
	if (iolink_dl_page_serves(engine))
		return iolink_dl_page_submit(engine);
	if (!engine->identity.isdu || engine->priv.mode == IOLINK_DL_STARTUP)
		return iolink_dl_transfer_end(engine, IOLINK_RESULT_UNSUPPORTED,
					      IOLINK_ERRTYPE_NO_INDEX);
	return iolink_dl_isdu_submit(engine);
}

void iolink_engine_cancel(struct iolink_engine *engine)
{
	struct iolink_dl_link *link = &engine->priv.link;

	/* The reply to a message under way must not reach the next transfer. */
	if (link->slot == IOLINK_SLOT_ISDU || link->slot == IOLINK_SLOT_PAGE)
		link->slot = IOLINK_SLOT_IDLE;
	iolink_dl_isdu_abort(&link->isdu);
	link->page.len = 0;
}

u32 iolink_engine_leave(struct iolink_engine *engine, enum iolink_farewell farewell)
{
	struct iolink_engine_state *priv = &engine->priv;
	struct iolink_dl_link *link = &priv->link;

	if (priv->mode <= IOLINK_DL_WAKING)
		return stop(engine);

	iolink_engine_cancel(engine);
	link->leaving = true;
	link->farewell = farewell;
	/* DeviceOperate may be under way, and must not lead to outputs that were set before. */
	if (priv->mode != IOLINK_DL_OPERATE)
		memset(&link->outputs, 0, sizeof(link->outputs));

	if (!link->in_flight && !link->failures && may_stop(priv))
		return stop(engine);
	return iolink_dl_set_status(engine, engine->state, engine->reason, engine->step);
}
