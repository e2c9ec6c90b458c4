/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the device core share. */
#ifndef SIMDEV_CORE_H
#define SIMDEV_CORE_H

#include "simdev.h"

#define NS_PER_US 1000ULL
#define NS_PER_MS 1000000ULL
#define NS_PER_S  1000000000ULL

#define MC_READ	     0x80
#define MC_CHANNEL   0x60
#define MC_PROCESS   0x00
#define MC_PAGE	     0x20
#define MC_DIAGNOSIS 0x40
#define MC_ISDU	     0x60
#define MC_ADDRESS   0x1f

enum page1_address {
	PAGE_MASTER_COMMAND = 0x00,
	PAGE_MASTER_CYCLE = 0x01,
	PAGE_MIN_CYCLE = 0x02,
	PAGE_CAPABILITY = 0x03,
	PAGE_REVISION = 0x04,
	PAGE_PD_IN = 0x05,
	PAGE_PD_OUT = 0x06,
	PAGE_VENDOR_ID = 0x07,
	PAGE_DEVICE_ID = 0x09,
	PAGE_FUNCTION_ID = 0x0c,
	PAGE_SYSTEM_COMMAND = 0x0f,
};

static inline void violation(struct simdev *dev, enum simdev_violation kind)
{
	dev->stats.violations[kind]++;
}

static inline bool is_legacy(const struct simdev *dev)
{
	return dev->identity.revision == SIMDEV_V1_0;
}

/* Use up one of the counts in struct simdev_faults. */
static inline bool take_fault(int *count)
{
	if (*count > 0) {
		--*count;
		return true;
	}
	return *count != 0;
}

static inline void put_be(uint8_t *to, uint64_t value, size_t len)
{
	while (len--) {
		to[len] = (uint8_t)value;
		value >>= 8;
	}
}

static inline uint64_t get_be(const uint8_t *from, size_t len)
{
	uint64_t value = 0;

	while (len--)
		value = value << 8 | *from++;
	return value;
}

/* config.c */
void simdev_assume(struct simdev *dev, const struct simdev_identity *identity);

/* mode.c */
void simdev_enter(struct simdev *dev, enum simdev_mode mode);
void simdev_command(struct simdev *dev, uint8_t command);
uint64_t simdev_cycle_ns(const struct simdev *dev);

/* page.c */
uint8_t simdev_page_read(const struct simdev *dev, uint8_t address);
void simdev_page_write(struct simdev *dev, uint8_t address, uint8_t value);
void simdev_reidentify(struct simdev *dev);

/* pd.c */
void simdev_sample(struct simdev *dev);
void simdev_take_output(struct simdev *dev, const uint8_t *data);
void simdev_enable_output(struct simdev *dev, bool enable);
void simdev_drop_output(struct simdev *dev);
void simdev_interleave_step(struct simdev *dev, uint8_t mc);
void simdev_interleave_read(struct simdev *dev, uint8_t offset, uint8_t *data);
void simdev_interleave_write(struct simdev *dev, uint8_t offset, const uint8_t *data);

/* isdu.c */
void simdev_isdu_read(struct simdev *dev, uint8_t mc, uint8_t *od, size_t len);
void simdev_isdu_write(struct simdev *dev, uint8_t mc, const uint8_t *od, size_t len);

/* event.c */
void simdev_events_load(struct simdev *dev);
uint8_t simdev_events_read(struct simdev *dev, uint8_t address);
void simdev_events_ack(struct simdev *dev);
void simdev_events_restart(struct simdev *dev);

/* block.c */
void simdev_enter_block(struct simdev *dev, enum simdev_block block);
int simdev_commit_block(struct simdev *dev);
bool simdev_is_locked(const struct simdev *dev, enum simdev_feature lock);

/* storage.c */
int simdev_add_storage_objects(struct simdev *dev);
bool simdev_is_storage_index(const struct simdev *dev, uint16_t index);
int simdev_admit_storage_index(struct simdev *dev, const struct simdev_request *req);
int simdev_admit_stored(struct simdev *dev, const struct simdev_request *req);
void simdev_storage_advance(struct simdev *dev);

/* status.c */
void simdev_note_condition(struct simdev *dev, struct simdev_event event);
int simdev_add_status_objects(struct simdev *dev);

#endif /* SIMDEV_CORE_H */
