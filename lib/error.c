// SPDX-License-Identifier: LGPL-2.1-or-later
/* The newest failure of a context. Recording one allocates nothing. */
#include <stdio.h>
#include <string.h>

#include "internal.h"

static bool continues(unsigned char octet)
{
	return (octet & 0xc0) == 0x80;
}

/*
 * The octets of a character that only prints itself, or 0. That is ASCII, the scripts from Latin to
 * Armenian, symbols and those of East Asia; it leaves out controls and changes of direction.
 */
static size_t printable_len(const unsigned char *text)
{
	unsigned int code;

	if (text[0] < 0x80)
		return text[0] >= ' ' && text[0] <= '~';
	if (!continues(text[1]))
		return 0;
	if ((text[0] & 0xe0) == 0xc0) {
		code = (text[0] & 0x1f) << 6 | (text[1] & 0x3f);
		return code >= 0xa0 && code < 0x590 ? 2 : 0;
	}
	if ((text[0] & 0xf0) != 0xe0 || !continues(text[2]))
		return 0;
	code = (text[0] & 0x0f) << 12 | (text[1] & 0x3f) << 6 | (text[2] & 0x3f);
	return code >= 0x2070 && code < 0xd800 ? 3 : 0;
}

/* Messages quote users, boards and descriptions, and go to terminals and logs. */
static void copy_printable(char *to, size_t size, const char *from)
{
	size_t len = 0;

	while (*from && len + sizeof("\\xff") <= size) {
		size_t step = printable_len((const unsigned char *)from);

		memcpy(to + len, from, step);
		len += step;
		from += step;
		if (!step)
			len += snprintf(to + len, size - len, "\\x%02x", (unsigned char)*from++);
	}
	to[len] = '\0';
}

static void set_message(struct iolink_error *error, const char *subject, const char *cause)
{
	char text[sizeof(error->message)] = "";

	if (subject)
		iol_append(text, sizeof(text), "%s: ", subject);
	iol_append(text, sizeof(text), "%s", cause);
	copy_printable(error->message, sizeof(error->message), text);
}

int iol_fail_va(struct iolink_context *ctx, const char *subject, int errnum, const char *format,
		va_list args)
{
	char cause[sizeof(ctx->error.message)];

	if (ctx) {
		errno = errnum; /* for %m */
		vsnprintf(cause, sizeof(cause), format, args);
		ctx->error = (struct iolink_error){ .errnum = errnum };
		set_message(&ctx->error, subject, cause);
	}
	errno = errnum;
	return -1;
}

int iol_fail(struct iolink_context *ctx, const char *subject, int errnum, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	iol_fail_va(ctx, subject, errnum, format, args);
	va_end(args);
	return -1;
}

int iol_fail_errno(struct iolink_context *ctx, const char *subject, const char *what)
{
	return iol_fail(ctx, subject, errno, "%s: %m", what);
}

int iol_fail_memory(struct iolink_context *ctx)
{
	return iol_fail(ctx, NULL, ENOMEM, "out of memory");
}

int iol_fail_extack(struct iolink_context *ctx, const char *subject, int errnum, const char *extack)
{
	/* The kernel's macros put the name of the module first. */
	static const char module[] = IOLINK_FAMILY_NAME ": ";
	size_t skip = strncmp(extack, module, strlen(module)) ? 0 : strlen(module);

	iol_fail(ctx, subject, errnum, "%s", extack + skip);
	copy_printable(ctx->error.extack, sizeof(ctx->error.extack), extack);
	return -1;
}

int iol_fail_within(struct iolink_context *ctx, const char *subject)
{
	if (ctx) {
		set_message(&ctx->error, subject, ctx->error.message);
		errno = ctx->error.errnum;
	}
	return -1;
}

/**
 * iolink_get_error() - get the newest failure of a context, or of anything made from it
 * @ctx: a context
 *
 * A call that succeeds may change it too, so look straight after a failure.
 *
 * Return: a record that belongs to the context. Before any failure its errno is 0 and its
 * message is empty.
 */
const struct iolink_error *iolink_get_error(const struct iolink_context *ctx)
{
	return &ctx->error;
}

/**
 * iolink_error_get_message() - describe a failure
 * @error: a failure
 *
 * Return: one line of printable ASCII that names the port, where there is one, and the cause.
 */
const char *iolink_error_get_message(const struct iolink_error *error)
{
	return error->message;
}

/**
 * iolink_error_get_errno() - get the error number
 * @error: a failure
 *
 * Return: the errno that the call has set.
 */
int iolink_error_get_errno(const struct iolink_error *error)
{
	return error->errnum;
}

/**
 * iolink_error_get_extack() - get the kernel's own words
 * @error: a failure
 *
 * Return: the text of netlink's extended acknowledgement, or NULL if there was none.
 */
const char *iolink_error_get_extack(const struct iolink_error *error)
{
	return error->extack[0] ? error->extack : NULL;
}

/**
 * iolink_error_get_reason() - tell why the port was not operating
 * @error: a failure
 *
 * Return: the master's reason, or %IOLINK_REASON_NONE if the failure has another cause.
 */
enum iolink_reason iolink_error_get_reason(const struct iolink_error *error)
{
	return error->reason;
}

/**
 * iolink_error_get_step() - tell how far start-up had come
 * @error: a failure
 *
 * Return: the step at which iolink_wait_state() gave up; else %IOLINK_STEP_NONE.
 */
enum iolink_step iolink_error_get_step(const struct iolink_error *error)
{
	return error->step;
}

/**
 * iolink_error_get_result() - tell how a parameter request ended
 * @error: a failure
 *
 * Return: the result, or %IOLINK_RESULT_OK if the failure is not that of a finished request.
 */
enum iolink_result iolink_error_get_result(const struct iolink_error *error)
{
	return error->result;
}

/**
 * iolink_error_get_error_type() - get the two code octets of a failed parameter request
 * @error: a failure
 *
 * Return: ErrorCode in the high octet and AdditionalCode in the low one, or 0.
 */
uint16_t iolink_error_get_error_type(const struct iolink_error *error)
{
	return error->error_type;
}
