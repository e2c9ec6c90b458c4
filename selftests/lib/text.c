// SPDX-License-Identifier: GPL-2.0
/* Parsers, settings as text, and the texts of codes. */
#include <sanitizer/lsan_interface.h>

#include "check.h"

#define ROUNDS 20000

FIXTURE(text) {
	struct iolink_context *ctx;
	struct iolink_config *config;
};

FIXTURE_SETUP(text) {
	self->ctx = iolink_context_new();
	self->config = iolink_config_new(self->ctx);
	ASSERT_NE(NULL, self->config);
	srandom(1);
}

FIXTURE_TEARDOWN(text) {
	/* The context goes first, which has to be as good as last. */
	iolink_context_free(self->ctx);
	iolink_config_free(self->config);
	memset(self, 0, sizeof(*self));
	EXPECT_EQ(0, __lsan_do_recoverable_leak_check());
}

TEST_F(text, numbers) {
	static const char *const bad[] = { "", " ", "0x", "1 2", "12a", "1.5", "+1", "x10", "-" };
	uint32_t value;

	ASSERT_OK(iolink_parse_number(self->ctx, " 010\r\n", 10, &value));
	EXPECT_EQ(10, value);
	ASSERT_OK(iolink_parse_number(self->ctx, "0XfFfFfFfF", UINT32_MAX, &value));
	EXPECT_EQ(UINT32_MAX, value);
	EXPECT_FAILS(iolink_parse_number(self->ctx, "11", 10, &value), ERANGE, "0 to 10");
	EXPECT_FAILS(iolink_parse_number(self->ctx, "-1", UINT32_MAX, &value), ERANGE, "-1");
	EXPECT_FAILS(iolink_parse_number(self->ctx, "18446744073709551617", 10, &value), ERANGE,
		     "range");
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_FAILS(iolink_parse_number(self->ctx, bad[i], 99, &value), EINVAL, "number");
	EXPECT_EQ(UINT32_MAX, value);
	EXPECT_EQ(-1, iolink_parse_number(NULL, "x", 1, &value));
}

TEST_F(text, times) {
	static const struct {
		const char *text;
		int64_t ns;
	} good[] = {
		{ "0", 0 },
		{ "2.3ms", 2300000 },
		{ " 400 US ", 400000 },
		{ "400\xc2\xb5s", 400000 },
		{ ".5s", 500000000 },
		{ "132.8ms", 132800000 },
		{ "1.000000000000s", 1000000000 },
		{ "9223372036.854775807s", INT64_MAX },
	};
	static const char *const bad[] = {
		"", "5", "ms", ".ms", "-1ms", "2,3ms", "1e3us", "1 ms x"
	};
	int64_t ns;

	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		ASSERT_OK(iolink_parse_time(self->ctx, good[i].text, &ns));
		EXPECT_EQ(good[i].ns, ns);
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_FAILS(iolink_parse_time(self->ctx, bad[i], &ns), EINVAL, "with a unit");
	EXPECT_FAILS(iolink_parse_time(self->ctx, "1.5ns", &ns), ERANGE, "finer");
	EXPECT_FAILS(iolink_parse_time(self->ctx, "9223372036.854775808s", &ns), ERANGE, "long");
	EXPECT_FAILS(iolink_parse_time(self->ctx, "99999999999999999999ns", &ns), ERANGE, "long");
}

TEST_F(text, octets) {
	static const char *const good[] = { "01ff", "0x01FF", " 01 ff\n", "01:ff", "0x01, 0xff" };
	static const char *const bad[] = { "1", "01f", "1 ff", "0x", "01 gg", "01.ff" };
	uint8_t data[2];

	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		memset(data, 0, sizeof(data));
		EXPECT_EQ(2, iolink_parse_octets(self->ctx, good[i], data, sizeof(data)));
		EXPECT_EQ(0, memcmp(data, "\x01\xff", 2));
	}
	EXPECT_EQ(0, iolink_parse_octets(self->ctx, "", data, sizeof(data)));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_FAILS(iolink_parse_octets(self->ctx, bad[i], data, 2), EINVAL, "pairs");
	EXPECT_FAILS(iolink_parse_octets(self->ctx, "020304", data, 2), EMSGSIZE, "at most 2");
	EXPECT_EQ(0, memcmp(data, "\x01\xff", 2));
}

