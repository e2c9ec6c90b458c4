/* SPDX-License-Identifier: GPL-2.0 */
/* Just enough of a master to drive the device core on the host. The test states each type. */
#ifndef SIMDEV_BENCH_H
#define SIMDEV_BENCH_H

#include "simdev.h"

#define MS 1000000ULL

#define READ_PAGE	0xa0
#define WRITE_PAGE	0x20
#define READ_DIAGNOSIS	0xc0
#define WRITE_DIAGNOSIS 0x40
#define READ_ISDU	0xe0
#define WRITE_ISDU	0x60
#define FLOW_START	0x10
#define FLOW_IDLE	0x11
#define FLOW_ABORT	0x1f

#define CKS_EVENT   0x80
#define CKS_INVALID 0x40

#define FALLBACK	  0x5a
#define MASTER_IDENT	  0x95
#define DEVICE_IDENT	  0x96
#define OUTPUT_OPERATE	  0x98
#define DEVICE_OPERATE	  0x99
#define DEVICE_PREOPERATE 0x9a

struct bench {
	struct simdev *dev;
	uint64_t now;
	uint64_t step; /* between messages */
	struct simdev_format format;
	bool twice; /* repeat each message, as after a lost reply */
	uint8_t out[SIMDEV_PD_MAX];
	/* From the last reply */
	struct simdev_reply reply;
	uint8_t od[SIMDEV_OD_MAX];
	uint8_t in[SIMDEV_PD_MAX];
	uint8_t cks;
};

/* Puts the checksum into octet @at. */
void bench_seal(uint8_t *msg, size_t len, size_t at);
/* Powers the device and wakes it. */
void bench_wake(struct bench *bench, struct simdev *dev);
/* Returns the length of the reply. */
size_t bench_send(struct bench *bench, const uint8_t *msg, size_t len);
/* These are true for a reply of the right length and checksum. */
bool bench_message(struct bench *bench, uint8_t mc, const uint8_t *od);
bool bench_write(struct bench *bench, uint8_t mc, uint8_t value);
bool bench_idle(struct bench *bench);
/* From STARTUP, through PREOPERATE unless it is V1.0. */
bool bench_operate(struct bench *bench, struct simdev *dev, struct simdev_format format);
/* OD[0], or -1. */
int bench_read(struct bench *bench, uint8_t mc);

bool bench_request(struct bench *bench, const uint8_t *octets, size_t len);
/* Waits through "busy" and ends with IDLE. Returns the length, or -1. */
int bench_response(struct bench *bench, uint8_t *octets);
/* A whole transfer. Returns 0, an ErrorType, or -1. */
int bench_access(struct bench *bench, struct simdev_request *req);
/* Reads and acknowledges the event memory. Returns the number of events, or -1. */
int bench_events(struct bench *bench, struct simdev_event *events);

/* bench_operate() with the type that the device has. */
bool bench_plug(struct bench *bench, struct simdev *dev);
/* In hexadecimal, until the next call. */
const char *bench_hex(const uint8_t *data, size_t len);
/* bench_access() in hexadecimal. A refused read gives "!" and the ErrorType. */
int bench_put(struct bench *bench, uint16_t index, uint8_t subindex, const char *digits);
const char *bench_get(struct bench *bench, uint16_t index, uint8_t subindex);
/* With no messages, uploads all that is listed and downloads it again. Returns the first error. */
int bench_write_back(struct simdev *dev);

#endif /* SIMDEV_BENCH_H */
