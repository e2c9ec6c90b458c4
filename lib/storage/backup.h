/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Backups, the store that keeps them, and the policy that chooses between store and device. */
#ifndef LIBIOLINK_STORAGE_BACKUP_H
#define LIBIOLINK_STORAGE_BACKUP_H

#include <iolink-storage.h>

#include "../internal.h"

#define IOL_OBJECT_HEAD 4
#define IOL_OBJECTS_MAX (IOLINK_BACKUP_CONTENT_MAX / IOL_OBJECT_HEAD)

struct iolink_backup {
	uint32_t vendor_id;
	uint32_t device_id;
	uint32_t function_id;
	uint32_t checksum;
	int64_t time;
	bool pending;
	char serial[IOLINK_SERIAL_MAX + 1];
	size_t count;
	size_t len;
	uint8_t content[IOLINK_BACKUP_CONTENT_MAX];
};

enum iol_trigger {
	IOL_OTHER_DEVICE,
	IOL_NEW_SERIAL,
	IOL_UPLOAD_REQUEST,
	IOL_NEW_CHECKSUM,
	IOL_TRIGGER_COUNT,
};

enum iol_reaction {
	IOL_IGNORE,
	IOL_CANCEL,
	IOL_ASK,
	IOL_UPLOAD,
	IOL_DOWNLOAD,
};

struct iolink_policy {
	struct iolink_context *ctx;
	enum iolink_backup_mode mode;
	char serial[IOLINK_SERIAL_MAX + 1];
	enum iol_reaction reactions[IOL_TRIGGER_COUNT];
	enum iol_trigger order[IOL_TRIGGER_COUNT];
};

struct iolink_store {
	struct iolink_context *ctx;
	char *directory;
};

/* What a direction is chosen from. */
struct iol_findings {
	const struct iolink_backup *stored; /* NULL if nothing is */
	const struct iolink_backup *device; /* its identity and checksum */
	bool starting; /* the link waits at the gate */
	bool flagged; /* the device has set its upload flag */
	bool signalled; /* it has sent the event that asks for an upload */
};

/* backup.c */
uint32_t iol_get_be(const uint8_t *octets, size_t len);
int iol_backup_add(struct iolink_context *ctx, struct iolink_backup *backup, uint16_t index,
		   uint8_t subindex, const void *data, size_t len);
bool iol_same_kind(const struct iolink_backup *a, const struct iolink_backup *b);
bool iol_same_content(const struct iolink_backup *a, const struct iolink_backup *b);
/* Over all that a backup holds. */
uint32_t iol_backup_crc(const struct iolink_backup *backup);

/* direction.c. @trigger takes the cause of IOL_ASK. */
enum iol_reaction iol_choose(const struct iolink_policy *policy, const struct iol_findings *found,
			     enum iol_trigger *trigger);

/* policy.c: returns an enum iolink_backup_mode */
int iol_parse_backup_mode(struct iolink_context *ctx, const char *text);

/* store.c */
#define IOL_STORE_BACKUP ".backup"
#define IOL_STORE_PORT	 ".port"
char *iol_store_path(struct iolink_store *store, const char *key, const char *suffix);
/* Returns a descriptor to pass to iol_store_unlock(), which keeps errno. */
int iol_store_lock(struct iolink_store *store, const char *key);
void iol_store_unlock(int lock);
/* These two need the lock. Emptying returns 1 if there was a set. */
int iol_store_put(struct iolink_store *store, const char *key, const char *suffix,
		  const char *text);
int iol_store_empty(struct iolink_store *store, const char *key);
/* Stores @backup, or with NULL nothing, unless another writer has replaced @expected meanwhile. */
int iol_store_swap(struct iolink_store *store, const char *key,
		   const struct iolink_backup *expected, const struct iolink_backup *backup);

#endif /* LIBIOLINK_STORAGE_BACKUP_H */
