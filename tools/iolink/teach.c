// SPDX-License-Identifier: GPL-2.0
/* iolink teach: a setpoint from what a smart sensor measures. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "lines.h"
#include "teach.h"

/* How soon a lost device is noticed between two steps. */
#define CHECK_NS (100 * NSEC_PER_MSEC)

enum {
	OPTION_SIGNAL = 1,
	OPTION_SETPOINT,
	OPTION_FOR,
	OPTION_TIMEOUT,
	OPTION_BATCH,
	OPTION_BACKUP,
};

enum iolink_teach_method teach_kind(enum iolink_teach_method method)
{
	return method == IOLINK_TEACH_WINDOW ? method : method % METHOD_SP2;
}

bool teach_is_offered(const struct iolink_profile *profile, enum iolink_teach_method method)
{
	return iolink_profile_get_teach_command(profile, method, IOLINK_TEACH_FIRST);
}

static bool has_two_steps(enum iolink_teach_method method)
{
	return teach_kind(method) == IOLINK_TEACH_TWO_VALUE ||
	       teach_kind(method) == IOLINK_TEACH_DYNAMIC;
}

static const char *method_name(enum iolink_teach_method method)
{
	return iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_METHOD, method);
}

static const char *step_name(const struct teach *teach, enum iolink_teach_step step)
{
	if (teach_kind(teach->method) == IOLINK_TEACH_DYNAMIC && step <= IOLINK_TEACH_SECOND)
		return step == IOLINK_TEACH_FIRST ? "start" : "stop";
	return iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_STEP, step);
}

unsigned int teach_steps(const struct teach *teach)
{
	return iolink_sensor_get_teach_steps(teach->target.sensor);
}

static int fail_lost(const struct teach *teach)
{
	return fail(
		"iolink%u: the device was lost during the teach; check its setpoints once it is back",
		teach->target.id);
}

int teach_abandon(struct teach *teach, const char *why)
{
	if (target_cancel(&teach->target))
		return fail("%s, and the teach could not be cancelled: %s", why, library_message());
	if (teach->committed)
		return fail(
			"iolink%u: %s; the teach is cancelled, but the setpoint may have changed",
			teach->target.id, why);
	return fail("iolink%u: %s; the teach is cancelled", teach->target.id, why);
}

static int finish(struct teach *teach, int started)
{
	if (!target_finish(&teach->target, started))
		return EXIT_SUCCESS;
	if (errno == EINTR)
		return teach_abandon(teach, "interrupted");
	return errno == ENOLINK ? fail_lost(teach) : fail_library();
}

int teach_begin(struct teach *teach)
{
	return finish(teach,
		      iolink_sensor_begin_teach(teach->target.sensor, teach->signal, teach->method,
						teach->flags | IOLINK_SENSOR_NOWAIT));
}

int teach_step(struct teach *teach, enum iolink_teach_step step)
{
	if (stream_stopped())
		return teach_abandon(teach, "interrupted");
	teach->committed = !has_two_steps(teach->method) || step == IOLINK_TEACH_APPLY ||
			   (teach_kind(teach->method) == IOLINK_TEACH_DYNAMIC &&
			    step == IOLINK_TEACH_SECOND);
	return finish(teach,
		      iolink_sensor_step_teach(teach->target.sensor, step, IOLINK_SENSOR_NOWAIT));
}

int teach_wait(struct teach *teach, int fd, uint64_t deadline_ns, bool *readable)
{
	do {
		uint64_t check_ns = now_ns() + CHECK_NS;

		*readable = stream_wait(fd, check_ns < deadline_ns ? check_ns : deadline_ns);
		if (stream_stopped())
			return teach_abandon(teach, "interrupted");
		if (target_is_lost(&teach->target))
			return fail_lost(teach);
	} while (!*readable && now_ns() < deadline_ns);
	return EXIT_SUCCESS;
}

