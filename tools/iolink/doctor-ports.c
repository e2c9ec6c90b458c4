// SPDX-License-Identifier: GPL-2.0
/* What can be wrong with a chip that has probed, with its ports, and with the user's rights. */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "doctor.h"

/* More repeated messages than one in this many tell of a bad cable. */
#define MSEQS_PER_RETRY 1000
/* More missed cycles than one in this many are no accident. */
#define MSEQS_PER_MISS 100

#define MISMATCH_ADVICE "Plug in the expected device, or accept any: iolink set PORT mode auto"

/* A reason that is not here needs no attention. PORT stands for the port. */
static const struct remedy {
	enum iolink_reason reason;
	enum finding_level level;
	const char *check;
	const char *advice;
} remedies[] = {
	{ IOLINK_REASON_POWER_OFF, FINDING_WARNING, "port", "iolink set PORT power on" },
	{ IOLINK_REASON_NO_REPLY, FINDING_WARNING, "no-device",
	  "If one is plugged in, check its cable, or try: iolink set PORT slow-device on" },
	{ IOLINK_REASON_LINK_LOST, FINDING_WARNING, "no-device",
	  "Check its cable; iolink stats PORT counts the errors by cause." },
	{ IOLINK_REASON_GATE_UNATTENDED, FINDING_PROBLEM, "port",
	  "Start iolinkd, or do without it: iolink set PORT gate off" },
	{ IOLINK_REASON_VENDOR_MISMATCH, FINDING_PROBLEM, "port", MISMATCH_ADVICE },
	{ IOLINK_REASON_DEVICE_MISMATCH, FINDING_PROBLEM, "port", MISMATCH_ADVICE },
	{ IOLINK_REASON_REVISION_MISMATCH, FINDING_PROBLEM, "port", MISMATCH_ADVICE },
	{ IOLINK_REASON_CYCLE_TOO_SHORT, FINDING_PROBLEM, "port", "iolink set PORT cycle auto" },
	{ IOLINK_REASON_BAD_PARAMETERS, FINDING_PROBLEM, "port",
	  "The device does not follow the standard; iolink info PORT shows what it states." },
	{ IOLINK_REASON_POSTED_FAULT, FINDING_PROBLEM, "port", "See iolink faults PORT" },
	{ IOLINK_REASON_LPLUS_OVERLOAD, FINDING_PROBLEM, "port",
	  "Remove the short, or lengthen lplus-blanking for a large inrush current. Then: iolink act PORT clear-overload" },
	{ IOLINK_REASON_CQ_SHORT, FINDING_PROBLEM, "port", "Remove the short." },
	{ IOLINK_REASON_UNDERVOLTAGE, FINDING_PROBLEM, "no-24v",
	  "Connect 24 V to the board; the host's own supply does not feed the ports." },
	{ IOLINK_REASON_OVERTEMPERATURE, FINDING_PROBLEM, "chip", "Lessen the load, or cool it." },
	{ IOLINK_REASON_NO_CLOCK, FINDING_PROBLEM, "no-clock",
	  "Check that the overlay is the board's, and the crystal or the chip that gives the clock." },
	{ IOLINK_REASON_CHIP_SILENT, FINDING_PROBLEM, "silent-chip",
	  "Check 24 V, since many boards feed the chip from it, and the SPI wiring and rate." },
	{ IOLINK_REASON_BUS_ERROR, FINDING_PROBLEM, "silent-chip",
	  "See what the SPI controller has said in the kernel's log." },
};

static void report_reason(const char *name, enum iolink_reason reason)
{
	for (size_t i = 0; i < ARRAY_SIZE(remedies); i++) {
		const struct remedy *remedy = &remedies[i];
		const char *place = strstr(remedy->advice, "PORT");
		char *advice = NULL;

		if (remedy->reason != reason)
			continue;
		if (place)
			advice = format_text("%.*s%s%s", (int)(place - remedy->advice),
					     remedy->advice, name, place + strlen("PORT"));
		report_finding(remedy->level, remedy->check, advice ?: remedy->advice, "%s: %s",
			       name, iolink_enum_text(IOLINK_ENUM_REASON, reason));
		free(advice);
	}
}

static uint64_t counter(const struct iolink_status *status, const char *name)
{
	uint64_t value = 0;

	iolink_status_get_counter(status, name, &value);
	return value;
}

