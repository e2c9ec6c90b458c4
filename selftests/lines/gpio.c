// SPDX-License-Identifier: GPL-2.0
/* C/Q and pin 2 of port X1, through the GPIO character device and the gpiod tools. */
#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <poll.h>
#include <sys/ioctl.h>

#include "board.h"
#include "kselftest_harness.h"

#define CQ	0
#define PIN2	1
#define INPUT	GPIO_V2_LINE_FLAG_INPUT
#define OUTPUT	GPIO_V2_LINE_FLAG_OUTPUT
#define RISING	(INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING)
#define EDGES	(RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING)
#define NO_EDGE 0
#define ROSE	GPIO_V2_LINE_EVENT_RISING_EDGE
#define FELL	GPIO_V2_LINE_EVENT_FALLING_EDGE

static int open_chip(void)
{
	char path[64];
	glob_t found;

	/* The chip of the old sysfs interface lies there too, but has no device number. */
	if (glob("/sys/class/iolink/iolink0/gpiochip*/dev", 0, NULL, &found))
		return -1;
	*strrchr(found.gl_pathv[0], '/') = '\0';
	snprintf(path, sizeof(path), "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	return open(path, O_RDWR | O_CLOEXEC);
}

/* These return a negative errno. An output starts high. */
static int request_debounced(unsigned int offset, uint64_t flags, uint32_t debounce_us)
{
	struct gpio_v2_line_request line = { .offsets = { offset }, .num_lines = 1 };
	struct gpio_v2_line_attribute *attr = &line.config.attrs[0].attr;
	int chip = open_chip(), ret;

	line.config.flags = flags;
	if (debounce_us) {
		attr->id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
		attr->debounce_period_us = debounce_us;
	} else if (flags & OUTPUT) {
		attr->id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
		attr->values = 1;
	}
	line.config.num_attrs = !!attr->id;
	line.config.attrs[0].mask = !!attr->id;
	ret = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &line) ? -errno : line.fd;
	close(chip);
	return ret;
}

static int request(unsigned int offset, uint64_t flags)
{
	return request_debounced(offset, flags, 0);
}

static int get(int fd)
{
	struct gpio_v2_line_values values = { .mask = 1 };

	return ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) ? -errno : (int)values.bits;
}

