// SPDX-License-Identifier: LGPL-2.1-or-later
/* Process data from a port: every sample through the queue, or the newest through the mapping. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "port.h"

/* An update takes far less than the spins, unless the reader has preempted it. */
#define SNAPSHOT_SPINS	1000
#define SNAPSHOT_NAPS	1000
#define SNAPSHOT_NAP_NS (50 * IOLINK_USEC)

struct iolink_sample_buffer {
	size_t capacity;
	size_t count;
	size_t stride;
	unsigned char *records;
};

/**
 * iolink_sample_buffer_new() - make room for a batch of samples
 * @capacity: samples, 1 to %IOLINK_QUEUE_MAX
 *
 * One buffer serves any port, again and again.
 *
 * Return: the buffer, or NULL with ERANGE or ENOMEM.
 */
struct iolink_sample_buffer *iolink_sample_buffer_new(size_t capacity)
{
	struct iolink_sample_buffer *buffer;

	if (!capacity || capacity > IOLINK_QUEUE_MAX) {
		errno = ERANGE;
		return NULL;
	}
	buffer = calloc(1, sizeof(*buffer));
	if (!buffer)
		return NULL;
	buffer->capacity = capacity;
	buffer->stride = sizeof(struct iolink_sample);
	buffer->records = calloc(capacity, buffer->stride);
	if (buffer->records)
		return buffer;
	free(buffer);
	return NULL;
}

/**
 * iolink_sample_buffer_free() - free a buffer and its samples
 * @buffer: a sample buffer, or NULL
 */
void iolink_sample_buffer_free(struct iolink_sample_buffer *buffer)
{
	if (buffer)
		free(buffer->records);
	free(buffer);
}

static struct iolink_sample *record_at(const struct iolink_sample_buffer *buffer, size_t index)
{
	return (struct iolink_sample *)(buffer->records + index * buffer->stride);
}

/**
 * iolink_sample_buffer_get_capacity() - tell how many samples a buffer can take
 * @buffer: a sample buffer
 *
 * Return: its capacity.
 */
size_t iolink_sample_buffer_get_capacity(const struct iolink_sample_buffer *buffer)
{
	return buffer->capacity;
}

/**
 * iolink_sample_buffer_get_count() - count the samples in a buffer
 * @buffer: a sample buffer
 *
 * Return: how many the last read gave.
 */
size_t iolink_sample_buffer_get_count(const struct iolink_sample_buffer *buffer)
{
	return buffer->count;
}

/**
 * iolink_sample_buffer_get() - get a sample from a buffer
 * @buffer: a sample buffer
 * @index: from 0
 *
 * Return: a sample that lasts until the next read into @buffer, or NULL past the last one.
 */
const struct iolink_sample *iolink_sample_buffer_get(const struct iolink_sample_buffer *buffer,
						     size_t index)
{
	return index < buffer->count ? record_at(buffer, index) : NULL;
}

/**
 * iolink_port_set_queue() - size the queue of samples, and empty it
 * @port: an open port
 * @depth: samples, up to %IOLINK_QUEUE_MAX, or 0 to queue none; at first %IOLINK_QUEUE_DEFAULT
 * @watermark: samples that wake a reader, 1 to @depth; 0 means 1
 *
 * A full queue drops its oldest sample. A higher watermark saves wake-ups.
 *
 * Return: 0, or -1 with ERANGE.
 */
int iolink_port_set_queue(struct iolink_port *port, uint32_t depth, uint32_t watermark)
{
	struct iolink_cdev_queue queue = { .depth = depth, .watermark = watermark };

	if (!ioctl(port->fd, IOLINK_IOC_QUEUE, &queue))
		return 0;
	if (errno == ERANGE)
		return iol_port_fail(
			port, ERANGE,
			"a queue holds up to %d samples, and no fewer than its watermark",
			IOLINK_QUEUE_MAX);
	return iol_port_fail_errno(port, "cannot size the queue");
}

/* A later kernel may have longer records. */
static int fit_records(struct iolink_port *port, struct iolink_sample_buffer *buffer)
{
	unsigned char *records;

	if (buffer->stride == port->sample_size)
		return 0;
	records = reallocarray(buffer->records, buffer->capacity, port->sample_size);
	if (!records)
		return iol_fail_memory(port->ctx);
	buffer->records = records;
	buffer->stride = port->sample_size;
	return 0;
}

/* A wait without end is left to read(), which saves a system call for each sample. */
static int set_blocking(struct iolink_port *port, bool blocking)
{
	if (port->blocking != blocking && fcntl(port->fd, F_SETFL, blocking ? 0 : O_NONBLOCK))
		return iol_port_fail_errno(port, "cannot read samples");
	port->blocking = blocking;
	return 0;
}

/**
 * iolink_port_read_samples() - read queued samples, oldest first
 * @port: an open port
 * @buffer: takes them in place of what it held
 * @timeout_ns: the longest wait; 0 not to wait, or %IOLINK_FOREVER
 *
 * Waits for the watermark or a change of validity. When the time is up it gives what there is. A
 * wait without end also returns as soon as it can fill @buffer.
 *
 * Return: the number of samples, 0 if none came in time, or -1, with ENODEV if the port has gone
 * and EINTR after a signal.
 */
int iolink_port_read_samples(struct iolink_port *port, struct iolink_sample_buffer *buffer,
			     int64_t timeout_ns)
{
	int64_t deadline = iol_deadline(timeout_ns);
	ssize_t len;

	buffer->count = 0;
	if (fit_records(port, buffer) || set_blocking(port, deadline < 0))
		return -1;
	do {
		if (deadline > 0 && iol_wait(port->ctx, port->name, port->fd, deadline) < 0)
			return -1;
		len = read(port->fd, buffer->records, buffer->capacity * buffer->stride);
	} while (len < 0 && errno == EAGAIN && !iol_expired(deadline));
	if (len < 0 && errno == EINTR)
		return iol_port_fail(port, EINTR, "interrupted by a signal");
	if (len < 0)
		return errno == EAGAIN ? 0 : iol_port_fail_errno(port, "cannot read samples");
	buffer->count = len / buffer->stride;
	return (int)buffer->count;
}

