// SPDX-License-Identifier: GPL-2.0
/* Messages on stderr. Each stays one line, whatever text it quotes. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "cli.h"

static const char *usage_verb;

void *must(void *pointer)
{
	if (!pointer) {
		fputs("iolink: out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	return pointer;
}

char *format_text_va(const char *format, va_list args)
{
	char *text;

	return must(vasprintf(&text, format, args) < 0 ? NULL : text);
}

char *format_text(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);
	return text;
}

static __printf(1, 0) void print_line(const char *format, va_list args)
{
	char *text = format_text_va(format, args);
	char *escaped = text_escape(text, strlen(text));

	/* Keep the order where both streams go to one place. */
	fflush(stdout);
	fprintf(stderr, "iolink: %s\n", escaped);
	free(escaped);
	free(text);
}

void notice(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line(format, args);
	va_end(args);
}

int fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line(format, args);
	va_end(args);
	return EXIT_FAILURE;
}

void usage_set_verb(const char *name)
{
	usage_verb = name;
}

void usage_error(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);
	if (usage_verb)
		notice("%s (see 'iolink %s --help')", text, usage_verb);
	else
		notice("%s (see 'iolink --help')", text);
	free(text);
	exit(EXIT_USAGE);
}
