// SPDX-License-Identifier: GPL-2.0
/*
 * The configuration of a port. The kernel has its mode, cycle and expected IDs. Data storage is
 * the work of iolinkd, so its level can be changed only by way of that service's file.
 */
#include <iolink-setup.h>

#include "core.h"

#define CYCLE_MAX_US 132800
#define NOT_GIVEN    (-1)

enum level {
	NO_CHECK,
	CHECK_V10,
	CHECK_V11,
	BACKUP_AND_RESTORE,
	RESTORE
};
enum pin2 {
	PIN2_NONE,
	PIN2_INPUT,
	PIN2_OUTPUT,
	PIN2_POWER
};

/* By enum iolink_mode. */
static const char *const mode_names[] = { "DEACTIVATED",   "IOLINK_AUTOSTART", "IOLINK_MANUAL",
					  "DIGITAL_INPUT", "DIGITAL_OUTPUT",   NULL };
static const char *const level_names[] = { "NO_DEVICE_CHECK",
					   "TYPE_COMPATIBLE_DEVICE_V1.0",
					   "TYPE_COMPATIBLE_DEVICE_V1.1",
					   "TYPE_COMPATIBLE_DEVICE_V1.1_BACKUP_AND_RESTORE",
					   "TYPE_COMPATIBLE_DEVICE_V1.1_RESTORE",
					   NULL };
static const char *const pin2_names[] = { "NOT_SUPPORTED", "DIGITAL_INPUT", "DIGITAL_OUTPUT",
					  "POWER_2", NULL };

struct change {
	struct gw_port *port;
	struct iolink_status *status;
	struct iolink_config *config;
	int backup; /* enum iolink_backup_mode, or NOT_GIVEN if it stays */
};

static const char *setup_path;

static uint32_t setting(const struct iolink_status *status, enum iolink_key key)
{
	return iolink_config_get(iolink_status_get_config(status), key);
}

/* The standard has no word for a digital input that can be woken up. */
static int mode_of(const struct iolink_status *status)
{
	uint32_t mode = setting(status, IOLINK_KEY_MODE);

	return mode > IOLINK_MODE_DIGITAL_OUT ? IOLINK_MODE_DIGITAL_IN : mode;
}

static enum level backup_level(const struct gw_port *port)
{
	enum iolink_backup_mode mode = gw_backup_mode(port);

	if (mode == IOLINK_BACKUP_OFF)
		return CHECK_V11;
	return mode == IOLINK_BACKUP_RESTORE ? RESTORE : BACKUP_AND_RESTORE;
}

static enum level level_of(const struct gw_port *port, const struct iolink_status *status)
{
	if (!setting(status, IOLINK_KEY_VENDOR_ID) && !setting(status, IOLINK_KEY_DEVICE_ID))
		return NO_CHECK;
	if (setting(status, IOLINK_KEY_REVISION) == GW_REVISION_1_0)
		return CHECK_V10;
	return backup_level(port);
}

static enum pin2 pin2_of(const struct iolink_status *status)
{
	return iolink_status_is_class_b(status) ? PIN2_POWER : PIN2_NONE;
}

static int get_configuration(struct gw_request *request)
{
	struct iolink_status *status = gw_port_read_status(request->port);
	struct json_object *object;
	char alias[GW_ALIAS_SIZE];
	int mode;

	if (!status)
		return -1;
	mode = mode_of(status);
	object = js_object();
	js_string(object, "mode", mode_names[mode]);
	if (mode == IOLINK_MODE_MANUAL) {
		js_string(object, "validationAndBackup",
			  level_names[level_of(request->port, status)]);
		if (setting(status, IOLINK_KEY_VENDOR_ID))
			js_uint(object, "vendorId", setting(status, IOLINK_KEY_VENDOR_ID));
		if (setting(status, IOLINK_KEY_DEVICE_ID))
			js_uint(object, "deviceId", setting(status, IOLINK_KEY_DEVICE_ID));
	}
	if (mode == IOLINK_MODE_MANUAL || mode == IOLINK_MODE_AUTO)
		js_add(object, "cycleTime", gw_time_json(setting(status, IOLINK_KEY_CYCLE_US)));
	js_string(object, "iqConfiguration", pin2_names[pin2_of(status)]);
	js_string(object, "deviceAlias", gw_port_alias(request->port, alias));
	iolink_status_free(status);
	return gw_reply(request, object);
}

