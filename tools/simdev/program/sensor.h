/* SPDX-License-Identifier: GPL-2.0 */
/* The built-in application: a distance sensor with a lamp. The manual has its data sheet. */
#ifndef SIMDEV_SENSOR_H
#define SIMDEV_SENSOR_H

#include "../wire.h"
#include "spec.h"

#define SENSOR_DISTANCE_MAX    65535
#define SENSOR_TEMPERATURE_MIN (-128)
#define SENSOR_TEMPERATURE_MAX 127

/* A measured quantity, which moves by itself until it is held at a value. */
struct quantity {
	int value;
	bool held;
};

/* What a user can change from outside. */
struct scene {
	struct quantity distance;
	struct quantity temperature;
	struct input input;
};

/* The wire's lock protects all of it. */
struct sensor {
	struct simdev dev;
	struct simdev_wire wire;
	struct scene scene;
	char serial[SPEC_SERIAL_MAX + 1];
	bool switched;
	bool too_hot;
	uint8_t count;
	uint64_t epoch;
	uint64_t event_period;
	uint64_t next_event;
	struct simdev_object *switch_point;
	struct simdev_object *temperature_limit;
	struct simdev_object *offset;
	struct simdev_object *inverted;
};

/* Returns 0 or a negative errno. The wire is left for the caller to open. */
int sensor_init(struct sensor *sensor, const struct spec *spec);
/* Brings the quantities, the switching signal and the events up to the present. */
void sensor_measure(struct sensor *sensor);

#endif /* SIMDEV_SENSOR_H */
