/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The master's side of the IO-Link protocol, for one port
 */
#ifndef _IOLINK_ENGINE_H
#define _IOLINK_ENGINE_H

#include <linux/bits.h>
#include <linux/iolink.h>
#include <linux/iolink/message.h>
#include <linux/types.h>

/**
 * DOC: protocol engine
 *
 * The engine does no I/O: it never sleeps, allocates, reads a clock or calls back. Its user asks
 * iolink_engine_next() for the next job and its time, carries the job out, and reports how it
 * ended. Each report returns a mask of news, whose details are in the public part of
 * &struct iolink_engine. One job is under way at a time. Times are nanoseconds of one clock.
 */

#define IOLINK_PAGE_LEN	    16
#define IOLINK_EVENT_SLOTS  6
#define IOLINK_CYCLE_MIN_US 400
#define IOLINK_CYCLE_MAX_US 132800

/**
 * struct iolink_engine_config - how to start links up
 * @rate_search: the transceiver can run a burst of wake-up attempts by itself
 * @gate: wait for iolink_engine_release() in PREOPERATE, or for a V1.0 device in STARTUP
 * @vendor_id: expected; 0 matches any
 * @device_id: expected; 0 matches any
 * @revision: expected, 0x10 or 0x11; 0 takes either
 * @page2_len: octets in @page2
 * @page2: written from address 0x10 before the gate
 * @cycle_us: requested, to be rounded up to the grid; 0 for the shortest that the device allows
 * @base_us: 0 for a free cycle. Otherwise the period is a multiple of this, at least @cycle_us,
 *	and the device is told the value of the grid at or at most 5 % below it.
 * @multiple: of @base_us; 0, or one that cannot run, picks the least that can
 */
struct iolink_engine_config {
	bool rate_search;
	bool gate;
	u16 vendor_id;
	u32 device_id;
	u8 revision;
	u8 page2_len;
	u8 page2[IOLINK_PAGE_LEN];
	u32 cycle_us;
	u32 base_us;
	u32 multiple;
};

/**
 * struct iolink_identity - what start-up has learnt of a device
 * @known: the rest is filled in; false from the loss of a link until its next identification
 * @rate: of the device
 * @vendor_id: VendorID
 * @device_id: DeviceID
 * @function_id: FunctionID
 * @revision: RevisionID
 * @min_cycle_us: as stated; 0 if it is not
 * @isdu: it supports ISDU
 * @sio: it has a switching mode
 * @pdin_len: octets on the wire, at most %IOLINK_PD_MAX whatever the device states
 * @pdout_len: likewise
 * @pdin_bits: as stated
 * @pdout_bits: as stated
 * @preoperate_mseq: type in PREOPERATE
 * @preoperate_od_len: its on-request octets; 0 for a V1.0 device
 * @operate_mseq: type in OPERATE
 * @operate_od_len: its on-request octets; 0 if the device states an undefined combination
 * @page1: as read
 */
struct iolink_identity {
	bool known;
	enum iolink_rate rate;
	u16 vendor_id;
	u32 device_id;
	u16 function_id;
	u8 revision;
	u32 min_cycle_us;
	bool isdu;
	bool sio;
	u8 pdin_len;
	u8 pdout_len;
	u16 pdin_bits;
	u16 pdout_bits;
	enum iolink_mseq preoperate_mseq;
	u8 preoperate_od_len;
	enum iolink_mseq operate_mseq;
	u8 operate_od_len;
	u8 page1[IOLINK_PAGE_LEN];
};

/**
 * struct iolink_cycle - the cycle of a link, valid while its jobs are %IOLINK_JOB_CYCLIC
 * @code: MasterCycleTime, as written
 * @told_us: the same in microseconds
 * @period_us: @told_us, or the multiple of the base period
 * @multiple: of the base period; 0 for a free cycle
 */
struct iolink_cycle {
	u8 code;
	u32 told_us;
	u32 period_us;
	u32 multiple;
};

/**
 * struct iolink_process_data - the latest complete exchange of process data
 * @validity: of @in
 * @retried: an M-sequence of it had to be repeated
 * @out_valid: the device takes @out as valid
 * @in: from the device
 * @out: as it was sent
 */
