/* SPDX-License-Identifier: GPL-2.0 */
/* A description against the rules of the Smart Sensor Profile, Annex F. */
#ifndef IOLINK_REVIEW_H
#define IOLINK_REVIEW_H

#include "profile.h"

struct review {
	const struct iolink_iodd *iodd;
	struct iolink_profile *profile;
	bool multiple; /* several signals, with records as parameters */
	bool numbered; /* names tell the sensor channel */
	struct json_object *findings; /* an array of objects with clause and text */
};

/* review.c */

/* The findings; NULL if the description, which has to be in English, claims no such profile. */
struct json_object *review_description(const struct iolink_iodd *iodd);
void review_finding(struct review *review, const char *clause, const char *format, ...)
	__printf(3, 4);
/* @names has "|" between the spellings of the editions. Takes @what over. */
void review_name(struct review *review, const char *clause, char *what, const char *name,
		 const char *names);
/* The index of the signal's setpoints, or 0 if the device has no such signal. */
uint16_t review_signal(const struct review *review, unsigned int signal);
/* "1.2", or ".2" where names do not tell the sensor channel. To free(). */
char *review_signal_suffix(const struct review *review, unsigned int signal);

/* review-names.c and review-menus.c */

void review_names(struct review *review);
void review_menus(struct review *review);

#endif /* IOLINK_REVIEW_H */
