// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "profile.h"

#define ID_COMMON  0x4000
#define ID_UNKNOWN 0x3abc
/* Clear of the IDs that the simulator's descriptions have. */
#define DEVICE_ID_BASE 0x800000

#define SCHEMES	      (CLASS(OBJECT) | CLASS(QUANTITY) | CLASS(ABSOLUTE))
#define COMMON	      (CLASS(LOCATOR) | CLASS(PRODUCT_URI) | CLASS(TEACH_RECOMMENDED))
#define MULTI	      (CLASS(MULTI_SIGNAL) | CLASS(MULTI_SINGLE))
#define SINGLE(teach) (CLASS(ADJUSTABLE_SIGNAL) | CLASS(TEACH_##teach))

/* The deprecated types have sensor control built in. */
#define EXTEND_OLD_MEASURING (COMMON | CLASS(UNCERTAINTY))
#define EXTEND_OLD_SWITCH    (EXTEND_OLD_MEASURING | SCHEMES)
#define EXTEND_MEASURING     (EXTEND_OLD_MEASURING | CLASSES_CONTROL)
#define EXTEND_SWITCH	     (EXTEND_MEASURING | SCHEMES)
#define EXTEND_MULTI	     (EXTEND_SWITCH | CLASS(MULTI_TWO) | CLASS(MULTI_DYNAMIC) | CLASS(MULTI_WINDOW))

static const struct profile_type types[] = {
	{ 0x02, "1.1", 1, 1, false, CLASS(FIXED_SIGNAL), EXTEND_SWITCH },
	{ 0x03, "1.2", 1, 1, false, CLASS(FIXED_SIGNAL) | CLASS(CONTROL), EXTEND_OLD_SWITCH },
	{ 0x04, "2.1", 1, 1, false, SINGLE(SINGLE), EXTEND_SWITCH },
	{ 0x05, "2.2", 1, 1, false, SINGLE(TWO), EXTEND_SWITCH },
	{ 0x06, "2.3", 1, 1, false, SINGLE(DYNAMIC), EXTEND_SWITCH },
	{ 0x07, "2.4", 1, 1, false, SINGLE(SINGLE) | CLASS(CONTROL), EXTEND_OLD_SWITCH },
	{ 0x08, "2.5", 1, 1, false, SINGLE(TWO) | CLASS(CONTROL), EXTEND_OLD_SWITCH },
	{ 0x09, "2.6", 1, 1, false, SINGLE(DYNAMIC) | CLASS(CONTROL), EXTEND_OLD_SWITCH },
	{ 0x0e, "2.7", 1, 2, false, MULTI, EXTEND_MULTI },
	{ 0x0a, "3.1", 1, 0, true, CLASS(INT16), EXTEND_MEASURING },
	{ 0x0b, "3.2", 1, 0, true, CLASS(INT32), EXTEND_MEASURING },
	{ 0x0c, "3.3", 1, 0, true, CLASS(INT16) | CLASS(CONTROL), EXTEND_OLD_MEASURING },
	{ 0x0d, "3.4", 1, 0, true, CLASS(INT32) | CLASS(CONTROL), EXTEND_OLD_MEASURING },
	{ 0x10, "4.1.1", 1, 2, true, MULTI | CLASS(INT16), EXTEND_MULTI },
	{ 0x11, "4.1.2", 2, 2, true, MULTI | CLASS(INT16), EXTEND_MULTI },
	{ 0x12, "4.1.3", 3, 2, true, MULTI | CLASS(INT16), EXTEND_MULTI },
	{ 0x13, "4.1.4", 4, 2, true, MULTI | CLASS(INT16), EXTEND_MULTI },
	{ 0x14, "4.2.1", 1, 2, true, MULTI | CLASS(INT32), EXTEND_MULTI },
	{ 0x15, "4.2.2", 2, 2, true, MULTI | CLASS(INT32), EXTEND_MULTI },
	{ 0x16, "4.2.3", 3, 2, true, MULTI | CLASS(INT32), EXTEND_MULTI },
	{ 0x17, "4.2.4", 4, 2, true, MULTI | CLASS(INT32), EXTEND_MULTI },
	{ 0x18, "4.3.1", 1, 2, true, MULTI | CLASS(FLOAT), EXTEND_MULTI },
	{ 0x19, "4.3.2", 2, 2, true, MULTI | CLASS(FLOAT), EXTEND_MULTI },
	{ 0x1a, "4.3.3", 3, 2, true, MULTI | CLASS(FLOAT), EXTEND_MULTI },
	{ 0x1b, "4.3.4", 4, 2, true, MULTI | CLASS(FLOAT), EXTEND_MULTI },
	{ 0x1c, "5.1", 1, 2, false, MULTI | CLASS(INT32), EXTEND_MULTI },
	{ 0x1d, "5.2", 1, 2, false, MULTI | CLASS(FLOAT), EXTEND_MULTI },
	/* The same two, as the released edition calls them. */
	{ 0x1c, "2.8", 1, 2, false, MULTI | CLASS(INT32), EXTEND_MULTI },
	{ 0x1d, "2.9", 1, 2, false, MULTI | CLASS(FLOAT), EXTEND_MULTI },
	{},
};

