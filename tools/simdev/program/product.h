/* SPDX-License-Identifier: GPL-2.0 */
/* From the description of a real product to the kind of device that its twin is. */
#ifndef SIMDEV_PRODUCT_H
#define SIMDEV_PRODUCT_H

#include <iolink-iodd.h>

#include "spec.h"

/*
 * Loads &spec.iodd_text, a path or a product ID of the catalogue, and picks the variant. On
 * failure errno is ENOENT if it is neither.
 */
bool product_load(struct spec *spec, struct why *why);
/* What the description says. The cycle is 0 if it gives none that a device can have. */
void product_config(const struct iolink_iodd *iodd, struct simdev_config *config);

#endif /* SIMDEV_PRODUCT_H */
