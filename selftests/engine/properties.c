// SPDX-License-Identifier: GPL-2.0
/* Seeded runs against every kind of device, with faults, cancels and changing outputs */
#include "kselftest_harness.h"

#include "babble.h"
#include "rig.h"

#define RUNS	    1000
#define STEPS	    1500
#define FIRST_EVENT 0x1800

/* An image is made from its first octet, the key, so that a mixture of two shows. */
#define KEY_VALID 1

static unsigned short random_state[3];

static struct {
	bool transferring;
	bool operate_repeated;
	u8 key; /* of the outputs last set */
	bool usable[256]; /* set as valid on this link */
	bool current[256]; /* and not withdrawn since */
	u8 last_outputs[IOLINK_PD_MAX];
	u8 input_key;
	u16 next_raised;
	u16 next_expected;
} model;

static struct {
	unsigned long samples, transfers, cancels, events, losses, enables;
	unsigned long types[IOLINK_MSEQ_TYPE_2_V + 1];
} totals;

static void seed(unsigned int value)
{
	random_state[0] = 0x330e;
	random_state[1] = value;
	random_state[2] = value * 40503;
}

static unsigned int below(unsigned int limit)
{
	return (nrand48(random_state) >> 8) % limit;
}

static bool one_in(unsigned int n)
{
	return !below(n);
}

static void make_image(u8 *image, u8 key)
{
	for (unsigned int i = 0; i < IOLINK_PD_MAX; i++)
		image[i] = key * (2 * i + 1);
}

static bool is_image(const u8 *data, size_t len, u8 key)
{
	u8 image[IOLINK_PD_MAX];

	make_image(image, key);
	return !memcmp(data, image, len);
}

static void device_samples(struct simdev *dev)
{
	u8 image[IOLINK_PD_MAX];

	make_image(image, ++model.input_key);
	simdev_set_input(dev, image);
}

static void device_acts(struct simdev *dev)
{
	if (!dev->pd_out_valid || !dev->pd_out_len)
		return;
	REQUIRE(model.usable[dev->pd_out[0]]);
	REQUIRE(is_image(dev->pd_out, dev->pd_out_len, dev->pd_out[0]));
}

/* A device drops its events in STARTUP, where a repeated change of mode can also lead. */
static void device_changes_mode(struct simdev *dev, enum simdev_mode old)
{
	if (old >= SIMDEV_PREOPERATE && dev->mode < SIMDEV_PREOPERATE)
		model.next_expected = model.next_raised;
}

static unsigned int random_bits(void)
{
	if (one_in(4))
		return 0;
	return one_in(2) ? 1 + below(16) : 8 * (3 + below(30));
}

static void choose_device(void)
{
	static const unsigned int od_lens[] = { 0, 1, 2, 8, 32 };
	struct simdev_identity *identity = &rig.device.identity;
	unsigned int octets;

	do {
		identity->revision = one_in(4) ? SIMDEV_V1_0 : SIMDEV_V1_1;
		identity->pd_in_bits = random_bits();
		identity->pd_out_bits = random_bits();
		identity->preoperate_od = identity->revision == SIMDEV_V1_0 ? 0 : od_lens[below(5)];
		identity->operate_od = one_in(2) ? 0 : od_lens[below(5)];
		identity->interleaved = one_in(8);
		identity->min_cycle_us = one_in(4) ? 0 : simdev_cycle_us(4 + below(0xbc));
	} while (simdev_config_check(&rig.device));

	/* At COM1, the longest M-sequences do not fit into the longest cycle. */
	octets = identity->operate_od + (identity->pd_in_bits + identity->pd_out_bits) / 8;
	rig.device.rate = rig_bauds[octets > 45 ? 2 + below(2) : 1 + below(3)];
	rig.device.v1_0_event_details = true;
	rig.device.busy_us = one_in(2) ? 0 : below(20000);
	rig.config.gate = one_in(3);
	rig.config.rate_search = one_in(4);
}

static void set_outputs(void)
{
	u8 image[IOLINK_PD_MAX];

	model.key = one_in(4) ? below(256) & ~KEY_VALID : below(256) | KEY_VALID;
	if (model.key & KEY_VALID) {
		model.usable[model.key] = true;
		model.current[model.key] = true;
	} else {
		memset(model.current, 0, sizeof(model.current));
	}
	make_image(image, model.key);
	iolink_engine_set_outputs(&rig.engine, image, model.key & KEY_VALID);
}

