// SPDX-License-Identifier: LGPL-2.1-or-later
/* The settings of data storage, as words. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "backup.h"

enum key {
	KEY_MODE,
	KEY_SERIAL,
	KEY_REACTION, /* one for each trigger */
	KEY_ORDER = KEY_REACTION + IOL_TRIGGER_COUNT,
};

static const char *const keys[] = {
	"backup",	   "serial-number", "on-other-device", "on-new-serial", "on-upload-request",
	"on-new-checksum", "trigger-order",
};

static const char *const modes[] = { "off", "backup-restore", "restore", "automatic", "manual" };
static const char *const reactions[] = { "ignore", "cancel", "ask", "upload", "download" };
static const char *const triggers[] = { "other-device", "new-serial", "upload-request",
					"new-checksum" };

static int find_word(struct iolink_context *ctx, struct iol_span word, const char *const *words,
		     size_t count)
{
	char choices[160] = "";

	for (size_t i = 0; i < count; i++) {
		if (iol_span_is(word, words[i]))
			return (int)i;
		iol_append(choices, sizeof(choices), "%s%s", i ? ", " : "", words[i]);
	}
	return iol_fail(ctx, NULL, EINVAL, "'%s' is not one of %s", iol_excerpt(word).text,
			choices);
}

static int find_key(const struct iolink_policy *policy, const char *key)
{
	int found = find_word(NULL, iol_span_of(key), keys, ARRAY_SIZE(keys));

	if (found < 0)
		iol_fail(policy->ctx, NULL, ENOENT, "'%s' is not a setting of data storage",
			 iol_excerpt(iol_span_of(key)).text);
	return found;
}

int iol_parse_backup_mode(struct iolink_context *ctx, const char *text)
{
	return find_word(ctx, iol_span_of(text), modes, ARRAY_SIZE(modes));
}

/**
 * iolink_backup_mode_name() - get the word for a mode of data storage
 * @mode: the mode
 *
 * Return: the value of the key "backup", or "unknown".
 */
const char *iolink_backup_mode_name(enum iolink_backup_mode mode)
{
	return (size_t)mode < ARRAY_SIZE(modes) ? modes[mode] : "unknown";
}

/**
 * iolink_policy_new() - make a policy that checks and stores nothing
 * @ctx: takes its errors; may be NULL
 *
 * Return: a policy, or NULL without memory.
 */
struct iolink_policy *iolink_policy_new(struct iolink_context *ctx)
{
	const struct iolink_policy policy = {
		.ctx = ctx,
		.order = { IOL_OTHER_DEVICE, IOL_NEW_SERIAL, IOL_UPLOAD_REQUEST, IOL_NEW_CHECKSUM },
	};

	return iolink_policy_copy(&policy);
}

/**
 * iolink_policy_copy() - copy a policy
 * @policy: a policy
 *
 * Return: one with the same context, or NULL without memory.
 */
struct iolink_policy *iolink_policy_copy(const struct iolink_policy *policy)
{
	struct iolink_policy *copy = iol_alloc(policy->ctx, sizeof(*copy));

	if (copy) {
		*copy = *policy;
		iol_context_get(copy->ctx);
	}
	return copy;
}

/**
 * iolink_policy_free() - free a policy
 * @policy: a policy, or NULL
 */
void iolink_policy_free(struct iolink_policy *policy)
{
	if (policy)
		iolink_context_free(policy->ctx);
	free(policy);
}

/**
 * iolink_policy_key_name() - list the keys of a policy
 * @index: from 0
 *
 * Return: a key, or NULL past the last one.
 */
const char *iolink_policy_key_name(size_t index)
{
	return index < ARRAY_SIZE(keys) ? keys[index] : NULL;
}

static int set_mode(struct iolink_policy *policy, const char *value)
{
	int mode = iol_parse_backup_mode(policy->ctx, value);

	if (mode < 0)
		return -1;
	policy->mode = mode;
	return 0;
}

static int set_serial(struct iolink_policy *policy, const char *value)
{
	struct iol_span serial = iol_span_of(value);

	if (serial.len > IOLINK_SERIAL_MAX)
		return iol_fail(policy->ctx, NULL, EINVAL, "it has at most %d octets",
				IOLINK_SERIAL_MAX);
	snprintf(policy->serial, sizeof(policy->serial), "%.*s", (int)serial.len, serial.start);
	return 0;
}

