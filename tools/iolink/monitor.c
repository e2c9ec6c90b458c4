// SPDX-License-Identifier: GPL-2.0
/* iolink monitor: changes of ports, and events, as they happen. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "description.h"

enum {
	OPTION_CURRENT = 1,
	OPTION_EVENTS,
	OPTION_COUNT,
	OPTION_FOR
};

/* The device that a port had last, since its events may be shown after it has gone. */
struct seen {
	uint32_t id;
	const struct iolink_iodd *iodd;
};

struct watch {
	struct iolink_monitor *monitor;
	struct selection selection;
	bool all_ports; /* also those that appear later */
	bool events_only;
	uint64_t left;
	uint64_t deadline_ns;
	struct seen *seen;
	size_t seen_count;
};

static bool wanted(const struct watch *watch, uint32_t id)
{
	return watch->all_ports || selection_has(&watch->selection, id);
}

static struct seen *seen_on(struct watch *watch, uint32_t id)
{
	for (size_t i = 0; i < watch->seen_count; i++)
		if (watch->seen[i].id == id)
			return &watch->seen[i];
	watch->seen = must(reallocarray(watch->seen, watch->seen_count + 1, sizeof(*watch->seen)));
	watch->seen[watch->seen_count] = (struct seen){ .id = id };
	return &watch->seen[watch->seen_count++];
}

static void note_device(struct watch *watch, const struct iolink_status *status)
{
	if (status && iolink_status_get_device(status))
		seen_on(watch, iolink_status_get_id(status))->iodd = description_of(status);
}

static void show_port(const char *kind, const struct iolink_status *status)
{
	char time[TIME_SIZE], *state;
	struct json_object *object;

	if (json_output) {
		object = js_summary(status);
		js_string(object, "kind", kind);
		js_uint(object, "time_ns", now_ns());
		js_add(object, "config", js_settings(iolink_status_get_config(status)));
		js_print(object);
		return;
	}
	state = describe_state(status);
	printf("%s  iolink%u  %-7s  %s\n", format_timestamp(time, now_ns()),
	       iolink_status_get_id(status), kind, state);
	free(state);
}

static void show_event(struct watch *watch, const char *kind, uint32_t id,
		       const struct iolink_event *event, uint64_t lost)
{
	const struct iolink_iodd *iodd = seen_on(watch, id)->iodd;
	char time[TIME_SIZE], *plain, *text;
	struct json_object *object;

	if (json_output) {
		object = js_object();
		js_uint(object, "port", id);
		js_string(object, "kind", kind);
		js_uint(js_event(object, event, iodd), "lost", lost);
		js_print(object);
		return;
	}
	plain = describe_event(event, iodd);
	text = text_escape(plain, strlen(plain));
	free(plain);
	printf("%s  iolink%u  %-7s  %s", format_timestamp(time, iolink_event_get_time_ns(event)),
	       id, kind, text);
	if (lost)
		printf(" (%" PRIu64 " lost before)", lost);
	putchar('\n');
	free(text);
}

static void show_current(struct watch *watch)
{
	struct selection now;

	select_ports(&now, 0, NULL);
	for (size_t i = 0; i < now.count; i++) {
		const struct iolink_status *status = now.ports[i];
		uint32_t id = iolink_status_get_id(status);

		if (!wanted(watch, id))
			continue;
		note_device(watch, status);
		if (!watch->events_only)
			show_port("current", status);
		for (size_t fault = 0; fault < iolink_status_get_fault_count(status); fault++)
			show_event(watch, "fault", id, iolink_status_get_fault(status, fault), 0);
	}
	selection_free(&now);
}

static void show_overrun(struct watch *watch)
{
	char time[TIME_SIZE];

	if (json_output) {
		struct json_object *object = js_object();

		js_string(object, "kind", "overrun");
		js_uint(object, "time_ns", now_ns());
		js_print(object);
	} else {
		printf("%s  notifications were lost; the current state follows\n",
		       format_timestamp(time, now_ns()));
	}
	show_current(watch);
}

