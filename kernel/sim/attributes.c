// SPDX-License-Identifier: GPL-2.0
/* The files in configfs, as described in Documentation/ABI/testing/configfs-iolink-sim */

#include <linux/ctype.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "sim.h"

#define SIM_MAX_GPIO_BASE 65535

enum sim_when {
	SETUP,
	ANY_TIME
};

/* An int that is written as a number from @min to @max, or as one of @names. */
struct sim_setting {
	enum sim_when when;
	int min, max;
	const char *const *names;
};

/* What a directory belongs to. @chip is NULL for the board's own. */
struct sim_owner {
	struct sim_board *board;
	struct sim_chip *chip;
};

static struct sim_board *to_board(struct config_item *item)
{
	return container_of(item, struct sim_board, group.cg_item);
}

static struct sim_stats *to_stats(struct config_item *item)
{
	return &container_of(item, struct sim_board, stats_group.cg_item)->stats;
}

static struct sim_chip *to_chip(struct config_item *item)
{
	return container_of(item, struct sim_chip, group.cg_item);
}

static struct sim_quirks *to_quirks(struct config_item *item)
{
	return &container_of(item, struct sim_chip, quirks_group.cg_item)->quirks;
}

static struct sim_port *to_port(struct config_item *item)
{
	return container_of(item, struct sim_port, group.cg_item);
}

static struct sim_owner board_owner(struct config_item *item)
{
	return (struct sim_owner){ .board = to_board(item) };
}

static struct sim_owner stats_owner(struct config_item *item)
{
	return (struct sim_owner){ .board = container_of(to_stats(item), struct sim_board, stats) };
}

static struct sim_owner sim_owner_of(struct sim_chip *chip)
{
	return (struct sim_owner){ .board = chip->board, .chip = chip };
}

static struct sim_owner chip_owner(struct config_item *item)
{
	return sim_owner_of(to_chip(item));
}

static struct sim_owner quirks_owner(struct config_item *item)
{
	return sim_owner_of(container_of(to_quirks(item), struct sim_chip, quirks));
}

static struct sim_owner port_owner(struct config_item *item)
{
	return sim_owner_of(to_port(item)->chip);
}

static int sim_setting_parse(const struct sim_setting *setting, const char *page, int *value)
{
	int err;

	if (setting->names) {
		*value = __sysfs_match_string(setting->names, setting->max + 1, page);
		return min(*value, 0);
	}
	err = kstrtoint(page, 10, value);
	if (err)
		return err;
	return *value < setting->min || *value > setting->max ? -ERANGE : 0;
}

static ssize_t sim_setting_show(const struct sim_setting *setting, const int *field, char *page)
{
	if (setting->names)
		return sysfs_emit(page, "%s\n", setting->names[READ_ONCE(*field)]);
	return sysfs_emit(page, "%d\n", READ_ONCE(*field));
}

/* On success the caller has to release the board's mutex. */
static int sim_begin_setup(struct sim_board *board)
{
	mutex_lock(&board->mutex);
	if (!board->live) {
		sim_of_leave(board);
		return 0;
	}
	mutex_unlock(&board->mutex);
	return -EBUSY;
}

static void sim_set_condition(struct sim_chip *chip, int *field, int value)
{
	unsigned long flags = sim_chip_lock(chip);
	unsigned int i;

	WRITE_ONCE(*field, value);
	if (sim_chip_is_running(chip)) {
		chip->model->conditions_changed(chip);
		for (i = 0; i < SIM_CHIP_PORTS; i++)
			sim_line_update_power(&chip->ports[i]);
	}
	sim_chip_unlock(chip, flags);
}

static int sim_setting_store(const struct sim_setting *setting, struct sim_owner owner, int *field,
			     const char *page)
{
	int value, err;

	err = sim_setting_parse(setting, page, &value);
	if (err)
		return err;

	if (setting->when == SETUP) {
		err = sim_begin_setup(owner.board);
		if (err)
			return err;
		WRITE_ONCE(*field, value);
		mutex_unlock(&owner.board->mutex);
	} else if (owner.chip) {
		sim_set_condition(owner.chip, field, value);
	} else {
		raw_spin_lock_irq(&owner.board->lock);
		WRITE_ONCE(*field, value);
		raw_spin_unlock_irq(&owner.board->lock);
	}
	return 0;
}

static ssize_t sim_counter_show(struct sim_owner owner, const u64 *counter, char *page)
{
	u64 value;

	raw_spin_lock_irq(&owner.board->lock);
	value = *counter;
	raw_spin_unlock_irq(&owner.board->lock);
	return sysfs_emit(page, "%llu\n", value);
}

