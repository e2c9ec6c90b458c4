// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define BUSY_POLLS_MAX 1000

/* Bit by bit, as A.1.6 has it. */
void bench_seal(uint8_t *msg, size_t len, size_t at)
{
	uint8_t sum = 0x52, d[8];

	msg[at] &= 0xc0;
	for (size_t i = 0; i < len; i++)
		sum ^= msg[i];
	for (int bit = 0; bit < 8; bit++)
		d[bit] = sum >> bit & 1;
	msg[at] |= (d[7] ^ d[5] ^ d[3] ^ d[1]) << 5 | (d[6] ^ d[4] ^ d[2] ^ d[0]) << 4 |
		   (d[7] ^ d[6]) << 3 | (d[5] ^ d[4]) << 2 | (d[3] ^ d[2]) << 1 | (d[1] ^ d[0]);
}

void bench_wake(struct bench *bench, struct simdev *dev)
{
	*bench = (struct bench){ .dev = dev, .now = dev->now, .step = 4 * MS, .format.od = 1 };
	simdev_power(dev, bench->now, true);
	simdev_wakeup(dev, bench->now);
}

size_t bench_send(struct bench *bench, const uint8_t *msg, size_t len)
{
	bench->now += bench->step;
	return simdev_frame(bench->dev, bench->now, bench->dev->config.rate, msg, len,
			    &bench->reply);
}

bool bench_message(struct bench *bench, uint8_t mc, const uint8_t *od)
{
	const struct simdev_format *format = &bench->format;
	size_t od_out = mc & 0x80 ? 0 : format->od, od_in = format->od - od_out;
	size_t len = 2 + format->pd_out + od_out, expected = od_in + format->pd_in + 1;
	uint8_t msg[SIMDEV_REPLY_MAX] = { mc, format->type << 6 };
	uint8_t *reply = bench->reply.data;

	memcpy(&msg[2], bench->out, format->pd_out);
	if (od_out)
		memcpy(&msg[2 + format->pd_out], od, od_out);
	bench_seal(msg, len, 1);
	if (bench->twice)
		bench_send(bench, msg, len);
	if (bench_send(bench, msg, len) != expected)
		return false;

	memcpy(bench->od, reply, od_in);
	memcpy(bench->in, &reply[od_in], format->pd_in);
	bench->cks = reply[expected - 1];
	bench_seal(reply, expected, expected - 1);
	return bench->cks == reply[expected - 1];
}

bool bench_write(struct bench *bench, uint8_t mc, uint8_t value)
{
	uint8_t od[SIMDEV_OD_MAX] = { value };

	return bench_message(bench, mc, od);
}

int bench_read(struct bench *bench, uint8_t mc)
{
	return bench_message(bench, mc, NULL) ? bench->od[0] : -1;
}

bool bench_idle(struct bench *bench)
{
	return bench_read(bench, READ_ISDU | FLOW_IDLE) == 0;
}

bool bench_operate(struct bench *bench, struct simdev *dev, struct simdev_format format)
{
	static const uint8_t preoperate_od[] = { 1, 2, 8, 32 };
	int cycle, capability;

	bench_wake(bench, dev);
	cycle = bench_read(bench, READ_PAGE | 2);
	capability = bench_read(bench, READ_PAGE | 3);
	if (cycle < 0 || capability < 0)
		return false;

	if (bench_read(bench, READ_PAGE | 4) != SIMDEV_V1_0) {
		if (!bench_write(bench, WRITE_PAGE, MASTER_IDENT) ||
		    !bench_write(bench, WRITE_PAGE, DEVICE_PREOPERATE))
			return false;
		bench->format.od = preoperate_od[capability >> 4 & 3];
		bench->format.type = bench->format.od > 1;
	}
	if (!bench_write(bench, WRITE_PAGE | 1, cycle) ||
	    !bench_write(bench, WRITE_PAGE, DEVICE_OPERATE))
		return false;
	bench->format = format;
	return dev->mode == SIMDEV_OPERATE;
}

static uint8_t flow(size_t piece)
{
	return piece ? piece % 16 : FLOW_START;
}

bool bench_request(struct bench *bench, const uint8_t *octets, size_t len)
{
	uint8_t padded[SIMDEV_RAW_ISDU_MAX + SIMDEV_OD_MAX] = {};
	size_t width = bench->format.od;

	memcpy(padded, octets, len);
	for (size_t piece = 0; piece * width < len; piece++)
		if (!bench_message(bench, WRITE_ISDU | flow(piece), &padded[piece * width]))
			return false;
	return true;
}

int bench_response(struct bench *bench, uint8_t *octets)
{
	uint8_t padded[SIMDEV_RAW_ISDU_MAX + SIMDEV_OD_MAX];
	size_t width = bench->format.od, total = 2;
	int first, polls = 0;

	do {
		first = bench_read(bench, READ_ISDU | FLOW_START);
	} while (first == 1 && ++polls < BUSY_POLLS_MAX);
	if (first <= 1)
		return -1;

	for (size_t piece = 0; piece * width < total; piece++) {
		if (piece && bench_read(bench, READ_ISDU | flow(piece)) < 0)
			return -1;
		memcpy(&padded[piece * width], bench->od, width);
		if ((first & 15) != 1)
			total = first & 15;
		else if (piece || width > 1)
			total = padded[1];
	}
	memcpy(octets, padded, total);
	return bench_idle(bench) ? (int)total : -1;
}