static void show(struct watch *watch, const struct iolink_notification *ntf)
{
	enum iolink_notification_kind kind = iolink_notification_get_kind(ntf);
	uint32_t id = iolink_notification_get_port_id(ntf);
	const char *name = iolink_enum_name(IOLINK_ENUM_NOTIFICATION, kind);

	if (kind == IOLINK_MONITOR_OVERRUN) {
		show_overrun(watch);
		return;
	}
	if (!wanted(watch, id))
		return;
	note_device(watch, iolink_notification_get_status(ntf));
	if (kind == IOLINK_PORT_EVENT)
		show_event(watch, name, id, iolink_notification_get_event(ntf),
			   iolink_notification_get_lost(ntf));
	else if (!watch->events_only && iolink_notification_get_status(ntf))
		show_port(name, iolink_notification_get_status(ntf));
	else
		return;
	watch->left--;
}

static int follow(struct watch *watch)
{
	while (watch->left && !stream_stopped() && now_ns() < watch->deadline_ns) {
		const struct iolink_notification *ntf;
		int count = iolink_monitor_read(watch->monitor, &ntf, 0);

		if (count > 0)
			show(watch, ntf);
		else if (count == 0)
			stream_wait(iolink_monitor_get_fd(watch->monitor), watch->deadline_ns);
		else if (!stream_stopped())
			return fail_library();
	}
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "current", no_argument, NULL, OPTION_CURRENT },
						 { "events", no_argument, NULL, OPTION_EVENTS },
						 { "count", required_argument, NULL, OPTION_COUNT },
						 { "for", required_argument, NULL, OPTION_FOR },
						 {} };
	struct watch watch = { .left = UINT64_MAX };
	uint64_t duration_ns = 0;
	bool current = false;
	int option, result;

	while ((option = next_described_option(argc, argv, options)) != -1) {
		if (option == OPTION_CURRENT)
			current = true;
		else if (option == OPTION_EVENTS)
			watch.events_only = true;
		else if (option == OPTION_COUNT)
			watch.left = parse_number("--count", optarg, 1, UINT32_MAX);
		else
			duration_ns = parse_time("--for", optarg, NSEC_PER_MSEC, TIME_MAX_NS);
	}
	watch.all_ports = optind == argc;
	select_ports(&watch.selection, argc - optind, argv + optind);

	/* Listen first, so that no change falls between the current state and the stream. */
	watch.monitor = iolink_monitor_open(context());
	if (!watch.monitor)
		die_library();
	for (size_t i = 0; i < watch.selection.count; i++) {
		struct iolink_status *status =
			iolink_read_status(context(),
					   iolink_status_get_id(watch.selection.ports[i]));

		note_device(&watch, status);
		iolink_status_free(status);
	}
	stream_start();
	if (current)
		show_current(&watch);
	watch.deadline_ns = duration_ns ? now_ns() + duration_ns : NEVER;
	result = follow(&watch);
	iolink_monitor_close(watch.monitor);
	selection_free(&watch.selection);
	free(watch.seen);
	return result;
}

static const struct verb monitor_verb = {
	.name = "monitor",
	.summary = "events and changes of state, as they happen",
	.help = "Usage: iolink monitor [PORTS...] [OPTION]...\n"
		"\n"
		"Show the events and changes of all ports, or of those given, until interrupted.\n"
		"Each line starts with the time in seconds since boot.\n"
		"\n"
		"Options:\n"
		"  --current   begin with the present states and the standing faults\n"
		"  --events    only events\n"
		"  --count N   end after N events and changes\n"
		"  --for TIME  end after this long\n"
		"\n" DESCRIPTION_HELP "\n"
		"Examples:\n"
		"  iolink monitor\n"
		"  iolink monitor X1 --events --count 1    wait for the next event\n"
		"  iolink --json monitor --current >>ports.log\n",
	.run = run,
};

REGISTER_VERB(monitor_verb);
