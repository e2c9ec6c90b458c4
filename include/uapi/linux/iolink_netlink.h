/* SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause) */
/* Do not edit directly, auto-generated from: */
/*	Documentation/netlink/specs/iolink.yaml */
/* YNL-GEN uapi header */

#ifndef _UAPI_LINUX_IOLINK_NETLINK_H
#define _UAPI_LINUX_IOLINK_NETLINK_H

#define IOLINK_FAMILY_NAME	"iolink"
#define IOLINK_FAMILY_VERSION	1

/**
 * enum iolink_mode - what a port is set to do
 * @IOLINK_MODE_OFF: unpowered and silent; the mode that every port starts in
 * @IOLINK_MODE_AUTO: operate any device that answers
 * @IOLINK_MODE_MANUAL: operate only a device with the expected identity
 * @IOLINK_MODE_DIGITAL_IN: C/Q is a switching input
 * @IOLINK_MODE_DIGITAL_OUT: C/Q is a switching output
 * @IOLINK_MODE_DIGITAL_IN_ACCESS: a switching input that wakes its device for
 *   parameter requests
 */
enum iolink_mode {
	IOLINK_MODE_OFF,
	IOLINK_MODE_AUTO,
	IOLINK_MODE_MANUAL,
	IOLINK_MODE_DIGITAL_IN,
	IOLINK_MODE_DIGITAL_OUT,
	IOLINK_MODE_DIGITAL_IN_ACCESS,
};

/**
 * enum iolink_state - what a port is doing
 * @IOLINK_STATE_OFF: switched off, or its power is
 * @IOLINK_STATE_NO_DEVICE: looking for a device
 * @IOLINK_STATE_STARTUP: a device has answered and is being identified
 * @IOLINK_STATE_PREOPERATE: parameters and events work, process data does not
 *   yet
 * @IOLINK_STATE_OPERATE: exchanging process data
 * @IOLINK_STATE_FAULT: the device is refused; parameters and events work where
 *   it allows
 * @IOLINK_STATE_DIGITAL_IN: C/Q is being sampled
 * @IOLINK_STATE_DIGITAL_OUT: C/Q is being driven
 * @IOLINK_STATE_UNAVAILABLE: the transceiver cannot work; it is set up again
 *   when it can
 */
enum iolink_state {
	IOLINK_STATE_OFF,
	IOLINK_STATE_NO_DEVICE,
	IOLINK_STATE_STARTUP,
	IOLINK_STATE_PREOPERATE,
	IOLINK_STATE_OPERATE,
	IOLINK_STATE_FAULT,
	IOLINK_STATE_DIGITAL_IN,
	IOLINK_STATE_DIGITAL_OUT,
	IOLINK_STATE_UNAVAILABLE,
};

/**
 * enum iolink_reason - why a port is not operating
 * @IOLINK_REASON_NONE: it is operating, or in a digital mode
 * @IOLINK_REASON_PORT_OFF: the mode is off
 * @IOLINK_REASON_POWER_OFF: L+ is switched off
 * @IOLINK_REASON_STARTING: start-up is under way
 * @IOLINK_REASON_NO_REPLY: no device answers the wake-up
 * @IOLINK_REASON_LINK_LOST: the device stopped answering
 * @IOLINK_REASON_GATE: waiting for the supervisor to release this link
 * @IOLINK_REASON_GATE_UNATTENDED: the port is gated and has no supervisor to
 *   release it
 * @IOLINK_REASON_VENDOR_MISMATCH: the VendorID is not the expected one
 * @IOLINK_REASON_DEVICE_MISMATCH: the DeviceID is not the expected one
 * @IOLINK_REASON_REVISION_MISMATCH: the device does not take the expected
 *   protocol revision
 * @IOLINK_REASON_CYCLE_TOO_SHORT: the configured cycle is shorter than the
 *   device or its rate allows
 * @IOLINK_REASON_BAD_PARAMETERS: the device states lengths or M-sequence codes
 *   that are not defined
 * @IOLINK_REASON_POSTED_FAULT: userspace has posted an error for this link
 * @IOLINK_REASON_LPLUS_OVERLOAD: L+ is overloaded or shorted
 * @IOLINK_REASON_CQ_SHORT: C/Q is shorted
 * @IOLINK_REASON_UNDERVOLTAGE: the 24 V supply is low or absent
 * @IOLINK_REASON_OVERTEMPERATURE: the transceiver is too hot
 * @IOLINK_REASON_NO_CLOCK: the transceiver's clock is missing
 * @IOLINK_REASON_CHIP_SILENT: the transceiver does not answer, or has reset
 * @IOLINK_REASON_BUS_ERROR: transfers to the transceiver fail
 * @IOLINK_REASON_SUSPENDED: the host is suspending, shutting down or removing
 *   the port
 */
