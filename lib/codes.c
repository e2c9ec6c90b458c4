// SPDX-License-Identifier: LGPL-2.1-or-later
/* What the codes of the specification mean: ErrorTypes (Annex C) and EventCodes (Annex D). */
#include "codes.h"
#include "internal.h"

/* Language files know a code by its digits in capitals. */
#define CODE(number, words)                       \
	{                                         \
		.code = (number), .text = (words) \
	}
#define REFUSAL(number, words)                                                  \
	{                                                                       \
		.code = (number), .text = (words), .text_id = "STD_TN_" #number \
	}
#define EVENT(number, kind, class, words)                                                   \
	{                                                                                   \
		number, words, "STD_TN_" #number, IOLINK_EVENT_##kind, IOLINK_FAULT_##class \
	}
#define FAULT(number, class, words)                                                    \
	{                                                                              \
		.code = (number), .text = (words), .fault_class = IOLINK_FAULT_##class \
	}

static const struct iol_code error_types[] = {
	CODE(0x0000, "no error"),
	CODE(0x1000, "communication failed during the request"),
	CODE(0x1100, "the request took too long"),
	CODE(0x5600, "the checksum of the response is wrong"),
	CODE(0x5700, "the response does not fit the request"),
	REFUSAL(0x8000, "refused, with no reason given"),
	REFUSAL(0x8011, "no such index"),
	REFUSAL(0x8012, "no such subindex"),
	REFUSAL(0x8020, "not possible at the moment"),
	REFUSAL(0x8021, "not possible while the device is operated locally"),
	REFUSAL(0x8022, "not possible in the device's present state"),
	REFUSAL(0x8023, "this kind of access is not allowed"),
	REFUSAL(0x8030, "the value is out of range"),
	REFUSAL(0x8031, "the value is too high"),
	REFUSAL(0x8032, "the value is too low"),
	REFUSAL(0x8033, "the data is too long"),
	REFUSAL(0x8034, "the data is too short"),
	REFUSAL(0x8035, "no such command"),
	REFUSAL(0x8036, "the command is not possible at the moment"),
	REFUSAL(0x8040, "the value conflicts with other parameters"),
	REFUSAL(0x8041, "the parameters of the block do not agree"),
	REFUSAL(0x8082, "the device's application is not ready"),
	CODE(0x8100, "refused for a reason of the device's own"),
	{ 0 },
};

static const struct iol_code device_events[] = {
	EVENT(0x0000, NOTIFICATION, NONE, "all is well"),
	EVENT(0x1000, ERROR, GENERAL, "a fault of unknown kind"),
	EVENT(0x4000, ERROR, OVERTEMPERATURE, "thermal overload"),
	EVENT(0x4210, WARNING, OVERTEMPERATURE, "the device is too hot"),
	EVENT(0x4220, WARNING, BELOW_LIMIT, "the device is too cold"),
	EVENT(0x5000, ERROR, GENERAL, "the hardware is faulty"),
	EVENT(0x5010, ERROR, GENERAL, "a component is faulty"),
	EVENT(0x5011, ERROR, GENERAL, "stored data was lost"),
	EVENT(0x5012, WARNING, UNDERVOLTAGE, "the battery is nearly empty"),
	EVENT(0x5100, ERROR, GENERAL, "the supply is faulty"),
	EVENT(0x5101, ERROR, OVERLOAD, "a fuse is open"),
	EVENT(0x5110, WARNING, OVERVOLTAGE, "the main supply is too high"),
	EVENT(0x5111, WARNING, UNDERVOLTAGE, "the main supply is too low"),
	EVENT(0x5112, WARNING, GENERAL, "the second supply (class B) is faulty"),
	EVENT(0x6000, ERROR, GENERAL, "the firmware has failed"),
	EVENT(0x6320, ERROR, GENERAL, "a parameter is wrong"),
	EVENT(0x6321, ERROR, GENERAL, "a parameter is absent"),
	EVENT(0x6350, ERROR, GENERAL, "a parameter was altered"),
	EVENT(0x7700, ERROR, WIRE_BREAK, "the wire to a sub-device is open"),
	EVENT(0x7701, ERROR, WIRE_BREAK, "the wire to sub-device 1 is open"),
	EVENT(0x7702, ERROR, WIRE_BREAK, "the wire to sub-device 2 is open"),
	EVENT(0x7703, ERROR, WIRE_BREAK, "the wire to sub-device 3 is open"),
	EVENT(0x7704, ERROR, WIRE_BREAK, "the wire to sub-device 4 is open"),
	EVENT(0x7705, ERROR, WIRE_BREAK, "the wire to sub-device 5 is open"),
	EVENT(0x7706, ERROR, WIRE_BREAK, "the wire to sub-device 6 is open"),
	EVENT(0x7707, ERROR, WIRE_BREAK, "the wire to sub-device 7 is open"),
	EVENT(0x7708, ERROR, WIRE_BREAK, "the wire to sub-device 8 is open"),
	EVENT(0x7709, ERROR, WIRE_BREAK, "the wire to sub-device 9 is open"),
	EVENT(0x770A, ERROR, WIRE_BREAK, "the wire to sub-device 10 is open"),
	EVENT(0x770B, ERROR, WIRE_BREAK, "the wire to sub-device 11 is open"),
	EVENT(0x770C, ERROR, WIRE_BREAK, "the wire to sub-device 12 is open"),
	EVENT(0x770D, ERROR, WIRE_BREAK, "the wire to sub-device 13 is open"),
	EVENT(0x770E, ERROR, WIRE_BREAK, "the wire to sub-device 14 is open"),
	EVENT(0x770F, ERROR, WIRE_BREAK, "the wire to sub-device 15 is open"),
	EVENT(0x7710, ERROR, SHORT_CIRCUIT, "something is shorted"),
	EVENT(0x7711, ERROR, SHORT_CIRCUIT, "current leaks to earth"),
	EVENT(0x8C00, ERROR, GENERAL, "the device's application has a fault"),
	EVENT(0x8C01, WARNING, GENERAL, "the device is simulating"),
	EVENT(0x8C10, WARNING, ABOVE_LIMIT, "the process value is above its range"),
	EVENT(0x8C20, ERROR, GENERAL, "the measurement is out of range"),
	EVENT(0x8C30, WARNING, BELOW_LIMIT, "the process value is below its range"),
	EVENT(0x8C40, WARNING, GENERAL, "the device needs cleaning"),
	EVENT(0x8C41, WARNING, GENERAL, "the device needs refilling"),
	EVENT(0x8C42, WARNING, GENERAL, "worn parts need replacing"),
	CODE(0xFF10, "a V1.0 device reports a communication error"),
	CODE(0xFF80, "a V1.0 device reports an event without details"),
	CODE(0xFF91, "the device asks for a data storage upload"),
	{ 0 },
};

