/* SPDX-License-Identifier: GPL-2.0 */
/* The built-in model: a distance sensor with a lamp. The manual has its data sheet. */
#ifndef SIMDEV_SENSOR_H
#define SIMDEV_SENSOR_H

#include "model.h"

/* A measured quantity, which moves by itself until it is held at a value. */
struct quantity {
	int value;
	bool held;
};

struct sensor {
	struct model model;
	struct quantity distance;
	struct quantity temperature;
	bool switched;
	bool too_hot;
	uint64_t epoch;
	struct simdev_object *switch_point;
	struct simdev_object *temperature_limit;
	struct simdev_object *offset;
	struct simdev_object *inverted;
};

/* Returns 0 or a negative errno. */
int sensor_init(struct sensor *sensor, const struct spec *spec);

#endif /* SIMDEV_SENSOR_H */
