// SPDX-License-Identifier: GPL-2.0
/* The measuring range of a channel, from its descriptor. */
#include <math.h>

#include "profile.h"

#define INTEGER_DIGITS 10
#define FLOAT_DIGITS   7

static double raw_of(const struct iolink_record *record, const char *id)
{
	return iolink_field_get_raw(iolink_record_find_field(record, id));
}

/* Through decimal digits, which gives 0.05 rather than a neighbour of it. */
static double bound_of(const struct iolink_record *record, const char *id, int scale)
{
	bool is_float = iolink_field_is_float(iolink_record_find_field(record, id));
	char *text = format_text("%.*g", is_float ? FLOAT_DIGITS : INTEGER_DIGITS,
				 raw_of(record, id) * pow(10, scale));
	double bound = strtod(text, NULL);

	free(text);
	return bound;
}

int range_read(struct range *range, struct iolink_port *port, const struct iolink_profile *profile,
	       unsigned int channel)
{
	uint16_t index = IOLINK_INDEX_MDC_DESCRIPTOR + channel - 1;
	uint8_t data[IOLINK_ISDU_MAX];
	struct iolink_record *record;
	int len, result;

	len = iolink_port_read_parameter(port, index, 0, data, sizeof(data), IOLINK_FOREVER);
	record = len < 0 ? NULL : iolink_profile_new_parameter(profile, index);
	result = record ? iolink_record_decode(record, data, len, true) : -1;
	if (!result) {
		range->scale = (int)raw_of(record, "scale");
		range->unit_code = (uint32_t)raw_of(record, "unit");
		range->lower = bound_of(record, "lower", range->scale);
		range->upper = bound_of(record, "upper", range->scale);
	}
	iolink_record_free(record);
	return result;
}

static const char *unit_of(const struct range *range)
{
	const char *symbol = iolink_unit_symbol(range->unit_code);

	return symbol && *symbol ? symbol : NULL;
}

char *describe_range(const struct range *range)
{
	const char *unit = unit_of(range);

	return format_text("%.*g to %.*g%s%s", INTEGER_DIGITS, range->lower, INTEGER_DIGITS,
			   range->upper, unit ? " " : "", unit ? unit : "");
}

static void js_bound(struct json_object *object, const char *key, double bound)
{
	char *text = format_text("%.*g", INTEGER_DIGITS, bound);

	if (isfinite(bound))
		js_add(object, key, json_object_new_double_s(bound, text));
	else
		js_null(object, key);
	free(text);
}

void js_range(struct json_object *object, const struct range *range)
{
	js_bound(object, "lower", range->lower);
	js_bound(object, "upper", range->upper);
	js_add(object, "scale", json_object_new_int(range->scale));
	js_string(object, "unit", unit_of(range));
	js_uint(object, "unit_code", range->unit_code);
}