/* Only the extensions have a name. */
static const char *const class_names[CLASS_COUNT] = {
	[CLASS_CONTROL] = "control",	     [CLASS_CONTROL_WIDE] = "control-wide",
	[CLASS_MULTI_TWO] = "two-value",     [CLASS_MULTI_DYNAMIC] = "dynamic",
	[CLASS_OBJECT] = "object",	     [CLASS_QUANTITY] = "quantity",
	[CLASS_ABSOLUTE] = "absolute",	     [CLASS_MULTI_WINDOW] = "window",
	[CLASS_UNCERTAINTY] = "uncertainty", [CLASS_LOCATOR] = "locator",
	[CLASS_PRODUCT_URI] = "uri",	     [CLASS_TEACH_RECOMMENDED] = "teach-recommended",
};

static uint16_t class_id(int which)
{
	return which < CLASS_LOCATOR ? 0x8005 + which : 0x8101 + which - CLASS_LOCATOR;
}

/* 0, which nothing has, if it is no number. */
static uint32_t id_in(const char *text)
{
	struct why ignored;
	uint32_t id;

	return value_number(&ignored, text, 0, UINT16_MAX, &id) ? id : 0;
}

static bool can_mix(const struct profile_type *a, const struct profile_type *b)
{
	return a->id == b->id || (a->built_in & CLASS(ADJUSTABLE_SIGNAL) &&
				  !((a->built_in ^ b->built_in) & ~CLASSES_TEACH));
}

bool profile_add_type(struct profile *profile, struct why *why, const char *text)
{
	const struct profile_type *type = types;
	uint32_t id = id_in(text);
	const char *name = text;

	if (!strncasecmp(name, "SSP", strlen("SSP")))
		name += strlen("SSP");
	name += strspn(name, " -_");
	while (type->id && type->id != id && strcmp(type->name, name) != 0)
		type++;
	if (!type->id) {
		refuse(why, "'%.64s' is no ID from 0x02 to 0x1d but 0x0f, and none of SSP", text);
		for (type = types; type->id; type++)
			refuse_also(why, "%s %s", type == types ? "" : ",", type->name);
		return false;
	}
	if (profile->type && !can_mix(profile->type, type))
		return refuse(why, "SSP %s and SSP %s do not go together", profile->type->name,
			      type->name);

	profile->type = profile->type ?: type;
	profile->ids |= 1U << type->id;
	profile->listed |= CLASS(LOCATOR);
	profile->classes |= type->built_in | CLASS(LOCATOR);
	return true;
}

bool profile_add_class(struct profile *profile, struct why *why, const char *text)
{
	uint32_t id = id_in(text);

	for (int which = 0; which < CLASS_COUNT; which++) {
		if (!class_names[which] ||
		    (class_id(which) != id && strcasecmp(class_names[which], text) != 0))
			continue;
		profile->listed |= 1U << which;
		profile->classes |= 1U << which;
		return true;
	}
	refuse(why, "'%.64s' is none of the extensions", text);
	for (int which = 0, count = 0; which < CLASS_COUNT; which++)
		if (class_names[which])
			refuse_also(why, "%s %s (%#x)", count++ ? "," : "", class_names[which],
				    class_id(which));
	return false;
}

