// SPDX-License-Identifier: GPL-2.0
/* Supplies, protection and SIO of the MAX14819 model */

#define SET_UP rig_enter_iolink
#include "fixture.h"

enum {
	CQ_FAULT = 0x01,
	LPLUS_LOW = 0x02,
	LPLUS_LIMIT = 0x04
};
enum {
	TX = 0x10,
	TX_EN = 0x20,
	CQ_LEVEL = 0x40,
	DI_LEVEL = 0x80
};

#define LATCHED(fault) ((fault) << 3)

static uint64_t next_power_change(void)
{
	return await_record(rig.tap, IOLINK_SIM_POWER).start_ns;
}

TEST_F(sim, lplus_ignores_short_pulses) {
	if (!time_is_exact())
		SKIP(return, "needs exact time");
	reg_set(LPLUS_CFG, 0);
	reg_set(LPLUS_CFG, 1);
	pause_us(1000);
	EXPECT_FALSE(has_record(rig.wire, IOLINK_SIM_POWER));
	reg_set(LPLUS_CFG, 0);
	EXPECT_EQ(IOLINK_SIM_LOW, await_record(rig.wire, IOLINK_SIM_POWER).level);
}

TEST_F(sim, overload_latches_off) {
	attr_set(PORT "lplus_overload", "1");
	reg_await(CHAN_STAT, LPLUS_LIMIT, LPLUS_LIMIT);
	EXPECT_EQ(STATUS_INT, reg_get(INTERRUPT));
	EXPECT_TRUE(reg_get(CHAN_STAT) & LATCHED(LPLUS_LIMIT));
	attr_set(PORT "lplus_overload", "0");
	pause_us(500000);
	EXPECT_EQ(0, attr_get(PORT "lplus"));

	reg_set(LPLUS_CFG, 0);
	pause_us(1000);
	reg_set(LPLUS_CFG, 1);
	reg_await(CHAN_STAT, LPLUS_LIMIT | LPLUS_LOW, 0);
	EXPECT_EQ(0, reg_get(INTERRUPT));
}

TEST_F(sim, overload_is_retried_after_blanking) {
	uint64_t off;

	reg_set(LPLUS_CFG, 0x49);
	attr_set(PORT "lplus_overload", "1");
	off = next_power_change();
	reg_await(CHAN_STAT, LPLUS_LIMIT, LPLUS_LIMIT);
	attr_set(PORT "lplus_overload", "0");
	EXPECT_EQ(16500 * US + 400 * MS, next_power_change() - off);
}

TEST_F(sim, unlimited_lplus_drops_out) {
	uint64_t on, off;

	quirk("unlimited_lplus_drops_out");
	reg_set(LPLUS_CFG, 0);
	next_power_change();
	reg_set(LPLUS_CFG, 0x5b);
	on = next_power_change();
	pause_us(10000000);
	off = next_power_change();
	EXPECT_EQ(10000 * MS, off - on);
	EXPECT_EQ(600 * MS, next_power_change() - off);
}

TEST_F(sim, supply_and_temperature) {
	attr_set("chip0/temperature", "warning");
	EXPECT_EQ(STATUS_INT, reg_get(INTERRUPT));
	EXPECT_EQ(0x44, reg_get(STATUS));
	attr_set("chip0/temperature", "ok");
	EXPECT_EQ(0, reg_get(INTERRUPT));
	EXPECT_EQ(0, reg_get(STATUS));

	attr_set("chip0/supply", "undervoltage");
	EXPECT_EQ(STATUS_INT, reg_get(INTERRUPT));
	EXPECT_EQ(0x33, reg_get(STATUS));
	EXPECT_EQ(0, attr_get(PORT "lplus"));
	attr_set("chip0/supply", "ok");
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(RX_READY, reg_get(INTERRUPT));
}

