/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libiolink: data storage, which gives a replacement device the parameters of the one before.
 * The conventions are those of iolink.h. A port and a store have to outlive the storage that uses
 * them.
 */
#ifndef LIBIOLINK_STORAGE_H
#define LIBIOLINK_STORAGE_H

#include <iolink.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct iolink_backup;
struct iolink_policy;
struct iolink_storage;
struct iolink_store;

/* A backup is a stored set: the identity of a device, and its parameters as objects. */

#define IOLINK_BACKUP_CONTENT_MAX 2048
#define IOLINK_BACKUP_FILE_MAX	  (256 << 10)
#define IOLINK_SERIAL_MAX	  64

/* The content is the standard's: index (2 octets), subindex, length and data of each object. */
struct iolink_backup *iolink_backup_new(struct iolink_context *ctx, uint32_t vendor_id,
					uint32_t device_id, uint32_t function_id, uint32_t checksum,
					const void *content, size_t len);
struct iolink_backup *iolink_backup_load(struct iolink_context *ctx, const char *path);
struct iolink_backup *iolink_backup_parse(struct iolink_context *ctx, const char *name,
					  const void *data, size_t len);
void iolink_backup_free(struct iolink_backup *backup);
/* The text of its file. */
char *iolink_backup_format(struct iolink_context *ctx, const struct iolink_backup *backup);
int iolink_backup_save(struct iolink_context *ctx, const struct iolink_backup *backup,
		       const char *path);

uint32_t iolink_backup_get_vendor_id(const struct iolink_backup *backup);
uint32_t iolink_backup_get_device_id(const struct iolink_backup *backup);
uint32_t iolink_backup_get_function_id(const struct iolink_backup *backup);
uint32_t iolink_backup_get_checksum(const struct iolink_backup *backup);
/* As the device gave it; empty if it has none. */
const char *iolink_backup_get_serial(const struct iolink_backup *backup);
/* When it was uploaded, in seconds since 1970; 0 if that is not known. */
int64_t iolink_backup_get_time(const struct iolink_backup *backup);
/* It was imported, and no device has got it yet. */
bool iolink_backup_is_pending(const struct iolink_backup *backup);
const uint8_t *iolink_backup_get_content(const struct iolink_backup *backup, size_t *len);
size_t iolink_backup_get_count(const struct iolink_backup *backup);
/* NULL past the last object. */
const uint8_t *iolink_backup_get_object(const struct iolink_backup *backup, size_t position,
					uint16_t *index, uint8_t *subindex, size_t *len);

/* A policy says what is done when a device starts or asks for an upload. */

/**
 * enum iolink_backup_mode - who decides the direction
 * @IOLINK_BACKUP_OFF: "off": no data storage
 * @IOLINK_BACKUP_AND_RESTORE: "backup-restore": upload if the device asks, else download
 * @IOLINK_BACKUP_RESTORE: "restore": upload only while nothing is stored
 * @IOLINK_BACKUP_AUTOMATIC: "automatic": download to another serial number, else upload
 * @IOLINK_BACKUP_MANUAL: "manual": each trigger has its own reaction
 */
enum iolink_backup_mode {
	IOLINK_BACKUP_OFF,
	IOLINK_BACKUP_AND_RESTORE,
	IOLINK_BACKUP_RESTORE,
	IOLINK_BACKUP_AUTOMATIC,
	IOLINK_BACKUP_MANUAL,
};

const char *iolink_backup_mode_name(enum iolink_backup_mode mode);

/*
 * The keys, of which the first value is the default:
 *
 *   backup             off, backup-restore, restore, automatic, manual
 *   serial-number      empty for any, or the one that the device must have
 *   on-other-device    ignore, cancel, ask, upload
 *   on-new-serial      ignore, cancel, ask, upload, download
 *   on-upload-request  ignore, cancel, ask, upload
 *   on-new-checksum    ignore, cancel, ask, upload, download
 *   trigger-order      new-serial,upload-request,new-checksum in any order
 */
