// SPDX-License-Identifier: GPL-2.0
/* The supervisor of a port: the library's checks and data storage, and the parameter file. */
#include <errno.h>

#include "iolinkd.h"

void supervisor_stop(struct supervisor *supervisor)
{
	iolink_storage_free(supervisor->storage);
	iolink_port_close(supervisor->port);
	supervisor->storage = NULL;
	supervisor->port = NULL;
}

static int open_port(struct site *site, struct supervisor *supervisor)
{
	supervisor->port = iolink_port_open(site->ctx, site->id, IOLINK_OPEN_WRITE);
	if (!supervisor->port || iolink_port_set_queue(supervisor->port, 0, 0))
		return -1;
	supervisor->storage = iolink_storage_new(supervisor->port, site->store);
	return supervisor->storage ? 0 : -1;
}

int supervisor_start(struct site *site, struct supervisor *supervisor,
		     const struct iolink_policy *policy)
{
	unsigned int flags = supervisor->offline.path ? IOLINK_SUPERVISE_PREPARE : 0;
	bool fresh = !supervisor->storage;

	supervisor->stores = iolink_policy_get_mode(policy) != IOLINK_BACKUP_OFF;
	if (!(fresh && open_port(site, supervisor)) &&
	    !iolink_storage_supervise(supervisor->storage, policy, flags))
		return 0;
	if (fresh)
		supervisor_stop(supervisor);
	return -1;
}

int supervisor_refresh(struct site *site, struct supervisor *supervisor)
{
	struct iolink_status *status = iolink_read_status(site->ctx, site->id);
	bool changed, owned;

	if (!status)
		return -1;
	changed = iolink_status_get_state(status) == IOLINK_STATE_OPERATE &&
		  supervisor->offline.path && offline_has_changed(site, &supervisor->offline);
	owned = iolink_status_is_owned(status);
	iolink_status_free(status);

	/* Parameters can change what outputs mean. */
	if (changed && owned) {
		errno = EBUSY;
		return -1;
	}
	return changed ? iolink_storage_start(supervisor->storage, IOLINK_STORAGE_PREPARE) : 0;
}

static bool has_backup(struct site *site, const struct supervisor *supervisor)
{
	char *key = supervisor->stores ? iolink_store_find_key(site->store, site->id) : NULL;
	struct iolink_backup *backup = key ? iolink_store_read(site->store, key) : NULL;
	bool found = backup;

	iolink_backup_free(backup);
	free(key);
	return found;
}

static void prepare(struct site *site, struct supervisor *supervisor)
{
	uint32_t generation = iolink_storage_get_generation(supervisor->storage);
	enum iolink_preparation result = IOLINK_PREPARED_NOTHING;

	if (supervisor->offline.path) {
		iolink_port_pin_requests(supervisor->port, generation);
		result = offline_prepare(site, &supervisor->offline, supervisor->port, generation,
					 has_backup(site, supervisor));
	}
	/* The next start of the service finds the link at the gate, and no fault. */
	if (site->stopping && result == IOLINK_PREPARED_FAILED)
		return;
	if (iolink_storage_resume(supervisor->storage, result))
		offline_conclude(site, &supervisor->offline, false);
}

static void take_report(struct site *site, struct supervisor *supervisor, enum iolink_report report)
{
	const char *message = iolink_storage_get_message(supervisor->storage);

	switch (report) {
	case IOLINK_REPORT_PREPARE:
		prepare(site, supervisor);
		break;
	case IOLINK_REPORT_UPLOADED:
	case IOLINK_REPORT_DOWNLOADED:
	case IOLINK_REPORT_EMPTIED:
		log_line(LOG_NOTICE, "%s", message);
		break;
	case IOLINK_REPORT_WARNING:
		/* If the backup could not be saved, a replacement would miss the new file. */
		if (iolink_storage_get_code(supervisor->storage) == IOLINK_STORAGE_CODE_UNSAVED)
			offline_conclude(site, &supervisor->offline, false);
		log_line(LOG_WARNING, "%s", message);
		break;
	case IOLINK_REPORT_QUESTION:
	case IOLINK_REPORT_FAILED:
		if (iolink_storage_get_code(supervisor->storage) != IOLINK_STORAGE_CODE_PREPARATION)
			log_line(report == IOLINK_REPORT_FAILED ? LOG_ERR : LOG_WARNING, "%s",
				 message);
		offline_conclude(site, &supervisor->offline, false);
		break;
	case IOLINK_REPORT_DONE:
		offline_conclude(site, &supervisor->offline, true);
		break;
	default:
		break;
	}
}

int supervisor_work(struct site *site, struct supervisor *supervisor)
{
	int report = 0;

	while (!site->stopping && (report = iolink_storage_process(supervisor->storage)) > 0)
		take_report(site, supervisor, report);
	if (report >= 0)
		return 0;
	supervisor_stop(supervisor);
	return -1;
}
