// SPDX-License-Identifier: GPL-2.0
/* Failing the Nth allocation or user copy of a call, for one N after another. */
#include <errno.h>
#include <fcntl.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "stress.h"

#define OUT_OF_REACH 1000000

/* Returns the number of allocations and user copies that were reached, up to the failed one. */
unsigned int fail_nth(unsigned int n, void (*call)(uint32_t id), uint32_t id)
{
	int fd = open("/proc/thread-self/fail-nth", O_RDWR);
	char text[16];
	ssize_t len;

	n = n ?: OUT_OF_REACH;
	len = snprintf(text, sizeof(text), "%u", n);
	if (write(fd, text, len) != len)
		fail("the kernel has no fault injection");
	call(id);

	/* These two copy from and to the user, and so may take the failure themselves. */
	memset(text, 0, sizeof(text));
	if (pread(fd, text, sizeof(text) - 1, 0) < 0)
		text[0] = '\0';
	if (write(fd, "0", 1) < 0 && errno != EFAULT)
		fail("fault injection cannot be ended: %m");
	close(fd);
	return n - atoi(text);
}

static void use_file(uint32_t id)
{
	struct iolink_cdev_request request = { .index = INDEX_ECHO };
	struct iolink_cdev_queue queue = { .depth = 512 };
	int fd = open_port(id, O_RDWR);
	void *map = mmap(NULL, getpagesize(), PROT_READ, MAP_SHARED, fd, 0);

	ioctl(fd, IOLINK_IOC_QUEUE, &queue);
	ioctl(fd, IOLINK_IOC_SUBMIT, &request);
	if (map != MAP_FAILED)
		munmap(map, getpagesize());
	if (fd >= 0)
		close(fd);
}

static struct nl_sock *sock;
static int family;

/* Unlike the library, this does not wait for answers, which may never be made. */
static void use_netlink(uint32_t id)
{
	static const uint8_t commands[] = { IOLINK_CMD_PORT_GET, IOLINK_CMD_CONTROLLER_GET };
	char answer[16384];

	for (size_t i = 0; i < 2 * LEN(commands); i++) {
		struct nl_msg *msg = nlmsg_alloc();
		bool dump = i % 2;

		genlmsg_put(msg, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, dump ? NLM_F_DUMP : 0,
			    commands[i / 2], IOLINK_FAMILY_VERSION);
		if (!dump)
			nla_put_u32(msg, IOLINK_A_PORT_ID, id);
		nl_send_auto(sock, msg);
		nlmsg_free(msg);
		while (recv(nl_socket_get_fd(sock), answer, sizeof(answer), MSG_DONTWAIT) > 0)
			;
	}
}

static void sweep(void (*call)(uint32_t id), uint32_t id)
{
	unsigned int steps = fail_nth(0, call, id);

	for (unsigned int n = 1; n <= steps; n++)
		tally->failed_allocations += fail_nth(n, call, id) == n;
}

void sweep_calls(uint32_t id)
{
	sock = nl_socket_alloc();
	family = genl_connect(sock) ?: genl_ctrl_resolve(sock, IOLINK_FAMILY_NAME);
	if (family < 0)
		fail("no netlink family: %s", nl_geterror(family));
	sweep(use_file, id);
	sweep(use_netlink, id);
	nl_socket_free(sock);
}
