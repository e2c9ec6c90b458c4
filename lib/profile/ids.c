// SPDX-License-Identifier: LGPL-2.1-or-later
/* The types of smart sensor, and the function classes that belong to each profile. */
#include <string.h>

#include "profile.h"

#define CLASSES(...) ((const uint16_t[]){ __VA_ARGS__, 0 })

static const uint16_t none[] = { 0 };
static const uint16_t common_classes[] = { IOL_CLASS_IDENTIFICATION, IOL_CLASS_MAPPING,
					   IOL_CLASS_DIAGNOSIS, IOL_CLASS_EXTENDED_ID, 0 };
static const uint16_t common_extensions[] = { IOL_CLASS_LOCATOR, IOL_CLASS_URI, 0x8103, 0 };
static const uint16_t switch_extensions[] = { IOL_CLASS_CONTROL,
					      IOL_CLASS_CONTROL_WIDE,
					      IOL_CLASS_OBJECT,
					      IOL_CLASS_QUANTITY,
					      IOL_CLASS_ABSOLUTE,
					      IOL_CLASS_UNCERTAINTY,
					      0 };
static const uint16_t measure_extensions[] = { IOL_CLASS_CONTROL, IOL_CLASS_CONTROL_WIDE,
					       IOL_CLASS_UNCERTAINTY, 0 };
static const uint16_t multi_extensions[] = { IOL_CLASS_CONTROL,		IOL_CLASS_CONTROL_WIDE,
					     IOL_CLASS_MULTI_TWO_VALUE, IOL_CLASS_MULTI_DYNAMIC,
					     IOL_CLASS_OBJECT,		IOL_CLASS_QUANTITY,
					     IOL_CLASS_ABSOLUTE,	IOL_CLASS_WINDOW,
					     IOL_CLASS_UNCERTAINTY,	0 };

/* clang-format off */
#define SWITCH(number, old, ...) { \
	.id = (number), .type = IOL_PV_BOOLEANS, .signals = 1, .deprecated = (old), \
	.classes = CLASSES(__VA_ARGS__), .extensions = (old) ? none : switch_extensions }
#define MEASURE(number, block, old, ...) { \
	.id = (number), .type = (block), .channels = 1, .deprecated = (old), \
	.classes = CLASSES(__VA_ARGS__), .extensions = (old) ? none : measure_extensions }
#define BOTH(number, block, count, class_id) { \
	.id = (number), .type = (block), .channels = (count), .signals = 2, \
	.classes = CLASSES(class_id, IOL_CLASS_MULTI, IOL_CLASS_MULTI_SINGLE), \
	.extensions = multi_extensions }
#define TEACH_ONLY(number, class_id) { \
	.id = (number), .type = IOL_PV_BOOLEANS, .signals = 2, .free = true, \
	.classes = CLASSES(class_id, IOL_CLASS_MULTI, IOL_CLASS_MULTI_SINGLE), \
	.extensions = multi_extensions }

