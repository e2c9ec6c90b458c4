// SPDX-License-Identifier: GPL-2.0
/* The SPI bus, and the registers of the MAX14819 model */

#include <linux/spi/spidev.h>

#define SET_UP()
#include "fixture.h"

TEST_F(sim, revision_follows_the_model) {
	rig_add_chip(1);
	attr_set("chip1/model", "max14819");
	rig_start();
	EXPECT_EQ(0x0e, reg_get(REV_ID));
	rig.spi = open_spidev(1);
	EXPECT_EQ(0x0a, reg_get(REV_ID));
}

TEST_F(sim, write_echoes_and_burst_counts_up) {
	uint8_t miso[4];

	rig_start();
	ASSERT_EQ(0, spi_try(OCTETS("\x12\x11\x22\xff"), miso));
	EXPECT_EQ(0, memcmp(miso + 1, "\x12\x11\x22", 3));
	reg_read(CYCLE, miso, 3);
	EXPECT_EQ(0, memcmp(miso, "\x11\x22\x7f", 3));
}

TEST_F(sim, burst_past_the_end) {
	rig_start();
	reg_set(CHAN_STAT, 0x40);
	reg_write(REV_ID, OCTETS("\x00" LOAD));
	reg_set(CQ_CTRL, COM3 | SEND);
	EXPECT_EQ(0, attr_get(PORT "frames"));

	quirk("burst_wraps");
	reg_write(REV_ID, OCTETS("\x00" LOAD));
	reg_set(CQ_CTRL, COM3 | SEND);
	EXPECT_EQ(1, attr_get(PORT "frames"));
}

TEST_F(sim, only_the_addressed_chip_answers) {
	attr_set("chip0/address", "2");
	rig_start();
	EXPECT_EQ(0x00, reg_get(REV_ID));
	quirk("miso_floats_high");
	EXPECT_EQ(0xff, reg_get(REV_ID));
	rig.address = 2;
	EXPECT_EQ(0x0e, reg_get(REV_ID));
}

TEST_F(sim, trigger_reaches_every_chip_on_the_select) {
	rig_add_chip(1);
	attr_set("chip1/chip_select", "0");
	attr_set("chip1/address", "1");
	rig_start();
	EXPECT_NE(NULL, strstr(attr_text("chip1/port1/wire_name"), ".0-3"));

	for (rig.address = 0; rig.address < 2; rig.address++) {
		reg_set(CHAN_STAT, 0x40);
		reg_set(MSG_CTRL, KEEP);
		reg_set(DEVICE_DLY, 0x23);
		reg_set(TRIG_ASSIGN, (5 + rig.address) << 4 | 1);
		reg_write(DATA, OCTETS(LOAD));
	}
	reg_set(TRIGGER, 6);
	EXPECT_EQ(0, attr_get(PORT "frames"));
	EXPECT_EQ(1, attr_get("chip1/port0/frames"));
	pause_us(1000);
	reg_set(TRIGGER, 0);
	EXPECT_EQ(1, attr_get(PORT "frames"));
	EXPECT_EQ(2, attr_get("chip1/port0/frames"));
}

TEST_F(sim, cs_change_splits_a_message) {
	uint8_t miso[2];
	struct spi_ioc_transfer transfers[] = {
		{ .tx_buf = (uintptr_t) "\x12", .len = 1 },
		{ .tx_buf = (uintptr_t) "\x55", .len = 1, .cs_change = 1 },
		{ .tx_buf = (uintptr_t) "\x92\x00", .rx_buf = (uintptr_t)miso, .len = 2 },
	};

	rig_start();
	ASSERT_EQ(4, ioctl(rig.spi, SPI_IOC_MESSAGE(3), transfers));
	EXPECT_EQ(0x55, miso[1]);
	EXPECT_EQ(0, reg_peek(CYCLE + 1));
	EXPECT_EQ(1, attr_get("stats/spi_messages"));
	EXPECT_EQ(3, attr_get("stats/spi_transfers"));
	EXPECT_EQ(4, attr_get("stats/spi_octets"));
	EXPECT_EQ(3200, attr_get("stats/spi_clock_ns"));

	/* At the end of a message the flag keeps the chip selected. */
	ASSERT_EQ(2, ioctl(rig.spi, SPI_IOC_MESSAGE(2), transfers));
	ASSERT_EQ(0, spi_try(OCTETS("\x66"), NULL));
	EXPECT_EQ(0x66, reg_peek(CYCLE + 1));
}

