// SPDX-License-Identifier: LGPL-2.1-or-later
/* What ties a stored set to a port: its key, and the configuration under which it was made. */
#include <stdlib.h>
#include <string.h>

#include "../file.h"
#include "../param/params.h"
#include "backup.h"

#define RECORD_MAX		4096
#define ERROR_TYPE_INCONSISTENT 0x4039

struct record {
	int backup; /* enum iolink_backup_mode */
	uint32_t mode;
	uint32_t vendor_id;
	uint32_t device_id;
};

static const char *key_of(const struct iolink_status_list *ports, const struct iolink_status *port)
{
	const char *label = iolink_status_get_label(port);

	for (size_t i = 0; label && i < iolink_status_list_get_count(ports); i++) {
		const struct iolink_status *other = iolink_status_list_get(ports, i);
		const char *other_label = iolink_status_get_label(other);

		if (other != port && other_label && !strcmp(label, other_label))
			label = NULL;
	}
	return label && *label ? label : iolink_status_get_path(port);
}

/**
 * iolink_store_find_key() - tell what the stored set of a port is filed under
 * @store: a store
 * @id: number of the port
 *
 * Numbers depend on the order in which chips are found, so they are never a key.
 *
 * Return: a text to free(): the label, or the hardware path if the port has none or shares it
 * with another; or NULL, with ENODEV if there is no such port.
 */
char *iolink_store_find_key(struct iolink_store *store, uint32_t id)
{
	struct iolink_status_list *ports = iolink_list_ports(store->ctx);
	const char *found = NULL;
	char *key;

	if (!ports)
		return NULL;
	for (size_t i = 0; i < iolink_status_list_get_count(ports); i++)
		if (iolink_status_get_id(iolink_status_list_get(ports, i)) == id)
			found = key_of(ports, iolink_status_list_get(ports, i));
	key = found ? strdup(found) : NULL;
	iolink_status_list_free(ports);
	if (!found)
		iol_fail(store->ctx, NULL, ENODEV, "no such port: iolink%u", id);
	else if (!key)
		iol_fail_memory(store->ctx);
	return key;
}

static int take_pair(void *user, const char *section, const char *key, const char *value,
		     unsigned int line)
{
	struct record *record = user;

	(void)section;
	(void)line;
	if (!strcmp(key, "backup"))
		record->backup = iol_parse_backup_mode(NULL, value);
	if (!strcmp(key, "mode"))
		return iolink_parse_enum(NULL, IOLINK_ENUM_MODE, value, &record->mode);
	if (!strcmp(key, "vendor-id"))
		return iolink_parse_number(NULL, value, UINT32_MAX, &record->vendor_id);
	if (!strcmp(key, "device-id"))
		return iolink_parse_number(NULL, value, UINT32_MAX, &record->device_id);
	return !strcmp(key, "format") && strcmp(value, "1") != 0 ? -1 : 0;
}

/* A record that cannot be read counts as none, so it is never the reason to empty a set. */
static bool read_record(struct iolink_store *store, const char *key, struct record *record)
{
	char *path = iol_store_path(store, key, IOL_STORE_PORT), *text = NULL;
	size_t len;
	char *data = path ? iol_file_read(NULL, path, RECORD_MAX, &len) : NULL;
	bool whole;

	*record = (struct record){ .backup = -1 };
	if (data)
		text = iol_params_decode(NULL, path, data, len);
	whole = text && !iol_read_pairs(NULL, path, text, take_pair, record) && record->backup >= 0;
	free(text);
	free(data);
	free(path);
	return whole;
}

static int write_record(struct iolink_store *store, const char *key, const struct record *record)
{
	char text[256] = "";

	/* What is needed comes last, so that a record which was cut off counts as none. */
	iol_append(text, sizeof(text),
		   "[iolink-port]\nformat = 1\nmode = %s\nvendor-id = %u\ndevice-id = %u\n"
		   "backup = %s\n",
		   iolink_enum_name(IOLINK_ENUM_MODE, record->mode), record->vendor_id,
		   record->device_id, iolink_backup_mode_name(record->backup));
	return iol_store_put(store, key, IOL_STORE_PORT, text);
}