struct iolink_process_data {
	enum iolink_validity validity;
	bool retried;
	bool out_valid;
	u8 in[IOLINK_PD_MAX];
	u8 out[IOLINK_PD_MAX];
};

/**
 * struct iolink_transfer - a parameter request and its result
 * @index: 0 and 1 are the direct parameter pages
 * @subindex: in a page, 0 for all of it or 1 to 16 for one octet
 * @write: the direction
 * @result: how it ended
 * @error_type: of a failure, as &enum iolink_result lists them
 * @len: octets in @data: those to write, or those read
 * @data: the octets
 */
struct iolink_transfer {
	u16 index;
	u8 subindex;
	bool write;
	enum iolink_result result;
	u16 error_type;
	u16 len;
	u8 data[IOLINK_ISDU_MAX];
};

/**
 * struct iolink_device_event - an event as the device has sent it
 * @qualifier: the whole octet
 * @code: EventCode
 */
struct iolink_device_event {
	u8 qualifier;
	u16 code;
};

/**
 * enum iolink_job - what to do next
 * @IOLINK_JOB_NONE: nothing; the engine has stopped
 * @IOLINK_JOB_PULSE: send one wake-up pulse, and call iolink_engine_pulsed()
 * @IOLINK_JOB_SEARCH: run a burst of attempts, and call iolink_engine_searched()
 * @IOLINK_JOB_MESSAGE: send what iolink_engine_build() gives, and call iolink_engine_reply() or
 *	iolink_engine_failed()
 * @IOLINK_JOB_CYCLIC: likewise, in the next cycle. The user keeps the cycle; the time given only
 *	holds back the first one.
 */
enum iolink_job {
	IOLINK_JOB_NONE,
	IOLINK_JOB_PULSE,
	IOLINK_JOB_SEARCH,
	IOLINK_JOB_MESSAGE,
	IOLINK_JOB_CYCLIC,
};

/**
 * enum iolink_news - what a report has changed
 * @IOLINK_NEWS_STATUS: state, reason or step
 * @IOLINK_NEWS_LINK_UP: a device has answered the wake-up
 * @IOLINK_NEWS_LINK_LOST: three transmissions in a row have failed; wake-ups follow
 * @IOLINK_NEWS_NO_DEVICE: a whole burst of wake-up attempts went unanswered
 * @IOLINK_NEWS_STOPPED: iolink_engine_leave() is complete, or the device was lost meanwhile
 * @IOLINK_NEWS_SAMPLE: &iolink_engine.pd is new. Only in the state OPERATE, where a device
 *	without process data gives an empty one each cycle.
 * @IOLINK_NEWS_TRANSFER: &iolink_engine.transfer has its result
 * @IOLINK_NEWS_EVENTS: &iolink_engine.events are new
 * @IOLINK_NEWS_CHECKSUM: the reply had a wrong checksum, and counted as a failure
 * @IOLINK_NEWS_RETRY: the next message repeats the one that has failed
 */
enum iolink_news {
	IOLINK_NEWS_STATUS = BIT(0),
	IOLINK_NEWS_LINK_UP = BIT(1),
	IOLINK_NEWS_LINK_LOST = BIT(2),
	IOLINK_NEWS_NO_DEVICE = BIT(3),
	IOLINK_NEWS_STOPPED = BIT(4),
	IOLINK_NEWS_SAMPLE = BIT(5),
	IOLINK_NEWS_TRANSFER = BIT(6),
	IOLINK_NEWS_EVENTS = BIT(7),
	IOLINK_NEWS_CHECKSUM = BIT(8),
	IOLINK_NEWS_RETRY = BIT(9),
};

/**
 * enum iolink_farewell - how to end a link
 * @IOLINK_FAREWELL_SILENT: just stop
 * @IOLINK_FAREWELL_STARTUP: send the device to STARTUP, ready for the next wake-up
 * @IOLINK_FAREWELL_FALLBACK: send it to its switching mode
 */
enum iolink_farewell {
	IOLINK_FAREWELL_SILENT,
	IOLINK_FAREWELL_STARTUP,
	IOLINK_FAREWELL_FALLBACK,
};

#include "state.h"

