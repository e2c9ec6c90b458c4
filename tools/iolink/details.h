/* SPDX-License-Identifier: GPL-2.0 */
/* What a device tells of itself in its standard parameters: identity, profiles and health. */
#ifndef IOLINK_DETAILS_H
#define IOLINK_DETAILS_H

#include "value.h"

struct details;

/* NULL if the port has no device that can be asked. What the device refuses is left out. */
struct details *details_read(const struct iolink_status *status, const struct iolink_iodd *iodd);
/* Says why details are missing, if they are. Returns an exit status. */
int details_report(const struct details *details);
/* The product that the device is among those of @iodd, or NULL. @details may be NULL. */
const struct iolink_variant *details_variant(const struct details *details,
					     const struct iolink_iodd *iodd);
/* Rows of two cells. */
void table_details(struct table *table, const struct details *details);
void js_details(struct json_object *object, const struct details *details);
void details_free(struct details *details);

/* As "ok" or "failure". */
const char *device_status_name(unsigned int status);
/* An entry of the detailed status. @iodd may be NULL. */
struct json_object *js_condition(uint8_t qualifier, uint16_t code, const struct iolink_iodd *iodd);

#endif /* IOLINK_DETAILS_H */
