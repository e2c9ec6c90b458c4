/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of "iolink teach" share. Those that return int return an exit status. */
#ifndef IOLINK_TEACH_H
#define IOLINK_TEACH_H

#include "profile.h"

/* From a method for SP1 to the same for SP2. */
#define METHOD_SP2 (IOLINK_TEACH_SINGLE_SP2 - IOLINK_TEACH_SINGLE)

struct teach {
	struct target target;
	unsigned int signal;
	bool signal_given;
	enum iolink_teach_method method; /* 0 until it is chosen */
	unsigned int setpoint; /* 0 unless it was given */
	unsigned int flags;
	uint64_t duration_ns; /* between the two steps; 0 for by hand */
	bool committed; /* the step that makes the setpoint has been started */
};

/* teach.c */

/* The method, whichever setpoint it is for. */
enum iolink_teach_method teach_kind(enum iolink_teach_method method);
bool teach_is_offered(const struct iolink_profile *profile, enum iolink_teach_method method);
/* The steps that are allowed now; 0 when the teach is over. */
unsigned int teach_steps(const struct teach *teach);
int teach_begin(struct teach *teach);
int teach_step(struct teach *teach, enum iolink_teach_step step);
/* Cancels the teach, and says @why. */
int teach_abandon(struct teach *teach, const char *why);
/* Until @deadline_ns, or until @fd is @readable. It fails on a signal and with a lost device. */
int teach_wait(struct teach *teach, int fd, uint64_t deadline_ns, bool *readable);

/* teach-guide.c: with a person at the terminal */

int teach_choose(struct teach *teach);
int teach_guide(struct teach *teach);

#endif /* IOLINK_TEACH_H */
