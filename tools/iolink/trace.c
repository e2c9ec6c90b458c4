// SPDX-License-Identifier: GPL-2.0
/* iolink trace: what passes on the wires, decoded or saved for Wireshark. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "port.h"
#include "trace.h"

#define FETCH_NS       (50 * NSEC_PER_MSEC)
#define BUFFER_KIB     2048
#define BUFFER_KIB_MIN 8
#define BUFFER_KIB_MAX 262144

struct trace {
	const char *read_path, *write_path;
	uint64_t count, duration_ns;
	unsigned int buffer_kib;
	bool brief, all_ports, ports[TRACE_PORTS];

	struct trace_decoder *decoder;
	FILE *capture;
	uint64_t epoch_ns, lost;
};

static void parse_options(struct trace *trace, int argc, char **argv)
{
	static const struct option options[] = {
		{ "brief", no_argument, NULL, 'b' },
		{ "buffer", required_argument, NULL, 'B' },
		{ "count", required_argument, NULL, 'c' },
		{ "for", required_argument, NULL, 'f' },
		{ "read", required_argument, NULL, 'r' },
		{ "write", required_argument, NULL, 'w' },
		{},
	};
	int option;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == 'b')
			trace->brief = true;
		else if (option == 'B')
			trace->buffer_kib = parse_number("--buffer", optarg, BUFFER_KIB_MIN,
							 BUFFER_KIB_MAX);
		else if (option == 'c')
			trace->count = parse_number("--count", optarg, 1, UINT32_MAX);
		else if (option == 'f')
			trace->duration_ns = parse_time("--for", optarg, 1, TIME_MAX_NS);
		else if (option == 'r')
			trace->read_path = optarg;
		else
			trace->write_path = optarg;
	}

	if (trace->read_path && (trace->write_path || trace->duration_ns || trace->buffer_kib))
		usage_error("--read excludes --write, --for and --buffer");
	if (trace->write_path && (trace->brief || json_output))
		usage_error("--write saves all records as pcap, and excludes --brief and --json");
	if (trace->write_path && !strcmp(trace->write_path, "-") && isatty(STDOUT_FILENO))
		usage_error("a capture cannot be written to a terminal");
}

/* A file knows no labels, and its ports need not exist here. */
static void parse_ports(struct trace *trace, int count, char **words)
{
	trace->all_ports = !count;
	for (int i = 0; i < count; i++) {
		for (char *rest = words[i], *word; (word = strsep(&rest, ","));) {
			size_t prefix = strncmp(word, "iolink", 6) ? 0 : 6;

			if (!strcmp(word, "all"))
				trace->all_ports = true;
			else if (trace->read_path)
				trace->ports[parse_number("a port of a file", word + prefix, 0,
							  TRACE_PORTS - 1)] = true;
			else
				trace->ports[port_find(word) % TRACE_PORTS] = true;
		}
	}
}

static void handle(struct trace *trace, const struct trace_record *record)
{
	struct trace_decoded decoded;

	if (record->kind == TRACE_LOST)
		trace->lost += record->lost;
	else if (!trace->all_ports && !trace->ports[record->port])
		return;

	if (trace->capture) {
		trace_pcap_write(trace->capture, record, trace->epoch_ns);
		trace->count--;
		return;
	}
	trace_decode(trace->decoder, record, &decoded);
	if (trace_print(record, &decoded, !trace->brief))
		trace->count--;
}

static int read_capture(struct trace *trace)
{
	bool is_stdin = !strcmp(trace->read_path, "-");
	struct trace_reader reader = { .file = is_stdin ? stdin : fopen(trace->read_path, "re") };
	struct trace_record record;

	if (!reader.file)
		return fail("cannot open %s: %s", trace->read_path, strerror(errno));
	while (trace->count && !ferror(stdout) && trace_pcap_read(&reader, &record))
		handle(trace, &record);
	fclose(reader.file);
	return reader.error ? fail("%s: %s", trace->read_path, reader.error) : EXIT_SUCCESS;
}