static void examine_cycles(const struct iolink_status *status)
{
	const struct iolink_timing *timing = iolink_status_get_timing(status);
	const char *name = iolink_status_get_name(status);
	uint64_t missed = counter(status, "missed-cycles"), retries = counter(status, "retries");
	uint64_t mseqs = counter(status, "mseqs");

	if (timing && iolink_timing_is_bus_overloaded(timing))
		report_finding(FINDING_PROBLEM, "missed-cycles",
			       "Set longer cycles, or raise spi-max-frequency in the overlay.",
			       "%s: the SPI bus cannot carry the cycles of its ports", name);
	else if (missed)
		report_finding(
			missed > mseqs / MSEQS_PER_MISS ? FINDING_PROBLEM : FINDING_WARNING,
			"missed-cycles",
			"Try a longer cycle, a faster SPI clock, the performance CPU governor or PREEMPT_RT. Then count anew: iolink stats --clear",
			"%s: %" PRIu64 " cycles were missed, and %" PRIu64 " carried out", name,
			missed, mseqs);
	/* Pulling the cable costs two repetitions, and says nothing against it. */
	if (retries > mseqs / MSEQS_PER_RETRY + 2 * counter(status, "link-losses"))
		report_finding(FINDING_WARNING, "retries",
			       "Check the cable (at most 20 m), its plugs and the supply.",
			       "%s: %" PRIu64 " of %" PRIu64 " messages were repeated", name,
			       retries, mseqs);
}

static void examine_port(const struct iolink_status *status)
{
	enum iolink_reason reason = iolink_status_get_reason(status);
	const char *name = iolink_status_get_name(status);

	if (reason) {
		report_reason(name, reason);
	} else {
		char *state = describe_state(status);

		report_finding(FINDING_OK, "port", NULL, "%s: %s", name, state);
		free(state);
	}
	for (size_t i = 0; !reason && i < iolink_status_get_fault_count(status); i++) {
		char *text = describe_event(iolink_status_get_fault(status, i), NULL);

		report_finding(FINDING_WARNING, "fault", NULL, "%s: %s", name, text);
		free(text);
	}
	examine_cycles(status);
}

/* Returns whether the port can be used. */
static bool examine_permission(const struct iolink_status *status)
{
	char *path = format_text("/dev/%s", iolink_status_get_name(status));
	int err = faccessat(AT_FDCWD, path, R_OK | W_OK, AT_EACCESS) ? errno : 0;
	const struct group *group = getgrnam("iolink");
	const char *advice = "Install the udev rules (package iolink-tools), or use sudo.";
	struct stat node;

	if (stat(path, &node))
		advice = "Mount devtmpfs on /dev, or pass the device into the container.";
	else if (group && node.st_gid == group->gr_gid)
		advice = "Join the group, and log in again: sudo adduser $USER iolink";
	if (err)
		report_finding(FINDING_PROBLEM, "no-permission", advice, "you cannot use %s: %s",
			       path, strerror(err));
	free(path);
	return !err;
}

/* What is wrong with a chip is said once, and not for each of its ports. */
static void examine_controller(const struct iolink_controller *controller,
			       const struct iolink_status_list *ports)
{
	enum iolink_reason reason = iolink_controller_get_reason(controller);
	const char *name = iolink_controller_get_name(controller);

	if (reason) {
		report_reason(name, reason);
		return;
	}
	report_finding(FINDING_OK, "chip", NULL, "%s: the %s answers, and has supply and clock",
		       name, iolink_controller_get_model(controller));
	for (size_t i = 0; i < iolink_status_list_get_count(ports); i++) {
		const struct iolink_status *status = iolink_status_list_get(ports, i);

		if (iolink_status_get_controller_id(status) == iolink_controller_get_id(controller))
			examine_port(status);
	}
}

void examine_ports(void)
{
	struct iolink_controller_list *controllers = iolink_list_controllers(context());
	struct iolink_status_list *ports = controllers ? iolink_list_ports(context()) : NULL;
	bool permitted = true, any_on = false;

	if (!ports) {
		report_finding(FINDING_PROBLEM, "no-netlink",
			       "In a container, use the network namespace of the host.", "%s",
			       library_message());
		iolink_controller_list_free(controllers);
		return;
	}
	for (size_t i = 0; i < iolink_controller_list_get_count(controllers); i++)
		examine_controller(iolink_controller_list_get(controllers, i), ports);
	for (size_t i = 0; i < iolink_status_list_get_count(ports); i++) {
		const struct iolink_status *status = iolink_status_list_get(ports, i);

		permitted = permitted && examine_permission(status);
		any_on |= iolink_config_get(iolink_status_get_config(status), IOLINK_KEY_MODE) !=
			  IOLINK_MODE_OFF;
	}
	if (iolink_status_list_get_count(ports) && !any_on)
		report_finding(FINDING_WARNING, "ports-off",
			       "Start iolinkd, or: iolink set all mode auto",
			       "every port is switched off");
	iolink_status_list_free(ports);
	iolink_controller_list_free(controllers);
}
