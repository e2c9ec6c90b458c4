// SPDX-License-Identifier: GPL-2.0
/* The framer, FIFOs and cycle timer of the MAX14819 model */

#define SET_UP rig_enter_iolink
#include "fixture.h"

#define BITS(bits)  IOLINK_SIM_BITS_NS(bits, IOLINK_SIM_COM3)
#define DELAY_ERROR 0x80

/* Answer with this timing, in bit times, and return the flags that result. */
static uint8_t timed_exchange(int delay, int gap)
{
	struct iolink_sim_record frame = start_frame(COM3 | RX_RESET);
	struct iolink_sim_record reply = reply_to(&frame, OCTETS(ANSWER));

	reply.delay_ns = BITS(delay);
	reply.gap_ns = BITS(gap);
	put_record(&reply);
	pause_us(2000);
	reg_get(CQ_ERR);
	reg_get(DEVICE_DLY);
	return reg_get(INTERRUPT);
}

static struct iolink_sim_record send_loaded(const uint8_t *fifo, size_t len)
{
	struct iolink_sim_record frame;

	reg_write(DATA, fifo, len);
	reg_set(CQ_CTRL, COM3 | SEND);
	frame = serve(OCTETS(ANSWER));
	pause_us(1000);
	return frame;
}

TEST_F(sim, one_exchange) {
	struct iolink_sim_record frame = send_loaded(OCTETS(LOAD));
	uint8_t miso[4];

	EXPECT_EQ(IOLINK_SIM_COM3, frame.rate);
	EXPECT_EQ(2, frame.len);
	EXPECT_EQ(0, memcmp(frame.data, REQUEST, 2));
	EXPECT_EQ(95486, frame.end_ns - frame.start_ns);

	EXPECT_EQ(RX_READY, reg_get(INTERRUPT));
	EXPECT_EQ(RX_READY, reg_get(INTERRUPT));
	EXPECT_EQ(2, reg_get(RX_LEVEL));
	ASSERT_EQ(0, spi_try(OCTETS("\x80\0\0\0"), miso));
	EXPECT_EQ(0x01, miso[0] & 0x1f);
	EXPECT_EQ(0, memcmp(miso + 1, "\x02" ANSWER, 3));
	EXPECT_EQ(0, reg_get(INTERRUPT));
	EXPECT_EQ(0, reg_get(RX_LEVEL));
}

TEST_F(sim, largest_messages_fit) {
	uint8_t fifo[68] = { 65, 66 }, answer[65] = {}, received[66];
	struct iolink_sim_record frame;

	/* Zeros have the checksum 0x2d, and pairs of equal octets do not change it. */
	memset(answer, 0x77, 64);
	answer[64] = 0x2d;
	fifo[67] = 0x99;
	reg_write(DATA, fifo, sizeof(fifo));
	reg_set(CQ_CTRL, COM3 | SEND);
	frame = serve(answer, sizeof(answer));
	EXPECT_EQ(66, frame.len);
	EXPECT_EQ(0x99, frame.data[65]);
	reg_await(INTERRUPT, 0xff, RX_READY);
	reg_read(DATA, received, sizeof(received));
	EXPECT_EQ(65, received[0]);
	EXPECT_EQ(0, memcmp(received + 1, answer, 65));
}

TEST_F(sim, inserted_checksum_matches_a_real_master) {
	reg_set(MSG_CTRL, CHECKED | INSERT);
	EXPECT_EQ(0x11, send_loaded(OCTETS("\x02\x02\xa3\x00")).data[1]);
	EXPECT_EQ(0x33, send_loaded(OCTETS("\x02\x02\xa4\x3f")).data[1]);
	EXPECT_EQ(0x36, send_loaded(OCTETS("\x02\x03\x20\x00\x95")).data[1]);
	quirk("wrong_inserted_checksum");
	EXPECT_EQ(0x11, send_loaded(OCTETS("\x02\x02\xa3\x00")).data[1]);
	EXPECT_NE(0x36, send_loaded(OCTETS("\x02\x03\x20\x00\x95")).data[1]);
}

TEST_F(sim, transmit_checks) {
	reg_set(MSG_CTRL, CHECKED | VERIFY | SIZE_CHECK);
	send_loaded(OCTETS("\x02\x02\xa3\x00"));
	EXPECT_EQ(0x20, reg_get(CQ_ERR));
	send_loaded(OCTETS(LOAD "\x00"));
	EXPECT_EQ(0x10, reg_get(CQ_ERR));

	reg_set(MSG_CTRL, CHECKED | VERIFY | DESTROY);
	reg_write(DATA, OCTETS("\x02\x02\xa3\x00"));
	reg_set(CQ_CTRL, COM3 | SEND);
	EXPECT_FALSE(has_record(rig.wire, IOLINK_SIM_FRAME));
}

TEST_F(sim, wrong_checksum) {
	exchange(OCTETS("\x49\x07"));
	EXPECT_EQ(RX_ERROR, reg_get(INTERRUPT));
	EXPECT_EQ(0x08, reg_get(CQ_ERR));
	EXPECT_EQ(2, reg_get(RX_LEVEL));
	quirk("faulty_reply_discarded");
	exchange(OCTETS("\x49\x07"));
	EXPECT_EQ(2, reg_get(RX_LEVEL));
}

