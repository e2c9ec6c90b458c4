/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ENGINE_REQUIRE_H
#define ENGINE_REQUIRE_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* An assertion for code outside the harness's test bodies, which NDEBUG does not remove */
#define REQUIRE(condition) require(condition, #condition, __FILE__, __LINE__)

static inline void require(bool holds, const char *text, const char *file, int line)
{
	if (holds)
		return;
	fprintf(stderr, "# %s:%d: does not hold: %s\n", file, line, text);
	abort();
}

#endif
