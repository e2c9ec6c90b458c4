// SPDX-License-Identifier: GPL-2.0
/* What a handler answers with. */
#include <microhttpd.h>
#include <stdatomic.h>
#include <string.h>

#include "core.h"

#define STREAM_BLOCK (16 << 10)

struct stream {
	ssize_t (*read)(void *user, char *buffer, size_t size);
	void (*release)(void *user);
	void *user;
};

static atomic_int streams;

static int set_response(struct gw_request *request, struct MHD_Response *response, const char *type)
{
	if (request->response)
		MHD_destroy_response(request->response);
	request->response = must(response);
	request->streams = false;
	if (type)
		gw_reply_header(request, "Content-Type", type);
	return 0;
}

void gw_reply_header(struct gw_request *request, const char *name, const char *value)
{
	MHD_add_response_header(request->response, name, value);
}

int gw_reply_data(struct gw_request *request, const char *type, const void *data, size_t len)
{
	return set_response(request,
			    MHD_create_response_from_buffer(len, (void *)data,
							    MHD_RESPMEM_MUST_COPY),
			    type);
}

int gw_reply(struct gw_request *request, struct json_object *value)
{
	char *text;
	size_t len;

	if (!value)
		return -1;
	/* A reply is often shown in a terminal, so it has no raw control characters. */
	text = text_escape_json(js_line(value));
	len = strlen(text);
	text[len] = '\n';
	gw_reply_data(request, "application/json", text, len + 1);
	free(text);
	json_object_put(value);
	return 0;
}

static ssize_t read_stream(void *pointer, uint64_t position __maybe_unused, char *buffer,
			   size_t size)
{
	struct stream *stream = pointer;
	ssize_t len = gw_is_stopping() ? -1 : stream->read(stream->user, buffer, size);

	return len < 0 ? MHD_CONTENT_READER_END_OF_STREAM : len;
}

static void release_stream(void *pointer)
{
	struct stream *stream = pointer;

	stream->release(stream->user);
	free(stream);
	streams--;
}

int gw_reply_stream(struct gw_request *request, const char *type,
		    ssize_t (*read)(void *user, char *buffer, size_t size),
		    void (*release)(void *user), void *user)
{
	struct stream *stream = must(malloc(sizeof(*stream)));

	*stream = (struct stream){ read, release, user };
	if (++streams > GW_STREAMS_MAX) {
		release_stream(stream);
		return gw_fail(GW_TOO_MANY, "%d streams are open already", GW_STREAMS_MAX);
	}
	set_response(request,
		     MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK, read_stream,
						       stream, release_stream),
		     type);
	request->streams = true;
	return 0;
}

struct json_object *gw_freeze(struct json_object *value)
{
	struct json_object *frozen = must(json_object_new_boolean(false));

	json_object_set_serializer(frozen, json_object_userdata_to_json_string,
				   format_text("%s", js_line(value)), json_object_free_userdata);
	json_object_put(value);
	return frozen;
}