static void open_capture(struct trace *trace)
{
	struct timespec wall;

	trace->capture = strcmp(trace->write_path, "-") ? fopen(trace->write_path, "we") : stdout;
	if (!trace->capture)
		exit(fail("cannot create %s: %s", trace->write_path, strerror(errno)));
	clock_gettime(CLOCK_REALTIME, &wall);
	trace->epoch_ns = wall.tv_sec * NSEC_PER_SEC + wall.tv_nsec - now_ns();
	trace_pcap_write_header(trace->capture);
}

static void stop_as_on_sigterm(int number)
{
	(void)number;
	raise(SIGTERM);
}

/* Each of these has to end in an exit, which removes the instance. */
static void catch_signals(void)
{
	struct sigaction action = { .sa_handler = stop_as_on_sigterm }, hang_up;

	stream_start();
	sigaction(SIGQUIT, &action, NULL);
	/* Under nohup it stays ignored. */
	if (!sigaction(SIGHUP, NULL, &hang_up) && hang_up.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
	signal(SIGXFSZ, SIG_IGN);
}

static int follow(struct trace *trace)
{
	uint64_t end_ns = NEVER;
	bool last = false;

	catch_signals();
	trace_live_start(trace->all_ports ? NULL : trace->ports, trace->buffer_kib ?: BUFFER_KIB);
	if (trace->write_path)
		open_capture(trace);
	if (trace->duration_ns)
		end_ns = now_ns() + trace->duration_ns;

	while (trace->count && !last) {
		uint64_t next_ns = now_ns() + FETCH_NS;
		const struct trace_record *records;
		size_t count;

		stream_wait(-1, next_ns < end_ns ? next_ns : end_ns);
		last = stream_stopped() || now_ns() >= end_ns;
		count = trace_live_fetch(&records, last);
		for (size_t i = 0; i < count && trace->count && !ferror(stdout); i++)
			handle(trace, &records[i]);
		if (trace->capture && trace->capture != stdout &&
		    (fflush(trace->capture) || ferror(trace->capture)))
			return fail("cannot write %s: %s", trace->write_path, strerror(errno));
	}

	/* This forgives a write that a signal or a closed pipe has cut short. */
	stream_stopped();
	if (trace->lost)
		notice("%llu records were lost; try a larger --buffer, fewer ports or --write",
		       (unsigned long long)trace->lost);
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	struct trace trace = { .count = UINT64_MAX };
	int status;

	parse_options(&trace, argc, argv);
	parse_ports(&trace, argc - optind, argv + optind);
	trace.decoder = trace_decoder_new();
	status = trace.read_path ? read_capture(&trace) : follow(&trace);
	free(trace.decoder);
	return status;
}

static const struct verb trace_verb = {
	.name = "trace",
	.summary = "decode what passes on the wires, or save it for Wireshark",
	.help = "Usage: iolink trace [PORTS...] [OPTION...]\n"
		"\n"
		"Print M-sequences, ISDUs, events, wake-ups and changes of state, with times in\n"
		"seconds since boot, until interrupted. This needs root, unless it reads a file.\n"
		"\n"
		"Options:\n"
		"  --brief       leave out the M-sequences that have a good reply\n"
		"  --count N     stop after printing or saving N records\n"
		"  --for TIME    stop after this time\n"
		"  --write FILE  save the records as pcap instead; - is standard output\n"
		"  --read FILE   decode a saved file, pcap or pcapng; - is standard input\n"
		"  --buffer KIB  the kernel's buffer for each CPU, 8 to 262144 (default 2048)\n"
		"\n"
		"Examples:\n"
		"  iolink trace 0 --brief\n"
		"  iolink trace --for 10s --write line.pcap\n"
		"  iolink --json trace --read line.pcap | jq 'select(.kind == \"event\")'\n",
	.run = run,
};

REGISTER_VERB(trace_verb);
