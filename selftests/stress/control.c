// SPDX-License-Identifier: GPL-2.0
/* The clients of netlink and sysfs */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "stress.h"

#define USUAL                                                                              \
	"mode auto cycle auto power on vendor-id any device-id any revision any gate off " \
	"sync free offloads rate-search,cycle-timer page2 none input-filter off"

static bool configure(struct iolink_context *ctx, uint32_t id, const char *settings,
		      unsigned int flags)
{
	struct iolink_config *config = iolink_config_new(ctx);
	char *words = strdupa(settings), *rest;
	bool done;

	for (char *key = strtok_r(words, " ", &rest); key; key = strtok_r(NULL, " ", &rest))
		if (iolink_config_set_text(config, key, strtok_r(NULL, " ", &rest)))
			fail("%s", iolink_error_get_message(iolink_get_error(ctx)));
	done = !iolink_configure(ctx, id, config, flags);
	if (!done && errno == ENOMEM)
		tally->failed_allocations++;
	iolink_config_free(config);
	return done;
}

/* A port that is made anew starts off. Nothing else gets any help. */
void keep_operating(uint32_t id)
{
	if (!strcmp(get("/sys/class/iolink/iolink%u/reason", id), "port-off")) {
		struct iolink_context *ctx = iolink_context_new();

		configure(ctx, id, "mode auto", IOLINK_CHANGE_FORCE);
		iolink_context_free(ctx);
	}
}

void reconfigure(uint32_t id)
{
	static const char *const changes[] = {
		"mode off",
		"mode digital-in cycle 40ms",
		"mode digital-out cycle 40ms",
		"mode digital-in-access cycle 40ms",
		"mode manual vendor-id 1",
		"mode manual device-id 2",
		"power off",
		"class-b-power on",
		"class-b-power off",
		"cycle 64ms",
		"gate on",
		"failsafe hold",
		"failsafe pattern failsafe-pattern 0ff0",
		"failsafe off",
		"page2 010203",
		"input-filter 3ms",
		"offloads none",
		"offloads checksum",
		"sync monotonic sync-base 50ms",
		"sync tai sync-base 25ms",
	};
	struct iolink_context *ctx = iolink_context_new();

	for (int left = 1 + below(3); left; left--) {
		enum iolink_action action = below(IOLINK_ACTION_RELEASE + 1);
		struct iolink_status *status;

		tally->changes += configure(ctx, id, PICK(changes),
					    below(4) ? IOLINK_CHANGE_FORCE : 0);
		nap(600);
		status = below(3) ? NULL : iolink_read_status(ctx, id);
		if (status) {
			uint32_t generation = iolink_status_get_generation(status);

			iolink_post_event(ctx, id, generation,
					  iolink_port_qualifier(1 + below(3), 1 + below(3)),
					  0x1809);
			iolink_act(ctx, id, action,
				   action == IOLINK_ACTION_RELEASE ? generation : 0,
				   IOLINK_CHANGE_FORCE);
			iolink_status_free(status);
		}
	}
	configure(ctx, id, USUAL, IOLINK_CHANGE_FORCE);
	iolink_context_free(ctx);
	nap(3000);
}

void watch(uint32_t id)
{
	static const char *const files[] = { "state", "reason", "cycle_us", "statistics/mseqs",
					     "uevent" };
	struct iolink_context *ctx = iolink_context_new();
	struct iolink_monitor *monitor = iolink_monitor_open(ctx);
	const struct iolink_notification *ntf;

	for (int left = 20; monitor && left; left--) {
		tally->notifications += iolink_monitor_read(monitor, &ntf, 200 * IOLINK_MSEC) == 1;
		get("/sys/class/iolink/iolink%u/%s", below(PORTS), PICK(files));
		if (!below(8))
			iolink_status_list_free(iolink_list_ports(ctx));
		if (!below(8))
			iolink_controller_list_free(iolink_list_controllers(ctx));
	}
	iolink_monitor_close(monitor);
	iolink_context_free(ctx);
}
