/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Events of devices and ports, and the faults that they leave standing
 */
#ifndef _IOLINK_EVENTS_H
#define _IOLINK_EVENTS_H

#include <linux/bits.h>
#include <linux/types.h>

#define IOLINK_EVENTS_QUEUED 64

/* With no more than these, a port fits in the first buffer of a netlink dump. */
#define IOLINK_FAULTS_MAX 32

/* EventQualifier, A.6.4 */
#define IOLINK_EVENT_MODE	  GENMASK(7, 6)
#define IOLINK_EVENT_SINGLE_SHOT  0x40
#define IOLINK_EVENT_DISAPPEARS	  0x80
#define IOLINK_EVENT_APPEARS	  0xc0
#define IOLINK_EVENT_TYPE	  GENMASK(5, 4)
#define IOLINK_EVENT_NOTIFICATION 0x10
#define IOLINK_EVENT_WARNING	  0x20
#define IOLINK_EVENT_ERROR	  0x30
#define IOLINK_EVENT_OF_PORT	  BIT(3)
#define IOLINK_EVENT_APPLICATION  0x04

/* EventCodes, Annex D. A supply has no code of a port, and borrows a device's. */
enum iolink_event_code {
	IOLINK_CODE_NO_DEVICE = 0x1800,
	IOLINK_CODE_BAD_PARAMETERS = 0x1801,
	IOLINK_CODE_VENDOR_MISMATCH = 0x1802,
	IOLINK_CODE_DEVICE_MISMATCH = 0x1803,
	IOLINK_CODE_CQ_SHORT = 0x1804,
	IOLINK_CODE_OVERHEATED = 0x1805,
	IOLINK_CODE_LPLUS_SHORT = 0x1806,
	IOLINK_CODE_CLASS_B_LOW = 0x180e,
	IOLINK_CODE_CLASS_B_SHORT = 0x180f,
	IOLINK_CODE_OUTPUT_SHORT = 0x1811,
	IOLINK_CODE_HOT = 0x4210,
	IOLINK_CODE_SUPPLY_FAULT = 0x5100,
	IOLINK_CODE_SUPPLY_LOW = 0x5111,
	IOLINK_CODE_BAD_CYCLE = 0x6000,
	IOLINK_CODE_REVISION_MISMATCH = 0x6001,
	IOLINK_CODE_UPLOAD_REQUEST = 0xff91,
};

/* Where an event comes from, which decides how long its fault can stand. */
enum iolink_origin {
	IOLINK_ORIGIN_DEVICE, /* dropped with the link */
	IOLINK_ORIGIN_LINK, /* withdrawn with the link */
	IOLINK_ORIGIN_POSTED, /* likewise; an error also holds the gate */
	IOLINK_ORIGIN_PORT, /* stands until its cause is gone */
};

struct iolink_event {
	u64 seq;
	u64 time_ns;
	u32 generation;
	u16 code;
	u8 qualifier;
	u8 origin;
};

/**
 * struct iolink_events - the events of a port
 * @seq: of the newest one
 * @sent: of the newest one that was taken for sending
 * @queue: by sequence number. If sending falls behind, listeners see a gap.
 * @num_faults: entries in @faults
 * @faults_dropped: that did not fit
 * @faults: oldest first
 */
struct iolink_events {
	u64 seq;
	u64 sent;
	struct iolink_event queue[IOLINK_EVENTS_QUEUED];
	unsigned int num_faults;
	u32 faults_dropped;
	struct iolink_event faults[IOLINK_FAULTS_MAX];
};

struct iolink_port;

/* These take the port's lock. */
void iolink_events_from_device(struct iolink_port *port, u8 qualifier, u16 code);
void iolink_events_set_fault(struct iolink_port *port, enum iolink_origin origin, u8 type, u16 code,
			     bool standing);
int iolink_events_post(struct iolink_port *port, u32 generation, u8 qualifier, u16 code);
void iolink_events_end_link(struct iolink_port *port);
bool iolink_events_take(struct iolink_port *port, struct iolink_event *event);

/* This one needs it. */
bool iolink_events_hold_gate(const struct iolink_port *port);

#endif /* _IOLINK_EVENTS_H */