static bool try_copy(const struct iolink_cdev_snapshot *snapshot, struct iolink_sample *sample)
{
	uint32_t lock = __atomic_load_n(&snapshot->lock, __ATOMIC_ACQUIRE);

	if (lock & 1)
		return false;
	memcpy(&sample->raw, &snapshot->sample, sizeof(sample->raw));
	__atomic_thread_fence(__ATOMIC_ACQUIRE);
	return __atomic_load_n(&snapshot->lock, __ATOMIC_RELAXED) == lock;
}

static int copy_newest(struct iolink_port *port, struct iolink_sample *sample)
{
	static const struct timespec nap = { .tv_nsec = SNAPSHOT_NAP_NS };

	for (int attempt = 0; attempt < SNAPSHOT_SPINS + SNAPSHOT_NAPS; attempt++) {
		if (try_copy(port->snapshot, sample))
			return 0;
		if (attempt >= SNAPSHOT_SPINS)
			nanosleep(&nap, NULL);
	}
	return iol_port_fail(port, EAGAIN, "the kernel does not finish the newest sample");
}

/**
 * iolink_port_read_newest() - get the newest sample with no system call
 * @port: an open port
 *
 * The sample is never torn, and the queue is left alone. Its validity and sequence number tell
 * whether it can be used and whether it is new.
 *
 * Return: a sample that lasts until the next such call for @port; or NULL with EAGAIN if the
 * kernel is kept from finishing an update for 50 ms.
 */
const struct iolink_sample *iolink_port_read_newest(struct iolink_port *port)
{
	return copy_newest(port, &port->newest) ? NULL : &port->newest;
}

/**
 * iolink_ports_read_newest() - get the newest sample of several ports with no system call
 * @ports: open ports
 * @count: their number
 * @buffer: takes one sample for each, in their order
 *
 * Return: 0, or -1 with ENOBUFS if @buffer is too small, or as iolink_port_read_newest() fails.
 */
int iolink_ports_read_newest(struct iolink_port *const *ports, size_t count,
			     struct iolink_sample_buffer *buffer)
{
	buffer->count = 0;
	if (count > buffer->capacity)
		return iol_fail(ports[0]->ctx, NULL, ENOBUFS,
				"a buffer of %zu samples is too small for %zu ports",
				buffer->capacity, count);
	for (size_t i = 0; i < count; i++)
		if (copy_newest(ports[i], record_at(buffer, i)))
			return -1;
	buffer->count = count;
	return 0;
}

/**
 * iolink_sample_get_validity() - tell whether the input may be used
 * @sample: a sample
 *
 * Return: %IOLINK_VALID, or why not.
 */
enum iolink_validity iolink_sample_get_validity(const struct iolink_sample *sample)
{
	return sample->raw.validity;
}

/**
 * iolink_sample_get_flags() - get the circumstances of a sample
 * @sample: a sample
 *
 * Return: bits of &enum iolink_sample_flag.
 */
uint32_t iolink_sample_get_flags(const struct iolink_sample *sample)
{
	return sample->raw.flags;
}

/**
 * iolink_sample_get_generation() - tell which link a sample comes from
 * @sample: a sample
 *
 * Return: its generation.
 */
uint32_t iolink_sample_get_generation(const struct iolink_sample *sample)
{
	return sample->raw.generation;
}

/**
 * iolink_sample_get_seq() - get the sequence number of a sample
 * @sample: a sample
 *
 * Return: a number that counts the samples of the port from 1, across links.
 */
uint64_t iolink_sample_get_seq(const struct iolink_sample *sample)
{
	return sample->raw.seq;
}

/**
 * iolink_sample_get_start_ns() - tell when the cycle began
 * @sample: a sample
 *
 * Return: nanoseconds of CLOCK_MONOTONIC, or of CLOCK_TAI with %IOLINK_SAMPLE_TAI.
 */
uint64_t iolink_sample_get_start_ns(const struct iolink_sample *sample)
{
	return sample->raw.start_ns;
}

/**
 * iolink_sample_get_end_ns() - tell when the reply was complete
 * @sample: a sample
 *
 * Return: nanoseconds on the clock of the start.
 */
uint64_t iolink_sample_get_end_ns(const struct iolink_sample *sample)
{
	return sample->raw.end_ns;
}

/**
 * iolink_sample_get_next_ns() - tell when the next cycle is due
 * @sample: a sample
 *
 * Return: nanoseconds on the clock of the start, or 0 if none is due.
 */
uint64_t iolink_sample_get_next_ns(const struct iolink_sample *sample)
{
	return sample->raw.next_ns;
}

/**
 * iolink_sample_get_in() - get what the device sent
 * @sample: a sample
 * @len: takes the number of octets
 *
 * Return: octets in wire order, which last as long as @sample.
 */
const uint8_t *iolink_sample_get_in(const struct iolink_sample *sample, size_t *len)
{
	*len = sample->raw.in_len;
	return sample->raw.in;
}

/**
 * iolink_sample_get_out() - get what was sent to the device in that cycle
 * @sample: a sample
 * @len: takes the number of octets
 *
 * Return: octets in wire order, which last as long as @sample.
 */
const uint8_t *iolink_sample_get_out(const struct iolink_sample *sample, size_t *len)
{
	*len = sample->raw.out_len;
	return sample->raw.out;
}
