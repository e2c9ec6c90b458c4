// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and writing the parameters of a switching signal. */
#include <string.h>

#include "../iodd/scalar.h"
#include "sensor.h"

int iol_switching_choose(struct iolink_sensor *sensor, unsigned int signal)
{
	struct iolink_record *record = iolink_profile_new_switching(sensor->profile, signal);

	if (!record)
		return iol_sensor_blame(sensor);
	iolink_record_free(sensor->switching.record);
	sensor->switching.record = record;
	return 0;
}

static int take_part(struct iolink_sensor *sensor);

static int read_part(struct iolink_sensor *sensor)
{
	struct iolink_record *record = sensor->switching.record;
	uint16_t index;

	if (sensor->job.position == record->part_count) {
		record->valid = true;
		return sensor->switching.after_reading(sensor);
	}
	index = record->parts[sensor->job.position].object.index;
	if (index == IOLINK_INDEX_WINDOW_SIZE)
		iol_job_allow_refusal(sensor);
	return iol_job_read(sensor, index, take_part);
}

static int take_part(struct iolink_sensor *sensor)
{
	struct iolink_record *record = sensor->switching.record;
	struct iol_job *job = &sensor->job;
	const struct iol_part *part = &record->parts[job->position++];

	if (iol_job_note_refusal(sensor))
		return -1;
	/* Only the window size may be missing, and it is the last field. */
	record->fields[record->count - 1].absent = job->refusal;
	if (!job->refusal && iol_check_len(sensor->ctx, &part->object, job->len))
		return iol_sensor_blame(sensor);
	memcpy(record->octets + part->start, job->data, job->len);
	return read_part(sensor);
}

int iol_switching_read(struct iolink_sensor *sensor, iol_stage_fn next)
{
	sensor->switching.record->valid = false;
	sensor->switching.after_reading = next;
	sensor->job.position = 0;
	return read_part(sensor);
}

static int read_only(struct iolink_sensor *sensor)
{
	return iol_switching_read(sensor, iol_job_end);
}

/**
 * iolink_sensor_read_switching() - read all parameters of a switching signal
 * @sensor: one whose profile is discovered
 * @signal: one of its signals
 * @flags: bits of &enum iolink_sensor_flag
 *
 * iolink_sensor_get_switching() then has them. A window size that the device lacks has the status
 * %IOLINK_FIELD_NO_DATA.
 *
 * Return: 0; or -1, with ENOTSUP for another signal, or as iolink_sensor_discover() fails.
 */
int iolink_sensor_read_switching(struct iolink_sensor *sensor, unsigned int signal,
				 unsigned int flags)
{
	if (iol_sensor_check_change(sensor, flags, true) || iol_switching_choose(sensor, signal))
		return -1;
	return iol_job_start(sensor, IOLINK_SENSOR_READING, flags, read_only);
}

static bool differs(const struct iol_switching *switching, const struct iol_part *part)
{
	return memcmp(switching->wanted + part->start, switching->before + part->start,
		      part->object.max_len) != 0;
}

static int restore_part(struct iolink_sensor *sensor);

static int count_restored(struct iolink_sensor *sensor)
{
	sensor->switching.parts_written--;
	return restore_part(sensor);
}

static int restore_part(struct iolink_sensor *sensor)
{
	struct iol_switching *switching = &sensor->switching;

	for (; switching->parts_written; switching->parts_written--) {
		const struct iol_part *part =
			&switching->record->parts[switching->parts_written - 1];

		if (differs(switching, part))
			return iol_job_write(sensor, part->object.index,
					     switching->before + part->start, part->object.max_len,
					     count_restored);
	}
	return 0;
}

static int write_part(struct iolink_sensor *sensor)
{
	struct iol_switching *switching = &sensor->switching;
	const struct iolink_record *record = switching->record;

	if (sensor->job.refusal) {
		switching->parts_written--;
		return -1;
	}
	while (switching->parts_written < record->part_count) {
		const struct iol_part *part = &record->parts[switching->parts_written];

		if (!differs(switching, part)) {
			switching->parts_written++;
			continue;
		}
		iol_job_allow_refusal(sensor);
		if (iol_job_write(sensor, part->object.index, switching->wanted + part->start,
				  part->object.max_len, write_part))
			return -1;
		switching->parts_written++;
		return 0;
	}
	sensor->job.undo = (struct iol_undo){ .failed = "the change is made, but not read back" };
	return iol_switching_read(sensor, iol_job_back_up);
}

