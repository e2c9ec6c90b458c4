// SPDX-License-Identifier: LGPL-2.1-or-later
/* Running the stages of a job, and clearing up after one that fails. */
#include <string.h>
#include <sys/ioctl.h>
#include <sys/timerfd.h>

#include "sensor.h"

#define KNOWN_FLAGS (IOLINK_SENSOR_NOWAIT | IOLINK_SENSOR_BACKUP | IOLINK_SENSOR_AUTO_APPLY)
/* Enough for two requests at the longest cycle. */
#define UNDO_TIME (5 * IOLINK_SEC)

#define ERROR_TYPE_NOT_NOW	  0x8020
#define ERROR_TYPE_DEVICE_CONTROL 0x8022
#define ERROR_TYPE_NOT_READY	  0x8082

static int64_t earlier(int64_t a, int64_t b)
{
	return a < 0 || (b >= 0 && b < a) ? b : a;
}

static int64_t time_until(int64_t deadline)
{
	int64_t now = iol_deadline(1);

	if (deadline < 0)
		return IOLINK_FOREVER;
	return deadline > now ? deadline - now + 1 : 0;
}

void iol_job_arm(struct iolink_sensor *sensor)
{
	const struct iol_job *job = &sensor->job;
	int64_t end = job->request ? job->deadline : earlier(job->deadline, job->pause_end);
	struct itimerspec time = { 0 };

	if (sensor->timer_fd < 0)
		return;
	if (job->next && end >= 0) {
		time.it_value.tv_sec = end / IOLINK_SEC;
		time.it_value.tv_nsec = end ? end % IOLINK_SEC : 1;
	}
	timerfd_settime(sensor->timer_fd, TFD_TIMER_ABSTIME, &time, NULL);
}

/* The caller's own requests keep whatever link they are pinned to. */
static int submit(struct iolink_sensor *sensor, uint16_t index, const void *data, size_t len,
		  iol_stage_fn next)
{
	struct iolink_port *port = sensor->port;
	struct iol_job *job = &sensor->job;
	uint32_t pinned = port->request_generation;
	int ret;

	iolink_port_pin_requests(port, sensor->generation);
	ret = data ? iolink_port_submit_write(port, index, 0, data, len, &job->request) :
		     iolink_port_submit_read(port, index, 0, &job->request);
	iolink_port_pin_requests(port, pinned);
	job->index = index;
	job->next = next;
	return ret;
}

int iol_job_read(struct iolink_sensor *sensor, uint16_t index, iol_stage_fn next)
{
	return submit(sensor, index, NULL, 0, next);
}

int iol_job_write(struct iolink_sensor *sensor, uint16_t index, const void *data, size_t len,
		  iol_stage_fn next)
{
	return submit(sensor, index, data, len, next);
}

int iol_job_command(struct iolink_sensor *sensor, uint8_t command, iol_stage_fn next)
{
	return submit(sensor, IOLINK_INDEX_SYSTEM_COMMAND, &command, sizeof(command), next);
}

int iol_job_pause(struct iolink_sensor *sensor, int64_t end, iol_stage_fn next)
{
	sensor->job.pause_end = end;
	sensor->job.next = next;
	return 0;
}

void iol_job_allow_refusal(struct iolink_sensor *sensor)
{
	sensor->job.may_refuse = true;
}

int iol_job_note_refusal(struct iolink_sensor *sensor)
{
	uint16_t index = sensor->job.index, refusal = sensor->job.refusal;

	if (index < ARRAY_SIZE(sensor->common.refusals))
		sensor->common.refusals[index] = refusal;
	if (refusal >= ERROR_TYPE_NOT_NOW && refusal <= ERROR_TYPE_DEVICE_CONTROL)
		return -1;
	return refusal == ERROR_TYPE_NOT_READY ? -1 : 0;
}

int iol_job_end(struct iolink_sensor *sensor __attribute__((unused)))
{
	return 0;
}

