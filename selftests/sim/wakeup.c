// SPDX-License-Identifier: GPL-2.0
/* The wake-up pulse and rate search of the MAX14819 model */

#define SET_UP rig_enter_iolink
#include "fixture.h"

/* Run EstCom against a device that answers at one rate. */
static void establish(uint32_t rate)
{
	struct iolink_sim_record frame, reply;

	reg_set(CQ_CTRL, EST_COM);
	do {
		frame = await_record(rig.wire, IOLINK_SIM_FRAME);
		reply = reply_to(&frame, (const uint8_t *)ANSWER, frame.rate == rate ? 2 : 0);
		put_record(&reply);
	} while (!reply.len);
	reg_await(INTERRUPT, WURQ, WURQ);
}

TEST_F(sim, pulse_opposes_the_line) {
	for (int level = IOLINK_SIM_LOW; level <= IOLINK_SIM_HIGH; level++) {
		struct iolink_sim_record pulse;

		drive(IOLINK_SIM_DEVICE_CQ, level);
		reg_set(CQ_CTRL, PULSE);
		pulse = await_record(rig.wire, IOLINK_SIM_WAKEUP);
		EXPECT_EQ(!level, pulse.level);
		EXPECT_EQ(80 * US, pulse.end_ns - pulse.start_ns);
		reg_await(CQ_CTRL, PULSE, 0);
	}
	EXPECT_EQ(0, reg_get(INTERRUPT));
	EXPECT_EQ(2, attr_get(PORT "wakeups"));
}

TEST_F(sim, finds_each_rate) {
	static const uint32_t rates[] = { IOLINK_SIM_COM1, IOLINK_SIM_COM2, IOLINK_SIM_COM3 };

	for (int i = 0; i < 3; i++) {
		reg_set(CYCLE, 0);
		establish(rates[i]);
		EXPECT_EQ((i + 1) << 6, reg_get(CQ_CTRL));
		EXPECT_EQ(0x49, reg_get(CYCLE));
		EXPECT_EQ(0, reg_get(RX_LEVEL));
		EXPECT_EQ(WURQ | TX_ERROR, reg_get(INTERRUPT) & ~RX_ERROR);
		EXPECT_EQ(0x80, reg_get(CQ_ERR));
	}
}

TEST_F(sim, alternatives_after_success) {
	quirk("estcom_clean");
	quirk("estcom_leaves_reply");
	establish(IOLINK_SIM_COM3);
	EXPECT_EQ(WURQ | RX_READY, reg_get(INTERRUPT));
	EXPECT_EQ(2, reg_get(RX_LEVEL));
}

static void check_failure(struct __test_metadata *_metadata, int pause_bits, long long retry_ns)
{
	static const uint32_t rates[] = { IOLINK_SIM_COM3, IOLINK_SIM_COM2, IOLINK_SIM_COM1 };
	uint64_t first = 0;

	close(rig.wire);
	reg_set(CQ_CTRL, COM2 | EST_COM);
	for (int attempt = 0; attempt < 3; attempt++) {
		uint64_t pulse = await_record(rig.tap, IOLINK_SIM_WAKEUP).start_ns;
		uint64_t pause_from = pulse + 500 * US;

		first = first ?: pulse;
		EXPECT_EQ(attempt * retry_ns, pulse - first);
		for (int i = 0; i < 3; i++) {
			struct iolink_sim_record probe = await_record(rig.tap, IOLINK_SIM_FRAME);

			EXPECT_EQ(rates[i], probe.rate);
			EXPECT_EQ(0, memcmp(probe.data, REQUEST, 2));
			EXPECT_EQ(IOLINK_SIM_BITS_NS(pause_bits, rates[i]),
				  probe.start_ns - pause_from);
			pause_from = probe.end_ns;
		}
	}
	reg_await(INTERRUPT, WURQ, WURQ);
	EXPECT_EQ(0, reg_get(CQ_CTRL));
	EXPECT_EQ(3, attr_get(PORT "wakeups"));
}

TEST_F(sim, three_attempts) {
	check_failure(_metadata, 28, 30 * MS);
}

TEST_F(sim, three_slow_attempts) {
	long long start = now_ns();

	quirk("estcom_slow");
	check_failure(_metadata, 37, 50 * MS);
	EXPECT_GE(now_ns() - start, 290 * MS);
}

TEST_F(sim, abort) {
	reg_set(CQ_CTRL, EST_COM);
	reg_set(CQ_CTRL, 0);
	close(rig.wire);
	pause_us(300000);
	EXPECT_EQ(0, reg_get(INTERRUPT) & WURQ);

	quirk("estcom_unabortable");
	reg_set(CQ_CTRL, EST_COM);
	reg_set(CQ_CTRL, 0);
	reg_await(INTERRUPT, WURQ, WURQ);
}

TEST_F(sim, transmitter_left_on_prevents_it) {
	reg_set(IO_CFG, 0x20);
	reg_set(CQ_CTRL, EST_COM);
	for (int i = 0; i < 9; i++)
		serve(OCTETS(ANSWER));
	reg_await(INTERRUPT, WURQ, WURQ);
	EXPECT_EQ(0, reg_get(CQ_CTRL));
	EXPECT_EQ(0, attr_get(PORT "wakeups"));
}

TEST_F(sim, needs_the_framer) {
	reg_set(CHAN_STAT, 0);
	reg_set(CQ_CTRL, EST_COM);
	pause_us(1000);
	EXPECT_EQ(0, attr_get(PORT "wakeups"));
}

TEST_HARNESS_MAIN
