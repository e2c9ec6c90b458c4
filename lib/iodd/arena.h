/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Memory that is freed all at once. */
#ifndef LIBIOLINK_IODD_ARENA_H
#define LIBIOLINK_IODD_ARENA_H

#include <stddef.h>

struct iol_arena {
	struct iol_block *blocks;
	size_t total;
};

/* Zeroed, or NULL. The alignment is a power of two up to 8. */
void *iol_arena_alloc(struct iol_arena *arena, size_t size, size_t alignment);
void iol_arena_free(struct iol_arena *arena);

#endif /* LIBIOLINK_IODD_ARENA_H */
