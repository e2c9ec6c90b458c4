// SPDX-License-Identifier: GPL-2.0
/* Clients that are sure to be open, mapped and asleep in the kernel when their port goes. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "stress.h"

enum wait {
	IN_READ,
	IN_POLL,
	FOR_RESULT,
	WAITS
};

static pid_t sleepers[WAITS];
static enum wait way;
static int ready[2];

static void await_results(int fd)
{
	for (;;) {
		struct iolink_cdev_request request = { .index = INDEX_SLOW };
		struct iolink_cdev_request result = { .flags = IOLINK_REQUEST_WAIT };

		if (!ioctl(fd, IOLINK_IOC_SUBMIT, &request) &&
		    !ioctl(fd, IOLINK_IOC_RESULT, &result))
			continue;
		if (errno == ENODEV)
			return;
		nap(100);
	}
}

static void sleep_on(uint32_t id)
{
	struct iolink_cdev_queue no_queue = {};
	struct iolink_cdev_sample sample;
	struct iolink_cdev_info info;
	struct pollfd port = { .fd = open_port(id, O_RDWR), .events = POLLIN };
	const struct iolink_cdev_snapshot *snapshot = mmap(NULL, getpagesize(), PROT_READ,
							   MAP_SHARED, port.fd, 0);

	if (snapshot == MAP_FAILED || ioctl(port.fd, IOLINK_IOC_QUEUE, &no_queue)) {
		fail("port %u cannot be opened and mapped: %m", id);
		return;
	}
	close(ready[1]);
	alarm(PATIENCE_SEC);

	if (way == IN_READ && (read(port.fd, &sample, sizeof(sample)) >= 0 || errno != ENODEV))
		fail("read() on a port that went: %m");
	if (way == IN_POLL && (poll(&port, 1, -1) != 1 || !(port.revents & POLLHUP)))
		fail("poll() on a port that went: %#x", port.revents);
	if (way == FOR_RESULT)
		await_results(port.fd);

	if (!ioctl(port.fd, IOLINK_IOC_INFO, &info) || errno != ENODEV)
		fail("an ioctl on a port that went: %m");
	if (snapshot->sample.validity != IOLINK_INVALID_NO_LINK)
		fail("the mapped sample of a port that went has validity %u",
		     snapshot->sample.validity);
}

void sleepers_start(uint32_t id)
{
	char nothing;

	if (pipe(ready))
		abort();
	for (way = 0; way < WAITS; way++)
		sleepers[way] = spawn(sleep_on, id);
	close(ready[1]);
	if (read(ready[0], &nothing, 1))
		abort();
	close(ready[0]);
	usleep(300000);
}

void sleepers_check(void)
{
	for (way = 0; way < WAITS; way++) {
		int status = 0;

		waitpid(sleepers[way], &status, 0);
		if (status)
			fail("sleeper %d %s", way,
			     WTERMSIG(status) == SIGALRM ? "was not woken" : "crashed");
	}
}