struct iolink_policy *iolink_policy_new(struct iolink_context *ctx);
struct iolink_policy *iolink_policy_copy(const struct iolink_policy *policy);
void iolink_policy_free(struct iolink_policy *policy);
/* Keys count from 0; past the last one the name is NULL. */
const char *iolink_policy_key_name(size_t index);
/* Fails with ENOENT for a key that is not a policy's, and EINVAL for a wrong value. */
int iolink_policy_set_text(struct iolink_policy *policy, const char *key, const char *value);
/* IOLINK_VALUE_SIZE is room for any. */
int iolink_policy_get_text(const struct iolink_policy *policy, const char *key, char *text,
			   size_t size);
enum iolink_backup_mode iolink_policy_get_mode(const struct iolink_policy *policy);
bool iolink_policy_equals(const struct iolink_policy *a, const struct iolink_policy *b);
/* Whether there is anything to check, so that the port has to be gated. */
bool iolink_policy_needs_gate(const struct iolink_policy *policy);

/* A store is a directory with a backup for each key. Any number of processes may share it. */

#define IOLINK_STORE_DEFAULT	 "/var/lib/iolink"
#define IOLINK_STORE_ENVIRONMENT "IOLINK_STATE_DIR"

/* With NULL, the directory that the environment names, or the default. The first write makes it. */
struct iolink_store *iolink_store_open(struct iolink_context *ctx, const char *directory);
void iolink_store_close(struct iolink_store *store);
const char *iolink_store_get_directory(const struct iolink_store *store);
/* The label of a port; or its hardware path, if it has no label to itself. */
char *iolink_store_find_key(struct iolink_store *store, uint32_t id);
char *iolink_store_get_path(struct iolink_store *store, const char *key);
/* Fails with ENOENT if nothing is stored, and EBADMSG if the backup is damaged. */
struct iolink_backup *iolink_store_read(struct iolink_store *store, const char *key);
int iolink_store_write(struct iolink_store *store, const char *key,
		       const struct iolink_backup *backup);
int iolink_store_clear(struct iolink_store *store, const char *key);
/*
 * Notes a port's present mode and expected IDs, and @mode. Returns 1 if a change of these has
 * emptied its stored set, else 0. A storage that supervises the port does this by itself.
 */
int iolink_store_configure(struct iolink_store *store, uint32_t id, enum iolink_backup_mode mode);
/* The enum iolink_backup_mode that was noted. Fails with ENOENT if none was. */
int iolink_store_read_mode(struct iolink_store *store, const char *key);

/**
 * enum iolink_import_flag - how to import a backup
 * @IOLINK_IMPORT_RESTART: as the standard has it: the port must have data storage, and is
 *	restarted for a download unless the checksum is that of the stored set
 */
enum iolink_import_flag {
	IOLINK_IMPORT_RESTART = 1,
};

/* Returns 1 if the port was restarted, else 0. Refuses with EMEDIUMTYPE and ErrorType 0x4039. */
int iolink_store_import(struct iolink_store *store, uint32_t id, const struct iolink_backup *backup,
			unsigned int flags);

/* A storage runs the checks and transfers of one port, without waiting for the device. */

/**
 * enum iolink_storage_code - events that a storage posts for its port
 * @IOLINK_STORAGE_CODE_PREPARATION: the caller could not prepare the device
 * @IOLINK_STORAGE_CODE_TOO_LARGE: the device needs more than %IOLINK_BACKUP_CONTENT_MAX octets
 * @IOLINK_STORAGE_CODE_IDENTITY: the stored set is of a device with other IDs
 * @IOLINK_STORAGE_CODE_ACCESS: the device's data storage is locked, or cannot be read
 * @IOLINK_STORAGE_CODE_UPLOAD: an upload has failed
 * @IOLINK_STORAGE_CODE_DOWNLOAD: a download has failed
 * @IOLINK_STORAGE_CODE_SERIAL: the serial number is not the expected one
 * @IOLINK_STORAGE_CODE_DAMAGED: the stored set is damaged, or cannot be read
 * @IOLINK_STORAGE_CODE_UNSAVED: a warning: the store cannot be written
 * @IOLINK_STORAGE_CODE_ASK_DEVICE: the user has to decide about a device with other IDs
 * @IOLINK_STORAGE_CODE_ASK_SERIAL: about a new serial number
 * @IOLINK_STORAGE_CODE_ASK_REQUEST: about a request for an upload
 * @IOLINK_STORAGE_CODE_ASK_CHECKSUM: about changed parameters
 * @IOLINK_STORAGE_CODE_UPLOADED: a notification: an upload is complete and stored
 */