enum iolink_reason {
	IOLINK_REASON_NONE,
	IOLINK_REASON_PORT_OFF,
	IOLINK_REASON_POWER_OFF,
	IOLINK_REASON_STARTING,
	IOLINK_REASON_NO_REPLY,
	IOLINK_REASON_LINK_LOST,
	IOLINK_REASON_GATE,
	IOLINK_REASON_GATE_UNATTENDED,
	IOLINK_REASON_VENDOR_MISMATCH,
	IOLINK_REASON_DEVICE_MISMATCH,
	IOLINK_REASON_REVISION_MISMATCH,
	IOLINK_REASON_CYCLE_TOO_SHORT,
	IOLINK_REASON_BAD_PARAMETERS,
	IOLINK_REASON_POSTED_FAULT,
	IOLINK_REASON_LPLUS_OVERLOAD,
	IOLINK_REASON_CQ_SHORT,
	IOLINK_REASON_UNDERVOLTAGE,
	IOLINK_REASON_OVERTEMPERATURE,
	IOLINK_REASON_NO_CLOCK,
	IOLINK_REASON_CHIP_SILENT,
	IOLINK_REASON_BUS_ERROR,
	IOLINK_REASON_SUSPENDED,
};

/**
 * enum iolink_step - how far start-up has come, or where it failed
 * @IOLINK_STEP_NONE: not started
 * @IOLINK_STEP_POWER_UP: giving the device its boot time
 * @IOLINK_STEP_WAKE_UP: wake-up pulses and rate search
 * @IOLINK_STEP_READ_PARAMETERS: reading cycle time, M-sequence codes, revision
 *   and lengths
 * @IOLINK_STEP_MASTER_IDENT: announcing a V1.1 master
 * @IOLINK_STEP_READ_IDENTITY: reading VendorID, DeviceID and FunctionID
 * @IOLINK_STEP_REWRITE_IDENTITY: asking the device to take the expected
 *   revision and DeviceID
 * @IOLINK_STEP_PREOPERATE: switching to PREOPERATE
 * @IOLINK_STEP_PAGE2: writing the presets of direct parameter page 2
 * @IOLINK_STEP_GATE: waiting to be released
 * @IOLINK_STEP_SET_CYCLE: writing the cycle time and switching to OPERATE
 * @IOLINK_STEP_OPERATE: start-up is complete
 * @IOLINK_STEP_FALLBACK: sending the device back to its switching mode
 */
enum iolink_step {
	IOLINK_STEP_NONE,
	IOLINK_STEP_POWER_UP,
	IOLINK_STEP_WAKE_UP,
	IOLINK_STEP_READ_PARAMETERS,
	IOLINK_STEP_MASTER_IDENT,
	IOLINK_STEP_READ_IDENTITY,
	IOLINK_STEP_REWRITE_IDENTITY,
	IOLINK_STEP_PREOPERATE,
	IOLINK_STEP_PAGE2,
	IOLINK_STEP_GATE,
	IOLINK_STEP_SET_CYCLE,
	IOLINK_STEP_OPERATE,
	IOLINK_STEP_FALLBACK,
};

/**
 * enum iolink_rate - transmission rate
 * @IOLINK_RATE_NONE: not known
 * @IOLINK_RATE_COM1: 4.8 kbit/s
 * @IOLINK_RATE_COM2: 38.4 kbit/s
 * @IOLINK_RATE_COM3: 230.4 kbit/s
 */
enum iolink_rate {
	IOLINK_RATE_NONE,
	IOLINK_RATE_COM1,
	IOLINK_RATE_COM2,
	IOLINK_RATE_COM3,
};

/**
 * enum iolink_mseq - M-sequence type
 * @IOLINK_MSEQ_TYPE_0: one on-request octet
 * @IOLINK_MSEQ_TYPE_1_2: two on-request octets
 * @IOLINK_MSEQ_TYPE_1_V: 8 or 32 on-request octets
 * @IOLINK_MSEQ_INTERLEAVED: TYPE_1_1 and TYPE_1_2 in turn
 * @IOLINK_MSEQ_TYPE_2_1: one octet in
 * @IOLINK_MSEQ_TYPE_2_2: two octets in
 * @IOLINK_MSEQ_TYPE_2_3: one octet out
 * @IOLINK_MSEQ_TYPE_2_4: two octets out
 * @IOLINK_MSEQ_TYPE_2_5: one octet each way
 * @IOLINK_MSEQ_TYPE_2_V: any other process data
 */
