// SPDX-License-Identifier: GPL-2.0
/* The steps that cases are made of. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "trial.h"

#define WIRE_PATIENCE_MS 3000
#define MSEQ_PATIENCE	 1500
#define SAMPLE_PATIENCE	 200

static _Noreturn void fail_in_library(struct trial *t)
{
	fail("%s", iolink_error_get_message(iolink_get_error(t->stand.ctx)));
}

void check_range(const char *file, int line, const char *what, long long value, long long least,
		 long long most)
{
	if (value >= least && value <= most)
		return;
	if (least == most)
		fail("%s:%d: %s is %lld (%#llx), not %lld", file, line, what, value, value, least);
	fail("%s:%d: %s is %lld, not %lld to %lld", file, line, what, value, least, most);
}

long long bits_ns(long long bits, uint32_t rate)
{
	return bits * IOLINK_SEC / rate;
}

void fill(uint8_t *data, size_t len, unsigned int seed)
{
	for (size_t i = 0; i < len; i++)
		data[i] = seed * 37 + i * 11 + 1;
}

static void spoil_reply(struct simdev *dev, const uint8_t *msg, size_t len,
			struct simdev_reply *reply)
{
	struct disturbance *disturbance = &((struct trial *)dev->priv)->disturbance;

	if (dev->mode == disturbance->mode && msg[0] == disturbance->mc)
		disturbance->begun = true;
	if (!disturbance->begun || !disturbance->count || !reply->len)
		return;

	disturbance->count--;
	if (disturbance->kind == SILENCE)
		reply->len = 0;
	else
		reply->data[reply->len - 1] ^= 1;
}

void trial_begin(struct trial *t, uint32_t port)
{
	char settings[64];

	CHECK(!stand_open(&t->stand, port));
	CHECK(trace_init(&t->trace, t->rate));
	CHECK(!stand_tap(&t->stand));
	snprintf(settings, sizeof(settings), "offloads %s", t->offloads);
	set_port(t, settings);
	t->config = stand_config(t->rate, 1, 1);
	/* On the host's clock, the machine cannot keep up with the shortest cycles. */
	if (!stand_time_is_exact())
		t->config.identity.min_cycle_us = 20000;
	t->ops.reply = spoil_reply;
}

void trial_end(struct trial *t)
{
	iolink_monitor_close(t->monitor);
	iolink_status_free(t->status);
	stand_close(&t->stand);
	for (int i = 0; t->neighbours && i < STAND_PORTS - 1; i++)
		stand_close(&t->neighbours[i]);
	free(t->neighbours);
	trace_free(&t->trace);
	free(t->priv);
}

void set_lengths(struct trial *t, unsigned int in, unsigned int out, unsigned int od)
{
	t->config.identity.pd_in_bits = 8 * in;
	t->config.identity.pd_out_bits = 8 * out;
	t->config.identity.operate_od = od;
}

void make_device(struct trial *t)
{
	CHECK(!stand_make(&t->stand, &t->config));
	t->stand.dev.ops = &t->ops;
	t->stand.dev.priv = t;
	t->trace.out_len = t->stand.dev.pd_out_len;
}

void start(struct trial *t, const char *settings)
{
	if (!t->stand.has_device)
		make_device(t);
	CHECK(!stand_plug(&t->stand));
	set_port(t, settings);
}

struct simdev *lock_device(struct trial *t)
{
	if (t->stand.plugged)
		simdev_wire_lock(&t->stand.wire);
	return &t->stand.dev;
}

void unlock_device(struct trial *t)
{
	if (t->stand.plugged)
		simdev_wire_unlock(&t->stand.wire);
}

const struct simdev *device_now(struct trial *t)
{
	t->seen = *lock_device(t);
	unlock_device(t);
	return &t->seen;
}

void disturb(struct trial *t, struct disturbance disturbance)
{
	lock_device(t);
	t->disturbance = disturbance;
	t->disturbed = true;
	unlock_device(t);
}

