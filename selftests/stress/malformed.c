// SPDX-License-Identifier: GPL-2.0
/* Malformed ioctl arguments and netlink messages. What is surely wrong has to be refused. */
#include <errno.h>
#include <fcntl.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "stress.h"

#define BURST 20

#define RESERVED(type) offsetof(struct type, reserved)

static const struct call {
	unsigned long command;
	size_t reserved; /* the offset of an octet that has to be zero, or 0 */
} calls[] = {
	{ IOLINK_IOC_INFO },
	{ IOLINK_IOC_QUEUE, RESERVED(iolink_cdev_queue) },
	{ IOLINK_IOC_CLAIM, 3 },
	{ IOLINK_IOC_UNCLAIM, 3 },
	{ IOLINK_IOC_NOTICES },
	{ IOLINK_IOC_OUTPUT, RESERVED(iolink_cdev_output) },
	{ IOLINK_IOC_UNSCHEDULE },
	{ IOLINK_IOC_SUBMIT, RESERVED(iolink_cdev_request) },
	{ IOLINK_IOC_RESULT, RESERVED(iolink_cdev_request) },
	{ IOLINK_IOC_CANCEL },
};

/* Mostly values at the edges of what the interfaces take. */
static uint32_t awkward_number(void)
{
	static const uint32_t edges[] = { 0,   1,   2,	 3,	16,    17,	32,	   33,
					  232, 233, 255, 16384, 65535, 1 << 24, INT32_MAX, -1 };

	return below(4) ? PICK(edges) : mrand48();
}

static void must_fail(int ret, const char *what, unsigned long command)
{
	if (ret >= 0)
		fail("%s was accepted (%#lx)", what, command);
	else if (errno == ENOMEM)
		tally->failed_allocations++;
}

/* @edge is where the accessible memory ends. */
static void send_bad_ioctl(int fd, uint8_t *edge)
{
	const struct call *call = &PICK(calls);
	size_t size = _IOC_SIZE(call->command);
	uint8_t *arg = edge - size;

	memset(arg, 0, size);
	for (int left = below(4); left; left--)
		((uint32_t *)arg)[below(size < 32 ? size / 4 : 8)] = awkward_number();

	switch (below(6)) {
	case 0:
		must_fail(ioctl(fd, call->command, below(2) ? NULL : arg + 1 + below(size)),
			  "a bad pointer", call->command);
		break;
	case 1:
		must_fail(ioctl(fd, call->command ^ 1UL << (_IOC_SIZESHIFT + below(16)), arg),
			  "another size or direction", call->command);
		break;
	case 2:
		if (!call->reserved)
			return;
		arg[call->reserved] = 1 + below(255);
		must_fail(ioctl(fd, call->command, arg), "a reserved field", call->command);
		break;
	case 3:
		must_fail(read(fd, below(2) ? arg + size : NULL, below(4096)), "a bad buffer", 0);
		break;
	default:
		if (ioctl(fd, call->command, arg) && errno == ENOMEM)
			tally->failed_allocations++;
	}
	tally->bad_ioctls++;
}

static void map_badly(int fd)
{
	size_t page = getpagesize();

	if (mmap(NULL, 2 * page, PROT_READ, MAP_SHARED, fd, 0) != MAP_FAILED ||
	    mmap(NULL, page, PROT_READ, MAP_SHARED, fd, page) != MAP_FAILED ||
	    mmap(NULL, page, PROT_WRITE, MAP_SHARED, fd, 0) != MAP_FAILED)
		fail("a bad mapping was accepted");
}

