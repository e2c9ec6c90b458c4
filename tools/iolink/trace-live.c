// SPDX-License-Identifier: GPL-2.0
/* Records from the kernel's tracepoints, through a tracefs instance of this process. */
#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include <kbuffer.h>
#include <tracefs.h>

#include "port.h"
#include "trace.h"

#define SYSTEM	 "iolink"
#define INSTANCE "iolink-trace-"

/* The kernel's filters are limited in length. The caller drops unwanted ports in any case. */
#define FILTER_PORTS_MAX 64

struct cpu {
	int number;
	struct tracefs_cpu *buffer;
	uint64_t lost;
};

struct entry {
	uint64_t written_ns;
	uint64_t serial;
	struct trace_record record;
};

static const char *const tracepoints[] = {
	[TRACE_FRAME] = "iolink_frame",
	[TRACE_WAKE_UP] = "iolink_wake_up",
	[TRACE_STATE] = "iolink_state",
};

static struct {
	struct tracefs_instance *instance;
	struct tep_handle *tep;
	struct tep_event *events[ARRAY_SIZE(tracepoints)];
	struct kbuffer *page_reader;
	void *page;
	struct cpu *cpus;
	size_t num_cpus;
	struct entry *entries;
	size_t num_entries, room;
	uint64_t serial;
	struct trace_record *batch;
} live;

static __noreturn void die(const char *what)
{
	exit(fail("cannot %s: %s", what, strerror(errno)));
}

static void remove_instance(void)
{
	for (size_t i = 0; i < live.num_cpus; i++)
		tracefs_cpu_close(live.cpus[i].buffer);
	if (tracefs_instance_destroy(live.instance))
		notice("cannot remove the tracefs instance %s: %s",
		       tracefs_instance_get_name(live.instance), strerror(errno));
}

/* A run that was killed leaves its instance recording. The kernel keeps one that is being read. */
static void remove_orphans(const char *tracefs)
{
	char *pattern = format_text("%s/instances/" INSTANCE "[1-9]*", tracefs);
	glob_t found = {};

	glob(pattern, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		char *end;
		long pid = strtol(strrchr(found.gl_pathv[i], '-') + 1, &end, 10);

		if (!*end && (pid == getpid() || (kill((pid_t)pid, 0) && errno == ESRCH)))
			rmdir(found.gl_pathv[i]);
	}
	globfree(&found);
	free(pattern);
}

static void create_instance(void)
{
	const char *tracefs = tracefs_tracing_dir();
	char name[sizeof(INSTANCE) + 10];

	if (!tracefs)
		exit(fail("tracefs is not mounted, and cannot be; tracing needs root"));
	if (access(tracefs, R_OK | W_OK | X_OK))
		exit(fail("cannot use %s: %s; tracing needs root", tracefs, strerror(errno)));
	if (!tracefs_event_file_exists(NULL, SYSTEM, tracepoints[TRACE_FRAME], "format"))
		exit(fail("the kernel has no IO-Link tracepoints; is the module iolink loaded?"));

	remove_orphans(tracefs);
	snprintf(name, sizeof(name), INSTANCE "%d", getpid());
	live.instance = tracefs_instance_create(name);
	if (!live.instance)
		die("create a tracefs instance");
	atexit(remove_instance);
}

/* Only these formats: libtracefs would also load all symbols of the kernel. */
static void load_formats(void)
{
	int len = 0;
	char *text = tracefs_instance_file_read(live.instance, "events/header_page", &len);

	live.tep = must(tep_alloc());
	tep_set_file_bigendian(live.tep, tep_is_bigendian());
	if (!text || tep_parse_header_page(live.tep, text, len, sizeof(long)))
		die("read the layout of the trace buffer");
	free(text);
	live.page_reader = must(kbuffer_alloc(tep_get_header_page_size(live.tep) == 8 ?
						      KBUFFER_LSIZE_8 :
						      KBUFFER_LSIZE_4,
					      tep_is_bigendian() ? KBUFFER_ENDIAN_BIG :
								   KBUFFER_ENDIAN_LITTLE));

	for (size_t i = TRACE_FRAME; i < ARRAY_SIZE(tracepoints); i++) {
		text = tracefs_event_file_read(live.instance, SYSTEM, tracepoints[i], "format",
					       &len);
		if (!text || tep_parse_format(live.tep, &live.events[i], text, len, SYSTEM))
			exit(fail("cannot read the format of the tracepoint %s", tracepoints[i]));
		free(text);
	}
}

