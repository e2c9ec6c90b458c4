// SPDX-License-Identifier: GPL-2.0
/* The device core against octets from real devices and from other stacks. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"
#include "kselftest_harness.h"

#define VECTORS "../shared/vectors/wire.tsv"

struct octets {
	size_t len;
	uint8_t data[SIMDEV_RAW_ISDU_MAX];
};

struct row {
	char line[2048];
	const char *id, *kind, *params, *input, *expected;
};

static const struct simdev_format type_2_5 = { .type = 2, .od = 1, .pd_in = 1, .pd_out = 1 };

static struct octets unhex(const char *text)
{
	struct octets octets = {};

	for (; text[0] && text[1]; text += 2)
		octets.data[octets.len++] = strtoul((char[]){ text[0], text[1], 0 }, NULL, 16);
	return octets;
}

static bool equal(const uint8_t *data, size_t len, const char *hex)
{
	struct octets octets = unhex(hex);

	return len == octets.len && !memcmp(data, octets.data, len);
}

static unsigned int param(const char *text, const char *key)
{
	const char *at = strstr(text, key);

	return at ? strtoul(at + strlen(key), NULL, 10) : 0;
}

static bool next_row(FILE *file, struct row *row, const char *kind)
{
	while (fgets(row->line, sizeof(row->line), file)) {
		char *rest = row->line;

		row->id = strsep(&rest, "\t");
		row->kind = strsep(&rest, "\t");
		strsep(&rest, "\t");
		row->params = strsep(&rest, "\t");
		row->input = strsep(&rest, "\t");
		row->expected = strsep(&rest, "\r\n");
		if (row->expected && !strcmp(row->kind, kind))
			return true;
	}
	return false;
}

FIXTURE(vectors) {
	FILE *file;
	struct row row;
	unsigned int rows;
	struct simdev_config config;
	struct simdev dev;
	struct bench bench;
};

FIXTURE_SETUP(vectors) {
	self->file = fopen(VECTORS, "r");
	if (!self->file)
		SKIP(return, VECTORS " is absent");
	simdev_config_defaults(&self->config);
	ASSERT_EQ(0, simdev_init(&self->dev, &self->config));
	ASSERT_TRUE(bench_operate(&self->bench, &self->dev, type_2_5));
}

FIXTURE_TEARDOWN(vectors) {
	if (!self->file)
		return;
	EXPECT_GT(self->rows, 0);
	simdev_destroy(&self->dev);
	fclose(self->file);
}

static bool next(struct _test_data_vectors *self, const char *kind)
{
	bool found = next_row(self->file, &self->row, kind);

	self->rows += found;
	return found;
}

static bool remake(struct _test_data_vectors *self)
{
	simdev_destroy(&self->dev);
	return !simdev_init(&self->dev, &self->config);
}

/* Names the row on a failure. */
#define CHECK(condition)                                \
	do {                                            \
		bool holds = (condition);               \
		EXPECT_TRUE(holds);                     \
		if (!holds)                             \
			TH_LOG("row %s", self->row.id); \
	} while (0)

TEST_F(vectors, checksums) {
	uint64_t *bad = &self->dev.stats.violations[SIMDEV_BAD_CHECKSUM];

	while (next(self, "cksum")) {
		struct octets plain = unhex(self->row.input), sent = unhex(self->row.expected);
		struct simdev_reply reply = { .len = plain.len };

		if (strstr(self->row.params, "dir=D")) {
			memcpy(reply.data, plain.data, plain.len);
			simdev_seal_reply(&reply);
			CHECK(equal(reply.data, reply.len, self->row.expected));
			continue;
		}
		for (int wrong = 0; wrong < 64; wrong++) {
			*bad = 0;
			sent.data[1] ^= wrong;
			simdev_wakeup(&self->dev, self->bench.now);
			bench_send(&self->bench, sent.data, sent.len);
			sent.data[1] ^= wrong;
			CHECK(*bad == !!wrong);
		}
	}
}

