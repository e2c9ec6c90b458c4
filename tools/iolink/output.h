/* SPDX-License-Identifier: GPL-2.0 */
/* The value that "iolink out" holds, from words and lines. */
#ifndef IOLINK_OUTPUT_H
#define IOLINK_OUTPUT_H

#include "profile.h"

struct output {
	uint8_t data[IOLINK_PD_MAX];
	size_t len;
	bool level; /* given as high or low */
};

bool output_parse_level(struct output *output, const char *text);
/*
 * Octets, a level or, with a @layout, values of fields, which leave the others as @output has
 * them. Returns NULL, or what is wrong.
 */
const char *output_set(struct output *output, struct iolink_layout *layout, const char *text);
/* Octets, or "ID=VALUE,..." for the fields of a profile's @record. Returns as above. */
const char *output_set_fields(struct output *output, struct iolink_record *record,
			      const char *text);
/* Each word as for output_set(), or NAME and VALUE as two words. Returns an exit status. */
int output_set_words(struct output *output, struct iolink_layout *layout, int count, char **words);

#endif /* IOLINK_OUTPUT_H */
