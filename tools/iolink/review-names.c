// SPDX-License-Identifier: GPL-2.0
/* The variables that a profile needs, and their names (Annex F.3 of the Smart Sensor Profile). */
#include <fnmatch.h>

#include "review.h"

#define RW (IOLINK_ACCESS_READ | IOLINK_ACCESS_WRITE)

/* Lists end with an entry that has no name. */
struct named_value {
	const char *names;
	unsigned int value;
	bool optional;
};

struct named_item {
	const char *names;
	const struct named_value *values;
	bool optional;
};

struct shape {
	const char *clause;
	size_t size;
	uint32_t access;
	const struct named_value *values; /* of a simple type */
	struct named_item items[6]; /* from subindex 1 on */
};

static const struct named_value logics[] = { { "High active", 0, false },
					     { "Low active", 1, false },
					     {} };
static const struct named_value modes[] = { { "Deactivated", 0, false },
					    { "Single point", 1, false },
					    { "Window", 2, false },
					    { "Two point", 3, false },
					    {} };
static const struct named_value hystereses[] = { { "Off / Default|Off|Default|Auto|None|0", 0,
						   true },
						 {} };
static const struct named_value flags[] = { { "Initial or not ok", 0, false },
					    { "OK", 1, false },
					    {} };
static const struct named_value single_states[] = { { "Idle", 0, false },
						    { "Success|SP success", 1, false },
						    { "Wait for command", 4, true },
						    { "Busy", 5, false },
						    { "Error", 7, false },
						    {} };

static const struct named_value states[] = { { "Idle", 0, false },
					     { "SP1 success", 1, false },
					     { "SP2 success", 2, false },
					     { "SP1, SP2 success", 3, false },
					     { "Wait for command", 4, true },
					     { "Busy", 5, false },
					     { "Error", 7, false },
					     {} };

static const struct shape single_config = { "F.3.2", 1, RW, .values = logics };
static const struct shape single_param = { "F.3.3", 2, RW, .values = NULL };
static const struct shape single_result = { "F.3.3", 1, IOLINK_ACCESS_READ,
					    .items = { { "State", single_states, false },
						       { "Flag SP TP1", flags, true },
						       { "Flag SP TP2", flags, true } } };
static const struct shape config = { "F.3.4", 6, RW,
				     .items = { { "Logic", logics, false },
						{ "Mode", modes, false },
						{ "Hysteresis", hystereses, false } } };
static const struct shape param = { "F.3.4", 8, RW,
				    .items = { { .names = "SP1" }, { .names = "SP2" } } };
static const struct shape window = { "F.3.4", 4, RW, .values = NULL };
static const struct shape result = { "F.3.4", 1, IOLINK_ACCESS_READ,
				     .items = { { "State", states, false },
						{ "Flag SP1 TP1", flags, true },
						{ "Flag SP1 TP2", flags, true },
						{ "Flag SP2 TP1", flags, true },
						{ "Flag SP2 TP2", flags, true } } };
static const struct shape descriptor = { "F.3.5", 11, IOLINK_ACCESS_READ,
					 .items = { { .names = "Lower value" },
						    { .names = "Upper value" },
						    { .names = "Unit code|Unit" },
						    { .names = "Scale" } } };

static const struct {
	uint16_t class_id;
	struct named_value commands[7];
} teach_commands[] = {
	{ CLASS_TEACH_SINGLE, { { "Teach SP", 0x41, false } } },
	{ CLASS_TEACH_TWO_VALUE,
	  { { "Teach Apply", 0x40, false },
	    { "Teach SP TP1", 0x43, false },
	    { "Teach SP TP2", 0x44, false },
	    { "Teach Cancel", 0x4f, false } } },
	{ CLASS_TEACH_DYNAMIC,
	  { { "Teach SP Start|Teach Start", 0x47, false },
	    { "Teach SP Stop|Teach Stop", 0x48, false },
	    { "Teach Cancel", 0x4f, false } } },
	{ CLASS_MULTI_SINGLE, { { "Teach SP1", 0x41, false }, { "Teach SP2", 0x42, false } } },
	{ CLASS_MULTI_TWO_VALUE,
	  { { "Teach Apply", 0x40, false },
	    { "Teach SP1 TP1", 0x43, false },
	    { "Teach SP1 TP2", 0x44, false },
	    { "Teach SP2 TP1", 0x45, false },
	    { "Teach SP2 TP2", 0x46, false },
	    { "Teach Cancel", 0x4f, false } } },
	{ CLASS_MULTI_DYNAMIC,
	  { { "Teach SP1 Start", 0x47, false },
	    { "Teach SP1 Stop", 0x48, false },
	    { "Teach SP2 Start", 0x49, false },
	    { "Teach SP2 Stop", 0x4a, false },
	    { "Teach Cancel", 0x4f, false } } },
	{ CLASS_MULTI_WINDOW, { { "Teach Window", 0x4b, false } } },
};

static const struct iolink_choice *find_choice(const struct iolink_item *item, unsigned int value)
{
	const struct iolink_choice *choice;
	double low, high;

	for (size_t i = 0; (choice = iolink_item_get_choice(item, i)); i++)
		if (!iolink_choice_get_bounds(choice, &low, &high) && low == value)
			break;
	return choice;
}

static void review_values(struct review *review, const char *clause, const char *where,
			  const struct iolink_item *item, const struct named_value *values)
{
	for (; item && values && values->names; values++) {
		const struct iolink_choice *choice = find_choice(item, values->value);

		if (choice || !values->optional)
			review_name(review, clause,
				    format_text("value %u of index %s", values->value, where),
				    choice ? iolink_choice_get_name(choice) : NULL, values->names);
	}
}