int iol_job_back_up(struct iolink_sensor *sensor)
{
	struct iol_job *job = &sensor->job;

	if (!(job->flags & IOLINK_SENSOR_BACKUP))
		return 0;
	job->activity = IOLINK_SENSOR_BACKING_UP;
	job->undo = (struct iol_undo){ .failed = "the change is made, but not backed up" };
	return iol_job_command(sensor, IOL_COMMAND_STORE, iol_job_end);
}

/* Leaves errno and the context's error alone. */
void iol_job_drop(struct iolink_sensor *sensor)
{
	struct iol_job *job = &sensor->job;
	int errnum = errno;

	if (job->request)
		ioctl(sensor->port->fd, IOLINK_IOC_CANCEL, &job->request);
	job->request = 0;
	job->next = NULL;
	job->may_refuse = false;
	sensor->teach.timing = false;
	errno = errnum;
}

static int report(struct iolink_sensor *sensor, const char *outcome)
{
	struct iolink_error *error = &sensor->ctx->error;

	*error = sensor->job.cause;
	if (outcome)
		iol_append(error->message, sizeof(error->message), "; %s", outcome);
	errno = error->errnum;
	return -1;
}

static bool means_loss(int errnum)
{
	return errnum == ENOLINK || errnum == ENOTCONN || errnum == ESTALE;
}

/* Returns 0 if the job goes on to clear up, else -1. */
static int fail(struct iolink_sensor *sensor)
{
	struct iol_job *job = &sensor->job;
	bool lost = means_loss(sensor->ctx->error.errnum);
	bool was_teaching = sensor->teach.open;

	iol_job_drop(sensor);
	if (lost) {
		sensor->teach.open = false;
		sensor->teach.started = false;
	}
	if (job->undoing)
		return report(sensor, job->undo.failed);
	job->cause = sensor->ctx->error;
	if (lost) {
		job->cause.errnum = ENOLINK;
		return report(sensor,
			      was_teaching ? "the device was lost in mid-teach" : job->undo.failed);
	}
	if (!job->undo.stage)
		return report(sensor, job->undo.failed);
	job->undoing = true;
	job->activity = job->undo.activity;
	job->deadline = iol_deadline(UNDO_TIME);
	if (job->undo.stage(sensor)) {
		iol_job_drop(sensor);
		return report(sensor, job->undo.failed);
	}
	return job->next ? 0 : report(sensor, job->undo.done);
}

static int fail_while(struct iolink_sensor *sensor, int errnum, const char *what)
{
	return iol_port_fail(sensor->port, errnum, "%s while %s", what,
			     iolink_profile_enum_text(IOLINK_PROFILE_ENUM_ACTIVITY,
						      sensor->job.activity));
}

static int take_reply(struct iolink_sensor *sensor, const struct iolink_reply *reply)
{
	struct iol_job *job = &sensor->job;
	bool may_refuse = job->may_refuse;
	const uint8_t *data = iolink_reply_get_data(reply, &job->len);

	job->request = 0;
	job->refusal = 0;
	job->may_refuse = false;
	memcpy(job->data, data, job->len);
	if (!iolink_reply_check(reply))
		return 1;
	if (errno != EREMOTEIO || !may_refuse || !iolink_reply_get_error_type(reply))
		return -1;
	job->len = 0;
	job->refusal = iolink_reply_get_error_type(reply);
	return 1;
}

/* Returns 1 when the next stage is due, 0 at the caller's deadline, or -1. */
static int await(struct iolink_sensor *sensor, int64_t deadline)
{
	struct iol_job *job = &sensor->job;
	int64_t end = earlier(deadline, job->deadline);
	const struct iolink_reply *reply;
	int ret;

	if (job->request) {
		ret = iolink_port_read_reply(sensor->port, job->request, &reply, time_until(end));
		if (ret)
			return ret < 0 ? -1 : take_reply(sensor, reply);
	} else if (iol_wait(sensor->ctx, sensor->port->name, -1, earlier(end, job->pause_end))) {
		return -1;
	}
	if (iol_expired(job->deadline))
		return fail_while(sensor, ETIMEDOUT, "timed out");
	return !job->request && iol_expired(job->pause_end);
}

