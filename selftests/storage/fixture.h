/* SPDX-License-Identifier: GPL-2.0 */
/* The fixture of the tests in the machine, and checks on it. */
#ifndef SELFTESTS_STORAGE_FIXTURE_H
#define SELFTESTS_STORAGE_FIXTURE_H

#include "../lib/check.h"
#include "rig.h"

FIXTURE(storage) {
	struct rig rig;
	struct iolink_context *ctx;
};

#define RIG    (&self->rig)
#define STAND  (&self->rig.stand)
#define DEV    (&self->rig.stand.dev)
#define REPORT iolink_storage_get_message(self->rig.storage)

FIXTURE_SETUP(storage) {
	rig_open(RIG, 0);
	self->ctx = STAND->ctx;
}

FIXTURE_TEARDOWN(storage) {
	rig_close(RIG);
}

#define CHECK_TEXT(expected, call)                                   \
	do {                                                         \
		const char *text_ = (call);                          \
		ASSERT_STREQ(expected, text_) TH_LOG("%s", MESSAGE); \
	} while (0)

#define REPORTS(expected) CHECK_TEXT(expected, rig_reports(RIG))

/* The port's state and faults, and the tags in the device and in the store. */
#define OUTCOME(state, tag, stored)                                                           \
	do {                                                                                  \
		CHECK_TEXT(state, rig_state(RIG));                                            \
		CHECK_TEXT(tag, rig_tag(RIG));                                                \
		CHECK_TEXT(stored, rig_stored(RIG));                                          \
		for (int kind_ = SIMDEV_BAD_STORAGE; kind_ < SIMDEV_VIOLATION_KINDS; kind_++) \
			ASSERT_EQ(0, DEV->stats.violations[kind_]);                           \
	} while (0)

#endif /* SELFTESTS_STORAGE_FIXTURE_H */
