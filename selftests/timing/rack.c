// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <glob.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "rack.h"

/* Some masters do not operate a device without one. */
#define INDEX_SERIAL_NUMBER 0x15

#define PATIENCE (30 * IOLINK_SEC)
#define DEFAULTS "mode off cycle auto sync free sync-base 1ms sync-multiple auto sync-offset 0"

static FILE *open_path(const char *mode, char path[PATH_MAX], const char *format, va_list args)
{
	FILE *file;

	vsnprintf(path, PATH_MAX, format, args);
	file = fopen(path, mode);
	if (!file)
		err(1, "%s", path);
	return file;
}

void rack_write(const char *value, const char *path_format, ...)
{
	char path[PATH_MAX];
	va_list args;
	FILE *file;

	va_start(args, path_format);
	file = open_path("we", path, path_format, args);
	va_end(args);
	if (fputs(value, file) < 0 || fclose(file))
		err(1, "%s", path);
}

uint64_t rack_read(const char *path_format, ...)
{
	char path[PATH_MAX];
	uint64_t value;
	va_list args;
	FILE *file;

	va_start(args, path_format);
	file = open_path("re", path, path_format, args);
	va_end(args);
	if (fscanf(file, "%" SCNu64, &value) != 1)
		errx(1, "%s: not a number", path);
	fclose(file);
	return value;
}

void rack_require(const struct rack_port *port, bool ok)
{
	if (!ok)
		errx(1, "%s", iolink_error_get_message(iolink_get_error(port->ctx)));
}

void rack_add_boards(unsigned int ports, bool gpio)
{
	for (unsigned int board = 1; board * RACK_BOARD_PORTS < ports; board++) {
		char path[PATH_MAX];
		int len = snprintf(path, sizeof(path), RACK_BOARDS "/rack%u", board);

		if (mkdir(path, 0755) && errno == EEXIST)
			continue;
		for (unsigned int chip = 0; chip < RACK_BOARD_PORTS / 2; chip++) {
			snprintf(path + len, sizeof(path) - len, "/chip%u", chip);
			if (mkdir(path, 0755))
				err(1, "%s", path);
			for (unsigned int channel = 0; gpio && channel < 2; channel++)
				rack_write("1", "%s/port%u/gpio", path, channel);
		}
		rack_write("1", RACK_BOARDS "/rack%u/live", board);
	}
}

static void find_boards(glob_t *boards)
{
	if (glob(RACK_BOARDS "/*/", 0, NULL, boards))
		errx(1, "there is no simulated board");
}

uint64_t rack_model_counter(const char *name)
{
	uint64_t sum = 0;
	glob_t boards;

	find_boards(&boards);
	for (size_t i = 0; i < boards.gl_pathc; i++)
		sum += rack_read("%sstats/%s", boards.gl_pathv[i], name);
	globfree(&boards);
	return sum;
}

void rack_set_boards(const char *file, const char *value)
{
	glob_t boards;

	find_boards(&boards);
	for (size_t i = 0; i < boards.gl_pathc; i++)
		rack_write(value, "%s%s", boards.gl_pathv[i], file);
	globfree(&boards);
}

static void count_in_input(struct simdev *dev)
{
	uint8_t input[SIMDEV_PD_MAX];

	memset(input, (uint8_t)dev->stats.frames, sizeof(input));
	simdev_set_input(dev, input);
}

static void note_message(struct simdev *dev, const uint8_t *msg, size_t len,
			 struct simdev_reply *reply)
{
	struct rack_port *port = dev->priv;

	if (port->count < port->capacity)
		port->messages[port->count++] = (struct rack_message){ dev->now, dev->pd_out[0] };
}

void rack_plug(struct rack_port *port, const struct rack_spec *spec, const char *wire)
{
	static const struct simdev_ops ops = { .sample = count_in_input, .reply = note_message };
	struct simdev_config config;

	simdev_config_defaults(&config);
	config.rate = SIMDEV_COM3;
	config.identity.min_cycle_us = spec->cycle_us;
	config.identity.pd_in_bits = 8 * spec->in_len;
	config.identity.pd_out_bits = 8 * spec->out_len;
	config.reply_delay_bits = spec->slowest ? 10 : 1;
	config.reply_gap_bits = spec->slowest ? 3 : 0;
	config.busy_us = 0;

	port->capacity = spec->history;
	port->messages = malloc((spec->history + 1) * sizeof(*port->messages));
	if (!port->messages || simdev_init(&port->dev, &config) ||
	    !simdev_add_string(&port->dev, INDEX_SERIAL_NUMBER, SIMDEV_RO, "1", 16) ||
	    !simdev_add_octets(&port->dev, RACK_INDEX_OCTETS, SIMDEV_RW, NULL, 0, SIMDEV_DATA_MAX))
		errx(1, "cannot make a device");
	/* A page fault in the device would make its reply late. */
	memset(port->messages, 0xff, spec->history * sizeof(*port->messages));
	port->dev.ops = &ops;
	port->dev.priv = port;

	errno = -(simdev_wire_open(&port->wire, &port->dev, wire) ?:
								    simdev_wire_start(&port->wire));
	if (errno)
		err(1, "%s", wire);
}

