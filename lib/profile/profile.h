/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What one device declares, and the tables of the specifications that give it meaning. */
#ifndef LIBIOLINK_PROFILE_PROFILE_H
#define LIBIOLINK_PROFILE_PROFILE_H

#include <iolink-profile.h>

#include "../internal.h"

#define IOL_IDS_MAX	     (IOLINK_ISDU_MAX / 2)
#define IOL_CHANNELS_MAX     4
#define IOL_SIGNALS_IN_BLOCK 8
#define IOL_SIGNALS_MAX	     (IOL_CHANNELS_MAX * IOL_SIGNALS_IN_BLOCK)
#define IOL_OBJECTS_MAX	     (32 + 2 * IOL_SIGNALS_MAX)
#define IOL_PROBLEMS_MAX     16
#define IOL_PD_BITS_MAX	     (8 * IOLINK_PD_MAX)
#define IOL_DESCRIPTOR_LEN   3
#define IOL_MDC_LEN	     11
#define IOL_TAG_LEN	     32

enum iol_id {
	IOL_PROFILE_COMMON = 0x4000,
	IOL_CLASS_IDENTIFICATION = 0x8000,
	IOL_CLASS_MAPPING = 0x8002,
	IOL_CLASS_DIAGNOSIS = 0x8003,
	IOL_CLASS_FIXED = 0x8005,
	IOL_CLASS_ADJUSTABLE = 0x8006,
	IOL_CLASS_SINGLE = 0x8007,
	IOL_CLASS_TWO_VALUE = 0x8008,
	IOL_CLASS_DYNAMIC = 0x8009,
	IOL_CLASS_INT16 = 0x800a,
	IOL_CLASS_INT32 = 0x800b,
	IOL_CLASS_CONTROL = 0x800c,
	IOL_CLASS_MULTI = 0x800d,
	IOL_CLASS_FLOAT = 0x800e,
	IOL_CLASS_CONTROL_WIDE = 0x800f,
	IOL_CLASS_MULTI_SINGLE = 0x8010,
	IOL_CLASS_MULTI_TWO_VALUE = 0x8011,
	IOL_CLASS_MULTI_DYNAMIC = 0x8012,
	IOL_CLASS_OBJECT = 0x8013,
	IOL_CLASS_QUANTITY = 0x8014,
	IOL_CLASS_ABSOLUTE = 0x8015,
	IOL_CLASS_WINDOW = 0x8016,
	IOL_CLASS_UNCERTAINTY = 0x8017,
	IOL_CLASS_EXTENDED_ID = 0x8100,
	IOL_CLASS_LOCATOR = 0x8101,
	IOL_CLASS_URI = 0x8102,
};

enum iol_command {
	IOL_COMMAND_STORE = 0x05,
	IOL_COMMAND_APPLY = 0x40,
	IOL_COMMAND_CANCEL = 0x4f,
	IOL_COMMAND_LOCATOR_START = 0x7e,
	IOL_COMMAND_LOCATOR_STOP = 0x7f,
};

/* Types in a process data descriptor */
enum iol_pv_type {
	IOL_PV_BOOLEANS = 1,
	IOL_PV_UNSIGNED,
	IOL_PV_SIGNED,
	IOL_PV_FLOAT,
	IOL_PV_MDC32 = 128,
	IOL_PV_MDC48,
	IOL_PV_MSDC32,
	IOL_PV_MSDC48,
};

/**
 * struct iol_ssp - a type of smart sensor
 * @id: its ProfileID
 * @type: how a channel travels. The signals of Booleans and floats share the lowest bits.
 * @channels: its measurements
 * @signals: the switching signals of each channel; of the device, if it has no channel
 * @free: the length is the vendor's, and so is the number of signals
 * @deprecated: it stands for another type with sensor control
 * @classes: the function classes that are part of it, up to a 0
 * @extensions: those that may be added, up to a 0
 */
struct iol_ssp {
	uint16_t id;
	enum iol_pv_type type;
	uint8_t channels;
	uint8_t signals;
	bool free;
	bool deprecated;
	const uint16_t *classes;
	const uint16_t *extensions;
};

struct iol_descriptor {
	unsigned int type, bits, offset;
};

struct iol_pd_facts {
	int bits; /* negative while unknown */
	bool described;
	size_t count;
	struct iol_descriptor descriptors[IOLINK_ISDU_MAX / IOL_DESCRIPTOR_LEN];
};

struct iol_measure {
	uint16_t unit_code;
	int8_t scale;
};

struct iolink_object {
	uint16_t index;
	char name[28];
	unsigned int access;
	bool mandatory;
	uint8_t min_len, max_len;
	uint8_t signal;
};

struct iolink_profile {
	struct iolink_context *ctx;
	uint16_t ids[IOL_IDS_MAX];
	size_t id_count;
	struct iol_pd_facts pd[2];
	struct iol_measure measures[IOL_CHANNELS_MAX];
	unsigned int signals_found; /* of a free type; 0 unless the device was asked */

	/* iol_profile_update() derives the rest. */
	const struct iol_ssp *ssp;
	struct iolink_object objects[IOL_OBJECTS_MAX];
	size_t object_count;
	char problems[IOL_PROBLEMS_MAX][160];
	size_t problem_count;
};

/* ids.c */
const struct iol_ssp *iol_find_ssp(uint16_t id);
bool iol_id_contains(uint16_t id, uint16_t class_id);
bool iol_id_allows(uint16_t id, uint16_t class_id);

/* names.c */
const char *iol_id_name(uint16_t id);

/* profile.c */
void iol_profile_update(struct iolink_profile *profile);
bool iol_profile_has_signal(const struct iolink_profile *profile, unsigned int signal);
int iol_fail_signal(const struct iolink_profile *profile, unsigned int signal);

static inline unsigned int iol_signal_block(unsigned int signal)
{
	return signal / 10 + 1;
}

static inline unsigned int iol_signal_number(unsigned int signal)
{
	return signal % 10;
}

/* objects.c */
void iol_list_objects(struct iolink_profile *profile);
int iol_check_len(struct iolink_context *ctx, const struct iolink_object *object, size_t len);

/* descriptors.c */
struct iol_bit_range {
	unsigned int least, most;
};

/* The lengths that the profile allows; both 0 if it has no such data. */
struct iol_bit_range iol_pd_bits(const struct iolink_profile *profile, const struct iol_ssp *ssp,
				 enum iolink_direction direction);
bool iol_pd_fits(const struct iolink_profile *profile, const struct iol_ssp *ssp,
		 enum iolink_direction direction);
void iol_describe_misfit(const struct iolink_profile *profile, enum iolink_direction direction,
			 char *text, size_t size);
unsigned int iol_block_bits(enum iol_pv_type type);
unsigned int iol_sensing_count(const struct iol_ssp *ssp);
bool iol_is_uncertain(const struct iolink_profile *profile, const struct iol_ssp *ssp);

/* rules.c */
void iol_list_problems(struct iolink_profile *profile);

#endif /* LIBIOLINK_PROFILE_PROFILE_H */
