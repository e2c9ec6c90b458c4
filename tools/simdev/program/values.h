/* SPDX-License-Identifier: GPL-2.0 */
/* Values from a user. Each parser returns false, and says why, if the text is wrong. */
#ifndef SIMDEV_VALUES_H
#define SIMDEV_VALUES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct why {
	char text[768];
};

/* Fills in @why and returns false. */
bool refuse(struct why *why, const char *format, ...) __attribute__((__format__(printf, 2, 3)));
/* Goes on with the text, for as long as there is room. */
void refuse_also(struct why *why, const char *format, ...)
	__attribute__((__format__(printf, 2, 3)));

bool value_number(struct why *why, const char *text, uint32_t min, uint32_t max, uint32_t *value);
bool value_signed(struct why *why, const char *text, int min, int max, int *value);
/* A time with a unit, up to an hour. */
bool value_time_us(struct why *why, const char *text, uint32_t *us);
bool value_switch(struct why *why, const char *text, bool *on);
/* Up to @size octets in hexadecimal. */
bool value_octets(struct why *why, const char *text, uint8_t *data, size_t size, size_t *len);
/* The place of @text in a list that ends with NULL, whatever its case; or -1. */
int value_word(const char *text, const char *const *words);

#endif /* SIMDEV_VALUES_H */
