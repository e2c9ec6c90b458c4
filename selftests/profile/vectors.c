// SPDX-License-Identifier: GPL-2.0
/* The model-labelled vectors of the profiles, but for those of BLOB transfer. */
#include <float.h>

#include "helpers.h"

#define VECTORS	  "../shared/vectors/profiles.tsv"
#define TEXT_SIZE 256

struct row {
	const char *id, *profile_id, *direction, *context;
	char *expected;
	uint8_t data[IOLINK_ISDU_MAX];
	size_t len;
	uint16_t index;
	struct iolink_profile *profile;
	struct iolink_record *record;
	int decoding_errno;
};

static const char *in_context(const struct row *row, const char *key)
{
	const char *found = strstr(row->context, key);

	return found ? found + strlen(key) : NULL;
}

static unsigned long context_number(const struct row *row, const char *key)
{
	return in_context(row, key) ? strtoul(in_context(row, key), NULL, 0) : 0;
}

#define ADD(text, format, ...)                                                                     \
	snprintf((text) + strlen(text), TEXT_SIZE - strlen(text), "%s" format, *(text) ? "," : "", \
		 __VA_ARGS__)

static void list_ids(const struct row *row, unsigned int first, unsigned int end, char *text)
{
	uint16_t id;

	for (size_t i = 0; (id = iolink_profile_get_id(row->profile, i)); i++)
		if (id >= first && id < end)
			ADD(text, "0x%04X", id);
	if (!*text)
		ADD(text, "%s", "none");
}

/* A row that names a type of sensor has to be just what the library demands of that type. */
static void list_descriptors(const struct row *row, char *text)
{
	enum iolink_direction direction = row->index - IOLINK_INDEX_PDIN_DESCRIPTOR;
	unsigned int has[3], wants[3];

	iolink_profile_set_object(row->profile, row->index, row->data, row->len);
	for (size_t i = 0;
	     !iolink_profile_get_descriptor(row->profile, direction, i, has, has + 1, has + 2);
	     i++) {
		ADD(text, "%u/%u/%u", has[0], has[1], has[2]);
		if (iolink_profile_get_sensor_id(row->profile) &&
		    (iolink_profile_get_required_descriptor(row->profile, direction, i, wants,
							    wants + 1, wants + 2) ||
		     memcmp(has, wants, sizeof(has)) != 0))
			ADD(text, "%s", "(not required)");
	}
}

static void list_signals(const struct row *row, char *text)
{
	const char *values = in_context(row, "values=");
	int signal = -1;
	char *end;

	do {
		signal = iolink_record_predict_signal(row->record, strtod(values, &end), signal);
		ADD(text, "%d", signal);
		values = end + 1;
	} while (*end == ',');
}

static void tell_of_field(const struct row *row, char *key, char *text)
{
	char *aspect = strncmp(key, "mdc", 3) == 0 ? strchr(key, '.') : NULL;
	const struct iolink_field *field;

	if (aspect)
		*aspect++ = '\0';
	field = row->record ? iolink_record_find_field(row->record, key) : NULL;
	if (!field)
		ADD(text, "%s", "no such field");
	else if (iolink_field_get_text(field))
		ADD(text, "%s", iolink_field_get_text(field));
	else if (!aspect || strcmp(aspect, "value") == 0)
		ADD(text, "%.*g", iolink_field_is_float(field) ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG,
		    iolink_field_get_value(field));
	else if (strcmp(aspect, "raw") == 0)
		ADD(text, "%.17g", iolink_field_get_raw(field));
	else if (strcmp(aspect, "scale") == 0)
		ADD(text, "%d", iolink_field_get_scale(field));
	else
		ADD(text, "%s",
		    iolink_profile_enum_name(IOLINK_PROFILE_ENUM_FIELD_STATUS,
					     iolink_field_get_status(field)));
}

static void tell(const struct row *row, char *key, char *text)
{
	unsigned int signal = row->data[0];

	if (strcmp(key, "error") == 0)
		ADD(text, "%s", row->decoding_errno == EMSGSIZE ? "length" : "none");
	else if (strcmp(key, "device_profiles") == 0)
		list_ids(row, 1, IOLINK_PROFILE_FIRST_COMMON, text);
	else if (strcmp(key, "common_profiles") == 0)
		list_ids(row, IOLINK_PROFILE_FIRST_COMMON, IOLINK_PROFILE_FIRST_CLASS, text);
	else if (strcmp(key, "function_classes") == 0)
		list_ids(row, IOLINK_PROFILE_FIRST_CLASS, 0x10000, text);
	else if (strcmp(key, "descriptors") == 0)
		list_descriptors(row, text);
	else if (strcmp(key, "param_index") == 0)
		ADD(text, "0x%04X", iolink_profile_get_param_index(row->profile, signal));
	else if (strcmp(key, "config_index") == 0)
		ADD(text, "0x%04X", iolink_profile_get_config_index(row->profile, signal));
	else if (strcmp(key, "ssc") == 0 && in_context(row, "values="))
		list_signals(row, text);
	else
		tell_of_field(row, key, text);
}

