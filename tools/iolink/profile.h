/* SPDX-License-Identifier: GPL-2.0 */
/* What the verbs share that use the profiles of a device. */
#ifndef IOLINK_TOOL_PROFILE_H
#define IOLINK_TOOL_PROFILE_H

#include <iolink-profile.h>

#include "items.h"

#define CHANNEL_MAX 4
#define SIGNAL_MAX  IOLINK_SIGNAL(CHANNEL_MAX, 8)

enum {
	PROFILE_COMMON = 0x4000,
	CLASS_FIXED = 0x8005,
	CLASS_ADJUSTABLE = 0x8006,
	CLASS_TEACH_SINGLE = 0x8007,
	CLASS_TEACH_TWO_VALUE = 0x8008,
	CLASS_TEACH_DYNAMIC = 0x8009,
	CLASS_CONTROL = 0x800c,
	CLASS_MULTIPLE = 0x800d,
	CLASS_CONTROL_WIDE = 0x800f,
	CLASS_MULTI_SINGLE = 0x8010,
	CLASS_MULTI_TWO_VALUE = 0x8011,
	CLASS_MULTI_DYNAMIC = 0x8012,
	CLASS_MULTI_WINDOW = 0x8016,
};

/* fields.c: records of the library as items. Texts are to free(). */

/* The value with its unit, or the status in words. */
char *field_format(const struct iolink_field *field);
void items_add_record(struct items *items, const struct iolink_record *record);
/* Adds the items to @object; without --json it prints them instead. */
void show_record(struct json_object *object, const struct iolink_record *record);
/* "ID=VALUE,..." Fails with the library's error. */
int record_set_list(struct iolink_record *record, const char *text);
/* NULL if there is none. @number is the signal of a signal, and else the channel. */
const struct iolink_field *record_field(const struct iolink_record *record,
					enum iolink_field_kind kind, unsigned int number);

/* range.c: what the descriptor of a channel tells */

struct range {
	double lower; /* in the unit */
	double upper;
	int scale;
	uint32_t unit_code;
};

/* Fails with the library's error. */
int range_read(struct range *range, struct iolink_port *port, const struct iolink_profile *profile,
	       unsigned int channel);
/* As "0.05 to 4 m". To free(). */
char *describe_range(const struct range *range);
void js_range(struct json_object *object, const struct range *range);

/* profile.c: profiles, with no device */

#define SIGNAL_NAME_SIZE sizeof("ssc429496730.10")
/* As "ssc1.2", "default" or "all". */
const char *signal_name(char buffer[SIGNAL_NAME_SIZE], unsigned int signal);
/* What is wrong with the input of these two is a usage error. */
unsigned int parse_signal(const char *text);
uint32_t parse_profile_enum(const char *what, enum iolink_profile_enum type, const char *text);
/* As "0x0010 (ssp-4.1.1)". To free(). */
char *describe_profile_id(uint16_t id);
/* The channels that have a measurement. */
unsigned int measurement_count(const struct iolink_profile *profile);
/* The first listed device profile that the library does not know, or 0. */
uint16_t unknown_profile(const struct iolink_profile *profile);
/* Whether the Smart Sensor Profile may have a parameter there. */
bool is_profile_index(uint32_t index);

/* sensor.c: the device on a port */

struct target {
	uint32_t id;
	struct iolink_port *port;
	struct iolink_sensor *sensor;
	const struct iolink_profile *profile; /* NULL before target_discover() */
};

/* Whether the port has a device that takes requests without being woken for them. */
bool can_be_asked(const struct iolink_status *status);
/* NULL with ENOTCONN if it cannot be asked, and else with the library's error. */
struct iolink_sensor *sensor_discover(struct iolink_port *port, int64_t timeout_ns);

/* Failure of these three is fatal. @purpose names what needs a smart sensor, as "a teach". */
void target_open(struct target *target, const char *name, unsigned int flags);
void target_discover(struct target *target, const char *purpose);
void target_need_signal(const struct target *target, unsigned int signal);
/* The link that the target was opened on has ended. */
bool target_is_lost(const struct target *target);
/*
 * Carries on a job that has @started with IOLINK_SENSOR_NOWAIT. Returns 0, or -1 with errno and the
 * library's error; or with EINTR once the stream is stopped, and the job then still runs.
 */
int target_finish(const struct target *target, int started);
/* Ends a job and an open teach, undisturbed by further signals. */
int target_cancel(const struct target *target);
struct json_object *js_target(const struct target *target);
void target_close(struct target *target);

#define BACKUP_HELP "  --backup        have the device ask for a backup afterwards\n"

/* prompt.c: questions to a person, on stderr */

#define ANSWER_SIZE 128

/* Both stdin and stderr are terminals. */
bool can_prompt(void);
/* Returns false at the end of the input. To be called when stdin is readable. */
bool read_answer(char answer[ANSWER_SIZE]);
/* Returns false at the end of the input, and once the stream is stopped. */
bool prompt(char answer[ANSWER_SIZE], const char *format, ...) __printf(2, 3);

#endif /* IOLINK_TOOL_PROFILE_H */
