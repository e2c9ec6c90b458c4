/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interface between the IO-Link core and transceiver drivers
 */
#ifndef _LINUX_IOLINK_DRIVER_H
#define _LINUX_IOLINK_DRIVER_H

#include <linux/bits.h>
#include <linux/iolink/message.h>
#include <linux/kernel.h>
#include <linux/types.h>

struct clk;
struct device;
struct fwnode_handle;
struct iolink_controller;
struct iolink_transceiver;

/**
 * DOC: transceiver drivers
 *
 * A driver moves frames and switches things; it knows nothing of the protocol and keeps no
 * time. It fills in a &struct iolink_transceiver and registers it. The core then calls its
 * operations from one real-time thread that serves all transceivers of a bus, so they need no
 * locking and may wait for the bus. They must not sleep otherwise, allocate or print, because
 * the cycles of other ports are waiting. The core also owns the interrupts.
 *
 * An operation returns 0, or a negative errno if the bus failed or gave data that cannot be
 * right. After a failure the core repeats the operation, or calls @set_mode for the channels
 * involved, or @setup; none of these may rely on what the failed transfer should have written.
 */

#define IOLINK_CHANNELS_MAX 8

/* In a mask of interrupts, bit N is that of channel N, and this bit that of the transceiver. */
#define IOLINK_IRQ_CHIP IOLINK_CHANNELS_MAX

/**
 * enum iolink_line - what C/Q is used for
 * @IOLINK_LINE_OFF: nothing; it is not driven
 * @IOLINK_LINE_SERIAL: wake-ups and messages
 * @IOLINK_LINE_INPUT: a switching input
 * @IOLINK_LINE_OUTPUT: a switching output, at &iolink_channel.out_level
 */
enum iolink_line {
	IOLINK_LINE_OFF,
	IOLINK_LINE_SERIAL,
	IOLINK_LINE_INPUT,
	IOLINK_LINE_OUTPUT,
};

/**
 * enum iolink_outcome - how an exchange or a rate search has ended
 * @IOLINK_OUTCOME_PENDING: it has not
 * @IOLINK_OUTCOME_REPLY: with a reply of the expected length, or with a rate
 * @IOLINK_OUTCOME_NO_REPLY: in silence
 * @IOLINK_OUTCOME_LATE: the reply stalled, or began late
 * @IOLINK_OUTCOME_PARITY: a character had the wrong parity
 * @IOLINK_OUTCOME_FRAMING: a character had no stop bit
 * @IOLINK_OUTCOME_CHECKSUM: the transceiver found the checksum wrong; the core checks it too
 * @IOLINK_OUTCOME_LENGTH: the reply had another length
 * @IOLINK_OUTCOME_TRANSMIT: the line did not follow the transmitter
 * @IOLINK_OUTCOME_BUS: message or reply was damaged between host and transceiver
 */
enum iolink_outcome {
	IOLINK_OUTCOME_PENDING,
	IOLINK_OUTCOME_REPLY,
	IOLINK_OUTCOME_NO_REPLY,
	IOLINK_OUTCOME_LATE,
	IOLINK_OUTCOME_PARITY,
	IOLINK_OUTCOME_FRAMING,
	IOLINK_OUTCOME_CHECKSUM,
	IOLINK_OUTCOME_LENGTH,
	IOLINK_OUTCOME_TRANSMIT,
	IOLINK_OUTCOME_BUS,
};

/**
 * enum iolink_fault - trouble with a channel, or with the whole transceiver
 * @IOLINK_FAULT_LPLUS_OVERLOAD: channel: L+ is overloaded or shorted
 * @IOLINK_FAULT_LPLUS_LOW: channel: L+ is below its good level, which it also is while off
 * @IOLINK_FAULT_CQ_SHORT: channel: the C/Q driver is overloaded or shorted
 * @IOLINK_FAULT_SUPPLY_LOW: the 24 V supply is low, but the transceiver works
 * @IOLINK_FAULT_HOT: it is hot, but works
 * @IOLINK_FAULT_UNDERVOLTAGE: the supply is too low for it to work
 * @IOLINK_FAULT_OVERHEATED: it has shut its drivers down
 * @IOLINK_FAULT_NO_CLOCK: its clock is missing
 * @IOLINK_FAULT_RESET: it has lost its settings, or does not answer
 */
enum iolink_fault {
	IOLINK_FAULT_LPLUS_OVERLOAD = BIT(0),
	IOLINK_FAULT_LPLUS_LOW = BIT(1),
	IOLINK_FAULT_CQ_SHORT = BIT(2),
	IOLINK_FAULT_SUPPLY_LOW = BIT(3),
	IOLINK_FAULT_HOT = BIT(4),
	IOLINK_FAULT_UNDERVOLTAGE = BIT(5),
	IOLINK_FAULT_OVERHEATED = BIT(6),
	IOLINK_FAULT_NO_CLOCK = BIT(7),
	IOLINK_FAULT_RESET = BIT(8),
};

