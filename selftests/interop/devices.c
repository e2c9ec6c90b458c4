// SPDX-License-Identifier: GPL-2.0
/*
 * The habits and mistakes of independent device stacks, played by the simulated device.
 * Documentation/interoperability.rst says where each was seen, and which clause settles it.
 */
#include <string.h>
#include <unistd.h>

#include "kselftest_harness.h"
#include "stand.h"

#define MC_COMMAND	 0x20
#define MC_ISDU_START	 0x70
#define MC_PROBE	 0xa2
#define MC_READ_COUNT(n) (0xe0 + (n))
#define MC_READ_START	 0xf0
#define MC_IDLE		 0xf1
#define CHARACTER_BITS	 11
#define PORT_NO_DEVICE	 0x1800
#define SETTLING_CYCLES	 8
#define PREOPERATE_OD	 8
#define PREOPERATE_SPACE 210 /* T_initcyc for that many octets, in bits */

/* What the device's hooks are told and what they find, under the wire's lock. */
static struct {
	const uint8_t *response;
	size_t response_len, response_pos;
	uint8_t lose_reply_to, lost_mc, retried_mc;
	unsigned int isdu_requests;
	bool stuck;
	uint64_t wakeups_when_stuck, stuck_until;
	uint64_t last_start, last_end, shortest, longest, first_wait;
	bool cyclic;
} habit;

#define LOCKED(stand, statement)                    \
	do {                                        \
		simdev_wire_lock(&(stand)->wire);   \
		statement;                          \
		simdev_wire_unlock(&(stand)->wire); \
	} while (0)

static uint64_t bits_ns(const struct simdev *dev, uint64_t bits)
{
	return IOLINK_SIM_BITS_NS(bits, dev->config.rate);
}

FIXTURE(port) {
	struct stand stand;
	struct simdev_ops ops;
	struct iolink_monitor *monitor;
};

FIXTURE_SETUP(port) {
	ASSERT_EQ(0, stand_open(&self->stand, 0));
}

FIXTURE_TEARDOWN(port) {
	iolink_monitor_close(self->monitor);
	stand_close(&self->stand);
}

/* Plug in a device with the hooks of the fixture. */
#define PLUG(config)                                              \
	do {                                                      \
		ASSERT_EQ(0, stand_make(&self->stand, (config))); \
		self->stand.dev.ops = &self->ops;                 \
		ASSERT_EQ(0, stand_plug(&self->stand));           \
	} while (0)

static uint32_t operate(struct stand *stand, const char *settings)
{
	return stand_set(stand, settings) ? 0 : stand_await(stand, IOLINK_STATE_OPERATE);
}

/* Returns how many of the next @count samples are valid. */
static int valid_samples(struct stand *stand, int count)
{
	struct iolink_port *port = iolink_port_open(stand->ctx, stand->id, 0);
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(1);
	int valid = 0;

	while (count-- && iolink_port_read_samples(port, buffer, STAND_PATIENCE) == 1)
		valid += iolink_sample_get_validity(iolink_sample_buffer_get(buffer, 0)) ==
			 IOLINK_VALID;
	iolink_sample_buffer_free(buffer);
	iolink_port_close(port);
	return valid;
}

static bool await_count(struct stand *stand, const uint64_t *counter, uint64_t least)
{
	uint64_t deadline = stand_now_ns() + STAND_PATIENCE, count;

	do {
		usleep(5000);
		LOCKED(stand, count = *counter);
	} while (count < least && stand_now_ns() < deadline);
	return count >= least;
}

static enum iolink_result read_result(struct stand *stand)
{
	uint8_t data[IOLINK_ISDU_MAX];

	if (iolink_port_read_parameter(stand->port, STAND_INDEX_VENDOR, 0, data, sizeof(data),
				       STAND_PATIENCE) >= 0)
		return IOLINK_RESULT_OK;
	return iolink_error_get_result(iolink_get_error(stand->ctx));
}

