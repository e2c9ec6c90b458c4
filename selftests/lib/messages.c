// SPDX-License-Identifier: GPL-2.0
/* Netlink messages made by hand, among them some that today's kernel does not send. */
#include <sanitizer/lsan_interface.h>

#include "check.h"
#include "netlink.h"

FIXTURE(messages) {
	struct iolink_context *ctx;
	struct nl_msg *msg;
};

FIXTURE_SETUP(messages) {
	self->ctx = iolink_context_new();
	self->msg = iol_nl_request(self->ctx, IOLINK_CMD_PORT_GET, IOLINK_A_PORT_ID, 7);
	ASSERT_MADE(self->msg);
}

FIXTURE_TEARDOWN(messages) {
	nlmsg_free(self->msg);
	iolink_context_free(self->ctx);
	memset(self, 0, sizeof(*self));
	EXPECT_EQ(0, __lsan_do_recoverable_leak_check());
}

static void put_fault(struct nl_msg *msg, uint8_t qualifier, uint16_t code)
{
	struct nlattr *nest = nla_nest_start(msg, IOLINK_A_PORT_FAULT | NLA_F_NESTED);

	nla_put_u64(msg, IOLINK_A_EVENT_SEQ, UINT64_C(1) << 40);
	nla_put_u8(msg, IOLINK_A_EVENT_QUALIFIER, qualifier);
	nla_put_u16(msg, IOLINK_A_EVENT_CODE, code);
	nla_nest_end(msg, nest);
}

TEST_F(messages, a_copy_outlives_its_snapshot) {
	struct iolink_status *first, *status;
	const struct iolink_event *fault;
	struct nlattr *nest;
	uint64_t count;

	nla_put_string(self->msg, IOLINK_A_PORT_LABEL, "X8");
	nla_put_u32(self->msg, IOLINK_A_PORT_OWNER_PID, 0);
	nla_put_flag(self->msg, IOLINK_A_PORT_LOCKED);
	put_fault(self->msg, 0xe4, 0x4210);
	nest = nla_nest_start(self->msg, IOLINK_A_PORT_DEVICE);
	nla_put_u32(self->msg, IOLINK_A_DEVICE_OPERATE_MSEQ, IOLINK_MSEQ_TYPE_0);
	nla_nest_end(self->msg, nest);
	put_fault(self->msg, 0xfc, 0x1802);
	nest = nla_nest_start(self->msg, IOLINK_A_PORT_STATS);
	nla_put_u64(self->msg, IOLINK_A_STATS_RETRIES, UINT64_MAX);
	nla_nest_end(self->msg, nest);

	first = iol_status_class.parse(self->ctx, nlmsg_hdr(self->msg));
	ASSERT_MADE(first);
	status = iolink_status_copy(first);
	iolink_status_free(first);

	EXPECT_EQ(7, iolink_status_get_id(status));
	EXPECT_STREQ("X8", iolink_status_get_label(status));
	EXPECT_TRUE(iolink_status_is_owned(status));
	EXPECT_TRUE(iolink_status_is_locked(status));
	EXPECT_FALSE(iolink_status_is_supervised(status));
	EXPECT_EQ(NULL, iolink_status_get_timing(status));
	EXPECT_EQ(-1, iolink_device_get_preoperate_mseq(iolink_status_get_device(status)));
	EXPECT_EQ(IOLINK_MSEQ_TYPE_0,
		  iolink_device_get_operate_mseq(iolink_status_get_device(status)));
	EXPECT_EQ(0, iolink_status_get_counter(status, "retries", &count));
	EXPECT_EQ(UINT64_MAX, count);
	EXPECT_EQ(-1, iolink_status_get_counter(status, "parity", &count));

	ASSERT_EQ(2, iolink_status_get_fault_count(status));
	EXPECT_EQ(NULL, iolink_status_get_fault(status, 2));
	fault = iolink_status_get_fault(status, 0);
	EXPECT_EQ(UINT64_C(1) << 40, iolink_event_get_seq(fault));
	EXPECT_EQ(0x4210, iolink_event_get_code(fault));
	EXPECT_EQ(IOLINK_EVENT_APPEARS, iolink_event_get_mode(fault));
	EXPECT_EQ(IOLINK_EVENT_WARNING, iolink_event_get_type(fault));
	EXPECT_EQ(IOLINK_EVENT_FROM_DEVICE, iolink_event_get_source(fault));
	EXPECT_EQ(IOLINK_EVENT_FROM_PORT,
		  iolink_event_get_source(iolink_status_get_fault(status, 1)));
	iolink_status_free(status);
}

