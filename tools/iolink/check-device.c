// SPDX-License-Identifier: GPL-2.0
/* What the tests do to a device, and putting it back as it was. */
#include <errno.h>
#include <string.h>
#include <time.h>

#include "check.h"

/* The profile sets no time within which a device has to react. */
#define SETTLING_NS	(20 * NSEC_PER_MSEC)
#define SETTLING_CYCLES 3
#define PATIENCE_NS	(2 * NSEC_PER_SEC)

int check_note(struct check *check, const char *format, ...)
{
	char *text, *before = check->detail;
	va_list args;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);
	check->detail = before ? format_text("%s; %s", before, text) : format_text("%s", text);
	free(before);
	free(text);
	return -1;
}

int check_note_library(struct check *check)
{
	return check_note(check, "%s", library_message());
}

static int read_value(struct check *check, uint16_t index, struct value *value)
{
	int len = iolink_port_read_parameter(check->target.port, index, 0, value->data,
					     sizeof(value->data), IOLINK_FOREVER);

	value->len = len < 0 ? 0 : len;
	return len < 0 ? -1 : 0;
}

int check_read(struct check *check, uint16_t index, struct value *value)
{
	const struct iolink_object *object = iolink_profile_find_object(check->target.profile,
									index);
	size_t min = object ? iolink_object_get_min_len(object) : 0;
	size_t max = object ? iolink_object_get_max_len(object) : IOLINK_ISDU_MAX;

	if (read_value(check, index, value))
		return check_note_library(check);
	if (value->len < min || value->len > max)
		return check_note(check, "%s has %zu octets, not %s%zu",
				  iolink_object_get_name(object), value->len,
				  min == max	   ? "" :
				  value->len < min ? "at least " :
						     "at most ",
				  value->len < min ? min : max);
	return 0;
}

int check_keep(struct check *check, uint16_t index, struct value *value)
{
	for (size_t i = 0; i < check->original_count; i++) {
		if (check->originals[i].index == index) {
			*value = check->originals[i].value;
			return 0;
		}
	}
	if (check_read(check, index, value))
		return -1;
	check->originals = must(reallocarray(check->originals, check->original_count + 1,
					     sizeof(struct original)));
	check->originals[check->original_count++] = (struct original){ index, *value };
	return 0;
}

int check_write(struct check *check, uint16_t index, const struct value *value)
{
	if (stream_stopped())
		return -1;
	if (iolink_port_write_parameter(check->target.port, index, 0, value->data, value->len,
					IOLINK_FOREVER) < 0)
		return check_note_library(check);
	return 0;
}

static bool is_back(struct check *check, const struct original *original)
{
	struct value value;

	return !read_value(check, original->index, &value) && value.len == original->value.len &&
	       !memcmp(value.data, original->value.data, value.len);
}

/* What has not changed is not written, which spares the device's memory. */
static bool put_back(struct check *check, const struct original *original)
{
	return is_back(check, original) ||
	       (iolink_port_write_parameter(check->target.port, original->index, 0,
					    original->value.data, original->value.len,
					    IOLINK_FOREVER) >= 0 &&
		is_back(check, original));
}

int check_restore(struct check *check)
{
	stream_hold(true);
	iolink_sensor_cancel(check->target.sensor, 0);
	/* A device may take setpoints only in the mode that they are for, or the other way round. */
	for (int round = 0; round < 2; round++) {
		size_t left = 0;

		for (size_t i = 0; i < check->original_count; i++)
			if (!put_back(check, &check->originals[i]))
				check->originals[left++] = check->originals[i];
		check->original_count = left;
	}
	stream_hold(false);
	for (size_t i = 0; i < check->original_count; i++)
		check_note(check, "index 0x%04x cannot be restored", check->originals[i].index);
	return check->original_count ? -1 : 0;
}

int check_pause(struct check *check, uint64_t duration_ns)
{
	uint64_t deadline_ns = now_ns() + duration_ns;

	while (!stream_stopped() && now_ns() < deadline_ns)
		stream_wait(-1, deadline_ns);
	if (target_is_lost(&check->target))
		return check_note(check, "the device was lost");
	return stream_stopped() ? -1 : 0;
}

int check_await(struct check *check, const struct iolink_field *field,
		bool (*holds)(const struct iolink_field *field))
{
	uint64_t deadline_ns = now_ns() + PATIENCE_NS;
	bool valid;

	do {
		const struct iolink_sample *sample;

		if (check_pause(check, SETTLING_NS + SETTLING_CYCLES * check->cycle_ns))
			return -1;
		sample = iolink_port_read_newest(check->target.port);
		if (!sample || iolink_record_decode_sample(check->input, sample))
			return check_note_library(check);
		valid = iolink_sample_get_validity(sample) == IOLINK_VALID;
		if (valid && (!holds || holds(field)))
			return 0;
	} while (now_ns() < deadline_ns);
	return valid ? 1 : check_note(check, "the process data is invalid");
}

int check_sample(struct check *check)
{
	return check_await(check, NULL, NULL);
}

int check_control(struct check *check, unsigned int off)
{
	const struct iolink_field *field;
	const uint8_t *data;
	size_t len;

	for (unsigned int i = 0;
	     (field = record_field(check->control, IOLINK_FIELD_CONTROL, i + 1)); i++)
		iolink_record_set_raw(check->control, iolink_field_get_id(field), off >> i & 1);
	data = iolink_record_get_octets(check->control, &len);
	if (iolink_port_enable_outputs(check->target.port,
				       iolink_sensor_get_generation(check->target.sensor), data,
				       len, 0))
		return check_note_library(check);
	return 0;
}

void check_release(struct check *check)
{
	/* A sensor may stay off until a valid zero has reached it. */
	uint64_t deadline_ns = now_ns() + SETTLING_NS + SETTLING_CYCLES * check->cycle_ns;
	const struct timespec until = { (time_t)(deadline_ns / NSEC_PER_SEC),
					(long)(deadline_ns % NSEC_PER_SEC) };

	stream_hold(true);
	if (check->control)
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	target_close(&check->target);
	iolink_record_free(check->input);
	iolink_record_free(check->control);
	free(check->originals);
	free(check->detail);
}

bool check_has_signal(struct check *check, unsigned int signal)
{
	const struct iolink_profile *profile = check->target.profile;
	uint16_t index = iolink_profile_get_config_index(profile, signal);
	struct value value;

	return iolink_object_is_mandatory(iolink_profile_find_object(profile, index)) ||
	       !read_value(check, index, &value) || errno != EREMOTEIO;
}
