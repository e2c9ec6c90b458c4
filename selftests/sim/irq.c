// SPDX-License-Identifier: GPL-2.0
/* The IRQ pin as a GPIO line */

#include <linux/gpio.h>

#define SET_UP()
#include "fixture.h"

#define SYSFS_GPIO "/sys/class/gpio/"

static int request_edges(void)
{
	struct gpio_v2_line_request request = {
		.num_lines = 1,
		.config.flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_FALLING |
				GPIO_V2_LINE_FLAG_EDGE_RISING,
	};
	int chip = open_named("/dev/%s", "gpio_name", O_RDWR);
	int result = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request);

	close(chip);
	return result ?: request.fd;
}

static struct gpio_v2_line_event next_edge(int line)
{
	struct pollfd waiter = { .fd = line, .events = POLLIN };
	struct gpio_v2_line_event event = {};

	if (poll(&waiter, 1, 1000) != 1 || read(line, &event, sizeof(event)) < 0)
		event.id = 0;
	return event;
}

static bool put_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);
	bool done = write(fd, text, strlen(text)) > 0;

	close(fd);
	return done;
}

TEST_F(sim, falls_with_the_last_bit_of_the_reply) {
	struct gpio_v2_line_event edge;
	uint64_t end;
	int line;

	rig_enter_iolink();
	line = request_edges();
	ASSERT_GE(line, 0);
	/* The tap would bring the timer to that moment as well. */
	close(rig.tap);
	reg_set(INTERRUPT_EN, RX_READY);
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM2 | SEND);
	end = serve(OCTETS(ANSWER)).end_ns + IOLINK_SIM_BITS_NS(23, IOLINK_SIM_COM2) - 1;

	edge = next_edge(line);
	EXPECT_EQ(GPIO_V2_LINE_EVENT_FALLING_EDGE, edge.id);
	EXPECT_GE(edge.timestamp_ns, end);
	if (time_is_exact())
		EXPECT_LT(edge.timestamp_ns, end + 20 * US);
	reg_get(DATA);
	EXPECT_EQ(GPIO_V2_LINE_EVENT_RISING_EDGE, next_edge(line).id);
	close(line);
}

TEST_F(sim, is_a_level_that_flags_share) {
	uint8_t miso[2];

	rig_enter_iolink();
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(0, attr_get("chip0/irq"));
	reg_set(INTERRUPT_EN, 0xff);
	attr_set("chip0/temperature", "warning");
	reg_get(DATA);
	EXPECT_EQ(1, attr_get("chip0/irq"));
	ASSERT_EQ(0, spi_try(OCTETS("\x82\x00"), miso));
	EXPECT_EQ(0x10, miso[0] & 0x1f);
	EXPECT_EQ(0, attr_get("chip0/irq"));
}

TEST_F(sim, requested_line_outlives_its_board) {
	int old, line;

	rig_start();
	old = request_edges();
	ASSERT_GE(old, 0);
	attr_set("live", "0");

	rig_enter_iolink();
	line = request_edges();
	ASSERT_GE(line, 0);
	close(old);
	reg_set(INTERRUPT_EN, RX_READY);
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(GPIO_V2_LINE_EVENT_FALLING_EDGE, next_edge(line).id);
	close(line);
}

TEST_F(sim, works_through_sysfs) {
	struct pollfd waiter = { .events = POLLPRI };
	char value;

	if (access(SYSFS_GPIO, F_OK))
		SKIP(return, "no GPIO in sysfs");
	attr_set("gpio_base", "25");
	rig_enter_iolink();
	ASSERT_TRUE(put_text(SYSFS_GPIO "export", "25"));
	EXPECT_TRUE(put_text(SYSFS_GPIO "gpio25/direction", "in"));
	EXPECT_TRUE(put_text(SYSFS_GPIO "gpio25/edge", "falling"));
	waiter.fd = open(SYSFS_GPIO "gpio25/value", O_RDONLY);
	EXPECT_EQ(1, pread(waiter.fd, &value, 1, 0));
	EXPECT_EQ('1', value);
	EXPECT_EQ(0, poll(&waiter, 1, 1));

	reg_set(INTERRUPT_EN, RX_READY);
	exchange(OCTETS(ANSWER));
	EXPECT_EQ(1, poll(&waiter, 1, 1000));
	EXPECT_EQ(1, pread(waiter.fd, &value, 1, 0));
	EXPECT_EQ('0', value);
	close(waiter.fd);
	EXPECT_TRUE(put_text(SYSFS_GPIO "unexport", "25"));
}

TEST_HARNESS_MAIN