static uint8_t xor_of(const uint8_t *octets, size_t len)
{
	return len ? octets[0] ^ xor_of(octets + 1, len - 1) : 0;
}

static size_t encode(const struct simdev_request *req, uint8_t *buf)
{
	size_t form = req->index > 0xff ? 3 : 1 + !!req->subindex;
	size_t data = req->write ? req->len : 0, total = 2 + form + data, at = 1;

	buf[0] = (req->write ? 0 : 0x80) | form << 4 | (total > 15 ? 1 : total);
	if (total > 15)
		buf[at++] = total + 1;
	if (form == 3)
		buf[at++] = req->index >> 8;
	buf[at++] = req->index;
	if (form > 1)
		buf[at++] = req->subindex;
	memcpy(&buf[at], req->data, data);
	at += data;
	buf[at] = xor_of(buf, at);
	return at + 1;
}

int bench_access(struct bench *bench, struct simdev_request *req)
{
	uint8_t buf[SIMDEV_RAW_ISDU_MAX];
	int head, len;

	if (!bench_request(bench, buf, encode(req, buf)))
		return -1;
	len = bench_response(bench, buf);
	if (len < 2 || xor_of(buf, len) || (buf[0] & 0xe0) != (req->write ? 0x40 : 0xc0))
		return -1;
	if (!(buf[0] & 0x10))
		return len == 4 ? buf[1] << 8 | buf[2] : -1;

	head = 1 + ((buf[0] & 15) == 1);
	req->len = len - head - 1;
	memcpy(req->data, &buf[head], req->len);
	return 0;
}

int bench_events(struct bench *bench, struct simdev_event *events)
{
	int status = bench_read(bench, READ_DIAGNOSIS), count = 0;

	if (status < 0x80)
		return -1;
	for (int slot = 0; slot < SIMDEV_EVENT_SLOTS; slot++) {
		if (!(status & 1 << slot))
			continue;
		events[count].qualifier = bench_read(bench, READ_DIAGNOSIS + 3 * slot + 1);
		events[count].code = (uint8_t)bench_read(bench, READ_DIAGNOSIS + 3 * slot + 2) << 8;
		events[count++].code |= bench_read(bench, READ_DIAGNOSIS + 3 * slot + 3);
	}
	return bench_write(bench, WRITE_DIAGNOSIS, 0) ? count : -1;
}

bool bench_plug(struct bench *bench, struct simdev *dev)
{
	struct simdev_format format;
	uint8_t code;

	return !simdev_operate_format(&dev->config.identity, &format, &code) &&
	       bench_operate(bench, dev, format);
}

const char *bench_hex(const uint8_t *data, size_t len)
{
	static char text[2 * SIMDEV_DATA_MAX + 1];

	memset(text, 0, sizeof(text));
	while (len--) {
		text[2 * len] = "0123456789abcdef"[data[len] >> 4];
		text[2 * len + 1] = "0123456789abcdef"[data[len] & 15];
	}
	return text;
}

int bench_put(struct bench *bench, uint16_t index, uint8_t subindex, const char *digits)
{
	struct simdev_request req = { .write = true, .index = index, .subindex = subindex };

	for (; *digits; digits += 2)
		req.data[req.len++] = strtoul((char[]){ digits[0], digits[1], '\0' }, NULL, 16);
	return bench_access(bench, &req);
}

const char *bench_get(struct bench *bench, uint16_t index, uint8_t subindex)
{
	struct simdev_request req = { .index = index, .subindex = subindex };
	int err = bench_access(bench, &req);
	static char refusal[16];

	if (!err)
		return bench_hex(req.data, req.len);
	snprintf(refusal, sizeof(refusal), "!%04x", err);
	return refusal;
}

static int ask(struct simdev *dev, struct simdev_request *req)
{
	int result = dev->ops && dev->ops->request ? dev->ops->request(dev, req) : SIMDEV_PASS;

	return result == SIMDEV_PASS ? simdev_access(dev, req) : result;
}

static int storage_command(struct simdev *dev, uint8_t command)
{
	return ask(dev, &(struct simdev_request){ true, SIMDEV_INDEX_STORAGE, 1, 1, { command } });
}

int bench_write_back(struct simdev *dev)
{
	struct simdev_request list = { .index = SIMDEV_INDEX_STORAGE, .subindex = 5 };
	static struct simdev_request set[2048 / 5];
	int err = storage_command(dev, 1);
	size_t count = 0, at;

	while (!err && list.index) {
		err = ask(dev, &list);
		for (at = 0; !err && at + 2 < list.len; at += 3) {
			if (count == sizeof(set) / sizeof(*set))
				return -1;
			set[count] = (struct simdev_request){
				.index = list.data[at] << 8 | list.data[at + 1],
				.subindex = list.data[at + 2],
			};
			err = ask(dev, &set[count++]);
		}
		list = (struct simdev_request){ .index = list.data[at] << 8 | list.data[at + 1] };
	}

	err = err ?: storage_command(dev, 2) ?: storage_command(dev, 3);
	for (at = 0; !err && at < count; at++) {
		set[at].write = true;
		err = ask(dev, &set[at]);
	}
	return err ?: storage_command(dev, 4);
}
