// SPDX-License-Identifier: GPL-2.0
/* A teach with a person at the terminal: what to teach, and when to take each step. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "teach.h"

#define REDRAW_NS   (200 * NSEC_PER_MSEC)
#define CHOICES_MAX 32

struct choice {
	unsigned int value;
	char *text;
};

/* Frees the texts. Enter alone takes the first. */
static int choose(const char *question, struct choice *choices, size_t count, unsigned int *value)
{
	char answer[ANSWER_SIZE];
	uint32_t number = count == 1;

	if (count > 1)
		fprintf(stderr, "%s\n", question);
	for (size_t i = 0; i < count; i++) {
		if (count > 1)
			fprintf(stderr, "%3zu  %s\n", i + 1, choices[i].text);
		free(choices[i].text);
	}
	while (count && !number) {
		if (!prompt(answer, "Your choice, 1 to %zu, or q to quit [1]: ", count) ||
		    !strcasecmp(answer, "q"))
			return fail("nothing was taught");
		if (iolink_parse_number(NULL, *answer ? answer : "1", count, &number))
			number = 0;
	}
	if (count)
		*value = choices[number - 1].value;
	return EXIT_SUCCESS;
}

static int choose_method(struct teach *teach)
{
	struct choice choices[CHOICES_MAX];
	unsigned int chosen = 0;
	size_t count = 0;
	uint32_t method;

	for (size_t i = 0; !iolink_profile_enum_at(IOLINK_PROFILE_ENUM_TEACH_METHOD, i, &method);
	     i++) {
		enum iolink_teach_method kind = teach_kind(method);
		bool at_once = kind == IOLINK_TEACH_SINGLE || kind == IOLINK_TEACH_WINDOW;

		if (!teach_is_offered(teach->target.profile, method) ||
		    (teach->duration_ns && at_once) ||
		    (teach->setpoint && method / METHOD_SP2 + 1 != teach->setpoint))
			continue;
		choices[count].value = method;
		choices[count++].text =
			format_text("%s", iolink_profile_enum_text(IOLINK_PROFILE_ENUM_TEACH_METHOD,
								   method));
	}
	if (choose("How do you want to teach?", choices, count, &chosen))
		return EXIT_FAILURE;
	teach->method = chosen;
	return EXIT_SUCCESS;
}

int teach_choose(struct teach *teach)
{
	struct choice choices[CHOICES_MAX];
	char name[SIGNAL_NAME_SIZE];
	unsigned int signal;
	size_t count = 0;

	while (!teach->signal_given && count < CHOICES_MAX &&
	       (signal = iolink_profile_get_signal(teach->target.profile, count)))
		choices[count++] = (struct choice){ signal,
						    format_text("%s", signal_name(name, signal)) };
	if (choose("Which switching signal?", choices, count, &teach->signal))
		return EXIT_FAILURE;
	return teach->method ? EXIT_SUCCESS : choose_method(teach);
}

/* What the signal's channel measures, or else the signal itself. To free(). */
static char *present_input(const struct teach *teach, struct iolink_record *input)
{
	const struct iolink_sample *sample = iolink_port_read_newest(teach->target.port);
	const struct iolink_field *field = record_field(input, IOLINK_FIELD_MEASUREMENT,
							teach->signal / 10 + 1);
	char *value, *text;

	if (!field)
		field = record_field(input, IOLINK_FIELD_SIGNAL, teach->signal);
	if (!field || !sample || iolink_record_decode_sample(input, sample))
		return format_text("%s", "");
	value = field_format(field);
	text = format_text("%s: %s   ", iolink_field_get_id(field), value);
	free(value);
	return text;
}

/* Shows the input as it changes, until a line is typed. */
static int await_line(struct teach *teach, struct iolink_record *input, char answer[ANSWER_SIZE])
{
	char *shown = NULL;
	bool readable = false;
	int result = EXIT_SUCCESS;

	while (!result && !readable) {
		char *text = present_input(teach, input);

		/* Only once something has changed, since it hides what has been typed. */
		if (!shown || strcmp(shown, text) != 0)
			fprintf(stderr, "\r\x1b[K  %s> ", text);
		free(shown);
		shown = text;
		result = teach_wait(teach, STDIN_FILENO, now_ns() + REDRAW_NS, &readable);
	}
	free(shown);
	if (!result && (!read_answer(answer) || !strcasecmp(answer, "q")))
		return teach_abandon(teach, "you have quit");
	return result;
}

static const char *instruction(const struct teach *teach, enum iolink_teach_step step)
{
	bool first = step == IOLINK_TEACH_FIRST;

	if (step == IOLINK_TEACH_APPLY)
		return "Press Enter to apply, or give 1 or 2 to take that point again";
	switch (teach_kind(teach->method)) {
	case IOLINK_TEACH_TWO_VALUE:
		return first ? "Put the target at the first point, and press Enter" :
			       "Put the target at the second point, and press Enter";
	case IOLINK_TEACH_DYNAMIC:
		return first ? "Press Enter to start recording" :
			       "Move the target over its range, and press Enter to stop";
	case IOLINK_TEACH_WINDOW:
		return "Put the target in the middle of the window, and press Enter";
	default:
		return "Put the target at the switch point, and press Enter";
	}
}

/* May change @step, to repeat a point. */
static int await_step(struct teach *teach, struct iolink_record *input, unsigned int *step)
{
	char answer[ANSWER_SIZE], time[TIME_SIZE];
	bool readable;

	if (*step == IOLINK_TEACH_SECOND && teach->duration_ns) {
		fprintf(stderr, "Move the target now; you have %s.\n",
			format_time(time, teach->duration_ns));
		return teach_wait(teach, -1, now_ns() + teach->duration_ns, &readable);
	}
	do {
		fprintf(stderr, "%s (q quits).\n", instruction(teach, *step));
		if (await_line(teach, input, answer))
			return EXIT_FAILURE;
		if (*step == IOLINK_TEACH_APPLY && (!strcmp(answer, "1") || !strcmp(answer, "2"))) {
			*step = *answer == '1' ? IOLINK_TEACH_FIRST : IOLINK_TEACH_SECOND;
			break;
		}
	} while (*answer);
	return EXIT_SUCCESS;
}

int teach_guide(struct teach *teach)
{
	struct iolink_record *input = iolink_profile_new_pd(teach->target.profile, IOLINK_PDIN);
	unsigned int step = IOLINK_TEACH_FIRST;
	int result = EXIT_SUCCESS;

	while (!result && teach_steps(teach)) {
		result = await_step(teach, input, &step);
		if (!result)
			result = teach_step(teach, step);
		if (teach_steps(teach) & IOLINK_TEACH_APPLY)
			step = IOLINK_TEACH_APPLY;
		else if (teach_kind(teach->method) == IOLINK_TEACH_DYNAMIC ||
			 iolink_sensor_get_teach_points(teach->target.sensor) & IOLINK_TEACH_FIRST)
			step = IOLINK_TEACH_SECOND;
		else
			step = IOLINK_TEACH_FIRST;
	}
	iolink_record_free(input);
	return result;
}
