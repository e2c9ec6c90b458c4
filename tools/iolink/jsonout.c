// SPDX-License-Identifier: GPL-2.0
/* JSON output. */
#include <stdio.h>
#include <string.h>

#include "cli.h"

struct json_object *js_object(void)
{
	return must(json_object_new_object());
}

struct json_object *js_array(void)
{
	return must(json_object_new_array());
}

struct json_object *js_add(struct json_object *object, const char *key, struct json_object *value)
{
	return must(json_object_object_add(object, key, must(value)) ? NULL : value);
}

struct json_object *js_append(struct json_object *array, struct json_object *value)
{
	return must(json_object_array_add(array, must(value)) ? NULL : value);
}

void js_uint(struct json_object *object, const char *key, uint64_t value)
{
	js_add(object, key, json_object_new_uint64(value));
}

void js_bool(struct json_object *object, const char *key, bool value)
{
	js_add(object, key, json_object_new_boolean(value));
}

void js_null(struct json_object *object, const char *key)
{
	must(json_object_object_add(object, key, NULL) ? NULL : object);
}

struct json_object *js_text(const char *text)
{
	char *valid = text_to_utf8(text, strlen(text));
	struct json_object *value = must(json_object_new_string(valid));

	free(valid);
	return value;
}

void js_string(struct json_object *object, const char *key, const char *text)
{
	if (text)
		js_add(object, key, js_text(text));
}

void js_hex(struct json_object *object, const char *key, const void *octets, size_t len)
{
	char *hex = must(malloc(HEX_SIZE(len)));

	js_add(object, key, json_object_new_string(format_hex(hex, octets, len)));
	free(hex);
}

const char *js_line(struct json_object *value)
{
	int flags = JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE;

	return must((void *)json_object_to_json_string_ext(value, flags));
}

void js_print(struct json_object *value)
{
	char *line = text_escape_json(js_line(value));

	puts(line);
	free(line);
	json_object_put(value);
}

void js_finish(struct json_object *value)
{
	if (json_output)
		js_print(value);
	else
		json_object_put(value);
}

char *js_key(const char *name)
{
	char *key = must(strdup(name));

	for (char *hyphen = strchr(key, '-'); hyphen; hyphen = strchr(hyphen, '-'))
		*hyphen = '_';
	return key;
}
