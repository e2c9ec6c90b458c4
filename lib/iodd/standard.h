/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * What every description takes for granted: the standard variables, errors, events and units.
 * A text_id is the key of the Community's language files, as "STD_TN_V_VendorName".
 */
#ifndef LIBIOLINK_IODD_STANDARD_H
#define LIBIOLINK_IODD_STANDARD_H

#include <iolink-iodd.h>

enum iol_schema {
	IOL_SCHEMA_1_0_1,
	IOL_SCHEMA_1_1,
};

/* Both are NULL where there is no text. */
struct iol_std_text {
	const char *text_id;
	const char *english;
};

/* A single value if low equals high. Booleans are 0 and 1. */
struct iol_std_value {
	uint8_t low, high;
	struct iol_std_text name;
};

struct iol_std_type {
	enum iolink_type type; /* a simple one, or IOLINK_TYPE_PDIN or IOLINK_TYPE_PDOUT */
	uint16_t bits; /* 1 for a boolean, 8 for each octet of a string */
	const struct iol_std_value *values;
	size_t value_count;
};

struct iol_std_item {
	uint8_t subindex;
	uint8_t bit_offset;
	uint8_t access; /* the restriction in bits of enum iolink_access, or 0 for none */
	uint32_t flags; /* IOLINK_VARIABLE_MODIFIES_OTHERS */
	const char *default_value; /* as a description writes it, or NULL */
	struct iol_std_type type;
	struct iol_std_text name, description;
};

struct iol_std_variable {
	const char *id;
	uint16_t index;
	uint8_t access; /* bits of enum iolink_access */
	uint32_t flags; /* IOLINK_VARIABLE_DYNAMIC, _MODIFIES_OTHERS and _SUBINDEX_ACCESS */
	struct iol_std_type type; /* of an array, the element; of a record, only .bits counts */
	uint8_t array_count; /* not 0 for an array */
	const struct iol_std_item *items; /* not NULL for a record */
	size_t item_count;
	struct iol_std_text name, description;
};

struct iol_std_code {
	uint16_t code; /* an EventCode, or an ErrorType such as 0x8011 */
	enum iolink_event_type type; /* of an event */
	struct iol_std_text name, description;
};

/* These give NULL for what is not defined. */
const struct iol_std_variable *iol_std_find_variable(enum iol_schema schema, const char *id);
const char *iol_std_unit_symbol(uint32_t code);
/* These give false for what is not defined. The texts are constants. */
bool iol_std_find_error(uint16_t error_type, struct iol_std_code *found);
bool iol_std_find_event(uint16_t code, struct iol_std_code *found);

/*
 * The path of the Community's language file for a two-letter language, as
 * ".../IODD-StandardDefinitions1.1-de.xml", if the user has installed it; else NULL. The caller
 * frees the path, and reads the file like any other language file.
 */
char *iol_std_find_translation(enum iol_schema schema, const char *language);

#endif /* LIBIOLINK_IODD_STANDARD_H */