/* A set that was imported while data storage was off is meant for what follows. */
static bool outlasts(struct iolink_store *store, const char *key, const struct record *old,
		     const struct record *now)
{
	struct iolink_backup *backup;
	bool pending;

	if (old->backup != IOLINK_BACKUP_OFF)
		return old->mode == IOLINK_MODE_OFF && old->backup == now->backup;
	if (now->backup == IOLINK_BACKUP_OFF)
		return true;
	backup = iolink_store_read(store, key);
	pending = backup && backup->pending;
	iolink_backup_free(backup);
	return pending;
}

/* Returns whether the record has to be written. @old is that on the disk, if @known. */
static bool has_changed(struct iolink_store *store, const char *key, struct record *now,
			struct record *old, bool *known)
{
	*known = read_record(store, key, old);
	if (!*known)
		return true;
	/* Ports are off after loading, and are switched off to replace a device. */
	if (now->mode == IOLINK_MODE_OFF)
		*now = (struct record){ now->backup, old->mode, old->vendor_id, old->device_id };
	return memcmp(old, now, sizeof(*now)) != 0;
}

static int note(struct iolink_store *store, const char *key, struct record *now)
{
	int lock, emptied = 0;
	struct record old;
	bool known;

	if (!has_changed(store, key, now, &old, &known))
		return 0;
	lock = iol_store_lock(store, key);
	if (lock < 0)
		return -1;
	if (has_changed(store, key, now, &old, &known)) {
		if (known && !outlasts(store, key, &old, now))
			emptied = iol_store_empty(store, key);
		if (emptied >= 0 && write_record(store, key, now))
			emptied = -1;
	}
	iol_store_unlock(lock);
	return emptied;
}

/**
 * iolink_store_configure() - note how a port is configured, and empty its set if that has changed
 * @store: a store
 * @id: number of the port
 * @mode: its mode of data storage
 *
 * The standard ties a stored set to the port's mode, its expected IDs and @mode. Switching a port
 * off is no change. A set that was imported while @mode was off stays when it is turned on.
 *
 * Return: 1 if a set was emptied, as by iolink_store_clear(); else 0, or -1.
 */
int iolink_store_configure(struct iolink_store *store, uint32_t id, enum iolink_backup_mode mode)
{
	struct iolink_status *status;
	char *key;
	int ret = -1;

	if ((unsigned int)mode > IOLINK_BACKUP_MANUAL)
		return iol_fail(store->ctx, NULL, EINVAL, "unknown mode of data storage %d", mode);
	status = iolink_read_status(store->ctx, id);
	key = status ? iolink_store_find_key(store, id) : NULL;
	if (key) {
		const struct iolink_config *config = iolink_status_get_config(status);
		struct record now = {
			.backup = mode,
			.mode = iolink_config_get(config, IOLINK_KEY_MODE),
			.vendor_id = iolink_config_get(config, IOLINK_KEY_VENDOR_ID),
			.device_id = iolink_config_get(config, IOLINK_KEY_DEVICE_ID),
		};

		/* A port that has never had a supervisor's attention needs no file. */
		if (mode == IOLINK_BACKUP_OFF && !iolink_config_get(config, IOLINK_KEY_GATE) &&
		    !read_record(store, key, &(struct record){ 0 }))
			ret = 0;
		else
			ret = note(store, key, &now);
	}
	free(key);
	iolink_status_free(status);
	return ret;
}

/**
 * iolink_store_read_mode() - tell which mode of data storage a port's supervisor has noted
 * @store: a store
 * @key: as iolink_store_find_key() gives it
 *
 * Return: an &enum iolink_backup_mode, or -1 with ENOENT if none was noted.
 */
int iolink_store_read_mode(struct iolink_store *store, const char *key)
{
	struct record record;

	if (read_record(store, key, &record))
		return record.backup;
	return iol_fail(store->ctx, key, ENOENT, "data storage has not been set up in %s",
			store->directory);
}

