/* SPDX-License-Identifier: GPL-2.0 */
/* Parameters and process data in the JSON forms of the standard. */
#ifndef GATEWAY_VALUES_H
#define GATEWAY_VALUES_H

#include <iolink-profile.h>

#include "ports.h"

enum gw_format {
	GW_FORMAT_OCTETS,
	GW_FORMAT_IODD,
};

/* "byteArray" and "iodd", for gw_query_enum() and gw_field_enum(). */
extern const char *const gw_format_names[];

/* names.c: the standard's names, which have letters, digits and underscores only. To free. */

char *gw_plain_name(const char *text);
char *gw_variable_name(const struct iolink_iodd *iodd, const struct iolink_variable *variable);
char *gw_item_name(struct iolink_layout *layout, const struct iolink_item *item);
/* By that name, or by whatever the library knows it as. */
const struct iolink_variable *gw_find_variable(const struct iolink_iodd *iodd, const char *name);
struct iolink_item *gw_find_item(struct iolink_layout *layout, const char *name);

/* values.c */

struct json_object *gw_octets_json(const uint8_t *data, size_t len);
/* Returns the number of octets. */
int gw_octets_from_json(struct json_object *array, uint8_t *data, size_t size);
/* {"value": 12.5}, with "unit" and with "text" for a value that has a name. */
struct json_object *gw_item_json(const struct iolink_item *item);
/* That of the only item of a simple type, else an object with those of all items by name. */
struct json_object *gw_layout_json(struct iolink_layout *layout);
/* The reverse. @ctx is the layout's. Sets @given[SUBINDEX] for each item that it has changed. */
#define GW_SUBINDICES 256
int gw_layout_from_json(struct iolink_context *ctx, struct iolink_layout *layout,
			struct json_object *value, bool given[GW_SUBINDICES]);

/* The same for the fields of a profile, named as "mdc1" and "ssc1_1". */
struct json_object *gw_record_json(const struct iolink_record *record);

/* layouts.c: what the process data of a port means */

enum gw_layout_flag {
	/* Fail with GW_NOT_YET rather than wait for the device's settings to be read. */
	GW_NO_WAIT = 1,
};

struct gw_layouts {
	struct iolink_context *ctx;
	struct iolink_layout *of[2]; /* by enum iolink_direction; NULL if there is no such data */
	struct iolink_record *records[2]; /* instead, for a profile's device without description */
};

/* For the link of this generation. Others wait until gw_layouts_unlock(), so be brief. */
struct gw_layouts *gw_layouts_lock(struct gw_port *port, uint32_t generation, unsigned int flags);
void gw_layouts_unlock(struct gw_port *port);
/* A parameter that selects layouts or units may have changed. */
void gw_layouts_forget(const struct gw_port *port);

/* process-data.c */

enum gw_content {
	GW_GET_DATA = 1 << IOLINK_PDIN,
	GW_SET_DATA = 1 << IOLINK_PDOUT,
};

/*
 * What GET .../processdata/value answers, with "getData", "setData" or both as @content says, where
 * the port has them. Fails with GW_NO_DEVICE or GW_NOT_IOLINK for a sample without a link.
 */
struct json_object *gw_process_data_json(struct gw_port *port, const struct gw_sample *sample,
					 unsigned int content, enum gw_format format,
					 unsigned int flags);

/* outputs.c */

/*
 * Carries out the body of POST .../processdata/value, and may wait for the device. The command
 * was @age old when it @arrived; it is dropped if overtaken, or once it is as old as the watchdog.
 */
int gw_write_outputs(struct gw_port *port, struct json_object *body, int64_t arrived, int64_t age);
int64_t gw_watchdog_ns(void);

#endif /* GATEWAY_VALUES_H */
