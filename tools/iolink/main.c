// SPDX-License-Identifier: GPL-2.0
/* The iolink command: finds the verb, and handles the options that all verbs have. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "cli.h"

enum {
	OPTION_JSON = 256,
	OPTION_HELP,
	OPTION_VERSION
};

bool json_output;
static const struct verb *running;

static int compare_verbs(const void *a, const void *b)
{
	const struct verb *const *left = a, *const *right = b;

	return strcmp((*left)->name, (*right)->name);
}

static void print_overview(void)
{
	size_t count = verbs_end - verbs_start;

	puts("Usage: iolink [--json] VERB [ARGUMENT...]\n"
	     "\n"
	     "Inspect, configure and use IO-Link master ports.\n"
	     "\n"
	     "Verbs:");
	qsort(verbs_start, count, sizeof(void *), compare_verbs);
	for (size_t i = 0; i < count; i++)
		printf("  %-11s %s\n", verbs_start[i]->name, verbs_start[i]->summary);
	puts("\n"
	     "Options:\n"
	     "  -j, --json     print JSON; one object a line for streams\n"
	     "  -h, --help     this text; after a verb, the help of that verb\n"
	     "  -V, --version  print the version\n"
	     "\n"
	     "A PORT is a number (0), a name (iolink0) or a label (X1). PORTS are one or more\n"
	     "with commas between, or 'all'. A TIME has a unit: 400us, 2.3ms, 5s, 10min, 1h.\n"
	     "The exit status is 0 for success, 1 for failure and 2 for wrong usage.\n"
	     "\n"
	     "Examples:\n"
	     "  iolink set 0 mode auto    switch port 0 on\n"
	     "  iolink list               see what has answered\n"
	     "  iolink pd 0 --follow      watch its process data");
}

/* Output that could not be written is a failure, unless its reader has simply left. */
static int close_output(int status)
{
	if (fflush(stdout)) {
		if (errno != EPIPE)
			return fail("cannot write the output: %s", strerror(errno));
	} else if (ferror(stdout) && status == EXIT_SUCCESS) {
		return fail("cannot write the output");
	}
	return status;
}

static __noreturn void bad_option(int result, char **argv)
{
	const char *word = argv[optind - 1];

	if (result == ':')
		usage_error("%s needs a value", word);
	if (optopt && strncmp(word, "--", 2) != 0)
		usage_error("unknown option '-%c'", optopt);
	if (optopt)
		usage_error("%.*s takes no value", (int)strcspn(word, "="), word);
	usage_error("unknown option '%s'", word);
}

/* getopt_long() would take a negative number for options, so its sign is hidden meanwhile. */
static int get_option(int argc, char **argv, const struct option *options, int *index)
{
	char **negative = must(calloc(argc, sizeof(char *)));
	int count = 0, result;

	for (int i = 1; i < argc; i++) {
		if (argv[i][0] == '-' && strspn(argv[i] + 1, "0123456789.")) {
			negative[count++] = argv[i];
			argv[i][0] = '+';
		}
	}
	result = getopt_long(argc, argv, ":jh", options, index);
	while (count--)
		negative[count][0] = '-';
	free(negative);
	return result;
}

int next_option(int argc, char **argv, const struct option *options)
{
	struct option all[OPTIONS_MAX + 1] = {
		{ "json", no_argument, NULL, OPTION_JSON },
		{ "help", no_argument, NULL, OPTION_HELP },
	};

	for (size_t i = 2; i < OPTIONS_MAX && options && options->name; i++)
		all[i] = *options++;

	for (;;) {
		int index = -1;
		int result = get_option(argc, argv, all, &index);

		/* A verb's own option may have any letter as its value. */
		if (index >= 2 || result == -1)
			return result;
		if (result == 'h' || result == OPTION_HELP) {
			fputs(running->help, stdout);
			exit(close_output(EXIT_SUCCESS));
		}
		if (result != 'j' && result != OPTION_JSON)
			bad_option(result, argv);
		json_output = true;
	}
}

const char *next_operand(int argc, char **argv, const char *what)
{
	if (optind >= argc)
		usage_error("%s is missing", what);
	return argv[optind++];
}

void no_more_operands(int argc, char **argv)
{
	if (optind < argc)
		usage_error("unexpected argument '%s'", argv[optind]);
}

static const struct verb *find_verb(const char *name)
{
	for (const struct verb **verb = verbs_start; verb != verbs_end; verb++)
		if (!strcmp((*verb)->name, name))
			return *verb;
	usage_error("unknown verb '%s'", name);
}

static void print_version(void)
{
	struct json_object *object;

	if (!json_output) {
		puts("iolink " IOLINK_TOOL_VERSION);
		return;
	}
	object = js_object();
	js_string(object, "version", IOLINK_TOOL_VERSION);
	js_print(object);
}

int main(int argc, char **argv)
{
	static const struct option options[] = { { "json", no_argument, NULL, OPTION_JSON },
						 { "help", no_argument, NULL, OPTION_HELP },
						 { "version", no_argument, NULL, OPTION_VERSION },
						 {} };
	bool help = false, version = false;
	int result;

	while ((result = getopt_long(argc, argv, "+:jhV", options, NULL)) != -1) {
		if (result == 'j' || result == OPTION_JSON)
			json_output = true;
		else if (result == 'h' || result == OPTION_HELP)
			help = true;
		else if (result == 'V' || result == OPTION_VERSION)
			version = true;
		else
			bad_option(result, argv);
	}
	if (optind < argc && !strcmp(argv[optind], "help")) {
		help = true;
		optind++;
	}

	if (version) {
		print_version();
		return close_output(EXIT_SUCCESS);
	}
	if (help) {
		if (optind < argc)
			fputs(find_verb(argv[optind])->help, stdout);
		else
			print_overview();
		return close_output(EXIT_SUCCESS);
	}

	running = find_verb(next_operand(argc, argv, "the verb"));
	usage_set_verb(running->name);
	argc -= optind - 1;
	argv += optind - 1;
	optind = 0; /* makes getopt start afresh */
	return close_output(running->run(argc, argv));
}
