// SPDX-License-Identifier: GPL-2.0
#include "rig.h"

#define STEPS_MAX 100000

struct rig rig;

const u32 rig_bauds[] = {
	[IOLINK_RATE_COM1] = SIMDEV_COM1,
	[IOLINK_RATE_COM2] = SIMDEV_COM2,
	[IOLINK_RATE_COM3] = SIMDEV_COM3,
};

void rig_reset(void)
{
	simdev_destroy(&rig.dev);
	memset(&rig, 0, sizeof(rig));
	simdev_config_defaults(&rig.device);
	rig.device.boot_us = 0;
	rig.latency = 15 * US;
	rig.now = 1000 * MS;
}

void rig_legacy(unsigned int in_bits, unsigned int out_bits)
{
	rig.device.identity.revision = SIMDEV_V1_0;
	rig.device.identity.preoperate_od = 0;
	rig.device.identity.operate_od = 0;
	rig.device.identity.pd_in_bits = in_bits;
	rig.device.identity.pd_out_bits = out_bits;
}

void rig_start(void)
{
	REQUIRE(!simdev_init(&rig.dev, &rig.device));
	REQUIRE(simdev_add_octets(&rig.dev, RIG_INDEX8, SIMDEV_RW, "abc", 3, IOLINK_ISDU_MAX));
	REQUIRE(simdev_add_octets(&rig.dev, RIG_INDEX16, SIMDEV_RW, NULL, 0, IOLINK_ISDU_MAX));
	simdev_power(&rig.dev, rig.now, true);
	iolink_engine_start(&rig.engine, &rig.config, rig.now);
}

void rig_mark(void)
{
	rig.news = 0;
	rig.samples = 0;
	rig.logged = 0;
	rig.num_events = 0;
}

static void log_job(enum iolink_job job)
{
	const struct iolink_message *msg = &rig.msg;
	bool has_outputs = msg->data[1] >> 6 == 2;

	if (rig.logged == RIG_LOG_MAX)
		return;
	rig.log[rig.logged++] = (struct rig_entry){
		.start = rig.now,
		.job = job,
		.msg = *msg,
		.od = msg->data[2 + (has_outputs ? rig.engine.identity.pdout_len : 0)],
	};
}

static u32 exchange(enum iolink_job job)
{
	struct iolink_message previous = rig.msg;
	struct iolink_message *msg = &rig.msg;
	struct simdev_reply reply = { 0 };
	u64 start = rig.now;

	iolink_engine_build(&rig.engine, msg);
	if (rig.repeating)
		REQUIRE(msg->len == previous.len && !memcmp(msg->data, previous.data, msg->len));
	log_job(job);

	if (rig.lose_messages)
		rig.lose_messages--;
	else
		simdev_frame(&rig.dev, start, rig_bauds[msg->rate], msg->data, msg->len, &reply);
	if (rig.in_flight)
		rig.in_flight();

	if (!reply.len) {
		rig.now += iolink_mseq_longest_ns(msg);
		return iolink_engine_failed(&rig.engine, start);
	}
	REQUIRE(reply.len == msg->reply_len);
	rig.now += iolink_mseq_shortest_ns(msg);
	return iolink_engine_reply(&rig.engine, reply.data, start);
}

/* As a transceiver would do it */
static u32 search(void)
{
	static const u8 probe[] = { 0xa2, 0x00 };
	struct simdev_reply reply;
	u64 start = rig.now;

	log_job(IOLINK_JOB_SEARCH);
	for (int attempt = 0; attempt < 3; attempt++) {
		rig.now = start + attempt * 30 * MS;
		simdev_wakeup(&rig.dev, rig.now);
		for (int rate = IOLINK_RATE_COM3; rate >= IOLINK_RATE_COM1; rate--) {
			simdev_frame(&rig.dev, rig.now, rig_bauds[rate], probe, 2, &reply);
			rig.now += 58 * iolink_bit_ns(rate);
			if (reply.len)
				return iolink_engine_searched(&rig.engine, rate, start, rig.now);
		}
	}
	return iolink_engine_searched(&rig.engine, IOLINK_RATE_NONE, start, rig.now);
}