/**
 * struct iolink_steps - the values that a setting can take
 * @values: in rising order
 * @count: of @values; 0 if the setting does not exist
 */
struct iolink_steps {
	const u32 *values;
	unsigned int count;
};

#define IOLINK_STEPS(array) ((struct iolink_steps){ array, ARRAY_SIZE(array) })

/**
 * struct iolink_costs - the octets that a cycle puts on the bus besides message and reply
 * @load: to load a message
 * @send: to start it
 * @fetch: to fetch a reply that is known to have ended
 *
 * The core plans cycles and estimates the load of the bus with these.
 */
struct iolink_costs {
	u8 load;
	u8 send;
	u8 fetch;
};

/**
 * struct iolink_channel - one port of a transceiver, as core and driver share it
 * @fwnode: the node that describes the port, or NULL
 * @irq: an interrupt for this channel alone, like &iolink_transceiver.irq; 0 if it uses that one
 * @caps: &enum iolink_cap. The core adds %IOLINK_CAP_CLASS_B_POWER where @fwnode has a supply.
 * @lplus_blanking_us: for @set_power, one of the steps; the driver gives the board's default
 * @lplus_retry_ms: likewise; 0 stays off after an overload, until power is switched off and on
 * @power: for @set_power: L+ is to be on
 * @line: for @set_mode
 * @slow_device: for @set_mode: use the widest reply window rather than the standard's
 * @insert_checksum: for @set_mode: use %IOLINK_OFFLOAD_CHECKSUM
 * @out_level: for @set_mode and @set_level: C/Q is to be high
 * @timer_cycle: for @set_pacing: the period of the cycle timer, coded as MasterCycleTime, or 0
 *	for no timer. @set_mode is always called with 0 here.
 * @polled: for @set_pacing: the end of an exchange is to raise no interrupt. @set_mode is always
 *	called with false here.
 * @msg: for @transmit; unchanged until there is an outcome
 * @sent_ns: from @transmit and @wake: CLOCK_MONOTONIC at the first start bit or at the start
 *	of the pulse, as closely as the driver can tell
 * @outcome: from @collect. The core sets it back to %IOLINK_OUTCOME_PENDING.
 * @found_rate: from @collect, after a rate search with a reply
 * @reply: from @collect: &iolink_message.reply_len octets
 * @faults: from @check: &enum iolink_fault
 * @cq_level: from @read_levels: C/Q is high
 * @pin2_level: from @read_levels: pin 2 is high
 */
struct iolink_channel {
	struct fwnode_handle *fwnode;
	int irq;
	u32 caps;

	u32 lplus_blanking_us;
	u32 lplus_retry_ms;
	bool power;

	enum iolink_line line;
	bool slow_device;
	bool insert_checksum;
	bool out_level;
	u8 timer_cycle;
	bool polled;

	struct iolink_message msg;
	u64 sent_ns;
	enum iolink_outcome outcome;
	enum iolink_rate found_rate;
	u8 reply[IOLINK_REPLY_MAX];

	u32 faults;
	bool cq_level;
	bool pin2_level;
};

/**
 * enum iolink_led - the two lights of a port
 * @IOLINK_LED_GREEN: shows communication
 * @IOLINK_LED_RED: shows faults
 */
enum iolink_led {
	IOLINK_LED_GREEN,
	IOLINK_LED_RED,
};

/**
 * struct iolink_transceiver_ops - what the core asks of a driver
 * @setup: from any state, a reset included, bring every channel to %IOLINK_LINE_OFF with L+ and
 *	LEDs off, apply the C/Q limits, and forget stale faults. Leave a running clock alone.
 * @check: set the @faults of the transceiver and of each channel to those that are present or
 *	have been since the last call. The core calls it a few times a second while no replies
 *	come or a fault stands, and when @collect has set @attention.
 * @set_limits: apply the C/Q limits. Needed with %IOLINK_CAP_CQ_TUNING.
 * @set_power: apply the L+ settings of a channel. Needed with %IOLINK_CAP_POWER.
 * @set_mode: end whatever a channel is doing (search, exchange, cycle timer), forget its outcome
 *	and what was loaded, and apply its line settings. An output must not glitch.
 * @set_pacing: between two exchanges, apply @timer_cycle and @polled. The next message that is
 *	sent starts the timer, and the core then only loads. A period with nothing loaded has to
 *	stay silent: a transceiver never repeats a message. A @timer_cycle of 0 stops the timer.
 * @wake: send one pulse, which has no outcome. With @search (%IOLINK_OFFLOAD_RATE_SEARCH) run
 *	a whole burst of attempts, which has one. Where that offload is required, @search is always
 *	set, and every message has the rate that was found.
 * @transmit: load @msg of the channels in the mask @load, then start those in @send, which may
 *	have been loaded by an earlier call. This and @collect are the cyclic path.
 * @collect: give an outcome to exchanges that have one, and leave the channel ready for the next
 *	message. With @ended 0 the interrupts in @fired have: find their causes and clear them.
 *	Otherwise look only at the channels in that mask, which should have ended and may be read
 *	without asking; one that has not stays pending. Any other channel may get its outcome too.
 *	After a failed exchange the driver may stop the cycle timer, and then clears @timer_cycle.
 * @set_level: apply @out_level. Needed with %IOLINK_CAP_DIGITAL_OUT.
 * @read_levels: read the input levels of all channels. Needed with %IOLINK_CAP_DIGITAL_IN or
 *	%IOLINK_CAP_PIN2_IN.
 * @set_led: switch a light. Needed with %IOLINK_CAP_LEDS.
 */
