// SPDX-License-Identifier: LGPL-2.1-or-later
/* What a setup asks of a port's supervisor: checks, data storage and a parameter file. */
#include <stdlib.h>
#include <string.h>

#include "setup.h"

static bool names_file(const struct iol_setup_entry *entry)
{
	return entry && !strcmp(entry->key, IOL_SETUP_PARAMETERS) && *entry->value &&
	       !iol_span_is(iol_span_of(entry->value), "none");
}

bool iol_setup_needs_gate(const struct iol_setup_entry *entry)
{
	struct iolink_policy *policy;
	bool needed;

	if (!strcmp(entry->key, IOL_SETUP_PARAMETERS))
		return names_file(entry);
	/* Without memory, rather hold a device than let it go unchecked. */
	policy = iolink_policy_new(NULL);
	needed = !policy || iolink_policy_set_text(policy, entry->key, entry->value) ||
		 iolink_policy_needs_gate(policy);
	iolink_policy_free(policy);
	return needed;
}

/**
 * iolink_setup_needs_supervisor() - tell whether iolinkd has to see each device before it operates
 * @setup: a setup
 * @port: a port, or NULL for the defaults
 *
 * Return: true if the port has data storage, a serial number to check or a parameter file.
 */
bool iolink_setup_needs_supervisor(const struct iolink_setup *setup,
				   const struct iolink_status *port)
{
	for (size_t i = 0; iolink_setup_key_name(i); i++) {
		const struct iol_setup_entry *entry = iol_setup_find(setup, port,
								     iolink_setup_key_name(i));

		if (entry && iol_setup_needs_gate(entry))
			return true;
	}
	return false;
}

/**
 * iolink_setup_new_policy() - get the checks and the data storage of a port
 * @setup: a setup
 * @port: a port, or NULL for the defaults
 *
 * Return: a policy to free with iolink_policy_free(), or NULL without memory.
 */
struct iolink_policy *iolink_setup_new_policy(const struct iolink_setup *setup,
					      const struct iolink_status *port)
{
	struct iolink_policy *policy = iolink_policy_new(setup->ctx);

	for (size_t i = 0; policy && iolink_policy_key_name(i); i++) {
		const char *key = iolink_policy_key_name(i);
		const char *value = iolink_setup_get(setup, port, key);

		if (value && iolink_policy_set_text(policy, key, value)) {
			iolink_policy_free(policy);
			return NULL;
		}
	}
	return policy;
}

static char *path_of(const struct iolink_setup *setup, const struct iol_setup_entry *entry)
{
	const char *slash = strrchr(setup->name, '/');
	int len = slash && *entry->value != '/' ? (int)(slash + 1 - setup->name) : 0;
	char *path;

	if (asprintf(&path, "%.*s%s", len, setup->name, entry->value) >= 0)
		return path;
	iol_fail_memory(setup->ctx);
	return NULL;
}

/**
 * iolink_setup_find_parameter_file() - get the path of a port's parameter file
 * @setup: a setup
 * @port: a port, or NULL for the defaults
 *
 * A relative path in the setup starts from the setup's own directory.
 *
 * Return: a path to free(); or NULL, with ENOENT if the setup names none.
 */
char *iolink_setup_find_parameter_file(const struct iolink_setup *setup,
				       const struct iolink_status *port)
{
	const struct iol_setup_entry *entry = iol_setup_find(setup, port, IOL_SETUP_PARAMETERS);

	if (names_file(entry))
		return path_of(setup, entry);
	iol_fail(setup->ctx, port ? iolink_status_get_name(port) : NULL, ENOENT,
		 "there is no parameter file");
	return NULL;
}

/**
 * iolink_setup_check_files() - read the parameter files that a setup names
 * @setup: a setup
 *
 * This checks their syntax. Their names and values need a description.
 *
 * Return: 0, or -1 as iolink_params_load() fails, with the line of the setup in the message.
 */
int iolink_setup_check_files(const struct iolink_setup *setup)
{
	for (size_t i = 0; i < setup->document.entry_count; i++) {
		const struct iol_setup_entry *entry = &setup->document.entries[i];
		struct iolink_params *params;
		char *path;

		if (!names_file(entry))
			continue;
		path = path_of(setup, entry);
		params = path ? iolink_params_load(setup->ctx, path) : NULL;
		free(path);
		if (!params)
			return iol_setup_fail_at(setup, entry->line);
		iolink_params_free(params);
	}
	return 0;
}