TEST_F(sim, short_and_long_replies) {
	exchange(OCTETS("\x49"));
	EXPECT_EQ(RX_ERROR, reg_get(INTERRUPT));
	EXPECT_EQ(0x04, reg_get(CQ_ERR));
	EXPECT_EQ(1, reg_get(DATA));
	reg_set(CQ_CTRL, COM3 | RX_RESET);
	has_record(rig.tap, 0);

	exchange(OCTETS(ANSWER "\x55"));
	EXPECT_EQ(RX_READY, reg_get(INTERRUPT));
	EXPECT_EQ(2, reg_get(RX_LEVEL));
	EXPECT_TRUE(await_record(rig.tap, IOLINK_SIM_REPLY).flags & IOLINK_SIM_F_UNHEARD);
}

TEST_F(sim, silence) {
	exchange(OCTETS(""));
	EXPECT_EQ(RX_ERROR, reg_get(INTERRUPT));
	EXPECT_EQ(0, reg_get(CQ_ERR));
	EXPECT_EQ(DELAY_ERROR | 0x23, reg_get(DEVICE_DLY));
	EXPECT_EQ(0x23, reg_get(DEVICE_DLY));

	quirk("silence_sets_size_error");
	quirk("silence_leaves_length");
	exchange(OCTETS(""));
	EXPECT_EQ(0x04, reg_get(CQ_ERR));
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(0, reg_get(DATA));
	EXPECT_EQ(2, reg_get(DATA));
}

TEST_F(sim, errors_rearm_once_their_cause_is_read) {
	exchange(OCTETS(""));
	EXPECT_EQ(RX_ERROR, reg_get(INTERRUPT));
	exchange(OCTETS(""));
	EXPECT_EQ(0, reg_get(INTERRUPT));
	quirk("errors_always_rearm");
	exchange(OCTETS(""));
	EXPECT_EQ(RX_ERROR, reg_get(INTERRUPT));
}

TEST_F(sim, reply_window_and_gaps) {
	EXPECT_EQ(RX_READY, timed_exchange(10, 3));
	EXPECT_EQ(RX_ERROR, timed_exchange(11, 0));
	EXPECT_EQ(RX_ERROR, timed_exchange(1, 4));
	quirk("window_from_ten_bits");
	EXPECT_EQ(RX_READY, timed_exchange(11, 0));
	reg_set(DEVICE_DLY, 0x7f);
	EXPECT_EQ(RX_READY, timed_exchange(25, 5));
	EXPECT_EQ(RX_ERROR, timed_exchange(26, 0));
}

TEST_F(sim, without_response_timer_the_a_version_waits_for_ever) {
	reg_set(DEVICE_DLY, 0);
	EXPECT_EQ(RX_READY, timed_exchange(200, 0));
	exchange(OCTETS(""));
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM3 | SEND);
	EXPECT_FALSE(has_record(rig.wire, IOLINK_SIM_FRAME));
	reg_set(CQ_CTRL, COM3 | RX_RESET | SEND);
	EXPECT_TRUE(has_record(rig.wire, IOLINK_SIM_FRAME));
}

TEST_F(sim, unread_replies) {
	exchange(OCTETS(ANSWER));
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(4, reg_get(RX_LEVEL));
	for (int i = 0; i < 25; i++)
		exchange(OCTETS(ANSWER));
	EXPECT_EQ(44, reg_get(RX_LEVEL));

	quirk("reply_replaces_unread");
	quirk("irq_read_clears_ready");
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(2, reg_get(RX_LEVEL));
	EXPECT_EQ(RX_READY, reg_get(INTERRUPT));
	EXPECT_EQ(0, reg_get(INTERRUPT));
}

TEST_F(sim, reading_the_revision_loses_an_octet) {
	exchange(OCTETS(ANSWER));
	reg_get(REV_ID);
	EXPECT_EQ(0x49, reg_get(DATA));
}

TEST_F(sim, ready_at_the_first_character) {
	if (!time_is_exact())
		SKIP(return, "needs exact time");
	reg_set(MSG_CTRL, 0);
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM1 | SEND);
	serve(OCTETS(ANSWER));
	reg_await(INTERRUPT, RX_READY, RX_READY);
	EXPECT_EQ(1, reg_get(RX_LEVEL));
	quirk("level_off_by_one");
	EXPECT_EQ(2, reg_get(RX_LEVEL));
	pause_us(3000);
	EXPECT_EQ(2, reg_get(RX_LEVEL));
	EXPECT_EQ(2, reg_get(DATA));
}

TEST_F(sim, message_behind_a_kept_one) {
	reg_set(MSG_CTRL, CHECKED | KEEP | SIZE_CHECK);
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(0xa2, send_loaded(OCTETS("\x02\x02\xa3\x11")).data[0]);
	EXPECT_EQ(0x10, reg_get(CQ_ERR));
	quirk("message_replaces_kept");
	EXPECT_EQ(0xa3, send_loaded(OCTETS("\x02\x02\xa3\x11")).data[0]);
	EXPECT_EQ(0, reg_get(CQ_ERR));
}

