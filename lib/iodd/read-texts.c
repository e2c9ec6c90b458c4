// SPDX-License-Identifier: LGPL-2.1-or-later
/* Texts in the wanted language, each falling back to the primary one (6.4). */
#include <string.h>

#include "reader.h"

/* Each text is copied once, and once more if a name differs from it. */
struct text {
	const char *name;
	char full[];
};

static const char *value_of(const struct iol_slot *slot)
{
	return iol_attribute(slot->node, "value") ?: "";
}

static struct text *find(struct iol_reader *reader, const char *id)
{
	struct iol_slot *slot = NULL;
	struct iol_span value = {};

	for (size_t i = 0; i < IOL_TEXT_SOURCES && !value.len; i++) {
		struct iol_slot *candidate = iol_index_find(&reader->texts[i], id);

		if (candidate && candidate->made)
			return candidate->made;
		if (candidate) {
			slot = candidate;
			value = iol_span_of(value_of(slot));
		}
	}
	if (!slot)
		return NULL;
	slot->made = iol_new(reader, 1, sizeof(struct text) + value.len + 1);
	memcpy(((struct text *)slot->made)->full, value.start, value.len);
	return slot->made;
}

static const char *one_line(struct iol_reader *reader, struct text *text)
{
	char *name;

	if (text->name)
		return text->name;
	text->name = text->full;
	if (!strpbrk(text->full, "\t\n\r") && !strstr(text->full, "  "))
		return text->name;
	name = iol_new(reader, strlen(text->full) + 1, 1);
	text->name = name;
	for (const char *c = text->full; *c;) {
		size_t blanks = strspn(c, " \t\n\r");

		*name++ = (char)(blanks ? ' ' : *c);
		c += blanks ?: 1;
	}
	return text->name;
}

static struct text *read_reference(struct iol_reader *reader, const struct iol_node *reference)
{
	const char *id = iol_attribute(reference, "textId");
	struct text *text = id ? find(reader, id) : NULL;

	if (id && !text)
		iol_warn(reader, reference, "there is no text \"%.80s\"", id);
	return text;
}

const char *iol_read_text(struct iol_reader *reader, const struct iol_node *node, const char *child)
{
	const struct text *text = read_reference(reader, iol_child(node, child));

	return text ? text->full : "";
}

const char *iol_read_name(struct iol_reader *reader, const struct iol_node *node, const char *child)
{
	struct text *text = read_reference(reader, iol_child(node, child));

	return text ? one_line(reader, text) : "";
}

/* A TextRedefine is found like any text, and so wins over the standard's translation. */
const char *iol_standard_text(struct iol_reader *reader, struct iol_std_text text)
{
	struct text *found = text.text_id ? find(reader, text.text_id) : NULL;

	return found && found->full[0] ? one_line(reader, found) : text.english ?: "";
}
