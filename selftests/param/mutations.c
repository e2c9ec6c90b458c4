// SPDX-License-Identifier: GPL-2.0
/* Damaged parameter files are refused with a message, or read; they never crash or leak. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <iolink-param.h>

#include "kselftest_harness.h"

#define ROUNDS 5000
#define ROOM   8192

static size_t mutate(char *text, size_t len, unsigned int *seed)
{
	static const char octets[] = "\0\n\r\"\\#;=:[]. ,-x09\xff\xfe\xc3";
	size_t at = rand_r(seed) % len, span = rand_r(seed) % 24;

	span = span < len - at ? span : len - at - 1;
	switch (rand_r(seed) % 3) {
	case 0:
		text[at] = octets[rand_r(seed) % (sizeof(octets) - 1)];
		return len;
	case 1:
		memmove(text + at, text + at + span, len - at - span);
		return len - span;
	default:
		memmove(text + at + span, text + at, len - at);
		return len + span;
	}
}

TEST(damaged_files) {
	struct iolink_context *ctx = iolink_context_new();
	struct iolink_iodd *iodd = iolink_iodd_load(ctx, "selftests/param/dimmer.xml", NULL, 0);
	unsigned int seed = 1, unreadable = 0, wrong = 0, good = 0;
	struct iolink_params *defaults;

	ASSERT_NE(NULL, iodd);
	defaults = iolink_params_new_defaults(ctx, iodd, IOLINK_ROLE_SPECIALIST);
	ASSERT_NE(NULL, defaults);
	for (int round = 0; round < ROUNDS; round++) {
		struct iolink_params *params;
		char text[ROOM];
		size_t len = stpcpy(text, iolink_params_get_text(defaults)) - text;

		for (int changes = 1 + round % 3; changes; changes--)
			len = mutate(text, len, &seed);
		params = iolink_params_parse(ctx, "file", text, len);
		if (!params)
			unreadable++;
		else if (iolink_params_compare(params, defaults, iodd) >= 0)
			good++;
		else if (iolink_params_get_problem(params, 0))
			wrong++;
		if (!params)
			ASSERT_EQ(0, strncmp(iolink_error_get_message(iolink_get_error(ctx)),
					     "file", 4));
		iolink_params_free(params);
	}
	EXPECT_GT(unreadable, ROUNDS / 20);
	EXPECT_GT(wrong, ROUNDS / 20);
	EXPECT_GT(good, ROUNDS / 20);
	iolink_params_free(defaults);
	iolink_iodd_free(iodd);
	iolink_context_free(ctx);
}

TEST_HARNESS_MAIN