void rack_configure(struct rack_port *port, const char *settings)
{
	struct iolink_config *config = iolink_config_new(port->ctx);
	char *words = strdupa(settings), *key, *rest;

	rack_require(port, config);
	for (key = strtok_r(words, " ", &rest); key; key = strtok_r(NULL, " ", &rest))
		rack_require(port,
			     !iolink_config_set_text(config, key, strtok_r(NULL, " ", &rest)));
	rack_require(port, !iolink_port_configure(port->port, config, IOLINK_CHANGE_FORCE));
	iolink_config_free(config);
}

static void wire_of(uint32_t id, char wire[PATH_MAX])
{
	char chip[NAME_MAX] = "";

	snprintf(wire, PATH_MAX, "/sys/class/iolink/iolink%u/device", id);
	if (readlink(wire, chip, sizeof(chip) - 1) < 0)
		err(1, "%s", wire);
	snprintf(wire, PATH_MAX, IOLINK_SIM_DEV_DIR "/%s-%" PRIu64, basename(chip),
		 rack_read("/sys/class/iolink/iolink%u/channel", id));
}

/* Ten boards whose cycles coincide would give one CPU more replies to make than it can in time. */
static void await_turn(unsigned int board, const struct rack_spec *spec)
{
	uint64_t period_ns = spec->cycle_us * 1040ULL;
	uint64_t offset_ns = period_ns * board * RACK_BOARD_PORTS / spec->ports;

	rack_sleep_until((stand_now_ns() / period_ns + 1) * period_ns + offset_ns);
}

static void port_up(struct rack_port *port, uint32_t id, const struct rack_spec *spec)
{
	char text[PATH_MAX];

	port->ctx = iolink_context_new();
	if (!port->ctx)
		err(1, "context");
	port->port = iolink_port_open(port->ctx, id, IOLINK_OPEN_WRITE);
	rack_require(port, port->port);
	rack_configure(port, DEFAULTS);

	wire_of(id, text);
	rack_plug(port, spec, text);
	if (spec->ports > RACK_BOARD_PORTS)
		await_turn(id / RACK_BOARD_PORTS, spec);
	snprintf(text, sizeof(text), "mode auto %s", spec->settings ?: "");
	rack_configure(port, text);
}

void rack_up(struct rack *rack, const struct rack_spec *spec)
{
	rack->spec = *spec;
	rack->ports = calloc(spec->ports, sizeof(*rack->ports));
	if (!rack->ports)
		err(1, "ports");

	rack_add_boards(spec->ports, false);
	for (uint32_t id = 0; id < spec->ports; id++)
		port_up(&rack->ports[id], id, spec);

	for (uint32_t id = 0; id < spec->ports; id++) {
		struct rack_port *port = &rack->ports[id];
		struct iolink_status *status =
			iolink_wait_state(port->ctx, id, IOLINK_STATE_BIT(IOLINK_STATE_OPERATE),
					  PATIENCE);

		rack_require(port, status);
		port->generation = iolink_status_get_generation(status);
		iolink_status_free(status);
	}
	usleep(10 * spec->cycle_us + 10000);
}

void rack_down(struct rack *rack)
{
	for (unsigned int i = 0; i < rack->spec.ports; i++) {
		struct rack_port *port = &rack->ports[i];

		rack_configure(port, DEFAULTS);
		simdev_wire_close(&port->wire);
		simdev_destroy(&port->dev);
		iolink_port_close(port->port);
		iolink_context_free(port->ctx);
		free(port->messages);
	}
	free(rack->ports);
}

void rack_begin(struct rack *rack, uint32_t depth, uint32_t watermark)
{
	struct rack_port *end = rack->ports + rack->spec.ports, *port;

	for (port = rack->ports; port < end; port++)
		rack_require(port, !iolink_port_set_queue(port->port, depth, watermark));
	for (port = rack->ports; port < end; port++)
		rack_require(port, !iolink_port_act(port->port, IOLINK_ACTION_CLEAR_STATS, 0, 0));
	for (port = rack->ports; port < end; port++) {
		simdev_wire_lock(&port->wire);
		port->count = 0;
		simdev_wire_unlock(&port->wire);
	}
}

uint64_t rack_counter(const struct rack *rack, const char *name)
{
	uint64_t sum = 0;

	for (unsigned int id = 0; id < rack->spec.ports; id++)
		sum += rack_read("/sys/class/iolink/iolink%u/statistics/%s", id, name);
	return sum;
}

size_t rack_noted(struct rack_port *port)
{
	size_t count;

	simdev_wire_lock(&port->wire);
	count = port->count;
	simdev_wire_unlock(&port->wire);
	return count;
}

void rack_sleep_until(uint64_t time_ns)
{
	struct timespec until = { time_ns / IOLINK_SEC, time_ns % IOLINK_SEC };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		continue;
}

/* Of the calling thread; 0 is the ordinary policy. */
void rack_set_priority(int priority)
{
	struct sched_param param = { .sched_priority = priority };

	errno = pthread_setschedparam(pthread_self(), priority ? SCHED_FIFO : SCHED_OTHER, &param);
	if (errno)
		err(1, "priority");
}
