/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of "iolink iodd" and "iolink params" share. */
#ifndef IOLINK_IODD_H
#define IOLINK_IODD_H

#include "items.h"

/* iodd-show.c */

void show_description(const struct iolink_iodd *iodd);
/* As a table, or with --json as an array. */
void print_variables(const struct iolink_iodd *iodd);
const char *stamp_name(enum iolink_stamp stamp);
/* "ro", "wo" or "rw" */
const char *access_name(uint32_t access);
/* Adds the keys that say which description it is. Returns @object. */
struct json_object *js_description(struct json_object *object, const struct iolink_iodd *iodd);

/* params-menu.c */

/* With the device's values or, without @binding, the defaults. Returns an exit status. */
int show_menus(const struct iolink_iodd *iodd, struct iolink_binding *binding,
	       enum iolink_role role);
/* Among those that are shown. Failure is fatal, and lists the candidates. */
const struct iolink_entry *find_button(struct iolink_binding *binding, enum iolink_role role,
				       const char *name);

#endif /* IOLINK_IODD_H */
