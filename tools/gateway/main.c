// SPDX-License-Identifier: GPL-2.0
/* iolink-gateway: options, the start and end of modules, and the main thread's loop. */
#include <errno.h>
#include <malloc.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "core.h"
#include "events.h"

#define HELP_COLUMN 24

/* The command's JSON helpers refer to it. */
bool json_output;

static atomic_bool stopping;
static int wake_fd = -1;

bool gw_is_stopping(void)
{
	return stopping;
}

bool gw_has_module(const char *name)
{
	gw_for_each_module(module) {
		if (!strcmp(module->name, name))
			return true;
	}
	return false;
}

void gw_wake(void)
{
	eventfd_write(wake_fd, 1);
}

static void print_help(void)
{
	puts("usage: iolink-gateway [OPTION]...\n\n"
	     "Serves the IO-Link ports of this host over HTTP, as the JSON Integration for IO-Link\n"
	     "describes. It is read-only until a token is configured.\n");
	gw_for_each_module(module) {
		for (const struct gw_option *option = module->options; option && option->name;
		     option++) {
			char *head = format_text("%s %s", option->name, option->argument ?: "");

			printf("  --%-*s %s\n", HELP_COLUMN, head, option->help);
			free(head);
		}
	}
	printf("  --%-*s show the version\n", HELP_COLUMN, "version");
	puts("\nexample:\n  iolink-gateway &\n  curl http://localhost:8080/iolink/v1/masters/1/ports");
}

static int parse_options(int argc, char **argv)
{
	struct option table[OPTIONS_MAX + 3] = { { "help", no_argument, NULL, 'h' },
						 { "version", no_argument, NULL, 'v' } };
	const struct gw_option *options[OPTIONS_MAX + 2] = {};
	int count = 2, found, index = 0;

	gw_for_each_module(module) {
		for (const struct gw_option *option = module->options; option && option->name;
		     option++) {
			if (count == ARRAY_SIZE(options))
				return gw_fail(GW_INTERNAL, "the modules have too many options");
			table[count] = (struct option){ option->name, !!option->argument, NULL, 0 };
			options[count++] = option;
		}
	}
	while ((found = getopt_long(argc, argv, ":h", table, &index)) != -1) {
		if (found == 'h' || found == 'v') {
			if (found == 'h')
				print_help();
			else
				printf(GW_PRODUCT_NAME " %s\n", iolink_version());
			exit(EXIT_SUCCESS);
		}
		if (found)
			return gw_fail(GW_BAD_VALUE, "'%s' %s", argv[optind - 1],
				       found == ':' ? "needs a value" : "is not an option");
		if (options[index] && options[index]->set(optarg)) {
			struct gw_error cause = *gw_error();

			return gw_fail(cause.code, "--%s: %s", table[index].name, cause.detail);
		}
	}
	if (optind < argc)
		return gw_fail(GW_BAD_VALUE, "'%s' is not an option", argv[optind]);
	gw_for_each_module(module)
		if (module->check_options && module->check_options())
			return -1;
	return 0;
}

static void call_ticks(void)
{
	gw_for_each_module(module) {
		if (module->tick)
			module->tick();
	}
}

static void run(int signal_fd)
{
	struct pollfd fds[] = { { .fd = signal_fd, .events = POLLIN },
				{ .fd = wake_fd, .events = POLLIN },
				{ .events = POLLIN } };
	struct signalfd_siginfo info;
	int64_t next_tick = 0;
	eventfd_t count;

	for (;;) {
		int64_t now = gw_now();

		if (now >= next_tick) {
			next_tick = now + GW_TICK_NS;
			call_ticks();
		}
		fds[2].fd = gw_ports_get_fd();
		if (poll(fds, ARRAY_SIZE(fds), (next_tick - now) / IOLINK_MSEC + 1) <= 0)
			continue;
		if (fds[0].revents && read(signal_fd, &info, sizeof(info)) > 0) {
			if (info.ssi_signo != SIGHUP)
				return;
			gw_descriptions_forget();
		}
		if (fds[1].revents)
			eventfd_read(wake_fd, &count);
		if (fds[2].revents)
			gw_ports_read_notifications();
		gw_ports_call_hooks();
		gw_events_call_hooks();
	}
}

static void do_nothing(int number __maybe_unused)
{
}

/* Blocks the signals for all threads to come. */
static int open_signals(void)
{
	sigset_t signals;

	signal(SIGPIPE, SIG_IGN);
	sigaction(GW_INTERRUPT, &(struct sigaction){ .sa_handler = do_nothing }, NULL);
	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

static int serve(void)
{
	const struct gw_module **started = gw_modules_start;
	int signal_fd = open_signals(), ret = 0;

	wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (signal_fd < 0 || wake_fd < 0)
		ret = gw_fail(GW_INTERNAL, "cannot start: %m");
	ret = ret || gw_listen() || gw_aliases_load() || gw_ports_start();
	while (!ret && started < gw_modules_end) {
		ret = (*started)->start && (*started)->start();
		started += !ret;
	}
	if (ret || gw_server_start()) {
		gw_log("%s", gw_error()->detail);
		ret = EXIT_FAILURE;
	} else {
		gw_event_log(IOLINK_EVENT_NOTIFICATION, "started %s",
			     gw_has_token() ? "with a token" : "read-only: no token is configured");
		printf("%s\n", gw_listener.url);
		fflush(stdout);
		run(signal_fd);
	}
	stopping = true;
	gw_outputs_stop();
	gw_server_stop();
	while (started-- > gw_modules_start)
		if ((*started)->stop)
			(*started)->stop();
	gw_ports_stop();
	return ret;
}

int main(int argc, char **argv)
{
	/* An arena for each connection's thread would keep freed memory many times over. */
	mallopt(M_ARENA_MAX, 2);
	/* The helpers load their locale on first use, which must not be by two threads at once. */
	text_width("\xc3\xa4");

	if (parse_options(argc, argv)) {
		gw_log("%s (see 'iolink-gateway --help')", gw_error()->detail);
		return EXIT_USAGE;
	}
	return serve();
}
