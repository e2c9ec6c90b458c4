// SPDX-License-Identifier: LGPL-2.1-or-later
/* A layout written by hand, for a device without a description. */
#include <math.h>
#include <string.h>

#include "layout.h"

#define BITS_MAX   (8 * IOLINK_ISDU_MAX)
#define FIELDS_MAX UINT8_MAX

static const struct {
	const char *name;
	enum iolink_type kind;
	uint16_t bits; /* for each one of the count */
	uint16_t count_max; /* 0 if it takes no count */
} types[] = {
	{ "u", IOLINK_TYPE_UNSIGNED, 1, 64 },
	{ "s", IOLINK_TYPE_SIGNED, 1, 64 },
	{ "i", IOLINK_TYPE_SIGNED, 1, 64 },
	{ "bool", IOLINK_TYPE_BOOLEAN, 1, 0 },
	{ "f32", IOLINK_TYPE_FLOAT, 32, 0 },
	{ "time", IOLINK_TYPE_TIME, 64, 0 },
	{ "span", IOLINK_TYPE_TIME_SPAN, 64, 0 },
	{ "str", IOLINK_TYPE_STRING, 8, IOLINK_ISDU_MAX },
	{ "hex", IOLINK_TYPE_OCTETS, 8, IOLINK_ISDU_MAX },
	{ "pad", IOLINK_TYPE_RECORD, 1, BITS_MAX }, /* no item */
};

/* The texts follow it. */
struct field {
	struct iol_type type;
	struct iol_scale scale;
	const char *name, *unit;
};

static bool parse_type(struct iol_span word, struct iol_type *type)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		size_t len = strlen(types[i].name);
		struct iol_span digits;
		uint64_t count = 1;

		if (word.len < len ||
		    !iol_span_is((struct iol_span){ word.start, len }, types[i].name))
			continue;
		digits = (struct iol_span){ word.start + len, word.len - len };
		if (types[i].count_max ? !iol_parse_digits(digits, 10, &count) || !count ||
						 count > types[i].count_max :
					 digits.len > 0)
			continue;
		*type = (struct iol_type){ .kind = types[i].kind, .bits = count * types[i].bits };
		return true;
	}
	return false;
}

/* "*GRADIENT", "+OFFSET" or "-OFFSET", or both. The sign of an exponent starts no offset. */
static bool parse_scale(const char *text, struct iol_scale *scale)
{
	if (*text == '*') {
		size_t len = text[1] ? 1 : 0;

		text++;
		while (text[len] && (!strchr("+-", text[len]) || (text[len - 1] | 0x20) == 'e'))
			len++;
		if (!iol_parse_real(iol_trim(text, len), &scale->gradient))
			return false;
		text += len;
	}
	return (!*text || iol_parse_real(iol_span_of(text), &scale->offset)) &&
	       isnormal(scale->gradient) && isfinite(scale->offset);
}

static char *trim(char *text)
{
	struct iol_span span = iol_span_of(text);

	text += span.start - text;
	text[span.len] = '\0';
	return text;
}

/* Cuts @text into the name and the unit. */
static bool parse_field(char *text, struct field *field)
{
	char *colon = strchr(text, ':'), *bracket;
	size_t len;

	if (colon) {
		*colon = '\0';
		field->name = trim(text);
		text = colon + 1;
	}
	text = trim(text);
	bracket = strchr(text, '[');
	if (bracket) {
		len = strlen(bracket);
		if (bracket[len - 1] != ']')
			return false;
		bracket[len - 1] = '\0';
		*bracket = '\0';
		field->unit = trim(bracket + 1);
	}
	len = strcspn(text, "*+-");
	field->scale = (struct iol_scale){ .gradient = 1, .decimals = -1 };
	field->scale.measures = bracket || text[len];
	return parse_type(iol_trim(text, len), &field->type) &&
	       parse_scale(text + len, &field->scale) &&
	       (!field->scale.measures || iol_is_number(&field->type));
}

