/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A board of one chip on which a test plays both sides: the host through spidev, and the device
 * on port A through the wire. A helper that fails ends the test with a message.
 */
#ifndef SIM_RIG_H
#define SIM_RIG_H

#include <errno.h>
#include <fcntl.h>
#include <linux/iolink_sim.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/ioctl.h>

#define BOARD "/sys/kernel/config/iolink-sim/selftest"
#define PORT  "chip0/port0/"

/* The registers of port A, and shared ones. */
enum {
	DATA = 0x00,
	INTERRUPT = 0x02,
	INTERRUPT_EN = 0x03,
	RX_LEVEL = 0x04,
	CQ_CTRL = 0x06,
	CQ_ERR = 0x08,
	MSG_CTRL = 0x0a,
	CHAN_STAT = 0x0c,
	LED_CTRL = 0x0e,
	TRIGGER = 0x0f,
	CQ_CFG = 0x10,
	CYCLE = 0x12,
	DEVICE_DLY = 0x14,
	TRIG_ASSIGN = 0x16,
	LPLUS_CFG = 0x18,
	IO_CFG = 0x1a,
	CURRENT_LIMIT = 0x1c,
	CLOCK = 0x1d,
	STATUS = 0x1e,
	REV_ID = 0x1f,
};

/* Interrupt */
enum {
	RX_READY = 0x01,
	RX_ERROR = 0x04,
	TX_ERROR = 0x10,
	WURQ = 0x40,
	STATUS_INT = 0x80
};

/* CQCtrl */
enum {
	SEND = 1,
	TIMER = 2,
	RX_RESET = 4,
	TX_RESET = 8,
	PULSE = 0x10,
	EST_COM = 0x20
};
enum {
	COM1 = 0x40,
	COM2 = 0x80,
	COM3 = 0xc0
};

/* MsgCtrl: RChksEn and RMessgRdyEn as rig_enter_iolink() sets them, and others */
enum {
	CHECKED = 0x06,
	KEEP = 0x08,
	SIZE_CHECK = 0x10,
	INSERT = 0x20,
	VERIFY = 0x40,
	DESTROY = 0x80
};

/* Octets are written as string literals. */
#define ARGUMENTS(...)	__VA_ARGS__
#define OCTETS(literal) ARGUMENTS((const uint8_t *)(literal), sizeof(literal) - 1)
/* A read of MinCycleTime and its reply, from a real capture, and the former for the FIFO. */
#define REQUEST "\xa2\x00"
#define ANSWER	"\x49\x06"
#define LOAD	"\x02\x02" REQUEST

#define US 1000LL
#define MS 1000000LL

struct rig {
	int spi, wire, tap;
	unsigned int address;
};

extern struct rig rig;

void rig_create(void);
void rig_add_chip(int index);
void rig_start(void);
void rig_enter_iolink(void);
void rig_destroy(void);

int attr_try(const char *name, const char *value);
void attr_set(const char *name, const char *value);
const char *attr_text(const char *name);
long long attr_get(const char *name);
void quirk(const char *name);
int open_named(const char *format, const char *attribute, int flags);
int open_spidev(int chip);

long long now_ns(void);
void pause_us(long long us);
bool time_is_exact(void);

int spi_try(const uint8_t *mosi, size_t len, uint8_t *miso);
uint8_t reg_get(uint8_t reg);
void reg_set(uint8_t reg, uint8_t value);
void reg_read(uint8_t reg, uint8_t *data, size_t len);
void reg_write(uint8_t reg, const uint8_t *data, size_t len);
uint8_t reg_peek(uint8_t reg);
void reg_await(uint8_t reg, uint8_t mask, uint8_t value);

struct iolink_sim_record await_record(int fd, int type);
bool has_record(int fd, int type);
struct iolink_sim_record reply_to(const struct iolink_sim_record *frame, const uint8_t *data,
				  size_t len);
void put_record(const struct iolink_sim_record *record);
void drive(int type, int level);
struct iolink_sim_record start_frame(uint8_t control);
struct iolink_sim_record serve(const uint8_t *data, size_t len);
void exchange(const uint8_t *data, size_t len);

#endif /* SIM_RIG_H */
