/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What travels on an IO-Link wire, for the protocol engine and for drivers
 */
#ifndef _LINUX_IOLINK_MESSAGE_H
#define _LINUX_IOLINK_MESSAGE_H

#include <linux/iolink_netlink.h>
#include <linux/types.h>

#define IOLINK_MESSAGE_MAX 66
#define IOLINK_REPLY_MAX   65

/**
 * struct iolink_message - the master's half of an M-sequence
 * @rate: to send it at
 * @len: octets in @data, at least 2
 * @reply_len: octets that the device has to answer with, at least 1
 * @data: in wire order, with a correct checksum
 */
struct iolink_message {
	enum iolink_rate rate;
	u8 len;
	u8 reply_len;
	u8 data[IOLINK_MESSAGE_MAX];
};

/**
 * iolink_bit_ns() - the duration of one bit
 * @rate: COM1, COM2 or COM3
 *
 * Return: nanoseconds, rounded up.
 */
static inline u32 iolink_bit_ns(enum iolink_rate rate)
{
	if (rate == IOLINK_RATE_COM3)
		return 4341;
	return rate == IOLINK_RATE_COM2 ? 26042 : 208334;
}

/**
 * iolink_mseq_shortest_ns() - an M-sequence with the fastest legal device
 * @msg: its message
 *
 * Return: nanoseconds from the first start bit to the last stop bit.
 */
static inline u32 iolink_mseq_shortest_ns(const struct iolink_message *msg)
{
	return (11 * (msg->len + msg->reply_len) + 1) * iolink_bit_ns(msg->rate);
}

/**
 * iolink_mseq_longest_ns() - an M-sequence with every legal gap at its limit
 * @msg: its message
 *
 * Return: nanoseconds from the first start bit to the last stop bit.
 */
static inline u32 iolink_mseq_longest_ns(const struct iolink_message *msg)
{
	return (12 * msg->len + 14 * msg->reply_len + 6) * iolink_bit_ns(msg->rate);
}

#endif /* _LINUX_IOLINK_MESSAGE_H */