/* What the application of the recorded device did, before the step of that number. */
static const struct {
	const char *trace;
	unsigned int step;
	struct simdev_event event;
} script[] = {
	{ "trace=cap-operate ", 15, { 0xe4, 0x1804 } },
	{ "trace=cap-operate ", 16, { 0xf4, 0xb00a } },
	{ "trace=lw-2-1 ", 13, { 0xe4, 0x4210 } },
	{ "trace=lw-0-0 ", 3, { 0x54, 0xff91 } },
	{ "trace=lw-0-0 ", 3, { 0xf4, 0x5100 } },
};

static bool start_trace(struct _test_data_vectors *self, struct simdev_format format)
{
	struct simdev_identity *identity = &self->config.identity;
	struct simdev_object list = {
		.index = 3,
		.subindex = 5,
		.rights = SIMDEV_RO,
		.max_len = 5,
		.value = { 5, { 0x00, 0xf0 } },
	};
	bool captured = strstr(self->row.params, "trace=cap-operate ");
	bool from_start = !strcmp(self->row.input, "A200");

	self->config.vendor_id = 0x0135;
	*identity = (struct simdev_identity){
		.revision = SIMDEV_V1_1,
		.device_id = 0x030101,
		.min_cycle_us = captured ? 10000 : 5000,
		.pd_in_bits = 8 * format.pd_in,
		.pd_out_bits = 8 * format.pd_out,
		.preoperate_od = 8,
		.operate_od = from_start ? 2 : format.od,
		.isdu = !strstr(self->row.params, "trace=lw-"),
	};
	if (from_start) {
		identity->pd_in_bits = captured ? 80 : 16;
		identity->pd_out_bits = captured ? 56 : 8;
	}
	if (!remake(self) || !simdev_add_object(&self->dev, &list) ||
	    !simdev_add_string(&self->dev, 0x18, SIMDEV_RW, "", 32))
		return false;
	self->dev.faults.flag_in_ack = captured;

	bench_wake(&self->bench, &self->dev);
	return from_start || bench_operate(&self->bench, &self->dev, format);
}

TEST_F(vectors, traces) {
	struct simdev_reply *reply = &self->bench.reply;

	while (next(self, "mseq")) {
		const char *params = self->row.params;
		struct octets msg = unhex(self->row.input), want = unhex(self->row.expected);
		struct simdev_format format = { param(params, " type="), param(params, " od="),
						param(params, " pdin="), param(params, " pdout=") };
		unsigned int step = param(params, " step=");

		if (step == 1)
			ASSERT_TRUE(start_trace(self, format));
		for (size_t i = 0; i < sizeof(script) / sizeof(*script); i++)
			if (strstr(params, script[i].trace) && step == script[i].step)
				simdev_raise_event(&self->dev, script[i].event.qualifier,
						   script[i].event.code);
		if (format.pd_in)
			simdev_set_input(&self->dev, &want.data[want.len - 1 - format.pd_in]);
		simdev_set_input_valid(&self->dev, !(want.data[want.len - 1] & CKS_INVALID));

		/* Those devices go on through the event memory, where only OD[0] counts. */
		if ((msg.data[0] & 0xe0) == READ_DIAGNOSIS) {
			memset(&want.data[1], 0, format.od - 1);
			bench_seal(want.data, want.len, want.len - 1);
		}
		CHECK(bench_send(&self->bench, msg.data, msg.len) == want.len &&
		      !memcmp(reply->data, want.data, want.len));
		/* The recorded master leaves old octets in an acknowledgement. */
		CHECK(simdev_violations(&self->dev) == (strstr(params, "=cap-") && step >= 36));
	}
}

/* Keeps a request, and answers it with what was put there before. */
struct swap {
	struct simdev_request request;
	int result;
};

static int swap_request(struct simdev *dev, struct simdev_request *req)
{
	struct swap *swap = dev->priv;
	struct simdev_request answer = swap->request;

	swap->request = *req;
	*req = answer;
	return swap->result;
}

static const struct simdev_ops swap_ops = { .request = swap_request };

