/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of "iolink trace": records come from the kernel or a file, and are decoded or saved. */
#ifndef IOLINK_TRACE_H
#define IOLINK_TRACE_H

#include <stdio.h>

#include "cli.h"

#define TRACE_PORTS	 1024
#define TRACE_OCTETS_MAX 66 /* of a message or a reply */
#define TRACE_OD_MAX	 32
#define TRACE_ISDU_MAX	 238

/* The numbers are those of the file format. */
enum trace_kind {
	TRACE_FRAME = 1,
	TRACE_WAKE_UP,
	TRACE_STATE,
	TRACE_LOST,
};

#define TRACE_OUTCOME_REPLY    1
#define TRACE_OUTCOME_CHECKSUM 6

struct trace_frame {
	uint32_t duration_ns;
	uint8_t com, outcome, od_len, message_len, reply_len;
	uint8_t message[TRACE_OCTETS_MAX], reply[TRACE_OCTETS_MAX];
};

struct trace_record {
	enum trace_kind kind;
	uint16_t port; /* 0 for TRACE_LOST */
	uint64_t time_ns;
	union {
		struct trace_frame frame;
		bool burst;
		struct {
			uint32_t generation;
			uint8_t state, reason, step;
		};
		uint32_t lost;
	};
};

/* trace-decode.c */

enum trace_channel {
	TRACE_PROCESS,
	TRACE_PAGE,
	TRACE_DIAGNOSIS,
	TRACE_ISDU,
};

/* FlowCTRL, the address on the ISDU channel */
#define TRACE_FLOW_COUNT 0x0f
#define TRACE_FLOW_START 0x10
#define TRACE_FLOW_IDLE1 0x11
#define TRACE_FLOW_IDLE2 0x12
#define TRACE_FLOW_ABORT 0x1f

struct trace_octets {
	const uint8_t *data;
	size_t len;
};

struct trace_mseq {
	bool well_formed; /* the lengths fit together; otherwise nothing below is set */
	bool answered; /* with a good reply */
	bool read, event, pd_invalid;
	uint8_t outcome, type, address;
	enum trace_channel channel;
	struct trace_octets od, pd_out, pd_in;
};

enum trace_isdu_kind {
	TRACE_ISDU_NONE,
	TRACE_ISDU_REQUEST,
	TRACE_ISDU_RESPONSE,
	TRACE_ISDU_FAILURE,
};

struct trace_isdu {
	enum trace_isdu_kind kind;
	const char *failure;
	bool write, negative;
	bool has_index; /* a response has none if its request was not seen */
	uint16_t index, error_type;
	uint8_t subindex;
	struct trace_octets data;
};

struct trace_event {
	bool found;
	bool has_details; /* otherwise there is only @status */
	uint8_t status, qualifier;
	uint16_t code;
};

/* What a frame says and completes. The octets last until the next record is decoded. */
struct trace_decoded {
	struct trace_mseq mseq;
	struct trace_isdu isdu;
	struct trace_event event;
};

struct trace_decoder;

/* To free(). */
struct trace_decoder *trace_decoder_new(void);
void trace_decode(struct trace_decoder *decoder, const struct trace_record *record,
		  struct trace_decoded *decoded);

/* trace-print.c */

/* Prints text or JSON, and returns the number of lines. */
unsigned int trace_print(const struct trace_record *record, const struct trace_decoded *decoded,
			 bool frames);

/* trace-pcap.c */

struct trace_reader {
	FILE *file;
	const char *error; /* why trace_pcap_read() has returned false; NULL at the end */
	bool started, blocks, swapped;
	uint32_t interfaces;
	uint64_t ours; /* a bit for each interface that has our link type */
};

void trace_pcap_write_header(FILE *file);
/* @epoch_ns is the time of day at which the clock of the records read 0. */
void trace_pcap_write(FILE *file, const struct trace_record *record, uint64_t epoch_ns);
/* Reads pcap and pcapng. */
bool trace_pcap_read(struct trace_reader *reader, struct trace_record *record);

/* trace-live.c: one tracefs instance, which ends with the program. So does any failure here. */

/* @ports has TRACE_PORTS flags, or is NULL for all. */
void trace_live_start(const bool *ports, unsigned int buffer_kib);
/* Gives the records so far in order, until the next call. After a @last call none is added. */
size_t trace_live_fetch(const struct trace_record **records, bool last);

#endif /* IOLINK_TRACE_H */
