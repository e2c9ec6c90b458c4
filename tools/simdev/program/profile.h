/* SPDX-License-Identifier: GPL-2.0 */
/* The types of the Smart Sensor Profile, and what --profile and --class choose of them. */
#ifndef SIMDEV_PROFILE_H
#define SIMDEV_PROFILE_H

#include "flaw.h"

#define PROFILE_CHANNELS_MAX 4
#define PROFILE_SIGNALS_MAX  2 /* of a channel */
#define PROFILE_LIST_MAX     32

/* The function classes, in the order of their IDs. Sets of them are made with CLASS(). */
enum profile_class {
	CLASS_FIXED_SIGNAL,
	CLASS_ADJUSTABLE_SIGNAL,
	CLASS_TEACH_SINGLE,
	CLASS_TEACH_TWO,
	CLASS_TEACH_DYNAMIC,
	CLASS_INT16,
	CLASS_INT32,
	CLASS_CONTROL,
	CLASS_MULTI_SIGNAL,
	CLASS_FLOAT,
	CLASS_CONTROL_WIDE,
	CLASS_MULTI_SINGLE,
	CLASS_MULTI_TWO,
	CLASS_MULTI_DYNAMIC,
	CLASS_OBJECT,
	CLASS_QUANTITY,
	CLASS_ABSOLUTE,
	CLASS_MULTI_WINDOW,
	CLASS_UNCERTAINTY,
	CLASS_LOCATOR,
	CLASS_PRODUCT_URI,
	CLASS_TEACH_RECOMMENDED,
	CLASS_COUNT,
};

#define CLASS(name)	(1U << CLASS_##name)
#define CLASSES_CONTROL (CLASS(CONTROL) | CLASS(CONTROL_WIDE))
#define CLASSES_TEACH \
	(CLASS(TEACH_SINGLE) | CLASS(TEACH_TWO) | CLASS(TEACH_DYNAMIC) | CLASS(MULTI_SINGLE))

/**
 * struct profile_type - a row of the profile's tables
 * @id: ProfileID
 * @name: as "4.1.1"
 * @channels: sensor channels
 * @signals: switching signals of each
 * @measures: the input has the measurements, and not only the signals
 * @built_in: the classes that the ID stands for
 * @extensions: those that may be added
 */
struct profile_type {
	uint16_t id;
	const char *name;
	unsigned int channels;
	unsigned int signals;
	bool measures;
	uint32_t built_in;
	uint32_t extensions;
};

/**
 * struct profile - what one device follows
 * @type: the first that was named, or NULL
 * @ids: bit N for ProfileID N; the types that differ only in their teach can be mixed
 * @listed: the classes that index 13 lists
 * @classes: those and the built-in ones
 */
struct profile {
	const struct profile_type *type;
	uint32_t ids;
	uint32_t listed;
	uint32_t classes;
};

/* These two take an ID or a name. */
bool profile_add_type(struct profile *profile, struct why *why, const char *text);
bool profile_add_class(struct profile *profile, struct why *why, const char *text);
/* Whether such a device can exist, and can have these flaws. */
bool profile_check(const struct profile *profile, uint32_t flaws, struct why *why);
uint32_t profile_device_id(const struct profile *profile);
unsigned int profile_input_bits(const struct profile *profile);
unsigned int profile_output_bits(const struct profile *profile);
/* Fills in up to PROFILE_LIST_MAX ascending IDs for index 13, and returns their number. */
size_t profile_list(const struct profile *profile, uint32_t flaws, uint16_t *ids);

#endif /* SIMDEV_PROFILE_H */