enum iolink_mseq {
	IOLINK_MSEQ_TYPE_0,
	IOLINK_MSEQ_TYPE_1_2,
	IOLINK_MSEQ_TYPE_1_V,
	IOLINK_MSEQ_INTERLEAVED,
	IOLINK_MSEQ_TYPE_2_1,
	IOLINK_MSEQ_TYPE_2_2,
	IOLINK_MSEQ_TYPE_2_3,
	IOLINK_MSEQ_TYPE_2_4,
	IOLINK_MSEQ_TYPE_2_5,
	IOLINK_MSEQ_TYPE_2_V,
};

/**
 * enum iolink_failsafe - what valid outputs become when their owner closes,
 *   dies or misses its watchdog
 * @IOLINK_FAILSAFE_OFF: invalid and zero; a digital output goes low (the
 *   default)
 * @IOLINK_FAILSAFE_INVALID: invalid with the octets unchanged; a digital
 *   output stays as it is
 * @IOLINK_FAILSAFE_ZERO: valid and zero; a digital output goes low
 * @IOLINK_FAILSAFE_HOLD: valid and unchanged
 * @IOLINK_FAILSAFE_PATTERN: valid and set to the pattern; as off if the
 *   pattern has another length
 */
enum iolink_failsafe {
	IOLINK_FAILSAFE_OFF,
	IOLINK_FAILSAFE_INVALID,
	IOLINK_FAILSAFE_ZERO,
	IOLINK_FAILSAFE_HOLD,
	IOLINK_FAILSAFE_PATTERN,
};

/**
 * enum iolink_sync - what the cycles of a port follow
 * @IOLINK_SYNC_FREE: nothing; the port runs freely
 * @IOLINK_SYNC_MONOTONIC: absolute deadlines of CLOCK_MONOTONIC
 * @IOLINK_SYNC_TAI: absolute deadlines of CLOCK_TAI
 */
enum iolink_sync {
	IOLINK_SYNC_FREE,
	IOLINK_SYNC_MONOTONIC,
	IOLINK_SYNC_TAI,
};

/**
 * enum iolink_pacing - what starts the cycles of an operating port
 * @IOLINK_PACING_HOST: a timer of the host
 * @IOLINK_PACING_CHIP: the cycle timer of the transceiver
 */
enum iolink_pacing {
	IOLINK_PACING_HOST,
	IOLINK_PACING_CHIP,
};

/**
 * enum iolink_cap - what a transceiver can do
 * @IOLINK_CAP_POWER: switch L+
 * @IOLINK_CAP_DIGITAL_IN: read the level of C/Q
 * @IOLINK_CAP_DIGITAL_OUT: drive C/Q statically
 * @IOLINK_CAP_PIN2_IN: read the level of pin 2
 * @IOLINK_CAP_CLASS_B_POWER: switch the second supply of a class B port
 * @IOLINK_CAP_LPLUS_TUNING: set blanking and retry of the L+ switch
 * @IOLINK_CAP_CQ_TUNING: set limit, blanking and retry of the C/Q drivers
 * @IOLINK_CAP_SLOW_DEVICE: widen the reply window
 * @IOLINK_CAP_LEDS: drive port LEDs
 */
enum iolink_cap {
	IOLINK_CAP_POWER = 1,
	IOLINK_CAP_DIGITAL_IN = 2,
	IOLINK_CAP_DIGITAL_OUT = 4,
	IOLINK_CAP_PIN2_IN = 8,
	IOLINK_CAP_CLASS_B_POWER = 16,
	IOLINK_CAP_LPLUS_TUNING = 32,
	IOLINK_CAP_CQ_TUNING = 64,
	IOLINK_CAP_SLOW_DEVICE = 128,
	IOLINK_CAP_LEDS = 256,
};

/**
 * enum iolink_offload - work that a transceiver can take over, with the same
 *   result on the wire
 * @IOLINK_OFFLOAD_CHECKSUM: fill in the checksum of master messages
 * @IOLINK_OFFLOAD_RATE_SEARCH: run a whole burst of wake-up attempts
 * @IOLINK_OFFLOAD_CYCLE_TIMER: start the cycles of a free-running port
 */
enum iolink_offload {
	IOLINK_OFFLOAD_CHECKSUM = 1,
	IOLINK_OFFLOAD_RATE_SEARCH = 2,
	IOLINK_OFFLOAD_CYCLE_TIMER = 4,
};