TEST_F(messages, a_later_kernel_may_say_more) {
	static const uint8_t pattern[IOLINK_PD_MAX + 8];
	struct iolink_status *status;
	char text[IOLINK_VALUE_SIZE];
	size_t len;

	nla_put_u32(self->msg, IOLINK_A_PORT_MAX + 1, 1);
	nla_put_u32(self->msg, IOLINK_A_PORT_OFFLOADS, 0x101);
	nla_put(self->msg, IOLINK_A_PORT_FAILSAFE_PATTERN, sizeof(pattern), pattern);
	status = iol_status_class.parse(self->ctx, nlmsg_hdr(self->msg));
	ASSERT_MADE(status);

	ASSERT_OK(iolink_config_get_text(iolink_status_get_config(status), IOLINK_KEY_OFFLOADS,
					 text, sizeof(text)));
	EXPECT_STREQ("checksum,0x100", text);
	iolink_config_get_octets(iolink_status_get_config(status), IOLINK_KEY_FAILSAFE_PATTERN,
				 &len);
	EXPECT_EQ(IOLINK_PD_MAX, len);
	EXPECT_EQ(NULL, iolink_status_get_label(status));
	iolink_status_free(status);
}

TEST_F(messages, a_reply_names_its_port) {
	nlmsg_hdr(self->msg)->nlmsg_len = NLMSG_LENGTH(GENL_HDRLEN);
	EXPECT_NONE(iol_status_class.parse(self->ctx, nlmsg_hdr(self->msg)), EPROTO, "incomplete");
}

TEST_F(messages, only_settings_that_are_set_are_sent) {
	struct iolink_config *config = iolink_config_new(self->ctx);
	struct nlattr *attrs[IOLINK_A_PORT_MAX + 1];

	ASSERT_OK(iolink_config_set_text(config, "power", "off"));
	ASSERT_OK(iolink_config_set_text(config, "cycle", "1ms"));
	ASSERT_OK(iolink_config_set_text(config, "page2", "none"));
	ASSERT_OK(iol_config_put(self->ctx, "iolink7", self->msg, config, false));
	ASSERT_EQ(0, genlmsg_parse(nlmsg_hdr(self->msg), 0, attrs, IOLINK_A_PORT_MAX, NULL));
	EXPECT_EQ(1, nla_len(attrs[IOLINK_A_PORT_POWER]));
	EXPECT_EQ(1000, nla_get_u32(attrs[IOLINK_A_PORT_CYCLE_US]));
	EXPECT_EQ(0, nla_len(attrs[IOLINK_A_PORT_PAGE2_PRESET]));
	EXPECT_EQ(NULL, attrs[IOLINK_A_PORT_MODE]);

	ASSERT_OK(iolink_config_set_text(config, "cq-limit", "100"));
	EXPECT_FAILS(iol_config_put(self->ctx, "iolink7", self->msg, config, false), EINVAL,
		     "iolink7: cq-limit is a setting of a controller");
	iolink_config_free(config);
}

TEST_F(messages, a_refusal_keeps_errno_and_extack) {
	struct nl_msg *msg = nlmsg_alloc_simple(NLMSG_ERROR, NLM_F_CAPPED | NLM_F_ACK_TLVS);
	struct nlmsgerr verdict = { .error = -ESTALE };

	EXPECT_FAILS(iol_nl_verdict(self->ctx, NULL, nlmsg_hdr(msg)), EPROTO, "short");
	nlmsg_append(msg, &verdict, sizeof(verdict), NLMSG_ALIGNTO);
	EXPECT_FAILS(iol_nl_verdict(self->ctx, "iolink7", nlmsg_hdr(msg)), ESTALE,
		     "iolink7: Stale");
	EXPECT_EQ(NULL, iolink_error_get_extack(LAST_ERROR));

	nla_put_string(msg, NLMSGERR_ATTR_MSG, "iolink: too late");
	EXPECT_FAILS(iol_nl_verdict(self->ctx, "iolink7", nlmsg_hdr(msg)), ESTALE,
		     "iolink7: too late");
	EXPECT_STREQ("iolink: too late", iolink_error_get_extack(LAST_ERROR));
	nlmsg_free(msg);
}

TEST_HARNESS_MAIN
