// SPDX-License-Identifier: GPL-2.0
/* The names of devices. They are stored by the port's hardware path, which outlasts its number. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "core.h"

#define SETTINGS "aliases"
#define VERSION	 1
#define LETTERS	 "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

/* Changes take turns under the first lock, so that readers never wait for the disk. */
static pthread_mutex_t change_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct json_object *by_path;

static int check_letters(const char *alias)
{
	if (!*alias || strlen(alias) >= GW_ALIAS_SIZE || alias[strspn(alias, LETTERS)])
		return gw_fail(GW_BAD_VALUE, "an alias has 1 to %d letters, digits, '_' or '-'",
			       GW_ALIAS_SIZE - 1);
	return 0;
}

static char *default_alias(const struct gw_port *port, char alias[GW_ALIAS_SIZE])
{
	snprintf(alias, GW_ALIAS_SIZE, "master%dport%u", GW_MASTER, port->number);
	return alias;
}

static bool looks_default(const char *alias)
{
	int end = 0;

	return sscanf(alias, "master%*[0-9]port%*[0-9]%n", &end) >= 0 && end && !alias[end];
}

char *gw_port_alias(const struct gw_port *port, char alias[GW_ALIAS_SIZE])
{
	struct gw_error cause = *gw_error();
	struct iolink_status *status = gw_port_status(port);
	struct json_object *stored;

	*gw_error() = cause;
	pthread_mutex_lock(&lock);
	if (status && json_object_object_get_ex(by_path, iolink_status_get_path(status), &stored))
		snprintf(alias, GW_ALIAS_SIZE, "%s", json_object_get_string(stored));
	else
		default_alias(port, alias);
	pthread_mutex_unlock(&lock);
	iolink_status_free(status);
	return alias;
}

struct gw_port *gw_port_by_alias(const char *wanted)
{
	char alias[GW_ALIAS_SIZE];

	gw_for_each_port(port) {
		if (!strcmp(gw_port_alias(port, alias), wanted))
			return port;
	}
	gw_fail(GW_NO_ALIAS, "no port has the alias '%s'", wanted);
	return NULL;
}

/* Also against ports that are gone, since they may come back. */
static int check_unique(const struct gw_port *port, const char *path, const char *alias)
{
	struct json_object_iter member;
	char own[GW_ALIAS_SIZE];
	int ret = 0;

	if (looks_default(alias) && strcmp(alias, default_alias(port, own)) != 0)
		return gw_fail(GW_ALIAS_TAKEN, "'%s' is the default of another port", alias);
	pthread_mutex_lock(&lock);
	json_object_object_foreachC(by_path, member) {
		if (!strcmp(json_object_get_string(member.val), alias) &&
		    strcmp(member.key, path) != 0)
			ret = gw_fail(GW_ALIAS_TAKEN, "the port at %s is '%s'", member.key, alias);
	}
	pthread_mutex_unlock(&lock);
	return ret;
}

int gw_port_check_alias(const struct gw_port *port, const char *alias)
{
	struct iolink_status *status = check_letters(alias) ? NULL : gw_port_status(port);
	int ret = status ? check_unique(port, iolink_status_get_path(status), alias) : -1;

	iolink_status_free(status);
	return ret;
}

static int store(const char *path, const char *alias)
{
	struct json_object *settings = js_object(), *changed = NULL;
	int ret;

	must(json_object_deep_copy(by_path, &changed, NULL) ? NULL : changed);
	if (looks_default(alias))
		json_object_object_del(changed, path);
	else
		js_string(changed, path, alias);
	js_add(settings, "ports", changed);
	ret = json_object_equal(changed, by_path) ? 0 :
						    gw_settings_save(SETTINGS, VERSION, settings);
	if (!ret) {
		pthread_mutex_lock(&lock);
		json_object_put(by_path);
		by_path = json_object_get(changed);
		pthread_mutex_unlock(&lock);
	}
	json_object_put(settings);
	return ret;
}

int gw_port_set_alias(const struct gw_port *port, const char *alias)
{
	struct iolink_status *status = gw_port_status(port);
	int ret;

	if (!status)
		return -1;
	pthread_mutex_lock(&change_lock);
	ret = gw_port_check_alias(port, alias) ?: store(iolink_status_get_path(status), alias);
	pthread_mutex_unlock(&change_lock);
	iolink_status_free(status);
	if (!ret)
		gw_port_announce(port);
	return ret;
}

static int check_stored(void)
{
	struct json_object_iter member;
	const char *alias = "";

	json_object_object_foreachC(by_path, member) {
		if (gw_field_string(by_path, member.key, GW_ALIAS_SIZE, &alias) < 0 ||
		    check_letters(alias) || check_unique(&(struct gw_port){}, member.key, alias))
			return -1;
	}
	return 0;
}

int gw_aliases_load(void)
{
	struct json_object *settings = gw_settings_load(SETTINGS, VERSION);
	int found;

	if (!settings)
		return -1;
	found = gw_field(settings, "ports", json_type_object, &by_path);
	by_path = found > 0 ? json_object_get(by_path) : js_object();
	json_object_put(settings);
	return found < 0 || check_stored() ? gw_settings_fail(SETTINGS) : 0;
}