struct iolink_transceiver_ops {
	int (*setup)(struct iolink_transceiver *xcvr);
	int (*check)(struct iolink_transceiver *xcvr);
	int (*set_limits)(struct iolink_transceiver *xcvr);
	int (*set_power)(struct iolink_transceiver *xcvr, unsigned int channel);
	int (*set_mode)(struct iolink_transceiver *xcvr, unsigned int channel);
	int (*set_pacing)(struct iolink_transceiver *xcvr, unsigned int channel);
	int (*wake)(struct iolink_transceiver *xcvr, unsigned int channel, bool search);
	int (*transmit)(struct iolink_transceiver *xcvr, unsigned long load, unsigned long send);
	int (*collect)(struct iolink_transceiver *xcvr, unsigned long ended);
	int (*set_level)(struct iolink_transceiver *xcvr, unsigned int channel);
	int (*read_levels)(struct iolink_transceiver *xcvr);
	int (*set_led)(struct iolink_transceiver *xcvr, unsigned int channel, enum iolink_led led,
		       bool on);
};

/**
 * struct iolink_transceiver - a chip with one or more ports
 * @dev: its device
 * @bus: the device of the bus; transceivers that name the same one share a thread
 * @bus_hz: clock of the bus, from which the core estimates its load
 * @costs: what else that takes
 * @irq: a level-triggered interrupt that stays asserted until @collect has cleared its cause
 * @model: name of the chip
 * @ops: its operations
 * @offloads: &enum iolink_offload that it has
 * @default_offloads: those of them that a port starts with
 * @required_offloads: those of the latter that cannot be switched off; never the cycle timer
 * @channels: its ports
 * @num_channels: 1 to %IOLINK_CHANNELS_MAX
 * @lplus_blanking_steps: microseconds
 * @lplus_retry_steps: milliseconds, starting with 0
 * @cq_limit_steps: milliamperes, up to what the board allows
 * @cq_blanking_steps: microseconds
 * @cq_retry_steps: milliseconds
 * @cq_limit_ma: for @setup and @set_limits, one of the steps; the driver gives the default
 * @cq_blanking_us: likewise
 * @cq_retry_ms: likewise
 * @fired: for @collect: a mask of interrupts; see %IOLINK_IRQ_CHIP
 * @attention: from any operation: the faults may have changed. The core clears it after @check,
 *	which can therefore skip registers that only change together with it.
 * @faults: from @check: &enum iolink_fault
 * @controller: private to the core
 */
struct iolink_transceiver {
	struct device *dev;
	struct device *bus;
	u32 bus_hz;
	struct iolink_costs costs;
	int irq;
	const char *model;
	const struct iolink_transceiver_ops *ops;
	u32 offloads;
	u32 default_offloads;
	u32 required_offloads;
	struct iolink_channel *channels;
	unsigned int num_channels;

	struct iolink_steps lplus_blanking_steps;
	struct iolink_steps lplus_retry_steps;
	struct iolink_steps cq_limit_steps;
	struct iolink_steps cq_blanking_steps;
	struct iolink_steps cq_retry_steps;
	u32 cq_limit_ma;
	u32 cq_blanking_us;
	u32 cq_retry_ms;

	unsigned long fired;
	bool attention;
	u32 faults;

	struct iolink_controller *controller;
};

int iolink_steps_find(const struct iolink_steps *steps, u32 value);
int iolink_property_find_step(struct device *dev, const struct fwnode_handle *node,
			      const char *name, const struct iolink_steps *steps, u32 unit);
int iolink_property_read_step(struct device *dev, const struct fwnode_handle *node,
			      const char *name, const struct iolink_steps *steps, u32 *setting);
struct clk *devm_iolink_enable_clock(struct device *dev);
int devm_iolink_transceiver_find_ports(struct iolink_transceiver *xcvr);
int iolink_transceiver_limit_cq(struct iolink_transceiver *xcvr, const char *name);

int devm_iolink_transceiver_register(struct iolink_transceiver *xcvr);
void iolink_transceiver_suspend(struct iolink_transceiver *xcvr);
void iolink_transceiver_resume(struct iolink_transceiver *xcvr);

#endif /* _LINUX_IOLINK_DRIVER_H */
