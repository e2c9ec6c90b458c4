// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "control.h"

#define PATIENCE_S 5
#define BACKLOG	   16

const char *control_directory(void)
{
	const char *directory = getenv(CONTROL_DIR_ENV);

	return directory && *directory ? directory : CONTROL_DIR;
}

static int make_address(const char *wire, struct sockaddr_un *address)
{
	int len;

	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	len = snprintf(address->sun_path, sizeof(address->sun_path), "%s/%s", control_directory(),
		       wire);
	return len < (int)sizeof(address->sun_path) ? 0 : -ENAMETOOLONG;
}

static int give_up(int fd)
{
	int err = errno == EAGAIN ? -ETIMEDOUT : -errno;

	close(fd);
	return err;
}

/* A stopped peer must not hang the other side. */
static int limit_waits(int fd)
{
	struct timeval limit = { .tv_sec = PATIENCE_S };

	if (fd < 0)
		return -errno;
	if (setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof(limit)) ||
	    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit)))
		return give_up(fd);
	return fd;
}

void control_unlink(const char *wire)
{
	struct sockaddr_un address;
	struct stat st;

	if (!make_address(wire, &address) && !lstat(address.sun_path, &st) && S_ISSOCK(st.st_mode))
		unlink(address.sun_path);
}

int control_listen(const char *wire)
{
	struct sockaddr_un address;
	int err, fd;

	err = make_address(wire, &address);
	if (err)
		return err;
	if (mkdir(control_directory(), 0755) && errno != EEXIST)
		return -errno;

	/* What is there was left by a device that was killed. */
	control_unlink(wire);
	fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0)
		return -errno;
	if (fchmod(fd, 0600) || bind(fd, (struct sockaddr *)&address, sizeof(address)) ||
	    listen(fd, BACKLOG))
		return give_up(fd);
	return fd;
}

int control_accept(int listener)
{
	return limit_waits(accept4(listener, NULL, NULL, SOCK_CLOEXEC));
}

int control_connect(const char *wire)
{
	struct sockaddr_un address;
	int err, fd;

	err = make_address(wire, &address);
	if (err)
		return err;
	fd = limit_waits(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0));
	if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof(address)))
		return give_up(fd);
	return fd;
}

int control_send(int fd, struct json_object *message)
{
	size_t len;
	const char *text = json_object_to_json_string_length(message, JSON_C_TO_STRING_PLAIN, &len);

	if (!text)
		return -ENOMEM;
	if (len >= CONTROL_MESSAGE_MAX)
		return -EMSGSIZE;
	for (size_t at = 0; at < len; at += CONTROL_PACKET_MAX)
		if (send(fd, text + at, MIN(len - at, CONTROL_PACKET_MAX), MSG_NOSIGNAL) < 0)
			return errno == EAGAIN ? -ETIMEDOUT : -errno;
	return 0;
}

static ssize_t receive_packet(int fd, char *text)
{
	ssize_t len;

	do {
		len = recv(fd, text, CONTROL_PACKET_MAX, 0);
	} while (len < 0 && errno == EINTR);
	if (!len)
		errno = ECONNRESET;
	else if (len < 0 && errno == EAGAIN)
		errno = ETIMEDOUT;
	return len;
}

/* A message goes on for as long as its packets are full and it is incomplete. */
struct json_object *control_receive(int fd, enum json_type type)
{
	struct json_tokener *tokener = json_tokener_new();
	static char text[CONTROL_PACKET_MAX];
	struct json_object *message = NULL;
	ssize_t len, total = 0;
	int err;

	if (!tokener)
		return NULL;
	do {
		len = receive_packet(fd, text);
		if (len > 0)
			message = json_tokener_parse_ex(tokener, text, (int)len);
		total += len;
	} while (len == CONTROL_PACKET_MAX && total < CONTROL_MESSAGE_MAX &&
		 json_tokener_get_error(tokener) == json_tokener_continue);
	err = len > 0 ? EBADMSG : errno;
	json_tokener_free(tokener);

	if (json_object_is_type(message, type))
		return message;
	json_object_put(message);
	errno = err;
	return NULL;
}
