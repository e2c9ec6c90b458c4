// SPDX-License-Identifier: GPL-2.0
/* A device that says anything, and what the engine has to hold to even so */
#include <linux/time64.h>

#include "babble.h"
#include "internal.h"
#include "require.h"

/* Start-up with a rewrite and all presets */
#define STARTUP_MESSAGES_MAX 64

/*
 * The longest request and response, one octet at a time, with the busy replies that fit into the
 * timeout. Each waits for a whole event memory, interleaved, and with toggling outputs.
 */
#define TRANSFER_REPLIES_MAX ((2 * IOLINK_ISDU_PDU_MAX + 64) * 21 * 2 * 3)
#define TIMEOUT_MS	     10

/* The rest of a process data cycle, a whole one, and the commands around them */
#define LEAVE_REPLIES_MAX 140

struct babbler {
	const uint8_t *data;
	size_t size;
	struct iolink_engine *engine;
	struct iolink_engine_config config;
	struct iolink_message msg;
	u64 now;
	bool linked;
	bool repeating;
	bool transferring;
	bool leaving;
	bool stopped;
	bool outputs_valid;
	unsigned int startup_replies;
	unsigned int transfer_replies;
	unsigned int leave_replies;
};

struct babble_stats babble_stats;

static u8 take(struct babbler *b)
{
	if (!b->size)
		return 0;
	b->size--;
	return *b->data++;
}

static u32 take_wide(struct babbler *b, unsigned int octets)
{
	u32 value = 0;

	while (octets--)
		value = value << 8 | take(b);
	return value;
}

/* True for one value in @n, and never for the zeros that follow the end of the data */
static bool one_in(struct babbler *b, unsigned int n)
{
	return take(b) % n == 1;
}

static void start(struct babbler *b)
{
	*b = (struct babbler){ .data = b->data,
			       .size = b->size,
			       .engine = b->engine,
			       .now = b->now };
	b->config.rate_search = one_in(b, 2);
	b->config.gate = one_in(b, 4);
	b->config.vendor_id = one_in(b, 16) ? take(b) : 0;
	b->config.device_id = one_in(b, 16) ? take(b) : 0;
	b->config.revision = one_in(b, 8) ? 0x10 + take(b) % 2 : 0;
	b->config.page2_len = one_in(b, 4) ? take(b) : 0;
	b->config.cycle_us = one_in(b, 8) ? take_wide(b, take(b) % 5) : 0;
	b->config.base_us = one_in(b, 4) ? take_wide(b, take(b) % 5) : 0;
	b->config.multiple = one_in(b, 2) ? take_wide(b, take(b) % 5) : 0;
	iolink_engine_start(b->engine, &b->config, b->now);
	b->engine->isdu_timeout_ms = TIMEOUT_MS;
}

static void check_transfer(struct babbler *b)
{
	const struct iolink_transfer *transfer = &b->engine->transfer;

	REQUIRE(b->transferring);
	REQUIRE(transfer->len <= IOLINK_ISDU_MAX);
	if (transfer->result != IOLINK_RESULT_REFUSED)
		REQUIRE(!transfer->error_type == (transfer->result == IOLINK_RESULT_OK));
	b->transferring = false;
	babble_stats.transfers++;
	babble_stats.good_transfers += transfer->result == IOLINK_RESULT_OK && transfer->index > 2;
}

static void check_news(struct babbler *b, u32 news)
{
	const struct iolink_engine *engine = b->engine;

	if (news & IOLINK_NEWS_TRANSFER)
		check_transfer(b);
	if (news & IOLINK_NEWS_SAMPLE) {
		REQUIRE(engine->state == IOLINK_STATE_OPERATE && engine->identity.known);
		babble_stats.samples++;
	}
	if (news & IOLINK_NEWS_EVENTS) {
		REQUIRE(engine->num_events && engine->num_events <= IOLINK_EVENT_SLOTS);
		babble_stats.events++;
	}
	if (news & IOLINK_NEWS_LINK_UP) {
		REQUIRE(!b->linked);
		b->linked = true;
		b->outputs_valid = false;
		b->startup_replies = 0;
		babble_stats.links++;
	}
	if (news & IOLINK_NEWS_LINK_LOST) {
		REQUIRE(b->linked && !b->transferring && !b->leaving && !engine->identity.known);
		b->linked = false;
	}
	if (news & IOLINK_NEWS_STOPPED) {
		REQUIRE(b->leaving && engine->state == IOLINK_STATE_OFF);
		b->stopped = true;
		babble_stats.stops++;
	}
	REQUIRE(engine->identity.pdin_len <= IOLINK_PD_MAX);
	REQUIRE(engine->identity.pdout_len <= IOLINK_PD_MAX);
}

