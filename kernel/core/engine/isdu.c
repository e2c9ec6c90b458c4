// SPDX-License-Identifier: GPL-2.0
/*
 * Parameter transfers as indexed service data units (7.3.6, A.5)
 */
#include <linux/minmax.h>
#include <linux/time64.h>

#include "internal.h"

/* The first octet: I-Service and Length */
#define SERVICE_READ	    0x80
#define SERVICE_INDEX8	    0x10
#define SERVICE_INDEX8_SUB  0x20
#define SERVICE_INDEX16_SUB 0x30
#define SERVICE_NEGATIVE    0x40
#define SERVICE_POSITIVE    0x50
#define SERVICE_MASK	    0xf0
#define LENGTH_MASK	    0x0f
#define LENGTH_EXTENDED	    1

#define NO_SERVICE 0x00
#define BUSY	   0x01

#define EXTENDED_MIN	  17
#define EXTENDED_OVERHEAD 3 /* of a response: I-Service, ExtLength and CHKPDU */
#define EMPTY_LEN	  2
#define NEGATIVE_LEN	  4

/* Events by which a V1.0 device gives up a transfer (C.3) */
#define LEGACY_EVENT_OVERFLOW 0x5200
#define LEGACY_EVENT_CHECKSUM 0x5600
#define LEGACY_EVENT_ILLEGAL  0x5800

/* Returns the length of the request, in the shortest form that can address it (Table A.15). */
static unsigned int encode(const struct iolink_transfer *transfer, u8 *pdu)
{
	unsigned int data_len = transfer->write ? transfer->len : 0;
	unsigned int address_len = 1, len;
	u8 service = SERVICE_INDEX8;
	u8 *pos = pdu;

	if (transfer->index > 0xff) {
		service = SERVICE_INDEX16_SUB;
		address_len = 3;
	} else if (transfer->subindex) {
		service = SERVICE_INDEX8_SUB;
		address_len = 2;
	}
	if (!transfer->write)
		service |= SERVICE_READ;

	len = EMPTY_LEN + address_len + data_len;
	if (len > LENGTH_MASK) {
		*pos++ = service | LENGTH_EXTENDED;
		*pos++ = ++len;
	} else {
		*pos++ = service | len;
	}

	if (address_len == 3)
		*pos++ = transfer->index >> 8;
	*pos++ = transfer->index;
	if (address_len > 1)
		*pos++ = transfer->subindex;
	memcpy(pos, transfer->data, data_len);
	pdu[len - 1] = iolink_dl_xor(pdu, len - 1);
	return len;
}

u32 iolink_dl_isdu_submit(struct iolink_engine *engine)
{
	struct iolink_dl_isdu *isdu = &engine->priv.link.isdu;

	if (engine->transfer.write && engine->transfer.len > IOLINK_ISDU_MAX)
		return iolink_dl_transfer_end(engine, IOLINK_RESULT_OVERFLOW,
					      IOLINK_ERRTYPE_TOO_LONG);

	isdu->len = encode(&engine->transfer, isdu->pdu);
	isdu->pos = 0;
	isdu->flow = IOLINK_FLOW_START;
	isdu->phase = IOLINK_ISDU_QUEUED;
	return 0;
}

/* Whether the device may have seen a part of the transfer */
static bool begun(const struct iolink_dl_isdu *isdu)
{
	return isdu->phase == IOLINK_ISDU_REQUEST || isdu->phase == IOLINK_ISDU_RESPONSE;
}

void iolink_dl_isdu_abort(struct iolink_dl_isdu *isdu)
{
	if (begun(isdu))
		isdu->close = IOLINK_FLOW_ABORT;
	isdu->phase = IOLINK_ISDU_NONE;
}

static u32 fail(struct iolink_engine *engine, enum iolink_result result, u16 error_type)
{
	iolink_dl_isdu_abort(&engine->priv.link.isdu);
	return iolink_dl_transfer_end(engine, result, error_type);
}

/* Returns news if this event of a V1.0 device is its answer to the transfer. */
u32 iolink_dl_isdu_legacy_event(struct iolink_engine *engine, u16 code)
{
	if (!begun(&engine->priv.link.isdu))
		return 0;
	if (code == LEGACY_EVENT_OVERFLOW)
		return fail(engine, IOLINK_RESULT_OVERFLOW, IOLINK_ERRTYPE_TOO_LONG);
	if (code == LEGACY_EVENT_CHECKSUM || code == LEGACY_EVENT_ILLEGAL)
		return fail(engine, IOLINK_RESULT_TIMEOUT, IOLINK_ERRTYPE_TIMEOUT);
	return 0;
}

/* The octets that the next M-sequence moves, of a unit of @len */
static unsigned int piece_len(const struct iolink_dl_link *link, unsigned int len)
{
	return min_t(unsigned int, link->format.od_len, len - link->isdu.pos);
}

static void advance(struct iolink_dl_isdu *isdu, unsigned int len)
{
	isdu->pos += len;
	isdu->flow = (isdu->flow + 1) & IOLINK_FLOW_COUNT;
}