static int set_reaction(struct iolink_policy *policy, enum iol_trigger trigger, const char *value)
{
	bool may_download = trigger == IOL_NEW_SERIAL || trigger == IOL_NEW_CHECKSUM;
	int reaction = find_word(policy->ctx, iol_span_of(value), reactions,
				 may_download ? IOL_DOWNLOAD + 1 : IOL_DOWNLOAD);

	if (reaction < 0)
		return -1;
	policy->reactions[trigger] = reaction;
	return 0;
}

/* Other IDs are always looked for first. */
static int set_order(struct iolink_policy *policy, const char *value)
{
	static const char separators[] = ", \t";
	enum iol_trigger order[IOL_TRIGGER_COUNT] = { IOL_OTHER_DEVICE };
	unsigned int count = 1, seen = 0;

	while (*(value += strspn(value, separators))) {
		struct iol_span word = { value, strcspn(value, separators) };
		int found = find_word(policy->ctx, word, triggers + 1, IOL_TRIGGER_COUNT - 1);

		if (found < 0)
			return -1;
		if (seen & (1U << found))
			return iol_fail(policy->ctx, NULL, EINVAL, "%s is given twice",
					triggers[found + 1]);
		seen |= 1U << found;
		order[count++] = found + 1;
		value += word.len;
	}
	if (count != IOL_TRIGGER_COUNT)
		return iol_fail(policy->ctx, NULL, EINVAL, "it has to name %s, %s and %s",
				triggers[1], triggers[2], triggers[3]);
	memcpy(policy->order, order, sizeof(order));
	return 0;
}

/**
 * iolink_policy_set_text() - change a setting of a policy
 * @policy: a policy
 * @key: as iolink_policy_key_name() gives it
 * @value: its value
 *
 * White space around either makes no difference; nor does letter case, but in a serial number.
 *
 * Return: 0, or -1 with ENOENT for another key and EINVAL for a wrong value.
 */
int iolink_policy_set_text(struct iolink_policy *policy, const char *key, const char *value)
{
	int found = find_key(policy, key), ret;

	if (found < 0)
		return -1;
	if (found == KEY_MODE)
		ret = set_mode(policy, value);
	else if (found == KEY_SERIAL)
		ret = set_serial(policy, value);
	else if (found == KEY_ORDER)
		ret = set_order(policy, value);
	else
		ret = set_reaction(policy, found - KEY_REACTION, value);
	return ret ? iol_fail_within(policy->ctx, keys[found]) : 0;
}

/**
 * iolink_policy_get_text() - get a setting of a policy
 * @policy: a policy
 * @key: as iolink_policy_key_name() gives it
 * @text: takes the value as iolink_policy_set_text() would
 * @size: room in @text; %IOLINK_VALUE_SIZE is enough for any
 *
 * Return: 0, or -1 with ENOENT for another key and ENOBUFS for too little room.
 */
int iolink_policy_get_text(const struct iolink_policy *policy, const char *key, char *text,
			   size_t size)
{
	int found = find_key(policy, key), len;

	if (found < 0)
		return -1;
	if (found == KEY_MODE)
		len = snprintf(text, size, "%s", modes[policy->mode]);
	else if (found == KEY_SERIAL)
		len = snprintf(text, size, "%s", policy->serial);
	else if (found == KEY_ORDER)
		len = snprintf(text, size, "%s,%s,%s", triggers[policy->order[1]],
			       triggers[policy->order[2]], triggers[policy->order[3]]);
	else
		len = snprintf(text, size, "%s",
			       reactions[policy->reactions[found - KEY_REACTION]]);
	if ((size_t)len >= size)
		return iol_fail(policy->ctx, keys[found], ENOBUFS, "no room for the value");
	return 0;
}

/**
 * iolink_policy_get_mode() - tell who decides the direction
 * @policy: a policy
 *
 * Return: the value of the key "backup".
 */
enum iolink_backup_mode iolink_policy_get_mode(const struct iolink_policy *policy)
{
	return policy->mode;
}

/**
 * iolink_policy_equals() - compare two policies
 * @a: a policy
 * @b: another
 *
 * Return: true if all their settings agree.
 */
bool iolink_policy_equals(const struct iolink_policy *a, const struct iolink_policy *b)
{
	return a->mode == b->mode && !strcmp(a->serial, b->serial) &&
	       !memcmp(a->reactions, b->reactions, sizeof(a->reactions)) &&
	       !memcmp(a->order, b->order, sizeof(a->order));
}

/**
 * iolink_policy_needs_gate() - tell whether a port with this policy has to be gated
 * @policy: a policy
 *
 * Return: true if it has data storage or a serial number.
 */
bool iolink_policy_needs_gate(const struct iolink_policy *policy)
{
	return policy->mode != IOLINK_BACKUP_OFF || *policy->serial;
}
