// SPDX-License-Identifier: GPL-2.0
/* Which rules of the Smart Sensor Profile hold for a description, and those on process data. */
#include <errno.h>
#include <string.h>

#include "review.h"

#define SCALE_BITS 8

void review_finding(struct review *review, const char *clause, const char *format, ...)
{
	struct json_object *finding = js_object();
	va_list args;
	char *text;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);
	js_string(finding, "clause", clause);
	js_string(finding, "text", text);
	free(text);
	/* Function classes share some of their commands. */
	for (size_t i = 0; i < json_object_array_length(review->findings); i++) {
		if (json_object_equal(json_object_array_get_idx(review->findings, i), finding)) {
			json_object_put(finding);
			return;
		}
	}
	js_append(review->findings, finding);
}

static bool is_among(const char *name, const char *names)
{
	for (size_t len; *names; names += len + (names[len] == '|')) {
		len = strcspn(names, "|");
		if (len == strlen(name) && !strncasecmp(name, names, len))
			return true;
	}
	return false;
}

void review_name(struct review *review, const char *clause, char *what, const char *name,
		 const char *names)
{
	int len = (int)strcspn(names, "|");

	if (!name)
		review_finding(review, clause, "%s, '%.*s', is missing", what, len, names);
	else if (!is_among(name, names))
		review_finding(review, clause, "%s is named '%s', not '%.*s'", what, name, len,
			       names);
	free(what);
}

uint16_t review_signal(const struct review *review, unsigned int signal)
{
	uint16_t index = iolink_profile_get_param_index(review->profile, signal);
	const struct iolink_object *object = iolink_profile_find_object(review->profile, index);

	if (object &&
	    (iolink_object_is_mandatory(object) || iolink_iodd_find_index(review->iodd, index)))
		return index;
	return 0;
}

char *review_signal_suffix(const struct review *review, unsigned int signal)
{
	return review->numbered ? format_text("%u.%u", signal / 10 + 1, signal % 10) :
				  format_text(".%u", signal);
}

static const struct iolink_item *item_at(struct iolink_layout *layout, uint32_t offset)
{
	for (size_t i = 0; i < iolink_layout_get_count(layout); i++)
		if (iolink_item_get_bit_offset(iolink_layout_get_item(layout, i)) == offset)
			return iolink_layout_get_item(layout, i);
	return NULL;
}

static void review_field(struct review *review, struct iolink_layout *layout,
			 const struct iolink_field *field)
{
	uint32_t offset = iolink_field_get_bit_offset(field);
	uint32_t bits = iolink_field_get_bit_length(field);
	const struct iolink_item *item = item_at(layout, offset);

	if (iolink_field_get_kind(field) == IOLINK_FIELD_VENDOR)
		return;
	if (!item || iolink_item_get_bit_length(item) != bits)
		review_finding(review, "C",
			       "the process data lacks %s, of length %u at bit offset %u",
			       iolink_field_get_id(field), bits, offset);
	if (iolink_field_get_kind(field) != IOLINK_FIELD_MEASUREMENT ||
	    iolink_field_is_float(field))
		return;
	item = item_at(layout, offset - SCALE_BITS);
	if (item && iolink_item_get_flags(item) & IOLINK_VARIABLE_PD_REFERENCED)
		review_finding(review, "B.6.4", "ProcessDataRefCollection shows the scale of %s",
			       iolink_field_get_id(field));
}

static void review_process_data(struct review *review, enum iolink_direction direction)
{
	struct iolink_layout *layout = iolink_layout_new_pd(NULL, review->iodd, direction, NULL);
	const struct iolink_field *field;
	struct iolink_record *record;

	iolink_profile_set_pd_bits(review->profile, direction,
				   iolink_iodd_get_pd_bits(review->iodd, direction));
	record = iolink_profile_new_pd(review->profile, direction);
	if (!record && errno == EMSGSIZE)
		review_finding(review, "C", "%s", library_message());
	for (size_t i = 0; layout && record && (field = iolink_record_get_field(record, i)); i++)
		review_field(review, layout, field);
	iolink_record_free(record);
	iolink_layout_free(layout);
}

static struct iolink_profile *profile_of(const struct iolink_iodd *iodd)
{
	size_t listed, count = 0;
	const uint32_t *numbers = iolink_iodd_get_profiles(iodd, &listed);
	uint16_t ids[IOLINK_ISDU_MAX / 2];

	for (size_t i = 0; i < listed && count < ARRAY_SIZE(ids); i++)
		if (numbers[i] && numbers[i] <= UINT16_MAX)
			ids[count++] = numbers[i];
	return must(iolink_profile_new(context(), ids, count));
}

struct json_object *review_description(const struct iolink_iodd *iodd)
{
	struct review review = { .iodd = iodd, .profile = profile_of(iodd) };
	const char *problem;

	if (iolink_profile_get_sensor_id(review.profile)) {
		review.findings = js_array();
		review.multiple = iolink_profile_has(review.profile, CLASS_MULTIPLE);
		review.numbered = measurement_count(review.profile) > 1 ||
				  iolink_profile_get_param_index(review.profile,
								 IOLINK_SIGNAL(2, 1));
		for (size_t i = 0; (problem = iolink_profile_get_problem(review.profile, i)); i++)
			review_finding(&review, "F.2", "%s", problem);
		review_process_data(&review, IOLINK_PDIN);
		review_process_data(&review, IOLINK_PDOUT);
		review_names(&review);
		review_menus(&review);
	}
	iolink_profile_free(review.profile);
	return review.findings;
}
