// SPDX-License-Identifier: LGPL-2.1-or-later
/* Changing a setup, one line at a time. */
#include <stdlib.h>
#include <string.h>

#include "setup.h"

/* Text that replaces a part of the file: perhaps a section, perhaps a key, perhaps a value. */
struct splice {
	size_t start;
	size_t end;
	const char *section;
	const char *key;
	const char *value;
};

static int apply(struct iolink_setup *setup, struct splice splice)
{
	const char *old = setup->document.text;
	char *text = NULL;
	size_t len;
	FILE *file = open_memstream(&text, &len);

	if (!file)
		return iol_fail_memory(setup->ctx);
	fwrite(old, 1, splice.start, file);
	if (splice.section)
		fprintf(file, "%s[%s]\n", splice.start ? "\n" : "", splice.section);
	if (splice.key)
		fprintf(file, "%s = ", splice.key);
	if (splice.value)
		iol_put_value(file, splice.value, false);
	if (splice.key)
		fputc('\n', file);
	else if (splice.value && strchr("#;", old[splice.end]))
		fputc(' ', file);
	fputs(old + splice.end, file);
	if (ferror(file) | fclose(file)) {
		free(text);
		return iol_fail_memory(setup->ctx);
	}
	return iol_setup_take_text(setup, text);
}

/* Whether a section with the port's label would mean this port and no other. */
static bool has_own_label(struct iolink_context *ctx, const struct iolink_status *port)
{
	static const char *const reserved[] = { IOL_SETUP_HEAD, IOL_SETUP_DEFAULTS, "default" };
	const char *label = iolink_status_get_label(port);
	struct iol_setup_section section = { .name = (char *)label, .kind = IOL_SECTION_PORT };
	struct iolink_status_list *ports;
	bool own;

	if (!label || !*label || iol_setup_rank(&section, port) != IOL_RANK_LABEL)
		return false;
	for (const char *c = label; *c; c++)
		if (*c < ' ' || *c > '~' || *c == ']')
			return false;
	for (size_t i = 0; i < ARRAY_SIZE(reserved); i++)
		if (iol_span_is(iol_span_of(label), reserved[i]))
			return false;

	ports = iolink_list_ports(ctx);
	own = ports;
	for (size_t i = 0; own && i < iolink_status_list_get_count(ports); i++) {
		const struct iolink_status *other = iolink_status_list_get(ports, i);

		own = iolink_status_get_id(other) == iolink_status_get_id(port) ||
		      iol_setup_rank(&section, other) == IOL_RANK_NONE;
	}
	iolink_status_list_free(ports);
	return own;
}

/* The sections that a change for @port may touch have at least this rank. */
static enum iol_rank least_rank(struct iolink_context *ctx, const struct iolink_status *port,
				const char **new_section)
{
	if (!port) {
		*new_section = IOL_SETUP_DEFAULTS;
		return IOL_RANK_DEFAULTS;
	}
	if (has_own_label(ctx, port)) {
		*new_section = iolink_status_get_label(port);
		return IOL_RANK_NAME;
	}
	*new_section = iolink_status_get_path(port);
	return iolink_status_get_label(port) ? IOL_RANK_PATH : IOL_RANK_NAME;
}

static int change(struct iolink_setup *setup, const struct iolink_status *port, const char *key,
		  const char *value)
{
	const struct iol_setup_document *document = &setup->document;
	const struct iol_setup_entry *entry = iol_setup_find(setup, port, key);
	struct splice splice = { .key = key, .value = value, .start = strlen(document->text) };
	enum iol_rank best = least_rank(setup->ctx, port, &splice.section);

	if (entry && iol_setup_rank(&document->sections[entry->section], port) >= best)
		return apply(setup, (struct splice){ entry->value_start, entry->value_end,
						     .value = value });
	for (size_t i = 0; i < document->section_count; i++) {
		enum iol_rank rank = iol_setup_rank(&document->sections[i], port);

		if (rank >= best) {
			best = rank;
			splice.section = NULL;
			splice.start = document->sections[i].end;
		}
	}
	splice.end = splice.start;
	return apply(setup, splice);
}

static int take_out(struct iolink_setup *setup, const struct iolink_status *port, const char *key)
{
	const char *unused;
	enum iol_rank least = least_rank(setup->ctx, port, &unused);
	struct splice line = {};

	for (;;) {
		const struct iol_setup_entry *entry = iol_setup_find(setup, port, key);

		if (!entry ||
		    iol_setup_rank(&setup->document.sections[entry->section], port) < least)
			return 0;
		line.start = entry->start;
		line.end = entry->end;
		if (apply(setup, line))
			return -1;
	}
}

/**
 * iolink_setup_set() - change one key of a port
 * @setup: a setup
 * @port: a port, or NULL for the defaults
 * @key: a word of iolink_key_name() or iolink_setup_key_name()
 * @value: as the file would have it, without quotes; NULL to take the key out
 *
 * A port without a section gets one: with its label if no other port has that, and else with its
 * hardware path. Whether the settings fit together is checked by iolink_setup_save().
 *
 * Return: 0; or -1 with ENOENT for an unknown key, and otherwise for a value that is wrong.
 */
int iolink_setup_set(struct iolink_setup *setup, const struct iolink_status *port, const char *key,
		     const char *value)
{
	key = iol_setup_key(setup->ctx, key);
	if (!key || (value && iol_setup_check_value(setup->ctx, key, value)))
		return -1;
	return value ? change(setup, port, key, value) : take_out(setup, port, key);
}

static int adopt(struct iolink_setup *setup, const struct iolink_status *port,
		 const struct iolink_config *running, const struct iolink_config *expected)
{
	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		char is[IOLINK_VALUE_SIZE], was[IOLINK_VALUE_SIZE] = "";

		if (!iolink_config_has(running, key))
			continue;
		if (key == IOLINK_KEY_GATE && iolink_setup_needs_supervisor(setup, port))
			continue;
		iolink_config_get_text(running, key, is, sizeof(is));
		iolink_config_get_text(expected, key, was, sizeof(was));
		if (strcmp(is, was) != 0 && iolink_setup_set(setup, port, iolink_key_name(key), is))
			return -1;
	}
	return 0;
}

/**
 * iolink_setup_adopt() - take over the settings that a port runs with
 * @setup: a setup
 * @port: a port
 * @controller: the port's controller, or NULL to leave its settings out
 *
 * Only what differs from the file is written, or from the initial settings where the file is
 * silent. What the kernel does not know, such as the policy of data storage, stays as it is.
 *
 * Return: 0, or -1 with a part of the settings taken over.
 */
int iolink_setup_adopt(struct iolink_setup *setup, const struct iolink_status *port,
		       const struct iolink_controller *controller)
{
	struct iolink_config *expected = iolink_setup_new_initial_config(setup->ctx);
	int ret;

	if (!expected)
		return -1;
	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		const char *value = iolink_setup_get(setup, port, iolink_key_name(key));

		if (value)
			iolink_config_set_text(expected, iolink_key_name(key), value);
	}
	ret = adopt(setup, port, iolink_status_get_config(port), expected);
	if (!ret && controller)
		ret = adopt(setup, port, iolink_controller_get_config(controller), expected);
	iolink_config_free(expected);
	return ret;
}
