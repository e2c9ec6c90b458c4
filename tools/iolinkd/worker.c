// SPDX-License-Identifier: GPL-2.0
/* The thread of one port. It sleeps unless it has an order, a device or something to retry. */
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "iolinkd.h"

/* The kernel does not announce that an owner or a supervisor has let go of a port. */
#define RETRY_MS 1000

/* What is left of an order, in the order of its doing. */
enum job {
	JOB_APPLY,
	JOB_SUPERVISE,
	JOB_REFRESH,
	JOBS
};

struct worker {
	const struct options *options;
	pthread_t thread;
	int wake_fd;
	int done_fd;

	pthread_mutex_t mutex; /* for the next two */
	char *order;
	bool busy;

	struct site site;
	struct settings settings;
	struct supervisor supervisor;
	struct iolink_policy *policy;
	bool needs_supervisor;
	bool refused; /* the kernel has not taken the settings */
	bool due[JOBS];
	bool reported[JOBS];
};

static int errno_of(const struct worker *worker)
{
	return iolink_error_get_errno(iolink_get_error(worker->site.ctx));
}

/* A failure that is retried is logged once. That of a port which has gone is no news. */
static void report(struct worker *worker, enum job job, int priority, const char *subject,
		   const char *outcome)
{
	if (!worker->reported[job] && (priority != LOG_ERR || errno_of(worker) != ENODEV))
		log_line(priority, "%s: %s", subject, outcome);
	worker->reported[job] = true;
}

static void apply(struct worker *worker)
{
	struct site *site = &worker->site;

	worker->refused = settings_apply(site, &worker->settings);
	worker->due[JOB_APPLY] = worker->refused && errno_of(worker) == EBUSY;
	if (!worker->refused)
		worker->due[JOB_SUPERVISE] = true;
	else if (worker->due[JOB_APPLY])
		report(worker, JOB_APPLY, LOG_WARNING, site->name,
		       "the new settings wait until the owner of the outputs lets go");
	else
		report(worker, JOB_APPLY, LOG_ERR, error_of(site->ctx),
		       "the port keeps its settings");
}

static void end_supervision(struct worker *worker)
{
	struct site *site = &worker->site;
	int ret;

	supervisor_stop(&worker->supervisor);
	/* The stored set of a port that some application supervises is not ours to empty. */
	if (!worker->settings.supervised)
		return;
	ret = iolink_store_configure(site->store, site->id, IOLINK_BACKUP_OFF);
	if (ret < 0)
		log_line(LOG_WARNING, "%s", error_of(site->ctx));
	else
		settings_note_supervised(site, &worker->settings, false);
	if (ret > 0)
		log_line(LOG_NOTICE, "%s: data storage is off, and the stored set is emptied",
			 site->name);
}

static void supervise(struct worker *worker)
{
	struct site *site = &worker->site;

	worker->due[JOB_SUPERVISE] = false;
	/* While a port keeps the gate that it got from us, somebody has to release it. */
	if (!worker->needs_supervisor && !(worker->refused && worker->settings.supervised)) {
		end_supervision(worker);
	} else if (supervisor_start(site, &worker->supervisor, worker->policy)) {
		worker->due[JOB_SUPERVISE] = errno_of(worker) != ENODEV;
		report(worker, JOB_SUPERVISE, LOG_ERR, error_of(site->ctx),
		       "the port is not supervised yet");
	} else {
		settings_note_supervised(site, &worker->settings, true);
		worker->due[JOB_REFRESH] = true;
	}
}

static void refresh(struct worker *worker)
{
	worker->due[JOB_REFRESH] = worker->supervisor.storage &&
				   supervisor_refresh(&worker->site, &worker->supervisor) &&
				   errno == EBUSY;
	if (worker->due[JOB_REFRESH])
		report(worker, JOB_REFRESH, LOG_WARNING, worker->site.name,
		       "the parameter file waits until the port is free");
}

static void do_jobs(struct worker *worker)
{
	if (worker->due[JOB_APPLY])
		apply(worker);
	if (worker->due[JOB_SUPERVISE])
		supervise(worker);
	if (worker->due[JOB_REFRESH])
		refresh(worker);
}

