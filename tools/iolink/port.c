// SPDX-License-Identifier: GPL-2.0
/* From the words of a command line to ports. */
#include <errno.h>
#include <string.h>

#include "port.h"

struct iolink_context *context(void)
{
	static struct iolink_context *ctx;

	if (!ctx)
		ctx = must(iolink_context_new());
	return ctx;
}

const char *library_message(void)
{
	static char *message;

	free(message);
	message = text_unescape(iolink_error_get_message(iolink_get_error(context())));
	return message;
}

void notice_library(const char *prefix, const char *message)
{
	char *text = text_unescape(message);

	notice("%s%s", prefix, text);
	free(text);
}

int fail_library(void)
{
	end_progress();
	return fail("%s", library_message());
}

void die_library(void)
{
	exit(fail_library());
}

uint32_t parse_enum(const char *what, enum iolink_enum type, const char *text)
{
	uint32_t value;

	if (iolink_parse_enum(context(), type, text, &value))
		usage_error("%s: %s", what, iolink_error_get_message(iolink_get_error(context())));
	return value;
}

uint32_t port_find(const char *text)
{
	uint32_t id;

	if (iolink_find_port(context(), text, &id))
		die_library();
	return id;
}

struct iolink_status *port_status(uint32_t id)
{
	struct iolink_status *status = iolink_read_status(context(), id);

	if (!status)
		die_library();
	return status;
}

uint32_t port_generation(uint32_t id)
{
	struct iolink_status *status = port_status(id);
	uint32_t generation = iolink_status_get_generation(status);

	iolink_status_free(status);
	return generation;
}

struct iolink_port *port_open(uint32_t id, unsigned int flags)
{
	struct iolink_port *port = iolink_port_open(context(), id, flags);

	if (!port)
		die_library();
	return port;
}

int fail_port(uint32_t id, const char *problem)
{
	struct iolink_status *status = port_status(id);
	char *state = describe_state(status);

	fail("%s: %s; its state is %s", iolink_status_get_name(status), problem, state);
	free(state);
	iolink_status_free(status);
	return EXIT_FAILURE;
}

bool selection_has(const struct selection *selection, uint32_t id)
{
	for (size_t i = 0; i < selection->count; i++)
		if (iolink_status_get_id(selection->ports[i]) == id)
			return true;
	return false;
}

/* All ports if @id is NULL. */
static void select_matching(struct selection *selection, const uint32_t *id)
{
	for (size_t i = 0; i < iolink_status_list_get_count(selection->all); i++) {
		const struct iolink_status *status = iolink_status_list_get(selection->all, i);
		uint32_t candidate = iolink_status_get_id(status);

		if ((!id || *id == candidate) && !selection_has(selection, candidate))
			selection->ports[selection->count++] = status;
	}
	if (id && !selection_has(selection, *id))
		exit(fail("there is no port %u", *id));
}

static void select_word(struct selection *selection, const char *word)
{
	char *copy, *rest;
	uint32_t id;

	/* A label may be "all", or hold a comma: the narrower meaning wins. */
	if (!iolink_find_port(context(), word, &id)) {
		select_matching(selection, &id);
		return;
	}
	if (errno != ENODEV)
		die_library();
	if (!strcmp(word, "all")) {
		select_matching(selection, NULL);
		return;
	}
	copy = must(strdup(word));
	for (rest = copy; rest;) {
		id = port_find(strsep(&rest, ","));
		select_matching(selection, &id);
	}
	free(copy);
}

void select_ports(struct selection *selection, int count, char *const *words)
{
	size_t room;

	selection->all = iolink_list_ports(context());
	if (!selection->all)
		die_library();
	room = iolink_status_list_get_count(selection->all) + 1;
	selection->ports = must(calloc(room, sizeof(void *)));
	selection->count = 0;

	if (!count)
		select_matching(selection, NULL);
	for (int i = 0; i < count; i++)
		select_word(selection, words[i]);
}

void selection_free(struct selection *selection)
{
	free(selection->ports);
	iolink_status_list_free(selection->all);
}
