// SPDX-License-Identifier: GPL-2.0
/* The smart sensors. What is expected has been worked out from the profile's tables. */
#include <string.h>

#include "kselftest_harness.h"
#include "options.h"
#include "program/smart.h"

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

static struct smart smart;
static struct bench bench;
static struct spec spec;
static struct why why;

#define PUT(index, digits) bench_put(&bench, index, 0, digits)
#define GET(index)	   bench_get(&bench, index, 0)
#define PLUG(line)	   ASSERT_TRUE(plug(line))
#define SET(name, words)   ASSERT_TRUE(set(name, words))

static bool plug(const char *line)
{
	char all[200];

	snprintf(all, sizeof(all), "--profile %s", line);
	simdev_destroy(&smart.model.dev);
	return options_parse(&spec, &why, all) && !smart_init(&smart, &spec) &&
	       bench_plug(&bench, &smart.model.dev);
}

static bool set(const char *name, const char *text)
{
	struct change change = {};

	if (!smart_parse(&smart.model, &why, name, text, &change))
		return false;
	smart_apply(&smart.model, &change);
	model_update(&smart.model);
	return true;
}

static const char *input(void)
{
	return bench_idle(&bench) ? bench_hex(bench.in, smart.model.dev.pd_in_len) : "silence";
}

/* TeachResult once the command is through, or "!" and its ErrorType. */
static const char *teach(const char *command)
{
	static char refusal[16];
	int err = PUT(2, command);

	for (uint64_t end = bench.now + smart.teach.step_ns + 10 * MS; bench.now < end;)
		bench_idle(&bench);
	snprintf(refusal, sizeof(refusal), "!%04x", err);
	return err ? refusal : GET(0x3b);
}

