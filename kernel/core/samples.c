// SPDX-License-Identifier: GPL-2.0
/*
 * Handing samples to clients: a queue for each open file, and the mapped snapshot
 */
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "file.h"

/* Samples taken from a queue at a time, so that the thread never waits long for the lock. */
#define READ_BATCH 4

static void update_snapshot(struct iolink_cdev_snapshot *snapshot,
			    const struct iolink_cdev_sample *sample)
{
	WRITE_ONCE(snapshot->lock, snapshot->lock + 1);
	/* Pairs with the acquire fence that userspace issues after its copy. */
	smp_wmb();
	snapshot->sample = *sample;
	/* Pairs with the acquiring load before it. */
	smp_store_release(&snapshot->lock, snapshot->lock + 1);
}

static u32 ring_index(const struct iolink_queue *queue, u32 offset)
{
	u32 index = queue->first + offset;

	return index < queue->depth ? index : index - queue->depth;
}

static void enqueue(struct iolink_file *file, const struct iolink_cdev_sample *sample, bool urgent)
{
	struct iolink_queue *queue = &file->queue;

	if (queue->count == queue->depth) {
		queue->first = ring_index(queue, 1);
		queue->count--;
		queue->overrun = true;
	}
	queue->samples[ring_index(queue, queue->count++)] = *sample;
	queue->urgent |= urgent;

	if (queue->count < queue->wake_at && !urgent)
		return;
	queue->wake_at = queue->watermark;
	if (wq_has_sleeper(&file->wait))
		wake_up_interruptible_poll(&file->wait, EPOLLIN | EPOLLRDNORM);
}

/* Complete a sample whose times are of CLOCK_MONOTONIC, and hand it out. Needs the lock. */
void iolink_samples_queue(struct iolink_port *port, struct iolink_cdev_sample *sample)
{
	const struct iolink_cdev_sample *previous = &port->snapshot->sample;
	bool urgent = sample->validity != previous->validity;
	struct iolink_file *file;

	sample->size = sizeof(*sample);
	sample->seq = previous->seq + 1;
	sample->generation = port->status.generation;
	if (sample->validity != IOLINK_INVALID_NO_LINK) {
		sample->in_len = port->status.in_len;
		sample->out_len = port->status.out_len;
	}
	if (port->config.sync == IOLINK_SYNC_TAI) {
		s64 offset = iolink_port_clock_offset(port);

		sample->flags |= IOLINK_SAMPLE_TAI;
		sample->start_ns += offset;
		sample->end_ns += offset;
		sample->next_ns += sample->next_ns ? offset : 0;
	}

	update_snapshot(port->snapshot, sample);
	list_for_each_entry(file, &port->files, node)
		if (file->queue.depth)
			enqueue(file, sample, urgent);
}

void iolink_samples_publish(struct iolink_port *port, struct iolink_cdev_sample *sample)
{
	spin_lock(&port->lock);
	iolink_samples_queue(port, sample);
	spin_unlock(&port->lock);
}

int iolink_samples_resize(struct iolink_file *file, u32 depth, u32 watermark)
{
	struct iolink_queue queue = { .depth = depth, .watermark = watermark ?: 1 };

	if (depth > IOLINK_QUEUE_MAX || watermark > max(depth, 1U))
		return -ERANGE;

	queue.wake_at = queue.watermark;
	if (depth) {
		queue.samples = kvmalloc_array(depth, sizeof(*queue.samples), GFP_KERNEL_ACCOUNT);
		if (!queue.samples)
			return -ENOMEM;
	}

	spin_lock(&file->port->lock);
	swap(file->queue, queue);
	spin_unlock(&file->port->lock);
	kvfree(queue.samples);
	/* A sleeping reader has to say again what it waits for. */
	wake_up_interruptible_all(&file->wait);
	return 0;
}

/* Needs the lock. */
bool iolink_samples_ready(const struct iolink_queue *queue)
{
	return queue->count >= queue->watermark || queue->urgent;
}

static bool read_can_return(struct iolink_file *file, size_t room)
{
	struct iolink_queue *queue = &file->queue;
	bool ready;

	spin_lock(&file->port->lock);
	ready = iolink_samples_ready(queue) || queue->count >= room || file->port->gone;
	if (!ready && room < queue->wake_at)
		queue->wake_at = room;
	spin_unlock(&file->port->lock);
	return ready;
}

static u32 dequeue(struct iolink_file *file, struct iolink_cdev_sample *samples, u32 room)
{
	struct iolink_queue *queue = &file->queue;
	u32 count;

	spin_lock(&file->port->lock);
	count = min(queue->count, room);
	for (u32 i = 0; i < count; i++) {
		samples[i] = queue->samples[queue->first];
		if (queue->overrun)
			samples[i].flags |= IOLINK_SAMPLE_OVERRUN;
		queue->overrun = false;
		queue->first = ring_index(queue, 1);
	}
	queue->count -= count;
	if (!queue->count)
		queue->urgent = false;
	spin_unlock(&file->port->lock);
	return count;
}

static ssize_t copy_samples(struct iolink_file *file, char __user *buf, size_t room)
{
	struct iolink_cdev_sample samples[READ_BATCH];
	size_t done = 0;
	u32 count;

	do {
		count = dequeue(file, samples, min_t(size_t, room, READ_BATCH));
		if (copy_to_user(buf + done, samples, count * sizeof(*samples))) {
			spin_lock(&file->port->lock);
			file->queue.overrun = true;
			spin_unlock(&file->port->lock);
			return done ?: -EFAULT;
		}
		done += count * sizeof(*samples);
		room -= count;
	} while (count == READ_BATCH && room);
	return done;
}

ssize_t iolink_samples_read(struct iolink_file *file, char __user *buf, size_t size, bool block)
{
	size_t room = size / sizeof(struct iolink_cdev_sample);
	ssize_t done;

	if (!room)
		return -EINVAL;

	/* Another thread may take the samples first. */
	do {
		if (block && wait_event_interruptible(file->wait, read_can_return(file, room)))
			return -ERESTARTNOHAND;
		done = copy_samples(file, buf, room);
		if (!done && READ_ONCE(file->port->gone))
			return -ENODEV;
	} while (!done && block);
	return done ?: -EAGAIN;
}