static int take_level(struct change *change, enum level level, uint32_t vendor_id,
		      uint32_t device_id)
{
	uint32_t revision = level == CHECK_V10 ? GW_REVISION_1_0 : GW_REVISION_1_1;

	if (level == NO_CHECK) {
		vendor_id = 0;
		device_id = 0;
		revision = 0;
	} else if (!vendor_id || !device_id) {
		return gw_fail(GW_INCOMPLETE, "%s needs 'vendorId' and 'deviceId'",
			       level_names[level]);
	}
	iolink_config_set(change->config, IOLINK_KEY_VENDOR_ID, vendor_id);
	iolink_config_set(change->config, IOLINK_KEY_DEVICE_ID, device_id);
	iolink_config_set(change->config, IOLINK_KEY_REVISION, revision);

	/* iolinkd has more ways to back up and restore than the standard can tell apart. */
	if (backup_level(change->port) == (level < CHECK_V11 ? CHECK_V11 : level) &&
	    (!setup_path || level == BACKUP_AND_RESTORE))
		return 0;
	if (!setup_path)
		return gw_fail(GW_NOT_APPLICABLE,
			       "the level of backup is set in iolinkd's configuration, %s",
			       "which the gateway changes only with --setup");
	if (level == BACKUP_AND_RESTORE)
		change->backup = IOLINK_BACKUP_AND_RESTORE;
	else
		change->backup = level == RESTORE ? IOLINK_BACKUP_RESTORE : IOLINK_BACKUP_OFF;
	return 0;
}

static int parse_checks(struct change *change, struct json_object *body, int mode)
{
	uint32_t vendor_id = 0, device_id = 0;
	int level = NOT_GIVEN;

	if (gw_field_enum(body, "validationAndBackup", level_names, &level) < 0 ||
	    gw_field_uint(body, "vendorId", 1, GW_VENDOR_ID_MAX, &vendor_id) < 0 ||
	    gw_field_uint(body, "deviceId", 1, GW_DEVICE_ID_MAX, &device_id) < 0)
		return -1;
	if (level == NOT_GIVEN && !vendor_id && !device_id &&
	    !(mode == IOLINK_MODE_MANUAL && json_object_object_get_ex(body, "mode", NULL)))
		return 0;
	if (mode != IOLINK_MODE_MANUAL)
		return gw_fail(GW_INCOMPATIBLE, "only IOLINK_MANUAL checks the device");
	if (level == NOT_GIVEN)
		return gw_required(false, "validationAndBackup");
	return take_level(change, level, vendor_id, device_id);
}

static int parse(struct change *change, struct json_object *body, const char **alias)
{
	int mode = mode_of(change->status), pin2 = pin2_of(change->status), has_cycle;
	uint32_t cycle_us = 0;

	if (gw_only_fields(body, GW_NAMES("mode", "validationAndBackup", "cycleTime", "vendorId",
					  "deviceId", "iqConfiguration", "deviceAlias")) ||
	    gw_field_enum(body, "mode", mode_names, &mode) < 0 ||
	    gw_field_enum(body, "iqConfiguration", pin2_names, &pin2) < 0 ||
	    gw_field_string(body, "deviceAlias", SIZE_MAX, alias) < 0 ||
	    (*alias && gw_port_check_alias(change->port, *alias)))
		return -1;
	if (pin2 != (int)pin2_of(change->status))
		return gw_fail(GW_NOT_APPLICABLE, "pin 2 of this port is always %s",
			       pin2_names[pin2_of(change->status)]);
	has_cycle = gw_field_time(body, "cycleTime", CYCLE_MAX_US, &cycle_us);
	if (has_cycle < 0)
		return -1;
	if (json_object_object_get_ex(body, "mode", NULL)) {
		if (mode != mode_of(change->status) || mode != IOLINK_MODE_DIGITAL_IN)
			iolink_config_set(change->config, IOLINK_KEY_MODE, mode);
		/* The standard: an IO-Link mode without a cycle time is as fast as possible. */
		has_cycle |= mode == IOLINK_MODE_AUTO || mode == IOLINK_MODE_MANUAL;
	}
	if (has_cycle)
		iolink_config_set(change->config, IOLINK_KEY_CYCLE_US, cycle_us);
	return parse_checks(change, body, mode);
}