/* The next event as qualifier and code, such as 0x541800, or 0 if none comes. */
static uint32_t next_event(struct iolink_monitor *monitor)
{
	const struct iolink_notification *ntf;
	const struct iolink_event *event;

	do {
		if (iolink_monitor_read(monitor, &ntf, STAND_PATIENCE) != 1)
			return 0;
	} while (iolink_notification_get_kind(ntf) != IOLINK_PORT_EVENT);
	event = iolink_notification_get_event(ntf);
	return iolink_event_get_qualifier(event) << 16 | iolink_event_get_code(event);
}

static size_t standing_faults(struct stand *stand)
{
	struct iolink_status *status = iolink_read_status(stand->ctx, stand->id);
	size_t count = iolink_status_get_fault_count(status);

	iolink_status_free(status);
	return count;
}

static void fill_idle_replies(struct simdev *dev, const uint8_t *msg, size_t len,
			      struct simdev_reply *reply)
{
	habit.isdu_requests += msg[0] == MC_ISDU_START;
	if (msg[0] != MC_IDLE || !reply->len)
		return;
	memset(reply->data, 0x69, 2);
	simdev_seal_reply(reply);
}

TEST_F(port, filler_in_idle_replies_is_ignored) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 2, 2);
	struct stand *stand = &self->stand;

	config.identity.isdu = false;
	config.identity.operate_od = 2;
	self->ops.reply = fill_idle_replies;
	PLUG(&config);
	ASSERT_NE(0, operate(stand, "mode auto"));

	EXPECT_EQ(IOLINK_RESULT_UNSUPPORTED, read_result(stand));
	EXPECT_EQ(20, valid_samples(stand, 20));
	EXPECT_EQ(0, stand_counter(stand, "retries"));
	stand_unplug(stand);
	EXPECT_EQ(0, habit.isdu_requests);
}

/* The device means 0x123456, but its last octet lands in FunctionID. */
TEST_F(port, device_id_one_address_too_high) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 2, 2);
	struct stand *stand = &self->stand;
	const struct iolink_device *device;
	struct iolink_status *status;

	config.identity.device_id = 0x001234;
	config.function_id = 0x5600;
	PLUG(&config);
	ASSERT_EQ(0, stand_set(stand, "mode manual device-id 0x123456"));
	ASSERT_NE(0, stand_await(stand, IOLINK_STATE_FAULT));
	EXPECT_STREQ("device-mismatch", stand_sysfs(stand, "reason"));

	ASSERT_NE(0, operate(stand, "device-id 0x001234"));
	status = iolink_read_status(stand->ctx, stand->id);
	device = iolink_status_get_device(status);
	EXPECT_EQ(0x001234, iolink_device_get_device_id(device));
	EXPECT_EQ(0x5600, iolink_device_get_function_id(device));
	iolink_status_free(status);
}

TEST_F(port, min_cycle_too_short_for_the_rate_is_raised) {
	struct simdev_config config = stand_config(SIMDEV_COM1, 8, 0);
	struct stand *stand = &self->stand;
	/* Two octets out and ten back, with every gap as long as it may be (A.3.6) */
	uint64_t needed_ns = IOLINK_SIM_BITS_NS(12 * 2 + 14 * 10 + 6, SIMDEV_COM1);
	uint32_t told_us;

	config.identity.min_cycle_us = 20000;
	PLUG(&config);
	ASSERT_NE(0, operate(stand, "mode auto"));
	EXPECT_EQ(SETTLING_CYCLES, valid_samples(stand, SETTLING_CYCLES));
	LOCKED(stand, told_us = stand->dev.master_cycle_us);
	EXPECT_GE(told_us * 1000ULL, needed_ns);
}

/* 0x3c is an error with the reserved mode 0, and claims to come from the master. */
TEST_F(port, event_without_a_mode_is_delivered_but_does_not_stand) {
	static const uint8_t memory[] = { 0x81, 0x3c, 0x18, 0x00 };
	struct simdev_config config = stand_config(SIMDEV_COM2, 2, 0);
	struct stand *stand = &self->stand;

	PLUG(&config);
	ASSERT_NE(0, operate(stand, "mode auto"));
	self->monitor = iolink_monitor_open(stand->ctx);
	LOCKED(stand, simdev_raise_raw(&stand->dev, memory, sizeof(memory)));

	/* With its source bit left set, it would read as the port's "no device". */
	EXPECT_EQ(0x34 << 16 | PORT_NO_DEVICE, next_event(self->monitor));
	ASSERT_TRUE(await_count(stand, &stand->dev.stats.events_acked, 1));
	EXPECT_EQ(0, standing_faults(stand));
	EXPECT_EQ(SETTLING_CYCLES, valid_samples(stand, SETTLING_CYCLES));
}

