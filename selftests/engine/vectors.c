// SPDX-License-Identifier: GPL-2.0
/* Agreement with octets from a real capture and from other people's stacks */
#include "kselftest_harness.h"

#include "internal.h"
#include "rig.h"

#define VECTORS	 "../shared/vectors/wire.tsv"
#define ROWS_MAX 1024

struct octets {
	unsigned int len;
	u8 data[256];
};

static struct row {
	const char *id, *kind, *params, *input, *expected;
	bool used;
} rows[ROWS_MAX];

/* Keep the rows of a kind whose parameters contain @filter. Returns their number, or -1. */
static int load(const char *kind, const char *filter)
{
	FILE *file = fopen(VECTORS, "r");
	char *line = NULL;
	size_t size;
	int count = 0;

	if (!file)
		return -1;
	while (getline(&line, &size, file) > 0) {
		struct row *row = &rows[count];
		char *rest = line;

		if (line[0] == '#')
			continue;
		row->id = strsep(&rest, "\t");
		row->kind = strsep(&rest, "\t");
		strsep(&rest, "\t");
		row->params = strsep(&rest, "\t");
		row->input = strsep(&rest, "\t");
		row->expected = strsep(&rest, "\r\n");
		if (row->expected && !strcmp(row->kind, kind) && strstr(row->params, filter)) {
			REQUIRE(++count < ROWS_MAX);
			line = NULL;
		}
	}
	rows[count].id = NULL;
	free(line);
	fclose(file);
	REQUIRE(count);
	return count;
}

static struct octets from_hex(const char *text)
{
	struct octets octets = { 0 };

	while (sscanf(text + 2 * octets.len, "%2hhx", &octets.data[octets.len]) == 1)
		octets.len++;
	return octets;
}

static const char *to_hex(const u8 *data, unsigned int len)
{
	static char text[2 * 256 + 1];

	strcpy(text, "-");
	for (unsigned int i = 0; i < len; i++)
		sprintf(text + 2 * i, "%02X", data[i]);
	return text;
}

static unsigned int param(const struct row *row, const char *name)
{
	const char *found = strstr(row->params, name);

	REQUIRE(found);
	return strtoul(found + strlen(name), NULL, 10);
}

static void seal(struct octets *octets, unsigned int at)
{
	octets->data[at] &= ~IOLINK_CHECKSUM_MASK;
	octets->data[at] |= iolink_dl_checksum(iolink_dl_xor(octets->data, octets->len));
}

/* The recorded master confirms events with left-over octets, where A.2.3 asks for zeros. */
static struct octets message_of(const struct row *row)
{
	struct octets msg = from_hex(row->input);
	unsigned int od_len = param(row, " od=");

	if (msg.data[0] == IOLINK_MC_DIAGNOSIS) {
		memset(&msg.data[msg.len - od_len], 0, od_len);
		seal(&msg, 1);
	}
	return msg;
}

static void require_message(const struct row *row, const struct iolink_message *msg)
{
	struct octets expected = message_of(row);

	if (msg->len != expected.len || memcmp(msg->data, expected.data, msg->len))
		fprintf(stderr, "# %s: sent %s\n", row->id, to_hex(msg->data, msg->len));
	REQUIRE(msg->len == expected.len && !memcmp(msg->data, expected.data, msg->len));
	REQUIRE(msg->reply_len == from_hex(row->expected).len);
}

TEST(checksums) {
	if (load("cksum", "") < 0)
		SKIP(return, "no " VECTORS);
	for (const struct row *row = rows; row->id; row++) {
		struct octets octets = from_hex(row->input);

		seal(&octets, strstr(row->params, "dir=M") ? 1 : octets.len - 1);
		EXPECT_STREQ(row->expected, to_hex(octets.data, octets.len));
	}
}