static void review_items(struct review *review, uint16_t index, struct iolink_layout *layout,
			 const struct shape *shape)
{
	for (size_t i = 0; shape->items[i].names; i++) {
		const struct iolink_item *item = iolink_layout_get_subindex(layout, i + 1);
		char *where = format_text("%u.%zu", index, i + 1);

		if (item || !shape->items[i].optional)
			review_name(review, shape->clause, format_text("index %s", where),
				    item ? iolink_item_get_name(item) : NULL,
				    shape->items[i].names);
		review_values(review, shape->clause, where, item, shape->items[i].values);
		free(where);
	}
}

/* A size of 0 leaves size and access open; so do NULL @names the name. */
static void review_variable(struct review *review, uint16_t index, const char *names,
			    const struct shape *shape)
{
	const struct iolink_variable *variable = iolink_iodd_find_index(review->iodd, index);
	struct iolink_layout *layout;
	char *where;

	if (names)
		review_name(review, shape->clause, format_text("index %u", index),
			    variable ? iolink_variable_get_name(variable) : NULL, names);
	else if (!variable)
		review_finding(review, shape->clause, "index %u is missing", index);
	if (!variable)
		return;
	layout = iolink_layout_new_variable(context(), variable, 0, NULL);
	if (!layout)
		die_library();
	if (shape->size && iolink_layout_get_size(layout) != shape->size)
		review_finding(review, shape->clause, "index %u has %zu octets, not %zu", index,
			       iolink_layout_get_size(layout), shape->size);
	if (shape->size && iolink_variable_get_access(variable) != shape->access)
		review_finding(review, shape->clause, "index %u is not %s", index,
			       shape->access == RW ? "read-write" : "read-only");
	where = format_text("%u", index);
	review_values(review, shape->clause, where, iolink_layout_get_item(layout, 0),
		      shape->values);
	review_items(review, index, layout, shape);
	free(where);
	iolink_layout_free(layout);
}

static void review_signals(struct review *review)
{
	struct named_value channels[SIGNAL_MAX + 2] = { { "All SSC", 0xff, true } };
	const struct shape select = { "F.3.4", 1, RW, .values = channels };
	size_t count = 1;

	for (unsigned int signal = 1; signal <= SIGNAL_MAX; signal++) {
		uint16_t index = review_signal(review, signal);
		char *suffix, *name;

		if (!index)
			continue;
		suffix = review_signal_suffix(review, signal);
		name = format_text("SSC%s Param", suffix);
		review_variable(review, index, name, &param);
		free(name);
		name = format_text("SSC%s Config", suffix);
		review_variable(review, index + 1, name, &config);
		free(name);
		channels[count++] = (struct named_value){ format_text("SSC%s", suffix), signal, 0 };
		free(suffix);
	}
	review_variable(review, IOLINK_INDEX_TEACH_SELECT, "Teach Select", &select);
	review_variable(review, IOLINK_INDEX_TEACH_RESULT, "Teach Result", &result);
	while (--count)
		free((char *)channels[count].names);
}

/* The vendor's own variables must not pass for those of a profile. */
static void review_vendor_names(struct review *review)
{
	static const char *const reserved[] = {
		"SSC Param - SP",    "SSC Config - Logic", "SSC?([1-4]).[1-8] @(Param|Config)",
		"Teach Select",	     "Teach Result",	   "MDC?([1-4]) Descriptor",
		"Teach window size",
	};

	for (size_t i = 0; i < iolink_iodd_get_variable_count(review->iodd); i++) {
		const struct iolink_variable *variable = iolink_iodd_get_variable(review->iodd, i);
		const char *name = iolink_variable_get_name(variable);
		uint16_t index = iolink_variable_get_index(variable);

		if (is_profile_index(index))
			continue;
		for (size_t j = 0; j < ARRAY_SIZE(reserved); j++)
			if (!fnmatch(reserved[j], name, FNM_EXTMATCH | FNM_CASEFOLD))
				review_finding(review, "F.4.2.4",
					       "the vendor's index %u has a profile's name, '%s'",
					       index, name);
	}
}

void review_names(struct review *review)
{
	const struct iolink_profile *profile = review->profile;

	if (review->multiple) {
		review_signals(review);
	} else if (iolink_profile_has(profile, CLASS_ADJUSTABLE)) {
		review_variable(review, IOLINK_INDEX_SSC_PARAM, "SSC Param - SP", &single_param);
		review_variable(review, IOLINK_INDEX_TEACH_RESULT, "Teach Result", &single_result);
	}
	if (iolink_profile_has(profile, CLASS_FIXED) ||
	    iolink_profile_has(profile, CLASS_ADJUSTABLE))
		review_variable(review, IOLINK_INDEX_SSC_CONFIG, "SSC Config - Logic",
				&single_config);
	if (iolink_profile_has(profile, CLASS_MULTI_WINDOW))
		review_variable(review, IOLINK_INDEX_WINDOW_SIZE,
				"SSCWindowSize|Window size|Teach window size", &window);
	for (size_t i = 0; i < ARRAY_SIZE(teach_commands); i++) {
		const struct shape commands = { review->multiple ? "F.3.4" : "F.3.3",
						.values = teach_commands[i].commands };

		if (iolink_profile_has(profile, teach_commands[i].class_id))
			review_variable(review, IOLINK_INDEX_SYSTEM_COMMAND, NULL, &commands);
	}
	for (unsigned int i = 0; i < measurement_count(profile); i++) {
		char *name = format_text(review->numbered ? "MDC%u Descriptor" :
							    "MDC Descriptor|MDC%u Descriptor",
					 i + 1);

		review_variable(review, IOLINK_INDEX_MDC_DESCRIPTOR + i, name, &descriptor);
		free(name);
	}
	review_vendor_names(review);
}