/* Tells the steps that are allowed now or, after the last one, the signal's parameters. */
static void report(const struct teach *teach)
{
	struct iolink_sensor *sensor = teach->target.sensor;
	struct json_object *object = js_target(&teach->target), *array;
	char name[SIGNAL_NAME_SIZE], *steps = NULL;

	js_string(object, "signal", signal_name(name, teach->signal));
	js_string(object, "method", method_name(teach->method));
	js_string(object, "state",
		  iolink_profile_enum_name(IOLINK_PROFILE_ENUM_TEACH_STATE,
					   iolink_sensor_get_teach_state(sensor)));
	js_bool(object, "done", !teach_steps(teach));
	array = js_add(object, "steps", js_array());
	for (unsigned int step = IOLINK_TEACH_FIRST; step <= IOLINK_TEACH_CANCEL; step <<= 1) {
		if (!(teach_steps(teach) & step))
			continue;
		js_append(array, js_text(step_name(teach, step)));
		steps = join_text(steps, format_text("%s", step_name(teach, step)));
	}
	if (!json_output && steps)
		printf("Next: %s\n", steps);
	else if (!json_output)
		printf("Taught %s.\n", signal_name(name, teach->signal));
	show_record(object, steps ? NULL : iolink_sensor_get_switching(sensor));
	js_finish(object);
	free(steps);
}

static int take_line(struct teach *teach, const char *line, unsigned long number)
{
	unsigned int step = IOLINK_TEACH_FIRST;
	char *why;
	int result;

	while (step <= IOLINK_TEACH_CANCEL && strcasecmp(line, step_name(teach, step)) != 0)
		step <<= 1;
	if (step == IOLINK_TEACH_CANCEL)
		return teach_abandon(teach, "the input says so");
	if (teach_steps(teach) & step)
		return teach_step(teach, step);
	why = format_text("line %lu: '%s' is not %s", number, line,
			  step > IOLINK_TEACH_CANCEL ? "a step of this teach" : "allowed now");
	result = teach_abandon(teach, why);
	free(why);
	return result;
}

static int follow_input(struct teach *teach)
{
	struct lines lines = { .fd = STDIN_FILENO };
	int result = EXIT_SUCCESS;
	bool readable;

	while (!result && teach_steps(teach)) {
		const char *line;

		report(teach);
		while (!(line = lines_next(&lines))) {
			if (lines.ended)
				return teach_abandon(teach, "the input ended before the last step");
			if (teach_wait(teach, lines.fd, NEVER, &readable) || lines_fill(&lines))
				return EXIT_FAILURE;
		}
		result = take_line(teach, line, lines.number);
	}
	return result;
}

static int run_by_itself(struct teach *teach)
{
	int result = teach_step(teach, IOLINK_TEACH_FIRST);
	bool readable;

	if (!result && teach_steps(teach))
		result = teach_wait(teach, -1, now_ns() + teach->duration_ns, &readable);
	if (!result && teach_steps(teach))
		result = teach_step(teach, IOLINK_TEACH_SECOND);
	if (!result && teach_steps(teach))
		result = teach_step(teach, IOLINK_TEACH_APPLY);
	return result;
}

/* Without a method given, the first that the device has and that goes with the options. */
static int settle_method(struct teach *teach)
{
	static const enum iolink_teach_method kinds[] = { IOLINK_TEACH_SINGLE,
							  IOLINK_TEACH_TWO_VALUE,
							  IOLINK_TEACH_DYNAMIC,
							  IOLINK_TEACH_WINDOW };
	const struct iolink_profile *profile = teach->target.profile;
	char *offered = NULL;
	int result = EXIT_SUCCESS;

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (!teach_is_offered(profile, kinds[i]))
			continue;
		offered = join_text(offered, format_text("%s", method_name(kinds[i])));
		if (!teach->method && (!teach->duration_ns || has_two_steps(kinds[i])))
			teach->method = kinds[i];
	}
	if (teach->method && teach->setpoint == 2 && teach->method < METHOD_SP2)
		teach->method += METHOD_SP2;
	if (!offered)
		result = fail("iolink%u: the switch point of this sensor is fixed",
			      teach->target.id);
	else if (!teach->method || !teach_is_offered(profile, teach_kind(teach->method)))
		result = fail("iolink%u: the device has no %s teach, only %s", teach->target.id,
			      teach->method ? method_name(teach_kind(teach->method)) : "timed",
			      offered);
	else if (!teach_is_offered(profile, teach->method))
		result = fail("iolink%u: the device has only one setpoint", teach->target.id);
	free(offered);
	return result;
}

