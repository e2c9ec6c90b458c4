/* SPDX-License-Identifier: GPL-2.0 */
/* A simulated board of the test's own, so that no test depends on what ran before. */
#ifndef SELFTESTS_LIB_RIG_H
#define SELFTESTS_LIB_RIG_H

#include <iolink.h>

#include "../common/stand.h"

#define RIG_PORTS	2
#define RIG_PATIENCE	(10 * IOLINK_SEC)
#define RIG_CYCLE_US	2000
#define RIG_VENDOR_ID	0x1234
#define RIG_DEVICE_ID	0x56789a
#define RIG_VENDOR_NAME "A vendor"

enum rig_index {
	RIG_INDEX_VENDOR_NAME = 0x10,
	RIG_INDEX_PERCENT = 0x40, /* one octet, 0 to 100, at first 50 */
	RIG_INDEX_OCTETS = 0x1234,
};

/* A COM3 device whose input is be ef, with two octets of output. */
struct rig_device {
	struct simdev dev;
	struct simdev_wire wire;
};

/* The outputs as the device has them. */
struct rig_outputs {
	bool valid;
	uint16_t value;
};

/* Those that return int give 0 or -1. The ports have the labels "Lib-A" and "Lib-B". */
int rig_up(struct iolink_context *ctx, uint32_t ids[RIG_PORTS]);
void rig_down(void);
/* Writes a file of the board in configfs. */
int rig_write(const char *file, const char *value);

int rig_plug(struct rig_device *device, int channel);
void rig_unplug(struct rig_device *device);
/* Gives the device a few cycles first. */
struct rig_outputs rig_outputs(struct rig_device *device);

int rig_set(struct iolink_context *ctx, uint32_t id, const char *key, const char *value);
/* Returns the generation, or 0 if the state does not come. */
uint32_t rig_await(struct iolink_context *ctx, uint32_t id, enum iolink_state state);
/* Plugs in, switches the port on and returns the generation in OPERATE, or 0. */
uint32_t rig_operate(struct iolink_context *ctx, uint32_t id, struct rig_device *device,
		     int channel);
bool rig_readable(int fd, int timeout_ms);

#endif /* SELFTESTS_LIB_RIG_H */
