/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tables of codes.c, for the standard definitions of descriptions. */
#ifndef LIBIOLINK_CODES_H
#define LIBIOLINK_CODES_H

#include <iolink-fault.h>
#include <iolink.h>

struct iol_code {
	uint16_t code;
	const char *text;
	const char *text_id; /* NULL unless a description can refer to the code */
	enum iolink_event_type type;
	enum iolink_fault_class fault_class; /* none: the qualifier decides */
};

/* NULL for a code that the specification does not define. */
const struct iol_code *iol_find_error_type(uint16_t error_type);
const struct iol_code *iol_find_device_event(uint16_t code);

#endif /* LIBIOLINK_CODES_H */
