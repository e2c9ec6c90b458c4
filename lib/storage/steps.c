// SPDX-License-Identifier: LGPL-2.1-or-later
/* What lies between two steps of a run: a request, the wait for the lock, and reports. */
#include <stdio.h>
#include <string.h>
#include <sys/timerfd.h>

#include "storage.h"

/* The kernel does not tell when the parameter lock becomes free. */
#define LOCK_RETRY (25 * IOLINK_MSEC)
/* For a task. A supervisor waits as long as the link lasts. */
#define LOCK_PATIENCE (10 * IOLINK_SEC)

void iol_storage_wake(struct iolink_storage *storage, int64_t delay_ns)
{
	/* A time of 0 would stop the timer; 1 ns after the clock's start is always past. */
	struct itimerspec when = { .it_value.tv_nsec = delay_ns ? (long)delay_ns : 1 };

	timerfd_settime(storage->timer, delay_ns ? 0 : TFD_TIMER_ABSTIME, &when, NULL);
}

static void submit(struct iolink_storage *storage, struct iol_address address, const void *data,
		   size_t len, iol_step_fn next)
{
	struct iolink_port *port = storage->port;
	uint32_t pinned = port->request_generation;
	int ret;

	iolink_port_pin_requests(port, storage->run.generation);
	if (data)
		ret = iolink_port_submit_write(port, address.index, address.subindex, data, len,
					       &storage->request);
	else
		ret = iolink_port_submit_read(port, address.index, address.subindex,
					      &storage->request);
	iolink_port_pin_requests(port, pinned);
	storage->next = next;
	storage->waiting = IOL_FOR_REPLY;
	if (ret)
		iol_run_fail(storage, 0);
}

void iol_storage_read(struct iolink_storage *storage, uint16_t index, uint8_t subindex,
		      iol_step_fn next)
{
	submit(storage, (struct iol_address){ index, subindex }, NULL, 0, next);
}

void iol_storage_write(struct iolink_storage *storage, uint16_t index, uint8_t subindex,
		       const void *data, size_t len, iol_step_fn next)
{
	submit(storage, (struct iol_address){ index, subindex }, data, len, next);
}

int iol_storage_number(struct iolink_storage *storage, size_t len, const char *what,
		       uint32_t *value)
{
	if (!storage->reply)
		return -1;
	if (storage->reply_len != len)
		return iol_port_fail(storage->port, EPROTO, "%s has %zu octets instead of %zu",
				     what, storage->reply_len, len);
	*value = iol_get_be(storage->reply, len);
	return 0;
}

void iol_storage_lock(struct iolink_storage *storage, iol_step_fn next)
{
	storage->next = next;
	storage->waiting = IOL_FOR_LOCK;
	storage->run.lock_deadline = iol_deadline(storage->run.supervising ? IOLINK_FOREVER :
									     LOCK_PATIENCE);
}

void iol_storage_unlock(struct iolink_storage *storage)
{
	struct iolink_error error = storage->ctx->error;

	if (storage->lock_taken)
		iolink_port_unclaim(storage->port, IOLINK_CLAIM_PARAMETERS);
	storage->lock_taken = false;
	storage->ctx->error = error;
}

int iol_storage_check_link(struct iolink_storage *storage)
{
	const struct iolink_info *info = iolink_port_read_info(storage->port);

	if (!info)
		return -1;
	if (iolink_info_get_generation(info) != storage->run.generation ||
	    !(IOLINK_STATE_BIT(iolink_info_get_state(info)) &
	      (IOLINK_STATE_BIT(IOLINK_STATE_STARTUP) | IOLINK_STATE_BIT(IOLINK_STATE_PREOPERATE) |
	       IOLINK_STATE_BIT(IOLINK_STATE_OPERATE) | IOLINK_STATE_BIT(IOLINK_STATE_FAULT))))
		return iol_port_fail(storage->port, ESTALE, "the link has ended");
	return 0;
}

/* These two return 1 if the next step is due, 0 to wait, or -1. */
static int try_lock(struct iolink_storage *storage)
{
	if (storage->run.cancelled)
		return iol_port_fail(storage->port, ECANCELED, "the transfer was cancelled");
	if (iol_storage_check_link(storage))
		return -1;
	/* A lock of the caller's stays the caller's. */
	if (iolink_info_get_claims(&storage->port->info) & IOLINK_CLAIM_PARAMETERS)
		return 1;
	storage->lock_taken = !iolink_port_claim(storage->port, IOLINK_CLAIM_PARAMETERS);
	if (storage->lock_taken)
		return 1;
	if (errno != EBUSY || iol_expired(storage->run.lock_deadline))
		return -1;
	iol_storage_wake(storage, LOCK_RETRY);
	return 0;
}

static int try_reply(struct iolink_storage *storage)
{
	const struct iolink_reply *reply;
	int ret = iolink_port_read_reply(storage->port, storage->request, &reply, 0);

	if (ret <= 0)
		return ret;
	storage->request = 0;
	storage->reply = iolink_reply_get_data(reply, &storage->reply_len);
	if (iolink_reply_check(reply))
		storage->reply = NULL;
	return iolink_reply_get_result(reply) == IOLINK_RESULT_LINK_LOST ? -1 : 1;
}

bool iol_storage_step(struct iolink_storage *storage)
{
	int ret = storage->waiting == IOL_FOR_NOTHING;

	if (storage->waiting == IOL_FOR_REPLY)
		ret = try_reply(storage);
	else if (storage->waiting == IOL_FOR_LOCK)
		ret = try_lock(storage);
	if (ret > 0)
		storage->next(storage);
	else if (ret < 0)
		iol_run_fail(storage, 0);
	return ret;
}

static void push(struct iolink_storage *storage, enum iolink_report kind, uint16_t code,
		 const struct iolink_error *error)
{
	size_t place;

	storage->run.told = true;
	/* Only calls without iolink_storage_process() between them can fill the queue. */
	if (storage->report_count == IOL_REPORTS_MAX)
		storage->first_report = (storage->first_report + 1) % IOL_REPORTS_MAX;
	else
		storage->report_count++;
	place = (storage->first_report + storage->report_count - 1) % IOL_REPORTS_MAX;
	storage->reports[place] = (struct iol_report){ kind, code, storage->run.generation,
						       *error };
}

void iol_storage_tell(struct iolink_storage *storage, enum iolink_report kind, uint16_t code,
		      const char *format, ...)
{
	struct iolink_context scratch = { 0 };
	va_list args;

	va_start(args, format);
	iol_fail_va(&scratch, storage->port->name, 0, format, args);
	va_end(args);
	push(storage, kind, code, &scratch.error);
}

void iol_storage_tell_error(struct iolink_storage *storage, enum iolink_report kind, uint16_t code,
			    const char *what)
{
	struct iolink_error error = storage->ctx->error;
	const char *cause = storage->ctx->error.message, *name = storage->port->name;

	if (!strncmp(cause, name, strlen(name)) && cause[strlen(name)] == ':')
		cause += strlen(name) + strlen(": ");
	*error.message = '\0';
	iol_append(error.message, sizeof(error.message), "%s: %s%s%s", name, what ? what : "",
		   what ? ": " : "", cause);
	push(storage, kind, code, &error);
}
