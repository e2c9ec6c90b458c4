// SPDX-License-Identifier: GPL-2.0
/* What data storage stands on: the gate, notices, posted faults and the parameter lock. */
#include "support/fixture.h"

#define INDEX_COMMAND 2
#define INDEX_STORAGE 3

#define ERROR_APPEARS	 0xfc
#define ERROR_DISAPPEARS 0xbc

static int release(struct stand *stand, uint32_t generation)
{
	return iolink_port_act(stand->port, IOLINK_ACTION_RELEASE, generation, 0);
}

static uint32_t notices(int fd)
{
	struct iolink_cdev_notices fetched = { 0 };

	return port_ioctl(fd, IOLINK_IOC_NOTICES, &fetched) ?: fetched.notices;
}

static struct iolink_cdev_request command(uint16_t index, uint8_t value)
{
	return (struct iolink_cdev_request){
		.flags = IOLINK_REQUEST_WRITE,
		.index = index,
		.subindex = index == INDEX_STORAGE,
		.len = 1,
		.data = { value },
	};
}

static int send_command(int fd, uint16_t index, uint8_t value)
{
	struct iolink_cdev_request request = command(index, value);

	return port_transfer(fd, &request) ?: request.result;
}

static uint32_t reach_gate(struct bench *bench)
{
	struct simdev_config config = bench_config();

	if (bench_plug(bench, &config) || stand_set(&bench->stand, BENCH_AUTO " gate on") ||
	    !EVENTUALLY(bench_shows(bench, "step", "gate")))
		return 0;
	return bench_reach(bench, NULL, IOLINK_STATE_PREOPERATE);
}

TEST_F(port, the_gate_holds_until_its_generation_is_released) {
	uint32_t generation = reach_gate(BENCH);

	ASSERT_NE(0, generation);
	sleep_ms(1000);
	EXPECT_EQ(SIMDEV_PREOPERATE, bench_device(BENCH)->mode);
	EXPECT_STREQ("gate-unattended", stand_sysfs(STAND, "reason"));

	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_SUPERVISOR | IOLINK_CLAIM_OUTPUTS));
	EXPECT_ERRNO(EBUSY, iolink_port_claim(STAND->port, IOLINK_CLAIM_SUPERVISOR));
	EXPECT_STREQ("gate", stand_sysfs(STAND, "reason"));
	EXPECT_EQ(POLLPRI, port_poll(self->fd, POLLPRI, 0));
	EXPECT_EQ(IOLINK_NOTICE_GATE, notices(self->fd));
	EXPECT_EQ(0, port_poll(self->fd, POLLPRI, 0));
	EXPECT_EQ(-ENOTCONN, port_enable(self->fd, generation, 2, 1, 0));
	EXPECT_EQ(0, send_command(self->fd, STAND_INDEX_OCTETS, 1));

	EXPECT_ERRNO(ESTALE, release(STAND, generation + 1));
	ASSERT_EQ(0, release(STAND, generation));
	/* The link is still on its way to OPERATE. */
	EXPECT_EQ(0, send_command(self->fd, STAND_INDEX_OCTETS, 2));
	EXPECT_EQ(SIMDEV_OPERATE, bench_device(BENCH)->mode);
	EXPECT_ERRNO(EALREADY, release(STAND, generation));

	ASSERT_EQ(0, iolink_port_act(STAND->port, IOLINK_ACTION_RESTART, 0, IOLINK_CHANGE_FORCE));
	EXPECT_EQ(POLLPRI, port_poll(self->fd, POLLPRI, PATIENCE_MS));
	EXPECT_ERRNO(ESTALE, release(STAND, generation));
	EXPECT_EQ(SIMDEV_PREOPERATE, bench_device(BENCH)->mode);
}

TEST_F(port, a_v1_0_device_waits_in_startup) {
	struct simdev_config config = stand_config(SIMDEV_COM2, 1, 1);

	config.identity.revision = SIMDEV_V1_0;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_EQ(0, stand_set(STAND, BENCH_AUTO " gate on"));
	AWAIT(bench_shows(BENCH, "reason", "gate-unattended"));
	sleep_ms(200);
	EXPECT_EQ(SIMDEV_STARTUP, bench_device(BENCH)->mode);
	ASSERT_EQ(0, release(STAND, stand_await(STAND, IOLINK_STATE_STARTUP)));
	EXPECT_NE(0, stand_await(STAND, IOLINK_STATE_OPERATE));
}