void set_port(struct trial *t, const char *settings)
{
	if (!stand_set(&t->stand, settings))
		return;
	if (iolink_error_get_errno(iolink_get_error(t->stand.ctx)) == EOPNOTSUPP)
		lack(iolink_error_get_message(iolink_get_error(t->stand.ctx)));
	fail_in_library(t);
}

static const struct iolink_status *keep_status(struct trial *t, struct iolink_status *status)
{
	if (!status)
		fail_in_library(t);
	iolink_status_free(t->status);
	t->status = status;
	t->generation = iolink_status_get_generation(status);
	return status;
}

const struct iolink_status *await_state(struct trial *t, enum iolink_state state)
{
	return keep_status(t, iolink_wait_state(t->stand.ctx, t->stand.id, IOLINK_STATE_BIT(state),
						STAND_PATIENCE / 4));
}

const struct iolink_status *status_now(struct trial *t)
{
	return keep_status(t, iolink_read_status(t->stand.ctx, t->stand.id));
}

void operate(struct trial *t)
{
	start(t, "mode auto");
	await_state(t, IOLINK_STATE_OPERATE);
}

void hold_in_preoperate(struct trial *t)
{
	start(t, "mode auto gate on");
	await_state(t, IOLINK_STATE_PREOPERATE);
}

long long counter(struct trial *t, const char *name)
{
	return stand_counter(&t->stand, name);
}

/* Returns whether anything has happened on the wire. */
static bool follow_wire(struct trial *t, int timeout_ms)
{
	struct iolink_sim_record records[64];
	bool any = timeout_ms && stand_tap_next(&t->stand, records, timeout_ms);
	ssize_t len = sizeof(records);

	if (any)
		trace_add(&t->trace, records);
	while (len == sizeof(records)) {
		len = read(t->stand.tap, records, sizeof(records));
		for (ssize_t i = 0; i < len / (ssize_t)sizeof(*records); i++)
			trace_add(&t->trace, &records[i]);
	}
	CHECK(!t->trace.incomplete);
	return any;
}

void expect_wire(struct trial *t, const char *pattern)
{
	size_t last;

	follow_wire(t, 0);
	last = t->trace.num_mseqs + MSEQ_PATIENCE;
	while (!trace_matches(&t->trace, pattern))
		if (t->trace.num_mseqs > last || !follow_wire(t, WIRE_PATIENCE_MS))
			fail("the wire does not show \"%s\"", pattern);
}

void refute_wire(struct trial *t, const char *pattern)
{
	follow_wire(t, 0);
	if (trace_matches(&t->trace, pattern))
		fail("the wire shows \"%s\"", pattern);
}

void mark_wire(struct trial *t)
{
	follow_wire(t, 0);
	trace_mark(&t->trace);
}

/* Waits for @count more. */
void await_mseqs(struct trial *t, size_t count)
{
	follow_wire(t, 0);
	count += t->trace.num_mseqs;
	while (t->trace.num_mseqs < count)
		CHECK(follow_wire(t, WIRE_PATIENCE_MS));
}

/* Waits for @count in all. */
void await_pulses(struct trial *t, size_t count)
{
	while (t->trace.num_pulses < count)
		CHECK(follow_wire(t, WIRE_PATIENCE_MS));
}

/* Waits for a sample of this validity and, unless @in is NULL, with these inputs. */
const struct iolink_sample *await_sample(struct trial *t, enum iolink_validity validity,
					 const uint8_t *in)
{
	for (int tries = 0; tries < SAMPLE_PATIENCE; tries++) {
		const struct iolink_sample *sample = iolink_port_read_newest(t->stand.port);
		size_t len;

		if (!sample)
			fail_in_library(t);
		if (iolink_sample_get_validity(sample) == validity) {
			const uint8_t *got = iolink_sample_get_in(sample, &len);

			if (!in || !memcmp(got, in, len))
				return sample;
		}
		await_mseqs(t, 1);
	}
	fail("no such sample that is %s", iolink_enum_name(IOLINK_ENUM_VALIDITY, validity));
}

