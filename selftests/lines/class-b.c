// SPDX-License-Identifier: GPL-2.0
/* The second supply of a class B port. */
#include "board.h"
#include "kselftest_harness.h"

#define POWER	     "class_b_power"
#define UNDERVOLTAGE 0x180e
#define OVER_CURRENT 0x180f

/* Whether this comes to be the only standing fault; 0 for none. */
static bool fault_becomes(struct stand *stand, uint16_t code)
{
	for (int i = 0; i < 100; i++) {
		struct iolink_status *status = iolink_read_status(stand->ctx, stand->id);
		size_t count = iolink_status_get_fault_count(status);
		bool found = code ? count == 1 : !count;

		if (found && code)
			found = iolink_event_get_code(iolink_status_get_fault(status, 0)) == code;
		iolink_status_free(status);
		if (found)
			return true;
		sleep_ms(50);
	}
	return false;
}

FIXTURE(port) {
	struct stand stand;
};

FIXTURE_SETUP(port) {
	ASSERT_EQ(0, board_refit(1, "class_b class_b_supply", "1"));
	ASSERT_EQ(0, stand_open(&self->stand, 1));
}

FIXTURE_TEARDOWN(port) {
	stand_sim_set(&self->stand, "../supply", "ok");
	stand_sim_set(&self->stand, "class_b_fault", "none");
	stand_close(&self->stand);
	board_refit(1, "class_b class_b_supply", "0");
}

TEST_F_TIMEOUT(port, the_supply_follows_setting_mode_and_chip, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;

	EXPECT_EQ(0, stand_sim_get(stand, POWER));
	ASSERT_EQ(0, stand_set(stand, "mode auto"));
	EXPECT_EQ(1, stand_sim_get(stand, POWER));
	ASSERT_EQ(0, stand_set(stand, "class-b-power off"));
	EXPECT_EQ(0, stand_sim_get(stand, POWER));
	EXPECT_TRUE(sim_reaches(stand, "lplus", 1));
	ASSERT_EQ(0, stand_set(stand, "class-b-power on"));
	EXPECT_EQ(1, stand_sim_get(stand, POWER));

	ASSERT_EQ(0, board_cut_supply(stand));
	EXPECT_TRUE(sim_reaches(stand, POWER, 0));
	ASSERT_EQ(0, stand_sim_set(stand, "../supply", "ok"));
	EXPECT_TRUE(sim_reaches(stand, POWER, 1));

	ASSERT_EQ(0, stand_set(stand, "mode off"));
	EXPECT_EQ(0, stand_sim_get(stand, POWER));
	ASSERT_EQ(0, stand_set(stand, "mode auto"));
	ASSERT_EQ(0, board_unbind(stand));
	EXPECT_EQ(0, stand_sim_get(stand, POWER));
}

TEST_F_TIMEOUT(port, faults_become_events, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;

	ASSERT_EQ(0, stand_set(stand, "mode digital-in cycle 100ms"));
	ASSERT_EQ(0, stand_sim_set(stand, "class_b_fault", "over-current"));
	EXPECT_TRUE(fault_becomes(stand, OVER_CURRENT));
	ASSERT_EQ(0, stand_sim_set(stand, "class_b_fault", "none"));
	EXPECT_TRUE(fault_becomes(stand, 0));
	ASSERT_EQ(0, stand_sim_set(stand, "class_b_fault", "undervoltage"));
	EXPECT_TRUE(fault_becomes(stand, UNDERVOLTAGE));
	EXPECT_EQ(2, stand_counter(stand, "supply_faults"));

	/* A fault that is there at switch-on comes with no notification. */
	ASSERT_EQ(0, stand_set(stand, "class-b-power off"));
	EXPECT_TRUE(fault_becomes(stand, 0));
	ASSERT_EQ(0, stand_set(stand, "class-b-power on"));
	EXPECT_TRUE(fault_becomes(stand, UNDERVOLTAGE));
}

TEST_F_TIMEOUT(port, the_neighbour_has_no_such_supply, CASE_TIMEOUT) {
	struct stand other;

	ASSERT_EQ(0, stand_open(&other, 0));
	EXPECT_EQ(-1, stand_set(&other, "class-b-power off"));
	ASSERT_EQ(0, stand_set(&other, "mode auto"));
	EXPECT_EQ(0, stand_sim_get(&self->stand, POWER));
	stand_close(&other);
}

TEST_F_TIMEOUT(port, pin2_is_no_line, CASE_TIMEOUT) {
	EXPECT_EQ(0, shell("gpiodetect | grep -qF '[iolink0] (2 lines)'"));
	EXPECT_EQ(0, shell("gpiodetect | grep -qF '[iolink1] (1 lines)'"));
}

TEST_F_TIMEOUT(port, the_path_is_the_same_after_the_board_has_restarted, CASE_TIMEOUT) {
	struct iolink_status *status = iolink_read_status(self->stand.ctx, 1);

	EXPECT_STREQ("iolink-sim.default:0:1", iolink_status_get_path(status));
	iolink_status_free(status);
}

TEST_HARNESS_MAIN
