// SPDX-License-Identifier: LGPL-2.1-or-later
/* What a device declares against the rules of the profiles. */
#include <stdio.h>

#include "profile.h"

static iol_printf(2, 3) void note(struct iolink_profile *profile, const char *format, ...)
{
	va_list args;

	if (profile->problem_count == IOL_PROBLEMS_MAX)
		return;
	va_start(args, format);
	vsnprintf(profile->problems[profile->problem_count++], sizeof(*profile->problems), format,
		  args);
	va_end(args);
}

static void check_class(struct iolink_profile *profile, uint16_t class_id)
{
	bool allowed = class_id < IOL_CLASS_FIXED || class_id > IOL_CLASS_UNCERTAINTY;

	for (size_t i = 0; i < profile->id_count; i++) {
		uint16_t id = profile->ids[i];

		if (iol_id_contains(id, class_id)) {
			note(profile, "class 0x%04x is listed, although it is part of %s", class_id,
			     iol_id_name(id));
			return;
		}
		allowed |= iol_id_allows(id, class_id);
	}
	if (!allowed && profile->ssp)
		note(profile, "class 0x%04x is no extension of %s", class_id,
		     iol_id_name(profile->ssp->id));
}

static unsigned int count_classes(const struct iolink_profile *profile, uint16_t first,
				  uint16_t last)
{
	unsigned int count = 0;

	for (uint16_t class_id = first; class_id <= last; class_id++)
		count += iolink_profile_has(profile, class_id);
	return count;
}

static void check_list(struct iolink_profile *profile)
{
	for (size_t i = 0; i < profile->id_count; i++) {
		uint16_t id = profile->ids[i];

		if (i && id <= profile->ids[i - 1])
			note(profile, "the list does not ascend: 0x%04x follows 0x%04x", id,
			     profile->ids[i - 1]);
		if (id >= IOLINK_PROFILE_FIRST_CLASS)
			check_class(profile, id);
	}
	if (profile->ssp && !iolink_profile_has(profile, IOL_PROFILE_COMMON))
		note(profile, "%s is listed without the Common Profile, 0x4000",
		     iol_id_name(profile->ssp->id));
	if (iolink_profile_has(profile, IOL_CLASS_CONTROL) &&
	    iolink_profile_has(profile, IOL_CLASS_CONTROL_WIDE))
		note(profile, "both classes of sensor control are listed");
	if (count_classes(profile, IOL_CLASS_OBJECT, IOL_CLASS_ABSOLUTE) > 1)
		note(profile, "more than one switching scheme is listed");
}

static bool is_described(const struct iol_pd_facts *pd, const struct iol_descriptor *wanted)
{
	for (const struct iol_descriptor *entry = pd->descriptors;
	     entry < pd->descriptors + pd->count; entry++)
		if (entry->type == wanted->type && entry->offset == wanted->offset &&
		    (entry->type == IOL_PV_BOOLEANS ? entry->bits >= wanted->bits :
						      entry->bits == wanted->bits))
			return true;
	return false;
}

static void check_pd(struct iolink_profile *profile, enum iolink_direction direction)
{
	const struct iol_pd_facts *pd = &profile->pd[direction];
	char misfit[sizeof(*profile->problems)] = "";
	struct iol_descriptor wanted;

	if (!iol_pd_fits(profile, profile->ssp, direction)) {
		iol_describe_misfit(profile, direction, misfit, sizeof(misfit));
		note(profile, "%s", misfit);
	}
	for (size_t i = 0;
	     pd->described &&
	     !iolink_profile_get_required_descriptor(profile, direction, i, &wanted.type,
						     &wanted.bits, &wanted.offset);
	     i++)
		if (!is_described(pd, &wanted))
			note(profile, "the %s descriptor lacks type %u with %u bits at offset %u",
			     direction == IOLINK_PDIN ? "input" : "output", wanted.type,
			     wanted.bits, wanted.offset);
}

void iol_list_problems(struct iolink_profile *profile)
{
	profile->problem_count = 0;
	check_pd(profile, IOLINK_PDIN);
	check_pd(profile, IOLINK_PDOUT);
	check_list(profile);
}
