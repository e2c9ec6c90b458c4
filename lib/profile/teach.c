// SPDX-License-Identifier: LGPL-2.1-or-later
/* The master's side of a teach. A command is only accepted at first; TeachResult tells the rest. */
#include "sensor.h"

#define POLL_TIME (20 * IOLINK_MSEC)
/* While the teach timer runs, a lost device is noticed at least this soon. */
#define TIMER_POLL_TIME (500 * IOLINK_MSEC)

#define STATE_MASK	0x0f
#define SP1_FLAGS_SHIFT 4
#define SP2_FLAGS_SHIFT 6
#define BOTH_POINTS	(IOLINK_TEACH_FIRST | IOLINK_TEACH_SECOND)

#define FIRST_VENDOR_SIGNAL 192

static bool is_sp2(enum iolink_teach_method method)
{
	return method >= IOLINK_TEACH_SINGLE_SP2 && method <= IOLINK_TEACH_DYNAMIC_SP2;
}

static bool is_two_value(const struct iol_teach *teach)
{
	return teach->method == IOLINK_TEACH_TWO_VALUE ||
	       teach->method == IOLINK_TEACH_TWO_VALUE_SP2;
}

static bool is_dynamic(const struct iol_teach *teach)
{
	return teach->method == IOLINK_TEACH_DYNAMIC || teach->method == IOLINK_TEACH_DYNAMIC_SP2;
}

/* Whether the present step makes the setpoint. */
static bool is_final(const struct iol_teach *teach)
{
	if (is_two_value(teach))
		return teach->step == IOLINK_TEACH_APPLY;
	return !is_dynamic(teach) || teach->step == IOLINK_TEACH_SECOND;
}

static bool has_select(const struct iolink_sensor *sensor)
{
	return iol_id_contains(iolink_profile_get_sensor_id(sensor->profile), IOL_CLASS_MULTI);
}

static bool names_a_set(const struct iolink_sensor *sensor, unsigned int signal)
{
	return has_select(sensor) &&
	       (signal == IOLINK_SIGNAL_DEFAULT ||
		(signal >= FIRST_VENDOR_SIGNAL && signal <= IOLINK_SIGNAL_ALL));
}

static bool can_cancel(const struct iolink_sensor *sensor)
{
	return iolink_profile_get_teach_command(sensor->profile, IOLINK_TEACH_TWO_VALUE,
						IOLINK_TEACH_CANCEL) ||
	       iolink_profile_get_teach_command(sensor->profile, IOLINK_TEACH_DYNAMIC,
						IOLINK_TEACH_CANCEL);
}

static int take_result(struct iolink_sensor *sensor)
{
	const struct iolink_object *object = iolink_profile_find_object(sensor->profile,
									IOLINK_INDEX_TEACH_RESULT);
	struct iol_teach *teach = &sensor->teach;
	uint8_t result = sensor->job.data[0];

	if (!object || iol_check_len(sensor->ctx, object, sensor->job.len))
		return iol_sensor_blame(sensor);
	teach->state = result & STATE_MASK;
	teach->points = result >> (is_sp2(teach->method) ? SP2_FLAGS_SHIFT : SP1_FLAGS_SHIFT) &
			BOTH_POINTS;
	return 0;
}

static int after_a_while(struct iolink_sensor *sensor, iol_stage_fn next)
{
	return iol_job_pause(sensor, iol_deadline(POLL_TIME), next);
}

/* Cancelling. A busy device may refuse the command, so it is repeated until the teach has ended. */

static int send_cancel(struct iolink_sensor *sensor);

static int judge_cancel(struct iolink_sensor *sensor)
{
	struct iol_teach *teach = &sensor->teach;

	if (take_result(sensor))
		return -1;
	if (teach->state == IOLINK_TEACH_BUSY || teach->state == IOLINK_TEACH_WAITING)
		return after_a_while(sensor, send_cancel);
	teach->started = false;
	return 0;
}

static int poll_cancel(struct iolink_sensor *sensor)
{
	return iol_job_read(sensor, IOLINK_INDEX_TEACH_RESULT, judge_cancel);
}

static int send_cancel(struct iolink_sensor *sensor)
{
	if (!can_cancel(sensor))
		return poll_cancel(sensor);
	iol_job_allow_refusal(sensor);
	return iol_job_command(sensor, IOL_COMMAND_CANCEL, poll_cancel);
}

int iol_teach_cancel(struct iolink_sensor *sensor)
{
	sensor->teach.open = false;
	return sensor->teach.started ? send_cancel(sensor) : 0;
}

static void cancel_on_failure(struct iolink_sensor *sensor, const char *done)
{
	sensor->job.undo = (struct iol_undo){
		.stage = iol_teach_cancel,
		.activity = IOLINK_SENSOR_CANCELLING,
		.done = done,
		.failed = "the teach could not be cancelled",
	};
}