TEST_F(port, an_upload_request_waits_for_a_supervisor) {
	ASSERT_EQ(0, release(STAND, reach_gate(BENCH)));
	ASSERT_NE(0, stand_await(STAND, IOLINK_STATE_OPERATE));
	bench_raise(BENCH, 0x54, 0xff91);
	AWAIT(bench_device(BENCH)->stats.events_acked);
	EXPECT_EQ(0, stand_counter(STAND, "events"));
	EXPECT_EQ(-EACCES, notices(self->fd));

	/* The gate is past, so it is no news. */
	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_SUPERVISOR));
	EXPECT_EQ(IOLINK_NOTICE_UPLOAD, notices(self->fd));

	bench_raise(BENCH, 0x54, 0xff91);
	EXPECT_EQ(POLLPRI, port_poll(self->fd, POLLPRI, PATIENCE_MS));
	ASSERT_EQ(0, stand_set(STAND, "mode off"));
	EXPECT_EQ(0, notices(self->fd));
}

TEST_F(port, a_posted_error_holds_the_gate_and_ends_with_its_link) {
	uint32_t generation = reach_gate(BENCH);

	EXPECT_ERRNO(ESTALE, iolink_port_post_event(STAND->port, generation + 1, ERROR_APPEARS, 1));
	ASSERT_EQ(0, iolink_port_post_event(STAND->port, generation, ERROR_APPEARS, 0x1809));
	EXPECT_STREQ("fault", stand_sysfs(STAND, "state"));
	EXPECT_STREQ("posted-fault", stand_sysfs(STAND, "reason"));
	ASSERT_EQ(0, iolink_port_post_event(STAND->port, generation, ERROR_DISAPPEARS, 0x1809));
	EXPECT_STREQ("preoperate", stand_sysfs(STAND, "state"));

	ASSERT_EQ(0, iolink_port_post_event(STAND->port, generation, ERROR_APPEARS, 0x1809));
	EXPECT_EQ(ERROR_APPEARS, bench_fault(BENCH, 0x1809));
	stand_unplug(STAND);
	AWAIT(!bench_fault(BENCH, 0x1809));
	EXPECT_ERRNO(ENOTCONN, iolink_port_post_event(STAND->port, generation, ERROR_APPEARS, 1));
}

TEST_F(port, posted_faults_cannot_hide_those_of_the_port) {
	uint32_t generation = bench_operate(BENCH);

	ASSERT_EQ(0, iolink_port_post_event(STAND->port, generation, ERROR_APPEARS, 0x4210));
	for (int code = 1; code < 32; code++)
		ASSERT_EQ(0, iolink_port_post_event(STAND->port, generation, ERROR_APPEARS, code));
	EXPECT_ERRNO(ENOSPC, iolink_port_post_event(STAND->port, generation, ERROR_APPEARS, 32));

	ASSERT_EQ(0, stand_sim_set(STAND, "../temperature", "warning"));
	AWAIT(bench_fault(BENCH, 0x4210) == 0xec);
	EXPECT_ERRNO(EEXIST,
		     iolink_port_post_event(STAND->port, generation, ERROR_DISAPPEARS, 0x4210));
	ASSERT_EQ(0, stand_sim_set(STAND, "../supply", "low"));
	AWAIT(bench_fault(BENCH, 0x5111));
}

