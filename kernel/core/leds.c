// SPDX-License-Identifier: GPL-2.0
/*
 * Triggers that show the state of a port on any LED, and the LEDs of its transceiver
 */
#include <linux/leds.h>
#include <linux/slab.h>

#include "port.h"

#define NUM_LIGHTS 2
#define NAME_SIZE  32

/* A pattern has a bit for each slot of its period, from bit 0. */
#define SLOT_MS	     125
#define SLOTS	     8
#define DARK	     0x00
#define STEADY	     0xff
#define SINGLE_FLASH 0x01
#define DOUBLE_FLASH 0x05

/**
 * struct iolink_light - a trigger, and the transceiver's LED that follows it by default
 * @port: that it belongs to
 * @trigger: for any LED
 * @followers: LEDs that use @trigger
 * @pattern: what it is to show
 * @playing: the pattern that @work is at
 * @slot: of @playing, when @work next runs
 * @work: runs when the brightness has to change
 * @led: of the transceiver
 * @wanted: @led is to be lit
 * @lit: it is; the thread's
 * @has_trigger: @trigger is registered
 * @has_led: @led is
 * @trigger_name: for @trigger
 * @led_name: for @led
 */
struct iolink_light {
	struct iolink_port *port;
	struct led_trigger trigger;
	atomic_t followers;
	u8 pattern;
	u8 playing;
	unsigned int slot;
	struct delayed_work work;

	struct led_classdev led;
	bool wanted;
	bool lit;

	bool has_trigger;
	bool has_led;
	char trigger_name[NAME_SIZE];
	char led_name[NAME_SIZE];
};

/* By &enum iolink_led. */
struct iolink_leds {
	struct iolink_light lights[NUM_LIGHTS];
};

static const struct {
	const char *trigger;
	const char *led;
} light_names[NUM_LIGHTS] = {
	[IOLINK_LED_GREEN] = { "link", "green:" LED_FUNCTION_STATUS },
	[IOLINK_LED_RED] = { "fault", "red:" LED_FUNCTION_FAULT },
};

static void play(struct work_struct *work)
{
	struct iolink_light *light = container_of(work, struct iolink_light, work.work);
	u8 pattern = READ_ONCE(light->pattern);
	unsigned int slots = 0;
	bool on;

	if (!atomic_read(&light->followers))
		return;

	if (pattern != light->playing)
		light->slot = 0;
	light->playing = pattern;
	on = pattern & BIT(light->slot);
	led_trigger_event(&light->trigger, on ? LED_FULL : LED_OFF);
	if (pattern == DARK || pattern == STEADY)
		return;

	do {
		light->slot = (light->slot + 1) % SLOTS;
		slots++;
	} while (!!(pattern & BIT(light->slot)) == on);
	queue_delayed_work(system_power_efficient_wq, &light->work,
			   msecs_to_jiffies(slots * SLOT_MS));
}

static void show(struct iolink_light *light, u8 pattern)
{
	if (pattern == light->pattern)
		return;

	WRITE_ONCE(light->pattern, pattern);
	mod_delayed_work(system_power_efficient_wq, &light->work, 0);
}

static u8 link_pattern(enum iolink_state state)
{
	switch (state) {
	case IOLINK_STATE_PREOPERATE:
	case IOLINK_STATE_OPERATE:
		return STEADY;
	case IOLINK_STATE_NO_DEVICE:
	case IOLINK_STATE_STARTUP:
		return SINGLE_FLASH;
	case IOLINK_STATE_FAULT:
		return DOUBLE_FLASH;
	default:
		return DARK;
	}
}

static u8 fault_pattern(const struct iolink_port *port, enum iolink_state state)
{
	const struct iolink_events *events = &port->events;

	if (state == IOLINK_STATE_OFF)
		return DARK;
	if (state == IOLINK_STATE_FAULT || state == IOLINK_STATE_UNAVAILABLE)
		return STEADY;

	for (unsigned int i = 0; i < events->num_faults; i++)
		if ((events->faults[i].qualifier & IOLINK_EVENT_TYPE) == IOLINK_EVENT_ERROR)
			return STEADY;
	return DARK;
}

