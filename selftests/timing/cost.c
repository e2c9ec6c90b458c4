// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "clients.h"
#include "cost.h"

#define BOARD_CHIPS	(RACK_BOARD_PORTS / 2)
#define PEER_BOARD	RACK_BOARDS "/peer"
#define PEER_GPIO	"25"
#define PEER_CYCLE_US	400
#define PEER_PATIENCE_S 30
#define READER_PRIORITY 45
#define BASELINE_NS	(5 * IOLINK_SEC)

/* Running totals. */
struct meter {
	uint64_t time_ns;
	uint64_t idle_ns;
	uint64_t simulator_ns;
	uint64_t timer_runs;
	uint64_t frames;
	uint64_t transfers;
	uint64_t messages;
};

/* The sum of the numbers that follow @key in a file. */
static uint64_t sum_of(const char *path, const char *key)
{
	FILE *file = fopen(path, "re");
	uint64_t sum = 0;
	char line[256];

	if (!file)
		err(1, "%s", path);
	while (fgets(line, sizeof(line), file)) {
		const char *found = strstr(line, key);

		if (found)
			sum += strtoull(found + strcspn(found, "0123456789"), NULL, 10);
	}
	fclose(file);
	return sum;
}

static uint64_t device_cpu_ns(const struct rack_port *port)
{
	struct timespec used;
	clockid_t clock;

	if (pthread_getcpuclockid(port->wire.thread, &clock) || clock_gettime(clock, &used))
		errx(1, "cannot read the CPU time of a device");
	return used.tv_sec * IOLINK_SEC + used.tv_nsec;
}

/* Reading all this is work too, which is left out by taking the thread's own time as idle. */
static void read_meter(const struct rack *rack, struct meter *meter)
{
	struct timespec own;

	meter->transfers = rack_model_counter("spi_transfers");
	meter->messages = rack_model_counter("spi_messages");
	meter->timer_runs = rack_model_counter("timer_runs");
	meter->frames = rack_model_counter("frames");
	meter->simulator_ns = rack_model_counter("spi_ns") + rack_model_counter("timer_ns");
	for (unsigned int i = 0; i < rack->spec.ports; i++)
		meter->simulator_ns += device_cpu_ns(&rack->ports[i]);

	meter->idle_ns = sum_of("/proc/timer_list", ".idle_sleeptime");
	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &own);
	meter->idle_ns += own.tv_sec * IOLINK_SEC + own.tv_nsec;
	meter->time_ns = stand_now_ns();
}

static void meter_interval(const struct rack *rack, uint64_t duration_ns, struct meter *used)
{
	struct meter before;

	read_meter(rack, &before);
	rack_sleep_until(before.time_ns + duration_ns);
	read_meter(rack, used);
	used->time_ns -= before.time_ns;
	used->idle_ns -= before.idle_ns;
	used->simulator_ns -= before.simulator_ns;
	used->timer_runs -= before.timer_runs;
	used->frames -= before.frames;
	used->transfers -= before.transfers;
	used->messages -= before.messages;
}

/* A chip with a driver is checked now and then, also while its ports are off. */
static void bind_chips(const char *file, unsigned int count)
{
	for (unsigned int chip = 0; chip < count; chip++) {
		char name[NAME_MAX];

		snprintf(name, sizeof(name), "spi0.%u", chip);
		rack_write(name, "/sys/bus/spi/drivers/max14819/%s", file);
	}
}

/* The share of its time that the machine is busy with no master at all. */
static double measure_baseline(void)
{
	struct rack empty = {};
	struct meter used;

	bind_chips("unbind", BOARD_CHIPS);
	sleep(2);
	meter_interval(&empty, BASELINE_NS, &used);
	return (double)(int64_t)(used.time_ns - used.idle_ns) / used.time_ns;
}

static void measure_cost(const struct rack *rack, double baseline, uint64_t duration_ns,
			 struct cost_figures *figures)
{
	struct meter used;
	double busy;

	meter_interval(rack, duration_ns, &used);
	if (!used.frames)
		errx(1, "the master sent nothing");
	busy = used.time_ns * (1 - baseline) - used.idle_ns;
	*figures = (struct cost_figures){
		.mseqs = used.frames,
		.cycle_us = used.time_ns / 1000.0 * rack->spec.ports / used.frames,
		.instructions = (busy - used.simulator_ns) / used.frames,
		.simulator_instructions = (double)used.simulator_ns / used.frames,
		.model_timers = (double)used.timer_runs / used.frames,
		.spi_transfers = (double)used.transfers / used.frames,
		.spi_messages = (double)used.messages / used.frames,
	};
}

