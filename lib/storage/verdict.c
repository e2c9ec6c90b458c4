// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The ends of a run. Faults and questions are events that stand in the kernel, where every process
 * sees them and they end with their link. So an answer needs no channel to the supervisor: whoever
 * gives it withdraws the event, and the supervisor goes on when it sees that.
 */
#include <sys/epoll.h>

#include "storage.h"

static bool is_storage_code(uint16_t code)
{
	return code == IOLINK_STORAGE_CODE_PREPARATION ||
	       (code >= IOLINK_STORAGE_CODE_TOO_LARGE && code <= IOLINK_STORAGE_CODE_DOWNLOAD) ||
	       (code >= IOLINK_STORAGE_CODE_SERIAL && code <= IOLINK_STORAGE_CODE_UNSAVED) ||
	       iolink_storage_code_is_question(code);
}

/* The code of a fault of the port, if it is one of ours; else 0. */
static uint16_t code_at(const struct iolink_status *status, size_t position)
{
	const struct iolink_event *fault = iolink_status_get_fault(status, position);
	uint16_t code = iolink_event_get_code(fault);

	if (iolink_event_get_source(fault) != IOLINK_EVENT_FROM_PORT || !is_storage_code(code))
		return 0;
	return code;
}

/**
 * iolink_storage_code_is_question() - tell whether a code asks the user to decide
 * @code: that of an event of a port
 *
 * Return: true for the four that start with IOLINK_STORAGE_CODE_ASK.
 */
bool iolink_storage_code_is_question(uint16_t code)
{
	return code >= IOLINK_STORAGE_CODE_ASK_DEVICE && code <= IOLINK_STORAGE_CODE_ASK_CHECKSUM;
}

/**
 * iolink_status_get_storage_code() - tell what data storage has to say about a port
 * @status: a snapshot
 *
 * Return: the &enum iolink_storage_code of the fault or question that stands, else that of a
 * warning, else 0. iolink_event_code_text() has its meaning.
 */
uint16_t iolink_status_get_storage_code(const struct iolink_status *status)
{
	uint16_t found = 0;

	for (size_t i = 0; i < iolink_status_get_fault_count(status); i++)
		if (code_at(status, i) && (!found || found == IOLINK_STORAGE_CODE_UNSAVED))
			found = code_at(status, i);
	return found;
}

bool iol_waits_at_gate(const struct iolink_status *status)
{
	enum iolink_reason reason = iolink_status_get_reason(status);

	return reason == IOLINK_REASON_GATE || reason == IOLINK_REASON_GATE_UNATTENDED ||
	       reason == IOLINK_REASON_POSTED_FAULT;
}

static int post(struct iolink_storage *storage, enum iolink_event_mode mode, uint16_t code)
{
	enum iolink_event_type type = IOLINK_EVENT_ERROR;

	if (code == IOLINK_STORAGE_CODE_UNSAVED)
		type = IOLINK_EVENT_WARNING;
	else if (code == IOLINK_STORAGE_CODE_UPLOADED)
		type = IOLINK_EVENT_NOTIFICATION;
	return iolink_port_post_event(storage->port, storage->run.generation,
				      iolink_port_qualifier(mode, type), code);
}

static bool may_withdraw(const struct iol_run *run, uint16_t code)
{
	/* It stands until something has been stored, or the user has acknowledged it. */
	if (code == IOLINK_STORAGE_CODE_UNSAVED)
		return run->transferred || (!run->supervising && !run->unsaved);
	return run->supervising ||
	       (code != IOLINK_STORAGE_CODE_SERIAL && code != IOLINK_STORAGE_CODE_PREPARATION);
}

/* Lets @code stand, unless it is 0, in place of what stood. Returns how many have gone, or -1. */
static int settle(struct iolink_storage *storage, uint16_t code)
{
	struct iolink_status *status = iolink_read_status(storage->ctx, storage->port->id);
	int withdrawn = 0;

	if (!status)
		return -1;
	if (code && post(storage, IOLINK_EVENT_APPEARS, code))
		withdrawn = -1;
	for (size_t i = 0; withdrawn >= 0 && i < iolink_status_get_fault_count(status); i++) {
		uint16_t old = code_at(status, i);

		if (old && old != code && may_withdraw(&storage->run, old))
			withdrawn = post(storage, IOLINK_EVENT_DISAPPEARS, old) ? -1 :
										  withdrawn + 1;
	}
	iolink_status_free(status);
	return withdrawn;
}

void iol_hold_end(struct iolink_storage *storage)
{
	struct iolink_monitor *monitor = storage->hold.monitor;

	if (monitor)
		epoll_ctl(storage->epoll, EPOLL_CTL_DEL, iolink_monitor_get_fd(monitor), NULL);
	iolink_monitor_close(monitor);
	storage->hold.monitor = NULL;
}

