// SPDX-License-Identifier: GPL-2.0
/* Finding, looking at and changing ports and controllers. */
#include <limits.h>
#include <sys/stat.h>

#include "check.h"
#include "rig.h"

#define NOBODY	   65534
#define NO_SUCH_ID 9999

FIXTURE(ports) {
	struct iolink_context *ctx;
	struct iolink_config *config;
	struct rig_device device;
	uint32_t ids[RIG_PORTS];
	char node[32];
};

FIXTURE_SETUP(ports) {
	self->ctx = iolink_context_new();
	self->config = iolink_config_new(self->ctx);
	ASSERT_OK(rig_up(self->ctx, self->ids));
	snprintf(self->node, sizeof(self->node), "/dev/iolink%u", self->ids[0]);
}

FIXTURE_TEARDOWN_PARENT(ports)
{
	rig_down();
}

TEST_F(ports, are_listed_in_order) {
	struct iolink_status_list *list = iolink_list_ports(self->ctx);
	int ours = 0;

	ASSERT_MADE(list);
	for (size_t i = 0; i < iolink_status_list_get_count(list); i++) {
		const struct iolink_status *status = iolink_status_list_get(list, i);
		uint32_t id = iolink_status_get_id(status);

		if (i)
			EXPECT_LT(iolink_status_get_id(iolink_status_list_get(list, i - 1)), id);
		if (id != self->ids[0] && id != self->ids[1])
			continue;
		ours++;
		EXPECT_EQ(id == self->ids[1], iolink_status_get_channel(status));
		EXPECT_EQ(IOLINK_STATE_OFF, iolink_status_get_state(status));
		EXPECT_EQ(IOLINK_REASON_PORT_OFF, iolink_status_get_reason(status));
		EXPECT_EQ(NULL, iolink_status_get_device(status));
	}
	EXPECT_EQ(RIG_PORTS, ours);
	iolink_status_list_free(list);
}

TEST_F(ports, are_found_by_any_name) {
	struct iolink_status *status = iolink_read_status(self->ctx, self->ids[0]);
	const char *link = "/run/libiolink-link";
	const char *names[7] = { "Lib-A", "lib-a", self->node, link };
	uint32_t id;

	ASSERT_MADE(status);
	ASSERT_EQ(0, symlink(self->node, link));
	names[4] = self->node + strlen("/dev/iolink");
	names[5] = iolink_status_get_name(status);
	names[6] = iolink_status_get_path(status);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		id = NO_SUCH_ID;
		EXPECT_EQ(0, iolink_find_port(self->ctx, names[i], &id)) TH_LOG("%s", MESSAGE);
		EXPECT_EQ(self->ids[0], id);
	}
	unlink(link);
	EXPECT_FAILS(iolink_find_port(self->ctx, "Lib-C", &id), ENODEV, "'Lib-C'");
	EXPECT_FAILS(iolink_find_port(self->ctx, "/dev/null", &id), ENODEV, "no such port");
	EXPECT_FAILS(iolink_find_port(self->ctx, "", &id), ENODEV, "no such port");
	EXPECT_NONE(iolink_read_status(self->ctx, NO_SUCH_ID), ENODEV, "iolink9999: ");
	EXPECT_NONE(iolink_port_open(self->ctx, NO_SUCH_ID, 0), ENODEV, "no such port");
}

TEST_F(ports, a_shared_label_is_refused) {
	uint32_t id;

	ASSERT_EQ(0, rig_write("live", "0"));
	ASSERT_EQ(0, rig_write("chip0/port1/label", "Lib-A"));
	ASSERT_EQ(0, rig_write("live", "1"));
	EXPECT_FAILS(iolink_find_port(self->ctx, "Lib-A", &id), ENOTUNIQ, "2 ports");
}

TEST_F(ports, settings_come_back_and_can_be_applied_again) {
	static const char *const settings[][2] = {
		{ "mode", "manual" },
		{ "cycle", "2.3ms" },
		{ "power", "off" },
		{ "vendor-id", "310" },
		{ "device-id", "372" },
		{ "revision", "1.1" },
		{ "gate", "on" },
		{ "failsafe", "pattern" },
		{ "failsafe-pattern", "01ff" },
		{ "page2", "aabbcc" },
		{ "isdu-timeout", "250ms" },
		{ "slow-device", "on" },
		{ "lplus-retry", "never" },
		{ "input-filter", "3ms" },
		{ "offloads", "rate-search" },
		{ "sync", "tai" },
		{ "sync-base", "500us" },
		{ "sync-multiple", "6" },
		{ "sync-offset", "100us" },
	};
	char wanted[IOLINK_VALUE_SIZE], got[IOLINK_VALUE_SIZE];
	const struct iolink_config *running;
	struct iolink_status *status;

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		ASSERT_OK(iolink_config_set_text(self->config, settings[i][0], settings[i][1]));
	ASSERT_OK(iolink_configure(self->ctx, self->ids[0], self->config, 0));
	status = iolink_read_status(self->ctx, self->ids[0]);
	ASSERT_MADE(status);
	running = iolink_status_get_config(status);
	for (enum iolink_key key = 0; iolink_key_name(key); key++) {
		if (iolink_config_get_text(self->config, key, wanted, sizeof(wanted)))
			continue;
		ASSERT_EQ(0, iolink_config_get_text(running, key, got, sizeof(got)));
		EXPECT_STREQ(wanted, got);
	}
	ASSERT_OK(iolink_configure(self->ctx, self->ids[1], running, 0));
}