void enable_outputs(struct trial *t, const uint8_t *data, size_t len)
{
	if (iolink_port_claim(t->stand.port, IOLINK_CLAIM_OUTPUTS) ||
	    iolink_port_enable_outputs(t->stand.port, t->generation, data, len, 0))
		fail_in_library(t);
}

/* New inputs reach the application and new outputs the device, each with its length. */
void exchange_process_data(struct trial *t)
{
	size_t in_len = t->stand.dev.pd_in_len, out_len = t->stand.dev.pd_out_len, len;
	uint8_t in[IOLINK_PD_MAX], out[IOLINK_PD_MAX];
	const struct iolink_sample *sample;

	fill(in, sizeof(in), t->generation);
	fill(out, sizeof(out), t->generation + 1);
	simdev_set_input(lock_device(t), in);
	unlock_device(t);
	if (out_len)
		enable_outputs(t, out, out_len);

	sample = await_sample(t, IOLINK_VALID, in);
	iolink_sample_get_in(sample, &len);
	CHECK_EQ(len, in_len);
	iolink_sample_get_out(sample, &len);
	CHECK_EQ(len, out_len);

	if (!out_len)
		return;
	for (int tries = 0; tries < SAMPLE_PATIENCE && !device_now(t)->pd_out_valid; tries++)
		await_mseqs(t, 1);
	CHECK(t->seen.pd_out_valid);
	CHECK(!memcmp(t->seen.pd_out, out, out_len));
}

void write_parameter(struct trial *t, uint16_t index, uint8_t subindex, const void *data,
		     size_t len)
{
	if (iolink_port_write_parameter(t->stand.port, index, subindex, data, len, STAND_PATIENCE))
		fail_in_library(t);
}

void expect_parameter(struct trial *t, uint16_t index, uint8_t subindex, const void *data,
		      size_t len)
{
	uint8_t got[IOLINK_ISDU_MAX];
	int got_len = iolink_port_read_parameter(t->stand.port, index, subindex, got, sizeof(got),
						 STAND_PATIENCE);

	if (got_len < 0)
		fail_in_library(t);
	CHECK_EQ(got_len, len);
	CHECK(!memcmp(got, data, len));
}

void write_and_read_back(struct trial *t, uint16_t index, uint8_t subindex, size_t len)
{
	struct simdev_object object = {
		.index = index,
		.subindex = subindex,
		.rights = SIMDEV_RW,
		.max_len = SIMDEV_DATA_MAX,
		.value.len = 1,
	};
	const struct simdev_object *entry = simdev_add_object(lock_device(t), &object);
	uint8_t data[IOLINK_ISDU_MAX];

	unlock_device(t);
	CHECK(entry);
	fill(data, len, index + len);
	write_parameter(t, index, subindex, data, len);
	CHECK_EQ(entry->value.len, len);
	CHECK(!memcmp(entry->value.data, data, len));
	expect_parameter(t, index, subindex, data, len);
}

static uint16_t error_type_of(struct trial *t, int ret)
{
	uint16_t error_type = iolink_error_get_error_type(iolink_get_error(t->stand.ctx));

	if (ret < 0 && !error_type)
		fail_in_library(t);
	return ret < 0 ? error_type : 0;
}

uint16_t try_read(struct trial *t, uint16_t index, uint8_t subindex)
{
	uint8_t data[IOLINK_ISDU_MAX];

	return error_type_of(t, iolink_port_read_parameter(t->stand.port, index, subindex, data,
							   sizeof(data), STAND_PATIENCE));
}

uint16_t try_write(struct trial *t, uint16_t index, uint8_t subindex, size_t len)
{
	static const uint8_t zeros[IOLINK_ISDU_MAX];

	return error_type_of(t, iolink_port_write_parameter(t->stand.port, index, subindex, zeros,
							    len, STAND_PATIENCE));
}

void listen_for_events(struct trial *t)
{
	t->monitor = iolink_monitor_open(t->stand.ctx);
	if (!t->monitor)
		fail_in_library(t);
}

