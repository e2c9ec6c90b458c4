/* SPDX-License-Identifier: GPL-2.0 */
/* Netlink requests that the library would not let through. */
#ifndef SELFTESTS_CORE_REQUEST_H
#define SELFTESTS_CORE_REQUEST_H

#include <stdint.h>

struct attribute {
	uint16_t type;
	uint16_t len; /* 1, 2 or 4 for a number; otherwise that many zeros */
	uint32_t value;
};

struct answer {
	int error; /* an errno, or 0 */
	char text[128];
};

/* The attributes end with one of type 0. */
struct answer request_send(uint8_t command, const struct attribute *attributes);

#endif /* SELFTESTS_CORE_REQUEST_H */
