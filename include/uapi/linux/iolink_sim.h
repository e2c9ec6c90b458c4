/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The wire of a simulated IO-Link port
 */
#ifndef _UAPI_LINUX_IOLINK_SIM_H
#define _UAPI_LINUX_IOLINK_SIM_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * DOC: The wire
 *
 * Each simulated port has a file /dev/iolink-sim/SPIDEV-CHANNEL, such as
 * /dev/iolink-sim/spi0.2-0. For the master port iolinkN, SPIDEV is the last
 * component of the link /sys/class/iolink/iolinkN/device and CHANNEL is the
 * content of /sys/class/iolink/iolinkN/channel.
 *
 * One process plays the device. Opening the file plugs it in, closing unplugs
 * it, and a second open fails with EBUSY. With nobody attached the line is
 * silent.
 *
 * read() returns as many whole &struct iolink_sim_record as are waiting and
 * fit. It blocks for the first unless O_NONBLOCK is set; poll() works. The
 * first two records give the state at open: %IOLINK_SIM_POWER, then
 * %IOLINK_SIM_MASTER_CQ. write() takes one or more whole records and never
 * blocks. It stops at a bad record, and fails with EINVAL if that is the
 * first. %IOLINK_SIM_IOC_EXCHANGE does both, so that a frame costs one system
 * call. Once the board is gone all calls fail with ENODEV and poll() reports
 * POLLHUP.
 *
 * **Every %IOLINK_SIM_FRAME must be answered** by one %IOLINK_SIM_REPLY, also
 * a frame at the wrong rate or with a bad checksum: a reply of length 0 says
 * that the device stays silent. The frame is delivered when its transmission
 * starts, so the process has the whole frame's duration to answer. If the
 * master would have acted on the reply before it is written, the port stands
 * still, cycle timer included, for up to %IOLINK_SIM_REPLY_TIMEOUT_MS and
 * counts a late reply. After that it assumes silence. A reply to a frame that
 * is no longer current is dropped without an error.
 *
 * While L+ is off, or the port's "plugged" attribute is 0 (which the device
 * sees as L+ off), the device gets no frames or pulses and drives nothing.
 */

/**
 * DOC: The tap
 *
 * /dev/iolink-sim/SPIDEV-CHANNEL-tap is read-only and open to any number of
 * observers. It gives the same records, for both directions and as they were
 * on the line, after injected faults. It starts with the four states: power,
 * the master's C/Q, the device's C/Q and pin 2. Frames and replies are
 * reported after they have ended, with exact start and end times, and silence
 * is not reported. Each observer has a queue of %IOLINK_SIM_TAP_DEPTH records;
 * when it is full new records are dropped and counted in the next one's @lost.
 */

#define IOLINK_SIM_DEV_DIR    "/dev/iolink-sim"
#define IOLINK_SIM_TAP_SUFFIX "-tap"

#define IOLINK_SIM_MAX_OCTETS	    80
#define IOLINK_SIM_WIRE_DEPTH	    128
#define IOLINK_SIM_TAP_DEPTH	    32768
#define IOLINK_SIM_REPLY_TIMEOUT_MS 1000
#define IOLINK_SIM_MAX_DELAY_NS	    1000000000

/* A character is a start bit, eight data bits, even parity and a stop bit. */
#define IOLINK_SIM_CHAR_BITS 11

#define IOLINK_SIM_COM1 4800
#define IOLINK_SIM_COM2 38400
#define IOLINK_SIM_COM3 230400

/**
 * enum iolink_sim_type - what a record tells
 * @IOLINK_SIM_POWER: read. L+ is on (@level high) or off (@level low).
 * @IOLINK_SIM_WAKEUP: read. A pulse from @start_ns to @end_ns that drives C/Q
 *	to @level. The device gets it when it starts.
 * @IOLINK_SIM_FRAME: read. Master message number @frame: @len octets of @data
 *	at @rate, from @start_ns to @end_ns.
 * @IOLINK_SIM_MASTER_CQ: read. Outside frames and pulses the master drives C/Q
 *	to @level, or has released it.
 * @IOLINK_SIM_REPLY: written. The answer to @frame: @len octets of @data, after
 *	@delay_ns and with @gap_ns between them. @len 0 is silence.
 * @IOLINK_SIM_DEVICE_CQ: written. Outside replies the device drives C/Q to
 *	@level (SIO mode) or releases it. The master's driver is the stronger.
 * @IOLINK_SIM_DEVICE_PIN2: written. The device drives pin 2 to @level or
 *	releases it.
 *
 * The levels that the device drives return to released when it closes the
 * file. Readers skip types that they do not know.
 */
