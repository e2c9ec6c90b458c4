// SPDX-License-Identifier: LGPL-2.1-or-later
/* What a setup says about one port. */
#include <string.h>

#include "setup.h"

enum iol_rank iol_setup_rank(const struct iol_setup_section *section,
			     const struct iolink_status *port)
{
	struct iol_span name = iol_span_of(section->name);
	const char *label;
	uint32_t id;

	if (section->kind == IOL_SECTION_DEFAULTS)
		return IOL_RANK_DEFAULTS;
	if (section->kind != IOL_SECTION_PORT || !port)
		return IOL_RANK_NONE;
	/* As on the command line, a number never means a label. */
	if (!iolink_parse_number(NULL, section->name, UINT32_MAX, &id))
		return id == iolink_status_get_id(port) ? IOL_RANK_NAME : IOL_RANK_NONE;
	if (iol_span_is(name, iolink_status_get_name(port)))
		return IOL_RANK_NAME;
	if (iol_span_is(name, iolink_status_get_path(port)))
		return IOL_RANK_PATH;
	label = iolink_status_get_label(port);
	return label && iol_span_is(name, label) ? IOL_RANK_LABEL : IOL_RANK_NONE;
}

static enum iol_rank entry_rank(const struct iolink_setup *setup,
				const struct iol_setup_entry *entry,
				const struct iolink_status *port)
{
	return iol_setup_rank(&setup->document.sections[entry->section], port);
}

const struct iol_setup_entry *iol_setup_find_in(const struct iolink_setup *setup, size_t section,
						const char *key)
{
	for (size_t i = 0; i < setup->document.entry_count; i++) {
		const struct iol_setup_entry *entry = &setup->document.entries[i];

		if (entry->section == section && !strcmp(entry->key, key))
			return entry;
	}
	return NULL;
}

const struct iol_setup_entry *iol_setup_find(const struct iolink_setup *setup,
					     const struct iolink_status *port, const char *key)
{
	const struct iol_setup_entry *found = NULL;
	struct iol_span wanted = iol_span_of(key);
	enum iol_rank best = IOL_RANK_DEFAULTS;

	for (size_t i = 0; i < setup->document.entry_count; i++) {
		const struct iol_setup_entry *entry = &setup->document.entries[i];

		if (iol_span_is(wanted, entry->key) && entry_rank(setup, entry, port) >= best) {
			best = entry_rank(setup, entry, port);
			found = entry;
		}
	}
	return found;
}

static const struct iol_setup_section *port_section(const struct iolink_setup *setup, size_t index)
{
	for (size_t i = 0; i < setup->document.section_count; i++)
		if (setup->document.sections[i].kind == IOL_SECTION_PORT && !index--)
			return &setup->document.sections[i];
	return NULL;
}

/**
 * iolink_setup_get_section() - list the sections that are about ports
 * @setup: a setup
 * @index: from 0
 *
 * Return: the label, hardware path or name as the file has it, or NULL past the last one.
 */
const char *iolink_setup_get_section(const struct iolink_setup *setup, size_t index)
{
	const struct iol_setup_section *section = port_section(setup, index);

	return section ? section->name : NULL;
}

/**
 * iolink_setup_section_matches() - tell whether a section is about a port
 * @setup: a setup
 * @index: as for iolink_setup_get_section()
 * @port: a port
 *
 * Return: true if the section has the port's label, hardware path, name or number.
 */
bool iolink_setup_section_matches(const struct iolink_setup *setup, size_t index,
				  const struct iolink_status *port)
{
	const struct iol_setup_section *section = port_section(setup, index);

	return section && iol_setup_rank(section, port) != IOL_RANK_NONE;
}

/**
 * iolink_setup_get() - get the value of a key for a port
 * @setup: a setup
 * @port: a port, or NULL for the defaults
 * @key: a word of iolink_key_name() or iolink_setup_key_name()
 *
 * The section with the hardware path wins over that with the label, that over the one with the
 * name, and that over the defaults.
 *
 * Return: the value without its quotes, which lasts until the next change; or NULL if it is unset.
 */
const char *iolink_setup_get(const struct iolink_setup *setup, const struct iolink_status *port,
			     const char *key)
{
	const struct iol_setup_entry *entry = iol_setup_find(setup, port, key);

	return entry ? entry->value : NULL;
}

