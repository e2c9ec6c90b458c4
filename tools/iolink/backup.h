/* SPDX-License-Identifier: GPL-2.0 */
/* What "iolink backup" and "iolink write --backup" share. */
#ifndef IOLINK_BACKUP_H
#define IOLINK_BACKUP_H

#include <iolink-storage.h>

#include "items.h"

#define STATE_HELP                                                                 \
	"  --state DIR     where backups are stored, as for iolinkd; by default\n" \
	"                  $" IOLINK_STORE_ENVIRONMENT " or " IOLINK_STORE_DEFAULT "\n"

/* backup.c */

/* The value of --state, or NULL. */
extern const char *state_directory;

/* These end the program if they fail. */
struct iolink_store *backup_store(void);
char *backup_key(uint32_t id);
/* The meaning of an &enum iolink_storage_code. */
const char *storage_code_text(uint16_t code);

/* backup-show.c */

/* The header of @backup. */
struct json_object *js_backup(const struct iolink_backup *backup);
int show_overview(int count, char *const *words);
int show_stored(uint32_t id);
void show_file(const struct iolink_backup *backup);
/* @head is what the table calls @ours. Returns whether they differ. */
bool show_differences(const struct iolink_backup *ours, const char *head,
		      const struct iolink_backup *device);

/* backup-write.c: a write that is to be backed up. These return an exit status. */

/* Takes the parameter lock, after checking that a backup would do no harm. */
int backup_before_write(struct iolink_port *port);
/* Returns once the device's parameters are stored. */
int backup_after_write(struct iolink_port *port);

#endif /* IOLINK_BACKUP_H */
