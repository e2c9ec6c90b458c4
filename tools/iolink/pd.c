// SPDX-License-Identifier: GPL-2.0
/* iolink pd: the process data of a port, cycle by cycle. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "items.h"

/* 1.6 s of the shortest cycle, for a reader of the output that stalls. */
#define QUEUE_DEPTH 4096
#define BATCH	    64

/* Flags that a person wants to hear of. */
#define NOTABLE_FLAGS                                                            \
	(IOLINK_SAMPLE_RETRIED | IOLINK_SAMPLE_MISSED | IOLINK_SAMPLE_OUT_LATE | \
	 IOLINK_SAMPLE_OUT_OVERRUN)

enum {
	OPTION_FOLLOW = 1,
	OPTION_COUNT,
	OPTION_FOR,
	OPTION_RAW,
	OPTION_LAYOUT,
	OPTION_CSV,
};

enum form {
	FORM_LINES,
	FORM_JSON,
	FORM_CSV,
	FORM_LIVE,
};

struct reader {
	struct iolink_port *port;
	uint32_t id;
	bool follow;
	uint64_t left;
	uint64_t deadline_ns;
	uint64_t last_seq;
	enum form form;
	struct decoder *decoder; /* NULL with --raw */
	struct items items[2];
	struct csv csv;
	struct live *live;
};

static void print_json(const struct reader *reader, const struct iolink_sample *sample,
		       uint64_t lost)
{
	enum iolink_validity validity = iolink_sample_get_validity(sample);
	struct json_object *object = js_object();
	const uint8_t *octets;
	size_t len;

	js_uint(object, "port", reader->id);
	js_uint(object, "seq", iolink_sample_get_seq(sample));
	js_uint(object, "time_ns", iolink_sample_get_start_ns(sample));
	js_bool(object, "valid", validity == IOLINK_VALID);
	octets = iolink_sample_get_in(sample, &len);
	js_hex(object, "data", octets, len);
	js_add(object, "items", js_items(&reader->items[IOLINK_PDIN]));
	js_enum(object, "validity", IOLINK_ENUM_VALIDITY, validity);
	octets = iolink_sample_get_out(sample, &len);
	js_hex(object, "out", octets, len);
	js_add(object, "out_items", js_items(&reader->items[IOLINK_PDOUT]));
	js_bits(object, "flags", IOLINK_ENUM_SAMPLE_FLAG, iolink_sample_get_flags(sample));
	js_uint(object, "generation", iolink_sample_get_generation(sample));
	js_uint(object, "end_ns", iolink_sample_get_end_ns(sample));
	js_uint(object, "next_ns", iolink_sample_get_next_ns(sample));
	js_uint(object, "lost", lost);
	js_print(object);
}

static char *describe_sample(const struct iolink_sample *sample, uint64_t lost)
{
	enum iolink_validity validity = iolink_sample_get_validity(sample);
	char time[TIME_SIZE], hex[HEX_SIZE(UINT8_MAX)], *text = NULL;
	uint32_t flags = iolink_sample_get_flags(sample);
	const uint8_t *octets;
	size_t len, size;
	FILE *line = must(open_memstream(&text, &size));

	octets = iolink_sample_get_in(sample, &len);
	fprintf(line, "%s  seq %" PRIu64 "  in %s",
		format_timestamp(time, iolink_sample_get_start_ns(sample)),
		iolink_sample_get_seq(sample), len ? format_hex(hex, octets, len) : "-");
	if (validity != IOLINK_VALID)
		fprintf(line, " (invalid: %s)", iolink_enum_text(IOLINK_ENUM_VALIDITY, validity));
	octets = iolink_sample_get_out(sample, &len);
	if (len)
		fprintf(line, "  out %s%s", format_hex(hex, octets, len),
			flags & IOLINK_SAMPLE_OUT_VALID ? "" : " (invalid)");
	if (flags & NOTABLE_FLAGS) {
		char *names = describe_bits(IOLINK_ENUM_SAMPLE_FLAG, flags & NOTABLE_FLAGS);

		fprintf(line, "  %s", names);
		free(names);
	}
	if (lost)
		fprintf(line, "  %" PRIu64 " lost before", lost);
	return must(fclose(line) ? NULL : text);
}

static void print_lines(const struct reader *reader, const struct iolink_sample *sample,
			uint64_t lost)
{
	char *line = describe_sample(sample, lost);
	struct table *table = table_new(2);

	puts(line);
	free(line);
	table_items(table, "  ", &reader->items[IOLINK_PDIN]);
	table_items(table, "  out: ", &reader->items[IOLINK_PDOUT]);
	table_print(table);
}

static bool is_dumb_terminal(void)
{
	const char *name = getenv("TERM");

	return name && !strcmp(name, "dumb");
}

static int show(struct reader *reader, const struct iolink_sample *sample)
{
	uint64_t seq = iolink_sample_get_seq(sample);
	uint64_t lost = reader->last_seq ? seq - reader->last_seq - 1 : 0;

	if (!reader->follow && iolink_sample_get_validity(sample) == IOLINK_INVALID_NO_LINK)
		return fail_port(reader->id, "the process data has ended");
	decoder_decode(reader->decoder, sample, reader->items);
	/* Octets come line by line, until a device turns up that has items. */
	if (reader->form == FORM_LINES && reader->follow && decoder_has_items(reader->decoder))
		reader->form = isatty(STDOUT_FILENO) && !is_dumb_terminal() ? FORM_LIVE : FORM_CSV;
	if (reader->form == FORM_JSON)
		print_json(reader, sample, lost);
	else if (reader->form == FORM_CSV)
		csv_print(&reader->csv, sample, reader->items);
	else if (reader->form == FORM_LIVE)
		live_add(reader->live, describe_sample(sample, lost), reader->items,
			 iolink_sample_get_validity(sample) == IOLINK_VALID);
	else
		print_lines(reader, sample, lost);
	reader->last_seq = seq;
	reader->left--;
	return EXIT_SUCCESS;
}