/**
 * enum iolink_action - something done to a port once
 * @IOLINK_ACTION_RESTART: end the link and start up again
 * @IOLINK_ACTION_POWER_CYCLE: switch L+ off for off-ms, then on again
 * @IOLINK_ACTION_CLEAR_OVERLOAD: switch a supply on again that an overload has
 *   latched off
 * @IOLINK_ACTION_CLEAR_STATS: zero the counters
 * @IOLINK_ACTION_RELEASE: let the gated link with this generation go on to
 *   OPERATE
 */
enum iolink_action {
	IOLINK_ACTION_RESTART,
	IOLINK_ACTION_POWER_CYCLE,
	IOLINK_ACTION_CLEAR_OVERLOAD,
	IOLINK_ACTION_CLEAR_STATS,
	IOLINK_ACTION_RELEASE,
};

enum {
	IOLINK_A_PORT_ID = 1,
	IOLINK_A_PORT_PAD,
	IOLINK_A_PORT_FD,
	IOLINK_A_PORT_FORCE,
	IOLINK_A_PORT_NAME,
	IOLINK_A_PORT_LABEL,
	IOLINK_A_PORT_PATH,
	IOLINK_A_PORT_CONTROLLER_ID,
	IOLINK_A_PORT_CHANNEL,
	IOLINK_A_PORT_CLASS_B,
	IOLINK_A_PORT_CAPS,
	IOLINK_A_PORT_MODE,
	IOLINK_A_PORT_CYCLE_US,
	IOLINK_A_PORT_POWER,
	IOLINK_A_PORT_CLASS_B_POWER,
	IOLINK_A_PORT_EXPECT_VENDOR_ID,
	IOLINK_A_PORT_EXPECT_DEVICE_ID,
	IOLINK_A_PORT_EXPECT_REVISION,
	IOLINK_A_PORT_GATE,
	IOLINK_A_PORT_FAILSAFE,
	IOLINK_A_PORT_FAILSAFE_PATTERN,
	IOLINK_A_PORT_PAGE2_PRESET,
	IOLINK_A_PORT_ISDU_TIMEOUT_MS,
	IOLINK_A_PORT_SLOW_DEVICE,
	IOLINK_A_PORT_LPLUS_BLANKING_US,
	IOLINK_A_PORT_LPLUS_RETRY_MS,
	IOLINK_A_PORT_INPUT_FILTER_US,
	IOLINK_A_PORT_OFFLOADS,
	IOLINK_A_PORT_SYNC,
	IOLINK_A_PORT_SYNC_BASE_US,
	IOLINK_A_PORT_SYNC_MULTIPLE,
	IOLINK_A_PORT_SYNC_OFFSET_US,
	IOLINK_A_PORT_OFFLOADS_SUPPORTED,
	IOLINK_A_PORT_STATE,
	IOLINK_A_PORT_REASON,
	IOLINK_A_PORT_STEP,
	IOLINK_A_PORT_GENERATION,
	IOLINK_A_PORT_POWERED,
	IOLINK_A_PORT_OWNER_PID,
	IOLINK_A_PORT_OUTPUTS_ENABLED,
	IOLINK_A_PORT_LOCKED,
	IOLINK_A_PORT_SUPERVISED,
	IOLINK_A_PORT_DEVICE,
	IOLINK_A_PORT_TIMING,
	IOLINK_A_PORT_FAULT,
	IOLINK_A_PORT_FAULTS_DROPPED,
	IOLINK_A_PORT_EVENT_SEQ,
	IOLINK_A_PORT_STATS,
	IOLINK_A_PORT_EVENT,
	IOLINK_A_PORT_ACTION,
	IOLINK_A_PORT_OFF_MS,
	IOLINK_A_PORT_QUALIFIER,
	IOLINK_A_PORT_CODE,

	__IOLINK_A_PORT_MAX,
	IOLINK_A_PORT_MAX = (__IOLINK_A_PORT_MAX - 1)
};

enum {
	IOLINK_A_DEVICE_VENDOR_ID = 1,
	IOLINK_A_DEVICE_DEVICE_ID,
	IOLINK_A_DEVICE_FUNCTION_ID,
	IOLINK_A_DEVICE_REVISION,
	IOLINK_A_DEVICE_RATE,
	IOLINK_A_DEVICE_MIN_CYCLE_US,
	IOLINK_A_DEVICE_ISDU,
	IOLINK_A_DEVICE_SIO,
	IOLINK_A_DEVICE_PDIN_LEN,
	IOLINK_A_DEVICE_PDOUT_LEN,
	IOLINK_A_DEVICE_PDIN_BITS,
	IOLINK_A_DEVICE_PDOUT_BITS,
	IOLINK_A_DEVICE_PREOPERATE_MSEQ,
	IOLINK_A_DEVICE_PREOPERATE_OD_LEN,
	IOLINK_A_DEVICE_OPERATE_MSEQ,
	IOLINK_A_DEVICE_OPERATE_OD_LEN,
	IOLINK_A_DEVICE_PAGE1,

