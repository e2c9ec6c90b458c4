// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Requests to the generic netlink family. The replies are walked here because libnl's own loop
 * folds errno into a few codes of its own, and drops the kernel's text.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include <netlink/genl/ctrl.h>

#include "netlink.h"

#define DUMP_ATTEMPTS 16

struct exchange {
	const char *subject;
	const struct iol_class *class; /* NULL if only a verdict is expected */
	struct iol_list *replies;
	uint32_t seq;
	bool finished;
	bool disturbed;
};

int iol_nl_fail(struct iolink_context *ctx, int nl_error)
{
	if (nl_error == -NLE_NOMEM)
		return iol_fail_memory(ctx);
	return iol_fail(ctx, NULL, EIO, "netlink fails: %s", nl_geterror(nl_error));
}

static int resolve(struct iolink_context *ctx, struct nl_sock *sock, int *family, int *group)
{
	int ret = genl_ctrl_resolve(sock, IOLINK_FAMILY_NAME);

	*family = ret;
	if (ret >= 0 && group) {
		ret = genl_ctrl_resolve_grp(sock, IOLINK_FAMILY_NAME, IOLINK_MCGRP_MONITOR);
		*group = ret;
	}
	if (ret == -NLE_OBJ_NOTFOUND)
		return iol_fail(
			ctx, NULL, EPROTONOSUPPORT,
			"no IO-Link support: the module iolink is not loaded, or this is a network namespace without it");
	return ret < 0 ? iol_nl_fail(ctx, ret) : 0;
}

static int connect_socket(struct iolink_context *ctx, struct nl_sock *sock)
{
	int on = 1;
	int fd;

	if (genl_connect(sock) < 0)
		return iol_fail_errno(ctx, NULL, "cannot open a netlink socket");
	fd = nl_socket_get_fd(sock);
	if (setsockopt(fd, SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on)) ||
	    setsockopt(fd, SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on)))
		return iol_fail_errno(ctx, NULL, "cannot set up a netlink socket");
	nl_socket_enable_msg_peek(sock);
	return 0;
}

struct nl_sock *iol_nl_open(struct iolink_context *ctx, int *family, int *group)
{
	struct nl_sock *sock = nl_socket_alloc();

	if (!sock) {
		iol_fail_memory(ctx);
		return NULL;
	}
	if (connect_socket(ctx, sock) || resolve(ctx, sock, family, group)) {
		nl_socket_free(sock);
		errno = ctx->error.errnum;
		return NULL;
	}
	return sock;
}

/* Takes NLMSG_ERROR, which NETLINK_CAP_ACK keeps short, or NLMSG_DONE. */
int iol_nl_verdict(struct iolink_context *ctx, const char *subject, struct nlmsghdr *header)
{
	int fixed = header->nlmsg_type == NLMSG_ERROR ? sizeof(struct nlmsgerr) : sizeof(int);
	char extack[sizeof(ctx->error.extack)] = "";
	struct nlattr *text = NULL;
	int errnum;

	if (!nlmsg_valid_hdr(header, fixed))
		return iol_fail(ctx, subject, EPROTO, "the kernel's reply is cut short");
	errnum = -*(int *)nlmsg_data(header);
	if (!errnum)
		return 0;
	if (header->nlmsg_flags & NLM_F_ACK_TLVS)
		text = nlmsg_find_attr(header, fixed, NLMSGERR_ATTR_MSG);
	if (text && nla_len(text))
		nla_strlcpy(extack, text, sizeof(extack));
	if (*extack)
		return iol_fail_extack(ctx, subject, errnum, extack);
	return iol_fail(ctx, subject, errnum, "%m");
}

static int take_reply(struct iolink_context *ctx, struct exchange *exchange,
		      struct nlmsghdr *header)
{
	struct iol_list *list = exchange->replies;
	void **items;

	if (header->nlmsg_seq != exchange->seq)
		return 0;
	if (header->nlmsg_flags & NLM_F_DUMP_INTR)
		exchange->disturbed = true;
	if (header->nlmsg_type == NLMSG_ERROR || header->nlmsg_type == NLMSG_DONE) {
		exchange->finished = true;
		return iol_nl_verdict(ctx, exchange->subject, header);
	}
	if (header->nlmsg_type != ctx->family || !exchange->class)
		return 0;

	items = reallocarray(list->items, list->count + 1, sizeof(*items));
	if (!items)
		return iol_fail_memory(ctx);
	list->items = items;
	items[list->count] = exchange->class->parse(ctx, header);
	if (!items[list->count])
		return -1;
	list->count++;
	return 0;
}