void send_bad_ioctls(uint32_t id)
{
	static uint8_t *pages;
	size_t page = getpagesize();
	int fd;

	if (!pages) {
		uint8_t *map = mmap(NULL, 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

		if (map == MAP_FAILED || mprotect(map, page, PROT_READ | PROT_WRITE))
			return;
		pages = map;
	}

	fd = open_port(id, (below(4) ? O_RDWR : O_RDONLY) | O_NONBLOCK);
	if (fd < 0)
		return;
	for (int i = 0; i < BURST; i++)
		send_bad_ioctl(fd, pages + page);
	map_badly(fd);
	close(fd);
}

static void put_awkward_attribute(struct nl_msg *msg, int fd)
{
	uint32_t payload[20] = { awkward_number() };
	int type = 2 + below(below(2) ? IOLINK_A_PORT_MAX + 2 : IOLINK_A_CONTROLLER_MAX);
	size_t len = below(3) ? (below(2) ? 4 : 1) : below(sizeof(payload));

	/* The port's own descriptor, or one of another kind. */
	if (type == IOLINK_A_PORT_FD)
		payload[0] = below(2) ? fd : below(8);
	fill_randomly(payload + 1, sizeof(payload) - sizeof(*payload));
	nla_put(msg, type | (below(16) ? 0 : NLA_F_NESTED), len, payload);
}

static void send_bad_message(struct nl_sock *sock, int family, uint32_t id, int fd)
{
	static const uint8_t commands[] = { IOLINK_CMD_PORT_GET,      IOLINK_CMD_PORT_SET,
					    IOLINK_CMD_PORT_SET,      IOLINK_CMD_PORT_ACT,
					    IOLINK_CMD_EVENT_POST,    IOLINK_CMD_CONTROLLER_GET,
					    IOLINK_CMD_CONTROLLER_SET };
	uint8_t command = below(16) ? PICK(commands) : below(256);
	struct nl_msg *msg = nlmsg_alloc();
	struct nlmsghdr *header = nlmsg_hdr(msg);
	const char *wrong = NULL;
	struct nlattr *first;
	char answer[8192];

	genlmsg_put(msg, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, NLM_F_ACK, command, 1);
	first = nlmsg_tail(header);
	/* Ports and controllers have their ID under the same number. */
	nla_put_u32(msg, IOLINK_A_PORT_ID, command >= IOLINK_CMD_CONTROLLER_GET ? id / 2 : id);
	for (int left = below(4); left; left--)
		put_awkward_attribute(msg, fd);

	switch (below(10)) {
	case 0:
		wrong = "an attribute longer than its message";
		first->nla_len = 1000 + below(60000);
		break;
	case 1:
		wrong = "a short ID";
		first->nla_len = 1 + below(NLA_HDRLEN + 3);
		break;
	case 2:
		wrong = "an unknown attribute";
		nla_put_u32(msg, IOLINK_A_PORT_MAX + 1 + below(1000), 0);
		break;
	case 3:
		wrong = "a port that does not exist";
		*(uint32_t *)nla_data(first) = 1000 + below(INT32_MAX);
		break;
	case 4:
		header->nlmsg_len = NLMSG_HDRLEN + below(header->nlmsg_len - NLMSG_HDRLEN);
		break;
	case 5:
		header->nlmsg_flags |= NLM_F_DUMP;
		break;
	}

	if (nl_send_auto(sock, msg) > 0)
		tally->bad_messages++;
	while (recv(nl_socket_get_fd(sock), answer, sizeof(answer), MSG_DONTWAIT) > 0) {
		struct nlmsghdr *reply = (struct nlmsghdr *)answer;
		int error = ((struct nlmsgerr *)NLMSG_DATA(reply))->error;

		if (reply->nlmsg_type != NLMSG_ERROR || reply->nlmsg_seq != header->nlmsg_seq)
			continue;
		if (wrong && !error)
			fail("%s was accepted (command %u)", wrong, command);
		tally->failed_allocations += error == -ENOMEM;
	}
	nlmsg_free(msg);
}

void send_bad_messages(uint32_t id)
{
	struct nl_sock *sock = nl_socket_alloc();
	int family = genl_connect(sock) ?: genl_ctrl_resolve(sock, IOLINK_FAMILY_NAME);
	int fd = open_port(id, below(2) ? O_RDWR : O_RDONLY);

	for (int i = 0; family > 0 && i < BURST; i++)
		send_bad_message(sock, family, id, fd);
	if (fd >= 0)
		close(fd);
	nl_socket_free(sock);
}
