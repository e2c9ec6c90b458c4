/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An open character device
 */
#ifndef _IOLINK_FILE_H
#define _IOLINK_FILE_H

#include <linux/fs.h>

#include "port.h"

/**
 * struct iolink_queue - the samples that a file has not read
 * @samples: a ring
 * @depth: entries in @samples
 * @first: index of the oldest
 * @count: queued
 * @watermark: samples that make the file readable
 * @wake_at: samples that wake it; less than @watermark while a small read sleeps
 * @urgent: validity has changed, so the watermark does not count
 * @overrun: samples were dropped before the oldest
 */
struct iolink_queue {
	struct iolink_cdev_sample *samples;
	u32 depth;
	u32 first;
	u32 count;
	u32 watermark;
	u32 wake_at;
	bool urgent;
	bool overrun;
};

/**
 * struct iolink_file - one client of a port, under the port's lock
 * @port: that it is open on
 * @node: in &iolink_port.files
 * @writable: it was opened for writing
 * @wait: for samples, results and notices
 * @queue: its samples
 * @pending: its requests that have not finished
 * @finished: those that have, in that order
 * @num_requests: in both lists
 */
struct iolink_file {
	struct iolink_port *port;
	struct list_head node;
	bool writable;
	wait_queue_head_t wait;
	struct iolink_queue queue;
	struct list_head pending;
	struct list_head finished;
	unsigned int num_requests;
};

/* cdev.c */
extern const struct file_operations iolink_fops;
void iolink_notify_supervisor(struct iolink_port *port, enum iolink_notice notice);

/* samples.c */
int iolink_samples_resize(struct iolink_file *file, u32 depth, u32 watermark);
ssize_t iolink_samples_read(struct iolink_file *file, char __user *buf, size_t size, bool block);
bool iolink_samples_ready(const struct iolink_queue *queue);

#endif /* _IOLINK_FILE_H */
