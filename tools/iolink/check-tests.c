// SPDX-License-Identifier: GPL-2.0
/* The tests of a device's declaration, signals and measurements (Smart Sensor Profile, G.3). */
#include <errno.h>
#include <math.h>

#include "check.h"

static enum verdict verdict_of(bool failed)
{
	return failed ? VERDICT_FAIL : VERDICT_PASS;
}

static enum verdict skip(struct check *check, const char *why)
{
	check_note(check, "%s", why);
	return VERDICT_SKIP;
}

static enum verdict skip_input(struct check *check)
{
	return skip(check, "the input cannot be decoded");
}

enum verdict test_declaration(struct check *check)
{
	const struct iolink_profile *profile = check->target.profile;
	const char *problem;

	for (size_t i = 0; (problem = iolink_profile_get_problem(profile, i)); i++)
		check_note(check, "%s", problem);
	for (int direction = IOLINK_PDIN; !check->detail && direction <= IOLINK_PDOUT;
	     direction++) {
		struct iolink_record *record = iolink_profile_new_pd(profile, direction);

		if (!record && errno == EMSGSIZE)
			check_note_library(check);
		iolink_record_free(record);
	}
	return verdict_of(check->detail);
}

enum verdict test_objects(struct check *check)
{
	const struct iolink_object *object;
	struct value value;

	for (size_t i = 0; (object = iolink_profile_get_object(check->target.profile, i)); i++) {
		if (stream_stopped() || target_is_lost(&check->target))
			return VERDICT_FAIL;
		if (iolink_object_is_mandatory(object) &&
		    iolink_object_get_access(object) & IOLINK_ACCESS_READ)
			check_read(check, iolink_object_get_index(object), &value);
	}
	return verdict_of(check->detail);
}

static bool is_listed(const struct iolink_profile *profile, uint16_t wanted)
{
	uint16_t id;

	for (size_t i = 0; (id = iolink_profile_get_id(profile, i)); i++)
		if (id == wanted)
			return true;
	return false;
}

enum verdict test_hidden_classes(struct check *check)
{
	const struct iolink_profile *profile = check->target.profile;
	uint16_t id, part;

	for (size_t i = 0; (id = iolink_profile_get_id(profile, i)); i++)
		for (size_t j = 0; (part = iolink_profile_id_get_class(id, j)); j++)
			if (id < IOLINK_PROFILE_FIRST_COMMON && is_listed(profile, part))
				check_note(check, "class 0x%04x is listed, but is part of 0x%04x",
					   part, id);
	return verdict_of(check->detail);
}

static bool is_high(const struct iolink_field *field)
{
	return iolink_field_get_raw(field) != 0;
}

static bool is_low(const struct iolink_field *field)
{
	return !is_high(field);
}

/* Inverts the logic in @config, which has to invert the signal. */
static int invert(struct check *check, uint16_t index, struct value *config,
		  const struct iolink_field *signal)
{
	bool was_high = is_high(signal);
	int result;

	config->data[0] = !config->data[0];
	if (check_write(check, index, config))
		return -1;
	result = check_await(check, signal, was_high ? is_low : is_high);
	if (result > 0)
		check_note(check, "%s stays %d when its logic becomes %s active",
			   iolink_field_get_id(signal), was_high, config->data[0] ? "low" : "high");
	return result;
}

static int try_logic(struct check *check, unsigned int signal)
{
	const struct iolink_field *field = record_field(check->input, IOLINK_FIELD_SIGNAL, signal);
	uint16_t index = iolink_profile_get_config_index(check->target.profile, signal);
	struct value config;

	if (!field || !check_has_signal(check, signal))
		return 0;
	if (check_keep(check, index, &config))
		return -1;
	if (index != IOLINK_INDEX_SSC_CONFIG) {
		config.data[0] = 0;
		config.data[1] = MODE_SINGLE_POINT;
		if (check_write(check, index, &config))
			return -1;
	}
	if (check_sample(check) || invert(check, index, &config, field))
		return -1;
	return invert(check, index, &config, field);
}

enum verdict test_logic(struct check *check)
{
	unsigned int signal;

	if (!check->input)
		return skip_input(check);
	for (size_t i = 0; (signal = iolink_profile_get_signal(check->target.profile, i)); i++)
		if (try_logic(check, signal))
			return VERDICT_FAIL;
	return VERDICT_PASS;
}

