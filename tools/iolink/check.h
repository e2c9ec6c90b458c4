/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of "iolink check" share. */
#ifndef IOLINK_CHECK_H
#define IOLINK_CHECK_H

#include "profile.h"
#include "value.h"

#define MODE_SINGLE_POINT 1
#define MODE_WINDOW	  2

enum verdict {
	VERDICT_PASS,
	VERDICT_FAIL,
	VERDICT_SKIP,
	VERDICT_NOT_APPLICABLE,
};

/* A parameter as it was before the check. */
struct original {
	uint16_t index;
	struct value value;
};

struct check {
	struct target target;
	struct iolink_record *input; /* NULL if the process data contradicts the profile */
	struct iolink_record *control; /* NULL unless the check drives the outputs */
	const char *no_control; /* why it does not, if the device has sensor control */
	struct range ranges[CHANNEL_MAX]; /* by the data sheet */
	unsigned int range_count;
	uint64_t pause_ns;
	uint64_t cycle_ns;
	struct original *originals;
	size_t original_count;
	char *detail; /* of the test that runs */
};

/* check-device.c. Those that return int return 0, or -1 with the cause noted. */

/* Adds to the detail of the test. Returns -1. */
int check_note(struct check *check, const char *format, ...) __printf(2, 3);
int check_note_library(struct check *check);
int check_read(struct check *check, uint16_t index, struct value *value);
/* Keeps the parameter for check_restore(), and gives what it was at first. It checks the size. */
int check_keep(struct check *check, uint16_t index, struct value *value);
int check_write(struct check *check, uint16_t index, const struct value *value);
/* Puts back all that was kept, undisturbed by signals. What it cannot put back stays kept. */
int check_restore(struct check *check);
int check_pause(struct check *check, uint64_t duration_ns);
/* Decodes valid input into check->input, once the device has had time to act on a change. */
int check_sample(struct check *check);
/* The same until @holds, for up to 2 s. Returns 1 if it never has. */
int check_await(struct check *check, const struct iolink_field *field,
		bool (*holds)(const struct iolink_field *field));
/* Sends valid outputs, in which the bits of @off switch channels off. */
int check_control(struct check *check, unsigned int off);
/* Closes the port, and frees what @check points to. */
void check_release(struct check *check);
/* False only for an optional signal that the device does not have. */
bool check_has_signal(struct check *check, unsigned int signal);

/* check-tests.c */

enum verdict test_declaration(struct check *check);
enum verdict test_objects(struct check *check);
enum verdict test_hidden_classes(struct check *check);
enum verdict test_logic(struct check *check);
enum verdict test_control(struct check *check);
enum verdict test_scale(struct check *check);
enum verdict test_range(struct check *check);

/* check-teach.c */

enum verdict test_teach(struct check *check);
enum verdict test_teach_channels(struct check *check);

#endif /* IOLINK_CHECK_H */
