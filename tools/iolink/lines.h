/* SPDX-License-Identifier: GPL-2.0 */
/* Lines of input for a loop that must not block, which stdio cannot give. */
#ifndef IOLINK_LINES_H
#define IOLINK_LINES_H

#include <stdbool.h>
#include <stddef.h>

#define LINES_LENGTH_MAX 1024

struct lines {
	int fd;
	bool ended;
	unsigned long number; /* of the line last returned */
	size_t start;
	size_t end;
	char buffer[LINES_LENGTH_MAX + 1];
};

/* Reads once, when lines_next() has no more. Returns an exit status, and reports a failure. */
int lines_fill(struct lines *lines);
/*
 * The next whole line that has been read, without its comment and surrounding spaces, or NULL.
 * Empty lines are skipped. It lasts until lines_fill().
 */
char *lines_next(struct lines *lines);

#endif /* IOLINK_LINES_H */
