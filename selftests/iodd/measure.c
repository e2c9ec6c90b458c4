// SPDX-License-Identifier: GPL-2.0
/* Prints for each description its path, the processor seconds to load it, and the peak heap. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <iolink-iodd.h>

#include "allocator.h"

#define RUNS 5

static long in_use, peak;

static void *note(void *memory)
{
	in_use += (long)malloc_usable_size(memory);
	peak = in_use > peak ? in_use : peak;
	return memory;
}

void *malloc(size_t size)
{
	return note(__libc_malloc(size));
}

void *calloc(size_t count, size_t size)
{
	return note(__libc_calloc(count, size));
}

void *realloc(void *memory, size_t size)
{
	in_use -= (long)malloc_usable_size(memory);
	return note(__libc_realloc(memory, size));
}

void free(void *memory)
{
	in_use -= (long)malloc_usable_size(memory);
	__libc_free(memory);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		long before = in_use, kept = 0;
		clock_t start = clock();
		int run;

		peak = before;
		for (run = 0; run < RUNS; run++) {
			struct iolink_iodd *iodd = iolink_iodd_load(NULL, argv[i], NULL, 0);

			if (!iodd)
				break;
			kept = in_use - before;
			iolink_iodd_free(iodd);
		}
		if (run == RUNS)
			printf("%s\t%f\t%ld\t%ld\n", argv[i],
			       (double)(clock() - start) / CLOCKS_PER_SEC / RUNS, peak - before,
			       kept);
	}
	return 0;
}
