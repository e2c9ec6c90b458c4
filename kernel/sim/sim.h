/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Simulated IO-Link master boards
 *
 * Nothing ticks. A chip knows when its next event is due, and whoever looks at it first runs the
 * events that have passed, each at its exact time. The board's timer is set only for events that
 * somebody outside would notice. All times are CLOCK_MONOTONIC in nanoseconds.
 */
#ifndef _IOLINK_SIM_H
#define _IOLINK_SIM_H

#include <linux/configfs.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/iolink_sim.h>
#include <linux/math64.h>
#include <linux/mutex.h>
#include <linux/prandom.h>
#include <linux/spinlock.h>

#include "quirks.h"

#define SIM_MAX_CHIPS  8
#define SIM_CHIP_PORTS 2
#define SIM_NAME_SIZE  32
#define SIM_NEVER      U64_MAX
#define SIM_PPM	       1000000
#define SIM_CRYSTAL_HZ 14745600

/* The interrupt pins of a chip */
#define SIM_PIN_CHIP	0
#define SIM_PIN_PORT(p) (1 + (p))
#define SIM_CHIP_PINS	SIM_PIN_PORT(SIM_CHIP_PORTS)

struct irq_domain;
struct sim_chip;
struct sim_class_b;
struct sim_file;
struct sim_firmware;
struct sim_irq;
struct sim_reader;

enum sim_model_id {
	SIM_MAX14819,
	SIM_MAX14819A,
	SIM_ADIOL100,
	SIM_ADIOL101
};
enum sim_clock {
	SIM_CLOCK_CRYSTAL,
	SIM_CLOCK_PREVIOUS
};
enum sim_driver {
	SIM_DRIVER_NATIVE,
	SIM_DRIVER_SPIDEV,
	SIM_DRIVER_NONE
};
enum sim_supply {
	SIM_SUPPLY_OK,
	SIM_SUPPLY_LOW,
	SIM_SUPPLY_UNDERVOLTAGE,
	SIM_SUPPLY_ABSENT
};
enum sim_temperature {
	SIM_TEMP_OK,
	SIM_TEMP_WARNING,
	SIM_TEMP_SHUTDOWN
};
enum sim_miso {
	SIM_MISO_OK,
	SIM_MISO_LOW,
	SIM_MISO_HIGH
};
enum sim_short {
	SIM_SHORT_NONE,
	SIM_SHORT_GROUND,
	SIM_SHORT_SUPPLY
};
enum sim_class_b_fault {
	SIM_CLASS_B_OK,
	SIM_CLASS_B_OVER_CURRENT,
	SIM_CLASS_B_UNDERVOLTAGE
};

/* A fault hits the next @count messages (all if negative), and others at random. */
struct sim_fault {
	int count;
	int ppm;
};

struct sim_faults {
	struct sim_fault drop, corrupt, garble, delay;
};

/* The cable of a port. It starts afresh each time the board goes live. */
struct sim_line {
	bool lplus; /* as the chip switches it */
	bool powered; /* as the device sees it */
	bool cq_pull_up;
	bool pin2_pull_up;
	u8 master_cq;
	u8 device_cq;
	u8 device_pin2;

	struct iolink_sim_record frame;
	struct iolink_sim_record reply; /* of length 0 if nothing arrives */
	bool awaiting; /* the serving process has yet to answer the frame */
	bool orphaned; /* it no longer can */
	bool flag_next_frame;
	u8 reply_sent; /* octets that left the device */

	u64 give_up_at;
	u64 tap_frame_at;
	u64 tap_reply_at;
};

struct sim_port {
	struct config_group group;
	struct sim_chip *chip;
	unsigned int index;

	char label[SIM_NAME_SIZE];
	int class_b;
	int class_b_supply;
	int gpio;
	int leds;

	int plugged;
	int cq_short;
	int lplus_overload;
	int class_b_fault;
	struct sim_faults frame_faults;
	struct sim_faults reply_faults;
	int fault_delay_ns;
	u32 seed;
	struct rnd_state random;

	u64 frames, replies, wakeups, injected_faults, late_replies, missing_replies;

	struct sim_line line;
	struct sim_class_b *regulator;
	bool class_b_on;
	struct sim_file *wire_file;
	struct sim_file *tap_file;
	struct sim_reader *device;
	struct list_head taps;
};

/**
 * struct sim_transfer - octets that pass while chip select is active
 * @tx: MOSI, or NULL for zeros
 * @rx: MISO, or NULL. A chip writes only the octets that it drives.
 * @len: number of octets
 * @offset: octets that came before since chip select became active
 * @start: time of the first clock
 * @octet_ns: duration of an octet
 */
struct sim_transfer {
	const u8 *tx;
	u8 *rx;
	unsigned int len;
	unsigned int offset;
	u64 start;
	u32 octet_ns;
};