/* Returns as iolink_sensor_wait() does. With @owns_signals, a signal ends the job too. */
static int run(struct iolink_sensor *sensor, int64_t deadline, bool owns_signals)
{
	struct iol_job *job = &sensor->job;

	while (job->next) {
		iol_stage_fn stage = job->next;
		int ret = await(sensor, deadline);

		if (ret < 0 && errno == EINTR) {
			if (!owns_signals)
				return -1;
			if (job->undoing || job->activity == IOLINK_SENSOR_CANCELLING)
				continue;
			fail_while(sensor, EINTR, "interrupted by a signal");
		}
		if (!ret && iol_expired(deadline))
			return 0;
		if (ret > 0) {
			job->next = NULL;
			ret = stage(sensor);
			if (!ret && !job->next && job->undoing)
				return report(sensor, job->undo.done);
		}
		if (ret < 0 && fail(sensor))
			return -1;
	}
	return 1;
}

static int rearmed(struct iolink_sensor *sensor, int ret)
{
	int errnum = errno;

	iol_job_arm(sensor);
	errno = errnum;
	return ret;
}

int iol_job_check(struct iolink_sensor *sensor, unsigned int flags)
{
	if (flags & ~KNOWN_FLAGS)
		return iol_port_fail(sensor->port, EINVAL, "unknown flags 0x%x",
				     flags & ~KNOWN_FLAGS);
	return sensor->job.next ? fail_while(sensor, EALREADY, "cannot start another job") : 0;
}

int iol_job_start(struct iolink_sensor *sensor, enum iolink_sensor_activity activity,
		  unsigned int flags, iol_stage_fn first)
{
	int64_t time = activity == IOLINK_SENSOR_CANCELLING ? UNDO_TIME : sensor->timeout_ns;
	struct iol_job *job = &sensor->job;

	*job = (struct iol_job){
		.activity = activity,
		.flags = flags,
		.deadline = iol_deadline(time),
	};
	if (first(sensor) && fail(sensor))
		return rearmed(sensor, -1);
	if (!(flags & IOLINK_SENSOR_NOWAIT))
		return rearmed(sensor, run(sensor, IOLINK_FOREVER, true) < 0 ? -1 : 0);
	/* Even a job with nothing to do wakes an event loop once. */
	if (!job->next)
		iol_job_pause(sensor, 0, iol_job_end);
	return rearmed(sensor, 0);
}

/**
 * iolink_sensor_wait() - carry on the job that was started with %IOLINK_SENSOR_NOWAIT
 * @sensor: a sensor
 * @timeout_ns: the longest wait; 0 not to wait, or %IOLINK_FOREVER
 *
 * A job moves on only within this call. Neither this timeout nor a signal ends it. A failure is
 * given once, after the job has cleared up on the device.
 *
 * Return: 1 if the job is done or there is none, 0 while it runs; or -1 with EINTR after a signal,
 * or as the blocking call would have failed.
 */
int iolink_sensor_wait(struct iolink_sensor *sensor, int64_t timeout_ns)
{
	return rearmed(sensor, run(sensor, iol_deadline(timeout_ns), false));
}

/**
 * iolink_sensor_cancel() - end the job that runs, and any open teach
 * @sensor: a sensor
 * @flags: 0 or %IOLINK_SENSOR_NOWAIT
 *
 * This is a job itself, of at most 5 s. The device is told to leave its teach, and switching
 * parameters that are partly written get their old values back.
 *
 * Return: 0; or -1, with ETIMEDOUT if the device stays in its teach, or as a request fails.
 */
int iolink_sensor_cancel(struct iolink_sensor *sensor, unsigned int flags)
{
	struct iol_job *job = &sensor->job;
	iol_stage_fn first = job->next && job->undo.stage ? job->undo.stage : iol_teach_cancel;

	if (flags & ~KNOWN_FLAGS)
		return iol_job_check(sensor, flags);
	iol_job_drop(sensor);
	return iol_job_start(sensor, IOLINK_SENSOR_CANCELLING, flags & IOLINK_SENSOR_NOWAIT, first);
}
