// SPDX-License-Identifier: GPL-2.0
/* Finds the route of a request, and gives its handler the arguments of the path and the query. */
#include <microhttpd.h>
#include <string.h>

#include "core.h"

struct segment {
	const char *start;
	size_t len;
};

/* Returns the number of arguments, or -1. */
static int match(const char *pattern, const char *path, struct segment *arguments)
{
	int count = 0;

	while (*pattern) {
		if (*pattern == '{') {
			size_t len = strcspn(path, "/");

			if (!len || count == GW_PATH_ARGUMENTS_MAX)
				return -1;
			arguments[count++] = (struct segment){ path, len };
			path += len;
			pattern += strcspn(pattern, "}") + 1;
		} else if (*pattern++ != *path++) {
			return -1;
		}
	}
	return *path ? -1 : count;
}

/* The path still has its escapes, so that an argument may contain a slash. */
static int take_arguments(struct gw_request *request, const char *path,
			  const struct segment *arguments, int count)
{
	request->path = format_text("%s", path);
	for (int i = 0; i < count; i++) {
		char *argument = request->path + (arguments[i].start - path);
		size_t len;

		argument[arguments[i].len] = '\0';
		len = MHD_http_unescape(argument);
		if (len != strlen(argument))
			return gw_fail(GW_NOT_FOUND, "the path contains a NUL");
		request->arguments[i] = argument;
	}
	return 0;
}

int gw_route_find(struct gw_request *request, const char *method, const char *path)
{
	struct segment arguments[GW_PATH_ARGUMENTS_MAX];
	bool path_exists = false;

	gw_for_each_module(module) {
		for (const struct gw_route *route = module->routes; route && route->path; route++) {
			int count = match(route->path, path, arguments);

			if (count >= 0 && !strcmp(route->method, method)) {
				request->route = route;
				return take_arguments(request, path, arguments, count);
			}
			path_exists |= count >= 0;
		}
	}
	if (path_exists)
		return gw_fail(GW_BAD_METHOD, "%s does not take %s", path, method);
	if (!strncmp(path, GW_API "/mqtt/", strlen(GW_API "/mqtt/")) && !gw_has_module("mqtt"))
		return gw_fail(GW_NO_MQTT, "the gateway was built without MQTT");
	return gw_fail(GW_NOT_FOUND, "there is no %s", path);
}

const char *gw_path_argument(const struct gw_request *request, const char *name)
{
	const char *const *argument = request->arguments;
	size_t len = strlen(name);

	for (const char *at = request->route->path; (at = strchr(at, '{')); argument++) {
		at++;
		if (!strncmp(at, name, len) && at[len] == '}')
			return *argument;
	}
	return NULL;
}

bool gw_parse_decimal(const char *text, uint32_t max, uint32_t *value)
{
	unsigned long long number = strtoull(text, NULL, 10);

	if (!*text || text[strspn(text, "0123456789")] || number > max)
		return false;
	*value = number;
	return true;
}

const char *gw_query(const struct gw_request *request, const char *name)
{
	return MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
}

int gw_query_uint(const struct gw_request *request, const char *name, uint32_t min, uint32_t max,
		  uint32_t *value)
{
	const char *text = gw_query(request, name);

	if (text && (!gw_parse_decimal(text, max, value) || *value < min))
		return gw_fail(GW_BAD_QUERY_VALUE, "'%s' has to be a number from %u to %u", name,
			       min, max);
	return !!text;
}

int gw_query_enum(const struct gw_request *request, const char *name, const char *const *names,
		  int *value)
{
	const char *text = gw_query(request, name);

	if (!text)
		return 0;
	*value = gw_name_index(names, text);
	return *value < 0 ? gw_fail_choice(GW_BAD_QUERY_VALUE, name, names) : 1;
}

static bool has_word(const char *words, const char *word)
{
	while (words && *words) {
		size_t len = strcspn(words, " ");

		if (len == strlen(word) && !strncmp(words, word, len))
			return true;
		words += len + strspn(words + len, " ");
	}
	return false;
}

struct query_check {
	const char *names;
	int ret;
};

/* The server leaves escapes alone, for the sake of the path. Those of values are undone here. */
static enum MHD_Result check_query(void *user, enum MHD_ValueKind kind __maybe_unused,
				   const char *name, const char *value)
{
	struct query_check *check = user;
	size_t len = value ? MHD_http_unescape((char *)value) : 0;

	if (!has_word(check->names, name))
		check->ret = gw_fail(GW_BAD_QUERY_NAME, "'%s' is not a parameter here", name);
	else if (!value || len != strlen(value))
		check->ret = gw_fail(GW_BAD_QUERY_VALUE, "'%s' needs a value without NUL", name);
	return check->ret ? MHD_NO : MHD_YES;
}

int gw_route_resolve(struct gw_request *request)
{
	const char *master = gw_path_argument(request, "masterNumber");
	const char *alias = gw_path_argument(request, "deviceAlias");
	const char *port = gw_path_argument(request, "portNumber");
	struct query_check check = { .names = request->route->query };
	uint32_t number;

	if (master && (!gw_parse_decimal(master, GW_MASTER, &number) || number != GW_MASTER))
		return gw_fail(GW_NO_MASTER, "this host is master %d", GW_MASTER);
	if (port && !gw_parse_decimal(port, UINT32_MAX, &number))
		return gw_fail(GW_NO_PORT, "'%s' is not a number", port);
	if (port || alias) {
		request->port = port ? gw_port_by_number(number) : gw_port_by_alias(alias);
		if (!request->port)
			return -1;
	}
	MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, check_query, &check);
	return check.ret;
}

struct gw_device *gw_request_device(struct gw_request *request, unsigned int flags)
{
	if (flags & GW_DEVICE_WRITE && !request->may_write) {
		gw_fail(GW_DENIED, "this needs the token");
		return NULL;
	}
	if (!request->device)
		request->device = gw_device_open(request->port, flags);
	return request->device;
}