/* The state or the faults of a port may have changed. */
void iolink_leds_update(struct iolink_port *port)
{
	struct iolink_light *lights = port->leds->lights;
	enum iolink_reason reason;
	enum iolink_state state;

	spin_lock(&port->lock);
	state = iolink_status_state(port, &reason);
	if (reason == IOLINK_REASON_SUSPENDED)
		state = IOLINK_STATE_OFF;
	show(&lights[IOLINK_LED_GREEN], link_pattern(state));
	show(&lights[IOLINK_LED_RED], fault_pattern(port, state));
	spin_unlock(&port->lock);
}

static int trigger_activate(struct led_classdev *led)
{
	struct iolink_light *light = container_of(led->trigger, struct iolink_light, trigger);

	atomic_inc(&light->followers);
	mod_delayed_work(system_power_efficient_wq, &light->work, 0);
	return 0;
}

static void trigger_deactivate(struct led_classdev *led)
{
	atomic_dec(&container_of(led->trigger, struct iolink_light, trigger)->followers);
}

/* Bring the transceiver's LEDs to what is wanted. They are dark while the host has stopped it. */
void iolink_leds_apply(struct iolink_port *port, bool after_setup)
{
	struct iolink_controller *ctrl = port->ctrl;

	for (unsigned int i = 0; i < NUM_LIGHTS; i++) {
		struct iolink_light *light = &port->leds->lights[i];
		bool on = READ_ONCE(light->wanted) && !ctrl->suspended;

		if (after_setup)
			light->lit = false;
		if (on == light->lit)
			continue;
		light->lit = on;
		iolink_controller_op(ctrl, set_led, port->index, i, on);
	}
}

static int call_apply(void *port)
{
	iolink_leds_apply(port, false);
	return 0;
}

static int led_set(struct led_classdev *led, enum led_brightness brightness)
{
	struct iolink_light *light = container_of(led, struct iolink_light, led);

	WRITE_ONCE(light->wanted, brightness != LED_OFF);
	return iolink_bus_call(light->port->ctrl->bus, call_apply, light->port);
}

int iolink_leds_create(struct iolink_port *port)
{
	port->leds = kzalloc(sizeof(*port->leds), GFP_KERNEL);
	if (!port->leds)
		return -ENOMEM;

	for (unsigned int i = 0; i < NUM_LIGHTS; i++) {
		port->leds->lights[i].port = port;
		INIT_DELAYED_WORK(&port->leds->lights[i].work, play);
	}
	return 0;
}

static int light_add(struct iolink_port *port, enum iolink_led which)
{
	struct iolink_light *light = &port->leds->lights[which];
	const char *name = dev_name(&port->dev);
	int err;

	snprintf(light->trigger_name, NAME_SIZE, "%s-%s", name, light_names[which].trigger);
	light->trigger.name = light->trigger_name;
	light->trigger.activate = trigger_activate;
	light->trigger.deactivate = trigger_deactivate;
	err = led_trigger_register(&light->trigger);
	light->has_trigger = !err;
	if (err || !(port->caps & IOLINK_CAP_LEDS))
		return err;

	snprintf(light->led_name, NAME_SIZE, "%s:%s", name, light_names[which].led);
	light->led.name = light->led_name;
	light->led.max_brightness = 1;
	light->led.brightness_set_blocking = led_set;
	light->led.default_trigger = light->trigger_name;
	err = led_classdev_register(&port->dev, &light->led);
	light->has_led = !err;
	return err;
}

int iolink_leds_add(struct iolink_port *port)
{
	return light_add(port, IOLINK_LED_GREEN) ?: light_add(port, IOLINK_LED_RED);
}

void iolink_leds_remove(struct iolink_port *port)
{
	for (unsigned int i = 0; i < NUM_LIGHTS; i++) {
		struct iolink_light *light = &port->leds->lights[i];

		if (light->has_led)
			led_classdev_unregister(&light->led);
		if (light->has_trigger)
			led_trigger_unregister(&light->trigger);
		cancel_delayed_work_sync(&light->work);
	}
}