static void check_transfer(void)
{
	const struct iolink_transfer *transfer = &rig.engine.transfer;
	const struct simdev_object *object = simdev_find_object(&rig.dev, transfer->index, 0);

	REQUIRE(model.transferring);
	model.transferring = false;
	if (transfer->result == IOLINK_RESULT_LINK_LOST) {
		REQUIRE(!rig.engine.identity.known);
		return;
	}
	if (transfer->result == IOLINK_RESULT_UNSUPPORTED) {
		REQUIRE(rig.engine.state == IOLINK_STATE_STARTUP);
		return;
	}

	REQUIRE(transfer->result == IOLINK_RESULT_OK);
	REQUIRE(transfer->len == (object ? object->value.len : IOLINK_PAGE_LEN));
	REQUIRE(!memcmp(transfer->data, object ? object->value.data : rig.dev.page2,
			transfer->len));
	totals.transfers++;
}

static void submit(void)
{
	static const u16 indexes[] = { 1, RIG_INDEX8, RIG_INDEX16 };
	u16 index = indexes[below(3)];
	unsigned int len = index == 1 ? IOLINK_PAGE_LEN : below(one_in(4) ? 233 : 20);
	u8 data[IOLINK_ISDU_MAX];

	for (unsigned int i = 0; i < len; i++)
		data[i] = below(256);
	model.transferring = true;
	if (rig_submit(index, 0, one_in(2) ? data : NULL, len))
		check_transfer();
}

static void use_engine(void)
{
	if (rig.engine.identity.known && one_in(12))
		set_outputs();
	if (model.transferring && one_in(150)) {
		iolink_engine_cancel(&rig.engine);
		model.transferring = false;
		totals.cancels++;
	}
	if (!model.transferring && iolink_engine_takes_transfers(&rig.engine) && one_in(3))
		submit();
	if (one_in(200))
		iolink_engine_release(&rig.engine);
}

/* The two commands never come with new octets, and only current octets are made valid. */
static void check_validity_command(void)
{
	const u8 *outputs = &rig.msg.data[2];
	size_t len = rig.msg.data[1] >> 6 == 2 ? rig.dev.pd_out_len : 0;

	if (!rig.next_cycle || rig.repeating)
		return;
	if (rig.msg.data[0] == 0x20) {
		REQUIRE(!memcmp(outputs, model.last_outputs, len));
		REQUIRE(outputs[len] == (model.key & KEY_VALID ? 0x98 : 0x99));
		if (outputs[len] == 0x98 && rig.dev.pd_out_len && rig.dev.mode == SIMDEV_OPERATE) {
			REQUIRE(model.current[rig.dev.pd_out[0]]);
			totals.enables++;
		}
	}
	memcpy(model.last_outputs, outputs, len);
}

static void meddle(void)
{
	check_validity_command();
	use_engine();
}

static void disturb(void)
{
	int count = one_in(40) ? 3 : 1 + below(2);

	if (rig.dev.mode >= SIMDEV_PREOPERATE && rig.engine.identity.known && one_in(60))
		for (int i = below(8); i >= 0; i--)
			if (!simdev_raise_event(&rig.dev, 0x54, model.next_raised))
				model.next_raised++;

	if (rig.repeating || !one_in(25))
		return;
	if (one_in(3))
		rig.lose_messages = count;
	else if (one_in(2))
		rig.dev.faults.drop_replies = count;
	else
		rig.dev.faults.corrupt_replies = count;
}

static void check_sample(void)
{
	const struct iolink_process_data *pd = &rig.engine.pd;
	bool interleaved = rig.engine.identity.operate_mseq == IOLINK_MSEQ_INTERLEAVED;

	REQUIRE(pd->validity == IOLINK_VALID || (interleaved && pd->retried));
	if (pd->validity == IOLINK_VALID)
		REQUIRE(is_image(pd->in, rig.dev.pd_in_len, model.input_key));
	REQUIRE(!memcmp(pd->out, rig.dev.pd_out, rig.dev.pd_out_len));
	REQUIRE(pd->out_valid == rig.dev.pd_out_valid);
	totals.samples++;
}

