/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A smart sensor whose teach does what a test tells it to: SSP 4.1.2 with every teach method. Its
 * channel 1 reads 1.234 m, and its channel 2 has no data and no descriptor.
 */
#ifndef SELFTESTS_PROFILE_PUPPET_H
#define SELFTESTS_PROFILE_PUPPET_H

#include "stand.h"

#define PUPPET_TAUGHT 1234

/* Under simdev_wire_lock() once it is plugged in. */
struct puppet {
	uint8_t refused_command;
	uint16_t refused_index; /* for writes */
	uint16_t withheld_index; /* temporarily unavailable */
	int busy_reads; /* of TeachResult after each command; negative for no end */
	bool ignores_cancel;
	uint8_t final_state; /* in place of success */

	char log[256]; /* the writes, as "3a=0b 41 3c" */
	uint8_t result;
	int busy_left;
	uint64_t start_ns, stop_ns;
};

/* Makes the device of a stand. Its dictionary can be changed until it is plugged in. */
int puppet_make(struct puppet *puppet, struct stand *stand, unsigned int in_octets);

#endif /* SELFTESTS_PROFILE_PUPPET_H */
