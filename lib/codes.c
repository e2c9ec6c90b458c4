// SPDX-License-Identifier: LGPL-2.1-or-later
/* What the codes of the specification mean: ErrorTypes (Annex C) and EventCodes (Annex D). */
#include "internal.h"

struct code {
	uint16_t code;
	const char *text;
};

static const struct code error_types[] = {
	{ 0x0000, "no error" },
	{ 0x1000, "communication failed during the request" },
	{ 0x1100, "the request took too long" },
	{ 0x5600, "the checksum of the response is wrong" },
	{ 0x5700, "the response does not fit the request" },
	{ 0x8000, "refused, with no reason given" },
	{ 0x8011, "no such index" },
	{ 0x8012, "no such subindex" },
	{ 0x8020, "not possible at the moment" },
	{ 0x8021, "not possible while the device is operated locally" },
	{ 0x8022, "not possible in the device's present state" },
	{ 0x8023, "this kind of access is not allowed" },
	{ 0x8030, "the value is out of range" },
	{ 0x8031, "the value is too high" },
	{ 0x8032, "the value is too low" },
	{ 0x8033, "the data is too long" },
	{ 0x8034, "the data is too short" },
	{ 0x8035, "no such command" },
	{ 0x8036, "the command is not possible at the moment" },
	{ 0x8040, "the value conflicts with other parameters" },
	{ 0x8041, "the parameters of the block do not agree" },
	{ 0x8082, "the device's application is not ready" },
	{ 0x8100, "refused for a reason of the device's own" },
	{ 0 },
};

static const struct code device_events[] = {
	{ 0x0000, "all is well" },
	{ 0x1000, "a fault of unknown kind" },
	{ 0x4000, "thermal overload" },
	{ 0x4210, "the device is too hot" },
	{ 0x4220, "the device is too cold" },
	{ 0x5000, "the hardware is faulty" },
	{ 0x5010, "a component is faulty" },
	{ 0x5011, "stored data was lost" },
	{ 0x5012, "the battery is nearly empty" },
	{ 0x5100, "the supply is faulty" },
	{ 0x5101, "a fuse is open" },
	{ 0x5110, "the main supply is too high" },
	{ 0x5111, "the main supply is too low" },
	{ 0x5112, "the second supply (class B) is faulty" },
	{ 0x6000, "the firmware has failed" },
	{ 0x6320, "a parameter is wrong" },
	{ 0x6321, "a parameter is absent" },
	{ 0x6350, "a parameter was altered" },
	{ 0x7700, "the wire to a sub-device is open" },
	{ 0x7701, "the wire to sub-device 1 is open" },
	{ 0x7702, "the wire to sub-device 2 is open" },
	{ 0x7703, "the wire to sub-device 3 is open" },
	{ 0x7704, "the wire to sub-device 4 is open" },
	{ 0x7705, "the wire to sub-device 5 is open" },
	{ 0x7706, "the wire to sub-device 6 is open" },
	{ 0x7707, "the wire to sub-device 7 is open" },
	{ 0x7708, "the wire to sub-device 8 is open" },
	{ 0x7709, "the wire to sub-device 9 is open" },
	{ 0x770a, "the wire to sub-device 10 is open" },
	{ 0x770b, "the wire to sub-device 11 is open" },
	{ 0x770c, "the wire to sub-device 12 is open" },
	{ 0x770d, "the wire to sub-device 13 is open" },
	{ 0x770e, "the wire to sub-device 14 is open" },
	{ 0x770f, "the wire to sub-device 15 is open" },
	{ 0x7710, "something is shorted" },
	{ 0x7711, "current leaks to earth" },
	{ 0x8c00, "the device's application has a fault" },
	{ 0x8c01, "the device is simulating" },
	{ 0x8c10, "the process value is above its range" },
	{ 0x8c20, "the measurement is out of range" },
	{ 0x8c30, "the process value is below its range" },
	{ 0x8c40, "the device needs cleaning" },
	{ 0x8c41, "the device needs refilling" },
	{ 0x8c42, "worn parts need replacing" },
	{ 0xff10, "a V1.0 device reports a communication error" },
	{ 0xff80, "a V1.0 device reports an event without details" },
	{ 0xff91, "the device asks for a data storage upload" },
	{ 0 },
};

static const struct code port_events[] = {
	{ 0x1800, "no device communicates" },
	{ 0x1801, "the device's start-up parameters are wrong" },
	{ 0x1802, "the VendorID is not the expected one" },
	{ 0x1803, "the DeviceID is not the expected one" },
	{ 0x1804, "C/Q is shorted" },
	{ 0x1805, "the transceiver is too hot" },
	{ 0x1806, "L+ is shorted" },
	{ 0x1807, "L+ is overloaded" },
	{ 0x1808, "events of the device were lost" },
	{ 0x1809, "the parameters are too large for data storage" },
	{ 0x180a, "the stored parameters are of another kind of device" },
	{ 0x180b, "data storage has failed" },
	{ 0x180c, "the data storage upload has failed" },
	{ 0x180d, "the data storage download has failed" },
	{ 0x180e, "the second supply (class B) is low or absent" },
	{ 0x180f, "the second supply (class B) is shorted" },
	{ 0x1810, "I/Q is shorted" },
	{ 0x1811, "the output on C/Q is shorted" },
	{ 0x1812, "I/Q is overloaded" },
	{ 0x1813, "the output on C/Q is overloaded" },
	{ 0x6000, "the configured cycle is not possible" },
	{ 0x6001, "the protocol revision is not the expected one" },
	{ 0x6002, "a batch of parameter requests has failed" },
	{ 0xff21, "a new device is there" },
	{ 0xff22, "communication with the device was lost" },
	{ 0xff23, "the stored parameters are of another kind of device" },
	{ 0xff24, "the parameters are too large for data storage" },
	{ 0xff25, "the device denies access to data storage" },
	{ 0xff26, "the status of the port has changed" },
	{ 0xff27, "the data storage upload is complete" },
	{ 0xff31, "the device signals its events wrongly" },
	{ 0 },
};

static const char *find(const struct code *table, uint16_t code, const char *otherwise)
{
	for (; table->text; table++)
		if (table->code == code)
			return table->text;
	return otherwise;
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
