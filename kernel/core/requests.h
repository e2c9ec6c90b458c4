/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Parameter requests, and the lock that keeps other clients out of a series of them
 */
#ifndef _IOLINK_REQUESTS_H
#define _IOLINK_REQUESTS_H

#include <linux/iolink.h>
#include <linux/list.h>

struct iolink_file;
struct iolink_port;
struct iolink_request;

/* The two kinds of series that a device keeps open until it is told the end. */
enum iolink_series {
	IOLINK_SERIES_BLOCK,
	IOLINK_SERIES_STORAGE,
	IOLINK_SERIES_COUNT,
};

/**
 * struct iolink_requests - the requests of a port
 * @queue: those that have not begun
 * @active: the one that the engine has, or NULL if that was cancelled or is the kernel's own
 * @busy: the engine has one
 * @cancelled: and is to abort it
 * @last_id: given to a request
 * @holder: the file with the parameter lock
 * @tenure: counts the times that the lock was taken
 * @open: for each kind, the tenure that has begun a series and not ended it, or 0
 */
struct iolink_requests {
	struct list_head queue;
	struct iolink_request *active;
	bool busy;
	bool cancelled;
	u64 last_id;
	struct iolink_file *holder;
	u64 tenure;
	u64 open[IOLINK_SERIES_COUNT];
};

/* For clients. */
int iolink_requests_submit(struct iolink_file *file, struct iolink_cdev_request *arg);
int iolink_requests_fetch(struct iolink_file *file, struct iolink_cdev_request *arg);
int iolink_requests_cancel(struct iolink_file *file, u64 id);
void iolink_requests_forget(struct iolink_file *file);

/* For the thread. */
bool iolink_requests_wanted(struct iolink_port *port);
void iolink_requests_dispatch(struct iolink_port *port);
void iolink_requests_finish(struct iolink_port *port);
void iolink_requests_flush(struct iolink_port *port);

#endif /* _IOLINK_REQUESTS_H */
