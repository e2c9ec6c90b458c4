/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Decoded values, whatever has decoded them. A source appends items; tables, JSON, CSV and the
 * live view show them without knowing the source.
 */
#ifndef IOLINK_ITEMS_H
#define IOLINK_ITEMS_H

#include "description.h"

/* items.c */

struct item {
	char *name;
	char *unit; /* NULL if its measurements have none */
	char *shown; /* for people, with the unit */
	char *plain; /* for a column of CSV: a bare number if @numeric, else text */
	bool numeric;
	double level; /* for a plot; NAN for none */
	struct json_object *json; /* only with --json */
};

/* How an empty place of the detailed device status is shown. */
#define NO_EVENT "-"

struct items {
	struct item *list;
	size_t count;
};

/* Takes over what @item points to. */
void items_append(struct items *items, struct item item);
void items_add_layout(struct items *items, struct iolink_layout *layout);
/* As items_add_layout(), with the special display that some standard variables have. */
void items_add_variable(struct items *items, struct iolink_layout *layout,
			const struct iolink_iodd *iodd, const struct iolink_variable *variable);
void items_clear(struct items *items);
/* A row of two cells for each. */
void table_items(struct table *table, const char *indent, const struct items *items);
void print_items(const char *indent, const struct items *items);
struct json_object *js_items(const struct items *items);

/* To free(). */
char *item_format(const struct iolink_item *item, enum iolink_format format);
/* Fatal as a usage error. */
struct iolink_layout *parse_layout(const char *text);

enum reading {
	READS_AS_VALUE, /* 12.5, 500, Off */
	READS_AS_OCTETS, /* 01f4, ffff, 0x1000 */
	READS_AS_EITHER, /* 1000 for two octets */
};

/* What a word for all of @layout looks like, where it would be octets with no description. */
enum reading reading_of(struct iolink_layout *layout, const char *text);

/* decoder.c: the process data of one port, across links and changes of its settings */

struct decoder;
struct iolink_profile;

/* @layout is one given by hand for the input, which the decoder takes over; or NULL. */
struct decoder *decoder_open(uint32_t id, struct iolink_layout *layout);
void decoder_close(struct decoder *decoder);
/* Whether it has any source of items for the present device. */
bool decoder_has_items(const struct decoder *decoder);
/* What the device declares, if it has no description; else NULL. Until the next decoding. */
const struct iolink_profile *decoder_profile(const struct decoder *decoder);
/* Replaces @items, by direction, with those of the sample. This may ask the device. */
void decoder_decode(struct decoder *decoder, const struct iolink_sample *sample,
		    struct items items[2]);

/* csv.c */

struct csv {
	char *head; /* the one that was printed last */
	size_t columns;
};

/* Prints a row, after a head if the columns are not those of the row before. */
void csv_print(struct csv *csv, const struct iolink_sample *sample, const struct items items[2]);

/* live.c: values and their plots, redrawn in place on a terminal */

struct live;

struct live *live_new(void);
/* Takes @title over. */
void live_add(struct live *live, char *title, const struct items items[2], bool valid);
/* Draws if that is due, and returns when it next is. */
uint64_t live_tick(struct live *live);
/* Leaves the newest values on the screen. */
void live_free(struct live *live);

#endif /* IOLINK_ITEMS_H */
