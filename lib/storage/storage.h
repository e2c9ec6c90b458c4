/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The state machine of one port. A run is a chain of steps: each ends by naming the next one, to
 * be taken when a reply has come or the parameter lock is free, or by ending the run.
 */
#ifndef LIBIOLINK_STORAGE_STORAGE_H
#define LIBIOLINK_STORAGE_STORAGE_H

#include "../port.h"
#include "backup.h"

#define IOL_INDEX_STORAGE 3

enum iol_storage_subindex {
	IOL_DS_COMMAND = 1,
	IOL_DS_STATE,
	IOL_DS_SIZE,
	IOL_DS_CHECKSUM,
	IOL_DS_INDEX_LIST,
};

/* More than one step can make. */
#define IOL_REPORTS_MAX 8

typedef void (*iol_step_fn)(struct iolink_storage *storage);

enum iol_waiting {
	IOL_IDLE,
	IOL_FOR_REPLY,
	IOL_FOR_LOCK,
	IOL_FOR_CALLER,
	IOL_FOR_NOTHING, /* the next step is due */
};

struct iol_address {
	uint16_t index;
	uint8_t subindex;
};

struct iol_transfer {
	iol_step_fn then;
	struct iol_address list[IOL_OBJECTS_MAX];
	size_t done;
	size_t total;
	unsigned int lists;
	bool saved;
	uint16_t code; /* of its failure */
	struct iolink_error cause;
};

struct iol_run {
	bool is_task; /* it was asked for, and owes the caller a report of its end */
	enum iolink_storage_task task;
	bool supervising; /* the policy decides, and faults are posted */
	bool starting; /* the link waits at the gate */
	bool signalled; /* the device has asked for an upload */
	bool answered; /* the user has decided already */
	bool prepare; /* the caller has yet to have its turn */
	bool upload; /* is due after that */
	bool unsupported;
	bool flagged;
	bool unsaved;
	bool cancelled;
	bool told; /* the caller has had a report of it */
	bool has_isdu;
	bool has_stored;
	uint32_t generation;
	int64_t lock_deadline;
	char *key;
	struct iolink_backup stored;
	struct iolink_backup device;
	const struct iolink_backup *transferred;
	struct iol_transfer transfer;
};

/* A fault or question of the supervisor. Whoever deals with it withdraws it in the kernel. */
struct iol_hold {
	struct iolink_monitor *monitor; /* NULL if there is none */
	uint32_t generation;
	bool prepare;
	bool look; /* the port's status may have changed */
};

struct iol_report {
	enum iolink_report kind;
	uint16_t code;
	uint32_t generation;
	struct iolink_error error; /* its message is that of the report */
};

struct iolink_storage {
	struct iolink_context *ctx;
	struct iolink_port *port;
	struct iolink_store *store;
	int epoll;
	int timer;

	bool supervisor;
	struct iolink_policy policy;
	unsigned int flags;

	/* What waits for the present run to end. */
	bool check_due;
	uint32_t signalled; /* the generation that has asked for an upload */
	bool task_due;
	enum iolink_storage_task task;

	enum iol_waiting waiting;
	iol_step_fn next;
	bool lock_taken;
	uint64_t request;
	const uint8_t *reply; /* NULL if the request has failed; the context then has the cause */
	size_t reply_len;

	uint32_t released; /* the newest generation that was */
	struct iol_run run;
	struct iol_hold hold;

	struct iol_report reports[IOL_REPORTS_MAX];
	size_t first_report;
	size_t report_count;
	struct iol_report report;
};

/* steps.c */
void iol_storage_read(struct iolink_storage *storage, uint16_t index, uint8_t subindex,
		      iol_step_fn next);
void iol_storage_write(struct iolink_storage *storage, uint16_t index, uint8_t subindex,
		       const void *data, size_t len, iol_step_fn next);
/* The reply as a number of exactly @len octets. */
int iol_storage_number(struct iolink_storage *storage, size_t len, const char *what,
		       uint32_t *value);
void iol_storage_lock(struct iolink_storage *storage, iol_step_fn next);
void iol_storage_unlock(struct iolink_storage *storage);
/* Makes the descriptor readable after @delay_ns. */
void iol_storage_wake(struct iolink_storage *storage, int64_t delay_ns);
/* Fails with ESTALE if the link of the run has ended. */
int iol_storage_check_link(struct iolink_storage *storage);
/* Takes the next step if it can; returns whether it has. */
bool iol_storage_step(struct iolink_storage *storage);
void iol_storage_tell(struct iolink_storage *storage, enum iolink_report kind, uint16_t code,
		      const char *format, ...) iol_printf(4, 5);
/* Reports the newest failure, after @what unless that is NULL. */
void iol_storage_tell_error(struct iolink_storage *storage, enum iolink_report kind, uint16_t code,
			    const char *what);

/* storage.c */
int iol_storage_fetch_notices(struct iolink_storage *storage);

/* checks.c */
/* Begins the run whose kind is filled in. */
void iol_run_begin(struct iolink_storage *storage);
void iol_run_resume(struct iolink_storage *storage, enum iolink_preparation preparation);
void iol_note_configuration(struct iolink_storage *storage);

/* transfer.c. @then follows unless the run has failed. */
void iol_upload(struct iolink_storage *storage, iol_step_fn then);
void iol_download(struct iolink_storage *storage, iol_step_fn then);
/* Notes in the stored set that this device has its parameters. */
void iol_adopt_stored(struct iolink_storage *storage);

/* verdict.c: the ends of a run */
bool iol_waits_at_gate(const struct iolink_status *status);
void iol_run_succeed(struct iolink_storage *storage);
/* With the newest failure. A supervisor posts @code, unless that is 0. */
void iol_run_fail(struct iolink_storage *storage, uint16_t code);
void iol_run_ask(struct iolink_storage *storage, enum iol_trigger trigger);
void iol_hold_end(struct iolink_storage *storage);
/* Whether somebody has dealt with what held the link. That ends the hold, as the link's end does. */
bool iol_hold_is_answered(struct iolink_storage *storage);

#endif /* LIBIOLINK_STORAGE_STORAGE_H */
