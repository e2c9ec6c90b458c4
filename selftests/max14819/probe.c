// SPDX-License-Identifier: GPL-2.0
/* Boards on which the last chip does not answer, or has no clock. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "kselftest_harness.h"
#include "runner.h"
#include "stand.h"

#define FIRST_PORT_OF_LAST_CHIP 6

static size_t count_ports(void)
{
	struct iolink_context *ctx = iolink_context_new();
	struct iolink_status_list *list = iolink_list_ports(ctx);
	size_t count = list ? iolink_status_list_get_count(list) : 0;

	iolink_status_list_free(list);
	iolink_context_free(ctx);
	return count;
}

static void restore_board(void)
{
	set_board("live", "0");
	set_chips("present", "1");
	set_chips("miso", "ok");
	set_chips("supply", "ok");
	set_chips("clock_lost", "0");
	set_chips("clock", "crystal");
	set_chips("quirks/miso_floats_high", "0");
	set_board("live", "1");
}

FIXTURE(silent) {
	int kmsg;
};

FIXTURE_VARIANT(silent) {
	const char *file, *value, *floats_high, *message;
};

FIXTURE_VARIANT_ADD(silent, not_fitted) {
	"chip3/present", "0", "0", "(RevID 0x00)"
};
FIXTURE_VARIANT_ADD(silent, not_fitted_with_pull_up) {
	"chip3/present", "0", "1", "(RevID 0xff)"
};
FIXTURE_VARIANT_ADD(silent, no_supply) {
	"chip3/supply", "absent", "0", "(RevID 0x00)"
};
FIXTURE_VARIANT_ADD(silent, miso_stuck_high) {
	"chip3/miso", "high", "0", "(RevID 0xff)"
};

FIXTURE_SETUP(silent) {
	set_board("live", "0");
	set_board(variant->file, variant->value);
	set_chips("quirks/miso_floats_high", variant->floats_high);
	self->kmsg = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	ASSERT_LE(0, self->kmsg);
	ASSERT_EQ(0, lseek(self->kmsg, 0, SEEK_END));
}

FIXTURE_TEARDOWN(silent) {
	close(self->kmsg);
	restore_board();
}

TEST_F(silent, chip_fails_the_probe_with_one_message) {
	int complaints = 0;
	char record[1024];
	ssize_t len;

	set_board("live", "1");
	EXPECT_EQ(FIRST_PORT_OF_LAST_CHIP, count_ports());

	while ((len = read(self->kmsg, record, sizeof(record) - 1)) > 0) {
		record[len] = '\0';
		/* A record begins with its priority, and 4 is a warning. */
		if (atoi(record) > 4)
			continue;
		complaints++;
		EXPECT_TRUE(strstr(record, "no chip answers at address 0") &&
			    strstr(record, variant->message))
		TH_LOG("%s", record);
	}
	EXPECT_EQ(1, complaints);
}

FIXTURE(clock) {
	struct stand stand;
};

FIXTURE_VARIANT(clock) {
	const char *source, *stopped;
};

FIXTURE_VARIANT_ADD(clock, crystal) {
	"crystal", "chip3/clock_lost"
};
FIXTURE_VARIANT_ADD(clock, from_neighbour) {
	"previous", "chip2/clock_lost"
};

FIXTURE_SETUP(clock) {
	set_board("live", "0");
	set_board("chip3/clock", variant->source);
	set_board(variant->stopped, "1");
	set_board("live", "1");
	ASSERT_EQ(0, stand_open(&self->stand, FIRST_PORT_OF_LAST_CHIP));
}

FIXTURE_TEARDOWN(clock) {
	stand_close(&self->stand);
	restore_board();
}

static void expect_no_clock(struct __test_metadata *_metadata, struct stand *stand)
{
	struct iolink_status *status = iolink_wait_state(stand->ctx, stand->id,
							 IOLINK_STATE_BIT(IOLINK_STATE_UNAVAILABLE),
							 STAND_PATIENCE);

	ASSERT_NE(NULL, status);
	EXPECT_EQ(IOLINK_REASON_NO_CLOCK, iolink_status_get_reason(status));
	iolink_status_free(status);
}

TEST_F_TIMEOUT(clock, port_says_that_it_is_missing_and_operates_once_it_runs, 120) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 1, 1);
	struct stand *stand = &self->stand;

	ASSERT_EQ(0, stand_make(stand, &config));
	ASSERT_EQ(0, stand_plug(stand));
	ASSERT_EQ(0, stand_set(stand, "mode auto"));

	/* It is missing from the start, and then lost in OPERATE. */
	for (int round = 0; round < 2; round++) {
		set_board(variant->stopped, "1");
		expect_no_clock(_metadata, stand);
		set_board(variant->stopped, "0");
		ASSERT_NE(0, stand_await(stand, IOLINK_STATE_OPERATE));
	}
}

TEST_HARNESS_MAIN
