// SPDX-License-Identifier: LGPL-2.1-or-later
#include <stdint.h>
#include <stdlib.h>

#include "arena.h"

#define BLOCK_MIN 1024

struct iol_block {
	struct iol_block *next;
	size_t size, used;
	uint64_t data[];
};

/* Blocks grow with the arena, so that neither a small nor a large one wastes much. */
static struct iol_block *add_block(struct iol_arena *arena, size_t size)
{
	size_t usual = BLOCK_MIN + arena->total / 8;
	struct iol_block **link = &arena->blocks;
	struct iol_block *block;

	/* A large object gets a block to itself, and the current one stays in use. */
	if (size <= usual / 2)
		size = usual;
	else if (*link)
		link = &(*link)->next;
	block = calloc(1, sizeof(*block) + size);
	if (!block)
		return NULL;
	block->size = size;
	block->next = *link;
	*link = block;
	arena->total += size;
	return block;
}

void *iol_arena_alloc(struct iol_arena *arena, size_t size, size_t alignment)
{
	struct iol_block *block = arena->blocks;
	size_t start = block ? (block->used + alignment - 1) & ~(alignment - 1) : 0;

	if (!block || start + size > block->size) {
		block = add_block(arena, size);
		if (!block)
			return NULL;
		start = 0;
	}
	block->used = start + size;
	return (char *)block->data + start;
}

void iol_arena_free(struct iol_arena *arena)
{
	while (arena->blocks) {
		struct iol_block *block = arena->blocks;

		arena->blocks = block->next;
		free(block);
	}
	arena->total = 0;
}
