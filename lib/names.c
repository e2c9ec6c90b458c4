// SPDX-License-Identifier: LGPL-2.1-or-later
/* Names and texts of enumerations. Those of netlink have the names of its specification. */
#include "internal.h"

struct name {
	uint32_t value;
	const char *name;
	const char *text;
};

static const struct name mode_names[] = {
	{ IOLINK_MODE_OFF, "off", "unpowered and silent" },
	{ IOLINK_MODE_AUTO, "auto", "operate any device that answers" },
	{ IOLINK_MODE_MANUAL, "manual", "operate only a device with the expected identity" },
	{ IOLINK_MODE_DIGITAL_IN, "digital-in", "C/Q is a switching input" },
	{ IOLINK_MODE_DIGITAL_OUT, "digital-out", "C/Q is a switching output" },
	{ IOLINK_MODE_DIGITAL_IN_ACCESS, "digital-in-access",
	  "a switching input that wakes its device for parameter requests" },
	{ 0 },
};

static const struct name state_names[] = {
	{ IOLINK_STATE_OFF, "off", "the port or its power is switched off" },
	{ IOLINK_STATE_NO_DEVICE, "no-device", "looking for a device" },
	{ IOLINK_STATE_STARTUP, "startup", "a device has answered and is being identified" },
	{ IOLINK_STATE_PREOPERATE, "preoperate",
	  "parameters and events work, process data does not yet" },
	{ IOLINK_STATE_OPERATE, "operate", "exchanging process data" },
	{ IOLINK_STATE_FAULT, "fault", "the device is refused" },
	{ IOLINK_STATE_DIGITAL_IN, "digital-in", "C/Q is being sampled" },
	{ IOLINK_STATE_DIGITAL_OUT, "digital-out", "C/Q is being driven" },
	{ IOLINK_STATE_UNAVAILABLE, "unavailable", "the transceiver cannot work" },
	{ 0 },
};

static const struct name reason_names[] = {
	{ IOLINK_REASON_NONE, "none", "nothing is wrong" },
	{ IOLINK_REASON_PORT_OFF, "port-off", "the port is switched off" },
	{ IOLINK_REASON_POWER_OFF, "power-off", "L+ is switched off" },
	{ IOLINK_REASON_STARTING, "starting", "start-up is under way" },
	{ IOLINK_REASON_NO_REPLY, "no-reply", "no device answers the wake-up" },
	{ IOLINK_REASON_LINK_LOST, "link-lost", "the device stopped answering" },
	{ IOLINK_REASON_GATE, "gate", "waiting for the supervisor to release this link" },
	{ IOLINK_REASON_GATE_UNATTENDED, "gate-unattended",
	  "the port is gated and has no supervisor to release it" },
	{ IOLINK_REASON_VENDOR_MISMATCH, "vendor-mismatch",
	  "the VendorID is not the expected one" },
	{ IOLINK_REASON_DEVICE_MISMATCH, "device-mismatch",
	  "the DeviceID is not the expected one" },
	{ IOLINK_REASON_REVISION_MISMATCH, "revision-mismatch",
	  "the device does not take the expected protocol revision" },
	{ IOLINK_REASON_CYCLE_TOO_SHORT, "cycle-too-short",
	  "the cycle is shorter than the device or its rate allows" },
	{ IOLINK_REASON_BAD_PARAMETERS, "bad-parameters",
	  "the device states lengths or M-sequence codes that are not defined" },
	{ IOLINK_REASON_POSTED_FAULT, "posted-fault",
	  "userspace has posted an error for this link" },
	{ IOLINK_REASON_LPLUS_OVERLOAD, "lplus-overload", "L+ is overloaded or shorted" },
	{ IOLINK_REASON_CQ_SHORT, "cq-short", "C/Q is shorted" },
	{ IOLINK_REASON_UNDERVOLTAGE, "undervoltage", "the 24 V supply is low or absent" },
	{ IOLINK_REASON_OVERTEMPERATURE, "overtemperature", "the transceiver is too hot" },
	{ IOLINK_REASON_NO_CLOCK, "no-clock", "the transceiver's clock is missing" },
	{ IOLINK_REASON_CHIP_SILENT, "chip-silent",
	  "the transceiver does not answer, or has reset" },
	{ IOLINK_REASON_BUS_ERROR, "bus-error", "transfers to the transceiver fail" },
	{ IOLINK_REASON_SUSPENDED, "suspended",
	  "the host is suspending, shutting down or removing the port" },
	{ 0 },
};

