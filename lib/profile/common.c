// SPDX-License-Identifier: LGPL-2.1-or-later
/* The Common Profile: identification, diagnosis, tags and the locator. */
#include <string.h>

#include "../iodd/scalar.h"
#include "sensor.h"

#define DETAIL_LEN 3

static int fail_length(struct iolink_sensor *sensor, const char *name, const char *expected)
{
	return iol_port_fail(sensor->port, EMSGSIZE,
			     "the length contradicts the profile: %s has %zu octets, not %s", name,
			     sensor->job.len, expected);
}

/* Entries of zeros are free slots, and may lie anywhere. */
static int take_details(struct iolink_sensor *sensor)
{
	static const uint8_t free_slot[DETAIL_LEN];
	struct iol_common *common = &sensor->common;
	const struct iol_job *job = &sensor->job;

	if (iol_job_note_refusal(sensor))
		return -1;
	if (job->len % DETAIL_LEN)
		return fail_length(sensor, "DetailedDeviceStatus", "a multiple of 3");
	for (size_t at = 0; at < job->len; at += DETAIL_LEN) {
		if (memcmp(job->data + at, free_slot, DETAIL_LEN) == 0)
			continue;
		memcpy(common->details + common->details_len, job->data + at, DETAIL_LEN);
		common->details_len += DETAIL_LEN;
	}
	common->diagnosed = true;
	return 0;
}

static int take_status(struct iolink_sensor *sensor)
{
	const struct iol_job *job = &sensor->job;

	if (iol_job_note_refusal(sensor))
		return -1;
	if (!job->refusal && job->len != 1)
		return fail_length(sensor, "DeviceStatus", "1");
	if (!job->refusal)
		sensor->common.device_status = job->data[0];
	iol_job_allow_refusal(sensor);
	return iol_job_read(sensor, IOLINK_INDEX_DETAILED_STATUS, take_details);
}

static void forget_diagnosis(struct iol_common *common)
{
	common->diagnosed = false;
	common->device_status = -1;
	common->details_len = 0;
}

static int read_status(struct iolink_sensor *sensor)
{
	forget_diagnosis(&sensor->common);
	iol_job_allow_refusal(sensor);
	return iol_job_read(sensor, IOLINK_INDEX_DEVICE_STATUS, take_status);
}

static int keep_text(struct iolink_sensor *sensor)
{
	const struct iol_job *job = &sensor->job;
	size_t slot = job->index - IOLINK_INDEX_VENDOR_NAME;

	sensor->common.has_text[slot] = !job->refusal;
	memcpy(sensor->common.texts[slot], job->data, job->len);
	sensor->common.texts[slot][job->len] = '\0';
	return iol_job_note_refusal(sensor);
}

static int take_text(struct iolink_sensor *sensor)
{
	if (keep_text(sensor))
		return -1;
	if (sensor->job.index == IOLINK_INDEX_PRODUCT_URI)
		return read_status(sensor);
	iol_job_allow_refusal(sensor);
	return iol_job_read(sensor, sensor->job.index + 1, take_text);
}

static int read_texts(struct iolink_sensor *sensor)
{
	forget_diagnosis(&sensor->common);
	iol_job_allow_refusal(sensor);
	return iol_job_read(sensor, IOLINK_INDEX_VENDOR_NAME, take_text);
}

/**
 * iolink_sensor_identify() - read the names, revisions and tags of a device, and its diagnosis
 * @sensor: a sensor
 * @flags: bits of &enum iolink_sensor_flag
 *
 * An object that the device lacks is no failure: its text is NULL, and its refusal is kept.
 *
 * Return: 0, or -1 as iolink_sensor_diagnose() fails.
 */
int iolink_sensor_identify(struct iolink_sensor *sensor, unsigned int flags)
{
	if (iol_job_check(sensor, flags))
		return -1;
	return iol_job_start(sensor, IOLINK_SENSOR_READING, flags, read_texts);
}

