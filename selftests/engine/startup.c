// SPDX-License-Identifier: GPL-2.0
/* The messages from STARTUP to OPERATE, identity checks and the gate */
#include "kselftest_harness.h"

#include "rig.h"

#define V1_1	   RIG_PARAMETERS " 20=95 " RIG_IDENTITY
#define V1_0	   RIG_PARAMETERS " " RIG_IDENTITY
#define TO_OPERATE " 21=28 20=99"
#define REWRITE_ID " 24=11 29=12 2A=34 2B=56 20=96 A2 "

/* The messages from the answered probe until start-up comes to rest */
static const char *start_up(void)
{
	if (!rig.dev.objects)
		rig_start();
	rig_until(IOLINK_NEWS_LINK_UP);
	rig_mark();
	rig_settle();
	REQUIRE(rig_conforms());
	return rig_trace();
}

static bool refused(enum iolink_reason reason, enum iolink_step step)
{
	return rig.engine.state == IOLINK_STATE_FAULT && rig.engine.reason == reason &&
	       rig.engine.step == step && rig.engine.identity.known;
}

static struct simdev_identity *add_compatible(void)
{
	rig.device.compatible[0] = rig.device.identity;
	rig.device.compatible_count = 1;
	return &rig.device.compatible[0];
}

TEST(device_is_identified) {
	const struct iolink_identity *identity = &rig.engine.identity;

	rig_reset();
	rig.device.function_id = 0x0102;
	rig.device.identity.pd_in_bits = 12;
	rig.device.identity.pd_out_bits = 40;
	rig.device.identity.operate_od = 2;
	rig.device.identity.min_cycle_us = 10000;
	rig.device.identity.sio = true;
	rig.config.vendor_id = 0xfde8;
	rig.config.device_id = 0x2bd2;
	rig.config.revision = 0x11;
	EXPECT_STREQ(V1_1 " 20=9A 21=49 20=99", start_up());
	EXPECT_EQ(IOLINK_STATE_OPERATE, rig.engine.state);
	EXPECT_EQ(IOLINK_REASON_NONE, rig.engine.reason);
	EXPECT_EQ(IOLINK_STEP_OPERATE, rig.engine.step);
	EXPECT_EQ(0xfde8, identity->vendor_id);
	EXPECT_EQ(0x2bd2, identity->device_id);
	EXPECT_EQ(0x0102, identity->function_id);
	EXPECT_EQ(0x11, identity->revision);
	EXPECT_EQ(10000, identity->min_cycle_us);
	EXPECT_TRUE(identity->isdu && identity->sio);
	EXPECT_TRUE(identity->pdin_bits == 12 && identity->pdin_len == 2);
	EXPECT_TRUE(identity->pdout_bits == 40 && identity->pdout_len == 5);
	EXPECT_TRUE(identity->preoperate_mseq == IOLINK_MSEQ_TYPE_1_2);
	EXPECT_TRUE(identity->operate_mseq == IOLINK_MSEQ_TYPE_2_V);
	EXPECT_TRUE(identity->preoperate_od_len == 2 && identity->operate_od_len == 2);
}

TEST(legacy_device_has_no_preoperate) {
	rig_reset();
	rig_legacy(8, 8);
	EXPECT_STREQ(V1_0 TO_OPERATE, start_up());
	EXPECT_EQ(IOLINK_STATE_OPERATE, rig.engine.state);
	EXPECT_EQ(0, rig.engine.identity.preoperate_od_len);
}

TEST(device_id_is_rewritten) {
	struct simdev_identity *other;

	rig_reset();
	other = add_compatible();
	other->device_id = 0x123456;
	other->pd_in_bits = 16;
	other->min_cycle_us = 5000;
	rig.config.device_id = 0x123456;
	EXPECT_STREQ(V1_1 REWRITE_ID V1_1 " 20=9A 21=32 20=99", start_up());
	EXPECT_EQ(0x123456, rig.engine.identity.device_id);
	EXPECT_EQ(2, rig.engine.identity.pdin_len);
}

TEST(device_that_keeps_its_id_is_refused) {
	rig_reset();
	rig.config.device_id = 0x123456;
	EXPECT_STREQ(V1_1 REWRITE_ID V1_1 " 20=9A", start_up());
	EXPECT_TRUE(refused(IOLINK_REASON_DEVICE_MISMATCH, IOLINK_STEP_REWRITE_IDENTITY));
	EXPECT_EQ(0x2bd2, rig.engine.identity.device_id);
}

TEST(other_vendor_stays_in_preoperate) {
	rig_reset();
	rig.config.vendor_id = 1;
	rig.config.device_id = 1;
	rig.config.page2_len = 2;
	rig.config.gate = true;
	EXPECT_STREQ(V1_1 " 20=9A", start_up());
	EXPECT_TRUE(refused(IOLINK_REASON_VENDOR_MISMATCH, IOLINK_STEP_READ_IDENTITY));
	EXPECT_EQ(0, iolink_engine_release(&rig.engine));
	EXPECT_EQ(0, rig_run(1000 * MS));
	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(RIG_INDEX8, 0, "xy", 2));
	EXPECT_EQ(SIMDEV_PREOPERATE, rig.dev.mode);
}

TEST(newer_revision_is_refused) {
	rig_reset();
	rig.device.identity.revision = 0x12;
	EXPECT_STREQ(RIG_PARAMETERS " 20=95 24=11 20=96 A2 " V1_1 " 20=9A", start_up());
	EXPECT_TRUE(refused(IOLINK_REASON_REVISION_MISMATCH, IOLINK_STEP_REWRITE_IDENTITY));
}

