/* SPDX-License-Identifier: GPL-2.0 */
/*
 * iolinkd. The main thread follows ports and signals, and hands each port's worker the
 * configuration. A worker is a thread with a context of its own, so it may wait for its device.
 */
#ifndef IOLINKD_H
#define IOLINKD_H

#include <stdatomic.h>
#include <syslog.h>

#include <iolink-setup.h>

#include "../iolink/cli.h"

struct options {
	const char *config;
	const char *state; /* NULL for the library's default */
};

/* service.c. Returns the exit status. */
int serve(const struct options *options);

/* log.c: a line on stderr, with a priority of syslog.h */

void log_line(int priority, const char *format, ...) __printf(2, 3);
const char *error_of(const struct iolink_context *ctx);
/* Such as "mode auto, cycle 2.3ms": one line for what differs, or none. */
void log_changes(const char *subject, const struct iolink_config *before,
		 const struct iolink_config *after);
/* Logs a new state that lasts. *@last belongs to this function, and starts as NULL. */
void log_state(const struct iolink_status *status, char **last);

/* notify.c: tells the service manager, if there is one */
void notify(const char *state);

/* record.c: what the service remembers of a port, as one line in a file beside its stored set */

#define RECORD_SIZE 256

/* The path for a @suffix such as ".applied", to free(); or NULL. */
char *record_path(struct iolink_store *store, uint32_t id, const char *suffix);
/* Empty if there is none. */
void record_read(const char *path, char text[RECORD_SIZE]);
/* Replaces it durably. A failure is logged. */
void record_write(const char *path, const char *text);
uint32_t checksum_add(uint32_t sum, const void *data, size_t len);

/* What the parts of a worker share. */
struct site {
	struct iolink_context *ctx;
	struct iolink_store *store;
	uint32_t id;
	char *name;
	atomic_bool stopping;
};

/* settings.c: what the kernel is told */

struct settings {
	struct iolink_config *wanted;
	uint32_t checksum; /* of the settings that were applied last */
	uint32_t keys; /* a bit for each of them */
	bool this_boot; /* else the two above mean nothing */
	bool supervised;
	bool started;
};

/* Takes @wanted over. Returns true if the port needs settings_apply(). */
bool settings_want(struct site *site, struct settings *settings, const struct iolink_status *status,
		   struct iolink_config *wanted);
/* Fails with EBUSY while the change would disturb the owner of the outputs. */
int settings_apply(struct site *site, struct settings *settings);
void settings_note_supervised(struct site *site, struct settings *settings, bool supervised);

/* offline.c: the parameter file */

struct offline {
	char *path; /* NULL if the port has none */
	char written[RECORD_SIZE]; /* checksum of the file, and serial number of the device */
	char pending[RECORD_SIZE]; /* the same, until the backup is through */
};

/* Takes @path over. */
void offline_use(struct site *site, struct offline *offline, char *path);
bool offline_has_changed(struct site *site, const struct offline *offline);
enum iolink_preparation offline_prepare(struct site *site, struct offline *offline,
					struct iolink_port *port, uint32_t generation,
					bool has_backup);
/* Ends what offline_prepare() has begun. */
void offline_conclude(struct site *site, struct offline *offline, bool done);

/* supervisor.c: checks and data storage */

struct supervisor {
	struct iolink_port *port;
	struct iolink_storage *storage; /* NULL while the port is not supervised */
	struct offline offline;
	bool stores;
};

int supervisor_start(struct site *site, struct supervisor *supervisor,
		     const struct iolink_policy *policy);
/* Has a changed parameter file written. Fails with EBUSY if that has to wait. */
int supervisor_refresh(struct site *site, struct supervisor *supervisor);
/* Does all that is due. After a failure the port is no longer supervised. */
int supervisor_work(struct site *site, struct supervisor *supervisor);
void supervisor_stop(struct supervisor *supervisor);

/* worker.c */

struct worker;

/* The worker adds 1 to the event descriptor @done_fd when it has followed its orders. */
struct worker *worker_start(const struct options *options, const struct iolink_status *status,
			    int done_fd);
/* @text is the configuration, which is copied. */
void worker_order(struct worker *worker, const char *text);
bool worker_is_busy(struct worker *worker);
/* The first does not wait, so that many workers can stop at once. */
void worker_stop(struct worker *worker);
void worker_free(struct worker *worker);

#endif /* IOLINKD_H */
