/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A test stand: one port of the default simulated board, with a device of the test's own and a
 * tap on the wire between them. What returns int gives 0 or -1, and has printed the cause.
 */
#ifndef SELFTESTS_STAND_H
#define SELFTESTS_STAND_H

#include <iolink.h>

#include "wire.h"

#define STAND_PORTS	   8
#define STAND_PATIENCE	   (20 * IOLINK_SEC)
#define STAND_INDEX_OCTETS 0x40 /* takes 0 to 232 octets */
#define STAND_INDEX_VENDOR 0x10
#define STAND_VENDOR_NAME  "A vendor"

struct stand {
	uint32_t id;
	struct iolink_context *ctx;
	struct iolink_port *port; /* open for writing */
	struct simdev dev; /* under simdev_wire_lock() while plugged in */
	struct simdev_wire wire;
	bool has_device;
	bool plugged;
	int tap;
};

int stand_open(struct stand *stand, uint32_t id);
/* Leaves the port off, with the settings that it had after loading. */
void stand_close(struct stand *stand);

/* A V1.1 device with ISDU and the shortest cycle that its rate and lengths allow. */
struct simdev_config stand_config(uint32_t rate, unsigned int in_octets, unsigned int out_octets);
/* Make the device, which can then be changed freely until it is plugged in. */
int stand_make(struct stand *stand, const struct simdev_config *config);
int stand_plug(struct stand *stand);
void stand_unplug(struct stand *stand);

/* Settings as for "iolink set", such as "mode auto cycle 2ms". */
int stand_set(struct stand *stand, const char *settings);
/* Returns the generation, or 0 if the state does not come. */
uint32_t stand_await(struct stand *stand, enum iolink_state state);
/* Make, plug, set and await OPERATE. */
uint32_t stand_operate(struct stand *stand, const struct simdev_config *config,
		       const char *settings);

/* A file of the port in sysfs, such as "reason" or "statistics/retries"; "" if it has no value. */
const char *stand_sysfs(const struct stand *stand, const char *file);
long long stand_counter(const struct stand *stand, const char *name);

/* A file of the port in configfs: "cq_short", of its chip: "../supply", or of the board. */
int stand_sim_set(const struct stand *stand, const char *file, const char *value);
const char *stand_sim_text(const struct stand *stand, const char *file);
long long stand_sim_get(const struct stand *stand, const char *file);

/* Record the wire from now on, and get the next record: 1, or 0 if none came in time. */
int stand_tap(struct stand *stand);
int stand_tap_next(struct stand *stand, struct iolink_sim_record *record, int timeout_ms);

uint64_t stand_now_ns(void);
/* Whether an instruction takes a nanosecond, so that timing can be judged. */
bool stand_time_is_exact(void);

#endif /* SELFTESTS_STAND_H */