TEST(device_takes_the_older_revision) {
	struct simdev_identity *other;

	rig_reset();
	other = add_compatible();
	other->revision = SIMDEV_V1_0;
	other->preoperate_od = 0;
	rig.config.revision = 0x10;
	EXPECT_STREQ(RIG_PARAMETERS " 20=95 24=10 20=96 A2 " V1_0 TO_OPERATE, start_up());
	EXPECT_EQ(IOLINK_STATE_OPERATE, rig.engine.state);
}

TEST(refused_legacy_device_runs_without_process_data) {
	static const u8 outputs[] = { 0xff };

	rig_reset();
	rig_legacy(8, 8);
	rig.config.device_id = 1;
	rig.config.gate = true;
	rig.config.page2_len = 1;
	EXPECT_STREQ(V1_0 TO_OPERATE, start_up());
	EXPECT_TRUE(refused(IOLINK_REASON_DEVICE_MISMATCH, IOLINK_STEP_READ_IDENTITY));

	rig_mark();
	iolink_engine_set_outputs(&rig.engine, outputs, true);
	EXPECT_EQ(0, rig_steps(4));
	EXPECT_STREQ("F1 F1 F1 F1", rig_trace());
	EXPECT_EQ(IOLINK_JOB_CYCLIC, rig.log[0].job);
	EXPECT_EQ(0, rig.dev.pd_out[0]);
	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(RIG_INDEX8, 0, NULL, 0));
}

TEST(legacy_device_is_refused_where_the_newer_revision_is_expected) {
	rig_reset();
	rig_legacy(8, 8);
	rig.config.revision = 0x11;
	EXPECT_STREQ(V1_0 TO_OPERATE, start_up());
	EXPECT_TRUE(refused(IOLINK_REASON_REVISION_MISMATCH, IOLINK_STEP_READ_PARAMETERS));
}

TEST(undefined_parameters_are_refused) {
	static const u8 cases[][2] = { { 2, 0xc0 }, { 3, 0x13 }, { 3, 0x15 }, { 3, 0x17 },
				       { 3, 0x19 }, { 5, 0x11 }, { 5, 0x81 }, { 6, 0x1f } };

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		rig_reset();
		rig_start();
		rig.dev.faults.page1_mask = BIT(cases[i][0]);
		rig.dev.faults.page1[cases[i][0]] = cases[i][1];
		EXPECT_STREQ(V1_1 " 20=9A", start_up());
		EXPECT_TRUE(refused(IOLINK_REASON_BAD_PARAMETERS, IOLINK_STEP_READ_PARAMETERS));
	}
}

TEST(legacy_device_without_a_cycle_stays_in_startup) {
	rig_reset();
	rig_legacy(8, 8);
	rig.config.cycle_us = 1000;
	EXPECT_STREQ(V1_0, start_up());
	EXPECT_TRUE(refused(IOLINK_REASON_CYCLE_TOO_SHORT, IOLINK_STEP_SET_CYCLE));
	simdev_power(&rig.dev, rig.now, false);
	EXPECT_TRUE(rig_run(30 * MS) & IOLINK_NEWS_LINK_LOST);
}

TEST(presets_precede_the_gate) {
	rig_reset();
	rig.config.gate = true;
	rig.config.page2_len = 2;
	memcpy(rig.config.page2, "\x12\x34", 2);
	EXPECT_STREQ(V1_1 " 20=9A 30=12 31=34", start_up());
	EXPECT_EQ(0, rig_run(60000 * MS));
	EXPECT_EQ(IOLINK_STATE_PREOPERATE, rig.engine.state);
	EXPECT_EQ(IOLINK_REASON_GATE, rig.engine.reason);

	EXPECT_EQ(IOLINK_NEWS_STATUS, iolink_engine_release(&rig.engine));
	EXPECT_FALSE(iolink_engine_takes_transfers(&rig.engine));
	rig_settle();
	EXPECT_EQ(IOLINK_STATE_OPERATE, rig.engine.state);
}

TEST(release_is_for_one_link_at_the_gate) {
	rig_reset();
	rig.config.gate = true;
	rig_start();
	rig_until(IOLINK_NEWS_LINK_UP);
	EXPECT_EQ(0, iolink_engine_release(&rig.engine));
	rig_settle();
	EXPECT_EQ(IOLINK_REASON_GATE, rig.engine.reason);

	iolink_engine_release(&rig.engine);
	rig.lose_messages = 3;
	rig_settle();
	EXPECT_EQ(IOLINK_REASON_GATE, rig.engine.reason);
}

TEST(release_lets_a_transfer_finish) {
	rig_reset();
	rig.config.gate = true;
	rig_connect();
	rig_submit(RIG_INDEX8, 0, NULL, 0);
	iolink_engine_release(&rig.engine);
	rig_settle();
	EXPECT_STREQ("70=93 61=F7 F0 E1 E2 F1" TO_OPERATE, rig_trace());
}

TEST(legacy_gate_has_pages_only) {
	rig_reset();
	rig_legacy(8, 8);
	rig.config.gate = true;
	rig_connect();
	EXPECT_EQ(IOLINK_STATE_STARTUP, rig.engine.state);
	EXPECT_EQ(IOLINK_REASON_GATE, rig.engine.reason);
	EXPECT_EQ(IOLINK_RESULT_UNSUPPORTED, rig_transfer(RIG_INDEX8, 0, NULL, 0));
	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(1, 3, "\x77", 1));
	rig_step();
	iolink_engine_release(&rig.engine);
	rig_settle();
	EXPECT_STREQ("32=77 A2" TO_OPERATE, rig_trace());
	EXPECT_TRUE(rig_conforms());
}

TEST_HARNESS_MAIN
