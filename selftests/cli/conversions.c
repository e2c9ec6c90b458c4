// SPDX-License-Identifier: GPL-2.0
/* Between octets and what people and scripts read or write. usage.py has what is refused. */
#include <stdio.h>
#include <unistd.h>

#include "lines.h"
#include "value.h"

#undef __printf
#undef __noreturn
#include "kselftest_harness.h"

bool json_output;

TEST(times_are_exact) {
	EXPECT_EQ(2300000, parse_time("time", "2.3ms", 0, UINT64_MAX));
	EXPECT_EQ(400000, parse_time("time", ".4ms", 0, UINT64_MAX));
	EXPECT_EQ(90 * NSEC_PER_SEC, parse_time("time", "1.5min", 0, UINT64_MAX));
	EXPECT_EQ(0, parse_time("time", "0", 0, UINT64_MAX));
}

TEST(a_leading_zero_is_not_octal) {
	uint8_t subindex;
	uint16_t index;

	parse_index("010.0x10", &index, &subindex);
	EXPECT_EQ(10, index);
	EXPECT_EQ(16, subindex);
}

static char *value_as_json(const struct value *value, const char *type)
{
	struct json_object *object = js_object();
	char *line;

	js_value(object, "v", value, value_type_find(type));
	line = strdup(js_line(object));
	json_object_put(object);
	return line;
}

TEST(values_go_both_ways) {
	static const struct {
		const char *type, *text, *octets, *json;
	} cases[] = {
		{ "u8", "255", "ff", "{\"v\":255}" },
		{ "u16", "500", "01f4", "{\"v\":500}" },
		{ "u64", "18446744073709551615", "ffffffffffffffff",
		  "{\"v\":18446744073709551615}" },
		{ "s8", "-128", "80", "{\"v\":-128}" },
		{ "s16", "-250", "ff06", "{\"v\":-250}" },
		{ "s32", "2147483647", "7fffffff", "{\"v\":2147483647}" },
		{ "s64", "-9223372036854775808", "8000000000000000",
		  "{\"v\":-9223372036854775808}" },
		{ "f32", "-12.5", "c1480000", "{\"v\":-12.5}" },
		{ "f32", "0.1", "3dcccccd", "{\"v\":0.1}" },
		{ "f32", "1.0000001", "3f800001", "{\"v\":1.0000001}" },
		{ "text", "a\"\xc3\xbc", "6122c3bc", "{\"v\":\"a\\\"\xc3\xbc\"}" },
		{ "hex", "00ff", "00ff", "{\"v\":\"00ff\"}" },
		{ "hex", "", "", "{\"v\":\"\"}" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct value_type *type = value_type_find(cases[i].type);
		char hex[HEX_SIZE(IOLINK_ISDU_MAX)], *text, *json;
		struct value value;

		value_parse(&value, type, cases[i].text);
		text = value_format(&value, type);
		json = value_as_json(&value, cases[i].type);
		EXPECT_STREQ(cases[i].octets, format_hex(hex, value.data, value.len));
		EXPECT_STREQ(cases[i].text, text);
		EXPECT_STREQ(cases[i].json, json);
		free(text);
		free(json);
	}
}

TEST(json_has_no_nan) {
	struct value value = { .data = { 0x7f, 0xc0 }, .len = 4 };
	char *json = value_as_json(&value, "f32");

	EXPECT_STREQ("{\"v\":null}", json);
	free(json);
}

TEST(device_text_is_escaped) {
	struct value value = { .data = "\xc3\xbc\x1b\0\xc2\x9b\xe2\x80\xae\xc3\0", .len = 12 };
	char *text = value_format(&value, value_type_find("text"));

	EXPECT_STREQ("\xc3\xbc\\x1b\\x00\\xc2\\x9b\\xe2\\x80\\xae\\xc3", text);
	free(text);
}

TEST(json_is_harmless_in_a_terminal) {
	char *line = text_escape_json("[\"\x7f\xc2\x9b\xe2\x80\xae\xc3\xbc\"]");

	EXPECT_STREQ("[\"\\u007f\\u009b\\u202e\xc3\xbc\"]", line);
	free(line);
}

TEST(any_octets_are_harmless_text) {
	struct json_tokener *tokener = json_tokener_new();
	unsigned int seed = 1;

	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT | JSON_TOKENER_VALIDATE_UTF8);
	for (int round = 0; round < 2000; round++) {
		struct value value = { .len = rand_r(&seed) % (IOLINK_ISDU_MAX + 1) };
		struct json_object *parsed;
		char *text, *json;

		for (size_t i = 0; i < value.len; i++)
			value.data[i] = rand_r(&seed) >> 8;
		text = value_format(&value, value_type_find("text"));
		for (const unsigned char *c = (unsigned char *)text; *c; c++)
			ASSERT_FALSE(*c < 0x20 || *c == 0x7f || (*c == 0xc2 && c[1] < 0xa0));

		json = value_as_json(&value, "text");
		ASSERT_EQ(NULL, strchr(json, '\n'));
		json_tokener_reset(tokener);
		parsed = json_tokener_parse_ex(tokener, json, -1);
		ASSERT_NE(NULL, parsed);
		json_object_put(parsed);
		free(json);
		free(text);
	}
	json_tokener_free(tokener);
}

/* Feeds @input in pieces of @step octets. Returns "NUMBER:LINE;" for each line, or NULL. */
static const char *split(const char *input, size_t len, size_t step)
{
	static char result[2 * LINES_LENGTH_MAX];
	struct lines lines = {};
	bool failed = false;
	int ends[2], used = 0;

	if (pipe(ends))
		abort();
	lines.fd = ends[0];
	*result = '\0';
	while (!lines.ended && !failed) {
		size_t piece = len < step ? len : step;

		if (!piece)
			close(ends[1]);
		else if (write(ends[1], input, piece) != piece)
			abort();
		input += piece;
		len -= piece;
		failed = lines_fill(&lines);
		for (char *line; !failed && (line = lines_next(&lines));)
			used += sprintf(result + used, "%lu:%s;", lines.number, line);
	}
	return failed ? NULL : result;
}

TEST(lines_as_people_save_them) {
	static const char input[] = "\ufeff01\r\n\n # remark\n\t02 03 # two\r\n04";

	for (size_t step = 1; step < sizeof(input); step++)
		EXPECT_STREQ("1:01;4:02 03;5:04;", split(input, strlen(input), step));
}

TEST(lines_that_are_refused) {
	char input[LINES_LENGTH_MAX + 1];

	memset(input, '0', sizeof(input));
	EXPECT_NE(NULL, split(input, LINES_LENGTH_MAX, 100));
	EXPECT_EQ(NULL, split(input, LINES_LENGTH_MAX + 1, 100));
	input[2] = '\0';
	EXPECT_EQ(NULL, split(input, 5, 100));
}

TEST_HARNESS_MAIN
