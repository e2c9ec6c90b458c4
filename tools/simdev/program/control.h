/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The socket through which "iolink sim" talks to a running iolink-simdev. It is private to the
 * two programs, and only the owner of the device can connect.
 *
 * A connection carries one request, a JSON array of words, and one reply, a JSON object. A
 * refusal has the key "error", and "usage" as well if the words were wrong.
 */
#ifndef SIMDEV_CONTROL_H
#define SIMDEV_CONTROL_H

#include <sys/un.h>

#include <json.h>

#define CONTROL_DIR	    "/run/iolink-sim"
#define CONTROL_DIR_ENV	    "IOLINK_SIM_RUNTIME_DIR"
#define CONTROL_PACKET_MAX  65536
#define CONTROL_MESSAGE_MAX (16 << 20)

/* The directory of the sockets. */
const char *control_directory(void);
/* These return a descriptor or a negative errno. The caller of the first must hold the wire. */
int control_listen(const char *wire);
int control_accept(int listener);
int control_connect(const char *wire);
void control_unlink(const char *wire);
/* Returns 0 or a negative errno. */
int control_send(int fd, struct json_object *message);
/* NULL with errno set: ETIMEDOUT, ECONNRESET at the end of the connection, EBADMSG. */
struct json_object *control_receive(int fd, enum json_type type);

#endif /* SIMDEV_CONTROL_H */
