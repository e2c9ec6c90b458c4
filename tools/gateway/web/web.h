/* SPDX-License-Identifier: GPL-2.0 */
/* What the routes of the commissioning page share. They are no interface for other programs. */
#ifndef GATEWAY_WEB_H
#define GATEWAY_WEB_H

#include "http.h"
#include "values.h"

#define WEB_PORT_PATH "/web/ports/{portNumber}"

/* Made by the script "embed" from the directory "page". The last entry is empty. */
struct web_file {
	const char *name;
	const unsigned char *text;
};

extern const struct web_file web_files[];

/* link.c: a request for a device names the link that the page has shown, as "link" in its query */

#define WEB_LINK_SIZE 64

/* No other link has this name, even after the modules or the host have started anew. */
char *web_link_name(const struct iolink_status *status, char name[WEB_LINK_SIZE]);
/* gw_request_device(), but only for that link. */
struct gw_device *web_device(struct gw_request *request, unsigned int flags);
/* With its description in the query's "language", and the settings that select menus and units. */
struct gw_device *web_described_device(struct gw_request *request, unsigned int flags);
/* A sensor to free, on @handle, for the link of @device. Its profile is discovered. */
struct iolink_sensor *web_sensor_new(const struct gw_device *device, struct iolink_port *handle);
/* The query's "language"; NULL for the primary one. */
const char *web_language(const struct gw_request *request);

/* items.c */

/* Adds the item as text in @format. */
void web_add_text(struct json_object *object, const char *key, const struct iolink_item *item,
		  enum iolink_format format);
/* Adds a number, unless it is one that JSON lacks. */
void web_add_number(struct json_object *object, const char *key, double number);
/* What an item is, and what may be written to it. */
struct json_object *web_item_json(const struct iolink_item *item);
/* Adds what the item holds. */
void web_add_value(struct json_object *object, const struct iolink_item *item);

/* readings.c */

/* The last of @samples by name, with the extremes of the valid inputs in all. NULL without any. */
struct json_object *web_readings_json(struct gw_port *port, const struct iolink_status *status,
				      const struct gw_sample *samples, size_t count);

/* teach.c */

/* Adds the teach that is open on this link, if there is one. */
void web_add_teach(struct json_object *object, const struct gw_device *device);

#endif /* GATEWAY_WEB_H */
