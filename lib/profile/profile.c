// SPDX-License-Identifier: LGPL-2.1-or-later
/* The IDs that one device lists, and the channels and signals that follow from them. */
#include <stdlib.h>

#include "profile.h"

/* A device that can change its layout may list several types. The length tells which is in use. */
static const struct iol_ssp *choose_type(const struct iolink_profile *profile)
{
	const struct iol_ssp *first = NULL;

	for (size_t i = 0; i < profile->id_count; i++) {
		const struct iol_ssp *ssp = iol_find_ssp(profile->ids[i]);

		if (ssp && iol_pd_fits(profile, ssp, IOLINK_PDIN))
			return ssp;
		if (!first)
			first = ssp;
	}
	return first;
}

void iol_profile_update(struct iolink_profile *profile)
{
	profile->ssp = choose_type(profile);
	iol_list_objects(profile);
	iol_list_problems(profile);
}

/**
 * iolink_profile_new() - make a profile from a list of IDs
 * @ctx: a context
 * @ids: of profiles and function classes, as a device or its IODD lists them
 * @count: their number, up to 116
 *
 * Unknown IDs are kept, and zeros, with which devices pad the list, are dropped.
 *
 * Return: a profile; or NULL, with E2BIG for too many IDs.
 */
struct iolink_profile *iolink_profile_new(struct iolink_context *ctx, const uint16_t *ids,
					  size_t count)
{
	struct iolink_profile *profile;

	if (count > IOL_IDS_MAX) {
		iol_fail(ctx, NULL, E2BIG, "%zu profile IDs are too many (at most %d)", count,
			 IOL_IDS_MAX);
		return NULL;
	}
	profile = iol_alloc(ctx, sizeof(*profile));
	if (!profile)
		return NULL;
	profile->ctx = iol_context_get(ctx);
	for (size_t i = 0; i < count; i++)
		if (ids[i])
			profile->ids[profile->id_count++] = ids[i];
	profile->pd[IOLINK_PDIN].bits = -1;
	profile->pd[IOLINK_PDOUT].bits = -1;
	iol_profile_update(profile);
	return profile;
}

/**
 * iolink_profile_parse() - make a profile from a device's ProfileCharacteristic
 * @ctx: a context
 * @data: the octets of index 0x0d
 * @len: their number
 *
 * Return: a profile; or NULL, with EMSGSIZE for a length that is odd or beyond any parameter.
 */
struct iolink_profile *iolink_profile_parse(struct iolink_context *ctx, const void *data,
					    size_t len)
{
	const uint8_t *octets = data;
	uint16_t ids[IOL_IDS_MAX];

	if (len % 2 || len > sizeof(ids)) {
		iol_fail(ctx, NULL, EMSGSIZE,
			 "the profile list has %zu octets, but holds up to %d IDs of two", len,
			 IOL_IDS_MAX);
		return NULL;
	}
	for (size_t i = 0; i < len / 2; i++)
		ids[i] = octets[2 * i] << 8 | octets[2 * i + 1];
	return iolink_profile_new(ctx, ids, len / 2);
}

/**
 * iolink_profile_free() - free a profile
 * @profile: a profile, or NULL
 */
void iolink_profile_free(struct iolink_profile *profile)
{
	if (!profile)
		return;
	iolink_context_free(profile->ctx);
	free(profile);
}

/**
 * iolink_profile_get_id() - walk through the list of a profile
 * @profile: a profile
 * @index: from 0
 *
 * Return: an ID, in the device's order and with any duplicates; or 0 past the last one.
 */
uint16_t iolink_profile_get_id(const struct iolink_profile *profile, size_t index)
{
	return index < profile->id_count ? profile->ids[index] : 0;
}

/**
 * iolink_profile_has() - tell whether a device has a profile or a function class
 * @profile: a profile
 * @id: what to look for
 *
 * Return: true if it is listed, or is a class that is part of a listed profile.
 */
bool iolink_profile_has(const struct iolink_profile *profile, uint16_t id)
{
	for (size_t i = 0; i < profile->id_count; i++)
		if (profile->ids[i] == id || iol_id_contains(profile->ids[i], id))
			return true;
	return false;
}

/**
 * iolink_profile_get_sensor_id() - tell which type of smart sensor a device is
 * @profile: a profile
 *
 * Return: the first listed type that fits the length of the inputs, else the first; or 0.
 */
uint16_t iolink_profile_get_sensor_id(const struct iolink_profile *profile)
{
	return profile->ssp ? profile->ssp->id : 0;
}

/**
 * iolink_profile_get_channel_count() - tell how many measurements a profile has
 * @profile: a profile
 *
 * Return: 0 to 4.
 */
unsigned int iolink_profile_get_channel_count(const struct iolink_profile *profile)
{
	return profile->ssp ? profile->ssp->channels : 0;
}

/**
 * iolink_profile_get_signal() - walk through the switching signals of a profile
 * @profile: a profile
 * @index: from 0
 *
 * SSP 2.8 and 2.9 have those that a discovery has found, and without one all 32.
 *
 * Return: the number of a signal, or 0 past the last one.
 */
unsigned int iolink_profile_get_signal(const struct iolink_profile *profile, size_t index)
{
	const struct iol_ssp *ssp = profile->ssp;
	unsigned int in_block, count;

	if (!ssp)
		return 0;
	in_block = ssp->free ? IOL_SIGNALS_IN_BLOCK : ssp->signals;
	if (ssp->free)
		count = profile->signals_found ? profile->signals_found : IOL_SIGNALS_MAX;
	else
		count = in_block * iol_sensing_count(ssp);
	return index < count ? IOLINK_SIGNAL(index / in_block + 1, index % in_block + 1) : 0;
}

bool iol_profile_has_signal(const struct iolink_profile *profile, unsigned int signal)
{
	unsigned int found;

	for (size_t i = 0; (found = iolink_profile_get_signal(profile, i)); i++)
		if (found == signal)
			return true;
	return false;
}

int iol_fail_signal(const struct iolink_profile *profile, unsigned int signal)
{
	if (!iolink_profile_get_signal(profile, 0))
		return iol_fail(profile->ctx, NULL, ENOTSUP,
				"the device has no profile with switching signals");
	if (iol_signal_block(signal) > IOL_CHANNELS_MAX || !iol_signal_number(signal))
		return iol_fail(profile->ctx, NULL, ENOTSUP, "%u is not a signal of %s", signal,
				iol_id_name(profile->ssp->id));
	return iol_fail(profile->ctx, NULL, ENOTSUP, "this %s device has no signal ssc%u.%u",
			iol_id_name(profile->ssp->id), iol_signal_block(signal),
			iol_signal_number(signal));
}

/**
 * iolink_profile_get_problem() - walk through what a device declares against the rules
 * @profile: a profile
 * @index: from 0
 *
 * Such devices exist, and the library works with them where the meaning stays clear. At most 16
 * problems are kept.
 *
 * Return: a line of printable ASCII that lasts until @profile changes; or NULL past the last one.
 */
const char *iolink_profile_get_problem(const struct iolink_profile *profile, size_t index)
{
	return index < profile->problem_count ? profile->problems[index] : NULL;
}
