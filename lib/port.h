/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An open port: the character device. */
#ifndef LIBIOLINK_PORT_H
#define LIBIOLINK_PORT_H

#include <sys/types.h>

#include "internal.h"

struct iolink_info {
	struct iolink_cdev_info raw;
};

struct iolink_sample {
	struct iolink_cdev_sample raw;
};

struct iolink_reply {
	struct iolink_port *port;
	struct iolink_cdev_request raw;
};

struct iolink_port {
	struct iolink_context *ctx;
	uint32_t id;
	char name[IOL_NAME_SIZE];
	bool writable;
	int fd;
	bool blocking; /* its O_NONBLOCK is off */
	int reply_fd; /* for the caller's event loop; -1 until asked for */
	int news_fd; /* for our own waits; -1 until needed */
	const struct iolink_cdev_snapshot *snapshot;
	size_t sample_size; /* of the kernel's records, which may be longer than ours */
	pid_t claimant; /* the process that has last taken a claim, or 0 */
	uint32_t output_generation;
	uint32_t request_generation;
	struct iolink_info info;
	struct iolink_sample newest;
	struct iolink_reply reply;
};

/* Returns a descriptor. */
int iol_node_open(struct iolink_context *ctx, uint32_t id, int access);
int iol_port_fail(struct iolink_port *port, int errnum, const char *format, ...) iol_printf(3, 4);
/* Explains an errno that means the same for every call. @what is "cannot ...". */
int iol_port_fail_errno(struct iolink_port *port, const char *what);
/* Waits until a reply or notice has come since the last call. Returns as iol_wait() does. */
int iol_port_wait_news(struct iolink_port *port, int64_t deadline);

#endif /* LIBIOLINK_PORT_H */
