// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>

#include <linux/iolink_netlink.h>

#include "request.h"

static int take_error(struct sockaddr_nl *from, struct nlmsgerr *error, void *arg)
{
	struct nlmsghdr *header = (struct nlmsghdr *)((char *)error - NLMSG_HDRLEN);
	struct nlattr *text = nlmsg_find_attr(header, sizeof(*error), NLMSGERR_ATTR_MSG);
	struct answer *answer = arg;

	(void)from;
	answer->error = -error->error;
	if (text)
		nla_strlcpy(answer->text, text, sizeof(answer->text));
	return NL_STOP;
}

static int put(struct nl_msg *msg, const struct attribute *attribute)
{
	static const char zeros[256];

	switch (attribute->len) {
	case 1:
		return nla_put_u8(msg, attribute->type, attribute->value);
	case 2:
		return nla_put_u16(msg, attribute->type, attribute->value);
	case 4:
		return nla_put_u32(msg, attribute->type, attribute->value);
	default:
		return nla_put(msg, attribute->type, attribute->len, zeros);
	}
}

static struct nl_sock *connect_socket(void)
{
	struct nl_sock *sock = nl_socket_alloc();
	int on = 1;

	if (sock && !genl_connect(sock) &&
	    !setsockopt(nl_socket_get_fd(sock), SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on)) &&
	    !setsockopt(nl_socket_get_fd(sock), SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on)))
		return sock;
	nl_socket_free(sock);
	return NULL;
}

struct answer request_send(uint8_t command, const struct attribute *attributes)
{
	struct answer answer = { .error = ECOMM };
	struct nl_sock *sock = connect_socket();
	struct nl_msg *msg = nlmsg_alloc();
	int family = sock && msg ? genl_ctrl_resolve(sock, IOLINK_FAMILY_NAME) : -1;
	int err = family < 0 || !genlmsg_put(msg, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, 0, command,
					     IOLINK_FAMILY_VERSION);

	for (; !err && attributes->type; attributes++)
		err = put(msg, attributes);
	if (!err && !nl_socket_modify_err_cb(sock, NL_CB_CUSTOM, take_error, &answer) &&
	    nl_send_auto(sock, msg) >= 0 && !nl_wait_for_ack(sock))
		answer.error = 0;
	nlmsg_free(msg);
	nl_socket_free(sock);
	return answer;
}
