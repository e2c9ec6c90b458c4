// SPDX-License-Identifier: GPL-2.0
/* The names by which the standard's paths and values refer to variables and items. */
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "values.h"

#define IS_CONTINUATION(octet) (((octet)&0xc0) == 0x80)

char *gw_plain_name(const char *text)
{
	char *name = must(malloc(strlen(text) + 2)), *out = name;

	if (!*text || isdigit((unsigned char)*text))
		*out++ = '_';
	for (; *text; text++)
		if (!IS_CONTINUATION(*text))
			*out++ = isalnum((unsigned char)*text) ? *text : '_';
	*out = '\0';
	return name;
}

static bool is_named(const char *text, const char *name)
{
	char *plain = gw_plain_name(text);
	bool same = !strcmp(plain, name);

	free(plain);
	return same;
}

/* Takes @name over. */
static char *numbered(char *name, unsigned int number)
{
	char *longer = format_text("%s_%u", name, number);

	free(name);
	return longer;
}

char *gw_variable_name(const struct iolink_iodd *iodd, const struct iolink_variable *variable)
{
	char *name = gw_plain_name(iolink_variable_get_name(variable));
	const struct iolink_variable *other;

	for (size_t i = 0; (other = iolink_iodd_get_variable(iodd, i)); i++)
		if (other != variable && is_named(iolink_variable_get_name(other), name))
			return numbered(name, iolink_variable_get_index(variable));
	return name;
}

char *gw_item_name(struct iolink_layout *layout, const struct iolink_item *item)
{
	const struct iolink_item *other;
	char *name;

	if (iolink_layout_get_type(layout) == IOLINK_TYPE_ARRAY)
		return format_text("element_%u", iolink_item_get_subindex(item));
	name = gw_plain_name(iolink_item_get_name(item));
	for (size_t i = 0; (other = iolink_layout_get_item(layout, i)); i++)
		if (other != item && is_named(iolink_item_get_name(other), name))
			return numbered(name, iolink_item_get_subindex(item));
	return name;
}

/* Takes @name over. */
static bool equals(char *name, const char *wanted)
{
	bool same = !strcmp(name, wanted);

	free(name);
	return same;
}

const struct iolink_variable *gw_find_variable(const struct iolink_iodd *iodd, const char *name)
{
	const struct iolink_variable *variable;
	uint8_t subindex = 0;
	size_t namesakes = 0;

	for (size_t i = 0; (variable = iolink_iodd_get_variable(iodd, i)); i++) {
		char *plain = gw_plain_name(iolink_variable_get_name(variable));
		bool candidate = !strncmp(plain, name, strlen(plain));

		namesakes += equals(plain, name);
		if (candidate && equals(gw_variable_name(iodd, variable), name))
			return variable;
	}
	if (namesakes) {
		gw_fail(GW_AMBIGUOUS, "%zu parameters are '%s': append _INDEX", namesakes, name);
		return NULL;
	}
	variable = iolink_iodd_find_variable(gw_context(), iodd, name, &subindex);
	if (!variable)
		gw_fail_library_as(errno == ENOTUNIQ ? GW_AMBIGUOUS : GW_NO_PARAMETER);
	else if (subindex)
		gw_fail(GW_NO_PARAMETER, "'%s' is subindex %u of index %u", name, subindex,
			iolink_variable_get_index(variable));
	return subindex ? NULL : variable;
}

struct iolink_item *gw_find_item(struct iolink_layout *layout, const char *name)
{
	struct iolink_item *item;

	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++)
		if (equals(gw_item_name(layout, item), name))
			return item;
	item = iolink_layout_find_item(layout, name);
	if (!item && errno == ENOTUNIQ)
		gw_fail(GW_AMBIGUOUS, "several items are '%s': append _SUBINDEX", name);
	else if (!item)
		gw_fail(GW_NO_PARAMETER, "'%s' has no item '%s'", iolink_layout_get_name(layout),
			name);
	return item;
}
