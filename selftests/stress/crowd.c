// SPDX-License-Identifier: GPL-2.0
/* The processes that use the ports all the while, each doing one kind of work over and over. */
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "stress.h"

static const struct role {
	void (*work)(uint32_t id);
	uint32_t first_port, ports;
	unsigned int pause_ms;
} roles[] = {
	/* The devices come first, and are not among the clients. */
	{ serve_device, 0, 1, 300 },
	{ serve_device, 1, 1, 300 },
	{ serve_device, 2, 1, 300 },
	{ serve_device, 3, 1, 300 },
	{ keep_operating, 0, PORTS, 200 },
	{ read_samples, 0, 1, 300 },
	{ read_samples, 1, 1, 300 },
	{ read_samples, STEADY_PORTS, PORTS - STEADY_PORTS, 300 },
	{ call_parameters, 0, STEADY_PORTS, 300 },
	{ call_parameters, 0, STEADY_PORTS, 300 },
	{ call_parameters, 0, PORTS, 300 },
	{ call_parameters, STEADY_PORTS, PORTS - STEADY_PORTS, 300 },
	{ drive_outputs, 0, PORTS, 300 },
	{ drive_outputs, 0, PORTS, 300 },
	{ use_lines, 0, PORTS, 600 },
	{ reconfigure, STEADY_PORTS, PORTS - STEADY_PORTS, 300 },
	{ reconfigure, STEADY_PORTS, PORTS - STEADY_PORTS, 300 },
	{ watch, 0, 1, 300 },
	{ send_bad_ioctls, STEADY_PORTS, PORTS - STEADY_PORTS, 600 },
	{ send_bad_messages, STEADY_PORTS, PORTS - STEADY_PORTS, 600 },
};

static pid_t members[LEN(roles)];

static void work(uint32_t number)
{
	const struct role *role = &roles[number];

	for (;;) {
		role->work(role->first_port + below(role->ports));
		nap(role->pause_ms);
	}
}

static void reap(uint32_t number)
{
	int status = 0;

	waitpid(members[number], &status, 0);
	if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGKILL)
		fail("process %u of the crowd ended by itself, with status %#x", number, status);
}

void crowd_start(void)
{
	for (uint32_t number = 0; number < LEN(roles); number++)
		members[number] = spawn(work, number);
}

void crowd_stop(void)
{
	for (uint32_t number = 0; number < LEN(roles); number++)
		kill(members[number], SIGKILL);
	for (uint32_t number = 0; number < LEN(roles); number++)
		reap(number);
}

void crowd_replace_one(void)
{
	uint32_t number = PORTS + below(LEN(roles) - PORTS);

	kill(members[number], SIGKILL);
	reap(number);
	members[number] = spawn(work, number);
	tally->kills++;
}

void crowd_fail_allocations(bool on)
{
	for (uint32_t number = PORTS; number < LEN(roles); number++) {
		/*
		 * The first request of an interrupt makes its files in /proc/irq. The kernel
		 * ignores a failure there, and warns when it comes to remove them.
		 */
		if (roles[number].work == use_lines)
			continue;
		if (put(on ? "1" : "0", "/proc/%d/make-it-fail", members[number]))
			fail("the kernel has no fault injection");
	}
}
