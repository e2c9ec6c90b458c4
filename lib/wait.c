// SPDX-License-Identifier: LGPL-2.1-or-later
/* Waiting for a descriptor, with a deadline. */
#include <poll.h>
#include <time.h>

#include "internal.h"

static int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * IOLINK_SEC + now.tv_nsec;
}

int64_t iol_deadline(int64_t timeout_ns)
{
	int64_t deadline;

	if (timeout_ns <= 0)
		return timeout_ns;
	return __builtin_add_overflow(now_ns(), timeout_ns, &deadline) ? IOLINK_FOREVER : deadline;
}

bool iol_expired(int64_t deadline)
{
	return !deadline || (deadline > 0 && now_ns() >= deadline);
}

int iol_wait(struct iolink_context *ctx, const char *subject, int fd, int64_t deadline)
{
	struct pollfd watched = { .fd = fd, .events = POLLIN };
	int64_t left = deadline > 0 ? deadline - now_ns() : 0;
	struct timespec timeout = { 0 };
	int ready;

	if (left > 0) {
		timeout.tv_sec = left / IOLINK_SEC < INT32_MAX ? left / IOLINK_SEC : INT32_MAX;
		timeout.tv_nsec = left % IOLINK_SEC;
	}
	ready = ppoll(&watched, 1, deadline < 0 ? NULL : &timeout, NULL);
	if (ready < 0 && errno == EINTR)
		return iol_fail(ctx, subject, EINTR, "interrupted by a signal");
	return ready < 0 ? iol_fail_errno(ctx, subject, "cannot wait") : ready;
}
