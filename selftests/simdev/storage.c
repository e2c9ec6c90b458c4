// SPDX-License-Identifier: GPL-2.0
/* Blocks, locks and data storage in the device core. */
#include <string.h>

#include "bench.h"
#include "kselftest_harness.h"

#define ALL_FEATURES                                                                     \
	(SIMDEV_BLOCKS | SIMDEV_STORAGE | SIMDEV_LOCK_PARAMETERS | SIMDEV_LOCK_STORAGE | \
	 SIMDEV_LOCK_LOCAL)

static struct simdev dev;
static struct bench bench;

#define PUT(index, subindex, digits) bench_put(&bench, index, subindex, digits)
#define GET(index, subindex)	     bench_get(&bench, index, subindex)
#define DS(digits)		     PUT(3, 1, digits)

/* The list has index 12, the tag, 0x40, and @more single octets from 0x100 on. */
static bool plug(unsigned int more)
{
	struct simdev_config config;

	simdev_destroy(&dev);
	simdev_config_defaults(&config);
	if (simdev_init(&dev, &config))
		return false;
	simdev_add_string(&dev, 0x10, SIMDEV_RO, "V", 64);
	simdev_add_string(&dev, 0x18, SIMDEV_RW, "*", 32);
	simdev_add_number(&dev, 0x40, SIMDEV_RW, 1, 5, 1, 9);
	simdev_add_number(&dev, 0x3fff, SIMDEV_RW, 1, 0, 0, 9)->not_stored = true;
	while (more--)
		simdev_add_number(&dev, 0x100 + more, SIMDEV_RW, 1, 0, 0, 9);
	return !simdev_enable(&dev, ALL_FEATURES) && bench_plug(&bench, &dev);
}

/* Takes note of the violations of a kind, so that they do not fail the test. */
static uint64_t counted(enum simdev_violation kind)
{
	uint64_t count = dev.stats.violations[kind];

	dev.stats.violations[kind] = 0;
	return count;
}

static bool asks_for_upload(void)
{
	struct simdev_event events[SIMDEV_EVENT_SLOTS];

	return bench_idle(&bench) && bench.cks & CKS_EVENT && bench_events(&bench, events) == 1 &&
	       events[0].qualifier == 0x54 && events[0].code == 0xff91;
}

static bool read_all(void)
{
	return *GET(12, 0) != '!' && *GET(0x18, 0) != '!' && *GET(0x40, 0) != '!';
}

static bool write_all(const char *number)
{
	return !PUT(12, 0, "0000") && !PUT(0x18, 0, "4142") && !PUT(0x40, 0, number);
}

static bool power_cycle(void)
{
	simdev_power(&dev, bench.now, false);
	return bench_plug(&bench, &dev);
}

FIXTURE(storage) {
};

FIXTURE_SETUP(storage) {
	ASSERT_TRUE(plug(0));
}

FIXTURE_TEARDOWN(storage) {
	EXPECT_EQ(0, simdev_violations(&dev));
	simdev_destroy(&dev);
}

TEST_F(storage, index_3) {
	uint32_t fresh = simdev_storage_checksum(&dev);
	char checksum[9];

	EXPECT_STREQ("00", GET(3, 2));
	EXPECT_STREQ("0000002f", GET(3, 3));
	EXPECT_STREQ("000c000018000040000000", GET(3, 5));
	EXPECT_EQ(0x8023, PUT(3, 2, "80"));
	snprintf(checksum, sizeof(checksum), "%08x", fresh);
	EXPECT_EQ(0, PUT(0x3fff, 0, "01"));
	EXPECT_STREQ(checksum, GET(3, 4));
	EXPECT_EQ(0, PUT(0x40, 0, "06"));
	EXPECT_STRNE(checksum, GET(3, 4));
	EXPECT_FALSE(asks_for_upload());
	EXPECT_EQ(0, PUT(0x40, 0, "05"));
	EXPECT_STREQ(checksum, GET(3, 4));
}

TEST_F(storage, long_lists_are_chained) {
	ASSERT_TRUE(plug(67));
	EXPECT_STREQ("0142000000", GET(3, 5) + 6 * 69);

	ASSERT_TRUE(plug(138));
	EXPECT_EQ(0, DS("01"));
	EXPECT_STREQ("0142003ffe", GET(3, 5) + 6 * 69);
	EXPECT_EQ(0, strncmp("014300", GET(0x3ffe, 0), 6));
	EXPECT_STREQ("0188003ffd", GET(0x3ffe, 0) + 6 * 69);
	EXPECT_STREQ("0189000000", GET(0x3ffd, 0));
}

TEST_F(storage, upload_clears_the_flag_and_break_does_not) {
	EXPECT_EQ(0, PUT(2, 0, "05"));
	EXPECT_TRUE(asks_for_upload());
	ASSERT_TRUE(power_cycle());
	EXPECT_EQ(0, DS("01"));
	EXPECT_STREQ("82", GET(3, 2));
	EXPECT_FALSE(simdev_local_change_allowed(&dev));
	EXPECT_EQ(0, DS("05"));
	EXPECT_STREQ("80", GET(3, 2));
	EXPECT_TRUE(!DS("01") && read_all() && !DS("02"));
	EXPECT_STREQ("00", GET(3, 2));
	EXPECT_TRUE(dev.stats.uploads == 1 && dev.stats.storage_breaks == 1 &&
		    dev.stats.storage_commands == 4);
}

