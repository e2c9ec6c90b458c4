// SPDX-License-Identifier: GPL-2.0
/* Making boards, and taking them away from under their users */

#include <sys/stat.h>

#define SET_UP()
#include "fixture.h"

static bool exists(const char *format)
{
	int fd = open_named(format, "chip0/device_name", O_RDONLY);

	close(fd);
	return fd >= 0;
}

TEST_F(sim, bad_values_are_refused) {
	EXPECT_EQ(ERANGE, attr_try("bus_hz", "9999"));
	EXPECT_EQ(EINVAL, attr_try("bus_hz", "fast"));
	EXPECT_EQ(ERANGE, attr_try("live", "2"));
	EXPECT_EQ(ERANGE, attr_try("chip0/address", "4"));
	EXPECT_EQ(EINVAL, attr_try("chip0/supply", "high"));
	EXPECT_EQ(ERANGE, attr_try(PORT "drop_frames", "-2"));
	EXPECT_EQ(EINVAL, attr_try(PORT "label", "X\0331"));
	EXPECT_EQ(EINVAL, attr_try(PORT "label", "12345678901234567890123456789012"));
	EXPECT_EQ(0, attr_try(PORT "label", "Left gripper\n"));
	EXPECT_STREQ("Left gripper", attr_text(PORT "label"));
	EXPECT_EQ(-1, mkdir(BOARD "/chip8", 0755));
	EXPECT_EQ(-1, mkdir(BOARD "/chip10", 0755));
	EXPECT_EQ(-1, mkdir(BOARD "/chip", 0755));
}

TEST_F(sim, impossible_boards_are_refused) {
	rig_add_chip(1);
	attr_set("chip1/chip_select", "0");
	EXPECT_EQ(EINVAL, attr_try("live", "1"));
	attr_set("chip1/clock", "previous");
	ASSERT_EQ(0, rmdir(BOARD "/chip0"));
	EXPECT_EQ(EINVAL, attr_try("live", "1"));
	ASSERT_EQ(0, rmdir(BOARD "/chip1"));
	EXPECT_EQ(ENODATA, attr_try("live", "1"));
	EXPECT_STREQ("none", attr_text("bus_name"));
}

TEST_F(sim, setup_is_fixed_while_live) {
	attr_set("live", "1");
	EXPECT_EQ(EBUSY, attr_try("bus_hz", "500000"));
	EXPECT_EQ(EBUSY, attr_try(PORT "label", "X9"));
	EXPECT_EQ(-1, mkdir(BOARD "/chip1", 0755));
	EXPECT_EQ(EBUSY, errno);
	attr_set("live", "0");
	EXPECT_EQ(0, attr_try("bus_hz", "500000"));
}

TEST_F(sim, names_lead_to_the_port) {
	char text[64] = "";
	int fd;

	attr_set("chip0/driver", "none");
	attr_set("live", "1");
	EXPECT_TRUE(exists("/sys/bus/spi/devices/%s/software_node/port@1"));
	EXPECT_FALSE(exists("/sys/bus/spi/devices/%s/driver"));
	fd = open_named("/sys/class/iolink-sim/%s-1/config", "chip0/device_name", O_RDONLY);
	ASSERT_GT(read(fd, text, sizeof(text) - 1), 0);
	EXPECT_STREQ("selftest/chip0/port1\n", text);
}

TEST_F(sim, files_outlive_their_board) {
	struct iolink_sim_record record;
	struct pollfd waiter = { .events = POLLIN };
	int status;

	rig_enter_iolink();
	reg_set(MSG_CTRL, CHECKED | KEEP);
	record = start_frame(COM3 | TIMER);
	if (!fork()) {
		fcntl(rig.wire, F_SETFL, 0);
		_exit(read(rig.wire, &record, sizeof(record)) < 0 ? errno : 0);
	}
	pause_us(10000);
	ASSERT_EQ(0, rmdir(BOARD "/chip0"));
	ASSERT_EQ(0, rmdir(BOARD));
	wait(&status);
	EXPECT_EQ(ENODEV, WEXITSTATUS(status));

	record = reply_to(&record, OCTETS(ANSWER));
	EXPECT_EQ(-1, write(rig.wire, &record, sizeof(record)));
	EXPECT_EQ(ENODEV, errno);
	waiter.fd = rig.tap;
	EXPECT_EQ(1, poll(&waiter, 1, 0));
	EXPECT_TRUE(waiter.revents & POLLHUP);
	EXPECT_EQ(ESHUTDOWN, spi_try(OCTETS("\x9f\x00"), NULL));
}

TEST_F(sim, old_files_do_not_touch_a_revived_board) {
	struct rig old;

	rig_enter_iolink();
	old = rig;
	attr_set("live", "0");
	rig_enter_iolink();
	close(old.wire);
	close(old.tap);
	close(old.spi);
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(RX_READY, reg_get(INTERRUPT));
	EXPECT_TRUE(has_record(rig.tap, IOLINK_SIM_REPLY));
}

/* No sequence of commands, replies and faults may upset the kernel or wedge the chip. */
TEST_F(sim, survives_random_use) {
	static const uint8_t favourites[] = { DATA, DATA, CQ_CTRL, CQ_CTRL, MSG_CTRL, DEVICE_DLY };
	struct iolink_sim_record record;

	srand(1);
	rig_enter_iolink();
	attr_set(PORT "corrupt_frames_ppm", "100000");
	attr_set(PORT "delay_frames_ppm", "100000");
	attr_set(PORT "drop_replies_ppm", "100000");
	for (int i = 0; i < 6000; i++) {
		uint8_t mosi[72];

		for (size_t j = 0; j < sizeof(mosi); j++)
			mosi[j] = rand() % 2 ? rand() % 4 : rand();
		mosi[0] = rand() % 4 ? favourites[rand() % sizeof(favourites)] : rand() & 0x9f;
		ASSERT_EQ(0, spi_try(mosi, rand() % 8 ? 2 : 1 + rand() % sizeof(mosi), mosi));
		if (i % 32 == 0) {
			reg_set(CHAN_STAT, 0x40);
			reg_set(LPLUS_CFG, 1);
			reg_set(CQ_CFG, 0x14);
			reg_set(CQ_CTRL, COM3);
		}
		if (rand() % 4 == 0)
			pause_us(rand() % 1000);
		while (rand() % 2 && read(rig.wire, &record, sizeof(record)) > 0) {
			record = reply_to(&record, mosi, rand() % 2 ? rand() % 4 : rand() % 72);
			record.delay_ns = rand() % 50000;
			record.gap_ns = rand() % 15000;
			put_record(&record);
		}
	}
	EXPECT_GT(attr_get(PORT "replies"), 30);

	attr_set("chip0/reset", "1");
	EXPECT_EQ(0x0e, reg_get(REV_ID));
	EXPECT_EQ(0, reg_get(CQ_CTRL));
}

TEST_HARNESS_MAIN