static int add_field(struct iolink_layout *layout, struct iol_span text, size_t *bits)
{
	size_t name_size = sizeof("value255");
	struct field *field = iol_arena_alloc(&layout->arena,
					      sizeof(*field) + name_size + text.len + 1,
					      sizeof(uint64_t));
	struct iolink_item *item = &layout->items[layout->count];
	char *numbered;

	if (!field)
		return iol_fail_memory(layout->ctx);
	numbered = (char *)(field + 1);
	if (!parse_field(memcpy(numbered + name_size, text.start, text.len), field))
		return iol_fail(
			layout->ctx, layout->id, EINVAL,
			"\"%s\" is not [NAME:]TYPE[*GRADIENT][+OFFSET][[UNIT]]; the types are u1 to u64, s1 to s64, bool, f32, time, span, strN, hexN and padN",
			iol_excerpt(text).text);
	*bits += field->type.bits;
	if (*bits > (size_t)BITS_MAX)
		return iol_fail(layout->ctx, layout->id, EINVAL, "longer than %d octets",
				IOLINK_ISDU_MAX);
	if (!iol_is_simple(&field->type))
		return 0;

	item->subindex = ++layout->count;
	iol_append(numbered, name_size, "value%u", item->subindex);
	item->name = field->name && field->name[0] ? field->name : numbered;
	item->description = "";
	item->type = &field->type;
	item->access = IOL_ACCESS_ALL;
	item->width = field->type.bits;
	item->offset = *bits; /* from the start, until the length is known */
	if (field->scale.measures)
		iol_item_set_scale(item, &field->scale, IOLINK_SCALING_LAYOUT);
	item->unit = field->unit;
	return 0;
}

static int add_fields(struct iolink_layout *layout, const char *text)
{
	size_t bits = 0, len;

	do {
		len = strcspn(text, ",");
		if (add_field(layout, iol_trim(text, len), &bits))
			return -1;
		text += len;
	} while (*text++);
	if (!layout->count)
		return iol_fail(layout->ctx, layout->id, EINVAL, "it holds only padding");
	if (bits % 8)
		return iol_fail(layout->ctx, layout->id, EINVAL,
				"%zu bits are no whole octets; put pad%zu where bits are unused",
				bits, 8 - bits % 8);
	for (size_t i = 0; i < layout->count; i++)
		layout->items[i].offset = bits - layout->items[i].offset;
	layout->size = bits / 8;
	layout->len = layout->size;
	layout->least = layout->size;
	return 0;
}

/**
 * iolink_layout_parse() - make a layout that is written by hand
 * @ctx: takes the errors of the layout, or NULL
 * @text: fields from the first octet on, as "u16,s8,f32" or "distance:u12*0.1[mm],pad3,out:bool"
 *
 * It is a record whose items count from subindex 1. Those without a name are "value1" and so on.
 *
 * Return: the layout, or NULL with EINVAL.
 */
struct iolink_layout *iolink_layout_parse(struct iolink_context *ctx, const char *text)
{
	static const struct iol_type utf8 = { .kind = IOLINK_TYPE_STRING };
	struct iolink_layout *layout;
	size_t count = 1;

	for (const char *c = text; *c; c++)
		count += *c == ',';
	if (count > FIELDS_MAX) {
		iol_fail(ctx, "layout", EINVAL, "more than %d fields", FIELDS_MAX);
		return NULL;
	}
	if (!iol_string_is_valid(&utf8, (const uint8_t *)text, strlen(text))) {
		iol_fail(ctx, "layout", EINVAL, "not UTF-8");
		return NULL;
	}
	layout = iol_layout_alloc(ctx, count);
	if (!layout)
		return NULL;
	layout->id = "layout";
	layout->name = "";
	layout->kind = IOLINK_TYPE_RECORD;
	layout->access = IOL_ACCESS_ALL;
	layout->is_pd = true;
	layout->count = 0;
	if (add_fields(layout, text)) {
		iolink_layout_free(layout);
		return NULL;
	}
	return layout;
}
