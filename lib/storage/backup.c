// SPDX-License-Identifier: LGPL-2.1-or-later
/* A stored set: the identity of a device, and its parameters as the standard's objects. */
#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include <zlib.h>

#include "backup.h"

/* Lower indexes are the pages, SystemCommand and data storage itself. */
#define FIRST_INDEX 4

uint32_t iol_get_be(const uint8_t *octets, size_t len)
{
	uint32_t value = 0;

	while (len--)
		value = value << 8 | *octets++;
	return value;
}

int iol_backup_add(struct iolink_context *ctx, struct iolink_backup *backup, uint16_t index,
		   uint8_t subindex, const void *data, size_t len)
{
	const uint8_t head[IOL_OBJECT_HEAD] = { index >> 8, index, subindex, len };

	if (index < FIRST_INDEX)
		return iol_fail(ctx, NULL, EINVAL, "index %u cannot be part of a backup", index);
	if (len > IOLINK_ISDU_MAX)
		return iol_fail(ctx, NULL, EINVAL, "index 0x%02x has %zu octets (at most %d)",
				index, len, IOLINK_ISDU_MAX);
	if (sizeof(head) + len > sizeof(backup->content) - backup->len)
		return iol_fail(ctx, NULL, EFBIG, "the objects take more than %d octets",
				IOLINK_BACKUP_CONTENT_MAX);
	memcpy(backup->content + backup->len, head, sizeof(head));
	memcpy(backup->content + backup->len + sizeof(head), data, len);
	backup->len += sizeof(head) + len;
	backup->count++;
	return 0;
}

bool iol_same_kind(const struct iolink_backup *a, const struct iolink_backup *b)
{
	return a->vendor_id == b->vendor_id && a->device_id == b->device_id;
}

bool iol_same_content(const struct iolink_backup *a, const struct iolink_backup *b)
{
	return iol_same_kind(a, b) && a->len == b->len && !memcmp(a->content, b->content, a->len);
}

uint32_t iol_backup_crc(const struct iolink_backup *backup)
{
	const uint32_t head[] = {
		htobe32(backup->vendor_id),
		htobe32(backup->device_id),
		htobe32(backup->function_id),
		htobe32(backup->checksum),
		htobe32((uint64_t)backup->time >> 32),
		htobe32(backup->time),
		htobe32(backup->pending),
	};
	uLong crc = crc32(0, (const Bytef *)head, sizeof(head));

	crc = crc32(crc, (const Bytef *)backup->serial, strlen(backup->serial) + 1);
	return crc32(crc, backup->content, backup->len);
}

static int add_content(struct iolink_context *ctx, struct iolink_backup *backup,
		       const uint8_t *content, size_t len)
{
	while (backup->len < len) {
		const uint8_t *object = content + backup->len;
		size_t left = len - backup->len;

		if (left < IOL_OBJECT_HEAD || left - IOL_OBJECT_HEAD < object[3])
			return iol_fail(ctx, NULL, EINVAL, "the content ends within object %zu",
					backup->count + 1);
		if (iol_backup_add(ctx, backup, iol_get_be(object, 2), object[2],
				   object + IOL_OBJECT_HEAD, object[3]))
			return -1;
	}
	return 0;
}

/**
 * iolink_backup_new() - make a backup from the standard's header and content
 * @ctx: takes the error; may be NULL
 * @vendor_id: of the device
 * @device_id: of the device
 * @function_id: of the device; 0 if it is not known
 * @checksum: the device's Parameter_Checksum; 0 if it is not known
 * @content: objects of index (2 octets, the high one first), subindex, length and data
 * @len: up to %IOLINK_BACKUP_CONTENT_MAX octets
 *
 * Return: a backup; or NULL, with EFBIG, or with EINVAL for an ID out of range, an object that is
 * cut off or longer than %IOLINK_ISDU_MAX, and an index below 4.
 */
