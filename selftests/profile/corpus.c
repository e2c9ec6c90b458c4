// SPDX-License-Identifier: GPL-2.0
/* Vendors' descriptions that declare a type of smart sensor decode as that type does. */
#include <glob.h>

#include "helpers.h"

#define CORPUS "../shared/iodd/vendors/*/*.xml"
#define ROUNDS 200

struct comparison {
	struct iolink_record *record;
	struct iolink_layout *layout;
	int scale; /* by the defaults of the description */
	char verdict[256];
};

static struct iolink_item *item_at(struct iolink_layout *layout, uint32_t offset, uint32_t bits)
{
	struct iolink_item *item;

	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++)
		if (iolink_item_get_bit_offset(item) == offset &&
		    iolink_item_get_bit_length(item) == bits)
			return item;
	return NULL;
}

/* A description need not give a unit, nor the defaults of the channel's descriptor. */
static bool measures_otherwise(const struct iolink_item *item, const struct iolink_field *field,
			       int scale)
{
	double gradient, offset;

	if (!iolink_item_get_unit_code(item) || !iolink_field_get_unit_code(field))
		return false;
	iolink_item_get_scaling(item, &gradient, &offset);
	return iolink_item_get_unit_code(item) != iolink_field_get_unit_code(field) ||
	       offset != 0 || fabs(gradient / pow(10, scale) - 1) > 1e-6;
}

/* NULL if both sides read the same from the present data. */
static const char *difference(const struct comparison *both, const struct iolink_field *field)
{
	struct iolink_layout *layout = both->layout;
	uint32_t offset = iolink_field_get_bit_offset(field);
	struct iolink_item *item = item_at(layout, offset, iolink_field_get_bit_length(field));

	if (!item)
		return "has no item";
	if (iolink_item_get_raw(item) != iolink_field_get_raw(field))
		return "has another number";
	if (iolink_field_get_kind(field) != IOLINK_FIELD_MEASUREMENT ||
	    iolink_field_is_float(field))
		return NULL;
	if (measures_otherwise(item, field, both->scale))
		return "has another unit or gradient";
	item = item_at(layout, offset - 8, 8);
	if (!item)
		return "has no item for its scale";
	return iolink_item_get_raw(item) == iolink_field_get_scale(field) ? NULL :
									    "has another scale";
}

static void compare(struct comparison *both)
{
	size_t len = iolink_layout_get_size(both->layout);
	const struct iolink_field *field;
	uint8_t data[IOLINK_PD_MAX];
	uint32_t seed = 1;

	for (int round = 0; round < ROUNDS; round++) {
		for (size_t i = 0; i < len; i++)
			data[i] = draw(&seed);
		iolink_layout_decode(both->layout, data, len);
		if (iolink_record_decode(both->record, data, len, true)) {
			snprintf(both->verdict, sizeof(both->verdict), "%zu octets", len);
			return;
		}
		for (size_t i = 0; (field = iolink_record_get_field(both->record, i)); i++) {
			const char *what = difference(both, field);

			if (what && iolink_field_get_kind(field) != IOLINK_FIELD_VENDOR) {
				snprintf(both->verdict, sizeof(both->verdict), "%s %s",
					 iolink_field_get_id(field), what);
				return;
			}
		}
	}
}

static struct iolink_profile *profile_of(struct iolink_context *ctx, const struct iolink_iodd *iodd)
{
	size_t count;
	const uint32_t *listed = iolink_iodd_get_profiles(iodd, &count);
	uint16_t ids[IOLINK_ISDU_MAX / 2];

	for (size_t i = 0; i < count && i < ARRAY_SIZE(ids); i++)
		ids[i] = listed[i];
	return iolink_profile_new(ctx, ids, count);
}

static struct iolink_layout *layout_at(struct iolink_context *ctx, const struct iolink_iodd *iodd,
				       uint16_t index)
{
	const struct iolink_variable *variable;

	for (size_t i = 0; (variable = iolink_iodd_get_variable(iodd, i)); i++)
		if (iolink_variable_get_index(variable) == index)
			return iolink_layout_new_variable(ctx, variable, 0, NULL);
	return NULL;
}

