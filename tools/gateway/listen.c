// SPDX-License-Identifier: GPL-2.0
/* The address that the gateway listens on, and its certificate. */
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>

#include "core.h"

#define DEFAULT_ADDRESS "127.0.0.1:8080"

struct gw_listener gw_listener;
static struct addrinfo *address;

static int set_address(const char *value)
{
	struct addrinfo hints = { .ai_flags = AI_NUMERICHOST | AI_NUMERICSERV,
				  .ai_socktype = SOCK_STREAM };
	char *copy = format_text("%s", value), *port = strrchr(copy, ':');
	const char *host = copy;
	uint32_t number;
	bool valid = port && gw_parse_decimal(port + 1, UINT16_MAX, &number);

	if (valid) {
		*port = '\0';
		if (*host == '[' && port[-1] == ']') {
			port[-1] = '\0';
			host++;
		} else if (!strcmp(host, "localhost")) {
			host = "127.0.0.1";
		} else {
			hints.ai_family = AF_INET;
		}
		if (address)
			freeaddrinfo(address);
		valid = !getaddrinfo(host, port + 1, &hints, &address);
	}
	free(copy);
	if (valid)
		return 0;
	return gw_fail(GW_BAD_VALUE, "'%s' is not like " DEFAULT_ADDRESS " or [::1]:8080", value);
}

static int load_pem(const char *path, bool secret, char **pem)
{
	free(*pem);
	*pem = gw_read_pem(path, secret);
	return *pem ? 0 : -1;
}

static int set_certificate(const char *path)
{
	return load_pem(path, false, &gw_listener.certificate);
}

static int set_key(const char *path)
{
	return load_pem(path, true, &gw_listener.key);
}

static char *make_url(const struct sockaddr *socket_address, socklen_t len)
{
	bool brackets = socket_address->sa_family == AF_INET6;
	char host[NI_MAXHOST] = "", port[NI_MAXSERV] = "";

	getnameinfo(socket_address, len, host, sizeof(host), port, sizeof(port),
		    NI_NUMERICHOST | NI_NUMERICSERV);
	return format_text("%s://%s%s%s:%s/", gw_listener.key ? "https" : "http",
			   brackets ? "[" : "", host, brackets ? "]" : "", port);
}

int gw_listen(void)
{
	struct sockaddr_storage bound = {};
	socklen_t len = sizeof(bound);
	int fd, on = 1;

	if (!address && set_address(DEFAULT_ADDRESS))
		return -1;
	if (!gw_listener.key != !gw_listener.certificate)
		return gw_fail(GW_BAD_VALUE, "TLS needs both --tls-certificate and --tls-key");
	gw_listener.url = make_url(address->ai_addr, address->ai_addrlen);
	gw_listener.loopback = gw_is_loopback(address->ai_addr);
	if (!gw_listener.loopback && !gw_has_token())
		return gw_fail(GW_DENIED, "%s is not on loopback, so it needs --token-file",
			       gw_listener.url);

	fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    bind(fd, address->ai_addr, address->ai_addrlen) || listen(fd, GW_CONNECTIONS_MAX) ||
	    getsockname(fd, (struct sockaddr *)&bound, &len))
		return gw_fail(GW_INTERNAL, "cannot listen on %s: %m", gw_listener.url);
	gw_listener.fd = fd;
	free(gw_listener.url);
	gw_listener.url = make_url((struct sockaddr *)&bound, len);
	if (!gw_listener.loopback && !gw_listener.key)
		gw_log("without TLS, whoever sees the network's traffic can read the token");
	return 0;
}

static const struct gw_option options[] = {
	{ "listen", "ADDRESS:PORT", "where to listen (" DEFAULT_ADDRESS "); port 0 is any free one",
	  set_address },
	{ "tls-certificate", "FILE", "serve HTTPS with this certificate chain, in PEM",
	  set_certificate },
	{ "tls-key", "FILE", "its private key, in PEM", set_key },
	{}
};

static const struct gw_module listen_module = { .name = "listen", .options = options };
GW_MODULE(listen_module);
