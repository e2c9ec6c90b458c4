// SPDX-License-Identifier: GPL-2.0
/*
 * The words of the netlink specification, for sysfs and uevents
 */
#include "port.h"

const char *iolink_mode_name(enum iolink_mode mode)
{
	static const char *const names[] = {
		[IOLINK_MODE_OFF] = "off",
		[IOLINK_MODE_AUTO] = "auto",
		[IOLINK_MODE_MANUAL] = "manual",
		[IOLINK_MODE_DIGITAL_IN] = "digital-in",
		[IOLINK_MODE_DIGITAL_OUT] = "digital-out",
		[IOLINK_MODE_DIGITAL_IN_ACCESS] = "digital-in-access",
	};

	return names[mode];
}

const char *iolink_state_name(enum iolink_state state)
{
	static const char *const names[] = {
		[IOLINK_STATE_OFF] = "off",
		[IOLINK_STATE_NO_DEVICE] = "no-device",
		[IOLINK_STATE_STARTUP] = "startup",
		[IOLINK_STATE_PREOPERATE] = "preoperate",
		[IOLINK_STATE_OPERATE] = "operate",
		[IOLINK_STATE_FAULT] = "fault",
		[IOLINK_STATE_DIGITAL_IN] = "digital-in",
		[IOLINK_STATE_DIGITAL_OUT] = "digital-out",
		[IOLINK_STATE_UNAVAILABLE] = "unavailable",
	};

	return names[state];
}

const char *iolink_reason_name(enum iolink_reason reason)
{
	static const char *const names[] = {
		[IOLINK_REASON_NONE] = "none",
		[IOLINK_REASON_PORT_OFF] = "port-off",
		[IOLINK_REASON_POWER_OFF] = "power-off",
		[IOLINK_REASON_STARTING] = "starting",
		[IOLINK_REASON_NO_REPLY] = "no-reply",
		[IOLINK_REASON_LINK_LOST] = "link-lost",
		[IOLINK_REASON_GATE] = "gate",
		[IOLINK_REASON_GATE_UNATTENDED] = "gate-unattended",
		[IOLINK_REASON_VENDOR_MISMATCH] = "vendor-mismatch",
		[IOLINK_REASON_DEVICE_MISMATCH] = "device-mismatch",
		[IOLINK_REASON_REVISION_MISMATCH] = "revision-mismatch",
		[IOLINK_REASON_CYCLE_TOO_SHORT] = "cycle-too-short",
		[IOLINK_REASON_BAD_PARAMETERS] = "bad-parameters",
		[IOLINK_REASON_POSTED_FAULT] = "posted-fault",
		[IOLINK_REASON_LPLUS_OVERLOAD] = "lplus-overload",
		[IOLINK_REASON_CQ_SHORT] = "cq-short",
		[IOLINK_REASON_UNDERVOLTAGE] = "undervoltage",
		[IOLINK_REASON_OVERTEMPERATURE] = "overtemperature",
		[IOLINK_REASON_NO_CLOCK] = "no-clock",
		[IOLINK_REASON_CHIP_SILENT] = "chip-silent",
		[IOLINK_REASON_BUS_ERROR] = "bus-error",
		[IOLINK_REASON_SUSPENDED] = "suspended",
	};

	return names[reason];
}

const char *iolink_step_name(enum iolink_step step)
{
	static const char *const names[] = {
		[IOLINK_STEP_NONE] = "none",
		[IOLINK_STEP_POWER_UP] = "power-up",
		[IOLINK_STEP_WAKE_UP] = "wake-up",
		[IOLINK_STEP_READ_PARAMETERS] = "read-parameters",
		[IOLINK_STEP_MASTER_IDENT] = "master-ident",
		[IOLINK_STEP_READ_IDENTITY] = "read-identity",
		[IOLINK_STEP_REWRITE_IDENTITY] = "rewrite-identity",
		[IOLINK_STEP_PREOPERATE] = "preoperate",
		[IOLINK_STEP_PAGE2] = "page2",
		[IOLINK_STEP_GATE] = "gate",
		[IOLINK_STEP_SET_CYCLE] = "set-cycle",
		[IOLINK_STEP_OPERATE] = "operate",
		[IOLINK_STEP_FALLBACK] = "fallback",
	};

	return names[step];
}

const char *iolink_rate_name(enum iolink_rate rate)
{
	static const char *const names[] = {
		[IOLINK_RATE_NONE] = "none",
		[IOLINK_RATE_COM1] = "com1",
		[IOLINK_RATE_COM2] = "com2",
		[IOLINK_RATE_COM3] = "com3",
	};

	return names[rate];
}