static const struct iol_code port_events[] = {
	FAULT(0x1800, WIRE_BREAK, "no device communicates"),
	CODE(0x1801, "the device's start-up parameters are wrong"),
	CODE(0x1802, "the VendorID is not the expected one"),
	CODE(0x1803, "the DeviceID is not the expected one"),
	FAULT(0x1804, SHORT_CIRCUIT, "C/Q is shorted"),
	FAULT(0x1805, OVERTEMPERATURE, "the transceiver is too hot"),
	FAULT(0x1806, SHORT_CIRCUIT, "L+ is shorted"),
	FAULT(0x1807, OVERLOAD, "L+ is overloaded"),
	CODE(0x1808, "events of the device were lost"),
	CODE(0x1809, "the parameters are too large for data storage"),
	CODE(0x180A, "the stored parameters are of another kind of device"),
	CODE(0x180B, "data storage has failed"),
	CODE(0x180C, "the data storage upload has failed"),
	CODE(0x180D, "the data storage download has failed"),
	FAULT(0x180E, UNDERVOLTAGE, "the second supply (class B) is low or absent"),
	FAULT(0x180F, SHORT_CIRCUIT, "the second supply (class B) is shorted"),
	FAULT(0x1810, SHORT_CIRCUIT, "I/Q is shorted"),
	FAULT(0x1811, SHORT_CIRCUIT, "the output on C/Q is shorted"),
	FAULT(0x1812, OVERLOAD, "I/Q is overloaded"),
	FAULT(0x1813, OVERLOAD, "the output on C/Q is overloaded"),
	CODE(0x1F00, "the serial number is not the expected one"),
	CODE(0x1F01, "the stored parameters are damaged, or cannot be read"),
	CODE(0x1F02, "the parameters could not be stored"),
	CODE(0x1F10, "data storage waits for the user: another kind of device is there"),
	CODE(0x1F11, "data storage waits for the user: the serial number is new"),
	CODE(0x1F12, "data storage waits for the user: the device asks for an upload"),
	CODE(0x1F13, "data storage waits for the user: the parameters have changed"),
	CODE(0x6000, "the configured cycle is not possible"),
	CODE(0x6001, "the protocol revision is not the expected one"),
	CODE(0x6002, "a batch of parameter requests has failed"),
	CODE(0xFF21, "a new device is there"),
	FAULT(0xFF22, WIRE_BREAK, "communication with the device was lost"),
	CODE(0xFF23, "the stored parameters are of another kind of device"),
	CODE(0xFF24, "the parameters are too large for data storage"),
	CODE(0xFF25, "the device denies access to data storage"),
	CODE(0xFF26, "the status of the port has changed"),
	CODE(0xFF27, "the data storage upload is complete"),
	CODE(0xFF31, "the device signals its events wrongly"),
	{ 0 },
};

