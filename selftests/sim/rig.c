// SPDX-License-Identifier: GPL-2.0

#include <err.h>
#include <limits.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "rig.h"

#define PATIENCE_MS 3000
#define MAX_CHIPS   8
#define MAX_BURST   80
#define READ	    0x80

struct rig rig = { .spi = -1, .wire = -1, .tap = -1 };

static int attr_open(const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), BOARD "/%s", name);
	fd = open(path, flags);
	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

/* Returns 0 or the error number. */
int attr_try(const char *name, const char *value)
{
	int fd = attr_open(name, O_WRONLY);
	int error = write(fd, value, strlen(value)) < 0 ? errno : 0;

	close(fd);
	return error;
}

void attr_set(const char *name, const char *value)
{
	errno = attr_try(name, value);
	if (errno)
		err(1, "%s = %s", name, value);
}

const char *attr_text(const char *name)
{
	static char text[256];
	int fd = attr_open(name, O_RDONLY);
	ssize_t len = read(fd, text, sizeof(text));

	if (len < 1)
		err(1, "%s", name);
	close(fd);
	text[len - 1] = '\0';
	return text;
}

long long attr_get(const char *name)
{
	return strtoll(attr_text(name), NULL, 10);
}

void quirk(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "chip0/quirks/%s", name);
	attr_set(path, "1");
}

/* Open the file whose path is the format filled in with the attribute's text. */
int open_named(const char *format, const char *attribute, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), format, attr_text(attribute));
	return open(path, flags);
}

int open_spidev(int chip)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "chip%d/device_name", chip);
	snprintf(path, sizeof(path), "/dev/spidev%s", attr_text(path) + strlen("spi"));
	return open(path, O_RDWR);
}

void rig_add_chip(int index)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), BOARD "/chip%d", index);
	if (mkdir(path, 0755))
		err(1, "%s", path);
	snprintf(path, sizeof(path), "chip%d/driver", index);
	attr_set(path, "spidev");
}

void rig_create(void)
{
	rig_destroy();
	if (mkdir(BOARD, 0755))
		err(1, BOARD);
	rig_add_chip(0);
}

void rig_start(void)
{
	attr_set("live", "1");
	rig.spi = open_spidev(0);
	rig.wire = open_named(IOLINK_SIM_DEV_DIR "/%s", PORT "wire_name", O_RDWR | O_NONBLOCK);
	rig.tap = open_named(IOLINK_SIM_DEV_DIR "/%s-tap", PORT "wire_name", O_RDONLY | O_NONBLOCK);
	if (rig.spi < 0 || rig.wire < 0 || rig.tap < 0)
		err(1, "the files of the board");
}

/* Start the board, with port A powered, ready to send, and free of flags. */
void rig_enter_iolink(void)
{
	rig_start();
	reg_set(CLOCK, 0x41);
	reg_set(CHAN_STAT, 0x40);
	reg_set(MSG_CTRL, CHECKED);
	reg_set(DEVICE_DLY, 0x23);
	reg_set(CQ_CFG, 0x14);
	reg_set(LPLUS_CFG, 0x01);
	reg_await(CHAN_STAT, 0x02, 0);
	reg_get(CHAN_STAT);
	reg_get(CHAN_STAT + 1);
	reg_get(INTERRUPT);
	has_record(rig.wire, 0);
	has_record(rig.tap, 0);
}

void rig_destroy(void)
{
	char path[PATH_MAX];

	close(rig.spi);
	close(rig.wire);
	close(rig.tap);
	rig = (struct rig){ .spi = -1, .wire = -1, .tap = -1 };
	for (int i = 0; i < MAX_CHIPS; i++) {
		snprintf(path, sizeof(path), BOARD "/chip%d", i);
		rmdir(path);
	}
	rmdir(BOARD);
}

long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 * MS + now.tv_nsec;
}

void pause_us(long long us)
{
	struct timespec time = { .tv_sec = us / 1000000, .tv_nsec = us % 1000000 * US };

	nanosleep(&time, NULL);
}

