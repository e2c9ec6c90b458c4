// SPDX-License-Identifier: GPL-2.0
/* From frames to M-sequences, ISDUs and events (Annex A of the specification). */
#include <string.h>

#include <iolink.h>

#include "trace.h"

#define MC_READ	      0x80
#define MC_ADDRESS    0x1f
#define CHECKSUM_BITS 0x3f
#define CHECKSUM_SEED 0x52
#define CKS_EVENT     0x80
#define CKS_INVALID   0x40

#define ISDU_NO_SERVICE	  0x00
#define ISDU_BUSY	  0x01
#define ISDU_EXTENDED	  1 /* as a length: the next octet has it */
#define SERVICE_READ	  0x8
#define SERVICE_NEGATIVE  0x4
#define SERVICE_POSITIVE  0x5
#define EVENT_HAS_DETAILS 0x80
#define EVENT_SLOTS	  6
#define EVENT_OCTETS	  3

enum phase {
	IDLE,
	IN_REQUEST,
	AWAITING,
	IN_RESPONSE,
};

struct transfer {
	enum phase phase;
	uint8_t flow; /* of the latest segment */
	struct trace_isdu request; /* without its data */
	size_t len;
	uint8_t octets[TRACE_ISDU_MAX + TRACE_OD_MAX];
};

struct link {
	struct transfer transfer;
	uint32_t events_seen; /* a bit for each address of @events */
	uint8_t events[MC_ADDRESS + 1];
};

struct trace_decoder {
	struct link links[TRACE_PORTS];
};

struct trace_decoder *trace_decoder_new(void)
{
	return must(calloc(1, sizeof(struct trace_decoder)));
}

static uint8_t xor_of(const uint8_t *octets, size_t len)
{
	uint8_t sum = 0;

	while (len--)
		sum ^= octets[len];
	return sum;
}

/* A.1.6; @at is the octet that holds the checksum. */
static bool checksum_is_right(const uint8_t *octets, size_t len, size_t at)
{
	uint8_t given = octets[at] & CHECKSUM_BITS;
	unsigned int sum = CHECKSUM_SEED ^ xor_of(octets, len) ^ given;
	unsigned int folded = __builtin_parity(sum & 0xaa) << 5 | __builtin_parity(sum & 0x55) << 4;

	for (unsigned int pair = 0; pair < 4; pair++)
		folded |= __builtin_parity(sum & 3U << 2 * pair) << pair;
	return folded == given;
}

static void decode_mseq(const struct trace_frame *frame, struct trace_mseq *mseq)
{
	bool replied = frame->outcome == TRACE_OUTCOME_REPLY;
	bool read = frame->message_len && (frame->message[0] & MC_READ);
	size_t sent = read ? 0 : frame->od_len, received = read ? frame->od_len : 0;
	const uint8_t *last;

	mseq->outcome = frame->outcome;
	if (!frame->od_len || frame->od_len > TRACE_OD_MAX || frame->message_len < 2 + sent ||
	    (replied && frame->reply_len < received + 1))
		return;

	mseq->well_formed = true;
	mseq->read = read;
	mseq->channel = frame->message[0] >> 5 & 3;
	mseq->address = frame->message[0] & MC_ADDRESS;
	mseq->type = frame->message[1] >> 6;
	mseq->pd_out = (struct trace_octets){ frame->message + 2, frame->message_len - 2 - sent };
	mseq->od = (struct trace_octets){ frame->message + frame->message_len - sent, sent };
	if (!replied)
		return;
	if (!checksum_is_right(frame->reply, frame->reply_len, frame->reply_len - 1)) {
		mseq->outcome = TRACE_OUTCOME_CHECKSUM;
		return;
	}

	last = &frame->reply[frame->reply_len - 1];
	mseq->answered = true;
	mseq->event = *last & CKS_EVENT;
	mseq->pd_invalid = *last & CKS_INVALID;
	mseq->pd_in.data = frame->reply + received;
	mseq->pd_in.len = last - mseq->pd_in.data;
	if (read)
		mseq->od = (struct trace_octets){ frame->reply, received };
}

static void fail_transfer(struct transfer *transfer, const char *why, struct trace_isdu *isdu)
{
	*isdu = transfer->request;
	isdu->kind = TRACE_ISDU_FAILURE;
	isdu->failure = why;
	transfer->request = (struct trace_isdu){};
	transfer->phase = IDLE;
}

/* These two get what lies between length and CHKPDU, and return whether it fits the service. */
static bool parse_request(uint8_t service, struct trace_octets body, struct trace_isdu *isdu)
{
	size_t address_len = service & ~SERVICE_READ;

	if (!address_len || address_len > 3 || body.len < address_len)
		return false;

	isdu->kind = TRACE_ISDU_REQUEST;
	isdu->has_index = true;
	isdu->index = address_len == 3 ? body.data[0] << 8 | body.data[1] : body.data[0];
	isdu->subindex = address_len > 1 ? body.data[address_len - 1] : 0;
	isdu->data = (struct trace_octets){ body.data + address_len, body.len - address_len };
	return true;
}

static bool parse_response(uint8_t service, struct trace_octets body, struct trace_isdu *isdu)
{
	isdu->kind = TRACE_ISDU_RESPONSE;
	if ((service & ~SERVICE_READ) == SERVICE_POSITIVE) {
		isdu->data = body;
		return true;
	}
	if ((service & ~SERVICE_READ) != SERVICE_NEGATIVE || body.len != 2)
		return false;

	isdu->negative = true;
	isdu->error_type = body.data[0] << 8 | body.data[1];
	return true;
}

