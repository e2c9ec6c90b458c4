/* SPDX-License-Identifier: GPL-2.0 */
/* Routes, and what their handlers get and give. A handler runs only once all guards are passed. */
#ifndef GATEWAY_HTTP_H
#define GATEWAY_HTTP_H

#include <sys/types.h>

#include "gateway.h"

#define GW_API	       "/iolink/v1"
#define GW_PORT_PATH   GW_API "/masters/{masterNumber}/ports/{portNumber}"
#define GW_DEVICE_PATH GW_API "/devices/{deviceAlias}"

#define GW_BODY_MAX	      (256 << 10)
#define GW_UPLOAD_MAX	      (16 << 20)
#define GW_PATH_ARGUMENTS_MAX 6

struct gw_device;
struct gw_request;

/* Every method but GET needs the token. A POST has a JSON body, unless a flag says otherwise. */
enum gw_route_flag {
	GW_ROUTE_NO_BODY = 1,
	/* XML, a zip or plain octets of up to GW_UPLOAD_MAX, which arrive in a file. */
	GW_ROUTE_UPLOAD = 2,
	/*
	 * A page that a browser navigates to: a link on another site may lead here, and where the
	 * token is needed the browser is made to ask for it.
	 */
	GW_ROUTE_PAGE = 4,
};

struct gw_route {
	const char *method; /* "GET" serves HEAD too */
	/*
	 * {NAME} stands for one segment. {deviceAlias}, {masterNumber} and {portNumber} are looked
	 * up before the handler runs.
	 */
	const char *path;
	/* Returns 0 or -1. Success without a reply is 204. */
	int (*handle)(struct gw_request *request);
	const char *query; /* the names that it takes, with spaces between; others are refused */
	unsigned int flags;
	/*
	 * For a page that asks for the token itself: makes the reply instead of the browser's
	 * prompt, and returns its HTTP status. Neither the query nor a port has been looked at.
	 */
	unsigned int (*without_token)(struct gw_request *request);
};

struct gw_request {
	const struct gw_route *route;
	struct gw_port *port; /* that the path names */
	struct json_object *body;
	const char *upload; /* the file's path; it is removed afterwards */
	bool may_write; /* it has the token */

	/* The rest is the server's. */
	struct MHD_Connection *connection;
	struct MHD_Response *response;
	struct gw_device *device;
	bool streams;
	char *path;
	const char *arguments[GW_PATH_ARGUMENTS_MAX];
};

/* The segment for {NAME}, or NULL if the route has none. */
const char *gw_path_argument(const struct gw_request *request, const char *name);
/* NULL if it is not given. */
const char *gw_query(const struct gw_request *request, const char *name);
/* These two return as gw_field() does. */
int gw_query_uint(const struct gw_request *request, const char *name, uint32_t min, uint32_t max,
		  uint32_t *value);
int gw_query_enum(const struct gw_request *request, const char *name, const char *const *names,
		  int *value);
/* Decimal digits and nothing else. Keeps no cause. */
bool gw_parse_decimal(const char *text, uint32_t max, uint32_t *value);
/* gw_device_open() for the request's port, once. The device is closed with the request. */
struct gw_device *gw_request_device(struct gw_request *request, unsigned int flags);

/* Takes @value over. NULL passes a failure on, as in "return gw_reply(request, make_json());". */
int gw_reply(struct gw_request *request, struct json_object *value);
/* Takes @value over, and returns what prints alike in a tenth of the memory: for long lists. */
struct json_object *gw_freeze(struct json_object *value);
/* Copies @data. */
int gw_reply_data(struct gw_request *request, const char *type, const void *data, size_t len);
/*
 * A reply without end, such as text/event-stream. @read runs in the connection's thread, waits for
 * a second at most, and returns the octets that it has put, 0 to be called again, or -1 to end.
 * @release runs once in any case, perhaps in another thread: so give the stream a library context
 * of its own. At most GW_STREAMS_MAX run at a time.
 */
#define GW_STREAMS_MAX 16
int gw_reply_stream(struct gw_request *request, const char *type,
		    ssize_t (*read)(void *user, char *buffer, size_t size),
		    void (*release)(void *user), void *user);
/* After one of the above. It takes the place of a default, such as Content-Security-Policy. */
void gw_reply_header(struct gw_request *request, const char *name, const char *value);

/* Whether a token is configured. Without one, nobody may write. */
bool gw_has_token(void);

#endif /* GATEWAY_HTTP_H */