/* A confirmation frees the last slot only, so the device shows the first one again. */
static void free_one_slot(struct simdev *dev, const uint8_t *msg, size_t len,
			  struct simdev_reply *reply)
{
	static const uint8_t rest[] = { 0x81, 0x34, 0x51, 0x00 };

	if (dev->stats.events_acked == 1 && !simdev_events_pending(dev))
		simdev_raise_raw(dev, rest, sizeof(rest));
}

TEST_F(port, events_that_survive_their_confirmation_are_read_again) {
	static const uint8_t memory[] = { 0x83, 0x34, 0x51, 0x00, 0x24, 0x51, 0x11 };
	struct simdev_config config = stand_config(SIMDEV_COM2, 8, 0);
	struct stand *stand = &self->stand;

	self->ops.reply = free_one_slot;
	PLUG(&config);
	ASSERT_NE(0, operate(stand, "mode auto"));
	self->monitor = iolink_monitor_open(stand->ctx);
	LOCKED(stand, stand->dev.faults.flag_in_ack = true);
	LOCKED(stand, simdev_raise_raw(&stand->dev, memory, sizeof(memory)));

	EXPECT_EQ(0x345100, next_event(self->monitor));
	EXPECT_EQ(0x245111, next_event(self->monitor));
	EXPECT_EQ(0x345100, next_event(self->monitor));
	EXPECT_EQ(IOLINK_RESULT_OK, read_result(stand));
}

/* Each read gets the next octet whatever its FlowCTRL, and after the last the first again. */
static void respond_without_flow_control(struct simdev *dev, const uint8_t *msg, size_t len,
					 struct simdev_reply *reply)
{
	if (!habit.response || msg[0] < MC_READ_COUNT(0) || msg[0] > MC_READ_START)
		return;
	if (msg[0] == MC_READ_START)
		habit.response_pos = 0;
	reply->data[0] = habit.response[habit.response_pos++ % habit.response_len];
	simdev_seal_reply(reply);

	if (habit.lost_mc && !habit.retried_mc)
		habit.retried_mc = msg[0];
	if (msg[0] == habit.lose_reply_to && !habit.lost_mc) {
		habit.lost_mc = msg[0];
		reply->len = 0;
	}
}

/* The result of a read that is answered by @head, then @text, then a correct CHKPDU. */
static enum iolink_result read_answered_by(struct stand *stand, uint8_t head, const char *text)
{
	uint8_t response[IOLINK_ISDU_MAX] = { head };
	size_t len = strlen(text) + 1;
	enum iolink_result result;

	memcpy(response + 1, text, len - 1);
	for (size_t i = 0; i < len; i++)
		response[len] ^= response[i];
	LOCKED(stand, (habit.response = response, habit.response_len = len + 1));
	result = read_result(stand);
	LOCKED(stand, habit.response = NULL);
	return result;
}

FIXTURE(isdu) {
	struct stand stand;
	struct simdev_ops ops;
};

FIXTURE_SETUP(isdu) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 8, 0);

	ASSERT_EQ(0, stand_open(&self->stand, 0));
	self->ops.reply = respond_without_flow_control;
	PLUG(&config);
	ASSERT_NE(0, operate(&self->stand, "mode auto"));
}

FIXTURE_TEARDOWN(isdu) {
	stand_close(&self->stand);
}

TEST_F(isdu, error_type_with_swapped_octets_is_passed_on) {
	struct stand *stand = &self->stand;

	EXPECT_EQ(IOLINK_RESULT_REFUSED, read_answered_by(stand, 0xc4, "\x23\x80"));
	EXPECT_EQ(0x2380, iolink_error_get_error_type(iolink_get_error(stand->ctx)));
}

