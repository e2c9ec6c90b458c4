// SPDX-License-Identifier: GPL-2.0
/* The specialist's menus against Annex F.4 of the Smart Sensor Profile. */
#include "review.h"

/* What a line of a menu refers to: an index, with a subindex or the value of a button. */
#define ITEM(index, subindex) ((uint32_t)(index) << 8 | (subindex))
#define INDEX_OF(key)	      ((key) >> 8)
#define COMMAND(value)	      ITEM(IOLINK_INDEX_SYSTEM_COMMAND, value)
#define RESULT(subindex)      ITEM(IOLINK_INDEX_TEACH_RESULT, subindex)
#define NOWHERE		      SIZE_MAX
#define KEYS_MAX	      12

struct line {
	const struct iolink_menu *menu;
	uint32_t key;
	bool shown; /* with the default settings */
};

/* A top-level menu with its submenus unfolded. */
struct section {
	const char *name;
	struct line *lines;
	size_t count;
	size_t reached; /* where the profile's menu before this one began */
};

struct artifact {
	uint16_t class_id;
	const char *clause;
	const char *names;
	uint32_t keys[KEYS_MAX];
};

/* In the order in which they have to appear. */
static const struct artifact artifacts[] = {
	{ CLASS_FIXED, "F.4.3", "Switching Signal Channel", { ITEM(IOLINK_INDEX_SSC_CONFIG, 0) } },
	{ CLASS_ADJUSTABLE,
	  "F.4.4",
	  "Switching Signal Channel",
	  { ITEM(IOLINK_INDEX_SSC_PARAM, 0), ITEM(IOLINK_INDEX_SSC_CONFIG, 0) } },
	{ CLASS_TEACH_SINGLE,
	  "F.4.5",
	  "Teach Single Value|Teach - Single Value",
	  { COMMAND(0x41), RESULT(1) } },
	{ CLASS_TEACH_TWO_VALUE,
	  "F.4.6",
	  "Teach Two Value|Teach - Two Value",
	  { COMMAND(0x43), COMMAND(0x44), COMMAND(0x40), COMMAND(0x4f), RESULT(2), RESULT(3),
	    RESULT(1) } },
	{ CLASS_TEACH_DYNAMIC,
	  "F.4.7",
	  "Teach Dynamic|Teach - Dynamic",
	  { COMMAND(0x47), COMMAND(0x48), COMMAND(0x4f), RESULT(1) } },
	{ CLASS_MULTI_SINGLE,
	  "F.4.9",
	  "Teach Single Value|Teach - Single Value",
	  { COMMAND(0x41), COMMAND(0x42), RESULT(1) } },
	{ CLASS_MULTI_TWO_VALUE,
	  "F.4.10",
	  "Teach Two Value|Teach - Two Value",
	  { COMMAND(0x43), COMMAND(0x44), COMMAND(0x45), COMMAND(0x46), COMMAND(0x40),
	    COMMAND(0x4f), RESULT(2), RESULT(3), RESULT(4), RESULT(5), RESULT(1) } },
	{ CLASS_MULTI_DYNAMIC,
	  "F.4.11",
	  "Teach Dynamic|Teach - Dynamic",
	  { COMMAND(0x47), COMMAND(0x48), COMMAND(0x49), COMMAND(0x4a), COMMAND(0x4f),
	    RESULT(1) } },
	{ CLASS_MULTI_WINDOW,
	  "F.4.12",
	  "Teach Window|Teach - Window",
	  { COMMAND(0x4b), RESULT(1) } },
};

static uint32_t key_of(const struct iolink_entry *entry)
{
	uint16_t index = iolink_variable_get_index(iolink_entry_get_variable(entry));
	struct iolink_layout *layout;
	uint8_t value;

	if (iolink_entry_get_kind(entry) != IOLINK_ENTRY_BUTTON)
		return ITEM(index, iolink_entry_get_subindex(entry));
	layout = iolink_layout_new_entry(context(), entry, NULL);
	if (!layout)
		die_library();
	value = iolink_item_get_unsigned(iolink_layout_get_item(layout, 0));
	iolink_layout_free(layout);
	return ITEM(index, value);
}

/* The library has limited the depth and the number of lines. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void unfold(struct section *section, const struct iolink_menu *menu, bool shown)
{
	const struct iolink_entry *entry;

	for (size_t i = 0; menu && (entry = iolink_menu_get_entry(menu, i)); i++) {
		if (iolink_entry_get_kind(entry) == IOLINK_ENTRY_MENU) {
			unfold(section, iolink_entry_get_menu(entry),
			       shown && iolink_entry_is_shown(entry, NULL));
			continue;
		}
		section->lines =
			must(reallocarray(section->lines, section->count + 1, sizeof(struct line)));
		section->lines[section->count++] = (struct line){ menu, key_of(entry), shown };
	}
}

/* A whole record stands for each of its items. */
static bool refers_to(const struct line *line, uint32_t key)
{
	return line->key == key || (line->key == ITEM(INDEX_OF(key), 0) &&
				    INDEX_OF(key) != IOLINK_INDEX_SYSTEM_COMMAND);
}

/* In any menu if @menu is NULL. */
static size_t find_line(const struct section *section, const struct iolink_menu *menu, uint32_t key)
{
	for (size_t i = 0; i < section->count; i++)
		if ((!menu || section->lines[i].menu == menu) && refers_to(&section->lines[i], key))
			return i;
	return NOWHERE;
}

static char *describe_key(uint32_t key)
{
	if (INDEX_OF(key) == IOLINK_INDEX_SYSTEM_COMMAND)
		return format_text("the button for command 0x%02x", key & 0xff);
	if (key & 0xff)
		return format_text("index %u.%u", INDEX_OF(key), key & 0xff);
	return format_text("index %u", INDEX_OF(key));
}

