/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A record keeps octets. Its fields are views of them, so decoding is a copy. */
#ifndef LIBIOLINK_PROFILE_RECORD_H
#define LIBIOLINK_PROFILE_RECORD_H

#include "profile.h"

#define IOL_PARTS_MAX  3
#define IOL_SCALE_BITS 8

enum iol_coding {
	IOL_UNSIGNED,
	IOL_SIGNED,
	IOL_FLOAT,
};

struct iolink_field {
	struct iolink_record *record;
	char id[16];
	enum iolink_field_kind kind;
	enum iol_coding coding;
	uint16_t offset, bits;
	uint8_t channel, signal;
	struct iol_measure measure;
	bool scale_follows; /* in the octet after the value */
	bool has_substitutes;
	bool never_negative;
	bool named;
	enum iolink_profile_enum names;
	bool set; /* by the caller, since the last decoding */
	bool absent; /* the device lacks its object */
};

/* The octets of one object, in a record that joins several. */
struct iol_part {
	struct iolink_object object;
	size_t start;
};

struct iolink_record {
	struct iolink_context *ctx;
	char label[48];
	bool is_pd;
	enum iolink_direction direction;
	size_t len, min_len, max_len;
	uint8_t octets[IOLINK_PD_MAX];
	bool valid;
	unsigned int signal; /* of switching parameters, else 0 */
	uint16_t scheme;
	struct iol_part parts[IOL_PARTS_MAX];
	size_t part_count;
	size_t count;
	struct iolink_field fields[];
};

/* record.c */
struct iolink_record *iol_record_new(struct iolink_context *ctx, size_t len, size_t capacity);
struct iolink_field *iol_record_add(struct iolink_record *record, enum iolink_field_kind kind,
				    unsigned int offset, unsigned int bits, const char *format, ...)
	iol_printf(5, 6);

/* field.c */
uint32_t iol_field_bits(const struct iolink_field *field);
void iol_field_put(struct iolink_field *field, uint32_t bits);
double iol_apply_scale(double number, int scale);

#endif /* LIBIOLINK_PROFILE_RECORD_H */