static const struct iol_code *find_code(const struct iol_code *table, uint16_t code)
{
	for (; table->text; table++)
		if (table->code == code)
			return table;
	return NULL;
}

static const char *find(const struct iol_code *table, uint16_t code, const char *otherwise)
{
	const struct iol_code *found = find_code(table, code);

	return found ? found->text : otherwise;
}

const struct iol_code *iol_find_error_type(uint16_t error_type)
{
	return find_code(error_types, error_type);
}

const struct iol_code *iol_find_device_event(uint16_t code)
{
	return find_code(device_events, code);
}

/**
 * iolink_error_type_text() - get the meaning of a refusal
 * @error_type: ErrorCode in the high octet and AdditionalCode in the low one
 *
 * Return: a phrase for people, or "unknown".
 */
const char *iolink_error_type_text(uint16_t error_type)
{
	return find(error_types, error_type,
		    error_type >> 8 == 0x81 ? "a reason that the vendor defines" : "unknown");
}

/**
 * iolink_qualifier_text() - describe the type and mode of an event
 * @qualifier: the EventQualifier
 *
 * Return: a phrase such as "warning appears", or "unknown" for reserved values.
 */
const char *iolink_qualifier_text(uint8_t qualifier)
{
	static const char *const texts[3][3] = {
		{ "notification", "notification disappears", "notification appears" },
		{ "warning", "warning disappears", "warning appears" },
		{ "error", "error disappears", "error appears" },
	};
	unsigned int type = (qualifier >> IOL_QUALIFIER_TYPE_SHIFT) & 3;
	unsigned int mode = qualifier >> IOL_QUALIFIER_MODE_SHIFT;

	return type && mode ? texts[type - 1][mode - 1] : "unknown";
}

/**
 * iolink_event_code_text() - get the meaning of an event
 * @qualifier: the EventQualifier; devices and ports use the same codes for different things
 * @code: the EventCode
 *
 * Return: a phrase for people, or "unknown".
 */
const char *iolink_event_code_text(uint8_t qualifier, uint16_t code)
{
	if (qualifier & IOL_QUALIFIER_FROM_PORT)
		return find(port_events, code, "unknown");
	if ((code >= 0x1800 && code <= 0x18ff) || (code >= 0x8ca0 && code <= 0x8dff))
		return "an event that the vendor defines";
	if (code >= 0xb000 && code <= 0xbfff)
		return "an event that a profile defines";
	return find(device_events, code, "unknown");
}

/**
 * iolink_event_code_class() - tell what kind of fault an event is about
 * @qualifier: the EventQualifier
 * @code: the EventCode
 *
 * An event that disappears has the class with which it appeared.
 *
 * Return: the class of a standard code; else %IOLINK_FAULT_GENERAL for a warning or an error, and
 * %IOLINK_FAULT_NONE for a notification.
 */
enum iolink_fault_class iolink_event_code_class(uint8_t qualifier, uint16_t code)
{
	bool from_port = qualifier & IOL_QUALIFIER_FROM_PORT;
	const struct iol_code *found = find_code(from_port ? port_events : device_events, code);
	unsigned int type = (qualifier >> IOL_QUALIFIER_TYPE_SHIFT) & 3;

	if (found && found->fault_class != IOLINK_FAULT_NONE)
		return found->fault_class;
	return type >= IOLINK_EVENT_WARNING ? IOLINK_FAULT_GENERAL : IOLINK_FAULT_NONE;
}

/**
 * iolink_fault_class_name() - name a class of faults
 * @fault_class: the class
 *
 * Return: a word for scripts such as "short-circuit", "none", or "unknown".
 */
const char *iolink_fault_class_name(enum iolink_fault_class fault_class)
{
	static const char *const names[] = {
		[IOLINK_FAULT_NONE] = "none",
		[IOLINK_FAULT_SHORT_CIRCUIT] = "short-circuit",
		[IOLINK_FAULT_UNDERVOLTAGE] = "undervoltage",
		[IOLINK_FAULT_OVERVOLTAGE] = "overvoltage",
		[IOLINK_FAULT_OVERLOAD] = "overload",
		[IOLINK_FAULT_OVERTEMPERATURE] = "overtemperature",
		[IOLINK_FAULT_WIRE_BREAK] = "wire-break",
		[IOLINK_FAULT_ABOVE_LIMIT] = "above-limit",
		[IOLINK_FAULT_BELOW_LIMIT] = "below-limit",
		[IOLINK_FAULT_GENERAL] = "general",
	};

	return (size_t)fault_class < ARRAY_SIZE(names) ? names[fault_class] : "unknown";
}
