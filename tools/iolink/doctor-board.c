// SPDX-License-Identifier: GPL-2.0
/* What can be wrong before there is a port: the modules, the board description, the probe. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "doctor.h"

#define SPI_BUS "/sys/bus/spi"
/* The longest record of /dev/kmsg. */
#define LOG_RECORD_MAX 8192

#define OVERLAY_ADVICE                                                                           \
	"Copy the board's overlay from share/iolink/overlays to the boot partition, name it in " \
	"config.txt (dtoverlay=NAME), and reboot. Without a board: modprobe iolink-sim"

static const struct transceiver {
	const char *modalias; /* how it begins */
	const char *module;
} transceivers[] = {
	{ "spi:max14819", "max14819" },
	{ "spi:adiol10", "adiol100" },
};

static bool exists(const char *directory, const char *name)
{
	char *path = format_text("%s/%s", directory, name);
	bool found = !access(path, F_OK);

	free(path);
	return found;
}

/* Whether the file can be read, and has @part in a line. */
static bool has_line(const char *directory, const char *name, const char *part)
{
	char *path = format_text("%s/%s", directory, name), *line = NULL;
	FILE *file = fopen(path, "re");
	bool found = false;
	size_t size = 0;

	while (file && !found && getline(&line, &size, file) > 0)
		found = strstr(line, part);
	if (file)
		fclose(file);
	free(line);
	free(path);
	return found;
}

/* What follows @part in the newest line of the kernel's log that has it, to free(); or NULL. */
static char *logged_after(const char *part)
{
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char record[LOG_RECORD_MAX + 1], *newest = NULL;

	while (fd >= 0) {
		ssize_t len = read(fd, record, LOG_RECORD_MAX);
		const char *found;

		/* EPIPE tells that the log has moved on meanwhile. */
		if (len < 0 && errno == EPIPE)
			continue;
		if (len <= 0) {
			close(fd);
			break;
		}
		record[len] = '\0';
		record[strcspn(record, "\n")] = '\0';
		found = strstr(record, part);
		/* The driver core adds a line that has only the number of the error. */
		if (found && !strstr(found, "failed with error")) {
			free(newest);
			newest = must(strdup(found + strlen(part)));
		}
	}
	return newest;
}

static void report_missing_module(const char *module)
{
	char *directory, *file, *advice;
	struct utsname system;
	bool installed;

	uname(&system);
	directory = format_text("/lib/modules/%s", system.release);
	file = format_text("%s.ko", module);
	installed = has_line(directory, "modules.dep", file);
	advice =
		installed ?
			format_text("Load it: modprobe %s", module) :
			format_text(
				"Install the headers of Linux %s, then the package iolink-dkms, or run make install again.",
				system.release);
	report_finding(FINDING_PROBLEM, "no-module", advice, "the module %s is not %s", module,
		       installed ? "loaded" : "installed for the running kernel");
	free(advice);
	free(file);
	free(directory);
}

static void report_refused_chip(const char *device, const struct transceiver *kind)
{
	const char *name = strrchr(device, '/') + 1;
	char *prefix = format_text("%s %s: ", kind->module, name);
	char *cause = logged_after(prefix);
	bool silent = cause && strstr(cause, "no chip answers");
	char *advice = format_text(
		"%s Then: echo %s >" SPI_BUS "/drivers/%s/bind",
		silent ?
			"Switch 24 V on, since many boards feed the chip from it, and check its address pins and the SPI wiring." :
		cause ? "Mend the board description or the wiring." :
			"Most often 24 V was off; as root you see the cause.",
		name, kind->module);

	report_finding(FINDING_PROBLEM, silent ? "silent-chip" : "probe-failed", advice,
		       "%s: the driver %s has not taken the chip%s%s", name, kind->module,
		       cause ? ": " : "", cause ?: "");
	free(advice);
	free(cause);
	free(prefix);
}

/* Once, however many chips wait for it. */
static void report_missing_driver(const struct transceiver *kind)
{
	static bool reported[ARRAY_SIZE(transceivers)];

	if (!reported[kind - transceivers])
		report_missing_module(kind->module);
	reported[kind - transceivers] = true;
}

static void examine_chip(const char *device, const struct transceiver *kind)
{
	const char *name = strrchr(device, '/') + 1;

	if (has_line(device, "uevent", "DRIVER=spidev"))
		report_finding(
			FINDING_PROBLEM, "spidev",
			"Stop the program that uses it, clear its driver_override, and reboot.",
			"%s: spidev holds the chip", name);
	else if (exists(device, "driver"))
		return;
	else if (!exists(SPI_BUS "/drivers", kind->module))
		report_missing_driver(kind);
	else if (has_line(device, "waiting_for_supplier", "1"))
		report_finding(
			FINDING_PROBLEM, "probe-failed",
			"Mend the chip that clocks it first, or load the driver of its supply or GPIO lines.",
			"%s: the chip waits for a clock, supply or line", name);
	else
		report_refused_chip(device, kind);
}

static const struct transceiver *transceiver_at(const char *device)
{
	for (size_t i = 0; i < ARRAY_SIZE(transceivers); i++)
		if (has_line(device, "modalias", transceivers[i].modalias))
			return &transceivers[i];
	return NULL;
}

/* A board description that leaves spidev in place has two devices for one chip select. */
static bool examine_chip_selects(void)
{
	char *taken = logged_after(": chipselect ");
	bool conflict = taken && strstr(taken, "already in use");

	if (conflict)
		report_finding(
			FINDING_WARNING, "spidev",
			"If that is a transceiver's, disable the spidev node on it, as the supplied overlays do.",
			"the kernel has refused an SPI device: chip select %s", taken);
	free(taken);
	return conflict;
}

static bool has_ports(void)
{
	glob_t ports;
	bool found = !glob("/sys/class/iolink/*", GLOB_NOSORT, NULL, &ports);

	globfree(&ports);
	return found;
}

static void examine_bus(void)
{
	bool described = has_ports();
	char *spidevs = NULL;
	glob_t devices;

	glob(SPI_BUS "/devices/*", 0, NULL, &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		const char *device = devices.gl_pathv[i];
		const struct transceiver *kind = transceiver_at(device);

		described |= !!kind;
		if (kind)
			examine_chip(device, kind);
		else if (has_line(device, "uevent", "DRIVER=spidev"))
			spidevs = join_text(spidevs, must(strdup(strrchr(device, '/') + 1)));
	}
	globfree(&devices);

	if (!examine_chip_selects() && !described && spidevs)
		report_finding(
			FINDING_PROBLEM, "spidev",
			"The overlay frees the chip select. Stop any userspace IO-Link stack, and remove other overlays for that bus, such as spi0-2cs.",
			"spidev holds %s", spidevs);
	if (!described)
		report_finding(FINDING_PROBLEM, "no-overlay", OVERLAY_ADVICE,
			       "the board description has no IO-Link transceiver");
	free(spidevs);
}

bool examine_board(void)
{
	bool loaded = exists("/sys/class", "iolink");

	if (loaded)
		report_finding(FINDING_OK, "module", NULL, "the module iolink is loaded");
	else
		report_missing_module("iolink");
	examine_bus();
	return loaded;
}
