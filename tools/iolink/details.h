/* SPDX-License-Identifier: GPL-2.0 */
/* What a device tells of itself in its standard parameters: identity, profiles and health. */
#ifndef IOLINK_DETAILS_H
#define IOLINK_DETAILS_H

#include "value.h"

struct details;

/* NULL if the port has no device that can be asked. What the device refuses is left out. */
struct details *details_read(const struct iolink_status *status);
/* Says why details are missing, if they are. Returns an exit status. */
int details_report(const struct details *details);
/* Rows of two cells. */
void table_details(struct table *table, const struct details *details);
void js_details(struct json_object *object, const struct details *details);
void details_free(struct details *details);

#endif /* IOLINK_DETAILS_H */