u8 iolink_dl_isdu_request(struct iolink_engine *engine, u8 *od)
{
	struct iolink_dl_link *link = &engine->priv.link;
	struct iolink_dl_isdu *isdu = &link->isdu;

	if (isdu->phase == IOLINK_ISDU_RESPONSE)
		return IOLINK_MC_READ | IOLINK_MC_ISDU | isdu->flow;

	isdu->phase = IOLINK_ISDU_REQUEST;
	memcpy(od, &isdu->pdu[isdu->pos], piece_len(link, isdu->len));
	return IOLINK_MC_ISDU | isdu->flow;
}

static void piece_sent(struct iolink_dl_link *link, u64 start)
{
	struct iolink_dl_isdu *isdu = &link->isdu;

	advance(isdu, piece_len(link, isdu->len));
	if (isdu->pos < isdu->len)
		return;

	isdu->phase = IOLINK_ISDU_RESPONSE;
	isdu->flow = IOLINK_FLOW_START;
	isdu->pos = 0;
	isdu->len = 0;
	isdu->request_end = start + iolink_mseq_longest_ns(&link->msg);
}

static bool is_extended(u8 first)
{
	return (first & LENGTH_MASK) == LENGTH_EXTENDED;
}

static bool is_refusal(u8 first)
{
	return (first & SERVICE_MASK & ~SERVICE_READ) == SERVICE_NEGATIVE;
}

/* Whether a response to this request can begin with the octet @first */
static bool answers(const struct iolink_transfer *transfer, u8 first)
{
	if (transfer->write)
		return first == (SERVICE_POSITIVE | EMPTY_LEN) ||
		       first == (SERVICE_NEGATIVE | NEGATIVE_LEN);
	if (first == (SERVICE_READ | SERVICE_NEGATIVE | NEGATIVE_LEN))
		return true;
	return (first & SERVICE_MASK) == (SERVICE_READ | SERVICE_POSITIVE) && (first & LENGTH_MASK);
}

static u32 deliver(struct iolink_engine *engine)
{
	struct iolink_dl_isdu *isdu = &engine->priv.link.isdu;
	struct iolink_transfer *transfer = &engine->transfer;
	const u8 *pdu = isdu->pdu;

	if (iolink_dl_xor(pdu, isdu->len))
		return fail(engine, IOLINK_RESULT_CHECKSUM, IOLINK_ERRTYPE_CHECKSUM);

	isdu->phase = IOLINK_ISDU_NONE;
	isdu->close = IOLINK_FLOW_IDLE;
	if (is_refusal(pdu[0]))
		return iolink_dl_transfer_end(engine, IOLINK_RESULT_REFUSED, pdu[1] << 8 | pdu[2]);

	if (!transfer->write) {
		unsigned int header_len = is_extended(pdu[0]) ? 2 : 1;

		transfer->len = isdu->len - header_len - 1;
		memcpy(transfer->data, pdu + header_len, transfer->len);
	}
	return iolink_dl_transfer_end(engine, IOLINK_RESULT_OK, 0);
}

static u32 piece_received(struct iolink_engine *engine, const u8 *od)
{
	struct iolink_dl_link *link = &engine->priv.link;
	struct iolink_dl_isdu *isdu = &link->isdu;
	unsigned int len = piece_len(link, sizeof(isdu->pdu));

	memcpy(&isdu->pdu[isdu->pos], od, len);
	advance(isdu, len);

	if (!is_extended(isdu->pdu[0])) {
		isdu->len = isdu->pdu[0] & LENGTH_MASK;
	} else if (isdu->pos > 1) {
		isdu->len = isdu->pdu[1];
		if (isdu->len < EXTENDED_MIN || isdu->len > IOLINK_ISDU_MAX + EXTENDED_OVERHEAD)
			return fail(engine, IOLINK_RESULT_ILLEGAL, IOLINK_ERRTYPE_ILLEGAL);
	}
	return isdu->len && isdu->pos >= isdu->len ? deliver(engine) : 0;
}

u32 iolink_dl_isdu_reply(struct iolink_engine *engine, const u8 *od, u64 start)
{
	struct iolink_dl_link *link = &engine->priv.link;
	struct iolink_dl_isdu *isdu = &link->isdu;

	if (isdu->phase == IOLINK_ISDU_REQUEST) {
		piece_sent(link, start);
		return 0;
	}
	if (isdu->pos || answers(&engine->transfer, od[0]))
		return piece_received(engine, od);

	if (od[0] == NO_SERVICE)
		return fail(engine, IOLINK_RESULT_NO_SERVICE, IOLINK_ERRTYPE_COMMUNICATION);
	if (od[0] != BUSY)
		return fail(engine, IOLINK_RESULT_ILLEGAL, IOLINK_ERRTYPE_ILLEGAL);
	if (start >= isdu->request_end + (u64)engine->isdu_timeout_ms * NSEC_PER_MSEC)
		return fail(engine, IOLINK_RESULT_TIMEOUT, IOLINK_ERRTYPE_TIMEOUT);
	return 0;
}

u8 iolink_dl_isdu_close_request(const struct iolink_dl_isdu *isdu)
{
	return IOLINK_MC_READ | IOLINK_MC_ISDU | isdu->close;
}

/* However a transfer has ended, an IDLE comes before the next one. */
void iolink_dl_isdu_close_reply(struct iolink_dl_isdu *isdu)
{
	isdu->close = isdu->close == IOLINK_FLOW_ABORT ? IOLINK_FLOW_IDLE : 0;
}