enum iolink_storage_code {
	IOLINK_STORAGE_CODE_PREPARATION = 0x1801,
	IOLINK_STORAGE_CODE_TOO_LARGE = 0x1809,
	IOLINK_STORAGE_CODE_IDENTITY = 0x180a,
	IOLINK_STORAGE_CODE_ACCESS = 0x180b,
	IOLINK_STORAGE_CODE_UPLOAD = 0x180c,
	IOLINK_STORAGE_CODE_DOWNLOAD = 0x180d,
	IOLINK_STORAGE_CODE_SERIAL = 0x1f00,
	IOLINK_STORAGE_CODE_DAMAGED = 0x1f01,
	IOLINK_STORAGE_CODE_UNSAVED = 0x1f02,
	IOLINK_STORAGE_CODE_ASK_DEVICE = 0x1f10,
	IOLINK_STORAGE_CODE_ASK_SERIAL = 0x1f11,
	IOLINK_STORAGE_CODE_ASK_REQUEST = 0x1f12,
	IOLINK_STORAGE_CODE_ASK_CHECKSUM = 0x1f13,
	IOLINK_STORAGE_CODE_UPLOADED = 0xff27,
};

/* The code of the fault or question that stands, whichever process has posted it; else 0. */
uint16_t iolink_status_get_storage_code(const struct iolink_status *status);
bool iolink_storage_code_is_question(uint16_t code);

/**
 * enum iolink_storage_task - what a storage can be told to do
 * @IOLINK_STORAGE_UPLOAD: replace the stored set with the device's parameters
 * @IOLINK_STORAGE_DOWNLOAD: write the stored set to the device
 * @IOLINK_STORAGE_DISCARD: upload without storing, which ends the device's request for an upload
 * @IOLINK_STORAGE_ACKNOWLEDGE: transfer nothing
 * @IOLINK_STORAGE_READ: only fetch the device's parameters for iolink_storage_get_backup()
 * @IOLINK_STORAGE_PREPARE: for a supervisor: check the device, report %IOLINK_REPORT_PREPARE, and
 *	back up the result, also while the port operates
 *
 * The first four, when they succeed, answer a question and end a fault of data storage, so that a
 * link which these hold goes on. They work whether or not another process supervises the port.
 */
enum iolink_storage_task {
	IOLINK_STORAGE_UPLOAD,
	IOLINK_STORAGE_DOWNLOAD,
	IOLINK_STORAGE_DISCARD,
	IOLINK_STORAGE_ACKNOWLEDGE,
	IOLINK_STORAGE_READ,
	IOLINK_STORAGE_PREPARE,
};

/**
 * enum iolink_report - what iolink_storage_process() has to tell
 * @IOLINK_REPORT_NONE: nothing; wait for the descriptor
 * @IOLINK_REPORT_PROGRESS: a transfer has made a step
 * @IOLINK_REPORT_PREPARE: the caller may write parameters, and then calls iolink_storage_resume()
 * @IOLINK_REPORT_UPLOADED: the device's parameters are stored
 * @IOLINK_REPORT_DOWNLOADED: the device has taken the stored set
 * @IOLINK_REPORT_EMPTIED: a changed configuration has emptied the stored set
 * @IOLINK_REPORT_WARNING: something is amiss, and work goes on
 * @IOLINK_REPORT_DONE: the end of a run; a link that waited at the gate is released
 * @IOLINK_REPORT_QUESTION: the end of a run: the user has to decide
 * @IOLINK_REPORT_FAILED: the end of a run, with the cause also in the context
 */
