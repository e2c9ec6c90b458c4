// SPDX-License-Identifier: GPL-2.0
/* The HTTP server: takes each request through the guards to its handler, and sends the reply. */
#include <microhttpd.h>
#include <string.h>

#include "core.h"

#define CONNECTION_MEMORY (32 << 10) /* holds the head of a request */
#define STACK_SIZE	  (512 << 10)
#define TLS_PRIORITIES	  "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"

struct exchange {
	struct gw_request request;
	struct gw_body body;
	bool failed; /* while the body came in; the thread has the cause */
};

static struct MHD_Daemon *server;

static const char *const default_headers[][2] = {
	{ "Cache-Control", "no-store" },
	{ "Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'; sandbox" },
	{ "Cross-Origin-Opener-Policy", "same-origin" },
	{ "Cross-Origin-Resource-Policy", "same-origin" },
	{ "Referrer-Policy", "same-origin" },
	{ "X-Content-Type-Options", "nosniff" },
	{ "X-Frame-Options", "DENY" },
};

static enum MHD_Result respond(struct gw_request *request, int ret)
{
	unsigned int status = MHD_HTTP_OK;

	if (ret && gw_error()->code == GW_LOG_IN && request->route->without_token) {
		status = request->route->without_token(request);
	} else if (ret) {
		status = gw_error_status();
		gw_reply(request, gw_error_json());
		if (status == MHD_HTTP_UNAUTHORIZED)
			gw_reply_header(request, "WWW-Authenticate",
					"Basic realm=\"Any user name, and the token as password\"");
		if (status == MHD_HTTP_TOO_MANY_REQUESTS)
			gw_reply_header(request, "Retry-After", "1");
	} else if (!request->response) {
		status = MHD_HTTP_NO_CONTENT;
		gw_reply_data(request, NULL, "", 0);
	}
	for (size_t i = 0; i < ARRAY_SIZE(default_headers); i++)
		if (!MHD_get_response_header(request->response, default_headers[i][0]))
			gw_reply_header(request, default_headers[i][0], default_headers[i][1]);
	gw_connection_enter(request, request->streams ? GW_PHASE_SERVING : GW_PHASE_SENDING);
	return MHD_queue_response(request->connection, status, request->response);
}

/* Whoever is refused learns nothing of the paths, and none of the body is read. */
static int admit(struct exchange *exchange, const char *method, const char *path)
{
	struct gw_request *request = &exchange->request;
	int unknown;

	if (!strcmp(method, "HEAD"))
		method = "GET";
	unknown = gw_route_find(request, method, path);
	if (gw_guard(request, method) || unknown || gw_body_begin(&exchange->body, request))
		return -1;
	gw_connection_enter(request, exchange->body.path ? GW_PHASE_UPLOAD : GW_PHASE_BODY);
	return 0;
}

static int serve(struct exchange *exchange)
{
	struct gw_request *request = &exchange->request;
	int ret;

	gw_connection_enter(request, GW_PHASE_SERVING);
	if (gw_is_stopping())
		exchange->failed = gw_fail(GW_INTERNAL, "the gateway is stopping");
	ret = exchange->failed || gw_route_resolve(request) ||
	      gw_body_end(&exchange->body, request) || request->route->handle(request);
	/* Before the reply, which a slow client may take long to fetch. */
	gw_device_close(request->device);
	json_object_put(request->body);
	gw_body_free(&exchange->body);
	return ret;
}

static enum MHD_Result on_request(void *user __maybe_unused, struct MHD_Connection *connection,
				  const char *path, const char *method,
				  const char *version __maybe_unused, const char *data, size_t *len,
				  void **state)
{
	struct exchange *exchange = *state;

	if (!exchange) {
		exchange = must(calloc(1, sizeof(*exchange)));
		exchange->request.connection = connection;
		*state = exchange;
		return admit(exchange, method, path) ? respond(&exchange->request, -1) : MHD_YES;
	}
	if (!*len)
		return respond(&exchange->request, serve(exchange));
	/* No reply is possible in the middle of a body, so the rest is skipped until its deadline. */
	if (!exchange->failed)
		exchange->failed = gw_body_add(&exchange->body, data, *len);
	*len = 0;
	return MHD_YES;
}

static void on_completed(void *user __maybe_unused,
			 struct MHD_Connection *connection __maybe_unused, void **state,
			 enum MHD_RequestTerminationCode why __maybe_unused)
{
	struct exchange *exchange = *state;

	if (!exchange)
		return;
	gw_connection_enter(&exchange->request, GW_PHASE_WAITING);
	if (exchange->request.response)
		MHD_destroy_response(exchange->request.response);
	gw_body_free(&exchange->body);
	free(exchange->request.path);
	free(exchange);
	*state = NULL;
}

static void on_connection(void *user __maybe_unused, struct MHD_Connection *connection,
			  void **state, enum MHD_ConnectionNotificationCode what)
{
	if (what == MHD_CONNECTION_NOTIFY_STARTED)
		*state =
			gw_connection_add(MHD_get_connection_info(connection,
								  MHD_CONNECTION_INFO_CONNECTION_FD)
						  ->connect_fd);
	else
		gw_connection_remove(*state);
}

static size_t keep_escapes(void *user __maybe_unused,
			   struct MHD_Connection *connection __maybe_unused, char *text)
{
	return strlen(text);
}

int gw_server_start(void)
{
	unsigned int flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD |
			     MHD_USE_ITC | (gw_listener.key ? MHD_USE_TLS : 0);
	struct MHD_OptionItem tls[] = {
		{ gw_listener.key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, gw_listener.key },
		{ MHD_OPTION_HTTPS_MEM_CERT, 0, gw_listener.certificate },
		{ MHD_OPTION_HTTPS_PRIORITIES, 0, TLS_PRIORITIES },
		{ MHD_OPTION_END, 0, NULL },
	};
	struct MHD_OptionItem options[] = {
		{ MHD_OPTION_LISTEN_SOCKET, gw_listener.fd, NULL },
		/* With room for those that were displaced, and whose threads have yet to end. */
		{ MHD_OPTION_CONNECTION_LIMIT, 2 * GW_CONNECTIONS_MAX, NULL },
		{ MHD_OPTION_CONNECTION_TIMEOUT, GW_IDLE_SECONDS, NULL },
		{ MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY, NULL },
		{ MHD_OPTION_THREAD_STACK_SIZE, STACK_SIZE, NULL },
		{ MHD_OPTION_ARRAY, 0, tls },
		{ MHD_OPTION_END, 0, NULL },
	};

	server = MHD_start_daemon(flags, 0, NULL, NULL, on_request, NULL, MHD_OPTION_ARRAY, options,
				  MHD_OPTION_NOTIFY_COMPLETED, on_completed, NULL,
				  MHD_OPTION_NOTIFY_CONNECTION, on_connection, NULL,
				  MHD_OPTION_UNESCAPE_CALLBACK, keep_escapes, NULL, MHD_OPTION_END);
	if (server)
		return 0;
	return gw_fail(GW_INTERNAL, "cannot start the server%s",
		       gw_listener.key ? ": do the certificate and the key belong together?" : "");
}

void gw_server_stop(void)
{
	gw_connections_interrupt();
	if (server)
		MHD_stop_daemon(server);
}
