// SPDX-License-Identifier: GPL-2.0
/* The LEDs of a port, as the simulated chip lights them. */
#include "board.h"
#include "kselftest_harness.h"

#define RED   "led1"
#define GREEN "led2"
#define LEDS  "/sys/class/leds/iolink0:"

/* How often the green LED lights up in three seconds. */
static int flashes(const struct stand *stand)
{
	uint64_t end = stand_now_ns() + 3 * IOLINK_SEC;
	bool before = true;
	int count = 0;

	while (stand_now_ns() < end) {
		bool lit = stand_sim_get(stand, GREEN) == 1;

		count += lit && !before;
		before = lit;
		sleep_ms(25);
	}
	return count;
}

FIXTURE(port) {
	struct stand stand;
	struct simdev_config config;
};

FIXTURE_SETUP(port) {
	self->config = stand_config(SIMDEV_COM1, 1, 0);
	ASSERT_EQ(0, board_refit(0, "leds", "1"));
	ASSERT_EQ(0, stand_open(&self->stand, 0));
}

FIXTURE_TEARDOWN(port) {
	stand_sim_set(&self->stand, "../supply", "ok");
	stand_sim_set(&self->stand, "lplus_overload", "0");
	stand_close(&self->stand);
	board_refit(0, "leds", "0");
}

TEST_F_TIMEOUT(port, green_follows_the_link, 120) {
	struct stand *stand = &self->stand;
	int count;

	if (!stand_time_is_exact())
		SKIP(return, "time is not exact");
	EXPECT_EQ(0, stand_sim_get(stand, GREEN));
	ASSERT_EQ(0, stand_set(stand, "mode auto"));
	count = flashes(stand);
	EXPECT_TRUE(count == 2 || count == 3);
	EXPECT_EQ(0, stand_sim_get(stand, RED));

	ASSERT_NE(0, stand_operate(stand, &self->config, "mode auto"));
	EXPECT_TRUE(sim_reaches(stand, GREEN, 1));
	EXPECT_EQ(0, flashes(stand));
	EXPECT_EQ(1, stand_sim_get(stand, GREEN));

	ASSERT_EQ(0, stand_set(stand, "mode manual vendor-id 1"));
	ASSERT_NE(0, stand_await(stand, IOLINK_STATE_FAULT));
	EXPECT_LE(5, flashes(stand));
	EXPECT_EQ(1, stand_sim_get(stand, RED));

	ASSERT_EQ(0, stand_set(stand, "mode off"));
	EXPECT_TRUE(sim_reaches(stand, RED, 0));
	EXPECT_EQ(0, flashes(stand));
	EXPECT_EQ(0, stand_sim_get(stand, GREEN));
}

TEST_F_TIMEOUT(port, red_shows_an_overload_until_it_is_cleared, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;

	ASSERT_EQ(0, stand_set(stand, "mode digital-in cycle 100ms"));
	ASSERT_EQ(0, stand_sim_set(stand, "lplus_overload", "1"));
	EXPECT_TRUE(sim_reaches(stand, RED, 1));
	ASSERT_EQ(0, stand_sim_set(stand, "lplus_overload", "0"));
	ASSERT_EQ(0, iolink_port_act(stand->port, IOLINK_ACTION_CLEAR_OVERLOAD, 0, 0));
	EXPECT_TRUE(sim_reaches(stand, RED, 0));
}

TEST_F_TIMEOUT(port, a_level_set_by_hand_survives_a_reset_but_not_an_unbind, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;

	ASSERT_EQ(0, stand_set(stand, "mode digital-in cycle 100ms"));
	ASSERT_EQ(0, shell("cd " LEDS "green:status && echo none >trigger && echo 1 >brightness"));
	EXPECT_TRUE(sim_reaches(stand, GREEN, 1));
	ASSERT_EQ(0, board_cut_supply(stand));
	EXPECT_EQ(0, stand_sim_get(stand, GREEN));
	ASSERT_EQ(0, stand_sim_set(stand, "../supply", "ok"));
	EXPECT_TRUE(sim_reaches(stand, GREEN, 1));

	ASSERT_EQ(0, board_unbind(stand));
	EXPECT_EQ(0, stand_sim_get(stand, GREEN));
}

TEST_F_TIMEOUT(port, any_led_can_follow_a_port, CASE_TIMEOUT) {
	struct stand other;

	ASSERT_EQ(0, stand_open(&other, 2));
	ASSERT_NE(0, stand_operate(&other, &self->config, "mode auto"));
	ASSERT_EQ(0, shell("echo iolink2-link >" LEDS "red:fault/trigger"));
	EXPECT_TRUE(sim_reaches(&self->stand, RED, 1));
	stand_close(&other);
	EXPECT_TRUE(sim_reaches(&self->stand, RED, 0));
}

TEST_HARNESS_MAIN
