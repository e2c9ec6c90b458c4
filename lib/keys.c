// SPDX-License-Identifier: LGPL-2.1-or-later
/* The settings of ports and controllers. */
#include "keys.h"

static const struct iol_key keys[IOL_KEY_COUNT] = {
	[IOLINK_KEY_MODE] = {
		.name = "mode",
		.attribute = "mode",
		.text = "off, auto, manual, digital-in, digital-out or digital-in-access",
		.type = IOLINK_A_PORT_MODE,
		.kind = IOL_KIND_ENUM,
		.names = IOLINK_ENUM_MODE,
	},
	[IOLINK_KEY_CYCLE_US] = {
		.name = "cycle",
		.attribute = "cycle-us",
		.text = "cycle or sampling period, 400us to 132.8ms; auto for the shortest",
		.type = IOLINK_A_PORT_CYCLE_US,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_USEC,
		.min = 400,
		.max = 132800,
		.zero = "auto",
	},
	[IOLINK_KEY_POWER] = {
		.name = "power",
		.attribute = "power",
		.text = "L+: on or off",
		.type = IOLINK_A_PORT_POWER,
		.kind = IOL_KIND_SWITCH,
	},
	[IOLINK_KEY_CLASS_B_POWER] = {
		.name = "class-b-power",
		.attribute = "class-b-power",
		.text = "second supply of a class B port: on or off",
		.type = IOLINK_A_PORT_CLASS_B_POWER,
		.kind = IOL_KIND_SWITCH,
	},
	[IOLINK_KEY_VENDOR_ID] = {
		.name = "vendor-id",
		.attribute = "expect-vendor-id",
		.text = "VendorID that manual mode expects, or any",
		.type = IOLINK_A_PORT_EXPECT_VENDOR_ID,
		.kind = IOL_KIND_NUMBER,
		.max = 0xffff,
		.zero = "any",
	},
	[IOLINK_KEY_DEVICE_ID] = {
		.name = "device-id",
		.attribute = "expect-device-id",
		.text = "DeviceID that manual mode expects, or any",
		.type = IOLINK_A_PORT_EXPECT_DEVICE_ID,
		.kind = IOL_KIND_NUMBER,
		.max = 0xffffff,
		.zero = "any",
	},
	[IOLINK_KEY_REVISION] = {
		.name = "revision",
		.attribute = "expect-revision",
		.text = "protocol revision to expect: 1.0, 1.1 or any",
		.type = IOLINK_A_PORT_EXPECT_REVISION,
		.kind = IOL_KIND_REVISION,
		.zero = "any",
	},
	[IOLINK_KEY_GATE] = {
		.name = "gate",
		.attribute = "gate",
		.text = "wait before OPERATE until released: on or off",
		.type = IOLINK_A_PORT_GATE,
		.kind = IOL_KIND_SWITCH,
	},
	[IOLINK_KEY_FAILSAFE] = {
		.name = "failsafe",
		.attribute = "failsafe",
		.text = "outputs that lose their owner: off, invalid, zero, hold or pattern",
		.type = IOLINK_A_PORT_FAILSAFE,
		.kind = IOL_KIND_ENUM,
		.names = IOLINK_ENUM_FAILSAFE,
	},
	[IOLINK_KEY_FAILSAFE_PATTERN] = {
		.name = "failsafe-pattern",
		.attribute = "failsafe-pattern",
		.text = "up to 32 octets for the fail-safe pattern, or none",
		.type = IOLINK_A_PORT_FAILSAFE_PATTERN,
		.kind = IOL_KIND_OCTETS,
		.max = IOLINK_PD_MAX,
		.zero = "none",
	},
	[IOLINK_KEY_PAGE2] = {
		.name = "page2",
		.attribute = "page2-preset",
		.text = "up to 16 octets written to page 2 at every start-up, or none",
		.type = IOLINK_A_PORT_PAGE2_PRESET,
		.kind = IOL_KIND_OCTETS,
		.max = IOLINK_PAGE_LEN,
		.zero = "none",
	},
	[IOLINK_KEY_ISDU_TIMEOUT_MS] = {
		.name = "isdu-timeout",
		.attribute = "isdu-timeout-ms",
		.text = "how long a device may answer busy, 100ms to 60s",
		.type = IOLINK_A_PORT_ISDU_TIMEOUT_MS,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_MSEC,
		.min = 100,
		.max = 60000,
	},
	[IOLINK_KEY_SLOW_DEVICE] = {
		.name = "slow-device",
		.attribute = "slow-device",
		.text = "accept replies later than the specification allows: on or off",
		.type = IOLINK_A_PORT_SLOW_DEVICE,
		.kind = IOL_KIND_SWITCH,
	},
	[IOLINK_KEY_LPLUS_BLANKING_US] = {
		.name = "lplus-blanking",
		.attribute = "lplus-blanking-us",
		.text = "overload time that L+ tolerates",
		.type = IOLINK_A_PORT_LPLUS_BLANKING_US,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_USEC,
		.max = UINT32_MAX,
	},
	[IOLINK_KEY_LPLUS_RETRY_MS] = {
		.name = "lplus-retry",
		.attribute = "lplus-retry-ms",
		.text = "off time of L+ after an overload; never to stay off until cleared",
		.type = IOLINK_A_PORT_LPLUS_RETRY_MS,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_MSEC,
		.max = UINT32_MAX,
		.zero = "never",
	},
	[IOLINK_KEY_INPUT_FILTER_US] = {
		.name = "input-filter",
		.attribute = "input-filter-us",
		.text = "digital inputs ignore shorter pulses; up to 100ms, or off",
		.type = IOLINK_A_PORT_INPUT_FILTER_US,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_USEC,
		.max = 100000,
		.zero = "off",
	},
	[IOLINK_KEY_OFFLOADS] = {
		.name = "offloads",
		.attribute = "offloads",
		.text = "any of checksum, rate-search and cycle-timer with commas, or none",
		.type = IOLINK_A_PORT_OFFLOADS,
		.kind = IOL_KIND_FLAGS,
		.names = IOLINK_ENUM_OFFLOAD,
		.zero = "none",
	},
	[IOLINK_KEY_SYNC] = {
		.name = "sync",
		.attribute = "sync",
		.text = "the clock that cycles follow: free, monotonic or tai",
		.type = IOLINK_A_PORT_SYNC,
		.kind = IOL_KIND_ENUM,
		.names = IOLINK_ENUM_SYNC,
	},
	[IOLINK_KEY_SYNC_BASE_US] = {
		.name = "sync-base",
		.attribute = "sync-base-us",
		.text = "base period of a synchronous port, 100us to 132.8ms",
		.type = IOLINK_A_PORT_SYNC_BASE_US,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_USEC,
		.min = 100,
		.max = 132800,
	},
	[IOLINK_KEY_SYNC_MULTIPLE] = {
		.name = "sync-multiple",
		.attribute = "sync-multiple",
		.text = "cycle in base periods; auto for the least that the device can run",
		.type = IOLINK_A_PORT_SYNC_MULTIPLE,
		.kind = IOL_KIND_NUMBER,
		.max = UINT32_MAX,
		.zero = "auto",
	},
	[IOLINK_KEY_SYNC_OFFSET_US] = {
		.name = "sync-offset",
		.attribute = "sync-offset-us",
		.text = "start of a synchronous cycle after the multiples of its period",
		.type = IOLINK_A_PORT_SYNC_OFFSET_US,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_USEC,
		.max = UINT32_MAX,
	},
	[IOLINK_KEY_CQ_LIMIT_MA] = {
		.name = "cq-limit",
		.attribute = "cq-limit-ma",
		.text = "current limit of the C/Q drivers in mA",
		.type = IOLINK_A_CONTROLLER_CQ_LIMIT_MA,
		.controller = true,
		.kind = IOL_KIND_NUMBER,
		.max = UINT32_MAX,
	},
	[IOLINK_KEY_CQ_BLANKING_US] = {
		.name = "cq-blanking",
		.attribute = "cq-blanking-us",
		.text = "overload time that C/Q tolerates",
		.type = IOLINK_A_CONTROLLER_CQ_BLANKING_US,
		.controller = true,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_USEC,
		.max = UINT32_MAX,
	},
	[IOLINK_KEY_CQ_RETRY_MS] = {
		.name = "cq-retry",
		.attribute = "cq-retry-ms",
		.text = "off time of C/Q after an overload",
		.type = IOLINK_A_CONTROLLER_CQ_RETRY_MS,
		.controller = true,
		.kind = IOL_KIND_TIME,
		.unit_ns = IOLINK_MSEC,
		.max = UINT32_MAX,
	},
};

