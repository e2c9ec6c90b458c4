// SPDX-License-Identifier: LGPL-2.1-or-later
/* Settings as text, for command lines and configuration files. */
#include <string.h>

#include "keys.h"

#define REVISION_1_0 0x10
#define REVISION_1_1 0x11

static int parse_time(struct iolink_context *ctx, const struct iol_key *info, const char *text,
		      uint32_t *value)
{
	struct iol_span span = iol_span_of(text);
	char limit[IOLINK_VALUE_SIZE] = "";
	int64_t ns, count;

	if (iolink_parse_time(ctx, text, &ns))
		return -1;
	count = ns / info->unit_ns;
	if (count > info->max || (count < info->min && (ns || !info->zero))) {
		iol_append_time(limit, sizeof(limit), (uint64_t)info->min * info->unit_ns);
		iol_append(limit, sizeof(limit), " to ");
		iol_append_time(limit, sizeof(limit), (uint64_t)info->max * info->unit_ns);
		return iol_fail(ctx, NULL, ERANGE, "%s is out of range (%s)",
				iol_excerpt(span).text, limit);
	}
	if (ns % info->unit_ns) {
		iol_append_time(limit, sizeof(limit), info->unit_ns);
		return iol_fail(ctx, NULL, ERANGE, "%s is not a multiple of %s",
				iol_excerpt(span).text, limit);
	}
	*value = count;
	return 0;
}

static int parse_switch(struct iolink_context *ctx, struct iol_span span, uint32_t *value)
{
	static const char *const words[] = { "off", "on", "no", "yes", "false", "true", "0", "1" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (iol_span_is(span, words[i])) {
			*value = i % 2;
			return 0;
		}
	}
	return iol_fail(ctx, NULL, EINVAL, "'%s' is neither on nor off", iol_excerpt(span).text);
}

static int parse_revision(struct iolink_context *ctx, const char *text, uint32_t *value)
{
	struct iol_span span = iol_span_of(text);

	if (iol_span_is(span, "1.0") || iol_span_is(span, "v1.0"))
		*value = REVISION_1_0;
	else if (iol_span_is(span, "1.1") || iol_span_is(span, "v1.1"))
		*value = REVISION_1_1;
	else if (iolink_parse_number(NULL, text, REVISION_1_1, value) ||
		 (*value && *value < REVISION_1_0))
		return iol_fail(ctx, NULL, EINVAL, "'%s' is not one of 1.0, 1.1, any",
				iol_excerpt(span).text);
	return 0;
}

static int parse_flags(struct iolink_context *ctx, enum iolink_enum names, const char *text,
		       uint32_t *value)
{
	*value = 0;
	for (;;) {
		size_t len = strcspn(text, ",");
		uint32_t bit;

		if (iol_parse_name(ctx, names, iol_trim(text, len), &bit))
			return -1;
		*value |= bit;
		if (!text[len])
			return 0;
		text += len + 1;
	}
}

static int parse_value(struct iolink_context *ctx, const struct iol_key *info, const char *text,
		       struct iol_value *value)
{
	int len;

	if (info->zero && iol_span_is(iol_span_of(text), info->zero))
		return 0;
	switch (info->kind) {
	case IOL_KIND_TIME:
		return parse_time(ctx, info, text, &value->number);
	case IOL_KIND_SWITCH:
		return parse_switch(ctx, iol_span_of(text), &value->number);
	case IOL_KIND_REVISION:
		return parse_revision(ctx, text, &value->number);
	case IOL_KIND_ENUM:
		return iolink_parse_enum(ctx, info->names, text, &value->number);
	case IOL_KIND_FLAGS:
		return parse_flags(ctx, info->names, text, &value->number);
	case IOL_KIND_OCTETS:
		len = iolink_parse_octets(ctx, text, value->octets, info->max);
		value->number = len;
		return len < 0 ? -1 : 0;
	default:
		return iolink_parse_number(ctx, text, info->max, &value->number);
	}
}

