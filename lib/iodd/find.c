// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding variables and items by what a person types. A near miss is offered, never taken. */
#include <limits.h>
#include <string.h>

#include "layout.h"

#define HITS_MAX     8
#define COMPARED_MAX 128

/* Lower is better. A match adds one of the first four to EXACT or FOLDED. */
enum rank {
	BY_ID = 0,
	BY_NAME = 2,
	BY_BOTH_NAMES = 4,
	BY_ITEM_NAME = 6,
	EXACT = 0,
	FOLDED = 1,
	NEAR = 8, /* plus the distance */
	FAR = INT_MAX / 2,
};

struct hit {
	const struct iolink_variable *variable; /* NULL for an item of a layout */
	const char *name;
	uint8_t subindex;
	int rank;
};

struct search {
	struct hit hits[HITS_MAX]; /* the best first */
	size_t count;
};

/* Lower case, with one blank for each run of blanks, '_' and '-' between words. */
static size_t fold(struct iol_span text, char *folded)
{
	size_t len = 0;

	for (size_t i = 0; i < text.len && len < COMPARED_MAX; i++) {
		char c = text.start[i];
		bool joins = c == '_' || (c == '-' && i && i + 1 < text.len);

		if (c == ' ' || c == '\t' || joins) {
			if (len && folded[len - 1] != ' ')
				folded[len++] = ' ';
		} else {
			folded[len++] = (char)(c >= 'A' && c <= 'Z' ? c | 0x20 : c);
		}
	}
	folded[len] = '\0';
	return len;
}

static size_t least(size_t a, size_t b)
{
	return a < b ? a : b;
}

static size_t edit_distance(const char *a, const char *b, size_t b_len)
{
	size_t row[COMPARED_MAX + 1];

	for (size_t k = 0; k <= b_len; k++)
		row[k] = k;
	for (; *a; a++) {
		size_t diagonal = row[0]++;

		for (size_t k = 1; k <= b_len; k++) {
			size_t replaced = diagonal + (*a != b[k - 1]);

			diagonal = row[k];
			row[k] = least(replaced, least(row[k], row[k - 1]) + 1);
		}
	}
	return row[b_len];
}

static int compare(struct iol_span text, const char *name, int base)
{
	char typed[COMPARED_MAX + 1], known[COMPARED_MAX + 1];
	size_t typed_len = fold(text, typed), known_len = fold(iol_span_of(name), known);
	size_t limit = typed_len / 3 + 1, distance = SIZE_MAX;

	if (text.len && strlen(name) == text.len && !memcmp(name, text.start, text.len))
		return base + EXACT;
	if (!typed_len || !known_len)
		return FAR;
	if (typed_len < COMPARED_MAX && !strcmp(typed, known))
		return base + FOLDED;
	if (typed_len <= known_len + limit && known_len <= typed_len + limit)
		distance = edit_distance(typed, known, known_len);
	if (strstr(known, typed))
		distance = least(distance, limit);
	return distance <= limit ? NEAR + (int)distance : FAR;
}

static void offer(struct search *search, struct hit hit)
{
	size_t at = least(search->count, HITS_MAX - 1);

	if (hit.rank >= FAR || (search->count == HITS_MAX && hit.rank >= search->hits[at].rank))
		return;
	search->count = at + 1;
	for (; at && search->hits[at - 1].rank > hit.rank; at--)
		search->hits[at] = search->hits[at - 1];
	search->hits[at] = hit;
}

static void list_hits(const struct search *search, int worst, char *list, size_t size)
{
	for (size_t i = 0; i < search->count && search->hits[i].rank <= worst; i++) {
		const struct hit *hit = &search->hits[i];

		iol_append(list, size, "%s\"%.64s\" (%.64s", i ? ", " : "", hit->name,
			   hit->variable ? hit->variable->id : "");
		if (hit->subindex || !hit->variable)
			iol_append(list, size, "%s%u", hit->variable ? "." : "", hit->subindex);
		iol_append(list, size, ")%s", i == HITS_MAX - 1 ? ", ..." : "");
	}
}

/* Returns the only match, or fails with the candidates. */
static const struct hit *conclude(struct iolink_context *ctx, const struct search *search,
				  const char *what, struct iol_span text)
{
	const struct hit *best = &search->hits[0];
	char list[512] = "";

	if (search->count && best->rank < NEAR) {
		if (search->count == 1 || best[1].rank > best->rank)
			return best;
		list_hits(search, best->rank, list, sizeof(list));
		iol_fail(ctx, NULL, ENOTUNIQ, "\"%s\" is ambiguous: %s", iol_excerpt(text).text,
			 list);
		return NULL;
	}
	list_hits(search, FAR, list, sizeof(list));
	iol_fail(ctx, NULL, ENOENT, "no %s \"%s\"%s%s", what, iol_excerpt(text).text,
		 search->count ? "; candidates: " : "", list);
	return NULL;
}

static bool parse_number(struct iol_span text, uint64_t max, uint64_t *number)
{
	return iol_parse_bits(IOLINK_TYPE_UNSIGNED, text, number) && *number <= max;
}