static void collect(u32 news)
{
	rig.news |= news;
	rig.repeating = news & IOLINK_NEWS_RETRY;
	rig.samples += !!(news & IOLINK_NEWS_SAMPLE);
	if (!(news & IOLINK_NEWS_EVENTS))
		return;
	for (unsigned int i = 0; i < rig.engine.num_events && rig.num_events < RIG_EVENTS_MAX; i++)
		rig.events[rig.num_events++] = rig.engine.events[i];
}

u32 rig_step(void)
{
	u64 when;
	enum iolink_job job = iolink_engine_next(&rig.engine, &when);
	u32 news;

	REQUIRE(job != IOLINK_JOB_NONE);
	if (job == IOLINK_JOB_CYCLIC && rig.next_cycle)
		when = rig.next_cycle;
	else
		when += rig.latency;
	if (rig.now < when)
		rig.now = when;
	rig.next_cycle = job == IOLINK_JOB_CYCLIC ? rig.now + rig.engine.cycle.period_us * US : 0;

	if (job == IOLINK_JOB_PULSE) {
		log_job(job);
		simdev_wakeup(&rig.dev, rig.now);
		news = iolink_engine_pulsed(&rig.engine, rig.now);
	} else if (job == IOLINK_JOB_SEARCH) {
		news = search();
	} else {
		news = exchange(job);
	}
	collect(news);
	return news;
}

u32 rig_steps(unsigned int count)
{
	u32 news = 0;

	while (count--)
		news |= rig_step();
	return news;
}

u32 rig_run(u64 duration)
{
	u64 end = rig.now + duration;
	u32 news = 0;

	while (rig.now < end)
		news |= rig_step();
	return news;
}

u32 rig_until(u32 wanted)
{
	u32 news = 0;

	for (unsigned int steps = 0; !(news & wanted); steps++) {
		REQUIRE(steps < STEPS_MAX);
		news |= rig_step();
	}
	return news;
}

u32 rig_settle(void)
{
	u32 news = 0;

	for (unsigned int steps = 0; !iolink_engine_takes_transfers(&rig.engine); steps++) {
		REQUIRE(steps < STEPS_MAX);
		news |= rig_step();
	}
	return news;
}

void rig_connect(void)
{
	rig_start();
	rig_settle();
	rig_mark();
}

u32 rig_submit(u16 index, u8 subindex, const void *data, unsigned int len)
{
	struct iolink_transfer *transfer = &rig.engine.transfer;

	*transfer = (struct iolink_transfer){ .index = index, .subindex = subindex, .write = data };
	if (data) {
		transfer->len = len;
		memcpy(transfer->data, data, len);
	}
	return iolink_engine_submit(&rig.engine);
}

enum iolink_result rig_transfer(u16 index, u8 subindex, const void *data, unsigned int len)
{
	if (!(rig_submit(index, subindex, data, len) & IOLINK_NEWS_TRANSFER))
		rig_until(IOLINK_NEWS_TRANSFER);
	return rig.engine.transfer.result;
}

const char *rig_trace(void)
{
	static char text[RIG_LOG_MAX * sizeof(" 00=00")];
	char *end = text;

	text[1] = '\0';
	for (const struct rig_entry *entry = rig.log; entry < rig.log + rig.logged; entry++) {
		if (entry->job == IOLINK_JOB_PULSE || entry->job == IOLINK_JOB_SEARCH)
			end += sprintf(end, " !");
		else if (entry->msg.data[0] & 0x80)
			end += sprintf(end, " %02X", entry->msg.data[0]);
		else
			end += sprintf(end, " %02X=%02X", entry->msg.data[0], entry->od);
	}
	return text + 1;
}

const char *rig_event_list(void)
{
	static char text[RIG_EVENTS_MAX * sizeof(" 00:0000")];
	char *end = text;

	text[1] = '\0';
	for (unsigned int i = 0; i < rig.num_events; i++)
		end += sprintf(end, " %02X:%04X", rig.events[i].qualifier, rig.events[i].code);
	return text + 1;
}

bool rig_conforms(void)
{
	for (int kind = 0; kind < SIMDEV_VIOLATION_KINDS; kind++)
		if (rig.dev.stats.violations[kind])
			fprintf(stderr, "# the device reports: %s\n", simdev_violation_name(kind));
	if (rig.dev.stats.early_frames)
		fprintf(stderr, "# the device reports early messages\n");
	return !simdev_violations(&rig.dev) && !rig.dev.stats.early_frames;
}
