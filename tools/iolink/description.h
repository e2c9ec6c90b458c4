/* SPDX-License-Identifier: GPL-2.0 */
/* Which description (IODD) a verb uses. */
#ifndef IOLINK_DESCRIPTION_H
#define IOLINK_DESCRIPTION_H

#include <iolink-param.h>

#include "port.h"

enum {
	OPTION_IODD = 240,
	OPTION_NO_IODD,
	OPTION_LANG,
	OPTION_STRICT,
	OPTION_ANY_DEVICE,
};

#define DESCRIPTION_HELP                                                            \
	"The device's description (IODD) comes from the catalogue, unless:\n"       \
	"  --iodd IODD   use this file, product ID or VENDOR:DEVICE\n"              \
	"  --any-device  write and drive outputs even if that has other IDs\n"      \
	"  --no-iodd     use none\n"                                                \
	"  --lang LANG   texts in this language, such as de, where there are any\n" \
	"  --strict      refuse a description whose CRC stamp does not match\n"

struct description_options {
	const char *source;
	const char *language;
	bool none;
	bool strict;
	bool any_device;
};

extern struct description_options description_options;

/* As next_option(), with the options above; or with only --lang and --strict. */
int next_described_option(int argc, char **argv, const struct option *options);
int next_loading_option(int argc, char **argv, const struct option *options);

struct iolink_catalogue *description_catalogue(void);
/* VENDOR:DEVICE. Returns false if @text has another form. */
bool parse_device_ids(const char *text, uint32_t *vendor_id, uint32_t *device_id);
/* @iodd may be NULL. */
void warn_of_description(const struct iolink_iodd *iodd);
/* A file, a product ID or VENDOR:DEVICE. Prints the warnings of a file. Failure is fatal. */
struct iolink_iodd *description_load(const char *source);
/* That of --iodd, else the catalogue's; NULL if there is none. These last for ever. */
const struct iolink_iodd *description_find(uint32_t vendor_id, uint32_t device_id,
					   uint8_t revision);
const struct iolink_iodd *description_of(const struct iolink_status *status);
/*
 * NULL if the device has no description. One that is broken or does not fit is reported, and is
 * fatal for a verb that @writes: it would take a number for octets.
 */
struct iolink_binding *description_bind(struct iolink_port *port, bool writes);
/*
 * The same for process data. NULL also in the digital modes, and if the catalogue's description
 * has other lengths than the device, as that of a compatible product may.
 */
struct iolink_binding *description_bind_pd(struct iolink_port *port, bool writes);
/* Says that the port's device has no description, and what to do. Returns EXIT_FAILURE. */
int fail_undescribed(uint32_t id, const char *need);

enum iolink_role parse_role(const char *text);

#endif /* IOLINK_DESCRIPTION_H */