static int rank_variable(const struct iolink_variable *variable, struct iol_span text)
{
	uint64_t index;

	if (parse_number(text, UINT16_MAX, &index) && variable->index == index &&
	    iolink_iodd_find_index(variable->iodd, index) == variable)
		return BY_ID;
	/* An ID in other letter case is no better than a name. */
	if (compare(text, variable->id, BY_ID) == BY_ID)
		return BY_ID;
	return (int)least(compare(text, variable->name, BY_NAME),
			  compare(text, variable->id, BY_NAME));
}

/* The names in process data are known only if it has one layout. */
static const struct iol_type *type_of(const struct iolink_variable *variable)
{
	const struct iolink_iodd *iodd = variable->iodd;

	if (!iol_is_pd(variable->type) || iodd->pd_set_count != 1)
		return variable->type;
	return iodd->pd_sets[0].directions[variable->type->kind == IOLINK_TYPE_PDOUT].type ?:
		       variable->type;
}

/* The variable has matched with @rank, and @text follows its name and a dot. */
static void offer_items_of(struct search *search, const struct iolink_variable *variable, int rank,
			   struct iol_span text)
{
	const struct iol_type *type = type_of(variable);
	uint64_t subindex;

	if (parse_number(text, UINT8_MAX, &subindex) &&
	    (iol_is_pd(type) || iol_type_at(type, subindex))) {
		const struct iol_field *field = iol_find_field(type, subindex);

		offer(search,
		      (struct hit){ variable, field ? field->name : variable->name, subindex,
				    rank == BY_ID ? BY_ID + FOLDED : BY_BOTH_NAMES });
		return;
	}
	for (size_t i = 0; type->kind == IOLINK_TYPE_RECORD && i < type->count; i++) {
		const struct iol_field *field = &type->fields[i];

		rank = (int)least(compare(text, field->name, BY_BOTH_NAMES), NEAR + COMPARED_MAX);
		offer(search, (struct hit){ variable, field->name, field->subindex, rank });
	}
	if (type->kind != IOLINK_TYPE_RECORD)
		offer(search, (struct hit){ variable, variable->name, 0, NEAR + COMPARED_MAX });
}

static void offer_variable(struct search *search, const struct iolink_variable *variable,
			   struct iol_span text)
{
	const struct iol_type *type = variable->type;
	int rank = rank_variable(variable, text);

	for (size_t dot = 1; rank >= NEAR && dot < least(text.len, COMPARED_MAX); dot++) {
		int outer = text.start[dot] == '.' ?
				    rank_variable(variable, iol_trim(text.start, dot)) :
				    FAR;

		if (outer < NEAR) {
			offer_items_of(search, variable, outer,
				       iol_trim(text.start + dot + 1, text.len - dot - 1));
			return;
		}
	}
	offer(search, (struct hit){ variable, variable->name, 0, rank });
	for (size_t i = 0; type->kind == IOLINK_TYPE_RECORD && i < type->count; i++)
		offer(search,
		      (struct hit){ variable, type->fields[i].name, type->fields[i].subindex,
				    compare(text, type->fields[i].name, BY_ITEM_NAME) });
}

/**
 * iolink_iodd_find_variable() - find a variable or an item by what a person types
 * @ctx: takes the error, or NULL
 * @iodd: a description
 * @name: an ID, an index or a name; for an item, one of these, a dot and its subindex or name; or
 *	an item's name alone
 * @subindex: takes the item's subindex, or 0
 *
 * Letter case, and blanks against "_" and "-", count only between names that differ in nothing
 * else. An ID wins over a name, and a variable over an item.
 *
 * Return: the variable, or NULL with ENOENT or ENOTUNIQ and the candidates in the message.
 */
const struct iolink_variable *iolink_iodd_find_variable(struct iolink_context *ctx,
							const struct iolink_iodd *iodd,
							const char *name, uint8_t *subindex)
{
	struct iol_span text = iol_span_of(name);
	struct search search = {};
	const struct hit *hit;

	for (size_t i = 0; i < iodd->variable_count; i++)
		offer_variable(&search, &iodd->variables[i], text);
	hit = conclude(ctx, &search, "variable", text);
	if (!hit)
		return NULL;
	*subindex = hit->subindex;
	return hit->variable;
}

/**
 * iolink_layout_find_item() - find an item by what a person types
 * @layout: a layout
 * @name: its subindex or its name
 *
 * Return: the item, or NULL with ENOENT or ENOTUNIQ and the candidates in the message.
 */
struct iolink_item *iolink_layout_find_item(struct iolink_layout *layout, const char *name)
{
	struct iol_span text = iol_span_of(name);
	struct search search = {};
	const struct hit *hit;
	uint64_t subindex;

	if (parse_number(text, UINT8_MAX, &subindex) &&
	    iolink_layout_get_subindex(layout, subindex))
		return iolink_layout_get_subindex(layout, subindex);
	for (size_t i = 0; i < layout->count; i++) {
		const struct iolink_item *item = &layout->items[i];
		int rank = (int)least(compare(text, item->name, BY_NAME), NEAR + COMPARED_MAX);

		offer(&search, (struct hit){ NULL, item->name, item->subindex, rank });
	}
	hit = conclude(layout->ctx, &search, "item", text);
	return hit ? iolink_layout_get_subindex(layout, hit->subindex) : NULL;
}
