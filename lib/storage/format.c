// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The file of a backup. Its CRC covers the values and not the text, so it survives what editors
 * and mail do to line ends, spaces and encodings.
 */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../file.h"
#include "../param/params.h"
#include "backup.h"

#define FORMAT		1
#define HEAD_SECTION	"iolink-backup"
#define OBJECTS_SECTION "objects"
#define TIME_FORMAT	"%Y-%m-%d %H:%M:%S"

enum head_key {
	HEAD_FORMAT,
	HEAD_VENDOR_ID,
	HEAD_DEVICE_ID,
	HEAD_FUNCTION_ID,
	HEAD_CHECKSUM,
	HEAD_PENDING,
	HEAD_CRC,
	HEAD_SERIAL, /* the first that is no number */
	HEAD_TIME,
	HEAD_COUNT,
};

static const struct {
	const char *name;
	uint32_t max;
} head_keys[] = {
	[HEAD_FORMAT] = { "format", UINT32_MAX },
	[HEAD_VENDOR_ID] = { "vendor-id", 0xffff },
	[HEAD_DEVICE_ID] = { "device-id", 0xffffff },
	[HEAD_FUNCTION_ID] = { "function-id", 0xffff },
	[HEAD_CHECKSUM] = { "parameter-checksum", UINT32_MAX },
	[HEAD_PENDING] = { "pending", 1 },
	[HEAD_CRC] = { "crc", UINT32_MAX },
	[HEAD_SERIAL] = { "serial-number" },
	[HEAD_TIME] = { "time" },
};

struct parser {
	struct iolink_context *ctx;
	struct iolink_backup *backup;
	uint32_t numbers[HEAD_SERIAL];
	bool seen[HEAD_COUNT];
};

static int take_time(struct parser *parser, const char *value)
{
	struct tm time = { 0 };
	const char *end = strptime(value, TIME_FORMAT, &time);

	if (!end)
		end = strptime(value, "%Y-%m-%dT%H:%M:%S", &time);
	if (!end || *end)
		return iol_fail(parser->ctx, NULL, EBADMSG,
				"'%s' is not a time such as 2026-12-21 18:30:00",
				iol_excerpt(iol_span_of(value)).text);
	parser->backup->time = timegm(&time);
	return 0;
}

static int take_serial(struct parser *parser, const char *value)
{
	uint8_t *serial = (uint8_t *)parser->backup->serial;

	return iolink_parse_octets(parser->ctx, value, serial, IOLINK_SERIAL_MAX) < 0 ? -1 : 0;
}

static int take_head(struct parser *parser, const char *key, const char *value)
{
	struct iolink_context *ctx = parser->ctx;
	size_t which = 0;

	while (which < HEAD_COUNT && !iol_span_is(iol_span_of(key), head_keys[which].name))
		which++;
	if (which == HEAD_COUNT)
		return iol_fail(ctx, NULL, EBADMSG, "'%s' is not a key of [%s]", key, HEAD_SECTION);
	if (parser->seen[which])
		return iol_fail(ctx, NULL, EBADMSG, "%s is given twice", head_keys[which].name);
	parser->seen[which] = true;

	if (which == HEAD_SERIAL)
		return take_serial(parser, value);
	if (which == HEAD_TIME)
		return take_time(parser, value);
	if (iolink_parse_number(ctx, value, head_keys[which].max, &parser->numbers[which]))
		return -1;
	if (which == HEAD_FORMAT && parser->numbers[which] != FORMAT)
		return iol_fail(ctx, NULL, EPROTONOSUPPORT,
				"the file has format %u, and this version reads format %d",
				parser->numbers[which], FORMAT);
	return 0;
}

static int take_object(struct parser *parser, const char *key, const char *value)
{
	const char *dot = strchrnul(key, '.');
	struct iolink_context *ctx = parser->ctx;
	uint8_t data[IOLINK_ISDU_MAX];
	uint32_t index, subindex = 0;
	int len;

	if (iolink_parse_number(ctx, iol_excerpt(iol_trim(key, dot - key)).text, UINT16_MAX,
				&index) ||
	    (*dot && iolink_parse_number(ctx, dot + 1, UINT8_MAX, &subindex)))
		return -1;
	len = iolink_parse_octets(ctx, value, data, sizeof(data));
	return len < 0 ? -1 : iol_backup_add(ctx, parser->backup, index, subindex, data, len);
}

static int take_pair(void *user, const char *section, const char *key, const char *value,
		     unsigned int line)
{
	struct parser *parser = user;

	(void)line;
	if (iol_span_is(iol_span_of(section), HEAD_SECTION))
		return take_head(parser, key, value);
	if (iol_span_is(iol_span_of(section), OBJECTS_SECTION))
		return take_object(parser, key, value);
	return iol_fail(parser->ctx, NULL, EBADMSG,
			"not a backup: '%s' stands neither under [%s] nor under [%s]", key,
			HEAD_SECTION, OBJECTS_SECTION);
}

static int parse(struct iolink_context *ctx, const char *name, const char *text,
		 struct iolink_backup *backup)
{
	struct parser parser = { .ctx = ctx, .backup = backup };

