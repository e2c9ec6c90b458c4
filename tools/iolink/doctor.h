/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of "iolink doctor" share. */
#ifndef IOLINK_DOCTOR_H
#define IOLINK_DOCTOR_H

#include "port.h"

enum finding_level {
	FINDING_OK,
	FINDING_WARNING,
	FINDING_PROBLEM,
};

/* doctor.c. @check is a fixed word for scripts; @advice is what to do, or NULL. */
void report_finding(enum finding_level level, const char *check, const char *advice,
		    const char *format, ...) __printf(4, 5);

/* doctor-board.c: modules and the SPI bus. Returns whether the subsystem is there to ask. */
bool examine_board(void);

/* doctor-ports.c: the chips that have probed, and their ports */
void examine_ports(void);

#endif /* IOLINK_DOCTOR_H */
