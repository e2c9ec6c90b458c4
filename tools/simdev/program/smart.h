/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The model of a sensor that follows the Smart Sensor Profile and the Common Profile. Values are
 * counted as on the wire: in steps of the scale, or in the unit itself where they are floats.
 */
#ifndef SIMDEV_SMART_H
#define SIMDEV_SMART_H

#include "model.h"

enum switch_mode {
	MODE_DEACTIVATED,
	MODE_SINGLE_POINT,
	MODE_WINDOW,
	MODE_TWO_POINT,
};

enum value_status {
	VALUE_GOOD,
	VALUE_NO_DATA,
	VALUE_ABOVE,
	VALUE_BELOW,
};

/* @param is NULL where the setpoint is fixed. */
struct signal {
	struct smart *smart;
	struct channel *channel;
	struct simdev_object *param;
	struct simdev_object *config;
	bool active;
};

/**
 * struct channel - a sensing element
 * @unit: its unit code
 * @symbol: that unit for people
 * @scale: the power of ten of one step
 * @low: the least value of its range
 * @high: the greatest
 * @value: what it measures, if @status is good
 * @status: whether it does
 * @sweeps: @value moves by itself
 * @uncertain: it works at the margin
 * @disabled: sensor control has turned it off
 * @signals: what it switches
 */
struct channel {
	uint16_t unit;
	const char *symbol;
	int scale;
	double low;
	double high;
	double value;
	enum value_status status;
	bool sweeps;
	bool uncertain;
	bool disabled;
	struct signal signals[PROFILE_SIGNALS_MAX];
};

/* The states of Table B.5. */
enum teach_state {
	TEACH_IDLE,
	TEACH_BUSY_SINGLE,
	TEACH_BUSY_TWO,
	TEACH_WAIT_TWO,
	TEACH_BUSY_DYNAMIC,
	TEACH_WAIT_DYNAMIC,
	TEACH_APPLY,
};

/**
 * struct teach - the teach state machine
 * @state: where it is
 * @signal: what is selected
 * @selected: that, as the master has written it
 * @setpoints: bit 0 for SP1 and bit 1 for SP2: those being taught; both for a window
 * @point: which of @points is being captured
 * @points: the two teach points, or the least and the greatest value of a dynamic teach
 * @flags: as in TeachResult
 * @succeeded: like @setpoints, those taught since the signal was selected
 * @reported: @succeeded, or 0 after a cancel or a selection
 * @failed: the last teach did
 * @step_ns: how long each busy state lasts
 * @due: when the present one ends
 */
struct teach {
	enum teach_state state;
	struct signal *signal;
	uint8_t selected;
	unsigned int setpoints;
	unsigned int point;
	double points[2];
	uint8_t flags;
	unsigned int succeeded;
	unsigned int reported;
	bool failed;
	uint64_t step_ns;
	uint64_t due;
};

struct smart {
	struct model model;
	struct profile profile;
	uint32_t flaws;
	struct channel channels[PROFILE_CHANNELS_MAX];
	struct simdev_object *window_size;
	struct teach teach;
	uint64_t locator_end;
};

static inline bool smart_has(const struct smart *smart, uint32_t classes)
{
	return smart->profile.classes & classes;
}

static inline enum value_status smart_status(const struct channel *channel)
{
	return channel->disabled ? VALUE_NO_DATA : channel->status;
}

/* smart.c. Returns 0 or a negative errno. */
int smart_init(struct smart *smart, const struct spec *spec);

/* smart-data.c: numbers and process data */
/* Octets of a setpoint. */
size_t smart_number_len(const struct smart *smart);
/* Octets of a measurement, or 0 for a float. */
size_t smart_integer_len(const struct smart *smart);
double smart_get_number(const struct smart *smart, const uint8_t *data);
void smart_put_number(const struct smart *smart, uint8_t *data, double number);
/* The nearest that the wire can carry. */
double smart_round(const struct smart *smart, double number);
/* From the unit to steps of @scale, or with a negated @scale back again. */
double smart_steps(double number, int scale);
void smart_put(uint8_t *data, uint32_t value, size_t len);
void smart_measure(struct model *model, uint8_t *data);
bool smart_add_descriptors(struct smart *smart);

/* smart-switch.c */
bool smart_add_signals(struct smart *smart);
void smart_switch(const struct smart *smart, struct signal *signal);
/* A bit for each of the channel's signals, after its logic. */
unsigned int smart_levels(const struct smart *smart, const struct channel *channel);

/* smart-teach.c */
bool smart_add_teach(struct smart *smart);
void smart_teach_restart(struct smart *smart);
void smart_teach_update(struct smart *smart);
int smart_teach_command(struct smart *smart, uint8_t code);
const char *smart_teach_name(const struct teach *teach);

/* smart-names.c: what a user sees */
bool smart_parse(struct model *model, struct why *why, const char *name, const char *text,
		 struct change *change);
void smart_apply(struct model *model, const struct change *change);
void smart_values(struct model *model, reading_fn take, void *to);

#endif /* SIMDEV_SMART_H */