static const struct name step_names[] = {
	{ IOLINK_STEP_NONE, "none", "not started" },
	{ IOLINK_STEP_POWER_UP, "power-up", "giving the device its boot time" },
	{ IOLINK_STEP_WAKE_UP, "wake-up", "wake-up pulses and rate search" },
	{ IOLINK_STEP_READ_PARAMETERS, "read-parameters",
	  "reading cycle time, M-sequence codes, revision and lengths" },
	{ IOLINK_STEP_MASTER_IDENT, "master-ident", "announcing a V1.1 master" },
	{ IOLINK_STEP_READ_IDENTITY, "read-identity", "reading VendorID, DeviceID and FunctionID" },
	{ IOLINK_STEP_REWRITE_IDENTITY, "rewrite-identity",
	  "asking the device to take the expected revision and DeviceID" },
	{ IOLINK_STEP_PREOPERATE, "preoperate", "switching to PREOPERATE" },
	{ IOLINK_STEP_PAGE2, "page2", "writing the presets of direct parameter page 2" },
	{ IOLINK_STEP_GATE, "gate", "waiting to be released" },
	{ IOLINK_STEP_SET_CYCLE, "set-cycle", "writing the cycle time and switching to OPERATE" },
	{ IOLINK_STEP_OPERATE, "operate", "start-up is complete" },
	{ IOLINK_STEP_FALLBACK, "fallback", "sending the device back to its switching mode" },
	{ 0 },
};

static const struct name rate_names[] = {
	{ IOLINK_RATE_NONE, "none", "not known" },
	{ IOLINK_RATE_COM1, "com1", "4.8 kbit/s" },
	{ IOLINK_RATE_COM2, "com2", "38.4 kbit/s" },
	{ IOLINK_RATE_COM3, "com3", "230.4 kbit/s" },
	{ 0 },
};

static const struct name mseq_names[] = {
	{ IOLINK_MSEQ_TYPE_0, "type-0", "one on-request octet" },
	{ IOLINK_MSEQ_TYPE_1_2, "type-1-2", "two on-request octets" },
	{ IOLINK_MSEQ_TYPE_1_V, "type-1-v", "8 or 32 on-request octets" },
	{ IOLINK_MSEQ_INTERLEAVED, "interleaved", "TYPE_1_1 and TYPE_1_2 in turn" },
	{ IOLINK_MSEQ_TYPE_2_1, "type-2-1", "one octet in" },
	{ IOLINK_MSEQ_TYPE_2_2, "type-2-2", "two octets in" },
	{ IOLINK_MSEQ_TYPE_2_3, "type-2-3", "one octet out" },
	{ IOLINK_MSEQ_TYPE_2_4, "type-2-4", "two octets out" },
	{ IOLINK_MSEQ_TYPE_2_5, "type-2-5", "one octet each way" },
	{ IOLINK_MSEQ_TYPE_2_V, "type-2-v", "any other process data" },
	{ 0 },
};

static const struct name failsafe_names[] = {
	{ IOLINK_FAILSAFE_OFF, "off", "invalid and zero; a digital output goes low" },
	{ IOLINK_FAILSAFE_INVALID, "invalid",
	  "invalid with the octets unchanged; a digital output stays as it is" },
	{ IOLINK_FAILSAFE_ZERO, "zero", "valid and zero; a digital output goes low" },
	{ IOLINK_FAILSAFE_HOLD, "hold", "valid and unchanged" },
	{ IOLINK_FAILSAFE_PATTERN, "pattern", "valid and set to the pattern" },
	{ 0 },
};

static const struct name sync_names[] = {
	{ IOLINK_SYNC_FREE, "free", "the port runs freely" },
	{ IOLINK_SYNC_MONOTONIC, "monotonic", "absolute deadlines of CLOCK_MONOTONIC" },
	{ IOLINK_SYNC_TAI, "tai", "absolute deadlines of CLOCK_TAI" },
	{ 0 },
};

static const struct name pacing_names[] = {
	{ IOLINK_PACING_HOST, "host", "a timer of the host" },
	{ IOLINK_PACING_CHIP, "chip", "the cycle timer of the transceiver" },
	{ 0 },
};

static const struct name cap_names[] = {
	{ IOLINK_CAP_POWER, "power", "switch L+" },
	{ IOLINK_CAP_DIGITAL_IN, "digital-in", "read the level of C/Q" },
	{ IOLINK_CAP_DIGITAL_OUT, "digital-out", "drive C/Q statically" },
	{ IOLINK_CAP_PIN2_IN, "pin2-in", "read the level of pin 2" },
	{ IOLINK_CAP_CLASS_B_POWER, "class-b-power", "switch the second supply of a class B port" },
	{ IOLINK_CAP_LPLUS_TUNING, "lplus-tuning", "set blanking and retry of the L+ switch" },
	{ IOLINK_CAP_CQ_TUNING, "cq-tuning", "set limit, blanking and retry of the C/Q drivers" },
	{ IOLINK_CAP_SLOW_DEVICE, "slow-device", "widen the reply window" },
	{ IOLINK_CAP_LEDS, "leds", "drive port LEDs" },
	{ 0 },
};