/* A device would give the defaults of its description for channel 1. Returns the scale. */
static int take_descriptor(struct iolink_layout *layout, struct iolink_profile *profile)
{
	int scale = 0;
	size_t len;
	const uint8_t *data = layout ? iolink_layout_get_data(layout, &len) : NULL;

	if (data && !iolink_profile_set_object(profile, IOLINK_INDEX_MDC_DESCRIPTOR, data, len))
		scale = (int8_t)data[len - 1];
	iolink_layout_free(layout);
	return scale;
}

/* These declare an item of MDC1Descr with the other signedness than the profile does. */
static const char *known_difference(const char *name, const char *what)
{
	static const char *const known[][2] = {
		{ "888_204800", "upper has another number" }, /* unsigned */
		{ "Balluff-BOD24K", "unit has another number" }, /* signed; codes stay below 2^15 */
		{ "microsonic-lpcp25", "unit has another number" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (strstr(name, known[i][0]) && strcmp(what, "MDC1Descr") == 0)
			return known[i][1];
	return "";
}

static void judge(struct __test_metadata *_metadata, const char *name, const char *what,
		  struct comparison *both)
{
	if (both->layout)
		compare(both);
	else
		snprintf(both->verdict, sizeof(both->verdict), "is not described");
	TH_LOG("%s, %s: %s", name, what, *both->verdict ? both->verdict : "agrees");
	EXPECT_STREQ(known_difference(name, what), both->verdict);
	iolink_layout_free(both->layout);
	iolink_record_free(both->record);
}

/* Returns the number of layouts that were compared. */
static unsigned int check_file(struct __test_metadata *_metadata, struct iolink_context *ctx,
			       const char *path)
{
	struct iolink_iodd *iodd = iolink_iodd_load(ctx, path, NULL, 0);
	const char *name = strrchr(path, '/') + 1;
	const struct iolink_object *object;
	struct iolink_profile *profile;
	unsigned int count = 0;
	int scale;

	if (!iodd)
		return 0;
	profile = profile_of(ctx, iodd);
	scale = take_descriptor(layout_at(ctx, iodd, IOLINK_INDEX_MDC_DESCRIPTOR), profile);
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++) {
		struct comparison both = { iolink_profile_new_pd(profile, direction), NULL, scale,
					   "" };

		if (!both.record)
			continue;
		both.layout = iolink_layout_new_pd(ctx, iodd, direction, NULL);
		judge(_metadata, name, direction == IOLINK_PDIN ? "input" : "output", &both);
		count++;
	}
	for (size_t i = 0; (object = iolink_profile_get_object(profile, i)); i++) {
		uint16_t index = iolink_object_get_index(object);
		struct comparison both = { 0 };

		if (index < IOLINK_INDEX_SSC_PARAM)
			continue;
		both.record = iolink_profile_new_parameter(profile, index);
		both.layout = layout_at(ctx, iodd, index);
		judge(_metadata, name, iolink_object_get_name(object), &both);
	}
	iolink_profile_free(profile);
	iolink_iodd_free(iodd);
	return count;
}

/* Loading every description under the sanitizers would take most of the time. */
static bool mentions_profiles(const char *path)
{
	FILE *file = fopen(path, "re");
	char *text = NULL;
	size_t size;
	bool found = file && getdelim(&text, &size, '\0', file) > 0 &&
		     strstr(text, "profileCharacteristic");

	free(text);
	if (file)
		fclose(file);
	return found;
}

TEST(profile_and_description_agree) {
	struct iolink_context *ctx;
	unsigned int count = 0;
	glob_t files;

	if (glob(CORPUS, 0, NULL, &files))
		SKIP(return, "no " CORPUS);
	ctx = iolink_context_new();
	for (size_t i = 0; i < files.gl_pathc; i++)
		if (mentions_profiles(files.gl_pathv[i]))
			count += check_file(_metadata, ctx, files.gl_pathv[i]);
	EXPECT_LT(0, count);
	iolink_context_free(ctx);
	globfree(&files);
}

TEST_HARNESS_MAIN