TEST_F(sim, late_supply_needs_a_port_reset) {
	quirk("late_supply_needs_reset");
	attr_set("chip0/supply", "undervoltage");
	attr_set("chip0/supply", "ok");
	reg_set(CQ_CTRL, PULSE);
	reg_await(CQ_CTRL, PULSE, 0);
	EXPECT_EQ(0, attr_get(PORT "wakeups"));
	reg_set(CHAN_STAT, 0x80);
	reg_set(CQ_CTRL, PULSE);
	reg_await(CQ_CTRL, PULSE, 0);
	EXPECT_EQ(1, attr_get(PORT "wakeups"));
}

TEST_F(sim, inputs) {
	EXPECT_EQ(0, reg_get(IO_CFG));
	drive(IOLINK_SIM_DEVICE_CQ, IOLINK_SIM_HIGH);
	EXPECT_EQ(CQ_LEVEL, reg_get(IO_CFG));
	drive(IOLINK_SIM_DEVICE_PIN2, IOLINK_SIM_HIGH);
	reg_set(MSG_CTRL, 0x01);
	EXPECT_EQ(CQ_LEVEL | DI_LEVEL, reg_get(IO_CFG));
	quirk("invcq_inverts_level");
	EXPECT_EQ(DI_LEVEL, reg_get(IO_CFG));

	close(rig.wire);
	EXPECT_EQ(0, attr_get(PORT "pin2"));
	EXPECT_EQ(0, attr_get(PORT "cq"));
	reg_set(CQ_CFG, 0x52);
	EXPECT_EQ(1, attr_get(PORT "cq"));
}

TEST_F(sim, output_stages) {
	static const struct {
		uint8_t reg, value, level;
	} steps[] = {
		{ IO_CFG, TX_EN | TX, IOLINK_SIM_LOW }, { MSG_CTRL, 0x01, IOLINK_SIM_HIGH },
		{ CQ_CFG, 0x08, IOLINK_SIM_RELEASED },	{ IO_CFG, TX_EN, IOLINK_SIM_LOW },
		{ CQ_CFG, 0x00, IOLINK_SIM_RELEASED },	{ IO_CFG, TX_EN | TX, IOLINK_SIM_HIGH },
		{ CQ_CFG, 0x06, IOLINK_SIM_RELEASED },	{ CQ_CFG, 0x04, IOLINK_SIM_HIGH },
		{ CLOCK, 0x01, IOLINK_SIM_RELEASED },
	};

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		reg_set(steps[i].reg, steps[i].value);
		EXPECT_EQ(steps[i].level, await_record(rig.wire, IOLINK_SIM_MASTER_CQ).level);
	}
}

TEST_F(sim, shorted_output_rests_and_retries) {
	uint64_t on, off;

	reg_set(CURRENT_LIMIT, 0x0b);
	attr_set(PORT "cq_short", "ground");
	reg_set(IO_CFG, TX_EN);
	on = await_record(rig.tap, IOLINK_SIM_MASTER_CQ).start_ns;
	off = await_record(rig.tap, IOLINK_SIM_MASTER_CQ).start_ns;
	EXPECT_EQ(500 * US, off - on);
	EXPECT_EQ(STATUS_INT, reg_get(INTERRUPT));
	EXPECT_EQ(0x40 | LATCHED(CQ_FAULT) | CQ_FAULT, reg_get(CHAN_STAT));
	attr_set(PORT "cq_short", "none");
	EXPECT_EQ(100 * MS, await_record(rig.tap, IOLINK_SIM_MASTER_CQ).start_ns - off);
	EXPECT_EQ(0x40, reg_get(CHAN_STAT));
}

TEST_F(sim, frames_into_a_short) {
	attr_set(PORT "cq_short", "ground");
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM3 | SEND);
	EXPECT_EQ(IOLINK_SIM_F_DROPPED, await_record(rig.tap, IOLINK_SIM_FRAME).flags);
	EXPECT_EQ(0x80, reg_get(CQ_ERR));
	EXPECT_EQ(0x40, reg_get(CHAN_STAT));

	/* Only a slow frame outlasts the blanking time. */
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM2 | SEND);
	EXPECT_TRUE(reg_get(CHAN_STAT) & LATCHED(CQ_FAULT));
	EXPECT_FALSE(has_record(rig.wire, IOLINK_SIM_FRAME));
}

TEST_HARNESS_MAIN
