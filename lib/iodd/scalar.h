/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Simple values. All but strings and octets are held as "bits": the pattern in a uint64_t, a
 * signed integer extended to all 64, a boolean as 0 or 1.
 */
#ifndef LIBIOLINK_IODD_SCALAR_H
#define LIBIOLINK_IODD_SCALAR_H

#include "model.h"

struct iol_integer {
	uint64_t magnitude;
	bool negative;
};

/* scalar.c */
static inline size_t iol_octets_for(size_t bits)
{
	return (bits + 7) / 8;
}

/* Offsets count from the lowest bit of the last octet. The width is 1 to 64. */
uint64_t iol_get_bits(const uint8_t *data, size_t len, unsigned int offset, unsigned int width);
void iol_put_bits(uint8_t *data, size_t len, unsigned int offset, unsigned int width,
		  uint64_t bits);
/* From and to the @width bits that hold a value, which may be more than its type has. */
uint64_t iol_from_wire(const struct iol_type *type, uint64_t wire);
uint64_t iol_to_wire(const struct iol_type *type, uint64_t bits);
/* The octets of a value that is coded alone. */
size_t iol_lone_size(const struct iol_type *type);

/* Keys compare as unsigned numbers in the order of the values. */
uint64_t iol_order(enum iolink_type kind, uint64_t bits);
uint64_t iol_unorder(enum iolink_type kind, uint64_t key);
double iol_bits_to_double(enum iolink_type kind, uint64_t bits);
uint64_t iol_float_bits(float value);
/* The least and the greatest bits of a boolean or an integer. */
uint64_t iol_type_min(const struct iol_type *type);
uint64_t iol_type_max(const struct iol_type *type);
bool iol_type_holds(const struct iol_type *type, uint64_t bits);
/* False if no integer of this kind has that value, whatever its width. */
bool iol_integer_bits(enum iolink_type kind, struct iol_integer integer, uint64_t *bits);
bool iol_is_allowed(const struct iol_type *type, uint64_t bits);
const struct iolink_choice *iol_find_single(const struct iol_type *type, uint64_t bits);
/* What a variable without a default starts with. */
uint64_t iol_nearest_to_zero(const struct iol_type *type);

/* lexical.c: text without regard to the locale */
/* Decimal, or hexadecimal after 0x. */
bool iol_parse_integer(struct iol_span span, struct iol_integer *integer);
bool iol_parse_digits(struct iol_span span, unsigned int base, uint64_t *value);
bool iol_parse_real(struct iol_span span, double *value);
/* As a description writes a value of this kind; not for strings and octets. */
bool iol_parse_bits(enum iolink_type kind, struct iol_span span, uint64_t *bits);
/* As "0x55,0xAA", "55 aa" or "55aa". Returns the number of octets, up to @size + 1, or -1. */
int iol_parse_hex(struct iol_span span, uint8_t *data, size_t size);
/* The length of the character there, or 0 if it is not valid. */
size_t iol_utf8_len(const uint8_t *text, size_t len);

/* Counts what does not fit, as snprintf() does. */
struct iol_writer {
	char *text;
	size_t size, len;
};

void iol_write(struct iol_writer *writer, const char *format, ...) iol_printf(2, 3);

/* time.c. With @exact, as many decimals as the value needs; else milliseconds. */
bool iol_parse_time(struct iol_span span, uint64_t *bits);
bool iol_parse_time_span(struct iol_span span, uint64_t *bits);
void iol_write_time(struct iol_writer *writer, uint64_t bits, bool exact);
void iol_write_time_span(struct iol_writer *writer, uint64_t bits, bool exact);
double iol_time_to_seconds(enum iolink_type kind, uint64_t bits);
bool iol_time_from_seconds(enum iolink_type kind, double seconds, uint64_t *bits);

#endif /* LIBIOLINK_IODD_SCALAR_H */
