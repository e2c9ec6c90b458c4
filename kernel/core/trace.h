/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tracepoints. Times are of CLOCK_MONOTONIC.
 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM iolink

#if !defined(_IOLINK_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _IOLINK_TRACE_H

#include <linux/tracepoint.h>

#include "port.h"

/* clang-format off */

TRACE_DEFINE_ENUM(IOLINK_OUTCOME_REPLY);
TRACE_DEFINE_ENUM(IOLINK_OUTCOME_NO_REPLY);
TRACE_DEFINE_ENUM(IOLINK_OUTCOME_LATE);
TRACE_DEFINE_ENUM(IOLINK_OUTCOME_PARITY);
TRACE_DEFINE_ENUM(IOLINK_OUTCOME_FRAMING);
TRACE_DEFINE_ENUM(IOLINK_OUTCOME_CHECKSUM);
TRACE_DEFINE_ENUM(IOLINK_OUTCOME_LENGTH);
TRACE_DEFINE_ENUM(IOLINK_OUTCOME_TRANSMIT);
TRACE_DEFINE_ENUM(IOLINK_OUTCOME_BUS);

/* An M-sequence has ended. With the octets of on-request data, it can be decoded on its own. */
TRACE_EVENT(iolink_frame,
	TP_PROTO(u32 port, u64 start, u64 end, const struct iolink_message *msg, u8 od_len,
		 const u8 *reply, u8 reply_len, enum iolink_outcome outcome),
	TP_ARGS(port, start, end, msg, od_len, reply, reply_len, outcome),
	TP_STRUCT__entry(
		__field(u64, start)
		__field(u64, end)
		__field(u32, port)
		__field(u8, com)
		__field(u8, outcome)
		__field(u8, od_len)
		__dynamic_array(u8, message, msg->len)
		__dynamic_array(u8, reply, reply_len)
	),
	TP_fast_assign(
		__entry->start = start;
		__entry->end = end;
		__entry->port = port;
		__entry->com = msg->rate;
		__entry->outcome = outcome;
		__entry->od_len = od_len;
		memcpy(__get_dynamic_array(message), msg->data, msg->len);
		memcpy(__get_dynamic_array(reply), reply, reply_len);
	),
	TP_printk("port=%u start=%llu end=%llu com=%u od_len=%u outcome=%s message=%s reply=%s",
		  __entry->port, __entry->start, __entry->end, __entry->com, __entry->od_len,
		  __print_symbolic(__entry->outcome,
				   { IOLINK_OUTCOME_REPLY, "reply" },
				   { IOLINK_OUTCOME_NO_REPLY, "no-reply" },
				   { IOLINK_OUTCOME_LATE, "late-reply" },
				   { IOLINK_OUTCOME_PARITY, "parity" },
				   { IOLINK_OUTCOME_FRAMING, "framing" },
				   { IOLINK_OUTCOME_CHECKSUM, "checksum" },
				   { IOLINK_OUTCOME_LENGTH, "length" },
				   { IOLINK_OUTCOME_TRANSMIT, "transmit" },
				   { IOLINK_OUTCOME_BUS, "bus-error" }),
		  __print_hex_str(__get_dynamic_array(message), __get_dynamic_array_len(message)),
		  __print_hex_str(__get_dynamic_array(reply), __get_dynamic_array_len(reply)))
);

/* A wake-up pulse, or a whole burst of attempts by the transceiver, has begun. */
TRACE_EVENT(iolink_wake_up,
	TP_PROTO(u32 port, u64 start, bool burst),
	TP_ARGS(port, start, burst),
	TP_STRUCT__entry(
		__field(u64, start)
		__field(u32, port)
		__field(bool, burst)
	),
	TP_fast_assign(
		__entry->start = start;
		__entry->port = port;
		__entry->burst = burst;
	),
	TP_printk("port=%u start=%llu burst=%d", __entry->port, __entry->start, __entry->burst)
);

/* State, reason or step has changed; they are numbered as in netlink. */
TRACE_EVENT(iolink_state,
	TP_PROTO(u32 port, const struct iolink_status *status),
	TP_ARGS(port, status),
	TP_STRUCT__entry(
		__field(u64, time)
		__field(u32, port)
		__field(u32, generation)
		__field(u8, state)
		__field(u8, reason)
		__field(u8, step)
	),
	TP_fast_assign(
		__entry->time = ktime_get_ns();
		__entry->port = port;
		__entry->generation = status->generation;
		__entry->state = status->state;
		__entry->reason = status->reason;
		__entry->step = status->step;
	),
	TP_printk("port=%u time=%llu generation=%u state=%u reason=%u step=%u", __entry->port,
		  __entry->time, __entry->generation, __entry->state, __entry->reason,
		  __entry->step)
);

/* clang-format on */

#endif /* _IOLINK_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
