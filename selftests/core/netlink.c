// SPDX-License-Identifier: GPL-2.0
/* The netlink family without the library: each refusal has its errno and its text. */
#include "support/fixture.h"
#include "support/request.h"

#define NOBODY 65534

#define ATTRIBUTE(...)	  ((struct attribute){ __VA_ARGS__ })
#define U8(name, value)	  ATTRIBUTE(IOLINK_A_PORT_##name, 1, value)
#define U16(name, value)  ATTRIBUTE(IOLINK_A_PORT_##name, 2, value)
#define U32(name, value)  ATTRIBUTE(IOLINK_A_PORT_##name, 4, value)
#define ZEROS(name, len)  ATTRIBUTE(IOLINK_A_PORT_##name, len)
#define CHIP(name, value) ATTRIBUTE(IOLINK_A_CONTROLLER_##name, 4, value)
#define PORT		  U32(ID, 0)
#define ACTION(name)	  U32(ACTION, IOLINK_ACTION_##name)

#define ANSWERS(errnum, words, command, ...)                                           \
	do {                                                                           \
		const struct attribute attributes[] = { __VA_ARGS__, { 0 } };          \
		struct answer answer = request_send(IOLINK_CMD_##command, attributes); \
		EXPECT_TRUE(answer.error == (errnum) && strstr(answer.text, words))    \
		TH_LOG("got %s: \"%s\"", strerror(answer.error), answer.text);         \
	} while (0)

#define ACCEPTS(...) ANSWERS(0, "", __VA_ARGS__)

TEST_F(port, objects_have_to_exist) {
	ANSWERS(EINVAL, "missing", PORT_GET, { 0 });
	ANSWERS(EINVAL, "missing", PORT_SET, U32(MODE, 0));
	ANSWERS(EINVAL, "missing", CONTROLLER_GET, { 0 });
	ANSWERS(ENODEV, "no such port", PORT_GET, U32(ID, STAND_PORTS));
	ANSWERS(ENODEV, "no such port", PORT_SET, U32(ID, UINT32_MAX));
	ANSWERS(ENODEV, "no such controller", CONTROLLER_GET, CHIP(ID, 99));
	ANSWERS(ENODEV, "no such controller", CONTROLLER_SET, CHIP(ID, UINT32_MAX));
	ANSWERS(EOPNOTSUPP, "", EVENT_NTF, PORT);
}

TEST_F(port, numbers_are_taken_up_to_their_limits) {
	static const struct {
		uint16_t type, len;
		uint32_t min, max;
		const char *words;
	} ranges[] = {
		{ IOLINK_A_PORT_CYCLE_US, 4, 400, 132800, "the cycle must be 400 to 132800 us" },
		{ IOLINK_A_PORT_EXPECT_VENDOR_ID, 4, 0, 0xffff, "VendorID" },
		{ IOLINK_A_PORT_EXPECT_DEVICE_ID, 4, 0, 0xffffff, "DeviceID" },
		{ IOLINK_A_PORT_EXPECT_REVISION, 1, 0x10, 0x11, "revision" },
		{ IOLINK_A_PORT_ISDU_TIMEOUT_MS, 4, 100, 60000, "ISDU timeout" },
		{ IOLINK_A_PORT_INPUT_FILTER_US, 4, 0, 100000, "input filter" },
		{ IOLINK_A_PORT_SYNC_BASE_US, 4, 100, 132800, "base period" },
		{ IOLINK_A_PORT_SYNC_MULTIPLE, 4, 0, 1328, "multiple" },
		{ IOLINK_A_PORT_SYNC_OFFSET_US, 4, 0, 132800, "offset" },
		{ IOLINK_A_PORT_LPLUS_BLANKING_US, 4, 0, 165000, "longer than the transceiver" },
		{ IOLINK_A_PORT_LPLUS_RETRY_MS, 4, 0, 12000, "longer than the transceiver" },
		{ IOLINK_A_PORT_GATE, 1, 0, 1, "out of range" },
		{ IOLINK_A_PORT_FAILSAFE, 4, 0, IOLINK_FAILSAFE_PATTERN, "out of range" },
		{ IOLINK_A_PORT_MODE, 4, 0, IOLINK_MODE_DIGITAL_IN_ACCESS, "out of range" },
	};

	ACCEPTS(PORT_SET, PORT, ZEROS(FAILSAFE_PATTERN, 32), ZEROS(PAGE2_PRESET, 16));
	ANSWERS(ERANGE, "32 octets", PORT_SET, PORT, ZEROS(FAILSAFE_PATTERN, 33));
	ANSWERS(ERANGE, "16 octets", PORT_SET, PORT, ZEROS(PAGE2_PRESET, 17));
	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
		uint16_t type = ranges[i].type, len = ranges[i].len;

		ACCEPTS(PORT_SET, PORT, { type, len, ranges[i].min });
		ACCEPTS(PORT_SET, PORT, { type, len, ranges[i].max });
		ANSWERS(ERANGE, ranges[i].words, PORT_SET, PORT, { type, len, ranges[i].min - 1 });
		ANSWERS(ERANGE, ranges[i].words, PORT_SET, PORT, { type, len, ranges[i].max + 1 });
	}
}

