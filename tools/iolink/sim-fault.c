// SPDX-License-Identifier: GPL-2.0
/* iolink sim fault: one table of names for the faults of the wire, the chip, the bus and the device. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "sim.h"

#define PPM	     1000000
#define DELAY_MAX_NS NSEC_PER_SEC
#define FOREVER	     "-1"
#define CHOICES_MAX  4

enum kind {
	COUNT, /* a number or "all" */
	CHANCE, /* a count, or a percentage, which has a file of its own */
	CHOICE,
	TIME,
	SEED,
	TRIGGER,
};

struct fault {
	const char *name;
	enum kind kind;
	const char *file; /* NULL if the device process has the fault */
	const char *words[CHOICES_MAX]; /* the first is the healthy one */
	const char *values[CHOICES_MAX]; /* in the file, where they differ from the words */
};

static const struct fault faults[] = {
	{ .name = "drop-replies", .kind = CHANCE, .file = "drop_replies" },
	{ .name = "corrupt-replies", .kind = CHANCE, .file = "corrupt_replies" },
	{ .name = "garble-replies", .kind = CHANCE, .file = "garble_replies" },
	{ .name = "delay-replies", .kind = CHANCE, .file = "delay_replies" },
	{ .name = "drop-frames", .kind = CHANCE, .file = "drop_frames" },
	{ .name = "corrupt-frames", .kind = CHANCE, .file = "corrupt_frames" },
	{ .name = "garble-frames", .kind = CHANCE, .file = "garble_frames" },
	{ .name = "delay-frames", .kind = CHANCE, .file = "delay_frames" },
	{ .name = "delay", .kind = TIME, .file = "fault_delay_ns" },
	{ .name = "seed", .kind = SEED, .file = "seed" },
	{ "unplugged", CHOICE, "plugged", { "off", "on" }, { "1", "0" } },
	{ "cq-short", CHOICE, "cq_short", { "none", "ground", "supply" }, {} },
	{ "overload", CHOICE, "lplus_overload", { "off", "on" }, { "0", "1" } },
	{ "supply", CHOICE, "../supply", { "ok", "low", "undervoltage", "absent" }, {} },
	{ "temperature", CHOICE, "../temperature", { "ok", "warning", "shutdown" }, {} },
	{ "clock-lost", CHOICE, "../clock_lost", { "off", "on" }, { "0", "1" } },
	{ "miso", CHOICE, "../miso", { "ok", "low", "high" }, {} },
	{ .name = "chip-reset", .kind = TRIGGER, .file = "../reset" },
	{ .name = "spi-errors", .kind = COUNT, .file = "../../fail_transfers" },
	{ .name = "busy", .kind = COUNT },
	{ .name = "ignore-wakeups", .kind = COUNT },
	{ .name = "storage-list", .kind = COUNT },
	{ .name = "storage-read", .kind = COUNT },
	{ .name = "storage-write", .kind = COUNT },
	{ .name = "storage-command", .kind = COUNT },
	{ .name = "storage-size", .kind = COUNT },
	{ "storage-locked", CHOICE, NULL, { "off", "on" }, { "0", "1" } },
};

/* A fault with its checked value; no fault stands for "clear". */
struct change {
	const struct fault *fault;
	char value[SIM_VALUE_SIZE];
	char ppm[SIM_VALUE_SIZE];
};

static const char *choice_value(const struct fault *fault, size_t i)
{
	return fault->values[i] ?: fault->words[i];
}

static const char *parse_choice(const struct fault *fault, const char *text)
{
	char known[SIM_VALUE_SIZE] = "";
	size_t len = 0;

	for (size_t i = 0; i < CHOICES_MAX && fault->words[i]; i++) {
		if (!strcasecmp(text, fault->words[i]))
			return choice_value(fault, i);
		len += snprintf(known + len, sizeof(known) - len, "%s%s", i ? ", " : "",
				fault->words[i]);
	}
	usage_error("%s: '%s' is not one of %s", fault->name, text, known);
}

static uint32_t parse_percent(const char *what, const char *text)
{
	const char *c = text;
	uint64_t ppm = 0;

	for (; *c >= '0' && *c <= '9' && ppm <= PPM; c++)
		ppm = 10 * ppm + (uint64_t)(*c - '0') * (PPM / 100);
	if (*c == '.' && c++ != text)
		for (uint64_t unit = PPM / 1000; *c >= '0' && *c <= '9' && unit; unit /= 10)
			ppm += (*c++ - '0') * unit;
	if (*text < '0' || *text > '9' || strcmp(c, "%") != 0 || ppm > PPM)
		usage_error("%s: '%s' is not a percentage from 0.0001%% to 100%%", what, text);
	return ppm;
}