static int merge(struct iolink_sensor *sensor)
{
	struct iol_switching *switching = &sensor->switching;
	struct iolink_record *record = switching->record;

	memcpy(switching->before, record->octets, record->len);
	for (size_t i = 0; i < record->len; i++)
		switching->wanted[i] |= record->octets[i] & ~switching->mask[i];
	record->valid = false;
	switching->parts_written = 0;
	sensor->job.refusal = 0;
	sensor->job.activity = IOLINK_SENSOR_WRITING;
	sensor->job.undo = (struct iol_undo){
		.stage = restore_part,
		.activity = IOLINK_SENSOR_WRITING,
		.done = "the parameters are as they were",
		.failed = "the parameters may be partly written",
	};
	return write_part(sensor);
}

static int read_and_merge(struct iolink_sensor *sensor)
{
	return iol_switching_read(sensor, merge);
}

/* The same bits have to mean the same on both sides. */
static bool is_alike(const struct iolink_record *ours, const struct iolink_record *theirs)
{
	if (ours->len != theirs->len || ours->count != theirs->count)
		return false;
	for (size_t i = 0; i < ours->count; i++) {
		const struct iolink_field *a = &ours->fields[i], *b = &theirs->fields[i];

		if (a->coding != b->coding)
			return false;
		if (b->set && (a->measure.scale != b->measure.scale ||
			       a->measure.unit_code != b->measure.unit_code))
			return false;
	}
	return true;
}

/**
 * iolink_sensor_write_switching() - change parameters of a switching signal
 * @sensor: of a port that is open for writing; its profile is discovered
 * @changes: from iolink_profile_new_switching(). The fields that have been set are copied.
 * @flags: bits of &enum iolink_sensor_flag
 *
 * This reads the parameters, writes the objects that change, setpoints first, and reads all back
 * for iolink_sensor_get_switching(). If one write fails, those before it are taken back.
 *
 * Return: 0; or -1, with EREMOTEIO if the device refuses a value, EINVAL if @changes has another
 * layout, unit or scale than this device, or as iolink_sensor_read_switching() fails.
 */
int iolink_sensor_write_switching(struct iolink_sensor *sensor, const struct iolink_record *changes,
				  unsigned int flags)
{
	struct iol_switching *switching = &sensor->switching;

	if (iol_sensor_check_change(sensor, flags, true))
		return -1;
	if (!changes->signal || changes == switching->record)
		return iol_port_fail(sensor->port, EINVAL,
				     "%s is not a record of changes to switching parameters",
				     changes->label);
	if (iol_switching_choose(sensor, changes->signal))
		return -1;
	if (!is_alike(switching->record, changes))
		return iol_port_fail(sensor->port, EINVAL,
				     "the changes to %s are for another layout, unit or scale",
				     changes->label);
	memset(switching->wanted, 0, sizeof(switching->wanted));
	memset(switching->mask, 0, sizeof(switching->mask));
	for (const struct iolink_field *field = changes->fields;
	     field < changes->fields + changes->count; field++) {
		if (!field->set)
			continue;
		iol_put_bits(switching->wanted, changes->len, field->offset, field->bits,
			     iol_field_bits(field));
		iol_put_bits(switching->mask, changes->len, field->offset, field->bits, UINT32_MAX);
	}
	return iol_job_start(sensor, IOLINK_SENSOR_READING, flags, read_and_merge);
}

/**
 * iolink_sensor_get_switching() - get the switching parameters as they were last read
 * @sensor: a sensor
 *
 * Return: a record that lasts until the next read, write or teach starts. NULL unless the newest
 * of these has read them back, which a teach of all signals or of the default one does not.
 */
const struct iolink_record *iolink_sensor_get_switching(const struct iolink_sensor *sensor)
{
	const struct iolink_record *record = sensor->switching.record;

	return record && record->valid ? record : NULL;
}