TEST_F(port, a_refused_change_changes_nothing) {
	const struct attribute on = U32(MODE, IOLINK_MODE_AUTO);

	ANSWERS(ERANGE, "cycle", PORT_SET, PORT, on, U32(CYCLE_US, 1));
	ANSWERS(EINVAL, "attribute length", PORT_SET, PORT, on, U8(CYCLE_US, 0));
	ANSWERS(EINVAL, "nknown attribute", PORT_SET, PORT, on, U32(STATE, 0));
	ANSWERS(EINVAL, "reserved bit", PORT_SET, PORT, on, U32(OFFLOADS, 8));
	ANSWERS(EINVAL, "needs a pattern", PORT_SET, PORT, on,
		U32(FAILSAFE, IOLINK_FAILSAFE_PATTERN));
	ANSWERS(EINVAL, "times multiple", PORT_SET, PORT, on, U32(SYNC, IOLINK_SYNC_TAI),
		U32(SYNC_MULTIPLE, 133));
	ANSWERS(EOPNOTSUPP, "no such setting", PORT_SET, PORT, on, U8(CLASS_B_POWER, 0));
	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));
	ANSWERS(EBUSY, "owns the outputs", PORT_SET, PORT, on);
	sleep_ms(5);
	EXPECT_STREQ("off", stand_sysfs(STAND, "mode"));
	EXPECT_EQ(0, stand_sim_get(STAND, "lplus"));
}

TEST_F(port, actions_and_posted_events_are_checked) {
	uint32_t link;

	ANSWERS(EINVAL, "missing", PORT_ACT, PORT);
	ANSWERS(ERANGE, "out of range", PORT_ACT, PORT, U32(ACTION, 99));
	ANSWERS(ERANGE, "off time", PORT_ACT, PORT, ACTION(POWER_CYCLE), U32(OFF_MS, 0));
	ANSWERS(ERANGE, "off time", PORT_ACT, PORT, ACTION(POWER_CYCLE), U32(OFF_MS, 60001));
	ANSWERS(EINVAL, "missing", PORT_ACT, PORT, ACTION(RELEASE));

	link = bench_operate(BENCH);
	ANSWERS(ESTALE, "is over", PORT_ACT, PORT, ACTION(RELEASE), U32(GENERATION, link - 1));
	ANSWERS(EALREADY, "not waiting", PORT_ACT, PORT, ACTION(RELEASE), U32(GENERATION, link));
	ANSWERS(EINVAL, "missing", EVENT_POST, PORT, U32(GENERATION, link), U8(QUALIFIER, 0xfc));
	ANSWERS(EINVAL, "a mode and a type", EVENT_POST, PORT, U32(GENERATION, link),
		U8(QUALIFIER, 0xc0), U16(CODE, 1));
	ANSWERS(ESTALE, "is over", EVENT_POST, PORT, U32(GENERATION, link + 1), U8(QUALIFIER, 0xfc),
		U16(CODE, 1));
	ACCEPTS(PORT_SET, PORT, U32(MODE, IOLINK_MODE_OFF));
	ANSWERS(ENOTCONN, "no link", EVENT_POST, PORT, U32(GENERATION, link), U8(QUALIFIER, 0xfc),
		U16(CODE, 1));
}

static uint32_t limit(struct stand *stand, enum iolink_key key)
{
	struct iolink_controller *controller = iolink_read_controller(stand->ctx, 0);
	uint32_t value = iolink_config_get(iolink_controller_get_config(controller), key);

	iolink_controller_free(controller);
	return value;
}

TEST_F(port, limits_of_a_controller_are_rounded_to_its_steps) {
	ANSWERS(ERANGE, "transceiver", CONTROLLER_SET, CHIP(ID, 0), CHIP(CQ_LIMIT_MA, 99));
	ANSWERS(ERANGE, "transceiver", CONTROLLER_SET, CHIP(ID, 0), CHIP(CQ_BLANKING_US, 1000),
		CHIP(CQ_RETRY_MS, 501));
	EXPECT_EQ(500, limit(STAND, IOLINK_KEY_CQ_BLANKING_US));

	ACCEPTS(CONTROLLER_SET, CHIP(ID, 0), CHIP(CQ_LIMIT_MA, 199), CHIP(CQ_BLANKING_US, 501));
	EXPECT_EQ(100, limit(STAND, IOLINK_KEY_CQ_LIMIT_MA));
	EXPECT_EQ(1000, limit(STAND, IOLINK_KEY_CQ_BLANKING_US));
	ACCEPTS(CONTROLLER_SET, CHIP(ID, 0), CHIP(CQ_BLANKING_US, 500));
}

TEST_F(port, a_change_needs_the_capability_or_a_writable_descriptor) {
	int reader = port_open(0, O_RDONLY), other = port_open(1, O_RDWR);
	const struct attribute on = U32(MODE, IOLINK_MODE_AUTO);

	ASSERT_EQ(0, seteuid(NOBODY));
	ACCEPTS(PORT_GET, PORT);
	ANSWERS(EPERM, "CAP_NET_ADMIN", PORT_SET, PORT, on);
	ANSWERS(EPERM, "CAP_NET_ADMIN", PORT_ACT, PORT, ACTION(RESTART));
	ANSWERS(EPERM, "CAP_NET_ADMIN", EVENT_POST, PORT);
	ANSWERS(EPERM, "", CONTROLLER_SET, CHIP(ID, 0));
	ANSWERS(EPERM, "writable descriptor", PORT_SET, PORT, on, U32(FD, reader));
	ANSWERS(EPERM, "writable descriptor", PORT_SET, PORT, on, U32(FD, other));
	ANSWERS(EPERM, "writable descriptor", PORT_SET, PORT, on, U32(FD, STDOUT_FILENO));
	ANSWERS(EPERM, "writable descriptor", PORT_SET, PORT, on, U32(FD, UINT32_MAX));
	EXPECT_STREQ("off", stand_sysfs(STAND, "mode"));
	ACCEPTS(PORT_SET, PORT, on, U32(FD, self->fd));
	EXPECT_STREQ("auto", stand_sysfs(STAND, "mode"));
	ASSERT_EQ(0, seteuid(0));
	close(reader);
	close(other);
}

TEST_HARNESS_MAIN
