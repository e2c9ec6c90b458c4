// SPDX-License-Identifier: LGPL-2.1-or-later
/* What all parts of the reader use: faults, memory, attributes and lookup by ID. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

static void iol_printf(4, 0) describe(struct iolink_context *ctx, const char *path,
				      const struct iol_node *node, const char *format, va_list args)
{
	char cause[320];

	vsnprintf(cause, sizeof(cause), format, args);
	if (node)
		iol_fail(ctx, NULL, EBADMSG, "%s:%" PRIu32 ": %s", path, node->line, cause);
	else
		iol_fail(ctx, path, EBADMSG, "%s", cause);
}

void iol_reject(struct iol_reader *reader, const struct iol_node *node, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	describe(reader->ctx, reader->path, node, format, args);
	va_end(args);
	longjmp(reader->on_failure, 1);
}

void iol_warn(struct iol_reader *reader, const struct iol_node *node, const char *format, ...)
{
	struct iolink_iodd *iodd = reader->iodd;
	struct iolink_context escaper;
	va_list args;

	if (iodd->warning_count == IOL_WARNINGS_MAX)
		return;
	va_start(args, format);
	describe(&escaper, reader->path, node, format, args);
	va_end(args);
	iodd->warnings[iodd->warning_count] = iol_copy(reader, escaper.error.message);
	iodd->warning_count++;
}

static void *allocate(struct iol_reader *reader, struct iol_arena *arena, size_t size,
		      size_t alignment)
{
	void *memory = iol_arena_alloc(arena, size, alignment);

	if (!memory) {
		iol_fail_memory(reader->ctx);
		longjmp(reader->on_failure, 1);
	}
	return memory;
}

/* The limit on a file's size keeps the product small. */
void *iol_new(struct iol_reader *reader, size_t count, size_t size)
{
	return allocate(reader, &reader->iodd->arena, count * size,
			size > 1 ? sizeof(uint64_t) : 1);
}

const char *iol_copy(struct iol_reader *reader, const char *text)
{
	size_t len = text ? strlen(text) : 0;

	return len ? memcpy(iol_new(reader, len + 1, 1), text, len) : "";
}

const struct iol_node *iol_need_child(struct iol_reader *reader, const struct iol_node *node,
				      const char *name)
{
	const struct iol_node *child = iol_child(node, name);

	if (!child)
		iol_reject(reader, node, "%s lacks the element %s", node->strings, name);
	return child;
}

const char *iol_need(struct iol_reader *reader, const struct iol_node *node, const char *name)
{
	const char *value = iol_attribute(node, name);

	if (!value)
		iol_reject(reader, node, "%s lacks the attribute %s", node->strings, name);
	return value;
}

uint32_t iol_need_number(struct iol_reader *reader, const struct iol_node *node, const char *name,
			 uint32_t min, uint32_t max)
{
	const char *text = iol_need(reader, node, name);
	uint64_t number;

	if (!iol_parse_bits(IOLINK_TYPE_UNSIGNED, iol_span_of(text), &number) || number < min ||
	    number > max)
		iol_reject(reader, node,
			   "%s=\"%.40s\" is not a number from %" PRIu32 " to %" PRIu32, name, text,
			   min, max);
	return number;
}

uint32_t iol_read_number(struct iol_reader *reader, const struct iol_node *node, const char *name,
			 uint32_t max)
{
	return iol_attribute(node, name) ? iol_need_number(reader, node, name, 0, max) : 0;
}

uint32_t iol_read_flag(struct iol_reader *reader, const struct iol_node *node, const char *name,
		       uint32_t flag)
{
	const char *text = iol_attribute(node, name);
	uint64_t value = 0;

	if (text && !iol_parse_bits(IOLINK_TYPE_BOOLEAN, iol_span_of(text), &value))
		iol_reject(reader, node, "%s=\"%.40s\" is neither true nor false", name, text);
	return value ? flag : 0;
}

uint8_t iol_read_access(struct iol_reader *reader, const struct iol_node *node, const char *name)
{
	const char *text = iol_attribute(node, name) ?: "rw";
	struct iol_span span = iol_span_of(text);

	if (iol_span_is(span, "ro"))
		return IOLINK_ACCESS_READ;
	if (iol_span_is(span, "wo"))
		return IOLINK_ACCESS_WRITE;
	if (!iol_span_is(span, "rw"))
		iol_reject(reader, node, "%s=\"%.40s\" is not ro, wo or rw", name, text);
	return IOL_ACCESS_ALL;
}

void iol_index_begin(struct iol_reader *reader, struct iol_index *index, size_t room)
{
	index->slots = allocate(reader, &reader->scratch, room * sizeof(*index->slots),
				sizeof(void *));
	index->count = 0;
}

static uint32_t hash_of(const char *id)
{
	uint32_t hash = 0;

	while (*id)
		hash = 33 * hash + (uint8_t)*id++;
	return hash;
}

static int compare_id(const struct iol_slot *slot, uint32_t hash, const char *id)
{
	return slot->hash != hash ? (slot->hash > hash ? 1 : -1) : strcmp(slot->id, id);
}

void iol_index_add(struct iol_index *index, const char *id, const struct iol_node *node, void *made)
{
	if (id)
		index->slots[index->count++] = (struct iol_slot){ hash_of(id), id, node, made };
}

static int compare_slots(const void *left, const void *right)
{
	const struct iol_slot *a = left, *b = right;

	return compare_id(a, b->hash, b->id) ?: (a->node > b->node) - (a->node < b->node);
}

void iol_index_sort(struct iol_index *index)
{
	qsort(index->slots, index->count, sizeof(*index->slots), compare_slots);
}

void iol_index_children(struct iol_reader *reader, struct iol_index *index,
			const struct iol_node *parent)
{
	iol_index_begin(reader, index, iol_count_children(parent, NULL));
	iol_for_children(node, parent, NULL)
		iol_index_add(index, iol_attribute(node, "id"), node, NULL);
	iol_index_sort(index);
}

struct iol_slot *iol_index_find(const struct iol_index *index, const char *id)
{
	size_t low = 0, high = index->count;
	uint32_t hash = high ? hash_of(id) : 0;
	struct iol_slot *found = NULL;

	while (low < high) {
		size_t middle = low + (high - low) / 2;
		int order = compare_id(&index->slots[middle], hash, id);

		if (!order)
			found = &index->slots[middle];
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return found;
}
