// SPDX-License-Identifier: GPL-2.0
/*
 * The settings of a port. The kernel ignores a value that it has already, but somebody may have
 * changed one since. So the service remembers what it has applied in this boot, and leaves a
 * running port alone while the file says the same.
 */
#include <stdio.h>
#include <string.h>

#include "iolinkd.h"

#define SUFFIX	     ".applied"
#define KEY_BIT(key) (UINT32_C(1) << (key))

static uint32_t boot_checksum(void)
{
	char id[RECORD_SIZE];

	record_read("/proc/sys/kernel/random/boot_id", id);
	return checksum_add(0, id, strlen(id));
}

static void recall(struct site *site, struct settings *settings)
{
	char *path = record_path(site->store, site->id, SUFFIX);
	char text[RECORD_SIZE], *next = text;

	record_read(path, text);
	free(path);
	if (strtoul(next, &next, 16) != 1)
		return;
	settings->this_boot = strtoul(next, &next, 16) == boot_checksum();
	settings->checksum = strtoul(next, &next, 16);
	settings->keys = strtoul(next, &next, 16);
	settings->supervised = strtoul(next, &next, 16);
	if (!settings->this_boot)
		settings->keys = 0;
}

static void remember(struct site *site, const struct settings *settings)
{
	char *path = record_path(site->store, site->id, SUFFIX);
	char *text = format_text("1 %08x %08x %08x %d\n", settings->this_boot ? boot_checksum() : 0,
				 settings->checksum, settings->keys, settings->supervised);
	char old[RECORD_SIZE];

	record_read(path, old);
	if (strcmp(old, text) != 0)
		record_write(path, text);
	free(text);
	free(path);
}

static uint32_t summarise(const struct iolink_config *config, uint32_t *keys)
{
	uint32_t sum = 0;

	*keys = 0;
	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		char value[IOLINK_VALUE_SIZE] = "";

		if (!iolink_config_get_text(config, key, value, sizeof(value)))
			*keys |= KEY_BIT(key);
		sum = checksum_add(sum, value, strlen(value) + 1);
	}
	return sum;
}

static bool is_running(const struct iolink_status *status)
{
	enum iolink_state state = iolink_status_get_state(status);

	return state == IOLINK_STATE_OPERATE || state == IOLINK_STATE_DIGITAL_IN ||
	       state == IOLINK_STATE_DIGITAL_OUT;
}

bool settings_want(struct site *site, struct settings *settings, const struct iolink_status *status,
		   struct iolink_config *wanted)
{
	uint32_t keys, checksum = summarise(wanted, &keys);

	iolink_config_free(settings->wanted);
	settings->wanted = wanted;
	if (!settings->started) {
		recall(site, settings);
		settings->started = true;
		if (!is_running(status))
			settings->this_boot = false;
	}
	if (!keys && !settings->keys)
		return false;
	return !settings->this_boot || checksum != settings->checksum;
}

/* A key that has left the file goes back to what it is after a boot. */
static struct iolink_config *new_change(struct site *site, const struct settings *settings,
					const struct iolink_config *present)
{
	struct iolink_config *change = must(iolink_setup_new_initial_config(site->ctx));

	for (enum iolink_key key = 0; iolink_key_name(key); key++)
		if (!(settings->keys & KEY_BIT(key)) || !iolink_config_has(present, key))
			iolink_config_unset(change, key);
	iolink_config_merge(change, settings->wanted);
	return change;
}

int settings_apply(struct site *site, struct settings *settings)
{
	struct iolink_status *before = iolink_read_status(site->ctx, site->id), *after;
	struct iolink_config *change;
	int ret;

	if (!before)
		return -1;
	change = new_change(site, settings, iolink_status_get_config(before));
	ret = iolink_configure(site->ctx, site->id, change, 0);
	if (!ret) {
		after = iolink_read_status(site->ctx, site->id);
		if (after)
			log_changes(site->name, iolink_status_get_config(before),
				    iolink_status_get_config(after));
		iolink_status_free(after);
		settings->checksum = summarise(settings->wanted, &settings->keys);
		settings->this_boot = true;
		remember(site, settings);
	}
	iolink_config_free(change);
	iolink_status_free(before);
	return ret;
}

void settings_note_supervised(struct site *site, struct settings *settings, bool supervised)
{
	if (settings->supervised == supervised)
		return;
	settings->supervised = supervised;
	remember(site, settings);
}