static void step(void)
{
	u64 early_frames = rig.dev.stats.early_frames;
	bool unaware = rig.dev.mode == SIMDEV_OPERATE && !rig.next_cycle;
	u32 news = rig_step();

	/* After a lost reply to DeviceOperate, a master cannot know that the cycle has begun. */
	if (unaware && rig.dev.mode == SIMDEV_OPERATE && model.operate_repeated)
		rig.dev.stats.early_frames = early_frames;
	if (rig.engine.step == IOLINK_STEP_SET_CYCLE)
		model.operate_repeated = rig.repeating;

	if (news & IOLINK_NEWS_LINK_UP) {
		memset(model.usable, 0, sizeof(model.usable));
		model.key = 0;
	}
	if (news & IOLINK_NEWS_TRANSFER)
		check_transfer();
	if (news & IOLINK_NEWS_LINK_LOST) {
		REQUIRE(!model.transferring);
		totals.losses++;
	}
	if (news & IOLINK_NEWS_SAMPLE)
		check_sample();
	for (unsigned int i = 0; news & IOLINK_NEWS_EVENTS && i < rig.engine.num_events; i++) {
		REQUIRE(rig.engine.events[i].code == model.next_expected++);
		totals.events++;
	}
}

/* Left in peace, everything that was begun comes to its end. */
static void converge(void)
{
	rig.in_flight = check_validity_command;
	for (unsigned int calm = 0, steps = 0; calm < 140; calm++, steps++) {
		REQUIRE(steps < 5000);
		iolink_engine_release(&rig.engine);
		step();
		if (rig.engine.state != IOLINK_STATE_OPERATE || model.transferring ||
		    simdev_events_pending(&rig.dev))
			calm = 0;
	}
	REQUIRE(model.next_expected == model.next_raised);
	REQUIRE(rig.dev.pd_out_valid == (model.key & KEY_VALID));
	REQUIRE(is_image(rig.dev.pd_out, rig.dev.pd_out_len, model.key));
}

static unsigned int run;

static void name_run(int signal)
{
	fprintf(stderr, "# in the run with seed %u\n", run);
}

TEST(simulated_devices) {
	static const struct simdev_ops ops = {
		.sample = device_samples,
		.output = device_acts,
		.mode = device_changes_mode,
	};

	signal(SIGABRT, name_run);
	for (run = 0; run < RUNS; run++) {
		seed(run);
		memset(&model, 0, sizeof(model));
		model.next_raised = FIRST_EVENT;
		model.next_expected = FIRST_EVENT;
		rig_reset();
		choose_device();
		rig_start();
		rig.dev.ops = &ops;
		rig.dev.faults.flag_in_ack = one_in(2);
		rig.dev.faults.read_fill = below(256);
		rig.in_flight = meddle;

		for (unsigned int i = 0; i < STEPS; i++) {
			disturb();
			use_engine();
			step();
		}
		converge();
		REQUIRE(rig_conforms());
		totals.types[rig.engine.identity.operate_mseq]++;
	}

	TH_LOG("%lu samples, %lu transfers, %lu cancels, %lu events, %lu enables, %lu losses",
	       totals.samples, totals.transfers, totals.cancels, totals.events, totals.enables,
	       totals.losses);
	for (unsigned int type = 0; type < ARRAY_SIZE(totals.types); type++)
		EXPECT_GT(totals.types[type], 0);
	EXPECT_GT(totals.samples, 100 * RUNS);
	EXPECT_GT(totals.transfers, 10 * RUNS);
	EXPECT_GT(totals.cancels, RUNS);
	EXPECT_GT(totals.events, 10 * RUNS);
	EXPECT_GT(totals.enables, RUNS);
	EXPECT_GT(totals.losses, RUNS / 2);
}

TEST(babbling_devices) {
	static u8 data[8192];

	signal(SIGABRT, name_run);
	for (run = 0; run < RUNS; run++) {
		seed(run);
		for (unsigned int i = 0; i < sizeof(data); i++)
			data[i] = below(256);
		babble(data, sizeof(data));
	}

	TH_LOG("%lu links, %lu samples, %lu transfers (%lu good), %lu enables, %lu stops",
	       babble_stats.links, babble_stats.samples, babble_stats.transfers,
	       babble_stats.good_transfers, babble_stats.enables, babble_stats.stops);
	EXPECT_GT(babble_stats.links, RUNS);
	EXPECT_GT(babble_stats.samples, 10 * RUNS);
	EXPECT_GT(babble_stats.events, RUNS);
	EXPECT_GT(babble_stats.transfers, RUNS);
	EXPECT_GT(babble_stats.good_transfers, RUNS / 10);
	EXPECT_GT(babble_stats.enables, RUNS);
	EXPECT_GT(babble_stats.stops, RUNS);
}

TEST_HARNESS_MAIN