TEST_F(ports, a_refusal_has_the_words_of_the_kernel) {
	const char *extack;

	ASSERT_OK(iolink_config_set(self->config, IOLINK_KEY_CYCLE_US, 399));
	EXPECT_FAILS(iolink_configure(self->ctx, self->ids[0], self->config, 0), ERANGE,
		     self->node + strlen("/dev/"));
	extack = iolink_error_get_extack(LAST_ERROR);
	ASSERT_NE(NULL, extack);
	EXPECT_NE(NULL, strstr(extack, strchr(MESSAGE, ' ') + 1));
	EXPECT_FAILS(iolink_configure(self->ctx, self->ids[0], self->config, 2), EINVAL, "flags");
	EXPECT_EQ(NULL, iolink_error_get_extack(LAST_ERROR));
}

TEST_F(ports, the_right_to_write_the_node_is_enough) {
	struct iolink_port *port;

	ASSERT_EQ(0, chown(self->node, NOBODY, NOBODY));
	ASSERT_EQ(0, setresgid(NOBODY, NOBODY, NOBODY));
	ASSERT_EQ(0, setresuid(NOBODY, NOBODY, NOBODY));
	self->ctx = iolink_context_new();

	ASSERT_EQ(0, chmod(self->node, 0200));
	ASSERT_OK(rig_set(self->ctx, self->ids[0], "mode", "digital-in"));
	EXPECT_NE(0, rig_await(self->ctx, self->ids[0], IOLINK_STATE_DIGITAL_IN));
	ASSERT_OK(iolink_act(self->ctx, self->ids[0], IOLINK_ACTION_CLEAR_STATS, 0, 0));
	EXPECT_FAILS(rig_set(self->ctx, self->ids[1], "mode", "auto"), EPERM, "CAP_NET_ADMIN");
	EXPECT_FAILS(iolink_configure_controller(self->ctx, 0, self->config), EPERM,
		     "CAP_NET_ADMIN");

	ASSERT_EQ(0, chmod(self->node, 0400));
	EXPECT_FAILS(rig_set(self->ctx, self->ids[0], "mode", "off"), EPERM, self->node);
	EXPECT_NONE(iolink_port_open(self->ctx, self->ids[0], IOLINK_OPEN_WRITE), EACCES,
		    "for writing");
	port = iolink_port_open(self->ctx, self->ids[0], 0);
	ASSERT_MADE(port);
	EXPECT_FAILS(iolink_port_configure(port, self->config, 0), EBADF, "not open for writing");
	EXPECT_FAILS(iolink_port_claim(port, IOLINK_CLAIM_OUTPUTS), EBADF, "not open for writing");
}

TEST_F(ports, a_wait_in_vain_says_why) {
	uint64_t start;

	ASSERT_OK(rig_set(self->ctx, self->ids[0], "mode", "auto"));
	start = stand_now_ns();
	EXPECT_NONE(iolink_wait_state(self->ctx, self->ids[0],
				      IOLINK_STATE_BIT(IOLINK_STATE_OPERATE), 2 * IOLINK_SEC),
		    ETIMEDOUT, "no device answers");
	EXPECT_GE(stand_now_ns() - start, 2 * IOLINK_SEC);
	EXPECT_EQ(IOLINK_REASON_NO_REPLY, iolink_error_get_reason(LAST_ERROR));
	EXPECT_EQ(IOLINK_STEP_WAKE_UP, iolink_error_get_step(LAST_ERROR));
}