static bool has_no_data(const struct iolink_field *field)
{
	return iolink_field_get_status(field) == IOLINK_FIELD_NO_DATA;
}

static bool has_data(const struct iolink_field *field)
{
	return !has_no_data(field);
}

static int expect_data(struct check *check, unsigned int channel, bool wanted, const char *when)
{
	int result = check_await(check,
				 record_field(check->input, IOLINK_FIELD_MEASUREMENT, channel),
				 wanted ? has_data : has_no_data);

	if (result > 0)
		check_note(check, "mdc%u %s %s", channel, wanted ? "has no data" : "has data",
			   when);
	return result;
}

static int try_control(struct check *check, unsigned int count)
{
	for (unsigned int channel = 1; channel <= count; channel++)
		if (check_control(check, 1U << (channel - 1)) ||
		    expect_data(check, channel, false, "while it is switched off") ||
		    check_control(check, 0) ||
		    expect_data(check, channel, true, "after it is switched on again"))
			return -1;
	if (check_control(check, ~0U) ||
	    expect_data(check, count, false, "while all channels are switched off"))
		return -1;
	if (iolink_port_disable_outputs(check->target.port))
		return check_note_library(check);
	for (unsigned int channel = 1; channel <= count; channel++)
		if (expect_data(check, channel, true, "while the outputs are invalid"))
			return -1;
	return 0;
}

enum verdict test_control(struct check *check)
{
	unsigned int count = measurement_count(check->target.profile);
	bool failed;

	if (!check->control && !check->no_control)
		return VERDICT_NOT_APPLICABLE;
	if (!check->control)
		return skip(check, check->no_control);
	if (!check->input)
		return skip_input(check);
	for (unsigned int channel = 1; channel <= count; channel++) {
		int result = expect_data(check, channel, true, "to begin with; give it a target");

		if (result)
			return result > 0 ? VERDICT_SKIP : VERDICT_FAIL;
	}
	failed = try_control(check, count);
	return verdict_of(check_control(check, 0) || failed);
}

static int read_range(struct check *check, struct range *range, unsigned int channel)
{
	if (range_read(range, check->target.port, check->target.profile, channel))
		return check_note_library(check);
	return 0;
}

enum verdict test_scale(struct check *check)
{
	unsigned int count = measurement_count(check->target.profile);
	struct range range;

	if (!check->input)
		return skip_input(check);
	if (check_sample(check))
		return VERDICT_FAIL;
	for (unsigned int channel = 1; channel <= count; channel++) {
		int scale = iolink_field_get_scale(record_field(check->input,
								IOLINK_FIELD_MEASUREMENT, channel));

		if (!read_range(check, &range, channel) && range.scale != scale)
			check_note(check, "mdc%u has scale %d, but its descriptor %d", channel,
				   scale, range.scale);
	}
	return verdict_of(check->detail);
}

/* As near as the device's resolution can say it. */
static bool agrees(const struct range *told, const struct range *given)
{
	double tolerance = pow(10, told->scale) / 2;

	return fabs(told->lower - given->lower) <= tolerance &&
	       fabs(told->upper - given->upper) <= tolerance;
}

static enum verdict judge_range(struct check *check, unsigned int channel)
{
	const struct range *given = &check->ranges[channel - 1];
	enum verdict verdict = VERDICT_FAIL;
	struct range told;
	char *text;

	if (read_range(check, &told, channel))
		return VERDICT_FAIL;
	text = describe_range(&told);
	if (told.lower >= told.upper) {
		check_note(check, "mdc%u has the empty range %s", channel, text);
	} else if (channel > check->range_count) {
		check_note(check, "mdc%u has %s, and no --range to compare with", channel, text);
		verdict = VERDICT_SKIP;
	} else if (!agrees(&told, given)) {
		check_note(check, "mdc%u has %s, not %.10g to %.10g", channel, text, given->lower,
			   given->upper);
	} else {
		verdict = VERDICT_PASS;
	}
	free(text);
	return verdict;
}

enum verdict test_range(struct check *check)
{
	unsigned int count = measurement_count(check->target.profile);
	enum verdict worst = VERDICT_PASS;

	for (unsigned int channel = 1; channel <= count; channel++) {
		enum verdict verdict = judge_range(check, channel);

		if (verdict != VERDICT_PASS && worst != VERDICT_FAIL)
			worst = verdict;
	}
	return worst;
}