static int refuse_import(struct iolink_context *ctx)
{
	ctx->error.error_type = ERROR_TYPE_INCONSISTENT;
	return -1;
}

/* The IDs to go by are those that the port expects, or else those of its device. */
static int check_import(struct iolink_context *ctx, const struct iolink_status *status,
			const struct iolink_backup *backup)
{
	const struct iolink_config *config = iolink_status_get_config(status);
	const struct iolink_device *device = iolink_status_get_device(status);
	bool checked = iolink_config_get(config, IOLINK_KEY_MODE) == IOLINK_MODE_MANUAL;
	uint32_t vendor_id = checked ? iolink_config_get(config, IOLINK_KEY_VENDOR_ID) : 0;
	uint32_t device_id = checked ? iolink_config_get(config, IOLINK_KEY_DEVICE_ID) : 0;

	if (!vendor_id)
		vendor_id = device ? iolink_device_get_vendor_id(device) : backup->vendor_id;
	if (!device_id)
		device_id = device ? iolink_device_get_device_id(device) : backup->device_id;
	if (vendor_id == backup->vendor_id && device_id == backup->device_id)
		return 0;
	iol_fail(ctx, iolink_status_get_name(status), EMEDIUMTYPE,
		 "the backup is of device %u:%u, and the port is for %u:%u", backup->vendor_id,
		 backup->device_id, vendor_id, device_id);
	return refuse_import(ctx);
}

static int import(struct iolink_store *store, const struct iolink_status *status, const char *key,
		  struct iolink_backup *backup, bool restart)
{
	struct iolink_backup *old;
	bool known;

	if (restart && iolink_store_read_mode(store, key) <= IOLINK_BACKUP_OFF) {
		iol_fail(store->ctx, iolink_status_get_name(status), EMEDIUMTYPE,
			 "data storage is off for this port");
		return refuse_import(store->ctx);
	}
	if (check_import(store->ctx, status, backup))
		return -1;
	old = iolink_store_read(store, key);
	known = old && !old->pending && old->checksum == backup->checksum &&
		iol_same_content(old, backup);
	/* Other parameters under the device's own checksum would never be downloaded. */
	if (old && old->checksum == backup->checksum && !iol_same_content(old, backup))
		backup->checksum = 0;
	backup->pending = !known;
	if (known)
		memcpy(backup->serial, old->serial, sizeof(backup->serial));
	iolink_backup_free(old);
	if (iolink_store_write(store, key, backup))
		return -1;
	if (!restart || known || !iolink_status_get_device(status))
		return 0;
	if (iolink_act(store->ctx, iolink_status_get_id(status), IOLINK_ACTION_RESTART, 0, 0))
		return iol_fail_within(store->ctx, "the backup is stored for the next start");
	return 1;
}

/**
 * iolink_store_import() - give a port a backup from elsewhere
 * @store: a store
 * @id: number of the port
 * @backup: of the kind of device that the port expects, or else of the one that is connected
 * @flags: bits of &enum iolink_import_flag
 *
 * Unless it is the stored set already, it is pending: the next start of the link downloads it if
 * the device's checksum differs, whatever the policy and the device's upload flag.
 *
 * Return: 1 if the port was restarted, else 0; or -1, with EMEDIUMTYPE and the ErrorType 0x4039
 * for other IDs or a port without data storage, or as iolink_store_write() and iolink_act() fail.
 */
int iolink_store_import(struct iolink_store *store, uint32_t id, const struct iolink_backup *backup,
			unsigned int flags)
{
	struct iolink_backup copy = *backup;
	struct iolink_status *status;
	char *key;
	int ret;

	if (flags & ~IOLINK_IMPORT_RESTART)
		return iol_fail(store->ctx, NULL, EINVAL, "unknown flags %#x", flags);
	status = iolink_read_status(store->ctx, id);
	key = status ? iolink_store_find_key(store, id) : NULL;
	ret = key ? import(store, status, key, &copy, flags & IOLINK_IMPORT_RESTART) : -1;
	free(key);
	iolink_status_free(status);
	return ret;
}
