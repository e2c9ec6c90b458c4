// SPDX-License-Identifier: GPL-2.0
/* Parameter transfers: clauses 9.4.5 and 9.10 to 9.12 of the test specification */
#include <stdio.h>

#include "trial.h"

static void operate_with_od(struct trial *t, unsigned int od)
{
	set_lengths(t, 1, 1, od);
	operate(t);
	mark_wire(t);
}

static void expect_vendor_name(struct trial *t)
{
	expect_parameter(t, STAND_INDEX_VENDOR, 0, STAND_VENDOR_NAME, strlen(STAND_VENDOR_NAME));
}

CASE(idle_separates_queued_requests, 1, 0)
{
	const struct iolink_reply *reply;
	uint64_t id;

	operate_with_od(t, 8);
	for (int i = 0; i < 3; i++)
		CHECK(!iolink_port_submit_read(t->stand.port, STAND_INDEX_VENDOR, 0, &id));
	for (int i = 0; i < 3; i++) {
		CHECK_EQ(iolink_port_read_reply(t->stand.port, 0, &reply, STAND_PATIENCE), 1);
		CHECK(!iolink_reply_check(reply));
	}
	expect_wire(t, "70=93 f0 e1 f1 70=93 f0 e1 f1 70=93 f0 e1 f1");
}

/* The index is the ErrorType, which puts all of them among the reserved indexes. */
static int refuse_by_index(struct simdev *dev, struct simdev_request *req)
{
	return req->index & 0x8000 ? req->index : SIMDEV_PASS;
}

CASE(device_errors_reach_the_caller, 1, 0)
{
	static const uint16_t error_types[] = {
		0x8000, 0x8011, 0x8012, 0x8020, 0x8021, 0x8022, 0x8023, 0x8030, 0x8031, 0x8032,
		0x8033, 0x8034, 0x8035, 0x8036, 0x8040, 0x8041, 0x8082, 0x8100, 0x81ff,
	};

	t->ops.request = refuse_by_index;
	operate_with_od(t, 8);
	for (size_t i = 0; i < COUNT(error_types); i++) {
		CHECK_EQ(try_write(t, error_types[i], 0, 1), error_types[i]);
		if (i % 4 == 0)
			CHECK_EQ(try_read(t, error_types[i], 0), error_types[i]);
	}

	mark_wire(t);
	CHECK_EQ(try_read(t, 4, 0), 0x8011);
	expect_wire(t, "70=93 f0");
}

CASE(device_without_isdu_is_not_asked, 1, 0)
{
	t->config.identity.isdu = false;
	operate(t);
	CHECK_EQ(try_read(t, 16, 0), 0x8011);
	CHECK_EQ(try_write(t, 16, 0, 1), 0x8011);
	await_mseqs(t, 3);
	refute_wire(t, "70=93");
}

static const struct bad_response {
	bool write;
	const char *octets;
	size_t len;
	uint16_t error_type;
} bad_responses[] = {
	{ false, "\x00", 1, 0x1000 }, /* no service */
	{ false, "\x52\x52", 2, 0x5700 }, /* that of a write */
	{ true, "\xd2\xd2", 2, 0x5700 }, /* that of a read */
	{ false, "\x62\x62", 2, 0x5700 }, /* a reserved service */
	{ false, "\xd0\xd0", 2, 0x5700 }, /* reserved lengths */
	{ false, "\xd1\x10", 2, 0x5700 },     { false, "\xd1\xef", 2, 0x5700 },
	{ false, "\xd3\x88\x5a", 3, 0x5600 }, /* CHKPDU */
	{ true, "\x52\x53", 2, 0x5600 },
};

CASE(bad_responses_have_their_errors, 1, 0)
{
	operate_with_od(t, 2);
	for (const struct bad_response *bad = bad_responses;
	     bad < bad_responses + COUNT(bad_responses); bad++) {
		mark_wire(t);
		simdev_raw_response(lock_device(t), (const uint8_t *)bad->octets, bad->len);
		unlock_device(t);
		CHECK_EQ(bad->write ? try_write(t, STAND_INDEX_OCTETS, 0, 1) :
				      try_read(t, STAND_INDEX_OCTETS, 0),
			 bad->error_type);
		expect_wire(t, "f0 .. ff f1");
	}
	expect_vendor_name(t);
}

CASE(endless_busy_is_aborted_after_five_seconds, 1, 0)
{
	uint64_t request_end = 0, abort_start = 0;

	t->config.identity.min_cycle_us = 96000;
	make_device(t);
	t->stand.dev.faults.busy_replies = SIMDEV_FOREVER;
	operate(t);
	CHECK_EQ(try_read(t, STAND_INDEX_VENDOR, 0), 0x1100);
	expect_wire(t, "f0 f0 ff f1");

	for (size_t i = 0; i < t->trace.num_mseqs; i++) {
		const struct mseq *mseq = &t->trace.mseqs[i];

		if (mseq->frame.data[0] == 0x62)
			request_end = mseq->reply.end_ns;
		if (mseq->frame.data[0] == 0xff)
			abort_start = mseq[-1].frame.start_ns;
	}
	/* The device was asked once more after its time was up. */
	if (stand_time_is_exact())
		CHECK_RANGE(abort_start - request_end, 5 * IOLINK_SEC, 5200 * IOLINK_MSEC);
	CHECK_EQ(device_now(t)->stats.aborts, 1);
}

