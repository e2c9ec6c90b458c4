// SPDX-License-Identifier: GPL-2.0
/* M-sequence types and process data: clauses 9.3, 9.4 and 9.7 of the test specification */
#include "trial.h"

struct layout {
	unsigned int in, out, od, ckt_type;
	enum iolink_mseq mseq;
};

/* A cycle is at most 132.8 ms, in which COM1 moves 57 characters. */
static bool fits_a_cycle(const struct trial *t, const struct layout *layout)
{
	return t->rate != SIMDEV_COM1 || 3 + layout->in + layout->out + layout->od <= 52;
}

static void check_frames(struct trial *t, const struct layout *layout)
{
	for (size_t i = 0; i < t->trace.num_mseqs; i++) {
		const struct mseq *mseq = &t->trace.mseqs[i];
		bool reads = mseq->frame.data[0] & 0x80;

		if (mseq->mode != TRACE_OPERATE)
			continue;
		CHECK_EQ(mseq->frame.data[1] >> 6, layout->ckt_type);
		CHECK_EQ(mseq->frame.len, 2 + layout->out + (reads ? 0 : layout->od));
		CHECK_EQ(mseq->reply.len, 1 + layout->in + (reads ? layout->od : 0));
	}
}

static void run_layout(struct trial *t, const struct layout *layout, size_t isdu_len)
{
	set_lengths(t, layout->in, layout->out, layout->od);
	if (!fits_a_cycle(t, layout)) {
		start(t, "mode auto");
		await_state(t, IOLINK_STATE_FAULT);
		expect_faults(t, "fc:6000");
		refute_wire(t, "20=99");
		return;
	}

	operate(t);
	CHECK_EQ(iolink_device_get_operate_mseq(iolink_status_get_device(t->status)), layout->mseq);
	exchange_process_data(t);
	if (isdu_len)
		write_and_read_back(t, 24, 0, isdu_len);
	await_mseqs(t, 1);
	check_frames(t, layout);
}

static const struct layout small[] = {
	{ 1, 0, 1, 2, IOLINK_MSEQ_TYPE_2_1 }, { 2, 0, 1, 2, IOLINK_MSEQ_TYPE_2_2 },
	{ 0, 1, 1, 2, IOLINK_MSEQ_TYPE_2_3 }, { 0, 2, 1, 2, IOLINK_MSEQ_TYPE_2_4 },
	{ 1, 1, 1, 2, IOLINK_MSEQ_TYPE_2_5 }, { 2, 2, 1, 2, IOLINK_MSEQ_TYPE_2_V },
};

CASE(small_process_data_has_its_own_type, COUNT(small), 0)
{
	run_layout(t, &small[t->variant], 0);
}

CASE(thirty_two_octets_one_way, 8, 0)
{
	static const unsigned int od_lens[] = { 1, 2, 8, 32 };
	bool input = t->variant / 4;
	struct layout layout = { input ? 32 : 0, input ? 0 : 32, od_lens[t->variant % 4], 2,
				 IOLINK_MSEQ_TYPE_2_V };

	run_layout(t, &layout, 0);
	CHECK_EQ(iolink_device_get_page1(iolink_status_get_device(t->status))[3],
		 0x19 + 2 * (t->variant % 4));
}

static const struct layout mixed[] = {
	{ 3, 5, 1, 2, IOLINK_MSEQ_TYPE_2_V },  { 32, 32, 1, 2, IOLINK_MSEQ_TYPE_2_V },
	{ 10, 7, 2, 2, IOLINK_MSEQ_TYPE_2_V }, { 1, 32, 8, 2, IOLINK_MSEQ_TYPE_2_V },
	{ 4, 1, 32, 2, IOLINK_MSEQ_TYPE_2_V }, { 32, 32, 32, 2, IOLINK_MSEQ_TYPE_2_V },
};

CASE(isdu_beside_process_data, COUNT(mixed), 0)
{
	run_layout(t, &mixed[t->variant], mixed[t->variant].od + 3);
}

static const struct layout without[] = {
	{ 0, 0, 1, 0, IOLINK_MSEQ_TYPE_0 },
	{ 0, 0, 2, 1, IOLINK_MSEQ_TYPE_1_2 },
	{ 0, 0, 8, 1, IOLINK_MSEQ_TYPE_1_V },
	{ 0, 0, 32, 1, IOLINK_MSEQ_TYPE_1_V },
};

CASE(isdu_without_process_data, COUNT(without), 0)
{
	run_layout(t, &without[t->variant], without[t->variant].od + 3);
}

CASE(v1_0_device_interleaves, 2, 0)
{
	t->config.identity.revision = SIMDEV_V1_0;
	set_lengths(t, t->variant ? 3 : 32, t->variant ? 3 : 0, 2);
	operate(t);
	if (t->variant)
		expect_wire(t, "20=99 80 f1 82 f1 00=00 f1 02=00 f1 80");
	else
		expect_wire(t, "20=99 80 f1 82 f1 84 .. 9c f1 9e f1 80");
	exchange_process_data(t);
	write_and_read_back(t, 24, 0, 5);
}

static void mirror(struct simdev *dev)
{
	if (dev->pd_out_valid)
		simdev_set_input(dev, dev->pd_out);
}

CASE(mirrored_outputs_come_back, 1, 0)
{
	uint8_t data[8] = {};

	set_lengths(t, sizeof(data), sizeof(data), 2);
	t->ops.output = mirror;
	operate(t);
	enable_outputs(t, data, sizeof(data));
	for (int round = 0; round < 6; round++) {
		fill(data, sizeof(data), round);
		CHECK(!iolink_port_write_outputs(t->stand.port, data, sizeof(data)));
		await_sample(t, IOLINK_VALID, data);
	}
}

static void toggle_validity(struct trial *t, const char *pattern)
{
	operate(t);
	await_sample(t, IOLINK_VALID, NULL);
	for (int valid = 0; valid <= 1; valid++) {
		mark_wire(t);
		simdev_set_input_valid(lock_device(t), valid);
		unlock_device(t);
		await_sample(t, valid ? IOLINK_VALID : IOLINK_INVALID_BY_DEVICE, NULL);
		expect_wire(t, pattern);
	}
	CHECK_EQ(iolink_status_get_state(status_now(t)), IOLINK_STATE_OPERATE);
}

CASE(input_validity_follows_the_device, 1, 0)
{
	toggle_validity(t, "^ f1");
}

CASE(v1_0_input_validity_follows_events, 2, 0)
{
	t->config.identity.revision = SIMDEV_V1_0;
	t->config.v1_0_event_details = t->variant;
	toggle_validity(t, "c0 40=00 f1");
}

CASE(outputs_are_valid_only_while_enabled, 1, 0)
{
	operate(t);
	await_mseqs(t, 8);
	refute_wire(t, "20=98");
	CHECK(!device_now(t)->pd_out_valid);

	mark_wire(t);
	exchange_process_data(t);
	expect_wire(t, "20=98 f1");
	refute_wire(t, "20=99");

	mark_wire(t);
	CHECK(!iolink_port_disable_outputs(t->stand.port));
	expect_wire(t, "20=99 f1");
	refute_wire(t, "20=98");
	CHECK(!device_now(t)->pd_out_valid);
}