TEST_F(storage, download_is_all_or_nothing) {
	dev.upload_flag = true;
	EXPECT_TRUE(!DS("03") && write_all("07"));
	EXPECT_STREQ("84", GET(3, 2));
	EXPECT_EQ(0, DS("05"));
	EXPECT_TRUE(!DS("03") && write_all("07") && power_cycle());
	EXPECT_TRUE(!DS("03") && write_all("0a"));
	EXPECT_EQ(0x8041, DS("04"));
	EXPECT_STREQ("80", GET(3, 2));
	EXPECT_STREQ("2a", GET(0x18, 0));
	EXPECT_STREQ("05", GET(0x40, 0));

	EXPECT_TRUE(!DS("03") && write_all("07") && !DS("04"));
	EXPECT_STREQ("00", GET(3, 2));
	EXPECT_STREQ("4142", GET(0x18, 0));
	EXPECT_EQ(1, dev.stats.downloads);
	EXPECT_FALSE(asks_for_upload());
}

TEST_F(storage, only_a_good_block_asks_for_an_upload) {
	EXPECT_TRUE(!PUT(2, 0, "03") && write_all("0a"));
	EXPECT_EQ(0x8036, PUT(2, 0, "82"));
	EXPECT_EQ(0x8041, PUT(2, 0, "05"));
	EXPECT_TRUE(!PUT(2, 0, "03") && write_all("06") && !PUT(2, 0, "04"));
	EXPECT_FALSE(asks_for_upload());
	EXPECT_TRUE(!PUT(2, 0, "03") && write_all("07") && !PUT(2, 0, "05"));
	EXPECT_TRUE(asks_for_upload());
	EXPECT_STREQ("07", GET(0x40, 0));
}

TEST_F(storage, locks) {
	EXPECT_EQ(0, PUT(12, 0, "0002") || PUT(2, 0, "05"));
	EXPECT_FALSE(asks_for_upload());
	EXPECT_STREQ("86", GET(3, 2));
	EXPECT_EQ(0x8023, DS("01"));
	EXPECT_EQ(1, counted(SIMDEV_BAD_STORAGE));

	EXPECT_EQ(0, PUT(12, 0, "0005"));
	EXPECT_TRUE(asks_for_upload());
	EXPECT_FALSE(simdev_local_change_allowed(&dev));
	EXPECT_EQ(0x8023, PUT(0x40, 0, "06"));
	EXPECT_TRUE(!DS("03") && write_all("07") && !DS("04"));
	EXPECT_STREQ("07", GET(0x40, 0));
}

TEST_F(storage, resets) {
	EXPECT_TRUE(write_all("07") && !PUT(2, 0, "81") && asks_for_upload());
	EXPECT_STREQ("05", GET(0x40, 0));
	EXPECT_STREQ("4142", GET(0x18, 0));
	EXPECT_EQ(0, PUT(2, 0, "82"));
	EXPECT_STREQ("00", GET(3, 2));
	EXPECT_STREQ("2a", GET(0x18, 0));

	EXPECT_TRUE(write_all("07") && !PUT(2, 0, "05") && !PUT(2, 0, "83"));
	EXPECT_FALSE(bench_idle(&bench));
	EXPECT_FALSE(bench_plug(&bench, &dev));
	ASSERT_TRUE(power_cycle());
	EXPECT_STREQ("00", GET(3, 2));
	EXPECT_STREQ("05", GET(0x40, 0));
}

TEST_F(storage, mistakes_of_a_master_are_counted) {
	EXPECT_EQ(0x8036, DS("02"));
	EXPECT_EQ(0x8030, DS("06"));
	EXPECT_EQ(0, DS("01"));
	EXPECT_EQ(0x8036, DS("04"));
	EXPECT_EQ(3, counted(SIMDEV_BAD_STORAGE));

	EXPECT_STREQ("56", GET(0x10, 0));
	EXPECT_EQ(0x8022, PUT(0x40, 0, "06"));
	EXPECT_EQ(0x8036, PUT(2, 0, "03"));
	EXPECT_EQ(3, counted(SIMDEV_STORAGE_FOREIGN));
	EXPECT_EQ(0, DS("02"));
	EXPECT_EQ(1, counted(SIMDEV_STORAGE_INCOMPLETE));
}

TEST_F(storage, faults) {
	dev.faults = (struct simdev_faults){
		.storage_list = 1,
		.storage_read = 2,
		.storage_write = 3,
		.storage_size = 2049,
	};
	EXPECT_STREQ("!8020", GET(3, 5));
	EXPECT_STRNE("!8020", GET(3, 5));
	EXPECT_STREQ("00000801", GET(3, 3));
	for (int round = 0; round < 2; round++) {
		EXPECT_EQ(0, DS("01"));
		EXPECT_STREQ("0000", GET(12, 0));
		EXPECT_STREQ("!8020", GET(0x18, 0));
		EXPECT_EQ(0, DS("05") || DS("03") || PUT(12, 0, "0000") || PUT(0x18, 0, "41"));
		EXPECT_EQ(0x8020, PUT(0x40, 0, "06"));
		EXPECT_EQ(0, DS("05"));
	}
	dev.faults = (struct simdev_faults){ .storage_command = 3 };
	EXPECT_EQ(0x8020, DS("03"));
	dev.faults.storage_locked = 1;
	EXPECT_STREQ("06", GET(3, 2));
}

TEST_HARNESS_MAIN