/* The device is no longer in this teach, so there is nothing to cancel. */
static void close_teach(struct iolink_sensor *sensor, const char *after_failure)
{
	sensor->teach.open = false;
	sensor->teach.started = false;
	sensor->teach.timing = false;
	sensor->job.undo = (struct iol_undo){ .failed = after_failure };
}

/* Steps */

static int run_step(struct iolink_sensor *sensor);
static int poll_step(struct iolink_sensor *sensor);

static int succeed(struct iolink_sensor *sensor)
{
	close_teach(sensor, "the teach has succeeded, but is not read back");
	sensor->job.flags |= sensor->teach.flags & IOLINK_SENSOR_BACKUP;
	if (!sensor->switching.record)
		return iol_job_back_up(sensor);
	sensor->job.activity = IOLINK_SENSOR_READING;
	return iol_switching_read(sensor, iol_job_back_up);
}

static int stop_on_time(struct iolink_sensor *sensor)
{
	sensor->job.deadline = iol_deadline(sensor->timeout_ns);
	sensor->teach.timing = false;
	sensor->teach.step = IOLINK_TEACH_SECOND;
	return run_step(sensor);
}

static int poll_timer(struct iolink_sensor *sensor)
{
	sensor->job.deadline = iol_deadline(sensor->timeout_ns);
	return poll_step(sensor);
}

static int await_timer(struct iolink_sensor *sensor)
{
	struct iol_teach *teach = &sensor->teach;

	teach->timing = true;
	sensor->job.deadline = IOLINK_FOREVER;
	if (teach->timer_end >= 0 && teach->timer_end <= iol_deadline(2 * TIMER_POLL_TIME))
		return iol_job_pause(sensor, teach->timer_end, stop_on_time);
	return iol_job_pause(sensor, iol_deadline(TIMER_POLL_TIME), poll_timer);
}

static int go_on_waiting(struct iolink_sensor *sensor)
{
	struct iol_teach *teach = &sensor->teach;

	if (is_dynamic(teach) && teach->timer_end)
		return await_timer(sensor);
	if (is_two_value(teach) && teach->points == BOTH_POINTS &&
	    teach->flags & IOLINK_SENSOR_AUTO_APPLY) {
		teach->step = IOLINK_TEACH_APPLY;
		return run_step(sensor);
	}
	return 0;
}

/* Success adds up over the setpoints, so that of the other one proves nothing. */
static bool has_succeeded(const struct iol_teach *teach)
{
	if (teach->state == IOLINK_TEACH_SP12_SUCCESS)
		return true;
	return teach->state ==
	       (is_sp2(teach->method) ? IOLINK_TEACH_SP2_SUCCESS : IOLINK_TEACH_SUCCESS);
}

static int judge_step(struct iolink_sensor *sensor)
{
	struct iol_teach *teach = &sensor->teach;

	if (take_result(sensor))
		return -1;
	if (teach->state == IOLINK_TEACH_BUSY)
		return after_a_while(sensor, poll_step);
	if (teach->state == IOLINK_TEACH_WAITING && !is_final(teach))
		return go_on_waiting(sensor);
	if (has_succeeded(teach) && is_final(teach))
		return succeed(sensor);
	if (teach->state == IOLINK_TEACH_ERROR) {
		close_teach(sensor, NULL);
		return iol_port_fail(
			sensor->port, EDOM,
			"the teach has failed: the device rejects what it has measured");
	}
	if (teach->state == IOLINK_TEACH_IDLE) {
		close_teach(sensor, NULL);
		return iol_port_fail(sensor->port, ECANCELED,
				     "the device has left the teach without a result");
	}
	return iol_port_fail(sensor->port, EPROTO,
			     "the device answers step \"%s\" with teach state %u (%s)",
			     iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_STEP, teach->step),
			     teach->state,
			     iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_STATE,
						      teach->state));
}

static int poll_step(struct iolink_sensor *sensor)
{
	return iol_job_read(sensor, IOLINK_INDEX_TEACH_RESULT, judge_step);
}

static int take_acceptance(struct iolink_sensor *sensor)
{
	struct iol_teach *teach = &sensor->teach;

	if (sensor->job.refusal) {
		cancel_on_failure(sensor, "the teach is cancelled");
		return -1;
	}
	teach->timer_end = teach->timer_ns > 0 ? iol_deadline(teach->timer_ns) : 0;
	return poll_step(sensor);
}

static int send_step(struct iolink_sensor *sensor)
{
	struct iol_teach *teach = &sensor->teach;
	uint8_t command = iolink_profile_get_teach_command(sensor->profile, teach->method,
							   teach->step);

	iol_job_allow_refusal(sensor);
	if (iol_job_command(sensor, command, take_acceptance))
		return -1;
	teach->started = true;
	if (is_final(teach))
		cancel_on_failure(
			sensor,
			"the teach is cancelled, but its last step had been sent, so the setpoint may have changed");
	return 0;
}