enum iolink_report {
	IOLINK_REPORT_NONE,
	IOLINK_REPORT_PROGRESS,
	IOLINK_REPORT_PREPARE,
	IOLINK_REPORT_UPLOADED,
	IOLINK_REPORT_DOWNLOADED,
	IOLINK_REPORT_EMPTIED,
	IOLINK_REPORT_WARNING,
	IOLINK_REPORT_DONE,
	IOLINK_REPORT_QUESTION,
	IOLINK_REPORT_FAILED,
};

/**
 * enum iolink_supervise_flag - how to supervise a port
 * @IOLINK_SUPERVISE_PREPARE: report %IOLINK_REPORT_PREPARE for each link at the gate: after the
 *	serial number check and any download, and before any upload
 */
enum iolink_supervise_flag {
	IOLINK_SUPERVISE_PREPARE = 1,
};

/**
 * enum iolink_preparation - what the caller has done about %IOLINK_REPORT_PREPARE
 * @IOLINK_PREPARED_NOTHING: no parameter was written
 * @IOLINK_PREPARED_WRITTEN: parameters were written, and are backed up unless the mode is "off"
 * @IOLINK_PREPARED_FAILED: the device is not fit to operate; a fault holds its link
 */
enum iolink_preparation {
	IOLINK_PREPARED_NOTHING,
	IOLINK_PREPARED_WRITTEN,
	IOLINK_PREPARED_FAILED,
};

/* The port is open for writing. The storage reads its notices, and the replies to its own requests. */
struct iolink_storage *iolink_storage_new(struct iolink_port *port, struct iolink_store *store);
void iolink_storage_free(struct iolink_storage *storage);
/* Claims the role of supervisor, and copies the policy. Call it again when either changes. */
int iolink_storage_supervise(struct iolink_storage *storage, const struct iolink_policy *policy,
			     unsigned int flags);
/* Fails with EBUSY while an earlier task has not ended. */
int iolink_storage_start(struct iolink_storage *storage, enum iolink_storage_task task);
/* Until this call no lock is held, so another process may write. Fails with ESTALE if too late. */
int iolink_storage_resume(struct iolink_storage *storage, enum iolink_preparation preparation);

/* Readable while iolink_storage_process() has work, also after the three calls above. */
int iolink_storage_get_fd(const struct iolink_storage *storage);
/* Returns an enum iolink_report: call it until that is 0. Fails with ENODEV if the port has gone. */
int iolink_storage_process(struct iolink_storage *storage);
/* The same, but waits for a report. Returns 0 when the time is up. */
int iolink_storage_wait(struct iolink_storage *storage, int64_t timeout_ns);

/* About the newest report. The message is one printable line that starts with the port's name. */
const char *iolink_storage_get_message(const struct iolink_storage *storage);
uint16_t iolink_storage_get_code(const struct iolink_storage *storage);
uint32_t iolink_storage_get_generation(const struct iolink_storage *storage);
/* Objects that lie behind, and all objects. */
size_t iolink_storage_get_progress(const struct iolink_storage *storage, size_t *total);
/* What the newest run has transferred, or NULL. It lasts until the next run begins. */
const struct iolink_backup *iolink_storage_get_backup(const struct iolink_storage *storage);

/**
 * typedef iolink_storage_progress_fn - hears of each step of a transfer
 * @user: what the caller has passed along
 * @done: the objects that lie behind
 * @total: all objects
 * @index: of the object that comes next; 0 after the last
 *
 * Return: 0 to go on; anything else breaks the transfer off with ECANCELED.
 */
typedef int (*iolink_storage_progress_fn)(void *user, size_t done, size_t total, uint16_t index);

/* Starts a task, and waits for its end. */
int iolink_storage_run(struct iolink_storage *storage, enum iolink_storage_task task,
		       iolink_storage_progress_fn progress, void *user);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* LIBIOLINK_STORAGE_H */