static void submit(struct babbler *b)
{
	struct iolink_transfer *transfer = &b->engine->transfer;

	if (b->transferring || !iolink_engine_takes_transfers(b->engine))
		return;
	transfer->index = one_in(b, 4) ? take(b) % 3 : take_wide(b, 1 + take(b) % 2);
	transfer->subindex = one_in(b, 2) ? take(b) % 20 : 0;
	transfer->write = one_in(b, 2);
	transfer->len = one_in(b, 8) ? take(b) % (IOLINK_ISDU_MAX + 1) : take(b) % 4;
	memset(transfer->data, take(b), IOLINK_ISDU_MAX);
	b->transferring = true;
	b->transfer_replies = 0;
	check_news(b, iolink_engine_submit(b->engine));
}

static void set_outputs(struct babbler *b)
{
	bool valid = !one_in(b, 4);
	u8 outputs[IOLINK_PD_MAX];

	memset(outputs, take(b), sizeof(outputs));
	iolink_engine_set_outputs(b->engine, outputs, valid);
	b->outputs_valid = valid && b->engine->identity.known;
	b->leave_replies = 0;
}

static void act(struct babbler *b)
{
	u8 action = take(b);

	if (action >= 0xe0) {
		submit(b);
	} else if (action >= 0xd0) {
		set_outputs(b);
	} else if (action >= 0xc8) {
		check_news(b, iolink_engine_release(b->engine));
	} else if (action >= 0xc6) {
		iolink_engine_cancel(b->engine);
		b->transferring = false;
	} else if (action == 0xc5) {
		b->leaving = true;
		b->transferring = false;
		check_news(b, iolink_engine_leave(b->engine, take(b) % 3));
	}
}

static void check_message(struct babbler *b, const struct iolink_message *previous)
{
	const struct iolink_message *msg = &b->msg;
	u8 checksum = msg->data[1] & IOLINK_CHECKSUM_MASK;
	unsigned int od = IOLINK_HEADER_LEN;

	REQUIRE(msg->rate >= IOLINK_RATE_COM1 && msg->rate <= IOLINK_RATE_COM3);
	REQUIRE(msg->len >= IOLINK_HEADER_LEN && msg->len <= IOLINK_MESSAGE_MAX);
	REQUIRE(msg->reply_len && msg->reply_len <= IOLINK_REPLY_MAX);
	REQUIRE(iolink_dl_checksum(iolink_dl_xor(msg->data, msg->len) ^ checksum) == checksum);
	if (b->repeating) {
		REQUIRE(msg->len == previous->len && !memcmp(msg->data, previous->data, msg->len));
		return;
	}

	if (msg->data[1] & IOLINK_CKT_TYPE_2)
		od += b->engine->identity.pdout_len;
	if (msg->data[0] == IOLINK_MC_PAGE && msg->data[od] == IOLINK_MCMD_OUTPUTS_VALID) {
		REQUIRE(b->outputs_valid && b->engine->state == IOLINK_STATE_OPERATE);
		REQUIRE(!memcmp(&msg->data[IOLINK_HEADER_LEN], &previous->data[IOLINK_HEADER_LEN],
				od - IOLINK_HEADER_LEN));
		babble_stats.enables++;
	}
}

