// SPDX-License-Identifier: GPL-2.0
/* The state directory, and the settings that clients store in it. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core.h"

#define SETTINGS_MAX (1 << 20)

static char *directory;

static int set_directory(const char *value)
{
	if (!*value)
		return gw_fail(GW_BAD_VALUE, "the name is empty");
	free(directory);
	directory = format_text("%s", value);
	return 0;
}

/* The first call is the main thread's, which loads the aliases before there is any other. */
const char *gw_state_directory(void)
{
	const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");

	if (directory)
		return directory;
	if (state && *state)
		directory = format_text("%s/" GW_PRODUCT_NAME, state);
	else if (home && *home)
		directory = format_text("%s/.local/state/" GW_PRODUCT_NAME, home);
	else
		directory = format_text("/var/lib/" GW_PRODUCT_NAME);
	return directory;
}

int gw_make_state_directory(void)
{
	char *path = format_text("%s/", gw_state_directory());
	int ret = 0;

	for (char *end = strchr(path + 1, '/'); end && !ret; end = strchr(end + 1, '/')) {
		*end = '\0';
		if (mkdir(path, 0700) && errno != EEXIST)
			ret = gw_fail(GW_INTERNAL, "cannot create %s: %m", path);
		*end = '/';
	}
	free(path);
	return ret;
}

int gw_settings_fail(const char *name)
{
	return gw_fail(GW_INTERNAL, "%s/%s.json is damaged: %s", gw_state_directory(), name,
		       gw_error()->detail);
}

static struct json_object *parse(const char *name, const char *text, size_t len,
				 unsigned int version)
{
	struct json_object *settings = gw_parse_json(text, len);
	uint32_t found = 0;

	if (!settings ||
	    gw_required(gw_field_uint(settings, "version", 1, UINT32_MAX, &found), "version"))
		gw_settings_fail(name);
	else if (found > version)
		gw_fail(GW_INTERNAL, "%s/%s.json has version %u, and this program knows only %u",
			gw_state_directory(), name, found, version);
	else
		return settings;
	json_object_put(settings);
	return NULL;
}

struct json_object *gw_settings_load(const char *name, unsigned int version)
{
	char *path = format_text("%s/%s.json", gw_state_directory(), name);
	struct json_object *settings = NULL;
	size_t len;
	char *text = gw_read_file(path, SETTINGS_MAX, &len);

	if (text)
		settings = parse(name, text, len, version);
	else if (errno == ENOENT)
		settings = js_object();
	free(text);
	free(path);
	return settings;
}

static void sync_directory(void)
{
	int fd = open(gw_state_directory(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

static int replace_file(const char *path, const char *text)
{
	char *temporary = format_text("%s.XXXXXX", path);
	int fd = mkostemp(temporary, O_CLOEXEC), ret = 0;

	if (fd < 0 || dprintf(fd, "%s\n", text) < 0 || fsync(fd) || rename(temporary, path))
		ret = gw_fail(GW_INTERNAL, "cannot write %s: %m", path);
	else
		sync_directory();
	if (fd >= 0) {
		close(fd);
		if (ret)
			unlink(temporary);
	}
	free(temporary);
	return ret;
}

int gw_settings_save(const char *name, unsigned int version, struct json_object *settings)
{
	int flags = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_NOSLASHESCAPE, ret;
	const char *text;
	char *path;

	js_uint(settings, "version", version);
	text = must((void *)json_object_to_json_string_ext(settings, flags));
	if (strlen(text) >= SETTINGS_MAX)
		return gw_fail(GW_OUT_OF_BOUNDS, "the settings exceed %d octets", SETTINGS_MAX);
	path = format_text("%s/%s.json", gw_state_directory(), name);
	ret = gw_make_state_directory() ?: replace_file(path, text);
	free(path);
	return ret;
}

static const struct gw_option options[] = {
	{ "state-directory", "DIR", "where settings are kept (~/.local/state/iolink-gateway)",
	  set_directory },
	{}
};

static const struct gw_module settings_module = { .name = "settings", .options = options };
GW_MODULE(settings_module);