static const struct iol_ssp types[] = {
	SWITCH(0x0002, false, IOL_CLASS_FIXED),
	SWITCH(0x0003, true, IOL_CLASS_FIXED, IOL_CLASS_CONTROL),
	SWITCH(0x0004, false, IOL_CLASS_ADJUSTABLE, IOL_CLASS_SINGLE),
	SWITCH(0x0005, false, IOL_CLASS_ADJUSTABLE, IOL_CLASS_TWO_VALUE),
	SWITCH(0x0006, false, IOL_CLASS_ADJUSTABLE, IOL_CLASS_DYNAMIC),
	SWITCH(0x0007, true, IOL_CLASS_ADJUSTABLE, IOL_CLASS_SINGLE, IOL_CLASS_CONTROL),
	SWITCH(0x0008, true, IOL_CLASS_ADJUSTABLE, IOL_CLASS_TWO_VALUE, IOL_CLASS_CONTROL),
	SWITCH(0x0009, true, IOL_CLASS_ADJUSTABLE, IOL_CLASS_DYNAMIC, IOL_CLASS_CONTROL),
	MEASURE(0x000a, IOL_PV_MDC32, false, IOL_CLASS_INT16),
	MEASURE(0x000b, IOL_PV_MDC48, false, IOL_CLASS_INT32),
	MEASURE(0x000c, IOL_PV_MDC32, true, IOL_CLASS_INT16, IOL_CLASS_CONTROL),
	MEASURE(0x000d, IOL_PV_MDC48, true, IOL_CLASS_INT32, IOL_CLASS_CONTROL),
	{ .id = 0x000e, .type = IOL_PV_BOOLEANS, .signals = 2,
	  .classes = CLASSES(IOL_CLASS_MULTI, IOL_CLASS_MULTI_SINGLE),
	  .extensions = multi_extensions },
	BOTH(0x0010, IOL_PV_MSDC32, 1, IOL_CLASS_INT16),
	BOTH(0x0011, IOL_PV_MSDC32, 2, IOL_CLASS_INT16),
	BOTH(0x0012, IOL_PV_MSDC32, 3, IOL_CLASS_INT16),
	BOTH(0x0013, IOL_PV_MSDC32, 4, IOL_CLASS_INT16),
	BOTH(0x0014, IOL_PV_MSDC48, 1, IOL_CLASS_INT32),
	BOTH(0x0015, IOL_PV_MSDC48, 2, IOL_CLASS_INT32),
	BOTH(0x0016, IOL_PV_MSDC48, 3, IOL_CLASS_INT32),
	BOTH(0x0017, IOL_PV_MSDC48, 4, IOL_CLASS_INT32),
	BOTH(0x0018, IOL_PV_FLOAT, 1, IOL_CLASS_FLOAT),
	BOTH(0x0019, IOL_PV_FLOAT, 2, IOL_CLASS_FLOAT),
	BOTH(0x001a, IOL_PV_FLOAT, 3, IOL_CLASS_FLOAT),
	BOTH(0x001b, IOL_PV_FLOAT, 4, IOL_CLASS_FLOAT),
	TEACH_ONLY(0x001c, IOL_CLASS_INT32),
	TEACH_ONLY(0x001d, IOL_CLASS_FLOAT),
};

/* clang-format on */

const struct iol_ssp *iol_find_ssp(uint16_t id)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (types[i].id == id)
			return &types[i];
	return NULL;
}

static const uint16_t *classes_of(uint16_t id)
{
	const struct iol_ssp *ssp = iol_find_ssp(id);

	if (ssp)
		return ssp->classes;
	return id == IOL_PROFILE_COMMON ? common_classes : none;
}

static const uint16_t *extensions_of(uint16_t id)
{
	const struct iol_ssp *ssp = iol_find_ssp(id);

	if (ssp)
		return ssp->extensions;
	return id == IOL_PROFILE_COMMON ? common_extensions : none;
}

static uint16_t at(const uint16_t *list, size_t index)
{
	while (*list && index--)
		list++;
	return *list;
}

static bool holds(const uint16_t *list, uint16_t class_id)
{
	while (*list && *list != class_id)
		list++;
	return *list;
}

bool iol_id_contains(uint16_t id, uint16_t class_id)
{
	return holds(classes_of(id), class_id);
}

bool iol_id_allows(uint16_t id, uint16_t class_id)
{
	return holds(extensions_of(id), class_id);
}

/**
 * iolink_profile_id_is_known() - tell whether the library has heard of an ID
 * @id: of a profile or a function class
 *
 * Return: true if it has a name.
 */
bool iolink_profile_id_is_known(uint16_t id)
{
	return strcmp(iol_id_name(id), "unknown") != 0;
}

/**
 * iolink_profile_id_is_deprecated() - tell whether new devices should avoid a profile
 * @id: of a profile
 *
 * Return: true for SSP 1.2, 2.4 to 2.6, 3.3 and 3.4, which have sensor control built in.
 */
bool iolink_profile_id_is_deprecated(uint16_t id)
{
	const struct iol_ssp *ssp = iol_find_ssp(id);

	return ssp && ssp->deprecated;
}

/**
 * iolink_profile_id_get_class() - walk through the function classes that are part of a profile
 * @id: of a profile
 * @index: from 0
 *
 * Return: the ID of a class, or 0 past the last one.
 */
uint16_t iolink_profile_id_get_class(uint16_t id, size_t index)
{
	return at(classes_of(id), index);
}

/**
 * iolink_profile_id_get_extension() - walk through the function classes that may extend a profile
 * @id: of a profile
 * @index: from 0
 *
 * A device has at most one class of sensor control, and at most one switching scheme.
 *
 * Return: the ID of a class, or 0 past the last one.
 */
uint16_t iolink_profile_id_get_extension(uint16_t id, size_t index)
{
	return at(extensions_of(id), index);
}