static void open_cpus(void)
{
	long count = sysconf(_SC_NPROCESSORS_CONF);

	live.cpus = must(calloc(count, sizeof(*live.cpus)));
	for (int number = 0; number < count; number++) {
		struct tracefs_cpu *buffer = tracefs_cpu_open(live.instance, number, true);

		if (buffer)
			live.cpus[live.num_cpus++] = (struct cpu){ number, buffer, 0 };
		else if (!number || (errno != ENOENT && errno != ENODEV))
			die("open the trace buffer");
	}
	live.page = must(malloc(tracefs_cpu_read_size(live.cpus[0].buffer)));
}

static void enable_events(const bool *ports)
{
	char filter[FILTER_PORTS_MAX * sizeof("||port==1023")] = "";
	size_t count = 0, len = 0;

	for (unsigned int id = 0; ports && id < TRACE_PORTS; id++)
		if (ports[id] && ++count <= FILTER_PORTS_MAX)
			len += snprintf(filter + len, sizeof(filter) - len, "%sport==%u",
					len ? "||" : "", id);
	if (count && count <= FILTER_PORTS_MAX &&
	    tracefs_instance_file_write(live.instance, "events/" SYSTEM "/filter", filter) < 0)
		die("select the ports");
	if (tracefs_instance_file_write(live.instance, "events/" SYSTEM "/enable", "1") < 0)
		die("enable the tracepoints");
}

void trace_live_start(const bool *ports, unsigned int buffer_kib)
{
	create_instance();
	if (tracefs_instance_file_write(live.instance, "trace_clock", "mono") < 0)
		die("select the trace clock");
	if (tracefs_instance_set_buffer_size(live.instance, buffer_kib, -1))
		die("set the size of the trace buffer");
	load_formats();
	open_cpus();
	enable_events(ports);
}

static uint64_t field(enum trace_kind kind, void *data, const char *name)
{
	struct tep_format_field *format = tep_find_field(live.events[kind], name);
	unsigned long long value;

	if (!format || tep_read_number_field(format, data, &value))
		exit(fail("the tracepoint %s lacks '%s'", tracepoints[kind], name));
	return value;
}

/* The field of an array holds its length and its offset. */
static uint8_t copy_array(void *data, const char *name, uint8_t octets[TRACE_OCTETS_MAX])
{
	uint32_t place = field(TRACE_FRAME, data, name);
	size_t len = place >> 16 < TRACE_OCTETS_MAX ? place >> 16 : TRACE_OCTETS_MAX;

	memcpy(octets, (uint8_t *)data + (place & 0xffff), len);
	return len;
}

static void convert(enum trace_kind kind, void *data, struct trace_record *record)
{
	struct trace_frame *frame = &record->frame;

	record->kind = kind;
	record->port = field(kind, data, "port") % TRACE_PORTS;
	record->time_ns = field(kind, data, kind == TRACE_STATE ? "time" : "start");
	if (kind == TRACE_FRAME) {
		uint64_t end = field(kind, data, "end");

		frame->duration_ns = end > record->time_ns ? end - record->time_ns : 0;
		frame->com = field(kind, data, "com");
		frame->outcome = field(kind, data, "outcome");
		frame->od_len = field(kind, data, "od_len");
		frame->message_len = copy_array(data, "message", frame->message);
		frame->reply_len = copy_array(data, "reply", frame->reply);
	} else if (kind == TRACE_WAKE_UP) {
		record->burst = field(kind, data, "burst");
	} else {
		record->generation = field(kind, data, "generation");
		record->state = field(kind, data, "state");
		record->reason = field(kind, data, "reason");
		record->step = field(kind, data, "step");
	}
}

