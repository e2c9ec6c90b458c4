// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * A search has a few microseconds for each file, too little to start an XML parser. The sieve
 * only ever rules out: whatever it does not understand is left to the reader.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "catalogue.h"

#define BLANKS " \t\r\n"
#define DIGITS "0123456789"

/* As "310-372-2021-05-26-1.1.iodd". A "+" before the suffix says that it stands in for others. */
void iol_shelf_name(char name[IOL_SHELF_NAME_SIZE], const struct iolink_iodd *iodd)
{
	const char *date = iolink_iodd_get_text(iodd, IOLINK_IODD_RELEASE_DATE);
	size_t compatible;

	/* The date comes from the file, and goes into a path. */
	if (strspn(date, DIGITS "-") < strlen("2024-08-24"))
		date = "0000-00-00";
	iolink_iodd_get_compatible_ids(iodd, &compatible);
	snprintf(name, IOL_SHELF_NAME_SIZE, "%u-%u-%.10s-%s%s.iodd",
		 iolink_iodd_get_vendor_id(iodd), iolink_iodd_get_device_id(iodd), date,
		 iolink_iodd_get_revision(iodd) == 0x10 ? "1.0.1" : "1.1", compatible ? "+" : "");
}

static bool take_number(const char **text, uint32_t *number)
{
	size_t len = strspn(*text, DIGITS);

	if (!len || len > 9)
		return false;
	*number = strtoul(*text, NULL, 10);
	*text += len;
	return true;
}

bool iol_shelf_parse(const char *name, struct iol_shelf *shelf)
{
	const size_t date_len = sizeof(shelf->release_date) - 1;

	if (!take_number(&name, &shelf->key.vendor_id) || *name++ != '-' ||
	    !take_number(&name, &shelf->key.device_id) || *name++ != '-' ||
	    strspn(name, DIGITS "-") <= date_len)
		return false;
	memcpy(shelf->release_date, name, date_len);
	shelf->release_date[date_len] = '\0';
	name += date_len;
	name += strspn(name, "-.01");
	shelf->has_compatible_ids = *name == '+';
	return !strcmp(name, "+.iodd") || !strcmp(name, "iodd");
}

/* False only if the attribute's value is a plain list of numbers without this one. */
static bool may_hold(const char *value, const char *end, uint32_t wanted)
{
	uint32_t number;

	while ((value += strspn(value, BLANKS)) < end)
		if (!take_number(&value, &number) || number == wanted)
			return true;
	return false;
}

static bool is_word(const char *text, size_t len, const char *word)
{
	return len == strlen(word) && !memcmp(text, word, len);
}

/* Takes the attributes of DeviceIdentity. */
static bool is_other_device(const char *at, const struct iol_device_key *key)
{
	bool device_seen = false, device_fits = false;

	while (*(at += strspn(at, BLANKS)) != '>') {
		size_t len = strcspn(at, "=" BLANKS);
		const char *value = at + len + strspn(at + len, "=" BLANKS);
		const char *end = *value == '"' || *value == '\'' ? strchr(value + 1, *value) :
								    NULL;

		if (!end)
			return false;
		if (is_word(at, len, "vendorId") && !may_hold(value + 1, end, key->vendor_id))
			return true;
		device_seen |= is_word(at, len, "deviceId");
		if (is_word(at, len, "deviceId") || is_word(at, len, "additionalDeviceIds"))
			device_fits |= may_hold(value + 1, end, key->device_id);
		at = end + 1;
	}
	return device_seen && !device_fits;
}

/* The head is terminated. One in UTF-16 seems to end at once. */
bool iol_head_rules_out(const char *head, const struct iol_device_key *key)
{
	for (const char *at = head; (at = strchr(at, '<'));) {
		size_t len;

		at++;
		if (*at == '!') {
			at = strncmp(at, "!--", 3) ? NULL : strstr(at + 3, "-->");
			if (!at)
				return false;
		}
		if (*at != 'D' && *at != 'E' && *at != 'I')
			continue;

		len = strcspn(at, ">" BLANKS);
		if (is_word(at, len, "DeviceIdentity"))
			return key && is_other_device(at + len, key);
		if (is_word(at, len, "ExternalTextDocument") ||
		    is_word(at, len, "IODDStandardDefinitions") ||
		    is_word(at, len, "IODDStandardUnitDefinitions"))
			return true;
	}
	return false;
}
