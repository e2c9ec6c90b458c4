/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* libiolink: the kind of fault behind a standard event code. It needs no description. */
#ifndef LIBIOLINK_FAULT_H
#define LIBIOLINK_FAULT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

/**
 * enum iolink_fault_class - what has gone wrong, as a controller's diagnosis would group it
 * @IOLINK_FAULT_NONE: the event is no fault
 * @IOLINK_FAULT_SHORT_CIRCUIT: "short-circuit"
 * @IOLINK_FAULT_UNDERVOLTAGE: "undervoltage"
 * @IOLINK_FAULT_OVERVOLTAGE: "overvoltage"
 * @IOLINK_FAULT_OVERLOAD: "overload"
 * @IOLINK_FAULT_OVERTEMPERATURE: "overtemperature"
 * @IOLINK_FAULT_WIRE_BREAK: "wire-break"
 * @IOLINK_FAULT_ABOVE_LIMIT: "above-limit"
 * @IOLINK_FAULT_BELOW_LIMIT: "below-limit"
 * @IOLINK_FAULT_GENERAL: "general": any other warning or error, a vendor's own among them
 */
enum iolink_fault_class {
	IOLINK_FAULT_NONE,
	IOLINK_FAULT_SHORT_CIRCUIT,
	IOLINK_FAULT_UNDERVOLTAGE,
	IOLINK_FAULT_OVERVOLTAGE,
	IOLINK_FAULT_OVERLOAD,
	IOLINK_FAULT_OVERTEMPERATURE,
	IOLINK_FAULT_WIRE_BREAK,
	IOLINK_FAULT_ABOVE_LIMIT,
	IOLINK_FAULT_BELOW_LIMIT,
	IOLINK_FAULT_GENERAL,
};

enum iolink_fault_class iolink_event_code_class(uint8_t qualifier, uint16_t code);
const char *iolink_fault_class_name(enum iolink_fault_class fault_class);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* LIBIOLINK_FAULT_H */