static void parse_value(struct change *change, const char *text)
{
	const struct fault *fault = change->fault;
	const char *word = NULL;
	uint64_t number = 0;
	uint32_t ppm = 0;

	if (fault->kind == CHOICE)
		word = parse_choice(fault, text);
	else if (fault->kind == TIME)
		number = parse_time(fault->name, text, 0, DELAY_MAX_NS);
	else if (fault->kind == SEED)
		number = parse_number(fault->name, text, 0, UINT32_MAX);
	else if (fault->kind == CHANCE && strchr(text, '%'))
		ppm = parse_percent(fault->name, text);
	else if (!strcasecmp(text, "all"))
		word = FOREVER;
	else if (strcasecmp(text, "off") != 0)
		number = parse_number(fault->name, text, 0, INT32_MAX);

	if (word)
		snprintf(change->value, sizeof(change->value), "%s", word);
	else
		snprintf(change->value, sizeof(change->value), "%" PRIu64, number);
	snprintf(change->ppm, sizeof(change->ppm), "%u", ppm);
}

static void parse_change(int argc, char **argv, struct change *change)
{
	const char *name = argv[optind++];

	if (!strcmp(name, "clear"))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
		if (!strcmp(name, faults[i].name))
			change->fault = &faults[i];
	if (!change->fault)
		usage_error("unknown fault '%s'", name);

	if (change->fault->kind == TRIGGER)
		parse_value(change, "1");
	else if (optind < argc)
		parse_value(change, argv[optind++]);
	else
		usage_error("%s: the value is missing", name);
}

static bool apply(const struct sim_port *port, const struct change *change)
{
	const struct fault *fault = change->fault;
	char file[SIM_VALUE_SIZE];

	if (!fault->file) {
		const char *const words[2] = { fault->name, change->value };
		struct json_object *reply = sim_request(port, "fault", (char *const *)words, 2);
		bool done = reply;

		json_object_put(reply);
		return done;
	}

	snprintf(file, sizeof(file), "%s_ppm", fault->file);
	return sim_write_attribute(port, fault->file, change->value) &&
	       (fault->kind != CHANCE || sim_write_attribute(port, file, change->ppm));
}

/* *@device is NULL if the port has no device of ours. */
static bool ask_device(const struct sim_port *port, struct json_object **device)
{
	enum sim_occupant occupant;
	int fd;

	*device = NULL;
	occupant = sim_connect(port, &fd);
	if (occupant != SIM_DEVICE)
		return occupant != SIM_UNKNOWN;
	*device = sim_exchange(port, fd, "show", NULL, 0);
	return *device;
}

static bool clear(const struct sim_port *port)
{
	struct json_object *device;
	bool done = ask_device(port, &device);

	for (size_t i = 0; done && i < ARRAY_SIZE(faults); i++) {
		struct change change = { .fault = &faults[i] };

		if (faults[i].kind == SEED || faults[i].kind == TRIGGER ||
		    (!faults[i].file && !device))
			continue;
		parse_value(&change, faults[i].words[0] ?: "0");
		done = apply(port, &change);
	}
	json_object_put(device);
	return done;
}

static void add_count(struct json_object *active, const char *name, int64_t count)
{
	if (count < 0)
		js_string(active, name, "all");
	else if (count)
		js_uint(active, name, count);
}

static bool add_chance(const struct sim_port *port, const struct fault *fault,
		       struct json_object *active)
{
	char file[SIM_VALUE_SIZE], text[SIM_VALUE_SIZE];
	double ppm;

	snprintf(file, sizeof(file), "%s_ppm", fault->file);
	if (!sim_read_attribute(port, file, text))
		return false;
	ppm = strtod(text, NULL);
	snprintf(text, sizeof(text), "%g%%", ppm * 100 / PPM);
	if (ppm > 0)
		js_string(active, fault->name, text);
	return true;
}

/* Adds the fault if it is in force, with the value that would set it again. */
static bool add_if_active(const struct sim_port *port, const struct fault *fault,
			  struct json_object *device, struct json_object *active)
{
	char text[SIM_VALUE_SIZE];
	int64_t number;