/**
 * struct sim_model - a type of chip
 * @modalias: of its SPI device
 * @quirks: the names of those that it looks at, ending with NULL
 * @port_pins: each port has an interrupt pin
 * @max_hz: above this SPI clock it understands nothing
 * @state_size: bytes to allocate for &sim_chip.state
 * @describe: add the firmware properties of the chip with sim_firmware_add_*()
 * @reset: power-on reset
 * @transfer: take part in an SPI transfer. The model moves time on with sim_chip_advance().
 * @run: handle the events that are due
 * @schedule: set &sim_chip.next and &sim_chip.wake
 * @reply: the line has the answer to the port's frame; see sim_line_stood_still()
 * @conditions_changed: a supply, the temperature or a fault on a cable is different
 * @clock_output: whether the chip feeds a clock to the next one
 * @leds: the lit LEDs of a port, from bit 0
 * @show_registers: print the registers without side effects
 *
 * Apart from @describe these run under the board's lock, at the time &sim_chip.now.
 */
struct sim_model {
	const char *modalias;
	const char *const *quirks;
	bool port_pins;
	u32 max_hz;
	size_t state_size;
	void (*describe)(const struct sim_chip *chip, struct sim_firmware *firmware);
	void (*reset)(struct sim_chip *chip);
	void (*transfer)(struct sim_chip *chip, const struct sim_transfer *transfer);
	void (*run)(struct sim_chip *chip);
	void (*schedule)(struct sim_chip *chip);
	void (*reply)(struct sim_port *port);
	void (*conditions_changed)(struct sim_chip *chip);
	bool (*clock_output)(const struct sim_chip *chip);
	unsigned int (*leds)(const struct sim_port *port);
	int (*show_registers)(struct sim_chip *chip, char *page);
};

struct sim_chip {
	struct config_group group;
	struct config_group quirks_group;
	struct sim_board *board;
	unsigned int index;

	int model_id;
	int chip_select;
	int address;
	int clock;
	int clock_output;
	int driver;
	int cq_current_limit_microamp;
	int join_irqs;

	int present;
	int cycle_stretch_ppm;
	int supply;
	int temperature;
	int clock_lost;
	int miso;
	struct sim_quirks quirks;

	const struct sim_model *model;
	void *state; /* NULL while the board is not live */
	u64 now;
	u64 next; /* the next event */
	u64 wake; /* the next event that cannot wait until somebody looks */
	u8 irq_pins; /* those that are asserted */
	struct sim_chip *next_on_select;
	struct sim_firmware *firmware;
	struct spi_device *spi;

	struct sim_port ports[SIM_CHIP_PORTS];
};

struct sim_stats {
	u64 spi_messages, spi_transfers, spi_octets, spi_clock_ns, spi_ns;
	u64 timer_ns, timer_runs, wire_ns;
	u64 frames, late_replies;
};

struct sim_board {
	struct config_group group;
	struct config_group stats_group;

	/* Protects the setup, the set of chips, and going live and back. */
	struct mutex mutex;
	/* Protects all that changes while live. Raw, since the timer is a hard interrupt. */
	raw_spinlock_t lock;

	int bus_hz;
	int gpio_base;
	int spi_timing;
	int fail_transfers;
	struct sim_chip *chips[SIM_MAX_CHIPS];
	struct sim_stats stats;

	bool live;
	bool running; /* the models run, which starts before @live and ends after it */
	struct device_node *of_bus; /* while the board follows a device tree */
	struct platform_device *pdev;
	struct spi_controller *controller;
	struct sim_chip *on_select[SIM_MAX_CHIPS];
	struct gpio_chip gpio;
	char gpio_name[SIM_NAME_SIZE];
	struct sim_irq *irq;
	struct hrtimer timer;
	u64 timer_at;
	bool timer_is_distant;
};

static inline u64 sim_bits_ns(u32 bits, u32 rate)
{
	return div_u64((u64)bits * NSEC_PER_SEC, rate);
}

/* The duration of @len characters with @gap_ns between them. */
static inline u64 sim_octets_ns(u32 len, u32 rate, u32 gap_ns)
{
	return len ? sim_bits_ns(len * IOLINK_SIM_CHAR_BITS, rate) + (u64)(len - 1) * gap_ns : 0;
}

static inline bool sim_chip_has_power(const struct sim_chip *chip)
{
	return chip->present && chip->supply != SIM_SUPPLY_ABSENT;
}

static inline bool sim_chip_is_running(const struct sim_chip *chip)
{
	return chip->state && chip->board->running;
}

static inline bool sim_chip_feeds_clock(const struct sim_chip *chip)
{
	const struct sim_chip *next = NULL;

	if (chip->index + 1 < SIM_MAX_CHIPS)
		next = chip->board->chips[chip->index + 1];
	return chip->clock_output || (next && next->clock == SIM_CLOCK_PREVIOUS);
}