/* clang-format off */
#define SIM_SETTING(dir, name, field, ...)							\
static const struct sim_setting dir##_##name##_setting = { __VA_ARGS__ };			\
static ssize_t dir##_##name##_show(struct config_item *item, char *page)			\
{												\
	return sim_setting_show(&dir##_##name##_setting, &to_##dir(item)->field, page);		\
}												\
static ssize_t dir##_##name##_store(struct config_item *item, const char *page, size_t size)	\
{												\
	return sim_setting_store(&dir##_##name##_setting, dir##_owner(item),			\
				 &to_##dir(item)->field, page) ?: size;				\
}												\
CONFIGFS_ATTR(dir##_, name)

#define SIM_COUNTER(dir, name)									\
static ssize_t dir##_##name##_show(struct config_item *item, char *page)			\
{												\
	return sim_counter_show(dir##_owner(item), &to_##dir(item)->name, page);		\
}												\
CONFIGFS_ATTR_RO(dir##_, name)

/* clang-format on */

#define SIM_NUMBER(dir, name, when, min, max) SIM_SETTING(dir, name, name, when, min, max, NULL)
#define SIM_QUIRK(name)			      SIM_NUMBER(quirks, name, ANY_TIME, 0, 1)
#define SIM_CHOICE(dir, name, field, when) \
	SIM_SETTING(dir, name, field, when, 0, ARRAY_SIZE(name##_names) - 1, name##_names)
#define SIM_FAULT_COUNT(name, fault) \
	SIM_SETTING(port, name, fault.count, ANY_TIME, -1, INT_MAX, NULL)
#define SIM_FAULT_RATE(name, fault) SIM_SETTING(port, name, fault.ppm, ANY_TIME, 0, SIM_PPM, NULL)

/* Board */

static ssize_t board_live_show(struct config_item *item, char *page)
{
	return sysfs_emit(page, "%d\n", READ_ONCE(to_board(item)->live));
}

static const struct sim_setting sim_flag_setting = { .max = 1 };

static ssize_t board_live_store(struct config_item *item, const char *page, size_t size)
{
	struct sim_board *board = to_board(item);
	int live, err;

	err = sim_setting_parse(&sim_flag_setting, page, &live);
	if (err)
		return err;

	mutex_lock(&board->mutex);
	if (live)
		err = sim_board_start(board);
	else
		sim_board_stop(board);
	mutex_unlock(&board->mutex);
	return err ?: size;
}
CONFIGFS_ATTR(board_, live);

/* Show a name that exists only while the board is live. */
static ssize_t sim_name_show(struct sim_board *board, const char *(*name)(struct config_item *),
			     struct config_item *item, char *page)
{
	ssize_t size;

	mutex_lock(&board->mutex);
	size = sysfs_emit(page, "%s\n", board->live ? name(item) : "none");
	mutex_unlock(&board->mutex);
	return size;
}

static const char *sim_bus_name(struct config_item *item)
{
	return dev_name(&to_board(item)->controller->dev);
}

static ssize_t board_bus_name_show(struct config_item *item, char *page)
{
	return sim_name_show(to_board(item), sim_bus_name, item, page);
}
CONFIGFS_ATTR_RO(board_, bus_name);

static const char *sim_gpio_name(struct config_item *item)
{
	return to_board(item)->gpio_name;
}

static ssize_t board_gpio_name_show(struct config_item *item, char *page)
{
	return sim_name_show(to_board(item), sim_gpio_name, item, page);
}
CONFIGFS_ATTR_RO(board_, gpio_name);

SIM_NUMBER(board, bus_hz, SETUP, 10000, 50000000);
SIM_NUMBER(board, gpio_base, SETUP, -1, SIM_MAX_GPIO_BASE);
SIM_NUMBER(board, spi_timing, ANY_TIME, 0, 1);
SIM_NUMBER(board, fail_transfers, ANY_TIME, -1, INT_MAX);

struct configfs_attribute *sim_board_attrs[] = {
	&board_attr_live,	    &board_attr_bus_name,
	&board_attr_gpio_name,	    &board_attr_bus_hz,
	&board_attr_gpio_base,	    &board_attr_spi_timing,
	&board_attr_fail_transfers, NULL,
};

SIM_COUNTER(stats, spi_messages);
SIM_COUNTER(stats, spi_transfers);
SIM_COUNTER(stats, spi_octets);
SIM_COUNTER(stats, spi_clock_ns);
SIM_COUNTER(stats, spi_ns);
SIM_COUNTER(stats, timer_ns);
SIM_COUNTER(stats, timer_runs);
SIM_COUNTER(stats, wire_ns);
SIM_COUNTER(stats, frames);
SIM_COUNTER(stats, late_replies);

static ssize_t stats_model_ns_show(struct config_item *item, char *page)
{
	struct sim_board *board = stats_owner(item).board;
	u64 sum;

	raw_spin_lock_irq(&board->lock);
	sum = board->stats.spi_ns + board->stats.timer_ns + board->stats.wire_ns;
	raw_spin_unlock_irq(&board->lock);
	return sysfs_emit(page, "%llu\n", sum);
}
CONFIGFS_ATTR_RO(stats_, model_ns);

struct configfs_attribute *sim_stats_attrs[] = {
	&stats_attr_spi_messages, &stats_attr_spi_transfers, &stats_attr_spi_octets,
	&stats_attr_spi_clock_ns, &stats_attr_spi_ns,	     &stats_attr_timer_ns,
	&stats_attr_timer_runs,	  &stats_attr_wire_ns,	     &stats_attr_model_ns,
	&stats_attr_frames,	  &stats_attr_late_replies,  NULL,
};

/* Chip. Each list of names is in the order of its enum. */

static const char *const model_names[] = { "max14819", "max14819a", "adiol100", "adiol101" };
static const char *const clock_names[] = { "crystal", "previous" };
static const char *const supply_names[] = { "ok", "low", "undervoltage", "absent" };
static const char *const temperature_names[] = { "ok", "warning", "shutdown" };
static const char *const miso_names[] = { "ok", "low", "high" };

SIM_CHOICE(chip, model, model_id, SETUP);
SIM_NUMBER(chip, chip_select, SETUP, 0, SIM_MAX_CHIPS - 1);
SIM_NUMBER(chip, address, SETUP, 0, 3);
SIM_CHOICE(chip, clock, clock, SETUP);
SIM_NUMBER(chip, clock_output, SETUP, 0, 1);
SIM_NUMBER(chip, cq_current_limit_microamp, SETUP, 0, INT_MAX);
SIM_NUMBER(chip, join_irqs, SETUP, 0, 1);
SIM_NUMBER(chip, present, ANY_TIME, 0, 1);
SIM_NUMBER(chip, cycle_stretch_ppm, ANY_TIME, 0, 50000);
SIM_CHOICE(chip, supply, supply, ANY_TIME);
SIM_CHOICE(chip, temperature, temperature, ANY_TIME);
SIM_NUMBER(chip, clock_lost, ANY_TIME, 0, 1);
SIM_CHOICE(chip, miso, miso, ANY_TIME);

static const char *sim_device_name(struct config_item *item)
{
	struct sim_chip *chip = to_chip(item);

	return dev_name(&chip->board->on_select[chip->chip_select]->spi->dev);
}

static ssize_t chip_device_name_show(struct config_item *item, char *page)
{
	return sim_name_show(to_chip(item)->board, sim_device_name, item, page);
}
CONFIGFS_ATTR_RO(chip_, device_name);

static ssize_t chip_reset_store(struct config_item *item, const char *page, size_t size)
{
	struct sim_chip *chip = to_chip(item);
	unsigned long flags;
	int reset, err;

	err = sim_setting_parse(&sim_flag_setting, page, &reset);
	if (err)
		return err;

	flags = sim_chip_lock(chip);
	if (reset && sim_chip_is_running(chip))
		chip->model->reset(chip);
	sim_chip_unlock(chip, flags);
	return size;
}
CONFIGFS_ATTR_WO(chip_, reset);

int sim_model_parse(const char *name)
{
	return sysfs_match_string(model_names, name);
}

/* The native driver goes by its own name, which changes with the model. */
static ssize_t chip_driver_show(struct config_item *item, char *page)
{
	struct sim_chip *chip = to_chip(item);
	int driver = READ_ONCE(chip->driver);

	if (driver == SIM_DRIVER_NATIVE)
		return sysfs_emit(page, "%s\n", sim_chip_model(chip)->modalias);
	return sysfs_emit(page, "%s\n", driver == SIM_DRIVER_SPIDEV ? "spidev" : "none");
}

static ssize_t chip_driver_store(struct config_item *item, const char *page, size_t size)
{
	struct sim_chip *chip = to_chip(item);
	int err = sim_begin_setup(chip->board);

	if (err)
		return err;
	if (sysfs_streq(page, sim_chip_model(chip)->modalias))
		WRITE_ONCE(chip->driver, SIM_DRIVER_NATIVE);
	else if (sysfs_streq(page, "spidev"))
		WRITE_ONCE(chip->driver, SIM_DRIVER_SPIDEV);
	else if (sysfs_streq(page, "none"))
		WRITE_ONCE(chip->driver, SIM_DRIVER_NONE);
	else
		err = -EINVAL;
	mutex_unlock(&chip->board->mutex);
	return err ?: size;
}
CONFIGFS_ATTR(chip_, driver);

static ssize_t chip_model_quirks_show(struct config_item *item, char *page)
{
	const char *const *name = sim_chip_model(to_chip(item))->quirks;
	int size = 0;

	for (; *name; name++)
		size += sysfs_emit_at(page, size, "%s%c", *name, name[1] ? ' ' : '\n');
	return size;
}
CONFIGFS_ATTR_RO(chip_, model_quirks);

static ssize_t chip_irq_show(struct config_item *item, char *page)
{
	struct sim_chip *chip = to_chip(item);
	unsigned long flags = sim_chip_lock(chip);
	bool irq = chip->irq_pins;

	sim_chip_unlock(chip, flags);
	return sysfs_emit(page, "%d\n", irq);
}
CONFIGFS_ATTR_RO(chip_, irq);

static ssize_t chip_registers_show(struct config_item *item, char *page)
{
	struct sim_chip *chip = to_chip(item);
	unsigned long flags = sim_chip_lock(chip);
	int size = sim_chip_is_running(chip) ? chip->model->show_registers(chip, page) : -ENODEV;

	sim_chip_unlock(chip, flags);
	return size;
}
CONFIGFS_ATTR_RO(chip_, registers);

struct configfs_attribute *sim_chip_attrs[] = {
	&chip_attr_model,	&chip_attr_model_quirks,
	&chip_attr_chip_select, &chip_attr_address,
	&chip_attr_clock,	&chip_attr_clock_output,
	&chip_attr_driver,	&chip_attr_cq_current_limit_microamp,
	&chip_attr_join_irqs,	&chip_attr_device_name,
	&chip_attr_present,	&chip_attr_cycle_stretch_ppm,
	&chip_attr_supply,	&chip_attr_temperature,
	&chip_attr_clock_lost,	&chip_attr_miso,
	&chip_attr_reset,	&chip_attr_irq,
	&chip_attr_registers,	NULL,
};

SIM_QUIRK(irq_read_clears_ready);
SIM_QUIRK(faulty_reply_discarded);
SIM_QUIRK(silence_leaves_length);
SIM_QUIRK(reply_replaces_unread);
SIM_QUIRK(message_replaces_kept);
SIM_QUIRK(silence_sets_size_error);
SIM_QUIRK(rx_error_stops_timer);
SIM_QUIRK(send_waits_for_timer);
SIM_QUIRK(tx_reset_spares_frame);
SIM_QUIRK(send_before_reset);
SIM_QUIRK(estcom_leaves_reply);
SIM_QUIRK(estcom_clean);
SIM_QUIRK(estcom_slow);
SIM_QUIRK(estcom_unabortable);
SIM_QUIRK(errors_always_rearm);
SIM_QUIRK(invcq_inverts_level);
SIM_QUIRK(burst_wraps);
SIM_QUIRK(miso_floats_high);
SIM_QUIRK(window_from_ten_bits);
SIM_QUIRK(level_off_by_one);
SIM_QUIRK(wrong_inserted_checksum);
SIM_QUIRK(unlimited_lplus_drops_out);
SIM_QUIRK(late_supply_needs_reset);
SIM_QUIRK(rate_is_writable);
SIM_QUIRK(errors_outlast_reading);
SIM_QUIRK(standing_faults_interrupt);

struct configfs_attribute *sim_quirks_attrs[] = {
	&quirks_attr_irq_read_clears_ready,
	&quirks_attr_faulty_reply_discarded,
	&quirks_attr_silence_leaves_length,
	&quirks_attr_reply_replaces_unread,
	&quirks_attr_message_replaces_kept,
	&quirks_attr_silence_sets_size_error,
	&quirks_attr_rx_error_stops_timer,
	&quirks_attr_send_waits_for_timer,
	&quirks_attr_tx_reset_spares_frame,
	&quirks_attr_send_before_reset,
	&quirks_attr_estcom_leaves_reply,
	&quirks_attr_estcom_clean,
	&quirks_attr_estcom_slow,
	&quirks_attr_estcom_unabortable,
	&quirks_attr_errors_always_rearm,
	&quirks_attr_invcq_inverts_level,
	&quirks_attr_burst_wraps,
	&quirks_attr_miso_floats_high,
	&quirks_attr_window_from_ten_bits,
	&quirks_attr_level_off_by_one,
	&quirks_attr_wrong_inserted_checksum,
	&quirks_attr_unlimited_lplus_drops_out,
	&quirks_attr_late_supply_needs_reset,
	&quirks_attr_rate_is_writable,
	&quirks_attr_errors_outlast_reading,
	&quirks_attr_standing_faults_interrupt,
	NULL,
};

/* Port */

static const char *const cq_short_names[] = { "none", "ground", "supply" };

SIM_NUMBER(port, class_b, SETUP, 0, 1);
SIM_NUMBER(port, class_b_supply, SETUP, 0, 1);
SIM_NUMBER(port, gpio, SETUP, 0, 1);
SIM_NUMBER(port, leds, SETUP, 0, 1);
SIM_NUMBER(port, plugged, ANY_TIME, 0, 1);
SIM_CHOICE(port, cq_short, cq_short, ANY_TIME);
SIM_NUMBER(port, lplus_overload, ANY_TIME, 0, 1);
SIM_NUMBER(port, fault_delay_ns, ANY_TIME, 0, IOLINK_SIM_MAX_DELAY_NS);

SIM_FAULT_COUNT(drop_replies, reply_faults.drop);
SIM_FAULT_RATE(drop_replies_ppm, reply_faults.drop);
SIM_FAULT_COUNT(corrupt_replies, reply_faults.corrupt);
SIM_FAULT_RATE(corrupt_replies_ppm, reply_faults.corrupt);
SIM_FAULT_COUNT(garble_replies, reply_faults.garble);
SIM_FAULT_RATE(garble_replies_ppm, reply_faults.garble);
SIM_FAULT_COUNT(delay_replies, reply_faults.delay);
SIM_FAULT_RATE(delay_replies_ppm, reply_faults.delay);
SIM_FAULT_COUNT(drop_frames, frame_faults.drop);
SIM_FAULT_RATE(drop_frames_ppm, frame_faults.drop);
SIM_FAULT_COUNT(corrupt_frames, frame_faults.corrupt);
SIM_FAULT_RATE(corrupt_frames_ppm, frame_faults.corrupt);
SIM_FAULT_COUNT(garble_frames, frame_faults.garble);
SIM_FAULT_RATE(garble_frames_ppm, frame_faults.garble);
SIM_FAULT_COUNT(delay_frames, frame_faults.delay);
SIM_FAULT_RATE(delay_frames_ppm, frame_faults.delay);

SIM_COUNTER(port, frames);
SIM_COUNTER(port, replies);
SIM_COUNTER(port, wakeups);
SIM_COUNTER(port, injected_faults);
SIM_COUNTER(port, late_replies);
SIM_COUNTER(port, missing_replies);

static ssize_t port_label_show(struct config_item *item, char *page)
{
	struct sim_port *port = to_port(item);
	ssize_t size;

	mutex_lock(&port->chip->board->mutex);
	size = sysfs_emit(page, "%s\n", port->label);
	mutex_unlock(&port->chip->board->mutex);
	return size;
}

static ssize_t port_label_store(struct config_item *item, const char *page, size_t size)
{
	size_t i, len = size - (size && page[size - 1] == '\n');
	struct sim_port *port = to_port(item);
	int err;

	if (len >= sizeof(port->label))
		return -EINVAL;
	for (i = 0; i < len; i++)
		if (!isascii(page[i]) || !isprint(page[i]))
			return -EINVAL;

	err = sim_begin_setup(port->chip->board);
	if (err)
		return err;
	memcpy(port->label, page, len);
	port->label[len] = '\0';
	mutex_unlock(&port->chip->board->mutex);
	return size;
}
CONFIGFS_ATTR(port_, label);

static const char *const class_b_fault_names[] = { "none", "over-current", "undervoltage" };

static ssize_t port_class_b_fault_show(struct config_item *item, char *page)
{
	return sysfs_emit(page, "%s\n",
			  class_b_fault_names[READ_ONCE(to_port(item)->class_b_fault)]);
}

static ssize_t port_class_b_fault_store(struct config_item *item, const char *page, size_t size)
{
	int fault = sysfs_match_string(class_b_fault_names, page);

	if (fault < 0)
		return fault;
	WRITE_ONCE(to_port(item)->class_b_fault, fault);
	sim_class_b_fault_changed(to_port(item));
	return size;
}
CONFIGFS_ATTR(port_, class_b_fault);

static const char *sim_port_wire_name(struct config_item *item)
{
	return sim_wire_name(to_port(item));
}

static ssize_t port_wire_name_show(struct config_item *item, char *page)
{
	return sim_name_show(to_port(item)->chip->board, sim_port_wire_name, item, page);
}
CONFIGFS_ATTR_RO(port_, wire_name);

static ssize_t port_seed_show(struct config_item *item, char *page)
{
	return sysfs_emit(page, "%u\n", READ_ONCE(to_port(item)->seed));
}

static ssize_t port_seed_store(struct config_item *item, const char *page, size_t size)
{
	struct sim_port *port = to_port(item);
	unsigned long flags;
	u32 seed;
	int err;

	err = kstrtou32(page, 10, &seed);
	if (err)
		return err;

	flags = sim_chip_lock(port->chip);
	WRITE_ONCE(port->seed, seed);
	prandom_seed_state(&port->random, seed);
	sim_chip_unlock(port->chip, flags);
	return size;
}
CONFIGFS_ATTR(port_, seed);

/* Show something that is 0 while the board is not live. */
static ssize_t sim_state_show(struct sim_port *port, bool (*state)(const struct sim_port *),
			      char *page)
{
	unsigned long flags = sim_chip_lock(port->chip);
	bool value = sim_chip_is_running(port->chip) && state(port);

	sim_chip_unlock(port->chip, flags);
	return sysfs_emit(page, "%d\n", value);
}

/* clang-format off */
#define SIM_STATE(name, state)									\
static ssize_t port_##name##_show(struct config_item *item, char *page)				\
{												\
	return sim_state_show(to_port(item), state, page);					\
}												\
CONFIGFS_ATTR_RO(port_, name)

/* clang-format on */

static bool sim_port_attached(const struct sim_port *port)
{
	return port->device;
}

static bool sim_port_lplus(const struct sim_port *port)
{
	return port->line.lplus;
}

static bool sim_port_class_b_power(const struct sim_port *port)
{
	return READ_ONCE(port->class_b_on);
}

static bool sim_port_led1(const struct sim_port *port)
{
	return port->chip->model->leds(port) & BIT(0);
}

static bool sim_port_led2(const struct sim_port *port)
{
	return port->chip->model->leds(port) & BIT(1);
}

SIM_STATE(attached, sim_port_attached);
SIM_STATE(lplus, sim_port_lplus);
SIM_STATE(class_b_power, sim_port_class_b_power);
SIM_STATE(cq, sim_line_cq);
SIM_STATE(pin2, sim_line_pin2);
SIM_STATE(led1, sim_port_led1);
SIM_STATE(led2, sim_port_led2);

struct configfs_attribute *sim_port_attrs[] = {
	&port_attr_label,
	&port_attr_class_b,
	&port_attr_class_b_supply,
	&port_attr_class_b_fault,
	&port_attr_class_b_power,
	&port_attr_gpio,
	&port_attr_leds,
	&port_attr_wire_name,
	&port_attr_plugged,
	&port_attr_cq_short,
	&port_attr_lplus_overload,
	&port_attr_drop_replies,
	&port_attr_drop_replies_ppm,
	&port_attr_corrupt_replies,
	&port_attr_corrupt_replies_ppm,
	&port_attr_garble_replies,
	&port_attr_garble_replies_ppm,
	&port_attr_delay_replies,
	&port_attr_delay_replies_ppm,
	&port_attr_drop_frames,
	&port_attr_drop_frames_ppm,
	&port_attr_corrupt_frames,
	&port_attr_corrupt_frames_ppm,
	&port_attr_garble_frames,
	&port_attr_garble_frames_ppm,
	&port_attr_delay_frames,
	&port_attr_delay_frames_ppm,
	&port_attr_seed,
	&port_attr_fault_delay_ns,
	&port_attr_attached,
	&port_attr_lplus,
	&port_attr_cq,
	&port_attr_pin2,
	&port_attr_led1,
	&port_attr_led2,
	&port_attr_frames,
	&port_attr_replies,
	&port_attr_wakeups,
	&port_attr_injected_faults,
	&port_attr_late_replies,
	&port_attr_missing_replies,
	NULL,
};
