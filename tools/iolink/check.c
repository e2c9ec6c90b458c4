// SPDX-License-Identifier: GPL-2.0
/* iolink check: a device against the tests of the Smart Sensor Profile, Annex G. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "check.h"

/* A test is for a set of profile IDs. */
#define IDS(first, last) ((uint32_t)((2ULL << (last)) - (1ULL << (first))))
#define SSP_1		 IDS(0x02, 0x03)
#define SSP_2_SINGLE	 IDS(0x04, 0x09)
#define SSP_2_7		 IDS(0x0e, 0x0e)
#define SSP_3		 IDS(0x0a, 0x0d)
#define SSP_4_INTEGER	 IDS(0x10, 0x17)
#define SSP_4		 IDS(0x10, 0x1b)
#define SSP_5		 IDS(0x1c, 0x1d)

enum {
	OPTION_RANGE = 1,
	OPTION_PAUSE,
	OPTION_READ_ONLY,
	OPTION_OUTPUTS,
	OPTION_YES,
};

struct request {
	bool read_only;
	bool outputs;
	bool yes;
};

static const struct test {
	const char *id;
	const char *clause;
	const char *name;
	uint32_t profiles;
	bool changes;
	enum verdict (*run)(struct check *check);
} tests[] = {
	{ "declaration", NULL, "profile list and layout", UINT32_MAX, false, test_declaration },
	{ "objects", NULL, "mandatory parameters", UINT32_MAX, false, test_objects },
	{ "SSP_TC_0001", "G.3.1", "hidden classes, SSP 1", SSP_1, false, test_hidden_classes },
	{ "SSP_TC_0002", "G.3.2", "hidden classes, SSP 2", SSP_2_SINGLE | SSP_2_7, false,
	  test_hidden_classes },
	{ "SSP_TC_0003", "G.3.3", "hidden classes, SSP 3", SSP_3, false, test_hidden_classes },
	{ "SSP_TC_0004", "G.3.4", "hidden classes, SSP 4", SSP_4, false, test_hidden_classes },
	{ "SSP_TC_0005", "G.3.5", "logic of the signal", SSP_1 | SSP_2_SINGLE, true, test_logic },
	{ "SSP_TC_0007", "G.3.6", "logic of each signal", SSP_2_7 | SSP_4 | SSP_5, true,
	  test_logic },
	{ "SSP_TC_0008", "G.3.7", "teach of the signal", SSP_2_SINGLE, true, test_teach },
	{ "SSP_TC_0009", "G.3.8", "teach of each signal", SSP_2_7 | SSP_4 | SSP_5, true,
	  test_teach },
	{ "SSP_TC_0010", "G.3.9", "teach channels", SSP_2_7 | SSP_4, true, test_teach_channels },
	{ "SSP_TC_0011", "G.3.10", "sensor control", SSP_3 | SSP_4, true, test_control },
	{ "SSP_TC_0012", "G.3.11", "scale", SSP_3 | SSP_4_INTEGER, false, test_scale },
	{ "SSP_TC_0013", "G.3.12", "measuring range", SSP_3 | SSP_4_INTEGER, false, test_range },
};

static const char *const verdict_names[] = { "pass", "fail", "skip", "not-applicable" };

/* Whether the device says that its outputs hold nothing but sensor control. */
static bool has_only_control(const struct check *check, const struct iolink_device *device)
{
	const struct iolink_profile *profile = check->target.profile;
	unsigned int type, bits, offset, described = 0, channels = 0;

	while (record_field(check->control, IOLINK_FIELD_CONTROL, channels + 1))
		channels++;
	for (size_t i = 0;
	     !iolink_profile_get_descriptor(profile, IOLINK_PDOUT, i, &type, &bits, &offset); i++)
		described += bits;
	return (described ? described : iolink_device_get_pdout_bits(device)) == channels;
}

/* Outputs are driven only where that can move nothing, and leaves nothing behind. */
static void find_control(struct check *check, const struct request *request,
			 const struct iolink_status *status)
{
	uint32_t failsafe = iolink_config_get(iolink_status_get_config(status),
					      IOLINK_KEY_FAILSAFE);
	bool has_control;

	check->control = iolink_profile_new_pd(check->target.profile, IOLINK_PDOUT);
	has_control = record_field(check->control, IOLINK_FIELD_CONTROL, 1);
	if (has_control && request->read_only)
		check->no_control = "it changes the device";
	else if (has_control && failsafe != IOLINK_FAILSAFE_OFF &&
		 failsafe != IOLINK_FAILSAFE_INVALID)
		check->no_control = "the fail-safe of the port keeps outputs valid";
	else if (has_control && !request->outputs &&
		 !has_only_control(check, iolink_status_get_device(status)))
		check->no_control = "the device has further outputs; --outputs sends them as zero";
	if (!has_control || check->no_control) {
		iolink_record_free(check->control);
		check->control = NULL;
	}
}

