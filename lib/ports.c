// SPDX-License-Identifier: LGPL-2.1-or-later
/* Listing ports, finding one, and waiting for its state. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "netlink.h"

struct iolink_status_list {
	struct iol_list ports;
};

void iol_port_name(char name[IOL_NAME_SIZE], uint32_t id)
{
	snprintf(name, IOL_NAME_SIZE, "iolink%u", id);
}

static int compare_ids(const void *left, const void *right)
{
	uint32_t a = iolink_status_get_id(*(void *const *)left);
	uint32_t b = iolink_status_get_id(*(void *const *)right);

	return (a > b) - (a < b);
}

/**
 * iolink_list_ports() - take a snapshot of every port
 * @ctx: a context
 *
 * Return: a list in the order of their numbers, which may be empty; or NULL, with
 * EPROTONOSUPPORT if the kernel has no IO-Link support.
 */
struct iolink_status_list *iolink_list_ports(struct iolink_context *ctx)
{
	struct iolink_status_list *list = iol_alloc(ctx, sizeof(*list));

	if (!list || iol_nl_dump(ctx, &iol_status_class, &list->ports)) {
		free(list);
		return NULL;
	}
	if (list->ports.count)
		qsort(list->ports.items, list->ports.count, sizeof(void *), compare_ids);
	return list;
}

/**
 * iolink_status_list_free() - free a list and its snapshots
 * @list: a list, or NULL
 */
void iolink_status_list_free(struct iolink_status_list *list)
{
	if (list)
		iol_list_clear(&list->ports, &iol_status_class);
	free(list);
}

/**
 * iolink_status_list_get_count() - count the ports of a list
 * @list: a list
 *
 * Return: their number.
 */
size_t iolink_status_list_get_count(const struct iolink_status_list *list)
{
	return list->ports.count;
}

/**
 * iolink_status_list_get() - get a port of a list
 * @list: a list
 * @index: from 0
 *
 * Return: a snapshot that lasts as long as @list, or NULL past the last one.
 */
const struct iolink_status *iolink_status_list_get(const struct iolink_status_list *list,
						   size_t index)
{
	return index < list->ports.count ? list->ports.items[index] : NULL;
}

/**
 * iolink_read_status() - take a snapshot of one port
 * @ctx: a context
 * @id: number of the port
 *
 * Return: a snapshot to free with iolink_status_free(); or NULL, with ENODEV if there is no such
 * port.
 */
struct iolink_status *iolink_read_status(struct iolink_context *ctx, uint32_t id)
{
	char name[IOL_NAME_SIZE];

	iol_port_name(name, id);
	return iol_nl_get(ctx, name, &iol_status_class, id);
}

/* A port of a better rank hides those of a worse one. */
enum rank {
	RANK_NONE,
	RANK_SIMILAR_LABEL,
	RANK_LABEL,
	RANK_NAME,
};

static enum rank rank_port(const struct iolink_status *status, const char *what)
{
	const char *label = iolink_status_get_label(status);
	struct iol_span span = iol_span_of(what);
	uint32_t id;

	/* A number never means a label, or its meaning would change when a port goes. */
	if (!iolink_parse_number(NULL, what, UINT32_MAX, &id))
		return id == iolink_status_get_id(status) ? RANK_NAME : RANK_NONE;
	if (iol_span_is(span, iolink_status_get_name(status)))
		return RANK_NAME;
	if (!strcmp(what, iolink_status_get_path(status)) || (label && !strcmp(what, label)))
		return RANK_LABEL;
	return label && iol_span_is(span, label) ? RANK_SIMILAR_LABEL : RANK_NONE;
}

/* Returns how many ports match best, and the id of one of them. */
static size_t match_ports(const struct iol_list *ports, const char *what, uint32_t *id)
{
	enum rank best = RANK_SIMILAR_LABEL;
	size_t matches = 0;

	for (size_t i = 0; i < ports->count; i++) {
		enum rank rank = rank_port(ports->items[i], what);

		if (rank < best)
			continue;
		matches = rank > best ? 1 : matches + 1;
		best = rank;
		*id = iolink_status_get_id(ports->items[i]);
	}
	return matches;
}

static size_t match_node(const struct iol_list *ports, const char *path, uint32_t *id)
{
	char *node = realpath(path, NULL);
	size_t matches = 0;

	if (node && !strncmp(node, "/dev/iolink", strlen("/dev/iolink")))
		matches = match_ports(ports, node + strlen("/dev/"), id);
	free(node);
	return matches;
}

