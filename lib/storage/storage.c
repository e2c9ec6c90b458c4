// SPDX-License-Identifier: LGPL-2.1-or-later
/* A storage as its caller sees it: one descriptor, work to hand in, and reports. */
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "storage.h"

static int open_descriptors(struct iolink_storage *storage)
{
	struct epoll_event event = { .events = EPOLLPRI };

	storage->epoll = epoll_create1(EPOLL_CLOEXEC);
	storage->timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
	if (storage->epoll < 0 || storage->timer < 0 ||
	    epoll_ctl(storage->epoll, EPOLL_CTL_ADD, storage->port->fd, &event))
		return -1;
	event.events = EPOLLIN;
	return epoll_ctl(storage->epoll, EPOLL_CTL_ADD, storage->timer, &event);
}

/**
 * iolink_storage_new() - make the state machine of data storage for a port
 * @port: open for writing. Replies to the caller's own requests must not be left waiting.
 * @store: where the port's set is kept; of the port's context
 *
 * It does nothing until it is given a task or told to supervise.
 *
 * Return: a storage; or NULL, with EBADF if @port is not open for writing and EINVAL if @store is
 * of another context.
 */
struct iolink_storage *iolink_storage_new(struct iolink_port *port, struct iolink_store *store)
{
	struct iolink_storage *storage;

	if (!port->writable) {
		iol_port_fail(port, EBADF, "data storage needs a port that is open for writing");
		return NULL;
	}
	if (store->ctx != port->ctx) {
		iol_port_fail(port, EINVAL, "the store belongs to another context");
		return NULL;
	}
	storage = iol_alloc(port->ctx, sizeof(*storage));
	if (!storage)
		return NULL;
	storage->ctx = port->ctx;
	storage->port = port;
	storage->store = store;
	if (!open_descriptors(storage))
		return storage;
	iol_fail_errno(port->ctx, port->name, "cannot watch the port");
	iolink_storage_free(storage);
	return NULL;
}

/**
 * iolink_storage_free() - stop data storage for a port
 * @storage: a storage, or NULL
 *
 * Its claims end, with which the kernel breaks an open transfer off. A link that operates goes on,
 * one at the gate stays there, and faults and questions keep standing.
 */
void iolink_storage_free(struct iolink_storage *storage)
{
	struct iolink_error error;
	int errnum = errno;

	if (!storage)
		return;
	error = storage->ctx->error;
	if (storage->request)
		iolink_port_cancel(storage->port, storage->request);
	iol_storage_unlock(storage);
	if (storage->supervisor)
		iolink_port_unclaim(storage->port, IOLINK_CLAIM_SUPERVISOR);
	iol_hold_end(storage);
	if (storage->epoll >= 0)
		close(storage->epoll);
	if (storage->timer >= 0)
		close(storage->timer);
	storage->ctx->error = error;
	free(storage->run.key);
	free(storage);
	errno = errnum;
}

/**
 * iolink_storage_supervise() - check and release each link of a gated port from now on
 * @storage: a storage
 * @policy: what to check and transfer; it is copied
 * @flags: bits of &enum iolink_supervise_flag
 *
 * Configure the port first: see iolink_store_configure(). A link that waits at the gate is checked
 * anew. One that operates is not disturbed: there is a transfer only if nothing is stored or the
 * device has asked for an upload.
 *
 * Return: 0, or -1 with EBUSY if another client supervises the port.
 */
int iolink_storage_supervise(struct iolink_storage *storage, const struct iolink_policy *policy,
			     unsigned int flags)
{
	if (flags & ~IOLINK_SUPERVISE_PREPARE)
		return iol_port_fail(storage->port, EINVAL, "unknown flags %#x", flags);
	if (iolink_port_claim(storage->port, IOLINK_CLAIM_SUPERVISOR))
		return -1;
	storage->supervisor = true;
	storage->policy = *policy;
	storage->policy.ctx = NULL;
	storage->flags = flags;
	storage->check_due = true;
	iol_note_configuration(storage);
	iol_storage_wake(storage, 0);
	return 0;
}

/**
 * iolink_storage_start() - hand in a task
 * @storage: a storage
 * @task: what to do, once a supervisor's present run has ended
 *
 * It ends with %IOLINK_REPORT_DONE or %IOLINK_REPORT_FAILED, and waits up to 10 s for the
 * parameter lock. A lock that the caller holds through the same open port is used and left.
 * After iolink_port_pin_requests() it fails with ESTALE on any other link.
 *
 * Return: 0, or -1 with EBUSY while an earlier task has not ended, and EINVAL for
 * %IOLINK_STORAGE_PREPARE without iolink_storage_supervise().
 */