/* A power of ten beyond 22 is not exact in a double. */
static bool agrees(const char *expected, const char *got)
{
	char *end, *got_end;
	double number = strtod(expected, &end), difference = strtod(got, &got_end) - number;

	return strcmp(expected, got) == 0 ||
	       (!*end && !*got_end && *got && fabs(difference) <= fabs(number) * 1e-15);
}

static bool is_demanded(const struct row *row)
{
	uint8_t command;

	for (size_t i = 0; (command = iolink_profile_get_command(row->profile, i)); i++)
		if (command == row->data[0])
			return true;
	return false;
}

static void prepare(struct iolink_context *ctx, struct row *row)
{
	uint16_t ids[] = { strtoul(row->profile_id, NULL, 0), context_number(row, "fc=") };

	row->index = context_number(row, "index=");
	row->profile = row->index == IOLINK_INDEX_PROFILES ?
			       iolink_profile_parse(ctx, row->data, row->len) :
			       iolink_profile_new(ctx, ids, ARRAY_SIZE(ids));
	if (row->index)
		row->record = iolink_profile_new_parameter(row->profile, row->index);
	else if (strcmp(row->direction, "switch") == 0)
		row->record = iolink_profile_new_switching(row->profile, 1);
	else
		row->record = iolink_profile_new_pd(row->profile,
						    strcmp(row->direction, "pd_in") == 0 ?
							    IOLINK_PDIN :
							    IOLINK_PDOUT);
	if (row->record &&
	    iolink_record_decode(row->record, row->data, row->len, !in_context(row, "pd_valid=0")))
		row->decoding_errno = errno;
}

/* Outputs are made from the expected values too. */
static bool encodes(const struct row *row, const char *expected)
{
	struct iolink_record *record = iolink_profile_new_pd(row->profile, IOLINK_PDOUT);
	char *copy = strdup(expected), *rest = copy, *value;
	const uint8_t *octets;
	bool same = true;
	size_t len;

	while ((value = strsep(&rest, ";"))) {
		const char *key = strsep(&value, "=");

		same &= !iolink_record_set_text(record, key, value);
	}
	octets = iolink_record_get_octets(record, &len);
	same &= len == row->len && memcmp(octets, row->data, len) == 0;
	iolink_record_free(record);
	free(copy);
	return same;
}

static void check_row(struct __test_metadata *_metadata, struct row *row)
{
	unsigned int signal = 0;
	char *value;

	if (strcmp(row->direction, "pd_out") == 0)
		EXPECT_TRUE(encodes(row, row->expected)) TH_LOG("%s", row->id);
	if (strcmp(row->direction, "command") == 0)
		EXPECT_TRUE(is_demanded(row)) TH_LOG("%s", row->id);
	while ((value = strsep(&row->expected, ";"))) {
		char *key = strsep(&value, "=");
		char got[TEXT_SIZE] = "";

		if (row->index == IOLINK_INDEX_TEACH_SELECT && strcmp(key, "ssc") == 0) {
			iolink_profile_parse_signal(NULL, value, &signal);
			EXPECT_EQ(row->data[0], signal) TH_LOG("%s", row->id);
			continue;
		}
		tell(row, key, got);
		EXPECT_TRUE(agrees(value, got))
		TH_LOG("%s: %s is %s, not %s", row->id, key, got, value);
	}
}

TEST(every_row_holds) {
	FILE *file = fopen(VECTORS, "re");
	struct iolink_context *ctx;
	unsigned int count = 0;
	char line[2048];

	if (!file)
		SKIP(return, "no " VECTORS);
	ctx = iolink_context_new();
	while (fgets(line, sizeof(line), file)) {
		char *rest = line;
		struct row row = { .id = strsep(&rest, "\t") };
		const char *hex;

		if (*row.id != 'P')
			continue;
		row.profile_id = strsep(&rest, "\t");
		if (strcmp(row.profile_id, "0x0030") == 0 || strcmp(row.profile_id, "0x0031") == 0)
			continue;
		row.direction = strsep(&rest, "\t");
		row.context = strsep(&rest, "\t");
		hex = strsep(&rest, "\t");
		row.expected = strsep(&rest, "\t\n");
		row.len = iolink_parse_octets(ctx, hex, row.data, sizeof(row.data));
		ASSERT_GE(sizeof(row.data), row.len) TH_LOG("%s", row.id);
		prepare(ctx, &row);
		check_row(_metadata, &row);
		iolink_record_free(row.record);
		iolink_profile_free(row.profile);
		count++;
	}
	TH_LOG("%u rows", count);
	EXPECT_LT(0, count);
	iolink_context_free(ctx);
	fclose(file);
}

TEST_HARNESS_MAIN