static void take_order(struct worker *worker, const char *text)
{
	struct site *site = &worker->site;
	struct iolink_status *status = iolink_read_status(site->ctx, site->id);
	struct iolink_setup *setup;

	if (!status) {
		if (errno != ENODEV)
			log_line(LOG_ERR, "%s", error_of(site->ctx));
		return;
	}
	/* The main thread has read the same text, so only memory can be lacking. */
	setup = must(iolink_setup_parse(site->ctx, worker->options->config, text, strlen(text)));
	iolink_policy_free(worker->policy);
	worker->policy = must(iolink_setup_new_policy(setup, status));
	worker->needs_supervisor = iolink_setup_needs_supervisor(setup, status);
	offline_use(site, &worker->supervisor.offline,
		    iolink_setup_find_parameter_file(setup, status));
	worker->due[JOB_APPLY] = settings_want(site, &worker->settings, status,
					       must(iolink_setup_new_config(setup, status)));
	worker->due[JOB_SUPERVISE] = true;
	worker->refused = false;
	memset(worker->reported, 0, sizeof(worker->reported));
	iolink_setup_free(setup);
	iolink_status_free(status);
}

static void follow_order(struct worker *worker)
{
	eventfd_t count;
	char *text;

	eventfd_read(worker->wake_fd, &count);
	pthread_mutex_lock(&worker->mutex);
	text = worker->order;
	worker->order = NULL;
	pthread_mutex_unlock(&worker->mutex);
	if (!text)
		return;

	take_order(worker, text);
	free(text);
	do_jobs(worker);

	pthread_mutex_lock(&worker->mutex);
	worker->busy = worker->order;
	pthread_mutex_unlock(&worker->mutex);
	eventfd_write(worker->done_fd, 1);
}

static void work(struct worker *worker)
{
	if (!supervisor_work(&worker->site, &worker->supervisor) || errno_of(worker) == ENODEV)
		return;
	log_line(LOG_ERR, "%s", error_of(worker->site.ctx));
	worker->due[JOB_SUPERVISE] = true;
}

static void *run(void *arg)
{
	struct worker *worker = arg;

	while (!worker->site.stopping) {
		struct iolink_storage *storage = worker->supervisor.storage;
		struct pollfd fds[] = {
			{ .fd = worker->wake_fd, .events = POLLIN },
			{ .fd = storage ? iolink_storage_get_fd(storage) : -1, .events = POLLIN },
		};
		bool retries = memchr(worker->due, true, sizeof(worker->due));

		if (!poll(fds, ARRAY_SIZE(fds), retries ? RETRY_MS : -1))
			do_jobs(worker);
		else if (fds[0].revents)
			follow_order(worker);
		else if (fds[1].revents)
			work(worker);
	}
	supervisor_stop(&worker->supervisor);
	return NULL;
}

static void release(struct worker *worker)
{
	if (worker->wake_fd >= 0)
		close(worker->wake_fd);
	iolink_policy_free(worker->policy);
	iolink_config_free(worker->settings.wanted);
	iolink_store_close(worker->site.store);
	iolink_context_free(worker->site.ctx);
	free(worker->supervisor.offline.path);
	free(worker->site.name);
	free(worker->order);
	free(worker);
}

struct worker *worker_start(const struct options *options, const struct iolink_status *status,
			    int done_fd)
{
	struct worker *worker = must(calloc(1, sizeof(*worker)));
	struct site *site = &worker->site;
	int errnum;

	worker->options = options;
	worker->done_fd = done_fd;
	pthread_mutex_init(&worker->mutex, NULL);
	site->id = iolink_status_get_id(status);
	site->name = format_text("%s", iolink_status_get_name(status));
	site->ctx = must(iolink_context_new());
	site->store = iolink_store_open(site->ctx, options->state);
	worker->wake_fd = site->store ? eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK) : -1;
	errnum = worker->wake_fd < 0 ? errno : pthread_create(&worker->thread, NULL, run, worker);
	if (!errnum) {
		pthread_setname_np(worker->thread, site->name);
		return worker;
	}
	log_line(LOG_ERR, "%s: cannot start its thread: %s", site->name, strerror(errnum));
	release(worker);
	return NULL;
}

void worker_order(struct worker *worker, const char *text)
{
	pthread_mutex_lock(&worker->mutex);
	free(worker->order);
	worker->order = format_text("%s", text);
	worker->busy = true;
	pthread_mutex_unlock(&worker->mutex);
	eventfd_write(worker->wake_fd, 1);
}

bool worker_is_busy(struct worker *worker)
{
	bool busy;

	pthread_mutex_lock(&worker->mutex);
	busy = worker->busy;
	pthread_mutex_unlock(&worker->mutex);
	return busy;
}

void worker_stop(struct worker *worker)
{
	worker->site.stopping = true;
	eventfd_write(worker->wake_fd, 1);
}

void worker_free(struct worker *worker)
{
	worker_stop(worker);
	pthread_join(worker->thread, NULL);
	release(worker);
}
