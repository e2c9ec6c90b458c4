// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading what a device declares: its list, its descriptors and its signals. */
#include "sensor.h"

static int finish(struct iolink_sensor *sensor)
{
	iolink_profile_free(sensor->profile);
	sensor->profile = sensor->draft;
	sensor->draft = NULL;
	iol_profile_update(sensor->profile);
	return 0;
}

/* SSP 2.8 and 2.9 do not state their signals, but have them without gaps and at least one. */
static int count_signals(struct iolink_sensor *sensor)
{
	struct iol_job *job = &sensor->job;
	unsigned int next = iolink_profile_get_signal(sensor->draft, job->position + 1);

	if (iol_job_note_refusal(sensor))
		return -1;
	if (job->position && job->refusal) {
		sensor->draft->signals_found = job->position;
		return finish(sensor);
	}
	if (!next) {
		sensor->draft->signals_found = IOL_SIGNALS_MAX;
		return finish(sensor);
	}
	job->position++;
	iol_job_allow_refusal(sensor);
	return iol_job_read(sensor, iolink_profile_get_config_index(sensor->draft, next),
			    count_signals);
}

static bool is_wanted(const struct iolink_sensor *sensor, uint16_t index)
{
	if (index == IOLINK_INDEX_PDIN_DESCRIPTOR)
		return sensor->pd_bits[IOLINK_PDIN];
	if (index == IOLINK_INDEX_PDOUT_DESCRIPTOR)
		return sensor->pd_bits[IOLINK_PDOUT];
	return index >= IOLINK_INDEX_MDC_DESCRIPTOR;
}

static int take_descriptor(struct iolink_sensor *sensor);

static int read_descriptor(struct iolink_sensor *sensor)
{
	const struct iolink_profile *draft = sensor->draft;

	for (size_t i = 0; i < draft->object_count && draft->id_count; i++) {
		uint16_t index = draft->objects[i].index;

		if (index > sensor->job.index && is_wanted(sensor, index)) {
			iol_job_allow_refusal(sensor);
			return iol_job_read(sensor, index, take_descriptor);
		}
	}
	return draft->ssp && draft->ssp->free ? count_signals(sensor) : finish(sensor);
}

static int take_descriptor(struct iolink_sensor *sensor)
{
	struct iol_job *job = &sensor->job;

	if (iol_job_note_refusal(sensor))
		return -1;
	/* A type of sensor needs no descriptor, so a broken one is only among its problems. */
	if (job->index < IOLINK_INDEX_MDC_DESCRIPTOR && sensor->draft->ssp &&
	    job->len % IOL_DESCRIPTOR_LEN)
		job->len = 0;
	if (!job->refusal &&
	    iolink_profile_set_object(sensor->draft, job->index, job->data, job->len))
		return iol_sensor_blame(sensor);
	return read_descriptor(sensor);
}

static int take_list(struct iolink_sensor *sensor)
{
	if (iol_job_note_refusal(sensor))
		return -1;
	iolink_profile_free(sensor->draft);
	sensor->draft = iolink_profile_parse(sensor->ctx, sensor->job.data, sensor->job.len);
	if (!sensor->draft ||
	    iolink_profile_set_pd_bits(sensor->draft, IOLINK_PDIN, sensor->pd_bits[IOLINK_PDIN]) ||
	    iolink_profile_set_pd_bits(sensor->draft, IOLINK_PDOUT, sensor->pd_bits[IOLINK_PDOUT]))
		return iol_sensor_blame(sensor);
	return read_descriptor(sensor);
}

static int read_list(struct iolink_sensor *sensor)
{
	if (!sensor->has_isdu)
		return take_list(sensor);
	iol_job_allow_refusal(sensor);
	return iol_job_read(sensor, IOLINK_INDEX_PROFILES, take_list);
}

/**
 * iolink_sensor_discover() - read the profile of a device
 * @sensor: a sensor
 * @flags: bits of &enum iolink_sensor_flag
 *
 * This reads the list of profiles, the descriptors of the process data and the unit and scale of
 * each channel. A device without a list, or without ISDU, has a profile with no IDs. A channel
 * without a descriptor has no unit. An object that the device withholds only for now fails the job.
 *
 * Return: 0; or -1, with EMSGSIZE for an object whose length contradicts the profile, EALREADY
 * during a job or a teach, ETIMEDOUT, EINTR, ENOLINK, or as iolink_reply_check() fails.
 */
int iolink_sensor_discover(struct iolink_sensor *sensor, unsigned int flags)
{
	if (iol_sensor_check_change(sensor, flags, false))
		return -1;
	return iol_job_start(sensor, IOLINK_SENSOR_READING, flags, read_list);
}

/**
 * iolink_sensor_get_profile() - get what a discovery has found
 * @sensor: a sensor
 *
 * Return: a profile that lasts until the next discovery succeeds; or NULL before the first.
 */
const struct iolink_profile *iolink_sensor_get_profile(const struct iolink_sensor *sensor)
{
	return sensor->profile;
}
