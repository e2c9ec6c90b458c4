// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>

#include "sensor.h"

#define NS_PER_S 1000000000ULL

#define SENSOR_DISTANCE_MAX    65535
#define SENSOR_TEMPERATURE_MIN (-128)
#define SENSOR_TEMPERATURE_MAX 127

#define NEAR_MM		  100
#define FAR_MM		  2000
#define DISTANCE_SWEEP	  (10 * NS_PER_S)
#define COOL_CELSIUS	  20
#define WARM_CELSIUS	  40
#define TEMPERATURE_SWEEP (60 * NS_PER_S)

#define INPUT_FLAG_SWITCHED 0x01
#define INPUT_FLAG_LAMP	    0x02
#define OUTPUT_LAMP	    0x01

#define EVENT_TOO_HOT 0x4210

enum sensor_index {
	INDEX_SWITCH_POINT = 0x40,
	INDEX_TEMPERATURE_LIMIT = 0x41,
	INDEX_SCRATCH = 0x42,
	INDEX_ADJUSTMENT = 0x100,
};

enum sensor_command {
	COMMAND_TEACH = 0xa0,
	COMMAND_PING = 0xa1,
};

static void sweep(struct quantity *quantity, uint64_t time, uint64_t period, int low, int high)
{
	if (!quantity->held)
		quantity->value = (int)model_sweep(time, period, low, high);
}

static int reading(const struct sensor *sensor)
{
	int mm = sensor->distance.value + (int)simdev_get_number(sensor->offset);

	if (mm < 0)
		return 0;
	return mm < SENSOR_DISTANCE_MAX ? mm : SENSOR_DISTANCE_MAX;
}

static void raise_events(struct sensor *sensor)
{
	bool hot = sensor->temperature.value > simdev_get_number(sensor->temperature_limit);
	uint8_t mode = hot ? SIMDEV_EVENT_APPEARS : SIMDEV_EVENT_DISAPPEARS;
	struct simdev *dev = &sensor->model.dev;

	/* If the queue is full, the next sample tries again. */
	if (hot != sensor->too_hot &&
	    !simdev_raise_event(dev, mode | SIMDEV_EVENT_WARNING | SIMDEV_EVENT_APPLICATION,
				EVENT_TOO_HOT))
		sensor->too_hot = hot;
}

static void update(struct model *model)
{
	struct sensor *sensor = (struct sensor *)model;
	uint64_t time = model->dev.now - sensor->epoch;

	if (model->dev.mode < SIMDEV_SIO)
		return;

	sweep(&sensor->distance, time, DISTANCE_SWEEP, NEAR_MM, FAR_MM);
	sweep(&sensor->temperature, time, TEMPERATURE_SWEEP, COOL_CELSIUS, WARM_CELSIUS);
	sensor->switched = (reading(sensor) < simdev_get_number(sensor->switch_point)) !=
			   simdev_get_number(sensor->inverted);

	model->wire.pin2 = sensor->switched ? IOLINK_SIM_HIGH : IOLINK_SIM_LOW;
	if (model->dev.identity.sio)
		model->wire.cq = model->wire.pin2;
	raise_events(sensor);
}

static void measure(struct model *model, uint8_t *data)
{
	const struct sensor *sensor = (struct sensor *)model;
	const struct simdev *dev = &model->dev;
	unsigned int bits = dev->identity.pd_in_bits;
	unsigned int value = reading(sensor);

	/* A narrow input has the distance in the finest steps that span the sweep. */
	if (bits == 1) {
		value = sensor->switched;
	} else if (bits < 16) {
		for (unsigned int span = FAR_MM; span >> bits; span >>= 1)
			value >>= 1;
		if (value >> bits)
			value = (1U << bits) - 1;
	}
	if (bits <= 8) {
		data[0] = value;
		return;
	}

	data[0] = value >> 8;
	data[1] = value;
	data[2] = sensor->temperature.value;
	data[3] = sensor->switched ? INPUT_FLAG_SWITCHED : 0;
	if (dev->pd_out_valid && dev->pd_out_len && dev->pd_out[dev->pd_out_len - 1] & OUTPUT_LAMP)
		data[3] |= INPUT_FLAG_LAMP;
	for (size_t i = 4; i < dev->pd_in_len; i++)
		data[i] = model->count + i;
}

static void mode_changed(struct model *model, enum simdev_mode old)
{
	struct sensor *sensor = (struct sensor *)model;

	if (old == SIMDEV_OFF)
		sensor->epoch = model->dev.now;
	if (model->dev.mode == SIMDEV_OFF)
		sensor->too_hot = false;
}

/* A held quantity is part 1. */
static bool parse(struct model *model, struct why *why, const char *name, const char *text,
		  struct change *change)
{
	struct sensor *sensor = (struct sensor *)model;
	int min = 0, max = SENSOR_DISTANCE_MAX, number = 0;