static bool is_agreed(const struct check *check)
{
	char answer[ANSWER_SIZE];

	return prompt(answer,
		      "The check inverts and teaches the signals of iolink%u, and may switch its\n"
		      "sensor off. Nothing must depend on it meanwhile. Go on? [y/N] ",
		      check->target.id) &&
	       (!strcasecmp(answer, "y") || !strcasecmp(answer, "yes"));
}

/* Keeps other clients from the device's parameters and outputs until the port is closed. */
static int take_over(struct check *check, const struct request *request)
{
	struct iolink_status *status = port_status(check->target.id);
	const struct iolink_timing *timing = iolink_status_get_timing(status);
	uint32_t claims = IOLINK_CLAIM_PARAMETERS;
	int result = EXIT_SUCCESS;

	if (iolink_status_get_state(status) != IOLINK_STATE_OPERATE || !timing) {
		iolink_status_free(status);
		return fail_port(check->target.id, "the check needs process data");
	}
	check->cycle_ns = iolink_timing_get_cycle_us(timing) * NSEC_PER_USEC;
	check->input = iolink_profile_new_pd(check->target.profile, IOLINK_PDIN);
	find_control(check, request, status);
	if (check->control)
		claims |= IOLINK_CLAIM_OUTPUTS;

	if (request->read_only)
		result = EXIT_SUCCESS;
	else if (iolink_status_is_owned(status))
		result = fail(
			"iolink%u: process %u drives its outputs; stop that, or give --read-only",
			check->target.id, iolink_status_get_owner_pid(status));
	else if (!request->yes && can_prompt() && !is_agreed(check))
		result = fail("nothing was checked");
	else if (iolink_port_claim(check->target.port, claims))
		result = fail_library();
	else if (check->control && check_control(check, 0))
		result = fail("%s", check->detail);
	iolink_status_free(status);
	return result;
}

/* Why no further test can run, or NULL. */
static const char *obstacle(const struct check *check)
{
	if (target_is_lost(&check->target))
		return "the device was lost";
	if (stream_stopped())
		return "interrupted";
	return check->original_count ? "the device could not be restored" : NULL;
}

static enum verdict run_test(struct check *check, const struct request *request,
			     const struct test *test)
{
	uint16_t id = iolink_profile_get_sensor_id(check->target.profile);
	const char *cause = obstacle(check);
	enum verdict verdict;

	if (id >= 32 || !(test->profiles & 1U << id))
		return VERDICT_NOT_APPLICABLE;
	if (!cause && test->changes && request->read_only)
		cause = "it changes the device";
	if (!cause) {
		verdict = test->run(check);
		if (test->changes && check_restore(check))
			verdict = VERDICT_FAIL;
		/* A test that was cut short says nothing about the device. */
		if (verdict != VERDICT_FAIL ||
		    !(stream_stopped() || target_is_lost(&check->target)))
			return verdict;
		cause = obstacle(check);
	}
	free(check->detail);
	check->detail = format_text("%s", cause);
	return VERDICT_SKIP;
}

static void report_test(struct check *check, struct json_object *array, const struct test *test,
			enum verdict verdict)
{
	struct json_object *object = js_append(array, js_object());

	js_string(object, "id", test->id);
	js_string(object, "clause", test->clause);
	js_string(object, "name", test->name);
	js_string(object, "result", verdict_names[verdict]);
	js_string(object, "detail", check->detail);
	if (!json_output && verdict != VERDICT_NOT_APPLICABLE) {
		char *detail = check->detail ? text_escape(check->detail, strlen(check->detail)) :
					       NULL;

		printf("%-4s  %-11s  %s%s%s\n", verdict_names[verdict], test->id, test->name,
		       detail ? ": " : "", detail ? detail : "");
		fflush(stdout);
		free(detail);
	}
	free(check->detail);
	check->detail = NULL;
}

/* Nothing is lost: what could not be put back is told as commands. */
static void report_originals(const struct check *check, struct json_object *array)
{
	for (size_t i = 0; i < check->original_count; i++) {
		const struct original *original = &check->originals[i];
		struct json_object *object = js_append(array, js_object());
		char hex[HEX_SIZE(IOLINK_ISDU_MAX)];

		js_uint(object, "index", original->index);
		js_hex(object, "data", original->value.data, original->value.len);
		notice("to restore the device: iolink write %u 0x%04x %s --raw", check->target.id,
		       original->index, format_hex(hex, original->value.data, original->value.len));
	}
}

