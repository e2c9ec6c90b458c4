/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBIOLINK_KEYS_H
#define LIBIOLINK_KEYS_H

#include "internal.h"

enum iol_key_kind {
	IOL_KIND_NUMBER,
	IOL_KIND_TIME,
	IOL_KIND_SWITCH,
	IOL_KIND_REVISION,
	IOL_KIND_ENUM,
	IOL_KIND_FLAGS,
	IOL_KIND_OCTETS,
};

/**
 * struct iol_key - all that is known about a setting
 * @name: as people write it
 * @attribute: its name in the netlink specification
 * @text: one line of help
 * @zero: a word for 0, which is then allowed whatever @min says
 * @type: of the netlink attribute
 * @controller: it belongs to a controller, not to a port
 * @kind: how it is written
 * @names: of an enumeration or of flags
 * @unit_ns: of a time
 * @min: least number or time
 * @max: greatest number or time, or most octets
 */
struct iol_key {
	const char *name;
	const char *attribute;
	const char *text;
	const char *zero;
	uint16_t type;
	bool controller;
	enum iol_key_kind kind;
	enum iolink_enum names;
	uint32_t unit_ns;
	uint32_t min;
	uint32_t max;
};

/* NULL for a key that does not exist. */
const struct iol_key *iol_key(enum iolink_key key);

static inline bool iol_key_is_u8(const struct iol_key *info)
{
	return info->kind == IOL_KIND_SWITCH || info->kind == IOL_KIND_REVISION;
}

#endif /* LIBIOLINK_KEYS_H */
