// SPDX-License-Identifier: GPL-2.0
/* Takes the body of a request apart, and refuses with the code that the standard has for it. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "gateway.h"

#define DEPTH_MAX 16

struct json_object *gw_parse_json(const char *text, size_t len)
{
	static const char mark[] = "\xef\xbb\xbf";
	struct json_tokener *tokener = must(json_tokener_new_ex(DEPTH_MAX));
	size_t skip = len >= strlen(mark) && !memcmp(text, mark, strlen(mark)) ? strlen(mark) : 0;
	char *copy = must(strndup(text + skip, len - skip));
	struct json_object *value = NULL;

	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT | JSON_TOKENER_VALIDATE_UTF8);
	if (strlen(copy) != len - skip) {
		gw_fail(GW_BAD_JSON, "there is a NUL at octet %zu", skip + strlen(copy));
	} else {
		/* With the NUL, which tells the parser that a number has ended. */
		value = json_tokener_parse_ex(tokener, copy, (int)(len - skip + 1));
		if (!value && json_tokener_get_error(tokener) == json_tokener_success)
			gw_fail(GW_BAD_TYPE, "there is nothing but null");
		else if (!value)
			gw_fail(GW_BAD_JSON, "%s at octet %zu",
				json_tokener_error_desc(json_tokener_get_error(tokener)),
				skip + json_tokener_get_parse_end(tokener));
	}
	json_tokener_free(tokener);
	free(copy);
	return value;
}

int gw_field(struct json_object *object, const char *key, enum json_type type,
	     struct json_object **value)
{
	struct json_object *member;
	enum json_type actual;

	if (!json_object_is_type(object, json_type_object))
		return gw_fail(GW_BAD_TYPE, "expected an object with '%s'", key);
	if (!json_object_object_get_ex(object, key, &member))
		return 0;
	actual = json_object_get_type(member);
	if (actual != type && !(type == json_type_double && actual == json_type_int))
		return gw_fail(GW_BAD_TYPE, "'%s' has to be of the type %s", key,
			       type == json_type_double ? "number" : json_type_to_name(type));
	*value = member;
	return 1;
}

int gw_field_bool(struct json_object *object, const char *key, bool *value)
{
	struct json_object *member = NULL;
	int found = gw_field(object, key, json_type_boolean, &member);

	if (found > 0)
		*value = json_object_get_boolean(member);
	return found;
}

int gw_field_uint(struct json_object *object, const char *key, uint32_t min, uint32_t max,
		  uint32_t *value)
{
	struct json_object *member = NULL;
	int found = gw_field(object, key, json_type_double, &member);
	double number;

	if (found <= 0)
		return found;
	number = json_object_get_double(member);
	if (number != floor(number))
		return gw_fail(GW_BAD_TYPE, "'%s' has to be a whole number", key);
	if (number < min || number > max)
		return gw_fail(GW_OUT_OF_RANGE, "'%s' has to be from %u to %u", key, min, max);
	*value = (uint32_t)number;
	return 1;
}

int gw_field_string(struct json_object *object, const char *key, size_t max, const char **value)
{
	struct json_object *member = NULL;
	int found = gw_field(object, key, json_type_string, &member);
	size_t len;

	if (found <= 0)
		return found;
	len = json_object_get_string_len(member);
	if (len > max)
		return gw_fail(GW_OUT_OF_BOUNDS, "'%s' is longer than %zu octets", key, max);
	if (strlen(json_object_get_string(member)) != len)
		return gw_fail(GW_BAD_VALUE, "'%s' contains a NUL", key);
	*value = json_object_get_string(member);
	return 1;
}

int gw_name_index(const char *const *names, const char *name)
{
	for (int i = 0; names[i]; i++)
		if (!strcmp(names[i], name))
			return i;
	return -1;
}

int gw_fail_choice(enum gw_code code, const char *what, const char *const *names)
{
	char *list = NULL;

	for (; *names; names++)
		list = join_text(list, format_text("%s", *names));
	gw_fail(code, "'%s' is not one of %s", what, list);
	free(list);
	return -1;
}

int gw_field_enum(struct json_object *object, const char *key, const char *const *names, int *value)
{
	const char *name = "";
	int found = gw_field_string(object, key, SIZE_MAX, &name);

	if (found <= 0)
		return found;
	if (gw_name_index(names, name) < 0)
		return gw_fail_choice(GW_BAD_ENUM, key, names);
	*value = gw_name_index(names, name);
	return 1;
}

int gw_field_time(struct json_object *object, const char *key, uint32_t max_us, uint32_t *us)
{
	struct json_object *time = NULL, *value = NULL;
	int found = gw_field(object, key, json_type_object, &time), unit;
	double number;

	if (found <= 0)
		return found;
	if (gw_required(gw_field(time, "value", json_type_double, &value), "value") ||
	    gw_required(gw_field_enum(time, "unit", GW_NAMES("ms"), &unit), "unit"))
		return -1;
	number = round(json_object_get_double(value) * 1000);
	if (!(number >= 0 && number <= max_us))
		return gw_fail(GW_OUT_OF_RANGE, "'%s' has to be from 0 to %g ms", key,
			       max_us / 1000.0);
	*us = (uint32_t)number;
	return 1;
}

struct json_object *gw_time_json(uint32_t us)
{
	struct json_object *object = js_object();
	char digits[TIME_SIZE];

	snprintf(digits, sizeof(digits), "%.10g", us / 1000.0);
	js_add(object, "value", json_object_new_double_s(us / 1000.0, digits));
	js_string(object, "unit", "ms");
	return object;
}

int gw_required(int found, const char *key)
{
	if (!found)
		return gw_fail(GW_INCOMPLETE, "'%s' is missing", key);
	return found < 0 ? -1 : 0;
}

int gw_only_fields(struct json_object *object, const char *const *keys)
{
	struct json_object_iter member;

	if (!json_object_is_type(object, json_type_object))
		return gw_fail(GW_BAD_TYPE, "expected an object");
	json_object_object_foreachC(object, member) {
		if (gw_name_index(keys, member.key) < 0)
			return gw_fail_choice(GW_BAD_VALUE, member.key, keys);
	}
	return 0;
}
