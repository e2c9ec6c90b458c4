// SPDX-License-Identifier: GPL-2.0
/*
 * What an independent master, which runs on real chips, relies on in the MAX14819. It uses the chip
 * differently from our driver, so the model has to accept this too.
 */

#include "rig.h"

static void establish_communication(void);

#define SET_UP establish_communication
#include "fixture.h"

#define CYCLE_10_MS 0x49 /* the MinCycleTime in ANSWER */

/* A message whose checksum is left to the chip, and how it then leaves. */
#define UNSEALED_LOAD "\x02\x02\xa3\x00"
#define SEALED	      "\xa3\x11"

/* That master never writes CQCtrl outright, so it needs the command bits to read back as 0. */
static void add_bits(uint8_t reg, uint8_t bits)
{
	reg_set(reg, reg_get(reg) | bits);
}

static void await_interrupt(uint8_t cause)
{
	reg_await(INTERRUPT, cause, cause);
}

static void establish_communication(void)
{
	rig_start();
	reg_set(CHAN_STAT, 0x80);
	reg_set(CLOCK, 0x41);
	reg_set(CHAN_STAT, 0x00);
	reg_set(LPLUS_CFG, 0x01);
	pause_us(200000);

	reg_set(MSG_CTRL, CHECKED | INSERT);
	reg_set(CHAN_STAT, 0x40);
	reg_set(DEVICE_DLY, 0x43);
	reg_set(CQ_CFG, 0x34);
	reg_set(INTERRUPT_EN, WURQ | RX_ERROR | RX_READY);
	add_bits(CQ_CTRL, RX_RESET | TX_RESET);
	reg_set(CQ_CTRL, EST_COM);
	serve(OCTETS(ANSWER));
	await_interrupt(WURQ);
	reg_get(INTERRUPT);
}

/* The message is always kept, and the previous one is removed by a reset of the FIFO. */
static void load_kept(const uint8_t *fifo, size_t len)
{
	add_bits(CQ_CTRL, TX_RESET);
	reg_write(DATA, fifo, len);
	add_bits(MSG_CTRL, KEEP);
}

TEST_F(sim, rate_search_leaves_rate_and_cycle_and_an_empty_fifo) {
	EXPECT_EQ(COM3, reg_get(CQ_CTRL));
	EXPECT_EQ(CYCLE_10_MS, reg_get(CYCLE));
	EXPECT_EQ(0, reg_get(RX_LEVEL));
}

TEST_F(sim, burst_write_is_echoed_one_octet_later) {
	static const uint8_t mosi[] = { DATA, 0x02, 0x03, 0x20, 0x00, 0x95 };
	uint8_t miso[sizeof(mosi)];

	ASSERT_EQ(0, spi_try(mosi, sizeof(mosi), miso));
	EXPECT_EQ(0, memcmp(miso + 1, mosi, sizeof(mosi) - 1));
}

TEST_F(sim, exchanges_by_read_modify_write_with_an_overlong_read) {
	for (int i = 0; i < 3; i++) {
		struct iolink_sim_record frame;
		uint8_t data[3];

		load_kept(OCTETS(UNSEALED_LOAD));
		add_bits(CQ_CTRL, SEND);
		frame = serve(OCTETS(ANSWER));
		EXPECT_EQ(2, frame.len);
		EXPECT_EQ(0, memcmp(frame.data, SEALED, 2));
		await_interrupt(RX_READY);
		EXPECT_EQ(COM3, reg_get(CQ_CTRL));

		/* The length is read alone, must equal the level, and one octet too many follows. */
		EXPECT_EQ(2, reg_get(DATA));
		EXPECT_EQ(2, reg_get(RX_LEVEL));
		reg_read(DATA, data, sizeof(data));
		EXPECT_EQ(0, memcmp(data, ANSWER, 2));
		EXPECT_EQ(0, reg_get(INTERRUPT) & (RX_READY | RX_ERROR | TX_ERROR));
	}
	EXPECT_FALSE(has_record(rig.wire, IOLINK_SIM_FRAME));
}

TEST_F(sim, timer_repeats_the_kept_message_as_the_retry) {
	struct iolink_sim_record first, retry;

	load_kept(OCTETS(UNSEALED_LOAD));
	add_bits(CQ_CTRL, TIMER);
	add_bits(CQ_CTRL, SEND);
	first = serve(OCTETS(""));
	await_interrupt(RX_ERROR);
	retry = serve(OCTETS(ANSWER));
	await_interrupt(RX_READY);

	EXPECT_EQ(0, memcmp(retry.data, SEALED, 2));
	if (!time_is_exact())
		return;
	EXPECT_GE(retry.start_ns - first.start_ns, 10 * MS);
	EXPECT_LE(retry.start_ns - first.start_ns, 11 * MS);
}

TEST_HARNESS_MAIN
