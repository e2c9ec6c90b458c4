/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A job is a chain of stages. A stage starts one request or pause and names the stage to follow,
 * or names none and so ends the job. Blocking and non-blocking calls run the same chain.
 */
#ifndef LIBIOLINK_PROFILE_SENSOR_H
#define LIBIOLINK_PROFILE_SENSOR_H

#include "../port.h"
#include "record.h"

#define IOL_TEXT_COUNT (IOLINK_INDEX_PRODUCT_URI - IOLINK_INDEX_VENDOR_NAME + 1)
#define IOL_TAG_COUNT  3

#define IOL_ERROR_TYPE_NO_INDEX 0x8011

/* Returns 0, or -1 with the error in the context. */
typedef int (*iol_stage_fn)(struct iolink_sensor *sensor);

/**
 * struct iol_undo - how to clear up after a job that fails or is cancelled
 * @stage: the first stage of that, or NULL if there is nothing to do
 * @activity: what it is
 * @done: goes after the error message if it works
 * @failed: goes there if it does not, or if there is no stage
 */
struct iol_undo {
	iol_stage_fn stage;
	enum iolink_sensor_activity activity;
	const char *done, *failed;
};

struct iol_job {
	iol_stage_fn next; /* NULL while no job runs */
	enum iolink_sensor_activity activity;
	unsigned int flags;
	int64_t deadline;
	uint64_t request; /* 0 during a pause */
	int64_t pause_end;
	bool may_refuse;
	struct iol_undo undo;
	bool undoing;
	struct iolink_error cause; /* of the undoing */
	size_t position; /* for the stages to count with */

	/* The newest request and its reply */
	uint16_t index;
	uint16_t refusal;
	size_t len;
	uint8_t data[IOLINK_ISDU_MAX];
};

struct iol_common {
	bool has_text[IOL_TEXT_COUNT];
	char texts[IOL_TEXT_COUNT][IOLINK_ISDU_MAX + 1];
	uint16_t refusals[IOLINK_INDEX_DETAILED_STATUS + 1];
	bool diagnosed;
	int device_status; /* negative for none */
	size_t details_len;
	uint8_t details[IOLINK_ISDU_MAX];
	bool tag_wanted[IOL_TAG_COUNT];
	char tags[IOL_TAG_COUNT][IOL_TAG_LEN + 1];
	bool locate;
};

struct iol_switching {
	struct iolink_record *record; /* valid once it has been read */
	iol_stage_fn after_reading;
	size_t parts_written; /* or being written */
	uint8_t before[IOLINK_PD_MAX];
	uint8_t wanted[IOLINK_PD_MAX];
	uint8_t mask[IOLINK_PD_MAX]; /* the bits of @wanted that the caller has set */
};

struct iol_teach {
	bool open;
	bool started; /* the device may have had a command */
	bool selected; /* the device has taken TeachSelect */
	bool timing; /* only the end of the timer is awaited */
	bool at_once; /* the first step follows the beginning */
	unsigned int signal, flags, points;
	enum iolink_teach_method method;
	enum iolink_teach_step step;
	enum iolink_teach_state state;
	int64_t timer_ns, timer_end;
};

struct iolink_sensor {
	struct iolink_context *ctx;
	struct iolink_port *port;
	uint32_t generation;
	uint32_t pd_bits[2];
	bool has_isdu;
	int64_t timeout_ns;
	int epoll_fd, timer_fd; /* -1 until the caller asks for a descriptor */
	struct iol_job job;
	struct iolink_profile *profile;
	struct iolink_profile *draft; /* during a discovery */
	struct iol_common common;
	struct iol_switching switching;
	struct iol_teach teach;
};

/* job.c */
/* Fails for unknown flags, and while a job runs. */
int iol_job_check(struct iolink_sensor *sensor, unsigned int flags);
int iol_job_start(struct iolink_sensor *sensor, enum iolink_sensor_activity activity,
		  unsigned int flags, iol_stage_fn first);
void iol_job_drop(struct iolink_sensor *sensor);
int iol_job_read(struct iolink_sensor *sensor, uint16_t index, iol_stage_fn next);
int iol_job_write(struct iolink_sensor *sensor, uint16_t index, const void *data, size_t len,
		  iol_stage_fn next);
int iol_job_command(struct iolink_sensor *sensor, uint8_t command, iol_stage_fn next);
int iol_job_pause(struct iolink_sensor *sensor, int64_t end, iol_stage_fn next);
/* If the device refuses the next request, go on with job.refusal set and the error at hand. */
void iol_job_allow_refusal(struct iolink_sensor *sensor);
/* Fails if the device refuses only for now, which must not pass for a missing object. */
int iol_job_note_refusal(struct iolink_sensor *sensor);
/* The last stage of a change: a backup if the job's flags ask for one. */
int iol_job_back_up(struct iolink_sensor *sensor);
int iol_job_end(struct iolink_sensor *sensor);
/* Sets the caller's descriptor to the next time that a job has to attend to. */
void iol_job_arm(struct iolink_sensor *sensor);

/* sensor.c */
/* Puts the port's name before the newest failure. */
int iol_sensor_blame(struct iolink_sensor *sensor);
/* As iol_job_check(); and fails during a teach, and if @needs_profile before a discovery. */
int iol_sensor_check_change(struct iolink_sensor *sensor, unsigned int flags, bool needs_profile);

/* switching.c */
int iol_switching_choose(struct iolink_sensor *sensor, unsigned int signal);
int iol_switching_read(struct iolink_sensor *sensor, iol_stage_fn next);

/* teach.c */
int iol_teach_cancel(struct iolink_sensor *sensor);

#endif /* LIBIOLINK_PROFILE_SENSOR_H */