TEST_F(port, the_lock_keeps_others_out) {
	struct iolink_cdev_request early = command(STAND_INDEX_OCTETS, 1);
	uint32_t lock = IOLINK_CLAIM_PARAMETERS;
	int other = port_open(0, O_RDWR);
	struct seen seen;

	ASSERT_NE(0, bench_operate(BENCH));
	EXPECT_EQ(-EACCES, send_command(other, INDEX_STORAGE, 2));
	ASSERT_EQ(0, port_ioctl(other, IOLINK_IOC_SUBMIT, &early));
	ASSERT_EQ(0, port_claim(self->fd, lock));
	EXPECT_EQ(-EBUSY, port_claim(other, lock | IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-EBUSY, send_command(other, STAND_INDEX_OCTETS, 9));
	EXPECT_EQ(-EBUSY, send_command(other, INDEX_STORAGE, 9));
	EXPECT_EQ(0, send_command(self->fd, INDEX_STORAGE, 2));
	ASSERT_EQ(0, port_ioctl(self->fd, IOLINK_IOC_UNCLAIM, &lock));
	EXPECT_EQ(0, send_command(other, STAND_INDEX_OCTETS, 3));
	close(other);

	seen = bench_seen(BENCH);
	ASSERT_EQ(3, seen.num_commands);
	EXPECT_EQ(COMMAND(STAND_INDEX_OCTETS, 1), seen.commands[0]);
	EXPECT_EQ(COMMAND(INDEX_STORAGE, 2), seen.commands[1]);
}

TEST_F(port, closing_breaks_what_is_open_and_nothing_else) {
	static const struct {
		uint16_t index;
		uint8_t begin, end, last;
	} cases[] = {
		{ INDEX_COMMAND, 3, 0, 6 }, { INDEX_COMMAND, 1, 0, 6 }, { INDEX_COMMAND, 3, 5, 5 },
		{ INDEX_STORAGE, 1, 0, 5 }, { INDEX_STORAGE, 3, 4, 4 },
	};

	ASSERT_NE(0, bench_operate(BENCH));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		int holder = port_open(0, O_RDWR);
		struct seen seen;

		ASSERT_EQ(0, port_claim(holder, IOLINK_CLAIM_PARAMETERS));
		ASSERT_EQ(0, send_command(holder, cases[i].index, cases[i].begin));
		if (cases[i].end)
			ASSERT_EQ(0, send_command(holder, cases[i].index, cases[i].end));
		close(holder);
		/* The next client must not get in before the break. */
		ASSERT_EQ(0, send_command(self->fd, STAND_INDEX_OCTETS, 0));

		seen = bench_seen(BENCH);
		ASSERT_EQ(3 * (i + 1), seen.num_commands);
		EXPECT_EQ(COMMAND(cases[i].index, cases[i].last), seen.commands[3 * i + 1]);
	}
	EXPECT_EQ(0, simdev_violations(bench_device(BENCH)));
}

TEST_F(port, closing_in_mid_request_aborts_it_and_breaks_the_block) {
	struct iolink_cdev_request begin = command(INDEX_COMMAND, 3);
	struct iolink_cdev_request queued = command(STAND_INDEX_OCTETS, 1);
	struct simdev_config config = bench_config();
	int holder = port_open(0, O_RDWR);

	config.busy_us = 400000;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_NE(0, bench_reach(BENCH, BENCH_AUTO, IOLINK_STATE_OPERATE));
	ASSERT_EQ(0, port_claim(holder, IOLINK_CLAIM_PARAMETERS));
	ASSERT_EQ(0, port_ioctl(holder, IOLINK_IOC_SUBMIT, &begin));
	ASSERT_EQ(0, port_ioctl(holder, IOLINK_IOC_SUBMIT, &queued));
	AWAIT(bench_seen(BENCH).num_commands == 1);
	close(holder);
	AWAIT(bench_seen(BENCH).num_commands == 2);
	EXPECT_EQ(COMMAND(INDEX_COMMAND, 6), bench_seen(BENCH).commands[1]);
	EXPECT_EQ(1, bench_device(BENCH)->stats.aborts);
}

TEST_F(port, no_request_or_break_reaches_the_next_device) {
	struct iolink_cdev_request request = command(STAND_INDEX_OCTETS, 1);
	int holder = port_open(0, O_RDWR);
	uint32_t old = bench_operate(BENCH);

	ASSERT_EQ(0, port_claim(holder, IOLINK_CLAIM_PARAMETERS));
	ASSERT_EQ(0, send_command(holder, INDEX_COMMAND, 3));
	stand_unplug(STAND);
	if (!port_transfer(holder, &request))
		EXPECT_EQ(IOLINK_RESULT_LINK_LOST, request.result);
	ASSERT_LT(old, bench_operate(BENCH));
	close(holder);

	request = command(STAND_INDEX_OCTETS, 1);
	request.generation = old;
	EXPECT_EQ(-ESTALE, port_transfer(self->fd, &request));
	EXPECT_EQ(0, send_command(self->fd, STAND_INDEX_OCTETS, 2));
	EXPECT_EQ(1, bench_seen(BENCH).num_commands);
}

TEST_HARNESS_MAIN