static int read_samples(struct reader *reader)
{
	struct iolink_sample_buffer *buffer = must(iolink_sample_buffer_new(BATCH));
	int result = EXIT_SUCCESS;

	while (!result && reader->left) {
		uint64_t frame_ns = live_tick(reader->live);
		int count;

		stream_wait(iolink_port_get_sample_fd(reader->port),
			    frame_ns < reader->deadline_ns ? frame_ns : reader->deadline_ns);
		if (stream_stopped() || now_ns() >= reader->deadline_ns)
			break;
		count = iolink_port_read_samples(reader->port, buffer, 0);
		if (count < 0 && !stream_stopped())
			result = fail_library();
		for (int i = 0; i < count && reader->left && !result && !stream_stopped(); i++)
			result = show(reader, iolink_sample_buffer_get(buffer, i));
	}
	iolink_sample_buffer_free(buffer);
	return result;
}

static int prepare(const struct reader *reader)
{
	const struct iolink_info *info;

	if (reader->left > 1 && iolink_port_set_queue(reader->port, QUEUE_DEPTH, 1))
		return fail_library();
	/* After the queue is set up, so that a link that ends now leaves its sample there. */
	info = iolink_port_read_info(reader->port);
	if (!info)
		return fail_library();
	if (iolink_info_get_cycle_us(info))
		return EXIT_SUCCESS;
	if (!reader->follow)
		return fail_port(reader->id, "no process data");
	fail_port(reader->id, "waiting for process data");
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "follow", no_argument, NULL, OPTION_FOLLOW },
						 { "count", required_argument, NULL, OPTION_COUNT },
						 { "for", required_argument, NULL, OPTION_FOR },
						 { "raw", no_argument, NULL, OPTION_RAW },
						 { "layout", required_argument, NULL,
						   OPTION_LAYOUT },
						 { "csv", no_argument, NULL, OPTION_CSV },
						 {} };
	struct iolink_layout *layout = NULL;
	struct reader reader = {};
	const char *name, *by_hand = NULL;
	uint64_t duration_ns = 0;
	int option, result;
	bool raw = false;

	while ((option = next_described_option(argc, argv, options)) != -1) {
		if (option == OPTION_FOLLOW)
			reader.follow = true;
		else if (option == OPTION_COUNT)
			reader.left = parse_number("--count", optarg, 1, UINT32_MAX);
		else if (option == OPTION_RAW)
			raw = true;
		else if (option == OPTION_LAYOUT)
			by_hand = optarg;
		else if (option == OPTION_CSV)
			reader.form = FORM_CSV;
		else
			duration_ns = parse_time("--for", optarg, NSEC_PER_MSEC, TIME_MAX_NS);
	}
	name = next_operand(argc, argv, "the port");
	no_more_operands(argc, argv);
	if (json_output && reader.form == FORM_CSV)
		usage_error("give only one of --json and --csv");
	if (raw + !!by_hand + !!description_options.source > 1)
		usage_error("give only one of --raw, --layout and --iodd");
	if (by_hand)
		layout = parse_layout(by_hand);
	if (json_output)
		reader.form = FORM_JSON;
	if (!reader.left)
		reader.left = reader.follow || duration_ns ? UINT64_MAX : 1;

	reader.id = port_find(name);
	/* First, so that no sample grows old while the device is asked for its layout. */
	reader.decoder = raw ? NULL : decoder_open(reader.id, layout);
	reader.live = live_new();
	reader.port = port_open(reader.id, 0);
	stream_start();
	result = prepare(&reader);
	reader.deadline_ns = duration_ns ? now_ns() + duration_ns : NEVER;
	if (!result)
		result = read_samples(&reader);
	live_free(reader.live);
	items_clear(&reader.items[IOLINK_PDIN]);
	items_clear(&reader.items[IOLINK_PDOUT]);
	free(reader.csv.head);
	decoder_close(reader.decoder);
	iolink_port_close(reader.port);
	return result;
}

static const struct verb pd_verb = {
	.name = "pd",
	.summary = "process data of a port, cycle by cycle",
	.help = "Usage: iolink pd PORT [OPTION]...\n"
		"\n"
		"Show the next sample: the start of its cycle in seconds, its sequence number,\n"
		"the input octets, and the output octets that were sent. Without --follow it is\n"
		"a failure if the port has no link or loses it.\n"
		"\n"
		"With a description, or else by the device's profile, the values follow by name\n"
		"and unit. --follow then is a live view on a terminal, and CSV into a pipe.\n"
		"\n"
		"Options:\n"
		"  --count N   show N consecutive samples\n"
		"  --for TIME  show all samples for this long\n"
		"  --follow    go on until interrupted, also across lost links\n"
		"  --csv       a row of CSV for each sample\n"
		"  --raw       only octets\n"
		"  --layout L  cut the input into fields, as 'iolink decode' does\n"
		"\n" DESCRIPTION_HELP "\n"
		"Examples:\n"
		"  iolink pd 0\n"
		"  iolink pd X1 --follow\n"
		"  iolink pd 0 --for 1min --csv >log.csv\n"
		"  iolink pd 0 --layout distance:u16[mm],s8,pad7,near:bool\n"
		"  iolink --json pd 0 --count 100 | jq -r 'select(.valid) | .data'\n",
	.run = run,
};

REGISTER_VERB(pd_verb);
