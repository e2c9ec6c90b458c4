/* SPDX-License-Identifier: GPL-2.0 */
/* The options that describe a device. iolink-simdev and "iolink sim add" both take them. */
#ifndef SIMDEV_SPEC_H
#define SIMDEV_SPEC_H

#include <getopt.h>

#include "../simdev.h"
#include "profile.h"

#define SPEC_NAME_MAX	 64
#define SPEC_SERIAL_MAX	 16
#define SPEC_OPTIONS_MAX 48
/* The values of the options count up from here, clear of all letters. */
#define SPEC_OPTION_FIRST 128

#define SPEC_HELP                                                                         \
	"  --iodd IODD           be a twin of the product that IODD describes\n"          \
	"  --variant ID          which of its products (the first)\n"                     \
	"  --profile ID          be a smart sensor of this type: 0x10 or SSP4.1.1\n"      \
	"  --class ID            with this extension: 0x800c or control; repeatable\n"    \
	"  --teach-time TIME     how long each step of its teach is busy (20ms)\n"        \
	"  --rate RATE           com1, com2 or com3 (com3)\n"                             \
	"  --revision N.N        of the protocol (1.1)\n"                                 \
	"  --cycle TIME          shortest cycle, 0 for unstated (2ms, or what fits)\n"    \
	"  --pdin SIZE           input: 0 to 32 octets, or 1bit to 16bit (4)\n"           \
	"  --pdout SIZE          output, likewise (1)\n"                                  \
	"  --od N                on-request octets in OPERATE: 1, 2, 8 or 32 (fewest)\n"  \
	"  --preoperate-od N     the same in PREOPERATE (2)\n"                            \
	"  --interleaved         interleave process data although the revision is 1.1\n"  \
	"  --no-isdu             have no parameters beyond the direct parameter pages\n"  \
	"  --no-sio              never drive C/Q as a switching output\n"                 \
	"  --no-storage          have no data storage\n"                                  \
	"  --vendor-id N         (65000)\n"                                               \
	"  --device-id N         (1)\n"                                                   \
	"  --compatible-id N     a device ID that the master may write; up to 8 times\n"  \
	"  --vendor-name TEXT    (IO-Link for Linux)\n"                                   \
	"  --product-name TEXT   (Simulated distance sensor)\n"                           \
	"  --serial TEXT         (a new one each time)\n"                                 \
	"  --reply-delay BITS    before a reply; the standard allows 1 to 10 (1)\n"       \
	"  --reply-gap BITS      between its octets; the standard allows 0 to 3 (0)\n"    \
	"  --busy TIME           how long each parameter request takes (0)\n"             \
	"  --boot TIME           from power-on until it can be woken (0)\n"               \
	"  --watchdog TIME       silence until outputs drop (4 cycles, at least 100ms)\n" \
	"  --input SOURCE        sensor, counter, mirror or fixed octets (sensor)\n"      \
	"  --event-period TIME   raise notification 0x1800 this often (never)\n"          \
	"  --flaw NAME           be broken on purpose; a wrong NAME lists them all\n"

enum input_source {
	INPUT_SENSOR,
	INPUT_COUNTER,
	INPUT_MIRROR,
	INPUT_FIXED,
};

extern const char *const input_source_names[];

struct input {
	enum input_source source;
	uint8_t fixed[SIMDEV_PD_MAX];
};

/* The texts are borrowed from the command line. */
struct spec {
	struct simdev_config config;
	const char *vendor_name;
	const char *product_name;
	const char *serial;
	const char *input_text;
	struct input input;
	uint32_t event_period_us;
	struct profile profile;
	uint32_t teach_us;
	bool no_storage;
	uint32_t flaws; /* a bit for each enum flaw */
	uint64_t given; /* a bit for each option */
	const char *iodd_text;
	const char *variant_text;
	struct iolink_iodd *iodd; /* NULL for the built-in sensor */
	const struct iolink_variant *variant;
};

void spec_init(struct spec *spec);
/* Fills @all, which has SPEC_OPTIONS_MAX entries, with the options of a device and then @own. */
void spec_options(struct option *all, const struct option *own);
/* Takes an option whose value is at least SPEC_OPTION_FIRST. */
bool spec_take(struct spec *spec, struct why *why, int option, const char *text);
/* Whether an argument looks like the path of a description. */
bool spec_is_path(const char *text);
void spec_release(struct spec *spec);
/* After product_load(), if there is a description: works out the defaults, and checks them. */
bool spec_finish(struct spec *spec, struct why *why);
bool spec_parse_input(struct why *why, const char *text, unsigned int bits, struct input *input);

#endif /* SIMDEV_SPEC_H */
