// SPDX-License-Identifier: GPL-2.0
/* What a port tells of itself: events, standing faults, notifications, uevents and counters. */
#include <linux/netlink.h>
#include <sys/socket.h>

#include "support/fixture.h"

#define DEVICE_ERROR	  0xf4
#define DEVICE_ERROR_ENDS 0xb4
#define PORT_NOTIFICATION 0x5c

struct heard {
	unsigned int changes;
	unsigned int events;
	unsigned int overruns;
	uint64_t lost;
	enum iolink_reason reason;
	uint8_t qualifier;
	uint16_t code;
};

/* All that a monitor reports until it has been quiet for that long. */
static struct heard listen_for(struct iolink_monitor *monitor, unsigned int quiet_ms)
{
	const struct iolink_notification *ntf;
	struct heard heard = { 0 };

	while (iolink_monitor_read(monitor, &ntf, quiet_ms * IOLINK_MSEC) == 1) {
		enum iolink_notification_kind kind = iolink_notification_get_kind(ntf);

		if (kind == IOLINK_PORT_CHANGED) {
			heard.changes++;
			heard.reason =
				iolink_status_get_reason(iolink_notification_get_status(ntf));
		} else if (kind == IOLINK_PORT_EVENT) {
			const struct iolink_event *event = iolink_notification_get_event(ntf);

			heard.events++;
			heard.lost += iolink_notification_get_lost(ntf);
			heard.qualifier = iolink_event_get_qualifier(event);
			heard.code = iolink_event_get_code(event);
		}
		heard.overruns += kind == IOLINK_MONITOR_OVERRUN;
	}
	return heard;
}

static bool events_delivered(struct bench *bench)
{
	return !simdev_events_pending(bench_device(bench));
}

TEST_F(port, a_late_client_finds_the_faults_that_stand) {
	ASSERT_NE(0, bench_operate(BENCH));
	bench_raise(BENCH, DEVICE_ERROR, 0x4000);
	bench_raise(BENCH, DEVICE_ERROR, 0x5000);
	bench_raise(BENCH, 0x74, 0x6320);
	bench_raise(BENCH, DEVICE_ERROR_ENDS, 0x4000);
	/* A device cannot speak for the port. */
	bench_raise(BENCH, DEVICE_ERROR | 0x08, 0x1806);
	AWAIT(stand_counter(STAND, "events") == 5);
	EXPECT_EQ(0, bench_fault(BENCH, 0x4000));
	EXPECT_EQ(DEVICE_ERROR, bench_fault(BENCH, 0x5000));
	EXPECT_EQ(0, bench_fault(BENCH, 0x6320));
	EXPECT_EQ(DEVICE_ERROR, bench_fault(BENCH, 0x1806));

	stand_unplug(STAND);
	AWAIT(bench_fault(BENCH, 0x1800));
	EXPECT_EQ(0, bench_fault(BENCH, 0x5000));
	ASSERT_NE(0, bench_operate(BENCH));
	EXPECT_EQ(0, bench_fault(BENCH, 0x1800));
}

TEST_F(port, a_full_list_of_faults_says_so_and_makes_room_for_the_port) {
	struct iolink_status_list *ports;
	const struct iolink_status *status;

	ASSERT_NE(0, bench_operate(BENCH));
	for (int i = 0; i < 34; i++)
		bench_raise(BENCH, DEVICE_ERROR, 0x8ca0 + i);
	AWAIT(events_delivered(BENCH));
	ASSERT_EQ(0, iolink_port_post_event(STAND->port, BENCH->generation, 0xfc, 0x1809));
	ASSERT_EQ(0, stand_sim_set(STAND, "../temperature", "warning"));
	AWAIT(bench_fault(BENCH, 0x4210));
	EXPECT_NE(0, bench_fault(BENCH, 0x1809));

	ports = iolink_list_ports(STAND->ctx);
	ASSERT_EQ(STAND_PORTS, iolink_status_list_get_count(ports));
	status = iolink_status_list_get(ports, 0);
	EXPECT_EQ(32, iolink_status_get_fault_count(status));
	EXPECT_EQ(4, iolink_status_get_faults_dropped(status));
	iolink_status_list_free(ports);
}

TEST_F(port, a_listener_that_overflows_learns_how_much_it_lost) {
	struct iolink_monitor *monitor;
	struct heard heard, after;

	ASSERT_NE(0, bench_operate(BENCH));
	monitor = iolink_monitor_open(STAND->ctx);
	ASSERT_EQ(0, iolink_monitor_set_buffer_size(monitor, 4096));
	for (int i = 0; i < 200; i++)
		ASSERT_EQ(0, iolink_port_post_event(STAND->port, BENCH->generation,
						    PORT_NOTIFICATION, i));
	sleep_ms(100);
	heard = listen_for(monitor, 100);
	ASSERT_EQ(0,
		  iolink_port_post_event(STAND->port, BENCH->generation, PORT_NOTIFICATION, 200));
	after = listen_for(monitor, 100);

	EXPECT_LT(0, heard.overruns);
	EXPECT_EQ(200, after.code);
	EXPECT_EQ(201, heard.events + heard.lost + after.events + after.lost);
	iolink_monitor_close(monitor);
}

