// SPDX-License-Identifier: LGPL-2.1-or-later
/* Whose parameters count: the device's or the stored ones. */
#include <string.h>

#include "backup.h"

/* The specification's rule (11.3.3), for a stored set of this kind of device. */
static enum iol_reaction by_upload_flag(const bool raised[IOL_TRIGGER_COUNT], bool may_upload,
					bool differs)
{
	if (may_upload && raised[IOL_UPLOAD_REQUEST])
		return IOL_UPLOAD;
	return differs ? IOL_DOWNLOAD : IOL_IGNORE;
}

static enum iol_reaction by_serial(const struct iol_findings *found,
				   const bool raised[IOL_TRIGGER_COUNT], bool differs)
{
	if (raised[IOL_OTHER_DEVICE])
		return IOL_UPLOAD;
	if (!differs)
		return IOL_IGNORE;
	/* Without serial numbers a new device would pass for the old one, and wipe its set out. */
	if (!*found->stored->serial && !*found->device->serial)
		return by_upload_flag(raised, true, differs);
	return raised[IOL_NEW_SERIAL] ? IOL_DOWNLOAD : IOL_UPLOAD;
}

static enum iol_reaction by_triggers(const struct iolink_policy *policy,
				     const bool raised[IOL_TRIGGER_COUNT],
				     enum iol_trigger *trigger)
{
	for (size_t i = 0; i < IOL_TRIGGER_COUNT; i++) {
		enum iol_reaction reaction = policy->reactions[policy->order[i]];

		*trigger = policy->order[i];
		/* A set is never sent to another kind of device. */
		if (reaction == IOL_DOWNLOAD && raised[IOL_OTHER_DEVICE])
			continue;
		if (raised[*trigger] && reaction != IOL_IGNORE)
			return reaction;
	}
	return IOL_IGNORE;
}

enum iol_reaction iol_choose(const struct iolink_policy *policy, const struct iol_findings *found,
			     enum iol_trigger *trigger)
{
	const struct iolink_backup *stored = found->stored, *device = found->device;
	/* An import may lack its checksum, and a counter in a new device may well be 0. */
	bool differs = !stored || stored->checksum != device->checksum ||
		       (stored->pending && !stored->checksum);
	const bool raised[IOL_TRIGGER_COUNT] = {
		[IOL_OTHER_DEVICE] = !stored || !iol_same_kind(stored, device),
		[IOL_NEW_SERIAL] = stored && strcmp(stored->serial, device->serial) != 0,
		/* The event may be older than a transfer that has settled it. */
		[IOL_UPLOAD_REQUEST] = found->flagged || (found->signalled && differs),
		[IOL_NEW_CHECKSUM] = found->starting && stored && differs,
	};

	/* A device that operates keeps its parameters, unless it has brought them up itself. */
	if (!found->starting && stored && !raised[IOL_UPLOAD_REQUEST])
		return IOL_IGNORE;
	if (found->starting && !raised[IOL_OTHER_DEVICE] && stored->pending && differs)
		return IOL_DOWNLOAD;
	if (policy->mode == IOLINK_BACKUP_MANUAL)
		return by_triggers(policy, raised, trigger);
	if (!stored)
		return IOL_UPLOAD;
	if (policy->mode == IOLINK_BACKUP_AUTOMATIC)
		return by_serial(found, raised, differs);
	return by_upload_flag(raised, policy->mode == IOLINK_BACKUP_AND_RESTORE, differs);
}
