/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A loaded description. All of it lies in one arena, and no text is NULL unless that is said. */
#ifndef LIBIOLINK_IODD_MODEL_H
#define LIBIOLINK_IODD_MODEL_H

#include <iolink-iodd.h>

#include "../internal.h"
#include "arena.h"

#define IOL_ACCESS_ALL	  (IOLINK_ACCESS_READ | IOLINK_ACCESS_WRITE)
#define IOL_ROLE_COUNT	  (IOLINK_ROLE_SPECIALIST + 1)
#define IOL_TOP_MENUS	  (IOLINK_MENU_DIAGNOSIS + 1)
#define IOL_WIRE_COUNT	  9
#define IOL_WARNINGS_MAX  32
#define IOL_INDEX_OVERLAY 1

/* The bounds are keys: see iol_order(). */
struct iolink_choice {
	uint64_t low, high;
	const char *name;
	enum iolink_type kind;
	bool is_range;
};

struct iol_type {
	enum iolink_type kind;
	uint16_t bits;
	uint16_t count; /* of choices, fields or elements */
	bool restricted; /* to the choices, even if there are none */
	bool ascii;
	bool subindex_access;
	union {
		const struct iolink_choice *choices;
		const struct iol_field *fields;
		const struct iol_type *element;
	};
};

struct iol_field {
	const struct iol_type *type;
	const char *name, *description;
	uint16_t bit_offset;
	uint8_t subindex;
	uint8_t access;
};

/* A simple value, coded alone. */
struct iol_default {
	uint8_t len;
	uint8_t data[];
};

/* What a variable adds to a field of its type, which others may share. */
struct iol_field_info {
	const struct iol_default *preset; /* or NULL */
	uint32_t flags;
};

struct iolink_variable {
	const struct iolink_iodd *iodd;
	const char *id, *name, *description;
	const struct iol_type *type;
	const struct iol_default *preset; /* or NULL */
	struct iol_field_info *infos; /* one for each field, or NULL */
	uint32_t flags;
	uint16_t index;
	uint8_t access;
};

struct iol_scale {
	double gradient, offset;
	uint32_t unit_code;
	uint8_t display; /* enum iolink_display */
	int8_t decimals;
	bool measures; /* it gives more than a display format */
};

/* A variable or item on which something depends. */
struct iol_selector {
	struct iol_selector *next;
	struct iolink_variable *variable;
	int64_t preset;
	uint16_t position;
	uint8_t subindex;
};

struct iol_condition {
	const struct iol_selector *selector; /* NULL if it always holds */
	int64_t value;
};

struct iol_pd_ref {
	struct iol_pd_ref *next;
	const struct iol_scale *scale; /* NULL to show it as it is */
	uint8_t subindex;
};

struct iol_pd {
	const char *id, *name;
	const struct iol_type *type; /* NULL if there is none in this direction */
	struct iol_pd_ref *refs;
	uint16_t bits;
};

struct iol_pd_set {
	struct iol_condition condition;
	struct iol_pd directions[2];
};

struct iol_button {
	const char *description, *message;
	uint64_t bits;
};

struct iolink_entry {
	union {
		const struct iolink_variable *variable;
		struct iolink_menu *menu;
	};
	union {
		const struct iol_scale *scale; /* or NULL */
		const struct iol_button *button;
		const struct iol_condition *condition; /* or NULL */
	};
	enum iolink_entry_kind kind;
	uint8_t subindex;
	uint8_t access;
};

struct iolink_menu {
	const char *id, *name;
	struct iolink_entry *entries;
	uint32_t count;
	uint32_t unfolded; /* entries at all levels */
	uint8_t levels; /* 0 until its submenus are checked */
	bool scales_pd; /* at some level */
};

struct iol_wire {
	const char *function, *colour, *name; /* the function is NULL for a missing wire */
};

struct iolink_variant {
	const char *texts[IOLINK_VARIANT_CONNECTION_SYMBOL + 1]; /* may be NULL */
	const struct iol_wire *wires; /* or NULL */
};

struct iolink_code {
	const char *name, *description;
	enum iolink_event_type type;
	uint16_t number;
};

struct iol_codes {
	struct iolink_code *codes;
	size_t count;
};

struct iol_numbers {
	uint32_t *numbers;
	size_t count;
};

struct iolink_iodd {
	struct iol_arena arena;
	const char *texts[IOLINK_IODD_DEVICE_FAMILY + 1]; /* may be NULL */
	uint32_t vendor_id, device_id, min_cycle_us, features, stated_stamp;
	struct iol_numbers compatible_ids, profiles;
	enum iolink_rate rate;
	enum iolink_stamp stamp;
	int mseq_capability;
	uint8_t revision;
	bool from_memory;

	struct iolink_variant *variants;
	struct iolink_variable *variables;
	struct iol_pd_set *pd_sets;
	struct iolink_menu *menus;
	struct iol_selector *selectors;
	const char **languages;
	size_t variant_count, variable_count, pd_set_count, menu_count, selector_count;
	size_t language_count, warning_count;
	const struct iolink_menu *top_menus[IOL_ROLE_COUNT][IOL_TOP_MENUS];
	struct iol_codes events, errors;
	const char *warnings[IOL_WARNINGS_MAX];
};

static inline bool iol_is_simple(const struct iol_type *type)
{
	return type->kind < IOLINK_TYPE_ARRAY;
}

static inline bool iol_is_integer(const struct iol_type *type)
{
	return type->kind == IOLINK_TYPE_UNSIGNED || type->kind == IOLINK_TYPE_SIGNED;
}

static inline bool iol_is_number(const struct iol_type *type)
{
	return iol_is_integer(type) || type->kind == IOLINK_TYPE_FLOAT;
}

static inline bool iol_is_octets(const struct iol_type *type)
{
	return type->kind == IOLINK_TYPE_STRING || type->kind == IOLINK_TYPE_OCTETS;
}

static inline bool iol_is_pd(const struct iol_type *type)
{
	return type->kind == IOLINK_TYPE_PDIN || type->kind == IOLINK_TYPE_PDOUT;
}

/* variable.c. These give NULL if there is none. Subindex 0 is the whole. */
const struct iol_field *iol_find_field(const struct iol_type *type, uint8_t subindex);
const struct iol_type *iol_type_at(const struct iol_type *type, uint8_t subindex);

/* conditions.c */
bool iol_condition_holds(const struct iol_condition *condition,
			 const struct iolink_conditions *conditions);
int iol_conditions_match(struct iolink_context *ctx, const struct iolink_conditions *conditions,
			 const struct iolink_iodd *iodd);
int64_t iol_selector_value(const struct iol_selector *selector,
			   const struct iolink_conditions *conditions);

#endif /* LIBIOLINK_IODD_MODEL_H */