static int receive(struct iolink_context *ctx, struct exchange *exchange)
{
	struct sockaddr_nl sender;
	struct nlmsghdr *header;
	unsigned char *data;
	int len = nl_recv(ctx->sock, &sender, &data, NULL);
	int ret = 0;

	if (len <= 0)
		return iol_nl_fail(ctx, len ? len : -NLE_MSG_TOOSHORT);
	for (header = (struct nlmsghdr *)data; !ret && !sender.nl_pid && nlmsg_ok(header, len);
	     header = nlmsg_next(header, &len))
		ret = take_reply(ctx, exchange, header);
	free(data);
	return ret;
}

static void disconnect(struct iolink_context *ctx)
{
	int errnum = errno;

	nl_socket_free(ctx->sock);
	ctx->sock = NULL;
	errno = errnum;
}

static int talk_once(struct iolink_context *ctx, struct nl_msg *msg, struct exchange *exchange)
{
	struct nlmsghdr *header = nlmsg_hdr(msg);
	int ret;

	if (!ctx->sock)
		ctx->sock = iol_nl_open(ctx, &ctx->family, NULL);
	if (!ctx->sock)
		return -1;
	header->nlmsg_type = ctx->family;
	header->nlmsg_pid = NL_AUTO_PORT;
	header->nlmsg_seq = NL_AUTO_SEQ;
	ret = nl_send_auto(ctx->sock, msg);
	ret = ret < 0 ? iol_nl_fail(ctx, ret) : 0;

	exchange->seq = header->nlmsg_seq;
	exchange->finished = false;
	exchange->disturbed = false;
	while (!ret && !exchange->finished)
		ret = receive(ctx, exchange);
	/* A dump that was left half read would block the next one. */
	if (!exchange->finished)
		disconnect(ctx);
	return ret;
}

static int talk(struct iolink_context *ctx, struct nl_msg *msg, struct exchange *exchange)
{
	if (!talk_once(ctx, msg, exchange))
		return 0;
	if (errno != ENOENT || ctx->error.extack[0])
		return -1;
	/* The family has gone. If the module was loaded again, it has another number now. */
	disconnect(ctx);
	return talk_once(ctx, msg, exchange);
}

static struct nl_msg *new_message(struct iolink_context *ctx, uint8_t command, int flags)
{
	struct nl_msg *msg = nlmsg_alloc();

	if (msg && genlmsg_put(msg, NL_AUTO_PORT, NL_AUTO_SEQ, 0, 0, flags, command,
			       IOLINK_FAMILY_VERSION))
		return msg;
	nlmsg_free(msg);
	iol_fail_memory(ctx);
	return NULL;
}

struct nl_msg *iol_nl_request(struct iolink_context *ctx, uint8_t command, uint16_t id_attribute,
			      uint32_t id)
{
	struct nl_msg *msg = new_message(ctx, command, 0);

	if (msg && nla_put_u32(msg, id_attribute, id)) {
		nlmsg_free(msg);
		iol_fail_memory(ctx);
		return NULL;
	}
	return msg;
}

int iol_nl_send(struct iolink_context *ctx, const char *subject, struct nl_msg *msg)
{
	struct exchange exchange = { .subject = subject };

	return talk(ctx, msg, &exchange);
}

void iol_list_clear(struct iol_list *list, const struct iol_class *class)
{
	while (list->count)
		class->free(list->items[--list->count]);
	free(list->items);
	list->items = NULL;
}

void *iol_nl_get(struct iolink_context *ctx, const char *subject, const struct iol_class *class,
		 uint32_t id)
{
	struct nl_msg *msg = iol_nl_request(ctx, class->get_command, class->id_attribute, id);
	struct iol_list replies = { 0 };
	struct exchange exchange = { .subject = subject, .class = class, .replies = &replies };
	void *item = NULL;

	if (msg && !talk(ctx, msg, &exchange)) {
		if (replies.count == 1)
			item = replies.items[--replies.count];
		else
			iol_fail(ctx, subject, EPROTO, "the kernel gave %zu replies",
				 replies.count);
	}
	iol_list_clear(&replies, class);
	nlmsg_free(msg);
	return item;
}

int iol_nl_dump(struct iolink_context *ctx, const struct iol_class *class, struct iol_list *list)
{
	struct nl_msg *msg = new_message(ctx, class->get_command, NLM_F_DUMP);
	struct exchange exchange = { .class = class, .replies = list };
	int attempts = DUMP_ATTEMPTS;
	int ret;

	if (!msg)
		return -1;
	do {
		iol_list_clear(list, class);
		ret = talk(ctx, msg, &exchange);
	} while (!ret && exchange.disturbed && --attempts);
	if (!attempts)
		ret = iol_fail(ctx, NULL, EAGAIN, "ports come and go too fast to be listed");
	if (ret)
		iol_list_clear(list, class);
	nlmsg_free(msg);
	return ret;
}
