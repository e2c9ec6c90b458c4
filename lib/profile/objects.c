// SPDX-License-Identifier: LGPL-2.1-or-later
/* The parameters that the function classes of a device demand. */
#include <stdio.h>
#include <stdlib.h>

#include "profile.h"

#define RO IOLINK_ACCESS_READ
#define WO IOLINK_ACCESS_WRITE
#define RW (RO | WO)

#define MULTI_PARAM_LEN	 8
#define MULTI_CONFIG_LEN 6

/* Any of the classes makes an object mandatory. With none of them, any device may have it or not. */
static const struct demand {
	uint16_t index;
	const char *name;
	unsigned int access;
	uint8_t min_len, max_len;
	bool anywhere;
	uint16_t classes[4];
} demands[] = {
	/* clang-format off */
	{ 0x02, "SystemCommand", WO, 1, 1, true,
	  { IOL_CLASS_ADJUSTABLE, IOL_CLASS_MULTI, IOL_CLASS_LOCATOR } },
	{ 0x0d, "ProfileCharacteristic", RO, 2, 232, true, { IOL_PROFILE_COMMON } },
	{ 0x0e, "PDInputDescriptor", RO, 0, 231, true, { IOL_CLASS_MAPPING } },
	{ 0x0f, "PDOutputDescriptor", RO, 0, 231, true, { IOL_CLASS_MAPPING } },
	{ 0x10, "VendorName", RO, 0, 64, true, { IOL_CLASS_IDENTIFICATION } },
	{ 0x11, "VendorText", RO, 0, 64, true, { 0 } },
	{ 0x12, "ProductName", RO, 0, 64, true, { IOL_CLASS_IDENTIFICATION } },
	{ 0x13, "ProductID", RO, 0, 64, true, { IOL_CLASS_IDENTIFICATION } },
	{ 0x14, "ProductText", RO, 0, 64, true, { 0 } },
	{ 0x15, "SerialNumber", RO, 0, 16, true, { IOL_CLASS_EXTENDED_ID } },
	{ 0x16, "HardwareRevision", RO, 0, 64, true, { IOL_CLASS_EXTENDED_ID } },
	{ 0x17, "FirmwareRevision", RO, 0, 64, true, { IOL_CLASS_IDENTIFICATION } },
	{ 0x18, "ApplicationSpecificTag", RW, 0, IOL_TAG_LEN, true, { IOL_CLASS_IDENTIFICATION } },
	{ 0x19, "FunctionTag", RW, 0, IOL_TAG_LEN, true, { IOL_CLASS_EXTENDED_ID } },
	{ 0x1a, "LocationTag", RW, 0, IOL_TAG_LEN, true, { IOL_CLASS_EXTENDED_ID } },
	{ 0x1b, "ProductURI", RO, 0, 100, true, { IOL_CLASS_URI } },
	{ 0x24, "DeviceStatus", RO, 1, 1, true, { IOL_CLASS_DIAGNOSIS } },
	{ 0x25, "DetailedDeviceStatus", RO, 3, 192, true, { IOL_CLASS_DIAGNOSIS } },
	{ 0x38, "SSCParam", RW, 2, 2, false, { IOL_CLASS_ADJUSTABLE } },
	{ 0x39, "SSCConfig", RW, 1, 1, false, { IOL_CLASS_FIXED, IOL_CLASS_ADJUSTABLE } },
	{ 0x3a, "TeachSelect", RW, 1, 1, false, { IOL_CLASS_MULTI } },
	{ 0x3b, "TeachResult", RO, 1, 1, false, { IOL_CLASS_ADJUSTABLE, IOL_CLASS_MULTI } },
	{ 0x407f, "TeachWindowSize", RW, 4, 4, false, { IOL_CLASS_WINDOW } },
	/* clang-format on */
};

/* A descriptor exists only beside data of its direction. */
static bool lacks_data(const struct iolink_profile *profile, uint16_t index)
{
	enum iolink_direction direction = index - IOLINK_INDEX_PDIN_DESCRIPTOR;

	return (index == IOLINK_INDEX_PDIN_DESCRIPTOR || index == IOLINK_INDEX_PDOUT_DESCRIPTOR) &&
	       profile->pd[direction].bits <= 0 &&
	       !iol_pd_bits(profile, profile->ssp, direction).most;
}

static struct iolink_object *add(struct iolink_profile *profile, uint16_t index,
				 unsigned int access, uint8_t len)
{
	struct iolink_object *object = &profile->objects[profile->object_count++];

	*object = (struct iolink_object){
		.index = index,
		.access = access,
		.mandatory = true,
		.min_len = len,
		.max_len = len,
	};
	return object;
}

static void add_demand(struct iolink_profile *profile, const struct demand *demand)
{
	struct iolink_object *object;
	bool mandatory = false;

	for (const uint16_t *class_id = demand->classes; *class_id; class_id++)
		mandatory |= iolink_profile_has(profile, *class_id);
	if (!mandatory && !demand->anywhere)
		return;
	object = add(profile, demand->index, demand->access, demand->min_len);
	object->max_len = demand->max_len;
	object->mandatory = mandatory && !lacks_data(profile, demand->index);
	iol_append(object->name, sizeof(object->name), "%s", demand->name);
}

static bool is_multi(const struct iolink_profile *profile)
{
	return profile->ssp && iol_id_contains(profile->ssp->id, IOL_CLASS_MULTI);
}

