// SPDX-License-Identifier: LGPL-2.1-or-later
/* The keys of a setup, and the values that they take. */
#include <string.h>

#include "setup.h"

/**
 * iolink_setup_key_name() - list the keys that iolinkd takes and the kernel does not
 * @index: from 0
 *
 * Return: a word such as "backup", or NULL past the last one.
 */
const char *iolink_setup_key_name(size_t index)
{
	return index ? iolink_policy_key_name(index - 1) : IOL_SETUP_PARAMETERS;
}

static const char *kernel_key(struct iol_span word)
{
	for (enum iolink_key key = 0; iolink_key_name(key); key++)
		if (iol_span_is(word, iolink_key_name(key)))
			return iolink_key_name(key);
	return NULL;
}

const char *iol_setup_key(struct iolink_context *ctx, const char *key)
{
	struct iol_span word = iol_span_of(key);
	const char *name = kernel_key(word);
	char choices[256] = "";

	if (name)
		return name;
	for (size_t i = 0; (name = iolink_setup_key_name(i)); i++) {
		if (iol_span_is(word, name))
			return name;
		iol_append(choices, sizeof(choices), ", %s", name);
	}
	iol_fail(ctx, NULL, ENOENT, "unknown key '%s'; there are those of 'iolink set --keys'%s",
		 iol_excerpt(word).text, choices);
	return NULL;
}

int iol_setup_check_value(struct iolink_context *ctx, const char *key, const char *value)
{
	struct iolink_config config = { .ctx = ctx };
	struct iolink_policy *policy;
	int ret;

	if (kernel_key(iol_span_of(key)))
		return iolink_config_set_text(&config, key, value);
	if (!strcmp(key, IOL_SETUP_PARAMETERS))
		return 0;
	policy = iolink_policy_new(ctx);
	ret = policy ? iolink_policy_set_text(policy, key, value) : -1;
	iolink_policy_free(policy);
	return ret;
}

static const struct iol_setup_entry *with_defaults(const struct iolink_setup *setup, size_t section,
						   const char *key)
{
	const struct iol_setup_entry *entry = iol_setup_find_in(setup, section, key);

	return entry ? entry : iol_setup_find(setup, NULL, key);
}

/* The number of an entry, or that of its octets. */
static uint32_t number_of(const struct iol_setup_entry *entry, enum iolink_key key)
{
	struct iolink_config config = {};

	if (entry)
		iolink_config_set_text(&config, entry->key, entry->value);
	return config.values[key].number;
}

static int check_section(const struct iolink_setup *setup, size_t section)
{
	const struct iol_setup_entry *failsafe = with_defaults(setup, section, "failsafe");
	const struct iol_setup_entry *pattern = with_defaults(setup, section, "failsafe-pattern");
	const struct iol_setup_entry *gate = iol_setup_find_in(setup, section, "gate");

	if (number_of(failsafe, IOLINK_KEY_FAILSAFE) == IOLINK_FAILSAFE_PATTERN &&
	    !number_of(pattern, IOLINK_KEY_FAILSAFE_PATTERN)) {
		iol_fail(setup->ctx, NULL, EINVAL, "failsafe = pattern needs a failsafe-pattern");
		return iol_setup_fail_at(setup, (pattern ? pattern : failsafe)->line);
	}
	if (!gate || number_of(gate, IOLINK_KEY_GATE))
		return 0;
	for (size_t i = 0; iolink_setup_key_name(i); i++) {
		const struct iol_setup_entry *entry = with_defaults(setup, section,
								    iolink_setup_key_name(i));

		if (entry && iol_setup_needs_gate(entry)) {
			iol_fail(setup->ctx, NULL, EINVAL,
				 "gate = off contradicts %s in line %u, which needs the gate",
				 entry->key, entry->line);
			return iol_setup_fail_at(setup, gate->line);
		}
	}
	return 0;
}

int iol_setup_check(const struct iolink_setup *setup)
{
	for (size_t i = 0; i < setup->document.section_count; i++)
		if (check_section(setup, i))
			return -1;
	return 0;
}