static int run_tests(struct check *check, const struct request *request)
{
	struct json_object *object = js_target(&check->target), *array;
	size_t counts[ARRAY_SIZE(verdict_names)] = {};
	const char *cause;

	js_uint(object, "profile", iolink_profile_get_sensor_id(check->target.profile));
	array = js_add(object, "tests", js_array());
	for (size_t i = 0; i < ARRAY_SIZE(tests); i++) {
		enum verdict verdict = run_test(check, request, &tests[i]);

		counts[verdict]++;
		report_test(check, array, &tests[i], verdict);
	}
	cause = obstacle(check);
	js_bool(object, "ok", !cause && !counts[VERDICT_FAIL]);
	report_originals(check, js_add(object, "not_restored", js_array()));
	js_finish(object);
	if (!json_output)
		printf("%zu passed, %zu failed, %zu skipped, %zu not for this device\n",
		       counts[VERDICT_PASS], counts[VERDICT_FAIL], counts[VERDICT_SKIP],
		       counts[VERDICT_NOT_APPLICABLE]);
	fflush(stdout);
	if (cause)
		return fail("iolink%u: %s; %s", check->target.id, cause,
			    check->original_count ? "some parameters are still changed" :
						    "its parameters are as before");
	if (counts[VERDICT_FAIL])
		return fail("iolink%u: the device has failed %zu test%s", check->target.id,
			    counts[VERDICT_FAIL], counts[VERDICT_FAIL] == 1 ? "" : "s");
	return EXIT_SUCCESS;
}

static bool parse_bound(const char **text, char follower, double *bound)
{
	const char *start = *text;
	char *end;

	*bound = strtod(start, &end);
	*text = end + 1;
	return end != start && *end == follower && isfinite(*bound);
}

static void add_range(struct check *check, const char *text)
{
	const char *rest = text;
	struct range range = {};

	if (!parse_bound(&rest, ':', &range.lower) || !parse_bound(&rest, '\0', &range.upper))
		usage_error("--range: '%s' is not LOW:HIGH, such as 0.05:4", text);
	if (check->range_count == CHANNEL_MAX)
		usage_error("--range: a device has at most %d channels", CHANNEL_MAX);
	check->ranges[check->range_count++] = range;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "range", required_argument, NULL, OPTION_RANGE },
						 { "pause", required_argument, NULL, OPTION_PAUSE },
						 { "read-only", no_argument, NULL,
						   OPTION_READ_ONLY },
						 { "outputs", no_argument, NULL, OPTION_OUTPUTS },
						 { "yes", no_argument, NULL, OPTION_YES },
						 {} };
	struct request request = {};
	struct check check = {};
	unsigned int channels;
	int option, result;
	const char *name;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == OPTION_RANGE)
			add_range(&check, optarg);
		else if (option == OPTION_PAUSE)
			check.pause_ns = parse_time("--pause", optarg, NSEC_PER_MSEC, TIME_MAX_NS);
		request.read_only |= option == OPTION_READ_ONLY;
		request.outputs |= option == OPTION_OUTPUTS;
		request.yes |= option == OPTION_YES;
	}
	name = next_operand(argc, argv, "the port");
	no_more_operands(argc, argv);
	if (request.read_only && request.outputs)
		usage_error("give only one of --read-only and --outputs");

	target_open(&check.target, name, request.read_only ? 0 : IOLINK_OPEN_WRITE);
	target_discover(&check.target, "the check");
	channels = measurement_count(check.target.profile);
	if (check.range_count > channels)
		return fail("iolink%u: --range is given too often for %u measurement%s",
			    check.target.id, channels, channels == 1 ? "" : "s");
	stream_start();
	result = take_over(&check, &request);
	if (!result)
		result = run_tests(&check, &request);
	check_release(&check);
	return result;
}

static const struct verb check_verb = {
	.name = "check",
	.summary = "test a smart sensor against its profile",
	.help = "Usage: iolink check PORT [OPTION]...\n"
		"\n"
		"Run the tests of the Smart Sensor Profile, Annex G. They invert and teach the\n"
		"switching signals and switch the sensor off, so nothing must depend on it\n"
		"meanwhile. What they change is restored, also after an interruption. The sensor\n"
		"needs a target that stands still within its range.\n"
		"\n"
		"Options:\n"
		"  --range LOW:HIGH  the measuring range by the data sheet, in the unit that\n"
		"                    'iolink info' shows; once for each channel\n"
		"  --pause TIME      time to move the target within a teach of two steps\n"
		"  --read-only       run only the tests that change nothing\n"
		"  --outputs         test sensor control even if the device has further outputs,\n"
		"                    which then become valid and zero\n"
		"  --yes             do not ask first on a terminal\n"
		"\n"
		"Examples:\n"
		"  iolink check 0 --range 0.05:4\n"
		"  iolink check X1 --read-only\n"
		"  iolink --json check 0 | jq '.tests[] | select(.result == \"fail\")'\n",
	.run = run,
};

REGISTER_VERB(check_verb);
