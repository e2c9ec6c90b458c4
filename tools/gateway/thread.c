// SPDX-License-Identifier: GPL-2.0
/* What every thread needs: a context of the library, the clock and the log. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "gateway.h"

static pthread_key_t context_key;

static void free_context(void *ctx)
{
	iolink_context_free(ctx);
}

static void make_key(void)
{
	must(pthread_key_create(&context_key, free_context) ? NULL : &context_key);
}

struct iolink_context *gw_context(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	struct iolink_context *ctx;

	pthread_once(&once, make_key);
	ctx = pthread_getspecific(context_key);
	if (!ctx) {
		ctx = must(iolink_context_new());
		must(pthread_setspecific(context_key, ctx) ? NULL : ctx);
	}
	return ctx;
}

int64_t gw_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * IOLINK_SEC + now.tv_nsec;
}

struct timespec gw_timespec(int64_t ns)
{
	return (struct timespec){ ns / IOLINK_SEC, ns % IOLINK_SEC };
}

int gw_start_thread(pthread_t *thread, void *(*run)(void *user), void *user)
{
	int error = pthread_create(thread, NULL, run, user);

	return error ? gw_fail(GW_INTERNAL, "cannot start a thread: %s", strerror(error)) : 0;
}

void gw_log(const char *format, ...)
{
	char *text, *escaped;
	va_list args;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);
	escaped = text_escape(text, strlen(text));
	fprintf(stderr, GW_PRODUCT_NAME ": %s\n", escaped);
	free(escaped);
	free(text);
}