/**
 * iolink_config_set_text() - set a value as people write it
 * @config: a configuration; unchanged on failure
 * @key: the word for a setting, such as "cycle"
 * @value: such as "2.3ms"
 *
 * Letter case and surrounding white space make no difference. The limits that hold for all
 * hardware are checked here, so a file can be checked with no port.
 *
 * Return: 0, or -1 with ENOENT for an unknown key, EINVAL for a value that cannot be read,
 * ERANGE for one out of range and EMSGSIZE for too many octets.
 */
int iolink_config_set_text(struct iolink_config *config, const char *key, const char *value)
{
	struct iol_span name = iol_span_of(key);
	struct iol_value parsed = { .set = true };
	char choices[384] = "";

	for (enum iolink_key i = 0; iol_key(i); i++) {
		const struct iol_key *info = iol_key(i);

		if (!iol_span_is(name, info->name))
			continue;
		if (parse_value(config->ctx, info, value, &parsed))
			return iol_fail_within(config->ctx, info->name);
		config->values[i] = parsed;
		return 0;
	}
	for (enum iolink_key i = 0; iol_key(i); i++)
		iol_append(choices, sizeof(choices), "%s%s", i ? ", " : "", iol_key(i)->name);
	return iol_fail(config->ctx, NULL, ENOENT, "unknown setting '%s'; there are %s",
			iol_excerpt(name).text, choices);
}

static void format_flags(enum iolink_enum names, uint32_t bits, char *text, size_t size)
{
	uint32_t bit;

	for (size_t i = 0; !iolink_enum_at(names, i, &bit); i++) {
		if (bits & bit)
			iol_append(text, size, "%s%s", *text ? "," : "",
				   iolink_enum_name(names, bit));
		bits &= ~bit;
	}
	/* Those of a later kernel. */
	if (bits)
		iol_append(text, size, "%s%#x", *text ? "," : "", bits);
}

static void format_value(const struct iol_key *info, const struct iol_value *value, char *text,
			 size_t size)
{
	uint32_t number = value->number;

	if (info->zero && !number) {
		iol_append(text, size, "%s", info->zero);
		return;
	}
	switch (info->kind) {
	case IOL_KIND_NUMBER:
		iol_append(text, size, "%u", number);
		break;
	case IOL_KIND_TIME:
		iol_append_time(text, size, (uint64_t)number * info->unit_ns);
		break;
	case IOL_KIND_SWITCH:
		iol_append(text, size, "%s", number ? "on" : "off");
		break;
	case IOL_KIND_REVISION:
		iol_append(text, size, "%u.%u", number >> 4, number & 0xf);
		break;
	case IOL_KIND_ENUM:
		iol_append(text, size, "%s", iolink_enum_name(info->names, number));
		break;
	case IOL_KIND_FLAGS:
		format_flags(info->names, number, text, size);
		break;
	case IOL_KIND_OCTETS:
		for (size_t i = 0; i < number; i++)
			iol_append(text, size, "%02x", value->octets[i]);
		break;
	}
}

/**
 * iolink_config_get_text() - write a value as iolink_config_set_text() reads it
 * @config: a configuration
 * @key: a setting
 * @text: takes the value
 * @size: room in @text; %IOLINK_VALUE_SIZE is enough for any
 *
 * Return: 0, or -1 with ENOENT for a key that is not set and ENOBUFS for too little room.
 */
int iolink_config_get_text(const struct iolink_config *config, enum iolink_key key, char *text,
			   size_t size)
{
	char value[IOLINK_VALUE_SIZE] = "";

	if (!iolink_config_has(config, key))
		return iol_fail(config->ctx, iolink_key_name(key), ENOENT, "not set");
	format_value(iol_key(key), &config->values[key], value, sizeof(value));
	if (strlen(value) >= size)
		return iol_fail(config->ctx, iolink_key_name(key), ENOBUFS,
				"'%s' does not fit in %zu characters", value, size);
	memcpy(text, value, strlen(value) + 1);
	return 0;
}
