// SPDX-License-Identifier: GPL-2.0
/* The cause of a thread's newest failure, and the standard's answer for it. */
#include <errno.h>
#include <stdio.h>

#include "gateway.h"

static const struct answer {
	enum gw_code code;
	unsigned int status;
	const char *message;
	enum gw_code borrowed;
} answers[] = {
	{ GW_INTERNAL, 500, "Internal server error", 0 },
	{ GW_COMMUNICATION, 500, "Internal communication error", 0 },
	{ GW_NOT_SUPPORTED, 404, "Operation not supported", 0 },
	{ GW_LOCKED, 400, "Action locked by another client", 0 },
	{ GW_NO_MQTT, 501, "MQTT feature not supported", 0 },
	{ GW_DENIED, 403, "Permission denied", 0 },
	{ GW_BAD_JSON, 400, "JSON parsing failed", 0 },
	{ GW_BAD_VALUE, 400, "JSON data value invalid", 0 },
	{ GW_BAD_TYPE, 400, "JSON data type invalid", 0 },
	{ GW_BAD_ENUM, 400, "Enumeration value unknown", 0 },
	{ GW_OUT_OF_RANGE, 400, "JSON data value out of range", 0 },
	{ GW_OUT_OF_BOUNDS, 400, "JSON data value out of bounds", 0 },
	{ GW_ALIAS_TAKEN, 400, "deviceAlias is not unique", 0 },
	{ GW_NO_CONTENT, 400, "POST request without content", 0 },
	{ GW_NOT_FOUND, 404, "Resource not found", 0 },
	{ GW_NO_MASTER, 404, "masterNumber not found", 0 },
	{ GW_NO_PORT, 404, "portNumber not found", 0 },
	{ GW_NO_ALIAS, 404, "deviceAlias not found", 0 },
	{ GW_BAD_QUERY_NAME, 400, "Query parameter name invalid", 0 },
	{ GW_BAD_QUERY_VALUE, 400, "Query parameter value invalid", 0 },
	{ GW_NOT_IOLINK, 400, "Port is not configured to IO-Link", 0 },
	{ GW_NO_DEVICE, 404, "IO-Link Device is not accessible", 0 },
	{ GW_NO_PARAMETER, 404, "IO-Link parameter not found", 0 },
	{ GW_NO_ISDU, 404, "IO-Link parameter access not supported by the device", 0 },
	{ GW_REFUSED, 400, "IO-Link parameter access error", 0 },
	{ GW_AMBIGUOUS, 404, "IO-Link parameter name is not unique", 0 },
	{ GW_STORAGE_MISMATCH, 400, "Data storage mismatch", 0 },
	{ GW_IQ_NO_OUTPUT, 400, "I/Q is not configured as DIGITAL_OUTPUT", 0 },
	{ GW_CQ_NO_OUTPUT, 400, "C/Q is not configured as DIGITAL_OUTPUT", 0 },
	{ GW_NO_OUTPUTS, 400, "IO-Link Device has no output process data", 0 },
	{ GW_NO_IODD, 400, "IODD (representation) for this IO-Link device is not available", 0 },
	{ GW_IODD_NO_ROOM, 500, "IODD upload failed. Not enough memory", 0 },
	{ GW_IODD_INVALID, 400, "IODD upload failed. IODD XML invalid", 0 },
	{ GW_INCOMPLETE, 400, "Data set incomplete", 0 },
	{ GW_NOT_APPLICABLE, 400, "Data set not applicable", 0 },
	{ GW_INCOMPATIBLE, 400, "Data set combination incompatible", 0 },
	{ GW_BAD_METHOD, 405, "Operation not supported", GW_NOT_SUPPORTED },
	{ GW_TOO_LARGE, 413, "The body is too large", GW_OUT_OF_BOUNDS },
	{ GW_BAD_MEDIA_TYPE, 415, "The body has the wrong type", GW_BAD_JSON },
	{ GW_TOO_MANY, 429, "Too many requests", GW_LOCKED },
	{ GW_LOG_IN, 401, "Permission denied", GW_DENIED },
	{ GW_NOT_YET, 404, "IO-Link Device is not accessible", GW_NO_DEVICE },
	{ GW_NO_SET_DATA, 404, "IO-Link Device has no output process data", GW_NO_OUTPUTS },
};

static __thread struct gw_error error;

struct gw_error *gw_error(void)
{
	return &error;
}

int gw_fail(enum gw_code code, const char *format, ...)
{
	struct gw_error cause = { .code = code };
	va_list args;

	va_start(args, format);
	vsnprintf(cause.detail, sizeof(cause.detail), format, args);
	va_end(args);
	error = cause;
	return -1;
}

static enum gw_code code_of(const struct iolink_error *cause)
{
	switch (iolink_error_get_result(cause)) {
	case IOLINK_RESULT_OK:
		break;
	case IOLINK_RESULT_LINK_LOST:
		return GW_NO_DEVICE;
	case IOLINK_RESULT_UNSUPPORTED:
		return GW_NO_ISDU;
	default:
		return GW_REFUSED;
	}
	switch (iolink_error_get_errno(cause)) {
	case EBUSY:
	case EMFILE:
		return GW_LOCKED;
	case EACCES:
	case EPERM:
	case EROFS:
		return GW_DENIED;
	case ENOTCONN:
	case ESTALE:
	case ETIMEDOUT:
		return GW_NO_DEVICE;
	case ENODEV:
		return GW_NO_PORT;
	case ERANGE:
		return GW_OUT_OF_RANGE;
	case EMSGSIZE:
		return GW_OUT_OF_BOUNDS;
	case EINVAL:
		return GW_BAD_VALUE;
	case ENOTUNIQ:
		return GW_AMBIGUOUS;
	case EOPNOTSUPP:
		return GW_NOT_APPLICABLE;
	default:
		return GW_COMMUNICATION;
	}
}

int gw_fail_context(const struct iolink_context *ctx)
{
	const struct iolink_error *cause = iolink_get_error(ctx);

	gw_fail(code_of(cause), "%s", iolink_error_get_message(cause));
	error.error_type = iolink_error_get_error_type(cause);
	return -1;
}

int gw_fail_library(void)
{
	return gw_fail_context(gw_context());
}

int gw_fail_library_as(enum gw_code code)
{
	gw_fail_library();
	error.code = code;
	return -1;
}

static const struct answer *find_answer(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(answers); i++)
		if (answers[i].code == error.code)
			return &answers[i];
	return &answers[0];
}

unsigned int gw_error_status(void)
{
	return find_answer()->status;
}

struct json_object *gw_error_type_json(uint16_t error_type)
{
	struct json_object *object = js_object();

	js_uint(object, "code", error_type);
	js_string(object, "message", iolink_error_type_text(error_type));
	return object;
}

struct json_object *gw_error_json(void)
{
	const struct answer *answer = find_answer();
	struct json_object *object = js_object();

	js_uint(object, "code", answer->borrowed ?: answer->code);
	js_string(object, "message", answer->message);
	if (error.code == GW_REFUSED)
		js_add(object, "iolinkError", gw_error_type_json(error.error_type));
	js_string(object, "detail", error.detail);
	return object;
}
