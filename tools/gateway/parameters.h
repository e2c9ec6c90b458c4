/* SPDX-License-Identifier: GPL-2.0 */
/* One parameter of a device, by number or by name. */
#ifndef GATEWAY_PARAMETERS_H
#define GATEWAY_PARAMETERS_H

#include "values.h"

struct gw_parameter {
	uint16_t index;
	uint8_t subindex;
	const struct iolink_variable *variable; /* NULL until it is named or described */
};

/* Each of @name and @item is a name or a decimal number. @item may be NULL. */
int gw_parameter_find(struct gw_device *device, const char *name, const char *item,
		      struct gw_parameter *parameter);
/* Looks its variable up, and has the device's settings read that select its unit. */
int gw_parameter_describe(struct gw_device *device, struct gw_parameter *parameter);
/* An empty layout of it, or of its whole variable, in the present units. */
struct iolink_layout *gw_parameter_new_layout(struct gw_device *device,
					      struct gw_parameter *parameter, bool whole);
/* It is a named item that the device cannot address, so access goes by way of the whole. */
bool gw_parameter_is_embedded(const struct gw_parameter *parameter);
/* As gw_layout_from_json(), but also from an array of octets. */
int gw_parameter_fill(struct iolink_layout *layout, struct json_object *value,
		      bool given[GW_SUBINDICES]);
struct json_object *gw_parameter_read(struct gw_device *device, struct gw_parameter *parameter,
				      enum gw_format format);
/* The value is an array of octets, or in the form of the description. */
int gw_parameter_write(struct gw_device *device, struct gw_parameter *parameter,
		       struct json_object *value);

#define GW_ERROR_TYPE_ACCESS 0x8023
/* Refuses as a device does whose parameter is read-only or write-only. */
int gw_fail_access(const char *cause);

#endif /* GATEWAY_PARAMETERS_H */
