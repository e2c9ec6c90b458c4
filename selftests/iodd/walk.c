// SPDX-License-Identifier: GPL-2.0
/* A walk through a whole description, and the properties of the codec. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "walk.h"

int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
					      void (*on_free)(const volatile void *));

static volatile size_t allocations;

static void count_allocation(const volatile void *memory, size_t size)
{
	allocations++;
}

static void ignore_free(const volatile void *memory)
{
}

static bool is_same_but_for(const uint8_t *a, const uint8_t *b, size_t len, size_t from, size_t to)
{
	for (size_t bit = 0; bit < 8 * len; bit++)
		if ((bit < from || bit >= to) &&
		    ((a[len - 1 - bit / 8] ^ b[len - 1 - bit / 8]) >> bit % 8 & 1))
			return false;
	return true;
}

/* A value goes from @source to @other by its text, if it is allowed, and nothing else moves. */
static void hold_item(struct iolink_layout *layout, struct iolink_item *item, const uint8_t *source,
		      const uint8_t *other)
{
	char exact[IOLINK_ITEM_TEXT_SIZE], again[IOLINK_ITEM_TEXT_SIZE];
	size_t size = iolink_layout_get_size(layout), from = iolink_item_get_bit_offset(item), len;
	bool is_lone = iolink_layout_get_type(layout) < IOLINK_TYPE_ARRAY;
	bool is_string = iolink_item_get_type(item) == IOLINK_TYPE_STRING, allowed;
	const uint8_t *data = iolink_layout_get_data(layout, &len);
	uint64_t bits;
	int refused;

	assert(!iolink_layout_decode(layout, source, size));
	for (int format = 0; format <= IOLINK_FORMAT_ALLOWED; format++)
		assert(iolink_item_format(item, format, again, 24) >= 0);
	iolink_item_format(item, IOLINK_FORMAT_EXACT, exact, sizeof(exact));
	allowed = iolink_item_is_allowed(item);
	bits = iolink_item_get_unsigned(item);

	assert(!iolink_layout_decode(layout, other, size));
	refused = iolink_item_set_text(item, exact);
	assert(!refused == allowed || (is_string && !allowed));
	if (refused) {
		assert(!memcmp(data, other, size));
		return;
	}
	iolink_item_format(item, IOLINK_FORMAT_EXACT, again, sizeof(again));
	assert(iolink_item_get_unsigned(item) == bits && !strcmp(exact, again));
	assert(is_lone ||
	       is_same_but_for(data, other, size, from, from + iolink_item_get_bit_length(item)));
}

void hold_properties(struct iolink_layout *layout, unsigned int rounds)
{
	uint8_t values[2][IOLINK_ISDU_MAX];
	unsigned short seed[3] = { 1 };
	static bool hooked;
	size_t before;

	if (!hooked)
		hooked = __sanitizer_install_malloc_and_free_hooks(count_allocation, ignore_free);
	assert(hooked);
	before = allocations;
	for (unsigned int round = 0; round < rounds; round++) {
		/* Sparse values hit named ones and narrow ranges. */
		for (size_t i = 0; i < iolink_layout_get_size(layout); i++) {
			values[0][i] = round % 2 ? nrand48(seed) : nrand48(seed) % 4 / 2 * round;
			values[1][i] = nrand48(seed);
		}
		for (size_t i = 0; i < iolink_layout_get_count(layout); i++)
			hold_item(layout, iolink_layout_get_item(layout, i), values[0], values[1]);
	}
	assert(allocations == before);
}

static void walk_layout(struct iolink_layout *layout, FILE *out, unsigned int rounds)
{
	char text[IOLINK_ITEM_TEXT_SIZE];
	struct iolink_item *item;

	for (size_t i = 0; layout && (item = iolink_layout_get_item(layout, i)); i++) {
		iolink_item_format(item, IOLINK_FORMAT_WITH_UNIT, text, sizeof(text));
		fprintf(out, " [%s=%s]", iolink_item_get_name(item), text);
	}
	if (layout)
		hold_properties(layout, rounds);
	iolink_layout_free(layout);
}