TEST_F(text, settings_are_read_and_written) {
	static const struct {
		const char *name, *text;
		enum iolink_key key;
		uint32_t value;
		const char *written;
	} rows[] = {
		{ " MODE", "Digital_In\r", IOLINK_KEY_MODE, IOLINK_MODE_DIGITAL_IN, "digital-in" },
		{ "cycle", "2300us", IOLINK_KEY_CYCLE_US, 2300, "2.3ms" },
		{ "cycle", "0", IOLINK_KEY_CYCLE_US, 0, "auto" },
		{ "power", "no", IOLINK_KEY_POWER, 0, "off" },
		{ "class_b_power", "1", IOLINK_KEY_CLASS_B_POWER, 1, "on" },
		{ "vendor-id", "0x136", IOLINK_KEY_VENDOR_ID, 310, "310" },
		{ "device-id", "any", IOLINK_KEY_DEVICE_ID, 0, "any" },
		{ "revision", "1.0", IOLINK_KEY_REVISION, 0x10, "1.0" },
		{ "revision", "0x11", IOLINK_KEY_REVISION, 0x11, "1.1" },
		{ "gate", "on", IOLINK_KEY_GATE, 1, "on" },
		{ "failsafe", "hold", IOLINK_KEY_FAILSAFE, IOLINK_FAILSAFE_HOLD, "hold" },
		{ "failsafe-pattern", "0A ff", IOLINK_KEY_FAILSAFE_PATTERN, 0, "0aff" },
		{ "page2", "", IOLINK_KEY_PAGE2, 0, "none" },
		{ "isdu-timeout", "1.05s", IOLINK_KEY_ISDU_TIMEOUT_MS, 1050, "1.05s" },
		{ "slow-device", "true", IOLINK_KEY_SLOW_DEVICE, 1, "on" },
		{ "lplus-blanking", "5.5ms", IOLINK_KEY_LPLUS_BLANKING_US, 5500, "5.5ms" },
		{ "lplus-retry", "never", IOLINK_KEY_LPLUS_RETRY_MS, 0, "never" },
		{ "input-filter", "100ms", IOLINK_KEY_INPUT_FILTER_US, 100000, "100ms" },
		{ "offloads", "cycle-timer, checksum", IOLINK_KEY_OFFLOADS, 5,
		  "checksum,cycle-timer" },
		{ "offloads", "none", IOLINK_KEY_OFFLOADS, 0, "none" },
		{ "sync", "tai", IOLINK_KEY_SYNC, IOLINK_SYNC_TAI, "tai" },
		{ "sync-base", "0.1ms", IOLINK_KEY_SYNC_BASE_US, 100, "100us" },
		{ "sync-multiple", "4", IOLINK_KEY_SYNC_MULTIPLE, 4, "4" },
		{ "sync-offset", "0us", IOLINK_KEY_SYNC_OFFSET_US, 0, "0" },
		{ "cq-limit", "200", IOLINK_KEY_CQ_LIMIT_MA, 200, "200" },
		{ "cq-blanking", "128us", IOLINK_KEY_CQ_BLANKING_US, 128, "128us" },
		{ "cq-retry", "50ms", IOLINK_KEY_CQ_RETRY_MS, 50, "50ms" },
	};
	char text[IOLINK_VALUE_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		ASSERT_OK(iolink_config_set_text(self->config, rows[i].name, rows[i].text));
		EXPECT_EQ(rows[i].value, iolink_config_get(self->config, rows[i].key));
		ASSERT_OK(iolink_config_get_text(self->config, rows[i].key, text, sizeof(text)));
		EXPECT_STREQ(rows[i].written, text);
	}
	for (enum iolink_key key = 0; iolink_key_name(key); key++)
		EXPECT_TRUE(iolink_config_has(self->config, key));
}

