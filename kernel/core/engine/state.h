/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The private state of the protocol engine. Only engine.h includes this.
 */
#ifndef _IOLINK_ENGINE_STATE_H
#define _IOLINK_ENGINE_STATE_H

/* The largest value of ExtLength */
#define IOLINK_ISDU_PDU_MAX 238

/* The modes of a link follow the two without one, in the order in which it passes them. */
enum iolink_dl_mode {
	IOLINK_DL_STOPPED,
	IOLINK_DL_WAKING,
	IOLINK_DL_STARTUP,
	IOLINK_DL_PREOPERATE,
	IOLINK_DL_OPERATE,
};

/* Who has filled the on-request slot of a message, and gets its reply */
enum iolink_dl_slot {
	IOLINK_SLOT_IDLE,
	IOLINK_SLOT_ABSENT, /* TYPE_1_1 has none */
	IOLINK_SLOT_VALIDITY,
	IOLINK_SLOT_FAREWELL,
	IOLINK_SLOT_STARTUP,
	IOLINK_SLOT_EVENT,
	IOLINK_SLOT_ISDU_CLOSE,
	IOLINK_SLOT_ISDU,
	IOLINK_SLOT_PAGE,
};

/**
 * struct iolink_dl_format - the layout of an M-sequence
 * @type: bits 7-6 of CKT
 * @od_len: on-request octets
 * @in_len: input octets in each reply
 * @out_len: output octets in each message
 * @interleaved: every other M-sequence is TYPE_1_1 instead
 */
struct iolink_dl_format {
	u8 type;
	u8 od_len;
	u8 in_len;
	u8 out_len;
	bool interleaved;
};

/**
 * struct iolink_dl_wakeup - the search for a device
 * @burst_start: the first pulse of this burst
 * @pulse_start: the latest pulse
 * @pulses: sent in this burst
 * @probe: the rate to try next; NONE if a pulse comes first
 */
struct iolink_dl_wakeup {
	u64 burst_start;
	u64 pulse_start;
	u8 pulses;
	enum iolink_rate probe;
};

/**
 * struct iolink_dl_startup - the way from STARTUP to OPERATE
 * @step: under way; NONE if a refused device stays where it is
 * @done: messages of @step that have been answered
 * @rewritten: the one attempt to change the identity has been made
 * @fault: why the device is refused, or NONE
 * @fault_step: where that was found
 * @preoperate: the layout in PREOPERATE
 * @operate: the layout in OPERATE
 */
struct iolink_dl_startup {
	enum iolink_step step;
	u8 done;
	bool rewritten;
	enum iolink_reason fault;
	enum iolink_step fault_step;
	struct iolink_dl_format preoperate;
	struct iolink_dl_format operate;
};

/**
 * struct iolink_dl_outputs - the outputs on their way from the user to the device
 * @wanted: as last set
 * @wire: as they are being sent
 * @wire_xor: of the octets of @wire
 * @wanted_valid: as last set
 * @changed: what was last set has not been copied to @wire
 * @in_transit: the device does not have all of @wire yet
 * @wire_valid: @wire was set as valid, and has not been withdrawn since
 * @device_valid: what the device has last acknowledged
 */
struct iolink_dl_outputs {
	u8 wanted[IOLINK_PD_MAX];
	u8 wire[IOLINK_PD_MAX];
	u8 wire_xor;
	bool wanted_valid;
	bool changed;
	bool in_transit;
	bool wire_valid;
	bool device_valid;
};

/**
 * struct iolink_dl_interleave - a process data cycle that is spread over many M-sequences
 * @in: the input so far
 * @piece: the next pair of octets, counting inputs and then outputs
 * @od_turn: the next M-sequence is TYPE_1_2
 * @retried: an M-sequence has been repeated
 * @validity: of @in
 */
struct iolink_dl_interleave {
	u8 in[IOLINK_PD_MAX];
	u8 piece;
	bool od_turn;
	bool retried;
	enum iolink_validity validity;
};

enum iolink_dl_isdu_phase {
	IOLINK_ISDU_NONE,
	IOLINK_ISDU_QUEUED,
	IOLINK_ISDU_REQUEST,
	IOLINK_ISDU_RESPONSE,
};

/**
 * struct iolink_dl_isdu - a transfer on the ISDU channel
 * @phase: of the transfer
 * @close: ABORT or IDLE, if the device is owed one for the previous transfer; otherwise 0
 * @flow: FlowCTRL of the next piece
 * @pos: octets of @pdu that have been sent or received
 * @len: of @pdu; 0 while that of a response is not known
 * @request_end: from when the device's time to respond runs
 * @pdu: the request, and then the response
 */
struct iolink_dl_isdu {
	enum iolink_dl_isdu_phase phase;
	u8 close;
	u8 flow;
	u8 pos;
	u8 len;
	u64 request_end;
	u8 pdu[IOLINK_ISDU_PDU_MAX];
};

/**
 * struct iolink_dl_page - a transfer on the page channel
 * @address: of its first octet
 * @pos: octets moved
 * @len: octets to move; 0 if there is no transfer
 */
struct iolink_dl_page {
	u8 address;
	u8 pos;
	u8 len;
};

enum iolink_dl_event_phase {
	IOLINK_EVENT_PHASE_NONE,
	IOLINK_EVENT_PHASE_STATUS,
	IOLINK_EVENT_PHASE_SLOTS,
	IOLINK_EVENT_PHASE_CONFIRM,
};

/**
 * struct iolink_dl_events - the reading of the event memory
 * @phase: of the procedure
 * @yielding: the flag is ignored until the on-request slot has been offered to a transfer
 * @input_invalid: a V1.0 device has marked its input invalid
 * @unread: mask of the slots still to read
 * @len: octets in @octets
 * @octets: of the slots that have been read
 */
struct iolink_dl_events {
	enum iolink_dl_event_phase phase;
	bool yielding;
	bool input_invalid;
	u8 unread;
	u8 len;
	u8 octets[3 * IOLINK_EVENT_SLOTS];
};

/**
 * struct iolink_dl_link - all that is forgotten with a link
 * @msg: the latest message, kept for its repetitions
 * @format: the layout in the present mode
 * @slot: the user of the on-request slot in @msg
 * @failures: of @msg
 * @in_flight: @msg awaits its report
 * @legacy: the device follows V1.0
 * @leaving: the link is to end
 * @farewell: how
 * @startup: see there
 * @outputs: see there
 * @events: see there
 * @page: see there
 * @interleave: see there
 * @isdu: see there
 */
struct iolink_dl_link {
	struct iolink_message msg;
	struct iolink_dl_format format;
	enum iolink_dl_slot slot;
	u8 failures;
	bool in_flight;
	bool legacy;
	bool leaving;
	enum iolink_farewell farewell;
	struct iolink_dl_startup startup;
	struct iolink_dl_outputs outputs;
	struct iolink_dl_events events;
	struct iolink_dl_page page;
	struct iolink_dl_interleave interleave;
	struct iolink_dl_isdu isdu;
};

/**
 * struct iolink_engine_state - the private part of &struct iolink_engine
 * @mode: of the data link
 * @when: the earliest start of the next job
 * @idle_when: the same for a link outside OPERATE that has nothing to do
 * @link: the present link
 * @wakeup: the search for the next one
 * @config: as given at the start
 */
struct iolink_engine_state {
	enum iolink_dl_mode mode;
	u64 when;
	u64 idle_when;
	struct iolink_dl_link link;
	struct iolink_dl_wakeup wakeup;
	struct iolink_engine_config config;
};

#endif /* _IOLINK_ENGINE_STATE_H */