TEST_F(vectors, requests) {
	self->dev.ops = &swap_ops;
	while (next(self, "isdu_req")) {
		struct octets octets = unhex(self->row.expected);
		struct swap swap = {};

		self->dev.priv = &swap;
		CHECK(bench_request(&self->bench, octets.data, octets.len));
		CHECK(bench_response(&self->bench, octets.data) == 2);
		CHECK(swap.request.write == !!strstr(self->row.params, "op=W"));
		CHECK(swap.request.index == param(self->row.params, "index="));
		CHECK(swap.request.subindex == param(self->row.params, "sub="));
		CHECK(equal(swap.request.data, swap.request.len, self->row.input));
	}
	EXPECT_EQ(0, simdev_violations(&self->dev));
}

TEST_F(vectors, responses) {
	self->dev.ops = &swap_ops;
	while (next(self, "isdu_rsp")) {
		struct octets request = unhex(strstr(self->row.params, "op=W") ? "14020117" :
										 "931281");
		struct octets octets = unhex(strchr(self->row.expected, ':') + 1);
		struct swap swap = { .request.len = octets.len };

		memcpy(swap.request.data, octets.data, octets.len);
		if (!strncmp(self->row.expected, "err:", 4))
			swap.result = octets.data[0] << 8 | octets.data[1];
		self->dev.priv = &swap;
		CHECK(bench_request(&self->bench, request.data, request.len));
		CHECK(equal(octets.data, bench_response(&self->bench, octets.data),
			    self->row.input));
	}
}

TEST_F(vectors, event_memory) {
	while (next(self, "event")) {
		char *at = (char *)self->row.expected;

		while (*at) {
			uint8_t qualifier = strtoul(at, &at, 16);

			simdev_raise_event(&self->dev, qualifier, strtoul(at + 1, &at, 16));
		}
		for (at = (char *)self->row.input; *at;) {
			uint8_t address = strtoul(at, &at, 16);

			CHECK(bench_read(&self->bench, READ_DIAGNOSIS | address) ==
			      strtol(at + 1, &at, 16));
		}
		CHECK(bench_write(&self->bench, WRITE_DIAGNOSIS, 0));
	}
	EXPECT_EQ(0, simdev_violations(&self->dev));
}

TEST_F(vectors, cycle_times) {
	while (next(self, "cycle")) {
		uint8_t code = unhex(self->row.input).data[0];
		uint32_t us = strtoul(self->row.expected, NULL, 10);

		CHECK(simdev_cycle_us(code) == us && simdev_cycle_code(us) == code);
	}
}

static int read_page(struct _test_data_vectors *self, uint8_t address)
{
	if (!remake(self))
		return -1;
	bench_wake(&self->bench, &self->dev);
	return bench_read(&self->bench, READ_PAGE | address);
}

/* One size gives a legal octet, and none a reserved one. */
TEST_F(vectors, input_lengths) {
	while (next(self, "pdlen")) {
		uint8_t octet = unhex(self->row.input).data[0];
		unsigned int found = 0;

		self->config.identity.sio = octet & 0x40;
		for (unsigned int bits = 0; bits <= 300; bits++) {
			self->config.identity.pd_in_bits = bits;
			if (read_page(self, 5) != octet)
				continue;
			found++;
			CHECK(self->dev.pd_in_len == strtoul(self->row.expected, NULL, 10));
		}
		CHECK(found == !!strcmp(self->row.expected, "reserved"));
	}
}

TEST_F(vectors, type_codes) {
	struct simdev_identity *identity = &self->config.identity;

	while (next(self, "select")) {
		unsigned int code = strtoul(self->row.input, NULL, 10);
		struct simdev_format format = { self->row.expected[strlen("TYPE_")] - '0',
						param(self->row.expected, "od="),
						param(self->row.params, "pdin="),
						param(self->row.params, "pdout=") };

		if (strstr(self->row.params, "preoperate")) {
			identity->preoperate_od = format.od;
			CHECK(read_page(self, 3) >> 4 == code);
			CHECK(bench_write(&self->bench, WRITE_PAGE, DEVICE_PREOPERATE));
			self->bench.format = format;
		} else {
			identity->operate_od = format.od;
			identity->pd_in_bits = 8 * format.pd_in;
			identity->pd_out_bits = 8 * format.pd_out;
			CHECK((read_page(self, 3) >> 1 & 7) == code);
			CHECK(bench_operate(&self->bench, &self->dev, format));
		}
		CHECK(bench_idle(&self->bench));
	}
}

TEST_HARNESS_MAIN
