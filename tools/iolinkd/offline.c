// SPDX-License-Identifier: GPL-2.0
/*
 * The offline parameter file of a port. It is written once, and again when it has changed. A
 * replacement device gets the stored set instead, and the file only where there is none.
 */
#include <errno.h>
#include <malloc.h>
#include <stdio.h>
#include <string.h>

#include <iolink-param.h>

#include "iolinkd.h"

#define SUFFIX		    ".written"
#define INDEX_SERIAL_NUMBER 0x15
#define PROBLEMS_MAX	    10

/* A record is its format, the checksum of the file, and the serial number in hex. */
#define FILE_PART_LEN strlen("1 00000000 ")

/* Comments, empty lines and indentation are no reason to write again. */
static uint32_t checksum_of(const struct iolink_params *params)
{
	const char *text = iolink_params_get_text(params);
	uint32_t sum = 0;

	while (*(text += strspn(text, " \t\n"))) {
		size_t len = strcspn(text, "\n");

		if (*text != '#' && *text != ';')
			sum = checksum_add(checksum_add(sum, text, len), "\n", 1);
		text += len;
	}
	return sum;
}

static void describe(const struct iolink_params *params, const char *serial,
		     char record[RECORD_SIZE])
{
	snprintf(record, RECORD_SIZE, "1 %08x %s\n", checksum_of(params), serial);
}

static void remember(struct site *site, struct offline *offline, const char *record)
{
	char *path;

	if (!strcmp(offline->written, record))
		return;
	snprintf(offline->written, sizeof(offline->written), "%s", record);
	path = record_path(site->store, site->id, SUFFIX);
	record_write(path, record);
	free(path);
}

void offline_use(struct site *site, struct offline *offline, char *path)
{
	free(offline->path);
	offline->path = path;
	if (path) {
		char *record = record_path(site->store, site->id, SUFFIX);

		record_read(record, offline->written);
		free(record);
	}
}

bool offline_has_changed(struct site *site, const struct offline *offline)
{
	struct iolink_params *params = iolink_params_load(site->ctx, offline->path);
	char record[RECORD_SIZE];

	/* A file that cannot be read is reported when a device needs it. */
	if (!params)
		return false;
	describe(params, "", record);
	iolink_params_free(params);
	return strncmp(record, offline->written, FILE_PART_LEN) != 0;
}

/* Empty for a device that has none. */
static int read_serial(struct iolink_port *port, char hex[HEX_SIZE(IOLINK_SERIAL_MAX)])
{
	uint8_t serial[IOLINK_ISDU_MAX];
	int len = iolink_port_read_parameter(port, INDEX_SERIAL_NUMBER, 0, serial, sizeof(serial),
					     IOLINK_FOREVER);

	if (len < 0 && errno != EREMOTEIO && errno != EOPNOTSUPP)
		return -1;
	format_hex(hex, serial, len < 0 ? 0 : len < IOLINK_SERIAL_MAX ? len : IOLINK_SERIAL_MAX);
	return 0;
}

struct transfer {
	struct site *site;
	struct offline *offline;
};

static int on_step(void *user, size_t done, size_t total, const struct iolink_variable *variable)
{
	struct transfer *transfer = user;

	(void)total;
	/* From the first write on, the device no longer has the file that was written last. */
	if (!done && variable)
		remember(transfer->site, transfer->offline, "");
	return transfer->site->stopping;
}

static int download(struct site *site, struct offline *offline, struct iolink_params *params,
		    struct iolink_port *port, uint32_t generation)
{
	struct iolink_catalogue *catalogue = must(iolink_catalogue_new(site->ctx));
	struct transfer transfer = { site, offline };
	struct iolink_binding *binding;
	int ret = -1;

	binding = iolink_bind_catalogue(port, catalogue, iolink_params_get_language(params), 0);
	/* A later link has not been checked yet. Its own turn follows. */
	if (binding && iolink_binding_get_generation(binding) != generation)
		ret = 1;
	else if (binding)
		ret = iolink_params_download(params, binding, IOLINK_ROLE_SPECIALIST, 0, on_step,
					     &transfer);
	iolink_binding_free(binding);
	iolink_catalogue_free(catalogue);
	malloc_trim(0);
	return ret;
}

static const char *without_subject(const char *message, const char *subject)
{
	size_t len = strlen(subject);

	if (strncmp(message, subject, len) != 0 || strncmp(message + len, ": ", 2) != 0)
		return message;
	return message + len + 2;
}

static void log_failure(struct site *site, const struct offline *offline,
			const struct iolink_params *params)
{
	const char *cause = without_subject(error_of(site->ctx), site->name);

	log_line(LOG_ERR, "%s: %s is not written: %s", site->name, offline->path,
		 without_subject(cause, offline->path));
	for (size_t i = 0; params && i < PROBLEMS_MAX && iolink_params_get_problem(params, i); i++)
		if (strcmp(cause, iolink_params_get_problem(params, i)) != 0)
			log_line(LOG_ERR, "%s: %s", site->name,
				 iolink_params_get_problem(params, i));
}

enum iolink_preparation offline_prepare(struct site *site, struct offline *offline,
					struct iolink_port *port, uint32_t generation,
					bool has_backup)
{
	struct iolink_params *params = iolink_params_load(site->ctx, offline->path);
	enum iolink_preparation result = IOLINK_PREPARED_FAILED;
	char serial[HEX_SIZE(IOLINK_SERIAL_MAX)];
	int ret = -1;

	if (params && !read_serial(port, serial)) {
		describe(params, serial, offline->pending);
		if (!strncmp(offline->pending, offline->written,
			     has_backup ? FILE_PART_LEN : RECORD_SIZE)) {
			iolink_params_free(params);
			return IOLINK_PREPARED_NOTHING;
		}
		ret = download(site, offline, params, port, generation);
	}
	if (ret < 0) {
		log_failure(site, offline, params);
	} else if (!ret) {
		log_line(LOG_NOTICE, "%s: %s is written to the device", site->name, offline->path);
		result = IOLINK_PREPARED_WRITTEN;
	}
	if (ret)
		offline_conclude(site, offline, false);
	iolink_params_free(params);
	return result;
}

void offline_conclude(struct site *site, struct offline *offline, bool done)
{
	if (done && *offline->pending)
		remember(site, offline, offline->pending);
	*offline->pending = '\0';
}