	__IOLINK_A_DEVICE_MAX,
	IOLINK_A_DEVICE_MAX = (__IOLINK_A_DEVICE_MAX - 1)
};

enum {
	IOLINK_A_TIMING_CYCLE_US = 1,
	IOLINK_A_TIMING_PERIOD_NS,
	IOLINK_A_TIMING_PACING,
	IOLINK_A_TIMING_MULTIPLE,
	IOLINK_A_TIMING_IN_SYNC,
	IOLINK_A_TIMING_BUS_OVERLOADED,

	__IOLINK_A_TIMING_MAX,
	IOLINK_A_TIMING_MAX = (__IOLINK_A_TIMING_MAX - 1)
};

enum {
	IOLINK_A_EVENT_PAD = 1,
	IOLINK_A_EVENT_SEQ,
	IOLINK_A_EVENT_TIME_NS,
	IOLINK_A_EVENT_GENERATION,
	IOLINK_A_EVENT_QUALIFIER,
	IOLINK_A_EVENT_CODE,

	__IOLINK_A_EVENT_MAX,
	IOLINK_A_EVENT_MAX = (__IOLINK_A_EVENT_MAX - 1)
};

enum {
	IOLINK_A_STATS_PAD = 1,
	IOLINK_A_STATS_MSEQS,
	IOLINK_A_STATS_RETRIES,
	IOLINK_A_STATS_NO_REPLY,
	IOLINK_A_STATS_LATE_REPLY,
	IOLINK_A_STATS_PARITY,
	IOLINK_A_STATS_FRAMING,
	IOLINK_A_STATS_CHECKSUM,
	IOLINK_A_STATS_LENGTH,
	IOLINK_A_STATS_TRANSMIT,
	IOLINK_A_STATS_MISSED_CYCLES,
	IOLINK_A_STATS_SYNC_LOST,
	IOLINK_A_STATS_STARTUPS,
	IOLINK_A_STATS_LINK_LOSSES,
	IOLINK_A_STATS_REQUESTS,
	IOLINK_A_STATS_REQUEST_ERRORS,
	IOLINK_A_STATS_EVENTS,
	IOLINK_A_STATS_SUPPLY_FAULTS,
	IOLINK_A_STATS_WATCHDOG_TRIPS,
	IOLINK_A_STATS_BUS_ERRORS,
	IOLINK_A_STATS_CHIP_RESETS,

	__IOLINK_A_STATS_MAX,
	IOLINK_A_STATS_MAX = (__IOLINK_A_STATS_MAX - 1)
};

enum {
	IOLINK_A_CONTROLLER_ID = 1,
	IOLINK_A_CONTROLLER_NAME,
	IOLINK_A_CONTROLLER_DRIVER,
	IOLINK_A_CONTROLLER_MODEL,
	IOLINK_A_CONTROLLER_PORTS,
	IOLINK_A_CONTROLLER_REASON,
	IOLINK_A_CONTROLLER_BUS_NAME,
	IOLINK_A_CONTROLLER_BUS_LOAD,
	IOLINK_A_CONTROLLER_CQ_LIMIT_MA,
	IOLINK_A_CONTROLLER_CQ_BLANKING_US,
	IOLINK_A_CONTROLLER_CQ_RETRY_MS,

	__IOLINK_A_CONTROLLER_MAX,
	IOLINK_A_CONTROLLER_MAX = (__IOLINK_A_CONTROLLER_MAX - 1)
};

enum {
	IOLINK_CMD_PORT_GET = 1,
	IOLINK_CMD_PORT_SET,
	IOLINK_CMD_PORT_ACT,
	IOLINK_CMD_EVENT_POST,
	IOLINK_CMD_PORT_CREATE_NTF,
	IOLINK_CMD_PORT_CHANGE_NTF,
	IOLINK_CMD_PORT_DELETE_NTF,
	IOLINK_CMD_EVENT_NTF,
	IOLINK_CMD_CONTROLLER_GET,
	IOLINK_CMD_CONTROLLER_SET,

	__IOLINK_CMD_MAX,
	IOLINK_CMD_MAX = (__IOLINK_CMD_MAX - 1)
};

#define IOLINK_MCGRP_MONITOR	"monitor"

#endif /* _UAPI_LINUX_IOLINK_NETLINK_H */
