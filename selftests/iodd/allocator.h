/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_IODD_ALLOCATOR_H
#define SELFTESTS_IODD_ALLOCATOR_H

#include <stddef.h>

/* glibc lets a program replace its allocator, for the libraries too. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void __libc_free(void *memory);

#endif /* SELFTESTS_IODD_ALLOCATOR_H */
