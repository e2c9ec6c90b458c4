// SPDX-License-Identifier: GPL-2.0
/* Receives the body of a request: JSON in memory, an upload in a file. */
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "core.h"

#define UPLOADS_MAX 2

static atomic_int uploads;

/* None of these types can come from a form, or from another site without a preflight. */
static int check_type(const struct gw_request *request, const char *const *types)
{
	const char *type = gw_header(request, "Content-Type") ?: "";
	size_t len = strcspn(type, "; \t");

	for (const char *const *name = types; *name; name++)
		if (len == strlen(*name) && !strncasecmp(type, *name, len))
			return 0;
	return gw_fail_choice(GW_BAD_MEDIA_TYPE, "Content-Type", types);
}

static int fail_size(size_t max)
{
	return gw_fail(GW_TOO_LARGE, "the body may have %zu octets", max);
}

static int begin_upload(struct gw_body *body)
{
	if (gw_make_state_directory())
		return -1;
	body->path = format_text("%s/upload-XXXXXX", gw_state_directory());
	body->fd = -1;
	if (++uploads > UPLOADS_MAX)
		return gw_fail(GW_LOCKED, "%d uploads are under way already", UPLOADS_MAX);
	body->fd = mkostemp(body->path, O_CLOEXEC);
	return body->fd < 0 ? gw_fail(GW_INTERNAL, "cannot create %s: %m", body->path) : 0;
}

static bool takes_body(const struct gw_route *route)
{
	return gw_name_index(GW_NAMES("GET", "DELETE"), route->method) < 0 &&
	       !(route->flags & GW_ROUTE_NO_BODY);
}

int gw_body_begin(struct gw_body *body, const struct gw_request *request)
{
	unsigned long long len = strtoull(gw_header(request, "Content-Length") ?: "", NULL, 10);
	bool upload = request->route->flags & GW_ROUTE_UPLOAD;
	size_t max = upload ? GW_UPLOAD_MAX : GW_BODY_MAX;

	if (len > max)
		return fail_size(max);
	if (!takes_body(request->route))
		return 0;
	if (!len && !gw_header(request, "Transfer-Encoding"))
		return gw_fail(GW_NO_CONTENT, "the request has no body");
	if (!upload)
		return check_type(request, GW_NAMES("application/json"));
	if (check_type(request, GW_NAMES("application/xml", "text/xml", "application/zip",
					 "application/octet-stream")))
		return -1;
	return begin_upload(body);
}

int gw_body_add(struct gw_body *body, const char *data, size_t len)
{
	size_t max = body->path ? GW_UPLOAD_MAX : GW_BODY_MAX;

	if (len > max - body->len)
		return fail_size(max);
	body->len += len;
	if (!body->path) {
		body->text = must(realloc(body->text, body->len));
		memcpy(body->text + body->len - len, data, len);
		return 0;
	}
	while (len) {
		ssize_t written = write(body->fd, data, len);

		if (written < 0)
			return gw_fail(GW_IODD_NO_ROOM, "cannot write %s: %m", body->path);
		data += written;
		len -= written;
	}
	return 0;
}

int gw_body_end(struct gw_body *body, struct gw_request *request)
{
	if (!takes_body(request->route))
		return 0;
	if (!body->len)
		return gw_fail(GW_NO_CONTENT, "the request has no body");
	request->upload = body->path;
	if (!body->path)
		request->body = gw_parse_json(body->text, body->len);
	return request->upload || request->body ? 0 : -1;
}

void gw_body_free(struct gw_body *body)
{
	if (body->path) {
		if (body->fd >= 0) {
			unlink(body->path);
			close(body->fd);
		}
		uploads--;
	}
	free(body->path);
	free(body->text);
	*body = (struct gw_body){};
}