int iolink_storage_start(struct iolink_storage *storage, enum iolink_storage_task task)
{
	if ((unsigned int)task > IOLINK_STORAGE_PREPARE)
		return iol_port_fail(storage->port, EINVAL, "unknown task %d", task);
	if (task == IOLINK_STORAGE_PREPARE && !storage->supervisor)
		return iol_port_fail(storage->port, EINVAL, "only a supervisor prepares a device");
	if (storage->task_due || (storage->waiting != IOL_IDLE && storage->run.is_task))
		return iol_port_fail(storage->port, EBUSY, "data storage is at another task");
	storage->task = task;
	storage->task_due = true;
	iol_storage_wake(storage, 0);
	return 0;
}

/**
 * iolink_storage_resume() - go on after %IOLINK_REPORT_PREPARE
 * @storage: a storage
 * @preparation: what the caller has done
 *
 * Nothing happens on the port until this is called, also if another link has started meanwhile.
 *
 * Return: 0, or -1 with EINVAL if no preparation is awaited, and ESTALE if its link has ended,
 * which also ends the run.
 */
int iolink_storage_resume(struct iolink_storage *storage, enum iolink_preparation preparation)
{
	if (storage->waiting != IOL_FOR_CALLER)
		return iol_port_fail(storage->port, EINVAL, "no preparation is awaited");
	if ((unsigned int)preparation > IOLINK_PREPARED_FAILED)
		return iol_port_fail(storage->port, EINVAL, "unknown outcome %d", preparation);
	iol_storage_wake(storage, 0);
	if (iol_storage_check_link(storage)) {
		iol_run_fail(storage, 0);
		errno = storage->ctx->error.errnum;
		return -1;
	}
	iol_run_resume(storage, preparation);
	return 0;
}

/**
 * iolink_storage_get_fd() - get a descriptor for an event loop
 * @storage: a storage
 *
 * Return: one that is readable while iolink_storage_process() has work. Do not read or close it.
 */
int iolink_storage_get_fd(const struct iolink_storage *storage)
{
	return storage->epoll;
}

int iol_storage_fetch_notices(struct iolink_storage *storage)
{
	uint32_t generation;
	int notices;

	if (!storage->supervisor)
		return iolink_port_read_info(storage->port) ? 0 : -1;
	notices = iolink_port_read_notices(storage->port, &generation, 0);
	if (notices < 0)
		return -1;
	if (notices & IOLINK_NOTICE_GATE)
		storage->check_due = true;
	if ((notices & IOLINK_NOTICE_UPLOAD) && storage->policy.mode != IOLINK_BACKUP_OFF)
		storage->signalled = generation;
	return 0;
}

/* Takes all that makes the descriptor readable, but for a reply. */
static int fetch_news(struct iolink_storage *storage)
{
	struct iol_hold *hold = &storage->hold;
	const struct iolink_notification *ntf;
	uint64_t expirations;

	if (read(storage->timer, &expirations, sizeof(expirations)) < 0 && errno != EAGAIN)
		return iol_fail_errno(storage->ctx, storage->port->name, "cannot read the timer");
	while (hold->monitor && iolink_monitor_read(hold->monitor, &ntf, 0) > 0)
		hold->look |= iolink_notification_get_port_id(ntf) == storage->port->id ||
			      iolink_notification_get_kind(ntf) == IOLINK_MONITOR_OVERRUN;
	return iol_storage_fetch_notices(storage);
}

static struct iol_run *new_run(struct iolink_storage *storage)
{
	free(storage->run.key);
	memset(&storage->run, 0, sizeof(storage->run));
	storage->run.supervising = true;
	return &storage->run;
}

/* A link that a fault holds at the gate gets no second try because its device asks again. */
static bool upload_is_due(struct iolink_storage *storage)
{
	const struct iolink_info *info;

	if (!storage->signalled)
		return false;
	info = iolink_port_read_info(storage->port);
	if (info && iolink_info_get_generation(info) == storage->signalled &&
	    iolink_info_get_reason(info) != IOLINK_REASON_POSTED_FAULT)
		return true;
	storage->signalled = 0;
	return false;
}

static bool begin_run(struct iolink_storage *storage)
{
	struct iol_run *run;

	if (storage->check_due) {
		storage->check_due = false;
		new_run(storage);
	} else if (iol_hold_is_answered(storage)) {
		run = new_run(storage);
		run->answered = true;
		run->generation = storage->hold.generation;
		run->prepare = storage->hold.prepare;
	} else if (storage->task_due) {
		storage->task_due = false;
		run = new_run(storage);
		run->is_task = true;
		run->task = storage->task;
		run->prepare = run->task == IOLINK_STORAGE_PREPARE;
		run->supervising = run->prepare;
	} else if (upload_is_due(storage)) {
		new_run(storage);
		iol_run_begin(storage);
		storage->signalled = 0;
		return true;
	} else {
		return false;
	}
	iol_run_begin(storage);
	return true;
}