void run_cost(const struct rack_spec *spec, uint32_t watermark, uint64_t duration_ns,
	      struct cost_figures *figures)
{
	double baseline = measure_baseline();
	struct client reader;
	struct rack rack;

	bind_chips("bind", MIN((spec->ports + 1) / 2, BOARD_CHIPS));
	rack_add_boards(spec->ports, false);
	rack_set_boards("spi_timing", "0");
	rack_up(&rack, spec);
	rack_begin(&rack, IOLINK_QUEUE_DEFAULT, watermark);
	client_start(&reader, &rack, CLIENT_READER);
	usleep(50 * spec->cycle_us);

	measure_cost(&rack, baseline, duration_ns, figures);
	client_stop(&reader);
	figures->lost_samples = reader.lost + rack_counter(&rack, "missed_cycles");
	rack_down(&rack);
}

static void read_word(const char *path, char word[NAME_MAX])
{
	FILE *file = fopen(path, "re");

	if (!file || fscanf(file, "%63s", word) != 1)
		err(1, "%s", path);
	fclose(file);
}

/* One chip for a master in userspace, with a device on port A. */
static void make_peer_board(struct rack *rack)
{
	char name[NAME_MAX], node[PATH_MAX], wire[PATH_MAX];

	if (mkdir(PEER_BOARD, 0755) || mkdir(PEER_BOARD "/chip0", 0755))
		err(1, PEER_BOARD);
	rack_write("spidev", PEER_BOARD "/chip0/driver");
	rack_write(PEER_GPIO, PEER_BOARD "/gpio_base");
	rack_write("1", PEER_BOARD "/live");

	read_word(PEER_BOARD "/chip0/device_name", name);
	snprintf(node, sizeof(node), "/dev/spidev%s", name + strlen("spi"));
	setenv("IOLINK_BENCH_SPIDEV", node, 1);
	setenv("IOLINK_BENCH_GPIO", PEER_GPIO, 1);
	snprintf(wire, PATH_MAX, IOLINK_SIM_DEV_DIR "/%s-0", name);
	rack_plug(rack->ports, &rack->spec, wire);
}

static pid_t start_peer(const char *command)
{
	pid_t child = fork();

	if (child < 0)
		err(1, "fork");
	if (child)
		return child;

	setpgid(0, 0);
	dup2(STDERR_FILENO, STDOUT_FILENO);
	execlp("sh", "sh", "-c", command, NULL);
	_exit(127);
}

static void await_operate(struct rack_port *port)
{
	for (int second = 0; second < PEER_PATIENCE_S; second++) {
		bool operating;

		sleep(1);
		simdev_wire_lock(&port->wire);
		operating = port->dev.mode == SIMDEV_OPERATE;
		simdev_wire_unlock(&port->wire);
		if (operating)
			return;
	}
	errx(1, "the other master has not brought its device to OPERATE");
}

void run_peer_cost(const char *command, uint64_t duration_ns, struct cost_figures *figures)
{
	struct rack_port port = {};
	struct rack rack = { { .ports = 1, .cycle_us = PEER_CYCLE_US, .in_len = 2 }, &port };
	double baseline = measure_baseline();
	pid_t peer;

	make_peer_board(&rack);
	peer = start_peer(command);
	await_operate(&port);
	/* Only now, since a master may rely on the time of its transfers for its start-up. */
	rack_set_boards("spi_timing", "0");
	sleep(2);

	measure_cost(&rack, baseline, duration_ns, figures);
	kill(-peer, SIGKILL);
	waitpid(peer, NULL, 0);
	simdev_wire_close(&port.wire);
	simdev_destroy(&port.dev);
	free(port.messages);
}

static void write_chip(int spidev, const uint8_t *octets, size_t len)
{
	if (write(spidev, octets, len) != (ssize_t)len)
		err(1, "spidev");
}

