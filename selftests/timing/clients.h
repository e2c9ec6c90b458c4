/* SPDX-License-Identifier: GPL-2.0 */
/* What applications do to a rack while it is measured, each in a thread of its own. */
#ifndef SELFTESTS_CLIENTS_H
#define SELFTESTS_CLIENTS_H

#include "rack.h"

enum client_kind {
	CLIENT_READER, /* takes every sample of every port */
	CLIENT_ISDU, /* keeps 232-octet requests queued on every port */
	CLIENT_HOG, /* never sleeps */
};

struct client {
	struct rack *rack;
	pthread_t thread;
	bool stop;
	uint64_t done; /* valid samples, or successful requests */
	uint64_t lost; /* samples that were skipped or invalid, or requests that failed */
};

void client_start(struct client *client, struct rack *rack, enum client_kind kind);
void client_stop(struct client *client);

#endif /* SELFTESTS_CLIENTS_H */