TEST_F(port, one_change_gives_one_notification) {
	struct iolink_monitor *monitor;
	struct heard heard;

	ASSERT_NE(0, bench_operate(BENCH));
	monitor = iolink_monitor_open(STAND->ctx);
	listen_for(monitor, 100);

	ASSERT_EQ(0, stand_set(STAND, "isdu-timeout 1s"));
	ASSERT_EQ(0, stand_set(STAND, "isdu-timeout 1s"));
	EXPECT_EQ(1, listen_for(monitor, 100).changes);

	/* The wake-ups that go on meanwhile are no news. */
	stand_unplug(STAND);
	heard = listen_for(monitor, 3000);
	EXPECT_EQ(1, heard.changes);
	EXPECT_EQ(IOLINK_REASON_LINK_LOST, heard.reason);
	EXPECT_EQ(1, heard.events);
	EXPECT_EQ(0xfc, heard.qualifier);
	EXPECT_EQ(0x1800, heard.code);

	/* Nor are the attempts to set a dead chip up. */
	ASSERT_EQ(0, stand_sim_set(STAND, "../supply", "absent"));
	heard = listen_for(monitor, 2000);
	EXPECT_EQ(1, heard.changes);
	EXPECT_EQ(IOLINK_REASON_CHIP_SILENT, heard.reason);
	EXPECT_EQ(1, stand_counter(STAND, "chip_resets"));
	iolink_monitor_close(monitor);
}

/* The next uevent with a space for each separator, or "". */
static const char *next_uevent(int sock, int timeout_ms)
{
	static char text[2048];
	ssize_t len = port_poll(sock, POLLIN, timeout_ms) ? read(sock, text, sizeof(text) - 1) : 0;

	for (ssize_t i = 0; i < len; i++)
		text[i] = text[i] ?: ' ';
	text[len < 0 ? 0 : len] = '\0';
	return text;
}

TEST_F(port, uevents_tell_of_a_device_that_comes_and_goes) {
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int sock = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	const char *text;

	ASSERT_EQ(0, bind(sock, (struct sockaddr *)&address, sizeof(address)));
	ASSERT_NE(0, bench_operate(BENCH));
	text = next_uevent(sock, PATIENCE_MS);
	EXPECT_NE(NULL, strstr(text, " ACTION=change "));
	EXPECT_NE(NULL, strstr(text, " IOLINK_DEVICE=attached "));
	EXPECT_NE(NULL, strstr(text, " IOLINK_LABEL=X1 "));
	EXPECT_NE(NULL, strstr(text, " IOLINK_VENDOR_ID=65000 IOLINK_DEVICE_ID=11218 "));

	stand_unplug(STAND);
	text = next_uevent(sock, PATIENCE_MS);
	EXPECT_NE(NULL, strstr(text, " IOLINK_DEVICE=detached "));
	EXPECT_EQ(NULL, strstr(text, "IOLINK_VENDOR_ID"));
	EXPECT_STREQ("", next_uevent(sock, 2000));
	close(sock);
}

TEST_F(port, errors_are_counted_by_cause_in_sysfs_and_netlink) {
	static const char *const faults[][2] = {
		{ "drop_replies", "no_reply" },
		{ "corrupt_replies", "checksum" },
		{ "garble_replies", "parity" },
	};
	struct iolink_status *status;
	const char *name;

	ASSERT_NE(0, bench_operate(BENCH));
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		ASSERT_EQ(0, stand_sim_set(STAND, faults[i][0], "2"));
		AWAIT(stand_counter(STAND, "retries") == 2 * (i + 1));
		sleep_ms(3 * BENCH_CYCLE_MS);
		EXPECT_EQ(2, stand_counter(STAND, faults[i][1]));
	}
	EXPECT_ERRNO(EREMOTEIO,
		     iolink_port_write_parameter(STAND->port, 0x999, 0, "no", 2, STAND_PATIENCE));
	ASSERT_EQ(0, stand_set(STAND, "mode off"));
	EXPECT_EQ(1, stand_counter(STAND, "requests"));
	EXPECT_EQ(1, stand_counter(STAND, "request_errors"));
	EXPECT_EQ(1, stand_counter(STAND, "startups"));
	EXPECT_EQ(0, stand_counter(STAND, "link_losses"));

	status = iolink_read_status(STAND->ctx, 0);
	for (size_t i = 0; (name = iolink_counter_name(i)); i++) {
		char *file = strdupa(name), *dash;
		uint64_t value;

		while ((dash = strchr(file, '-')))
			*dash = '_';
		ASSERT_EQ(0, iolink_status_get_counter(status, name, &value));
		EXPECT_EQ(value, stand_counter(STAND, file));
	}
	iolink_status_free(status);

	ASSERT_EQ(0, iolink_port_act(STAND->port, IOLINK_ACTION_CLEAR_STATS, 0, 0));
	EXPECT_EQ(0, stand_counter(STAND, "mseqs"));
}

TEST_F(port, sysfs_shows_what_was_negotiated) {
	static const char *const files[][2] = {
		{ "label", "X1" },	  { "channel", "0" },	    { "port_class", "A" },
		{ "mode", "auto" },	  { "state", "operate" },   { "reason", "none" },
		{ "step", "operate" },	  { "powered", "1" },	    { "cycle_us", "20000" },
		{ "vendor_id", "65000" }, { "device_id", "11218" }, { "function_id", "0" },
		{ "revision", "0x11" },	  { "rate", "com2" },	    { "min_cycle_us", "0" },
		{ "pdin_len", "2" },	  { "pdout_len", "2" },
	};

	ASSERT_NE(0, bench_operate(BENCH));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		EXPECT_STREQ(files[i][1], stand_sysfs(STAND, files[i][0]));
	EXPECT_EQ(BENCH->generation, atoi(stand_sysfs(STAND, "generation")));
}

TEST_HARNESS_MAIN
