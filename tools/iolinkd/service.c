// SPDX-License-Identifier: GPL-2.0
/* The main thread: signals, and ports that come, change and go. */
#include <errno.h>
#include <malloc.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <sys/signalfd.h>
#include <time.h>
#include <unistd.h>

#include "iolinkd.h"

#define MMAP_THRESHOLD (64 << 10)

struct entry {
	struct entry *next;
	uint32_t id;
	char *path;
	char *logged_state;
	struct worker *worker;
};

struct service {
	const struct options *options;
	struct iolink_context *ctx;
	struct iolink_setup *setup;
	struct iolink_monitor *monitor; /* NULL until the kernel has IO-Link */
	struct entry *entries;
	int signal_fd;
	int done_fd;
	int node_fd; /* watches /dev while there is no monitor */
	const char *announcement; /* for when no worker is busy */
	bool ended;
};

static int fail_service(const struct service *service)
{
	log_line(LOG_ERR, "%s", error_of(service->ctx));
	return -1;
}

static struct entry **find_entry(struct service *service, uint32_t id)
{
	struct entry **link = &service->entries;

	while (*link && (*link)->id != id)
		link = &(*link)->next;
	return link;
}

static void drop_entry(struct entry **link)
{
	struct entry *entry = *link;

	*link = entry->next;
	worker_free(entry->worker);
	free(entry->logged_state);
	free(entry->path);
	free(entry);
}

static struct entry *add_entry(struct service *service, const struct iolink_status *status)
{
	struct worker *worker = worker_start(service->options, status, service->done_fd);
	const char *label = iolink_status_get_label(status);
	struct entry *entry;

	if (!worker)
		return NULL;
	entry = must(calloc(1, sizeof(*entry)));
	entry->id = iolink_status_get_id(status);
	entry->path = format_text("%s", iolink_status_get_path(status));
	entry->worker = worker;
	*find_entry(service, entry->id) = entry;
	log_line(LOG_INFO, "%s: found%s%s at %s", iolink_status_get_name(status), label ? " " : "",
		 label ? label : "", entry->path);
	return entry;
}

static void configure_controller(struct service *service, const struct iolink_status_list *ports,
				 uint32_t id)
{
	struct iolink_config *config =
		must(iolink_setup_new_controller_config(service->setup, ports, id));
	struct iolink_controller *before = NULL, *after = NULL;
	bool wanted = false;

	for (enum iolink_key key = 0; iolink_key_name(key); key++)
		wanted |= iolink_config_has(config, key);
	if (wanted)
		before = iolink_read_controller(service->ctx, id);
	if (before && !iolink_configure_controller(service->ctx, id, config))
		after = iolink_read_controller(service->ctx, id);
	if (after)
		log_changes(iolink_controller_get_name(after), iolink_controller_get_config(before),
			    iolink_controller_get_config(after));
	else if (wanted)
		fail_service(service);
	iolink_controller_free(after);
	iolink_controller_free(before);
	iolink_config_free(config);
}

static bool is_listed(const struct entry *entry, const struct iolink_status_list *ports)
{
	for (size_t i = 0; i < iolink_status_list_get_count(ports); i++) {
		const struct iolink_status *status = iolink_status_list_get(ports, i);

		if (iolink_status_get_id(status) == entry->id)
			return !strcmp(iolink_status_get_path(status), entry->path);
	}
	return false;
}

/* A mistyped name looks just like a port that will come later, so say which these are. */
static void log_idle_sections(const struct service *service, const struct iolink_status_list *ports)
{
	const char *name;

	for (size_t section = 0; (name = iolink_setup_get_section(service->setup, section));
	     section++) {
		bool used = false;

		for (size_t i = 0; i < iolink_status_list_get_count(ports); i++)
			used |= iolink_setup_section_matches(service->setup, section,
							     iolink_status_list_get(ports, i));
		if (!used)
			log_line(LOG_WARNING, "%s: there is no port [%s] yet",
				 service->options->config, name);
	}
}

/* Gives the configuration to the ports that are new, or with @all to every port. */
static int survey(struct service *service, bool all)
{
	struct iolink_status_list *ports = iolink_list_ports(service->ctx);

	if (!ports)
		return errno == EPROTONOSUPPORT || errno == ENOENT ? 0 : fail_service(service);
	for (struct entry **link = &service->entries; *link;) {
		if (is_listed(*link, ports))
			link = &(*link)->next;
		else
			drop_entry(link);
	}
	for (size_t i = 0; i < iolink_status_list_get_count(ports); i++) {
		const struct iolink_status *status = iolink_status_list_get(ports, i);
		struct entry *entry = *find_entry(service, iolink_status_get_id(status));

		if (entry && !all)
			continue;
		if (!entry)
			entry = add_entry(service, status);
		if (!entry)
			continue;
		/* The current limit has to be in place before a port is switched on. */
		configure_controller(service, ports, iolink_status_get_controller_id(status));
		log_state(status, &entry->logged_state);
		worker_order(entry->worker, iolink_setup_get_text(service->setup));
	}
	if (all)
		log_idle_sections(service, ports);
	iolink_status_list_free(ports);
	return 0;
}

static void drop_all(struct service *service)
{
	for (struct entry *entry = service->entries; entry; entry = entry->next)
		worker_stop(entry->worker);
	while (service->entries)
		drop_entry(&service->entries);
}