/* Totals of 16 and 17 octets, cut to four bits, read as "no length" and "ExtLength follows". */
TEST_F(isdu, length_that_overflows_its_nibble_gives_no_data) {
	struct stand *stand = &self->stand;

	EXPECT_EQ(IOLINK_RESULT_OK, read_answered_by(stand, 0xdf, "1234567890123"));
	EXPECT_EQ(IOLINK_RESULT_ILLEGAL, read_answered_by(stand, 0xd0, "12345678901234"));
	EXPECT_EQ(IOLINK_RESULT_CHECKSUM, read_answered_by(stand, 0xd1, "123456789012345"));
	EXPECT_EQ(IOLINK_RESULT_OK, read_result(stand));
}

TEST_F(isdu, response_that_moves_on_at_a_retry_gives_no_data) {
	struct stand *stand = &self->stand;

	LOCKED(stand, habit.lose_reply_to = MC_READ_COUNT(2));
	EXPECT_EQ(IOLINK_RESULT_CHECKSUM, read_answered_by(stand, 0xd7, "hello"));
	EXPECT_EQ(MC_READ_COUNT(2), habit.retried_mc);
	EXPECT_EQ(IOLINK_RESULT_OK, read_answered_by(stand, 0xd7, "hello"));
}

/* Silent from now until a wake-up pulse that comes @deaf_ns or more later. */
static void give_up(struct simdev *dev, uint64_t deaf_ns)
{
	habit.stuck = true;
	habit.wakeups_when_stuck = dev->stats.wakeups;
	habit.stuck_until = dev->now + deaf_ns;
}

static void stay_silent(struct simdev *dev, const uint8_t *msg, size_t len,
			struct simdev_reply *reply)
{
	if (dev->now < habit.stuck_until)
		habit.wakeups_when_stuck = dev->stats.wakeups;
	habit.stuck &= dev->stats.wakeups == habit.wakeups_when_stuck;
	if (habit.stuck)
		reply->len = 0;
}

TEST_F(port, device_that_is_deaf_after_a_lost_link_comes_back_without_outputs) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 2, 2);
	struct stand *stand = &self->stand;
	uint32_t generation;
	bool valid;

	self->ops.reply = stay_silent;
	PLUG(&config);
	generation = operate(stand, "mode auto");
	ASSERT_EQ(0, iolink_port_claim(stand->port, IOLINK_CLAIM_OUTPUTS));
	ASSERT_EQ(0, iolink_port_enable_outputs(stand->port, generation, "\x12\x34", 2, 0));
	valid_samples(stand, SETTLING_CYCLES);
	LOCKED(stand, valid = stand->dev.pd_out_valid);
	ASSERT_TRUE(valid);

	LOCKED(stand, give_up(&stand->dev, 2 * IOLINK_SEC));
	ASSERT_NE(0, stand_await(stand, IOLINK_STATE_NO_DEVICE));
	EXPECT_GT(stand_await(stand, IOLINK_STATE_OPERATE), generation);
	EXPECT_EQ(SETTLING_CYCLES, valid_samples(stand, SETTLING_CYCLES));
	LOCKED(stand, valid = stand->dev.pd_out_valid);
	EXPECT_FALSE(valid);
}

/* Only a loss of power ends PREOPERATE: until then the probe gets a reply of that mode. */
static void answer_probe_in_preoperate(struct simdev *dev, const uint8_t *msg, size_t len,
				       struct simdev_reply *reply)
{
	if (!habit.stuck || msg[0] != MC_PROBE)
		return;
	reply->len = PREOPERATE_OD + 1;
	memset(reply->data, 0, reply->len);
	reply->data[0] = 0x49;
	simdev_seal_reply(reply);
}

static void stick_in_preoperate(struct simdev *dev, enum simdev_mode old)
{
	if (dev->mode == SIMDEV_PREOPERATE || dev->mode == SIMDEV_OFF)
		habit.stuck = dev->mode == SIMDEV_PREOPERATE;
}

