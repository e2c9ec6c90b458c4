/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A model is the application inside a simulated device: what it measures, what its parameters
 * mean, and what a user can set by name. Each kind embeds struct model as its first member.
 */
#ifndef SIMDEV_MODEL_H
#define SIMDEV_MODEL_H

#include "../wire.h"
#include "spec.h"

#define MODEL_FEATURES (SIMDEV_BLOCKS | SIMDEV_STORAGE | SIMDEV_LOCK_STORAGE)

struct model;

/**
 * struct change - a value from a user, checked and ready to be applied
 * @target: what it is for; like the next two, in the model's own terms
 * @part: which part of that
 * @number: the value
 * @octets: or the value as octets
 * @is_parameter: it changes a parameter, which the device may not allow at present
 */
struct change {
	void *target;
	int part;
	double number;
	struct simdev_value octets;
	bool is_parameter;
};

/**
 * struct reading - a value for a user
 * @name: what &model_ops.parse knows it by
 * @number: the value, if @text is NULL
 * @text: the value with its unit, or its name
 */
struct reading {
	const char *name;
	int64_t number;
	const char *text;
};

typedef void (*reading_fn)(void *to, const struct reading *reading);

/**
 * struct model_ops - a kind of model
 * @update: brings the model up to &simdev.now, also while the device has no power
 * @measure: fills in the input, which is all zeros before
 * @mode: the communication mode has changed from @old
 * @request: as &simdev_ops.request
 * @parse: checks a value for a name that model.c does not know, and changes nothing
 * @check: 0 if the stored parameter can hold these octets, otherwise an ErrorType
 * @apply: carries out what @parse has accepted
 * @values: hands each process value to @take
 * @describe: hands the name and value of a stored parameter to @take
 * @find_event: gives the code and SIMDEV_EVENT_TYPE of an event, by code or name. The type is 0
 *	if the model does not know it.
 * @release: frees what the model holds
 *
 * @update, @measure, @parse, @apply and @values are required.
 *
 * The first four and @apply run with the wire's lock held. The others must take it for what can
 * change, and do their slow work without it.
 */
struct model_ops {
	void (*update)(struct model *model);
	void (*measure)(struct model *model, uint8_t *data);
	void (*mode)(struct model *model, enum simdev_mode old);
	int (*request)(struct model *model, struct simdev_request *req);
	bool (*parse)(struct model *model, struct why *why, const char *name, const char *text,
		      struct change *change);
	int (*check)(struct model *model, const struct simdev_object *object,
		     const struct simdev_value *value);
	void (*apply)(struct model *model, const struct change *change);
	void (*values)(struct model *model, reading_fn take, void *to);
	void (*describe)(struct model *model, const struct simdev_object *object,
			 const struct simdev_value *value, reading_fn take, void *to);
	bool (*find_event)(struct model *model, struct why *why, const char *text, uint32_t *code,
			   uint8_t *type);
	void (*release)(struct model *model);
};

/* The wire's lock protects all of it. */
struct model {
	struct simdev dev;
	struct simdev_wire wire;
	const struct model_ops *ops;
	struct input input;
	char serial[SPEC_SERIAL_MAX + 1];
	uint8_t count;
	uint64_t event_period;
	uint64_t next_event;
};

/* Returns 0 or a negative errno. The wire is left for the caller to open. */
int model_init(struct model *model, const struct model_ops *ops, const struct spec *spec);
/* Adds the standard's texts and the three tags. False for lack of memory. */
bool model_add_texts(struct model *model, const struct spec *spec, const char *product_name,
		     const char *product_id, const char *product_text);
/* simdev_enable(), without what the options take away. */
int model_enable(struct model *model, const struct spec *spec, unsigned int features);
void model_destroy(struct model *model);
/* Brings the model and the periodic event up to the present. */
void model_update(struct model *model);
/* From @low up to @high and back again in each @period. */
double model_sweep(uint64_t time, uint64_t period, double low, double high);
/* Raises the notification that --event-period repeats. */
void model_ping(struct model *model);

#endif /* SIMDEV_MODEL_H */