	if (iol_read_pairs(ctx, name, text, take_pair, &parser)) {
		if (errno != EPROTONOSUPPORT && errno != ENOMEM)
			errno = EBADMSG;
		if (ctx)
			ctx->error.errnum = errno;
		return -1;
	}
	for (size_t i = 0; i < HEAD_COUNT; i++)
		if (!parser.seen[i])
			return iol_fail(ctx, name, EBADMSG, "not a whole backup: [%s] has no %s",
					HEAD_SECTION, head_keys[i].name);
	backup->vendor_id = parser.numbers[HEAD_VENDOR_ID];
	backup->device_id = parser.numbers[HEAD_DEVICE_ID];
	backup->function_id = parser.numbers[HEAD_FUNCTION_ID];
	backup->checksum = parser.numbers[HEAD_CHECKSUM];
	backup->pending = parser.numbers[HEAD_PENDING];
	if (parser.numbers[HEAD_CRC] != iol_backup_crc(backup))
		return iol_fail(ctx, name, EBADMSG,
				"the backup is damaged or was edited: its CRC does not match");
	return 0;
}

/**
 * iolink_backup_parse() - read the file of a backup from memory
 * @ctx: takes the error; may be NULL
 * @name: what messages call the file
 * @data: UTF-8 or UTF-16, with any line ends
 * @len: up to %IOLINK_BACKUP_FILE_MAX octets
 *
 * Return: a backup; or NULL, with EFBIG, EPROTONOSUPPORT for a later format, and EBADMSG for a
 * file that is damaged or no backup.
 */
struct iolink_backup *iolink_backup_parse(struct iolink_context *ctx, const char *name,
					  const void *data, size_t len)
{
	struct iolink_backup *backup;
	char *text;

	if (len > IOLINK_BACKUP_FILE_MAX) {
		iol_fail(ctx, name, EFBIG, "the file of a backup has at most %d KiB",
			 IOLINK_BACKUP_FILE_MAX >> 10);
		return NULL;
	}
	text = iol_params_decode(ctx, name, data, len);
	backup = text ? iol_alloc(ctx, sizeof(*backup)) : NULL;
	if (backup && parse(ctx, name, text, backup)) {
		free(backup);
		backup = NULL;
	}
	free(text);
	return backup;
}

/**
 * iolink_backup_load() - read the file of a backup
 * @ctx: takes the error; may be NULL
 * @path: a file or a pipe
 *
 * Return: as iolink_backup_parse(), or NULL with the errno of opening or reading.
 */
struct iolink_backup *iolink_backup_load(struct iolink_context *ctx, const char *path)
{
	size_t len;
	char *data = iol_file_read(ctx, path, IOLINK_BACKUP_FILE_MAX, &len);
	struct iolink_backup *backup = data ? iolink_backup_parse(ctx, path, data, len) : NULL;

	free(data);
	return backup;
}

static void put_octets(FILE *file, const uint8_t *data, size_t len)
{
	fputs(len ? " = " : " =", file);
	while (len--)
		fprintf(file, "%02x", *data++);
	fputc('\n', file);
}

static void put_head(FILE *file, const struct iolink_backup *backup)
{
	time_t seconds = (time_t)backup->time;
	struct tm time = { 0 };
	char when[64];

	gmtime_r(&seconds, &time);
	strftime(when, sizeof(when), TIME_FORMAT, &time);
	fprintf(file,
		"# The parameters of an IO-Link device. Do not edit: a CRC covers all values.\n"
		"[" HEAD_SECTION "]\nformat = %d\ncrc = 0x%08x\n"
		"vendor-id = %u\ndevice-id = %u\nfunction-id = %u\n"
		"parameter-checksum = 0x%08x\ntime = %s\npending = %d\nserial-number",
		FORMAT, iol_backup_crc(backup), backup->vendor_id, backup->device_id,
		backup->function_id, backup->checksum, when, backup->pending);
	put_octets(file, (const uint8_t *)backup->serial, strlen(backup->serial));
}

/**
 * iolink_backup_format() - make the text of a backup's file
 * @ctx: takes the error; may be NULL
 * @backup: a backup
 *
 * Return: lines of ASCII to free(), or NULL without memory.
 */
char *iolink_backup_format(struct iolink_context *ctx, const struct iolink_backup *backup)
{
	const uint8_t *data;
	char *text = NULL;
	size_t size, len;
	uint8_t subindex;
	uint16_t index;
	bool failed;
	FILE *file = open_memstream(&text, &size);

	if (!file) {
		iol_fail_memory(ctx);
		return NULL;
	}
	put_head(file, backup);
	fputs("\n[" OBJECTS_SECTION "]\n", file);
	for (size_t i = 0; (data = iolink_backup_get_object(backup, i, &index, &subindex, &len));
	     i++) {
		fprintf(file, "0x%04x.%u", index, subindex);
		put_octets(file, data, len);
	}
	failed = ferror(file);
	if (!fclose(file) && !failed && text)
		return text;
	free(text);
	iol_fail_memory(ctx);
	return NULL;
}

/**
 * iolink_backup_save() - write a backup to a file
 * @ctx: takes the error; may be NULL
 * @backup: a backup
 * @path: a file, which is replaced wholly or not at all; or a pipe or terminal
 *
 * Return: 0, or -1 with the errno of the file system.
 */
int iolink_backup_save(struct iolink_context *ctx, const struct iolink_backup *backup,
		       const char *path)
{
	char *text = iolink_backup_format(ctx, backup);
	int ret = text ? iol_file_save(ctx, path, text) : -1;

	free(text);
	return ret;
}