static bool is_profile_key(uint32_t key)
{
	return (key >= COMMAND(0x40) && key <= COMMAND(0x4b)) || key == COMMAND(0x4f) ||
	       is_profile_index(INDEX_OF(key));
}

/* Returns the last of its lines. */
static size_t review_lines(struct review *review, const struct section *section,
			   const struct artifact *artifact, size_t first)
{
	const struct iolink_menu *menu = section->lines[first].menu;
	const char *id = iolink_menu_get_id(menu);
	size_t last = first;

	for (const uint32_t *key = artifact->keys; *key; key++) {
		size_t at = find_line(section, menu, *key);
		char *what = describe_key(*key);

		if (at == NOWHERE)
			review_finding(review, artifact->clause, "menu %s lacks %s", id, what);
		else if (at < last)
			review_finding(review, artifact->clause, "menu %s has %s too early", id,
				       what);
		else
			last = at;
		free(what);
	}
	for (size_t i = 0; i < last; i++) {
		char *what;

		if (section->lines[i].menu != menu || is_profile_key(section->lines[i].key))
			continue;
		what = describe_key(section->lines[i].key);
		review_finding(review, "F.4.2.4", "menu %s has %s ahead of the profile's lines", id,
			       what);
		free(what);
	}
	return last;
}

/* Returns its last line, or NOWHERE. */
static size_t review_artifact(struct review *review, struct section *section,
			      const struct artifact *artifact)
{
	size_t first = find_line(section, NULL, artifact->keys[0]);
	const struct iolink_menu *menu;

	if (first == NOWHERE) {
		char *what = describe_key(artifact->keys[0]);

		review_finding(review, artifact->clause, "the %s menu lacks %s", section->name,
			       what);
		free(what);
		return NOWHERE;
	}
	menu = section->lines[first].menu;
	review_name(review, artifact->clause, format_text("menu %s", iolink_menu_get_id(menu)),
		    iolink_menu_get_name(menu), artifact->names);
	if (first < section->reached)
		review_finding(review, "F.4.2.3", "menu %s has to come after menu %s",
			       iolink_menu_get_id(menu),
			       iolink_menu_get_id(section->lines[section->reached].menu));
	section->reached = first;
	return review_lines(review, section, artifact, first);
}

static void review_signal_menu(struct review *review, struct section *section, unsigned int signal)
{
	uint16_t index = review_signal(review, signal);
	char *suffix = review_signal_suffix(review, signal);
	char *names = format_text("Switching Signal Channel %s|Switching Signal Channel %s",
				  suffix + !review->numbered, suffix);
	const struct artifact artifact = { CLASS_MULTIPLE,
					   "F.4.8",
					   names,
					   { ITEM(index, 1), ITEM(index, 2), ITEM(index + 1, 1),
					     ITEM(index + 1, 2), ITEM(index + 1, 3) } };

	if (index)
		review_artifact(review, section, &artifact);
	free(names);
	free(suffix);
}

static void review_teach_select(struct review *review, const struct section *section)
{
	const uint32_t key = ITEM(IOLINK_INDEX_TEACH_SELECT, 0);
	size_t at = find_line(section, NULL, key), count = 0;

	for (size_t i = 0; i < section->count; i++)
		count += section->lines[i].shown && refers_to(&section->lines[i], key);
	if (at == NOWHERE)
		review_finding(review, "F.4.9", "the Parameter menu lacks Teach Select");
	else if (count > 1)
		review_finding(review, "F.4.9", "Teach Select appears %zu times, not once", count);
	else if (at > find_line(section, NULL, COMMAND(0x41)))
		review_finding(review, "F.4.9", "Teach Select has to come before the teach menus");
}

static void review_parameters(struct review *review, struct section *section)
{
	for (unsigned int signal = 1; review->multiple && signal <= SIGNAL_MAX; signal++)
		review_signal_menu(review, section, signal);
	if (review->multiple)
		review_teach_select(review, section);
	for (size_t i = 0; i < ARRAY_SIZE(artifacts); i++)
		if (iolink_profile_has(review->profile, artifacts[i].class_id))
			review_artifact(review, section, &artifacts[i]);
}

static void review_diagnosis(struct review *review, struct section *section)
{
	size_t last = NOWHERE;

	for (unsigned int i = 0; i < measurement_count(review->profile); i++) {
		uint16_t index = IOLINK_INDEX_MDC_DESCRIPTOR + i;
		char *names = format_text("Measuring Data Channel %u|Measuring Data Channel|%s",
					  i + 1, "Measurement Data Information");
		const struct artifact artifact = { 0,
						   "F.4.13",
						   names,
						   { ITEM(index, 1), ITEM(index, 2), ITEM(index, 3),
						     ITEM(index, 4) } };

		last = review_artifact(review, section, &artifact);
		free(names);
	}
	if (last != NOWHERE && section->lines[last].menu != section->lines[section->count - 1].menu)
		review_finding(review, "F.4.13", "menu %s has to close the Diagnosis menu",
			       iolink_menu_get_id(section->lines[last].menu));
}

void review_menus(struct review *review)
{
	struct section parameter = { .name = "Parameter" }, diagnosis = { .name = "Diagnosis" };

	unfold(&parameter,
	       iolink_iodd_get_menu(review->iodd, IOLINK_ROLE_SPECIALIST, IOLINK_MENU_PARAMETER),
	       true);
	unfold(&diagnosis,
	       iolink_iodd_get_menu(review->iodd, IOLINK_ROLE_SPECIALIST, IOLINK_MENU_DIAGNOSIS),
	       true);
	review_parameters(review, &parameter);
	review_diagnosis(review, &diagnosis);
	free(parameter.lines);
	free(diagnosis.lines);
}
