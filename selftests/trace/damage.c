// SPDX-License-Identifier: GPL-2.0
/* Seeded random records and damaged files through reader and decoder, under the sanitizers. */
#include "kselftest_harness.h"

/* The command has its own. */
#undef __printf
#undef ARRAY_SIZE
#include "trace.h"

#define RECORDS 2000

static void make_frame(struct trace_frame *frame, unsigned int *flow)
{
	bool read = random() % 16 ? *flow & 0x80 : random() & 1;

	if (!(random() % 12))
		*flow = (random() & 0x80) | TRACE_FLOW_START;
	else
		*flow = (*flow + 1) & 0x8f;
	frame->outcome = TRACE_OUTCOME_REPLY;
	frame->od_len = random() % (TRACE_OD_MAX + 2);
	frame->message_len = random() % (TRACE_OCTETS_MAX + 1);
	frame->reply_len = random() % (TRACE_OCTETS_MAX + 1);
	for (size_t i = 0; i < frame->message_len; i++)
		frame->message[i] = random();
	for (size_t i = 0; i < frame->reply_len; i++)
		frame->reply[i] = random();
	if (frame->message_len)
		frame->message[0] = read << 7 | (random() % 4 ? 0x60 : 0x40) | (*flow & 0x1f);
}

TEST(records_come_back_from_a_file_and_damage_is_survived) {
	static struct trace_record records[RECORDS];
	struct trace_decoder *decoder = trace_decoder_new();
	unsigned int flow = 0, refused = 0, isdus = 0;
	struct trace_decoded decoded;
	size_t size;
	char *data;
	FILE *file = open_memstream(&data, &size);

	srandom(1);
	trace_pcap_write_header(file);
	for (size_t i = 0; i < RECORDS; i++) {
		struct trace_frame *frame = &records[i].frame;

		records[i].kind = TRACE_FRAME;
		records[i].time_ns = (uint64_t)random() << 20;
		make_frame(frame, &flow);
		/* Find the right checksum by trying, so that the reply counts. */
		for (int sum = 0; frame->reply_len && sum < 64; sum++) {
			frame->reply[frame->reply_len - 1] = sum;
			trace_decode(decoder, &records[i], &decoded);
			if (decoded.mseq.answered)
				break;
		}
		trace_pcap_write(file, &records[i], 0);
	}
	fclose(file);

	for (int round = 0; round < 200; round++) {
		struct trace_reader reader = { .file = fmemopen(data, size, "r") };
		char *octet = &data[random() % (round % 2 ? size : 200)], was = *octet;
		struct trace_record record;
		size_t count = 0;

		*octet ^= round ? 1 << random() % 8 : 0;
		for (; trace_pcap_read(&reader, &record); count++) {
			trace_decode(decoder, &record, &decoded);
			isdus += decoded.isdu.kind != TRACE_ISDU_NONE;
			if (round)
				continue;
			ASSERT_EQ(records[count].time_ns, record.time_ns);
			ASSERT_EQ(0, memcmp(&records[count].frame, &record.frame,
					    sizeof(record.frame)));
		}
		ASSERT_TRUE(round || (count == RECORDS && !reader.error));
		refused += !!reader.error;
		*octet = was;
		fclose(reader.file);
	}
	EXPECT_LT(10, refused);
	EXPECT_LT(1000, isdus);
	free(decoder);
	free(data);
}

TEST_HARNESS_MAIN
