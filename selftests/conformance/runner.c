// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <limits.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runner.h"
#include "trial.h"

#define BOARD	    "/sys/kernel/config/iolink-sim/default"
#define JOBS_MAX    1024
#define FILTERS_MAX 16

#define QUIRKS_TEXT_MAX 1024

/* What an emulated machine can serve at the pace of the host's clock */
#define FREE_TIME_WORKERS 4
/*
 * At that pace the machine stalls, and the wire then shows it: a device gives up waiting, or the
 * chip's timer takes a message that is half loaded. A fault of ours would show in every attempt.
 */
#define FREE_TIME_ATTEMPTS 4

enum verdict {
	PASSED,
	FAILED,
	SKIPPED
};

struct job {
	const struct test_case *test_case;
	unsigned int variant;
	uint32_t rate;
	char name[192];
};

/* The jobs that can share the board with each other, on every @stride'th port */
struct queue {
	unsigned int stride;
	const char *offloads;
	struct job jobs[JOBS_MAX];
	unsigned int count;
	unsigned int taken;
};

struct worker {
	pthread_t thread;
	struct queue *queue;
	uint32_t port;
};

static struct test_case *cases, **cases_end = &cases;
static const char *filters[FILTERS_MAX];
static unsigned int num_filters, num_results, num_failures;
static bool chip_is_limited;
static char model_suffix[32];

static __thread jmp_buf trial_over;
static __thread char remark[512];

void register_case(struct test_case *test_case)
{
	*cases_end = test_case;
	cases_end = &test_case->next;
}

void fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(remark, sizeof(remark), format, args);
	va_end(args);
	longjmp(trial_over, FAILED);
}

void skip(const char *reason)
{
	snprintf(remark, sizeof(remark), "%s", reason);
	longjmp(trial_over, SKIPPED);
}

void lack(const char *message)
{
	if (chip_is_limited)
		skip(message);
	fail("%s", message);
}

static _Noreturn void bail_out(const char *what, int err)
{
	printf("Bail out! %s: %s\n", what, strerror(err));
	exit(EXIT_FAILURE);
}

static enum verdict attempt(struct trial *t, const struct test_case *test_case, uint32_t port)
{
	switch (setjmp(trial_over)) {
	case FAILED:
		return FAILED;
	case SKIPPED:
		return SKIPPED;
	}
	if ((test_case->flags & TIMING) && !stand_time_is_exact())
		skip("time is not exact");
	trial_begin(t, port);
	test_case->run(t);
	trial_audit(t);
	return PASSED;
}

static void report(const struct job *job, const struct trial *t, enum verdict verdict)
{
	flockfile(stdout);
	if (verdict == FAILED) {
		num_failures++;
		printf("# %s\n# wire of port %u:%s\n", remark, t->stand.id, trace_tail(&t->trace));
	}
	printf("%sok %u %s%s%s\n", verdict == FAILED ? "not " : "", ++num_results, job->name,
	       verdict == SKIPPED ? " # SKIP " : "", verdict == SKIPPED ? remark : "");
	if (verdict == FAILED)
		fflush(stdout);
	funlockfile(stdout);
}

static void run_job(const struct job *job, const struct worker *worker)
{
	for (int left = stand_time_is_exact() ? 1 : FREE_TIME_ATTEMPTS; left--;) {
		struct trial t = {
			.rate = job->rate,
			.variant = job->variant,
			.offloads = worker->queue->offloads,
		};
		enum verdict verdict = attempt(&t, job->test_case, worker->port);

		if (verdict == FAILED && left) {
			printf("# trying %s again: %s\n", job->name, remark);
		} else {
			report(job, &t, verdict);
			left = 0;
		}
		trial_end(&t);
	}
}

static void *work(void *arg)
{
	struct worker *worker = arg;
	struct queue *queue = worker->queue;
	unsigned int next;

	while ((next = __atomic_fetch_add(&queue->taken, 1, __ATOMIC_RELAXED)) < queue->count)
		run_job(&queue->jobs[next], worker);
	return NULL;
}

static void drain(struct queue *queue)
{
	struct worker workers[STAND_PORTS];
	unsigned int count = STAND_PORTS / queue->stride;

	if (count > FREE_TIME_WORKERS && !stand_time_is_exact())
		count = FREE_TIME_WORKERS;
	if (count > queue->count)
		count = queue->count;
	for (unsigned int i = 0; i < count; i++) {
		int err;

		workers[i] = (struct worker){ .queue = queue, .port = i * queue->stride };
		err = pthread_create(&workers[i].thread, NULL, work, &workers[i]);
		if (err)
			bail_out("thread", err);
	}
	for (unsigned int i = 0; i < count; i++)
		pthread_join(workers[i].thread, NULL);
}

static bool is_wanted(const char *name)
{
	for (unsigned int i = 0; i < num_filters; i++)
		if (strstr(name, filters[i]))
			return true;
	return !num_filters;
}

