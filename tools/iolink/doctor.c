// SPDX-License-Identifier: GPL-2.0
/* iolink doctor: finds what keeps a board from working, and says what to do. */
#include <stdio.h>
#include <string.h>

#include "doctor.h"

static const char *const level_names[] = { "ok", "warning", "problem" };

static struct json_object *findings;
static bool found_problem;

static void print_finding(enum finding_level level, const char *text, const char *advice)
{
	char *shown = text_escape(text, strlen(text));

	printf("%-8s %s\n", level_names[level], shown);
	free(shown);
	if (!advice)
		return;
	shown = text_escape(advice, strlen(advice));
	printf("%-8s %s\n", "", shown);
	free(shown);
}

void report_finding(enum finding_level level, const char *check, const char *advice,
		    const char *format, ...)
{
	struct json_object *object = js_append(findings, js_object());
	va_list args;
	char *text;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);

	js_string(object, "check", check);
	js_string(object, "level", level_names[level]);
	js_string(object, "text", text);
	js_string(object, "advice", advice);
	if (!json_output)
		print_finding(level, text, advice);
	found_problem |= level == FINDING_PROBLEM;
	free(text);
}

static int run(int argc, char **argv)
{
	next_option(argc, argv, NULL);
	no_more_operands(argc, argv);

	findings = js_array();
	if (examine_board())
		examine_ports();
	js_finish(findings);
	return found_problem ? EXIT_FAILURE : EXIT_SUCCESS;
}

static const struct verb doctor_verb = {
	.name = "doctor",
	.summary = "find what keeps a board from working, and what to do",
	.help = "Usage: iolink doctor\n"
		"\n"
		"Look at the modules, the board description, the SPI bus, the chips, their supply\n"
		"and clock, your permissions, and the ports. Nothing is changed. The exit status\n"
		"is 1 if there is a problem; a warning leaves it 0. As root it also reads in the\n"
		"kernel's log why a driver has refused a chip.\n"
		"\n"
		"Examples:\n"
		"  sudo iolink doctor\n"
		"  iolink --json doctor | jq '.[] | select(.level != \"ok\")'\n",
	.run = run,
};

REGISTER_VERB(doctor_verb);
