// SPDX-License-Identifier: LGPL-2.1-or-later
/* Which variables belong in a parameter set, and which of them a role's menus let it write. */
#include <stdlib.h>

#include "params.h"

#define INDEX_PAGE1	   0x00
#define INDEX_DATA_STORAGE 0x03

struct visit {
	const struct iolink_menu *menu;
	const char *name;
	bool shown;
	size_t next; /* entry */
	size_t parent; /* a visit, counted from 1 */
};

struct walk {
	struct iolink_context *ctx;
	struct iol_rights *rights;
	const struct iolink_conditions *conditions;
	struct visit *visits;
	size_t count;
	size_t current; /* counted from 1 */
};

int iol_check_storable(struct iolink_context *ctx, const struct iolink_variable *variable)
{
	uint32_t access = iolink_variable_get_access(variable);
	uint16_t index = iolink_variable_get_index(variable);
	const char *cause;

	if (!(access & IOLINK_ACCESS_WRITE))
		cause = "is read-only";
	else if (!(access & IOLINK_ACCESS_READ))
		cause = "is write-only, and so never part of a download";
	else if (index == INDEX_PAGE1 || index == INDEX_DATA_STORAGE)
		cause = "belongs to the master";
	else
		return 0;
	return iol_fail(ctx, NULL, EROFS, "'%s' %s", iol_label(variable, 0).text, cause);
}

const struct iol_right *iol_rights_find(const struct iol_rights *rights,
					const struct iolink_variable *variable)
{
	for (size_t i = 0; i < rights->count; i++)
		if (rights->list[i].variable == variable)
			return &rights->list[i];
	return NULL;
}

bool iol_right_covers(const struct iol_right *right, const struct iolink_item *item)
{
	uint32_t both = IOLINK_ACCESS_READ | IOLINK_ACCESS_WRITE;

	return right && (right->writable[0] || right->writable[iolink_item_get_subindex(item)]) &&
	       (iolink_item_get_access(item) & both) == both;
}

static int add_value(struct walk *walk, const struct iolink_entry *entry, const char *menu,
		     bool shown)
{
	const struct iolink_variable *variable = iolink_entry_get_variable(entry);
	struct iol_right *right = (struct iol_right *)iol_rights_find(walk->rights, variable);
	uint8_t subindex = iolink_entry_get_subindex(entry);

	if (!(iolink_entry_get_access(entry) & IOLINK_ACCESS_WRITE) ||
	    iol_check_storable(NULL, variable))
		return 0;
	if (!right) {
		right = iol_push(walk->ctx, &walk->rights->list, &walk->rights->count,
				 sizeof(*right));
		if (!right)
			return -1;
		right->variable = variable;
		right->menu = menu;
	}
	right->writable[subindex] = true;
	right->shown[subindex] |= shown;
	return 0;
}

/* Each menu at most once hidden and once shown, however often it is referred to. */
static int enter(struct walk *walk, const struct iolink_menu *menu, const char *name, bool shown)
{
	struct visit *visit;

	for (size_t i = 0; i < walk->count; i++)
		if (walk->visits[i].menu == menu && (walk->visits[i].shown || !shown))
			return 0;
	visit = iol_push(walk->ctx, &walk->visits, &walk->count, sizeof(*visit));
	if (!visit)
		return -1;
	*visit = (struct visit){ menu, name, shown, .parent = walk->current };
	walk->current = walk->count;
	return 0;
}

static int step(struct walk *walk)
{
	struct visit *visit = &walk->visits[walk->current - 1];
	const struct iolink_entry *entry = iolink_menu_get_entry(visit->menu, visit->next++);
	const char *name;
	bool shown;

	if (!entry) {
		walk->current = visit->parent;
		return 0;
	}
	name = iolink_entry_get_name(entry);
	shown = visit->shown && iolink_entry_is_shown(entry, walk->conditions);
	switch (iolink_entry_get_kind(entry)) {
	case IOLINK_ENTRY_MENU:
		return enter(walk, iolink_entry_get_menu(entry), *name ? name : visit->name, shown);
	case IOLINK_ENTRY_VALUE:
		return add_value(walk, entry, visit->name, shown);
	default:
		return 0;
	}
}

int iol_rights_collect(struct iolink_context *ctx, struct iol_rights *rights,
		       const struct iolink_iodd *iodd, enum iolink_role role,
		       const struct iolink_conditions *conditions)
{
	static const char *const names[] = { "Identification", "Parameter", "Observation",
					     "Diagnosis" };
	struct walk walk = { .ctx = ctx, .rights = rights, .conditions = conditions };
	int ret = 0;

	*rights = (struct iol_rights){ 0 };
	for (size_t kind = 0; !ret && kind < ARRAY_SIZE(names); kind++) {
		const struct iolink_menu *menu = iolink_iodd_get_menu(iodd, role, kind);

		if (menu)
			ret = enter(&walk, menu, names[kind], true);
		while (!ret && walk.current)
			ret = step(&walk);
	}
	free(walk.visits);
	return ret;
}