struct iolink_backup *iolink_backup_new(struct iolink_context *ctx, uint32_t vendor_id,
					uint32_t device_id, uint32_t function_id, uint32_t checksum,
					const void *content, size_t len)
{
	struct iolink_backup *backup;

	if (vendor_id > 0xffff || device_id > 0xffffff || function_id > 0xffff) {
		iol_fail(ctx, NULL, EINVAL, "the IDs %u:%u:%u are out of range", vendor_id,
			 device_id, function_id);
		return NULL;
	}
	backup = iol_alloc(ctx, sizeof(*backup));
	if (!backup)
		return NULL;
	backup->vendor_id = vendor_id;
	backup->device_id = device_id;
	backup->function_id = function_id;
	backup->checksum = checksum;
	if (!add_content(ctx, backup, content, len))
		return backup;
	free(backup);
	return NULL;
}

/**
 * iolink_backup_free() - free a backup
 * @backup: a backup, or NULL
 */
void iolink_backup_free(struct iolink_backup *backup)
{
	free(backup);
}

/**
 * iolink_backup_get_vendor_id() - tell whose device a backup is of
 * @backup: a backup
 *
 * Return: the VendorID.
 */
uint32_t iolink_backup_get_vendor_id(const struct iolink_backup *backup)
{
	return backup->vendor_id;
}

/**
 * iolink_backup_get_device_id() - tell which kind of device a backup is of
 * @backup: a backup
 *
 * Return: the DeviceID.
 */
uint32_t iolink_backup_get_device_id(const struct iolink_backup *backup)
{
	return backup->device_id;
}

/**
 * iolink_backup_get_function_id() - get the FunctionID in the header of a backup
 * @backup: a backup
 *
 * Return: the FunctionID.
 */
uint32_t iolink_backup_get_function_id(const struct iolink_backup *backup)
{
	return backup->function_id;
}

/**
 * iolink_backup_get_checksum() - get the Parameter_Checksum in the header of a backup
 * @backup: a backup
 *
 * Return: what the device gave after the newest transfer; it can only be compared.
 */
uint32_t iolink_backup_get_checksum(const struct iolink_backup *backup)
{
	return backup->checksum;
}

/**
 * iolink_backup_get_serial() - tell which device was the last to have these parameters
 * @backup: a backup
 *
 * Return: its serial number, or an empty text. Escape it for display.
 */
const char *iolink_backup_get_serial(const struct iolink_backup *backup)
{
	return backup->serial;
}

/**
 * iolink_backup_get_time() - tell when a backup was uploaded
 * @backup: a backup
 *
 * Return: seconds since 1970, or 0 if that is not known.
 */
int64_t iolink_backup_get_time(const struct iolink_backup *backup)
{
	return backup->time;
}

/**
 * iolink_backup_is_pending() - tell whether an imported backup still waits for a device
 * @backup: a backup
 *
 * Return: true if the next start-up downloads it, even to a device that asks for an upload.
 */
bool iolink_backup_is_pending(const struct iolink_backup *backup)
{
	return backup->pending;
}

/**
 * iolink_backup_get_count() - count the objects of a backup
 * @backup: a backup
 *
 * Return: their number.
 */
size_t iolink_backup_get_count(const struct iolink_backup *backup)
{
	return backup->count;
}

/**
 * iolink_backup_get_content() - get the objects in the standard's form
 * @backup: a backup
 * @len: takes the number of octets
 *
 * Return: octets as iolink_backup_new() takes them.
 */
const uint8_t *iolink_backup_get_content(const struct iolink_backup *backup, size_t *len)
{
	*len = backup->len;
	return backup->content;
}

/**
 * iolink_backup_get_object() - get one parameter of a backup
 * @backup: a backup
 * @position: from 0, in the order of the device's index list
 * @index: takes its index
 * @subindex: takes its subindex
 * @len: takes the number of its octets
 *
 * Return: the octets, or NULL past the last object.
 */
const uint8_t *iolink_backup_get_object(const struct iolink_backup *backup, size_t position,
					uint16_t *index, uint8_t *subindex, size_t *len)
{
	const uint8_t *object = backup->content;

	if (position >= backup->count)
		return NULL;
	while (position--)
		object += IOL_OBJECT_HEAD + object[3];
	*index = iol_get_be(object, 2);
	*subindex = object[2];
	*len = object[3];
	return object + IOL_OBJECT_HEAD;
}