/* attributes.c */
extern struct configfs_attribute *sim_board_attrs[];
extern struct configfs_attribute *sim_stats_attrs[];
extern struct configfs_attribute *sim_chip_attrs[];
extern struct configfs_attribute *sim_quirks_attrs[];
extern struct configfs_attribute *sim_port_attrs[];
int sim_model_parse(const char *name);

/* board.c */
const struct sim_model *sim_chip_model(const struct sim_chip *chip);
int sim_board_start(struct sim_board *board);
void sim_board_stop(struct sim_board *board);

/* class-b.c */
int sim_class_b_create(struct sim_port *port);
void sim_class_b_destroy(struct sim_port *port);
const char *sim_class_b_name(const struct sim_port *port);
void sim_class_b_fault_changed(struct sim_port *port);

/* clock.c */
void sim_clock_init(struct sim_board *board);
void sim_clock_commit(struct sim_board *board);
void sim_chip_schedule(struct sim_chip *chip);
void sim_chip_run_until(struct sim_chip *chip, u64 time);
unsigned long sim_chip_lock(struct sim_chip *chip);
void sim_chip_unlock(struct sim_chip *chip, unsigned long flags);

/* Move the chip's time on. It never goes back. */
static inline void sim_chip_advance(struct sim_chip *chip, u64 time)
{
	if (chip->next <= time)
		sim_chip_run_until(chip, time);
	if (chip->now < time)
		chip->now = time;
}

/* configfs.c */
struct sim_chip *sim_add_default_chip(struct sim_board *board, unsigned int index);
int sim_configfs_init(bool with_default_board, enum sim_model_id default_model);
void sim_configfs_exit(void);

/* firmware.c */
const struct software_node *sim_firmware_create(struct sim_chip *chip);
void sim_firmware_destroy(struct sim_chip *chip);
void sim_firmware_add_u32(struct sim_firmware *firmware, int port, const char *name, u32 value);
void sim_firmware_add_flag(struct sim_firmware *firmware, int port, const char *name);
#define SIM_FIRMWARE_CHIP (-1)

/* irq.c */
#define SIM_PORT_LINE(chip, port) (SIM_MAX_CHIPS + SIM_CHIP_PORTS * (chip) + (port))
int sim_irq_create(struct sim_board *board);
void sim_irq_destroy(struct sim_board *board);
void sim_irq_exit(void);
int sim_irq_number(const struct sim_chip *chip);
int sim_irq_port_number(const struct sim_port *port);
void sim_irq_set(struct sim_chip *chip, unsigned int pin, bool asserted);
void sim_irq_deliver(struct sim_irq *irq);
void sim_irq_deliver_soon(struct sim_irq *irq);

/* line.c, for the models */
void sim_line_set_lplus(struct sim_port *port, bool on);
void sim_line_drive_cq(struct sim_port *port, enum iolink_sim_level level);
bool sim_line_cq(const struct sim_port *port);
bool sim_line_pin2(const struct sim_port *port);
void sim_line_wakeup(struct sim_port *port, bool high, u32 duration_ns);
void sim_line_send(struct sim_port *port, const u8 *data, u8 len, u32 rate, u64 start, u16 flags);
void sim_line_cut(struct sim_port *port);
void sim_line_stop_listening(struct sim_port *port);
void sim_line_stood_still(struct sim_port *port, u64 duration_ns);

/* line.c, for the rest */
void sim_line_init(struct sim_port *port);
void sim_line_run(struct sim_port *port);
void sim_line_update_power(struct sim_port *port);
void sim_line_greet(struct sim_port *port, struct sim_reader *reader);
void sim_line_write(struct sim_port *port, const struct iolink_sim_record *record);
void sim_line_device_left(struct sim_port *port);

/* of.c */
int sim_of_add_chips(struct sim_board *board);
void sim_of_leave(struct sim_board *board);
struct fwnode_handle *sim_of_interrupt_controller(const struct sim_board *board);
int sim_of_translate_irq(struct irq_domain *domain, struct device_node *node, const u32 *cells,
			 unsigned int count, unsigned long *line, unsigned int *type);
int sim_of_find_device(struct sim_chip *chip);

/* spi.c */
int sim_spi_create(struct sim_board *board);
void sim_spi_destroy(struct sim_board *board);

/* wire.c */
int sim_wire_init(void);
void sim_wire_exit(void);
int sim_wire_create(struct sim_port *port, unsigned int channel);
void sim_wire_destroy(struct sim_port *port);
const char *sim_wire_name(const struct sim_port *port);
void sim_reader_put(struct sim_reader *reader, const struct iolink_sim_record *record);
void sim_wire_tap(struct sim_port *port, const struct iolink_sim_record *record);

/* The models */
extern const struct sim_model sim_adiol100_model;
extern const struct sim_model sim_max14819_model;

#endif /* _IOLINK_SIM_H */