/* Put a running engine at the point where it has to send this message, whatever led there. */
static void pose(struct iolink_engine *engine, const struct row *row)
{
	struct iolink_dl_link *link = &engine->priv.link;
	struct octets msg = message_of(row);
	u8 address = msg.data[0] & 0x1f, channel = msg.data[0] & 0x60;
	bool write = !(msg.data[0] & IOLINK_MC_READ);
	const u8 *od = &msg.data[2 + param(row, "pdout=")];

	link->format = (struct iolink_dl_format){ param(row, "type=") << 6, param(row, " od="),
						  param(row, "pdin="), param(row, "pdout=") };
	engine->identity.pdin_len = link->format.in_len;
	engine->identity.pdout_len = link->format.out_len;
	iolink_engine_set_outputs(engine, &msg.data[2], false);

	if (channel == IOLINK_MC_PAGE) {
		link->page = (struct iolink_dl_page){ .address = address, .len = 1 };
		engine->transfer.write = write;
		engine->transfer.data[0] = od[0];
	} else if (channel == IOLINK_MC_DIAGNOSIS && address) {
		link->events.phase = IOLINK_EVENT_PHASE_SLOTS;
		link->events.unread = BIT((address - 1) / 3);
		link->events.len = (address - 1) % 3;
	} else if (channel == IOLINK_MC_DIAGNOSIS) {
		link->events.phase = write ? IOLINK_EVENT_PHASE_CONFIRM : IOLINK_EVENT_PHASE_STATUS;
	} else if (address != IOLINK_FLOW_IDLE) {
		link->isdu.phase = write ? IOLINK_ISDU_REQUEST : IOLINK_ISDU_RESPONSE;
		link->isdu.flow = address;
		link->isdu.len = link->format.od_len;
		memcpy(link->isdu.pdu, od, link->format.od_len);
	}
}

TEST(m_sequences) {
	if (load("mseq", "") < 0)
		SKIP(return, "no " VECTORS);
	for (const struct row *row = rows; row->id; row++) {
		struct octets reply = from_hex(row->expected);
		unsigned int in_len = param(row, "pdin=");
		const u8 *cks = &reply.data[reply.len - 1];
		struct iolink_message msg;

		rig_reset();
		rig_connect();
		pose(&rig.engine, row);
		iolink_engine_build(&rig.engine, &msg);
		require_message(row, &msg);
		ASSERT_TRUE(iolink_engine_reply(&rig.engine, reply.data, 0) & IOLINK_NEWS_SAMPLE);
		EXPECT_EQ(0, memcmp(rig.engine.pd.in, cks - in_len, in_len));
		EXPECT_EQ(*cks & 0x40 ? IOLINK_INVALID_BY_DEVICE : IOLINK_VALID,
			  rig.engine.pd.validity);
	}
}

/* Answer with the first unused recording of this MC and type, or else with the last one. */
static u32 replay(void)
{
	static unsigned int confirmations;
	struct iolink_message msg;
	struct row *match = NULL;
	struct octets reply;

	iolink_engine_build(&rig.engine, &msg);
	/* The recorded master confirms each event later than ours, the first only in OPERATE. */
	if (msg.data[0] == IOLINK_MC_DIAGNOSIS && !confirmations++)
		return iolink_engine_reply(&rig.engine, (const u8[]){ 0x85 }, 0);

	for (struct row *row = rows; row->id && (!match || match->used); row++)
		if (from_hex(row->input).data[0] == msg.data[0] &&
		    param(row, "type=") == msg.data[1] >> 6)
			match = row;
	REQUIRE(match);
	require_message(match, &msg);
	match->used = true;

	reply = from_hex(match->expected);
	if (confirmations == 2) {
		reply.data[reply.len - 1] &= ~IOLINK_CKS_EVENT;
		seal(&reply, reply.len - 1);
	}
	return iolink_engine_reply(&rig.engine, reply.data, 0);
}

static void replay_until(u32 news)
{
	for (unsigned int steps = 0; !(replay() & news); steps++)
		REQUIRE(steps < 100);
}

