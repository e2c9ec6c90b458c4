// SPDX-License-Identifier: GPL-2.0
/* Who may read and who may write: the token, and the checks against other sites in a browser. */
#include <arpa/inet.h>
#include <microhttpd.h>
#include <string.h>

#include "core.h"

#define TOKEN_MIN      16
#define TOKEN_MAX      256
#define TOKEN_FILE_MAX 4096

static char token[TOKEN_MAX + 1];

bool gw_has_token(void)
{
	return *token;
}

static int take_token(const char *path, const char *text)
{
	static const char blanks[] = " \t\r\n";
	size_t len = 0;

	text += strspn(text, blanks);
	while (text[len] > ' ' && text[len] <= '~')
		len++;
	if (len < TOKEN_MIN || len > TOKEN_MAX || text[len + strspn(text + len, blanks)])
		return gw_fail(GW_BAD_VALUE, "%s has to hold one word of %d to %d ASCII characters",
			       path, TOKEN_MIN, TOKEN_MAX);
	memset(token, 0, sizeof(token));
	memcpy(token, text, len);
	return 0;
}

static int load_token(const char *path)
{
	char *text = gw_read_secret(path, TOKEN_FILE_MAX);
	int ret = text ? take_token(path, text) : -1;

	free(text);
	return ret;
}

/* In a time that does not tell how much of it is right. */
static bool is_token(const char *text)
{
	volatile unsigned char difference = strlen(text) > TOKEN_MAX;
	char padded[sizeof(token)] = {};

	memcpy(padded, text, strnlen(text, TOKEN_MAX));
	for (size_t i = 0; i < sizeof(token); i++)
		difference |= padded[i] ^ token[i];
	return !difference && gw_has_token();
}

const char *gw_header(const struct gw_request *request, const char *name)
{
	return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

/* As a bearer token; or as the password of any user, which is all that a browser can ask for. */
static bool carries_token(const struct gw_request *request)
{
	const char *value = gw_header(request, "Authorization");
	char *user, *password = NULL;
	bool found;

	if (!value)
		return false;
	if (!strncasecmp(value, "Bearer ", strlen("Bearer ")))
		return is_token(value + strlen("Bearer "));
	user = MHD_basic_auth_get_username_password(request->connection, &password);
	found = password && is_token(password);
	MHD_free(user);
	MHD_free(password);
	return found;
}

static bool is_loopback_net(struct in_addr address)
{
	return ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

bool gw_is_loopback(const struct sockaddr *address)
{
	const struct sockaddr_in6 *six = (const void *)address;
	const struct sockaddr_in *four = (const void *)address;

	if (address->sa_family == AF_INET6)
		return IN6_IS_ADDR_LOOPBACK(&six->sin6_addr);
	return is_loopback_net(four->sin_addr);
}

/* A site can point its own name at 127.0.0.1, but the browser still sends that name. */
static bool names_loopback(const char *host)
{
	size_t len = *host == '[' ? strcspn(host, "]") + 1 : strcspn(host, ":");
	struct in_addr four;
	char name[INET6_ADDRSTRLEN] = "";
	uint32_t port;

	if (len >= sizeof(name) || len > strlen(host) ||
	    (host[len] &&
	     (host[len] != ':' || !gw_parse_decimal(host + len + 1, UINT16_MAX, &port))))
		return false;
	memcpy(name, host, len);
	return !strcasecmp(name, "localhost") || !strcmp(name, "[::1]") ||
	       (inet_pton(AF_INET, name, &four) == 1 && is_loopback_net(four));
}

static bool is_own_origin(const char *origin, const char *host)
{
	const char *scheme = gw_listener.key ? "https://" : "http://";

	return host && !strncmp(origin, scheme, strlen(scheme)) &&
	       !strcasecmp(origin + strlen(scheme), host);
}

static bool is_page(const struct gw_request *request)
{
	return request->route && request->route->flags & GW_ROUTE_PAGE;
}

static int check_site(const struct gw_request *request)
{
	const char *host = gw_header(request, "Host"), *origin = gw_header(request, "Origin");
	const char *site = gw_header(request, "Sec-Fetch-Site");
	const char *destination = gw_header(request, "Sec-Fetch-Dest");

	/* Elsewhere any name will do, since nothing is served without the token. */
	if (gw_listener.loopback && (!host || !names_loopback(host)))
		return gw_fail(GW_DENIED, "the Host header has to name localhost or its address");
	if (origin && !is_own_origin(origin, host))
		return gw_fail(GW_DENIED, "the request comes from another origin");
	if (site && gw_name_index(GW_NAMES("same-origin", "none"), site) < 0 &&
	    !(is_page(request) && destination && !strcmp(destination, "document")))
		return gw_fail(GW_DENIED, "the request comes from another site");
	return 0;
}

int gw_guard(struct gw_request *request, const char *method)
{
	const union MHD_ConnectionInfo *info =
		MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
	bool reads = !strcmp(method, "GET");

	/* First, so that another site cannot use up the rate of the user's own requests. */
	if (check_site(request))
		return -1;
	request->may_write = carries_token(request);
	if (gw_count_request(info->client_addr, request->may_write))
		return -1;
	if (request->may_write || (reads && gw_listener.loopback))
		return 0;
	if (!gw_has_token())
		return gw_fail(GW_DENIED, "the gateway is read-only: no token is configured");
	if (gw_header(request, "Authorization") && !is_page(request))
		return gw_fail(GW_DENIED, "the token is wrong");
	return gw_fail(is_page(request) ? GW_LOG_IN : GW_DENIED,
		       "this needs the token, as in 'Authorization: Bearer TOKEN'");
}

static const struct gw_option options[] = {
	{ "token-file", "FILE", "the token that allows changes, and any access beyond loopback",
	  load_token },
	{}
};

static const struct gw_module guards_module = { .name = "guards", .options = options };
GW_MODULE(guards_module);