TEST_F(sim, clocks_take_time) {
	uint8_t data[9];
	long long start;

	attr_set("bus_hz", "10000");
	rig_start();
	start = now_ns();
	reg_read(CQ_CFG, data, sizeof(data));
	EXPECT_GE(now_ns() - start, 8 * MS);
	EXPECT_GE(attr_get("stats/model_ns"), 8 * MS);

	attr_set("spi_timing", "0");
	start = now_ns();
	reg_read(CQ_CFG, data, sizeof(data));
	if (time_is_exact())
		EXPECT_LT(now_ns() - start, MS);
	EXPECT_EQ(16 * MS, attr_get("stats/spi_clock_ns"));
}

TEST_F(sim, too_fast_a_clock_is_not_understood) {
	attr_set("bus_hz", "25000000");
	rig_start();
	EXPECT_EQ(0, reg_get(REV_ID));
}

TEST_F(sim, failed_transfers_reach_no_chip) {
	rig_start();
	attr_set("fail_transfers", "2");
	EXPECT_EQ(EIO, spi_try(OCTETS("\x12\x55"), NULL));
	EXPECT_EQ(1, attr_get("fail_transfers"));
	EXPECT_EQ(EIO, spi_try(OCTETS("\x12\x55"), NULL));
	EXPECT_EQ(0, reg_get(CYCLE));
}

TEST_F(sim, dead_chips) {
	rig_start();
	reg_set(CYCLE, 0x55);
	attr_set("chip0/miso", "high");
	reg_set(CYCLE, 0x11);
	EXPECT_EQ(0xff, reg_get(CYCLE));
	attr_set("chip0/miso", "ok");
	EXPECT_EQ(0x55, reg_get(CYCLE));

	attr_set("chip0/supply", "absent");
	EXPECT_EQ(0, reg_get(REV_ID));
	attr_set("chip0/supply", "ok");
	EXPECT_EQ(0, reg_get(CYCLE));
	attr_set("chip0/present", "0");
	EXPECT_EQ(0, reg_get(REV_ID));
}

TEST_F(sim, chip_reset_is_silent) {
	rig_enter_iolink();
	reg_set(INTERRUPT_EN, 0xff);
	attr_set("chip0/reset", "1");
	EXPECT_EQ(0, reg_get(CLOCK));
	EXPECT_EQ(0, attr_get("chip0/irq"));
	EXPECT_EQ(0, attr_get(PORT "lplus"));
}

TEST_F(sim, port_reset_spares_the_rest_and_latches_false_flags) {
	rig_enter_iolink();
	reg_set(CYCLE + 1, 0x55);
	reg_set(CHAN_STAT, 0x80);
	EXPECT_EQ(0, reg_get(MSG_CTRL));
	EXPECT_EQ(0, attr_get(PORT "lplus"));
	EXPECT_EQ(0x55, reg_get(CYCLE + 1));
	EXPECT_EQ(0x41, reg_get(CLOCK));
	EXPECT_EQ(0x32, reg_get(CHAN_STAT));
	EXPECT_EQ(0x02, reg_get(CHAN_STAT));
}

TEST_F(sim, chained_clock_needs_its_source) {
	int first, second;

	rig_add_chip(1);
	attr_set("chip1/clock", "previous");
	rig_start();
	first = rig.spi;
	second = open_spidev(1);

	reg_set(CLOCK, 0x51);
	rig.spi = second;
	reg_set(CLOCK, 0x4e);
	pause_us(100000);
	EXPECT_EQ(0x4e, reg_get(CLOCK));
	rig.spi = first;
	reg_set(CLOCK, 0x41);
	rig.spi = second;
	EXPECT_EQ(0x6e, reg_get(CLOCK));
}

TEST_F(sim, leds) {
	rig_enter_iolink();
	reg_set(LED_CTRL, 0x82);
	EXPECT_EQ(1, attr_get(PORT "led1"));
	EXPECT_EQ(0, attr_get(PORT "led2"));
	EXPECT_EQ(1, attr_get("chip0/port1/led2"));
	reg_set(LED_CTRL, 0x03);
	EXPECT_EQ(0, attr_get(PORT "led1"));
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(1, attr_get(PORT "led1"));
}

TEST_HARNESS_MAIN
