// SPDX-License-Identifier: GPL-2.0
/* Names of profiles and signals, and what follows from a list of profiles. */
#include <stdio.h>

#include "profile.h"

const char *signal_name(char buffer[SIGNAL_NAME_SIZE], unsigned int signal)
{
	if (signal == IOLINK_SIGNAL_DEFAULT)
		return "default";
	if (signal == IOLINK_SIGNAL_ALL)
		return "all";
	snprintf(buffer, SIGNAL_NAME_SIZE, "ssc%u.%u", signal / 10 + 1, signal % 10);
	return buffer;
}

unsigned int parse_signal(const char *text)
{
	unsigned int signal;

	if (iolink_profile_parse_signal(context(), text, &signal))
		usage_error("%s", library_message());
	return signal;
}

uint32_t parse_profile_enum(const char *what, enum iolink_profile_enum type, const char *text)
{
	uint32_t value;

	if (iolink_profile_parse_enum(context(), type, text, &value))
		usage_error("%s: %s", what, library_message());
	return value;
}

char *describe_profile_id(uint16_t id)
{
	return format_text("0x%04x (%s)", id, iolink_profile_enum_name(IOLINK_PROFILE_ENUM_ID, id));
}

unsigned int measurement_count(const struct iolink_profile *profile)
{
	unsigned int count = 0;

	while (count < CHANNEL_MAX) {
		const struct iolink_object *object =
			iolink_profile_find_object(profile, IOLINK_INDEX_MDC_DESCRIPTOR + count);

		if (!object || !iolink_object_is_mandatory(object))
			break;
		count++;
	}
	return count;
}

uint16_t unknown_profile(const struct iolink_profile *profile)
{
	uint16_t id;

	for (size_t i = 0; (id = iolink_profile_get_id(profile, i)); i++)
		if (id < IOLINK_PROFILE_FIRST_COMMON && !iolink_profile_id_is_known(id))
			break;
	return id;
}

bool is_profile_index(uint32_t index)
{
	return (index >= IOLINK_INDEX_SSC_PARAM && index <= 0x3f) ||
	       (index >= 0x4000 && index < IOLINK_INDEX_MDC_DESCRIPTOR + CHANNEL_MAX);
}
