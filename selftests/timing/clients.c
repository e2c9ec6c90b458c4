// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "clients.h"

#define BATCH	  256
#define READY_MAX 128

static bool stopped(const struct client *client)
{
	return __atomic_load_n(&client->stop, __ATOMIC_RELAXED);
}

static void watch(int epoll, int fd, uint32_t index)
{
	struct epoll_event event = { .events = EPOLLIN, .data.u32 = index };

	if (epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event))
		err(1, "epoll");
}

static void take_samples(struct client *client, struct rack_port *port,
			 struct iolink_sample_buffer *buffer, uint64_t *last_seq, int64_t timeout)
{
	int count = iolink_port_read_samples(port->port, buffer, timeout);

	rack_require(port, count >= 0);
	for (int i = 0; i < count; i++) {
		const struct iolink_sample *sample = iolink_sample_buffer_get(buffer, i);
		uint64_t seq = iolink_sample_get_seq(sample);
		bool valid = iolink_sample_get_validity(sample) == IOLINK_VALID;

		client->done += valid;
		client->lost += !valid + (*last_seq ? seq - *last_seq - 1 : 0);
		*last_seq = seq;
	}
}

/* Samples keep coming, so a wait needs no timeout for the thread to see that it has to stop. */
static void *read_samples(void *arg)
{
	struct client *client = arg;
	struct rack *rack = client->rack;
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(BATCH);
	uint64_t *last_seq = calloc(rack->spec.ports, sizeof(*last_seq));
	int epoll = epoll_create1(EPOLL_CLOEXEC);
	struct epoll_event ready[READY_MAX];

	while (rack->spec.ports == 1 && !stopped(client))
		take_samples(client, rack->ports, buffer, last_seq, IOLINK_FOREVER);

	for (unsigned int i = 0; i < rack->spec.ports; i++)
		watch(epoll, iolink_port_get_sample_fd(rack->ports[i].port), i);
	while (!stopped(client)) {
		int count = epoll_wait(epoll, ready, READY_MAX, -1);

		for (int i = 0; i < count; i++)
			take_samples(client, &rack->ports[ready[i].data.u32], buffer,
				     &last_seq[ready[i].data.u32], 0);
	}

	close(epoll);
	free(last_seq);
	iolink_sample_buffer_free(buffer);
	return NULL;
}

static void submit(struct rack_port *port, bool write)
{
	static const uint8_t data[IOLINK_ISDU_MAX];
	uint64_t id;

	rack_require(port,
		     !(write ? iolink_port_submit_write(port->port, RACK_INDEX_OCTETS, 0, data,
							sizeof(data), &id) :
			       iolink_port_submit_read(port->port, RACK_INDEX_OCTETS, 0, &id)));
}

static void *exchange_parameters(void *arg)
{
	struct client *client = arg;
	struct rack *rack = client->rack;
	struct rack_port *ports = calloc(rack->spec.ports, sizeof(*ports));
	int epoll = epoll_create1(EPOLL_CLOEXEC);
	struct epoll_event ready;

	/* A context belongs to one thread, so this one opens the ports again. */
	for (unsigned int i = 0; i < rack->spec.ports; i++) {
		ports[i].ctx = iolink_context_new();
		ports[i].port = iolink_port_open(ports[i].ctx, i, IOLINK_OPEN_WRITE);
		rack_require(&ports[i],
			     ports[i].port && !iolink_port_set_queue(ports[i].port, 0, 0));
		watch(epoll, iolink_port_get_reply_fd(ports[i].port), i);
		submit(&ports[i], true);
		submit(&ports[i], false);
	}

	while (!stopped(client) && epoll_wait(epoll, &ready, 1, -1) == 1) {
		struct rack_port *port = &ports[ready.data.u32];
		const struct iolink_reply *reply;

		if (iolink_port_read_reply(port->port, 0, &reply, 0) != 1)
			continue;
		if (iolink_reply_get_result(reply) == IOLINK_RESULT_OK)
			client->done++;
		else
			client->lost++;
		submit(port, iolink_reply_is_write(reply));
	}

	for (unsigned int i = 0; i < rack->spec.ports; i++) {
		iolink_port_close(ports[i].port);
		iolink_context_free(ports[i].ctx);
	}
	close(epoll);
	free(ports);
	return NULL;
}

static void *hog(void *arg)
{
	/* A long block of instructions is what an emulator runs fastest. */
	while (!stopped(arg))
		asm volatile(".rept 200\nnop\n.endr");
	return NULL;
}

void client_start(struct client *client, struct rack *rack, enum client_kind kind)
{
	static void *(*const bodies[])(void *) = {
		[CLIENT_READER] = read_samples,
		[CLIENT_ISDU] = exchange_parameters,
		[CLIENT_HOG] = hog,
	};

	*client = (struct client){ .rack = rack };
	errno = pthread_create(&client->thread, NULL, bodies[kind], client);
	if (errno)
		err(1, "thread");
}

void client_stop(struct client *client)
{
	__atomic_store_n(&client->stop, true, __ATOMIC_RELAXED);
	pthread_join(client->thread, NULL);
}
