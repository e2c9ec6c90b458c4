/* SPDX-License-Identifier: GPL-2.0 */
/* The ways in which --flaw breaks a device on purpose. */
#ifndef SIMDEV_FLAW_H
#define SIMDEV_FLAW_H

#include "values.h"

enum flaw {
	FLAW_STORAGE_LIST,
	FLAW_STORAGE_READ,
	FLAW_STORAGE_WRITE,
	FLAW_STORAGE_SIZE,
	FLAW_STORAGE_LOCKED,
	/* The rest need a profile. */
	FLAW_LISTS_CLASS,
	FLAW_LOGIC_IGNORED,
	FLAW_CONFIG_SIZE,
	FLAW_TEACH_FAILS,
	FLAW_TEACH_REFUSED,
	FLAW_TEACH_ENDLESS,
	FLAW_TEACH_CHANNEL,
	FLAW_CONTROL_IGNORED,
	FLAW_CONTROL_STICKS,
	FLAW_SCALE,
	FLAW_RANGE,
	FLAW_LENGTH,
	FLAW_UNKNOWN_PROFILE,
	FLAW_MISSING_OBJECTS,
	FLAW_COUNT,
};

extern const char *const flaw_names[FLAW_COUNT + 1];

static inline bool has_flaw(uint32_t flaws, enum flaw flaw)
{
	return flaws & 1U << flaw;
}

#endif /* SIMDEV_FLAW_H */