/**
 * iolink_storage_process() - do what can be done without waiting for the device
 * @storage: a storage
 *
 * Call it whenever the descriptor is readable, and again until it returns 0. It does wait for the
 * disk, when a set is stored.
 *
 * Return: an &enum iolink_report, or -1 with ENODEV if the port has gone.
 */
int iolink_storage_process(struct iolink_storage *storage)
{
	while (!storage->report_count) {
		if (fetch_news(storage))
			return -1;
		if (storage->waiting == IOL_IDLE ? !begin_run(storage) : !iol_storage_step(storage))
			return IOLINK_REPORT_NONE;
	}
	storage->report = storage->reports[storage->first_report];
	storage->first_report = (storage->first_report + 1) % IOL_REPORTS_MAX;
	storage->report_count--;
	if (storage->report.kind == IOLINK_REPORT_FAILED) {
		storage->ctx->error = storage->report.error;
		errno = storage->report.error.errnum;
	}
	return storage->report.kind;
}

/**
 * iolink_storage_wait() - work until there is something to report
 * @storage: a storage
 * @timeout_ns: the longest wait; 0 not to wait, or %IOLINK_FOREVER
 *
 * Return: as iolink_storage_process(); 0 when the time is up, and -1 with EINTR after a signal.
 */
int iolink_storage_wait(struct iolink_storage *storage, int64_t timeout_ns)
{
	int64_t deadline = iol_deadline(timeout_ns);
	int ret;

	do {
		ret = iolink_storage_process(storage);
		if (ret || iol_expired(deadline))
			return ret;
		ret = iol_wait(storage->ctx, storage->port->name, storage->epoll, deadline);
	} while (ret > 0);
	return ret;
}

/**
 * iolink_storage_run() - carry a task out, and wait for its end
 * @storage: one that does not supervise
 * @task: what to do
 * @progress: called before each object, and after the last; may be NULL
 * @user: for @progress
 *
 * A signal handler breaks the transfer off, as @progress can.
 *
 * Return: 0; or -1, with ENOTCONN without a device, EOPNOTSUPP if that has no data storage, EACCES
 * if it has locked it, EBUSY if another client keeps the parameter lock, EMEDIUMTYPE for another
 * kind of device, EFBIG, ECANCELED, or as a request or the store fails.
 */
int iolink_storage_run(struct iolink_storage *storage, enum iolink_storage_task task,
		       iolink_storage_progress_fn progress, void *user)
{
	const struct iol_transfer *transfer = &storage->run.transfer;
	int report;

	if (storage->supervisor)
		return iol_port_fail(
			storage->port, EINVAL,
			"a supervisor has to hear all reports, and cannot wait for a task");
	if (iolink_storage_start(storage, task))
		return -1;
	do {
		report = iolink_storage_wait(storage, IOLINK_FOREVER);
		if (report < 0 && errno != EINTR)
			return -1;
		if (report < 0)
			storage->run.cancelled = true;
		if (report == IOLINK_REPORT_PROGRESS && progress &&
		    progress(user, transfer->done, transfer->total,
			     transfer->done < transfer->total ?
				     transfer->list[transfer->done].index :
				     0))
			storage->run.cancelled = true;
	} while (report != IOLINK_REPORT_DONE && report != IOLINK_REPORT_FAILED);
	return report == IOLINK_REPORT_DONE ? 0 : -1;
}

/**
 * iolink_storage_get_message() - get the newest report in words
 * @storage: a storage
 *
 * Return: one printable line that starts with the port's name; empty before the first report.
 */
const char *iolink_storage_get_message(const struct iolink_storage *storage)
{
	return storage->report.error.message;
}

/**
 * iolink_storage_get_code() - get the event code of the newest report
 * @storage: a storage
 *
 * Return: an &enum iolink_storage_code, or 0 if none fits, as when the link has ended.
 */
uint16_t iolink_storage_get_code(const struct iolink_storage *storage)
{
	return storage->report.code;
}

/**
 * iolink_storage_get_generation() - tell which link the newest report is about
 * @storage: a storage
 *
 * Return: its generation.
 */
uint32_t iolink_storage_get_generation(const struct iolink_storage *storage)
{
	return storage->report.generation;
}

/**
 * iolink_storage_get_progress() - tell how far the newest transfer has come
 * @storage: a storage
 * @total: takes the number of its objects
 *
 * Return: the number of those that lie behind.
 */
size_t iolink_storage_get_progress(const struct iolink_storage *storage, size_t *total)
{
	*total = storage->run.transfer.total;
	return storage->run.transfer.done;
}

/**
 * iolink_storage_get_backup() - get the parameters that the newest run has transferred
 * @storage: a storage
 *
 * Return: a backup that lasts until the next run begins, or NULL if no transfer was completed.
 */
const struct iolink_backup *iolink_storage_get_backup(const struct iolink_storage *storage)
{
	return storage->run.transferred;
}
