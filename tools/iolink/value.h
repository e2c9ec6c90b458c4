/* SPDX-License-Identifier: GPL-2.0 */
/* Parameters of a device: their addresses, and their values as people write them. */
#ifndef IOLINK_VALUE_H
#define IOLINK_VALUE_H

#include "items.h"

/* value.c */

enum value_kind {
	VALUE_OCTETS,
	VALUE_TEXT,
	VALUE_UNSIGNED,
	VALUE_SIGNED,
	VALUE_FLOAT,
};

struct value_type {
	const char *name;
	enum value_kind kind;
	size_t len; /* of a number */
};

struct value {
	uint8_t data[IOLINK_ISDU_MAX];
	size_t len;
};

/* What is wrong with the input of these two is a usage error. */
const struct value_type *value_type_find(const char *name);
void value_parse(struct value *value, const struct value_type *type, const char *text);
/* The others need a value that fits. */
bool value_fits(const struct value *value, const struct value_type *type);
/* Escaped text to free(). */
char *value_format(const struct value *value, const struct value_type *type);
/* Adds a number or a string; octets are a string of hexadecimal digits. */
void js_value(struct json_object *object, const char *key, const struct value *value,
	      const struct value_type *type);

/* parameter.c */

#define INDEX_DATA_STORAGE    0x03
#define INDEX_PROFILES	      0x0d
#define INDEX_PRODUCT_ID      0x13
#define INDEX_DEVICE_STATUS   0x24
#define INDEX_DETAILED_STATUS 0x25

/* What the specification puts at the same index in every device. */
struct standard_parameter {
	uint16_t index;
	const char *name;
	const char *type;
};

/* NULL past the last one. */
const struct standard_parameter *standard_parameter(size_t position);

/* What "read" and "write" have in common. */
struct parameter_request {
	const char *port_name;
	const char *name; /* the parameter as it was given */
	bool addressed; /* index and subindex are known */
	bool standard_name;
	uint16_t index;
	uint8_t subindex;
	const struct value_type *type;
	bool type_given;
	int64_t timeout_ns;
	uint32_t generation;
	struct iolink_port *port; /* NULL if it cannot be opened */
	struct iolink_binding *binding;
	const struct iolink_variable *variable; /* NULL if the parameter is not described */
};

#define PARAMETER_HELP                                                                      \
	"PARAMETER is a name or ID from the device's description, with .ITEM for a part;\n" \
	"INDEX[.SUBINDEX]; or a standard name. A described value is a name, a number in\n"  \
	"its unit, or raw:NUMBER. Any other is text or a number where the standard says\n"  \
	"so, and else hexadecimal octets. Index 0 and 1 are the direct parameter pages.\n"  \
	"\n"                                                                                \
	"Options:\n"                                                                        \
	"  --raw           the value is hexadecimal octets\n"                               \
	"  --type TYPE     it is text, u8, u16, u32, u64, s8, s16, s32, s64 or f32\n"       \
	"  --timeout TIME  cancel the request after this long\n"                            \
	"  --generation N  fail unless this link, as 'iolink info' numbers it, is up\n"     \
	"  --names         list the described parameters or, with no PORT, the standard\n"  \
	"\n" DESCRIPTION_HELP

/* Takes the options and the first two operands. Returns false if --names was all to do. */
bool parameter_parse(struct parameter_request *request, int argc, char **argv);
/* Finds the parameter in the device's description, if there is one. Sends nothing. */
void parameter_resolve(struct parameter_request *request, bool writes);
/* Makes the port ready for a request by index, or ends the program with the cause. */
void parameter_open(struct parameter_request *request, unsigned int flags);
void parameter_close(struct parameter_request *request);
struct json_object *js_parameter(const struct parameter_request *request,
				 const struct value *value);
/* The same for a described parameter. Fills @items, for the caller to clear. */
struct json_object *js_described(const struct parameter_request *request,
				 struct iolink_layout *layout, struct items *items);

#endif /* IOLINK_VALUE_H */
