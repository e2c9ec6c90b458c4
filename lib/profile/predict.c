// SPDX-License-Identifier: LGPL-2.1-or-later
/* How a switching signal follows the measurement, in the three schemes of the profile. */
#include <math.h>

#include "record.h"

enum mode {
	DEACTIVATED,
	SINGLE_POINT,
	WINDOW,
	TWO_POINT,
};

struct settings {
	double sp1, sp2, logic, mode, hysteresis;
};

static bool single_point(const struct settings *s, uint16_t scheme, double raw, bool active)
{
	bool rising = scheme == IOL_CLASS_QUANTITY || (scheme == IOL_CLASS_ABSOLUTE && s->sp1 >= 0);
	double margin = active ? s->hysteresis : 0;

	return rising ? raw >= s->sp1 - margin : raw <= s->sp1 + margin;
}

static bool window(const struct settings *s, double raw, bool active)
{
	double margin = active ? s->hysteresis : 0;

	return raw >= fmin(s->sp1, s->sp2) - margin && raw <= fmax(s->sp1, s->sp2) + margin;
}

static bool two_point(const struct settings *s, uint16_t scheme, double raw, bool active)
{
	double low = fmin(s->sp1, s->sp2), high = fmax(s->sp1, s->sp2);
	double outer = fabs(s->sp1) >= fabs(s->sp2) ? s->sp1 : s->sp2;

	if (scheme == IOL_CLASS_QUANTITY || (scheme == IOL_CLASS_ABSOLUTE && outer > 0))
		return raw >= high || (active && raw > low);
	return raw <= low || (active && raw < high);
}

static double setting(const struct iolink_record *record, const char *id)
{
	const struct iolink_field *field = iolink_record_find_field(record, id);

	return field ? iolink_field_get_raw_or(field, NAN) : NAN;
}

/**
 * iolink_record_predict_signal() - work out what a switching signal should do
 * @switching: from iolink_profile_new_switching(), with all its values
 * @raw: the next measurement, as it is sent
 * @previous: the signal until now, 0 or 1; or -1 at power-up
 *
 * The hysteresis is taken as a distance in raw steps. A vendor may define it otherwise.
 *
 * Return: 0 or 1; or -1 with ENOTSUP where the behaviour is the vendor's: without a class for the
 * switching scheme, in a vendor's mode or logic, and for SSP 1.1 to 2.6.
 */
int iolink_record_predict_signal(const struct iolink_record *switching, double raw, int previous)
{
	const struct settings s = {
		.sp1 = setting(switching, "sp1"),
		.sp2 = setting(switching, "sp2"),
		.logic = setting(switching, "logic"),
		.mode = setting(switching, "mode"),
		.hysteresis = setting(switching, "hysteresis"),
	};
	bool low_active = s.logic == 1;
	bool active = previous >= 0 && !previous == low_active;

	if (isnan(s.sp1 + s.sp2 + s.logic + s.mode + s.hysteresis) || s.logic > 1 ||
	    s.mode > TWO_POINT || (s.mode != DEACTIVATED && !switching->scheme))
		return iol_fail(switching->ctx, NULL, ENOTSUP,
				"the profile does not say how %s switches with these parameters",
				switching->label);
	if (s.mode == SINGLE_POINT)
		active = single_point(&s, switching->scheme, raw, active);
	else if (s.mode == WINDOW)
		active = window(&s, raw, active);
	else
		active = s.mode == TWO_POINT && two_point(&s, switching->scheme, raw, active);
	return active != low_active;
}