/* Uniform octets would rarely get past start-up, or be the beginning of a response. */
static u8 likely_octet(struct babbler *b)
{
	static const u8 lengths[] = { 0x00, 0x01, 0x08, 0x10, 0x82, 0x84, 0x9e, 0x9f };
	static const u8 responses[] = { 0x01, 0x52, 0x44, 0xc4, 0xd1, 0xd2, 0xd3, 0xdf };
	static const u8 codes[] = { 0x00, 0x00, 0x00, 0x52, 0x56, 0x58, 0x81, 0xbf };
	const struct iolink_dl_isdu *isdu = &b->engine->priv.link.isdu;
	u8 mc = b->msg.data[0], octet = take(b);

	if (one_in(b, 8))
		return octet;
	if (mc == 0xa2)
		return octet % 0xc0;
	if (mc == 0xa3)
		return (octet & 0x0c) == 0x04 ? (octet & 0x30) | 1 : octet | 1;
	if (mc == 0xa4)
		return 0x10 + octet % 2;
	if (mc == 0xa5 || mc == 0xa6)
		return lengths[octet % 8];
	if (mc == 0xf0)
		return responses[octet % 8];
	if ((mc & 0xe0) == 0xc0)
		return codes[octet % 8];
	if (isdu->pos + 1 == isdu->len)
		return iolink_dl_xor(isdu->pdu, isdu->pos);
	return octet;
}

static u32 answer(struct babbler *b)
{
	unsigned int last = b->msg.reply_len - 1;
	u8 behaviour = take(b), *reply;
	u32 news;

	if (behaviour >= 0xf0)
		return iolink_engine_failed(b->engine, b->now);

	/* Of the exact length, so that the sanitizer sees a read beyond it */
	reply = malloc(last + 1);
	REQUIRE(reply);
	memset(reply, take(b), last);
	reply[0] = likely_octet(b);
	reply[last] = (behaviour % 16 == 1 ? IOLINK_CKS_EVENT : 0) |
		      (behaviour & IOLINK_CKS_INVALID);
	reply[last] |= iolink_dl_checksum(iolink_dl_xor(reply, last + 1));
	news = iolink_engine_reply(b->engine, reply, b->now);
	free(reply);

	REQUIRE(!(news & IOLINK_NEWS_CHECKSUM));
	if (b->transferring)
		REQUIRE(++b->transfer_replies < TRANSFER_REPLIES_MAX);
	else if (b->leaving)
		REQUIRE(++b->leave_replies < LEAVE_REPLIES_MAX);
	else if (!iolink_engine_takes_transfers(b->engine))
		REQUIRE(++b->startup_replies < STARTUP_MESSAGES_MAX);
	return news;
}

static u32 exchange(struct babbler *b)
{
	struct iolink_message previous = b->msg;
	u32 news;

	iolink_engine_build(b->engine, &b->msg);
	check_message(b, &previous);
	act(b);
	if (b->stopped)
		return 0;

	news = answer(b);
	b->repeating = news & IOLINK_NEWS_RETRY;
	return news;
}

static void check_cycle(const struct babbler *b)
{
	const struct iolink_cycle *cycle = &b->engine->cycle;

	REQUIRE(cycle->told_us == iolink_dl_cycle_us(cycle->code));
	REQUIRE(cycle->told_us >= IOLINK_CYCLE_MIN_US);
	REQUIRE(cycle->told_us >= b->engine->identity.min_cycle_us);
	REQUIRE(cycle->period_us >= cycle->told_us);
	REQUIRE(cycle->period_us * 95 <= cycle->told_us * 100);
	if (b->config.base_us)
		REQUIRE(cycle->period_us == (u64)cycle->multiple * b->config.base_us);
}

static void step(struct babbler *b)
{
	u64 when;
	enum iolink_job job = iolink_engine_next(b->engine, &when);

	REQUIRE(b->stopped == (job == IOLINK_JOB_NONE));
	REQUIRE(when < b->now + 1000 * NSEC_PER_MSEC);
	if (when > b->now)
		b->now = when;

	if (job == IOLINK_JOB_NONE) {
		start(b);
	} else if (job == IOLINK_JOB_PULSE) {
		check_news(b, iolink_engine_pulsed(b->engine, b->now));
	} else if (job == IOLINK_JOB_SEARCH) {
		check_news(b, iolink_engine_searched(b->engine, take(b) % 4, b->now, b->now));
	} else {
		if (job == IOLINK_JOB_CYCLIC) {
			check_cycle(b);
			b->now += b->engine->cycle.period_us * NSEC_PER_USEC;
		}
		check_news(b, exchange(b));
	}
}

void babble(const uint8_t *data, size_t size)
{
	struct iolink_engine engine;
	struct babbler b = { .data = data, .size = size, .engine = &engine };

	start(&b);
	while (b.size) {
		step(&b);
		act(&b);
	}
}