TEST_F(port, device_stuck_in_preoperate_needs_a_power_cycle) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 2, 2);
	struct stand *stand = &self->stand;
	uint64_t wakeups;

	config.identity.preoperate_od = PREOPERATE_OD;
	self->ops.reply = answer_probe_in_preoperate;
	self->ops.mode = stick_in_preoperate;
	PLUG(&config);
	ASSERT_EQ(0, stand_set(stand, "mode manual device-id 0x123456"));
	ASSERT_NE(0, stand_await(stand, IOLINK_STATE_FAULT));

	LOCKED(stand, wakeups = stand->dev.stats.wakeups);
	ASSERT_EQ(0, stand_set(stand, "device-id any"));
	ASSERT_TRUE(await_count(stand, &stand->dev.stats.wakeups, wakeups + 4));
	EXPECT_STREQ("no-device", stand_sysfs(stand, "state"));

	ASSERT_EQ(0, iolink_port_act(stand->port, IOLINK_ACTION_POWER_CYCLE, 0, 0));
	EXPECT_NE(0, stand_await(stand, IOLINK_STATE_OPERATE));
}

/* Gives up if more than one cycle passes between a reply and the end of the next message. */
static void allow_no_tolerance(struct simdev *dev, const uint8_t *msg, size_t len,
			       struct simdev_reply *reply)
{
	uint64_t end = dev->now + bits_ns(dev, CHARACTER_BITS * len);
	uint64_t period = dev->now - habit.last_start;

	if (habit.cyclic && dev->mode == SIMDEV_OPERATE) {
		if (!habit.shortest || period < habit.shortest)
			habit.shortest = period;
		if (period > habit.longest)
			habit.longest = period;
		if (end - habit.last_end > dev->master_cycle_us * 1000ULL)
			give_up(dev, 0);
	}
	stay_silent(dev, msg, len, reply);

	habit.cyclic = !habit.stuck && dev->mode == SIMDEV_OPERATE && msg[0] != MC_COMMAND;
	habit.last_start = dev->now;
	habit.last_end = end + bits_ns(dev, 1 + CHARACTER_BITS * reply->len);
}

TEST_F(port, device_without_cycle_tolerance_needs_a_synchronous_port) {
	struct simdev_config config = stand_config(SIMDEV_COM3, 2, 2);
	struct stand *stand = &self->stand;

	if (!stand_time_is_exact())
		SKIP(return, "time is not exact");
	config.identity.min_cycle_us = 20000;
	self->ops.reply = allow_no_tolerance;
	PLUG(&config);
	ASSERT_EQ(0, stand_set(stand, "mode auto"));
	ASSERT_TRUE(await_count(stand, &stand->dev.stats.startups, 3));
	ASSERT_EQ(0, stand_set(stand, "mode off"));

	/* The device gave up twice, though the master kept to 7.3.3.3. */
	EXPECT_GE(habit.shortest, 20 * IOLINK_MSEC);
	EXPECT_LE(habit.longest, 22 * IOLINK_MSEC);

	ASSERT_NE(0, operate(stand, "mode auto sync monotonic sync-base 20ms"));
	EXPECT_EQ(50, valid_samples(stand, 50));
}

static void time_first_cycle(struct simdev *dev, const uint8_t *msg, size_t len,
			     struct simdev_reply *reply)
{
	if (dev->mode == SIMDEV_OPERATE && msg[0] == MC_COMMAND)
		habit.last_start = dev->now;
	else if (dev->mode == SIMDEV_OPERATE && !habit.first_wait)
		habit.first_wait = dev->now - habit.last_start;
}

/* Some devices start their watchdog at DeviceOperate, so the first cycle must not dawdle. */
TEST_F(port, first_cycle_follows_the_command_promptly) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 3, 5);
	uint64_t initcyc = IOLINK_SIM_BITS_NS(PREOPERATE_SPACE, SIMDEV_COM2);
	struct stand *stand = &self->stand;

	if (!stand_time_is_exact())
		SKIP(return, "time is not exact");
	config.identity.preoperate_od = PREOPERATE_OD;
	config.identity.min_cycle_us = 4600;
	self->ops.reply = time_first_cycle;
	PLUG(&config);
	ASSERT_NE(0, operate(stand, "mode auto"));
	ASSERT_TRUE(await_count(stand, &habit.first_wait, 1));
	EXPECT_GE(habit.first_wait, initcyc);
	EXPECT_LE(habit.first_wait, initcyc + initcyc / 20);
}

TEST_HARNESS_MAIN
