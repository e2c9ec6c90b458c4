/* SPDX-License-Identifier: GPL-2.0 */
/* The fixture "sim". A test file first defines SET_UP as what to do with the new board. */
#ifndef SIM_FIXTURE_H
#define SIM_FIXTURE_H

#include "kselftest_harness.h"
#include "rig.h"

FIXTURE(sim) {
	int unused;
};

FIXTURE_SETUP(sim) {
	if (access("/sys/kernel/config/iolink-sim", W_OK))
		SKIP(return, "iolink-sim is not loaded");
	rig_create();
	SET_UP();
}

FIXTURE_TEARDOWN(sim) {
	rig_destroy();
}

#endif /* SIM_FIXTURE_H */
