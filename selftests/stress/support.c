// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "stress.h"

#define MESSAGES_MAX 40

#define FORMAT(text, format)                                 \
	do {                                                 \
		va_list args;                                \
		va_start(args, format);                      \
		vsnprintf(text, sizeof(text), format, args); \
		va_end(args);                                \
	} while (0)

void fail(const char *format, ...)
{
	char text[256];

	FORMAT(text, format);
	if (tally->failures++ < MESSAGES_MAX)
		dprintf(STDOUT_FILENO, "# %s\n", text);
}

int put(const char *value, const char *format, ...)
{
	char path[PATH_MAX];
	int fd, err;

	FORMAT(path, format);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return errno;
	err = write(fd, value, strlen(value)) < 0 ? errno : 0;
	close(fd);
	return err;
}

const char *get(const char *format, ...)
{
	static char word[256];
	char path[PATH_MAX];
	ssize_t len;
	int fd;

	FORMAT(path, format);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	len = fd < 0 ? 0 : read(fd, word, sizeof(word) - 1);
	if (fd >= 0)
		close(fd);
	word[len < 0 ? 0 : len] = '\0';
	word[strcspn(word, "\n ")] = '\0';
	return word;
}

uint32_t below(uint32_t limit)
{
	return drand48() * limit;
}

void fill_randomly(void *data, size_t len)
{
	for (uint8_t *octet = data; len--; octet++)
		*octet = below(256);
}

void nap(unsigned int max_ms)
{
	usleep(below(max_ms * 1000));
}

int open_port(uint32_t id, int flags)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/iolink%u", id);
	return open(path, flags | O_CLOEXEC);
}

pid_t spawn(void (*function)(uint32_t id), uint32_t id)
{
	long seed = lrand48();
	pid_t pid = fork();

	if (pid < 0) {
		perror("fork");
		exit(EXIT_FAILURE);
	}
	if (pid)
		return pid;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	srand48(seed);
	function(id);
	_exit(EXIT_SUCCESS);
}