TEST(lists_descriptors_and_data) {
	static const char *const cases[][5] = {
		{ "SSP1.1", "000240008101", "010100", "!8011", "01" },
		{ "0x0003", "000340008101", "010100", "010100", "01" },
		{ "2.3 --profile 2.1 --class 0x8017", "00040006400080178101", "010200", "!8011",
		  "01" },
		{ "2.7", "000e40008101", "010200", "!8011", "03" },
		{ "ssp2.9", "001d40008101", "010200", "!8011", "03" },
		{ "3.1", "000a40008101", "802000", "!8011", "03e8fd00" },
		{ "3.4 --class uncertainty", "000d400080178101", "813000010100", "010100",
		  "000f4240fa00" },
		{ "4.1.2 --class uncertainty", "0011400080178101", "822000010102822020010122",
		  "!8011", "03e8fd0300faff03" },
		{ "4.2.4 --class control-wide", "00174000800f8101", "833000833030833060833090",
		  "010400", "000f4240fa03000061a8fd030007a12000030007a120fc03" },
		{ "4.3.2", "001940008101", "010400042010042030", "!8011", "3f80000041c80000000f" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		PLUG(cases[i][0]);
		for (int k = 0; k < 3; k++)
			EXPECT_STREQ(cases[i][1 + k], GET(13 + k));
		EXPECT_STREQ(cases[i][4], input());
	}
	EXPECT_STREQ("c22000004316000003e900", GET(0x4081));
	PLUG("4.1.2");
	EXPECT_STREQ("fffffe70000005dc03e9ff", GET(0x4081));
}

TEST(every_type_operates_with_its_length_and_restores_its_backup) {
	static const uint8_t octets[] = {
		[0x02] = 1, 1,	1,  1, 1,  1,  1,  1, 4,  6,  4,  6, 1, [0x10] = 4,
		8,	    12, 16, 6, 12, 18, 24, 6, 10, 14, 18, 1, 1,
	};

	for (size_t id = 0; id < COUNT(octets); id++) {
		char line[8];

		snprintf(line, sizeof(line), "%zu", id);
		ASSERT_EQ(octets[id] > 0, plug(line));
		if (!octets[id])
			continue;
		EXPECT_EQ(octets[id], smart.model.dev.pd_in_len);
		EXPECT_EQ(0x800000 + id, smart.model.dev.identity.device_id);
		EXPECT_EQ(0, bench_write_back(&smart.model.dev));
		EXPECT_EQ(0, simdev_violations(&smart.model.dev));
	}
}

TEST(substitutes_and_uncertainty) {
	static const char *const cases[][4] = {
		{ "no-data", "7ffcfd00", "7ffffffcfa00", "7f7843b00000" },
		{ "above", "7ff8fd00", "7ffffff8fa00", "7f475d250000" },
		{ "below", "8008fd03", "80000008fa03", "ff475d250003" },
		{ "2.5 m", "09c4fd00", "002625a0fa00", "402000000000" },
		{ "raw:-2", "fffefd03", "fffffffefa03", "c00000000003" },
	};
	static const char *const types[] = { "4.1.1", "4.2.1", "4.3.1" };

	for (size_t k = 0; k < COUNT(types); k++) {
		PLUG(types[k]);
		for (size_t i = 0; i < COUNT(cases); i++) {
			SET("measurement", cases[i][0]);
			EXPECT_STREQ(cases[i][1 + k], input());
		}
	}
	PLUG("4.3.2 --class uncertainty");
	SET("uncertain2", "on");
	EXPECT_STREQ("3f80000041c80000002f", input());

	PLUG("3.1");
	EXPECT_FALSE(set("measurement", "32.001") || set("measurement", "nan") ||
		     set("measurement", "") || set("measurement", "1 mm") ||
		     set("measurement", "raw:32768") || set("measurement2", "1") ||
		     set("measurement0", "1") || set("uncertain", "on"));
	SET("measurement", "auto");
	bench.now = 5000 * MS - bench.step;
	EXPECT_EQ(0, strncmp("0f", input(), 2));
}

/* On the temperature, which can be negative, in steps of 0.1 degrees. */
TEST(switching) {
	static const struct {
		const char *scheme, *param, *config, *expected;
		int values[8];
	} cases[] = {
		{ "object",
		  "0000006400000000",
		  "00010000000a",
		  "00110",
		  { 200, 101, 100, 110, 111 } },
		{ "quantity", "0000006400000000", "00010000000a", "00110", { 0, 99, 100, 90, 89 } },
		{ "quantity", "0000006400000000", "01010000000a", "10", { 0, 100 } },
		{ "absolute",
		  "ffffff9c00000000",
		  "00010000000a",
		  "01100",
		  { 0, -100, -90, -89, 150 } },
		{ "absolute", "0000006400000000", "00010000000a", "01", { -150, 100 } },
		{ "object",
		  "000000640000012c",
		  "00020000000a",
		  "00110010",
		  { 50, 95, 100, 310, 311, 305, 300, 89 } },
		{ "object",
		  "0000012c00000064",
		  "00030000000a",
		  "00110",
		  { 400, 101, 100, 299, 300 } },
		{ "quantity",
		  "000000640000012c",
		  "00030000000a",
		  "00110",
		  { 0, 299, 300, 101, 100 } },
		{ "absolute",
		  "00000064fffffed4",
		  "000300000000",
		  "00110",
		  { 200, -299, -300, 99, 100 } },
		{ "object", "0000006400000000", "010000000000", "11", { 0, 200 } },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		char text[64], seen[16] = "";

		snprintf(text, sizeof(text), "4.1.2 --class %s", cases[i].scheme);
		PLUG(text);
		ASSERT_EQ(0, PUT(0x400e, cases[i].param) || PUT(0x400f, cases[i].config));
		for (size_t k = 0; cases[i].expected[k]; k++) {
			snprintf(text, sizeof(text), "raw:%d", cases[i].values[k]);
			SET("measurement2", text);
			ASSERT_TRUE(bench_idle(&bench));
			seen[k] = bench.in[7] & 2 ? '1' : '0';
		}
		EXPECT_STREQ(cases[i].expected, seen) TH_LOG("case %zu", i);
	}
}

TEST(bad_parameters_are_refused) {
	PLUG("4.3.1");
	EXPECT_EQ(0x8030, PUT(0x3c, "3f8000007fc00000"));
	EXPECT_EQ(0x8031, PUT(0x3c, "40a0000000000000"));
	EXPECT_EQ(0x8032, PUT(0x3c, "bf80000000000000"));
	EXPECT_EQ(0x8030, PUT(0x3d, "020100000000"));
	EXPECT_EQ(0x8030, PUT(0x3d, "000400000000"));
	EXPECT_EQ(0x8032, PUT(0x3d, "0001bf800000"));
	EXPECT_EQ(0x8034, PUT(0x3d, "00"));
	EXPECT_STREQ("!8011", GET(0x407f));
	PLUG("1.1");
	EXPECT_STREQ("!8011", GET(0x38));
	EXPECT_EQ(0, PUT(0x39, "01"));
	EXPECT_STREQ("00", input());
	EXPECT_STREQ("!8035", teach("41"));
}

TEST(sensor_control) {
	PLUG("4.1.2 --class control-wide");
	bench.out[1] = 2;
	EXPECT_STREQ("03e8fd0300faff03", input());
	ASSERT_TRUE(bench_write(&bench, WRITE_PAGE, OUTPUT_OPERATE));
	EXPECT_STREQ("03e8fd037ffcff00", input());
	ASSERT_TRUE(bench_write(&bench, WRITE_PAGE, DEVICE_OPERATE));
	EXPECT_STREQ("03e8fd0300faff03", input());
}

TEST(single_value_teach) {
	PLUG("2.1 --teach-time 200ms");
	EXPECT_STREQ("!8011", GET(0x3a));
	EXPECT_STREQ("!8035", teach("42"));
	EXPECT_EQ(0, PUT(2, "41"));
	EXPECT_STREQ("05", GET(0x3b));
	EXPECT_STREQ("!8036", teach("41"));
	EXPECT_STREQ("01", GET(0x3b));
	EXPECT_STREQ("03e8", GET(0x38));
	SET("measurement", "no-data");
	EXPECT_STREQ("07", teach("41"));
	EXPECT_STREQ("03e8", GET(0x38));
	EXPECT_FALSE(smart.model.dev.upload_flag);
}

TEST(channel_selection) {
	PLUG("4.1.2 --class two-value");
	EXPECT_STREQ("01", GET(0x3a));
	EXPECT_EQ(0x8030, PUT(0x3a, "03"));
	EXPECT_EQ(0x8030, PUT(0x3a, "0a"));
	EXPECT_EQ(0x8030, PUT(0x3a, "15"));
	EXPECT_STREQ("14", teach("43"));
	EXPECT_EQ(0, PUT(0x3a, "01"));
	EXPECT_STREQ("14", GET(0x3b));
	EXPECT_EQ(0, PUT(0x3a, "0c"));
	EXPECT_STREQ("00", GET(0x3b));
	EXPECT_STREQ("02", teach("42"));
	SET("measurement2", "-1");
	EXPECT_STREQ("03", teach("41"));
	EXPECT_STREQ("fffffff6000000fa", GET(0x400e));
	EXPECT_STREQ("000007e900000bc5", GET(0x3c));
}

TEST(two_value_teach) {
	PLUG("2.7 --class two-value");
	EXPECT_STREQ("!8036", teach("4f"));
	EXPECT_STREQ("44", teach("45"));
	EXPECT_STREQ("!8036", teach("40"));
	EXPECT_STREQ("!8036", teach("44"));
	SET("measurement", "2");
	EXPECT_STREQ("c4", teach("46"));
	EXPECT_STREQ("c2", teach("40"));
	EXPECT_STREQ("001ee6280016e360", GET(0x3c));

	EXPECT_STREQ("d4", teach("43"));
	EXPECT_STREQ("00", teach("4f"));
	EXPECT_STREQ("24", teach("44"));
	ASSERT_TRUE(bench_plug(&bench, &smart.model.dev));
	EXPECT_STREQ("00", GET(0x3b));
	EXPECT_STREQ("001ee6280016e360", GET(0x3c));
}

TEST(dynamic_and_window_teach) {
	PLUG("4.1.1 --class dynamic --class window");
	EXPECT_STREQ("!8036", teach("48"));
	SET("measurement", "4");
	EXPECT_STREQ("04", teach("47"));
	SET("measurement", "1");
	EXPECT_STREQ("04", teach("47"));
	SET("measurement", "0.2");
	SET("measurement", "3");
	SET("measurement", "0.5");
	EXPECT_STREQ("!8036", teach("4a"));
	EXPECT_STREQ("01", teach("48"));
	EXPECT_STREQ("0000064000000bc5", GET(0x3c));

	EXPECT_EQ(0, PUT(0x407f, "000000c8"));
	EXPECT_STREQ("03", teach("4b"));
	EXPECT_STREQ("0000025800000190", GET(0x3c));
	SET("measurement", "0.1");
	EXPECT_STREQ("07", teach("4b"));
}

TEST(locator) {
	PLUG("3.1");
	EXPECT_EQ(0, PUT(2, "7e"));
	EXPECT_EQ(599, (smart.locator_end - bench.now) / (1000 * MS));
	EXPECT_EQ(0, PUT(2, "7f") || smart.locator_end);
	EXPECT_EQ(0, PUT(2, "7e") || !bench_plug(&bench, &smart.model.dev) || smart.locator_end);
}

TEST(flaws) {
	static const struct {
		const char *line;
		uint16_t index;
		const char *expected;
	} reads[] = {
		{ "2.1 --flaw lists-class", 13, "00044000800680078101" },
		{ "3.1 --flaw unknown-profile", 13, "3abc40008101" },
		{ "3.1 --flaw missing-objects", 14, "!8011" },
		{ "3.1 --flaw missing-objects", 25, "!8011" },
		{ "3.1 --flaw scale", 0x4080, "0000003200000fa003f2fe" },
		{ "3.1 --flaw range", 0x4080, "00000fa00000003203f2fd" },
		{ "3.1 --flaw length", 0x28, "03e8fd000000" },
		{ "1.1 --flaw config-size", 0x39, "0000" },
		{ "1.1 --no-storage", 3, "!8011" },
	};

	for (size_t i = 0; i < COUNT(reads); i++) {
		PLUG(reads[i].line);
		EXPECT_STREQ(reads[i].expected, GET(reads[i].index));
	}
	PLUG("2.1 --flaw logic-ignored --flaw teach-fails");
	EXPECT_EQ(0, PUT(0x39, "01"));
	EXPECT_STREQ("01", input());
	EXPECT_STREQ("07", teach("41"));
	PLUG("2.1 --flaw teach-refused");
	EXPECT_STREQ("!8036", teach("41"));
	PLUG("4.1.2 --flaw teach-endless --flaw teach-channel");
	EXPECT_STREQ("05", teach("41"));
	EXPECT_EQ(0, PUT(0x3a, "0b"));
	EXPECT_EQ(0x8030, PUT(0x3a, "0c"));

	for (int sticks = 0; sticks < 2; sticks++) {
		PLUG(sticks ? "3.3 --flaw control-sticks" : "3.3 --flaw control-ignored");
		bench.out[0] = 1;
		ASSERT_TRUE(bench_write(&bench, WRITE_PAGE, OUTPUT_OPERATE));
		EXPECT_STREQ(sticks ? "7ffcfd00" : "03e8fd00", input());
		ASSERT_TRUE(bench_write(&bench, WRITE_PAGE, DEVICE_OPERATE));
		EXPECT_STREQ(sticks ? "7ffcfd00" : "03e8fd00", input());
	}
}

TEST(bad_options_name_their_cause) {
	static const char *const cases[][2] = {
		{ "--profile 4.4.1", "4.3.4, 5.1" },
		{ "--profile 2.1 --profile 2.7", "do not go together" },
		{ "--profile 2.1 --class window", "window does not extend SSP 2.1" },
		{ "--profile 3.1 --class 0x800a", "control (0x800c)" },
		{ "--profile 2.7 --class object --class quantity", "one of object" },
		{ "--profile 2.7 --class 0x800c --class 0x800f", "one of control" },
		{ "--profile 2.7 --pdin 2", "--pdin: the profile decides" },
		{ "--profile 2.7 --flaw scale", "needs a profile with a measurement" },
		{ "--profile 3.1 --teach-time 1s", "needs a profile with teach" },
		{ "--class control", "needs --profile" },
		{ "--flaw length", "needs --profile" },
		{ "--flaw rust", "length, unknown-profile, missing-objects" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		EXPECT_FALSE(options_parse(&spec, &why, cases[i][0]));
		EXPECT_NE(NULL, strstr(why.text, cases[i][1])) TH_LOG("%s", why.text);
	}
}

TEST_HARNESS_MAIN
