// SPDX-License-Identifier: GPL-2.0
/* Process data, and the validity of inputs and outputs */
#include "kselftest_harness.h"

#include "rig.h"

static const struct iolink_process_data *const pd = &rig.engine.pd;

static void set_outputs(u8 octet, bool valid)
{
	u8 outputs[IOLINK_PD_MAX];

	memset(outputs, octet, sizeof(outputs));
	iolink_engine_set_outputs(&rig.engine, outputs, valid);
}

/* For each of the next messages its first output octet, and "/" and a MasterCommand */
static const char *sent(unsigned int count)
{
	static char text[128];
	char *end = text;

	rig_mark();
	rig_steps(count);
	for (const struct rig_entry *entry = rig.log; entry < rig.log + count; entry++) {
		end += sprintf(end, " %02X", entry->msg.data[2]);
		if (entry->msg.data[0] == 0x20)
			end += sprintf(end, "/%02X", entry->od);
	}
	return text + 1;
}

static void connect_with_outputs(u8 octet)
{
	rig_reset();
	rig_connect();
	set_outputs(octet, true);
	rig_steps(2);
}

TEST(every_length_arrives) {
	u8 in[IOLINK_PD_MAX], out[IOLINK_PD_MAX];

	for (unsigned int i = 0; i < 2 * 33 * 33; i++) {
		unsigned int in_len = i % 33, out_len = i / 33 % 33;

		for (unsigned int n = 0; n < IOLINK_PD_MAX; n++) {
			in[n] = i + 3 * n;
			out[n] = i + 5 * n + 1;
		}
		rig_reset();
		rig.device.identity.pd_in_bits = 8 * in_len;
		rig.device.identity.pd_out_bits = 8 * out_len;
		if (i >= 33 * 33)
			rig_legacy(8 * in_len, 8 * out_len);
		rig_connect();
		simdev_set_input(&rig.dev, in);
		iolink_engine_set_outputs(&rig.engine, out, true);
		rig_until(IOLINK_NEWS_SAMPLE);
		rig_until(IOLINK_NEWS_SAMPLE);

		ASSERT_EQ(IOLINK_VALID, pd->validity);
		ASSERT_EQ(0, memcmp(pd->in, in, in_len));
		ASSERT_EQ(0, memcmp(pd->out, out, out_len));
		ASSERT_EQ(0, memcmp(rig.dev.pd_out, out, out_len));
		ASSERT_TRUE(pd->out_valid && rig.dev.pd_out_valid && rig_conforms());
	}
}

TEST(input_validity_follows_the_device) {
	for (int kind = 0; kind < 4; kind++) {
		rig_reset();
		if (kind == 1 || kind == 2)
			rig_legacy(kind == 1 ? 8 : 24, 0);
		if (kind == 3) {
			rig.device.identity.pd_in_bits = 24;
			rig.device.identity.interleaved = true;
		}
		rig_connect();
		for (int valid = 0; valid < 2; valid++) {
			simdev_set_input_valid(&rig.dev, valid);
			EXPECT_EQ(IOLINK_NEWS_SAMPLE, rig_steps(12));
			EXPECT_EQ(valid ? IOLINK_VALID : IOLINK_INVALID_BY_DEVICE, pd->validity);
		}
	}
}

TEST(repetition_is_marked) {
	rig_reset();
	rig_connect();
	rig.lose_messages = 1;
	rig_until(IOLINK_NEWS_SAMPLE);
	EXPECT_TRUE(pd->retried && pd->validity == IOLINK_VALID);
	rig_step();
	EXPECT_FALSE(pd->retried);
}

TEST(octets_and_validity_never_change_together) {
	rig_reset();
	rig_connect();
	EXPECT_STREQ("00 00", sent(2));
	set_outputs(0x11, true);
	EXPECT_STREQ("11 11/98 11", sent(3));
	set_outputs(0x22, true);
	EXPECT_STREQ("22 22", sent(2));
	set_outputs(0x33, false);
	EXPECT_STREQ("22/99 33 33", sent(3));
	EXPECT_FALSE(pd->out_valid);
}

