/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The octets of one value, and its items. Items read and write those octets in place. */
#ifndef LIBIOLINK_IODD_LAYOUT_H
#define LIBIOLINK_IODD_LAYOUT_H

#include "scalar.h"

struct iolink_item {
	struct iolink_layout *layout;
	const struct iol_type *type;
	const char *name, *description, *unit;
	const struct iol_default *preset;
	const struct iol_scale *scale; /* never NULL */
	/* If not 0, gradient and offset times this are whole numbers. */
	double denominator;
	enum iolink_scaling scaling;
	uint32_t flags;
	uint16_t offset, width; /* a lone item can be wider than its type */
	uint8_t subindex;
	uint8_t access;
};

struct iolink_layout {
	struct iolink_context *ctx;
	struct iol_arena arena; /* of a layout written by hand */
	const char *id, *name;
	const struct iol_button *button;
	enum iolink_type kind;
	bool is_pd;
	bool is_lone; /* one simple value that fills the octets */
	uint8_t access;
	/* Lengths below the size that decoding takes */
	bool may_lack_end, may_lack_start;
	uint8_t least;
	size_t size, len;
	uint8_t data[IOLINK_ISDU_MAX];
	size_t count;
	struct iolink_item items[];
};

/* layout.c */
struct iolink_layout *iol_layout_alloc(struct iolink_context *ctx, size_t count);
const char *iol_layout_label(const struct iolink_layout *layout);

/* scaling.c */
void iol_item_set_scale(struct iolink_item *item, const struct iol_scale *scale,
			enum iolink_scaling scaling);
void iol_scale_from_refs(struct iolink_layout *layout, const struct iol_pd *pd);
void iol_scale_from_menus(struct iolink_layout *layout, const struct iolink_variable *variable,
			  const struct iolink_conditions *conditions);
bool iol_item_is_scaled(const struct iolink_item *item);
double iol_item_scale(const struct iolink_item *item, uint64_t bits);
double iol_item_unscale(const struct iolink_item *item, double value);

/* item.c. These store without a check. */
uint64_t iol_item_bits(const struct iolink_item *item);
void iol_item_put_bits(struct iolink_item *item, uint64_t bits);
/* Of a string or octets, in a value that need not be the layout's. A string ends at a NUL. */
size_t iol_item_octets(const struct iolink_item *item, const uint8_t *data, uint8_t *octets);
void iol_item_put_octets(struct iolink_item *item, const uint8_t *octets, size_t len);
const char *iol_item_label(const struct iolink_item *item);

/* item-set.c */
int iol_item_set_integer(struct iolink_item *item, struct iol_integer integer);
/* What a text stands for, whether or not that is allowed. Returns 0, or a negative errno. */
int iol_item_parse(const struct iolink_item *item, struct iol_span text, uint64_t *bits);

/* item-format.c */
void iol_write_allowed(struct iol_writer *writer, const struct iolink_item *item);

/* check.c */
bool iol_string_is_valid(const struct iol_type *type, const uint8_t *text, size_t len);

#endif /* LIBIOLINK_IODD_LAYOUT_H */
