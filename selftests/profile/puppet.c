// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>

#include "puppet.h"

#define SELECT	0x3a
#define RESULT	0x3b
#define WAITING 4
#define BUSY	5

static void finish(struct simdev *dev, struct puppet *puppet, uint8_t state)
{
	struct simdev_object *select = simdev_find_object(dev, SELECT, 0);
	uint16_t index = select && simdev_get_number(select) == 11 ? 0x400c : 0x3c;
	uint8_t *setpoints = simdev_find_object(dev, index, 0)->value.data;
	size_t at = state == 2 ? 6 : 2;

	puppet->result = puppet->final_state ? puppet->final_state : state;
	if (puppet->final_state)
		return;
	setpoints[at] = PUPPET_TAUGHT >> 8;
	setpoints[at + 1] = PUPPET_TAUGHT & 0xff;
}

static int obey(struct simdev *dev, struct puppet *puppet, uint8_t command)
{
	if (command == puppet->refused_command || (command == 0x4f && puppet->ignores_cancel))
		return SIMDEV_ERR_COMMAND_NOT_NOW;
	if (command < 0x40 || command > 0x4f)
		return 0;
	puppet->busy_left = command == 0x4f ? 0 : puppet->busy_reads;
	if (command == 0x4f) {
		puppet->result = 0;
	} else if (command >= 0x43 && command <= 0x46) {
		puppet->result = (puppet->result & 0xf0) | 0x10 << (command - 0x43) | WAITING;
	} else if (command == 0x47 || command == 0x49) {
		puppet->result = WAITING;
		puppet->start_ns = dev->now;
	} else if (command == 0x42 || command == 0x4a || puppet->result & 0xc0) {
		finish(dev, puppet, 2);
	} else {
		finish(dev, puppet, command == 0x4b ? 3 : 1);
	}
	puppet->stop_ns = dev->now;
	return 0;
}

static void log_write(struct puppet *puppet, const struct simdev_request *req)
{
	size_t len = strlen(puppet->log);

	snprintf(puppet->log + len, sizeof(puppet->log) - len,
		 req->index == SELECT ? "%s%02x=%02x" : "%s%02x", len ? " " : "",
		 req->index == SIMDEV_INDEX_COMMAND ? req->data[0] : req->index, req->data[0]);
}

static int request(struct simdev *dev, struct simdev_request *req)
{
	struct puppet *puppet = dev->priv;

	if (req->write)
		log_write(puppet, req);
	if (req->index == puppet->withheld_index)
		return SIMDEV_ERR_NOT_NOW;
	if (req->write && req->index == puppet->refused_index)
		return SIMDEV_ERR_RANGE;
	if (req->index == SIMDEV_INDEX_COMMAND)
		return obey(dev, puppet, req->data[0]);
	if (req->index != RESULT)
		return SIMDEV_PASS;
	req->len = 1;
	req->data[0] = puppet->busy_left ? BUSY : puppet->result;
	if (puppet->busy_left > 0)
		puppet->busy_left--;
	return 0;
}

#define ADD(index, rights, octets) \
	simdev_add_octets(dev, index, rights, octets, sizeof(octets) - 1, sizeof(octets) - 1)

int puppet_make(struct puppet *puppet, struct stand *stand, unsigned int in_octets)
{
	static const uint8_t input[SIMDEV_PD_MAX] = { 0x04, 0xd2, 0xfd, 0x01, 0x7f, 0xfc };
	static const uint16_t params[] = { 0x3c, 0x3e, 0x400c, 0x400e };
	static const struct simdev_ops ops = { .request = request };
	struct simdev_config config = stand_config(SIMDEV_COM3, in_octets, 1);
	struct simdev *dev = &stand->dev;

	/* Few, long messages keep the emulated machine's work small. */
	config.identity.operate_od = 32;
	config.identity.min_cycle_us = 8000;
	if (stand_make(stand, &config))
		return -1;
	*puppet = (struct puppet){ .busy_reads = 1 };
	dev->ops = &ops;
	dev->priv = puppet;
	simdev_set_input(dev, input);
	ADD(0x0d, SIMDEV_RO, "\x00\x11\x40\x00\x80\x0c\x80\x11\x80\x12\x80\x16\x81\x01");
	ADD(0x0e, SIMDEV_RO, "\x82\x20\x00\x82\x20\x20");
	ADD(0x4080, SIMDEV_RO, "\0\0\0\0\0\0\x0f\xa0\x03\xf2\xfd");
	ADD(0x407f, SIMDEV_RW, "\0\0\0\x32");
	for (size_t i = 0; i < sizeof(params) / sizeof(*params); i++) {
		ADD(params[i], SIMDEV_RW, "\0\0\0\x64\0\0\0\xc8");
		ADD(params[i] + 1, SIMDEV_RW, "\0\x01\0\0\0\x0a");
	}
	simdev_add_number(dev, SELECT, SIMDEV_RW, 1, 1, 0, 255);
	simdev_add_string(dev, 0x18, SIMDEV_RW, "***", 32);
	simdev_add_string(dev, 0x1a, SIMDEV_RW, "***", 32);
	return 0;
}