/**
 * iolink_find_port() - find the port that a user means
 * @ctx: a context
 * @what: a number ("0"), a name ("iolink0"), a label ("X1"), a hardware path, or the device node
 *	or a link to it
 * @id: takes the number of the port
 *
 * A number is never taken for a label. The letter case of a label matters only where it tells
 * two ports apart.
 *
 * Return: 0, or -1 with ENODEV if no port matches and ENOTUNIQ if several do.
 */
int iolink_find_port(struct iolink_context *ctx, const char *what, uint32_t *id)
{
	struct iolink_status_list *list = iolink_list_ports(ctx);
	struct iol_span span = iol_span_of(what);
	uint32_t found = 0;
	size_t matches;
	bool none;

	if (!list)
		return -1;
	matches = match_ports(&list->ports, what, &found);
	if (!matches && strchr(what, '/'))
		matches = match_node(&list->ports, what, &found);
	none = !list->ports.count;
	iolink_status_list_free(list);

	if (!matches)
		return iol_fail(ctx, NULL, ENODEV, "no such port: '%s'%s", iol_excerpt(span).text,
				none ? " (no transceiver has been found)" : "");
	if (matches > 1)
		return iol_fail(ctx, NULL, ENOTUNIQ,
				"%zu ports are called '%s': give a name or a hardware path",
				matches, iol_excerpt(span).text);
	*id = found;
	return 0;
}

static bool is_in(const struct iolink_status *status, uint32_t states)
{
	uint32_t state = iolink_status_get_state(status);

	return state < 32 && (states & IOLINK_STATE_BIT(state));
}

static void fail_waiting(struct iolink_context *ctx, const struct iolink_status *status)
{
	enum iolink_reason reason = iolink_status_get_reason(status);
	enum iolink_step step = iolink_status_get_step(status);
	char why[160] = "";

	if (reason != IOLINK_REASON_NONE)
		iol_append(why, sizeof(why), ": %s", iolink_enum_text(IOLINK_ENUM_REASON, reason));
	if (reason != IOLINK_REASON_NONE && step != IOLINK_STEP_NONE)
		iol_append(why, sizeof(why), " (step %s)",
			   iolink_enum_name(IOLINK_ENUM_STEP, step));
	iol_fail(ctx, iolink_status_get_name(status), ETIMEDOUT, "timed out in state %s%s",
		 iolink_enum_name(IOLINK_ENUM_STATE, iolink_status_get_state(status)), why);
	ctx->error.reason = reason;
	ctx->error.step = step;
}

/* Returns 1 when the port is worth another look, 0 at the deadline, or -1. */
static int wait_for_news(struct iolink_monitor *monitor, uint32_t id, int64_t deadline)
{
	const struct iolink_notification *ntf;

	while (!iol_expired(deadline)) {
		int ret = iol_monitor_read_until(monitor, &ntf, deadline);

		if (ret <= 0)
			return ret;
		if (iolink_notification_get_kind(ntf) == IOLINK_MONITOR_OVERRUN ||
		    (iolink_notification_get_status(ntf) &&
		     iolink_notification_get_port_id(ntf) == id))
			return 1;
	}
	return 0;
}

/**
 * iolink_wait_state() - wait until a port is in one of some states
 * @ctx: a context
 * @id: number of the port
 * @states: a set such as ``IOLINK_STATE_BIT(IOLINK_STATE_OPERATE)``
 * @timeout_ns: the longest wait; 0 not to wait, or %IOLINK_FOREVER
 *
 * A state that has passed before it could be looked at does not count; a monitor reports those
 * too.
 *
 * Return: a snapshot to free with iolink_status_free(); or NULL, with ENODEV if the port is not
 * there or goes, EINTR, or ETIMEDOUT and the port's reason and step.
 */
struct iolink_status *iolink_wait_state(struct iolink_context *ctx, uint32_t id, uint32_t states,
					int64_t timeout_ns)
{
	int64_t deadline = iol_deadline(timeout_ns);
	/* Listen first, so that no change falls between the look and the wait. */
	struct iolink_monitor *monitor = iol_monitor_open_bare(ctx);
	struct iolink_status *status = NULL;
	int news = 1;

	while (monitor && news >= 0) {
		status = iolink_read_status(ctx, id);
		if (!status || is_in(status, states))
			break;
		if (news) {
			news = wait_for_news(monitor, id, deadline);
		} else {
			fail_waiting(ctx, status);
			news = -1;
		}
		iolink_status_free(status);
		status = NULL;
	}
	iolink_monitor_close(monitor);
	return status;
}
