// SPDX-License-Identifier: GPL-2.0
/* The live view: a line for each value, with a plot of its last seconds. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "items.h"

#define FRAME_NS  (100 * NSEC_PER_MSEC)
#define POINTS	  40
#define LEVELS	  8
#define NAME_SPAN 36 /* columns, beyond which a name pushes only its own line aside */
#define GAP	  2
/* Columns for the smallest and the largest value of a plot. */
#define SCALE_SPAN 18

#define WRAP_OFF    "\033[?7l"
#define WRAP_ON	    "\033[?7h"
#define ERASE_LINE  "\033[K"
#define ERASE_BELOW "\033[J"

struct trace {
	char *name;
	char *unit;
	char *shown;
	double points[POINTS]; /* the newest last */
	double next;
	double latest;
};

struct live {
	char *title;
	struct trace *traces;
	size_t count;
	size_t value_width; /* only grows, so that the plots stand still */
	unsigned int lines; /* on the screen */
	uint64_t frame_ns;
};

struct live *live_new(void)
{
	return must(calloc(1, sizeof(struct live)));
}

static void drop_traces(struct live *live, size_t keep)
{
	for (; live->count > keep; live->count--) {
		free(live->traces[live->count - 1].name);
		free(live->traces[live->count - 1].unit);
		free(live->traces[live->count - 1].shown);
	}
}

/* The trace at @index, afresh if it showed something else. */
static struct trace *trace_for(struct live *live, size_t index, const char *prefix,
			       const struct item *item)
{
	char *plain = format_text("%s%s", prefix, item->name);
	char *name = text_escape(plain, strlen(plain));
	const char *unit = item->unit ? item->unit : "";
	struct trace *trace;

	free(plain);
	if (index < live->count && !strcmp(live->traces[index].name, name) &&
	    !strcmp(live->traces[index].unit, unit)) {
		free(name);
		return &live->traces[index];
	}
	drop_traces(live, index);
	live->traces = must(reallocarray(live->traces, ++live->count, sizeof(*trace)));
	trace = &live->traces[index];
	*trace = (struct trace){ .name = name, .unit = must(strdup(unit)), .next = NAN };
	for (size_t i = 0; i < POINTS; i++)
		trace->points[i] = NAN;
	return trace;
}

/* A point is the sample of its frame that strays furthest, so that a short pulse shows. */
static void add_level(struct trace *trace, double level)
{
	double last = trace->points[POINTS - 1];

	trace->latest = isfinite(level) ? level : NAN;
	if (isfinite(level) && !(fabs(level - last) < fabs(trace->next - last)))
		trace->next = level;
}

void live_add(struct live *live, char *title, const struct items items[2], bool valid)
{
	size_t index = 0;

	free(live->title);
	live->title = title;
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++) {
		for (size_t i = 0; i < items[direction].count; i++) {
			const struct item *item = &items[direction].list[i];
			bool out = direction == IOLINK_PDOUT;
			struct trace *trace = trace_for(live, index++, out ? "out: " : "", item);

			free(trace->shown);
			trace->shown = text_escape(item->shown, strlen(item->shown));
			add_level(trace, valid || out ? item->level : NAN);
		}
	}
	if (index)
		drop_traces(live, index);
	/* Without a link, no old value may pass for a present one. */
	for (; index < live->count; index++) {
		free(live->traces[index].shown);
		live->traces[index].shown = format_text("-");
		add_level(&live->traces[index], NAN);
	}
}

static void draw_plot(const struct trace *trace, size_t width)
{
	static const char *const bars[LEVELS] = { "\u2581", "\u2582", "\u2583", "\u2584",
						  "\u2585", "\u2586", "\u2587", "\u2588" };
	const double *points = trace->points + POINTS - width;
	double low = INFINITY, high = -INFINITY;

	for (size_t i = 0; i < width; i++) {
		low = fmin(low, points[i]);
		high = fmax(high, points[i]);
	}
	if (low > high)
		return;
	for (size_t i = 0; i < width; i++) {
		double share = high > low ? (points[i] / 2 - low / 2) / (high / 2 - low / 2) : 0;

		if (isnan(points[i]))
			putchar(' ');
		else
			fputs(bars[share > 0 ? lround(fmin(share, 1) * (LEVELS - 1)) : 0], stdout);
	}
	if (high > low)
		printf("  %g to %g", low, high);
}

static void print_padded(const char *text, size_t width)
{
	size_t used = text_width(text);

	printf("%s%*s", text, GAP + (int)(used < width ? width - used : 0), "");
}

static void draw(struct live *live)
{
	struct winsize screen = {};
	size_t name_width = 0, rows = live->count, used, plot_width = 0;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &screen) || !screen.ws_row || !screen.ws_col)
		screen = (struct winsize){ .ws_row = 24, .ws_col = 80 };
	/* The title, the cursor, and perhaps the line that counts the rest. */
	if (rows + 2 > screen.ws_row)
		rows = screen.ws_row > 3 ? screen.ws_row - 3 : 0;
	for (size_t i = 0; i < rows; i++) {
		size_t width = text_width(live->traces[i].name);

		if (width > name_width)
			name_width = width < NAME_SPAN ? width : NAME_SPAN;
		if (text_width(live->traces[i].shown) > live->value_width)
			live->value_width = text_width(live->traces[i].shown);
	}
	used = name_width + live->value_width + 3 * GAP + SCALE_SPAN;
	plot_width = screen.ws_col > used + LEVELS ? screen.ws_col - used : LEVELS;

	if (live->lines)
		printf("\r\033[%uA", live->lines);
	printf(WRAP_OFF "%s" ERASE_LINE "\n", live->title);
	for (size_t i = 0; i < rows; i++) {
		printf("%*s", GAP, "");
		print_padded(live->traces[i].name, name_width);
		print_padded(live->traces[i].shown, live->value_width);
		draw_plot(&live->traces[i], plot_width < POINTS ? plot_width : POINTS);
		puts(ERASE_LINE);
	}
	if (rows < live->count)
		printf("%*sand %zu more" ERASE_LINE "\n", GAP, "", live->count - rows);
	fputs(ERASE_BELOW WRAP_ON, stdout);
	live->lines = 1 + rows + (rows < live->count);
}

static void advance(struct live *live)
{
	for (size_t i = 0; i < live->count; i++) {
		struct trace *trace = &live->traces[i];

		memmove(trace->points, trace->points + 1, (POINTS - 1) * sizeof(double));
		/* A cycle can be longer than a frame. */
		trace->points[POINTS - 1] = isnan(trace->next) ? trace->latest : trace->next;
		trace->next = NAN;
	}
}

uint64_t live_tick(struct live *live)
{
	if (!live || !live->title)
		return NEVER;
	if (now_ns() >= live->frame_ns) {
		advance(live);
		draw(live);
		live->frame_ns = now_ns() + FRAME_NS;
	}
	return live->frame_ns;
}

void live_free(struct live *live)
{
	if (!live)
		return;
	if (live->title)
		draw(live);
	drop_traces(live, 0);
	free(live->traces);
	free(live->title);
	free(live);
}
