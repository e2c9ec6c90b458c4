// SPDX-License-Identifier: GPL-2.0
/*
 * ISDU transport. Nothing but an unchanged FlowCTRL marks a retry, so the last
 * MC is kept: a repeated write is ignored, and a repeated read gets the same
 * octets again.
 */
#include <errno.h>
#include <string.h>

#include "core.h"

#define FLOW_COUNT 0x0f
#define FLOW_START 0x10
#define FLOW_IDLE  0x11
#define FLOW_ABORT 0x1f

#define SERVICE_READ	 0x80
#define SERVICE_FORM	 0x70
#define FORM_INDEX8	 0x10
#define FORM_INDEX8_SUB	 0x20
#define FORM_INDEX16_SUB 0x30
#define RESPONSE_REFUSED 0x40
#define RESPONSE_DONE	 0x50
#define RESPONSE_BUSY	 0x01

#define LENGTH_NIBBLE	      0x0f
#define LENGTH_EXTENDED	      1
#define LENGTH_EXTENDED_LEAST 17

int simdev_raw_response(struct simdev *dev, const uint8_t *octets, size_t len)
{
	if (!len || len > sizeof(dev->faults.response))
		return -EINVAL;
	memcpy(dev->faults.response, octets, len);
	dev->faults.response_len = len;
	return 0;
}

/* The rest of the transfer gets "no service" and is not counted again. */
static void fail(struct simdev *dev, enum simdev_violation kind)
{
	if (dev->isdu.state != SIMDEV_ISDU_FAILED)
		violation(dev, kind);
	dev->isdu.state = SIMDEV_ISDU_FAILED;
}

static uint8_t xor_of(const uint8_t *octets, size_t len)
{
	uint8_t sum = 0;

	while (len--)
		sum ^= *octets++;
	return sum;
}

static void respond(struct simdev_isdu *isdu, uint8_t service, const uint8_t *data, size_t len)
{
	uint8_t *to = isdu->buf;

	if (len + 2 <= LENGTH_NIBBLE) {
		*to++ = service | (len + 2);
	} else {
		*to++ = service | LENGTH_EXTENDED;
		*to++ = len + 3;
	}
	memcpy(to, data, len);
	to += len;
	*to = xor_of(isdu->buf, to - isdu->buf);
	isdu->len = to + 1 - isdu->buf;
}

static bool decode(const uint8_t *buf, size_t total, struct simdev_request *req)
{
	size_t at = (buf[0] & LENGTH_NIBBLE) == LENGTH_EXTENDED ? 2 : 1;
	uint8_t form = buf[0] & SERVICE_FORM;
	size_t address_len = form >> 4;

	if (form < FORM_INDEX8 || form > FORM_INDEX16_SUB || at + address_len >= total ||
	    xor_of(buf, total))
		return false;

	req->write = !(buf[0] & SERVICE_READ);
	req->index = get_be(&buf[at], form == FORM_INDEX16_SUB ? 2 : 1);
	at += address_len;
	req->subindex = form == FORM_INDEX8 ? 0 : buf[at - 1];
	req->len = total - 1 - at;
	if (req->len > (req->write ? SIMDEV_DATA_MAX : 0))
		return false;
	memcpy(req->data, &buf[at], req->len);
	return true;
}

static uint8_t proper_form(const struct simdev_request *req)
{
	if (req->index > 0xff)
		return FORM_INDEX16_SUB;
	return req->subindex ? FORM_INDEX8_SUB : FORM_INDEX8;
}

static void execute(struct simdev *dev, size_t total)
{
	struct simdev_isdu *isdu = &dev->isdu;
	uint8_t direction = isdu->buf[0] & SERVICE_READ;
	struct simdev_request req;
	int result = SIMDEV_PASS;

	if (!decode(isdu->buf, total, &req)) {
		fail(dev, SIMDEV_BAD_ISDU);
		return;
	}
	if (req.index < SIMDEV_INDEX_COMMAND || (isdu->buf[0] & SERVICE_FORM) != proper_form(&req))
		violation(dev, SIMDEV_BAD_ISDU);

	dev->stats.requests++;
	if (dev->ops && dev->ops->request)
		result = dev->ops->request(dev, &req);
	if (result == SIMDEV_PASS)
		result = simdev_access(dev, &req);

	isdu->raw = dev->faults.response_len;
	if (isdu->raw) {
		isdu->len = dev->faults.response_len;
		memcpy(isdu->buf, dev->faults.response, isdu->len);
		dev->faults.response_len = 0;
	} else if (result) {
		put_be(req.data, result, 2);
		respond(isdu, direction | RESPONSE_REFUSED, req.data, 2);
	} else {
		respond(isdu, direction | RESPONSE_DONE, req.data, direction ? req.len : 0);
	}
	isdu->ready = dev->now + dev->config.busy_us * NS_PER_US;
	isdu->state = SIMDEV_ISDU_WAIT;
}