static void walk_menu(const struct iolink_menu *menu, const struct iolink_conditions *conditions,
		      FILE *out, int role)
{
	const struct iolink_entry *entry;

	for (size_t i = 0; menu && (entry = iolink_menu_get_entry(menu, i)); i++) {
		if (!iolink_entry_is_shown(entry, conditions))
			continue;
		fprintf(out, "\trole%d %s/%s kind%d access%u %s", role, iolink_menu_get_name(menu),
			iolink_entry_get_name(entry), iolink_entry_get_kind(entry),
			iolink_entry_get_access(entry), iolink_entry_get_message(entry));
		walk_layout(iolink_layout_new_entry(NULL, entry, conditions), out, 0);
		walk_menu(iolink_entry_get_menu(entry), conditions, out, role);
	}
}

int walk_description(const struct iolink_iodd *iodd, const struct iolink_conditions *conditions,
		     FILE *out, unsigned int rounds)
{
	const struct iolink_variable *variable;
	const struct iolink_variant *variant;
	const struct iolink_code *code;
	size_t compatible, profiles;

	iolink_iodd_get_compatible_ids(iodd, &compatible);
	iolink_iodd_get_profiles(iodd, &profiles);
	fprintf(out, "%u/%u +%zu profiles%zu rate%d %uus mseq%d features%x",
		iolink_iodd_get_vendor_id(iodd), iolink_iodd_get_device_id(iodd), compatible,
		profiles, iolink_iodd_get_rate(iodd), iolink_iodd_get_min_cycle_us(iodd),
		iolink_iodd_get_mseq_capability(iodd), iolink_iodd_get_features(iodd));
	fprintf(out, "\t%s %s %s", iolink_iodd_get_text(iodd, IOLINK_IODD_SCHEMA),
		iolink_iodd_get_text(iodd, IOLINK_IODD_LANGUAGE),
		iolink_iodd_get_text(iodd, IOLINK_IODD_DEVICE_NAME));
	for (size_t i = 0; (variant = iolink_iodd_get_variant(iodd, i)); i++)
		fprintf(out, "\tvariant %s %s %s",
			iolink_variant_get_text(variant, IOLINK_VARIANT_PRODUCT_ID),
			iolink_variant_get_text(variant, IOLINK_VARIANT_CONNECTION),
			iolink_variant_get_wire(variant, 4, NULL, NULL) ?: "");
	for (size_t i = 0; (code = iolink_iodd_get_event(iodd, i)); i++)
		fprintf(out, "\tevent %04x type%d %s", iolink_code_get_number(code),
			iolink_code_get_event_type(code),
			iolink_iodd_event_text(iodd, 0x54, iolink_code_get_number(code)));
	for (size_t i = 0; (code = iolink_iodd_get_error(iodd, i)); i++)
		fprintf(out, "\terror %04x %s", iolink_code_get_number(code),
			iolink_iodd_error_text(iodd, iolink_code_get_number(code)));
	for (size_t i = 0; (variable = iolink_iodd_get_variable(iodd, i)); i++) {
		fprintf(out, "\t%s flags%x", iolink_variable_get_id(variable),
			iolink_variable_get_flags(variable));
		walk_layout(iolink_layout_new_variable(NULL, variable, 0, conditions), out, rounds);
	}
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++) {
		fprintf(out, "\tpd%d", direction);
		walk_layout(iolink_layout_new_pd(NULL, iodd, direction, conditions), out, rounds);
	}
	for (int role = 0; role <= IOLINK_ROLE_SPECIALIST; role++)
		for (int kind = 0; kind <= IOLINK_MENU_DIAGNOSIS; kind++)
			walk_menu(iolink_iodd_get_menu(iodd, role, kind), conditions, out, role);
	return 0;
}