static struct trace_record *add_entry(uint64_t written_ns)
{
	if (live.num_entries == live.room) {
		live.room = 2 * live.room + 256;
		live.entries = must(reallocarray(live.entries, live.room, sizeof(*live.entries)));
		live.batch = must(reallocarray(live.batch, live.room, sizeof(*live.batch)));
	}
	live.entries[live.num_entries] = (struct entry){ written_ns, live.serial++, {} };
	return &live.entries[live.num_entries++].record;
}

/* A full page has no room for the number of records lost before it, but the statistics have it. */
static void add_loss(struct cpu *cpu, uint64_t time_ns)
{
	char *name = format_text("per_cpu/cpu%d/stats", cpu->number);
	char *stats = tracefs_instance_file_read(live.instance, name, NULL);
	const char *line = stats ? strstr(stats, "\noverrun:") : NULL;
	uint64_t lost = line ? strtoull(strchr(line, ':') + 1, NULL, 10) : cpu->lost;

	*add_entry(time_ns) = (struct trace_record){
		.kind = TRACE_LOST,
		.time_ns = time_ns,
		.lost = lost - cpu->lost < UINT32_MAX ? lost - cpu->lost : UINT32_MAX,
	};
	cpu->lost = lost;
	free(stats);
	free(name);
}

/* Reads at least the records that were written by @until. */
static void read_cpu(struct cpu *cpu, uint64_t until)
{
	unsigned long long written = 0;

	while (written <= until) {
		int len = tracefs_cpu_read(cpu->buffer, live.page, true);
		void *data;

		if (len < 0 && errno != EAGAIN && errno != EINTR && errno != ENODEV)
			die("read the trace buffer");
		if (len <= 0 || kbuffer_load_subbuffer(live.page_reader, live.page))
			break;

		/* This is only known before the first record is passed. */
		if (kbuffer_missed_events(live.page_reader))
			add_loss(cpu, kbuffer_timestamp(live.page_reader));
		for (data = kbuffer_read_event(live.page_reader, &written); data;
		     data = kbuffer_next_event(live.page_reader, &written)) {
			struct tep_record raw = { .data = data };
			int id = tep_data_type(live.tep, &raw);

			for (size_t i = TRACE_FRAME; i < ARRAY_SIZE(tracepoints); i++)
				if (id == live.events[i]->id)
					convert(i, data, add_entry(written));
		}
	}
}

static int compare_entries(const void *a, const void *b)
{
	const struct entry *left = a, *right = b;

	if (left->written_ns != right->written_ns)
		return left->written_ns < right->written_ns ? -1 : 1;
	return left->serial < right->serial ? -1 : 1;
}

size_t trace_live_fetch(const struct trace_record **records, bool last)
{
	uint64_t until = last ? NEVER : now_ns();
	size_t count = 0;

	if (last && tracefs_trace_off(live.instance))
		die("stop the trace");
	for (size_t i = 0; i < live.num_cpus; i++)
		read_cpu(&live.cpus[i], until);
	*records = live.batch;
	if (!live.num_entries)
		return 0;

	/* A thread can change CPUs, so newer records wait until all CPUs have been read again. */
	qsort(live.entries, live.num_entries, sizeof(*live.entries), compare_entries);
	for (; count < live.num_entries && live.entries[count].written_ns <= until; count++)
		live.batch[count] = live.entries[count].record;
	live.num_entries -= count;
	memmove(live.entries, live.entries + count, live.num_entries * sizeof(*live.entries));
	return count;
}
