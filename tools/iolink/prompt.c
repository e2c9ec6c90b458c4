// SPDX-License-Identifier: GPL-2.0
/* Questions to a person. They go to stderr, so that stdout holds only results. */
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "profile.h"

bool can_prompt(void)
{
	return isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
}

bool read_answer(char answer[ANSWER_SIZE])
{
	/* A terminal gives a line at a time. */
	ssize_t len = read(STDIN_FILENO, answer, ANSWER_SIZE - 1);

	if (len <= 0)
		return false;
	/* The rest of a long line must not answer the next question. */
	if (answer[len - 1] != '\n')
		tcflush(STDIN_FILENO, TCIFLUSH);
	while (len && strchr(" \t\r\n", answer[len - 1]))
		len--;
	answer[len] = '\0';
	return true;
}

bool prompt(char answer[ANSWER_SIZE], const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);
	fflush(stdout);
	fputs(text, stderr);
	free(text);
	if (stream_wait(STDIN_FILENO, NEVER) && read_answer(answer))
		return true;
	fputc('\n', stderr);
	return false;
}