static int take_notification(struct service *service, const struct iolink_notification *ntf)
{
	struct entry **link = find_entry(service, iolink_notification_get_port_id(ntf));

	switch (iolink_notification_get_kind(ntf)) {
	case IOLINK_PORT_ADDED:
		return *link ? 0 : survey(service, false);
	case IOLINK_PORT_CHANGED:
		if (*link)
			log_state(iolink_notification_get_status(ntf), &(*link)->logged_state);
		return 0;
	case IOLINK_PORT_REMOVED:
		if (*link) {
			log_line(LOG_NOTICE, "iolink%u: the port has gone", (*link)->id);
			drop_entry(link);
		}
		return 0;
	case IOLINK_MONITOR_OVERRUN:
		/* A port may have gone and come again unseen. New workers disturb none that runs. */
		drop_all(service);
		return survey(service, false);
	default:
		return 0;
	}
}

/* One at a time, so that a flood of events cannot keep a signal waiting. */
static int read_monitor(struct service *service)
{
	const struct iolink_notification *ntf;
	int ret = iolink_monitor_read(service->monitor, &ntf, 0);

	if (ret < 0)
		return fail_service(service);
	return ret ? take_notification(service, ntf) : 0;
}

/* Until the module is loaded there is nothing to listen to, except for its device nodes. */
static int connect_kernel(struct service *service)
{
	char events[4096];

	while (read(service->node_fd, events, sizeof(events)) > 0)
		;
	service->monitor = iolink_monitor_open(service->ctx);
	if (!service->monitor)
		return errno == EPROTONOSUPPORT ? 0 : fail_service(service);
	close(service->node_fd);
	service->node_fd = -1;
	return survey(service, true);
}

/* NULL, with a line in the log, unless the file is fit to replace the running configuration. */
static struct iolink_setup *load_again(const struct service *service)
{
	struct iolink_setup *setup = iolink_setup_load(service->ctx, service->options->config, 0);

	if (!setup || iolink_setup_check_files(setup))
		log_line(LOG_ERR, "%s; the running configuration stays", error_of(service->ctx));
	/* A full disk leaves such a file behind an editor, and it would switch all ports off. */
	else if (!*iolink_setup_get_text(setup))
		log_line(LOG_ERR, "%s: the file is empty; the running configuration stays",
			 service->options->config);
	else
		return setup;
	iolink_setup_free(setup);
	return NULL;
}

static int reload(struct service *service)
{
	struct iolink_setup *setup;
	struct timespec now;
	char *state;

	clock_gettime(CLOCK_MONOTONIC, &now);
	state = format_text("RELOADING=1\nMONOTONIC_USEC=%llu",
			    (now.tv_sec * NSEC_PER_SEC + now.tv_nsec) / NSEC_PER_USEC);
	notify(state);
	free(state);

	setup = load_again(service);
	if (!setup) {
		if (!service->announcement)
			notify("READY=1");
		return 0;
	}
	iolink_setup_free(service->setup);
	service->setup = setup;
	if (!service->announcement)
		service->announcement = "reloaded";
	return service->monitor ? survey(service, true) : 0;
}

static int take_signal(struct service *service)
{
	struct signalfd_siginfo info;

	if (read(service->signal_fd, &info, sizeof(info)) != sizeof(info))
		return 0;
	service->ended = info.ssi_signo != SIGHUP;
	return service->ended ? 0 : reload(service);
}

static void announce(struct service *service)
{
	eventfd_t count;

	eventfd_read(service->done_fd, &count);
	if (!service->announcement)
		return;
	for (struct entry *entry = service->entries; entry; entry = entry->next)
		if (worker_is_busy(entry->worker))
			return;
	log_line(LOG_INFO, "%s", service->announcement);
	notify("READY=1");
	service->announcement = NULL;
}

static int step(struct service *service)
{
	struct pollfd fds[] = {
		{ .fd = service->signal_fd, .events = POLLIN },
		{ .fd = service->monitor ? iolink_monitor_get_fd(service->monitor) :
					   service->node_fd,
		  .events = POLLIN },
		{ .fd = service->done_fd, .events = POLLIN },
	};

	announce(service);
	poll(fds, ARRAY_SIZE(fds), -1);
	if (fds[0].revents)
		return take_signal(service);
	if (fds[1].revents)
		return service->monitor ? read_monitor(service) : connect_kernel(service);
	return 0;
}

static int begin(struct service *service)
{
	sigset_t signals;

	/* Without these, what a description has taken would stay with the process. */
	mallopt(M_ARENA_MAX, 1);
	mallopt(M_MMAP_THRESHOLD, MMAP_THRESHOLD);

	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	service->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC);
	service->done_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	service->node_fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (service->signal_fd < 0 || service->done_fd < 0 || service->node_fd < 0 ||
	    inotify_add_watch(service->node_fd, "/dev", IN_CREATE) < 0) {
		log_line(LOG_ERR, "cannot start: %s", strerror(errno));
		return -1;
	}

	service->setup = iolink_setup_load(service->ctx, service->options->config, 0);
	if (!service->setup)
		return fail_service(service);
	/* One port's parameter file must not keep the others from starting. */
	if (iolink_setup_check_files(service->setup))
		fail_service(service);
	if (connect_kernel(service))
		return -1;
	if (!service->monitor)
		log_line(LOG_WARNING, "%s; waiting for it", error_of(service->ctx));
	return 0;
}

int serve(const struct options *options)
{
	struct service service = { .options = options, .announcement = "ready" };
	int ret;

	service.ctx = must(iolink_context_new());
	ret = begin(&service);
	while (!ret && !service.ended)
		ret = step(&service);

	notify("STOPPING=1");
	drop_all(&service);
	iolink_monitor_close(service.monitor);
	iolink_setup_free(service.setup);
	iolink_context_free(service.ctx);
	return ret ? EXIT_FAILURE : EXIT_SUCCESS;
}