static void set(int fd, bool level)
{
	struct gpio_v2_line_values values = { .mask = 1, .bits = level };

	ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

static int next_edge(int fd)
{
	struct pollfd line = { .fd = fd, .events = POLLIN };
	struct gpio_v2_line_event event;

	if (poll(&line, 1, 300) != 1 || read(fd, &event, sizeof(event)) != sizeof(event))
		return NO_EDGE;
	return event.id;
}

/* Have the device drive a line for some time. */
static void drive(struct stand *stand, unsigned int offset, bool high, unsigned int ms)
{
	simdev_wire_lock(&stand->wire);
	*(offset == CQ ? &stand->wire.cq : &stand->wire.pin2) = high ? IOLINK_SIM_HIGH :
								       IOLINK_SIM_LOW;
	simdev_wire_unlock(&stand->wire);
	sim_reaches(stand, offset == CQ ? "cq" : "pin2", high);
	sleep_ms(ms);
}

static bool start(struct stand *stand, const char *settings, enum iolink_state state)
{
	struct simdev_config config = stand_config(SIMDEV_COM2, 1, 1);

	return !stand_make(stand, &config) && !stand_plug(stand) && !stand_set(stand, settings) &&
	       stand_await(stand, state);
}

FIXTURE(port) {
	struct stand stand;
};

FIXTURE_SETUP(port) {
	ASSERT_EQ(0, stand_open(&self->stand, 0));
}

FIXTURE_TEARDOWN(port) {
	stand_sim_set(&self->stand, "../supply", "ok");
	stand_close(&self->stand);
}

TEST_F_TIMEOUT(port, a_request_leaves_a_link_alone, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;
	int cq, pin2;

	ASSERT_TRUE(start(stand, "mode auto", IOLINK_STATE_OPERATE));
	/* The device has one octet of outputs, as a digital output has. */
	EXPECT_EQ(-ENOTCONN, request(CQ, OUTPUT));
	EXPECT_EQ(-EINVAL, request(PIN2, OUTPUT));
	cq = request(CQ, EDGES);
	pin2 = request(PIN2, EDGES);
	EXPECT_EQ(-ENOTCONN, get(cq));

	drive(stand, PIN2, true, 20);
	EXPECT_EQ(1, get(pin2));
	drive(stand, PIN2, false, 20);
	EXPECT_EQ(ROSE, next_edge(pin2));
	EXPECT_EQ(FELL, next_edge(pin2));
	EXPECT_EQ(NO_EDGE, next_edge(cq));
	EXPECT_STREQ("operate", stand_sysfs(stand, "state"));
	EXPECT_EQ(1, stand_counter(stand, "startups"));
}

TEST_F_TIMEOUT(port, pin2_is_sampled_only_while_it_is_held, CASE_TIMEOUT) {
	int fd;

	EXPECT_GT(20, spi_messages_in(&self->stand, 200));
	fd = request(PIN2, EDGES);
	EXPECT_EQ(0, get(fd));
	EXPECT_LT(50, spi_messages_in(&self->stand, 200));
	close(fd);
	EXPECT_GT(20, spi_messages_in(&self->stand, 200));
}

TEST_F_TIMEOUT(port, sampling_costs_no_cycle, CASE_TIMEOUT) {
	struct simdev_config config = stand_config(SIMDEV_COM3, 2, 2);
	struct stand *stand = &self->stand;
	long long missed;
	int fd;

	if (!stand_time_is_exact())
		SKIP(return, "time is not exact");
	ASSERT_NE(0, stand_operate(stand, &config, "mode auto sync monotonic sync-base 500us"));
	sleep_ms(20);
	missed = stand_counter(stand, "missed_cycles");
	ASSERT_LE(0, missed);
	fd = request(PIN2, EDGES);
	for (int i = 0; i < 100; i++) {
		drive(stand, PIN2, !(i & 1), 2);
		ASSERT_EQ(!(i & 1), get(fd));
		ASSERT_EQ(i & 1 ? FELL : ROSE, next_edge(fd));
	}
	EXPECT_EQ(missed, stand_counter(stand, "missed_cycles"));
}

TEST_F_TIMEOUT(port, short_pulses_are_filtered, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;

	if (!stand_time_is_exact())
		SKIP(return, "time is not exact");
	ASSERT_TRUE(start(stand, "mode digital-in", IOLINK_STATE_DIGITAL_IN));
	for (unsigned int i = 0; i < 4; i++) {
		unsigned int offset = i & 1;
		bool by_port = i & 2;
		int fd;

		ASSERT_EQ(0, stand_set(stand, by_port ? "input-filter 40ms" : "input-filter off"));
		drive(stand, offset, false, 0);
		fd = request_debounced(offset, EDGES, by_port ? 0 : 40000);
		drive(stand, offset, true, 20);
		EXPECT_EQ(0, get(fd));
		drive(stand, offset, false, 0);
		EXPECT_EQ(NO_EDGE, next_edge(fd));
		drive(stand, offset, true, 50);
		EXPECT_EQ(1, get(fd));
		EXPECT_EQ(ROSE, next_edge(fd));
		close(fd);
	}
}

TEST_F_TIMEOUT(port, only_the_edges_asked_for_come, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;
	int fd;

	ASSERT_TRUE(start(stand, "mode digital-in", IOLINK_STATE_DIGITAL_IN));
	drive(stand, CQ, true, 0);
	fd = request(CQ, RISING);
	drive(stand, CQ, false, 20);
	drive(stand, CQ, true, 20);
	EXPECT_EQ(ROSE, next_edge(fd));
	EXPECT_EQ(NO_EDGE, next_edge(fd));
}

TEST_F_TIMEOUT(port, an_output_has_one_owner_and_fails_safe, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;
	int fd;

	ASSERT_TRUE(start(stand, "mode digital-out", IOLINK_STATE_DIGITAL_OUT));
	EXPECT_EQ(-EINVAL, request(CQ, OUTPUT | GPIO_V2_LINE_FLAG_OPEN_SOURCE));
	fd = request(CQ, OUTPUT);
	EXPECT_EQ(1, stand_sim_get(stand, "cq"));
	set(fd, false);
	EXPECT_EQ(0, stand_sim_get(stand, "cq"));
	set(fd, true);
	EXPECT_EQ(1, stand_sim_get(stand, "cq"));
	EXPECT_EQ(-1, iolink_port_claim(stand->port, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-1, stand_set(stand, "mode off"));
	close(fd);
	EXPECT_EQ(0, stand_sim_get(stand, "cq"));

	ASSERT_EQ(0, iolink_port_claim(stand->port, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-EBUSY, request(CQ, OUTPUT));
	/* Nor does a reader end the claim of another. */
	close(request(CQ, INPUT));
	EXPECT_EQ(-EBUSY, request(CQ, OUTPUT));
}

TEST_F_TIMEOUT(port, an_output_stays_low_after_a_restart_or_a_reset, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;

	ASSERT_TRUE(start(stand, "mode digital-out", IOLINK_STATE_DIGITAL_OUT));
	for (int reset = 0; reset < 2; reset++) {
		int fd = request(CQ, OUTPUT);

		ASSERT_EQ(1, stand_sim_get(stand, "cq"));
		if (reset) {
			ASSERT_EQ(0, board_cut_supply(stand));
			ASSERT_EQ(0, stand_sim_set(stand, "../supply", "ok"));
		} else {
			ASSERT_EQ(0, iolink_port_act(stand->port, IOLINK_ACTION_RESTART, 0,
						     IOLINK_CHANGE_FORCE));
		}
		ASSERT_NE(0, stand_await(stand, IOLINK_STATE_DIGITAL_OUT));
		set(fd, false);
		set(fd, true);
		sleep_ms(10);
		EXPECT_EQ(0, stand_sim_get(stand, "cq"));
		close(fd);
	}
}

TEST_F_TIMEOUT(port, edges_go_on_after_a_reset, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;
	int fd;

	ASSERT_TRUE(start(stand, "mode digital-in", IOLINK_STATE_DIGITAL_IN));
	fd = request(PIN2, EDGES);
	ASSERT_EQ(0, board_cut_supply(stand));
	EXPECT_EQ(-ENOTCONN, get(fd));
	ASSERT_EQ(0, stand_sim_set(stand, "../supply", "ok"));
	ASSERT_NE(0, stand_await(stand, IOLINK_STATE_DIGITAL_IN));
	drive(stand, PIN2, true, 20);
	EXPECT_EQ(ROSE, next_edge(fd));
}

TEST_F_TIMEOUT(port, the_gpiod_tools_work, 120) {
	struct stand *stand = &self->stand;
	char level[8] = "";
	FILE *monitor;
	struct gpioline_info info = {};

	if (ioctl(open_chip(), GPIO_GET_LINEINFO_IOCTL, &info) && errno == EINVAL)
		SKIP(return, "libgpiod 1 needs CONFIG_GPIO_CDEV_V1");
	ASSERT_TRUE(start(stand, "mode digital-in", IOLINK_STATE_DIGITAL_IN));
	drive(stand, CQ, true, 0);
	EXPECT_EQ(0, shell("test \"$(gpioget iolink0 0 1)\" = '1 0'"));

	/* NOLINTNEXTLINE(cert-env33-c) */
	monitor = popen("gpiomon -n 1 -F %e $(gpiofind X1-pin2)", "r");
	ASSERT_EQ(0, shell("until gpioinfo iolink0 | grep -q gpiomon; do sleep 0.1; done"));
	drive(stand, PIN2, true, 0);
	EXPECT_NE(NULL, fgets(level, sizeof(level), monitor));
	EXPECT_STREQ("1\n", level);
	EXPECT_EQ(0, pclose(monitor));

	ASSERT_EQ(0, stand_set(stand, "mode digital-out"));
	/* NOLINTNEXTLINE(cert-env33-c) */
	monitor = popen("gpioset --mode=wait $(gpiofind X1-cq)=1", "w");
	EXPECT_TRUE(sim_reaches(stand, "cq", 1));
	fputc('\n', monitor);
	EXPECT_EQ(0, pclose(monitor));
	EXPECT_EQ(0, stand_sim_get(stand, "cq"));
}

TEST_F_TIMEOUT(port, only_a_gpio_controller_has_lines, CASE_TIMEOUT) {
	ASSERT_EQ(0, board_refit(0, "gpio", "0"));
	EXPECT_EQ(-1, open_chip());
	EXPECT_EQ(0, shell("iolink set 0 mode digital-in && iolink pd 0 >/dev/null"));
	ASSERT_EQ(0, board_refit(0, "gpio", "1"));
	EXPECT_LE(0, open_chip());
}

TEST_F_TIMEOUT(port, lines_outlive_their_port, CASE_TIMEOUT) {
	struct stand *stand = &self->stand;
	int cq, pin2, successor;

	ASSERT_EQ(0, stand_set(stand, "mode digital-out"));
	cq = request(CQ, OUTPUT);
	pin2 = request(PIN2, EDGES);
	ASSERT_LE(0, cq);
	ASSERT_LE(0, pin2);
	ASSERT_EQ(0, board_refit(0, "leds", "0"));
	EXPECT_EQ(-ENODEV, get(pin2));
	set(cq, true);
	EXPECT_EQ(0, stand_sim_get(stand, "cq"));
	successor = request(PIN2, EDGES);
	EXPECT_LE(0, successor);
	EXPECT_EQ(0, get(successor));
	close(cq);
	close(pin2);
}

TEST_HARNESS_MAIN