TEST(changing_outputs_still_become_valid) {
	rig_reset();
	rig_connect();
	set_outputs(0x11, true);
	EXPECT_STREQ("11", sent(1));
	set_outputs(0x22, true);
	EXPECT_STREQ("11/98 22", sent(2));
}

TEST(withdrawn_outputs_never_become_valid) {
	rig_reset();
	rig_connect();
	set_outputs(0x11, true);
	rig_step();
	set_outputs(0x11, false);
	set_outputs(0x22, true);
	EXPECT_STREQ("22 22/98", sent(2));
}

static void withdraw(void)
{
	set_outputs(0x00, false);
}

TEST(withdrawal_overtakes_no_repetition) {
	rig_reset();
	rig_connect();
	set_outputs(0x11, true);
	rig_step();
	rig.in_flight = withdraw;
	rig.dev.faults.drop_replies = 1;
	EXPECT_STREQ("11/98 11/98 11/99 00", sent(4));
}

TEST(validity_goes_before_events_and_transfers) {
	connect_with_outputs(0x11);
	simdev_raise_event(&rig.dev, 0x54, 0x1800);
	rig_submit(RIG_INDEX8, 0, NULL, 0);
	rig_steps(2);
	withdraw();
	EXPECT_STREQ("11/99 00", sent(2));
}

TEST(new_link_starts_with_invalid_zeros) {
	connect_with_outputs(0x11);
	rig.lose_messages = 3;
	rig_until(IOLINK_NEWS_LINK_LOST);
	while (!rig.engine.identity.known) {
		set_outputs(0x22, true);
		rig_step();
	}
	rig_settle();
	EXPECT_STREQ("00 00 00", sent(3));
}

TEST(outputs_set_at_the_gate_wait_for_operate) {
	rig_reset();
	rig.config.gate = true;
	rig_connect();
	set_outputs(0x11, true);
	rig_steps(2);
	iolink_engine_release(&rig.engine);
	rig_settle();
	EXPECT_STREQ("F1 F1 21=28 20=99", rig_trace());
	EXPECT_STREQ("11 11/98", sent(2));
}

TEST(interleaved_outputs_change_as_a_whole) {
	rig_reset();
	rig_legacy(24, 24);
	rig_connect();
	set_outputs(0x11, true);
	rig_steps(5);
	set_outputs(0x22, true);
	rig_steps(3);
	EXPECT_STREQ("80 F1 82 F1 00=11 F1 02=11 20=98", rig_trace());

	rig_mark();
	rig_steps(5);
	withdraw();
	rig_steps(10);
	EXPECT_STREQ("80 F1 82 F1 00=22 20=99 02=22 F1 80 F1 82 F1 00=00 F1 02=00", rig_trace());
	EXPECT_EQ(2, rig.samples);
	EXPECT_TRUE(rig_conforms());
}

TEST(interleaved_outputs_wait_for_the_withdrawal) {
	rig_reset();
	rig_legacy(0, 24);
	rig_connect();
	set_outputs(0x11, true);
	rig_steps(4);
	withdraw();
	rig_steps(3);
	EXPECT_STREQ("00=11 F1 02=11 20=98 00=11 20=99 02=11", rig_trace());
}

TEST(repeated_piece_of_input_disturbs_its_cycle_only) {
	for (unsigned int failing = 0; failing < 7; failing++) {
		bool input = failing == 0 || failing == 2;

		rig_reset();
		rig_legacy(24, 24);
		rig_connect();
		rig_steps(failing);
		rig.dev.faults.corrupt_replies = 1;
		rig_until(IOLINK_NEWS_SAMPLE);
		EXPECT_EQ(input ? IOLINK_INVALID_DISTURBED : IOLINK_VALID, pd->validity);
		EXPECT_TRUE(pd->retried);
		rig_until(IOLINK_NEWS_SAMPLE);
		EXPECT_TRUE(pd->validity == IOLINK_VALID && !pd->retried);
	}
}

TEST_HARNESS_MAIN
