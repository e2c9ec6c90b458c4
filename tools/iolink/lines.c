// SPDX-License-Identifier: GPL-2.0
/* Lines of input for a loop that must not block. */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"
#include "lines.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

int lines_fill(struct lines *lines)
{
	ssize_t len;

	lines->end -= lines->start;
	memmove(lines->buffer, lines->buffer + lines->start, lines->end);
	lines->start = 0;
	if (lines->end > LINES_LENGTH_MAX)
		return fail("line %lu is longer than %d characters", lines->number + 1,
			    LINES_LENGTH_MAX);

	len = read(lines->fd, lines->buffer + lines->end, sizeof(lines->buffer) - lines->end);
	if (len < 0 && (errno == EINTR || errno == EAGAIN))
		return EXIT_SUCCESS;
	if (len < 0)
		return fail("cannot read the input: %s", strerror(errno));
	/* It would cut a line short, and leave a value that nobody has written. */
	if (memchr(lines->buffer + lines->end, '\0', len))
		return fail("the input is not text: it holds a NUL octet");
	lines->end += len;
	if (!len) {
		lines->ended = true;
		lines->buffer[lines->end++] = '\n';
	}
	return EXIT_SUCCESS;
}

static char *strip(char *line)
{
	char *end = strchrnul(line, '#');

	while (end > line && isspace((unsigned char)end[-1]))
		end--;
	*end = '\0';
	return line + strspn(line, " \t");
}

char *lines_next(struct lines *lines)
{
	for (;;) {
		char *line = lines->buffer + lines->start;
		char *end = memchr(line, '\n', lines->end - lines->start);

		if (!end)
			return NULL;
		*end = '\0';
		lines->start += end + 1 - line;
		if (!lines->number++ && !strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
			line += strlen(BYTE_ORDER_MARK);
		line = strip(line);
		if (*line)
			return line;
	}
}