/* Whether the machine counts instructions, so that a test can act within a millisecond. */
bool time_is_exact(void)
{
	const char *mode = getenv("IOLINK_VM_TIME");

	return mode && !strcmp(mode, "exact");
}

int spi_try(const uint8_t *mosi, size_t len, uint8_t *miso)
{
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)mosi,
		.rx_buf = (uintptr_t)miso,
		.len = len,
	};

	return ioctl(rig.spi, SPI_IOC_MESSAGE(1), &transfer) < 0 ? errno : 0;
}

void reg_read(uint8_t reg, uint8_t *data, size_t len)
{
	uint8_t octets[1 + MAX_BURST] = { READ | rig.address << 5 | reg };

	if (spi_try(octets, 1 + len, octets))
		err(1, "reading register %#x", reg);
	memcpy(data, octets + 1, len);
}

void reg_write(uint8_t reg, const uint8_t *data, size_t len)
{
	uint8_t octets[1 + MAX_BURST] = { rig.address << 5 | reg };

	memcpy(octets + 1, data, len);
	if (spi_try(octets, 1 + len, NULL))
		err(1, "writing register %#x", reg);
}

uint8_t reg_get(uint8_t reg)
{
	uint8_t value;

	reg_read(reg, &value, 1);
	return value;
}

void reg_set(uint8_t reg, uint8_t value)
{
	reg_write(reg, &value, 1);
}

/* A register of chip0, without side effects. */
uint8_t reg_peek(uint8_t reg)
{
	return strtoul(attr_text("chip0/registers") + 3 * reg, NULL, 16);
}

void reg_await(uint8_t reg, uint8_t mask, uint8_t value)
{
	long long deadline = now_ns() + PATIENCE_MS * MS;

	while ((reg_peek(reg) & mask) != value) {
		if (now_ns() > deadline)
			errx(1, "register %#x stays %#x", reg, reg_peek(reg));
		pause_us(500);
	}
}

/* Skip to the next record of a type. */
struct iolink_sim_record await_record(int fd, int type)
{
	struct pollfd waiter = { .fd = fd, .events = POLLIN };
	struct iolink_sim_record record;

	do {
		if (poll(&waiter, 1, PATIENCE_MS) != 1)
			errx(1, "no record of type %d came", type);
		if (read(fd, &record, sizeof(record)) != sizeof(record))
			err(1, "reading a record");
	} while (record.type != type);
	return record;
}

/* Read all that is waiting, and tell whether a record of a type was among it. */
bool has_record(int fd, int type)
{
	struct iolink_sim_record record;
	bool found = false;

	while (read(fd, &record, sizeof(record)) > 0)
		found |= record.type == type;
	return found;
}

struct iolink_sim_record reply_to(const struct iolink_sim_record *frame, const uint8_t *data,
				  size_t len)
{
	struct iolink_sim_record reply = {
		.type = IOLINK_SIM_REPLY,
		.frame = frame->frame,
		.len = len,
	};

	memcpy(reply.data, data, len);
	return reply;
}

void put_record(const struct iolink_sim_record *record)
{
	if (write(rig.wire, record, sizeof(*record)) != sizeof(*record))
		err(1, "writing a record");
}

void drive(int type, int level)
{
	put_record(&(struct iolink_sim_record){ .type = type, .level = level });
}

/* Send REQUEST with this value of CQCtrl, and return it as the device gets it. */
struct iolink_sim_record start_frame(uint8_t control)
{
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, control | SEND);
	return await_record(rig.wire, IOLINK_SIM_FRAME);
}

/* Answer the next frame, and return it. */
struct iolink_sim_record serve(const uint8_t *data, size_t len)
{
	struct iolink_sim_record frame = await_record(rig.wire, IOLINK_SIM_FRAME);
	struct iolink_sim_record reply = reply_to(&frame, data, len);

	put_record(&reply);
	return frame;
}

/* Send REQUEST at COM3, answer it, and wait until all is over. */
void exchange(const uint8_t *data, size_t len)
{
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM3 | SEND);
	serve(data, len);
	pause_us(1000);
}