static void add_signal(struct iolink_profile *profile, unsigned int signal)
{
	uint16_t index = iolink_profile_get_param_index(profile, signal);

	for (unsigned int config = 0; config < 2; config++) {
		struct iolink_object *object = add(profile, index + config, RW,
						   config ? MULTI_CONFIG_LEN : MULTI_PARAM_LEN);

		object->signal = signal;
		object->mandatory = !profile->ssp->free || profile->signals_found || signal == 1;
		iol_append(object->name, sizeof(object->name), "SSC%u.%u%s",
			   iol_signal_block(signal), iol_signal_number(signal),
			   config ? "Config" : "Param");
	}
}

static int compare_indexes(const void *a, const void *b)
{
	return ((const struct iolink_object *)a)->index - ((const struct iolink_object *)b)->index;
}

void iol_list_objects(struct iolink_profile *profile)
{
	unsigned int signal;

	profile->object_count = 0;
	for (size_t i = 0; i < ARRAY_SIZE(demands); i++)
		add_demand(profile, &demands[i]);
	for (size_t i = 0; is_multi(profile) && (signal = iolink_profile_get_signal(profile, i));
	     i++)
		add_signal(profile, signal);
	for (unsigned int i = 0; i < iolink_profile_get_channel_count(profile); i++) {
		struct iolink_object *object = add(profile, IOLINK_INDEX_MDC_DESCRIPTOR + i, RO,
						   IOL_MDC_LEN);

		iol_append(object->name, sizeof(object->name), "MDC%uDescr", i + 1);
	}
	qsort(profile->objects, profile->object_count, sizeof(*profile->objects), compare_indexes);
}

int iol_check_len(struct iolink_context *ctx, const struct iolink_object *object, size_t len)
{
	if (len >= object->min_len && len <= object->max_len)
		return 0;
	return iol_fail(
		ctx, NULL, EMSGSIZE,
		"the length contradicts the profile: %s (index 0x%02x) has %zu octets, not %u",
		object->name, object->index, len, object->max_len);
}

/**
 * iolink_profile_get_object() - walk through the parameters that a profile demands or allows
 * @profile: a profile
 * @position: from 0
 *
 * Return: an object that lasts until @profile changes, by ascending index; or NULL past the last.
 */
const struct iolink_object *iolink_profile_get_object(const struct iolink_profile *profile,
						      size_t position)
{
	return position < profile->object_count ? &profile->objects[position] : NULL;
}

/**
 * iolink_profile_find_object() - look up a parameter of a profile
 * @profile: a profile
 * @index: the parameter's
 *
 * Return: an object that lasts until @profile changes; or NULL with ENOENT.
 */
const struct iolink_object *iolink_profile_find_object(const struct iolink_profile *profile,
						       uint16_t index)
{
	for (size_t i = 0; i < profile->object_count; i++)
		if (profile->objects[i].index == index)
			return &profile->objects[i];
	iol_fail(profile->ctx, NULL, ENOENT, "the profile has no index 0x%02x", index);
	return NULL;
}

/**
 * iolink_profile_get_param_index() - tell where the setpoints of a signal are
 * @profile: a profile
 * @signal: a switching signal
 *
 * Return: the index, or 0 if there is no such signal or it cannot be adjusted.
 */
uint16_t iolink_profile_get_param_index(const struct iolink_profile *profile, unsigned int signal)
{
	if (!iol_profile_has_signal(profile, signal))
		return 0;
	if (!is_multi(profile))
		return iolink_profile_has(profile, IOL_CLASS_ADJUSTABLE) ? IOLINK_INDEX_SSC_PARAM :
									   0;
	if (signal <= IOLINK_SIGNAL(1, 2))
		return 0x3a + 2 * signal;
	return 0x3fea + 16 * iol_signal_block(signal) + 2 * iol_signal_number(signal);
}

/**
 * iolink_profile_get_config_index() - tell where the logic, mode and hysteresis of a signal are
 * @profile: a profile
 * @signal: a switching signal
 *
 * Return: the index, or 0 if there is no such signal.
 */
uint16_t iolink_profile_get_config_index(const struct iolink_profile *profile, unsigned int signal)
{
	if (!iol_profile_has_signal(profile, signal))
		return 0;
	return is_multi(profile) ? iolink_profile_get_param_index(profile, signal) + 1 :
				   IOLINK_INDEX_SSC_CONFIG;
}

/**
 * iolink_object_get_index() - get the index of a profile's parameter
 * @object: an object
 *
 * Return: the index. Only subindex 0 is sure to work.
 */
uint16_t iolink_object_get_index(const struct iolink_object *object)
{
	return object->index;
}

/**
 * iolink_object_get_name() - get the name of a profile's parameter
 * @object: an object
 *
 * Return: the specification's, as "SSC1.2Config".
 */
const char *iolink_object_get_name(const struct iolink_object *object)
{
	return object->name;
}

/**
 * iolink_object_get_access() - tell how a profile's parameter can be used
 * @object: an object
 *
 * Return: bits of &enum iolink_access.
 */
unsigned int iolink_object_get_access(const struct iolink_object *object)
{
	return object->access;
}

/**
 * iolink_object_is_mandatory() - tell whether a device has to have a parameter
 * @object: an object
 *
 * Return: true if one of its profiles or function classes demands it.
 */
bool iolink_object_is_mandatory(const struct iolink_object *object)
{
	return object->mandatory;
}

/**
 * iolink_object_get_min_len() - get the least length of a profile's parameter
 * @object: an object
 *
 * Return: octets.
 */
size_t iolink_object_get_min_len(const struct iolink_object *object)
{
	return object->min_len;
}

/**
 * iolink_object_get_max_len() - get the greatest length of a profile's parameter
 * @object: an object
 *
 * Return: octets.
 */
size_t iolink_object_get_max_len(const struct iolink_object *object)
{
	return object->max_len;
}