/* Another client may have chosen another signal meanwhile, which must not get our command. */
static int check_select(struct iolink_sensor *sensor)
{
	if (sensor->job.len == 1 && sensor->job.data[0] == sensor->teach.signal)
		return send_step(sensor);
	close_teach(sensor, NULL);
	return iol_port_fail(sensor->port, ECANCELED,
			     "the teach has ended: the device has selected another signal");
}

static int run_step(struct iolink_sensor *sensor)
{
	const struct iol_teach *teach = &sensor->teach;

	cancel_on_failure(sensor, "the teach is cancelled");
	sensor->job.activity = teach->step == IOLINK_TEACH_APPLY ? IOLINK_SENSOR_APPLYING :
								   IOLINK_SENSOR_TEACHING;
	/* A device may read back a set as the signal that it stands for. */
	if (teach->selected && !names_a_set(sensor, teach->signal))
		return iol_job_read(sensor, IOLINK_INDEX_TEACH_SELECT, check_select);
	return send_step(sensor);
}

/* Beginning */

static int get_ready(struct iolink_sensor *sensor)
{
	sensor->teach.points = 0;
	return sensor->teach.at_once ? run_step(sensor) : 0;
}

static int take_select(struct iolink_sensor *sensor)
{
	bool has_no_choice = sensor->job.refusal == IOL_ERROR_TYPE_NO_INDEX &&
			     !iolink_profile_get_signal(sensor->profile, 1);

	sensor->teach.selected = !sensor->job.refusal;
	return sensor->teach.selected || has_no_choice ? get_ready(sensor) : -1;
}

static int poll_start(struct iolink_sensor *sensor);

static int poll_start_later(struct iolink_sensor *sensor)
{
	return after_a_while(sensor, poll_start);
}

static int judge_start(struct iolink_sensor *sensor)
{
	struct iol_teach *teach = &sensor->teach;
	uint8_t signal = teach->signal;

	if (take_result(sensor))
		return -1;
	if (teach->state == IOLINK_TEACH_BUSY)
		return poll_start_later(sensor);
	/* The points of a teach that someone has abandoned must not count for this one. */
	if (teach->state == IOLINK_TEACH_WAITING)
		return iol_job_command(sensor, IOL_COMMAND_CANCEL, poll_start_later);
	if (!has_select(sensor))
		return get_ready(sensor);
	iol_job_allow_refusal(sensor);
	return iol_job_write(sensor, IOLINK_INDEX_TEACH_SELECT, &signal, 1, take_select);
}

static int poll_start(struct iolink_sensor *sensor)
{
	cancel_on_failure(sensor, "the teach has not begun");
	return iol_job_read(sensor, IOLINK_INDEX_TEACH_RESULT, judge_start);
}

static int begin(struct iolink_sensor *sensor, unsigned int signal, enum iolink_teach_method method,
		 unsigned int flags, bool at_once)
{
	if (iol_sensor_check_change(sensor, flags, true))
		return -1;
	if (!iolink_profile_get_teach_command(sensor->profile, method, IOLINK_TEACH_FIRST))
		return iol_port_fail(sensor->port, ENOTSUP, "the device's profile has no %s",
				     iolink_profile_enum_text(IOLINK_PROFILE_ENUM_TEACH_METHOD,
							      method));
	if (!sensor->port->writable)
		return iol_port_fail(sensor->port, EBADF,
				     "cannot teach: the port is not open for writing");
	if (names_a_set(sensor, signal)) {
		iolink_record_free(sensor->switching.record);
		sensor->switching.record = NULL;
	} else if (iol_switching_choose(sensor, signal)) {
		return -1;
	}
	sensor->teach = (struct iol_teach){
		.open = true,
		.at_once = at_once,
		.signal = signal,
		.flags = flags,
		.method = method,
		.step = IOLINK_TEACH_FIRST,
		.timer_ns = sensor->teach.timer_ns,
	};
	return iol_job_start(sensor, IOLINK_SENSOR_TEACHING, flags, poll_start);
}

/**
 * iolink_sensor_begin_teach() - open a teach
 * @sensor: of a port that is open for writing; its profile is discovered
 * @signal: one of its signals; where the device has them also %IOLINK_SIGNAL_DEFAULT,
 *	%IOLINK_SIGNAL_ALL or a vendor's set from 192 on
 * @method: how to teach
 * @flags: bits of &enum iolink_sensor_flag; backup and automatic apply hold for all steps
 *
 * This waits until the device is not busy, cancels a teach that was left open on it, and selects
 * the signal. No setpoint changes yet.
 *
 * Return: 0; or -1, with ENOTSUP if the profile lacks the signal or the method, EREMOTEIO if the
 * device refuses the signal, or as iolink_sensor_discover() fails.
 */