/* Values were checked when they came in, so setting them cannot fail. */
static void gather(const struct iolink_setup *setup, const struct iolink_status *port,
		   bool controller, enum iol_rank least, struct iolink_config *config)
{
	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		const struct iol_setup_entry *entry;

		if (iolink_key_is_controller(key) != controller)
			continue;
		entry = iol_setup_find(setup, port, iolink_key_name(key));
		if (entry && entry_rank(setup, entry, port) >= least)
			iolink_config_set_text(config, entry->key, entry->value);
	}
}

/**
 * iolink_setup_new_config() - get the settings of a port that the kernel takes
 * @setup: a setup
 * @port: a port, or NULL for the defaults
 *
 * Return: those that the file names, and the gate if the port needs a supervisor; or NULL without
 * memory.
 */
struct iolink_config *iolink_setup_new_config(const struct iolink_setup *setup,
					      const struct iolink_status *port)
{
	struct iolink_config *config = iolink_config_new(setup->ctx);

	if (!config)
		return NULL;
	gather(setup, port, false, IOL_RANK_DEFAULTS, config);
	if (iolink_setup_needs_supervisor(setup, port))
		iolink_config_set(config, IOLINK_KEY_GATE, 1);
	return config;
}

/**
 * iolink_setup_new_controller_config() - get the settings of a controller
 * @setup: a setup
 * @ports: all ports
 * @controller_id: number of the controller
 *
 * They stand in the defaults or in the section of any of its ports. The last port wins.
 *
 * Return: those that the file names, or NULL without memory.
 */
struct iolink_config *iolink_setup_new_controller_config(const struct iolink_setup *setup,
							 const struct iolink_status_list *ports,
							 uint32_t controller_id)
{
	struct iolink_config *config = iolink_config_new(setup->ctx);

	if (!config)
		return NULL;
	gather(setup, NULL, true, IOL_RANK_DEFAULTS, config);
	for (size_t i = 0; i < iolink_status_list_get_count(ports); i++) {
		const struct iolink_status *port = iolink_status_list_get(ports, i);

		if (iolink_status_get_controller_id(port) == controller_id)
			gather(setup, port, true, IOL_RANK_NAME, config);
	}
	return config;
}

/**
 * iolink_setup_new_initial_config() - get the settings that every port starts with
 * @ctx: takes its errors; may be NULL
 *
 * Return: all but those that depend on the hardware, which are the offloads, the tuning of L+ and
 * the settings of a controller; or NULL without memory.
 */
struct iolink_config *iolink_setup_new_initial_config(struct iolink_context *ctx)
{
	static const struct {
		enum iolink_key key;
		uint32_t value;
	} numbers[] = {
		{ IOLINK_KEY_MODE, IOLINK_MODE_OFF },
		{ IOLINK_KEY_CYCLE_US, 0 },
		{ IOLINK_KEY_POWER, 1 },
		{ IOLINK_KEY_CLASS_B_POWER, 1 },
		{ IOLINK_KEY_VENDOR_ID, 0 },
		{ IOLINK_KEY_DEVICE_ID, 0 },
		{ IOLINK_KEY_REVISION, 0 },
		{ IOLINK_KEY_GATE, 0 },
		{ IOLINK_KEY_FAILSAFE, IOLINK_FAILSAFE_OFF },
		{ IOLINK_KEY_ISDU_TIMEOUT_MS, 5000 },
		{ IOLINK_KEY_SLOW_DEVICE, 0 },
		{ IOLINK_KEY_INPUT_FILTER_US, 0 },
		{ IOLINK_KEY_SYNC, IOLINK_SYNC_FREE },
		{ IOLINK_KEY_SYNC_BASE_US, 1000 },
		{ IOLINK_KEY_SYNC_MULTIPLE, 0 },
		{ IOLINK_KEY_SYNC_OFFSET_US, 0 },
	};
	struct iolink_config *config = iolink_config_new(ctx);

	if (!config)
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		iolink_config_set(config, numbers[i].key, numbers[i].value);
	iolink_config_set_octets(config, IOLINK_KEY_FAILSAFE_PATTERN, NULL, 0);
	iolink_config_set_octets(config, IOLINK_KEY_PAGE2, NULL, 0);
	return config;
}
