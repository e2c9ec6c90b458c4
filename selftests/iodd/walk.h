/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_IODD_WALK_H
#define SELFTESTS_IODD_WALK_H

#include <stdio.h>

#include <iolink-iodd.h>

/* Aborts unless the codec's properties hold for so many seeded random values. */
void hold_properties(struct iolink_layout *layout, unsigned int rounds);
/* Prints all of a description, with tabs between, and holds each layout to the properties. */
int walk_description(const struct iolink_iodd *iodd, const struct iolink_conditions *conditions,
		     FILE *out, unsigned int rounds);

#endif