/**
 * iolink_sensor_diagnose() - read the status and the detailed status of a device
 * @sensor: a sensor
 * @flags: bits of &enum iolink_sensor_flag
 *
 * Return: 0; or -1, with EMSGSIZE for a wrong length, EOPNOTSUPP for a device without ISDU,
 * EALREADY during a job, ETIMEDOUT, EINTR, ENOLINK, or as iolink_reply_check() fails.
 */
int iolink_sensor_diagnose(struct iolink_sensor *sensor, unsigned int flags)
{
	if (iol_job_check(sensor, flags))
		return -1;
	return iol_job_start(sensor, IOLINK_SENSOR_READING, flags, read_status);
}

/**
 * iolink_sensor_get_text() - get a name, a revision or a tag
 * @sensor: a sensor
 * @index: from %IOLINK_INDEX_VENDOR_NAME to %IOLINK_INDEX_PRODUCT_URI
 *
 * Return: the text up to its first zero, as the device sent it, so escape it for display. It lasts
 * until it is read again. NULL if it has not been read, or the device has none.
 */
const char *iolink_sensor_get_text(const struct iolink_sensor *sensor, enum iolink_index index)
{
	size_t slot = (size_t)index - IOLINK_INDEX_VENDOR_NAME;

	return slot < IOL_TEXT_COUNT && sensor->common.has_text[slot] ? sensor->common.texts[slot] :
									NULL;
}

/**
 * iolink_sensor_get_refusal() - tell why an object is missing
 * @sensor: a sensor
 * @index: up to %IOLINK_INDEX_DETAILED_STATUS
 *
 * Return: the two code octets with which the device refused the newest request for it, or 0.
 */
uint16_t iolink_sensor_get_refusal(const struct iolink_sensor *sensor, enum iolink_index index)
{
	return (size_t)index < ARRAY_SIZE(sensor->common.refusals) ?
		       sensor->common.refusals[index] :
		       0;
}

/**
 * iolink_sensor_get_device_status() - get the status from the newest diagnosis
 * @sensor: a sensor
 *
 * Return: 0 for ok, 1 maintenance, 2 out of specification, 3 functional check, 4 failure; or -1
 * with ENODATA if it has not been read, or the device has none.
 */
int iolink_sensor_get_device_status(const struct iolink_sensor *sensor)
{
	if (sensor->common.device_status >= 0)
		return sensor->common.device_status;
	return iol_port_fail(sensor->port, ENODATA, "%s",
			     sensor->common.diagnosed ? "the device has no DeviceStatus" :
							"the diagnosis has not been read");
}

/**
 * iolink_sensor_get_detail() - walk through the pending events of the newest diagnosis
 * @sensor: a sensor
 * @index: from 0
 * @qualifier: takes the event's qualifier
 * @code: takes its code, for iolink_event_code_text()
 *
 * Return: 0, or -1 with ENOENT past the last one.
 */
int iolink_sensor_get_detail(const struct iolink_sensor *sensor, size_t index, uint8_t *qualifier,
			     uint16_t *code)
{
	const uint8_t *entry;

	if (index >= sensor->common.details_len / DETAIL_LEN)
		return iol_fail(NULL, NULL, ENOENT, "no such event");
	entry = sensor->common.details + index * DETAIL_LEN;
	*qualifier = entry[0];
	*code = entry[1] << 8 | entry[2];
	return 0;
}

/**
 * iolink_sensor_is_ok() - tell whether a device has nothing to report
 * @sensor: a sensor
 *
 * Return: true if the newest diagnosis was read to its end, with no status but 0 and no event.
 */
bool iolink_sensor_is_ok(const struct iolink_sensor *sensor)
{
	const struct iol_common *common = &sensor->common;

	return common->diagnosed && common->device_status <= 0 && !common->details_len;
}

static int write_tag(struct iolink_sensor *sensor);

static int take_tag(struct iolink_sensor *sensor)
{
	return keep_text(sensor) ? -1 : write_tag(sensor);
}

static int read_tag_back(struct iolink_sensor *sensor)
{
	struct iol_job *job = &sensor->job;

	iol_job_note_refusal(sensor);
	if (job->refusal == IOL_ERROR_TYPE_NO_INDEX && job->index != IOLINK_INDEX_APPLICATION_TAG)
		return take_tag(sensor);
	if (job->refusal)
		return -1;
	job->undo.failed = "the tags before it are written";
	return iol_job_read(sensor, job->index, take_tag);
}