	if (fault->kind == SEED || fault->kind == TRIGGER)
		return true;
	if (!fault->file) {
		snprintf(text, sizeof(text), "/faults/%s", fault->name);
		number = sim_number(device, text);
		snprintf(text, sizeof(text), "%" PRId64, number);
	} else if (!sim_read_attribute(port, fault->file, text)) {
		return false;
	}
	number = strtoll(text, NULL, 10);

	if (fault->kind == CHOICE) {
		for (size_t i = 1; i < CHOICES_MAX && fault->words[i]; i++)
			if (!strcmp(text, choice_value(fault, i)))
				js_string(active, fault->name, fault->words[i]);
	} else if (fault->kind == TIME) {
		snprintf(text, sizeof(text), "%.7gus", (double)number / NSEC_PER_USEC);
		if (number)
			js_string(active, fault->name, text);
	} else {
		add_count(active, fault->name, number);
	}
	return fault->kind != CHANCE || add_chance(port, fault, active);
}

static void print_active(struct json_object *active)
{
	struct table *table = table_new(2);

	json_object_object_foreach(active, name, value) {
		table_cell(table, "%s", name);
		table_cell(table, "%s", json_object_get_string(value));
	}
	table_print(table);
	if (!json_object_object_length(active))
		puts("no faults");
}

static bool show(const struct sim_port *port)
{
	struct json_object *device, *result = sim_port_json(port);
	struct json_object *active = js_add(result, "faults", js_object());
	bool done = ask_device(port, &device);

	for (size_t i = 0; done && i < ARRAY_SIZE(faults); i++)
		done = add_if_active(port, &faults[i], device, active);
	if (done && json_output)
		puts(js_line(result));
	else if (done)
		print_active(active);
	json_object_put(device);
	json_object_put(result);
	return done;
}

static int run(int argc, char **argv)
{
	struct change *changes = must(calloc(argc, sizeof(*changes)));
	struct sim_port port;
	const char *name;
	size_t count = 0;
	bool done = true;

	next_option(argc, argv, NULL);
	name = next_operand(argc, argv, "the port");
	while (optind < argc)
		parse_change(argc, argv, &changes[count++]);

	sim_find_port(name, &port);
	for (size_t i = 0; done && i < count; i++)
		done = changes[i].fault ? apply(&port, &changes[i]) : clear(&port);
	if (done && (!count || json_output))
		done = show(&port);
	free(changes);
	return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct verb sim_fault = {
	.name = "fault",
	.help = "Usage: iolink sim fault PORT [clear] [FAULT [VALUE]]...\n"
		"\n"
		"Inject faults, or show those in force. They last until they are used up or\n"
		"cleared. A COUNT is a number or 'all'; a SHARE is a COUNT or a percentage.\n"
		"\n"
		"On the wire; the first four exist for -frames too, the master's messages:\n"
		"  drop-replies SHARE     lose them\n"
		"  corrupt-replies SHARE  flip a bit, so that only the checksum tells\n"
		"  garble-replies SHARE   cause a parity error\n"
		"  delay-replies SHARE    make them late\n"
		"  delay TIME             by how much; 0 for 30 bit times\n"
		"  seed N                 restart the random sequence\n"
		"  unplugged on|off       pull the cable\n"
		"  cq-short none|ground|supply\n"
		"  overload on|off        draw too much from L+\n"
		"In the transceiver, so on both of its ports:\n"
		"  supply ok|low|undervoltage|absent\n"
		"  temperature ok|warning|shutdown\n"
		"  clock-lost on|off\n"
		"  miso ok|low|high       a dead chip\n"
		"  chip-reset             lose all registers, once\n"
		"On the SPI bus, so on the whole board:\n"
		"  spi-errors COUNT       fail transfers\n"
		"In the device:\n"
		"  busy COUNT             answer parameter requests with 'busy'\n"
		"  ignore-wakeups COUNT\n"
		"  storage-list COUNT     refuse reads of the data storage index list\n"
		"  storage-read N         refuse the Nth object of every upload\n"
		"  storage-write N        refuse the Nth object of every download\n"
		"  storage-command N      refuse this data storage command, 1 to 5\n"
		"  storage-size OCTETS    claim to need this much room\n"
		"  storage-locked on|off\n"
		"\n"
		"Examples:\n"
		"  iolink sim fault 0 drop-replies 3\n"
		"  iolink sim fault 0 seed 7 corrupt-replies 0.5%\n"
		"  iolink sim fault 0\n"
		"  iolink sim fault 0 clear\n",
	.run = run,
};