enum iolink_sim_type {
	IOLINK_SIM_POWER = 1,
	IOLINK_SIM_WAKEUP = 2,
	IOLINK_SIM_FRAME = 3,
	IOLINK_SIM_MASTER_CQ = 4,
	IOLINK_SIM_REPLY = 5,
	IOLINK_SIM_DEVICE_CQ = 6,
	IOLINK_SIM_DEVICE_PIN2 = 7,
};

/**
 * enum iolink_sim_level - what one side does to a line
 * @IOLINK_SIM_LOW: 0 V
 * @IOLINK_SIM_HIGH: 24 V
 * @IOLINK_SIM_RELEASED: not driven
 */
enum iolink_sim_level {
	IOLINK_SIM_LOW = 0,
	IOLINK_SIM_HIGH = 1,
	IOLINK_SIM_RELEASED = 2,
};

/**
 * enum iolink_sim_flag - damage to a frame or reply
 * @IOLINK_SIM_F_PARITY: octet @bad_octet has the wrong parity. May be written
 *	in a reply. A device treats a frame with this flag as unreadable.
 * @IOLINK_SIM_F_FRAMING: octet @bad_octet lacks its stop bit. Likewise.
 * @IOLINK_SIM_F_CORRUPTED: tap only. An injected fault changed @data.
 * @IOLINK_SIM_F_DROPPED: tap only. It was sent but did not reach the other
 *	side, because of an injected fault or a short circuit.
 * @IOLINK_SIM_F_DELAYED: tap only. An injected fault delayed it.
 * @IOLINK_SIM_F_CUT: tap only. The master broke the frame off after @len
 *	octets. The device, which may have got it whole, is not heard.
 * @IOLINK_SIM_F_LATE: tap only. The port stood still for this reply, so its
 *	times and the distance to the next frame say nothing about the master.
 *	Where the awaited answer was silence, the next frame has the flag.
 * @IOLINK_SIM_F_UNHEARD: tap only. The master did not take all of the reply:
 *	it was outside the receiver's window, or longer than expected.
 */
enum iolink_sim_flag {
	IOLINK_SIM_F_PARITY = 1 << 0,
	IOLINK_SIM_F_FRAMING = 1 << 1,
	IOLINK_SIM_F_CORRUPTED = 1 << 2,
	IOLINK_SIM_F_DROPPED = 1 << 3,
	IOLINK_SIM_F_DELAYED = 1 << 4,
	IOLINK_SIM_F_CUT = 1 << 5,
	IOLINK_SIM_F_LATE = 1 << 6,
	IOLINK_SIM_F_UNHEARD = 1 << 7,
};

/**
 * struct iolink_sim_record - one event on the wire, 128 bytes
 * @start_ns: CLOCK_MONOTONIC time of the event or of its first start bit.
 *	Ignored when written.
 * @end_ns: end of the pulse or of the last stop bit, otherwise @start_ns.
 *	Ignored when written.
 * @type: one of &enum iolink_sim_type
 * @flags: any of &enum iolink_sim_flag
 * @frame: number of the frame, counted per port; a reply repeats it
 * @rate: bit/s. In a written reply 0 means the frame's rate; at any other
 *	rate than that the master receives garbage.
 * @delay_ns: reply only: t_A, from the end of the frame to the first start
 *	bit. When written, 0 means one bit time, the least that the standard
 *	allows. At most %IOLINK_SIM_MAX_DELAY_NS.
 * @gap_ns: reply only: t2, idle time between characters. Same limit.
 * @lost: records dropped before this one because the reader's queue was full.
 *	Ignored when written.
 * @len: octets in @data, at most %IOLINK_SIM_MAX_OCTETS
 * @level: one of &enum iolink_sim_level
 * @bad_octet: index in @data to which the parity and framing flags apply
 * @reserved: must be zero
 * @data: the octets in wire order, checksum included
 *
 * Fields that a type does not use read as zero and are ignored when written.
 */
struct iolink_sim_record {
	__aligned_u64 start_ns;
	__aligned_u64 end_ns;
	__u16 type;
	__u16 flags;
	__u32 frame;
	__u32 rate;
	__u32 delay_ns;
	__u32 gap_ns;
	__u32 lost;
	__u8 len;
	__u8 level;
	__u8 bad_octet;
	__u8 reserved[5];
	__u8 data[IOLINK_SIM_MAX_OCTETS];
};

/* A number of bit times at a rate in nanoseconds, for @delay_ns and @gap_ns. */
#define IOLINK_SIM_BITS_NS(bits, rate) ((bits)*1000000000ULL / (rate))

/*
 * Write the record unless its type is 0, then read the next one into the same
 * place. The read blocks as read() does. If it fails with EAGAIN or EINTR the
 * write has still happened, and the record's type has been set to 0 so that
 * the call can simply be repeated.
 */
#define IOLINK_SIM_IOC_EXCHANGE _IOWR(0xB9, 0xE0, struct iolink_sim_record)

#endif /* _UAPI_LINUX_IOLINK_SIM_H */