CASE(empty_data_is_written_and_read, 1, 0)
{
	operate_with_od(t, 1);
	write_and_read_back(t, STAND_INDEX_OCTETS, 0, 0);
	expect_wire(t, "70=13 61=40 62=53 f0 e1 f1 70=93 61=40 62=d3 f0 e1 f1");
}

CASE(longest_data_wraps_the_count, 1, 0)
{
	operate_with_od(t, 8);
	write_and_read_back(t, 16004, 1, IOLINK_ISDU_MAX);
	expect_wire(t, "70=31 .. f0 f1 70=b5 f0 e1 .. ee ef e0 e1 .. ed f1");
}

CASE(each_address_has_its_request_form, 1, 0)
{
	operate_with_od(t, 1);
	write_and_read_back(t, 255, 0, 1);
	expect_wire(t, "70=14 61=ff .. 70=93 61=ff 62=6c f0");
	write_and_read_back(t, 255, 255, 1);
	expect_wire(t, "70=25 61=ff 62=ff .. 70=a4 61=ff 62=ff 63=a4 f0");
	write_and_read_back(t, 16004, 1, 1);
	expect_wire(t, "70=36 61=3e 62=84 63=01 .. 70=b5 61=3e 62=84 63=01 64=0e f0");
}

CASE(response_may_follow_busy, 1, 0)
{
	operate_with_od(t, 8);
	expect_vendor_name(t);
	expect_wire(t, "70=93 f0 e1 f1");
	lock_device(t)->faults.busy_replies = 3;
	unlock_device(t);
	expect_vendor_name(t);
	expect_wire(t, "70=93 f0 f0 f0 f0 e1 f1");
}

static const struct {
	uint16_t index;
	uint8_t subindex;
} request_forms[] = { { 100, 0 }, { 101, 1 }, { 16005, 1 } };

CASE(sixteen_octets_need_the_extended_length, COUNT(request_forms), 0)
{
	unsigned int form = t->variant + 1, longest_short = 13 - form;
	const struct mseq *mseq;
	char pattern[32];

	operate_with_od(t, 8);
	for (size_t len = longest_short; len <= longest_short + 1; len++)
		write_and_read_back(t, request_forms[t->variant].index,
				    request_forms[t->variant].subindex, len);
	snprintf(pattern, sizeof(pattern), "70=%xf .. 70=%x1", form, form);
	expect_wire(t, pattern);

	mseq = t->trace.mseqs;
	while (mseq->frame.data[0] != 0x70 || mseq->frame.data[mseq->od_at] != (form << 4 | 1))
		mseq++;
	CHECK_EQ(mseq->frame.data[mseq->od_at + 1], 17);
}

CASE(pages_travel_on_the_page_channel, 1, 0)
{
	uint8_t page2[IOLINK_PAGE_LEN];

	fill(page2, sizeof(page2), 0);
	operate_with_od(t, 2);
	expect_parameter(t, 0, 5, "\x11", 1);
	write_parameter(t, 1, 0, page2, sizeof(page2));
	CHECK(!memcmp(device_now(t)->page2, page2, sizeof(page2)));
	expect_parameter(t, 1, 0, page2, sizeof(page2));
	expect_wire(t, "a4 .. 30=01 31=0c .. 3f=a6 .. b0 b1 .. bf");
	CHECK_EQ(device_now(t)->stats.requests, 0);
}

/* After an ISDU, whose octets could be left over; and with a device that does leave some */
CASE(single_octet_writes_are_filled_with_zeros, 1, 0)
{
	int writes = 0;

	t->config.identity.preoperate_od = 32;
	set_lengths(t, 1, 1, 8);
	make_device(t);
	t->stand.dev.faults.read_fill = 0xa5;
	operate(t);
	write_and_read_back(t, STAND_INDEX_OCTETS, 0, 13);
	write_parameter(t, 1, 3, "\x77", 1);
	simdev_raise_event(lock_device(t), 0x54, 0x1800);
	unlock_device(t);
	expect_wire(t, "32=77 .. c0 c1 c2 c3 40=00");

	for (size_t i = 0; i < t->trace.num_mseqs; i++) {
		const struct mseq *mseq = &t->trace.mseqs[i];

		if (mseq->mode < TRACE_PREOPERATE || mseq->frame.data[0] >= 0x60)
			continue;
		for (size_t at = mseq->od_at + 1; at < mseq->frame.len; at++)
			CHECK_EQ(mseq->frame.data[at], 0);
		writes++;
	}
	CHECK_EQ(writes, 4);
}