static void append(struct simdev *dev, const uint8_t *od, size_t len)
{
	struct simdev_isdu *isdu = &dev->isdu;
	size_t total, least = 2;

	memcpy(&isdu->buf[isdu->len], od, len);
	isdu->len += len;

	total = isdu->buf[0] & LENGTH_NIBBLE;
	if (total == LENGTH_EXTENDED) {
		if (isdu->len < 2)
			return;
		total = isdu->buf[1];
		least = LENGTH_EXTENDED_LEAST;
	}
	if (total < least || total > SIMDEV_ISDU_MAX)
		fail(dev, SIMDEV_BAD_ISDU);
	else if (isdu->len >= total)
		execute(dev, total);
}

static bool available(struct simdev *dev)
{
	if (dev->identity.isdu && dev->mode >= SIMDEV_PREOPERATE)
		return true;
	violation(dev, SIMDEV_NO_ISDU);
	return false;
}

/* A master cannot know where a made-up response ends. */
static bool response_read(const struct simdev_isdu *isdu)
{
	return isdu->state == SIMDEV_ISDU_RESPONSE && (isdu->raw || isdu->end >= isdu->len);
}

static bool under_way(const struct simdev_isdu *isdu)
{
	return isdu->state != SIMDEV_ISDU_IDLE && isdu->state != SIMDEV_ISDU_FAILED &&
	       !response_read(isdu);
}

static bool is_next(struct simdev_isdu *isdu, uint8_t flow)
{
	if (flow != ((isdu->count + 1) & FLOW_COUNT))
		return false;
	isdu->count = flow;
	return true;
}

void simdev_isdu_write(struct simdev *dev, uint8_t mc, const uint8_t *od, size_t len)
{
	struct simdev_isdu *isdu = &dev->isdu;
	uint8_t flow = mc & MC_ADDRESS;

	if (!available(dev))
		return;
	if (mc == isdu->last_mc && !memcmp(od, isdu->last_od, len))
		return;
	isdu->last_mc = mc;
	memcpy(isdu->last_od, od, len);

	if (flow == FLOW_START) {
		if (response_read(isdu))
			violation(dev, SIMDEV_NO_IDLE);
		else if (under_way(isdu))
			violation(dev, SIMDEV_BAD_FLOW);
		isdu->state = SIMDEV_ISDU_REQUEST;
		isdu->count = 0;
		isdu->len = 0;
	} else if (isdu->state != SIMDEV_ISDU_REQUEST || !is_next(isdu, flow)) {
		fail(dev, SIMDEV_BAD_FLOW);
		return;
	}
	append(dev, od, len);
}

static void end_transfer(struct simdev *dev, uint8_t flow)
{
	struct simdev_isdu *isdu = &dev->isdu;

	if (isdu->state == SIMDEV_ISDU_IDLE)
		return;
	if (flow == FLOW_ABORT)
		dev->stats.aborts++;
	else if (under_way(isdu))
		violation(dev, SIMDEV_BAD_FLOW);
	isdu->state = SIMDEV_ISDU_IDLE;
}

/* @od is all zeros, which is "no service". */
void simdev_isdu_read(struct simdev *dev, uint8_t mc, uint8_t *od, size_t len)
{
	struct simdev_isdu *isdu = &dev->isdu;
	bool repeated = mc == isdu->last_mc;
	uint8_t flow = mc & MC_ADDRESS;

	isdu->last_mc = mc;
	if (flow == FLOW_IDLE || flow == FLOW_ABORT) {
		end_transfer(dev, flow);
		return;
	}
	if (!available(dev))
		return;

	if (isdu->state == SIMDEV_ISDU_WAIT && flow == FLOW_START) {
		if (take_fault(&dev->faults.busy_replies) || dev->now < isdu->ready) {
			od[0] = RESPONSE_BUSY;
			return;
		}
		isdu->state = SIMDEV_ISDU_RESPONSE;
		isdu->count = 0;
		isdu->pos = 0;
	} else if (isdu->state != SIMDEV_ISDU_RESPONSE) {
		fail(dev, SIMDEV_BAD_FLOW);
		return;
	} else if (!repeated) {
		if (!is_next(isdu, flow) || (!isdu->raw && isdu->end >= isdu->len)) {
			fail(dev, SIMDEV_BAD_FLOW);
			return;
		}
		isdu->pos = isdu->end;
	}

	/* The width may change in mid-transfer, from PREOPERATE to OPERATE. */
	isdu->end = isdu->pos + len;
	for (size_t at = isdu->pos; at < isdu->end && at < isdu->len; at++)
		*od++ = isdu->buf[at];
}