static int write_tag(struct iolink_sensor *sensor)
{
	struct iol_job *job = &sensor->job;

	while (job->position < IOL_TAG_COUNT) {
		size_t tag = job->position++;
		const char *text = sensor->common.tags[tag];

		if (!sensor->common.tag_wanted[tag])
			continue;
		iol_job_allow_refusal(sensor);
		/* An empty text travels as one zero. */
		return iol_job_write(sensor, IOLINK_INDEX_APPLICATION_TAG + tag, text,
				     *text ? strlen(text) : 1, read_tag_back);
	}
	return iol_job_back_up(sensor);
}

static int check_tag(struct iolink_sensor *sensor, const char *name, const char *text)
{
	size_t len = strlen(text), step;

	if (len > IOL_TAG_LEN)
		return iol_port_fail(sensor->port, EMSGSIZE,
				     "the %s tag has %zu octets (at most %d)", name, len,
				     IOL_TAG_LEN);
	for (size_t at = 0; at < len; at += step) {
		step = iol_utf8_len((const uint8_t *)text + at, len - at);
		if (!step)
			return iol_port_fail(sensor->port, EILSEQ, "the %s tag is not UTF-8", name);
	}
	return 0;
}

/**
 * iolink_sensor_write_tags() - write the tags of a device, and read them back
 * @sensor: of a port that is open for writing
 * @application: up to 32 octets of UTF-8, or NULL to leave the tag alone
 * @function: likewise
 * @location: likewise
 * @flags: bits of &enum iolink_sensor_flag
 *
 * All three are checked before the first is sent. Many devices have no function or location tag:
 * that is no failure, and iolink_sensor_get_refusal() tells of it.
 *
 * Return: 0; or -1, with EMSGSIZE or EILSEQ for a bad text and EREMOTEIO for any other refusal.
 */
int iolink_sensor_write_tags(struct iolink_sensor *sensor, const char *application,
			     const char *function, const char *location, unsigned int flags)
{
	static const char *const names[IOL_TAG_COUNT] = { "application", "function", "location" };
	const char *const texts[IOL_TAG_COUNT] = { application, function, location };
	struct iol_common *common = &sensor->common;

	if (iol_job_check(sensor, flags))
		return -1;
	for (size_t tag = 0; tag < IOL_TAG_COUNT; tag++) {
		common->tag_wanted[tag] = texts[tag];
		if (!texts[tag])
			continue;
		if (check_tag(sensor, names[tag], texts[tag]))
			return -1;
		memcpy(common->tags[tag], texts[tag], strlen(texts[tag]) + 1);
	}
	return iol_job_start(sensor, IOLINK_SENSOR_WRITING, flags, write_tag);
}

static int command_locator(struct iolink_sensor *sensor)
{
	return iol_job_command(sensor,
			       sensor->common.locate ? IOL_COMMAND_LOCATOR_START :
						       IOL_COMMAND_LOCATOR_STOP,
			       iol_job_end);
}

/**
 * iolink_sensor_locate() - make a device flash, so that a person can find it
 * @sensor: of a port that is open for writing
 * @flash: true to start, false to stop. The device stops by itself after ten minutes.
 * @flags: bits of &enum iolink_sensor_flag
 *
 * Return: 0; or -1, with ENOTSUP if a discovered profile has no locator, and EREMOTEIO if the
 * device refuses.
 */
int iolink_sensor_locate(struct iolink_sensor *sensor, bool flash, unsigned int flags)
{
	if (iol_job_check(sensor, flags))
		return -1;
	if (sensor->profile && !iolink_profile_has(sensor->profile, IOL_CLASS_LOCATOR))
		return iol_port_fail(sensor->port, ENOTSUP,
				     "the device has no locator (class 0x8101)");
	sensor->common.locate = flash;
	return iol_job_start(sensor, IOLINK_SENSOR_WRITING, flags, command_locator);
}
