// SPDX-License-Identifier: GPL-2.0
/* The tests of a device's teach (Smart Sensor Profile, G.3.7 to G.3.9). */
#include <errno.h>
#include <string.h>

#include "check.h"
#include "teach.h"

struct trial {
	struct check *check;
	unsigned int signal;
	enum iolink_teach_method method;
	uint16_t param_index;
	struct value param; /* as it was before */
};

static int complain(const struct trial *trial, const char *what)
{
	char name[SIGNAL_NAME_SIZE];

	return check_note(trial->check, "%s teach of %s: %s",
			  iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_METHOD, trial->method),
			  signal_name(name, trial->signal), what);
}

static int finish(const struct trial *trial, int started)
{
	bool needs_movement = iolink_profile_get_teach_command(trial->check->target.profile,
							       trial->method, IOLINK_TEACH_SECOND);
	int cause;

	if (!target_finish(&trial->check->target, started))
		return 0;
	cause = errno;
	if (cause != EINTR)
		complain(trial, library_message());
	if (cause == EDOM && needs_movement && !trial->check->pause_ns)
		check_note(trial->check, "--pause leaves time to move the target");
	return -1;
}

static int begin(const struct trial *trial)
{
	return finish(trial, iolink_sensor_begin_teach(trial->check->target.sensor, trial->signal,
						       trial->method, IOLINK_SENSOR_NOWAIT));
}

static int step(const struct trial *trial, enum iolink_teach_step which)
{
	struct iolink_sensor *sensor = trial->check->target.sensor;

	if (stream_stopped())
		return -1;
	return finish(trial, iolink_sensor_step_teach(sensor, which, IOLINK_SENSOR_NOWAIT));
}

/* Keeps what a teach changes, and selects a mode that uses the setpoint. */
static int prepare(struct trial *trial)
{
	struct check *check = trial->check;
	const struct iolink_profile *profile = check->target.profile;
	uint16_t index = iolink_profile_get_config_index(profile, trial->signal);
	struct value config, select;

	trial->param_index = iolink_profile_get_param_index(profile, trial->signal);
	if (check_keep(check, trial->param_index, &trial->param) ||
	    check_keep(check, index, &config))
		return -1;
	if (index == IOLINK_INDEX_SSC_CONFIG)
		return 0;
	config.data[1] = trial->method < METHOD_SP2 ? MODE_SINGLE_POINT : MODE_WINDOW;
	if (check_keep(check, IOLINK_INDEX_TEACH_SELECT, &select))
		return -1;
	return check_write(check, index, &config);
}

static int try_cancel(const struct trial *trial)
{
	struct iolink_sensor *sensor = trial->check->target.sensor;
	struct value param;

	if (begin(trial) || step(trial, IOLINK_TEACH_FIRST))
		return -1;
	if (iolink_sensor_get_teach_state(sensor) != IOLINK_TEACH_WAITING)
		return complain(trial, "the device does not wait for the second step");
	if (step(trial, IOLINK_TEACH_CANCEL) ||
	    check_read(trial->check, trial->param_index, &param))
		return -1;
	if (memcmp(param.data, trial->param.data, param.len) != 0)
		return complain(trial, "it was cancelled, but has changed a setpoint");
	return 0;
}

static bool has_succeeded(const struct trial *trial)
{
	enum iolink_teach_state state = iolink_sensor_get_teach_state(trial->check->target.sensor);

	if (trial->method == IOLINK_TEACH_WINDOW)
		return state >= IOLINK_TEACH_SUCCESS && state <= IOLINK_TEACH_SP12_SUCCESS;
	return state == IOLINK_TEACH_SP12_SUCCESS ||
	       state == (trial->method < METHOD_SP2 ? IOLINK_TEACH_SUCCESS :
						      IOLINK_TEACH_SP2_SUCCESS);
}

static int try_teach(const struct trial *trial)
{
	struct check *check = trial->check;
	struct iolink_sensor *sensor = check->target.sensor;

	if (begin(trial) || step(trial, IOLINK_TEACH_FIRST))
		return -1;
	if (iolink_sensor_get_teach_steps(sensor)) {
		if (check->pause_ns)
			notice("move the target now");
		if (check_pause(check, check->pause_ns) || step(trial, IOLINK_TEACH_SECOND))
			return -1;
	}
	if (iolink_sensor_get_teach_steps(sensor) && step(trial, IOLINK_TEACH_APPLY))
		return -1;
	return has_succeeded(trial) ? 0 : complain(trial, "the device reports no success for it");
}

static int try_method(struct check *check, unsigned int signal, enum iolink_teach_method method,
		      bool thorough)
{
	struct trial trial = { check, signal, method, .param_index = 0 };
	bool can_cancel = iolink_profile_get_teach_command(check->target.profile, method,
							   IOLINK_TEACH_SECOND);

	if (prepare(&trial) || (thorough && can_cancel && try_cancel(&trial)) || try_teach(&trial))
		return -1;
	/* A teach has to be possible straight after another. */
	if (thorough && !can_cancel && try_teach(&trial))
		return -1;
	return check_restore(check);
}

/* Nothing can be taught from a channel that measures nothing. */
static bool lacks_target(struct check *check, unsigned int signal)
{
	const struct iolink_field *field = record_field(check->input, IOLINK_FIELD_MEASUREMENT,
							signal / 10 + 1);
	char *status;

	if (!field || iolink_field_get_status(field) == IOLINK_FIELD_OK)
		return false;
	status = field_format(field);
	check_note(check, "%s needs a target: %s", iolink_field_get_id(field), status);
	free(status);
	return true;
}

/* Every method with the first signal, and the first method with each other one. */
enum verdict test_teach(struct check *check)
{
	const struct iolink_profile *profile = check->target.profile;
	unsigned int signal;
	uint32_t method;

	if (check->input && check_sample(check))
		return VERDICT_FAIL;
	for (size_t i = 0; (signal = iolink_profile_get_signal(profile, i)); i++) {
		if (!check_has_signal(check, signal))
			continue;
		if (lacks_target(check, signal))
			return VERDICT_SKIP;
		for (size_t j = 0;
		     !iolink_profile_enum_at(IOLINK_PROFILE_ENUM_TEACH_METHOD, j, &method); j++) {
			if (!teach_is_offered(profile, method))
				continue;
			if (try_method(check, signal, method, !i))
				return VERDICT_FAIL;
			if (i)
				break;
		}
	}
	return VERDICT_PASS;
}

enum verdict test_teach_channels(struct check *check)
{
	struct value select, back;
	unsigned int signal;

	if (check_keep(check, IOLINK_INDEX_TEACH_SELECT, &select))
		return VERDICT_FAIL;
	for (size_t i = 0; (signal = iolink_profile_get_signal(check->target.profile, i)); i++) {
		char name[SIGNAL_NAME_SIZE];

		select.data[0] = signal;
		if (check_write(check, IOLINK_INDEX_TEACH_SELECT, &select) ||
		    check_read(check, IOLINK_INDEX_TEACH_SELECT, &back) || back.data[0] != signal) {
			check_note(check, "%s cannot be selected", signal_name(name, signal));
			return VERDICT_FAIL;
		}
	}
	return VERDICT_PASS;
}