static int edit_setup(const struct change *change, struct iolink_setup *setup)
{
	char text[IOLINK_VALUE_SIZE];

	for (int key = 0; iolink_key_name(key); key++)
		if (iolink_config_has(change->config, key) &&
		    (iolink_config_get_text(change->config, key, text, sizeof(text)) < 0 ||
		     iolink_setup_set(setup, change->status, iolink_key_name(key), text)))
			return gw_fail_library();
	if (change->backup != NOT_GIVEN &&
	    iolink_setup_set(setup, change->status, "backup",
			     iolink_backup_mode_name(change->backup)))
		return gw_fail_library();
	return 0;
}

static bool is_empty(const struct iolink_config *config)
{
	for (int key = 0; iolink_key_name(key); key++)
		if (iolink_config_has(config, key))
			return false;
	return true;
}

/* Never by force: a change that would disturb outputs with an owner is refused. */
static int apply(const struct change *change)
{
	struct iolink_setup *setup = NULL;
	int ret = 0;

	if (is_empty(change->config))
		return 0;
	/* The kernel's watchdog may have acted, with the claim still waiting for the next tick. */
	gw_outputs_are_held(change->port);
	if (setup_path) {
		setup = iolink_setup_load(gw_context(), setup_path, IOLINK_SETUP_EDIT);
		ret = setup ? edit_setup(change, setup) : gw_fail_library_as(GW_INTERNAL);
	}
	if (!ret && iolink_configure(gw_context(), change->port->id, change->config, 0))
		ret = gw_fail_library();
	if (!ret && setup && iolink_setup_save(setup))
		ret = gw_fail(GW_INTERNAL, "the port is changed, but that is not saved: %s",
			      iolink_error_get_message(iolink_get_error(gw_context())));
	iolink_setup_free(setup);
	return ret;
}

static int post_configuration(struct gw_request *request)
{
	struct change change = { .port = request->port, .backup = NOT_GIVEN };
	const char *alias = NULL;
	int ret;

	change.status = gw_port_read_status(request->port);
	if (!change.status)
		return -1;
	change.config = must(iolink_config_new(gw_context()));
	ret = parse(&change, request->body, &alias) || apply(&change) ||
	      (alias && gw_port_set_alias(request->port, alias));
	iolink_config_free(change.config);
	iolink_status_free(change.status);
	return ret ? -1 : 0;
}

static int set_setup(const char *path)
{
	struct iolink_setup *setup = iolink_setup_load(gw_context(), path, IOLINK_SETUP_EDIT);

	if (!setup)
		return gw_fail_library();
	iolink_setup_free(setup);
	setup_path = path;
	return 0;
}

static const struct gw_route routes[] = {
	{ "GET", GW_PORT_PATH "/configuration", .handle = get_configuration },
	{ "POST", GW_PORT_PATH "/configuration", .handle = post_configuration },
	{}
};

static const struct gw_option options[] = {
	{ "setup", "FILE", "save the configuration of ports in this file of iolinkd too",
	  set_setup },
	{}
};

static const struct gw_module configuration_module = {
	.name = "configuration",
	.routes = routes,
	.options = options,
};
GW_MODULE(configuration_module);