	change->target = &sensor->distance;
	if (!strcasecmp(name, "temperature")) {
		change->target = &sensor->temperature;
		min = SENSOR_TEMPERATURE_MIN;
		max = SENSOR_TEMPERATURE_MAX;
	} else if (strcasecmp(name, "distance") != 0) {
		return refuse(why, "not distance, temperature, input, valid or INDEX[.SUBINDEX]");
	}

	change->part = strcasecmp(text, "auto") != 0;
	if (change->part && !value_signed(why, text, min, max, &number))
		return refuse(why, "'%.64s' is not auto or a number from %d to %d", text, min, max);
	change->number = number;
	return true;
}

static void apply(struct model *model, const struct change *change)
{
	struct quantity *quantity = change->target;

	(void)model;
	*quantity = (struct quantity){ .value = (int)change->number, .held = change->part };
}

static void values(struct model *model, reading_fn take, void *to)
{
	struct reading readings[] = { { .name = "distance" },
				      { .name = "temperature" },
				      { .name = "switched" } };
	const struct sensor *sensor = (struct sensor *)model;

	simdev_wire_lock(&model->wire);
	readings[0].number = sensor->distance.value;
	readings[1].number = sensor->temperature.value;
	readings[2].number = sensor->switched;
	simdev_wire_unlock(&model->wire);

	for (size_t i = 0; i < sizeof(readings) / sizeof(*readings); i++)
		take(to, &readings[i]);
}

static int system_command(struct simdev *dev, struct simdev_object *obj, const uint8_t *data,
			  size_t len)
{
	struct sensor *sensor = dev->priv;
	int mm = reading(sensor);

	(void)obj;
	(void)len;
	switch (data[0]) {
	case SIMDEV_DEVICE_RESET:
		sensor->model.wire.restart = true;
		return 0;
	case SIMDEV_FACTORY_RESET:
	case SIMDEV_BACK_TO_BOX:
		return simdev_reset(dev, data[0]);
	case COMMAND_TEACH:
		if (mm < NEAR_MM || mm > FAR_MM)
			return SIMDEV_ERR_COMMAND_NOT_NOW;
		simdev_set_number(sensor->switch_point, mm);
		return 0;
	case COMMAND_PING:
		model_ping(&sensor->model);
		return 0;
	default:
		return SIMDEV_ERR_NO_COMMAND;
	}
}

static struct simdev_object *add_adjustment(struct simdev *dev, uint8_t subindex, size_t len,
					    int min, int max)
{
	struct simdev_object object = {
		.index = INDEX_ADJUSTMENT,
		.subindex = subindex,
		.rights = SIMDEV_RW,
		.kind = min < 0 ? SIMDEV_SIGNED : SIMDEV_UNSIGNED,
		.min_len = len,
		.max_len = len,
		.min = min,
		.max = max,
		.value.len = len,
	};

	return simdev_add_object(dev, &object);
}

static bool add_parameters(struct sensor *sensor)
{
	struct simdev *dev = &sensor->model.dev;

	sensor->switch_point = simdev_add_number(dev, INDEX_SWITCH_POINT, SIMDEV_RW, 2, 1000,
						 NEAR_MM, FAR_MM);
	sensor->temperature_limit = simdev_add_number(dev, INDEX_TEMPERATURE_LIMIT, SIMDEV_RW, 1,
						      70, -40, 100);
	sensor->offset = add_adjustment(dev, 1, 2, -100, 100);
	sensor->inverted = add_adjustment(dev, 2, 1, 0, 1);
	return sensor->switch_point && sensor->temperature_limit && sensor->offset &&
	       sensor->inverted && !simdev_add_commands(dev, system_command) &&
	       simdev_add_octets(dev, INDEX_SCRATCH, SIMDEV_RW, NULL, 0, SIMDEV_DATA_MAX);
}

int sensor_init(struct sensor *sensor, const struct spec *spec)
{
	static const struct model_ops ops = {
		.update = update,
		.measure = measure,
		.mode = mode_changed,
		.parse = parse,
		.apply = apply,
		.values = values,
	};
	int err;

	*sensor = (struct sensor){
		.distance.value = NEAR_MM,
		.temperature.value = COOL_CELSIUS,
	};
	err = model_init(&sensor->model, &ops, spec);
	if (err)
		return err;
	if (!model_add_texts(&sensor->model, spec, "Simulated distance sensor", "SIM-1",
			     "Distance, temperature, a switching signal and a lamp") ||
	    !add_parameters(sensor) ||
	    model_enable(&sensor->model, spec,
			 spec->config.identity.revision == SIMDEV_V1_0 ? 0 : MODEL_FEATURES)) {
		model_destroy(&sensor->model);
		return -ENOMEM;
	}
	return 0;
}