TEST(real_device) {
	static const u8 outputs[7] = { 0x99 };
	struct iolink_engine *engine = &rig.engine;

	if (load("mseq", "trace=cap-operate") < 0)
		SKIP(return, "no " VECTORS);
	rig.config.gate = true;
	rig.config.rate_search = true;
	iolink_engine_start(engine, &rig.config, 0);
	iolink_engine_searched(engine, IOLINK_RATE_COM2, 0, 0);

	replay_until(IOLINK_NEWS_EVENTS);
	EXPECT_EQ(IOLINK_REASON_GATE, engine->reason);
	EXPECT_EQ(0x0135, engine->identity.vendor_id);
	EXPECT_EQ(0x030101, engine->identity.device_id);
	EXPECT_EQ(10, engine->identity.pdin_len);
	EXPECT_EQ(7, engine->identity.pdout_len);
	EXPECT_EQ(0xe4, engine->events[0].qualifier);
	EXPECT_EQ(0x1804, engine->events[0].code);

	iolink_engine_set_outputs(engine, outputs, false);
	iolink_engine_release(engine);
	replay_until(IOLINK_NEWS_EVENTS);
	EXPECT_EQ(IOLINK_STATE_OPERATE, engine->state);
	EXPECT_EQ(10000, engine->cycle.period_us);
	EXPECT_EQ(0xf4, engine->events[0].qualifier);
	EXPECT_EQ(0xb00a, engine->events[0].code);

	rig_submit(3, 5, NULL, 0);
	replay_until(IOLINK_NEWS_TRANSFER);
	EXPECT_STREQ("00F0000000", to_hex(engine->transfer.data, engine->transfer.len));

	iolink_engine_leave(engine, IOLINK_FAREWELL_FALLBACK);
	replay_until(IOLINK_NEWS_STOPPED);
	for (const struct row *row = rows; row->id; row++)
		EXPECT_TRUE(row->used || !strncmp(row->input, "F1", 2) ||
			    !strncmp(row->input, "40", 2));
}

TEST(isdu_dialogue) {
	static const char text[] = "Conveyor 7 end";
	const struct iolink_transfer *transfer = &rig.engine.transfer;
	unsigned int finished = 0;

	if (load("mseq", "trace=isdu-type0") < 0)
		SKIP(return, "no " VECTORS);
	rig_reset();
	rig.device.identity.preoperate_od = 1;
	rig.config.gate = true;
	rig_connect();

	rig_submit(24, 0, text, strlen(text));
	for (const struct row *row = rows; row->id; row++) {
		struct iolink_message msg;

		iolink_engine_build(&rig.engine, &msg);
		require_message(row, &msg);
		if (!iolink_engine_reply(&rig.engine, from_hex(row->expected).data, 0))
			continue;
		if (++finished == 3)
			continue;
		EXPECT_EQ(IOLINK_RESULT_OK, transfer->result);
		ASSERT_EQ(strlen(text), transfer->len);
		EXPECT_EQ(0, memcmp(text, transfer->data, transfer->len));
		rig_submit(finished == 1 ? 24 : 99, 0, NULL, 0);
	}
	EXPECT_EQ(3, finished);
	EXPECT_EQ(0x8011, transfer->error_type);
}

static const unsigned int od_lens[] = { 1, 2, 8, 32 };

static void connect_with_od(unsigned int od_len)
{
	rig_reset();
	rig.device.identity.preoperate_od = od_len;
	rig.config.gate = true;
	rig_connect();
}

TEST(isdu_requests) {
	if (load("isdu_req", "") < 0)
		SKIP(return, "no " VECTORS);
	for (const struct row *row = rows; row->id; row++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(od_lens); i++) {
			struct octets data = from_hex(row->input), sent = { 0 };
			struct octets expected = from_hex(row->expected);

			connect_with_od(od_lens[i]);
			rig_transfer(param(row, "index="), param(row, "sub="),
				     strstr(row->params, "op=W") ? data.data : NULL, data.len);
			for (struct rig_entry *at = rig.log; at->msg.data[0] != 0xf0; at++) {
				memcpy(&sent.data[sent.len], &at->msg.data[2], od_lens[i]);
				sent.len += od_lens[i];
			}
			EXPECT_STREQ(row->expected, to_hex(sent.data, expected.len));
			EXPECT_EQ(0, memcmp(expected.data, sent.data, sent.len));
			EXPECT_LT(sent.len, expected.len + od_lens[i]);
		}
	}
}

