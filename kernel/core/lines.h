/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a port offers to, and takes from, other subsystems: GPIO lines, LEDs and a regulator
 *
 * The create functions run before the thread knows the port, and leave one allocation that is
 * freed with it. What add has done, remove undoes; it may be called without.
 */
#ifndef _IOLINK_LINES_H
#define _IOLINK_LINES_H

#include <linux/types.h>

#include "controller.h"

struct iolink_port;

/* clang-format off */

#ifdef CONFIG_IOLINK_GPIO
int iolink_gpio_create(struct iolink_port *port);
int iolink_gpio_add(struct iolink_port *port);
void iolink_gpio_remove(struct iolink_port *port);
void iolink_gpio_exit(void);
/* Only for the thread. */
void iolink_gpio_cq_sampled(struct iolink_port *port, u64 now);
void iolink_gpio_sample(struct iolink_controller *ctrl, u64 now);
#else
static inline int iolink_gpio_create(struct iolink_port *port) { return 0; }
static inline int iolink_gpio_add(struct iolink_port *port) { return 0; }
static inline void iolink_gpio_remove(struct iolink_port *port) {}
static inline void iolink_gpio_exit(void) {}
static inline void iolink_gpio_cq_sampled(struct iolink_port *port, u64 now) {}
static inline void iolink_gpio_sample(struct iolink_controller *ctrl, u64 now)
{
	ctrl->sample_ns = IOLINK_NEVER;
}
#endif

#ifdef CONFIG_IOLINK_LEDS
int iolink_leds_create(struct iolink_port *port);
int iolink_leds_add(struct iolink_port *port);
void iolink_leds_remove(struct iolink_port *port);
void iolink_leds_update(struct iolink_port *port);
/* Only for the thread. */
void iolink_leds_apply(struct iolink_port *port, bool after_setup);
#else
static inline int iolink_leds_create(struct iolink_port *port) { return 0; }
static inline int iolink_leds_add(struct iolink_port *port) { return 0; }
static inline void iolink_leds_remove(struct iolink_port *port) {}
static inline void iolink_leds_update(struct iolink_port *port) {}
static inline void iolink_leds_apply(struct iolink_port *port, bool after_setup) {}
#endif

#ifdef CONFIG_IOLINK_CLASS_B
int iolink_class_b_get(struct iolink_port *port);
void iolink_class_b_put(struct iolink_port *port);
void iolink_class_b_update(struct iolink_port *port);
#else
static inline int iolink_class_b_get(struct iolink_port *port) { return 0; }
static inline void iolink_class_b_put(struct iolink_port *port) {}
static inline void iolink_class_b_update(struct iolink_port *port) {}
#endif

/* clang-format on */

#endif /* _IOLINK_LINES_H */
