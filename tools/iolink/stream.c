// SPDX-License-Identifier: GPL-2.0
/* Waiting, for verbs that run until they are interrupted. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "port.h"

static const int stop_signals[] = { SIGINT, SIGTERM, SIGPIPE, SIGHUP };
static sig_atomic_t stopped;

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

static void stop(int number)
{
	(void)number;
	__atomic_store_n(&stopped, 1, __ATOMIC_RELAXED);
}

void stream_start(void)
{
	/* No SA_RESTART: a signal also has to end a write that a full pipe holds up. */
	struct sigaction action = { .sa_handler = stop }, before;

	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		sigaction(stop_signals[i], &action, &before);
		/* Under nohup it stays ignored. */
		if (stop_signals[i] == SIGHUP && before.sa_handler == SIG_IGN)
			sigaction(SIGHUP, &before, NULL);
	}
}

static void mask_signals(int how, sigset_t *previous)
{
	sigset_t signals;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++)
		sigaddset(&signals, stop_signals[i]);
	sigprocmask(how, &signals, previous);
}

void stream_hold(bool hold)
{
	mask_signals(hold ? SIG_BLOCK : SIG_UNBLOCK, NULL);
}

bool stream_stopped(void)
{
	if (!__atomic_load_n(&stopped, __ATOMIC_RELAXED))
		return ferror(stdout);
	/* A write that the signal has cut short is no failure. */
	clearerr(stdout);
	return true;
}

bool stream_wait(int fd, uint64_t deadline_ns)
{
	struct pollfd entry = { .fd = fd, .events = POLLIN };
	struct timespec timeout = {};
	sigset_t previous;
	int ready = 0;
	uint64_t now;

	if (fflush(stdout) && errno != EPIPE && errno != EINTR)
		exit(fail("cannot write the output: %s", strerror(errno)));
	now = now_ns();
	if (deadline_ns > now) {
		timeout.tv_sec = (time_t)((deadline_ns - now) / NSEC_PER_SEC);
		timeout.tv_nsec = (long)((deadline_ns - now) % NSEC_PER_SEC);
	}

	/* Blocked until ppoll() sleeps, so that none slips in after the check. */
	mask_signals(SIG_BLOCK, &previous);
	if (!stream_stopped())
		ready = ppoll(&entry, 1, deadline_ns == NEVER ? NULL : &timeout, &previous);
	if (ready < 0 && errno != EINTR)
		exit(fail("cannot wait: %s", strerror(errno)));
	sigprocmask(SIG_SETMASK, &previous, NULL);
	return ready > 0;
}