/* What the device lacks for the flaw to show, or NULL. */
static const char *flaw_needs(const struct profile *profile, enum flaw flaw)
{
	const struct profile_type *type = profile->type;

	if (!type)
		return flaw < FLAW_LISTS_CLASS ? NULL : "--profile";
	switch (flaw) {
	case FLAW_LOGIC_IGNORED:
	case FLAW_CONFIG_SIZE:
		return type->signals ? NULL : "a profile with a switching signal";
	case FLAW_TEACH_FAILS:
	case FLAW_TEACH_REFUSED:
	case FLAW_TEACH_ENDLESS:
		return profile->classes & CLASSES_TEACH ? NULL : "a profile with teach";
	case FLAW_TEACH_CHANNEL:
		return type->signals > 1 ? NULL : "a profile with several switching signals";
	case FLAW_CONTROL_IGNORED:
	case FLAW_CONTROL_STICKS:
		return profile->classes & CLASSES_CONTROL ? NULL : "--class control";
	case FLAW_SCALE:
	case FLAW_RANGE:
		return type->measures ? NULL : "a profile with a measurement";
	default:
		return NULL;
	}
}

bool profile_check(const struct profile *profile, uint32_t flaws, struct why *why)
{
	uint32_t foreign;

	for (int flaw = 0; flaw < FLAW_COUNT; flaw++)
		if (has_flaw(flaws, flaw) && flaw_needs(profile, flaw))
			return refuse(why, "--flaw: %s needs %s", flaw_names[flaw],
				      flaw_needs(profile, flaw));
	if (!profile->type)
		return !profile->listed || refuse(why, "--class: it needs --profile");

	foreign = profile->listed & ~profile->type->extensions;
	if (foreign)
		return refuse(why, "--class: %s does not extend SSP %s",
			      class_names[__builtin_ctz(foreign)], profile->type->name);
	if (__builtin_popcount(profile->classes & SCHEMES) > 1)
		return refuse(why, "--class: a device has one of object, quantity and absolute");
	if ((profile->classes & CLASSES_CONTROL) == CLASSES_CONTROL)
		return refuse(why, "--class: a device has one of control and control-wide");
	return true;
}

/* Extensions change the data and the index list, and so have to change the ID (10.4.5). */
uint32_t profile_device_id(const struct profile *profile)
{
	uint32_t extensions = (profile->listed & ~CLASS(LOCATOR)) >> CLASS_CONTROL;

	return DEVICE_ID_BASE | extensions << 8 | __builtin_ctz(profile->ids);
}

unsigned int profile_input_bits(const struct profile *profile)
{
	unsigned int channels = profile->type->channels;

	if (!profile->type->measures)
		return 8;
	if (profile->classes & CLASS(FLOAT))
		return 32 * channels + 16;
	return (profile->classes & CLASS(INT16) ? 32 : 48) * channels;
}

unsigned int profile_output_bits(const struct profile *profile)
{
	if (profile->classes & CLASS(CONTROL_WIDE))
		return 16;
	return profile->classes & CLASS(CONTROL) ? 8 : 0;
}

size_t profile_list(const struct profile *profile, uint32_t flaws, uint16_t *ids)
{
	uint32_t classes = has_flaw(flaws, FLAW_LISTS_CLASS) ? profile->classes : profile->listed;
	size_t count = 0;

	if (has_flaw(flaws, FLAW_UNKNOWN_PROFILE))
		ids[count++] = ID_UNKNOWN;
	else
		for (uint32_t rest = profile->ids; rest; rest &= rest - 1)
			ids[count++] = __builtin_ctz(rest);
	ids[count++] = ID_COMMON;
	for (; classes; classes &= classes - 1)
		ids[count++] = class_id(__builtin_ctz(classes));
	return count;
}
