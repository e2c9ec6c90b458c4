// SPDX-License-Identifier: GPL-2.0
/* The limit on requests a second. Those with the token count apart, so nobody can crowd them out. */
#include <netinet/in.h>
#include <pthread.h>
#include <string.h>

#include "core.h"

#define CLIENTS_MAX 64
#define RATE_MAX    1000000

struct client {
	struct in6_addr address;
	int64_t paid_until; /* each request costs its share of a second */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct client clients[2][CLIENTS_MAX];
static uint32_t rate = 2000;

/* A new address takes the place of the one that owes least. */
static struct client *find_client(struct client *table, const struct in6_addr *address)
{
	struct client *spare = table;

	for (struct client *client = table; client < table + CLIENTS_MAX; client++) {
		if (IN6_ARE_ADDR_EQUAL(&client->address, address))
			return client;
		if (client->paid_until < spare->paid_until)
			spare = client;
	}
	*spare = (struct client){ .address = *address };
	return spare;
}

int gw_count_request(const struct sockaddr *peer, bool has_token)
{
	struct in6_addr address = {};
	int64_t now = gw_now();
	struct client *client;
	bool allowed;

	if (peer->sa_family == AF_INET6)
		address = ((const struct sockaddr_in6 *)peer)->sin6_addr;
	else
		address.s6_addr32[3] = ((const struct sockaddr_in *)peer)->sin_addr.s_addr;

	pthread_mutex_lock(&lock);
	client = find_client(clients[has_token], &address);
	if (client->paid_until < now)
		client->paid_until = now;
	allowed = client->paid_until + IOLINK_SEC / rate <= now + IOLINK_SEC;
	if (allowed)
		client->paid_until += IOLINK_SEC / rate;
	pthread_mutex_unlock(&lock);
	return allowed ? 0 : gw_fail(GW_TOO_MANY, "an address may send %u requests a second", rate);
}

static int set_rate(const char *value)
{
	if (!gw_parse_decimal(value, RATE_MAX, &rate) || !rate)
		return gw_fail(GW_BAD_VALUE, "'%s' is not a number from 1 to %d", value, RATE_MAX);
	return 0;
}

static const struct gw_option options[] = {
	{ "rate", "NUMBER", "requests a second from one address (2000)", set_rate },
	{}
};

static const struct gw_module rate_module = { .name = "rate", .options = options };
GW_MODULE(rate_module);