static const struct name offload_names[] = {
	{ IOLINK_OFFLOAD_CHECKSUM, "checksum", "fill in the checksum of master messages" },
	{ IOLINK_OFFLOAD_RATE_SEARCH, "rate-search", "run a whole burst of wake-up attempts" },
	{ IOLINK_OFFLOAD_CYCLE_TIMER, "cycle-timer", "start the cycles of a free-running port" },
	{ 0 },
};

static const struct name action_names[] = {
	{ IOLINK_ACTION_RESTART, "restart", "end the link and start up again" },
	{ IOLINK_ACTION_POWER_CYCLE, "power-cycle", "switch L+ off for a time, then on again" },
	{ IOLINK_ACTION_CLEAR_OVERLOAD, "clear-overload",
	  "switch a supply on again that an overload has latched off" },
	{ IOLINK_ACTION_CLEAR_STATS, "clear-stats", "zero the counters" },
	{ IOLINK_ACTION_RELEASE, "release", "let a gated link go on to OPERATE" },
	{ 0 },
};

static const struct name validity_names[] = {
	{ IOLINK_VALID, "valid", "the input is valid" },
	{ IOLINK_INVALID_BY_DEVICE, "invalid-by-device", "the device marks its input invalid" },
	{ IOLINK_INVALID_DISTURBED, "disturbed", "a part of the input had to be repeated" },
	{ IOLINK_INVALID_NO_LINK, "no-link", "no process data is exchanged" },
	{ IOLINK_INVALID_NO_SUPPLY, "no-supply", "the supply of the sensor has tripped" },
	{ 0 },
};

static const struct name sample_flag_names[] = {
	{ IOLINK_SAMPLE_OVERRUN, "overrun", "the queue dropped samples before this one" },
	{ IOLINK_SAMPLE_RETRIED, "retried", "the M-sequence had to be repeated" },
	{ IOLINK_SAMPLE_MISSED, "missed", "the host missed a cycle before this one" },
	{ IOLINK_SAMPLE_IN_SYNC, "in-sync", "the cycle started on its deadline" },
	{ IOLINK_SAMPLE_TAI, "tai", "times are of CLOCK_TAI" },
	{ IOLINK_SAMPLE_OUT_VALID, "out-valid", "the device takes the outputs as valid" },
	{ IOLINK_SAMPLE_OUT_ENABLED, "out-enabled", "the outputs are their owner's" },
	{ IOLINK_SAMPLE_OUT_NEW, "out-new", "the outputs were written since the cycle before" },
	{ IOLINK_SAMPLE_OUT_LATE, "out-late", "a scheduled output left late" },
	{ IOLINK_SAMPLE_OUT_OVERRUN, "out-overrun",
	  "a scheduled output was replaced before it left" },
	{ 0 },
};

static const struct name result_names[] = {
	{ IOLINK_RESULT_OK, "ok", "done" },
	{ IOLINK_RESULT_REFUSED, "refused", "the device refuses" },
	{ IOLINK_RESULT_LINK_LOST, "link-lost", "the link ended before the device answered" },
	{ IOLINK_RESULT_TIMEOUT, "timeout", "the device did not answer in time" },
	{ IOLINK_RESULT_NO_SERVICE, "no-service", "the device knows of no request" },
	{ IOLINK_RESULT_CHECKSUM, "checksum", "the response is damaged" },
	{ IOLINK_RESULT_ILLEGAL, "illegal", "the response has a wrong service or length" },
	{ IOLINK_RESULT_OVERFLOW, "overflow", "the request is too long for the device" },
	{ IOLINK_RESULT_UNSUPPORTED, "unsupported", "the device has no ISDU in its present mode" },
	{ 0 },
};

static const struct name claim_names[] = {
	{ IOLINK_CLAIM_OUTPUTS, "outputs", "the outputs" },
	{ IOLINK_CLAIM_PARAMETERS, "parameters", "the parameter lock" },
	{ IOLINK_CLAIM_SUPERVISOR, "supervisor", "the role of supervisor" },
	{ 0 },
};