static void hold(struct iolink_storage *storage)
{
	struct epoll_event event = { .events = EPOLLIN };
	struct iolink_monitor *monitor = iolink_monitor_open(storage->ctx);

	iol_hold_end(storage);
	if (monitor &&
	    !epoll_ctl(storage->epoll, EPOLL_CTL_ADD, iolink_monitor_get_fd(monitor), &event)) {
		storage->hold = (struct iol_hold){ monitor, storage->run.generation,
						   storage->run.prepare, .look = true };
		return;
	}
	if (monitor)
		iol_fail_errno(storage->ctx, NULL, "cannot watch the port");
	iol_storage_tell_error(storage, IOLINK_REPORT_WARNING, 0, "an answer will go unnoticed");
	iolink_monitor_close(monitor);
}

bool iol_hold_is_answered(struct iolink_storage *storage)
{
	struct iolink_status *status;
	bool alive, held;
	uint16_t code;

	if (!storage->hold.monitor || !storage->hold.look)
		return false;
	storage->hold.look = false;
	status = iolink_read_status(storage->ctx, storage->port->id);
	if (!status)
		return false;
	code = iolink_status_get_storage_code(status);
	held = (code && code != IOLINK_STORAGE_CODE_UNSAVED) ||
	       iolink_status_get_reason(status) == IOLINK_REASON_POSTED_FAULT;
	alive = iolink_status_get_generation(status) == storage->hold.generation &&
		iolink_status_get_device(status);
	iolink_status_free(status);
	if (!alive || !held)
		iol_hold_end(storage);
	return alive && !held;
}

static void end(struct iolink_storage *storage)
{
	iol_storage_unlock(storage);
	storage->waiting = IOL_IDLE;
	storage->hold.look = true;
}

/* A link that somebody has released by hand is no failure. */
static int release(struct iolink_storage *storage, bool answered)
{
	const struct iolink_info *info = iolink_port_read_info(storage->port);
	struct iol_run *run = &storage->run;
	enum iolink_reason reason;

	if (!info)
		return -1;
	reason = iolink_info_get_reason(info);
	if (run->supervising && reason == IOLINK_REASON_POSTED_FAULT) {
		hold(storage);
		return iol_port_fail(storage->port, EBUSY,
				     "a fault that another client has posted holds the link");
	}
	if (run->supervising ? !run->starting :
			       !answered || reason != IOLINK_REASON_GATE_UNATTENDED)
		return 0;
	if (iolink_port_act(storage->port, IOLINK_ACTION_RELEASE, run->generation, 0) &&
	    errno != EALREADY)
		return -1;
	storage->released = run->generation;
	return 0;
}

void iol_run_succeed(struct iolink_storage *storage)
{
	struct iol_run *run = &storage->run;
	int withdrawn = 0;

	/* The lock goes first, so that whoever hears of the end can send requests at once. */
	end(storage);
	if (run->supervising || run->task != IOLINK_STORAGE_READ)
		withdrawn = settle(storage, run->unsaved ? IOLINK_STORAGE_CODE_UNSAVED : 0);
	if (run->transfer.saved)
		post(storage, IOLINK_EVENT_SINGLE, IOLINK_STORAGE_CODE_UPLOADED);
	if (withdrawn < 0 || release(storage, withdrawn))
		iol_storage_tell_error(storage, IOLINK_REPORT_FAILED, 0, NULL);
	else
		iol_storage_tell(storage, IOLINK_REPORT_DONE, 0, "%s",
				 run->supervising && run->starting ? "released" : "done");
}

static const char *failure_text(uint16_t code)
{
	switch (code) {
	case IOLINK_STORAGE_CODE_UPLOAD:
		return "the upload has failed";
	case IOLINK_STORAGE_CODE_DOWNLOAD:
		return "the download has failed";
	case IOLINK_STORAGE_CODE_DAMAGED:
		return "the stored set is not used";
	default:
		return NULL;
	}
}

void iol_run_fail(struct iolink_storage *storage, uint16_t code)
{
	struct iolink_error cause = storage->ctx->error;
	bool ended = cause.errnum == ENOLINK || cause.errnum == ENOTCONN || cause.errnum == ESTALE;

	end(storage);
	/* A link that ends during the checks is no news: the next one is checked in its turn. */
	if (ended && !code && !storage->run.is_task && !storage->run.told)
		return;
	if (storage->run.supervising && code && settle(storage, code) >= 0)
		hold(storage);
	storage->ctx->error = cause;
	iol_storage_tell_error(storage, IOLINK_REPORT_FAILED, code, failure_text(code));
}

void iol_run_ask(struct iolink_storage *storage, enum iol_trigger trigger)
{
	uint16_t code = IOLINK_STORAGE_CODE_ASK_DEVICE + trigger;

	end(storage);
	if (settle(storage, code) < 0) {
		iol_storage_tell_error(storage, IOLINK_REPORT_FAILED, code, NULL);
		return;
	}
	hold(storage);
	iol_storage_tell(storage, IOLINK_REPORT_QUESTION, code, "%s",
			 iolink_event_code_text(IOL_QUALIFIER_FROM_PORT, code));
}
