// SPDX-License-Identifier: LGPL-2.1-or-later
/* A set of settings with their values. */
#include <stdlib.h>
#include <string.h>

#include "keys.h"

/**
 * iolink_config_new() - make an empty configuration
 * @ctx: takes its errors; may be NULL
 *
 * Return: the configuration, or NULL without memory.
 */
struct iolink_config *iolink_config_new(struct iolink_context *ctx)
{
	struct iolink_config *config = iol_alloc(ctx, sizeof(*config));

	if (config)
		config->ctx = iol_context_get(ctx);
	return config;
}

/**
 * iolink_config_free() - free a configuration
 * @config: a configuration, or NULL
 */
void iolink_config_free(struct iolink_config *config)
{
	if (!config)
		return;
	iolink_context_free(config->ctx);
	free(config);
}

static const struct iol_key *checked_key(struct iolink_context *ctx, enum iolink_key key,
					 bool octets)
{
	const struct iol_key *info = iol_key(key);

	if (!info) {
		iol_fail(ctx, NULL, EINVAL, "there is no setting %d", key);
		return NULL;
	}
	if (octets != (info->kind == IOL_KIND_OCTETS)) {
		iol_fail(ctx, info->name, EINVAL, "takes %s", octets ? "a number" : "octets");
		return NULL;
	}
	return info;
}

/**
 * iolink_config_set() - set a number
 * @config: a configuration
 * @key: a setting
 * @value: in the unit that the name of @key gives; 1 or 0 for on or off
 *
 * The kernel judges the value when the configuration is applied.
 *
 * Return: 0, or -1 with EINVAL for a key that takes no number and ERANGE for a value that its
 * attribute cannot carry.
 */
int iolink_config_set(struct iolink_config *config, enum iolink_key key, uint32_t value)
{
	const struct iol_key *info = checked_key(config->ctx, key, false);

	if (!info)
		return -1;
	if (info->kind == IOL_KIND_SWITCH && value > 1)
		return iol_fail(config->ctx, info->name, ERANGE, "%u is neither 0 nor 1", value);
	if (iol_key_is_u8(info) && value > UINT8_MAX)
		return iol_fail(config->ctx, info->name, ERANGE, "%u is more than an octet", value);
	config->values[key] = (struct iol_value){ .set = true, .number = value };
	return 0;
}

/**
 * iolink_config_set_octets() - set the fail-safe pattern or the presets of page 2
 * @config: a configuration
 * @key: a setting
 * @data: the octets, which are copied
 * @len: their number; 0 for none
 *
 * Return: 0, or -1 with EINVAL for a key that takes no octets and EMSGSIZE for too many.
 */
int iolink_config_set_octets(struct iolink_config *config, enum iolink_key key, const void *data,
			     size_t len)
{
	const struct iol_key *info = checked_key(config->ctx, key, true);
	struct iol_value value = { .set = true, .number = len };

	if (!info)
		return -1;
	if (len > info->max)
		return iol_fail(config->ctx, info->name, EMSGSIZE,
				"%zu octets are too many (at most %u)", len, info->max);
	if (len)
		memcpy(value.octets, data, len);
	config->values[key] = value;
	return 0;
}

/**
 * iolink_config_unset() - take a setting out, so that it is left as it is
 * @config: a configuration
 * @key: a setting
 */
void iolink_config_unset(struct iolink_config *config, enum iolink_key key)
{
	if (iol_key(key))
		config->values[key] = (struct iol_value){ .set = false };
}

/**
 * iolink_config_merge() - lay one configuration over another
 * @config: the one to change
 * @from: the one whose settings win
 */
void iolink_config_merge(struct iolink_config *config, const struct iolink_config *from)
{
	for (size_t key = 0; key < IOL_KEY_COUNT; key++)
		if (from->values[key].set)
			config->values[key] = from->values[key];
}

/**
 * iolink_config_has() - tell whether a setting is there
 * @config: a configuration
 * @key: a setting
 *
 * Return: true if it has a value.
 */
bool iolink_config_has(const struct iolink_config *config, enum iolink_key key)
{
	return iol_key(key) && config->values[key].set;
}

/**
 * iolink_config_get() - get a number
 * @config: a configuration
 * @key: a setting
 *
 * Return: the value, or 0 for a key that is not set or holds octets.
 */
uint32_t iolink_config_get(const struct iolink_config *config, enum iolink_key key)
{
	if (!iolink_config_has(config, key) || iol_key(key)->kind == IOL_KIND_OCTETS)
		return 0;
	return config->values[key].number;
}

/**
 * iolink_config_get_octets() - get octets
 * @config: a configuration
 * @key: a setting
 * @len: takes the number of octets
 *
 * Return: the octets, or NULL for a key that is not set or holds a number.
 */
const uint8_t *iolink_config_get_octets(const struct iolink_config *config, enum iolink_key key,
					size_t *len)
{
	*len = 0;
	if (!iolink_config_has(config, key) || iol_key(key)->kind != IOL_KIND_OCTETS)
		return NULL;
	*len = config->values[key].number;
	return config->values[key].octets;
}