static const struct name notice_names[] = {
	{ IOLINK_NOTICE_GATE, "gate", "the link waits to be released" },
	{ IOLINK_NOTICE_UPLOAD, "upload", "the device asks for a data storage upload" },
	{ 0 },
};

static const struct name event_mode_names[] = {
	{ IOLINK_EVENT_SINGLE, "single", "it happened once" },
	{ IOLINK_EVENT_DISAPPEARS, "disappears", "a condition has ended" },
	{ IOLINK_EVENT_APPEARS, "appears", "a condition has begun" },
	{ 0 },
};

static const struct name event_type_names[] = {
	{ IOLINK_EVENT_NOTIFICATION, "notification", "for information" },
	{ IOLINK_EVENT_WARNING, "warning", "work goes on" },
	{ IOLINK_EVENT_ERROR, "error", "work is impaired" },
	{ 0 },
};

static const struct name event_source_names[] = {
	{ IOLINK_EVENT_FROM_DEVICE, "device", "the device" },
	{ IOLINK_EVENT_FROM_PORT, "port", "the master's port" },
	{ 0 },
};

static const struct name notification_names[] = {
	{ IOLINK_PORT_ADDED, "added", "a port has appeared" },
	{ IOLINK_PORT_CHANGED, "changed", "a port has changed" },
	{ IOLINK_PORT_REMOVED, "removed", "a port has gone" },
	{ IOLINK_PORT_EVENT, "event", "an event" },
	{ IOLINK_MONITOR_OVERRUN, "overrun", "notifications were lost" },
	{ 0 },
};

static const struct name *const enums[] = {
	[IOLINK_ENUM_MODE] = mode_names,
	[IOLINK_ENUM_STATE] = state_names,
	[IOLINK_ENUM_REASON] = reason_names,
	[IOLINK_ENUM_STEP] = step_names,
	[IOLINK_ENUM_RATE] = rate_names,
	[IOLINK_ENUM_MSEQ] = mseq_names,
	[IOLINK_ENUM_FAILSAFE] = failsafe_names,
	[IOLINK_ENUM_SYNC] = sync_names,
	[IOLINK_ENUM_PACING] = pacing_names,
	[IOLINK_ENUM_CAP] = cap_names,
	[IOLINK_ENUM_OFFLOAD] = offload_names,
	[IOLINK_ENUM_ACTION] = action_names,
	[IOLINK_ENUM_VALIDITY] = validity_names,
	[IOLINK_ENUM_SAMPLE_FLAG] = sample_flag_names,
	[IOLINK_ENUM_RESULT] = result_names,
	[IOLINK_ENUM_CLAIM] = claim_names,
	[IOLINK_ENUM_NOTICE] = notice_names,
	[IOLINK_ENUM_EVENT_MODE] = event_mode_names,
	[IOLINK_ENUM_EVENT_TYPE] = event_type_names,
	[IOLINK_ENUM_EVENT_SOURCE] = event_source_names,
	[IOLINK_ENUM_NOTIFICATION] = notification_names,
};

static const struct name *names_of(enum iolink_enum type)
{
	static const struct name none;

	return (size_t)type < ARRAY_SIZE(enums) ? enums[type] : &none;
}

static const struct name *find(enum iolink_enum type, uint32_t value)
{
	static const struct name unknown = { 0, "unknown", "unknown" };

	for (const struct name *entry = names_of(type); entry->name; entry++)
		if (entry->value == value)
			return entry;
	return &unknown;
}

/**
 * iolink_enum_name() - get the word for a value
 * @type: the enumeration
 * @value: one of its values, or one of its bits
 *
 * Return: a word such as "no-device" that scripts can rely on, or "unknown".
 */
const char *iolink_enum_name(enum iolink_enum type, uint32_t value)
{
	return find(type, value)->name;
}

/**
 * iolink_enum_text() - get the meaning of a value
 * @type: the enumeration
 * @value: one of its values, or one of its bits
 *
 * Return: a phrase for people, whose wording may change, or "unknown".
 */
const char *iolink_enum_text(enum iolink_enum type, uint32_t value)
{
	return find(type, value)->text;
}

/**
 * iolink_enum_at() - walk through an enumeration
 * @type: the enumeration
 * @index: from 0
 * @value: takes the value at @index
 *
 * Return: 0, or -1 with ENOENT past the last value.
 */
int iolink_enum_at(enum iolink_enum type, size_t index, uint32_t *value)
{
	for (const struct name *entry = names_of(type); entry->name; entry++) {
		if (!index--) {
			*value = entry->value;
			return 0;
		}
	}
	errno = ENOENT;
	return -1;
}
