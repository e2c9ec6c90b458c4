// SPDX-License-Identifier: GPL-2.0
/* Boards with the ADIOL100: how they are chosen, and what a faulty one says. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "kselftest_harness.h"
#include "runner.h"
#include "stand.h"

static int count_in(const char *text, const char *words)
{
	int count = 0;

	for (; (text = strstr(text, words)); text++)
		count++;
	return count;
}

/* The models of all controllers, each followed by a space */
static const char *models(void)
{
	struct iolink_context *ctx = iolink_context_new();
	struct iolink_controller_list *list = iolink_list_controllers(ctx);
	static char text[128];
	int len = 0;

	text[0] = '\0';
	for (size_t i = 0; list && i < iolink_controller_list_get_count(list); i++)
		len += sprintf(text + len, "%.12s ",
			       iolink_controller_get_model(iolink_controller_list_get(list, i)));
	iolink_controller_list_free(list);
	iolink_context_free(ctx);
	return text;
}

FIXTURE(board) {
	struct stand stand;
};

FIXTURE_SETUP(board) {
	set_board("live", "0");
	set_chips("model", "adiol100");
}

FIXTURE_TEARDOWN(board) {
	static const char *const usual[][2] = {
		{ "present", "1" },	{ "miso", "ok" },
		{ "clock", "crystal" }, { "cq_current_limit_microamp", "0" },
		{ "clock_lost", "0" },
	};

	stand_close(&self->stand);
	set_board("live", "0");
	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		set_chips(usual[i][0], usual[i][1]);
	set_model(DEFAULT_MODEL, false);
}

TEST_F(board, each_faulty_chip_fails_its_probe_with_one_message) {
	int kmsg = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	static char log[16384];
	ssize_t len;

	set_board("chip1/present", "0");
	set_board("chip2/miso", "high");
	set_board("chip3/cq_current_limit_microamp", "123000");
	ASSERT_EQ(0, lseek(kmsg, 0, SEEK_END));
	set_board("live", "1");
	for (size_t at = 0; (len = read(kmsg, log + at, sizeof(log) - 1 - at)) > 0;)
		at += len;
	close(kmsg);

	EXPECT_STREQ("ADIOL100 ", models());
	EXPECT_EQ(1, count_in(log, "no chip answers at address 0 (DeviceID 0x0000)"));
	EXPECT_EQ(1, count_in(log, "no chip answers at address 0 (DeviceID 0xffff)"));
	EXPECT_EQ(1, count_in(log, "is 123000, but must be one of 10000, 15000, 20000, 50000, 1"));
}

TEST_F_TIMEOUT(board, chips_of_both_makes_share_a_bus_and_a_clock, 120) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 1, 1);

	set_board("chip1/model", "max14819");
	set_board("chip2/model", "adiol101");
	set_board("chip1/clock", "previous");
	set_board("chip2/clock", "previous");
	set_board("live", "1");
	EXPECT_STREQ("ADIOL100 MAX14819 ADIOL101 ADIOL100 ", models());

	config.identity.min_cycle_us = 20000;
	ASSERT_EQ(0, stand_open(&self->stand, 4));
	EXPECT_NE(0, stand_operate(&self->stand, &config, "mode auto"));
	EXPECT_STREQ("adiol100", stand_sim_text(&self->stand, "../driver"));
}

TEST_F_TIMEOUT(board, module_parameter_chooses_the_default_chips, 120) {
	ASSERT_EQ(0, system("rmmod iolink_sim"));
	EXPECT_NE(0, system("exec modprobe -q iolink-sim default_model=adiol"));
	ASSERT_EQ(0, system("exec modprobe iolink-sim default_model=adiol101"));
	EXPECT_STREQ("ADIOL101 ADIOL101 ADIOL101 ADIOL101 ", models());
}

TEST_HARNESS_MAIN