/**
 * struct iolink_engine - the protocol state of one port
 * @state: NO_DEVICE, STARTUP, PREOPERATE, OPERATE or FAULT; OFF once stopped
 * @reason: STARTING, NO_REPLY, LINK_LOST, GATE, the cause of a FAULT, or NONE in OPERATE. After
 *	the loss of a link it stays LINK_LOST until a device answers.
 * @step: how far start-up has come; with a FAULT or LINK_LOST, where that happened
 * @identity: of the device
 * @cycle: of the link
 * @pd: the latest process data
 * @transfer: filled in by the user before iolink_engine_submit(); holds the result afterwards
 * @events: those of the latest %IOLINK_NEWS_EVENTS
 * @num_events: entries in @events
 * @isdu_timeout_ms: how long a device may answer busy. The user sets it, at any time after
 *	iolink_engine_start().
 * @priv: the rest, which is the engine's own
 */
struct iolink_engine {
	enum iolink_state state;
	enum iolink_reason reason;
	enum iolink_step step;
	struct iolink_identity identity;
	struct iolink_cycle cycle;
	struct iolink_process_data pd;
	struct iolink_transfer transfer;
	struct iolink_device_event events[IOLINK_EVENT_SLOTS];
	unsigned int num_events;
	u32 isdu_timeout_ms;
	struct iolink_engine_state priv;
};

/* Forget everything, and look for a device from @now on, for as long as it takes. */
void iolink_engine_start(struct iolink_engine *engine, const struct iolink_engine_config *config,
			 u64 now);

/*
 * The next job, to begin no earlier than *@when. This changes nothing, and has to be asked again
 * after any other call, since new work brings an idle link's next message forward.
 */
enum iolink_job iolink_engine_next(const struct iolink_engine *engine, u64 *when);

/* Decide on the next message. Exactly one report follows; until then no other job is asked for. */
void iolink_engine_build(struct iolink_engine *engine, struct iolink_message *msg);

/*
 * The reports, which return &enum iolink_news. @start is when the job really began on the wire.
 * @reply has the length that the message asked for. @rate is NONE if no device was found.
 */
u32 iolink_engine_pulsed(struct iolink_engine *engine, u64 start);
u32 iolink_engine_searched(struct iolink_engine *engine, enum iolink_rate rate, u64 start, u64 end);
u32 iolink_engine_reply(struct iolink_engine *engine, const u8 *reply, u64 start);
u32 iolink_engine_failed(struct iolink_engine *engine, u64 start);

/*
 * The following calls may come at any time, also between a build and its report, and then take
 * effect from the next message that is not a repetition.
 */

/*
 * The outputs to send, of the device's length. Every link starts with invalid zeros, and only one
 * in the state OPERATE is ever told that they are valid. Octets and validity never change in the
 * same message: a device has the new octets before it is told to use them, and has been told not
 * to before they are replaced.
 */
void iolink_engine_set_outputs(struct iolink_engine *engine, const u8 *data, bool valid);

/* Let a link that waits at the gate go on. Returns &enum iolink_news. */
u32 iolink_engine_release(struct iolink_engine *engine);

/* Whether the link takes requests: it is identified, and waits at the gate, is refused or runs. */
bool iolink_engine_takes_transfers(const struct iolink_engine *engine);

/*
 * Begin @engine->transfer, on a link that takes requests and has none under way. The user has
 * checked length and subindex against the index. Returns &enum iolink_news, as it may fail at once.
 */
u32 iolink_engine_submit(struct iolink_engine *engine);

/* Abort the transfer, which gets no result. Another one can be submitted at once. */
void iolink_engine_cancel(struct iolink_engine *engine);

/*
 * End the link once the device has the outputs that were last set. A transfer gets no result.
 * Returns &enum iolink_news; without a link the engine stops at once, and expects no report.
 */
u32 iolink_engine_leave(struct iolink_engine *engine, enum iolink_farewell farewell);

/* The octets of on-request data in the message that was built last, until it has its outcome */
static inline u8 iolink_engine_od_len(const struct iolink_engine *engine)
{
	return engine->priv.link.format.od_len;
}

#endif /* _IOLINK_ENGINE_H */
