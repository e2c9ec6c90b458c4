/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files of the library share. Names that start with iol_ are not exported. */
#ifndef LIBIOLINK_INTERNAL_H
#define LIBIOLINK_INTERNAL_H

#include <errno.h>
#include <stdarg.h>

#include <iolink.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif
#define iol_printf(string, first) __attribute__((__format__(__printf__, string, first)))

/* Room for "controller 4294967295" and "/dev/iolink4294967295". */
#define IOL_NAME_SIZE 24
#define IOL_KEY_COUNT (IOLINK_KEY_CQ_RETRY_MS + 1)

#define IOL_QUALIFIER_MODE_SHIFT  6
#define IOL_QUALIFIER_TYPE_SHIFT  4
#define IOL_QUALIFIER_FROM_PORT	  0x08
#define IOL_QUALIFIER_APPLICATION 0x04

struct iolink_error {
	int errnum;
	enum iolink_reason reason;
	enum iolink_step step;
	enum iolink_result result;
	uint16_t error_type;
	char extack[256];
	char message[640];
};

struct iolink_context {
	unsigned int refs; /* atomic: a garbage collector frees objects in any thread */
	struct nl_sock *sock; /* NULL until the first request */
	int family;
	struct iolink_error error;
};

struct iol_value {
	bool set;
	uint32_t number; /* or the length of the octets */
	uint8_t octets[IOLINK_PD_MAX];
};

struct iolink_config {
	struct iolink_context *ctx; /* NULL in a snapshot */
	struct iol_value values[IOL_KEY_COUNT];
};

/* context.c */
struct iolink_context *iol_context_get(struct iolink_context *ctx);
void *iol_alloc(struct iolink_context *ctx, size_t size);

/*
 * error.c. These set errno, replace the error of @ctx unless that is NULL, and return -1.
 * @subject is what the message is about, or NULL.
 */
int iol_fail_va(struct iolink_context *ctx, const char *subject, int errnum, const char *format,
		va_list args) iol_printf(4, 0);
int iol_fail(struct iolink_context *ctx, const char *subject, int errnum, const char *format, ...)
	iol_printf(4, 5);
/* The message is @what and the text of errno. */
int iol_fail_errno(struct iolink_context *ctx, const char *subject, const char *what);
int iol_fail_memory(struct iolink_context *ctx);
int iol_fail_extack(struct iolink_context *ctx, const char *subject, int errnum,
		    const char *extack);
/* Puts a subject before the message of the newest failure. */
int iol_fail_within(struct iolink_context *ctx, const char *subject);

/* parse.c: text without regard to the locale. A span is not terminated. */
struct iol_span {
	const char *start;
	size_t len;
};

/* As much of a span as leaves room for the rest of a message. */
struct iol_excerpt {
	char text[80];
};

struct iol_excerpt iol_excerpt(struct iol_span span);
struct iol_span iol_trim(const char *start, size_t len);
struct iol_span iol_span_of(const char *text);
/* Ignores letter case, and takes '_' for '-'. */
bool iol_span_is(struct iol_span span, const char *word);
int iol_parse_name(struct iolink_context *ctx, enum iolink_enum type, struct iol_span span,
		   uint32_t *value);
void iol_append(char *text, size_t size, const char *format, ...) iol_printf(3, 4);
void iol_append_time(char *text, size_t size, uint64_t ns);

/* wait.c. A deadline is a time of CLOCK_MONOTONIC in nanoseconds, or negative for none. */
int64_t iol_deadline(int64_t timeout_ns);
/* Returns 1 if @fd is ready or broken, 0 at the deadline, or -1. */
int iol_wait(struct iolink_context *ctx, const char *subject, int fd, int64_t deadline);
bool iol_expired(int64_t deadline);

/* ports.c */
void iol_port_name(char name[IOL_NAME_SIZE], uint32_t id);

#endif /* LIBIOLINK_INTERNAL_H */