int iolink_sensor_begin_teach(struct iolink_sensor *sensor, unsigned int signal,
			      enum iolink_teach_method method, unsigned int flags)
{
	return begin(sensor, signal, method, flags, false);
}

/**
 * iolink_sensor_teach() - open a teach and run its first step
 * @sensor: as for iolink_sensor_begin_teach()
 * @signal: likewise
 * @method: likewise
 * @flags: likewise
 *
 * That is all of a single value or window teach, and of a dynamic one with a timer.
 *
 * Return: 0, or -1 as iolink_sensor_begin_teach() and iolink_sensor_step_teach() fail.
 */
int iolink_sensor_teach(struct iolink_sensor *sensor, unsigned int signal,
			enum iolink_teach_method method, unsigned int flags)
{
	return begin(sensor, signal, method, flags, true);
}

/**
 * iolink_sensor_step_teach() - run a step of the open teach
 * @sensor: a sensor
 * @step: one that iolink_sensor_get_teach_steps() allows
 * @flags: bits of &enum iolink_sensor_flag
 *
 * After the step that makes the setpoint, iolink_sensor_get_switching() has the result. A step that
 * is not allowed leaves the teach open. Every failure on the device ends it, there too.
 *
 * Return: 0; or -1, with EPERM for a step that is not allowed now, EREMOTEIO if the device refuses
 * the command, EDOM if it rejects what it has measured, ECANCELED if it has left the teach, EPROTO
 * for a state that makes no sense, ENOLINK if it is lost, ETIMEDOUT and EINTR.
 */
int iolink_sensor_step_teach(struct iolink_sensor *sensor, enum iolink_teach_step step,
			     unsigned int flags)
{
	struct iol_teach *teach = &sensor->teach;
	bool allowed = !(step & (step - 1)) && step & iolink_sensor_get_teach_steps(sensor);

	if (allowed && step == IOLINK_TEACH_CANCEL)
		return iolink_sensor_cancel(sensor, flags);
	if (allowed && teach->timing)
		iol_job_drop(sensor);
	if (iol_job_check(sensor, flags))
		return -1;
	if (!allowed)
		return iol_port_fail(sensor->port, EPERM, "step \"%s\" is not allowed %s",
				     iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_STEP, step),
				     teach->open ? "now" : "without an open teach");
	teach->step = step;
	teach->flags |= flags;
	return iol_job_start(sensor, IOLINK_SENSOR_TEACHING, flags, run_step);
}

/**
 * iolink_sensor_set_teach_timer() - let a dynamic teach stop by itself
 * @sensor: a sensor
 * @duration_ns: from when the device accepts the start; 0, as at first, to stop by hand
 *
 * The first step then lasts until the teach is over. With %IOLINK_SENSOR_NOWAIT the second step may
 * come before the timer.
 */
void iolink_sensor_set_teach_timer(struct iolink_sensor *sensor, int64_t duration_ns)
{
	sensor->teach.timer_ns = duration_ns;
}

/**
 * iolink_sensor_get_teach_steps() - tell which steps of a teach are allowed now
 * @sensor: a sensor
 *
 * The two points of a two value teach may come in either order, and again. An open teach can always
 * be cancelled.
 *
 * Return: bits of &enum iolink_teach_step; 0 if no teach is open.
 */
unsigned int iolink_sensor_get_teach_steps(const struct iolink_sensor *sensor)
{
	const struct iol_teach *teach = &sensor->teach;
	unsigned int steps = IOLINK_TEACH_CANCEL;

	if (!teach->open)
		return 0;
	if (sensor->job.next)
		return teach->timing ? steps | IOLINK_TEACH_SECOND : steps;
	if (is_two_value(teach))
		return steps | BOTH_POINTS |
		       (teach->points == BOTH_POINTS ? IOLINK_TEACH_APPLY : 0);
	return steps | (teach->started ? IOLINK_TEACH_SECOND : IOLINK_TEACH_FIRST);
}

/**
 * iolink_sensor_get_teach_points() - tell which points the device has taken
 * @sensor: a sensor
 *
 * Return: %IOLINK_TEACH_FIRST and %IOLINK_TEACH_SECOND as last read, for the teach's setpoint.
 */
unsigned int iolink_sensor_get_teach_points(const struct iolink_sensor *sensor)
{
	return sensor->teach.points;
}

/**
 * iolink_sensor_get_teach_state() - tell what the device has last reported of its teach
 * @sensor: a sensor
 *
 * Return: the state; 12 to 15 are the vendor's.
 */
enum iolink_teach_state iolink_sensor_get_teach_state(const struct iolink_sensor *sensor)
{
	return sensor->teach.state;
}