TEST_F(ports, a_snapshot_describes_the_device) {
	uint32_t generation = rig_operate(self->ctx, self->ids[0], &self->device, 0);
	const struct iolink_device *device;
	struct iolink_status *status;
	uint64_t count;

	ASSERT_NE(0, generation);
	status = iolink_read_status(self->ctx, self->ids[0]);
	ASSERT_MADE(status);
	EXPECT_TRUE(iolink_status_is_powered(status));
	EXPECT_EQ(IOLINK_STEP_OPERATE, iolink_status_get_step(status));
	device = iolink_status_get_device(status);
	ASSERT_NE(NULL, device);
	EXPECT_EQ(RIG_VENDOR_ID, iolink_device_get_vendor_id(device));
	EXPECT_EQ(RIG_DEVICE_ID, iolink_device_get_device_id(device));
	EXPECT_EQ(0x11, iolink_device_get_revision(device));
	EXPECT_EQ(IOLINK_RATE_COM3, iolink_device_get_rate(device));
	EXPECT_EQ(RIG_CYCLE_US, iolink_device_get_min_cycle_us(device));
	EXPECT_TRUE(iolink_device_has_isdu(device));
	EXPECT_EQ(2, iolink_device_get_pdin_len(device));
	EXPECT_EQ(16, iolink_device_get_pdout_bits(device));
	EXPECT_EQ(IOLINK_MSEQ_TYPE_2_V, iolink_device_get_operate_mseq(device));
	EXPECT_EQ(0, memcmp(iolink_device_get_page1(device) + 7, "\x12\x34\x56\x78\x9a", 5));
	ASSERT_NE(NULL, iolink_status_get_timing(status));
	EXPECT_EQ(RIG_CYCLE_US, iolink_timing_get_cycle_us(iolink_status_get_timing(status)));
	for (size_t i = 0; iolink_counter_name(i); i++)
		EXPECT_EQ(0, iolink_status_get_counter(status, iolink_counter_name(i), &count));
	ASSERT_EQ(0, iolink_status_get_counter(status, "startups", &count));
	EXPECT_EQ(1, count);

	ASSERT_OK(iolink_act(self->ctx, self->ids[0], IOLINK_ACTION_POWER_CYCLE, 50, 0));
	EXPECT_GT(rig_await(self->ctx, self->ids[0], IOLINK_STATE_OPERATE), generation);
}

TEST_F(ports, a_supervisor_refuses_and_releases_a_gated_link) {
	struct iolink_port *port = iolink_port_open(self->ctx, self->ids[0], IOLINK_OPEN_WRITE);
	uint8_t error = iolink_port_qualifier(IOLINK_EVENT_APPEARS, IOLINK_EVENT_ERROR);
	uint32_t generation;

	ASSERT_MADE(port);
	ASSERT_OK(iolink_port_claim(port, IOLINK_CLAIM_SUPERVISOR));
	EXPECT_EQ(0, iolink_port_read_notices(port, &generation, IOLINK_MSEC));
	ASSERT_EQ(0, rig_plug(&self->device, 0));
	ASSERT_OK(iolink_config_set_text(self->config, "mode", "auto"));
	ASSERT_OK(iolink_config_set_text(self->config, "gate", "on"));
	ASSERT_OK(iolink_port_configure(port, self->config, 0));
	ASSERT_EQ(IOLINK_NOTICE_GATE, iolink_port_read_notices(port, &generation, RIG_PATIENCE));

	ASSERT_OK(iolink_port_post_event(port, generation, error, 0x180a));
	EXPECT_EQ(generation, rig_await(self->ctx, self->ids[0], IOLINK_STATE_FAULT));
	EXPECT_FAILS(iolink_port_act(port, IOLINK_ACTION_RELEASE, generation + 1, 0), ESTALE,
		     "iolink");
	ASSERT_OK(iolink_port_act(port, IOLINK_ACTION_RELEASE, generation, 0));
	EXPECT_EQ(generation, rig_await(self->ctx, self->ids[0], IOLINK_STATE_OPERATE));
}

TEST_F(ports, controllers_are_listed_and_changed) {
	struct iolink_status *status = iolink_read_status(self->ctx, self->ids[0]);
	struct iolink_controller_list *list = iolink_list_controllers(self->ctx);
	struct iolink_controller *controller;
	int ours = 0;
	uint32_t id;

	ASSERT_MADE(status);
	ASSERT_MADE(list);
	id = iolink_status_get_controller_id(status);
	for (size_t i = 0; i < iolink_controller_list_get_count(list); i++)
		ours += iolink_controller_get_id(iolink_controller_list_get(list, i)) == id;
	EXPECT_EQ(1, ours);

	ASSERT_OK(iolink_config_set_text(self->config, "cq-limit", "100"));
	ASSERT_OK(iolink_configure_controller(self->ctx, id, self->config));
	controller = iolink_read_controller(self->ctx, id);
	ASSERT_MADE(controller);
	EXPECT_STREQ("max14819", iolink_controller_get_driver(controller));
	EXPECT_EQ(RIG_PORTS, iolink_controller_get_port_count(controller));
	EXPECT_EQ(100, iolink_config_get(iolink_controller_get_config(controller),
					 IOLINK_KEY_CQ_LIMIT_MA));
	EXPECT_NONE(iolink_read_controller(self->ctx, NO_SUCH_ID), ENODEV, "controller 9999: ");
}

TEST_HARNESS_MAIN