/* The chip is told to repeat one message for ever, and is then left alone. */
void run_simulator_cost(unsigned int cycle_us, uint64_t duration_ns, struct cost_figures *figures)
{
	const uint8_t registers[][2] = {
		{ 0x1d, 0x41 }, /* Clock: the crystal */
		{ 0x0c, 0x40 }, /* ChanStat: the framer */
		{ 0x10, 0x14 }, /* CQCfg: push-pull */
		{ 0x0a, 0x0a }, /* MsgCtrl: keep the message */
		{ 0x14, 0x23 }, /* DeviceDly */
		{ 0x18, 0x01 }, /* L+Cnfg: on */
		{ 0x06, 0x20 }, /* CQCtrl: wake the device */
		{ 0x06, 0xcc }, /* CQCtrl: COM3, with empty FIFOs */
		{ 0x12, simdev_cycle_code(cycle_us) },
	};
	static const uint8_t read_page[] = { 0x00, 2, 2, 0xa2, 0x00 }, start[] = { 0x06, 0xc3 };
	struct rack_port port = {};
	struct rack rack = { { .ports = 1, .cycle_us = cycle_us, .in_len = 2 }, &port };
	double baseline = measure_baseline();
	int spidev;

	make_peer_board(&rack);
	rack_set_boards("spi_timing", "0");
	spidev = open(getenv("IOLINK_BENCH_SPIDEV"), O_RDWR | O_CLOEXEC);
	for (size_t i = 0; i < sizeof(registers) / sizeof(*registers); i++) {
		write_chip(spidev, registers[i], sizeof(registers[i]));
		usleep(200000);
	}
	write_chip(spidev, read_page, sizeof(read_page));
	write_chip(spidev, start, sizeof(start));
	usleep(100 * cycle_us);

	measure_cost(&rack, baseline, duration_ns, figures);
	close(spidev);
	simdev_wire_close(&port.wire);
	simdev_destroy(&port.dev);
	free(port.messages);
}

static int compare_u64(const void *a, const void *b)
{
	return (*(const uint64_t *)a > *(const uint64_t *)b) -
	       (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Turn times of waking into latencies. The input of a sample tells which reply it came from. */
static void subtract_reply_ends(int tap, uint64_t *woken, const uint8_t *inputs, unsigned int count)
{
	struct iolink_sim_record record;
	unsigned int i = 0;

	while (i < count && read(tap, &record, sizeof(record)) == sizeof(record))
		if (record.type == IOLINK_SIM_REPLY && record.data[1] == inputs[i])
			woken[i++] -= record.end_ns;
	if (i < count)
		errx(1, "the tap has lost replies");
}

void run_latency(unsigned int samples, struct latency_figures *figures)
{
	struct rack_spec spec = { .ports = 1, .cycle_us = 1000, .in_len = 2 };
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(1);
	uint64_t *times = malloc(samples * sizeof(*times));
	uint8_t *inputs = malloc(samples);
	struct client hog;
	struct rack rack;
	size_t len;
	int tap;

	memset(times, 0xff, samples * sizeof(*times));
	memset(inputs, 0xff, samples);
	rack_up(&rack, &spec);
	tap = open(IOLINK_SIM_DEV_DIR "/spi0.0-0" IOLINK_SIM_TAP_SUFFIX, O_RDONLY | O_NONBLOCK);
	if (tap < 0)
		err(1, "tap");
	client_start(&hog, &rack, CLIENT_HOG);
	usleep(10 * spec.cycle_us);
	rack_set_priority(READER_PRIORITY);
	rack_require(rack.ports, !iolink_port_set_queue(rack.ports->port, IOLINK_QUEUE_DEFAULT, 1));

	for (unsigned int i = 0; i < samples; i++) {
		rack_require(rack.ports, iolink_port_read_samples(rack.ports->port, buffer,
								  IOLINK_FOREVER) == 1);
		times[i] = stand_now_ns();
		inputs[i] = iolink_sample_get_in(iolink_sample_buffer_get(buffer, 0), &len)[0];
	}
	rack_set_priority(0);
	client_stop(&hog);

	subtract_reply_ends(tap, times, inputs, samples);
	qsort(times, samples, sizeof(*times), compare_u64);
	*figures = (struct latency_figures){ samples, times[samples / 2],
					     times[samples - 1 - samples / 1000],
					     times[samples - 1] };
	close(tap);
	free(inputs);
	free(times);
	iolink_sample_buffer_free(buffer);
	rack_down(&rack);
}

/* Pages that wait in the lists of the CPUs are free too. */
static uint64_t free_memory(void)
{
	sleep(3);
	return sum_of("/proc/meminfo", "MemFree:") * 1024 +
	       sum_of("/proc/zoneinfo", " count: ") * sysconf(_SC_PAGESIZE);
}

uint64_t run_memory(unsigned int ports, bool gpio)
{
	glob_t chips;
	uint64_t before;

	/* The boards come first, so that the simulator's own memory does not count. */
	rack_write("0", "/sys/bus/spi/drivers_autoprobe");
	rack_add_boards(RACK_BOARD_PORTS + ports, gpio);
	if (glob("/sys/bus/spi/devices/*", 0, NULL, &chips))
		errx(1, "there is no chip");

	before = free_memory();
	for (size_t i = 0; i < chips.gl_pathc; i++)
		rack_write(basename(chips.gl_pathv[i]), "/sys/bus/spi/drivers_probe");
	rack_read("/sys/class/iolink/iolink%u/channel", RACK_BOARD_PORTS + ports - 1);
	globfree(&chips);
	return (before - free_memory()) / ports;
}
