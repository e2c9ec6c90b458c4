// SPDX-License-Identifier: GPL-2.0
/* The log. Each message stays one line, whatever text it quotes. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "iolinkd.h"

static bool goes_to_journal(void)
{
	const char *journal = getenv("JOURNAL_STREAM");
	struct stat file;
	char stream[48];

	if (!journal || fstat(STDERR_FILENO, &file))
		return false;
	snprintf(stream, sizeof(stream), "%ju:%ju", (uintmax_t)file.st_dev, (uintmax_t)file.st_ino);
	return !strcmp(journal, stream);
}

void log_line(int priority, const char *format, ...)
{
	char *text, *escaped;
	va_list args;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);

	/* The lock also covers the locale that text_escape() makes at its first use. */
	flockfile(stderr);
	escaped = text_escape(text, strlen(text));
	if (goes_to_journal())
		fprintf(stderr, "<%d>%s\n", priority, escaped);
	else
		fprintf(stderr, "iolinkd: %s\n", escaped);
	funlockfile(stderr);
	free(escaped);
	free(text);
}

const char *error_of(const struct iolink_context *ctx)
{
	return iolink_error_get_message(iolink_get_error(ctx));
}

void log_changes(const char *subject, const struct iolink_config *before,
		 const struct iolink_config *after)
{
	char *changes = NULL;

	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		char was[IOLINK_VALUE_SIZE], is[IOLINK_VALUE_SIZE];

		if (!iolink_config_get_text(before, key, was, sizeof(was)) &&
		    !iolink_config_get_text(after, key, is, sizeof(is)) && strcmp(was, is) != 0)
			changes = join_text(changes,
					    format_text("%s %s", iolink_key_name(key), is));
	}
	if (changes)
		log_line(LOG_INFO, "%s: set %s", subject, changes);
	free(changes);
}

/* Steps on the way, and what the supervisor reports in words of its own. */
static bool is_news(const struct iolink_status *status)
{
	switch (iolink_status_get_reason(status)) {
	case IOLINK_REASON_STARTING:
	case IOLINK_REASON_GATE:
	case IOLINK_REASON_GATE_UNATTENDED:
	case IOLINK_REASON_PORT_OFF:
		return false;
	case IOLINK_REASON_POSTED_FAULT:
		return !iolink_status_get_storage_code(status);
	default:
		return true;
	}
}

void log_state(const struct iolink_status *status, char **last)
{
	const char *state = iolink_enum_name(IOLINK_ENUM_STATE, iolink_status_get_state(status));
	const struct iolink_device *device = iolink_status_get_device(status);
	enum iolink_reason reason = iolink_status_get_reason(status);
	bool absent = iolink_status_get_state(status) == IOLINK_STATE_NO_DEVICE;
	char *text, *mark;

	if (!is_news(status)) {
		/* After a device or a pause, an empty port is news again. */
		if (device || reason == IOLINK_REASON_PORT_OFF) {
			free(*last);
			*last = NULL;
		}
		return;
	}
	if (reason != IOLINK_REASON_NONE)
		text = format_text("%s: %s", state, iolink_enum_text(IOLINK_ENUM_REASON, reason));
	else if (device)
		text = format_text("%s: vendor %u, device %u", state,
				   iolink_device_get_vendor_id(device),
				   iolink_device_get_device_id(device));
	else
		text = format_text("%s", state);
	/* A lost device goes on to answer no wake-up, which is the same news. */
	mark = format_text("%s", absent ? state : text);
	if (!*last || strcmp(*last, mark) != 0)
		log_line(reason == IOLINK_REASON_NONE || reason == IOLINK_REASON_NO_REPLY ?
				 LOG_INFO :
				 LOG_WARNING,
			 "%s: %s", iolink_status_get_name(status), text);
	free(text);
	free(*last);
	*last = mark;
}
