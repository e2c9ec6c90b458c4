/* SPDX-License-Identifier: GPL-2.0 */
/* Profiles and records as short texts. */
#ifndef SELFTESTS_PROFILE_HELPERS_H
#define SELFTESTS_PROFILE_HELPERS_H

#include <math.h>

#include <iolink-profile.h>

#include "check.h"

#define PROFILE(...)                                               \
	iolink_profile_new(self->ctx, (uint16_t[]){ __VA_ARGS__ }, \
			   sizeof((uint16_t[]){ __VA_ARGS__ }) / sizeof(uint16_t))

#define EXPECT_RECORD(expected, record) EXPECT_STREQ(expected, describe(record))

/* AddressSanitizer calls these for each allocation, the C library's own among them. */
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
					      void (*on_free)(const volatile void *));

/* As "mdc1=23.45°C ssc1.1=0"; lasts until the next call. */
static inline const char *describe(const struct iolink_record *record)
{
	static char line[4096];
	const struct iolink_field *field;
	char text[IOLINK_FIELD_TEXT_SIZE];
	size_t len = 0;

	if (!record)
		return "none";
	for (size_t i = 0; (field = iolink_record_get_field(record, i)); i++) {
		const char *unit = iolink_field_get_unit(field);

		iolink_field_format(field, text, sizeof(text));
		len += snprintf(line + len, sizeof(line) - len, "%s%s=%s%s", i ? " " : "",
				iolink_field_get_id(field), text,
				unit && !isnan(iolink_field_get_value(field)) ? unit : "");
	}
	return line;
}

/* xorshift32, so that a seed gives the same cases everywhere. */
static inline uint32_t draw(uint32_t *state)
{
	*state ^= *state << 13;
	*state ^= *state >> 17;
	*state ^= *state << 5;
	return *state;
}

#endif /* SELFTESTS_PROFILE_HELPERS_H */
