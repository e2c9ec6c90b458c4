// SPDX-License-Identifier: GPL-2.0
/* A line on stderr that tells how far a transfer has come. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"

#define BAR "####################"

bool progress_wanted;
static bool drawn;

void show_progress(const char *action, size_t done, size_t total, const char *what)
{
	int width = strlen(BAR), filled = total ? (int)(width * done / total) : width;
	char *escaped = text_escape(what, strlen(what));

	if (isatty(STDERR_FILENO)) {
		/* Without wrapping, so that the next one replaces all of it. */
		fprintf(stderr, "\r\033[?7l%s [%-*.*s] %zu/%zu  %s\033[K\033[?7h", action, width,
			filled, BAR, done, total, escaped);
		drawn = true;
	} else if (progress_wanted) {
		fprintf(stderr, "%s %zu/%zu%s%s\n", action, done, total, *escaped ? " " : "",
			escaped);
	}
	free(escaped);
}

void end_progress(void)
{
	if (drawn)
		fputs("\r\033[K", stderr);
	drawn = false;
}