TEST_F(text, bad_settings_change_nothing) {
	static const struct {
		const char *name, *text;
		int errnum;
		const char *words;
	} rows[] = {
		{ "speed", "1", ENOENT, "unknown setting 'speed'; there are mode, cycle" },
		{ "mode", "fast", EINVAL, "mode: 'fast' is not one of off, auto, manual" },
		{ "cycle", "2", EINVAL, "cycle: '2' is not a time" },
		{ "cycle", "399us", ERANGE, "399us is out of range (400us to 132.8ms)" },
		{ "cycle", "1ns", ERANGE, "out of range" },
		{ "cycle", "132.801ms", ERANGE, "out of range" },
		{ "cycle", "4294968296us", ERANGE, "out of range" },
		{ "isdu-timeout", "0", ERANGE, "100ms to 60s" },
		{ "isdu-timeout", "100.5ms", ERANGE, "multiple of 1ms" },
		{ "power", "2", EINVAL, "neither on nor off" },
		{ "vendor-id", "0x10000", ERANGE, "0 to 65535" },
		{ "revision", "1", EINVAL, "1.0, 1.1, any" },
		{ "offloads", "checksum,", EINVAL, "'' is not one of" },
		{ "page2", "000102030405060708090a0b0c0d0e0f10", EMSGSIZE, "at most 16" },
		{ "mode", "\033[2J\nx", EINVAL, "'\\x1b[2J\\x0ax'" },
		{ "mode", "\xc3\xb6\xe2\x82\xac", EINVAL, "'\xc3\xb6\xe2\x82\xac'" },
		{ "mode", "\xc2\x9b\xe2\x80\xae\xc3", EINVAL, "'\\xc2\\x9b\\xe2\\x80\\xae\\xc3'" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		EXPECT_FAILS(iolink_config_set_text(self->config, rows[i].name, rows[i].text),
			     rows[i].errnum, rows[i].words);
	EXPECT_FAILS(iolink_config_set(self->config, IOLINK_KEY_POWER, 256), ERANGE, "power");
	EXPECT_FAILS(iolink_config_set(self->config, IOLINK_KEY_REVISION, 0x111), ERANGE, "octet");
	EXPECT_FAILS(iolink_config_set(self->config, IOLINK_KEY_PAGE2, 1), EINVAL, "takes octets");
	EXPECT_FAILS(iolink_config_set(self->config, 999, 1), EINVAL, "999");
	EXPECT_FAILS(iolink_config_set_octets(self->config, IOLINK_KEY_MODE, "a", 1), EINVAL,
		     "takes a number");
	EXPECT_FAILS(iolink_config_set_octets(self->config, IOLINK_KEY_PAGE2, "a", 17), EMSGSIZE,
		     "17");
	for (enum iolink_key key = 0; iolink_key_name(key); key++)
		EXPECT_FALSE(iolink_config_has(self->config, key));
}

TEST_F(text, merge_and_unset) {
	struct iolink_config *over = iolink_config_new(NULL);
	char text[4];

	ASSERT_OK(iolink_config_set_text(self->config, "mode", "auto"));
	ASSERT_OK(iolink_config_set_text(self->config, "cycle", "4ms"));
	ASSERT_OK(iolink_config_set_text(over, "cycle", "auto"));
	iolink_config_merge(self->config, over);
	iolink_config_free(over);
	EXPECT_EQ(IOLINK_MODE_AUTO, iolink_config_get(self->config, IOLINK_KEY_MODE));
	EXPECT_EQ(0, iolink_config_get(self->config, IOLINK_KEY_CYCLE_US));
	EXPECT_FAILS(iolink_config_get_text(self->config, IOLINK_KEY_MODE, text, sizeof(text)),
		     ENOBUFS, "fit");
	iolink_config_unset(self->config, IOLINK_KEY_MODE);
	EXPECT_FAILS(iolink_config_get_text(self->config, IOLINK_KEY_MODE, text, sizeof(text)),
		     ENOENT, "not set");
}

TEST_F(text, any_time_survives_being_written) {
	for (int round = 0; round < ROUNDS; round++) {
		enum iolink_key key = round % 2 ? IOLINK_KEY_SYNC_OFFSET_US :
						  IOLINK_KEY_CQ_RETRY_MS;
		uint32_t value = (uint32_t)(2 * random() + round % 3 / 2) >> random() % 32;
		char text[IOLINK_VALUE_SIZE];

		ASSERT_OK(iolink_config_set(self->config, key, value));
		ASSERT_OK(iolink_config_get_text(self->config, key, text, sizeof(text)));
		iolink_config_unset(self->config, key);
		ASSERT_OK(iolink_config_set_text(self->config, iolink_key_name(key), text));
		ASSERT_EQ(value, iolink_config_get(self->config, key));
	}
}

TEST_F(text, any_text_is_taken_or_refused_in_one_line) {
	static const char *const pieces[] = { "0",    "1",	  "99999", "0x",   "f", ".",
					      ",",    " ",	  "ms",	   "s",	   "-", "on",
					      "none", "checksum", "\n",	   "\xff", "%n" };
	int taken = 0;

	for (int round = 0; round < ROUNDS; round++) {
		enum iolink_key key = random() % (IOLINK_KEY_CQ_RETRY_MS + 1);
		char text[2048] = "", written[IOLINK_VALUE_SIZE];
		char *end = text, *exact;

		for (long count = random() % (round % 50 ? 5 : 200); count; count--)
			end = stpcpy(end, pieces[random() % ARRAY_SIZE(pieces)]);
		/* On the heap, a read past the end is caught. */
		exact = strdup(text);
		if (iolink_config_set_text(self->config, iolink_key_name(key), exact)) {
			ASSERT_EQ(MESSAGE, strstr(MESSAGE, iolink_key_name(key)));
			for (const char *c = MESSAGE; *c; c++)
				ASSERT_TRUE(*c >= ' ' && *c <= '~');
		} else {
			ASSERT_OK(iolink_config_get_text(self->config, key, written,
							 sizeof(written)));
			ASSERT_OK(iolink_config_set_text(self->config, iolink_key_name(key),
							 written));
			taken++;
		}
		free(exact);
	}
	EXPECT_GT(taken, ROUNDS / 100);
}

TEST_F(text, names_lead_back_to_their_values) {
	for (enum iolink_enum type = 0; type <= IOLINK_ENUM_NOTIFICATION; type++) {
		uint32_t value, parsed;
		size_t i;

		for (i = 0; !iolink_enum_at(type, i, &value); i++) {
			ASSERT_OK(iolink_parse_enum(self->ctx, type, iolink_enum_name(type, value),
						    &parsed));
			EXPECT_EQ(value, parsed);
		}
		EXPECT_GE(i, 2);
		EXPECT_STREQ("unknown", iolink_enum_name(type, 12345));
	}
	EXPECT_STREQ("unknown", iolink_enum_text(999, 0));
}

TEST(codes) {
	EXPECT_STREQ("no such index", iolink_error_type_text(0x8011));
	EXPECT_STREQ("a reason that the vendor defines", iolink_error_type_text(0x81ff));
	EXPECT_STREQ("unknown", iolink_error_type_text(0x8200));
	EXPECT_STREQ("an event that the vendor defines", iolink_event_code_text(0x54, 0x1800));
	EXPECT_STREQ("no device communicates", iolink_event_code_text(0xfc, 0x1800));
	EXPECT_STREQ("warning appears", iolink_qualifier_text(0xe4));
	EXPECT_STREQ("error disappears", iolink_qualifier_text(0xb4));
	EXPECT_STREQ("unknown", iolink_qualifier_text(0x34));
	EXPECT_EQ(0xfc, iolink_port_qualifier(IOLINK_EVENT_APPEARS, IOLINK_EVENT_ERROR));
	EXPECT_EQ(0x5c, iolink_port_qualifier(IOLINK_EVENT_SINGLE, IOLINK_EVENT_NOTIFICATION));
}

TEST_HARNESS_MAIN
