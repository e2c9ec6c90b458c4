/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ENGINE_BABBLE_H
#define ENGINE_BABBLE_H

#include <stddef.h>
#include <stdint.h>

/* How far the runs have come, which shows that they test something */
struct babble_stats {
	unsigned long links;
	unsigned long samples;
	unsigned long events;
	unsigned long transfers;
	unsigned long good_transfers;
	unsigned long enables;
	unsigned long stops;
};

extern struct babble_stats babble_stats;

/*
 * Run an engine with its configuration, its user's calls and its device's replies all taken from
 * @data. Replies have good checksums. Aborts if the engine breaks a promise.
 */
void babble(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