static int run_teach(struct teach *teach, bool guided)
{
	int result;

	target_discover(&teach->target, "a teach");
	target_need_signal(&teach->target, teach->signal);
	stream_start();
	if ((guided && teach_choose(teach)) || settle_method(teach) || teach_begin(teach))
		return EXIT_FAILURE;
	if (guided)
		result = teach_guide(teach);
	else if (has_two_steps(teach->method) && !teach->duration_ns)
		result = follow_input(teach);
	else
		result = run_by_itself(teach);
	if (!result)
		report(teach);
	/* Closing cancels a teach that is still open. */
	stream_hold(true);
	return result;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "signal", required_argument, NULL, OPTION_SIGNAL },
		{ "setpoint", required_argument, NULL, OPTION_SETPOINT },
		{ "for", required_argument, NULL, OPTION_FOR },
		{ "timeout", required_argument, NULL, OPTION_TIMEOUT },
		{ "batch", no_argument, NULL, OPTION_BATCH },
		{ "backup", no_argument, NULL, OPTION_BACKUP },
		{}
	};
	struct teach teach = { .signal = IOLINK_SIGNAL(1, 1) };
	bool guided = can_prompt();
	uint64_t timeout_ns = 0;
	int option, result;
	const char *name;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == OPTION_SIGNAL)
			teach.signal = parse_signal(optarg);
		else if (option == OPTION_SETPOINT)
			teach.setpoint = parse_number("--setpoint", optarg, 1, 2);
		else if (option == OPTION_FOR)
			teach.duration_ns = parse_time("--for", optarg, NSEC_PER_MSEC, TIME_MAX_NS);
		else if (option == OPTION_TIMEOUT)
			timeout_ns = parse_time("--timeout", optarg, NSEC_PER_MSEC, TIME_MAX_NS);
		else if (option == OPTION_BATCH)
			guided = false;
		else
			teach.flags |= IOLINK_SENSOR_BACKUP;
		teach.signal_given |= option == OPTION_SIGNAL;
	}
	name = next_operand(argc, argv, "the port");
	if (optind < argc)
		teach.method = parse_profile_enum("the method", IOLINK_PROFILE_ENUM_TEACH_METHOD,
						  argv[optind++]);
	no_more_operands(argc, argv);
	if (teach.duration_ns && teach.method && !has_two_steps(teach.method))
		usage_error("--for goes only with two-value and dynamic");
	if (teach.setpoint && teach.method > METHOD_SP2)
		usage_error("--setpoint does not go with %s", method_name(teach.method));

	target_open(&teach.target, name, IOLINK_OPEN_WRITE);
	if (timeout_ns)
		iolink_sensor_set_timeout(teach.target.sensor, (int64_t)timeout_ns);
	result = run_teach(&teach, guided);
	target_close(&teach.target);
	return result;
}

static const struct verb teach_verb = {
	.name = "teach",
	.summary = "teach a smart sensor a switch point",
	.help = "Usage: iolink teach PORT [METHOD] [OPTION]...\n"
		"\n"
		"Have the sensor take a setpoint from what it measures. METHOD is one of:\n"
		"  single     the present value\n"
		"  two-value  between two points, such as the object and the background\n"
		"  dynamic    from all values between a start and a stop\n"
		"  window     both setpoints, around the present value\n"
		"\n"
		"On a terminal it guides you step by step. Otherwise single and window run at\n"
		"once, and each line of the input is a step: first, second and apply; start and\n"
		"stop; or cancel. An interrupted teach is cancelled on the device.\n"
		"\n"
		"Options:\n"
		"  --signal M.N    the switching signal, 1.1 unless given; also all or default\n"
		"  --setpoint N    1 or 2\n"
		"  --for TIME      take the second point, or stop, this long after the first step\n"
		"  --timeout TIME  for each step of the device; 30s unless given\n"
		"  --batch         ask nothing, even on a terminal\n" BACKUP_HELP "\n"
		"Examples:\n"
		"  iolink teach 0\n"
		"  iolink teach 0 single --signal 1.2 --batch --backup\n"
		"  iolink teach X1 dynamic --for 5s\n"
		"  (echo first; ./move; echo second; echo apply) | iolink teach 0 two-value\n",
	.run = run,
};

REGISTER_VERB(teach_verb);