TEST_F(sim, order_of_reset_and_send) {
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM3 | TX_RESET | SEND);
	EXPECT_EQ(0x40, reg_get(CQ_ERR));
	EXPECT_EQ(0, attr_get(PORT "frames"));
	quirk("send_before_reset");
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM3 | TX_RESET | SEND);
	EXPECT_EQ(1, attr_get(PORT "frames"));
}

TEST_F(sim, reset_cuts_a_frame) {
	struct iolink_sim_record frame;

	if (!time_is_exact())
		SKIP(return, "needs exact time");
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM1 | SEND);
	serve(OCTETS(ANSWER));
	pause_us(3000);
	reg_set(CQ_CTRL, COM1 | TX_RESET);
	frame = await_record(rig.tap, IOLINK_SIM_FRAME);
	EXPECT_EQ(IOLINK_SIM_F_CUT, frame.flags);
	EXPECT_EQ(1, frame.len);
	reg_await(INTERRUPT, 0xff, RX_ERROR);

	quirk("tx_reset_spares_frame");
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM1 | SEND);
	reg_set(CQ_CTRL, COM1 | TX_RESET);
	serve(OCTETS(ANSWER));
	reg_await(INTERRUPT, RX_READY, RX_READY);
}

TEST_F(sim, single_writes_may_overlap_the_frame) {
	if (!time_is_exact())
		SKIP(return, "needs exact time");
	reg_write(DATA, OCTETS("\x02\x02\xa2"));
	reg_set(CQ_CTRL, COM1 | SEND);
	reg_set(DATA, 0x00);
	EXPECT_EQ(2, serve(OCTETS(ANSWER)).len);
	reg_await(INTERRUPT, 0xff, RX_READY);

	reg_write(DATA, OCTETS("\x02\x02\xa2"));
	reg_set(CQ_CTRL, COM1 | SEND);
	EXPECT_EQ(1, serve(OCTETS("")).len);
}

TEST_F(sim, cycle_timer_runs_long_and_repeats_a_kept_message) {
	static const struct {
		uint8_t code;
		long long ns;
	} cycles[] = { { 0x01, 416 * US },
		       { 0x17, 2392 * US },
		       { 0x49, 10400 * US },
		       { 0x85, 41600 * US } };

	/* With nobody to wait for, the times are exact on any machine. */
	close(rig.wire);
	reg_set(MSG_CTRL, CHECKED | KEEP);
	reg_write(DATA, OCTETS(LOAD));
	for (size_t i = 0; i < ARRAY_SIZE(cycles); i++) {
		uint64_t first;

		reg_set(CYCLE, cycles[i].code);
		reg_set(CQ_CTRL, COM3 | TIMER | SEND);
		first = await_record(rig.tap, IOLINK_SIM_FRAME).start_ns;
		await_record(rig.tap, IOLINK_SIM_FRAME);
		EXPECT_EQ(2 * cycles[i].ns,
			  await_record(rig.tap, IOLINK_SIM_FRAME).start_ns - first);
		reg_set(CQ_CTRL, COM3);
		pause_us(1000);
		has_record(rig.tap, 0);
	}
	pause_us(100000);
	EXPECT_FALSE(has_record(rig.tap, IOLINK_SIM_FRAME));
}

TEST_F(sim, late_host_gets_a_cycle_error) {
	reg_set(CYCLE, 0x0a);
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM3 | TIMER | SEND);
	serve(OCTETS(ANSWER));
	pause_us(3000);
	EXPECT_EQ(RX_READY | TX_ERROR, reg_get(INTERRUPT));
	EXPECT_EQ(0x40, reg_get(CQ_ERR));
	EXPECT_EQ(1, attr_get(PORT "frames"));
}

TEST_F(sim, timer_alternatives) {
	close(rig.wire);
	reg_set(MSG_CTRL, CHECKED | KEEP);
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CYCLE, 0xbf);
	for (int i = 0; i < 3; i++) {
		if (i == 2)
			quirk("send_waits_for_timer");
		reg_set(CQ_CTRL, COM3 | TIMER | SEND);
		pause_us(1000);
	}
	EXPECT_EQ(2, attr_get(PORT "frames"));

	quirk("rx_error_stops_timer");
	pause_us(500000);
	EXPECT_EQ(3, attr_get(PORT "frames"));
}

TEST_F(sim, wrong_settings_spoil_the_frame) {
	reg_set(CLOCK, 0x40);
	EXPECT_NE(IOLINK_SIM_COM3, send_loaded(OCTETS(LOAD)).rate);
	reg_set(CLOCK, 0x45);
	EXPECT_EQ(2 * IOLINK_SIM_COM3, send_loaded(OCTETS(LOAD)).rate);
	reg_set(CLOCK, 0x41);
	reg_set(MSG_CTRL, CHECKED | 0x01);
	EXPECT_EQ(IOLINK_SIM_F_FRAMING, send_loaded(OCTETS(LOAD)).flags);
}

TEST_HARNESS_MAIN