static void finish_pdu(struct transfer *transfer, size_t head, size_t len, struct trace_isdu *isdu)
{
	struct trace_octets body = { transfer->octets + head, len - head - 1 };
	bool request = transfer->phase == IN_REQUEST;
	uint8_t service = transfer->octets[0] >> 4;

	*isdu = transfer->request;
	isdu->write = !(service & SERVICE_READ);
	if (xor_of(transfer->octets, len)) {
		fail_transfer(transfer, "checksum", isdu);
	} else if (!(request ? parse_request : parse_response)(service, body, isdu)) {
		fail_transfer(transfer, "service", isdu);
	} else {
		transfer->request = request ? *isdu : (struct trace_isdu){};
		transfer->request.data = (struct trace_octets){};
		transfer->phase = request ? AWAITING : IDLE;
	}
}

static void add_segment(struct transfer *transfer, const struct trace_mseq *mseq,
			struct trace_isdu *isdu)
{
	size_t head = 1, len;

	memcpy(transfer->octets + transfer->len, mseq->od.data, mseq->od.len);
	transfer->len += mseq->od.len;
	transfer->flow = mseq->address;

	len = transfer->octets[0] & 0x0f;
	if (len == ISDU_EXTENDED) {
		if (transfer->len < 2)
			return;
		len = transfer->octets[head++];
	}
	if (len <= head || len > TRACE_ISDU_MAX)
		fail_transfer(transfer, "length", isdu);
	else if (transfer->len >= len)
		finish_pdu(transfer, head, len, isdu);
}

static void start_pdu(struct transfer *transfer, const struct trace_mseq *mseq,
		      struct trace_isdu *isdu)
{
	if (mseq->read && mseq->od.data[0] == ISDU_BUSY)
		return;
	if (mseq->read && mseq->od.data[0] == ISDU_NO_SERVICE) {
		if (transfer->phase != IDLE)
			fail_transfer(transfer, "no-service", isdu);
		return;
	}

	if (!mseq->read)
		transfer->request = (struct trace_isdu){};
	transfer->phase = mseq->read ? IN_RESPONSE : IN_REQUEST;
	transfer->len = 0;
	add_segment(transfer, mseq, isdu);
}

static void decode_isdu(struct transfer *transfer, const struct trace_mseq *mseq,
			struct trace_isdu *isdu)
{
	if (mseq->address == TRACE_FLOW_START) {
		start_pdu(transfer, mseq, isdu);
		return;
	}
	if (mseq->address == TRACE_FLOW_ABORT && transfer->phase != IDLE)
		fail_transfer(transfer, "aborted", isdu);

	/* Segments of an ISDU whose start was not seen say nothing, and nor does a repetition. */
	if (mseq->address > TRACE_FLOW_COUNT || mseq->address == transfer->flow ||
	    transfer->phase != (mseq->read ? IN_RESPONSE : IN_REQUEST))
		return;
	if (mseq->address == ((transfer->flow + 1) & TRACE_FLOW_COUNT))
		add_segment(transfer, mseq, isdu);
	else
		fail_transfer(transfer, "sequence", isdu);
}

static void decode_event(struct link *link, const struct trace_mseq *mseq,
			 struct trace_event *event)
{
	unsigned int address = mseq->address, first;
	uint32_t slot;

	if (!mseq->read || !address)
		link->events_seen = 0;
	if (!mseq->read)
		return;

	link->events[address] = mseq->od.data[0];
	link->events_seen |= 1U << address;
	if (!address) {
		event->status = link->events[0];
		event->found = !(event->status & EVENT_HAS_DETAILS);
		return;
	}

	first = address - (address - 1) % EVENT_OCTETS;
	slot = 7U << first;
	if (address > EVENT_SLOTS * EVENT_OCTETS || (link->events_seen & slot) != slot)
		return;
	link->events_seen &= ~slot;
	/* A master may read slots that the status does not name. */
	if ((link->events_seen & 1) && !(link->events[0] & 1U << first / EVENT_OCTETS))
		return;

	event->found = true;
	event->has_details = true;
	event->qualifier = link->events[first];
	event->code = link->events[first + 1] << 8 | link->events[first + 2];
}

void trace_decode(struct trace_decoder *decoder, const struct trace_record *record,
		  struct trace_decoded *decoded)
{
	struct link *link = &decoder->links[record->port];
	struct trace_mseq *mseq = &decoded->mseq;

	*decoded = (struct trace_decoded){};
	switch (record->kind) {
	case TRACE_LOST:
		memset(decoder, 0, sizeof(*decoder));
		break;
	case TRACE_STATE:
	case TRACE_WAKE_UP:
		if (record->kind == TRACE_STATE &&
		    (record->state == IOLINK_STATE_PREOPERATE ||
		     record->state == IOLINK_STATE_OPERATE || record->state == IOLINK_STATE_FAULT))
			break;
		if (link->transfer.phase != IDLE)
			fail_transfer(&link->transfer, "link-ended", &decoded->isdu);
		link->events_seen = 0;
		break;
	case TRACE_FRAME:
		/* The master repeats a message that has no good reply. */
		decode_mseq(&record->frame, mseq);
		if (mseq->answered && mseq->channel == TRACE_ISDU)
			decode_isdu(&link->transfer, mseq, &decoded->isdu);
		else if (mseq->answered && mseq->channel == TRACE_DIAGNOSIS)
			decode_event(link, mseq, &decoded->event);
		break;
	}
}