const struct iol_key *iol_key(enum iolink_key key)
{
	return (size_t)key < ARRAY_SIZE(keys) ? &keys[key] : NULL;
}

/**
 * iolink_key_name() - get the word for a setting
 * @key: a setting; they count from 0 without gaps
 *
 * Return: a word such as "cycle", or NULL past the last setting.
 */
const char *iolink_key_name(enum iolink_key key)
{
	return iol_key(key) ? keys[key].name : NULL;
}

/**
 * iolink_key_attribute() - get the name of a setting's netlink attribute
 * @key: a setting
 *
 * Return: a name that includes the unit, such as "cycle-us", or NULL past the last setting.
 */
const char *iolink_key_attribute(enum iolink_key key)
{
	return iol_key(key) ? keys[key].attribute : NULL;
}

/**
 * iolink_key_text() - explain a setting
 * @key: a setting
 *
 * Return: one line of help, or NULL past the last setting.
 */
const char *iolink_key_text(enum iolink_key key)
{
	return iol_key(key) ? keys[key].text : NULL;
}

/**
 * iolink_key_is_controller() - tell what a setting belongs to
 * @key: a setting
 *
 * Return: true for a controller, false for a port.
 */
bool iolink_key_is_controller(enum iolink_key key)
{
	return iol_key(key) && keys[key].controller;
}