static void enqueue(struct queue *queue, const struct pass *pass, const struct test_case *test_case,
		    unsigned int variant, unsigned int com)
{
	static const uint32_t rates[] = { SIMDEV_COM1, SIMDEV_COM2, SIMDEV_COM3 };
	struct job job = { .test_case = test_case, .variant = variant, .rate = rates[com] };
	char variant_name[16] = "", rate_name[16] = "";

	if (test_case->variants > 1)
		snprintf(variant_name, sizeof(variant_name), ".%u", variant);
	if (!(test_case->flags & ANY_RATE))
		snprintf(rate_name, sizeof(rate_name), ".com%u", com + 1);
	snprintf(job.name, sizeof(job.name), "%s%s%s [%s]%s", test_case->name, variant_name,
		 rate_name, pass->name, model_suffix);
	if (!is_wanted(job.name))
		return;
	if (queue->count == JOBS_MAX)
		bail_out("trials", ENOBUFS);
	queue->jobs[queue->count++] = job;
}

static unsigned int stride_of(const struct test_case *test_case)
{
	if (test_case->flags & WHOLE_BOARD)
		return STAND_PORTS;
	return test_case->flags & WHOLE_CHIP ? 2 : 1;
}

static void enqueue_case(struct queue *queue, const struct pass *pass,
			 const struct test_case *test_case, unsigned int turn)
{
	for (unsigned int variant = 0; variant < test_case->variants; variant++) {
		if (test_case->flags & ANY_RATE)
			enqueue(queue, pass, test_case, variant, 1);
		else if (!pass->every_rate)
			enqueue(queue, pass, test_case, variant, (turn + variant) % 3);
		else
			for (unsigned int com = 0; com < 3; com++)
				enqueue(queue, pass, test_case, variant, com);
	}
}

void run_pass(const struct pass *pass)
{
	static const unsigned int strides[] = { 1, 2, STAND_PORTS };
	static unsigned int passes;
	static struct queue queue;

	for (size_t i = 0; i < COUNT(strides); i++) {
		unsigned int turn = passes;

		queue.stride = strides[i];
		queue.offloads = pass->offloads;
		queue.count = 0;
		queue.taken = 0;
		for (const struct test_case *it = cases; it; it = it->next, turn++)
			if ((it->flags & pass->flags) == pass->flags &&
			    stride_of(it) == queue.stride)
				enqueue_case(&queue, pass, it, turn);
		drain(&queue);
	}
	passes++;
	fflush(stdout);
}

void set_board(const char *file, const char *value)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), BOARD "/%s", file);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0 || write(fd, value, strlen(value)) < 0)
		bail_out(path, errno);
	close(fd);
}

void set_chips(const char *file, const char *value)
{
	char path[NAME_MAX];

	for (int chip = 0; chip < STAND_PORTS / 2; chip++) {
		snprintf(path, sizeof(path), "chip%d/%s", chip, file);
		set_board(path, value);
	}
}

void set_model(const char *model, bool limited)
{
	set_board("live", "0");
	set_chips("model", model);
	set_board("live", "1");
	chip_is_limited = limited;
	snprintf(model_suffix, sizeof(model_suffix), " on %s", model);
}

/* They are asked of the model, so that none can be forgotten. The list ends with NULL. */
static char *const *find_quirks(void)
{
	static char text[QUIRKS_TEXT_MAX], *names[QUIRKS_TEXT_MAX / 2 + 1];
	int fd = open(BOARD "/chip0/model_quirks", O_RDONLY | O_CLOEXEC);
	ssize_t len = fd < 0 ? -1 : read(fd, text, sizeof(text) - 1);
	char **name = names, *rest;

	if (len < 0)
		bail_out(BOARD "/chip0/model_quirks", errno);
	close(fd);
	text[len] = '\0';
	for (*name = strtok_r(text, "\n ", &rest); *name; *name = strtok_r(NULL, "\n ", &rest))
		name++;
	return names;
}

static void set_quirk(const char *name, const char *value)
{
	char file[NAME_MAX / 2];

	snprintf(file, sizeof(file), "quirks/%s", name);
	set_chips(file, value);
}

static void run_named(const struct pass *pass, const char *suffix)
{
	struct pass named = *pass;
	char name[128];

	snprintf(name, sizeof(name), "%s, %s", pass->name, suffix);
	named.name = name;
	run_pass(&named);
}

void run_pass_per_quirk(const struct pass *pass)
{
	for (char *const *quirk = find_quirks(); *quirk; quirk++) {
		set_quirk(*quirk, "1");
		run_named(pass, *quirk);
		set_quirk(*quirk, "0");
	}
}

void run_pass_with_all_quirks(const struct pass *pass)
{
	for (char *const *quirk = find_quirks(); *quirk; quirk++)
		set_quirk(*quirk, "1");
	run_named(pass, "all quirks");
	for (char *const *quirk = find_quirks(); *quirk; quirk++)
		set_quirk(*quirk, "0");
}

bool runner_begin(int argc, char **argv)
{
	static const struct option options[] = { { "full", no_argument, NULL, 'f' }, {} };
	bool full = false;
	int option;

	while ((option = getopt_long(argc, argv, "t:", options, NULL)) != -1) {
		if (option == 'f')
			full = true;
		else if (option == 't' && num_filters < FILTERS_MAX)
			filters[num_filters++] = optarg;
		else
			break;
	}
	if (option != -1 || optind < argc) {
		fprintf(stderr, "usage: %s [--full] [-t TEXT]... (at most %d)\n", argv[0],
			FILTERS_MAX);
		exit(2);
	}
	puts("TAP version 13");
	return full;
}

int runner_end(void)
{
	printf("1..%u\n# %u failed\n", num_results, num_failures);
	return num_failures || !num_results ? EXIT_FAILURE : EXIT_SUCCESS;
}