/* The very next event of the port */
void expect_event(struct trial *t, uint8_t qualifier, uint16_t code)
{
	uint64_t end = stand_now_ns() + STAND_PATIENCE / 4;
	const struct iolink_notification *ntf;
	const struct iolink_event *event;

	do {
		if (stand_now_ns() > end || iolink_monitor_read(t->monitor, &ntf, IOLINK_SEC) < 0)
			fail("no event %02x:%04x", qualifier, code);
	} while (!ntf || iolink_notification_get_kind(ntf) != IOLINK_PORT_EVENT ||
		 iolink_notification_get_port_id(ntf) != t->stand.id);

	event = iolink_notification_get_event(ntf);
	CHECK_EQ(iolink_event_get_code(event), code);
	CHECK_EQ(iolink_event_get_qualifier(event), qualifier);
}

void expect_faults(struct trial *t, const char *faults)
{
	const struct iolink_status *status = status_now(t);
	size_t count = iolink_status_get_fault_count(status);
	char list[128] = "", *end = list;

	CHECK_RANGE(count, 0, sizeof(list) / strlen(" 00:0000") - 1);
	for (size_t i = 0; i < count; i++) {
		const struct iolink_event *fault = iolink_status_get_fault(status, i);

		end += sprintf(end, "%s%02x:%04x", i ? " " : "", iolink_event_get_qualifier(fault),
			       iolink_event_get_code(fault));
	}
	if (strcmp(list, faults))
		fail("the faults are \"%s\", not \"%s\"", list, faults);
}

static void audit_frame(const struct iolink_sim_record *frame)
{
	/* At most one bit time between characters, and none missing */
	CHECK(!(frame->flags & IOLINK_SIM_F_CUT));
	CHECK_RANGE(frame->end_ns - frame->start_ns, bits_ns(11 * frame->len, frame->rate) - 1,
		    bits_ns(12 * frame->len - 1, frame->rate));
	CHECK(checksum_holds(frame->data, frame->len, 1));
}

/* Of a frame that was cut, there is only the beginning to compare. */
static void audit_repetition(const struct iolink_sim_record *first,
			     const struct iolink_sim_record *again)
{
	if (!((first->flags | again->flags) & IOLINK_SIM_F_CUT))
		CHECK_EQ(again->len, first->len);
	CHECK(!memcmp(again->data, first->data, again->len < first->len ? again->len : first->len));
}

/* Unless it is a probe, what has failed is repeated octet for octet, and at most twice. */
static void audit_repetitions(const struct trial *t)
{
	const struct mseq *mseq = t->trace.mseqs;
	unsigned int failures = 0;

	for (size_t i = 0; i < t->trace.num_mseqs; i++, mseq++) {
		if (mseq->mode == TRACE_PROBING) {
			failures = 0;
			continue;
		}
		CHECK_RANGE(failures, 0, 2);
		if (failures)
			audit_repetition(&mseq[-1].frame, &mseq->frame);
		failures = mseq->good ? 0 : failures + 1;
	}
}

void trial_audit(struct trial *t)
{
	const struct simdev_stats *stats = &device_now(t)->stats;
	unsigned int injected = IOLINK_SIM_F_CORRUPTED | (t->cut_short ? IOLINK_SIM_F_CUT : 0);

	follow_wire(t, 0);
	for (int kind = 0; kind < SIMDEV_VIOLATION_KINDS; kind++)
		if (stats->violations[kind])
			fail("the device saw a violation: %s", simdev_violation_name(kind));
	for (size_t i = 0; i < t->trace.num_mseqs; i++)
		if (!(t->trace.mseqs[i].frame.flags & injected))
			audit_frame(&t->trace.mseqs[i].frame);
	audit_repetitions(t);

	if (!stand_time_is_exact())
		return;
	CHECK_EQ(stats->early_frames, 0);
	if (!t->disturbed)
		CHECK_EQ(counter(t, "retries"), 0);
}
