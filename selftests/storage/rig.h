/* SPDX-License-Identifier: GPL-2.0 */
/* A gated port with a store, a supervisor, and devices that have data storage. */
#ifndef SELFTESTS_STORAGE_RIG_H
#define SELFTESTS_STORAGE_RIG_H

#include <iolink-storage.h>

#include "stand.h"

#define RIG_VENDOR_ID 0xfde8
#define RIG_DEVICE_ID 0x2bd2
#define RIG_TAG	      SIMDEV_INDEX_APPLICATION_TAG
#define FRESH	      "***"

struct rig {
	struct stand stand; /* its open port is the test's; the supervisor has another */
	struct iolink_port *port;
	struct iolink_store *store;
	struct iolink_storage *storage;
	char directory[32];
	char *key;
	char requests[1024]; /* what the device has been asked, such as "r3.5 w3.1=1 r24" */
	char text[1024];
};

/* What cannot be set up ends the test with its cause. */
void rig_open(struct rig *rig, uint32_t id);
void rig_close(struct rig *rig);
/* Starts a supervisor, or gives it another policy, such as "backup restore serial-number A". */
void rig_supervise(struct rig *rig, const char *policy, unsigned int flags);
void rig_stop(struct rig *rig);

/* Takes the present device away, and makes another. rig_plug() gives it data storage. */
struct simdev *rig_make(struct rig *rig, uint32_t device_id, const char *serial, const char *tag);
void rig_plug(struct rig *rig);
void rig_swap(struct rig *rig, const char *serial, const char *tag, bool flagged);
/* A port in operation whose set is that of device "A" with the tag "old". */
void rig_commission(struct rig *rig, const char *policy);
/* Changes the tag on the device itself, which then asks for an upload. */
void rig_change(struct rig *rig, const char *tag);

/*
 * The reports but for progress, up to the end of a run or the caller's turn, such as "uploaded
 * done" or "failed:180c". The text ends in "..." if neither comes.
 */
const char *rig_reports(struct rig *rig);
/* Whether the supervisor stays silent for some cycles. */
bool rig_is_quiet(struct rig *rig);
/* A task of another client. Returns 0 or errno. */
int rig_task(struct rig *rig, enum iolink_storage_task task);

/* The tag in the device, and in the stored set: "" without one, "!" if that is damaged. */
const char *rig_tag(struct rig *rig);
const char *rig_stored(struct rig *rig);
/* The port's state and standing faults, such as "fault 180c". It waits for a released link. */
const char *rig_state(struct rig *rig);
void rig_damage(struct rig *rig);

#endif /* SELFTESTS_STORAGE_RIG_H */
