// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps slow clients from holding the server. Each part of a request has a deadline, which a
 * trickle of octets does not extend, and a new connection displaces the one that has waited longest.
 */
#include <microhttpd.h>
#include <pthread.h>
#include <signal.h>
#include <sys/queue.h>
#include <unistd.h>

#include "core.h"

#define INTERRUPT_ROUNDS 30

static const int seconds_allowed[] = {
	[GW_PHASE_WAITING] = GW_IDLE_SECONDS,
	[GW_PHASE_BODY] = 10,
	[GW_PHASE_UPLOAD] = 120,
	[GW_PHASE_SERVING] = 0,
	[GW_PHASE_SENDING] = 120,
};

struct connection {
	LIST_ENTRY(connection) link;
	int fd;
	pthread_t thread; /* known from its first request on */
	enum gw_phase phase;
	int64_t since;
	bool trusted; /* it has shown the token */
	bool dropped;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, connection) connections;

/* The server closes the descriptor only after gw_connection_remove(). */
static void drop(struct connection *connection)
{
	shutdown(connection->fd, SHUT_RDWR);
	connection->dropped = true;
}

static bool goes_before(const struct connection *one, const struct connection *other)
{
	return one->trusted == other->trusted ? one->since < other->since : other->trusted;
}

static void make_room(void)
{
	struct connection *connection, *victim = NULL;
	size_t count = 0;

	LIST_FOREACH(connection, &connections, link) {
		if (connection->dropped)
			continue;
		count++;
		if (connection->phase != GW_PHASE_SERVING &&
		    (!victim || goes_before(connection, victim)))
			victim = connection;
	}
	if (count > GW_CONNECTIONS_MAX && victim)
		drop(victim);
}

void *gw_connection_add(int fd)
{
	struct connection *connection = must(calloc(1, sizeof(*connection)));

	connection->fd = fd;
	connection->since = gw_now();
	pthread_mutex_lock(&lock);
	LIST_INSERT_HEAD(&connections, connection, link);
	make_room();
	pthread_mutex_unlock(&lock);
	return connection;
}

void gw_connection_remove(void *pointer)
{
	struct connection *connection = pointer;

	pthread_mutex_lock(&lock);
	LIST_REMOVE(connection, link);
	pthread_mutex_unlock(&lock);
	free(connection);
}

void gw_connection_enter(const struct gw_request *request, enum gw_phase phase)
{
	struct connection *connection = MHD_get_connection_info(request->connection,
								MHD_CONNECTION_INFO_SOCKET_CONTEXT)
						->socket_context;

	pthread_mutex_lock(&lock);
	connection->thread = pthread_self();
	connection->phase = phase;
	connection->since = gw_now();
	connection->trusted |= request->may_write;
	pthread_mutex_unlock(&lock);
}

static void drop_late(void)
{
	struct connection *connection;
	int64_t now = gw_now();

	pthread_mutex_lock(&lock);
	LIST_FOREACH(connection, &connections, link) {
		int64_t allowed = seconds_allowed[connection->phase] * IOLINK_SEC;

		if (allowed && !connection->dropped && now - connection->since > allowed)
			drop(connection);
	}
	pthread_mutex_unlock(&lock);
}

/* A signal ends the library's waits, and cancels their requests. */
static bool interrupt_handlers(void)
{
	struct connection *connection;
	bool any = false;

	pthread_mutex_lock(&lock);
	LIST_FOREACH(connection, &connections, link) {
		if (connection->phase == GW_PHASE_SERVING) {
			pthread_kill(connection->thread, GW_INTERRUPT);
			any = true;
		}
	}
	pthread_mutex_unlock(&lock);
	return any;
}

void gw_connections_interrupt(void)
{
	for (int round = 0; round < INTERRUPT_ROUNDS && interrupt_handlers(); round++)
		usleep(GW_TICK_NS / IOLINK_USEC);
}

static const struct gw_module connections_module = { .name = "connections", .tick = drop_late };
GW_MODULE(connections_module);
