/* SPDX-License-Identifier: GPL-2.0 */
/* The model that plays a real product, from its description. */
#ifndef SIMDEV_TWIN_H
#define SIMDEV_TWIN_H

#include <iolink-iodd.h>

#include "model.h"

#define INDEX_PAGE1 0x00
#define INDEX_PAGE2 0x01

/**
 * struct parameter - a variable of the description
 * @variable: what it is
 * @object: its entry in the dictionary, which holds the value and points back here
 * @layout: room to take the value apart, for whoever holds the wire's lock
 * @seen: the value for which the process data was last chosen
 */
struct parameter {
	const struct iolink_variable *variable;
	struct simdev_object *object;
	struct iolink_layout *layout;
	struct simdev_value seen;
};

struct twin {
	struct model model;
	const struct iolink_iodd *iodd;
	struct parameter *parameters;
	size_t count;
	struct parameter **selectors; /* those that choose the process data; ends with NULL */
	struct parameter *page2;
	uint8_t joined_page2[SIMDEV_PAGE_SIZE]; /* the page when it last agreed with that */
	struct iolink_layout *commands; /* NULL if it has none */
	struct iolink_conditions *conditions;
	struct iolink_layout *input; /* NULL if it has none at present */
	struct iolink_item *signal; /* of the input: what it switches with in SIO mode */
};

/* twin.c. Returns 0 or a negative errno. The description has to outlive the twin. */
int twin_init(struct twin *twin, const struct spec *spec);
struct parameter *twin_find(const struct twin *twin, uint16_t index);
void twin_take_layout(struct simdev_value *value, const struct iolink_layout *layout);

/* twin-access.c: what the master sees */
int twin_request(struct model *model, struct simdev_request *req);
int twin_command(struct simdev *dev, struct simdev_object *object, const uint8_t *data, size_t len);
/* Puts the items of @old that the master may not write back into @value. */
void twin_keep_read_only(struct parameter *parameter, const struct simdev_value *old,
			 struct simdev_value *value);

/* twin-names.c: what a user sees */
bool twin_parse(struct model *model, struct why *why, const char *name, const char *text,
		struct change *change);
int twin_check(struct model *model, const struct simdev_object *object,
	       const struct simdev_value *value);
void twin_apply(struct model *model, const struct change *change);
void twin_values(struct model *model, reading_fn take, void *to);
void twin_describe(struct model *model, const struct simdev_object *object,
		   const struct simdev_value *value, reading_fn take, void *to);
bool twin_find_event(struct model *model, struct why *why, const char *text, uint32_t *code,
		     uint8_t *type);

#endif /* SIMDEV_TWIN_H */
