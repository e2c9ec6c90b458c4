// SPDX-License-Identifier: LGPL-2.1-or-later
/* Changing several items of a layout from one text. */
#include <string.h>

#include "layout.h"

struct word {
	char text[IOLINK_ITEM_TEXT_SIZE];
	char end; /* '=', ',' or NUL */
};

/* Double quotes protect separators and blanks; two of them in a row stand for one. */
static int take_word(struct iolink_layout *layout, const char **cursor, const char *ends,
		     struct word *word)
{
	const char *c = *cursor + strspn(*cursor, " \t");
	size_t len = 0, kept = 0;
	bool quoted = false;

	for (; *c && (quoted || !strchr(ends, *c)); c++) {
		if (*c == '"' && !(quoted && c[1] == '"')) {
			quoted = !quoted;
			continue;
		}
		if (len + 1 == sizeof(word->text))
			return iol_fail(layout->ctx, iol_layout_label(layout), EINVAL,
					"a name or value is too long");
		c += *c == '"';
		word->text[len++] = *c;
		if (quoted || !strchr(" \t", *c))
			kept = len;
	}
	if (quoted)
		return iol_fail(layout->ctx, iol_layout_label(layout), EINVAL,
				"a quotation mark is not closed");
	word->text[kept] = '\0';
	word->end = *c;
	*cursor = *c ? c + 1 : c;
	return 0;
}

static int fail_count(struct iolink_layout *layout)
{
	return iol_fail(layout->ctx, iol_layout_label(layout), EINVAL,
			"give all %zu values, or ITEM=VALUE, with commas between", layout->count);
}

static int set_items(struct iolink_layout *layout, const char *text)
{
	size_t named = 0, unnamed = 0;
	struct word word = {};

	do {
		struct iolink_item *item;

		if (take_word(layout, &text, "=,", &word))
			return -1;
		if (word.end == '=') {
			named++;
			item = iolink_layout_find_item(layout, word.text);
			if (!item || take_word(layout, &text, ",", &word))
				return -1;
		} else {
			item = iolink_layout_get_item(layout, unnamed++);
		}
		if (!item || (named && unnamed) || (!word.end && !named && unnamed < layout->count))
			return fail_count(layout);
		if (iolink_item_set_text(item, word.text))
			return -1;
	} while (word.end);
	return 0;
}

/* The only item takes its value as it stands, unless its name comes first. */
static bool is_bare_value(struct iolink_layout *layout, const char *text)
{
	const struct iolink_item *item = &layout->items[0];
	const char *equals = strchr(text, '=');
	struct iol_span name;
	uint64_t subindex;

	if (layout->count != 1)
		return false;
	if (!equals || layout->kind == IOLINK_TYPE_STRING)
		return true;
	name = iol_trim(text, equals - text);
	return !iol_span_is(name, item->name) &&
	       !(iol_parse_digits(name, 10, &subindex) && subindex == item->subindex);
}

/**
 * iolink_layout_set_text() - set a value from what a person writes
 * @layout: a layout
 * @text: the value of the only item; "ITEM=VALUE,..." for some items; or "VALUE,..." for all
 *
 * Items are named as for iolink_layout_find_item(), and values written as for
 * iolink_item_set_text(). In a list, put double quotes around what holds "," or "=".
 *
 * Return: 0, or -1 with nothing changed.
 */
int iolink_layout_set_text(struct iolink_layout *layout, const char *text)
{
	uint8_t before[sizeof(layout->data)];
	size_t len = layout->len;

	if (is_bare_value(layout, text))
		return iolink_item_set_text(&layout->items[0], text);
	memcpy(before, layout->data, sizeof(before));
	if (!set_items(layout, text))
		return 0;
	memcpy(layout->data, before, sizeof(before));
	layout->len = len;
	return -1;
}
