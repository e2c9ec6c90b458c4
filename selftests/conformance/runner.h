/* SPDX-License-Identifier: GPL-2.0 */
/* Running the registered cases, in passes, on the default board. The output is TAP. */
#ifndef SELFTESTS_RUNNER_H
#define SELFTESTS_RUNNER_H

#include <stdbool.h>

#define DEFAULT_MODEL	 "max14819a"
#define DEFAULT_OFFLOADS "rate-search,cycle-timer"

struct pass {
	const char *name;
	const char *offloads;
	unsigned int flags; /* only the cases that have all of these */
	bool every_rate; /* rather than one for each variant, in turn */
};

/*
 * Takes "--full", and "-t TEXT" to run only the trials with that in their names. Returns whether
 * the full matrix is wanted.
 */
bool runner_begin(int argc, char **argv);
void run_pass(const struct pass *pass);
/* A pass for each quirk that the chip model has, with that one switched on */
void run_pass_per_quirk(const struct pass *pass);
void run_pass_with_all_quirks(const struct pass *pass);
/* Returns the exit status. */
int runner_end(void);

/* Write a file of the default board in configfs, or of each of its chips; or bail out. */
void set_board(const char *file, const char *value);
void set_chips(const char *file, const char *value);
/* Rebuild that board. On a @limited model, a trial whose settings are not supported is skipped. */
void set_model(const char *model, bool limited);

#endif /* SELFTESTS_RUNNER_H */
