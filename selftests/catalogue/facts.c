// SPDX-License-Identifier: GPL-2.0
/* Usage: facts SCHEMA [VARIABLE-ID...]. Prints the standard tables for standard.py. */
#include <stdio.h>
#include <string.h>

#include "standard.h"

static void print_texts(const struct iol_std_text *name, const struct iol_std_text *description)
{
	printf(" %s", name->english && *name->english ? name->text_id : "?");
	if (description && description->english)
		printf(" %s", description->text_id);
}

static void print_type(const struct iol_std_type *type)
{
	printf(" type=%d bits=%u", type->type, type->bits);
	for (size_t i = 0; i < type->value_count; i++) {
		printf(" %u..%u", type->values[i].low, type->values[i].high);
		print_texts(&type->values[i].name, NULL);
	}
}

static void print_variable(const struct iol_std_variable *variable)
{
	printf("variable %s index=%u access=%u flags=%u count=%u", variable->id, variable->index,
	       variable->access, variable->flags, variable->array_count);
	if (variable->items)
		printf(" bits=%u", variable->type.bits);
	else
		print_type(&variable->type);
	print_texts(&variable->name, &variable->description);
	putchar('\n');

	for (size_t i = 0; i < variable->item_count; i++) {
		const struct iol_std_item *item = &variable->items[i];

		printf("item %s.%u offset=%u access=%u flags=%u default=%s", variable->id,
		       item->subindex, item->bit_offset, item->access, item->flags,
		       item->default_value ?: "None");
		print_type(&item->type);
		print_texts(&item->name, &item->description);
		putchar('\n');
	}
}

int main(int argc, char **argv)
{
	struct iol_std_code found;

	if (argc < 2)
		return 2;
	for (int i = 2; i < argc; i++) {
		const struct iol_std_variable *variable =
			iol_std_find_variable(strcmp(argv[1], "1.1") ? IOL_SCHEMA_1_0_1 :
								       IOL_SCHEMA_1_1,
					      argv[i]);

		if (variable)
			print_variable(variable);
	}
	for (uint32_t code = 0; code <= UINT16_MAX; code++) {
		if (iol_std_find_error(code, &found))
			printf("error %u %s\n", found.code, found.name.text_id);
		if (iol_std_find_event(code, &found))
			printf("event %u %d %s\n", found.code, found.type, found.name.text_id);
		if (iol_std_unit_symbol(code))
			printf("unit %u %s\n", code, iol_std_unit_symbol(code));
	}
	return 0;
}