TEST(isdu_responses) {
	const struct iolink_transfer *transfer = &rig.engine.transfer;

	if (load("isdu_rsp", "") < 0)
		SKIP(return, "no " VECTORS);
	for (const struct row *row = rows; row->id; row++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(od_lens); i++) {
			struct octets response = from_hex(row->input);
			char result[600];

			connect_with_od(od_lens[i]);
			simdev_raw_response(&rig.dev, response.data, response.len);
			rig_transfer(RIG_INDEX8, 0, strstr(row->params, "op=W") ? "" : NULL, 0);
			if (transfer->result == IOLINK_RESULT_OK)
				sprintf(result, "ok:%s", to_hex(transfer->data, transfer->len));
			else
				sprintf(result, "err:%04X", transfer->error_type);
			EXPECT_STREQ(row->expected, result);
		}
	}
}

TEST(event_memories) {
	if (load("event", "") < 0)
		SKIP(return, "no " VECTORS);
	for (const struct row *row = rows; row->id; row++) {
		u8 memory[SIMDEV_EVENT_MEMORY] = { 0 }, address, value;
		const char *text = row->input;
		int len;

		for (; sscanf(text, "%hhx=%hhx%n", &address, &value, &len) == 2; text += len)
			memory[address] = value;
		connect_with_od(2);
		simdev_raise_raw(&rig.dev, memory, sizeof(memory));
		rig_steps(25);
		EXPECT_STREQ(row->expected, rig_event_list());
		EXPECT_TRUE(rig_conforms());
	}
}

TEST(cycle_times) {
	if (load("cycle", "") < 0)
		SKIP(return, "no " VECTORS);
	for (const struct row *row = rows; row->id; row++) {
		EXPECT_EQ(atoi(row->expected), iolink_dl_cycle_us(from_hex(row->input).data[0]));
		EXPECT_EQ(from_hex(row->input).data[0], iolink_dl_cycle_code(atoi(row->expected)));
	}
}

TEST(process_data_lengths) {
	if (load("pdlen", "") < 0)
		SKIP(return, "no " VECTORS);
	for (const struct row *row = rows; row->id; row++) {
		char result[16] = "reserved";

		rig_reset();
		rig.config.gate = true;
		rig_start();
		rig.dev.faults.page1_mask = BIT(3) | BIT(5);
		rig.dev.faults.page1[3] = 0x1b;
		rig.dev.faults.page1[5] = from_hex(row->input).data[0];
		rig_settle();
		if (rig.engine.reason != IOLINK_REASON_BAD_PARAMETERS)
			sprintf(result, "%u", rig.engine.identity.pdin_len);
		EXPECT_STREQ(row->expected, result);
	}
}

TEST(type_selection) {
	static const char *const names[] = {
		[IOLINK_MSEQ_TYPE_0] = "0",	[IOLINK_MSEQ_TYPE_1_2] = "1_2",
		[IOLINK_MSEQ_TYPE_1_V] = "1_V", [IOLINK_MSEQ_INTERLEAVED] = "1_1",
		[IOLINK_MSEQ_TYPE_2_1] = "2_1", [IOLINK_MSEQ_TYPE_2_2] = "2_2",
		[IOLINK_MSEQ_TYPE_2_3] = "2_3", [IOLINK_MSEQ_TYPE_2_4] = "2_4",
		[IOLINK_MSEQ_TYPE_2_5] = "2_5", [IOLINK_MSEQ_TYPE_2_V] = "2_V",
	};

	if (load("select", "") < 0)
		SKIP(return, "no " VECTORS);
	for (const struct row *row = rows; row->id; row++) {
		struct iolink_dl_format format;
		enum iolink_mseq type;
		char result[32];

		if (strstr(row->params, "preoperate"))
			type = iolink_dl_select_preoperate(atoi(row->input), &format);
		else
			type = iolink_dl_select_operate(atoi(row->input), false,
							param(row, "pdin="), param(row, "pdout="),
							&format);
		sprintf(result, "TYPE_%s od=%u", names[type], format.od_len);
		EXPECT_STREQ(row->expected, result);
	}
}

TEST_HARNESS_MAIN
