// SPDX-License-Identifier: GPL-2.0
/* What is done to the ports under the crowd. Each upheaval puts back what it took. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "stress.h"

#define DRIVERS	  "/sys/bus/spi/drivers"
#define INJECTION "/sys/kernel/debug"
/* A probe allocates too often to try each. One fails in each of so many parts of it. */
#define PROBE_PARTS 20

#define MUST(call)                                                   \
	do {                                                         \
		int err = (call);                                    \
		if (err)                                             \
			fail("%s failed: %s", #call, strerror(err)); \
	} while (0)

/* By chip. Each name is that of a model, its driver and the driver's module. */
static const char *const drivers[CHIPS] = { "max14819", "adiol100" };

static int unload(const char *module)
{
	return syscall(SYS_delete_module, module, O_NONBLOCK) ? errno : 0;
}

static void load(const char *modules)
{
	char command[64];

	snprintf(command, sizeof(command), "exec modprobe -a %s", modules);
	if (system(command))
		fail("%s cannot be loaded", modules);
}

static int bind_chip(const char *how, uint32_t chip)
{
	return put(get(BOARD "/chip%u/device_name", chip), DRIVERS "/%s/%s", drivers[chip], how);
}

/* Give the ports LEDs and a second supply, and spare the CPUs the chips that have no devices. */
void equip_board(void)
{
	static const char *const parts[] = { "leds", "class_b", "class_b_supply" };

	MUST(put("0", BOARD "/live"));
	MUST(put("0", BOARD "/spi_timing"));
	for (uint32_t chip = 0; chip < CHIPS; chip++)
		MUST(put(drivers[chip], BOARD "/chip%u/model", chip));
	for (uint32_t id = 0; id < PORTS; id++)
		for (size_t i = 0; i < LEN(parts); i++)
			MUST(put("1", BOARD "/chip%u/port%u/%s", id / 2, id % 2, parts[i]));
	for (uint32_t chip = CHIPS; chip < STAND_PORTS / 2; chip++)
		MUST(put("none", BOARD "/chip%u/driver", chip));
	MUST(put("1", BOARD "/live"));
}

static void kill_clients(void)
{
	for (int i = 0; i < 10; i++) {
		nap(200);
		crowd_replace_one();
	}
}

static void unplug(void)
{
	uint32_t id = below(PORTS);

	MUST(put("0", BOARD "/chip%u/port%u/plugged", id / 2, id % 2));
	nap(1000);
	MUST(put("1", BOARD "/chip%u/port%u/plugged", id / 2, id % 2));
}

static void unbind(void)
{
	uint32_t chip = below(CHIPS);

	sleepers_start(2 * chip + below(2));
	MUST(bind_chip("unbind", chip));
	sleepers_check();
	MUST(bind_chip("bind", chip));
}

static void unload_drivers(void)
{
	for (uint32_t chip = 0; chip < CHIPS; chip++) {
		sleepers_start(2 * chip + below(2));
		MUST(unload(drivers[chip]));
		sleepers_check();
		load(drivers[chip]);
	}
}

static void remove_board(void)
{
	sleepers_start(below(PORTS));
	MUST(put("0", BOARD "/live"));
	sleepers_check();
	MUST(put("1", BOARD "/live"));
}

static void unload_everything(void)
{
	int fd = open_port(0, O_RDONLY);

	sleepers_start(below(PORTS));
	for (uint32_t chip = 0; chip < CHIPS; chip++)
		MUST(unload(drivers[chip]));
	if (unload("iolink") != EWOULDBLOCK)
		fail("the core did not refuse to unload under an open file");
	sleepers_check();
	close(fd);

	crowd_stop();
	MUST(unload("iolink_sim"));
	MUST(unload("iolink"));
	for (uint32_t chip = 0; chip < CHIPS; chip++)
		load(drivers[chip]);
	load("iolink_sim");
	equip_board();
	crowd_start();
}

static void disturb_bus(void)
{
	static const char *const counts[] = { "1", "2", "3", "10", "-1" };

	for (int i = 0; i < 4; i++) {
		MUST(put(PICK(counts), BOARD "/fail_transfers"));
		nap(400);
	}
	MUST(put("0", BOARD "/fail_transfers"));
}

static void upset_chip(void)
{
	static const char *const faults[][3] = {
		{ "reset", "1", "1" },
		{ "supply", "absent", "ok" },
		{ "supply", "undervoltage", "ok" },
		{ "temperature", "shutdown", "ok" },
		{ "miso", "high", "ok" },
		{ "clock_lost", "1", "0" },
	};
	const char *const *fault = PICK(faults);
	uint32_t chip = below(CHIPS);

	MUST(put(fault[1], BOARD "/chip%u/%s", chip, fault[0]));
	nap(1000);
	MUST(put(fault[2], BOARD "/chip%u/%s", chip, fault[0]));
}

static void set_injection(const char *percent)
{
	static const char *const kinds[] = { "failslab", "fail_usercopy", "fail_page_alloc" };

	MUST(put("N", INJECTION "/failslab/ignore-gfp-wait"));
	MUST(put("N", INJECTION "/fail_page_alloc/ignore-gfp-wait"));
	MUST(put("0", INJECTION "/fail_page_alloc/min-order"));
	for (size_t i = 0; i < LEN(kinds); i++) {
		MUST(put("Y", INJECTION "/%s/task-filter", kinds[i]));
		MUST(put("0", INJECTION "/%s/verbose", kinds[i]));
		MUST(put("-1", INJECTION "/%s/times", kinds[i]));
	}
	/* Pages fail only through fail_nth(): in a page fault that looks like a full memory. */
	MUST(put(percent, INJECTION "/failslab/probability"));
	MUST(put(percent, INJECTION "/fail_usercopy/probability"));
}

static void fail_allocations(void)
{
	set_injection("10");
	crowd_fail_allocations(true);
	sleep(4);
	set_injection("0");
	sweep_calls(below(CHIPS));
	/* A client may be waiting for an answer that could not be allocated. */
	crowd_stop();
	crowd_start();
}

static void probe(uint32_t chip)
{
	tally->failed_probes += bind_chip("bind", chip) != 0;
}

static void fail_probes(void)
{
	uint32_t chip = below(CHIPS);
	unsigned int steps;

	set_injection("0");
	MUST(bind_chip("unbind", chip));
	steps = fail_nth(0, probe, chip);
	MUST(bind_chip("unbind", chip));

	for (unsigned int part = 0; part < PROBE_PARTS; part++) {
		fail_nth(1 + (part * steps + below(steps)) / PROBE_PARTS, probe, chip);
		/* It may have got through. */
		bind_chip("unbind", chip);
	}
	for (int i = 0; i < 2; i++) {
		MUST(put(i ? "1" : "-1", BOARD "/fail_transfers"));
		probe(chip);
		MUST(put("0", BOARD "/fail_transfers"));
		bind_chip("unbind", chip);
	}
	MUST(bind_chip("bind", chip));
}

static void suspend(void)
{
	MUST(put("0", "/sys/module/suspend/parameters/pm_test_delay"));
	MUST(put("0", "/sys/power/sync_on_suspend"));
	MUST(put("devices", "/sys/power/pm_test"));
	MUST(put("freeze", "/sys/power/state"));
}

static void repeat_one(uint32_t which)
{
	static void (*const runs[])(void) = { unplug, disturb_bus, upset_chip, suspend };

	for (int i = 0; i < 2; i++) {
		nap(1000);
		runs[which]();
	}
}

static void all_at_once(void)
{
	uint32_t chip = below(CHIPS);
	pid_t others[4];

	for (uint32_t i = 0; i < LEN(others); i++)
		others[i] = spawn(repeat_one, i);
	nap(1000);
	MUST(bind_chip("unbind", chip));
	/* The others may make this fail. */
	bind_chip("bind", chip);
	kill_clients();
	for (uint32_t i = 0; i < LEN(others); i++)
		waitpid(others[i], NULL, 0);
	if (!*get("/sys/class/iolink/iolink%u/state", 2 * chip))
		MUST(bind_chip("bind", chip));
}

const struct upheaval upheavals[] = {
	{ "clients are killed", kill_clients, 2 },
	{ "devices are unplugged", unplug, 3 },
	{ "chips are unbound", unbind, 3 },
	{ "the drivers are unloaded", unload_drivers, 1 },
	{ "the board is removed", remove_board, 2 },
	{ "all modules are unloaded", unload_everything, 1 },
	{ "SPI transfers fail", disturb_bus, 2 },
	{ "chips fail", upset_chip, 3 },
	{ "allocations and user copies fail", fail_allocations, 2 },
	{ "probes fail", fail_probes, 2 },
	{ "the host suspends", suspend, 2 },
	{ "several of these at once", all_at_once, 2 },
	{},
};
