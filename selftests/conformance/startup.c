// SPDX-License-Identifier: GPL-2.0
/* Start-up, its checks and fallback: clauses 9.5, 9.6 and 9.8 of the test specification */
#include "trial.h"

#define PARAMETERS "a2 a3 a4 a5 a6"
#define IDENTITY   "a7 a8 a9 aa ab ac ad"
#define PROBED	   "^ WU a2 " PARAMETERS

/* Those of the test specification's default device, and of another one */
#define OWN_IDS	     "vendor-id 0xfde8 device-id 0x002bd2"
#define OTHER_DEVICE "vendor-id 0xfde8 device-id 0x123456"
#define OTHER_VENDOR "vendor-id 0xfde9 device-id 0x002bd2"
#define REWRITE	     "24=11 29=12 2a=34 2b=56 20=96 a2 "

/* This fits every rate, and its code is 0x80. */
static void use_cycle_of_32ms(struct trial *t)
{
	t->config.identity.min_cycle_us = 32000;
}

static uint32_t device_id_shown(struct trial *t)
{
	const struct iolink_device *device = iolink_status_get_device(status_now(t));

	CHECK(device);
	return iolink_device_get_device_id(device);
}

static void expect_refusal(struct trial *t, enum iolink_reason reason, const char *faults)
{
	CHECK_EQ(iolink_status_get_reason(await_state(t, IOLINK_STATE_FAULT)), reason);
	await_mseqs(t, 5);
	expect_faults(t, faults);
	CHECK_EQ(iolink_status_get_state(t->status), IOLINK_STATE_FAULT);
}

static const char *const accepting[] = {
	"mode auto",
	"mode manual " OWN_IDS,
	"mode manual revision 1.1 " OWN_IDS,
};

CASE(v1_1_startup_has_its_order, COUNT(accepting), 0)
{
	use_cycle_of_32ms(t);
	start(t, accepting[t->variant]);
	await_state(t, IOLINK_STATE_OPERATE);
	expect_wire(t, PROBED " 20=95 " IDENTITY " 20=9a 21=80 20=99 f1");
	CHECK_EQ(device_id_shown(t), 0x002bd2);
}

static const char *const accepting_v1_0[] = {
	"mode auto",
	"mode manual " OWN_IDS,
	"mode manual revision 1.0 " OWN_IDS,
};

CASE(v1_0_startup_has_no_preoperate, COUNT(accepting_v1_0), 0)
{
	use_cycle_of_32ms(t);
	t->config.identity.revision = SIMDEV_V1_0;
	start(t, accepting_v1_0[t->variant]);
	await_state(t, IOLINK_STATE_OPERATE);
	expect_wire(t, PROBED " " IDENTITY " 21=80 20=99 f1");
}

static struct simdev_identity *add_compatible_identity(struct trial *t)
{
	t->config.compatible_count = 1;
	t->config.compatible[0] = t->config.identity;
	return t->config.compatible;
}

CASE(device_takes_the_configured_id, 1, 0)
{
	struct simdev_identity *other = add_compatible_identity(t);

	other->device_id = 0x123456;
	other->pd_in_bits = 32;
	start(t, "mode manual " OTHER_DEVICE);
	await_state(t, IOLINK_STATE_OPERATE);
	expect_wire(t,
		    PROBED " 20=95 " IDENTITY " " REWRITE PARAMETERS " 20=95 " IDENTITY " 20=9a");
	CHECK_EQ(device_id_shown(t), 0x123456);
	exchange_process_data(t);
}

CASE(device_that_keeps_its_id_is_refused, 1, 0)
{
	start(t, "mode manual " OTHER_DEVICE);
	expect_refusal(t, IOLINK_REASON_DEVICE_MISMATCH, "fc:1803");
	expect_wire(t, IDENTITY " " REWRITE PARAMETERS " 20=95 " IDENTITY " 20=9a f1");
	refute_wire(t, "20=99");
	CHECK_EQ(device_id_shown(t), 0x002bd2);
}

CASE(unknown_revision_is_refused, 1, 0)
{
	t->config.identity.revision = 0x12;
	start(t, "mode manual revision 1.1 " OWN_IDS);
	expect_refusal(t, IOLINK_REASON_REVISION_MISMATCH, "fc:6001");
	expect_wire(t, PROBED " 20=95 24=11 .. 20=96 a2 " PARAMETERS " .. 20=9a f1");
	refute_wire(t, "20=99");
}

CASE(wrong_v1_0_device_cycles_without_outputs, 1, 0)
{
	use_cycle_of_32ms(t);
	t->config.identity.revision = SIMDEV_V1_0;
	start(t, "mode manual failsafe zero " OTHER_DEVICE);
	expect_refusal(t, IOLINK_REASON_DEVICE_MISMATCH, "fc:1803");
	expect_wire(t, PROBED " " IDENTITY " 21=80 20=99 f1");

	CHECK(!iolink_port_claim(t->stand.port, IOLINK_CLAIM_OUTPUTS));
	CHECK(iolink_port_enable_outputs(t->stand.port, t->generation, "\x01", 1, 0));
	await_mseqs(t, 5);
	refute_wire(t, "20=98");
}

CASE(device_steps_down_to_v1_0, 1, 0)
{
	use_cycle_of_32ms(t);
	add_compatible_identity(t)->revision = SIMDEV_V1_0;
	start(t, "mode manual revision 1.0 " OWN_IDS);
	await_state(t, IOLINK_STATE_OPERATE);
	expect_wire(t, "24=10 .. 20=96 a2 " PARAMETERS " " IDENTITY " 21=80 20=99 f1");
	refute_wire(t, "20=9a");
}

CASE(wrong_vendor_still_has_isdu, 4, 0)
{
	static const unsigned int od_lens[] = { 1, 2, 8, 32 };

	t->config.identity.preoperate_od = od_lens[t->variant];
	start(t, "mode manual " OTHER_VENDOR);
	expect_refusal(t, IOLINK_REASON_VENDOR_MISMATCH, "fc:1802");
	write_and_read_back(t, 24, 0, od_lens[t->variant] + 3);
	expect_wire(t, PROBED " 20=95 " IDENTITY " 20=9a f1");
	refute_wire(t, "20=99");
}

CASE(cycle_below_the_devices_is_refused, 1, 0)
{
	t->config.identity.min_cycle_us = t->rate == SIMDEV_COM1 ? 32000 : 10000;
	listen_for_events(t);
	start(t, t->rate == SIMDEV_COM1 ? "mode auto cycle 20ms" : "mode auto cycle 4ms");
	expect_event(t, 0xfc, 0x6000);
	expect_refusal(t, IOLINK_REASON_CYCLE_TOO_SHORT, "fc:6000");
	refute_wire(t, "20=99");
}

static void expect_switching_signal(struct trial *t, bool high)
{
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(1);
	bool seen = false;

	lock_device(t);
	t->stand.wire.cq = high ? IOLINK_SIM_HIGH : IOLINK_SIM_LOW;
	unlock_device(t);

	while (!seen && iolink_port_read_samples(t->stand.port, buffer, IOLINK_SEC) > 0) {
		const struct iolink_sample *sample = iolink_sample_buffer_get(buffer, 0);
		size_t len;

		seen = iolink_sample_get_generation(sample) == t->generation &&
		       iolink_sample_get_validity(sample) == IOLINK_VALID &&
		       (*iolink_sample_get_in(sample, &len) & 1) == high;
		if (stand_now_ns() > t->trace.pulses[0].start_ns + STAND_PATIENCE)
			break;
	}
	iolink_sample_buffer_free(buffer);
	CHECK(seen);
}

/* From PREOPERATE or OPERATE, with the command answered at once or at the third time */
CASE(fallback_leads_to_the_switching_signal, 4, 0)
{
	bool operating = t->variant & 1, ignored = t->variant & 2;

	t->config.identity.sio = true;
	if (operating)
		operate(t);
	else
		hold_in_preoperate(t);
	await_mseqs(t, 2);
	if (ignored)
		disturb(t, (struct disturbance){ operating ? SIMDEV_OPERATE : SIMDEV_PREOPERATE,
						 0x20, 2, SILENCE });

	set_port(t, "mode digital-in");
	expect_wire(t, ignored ? "f1 20=5a! 20=5a! 20=5a" : "f1 20=5a");
	mark_wire(t);
	await_state(t, IOLINK_STATE_DIGITAL_IN);
	CHECK_EQ(device_now(t)->mode, SIMDEV_SIO);
	expect_switching_signal(t, true);
	expect_switching_signal(t, false);
	refute_wire(t, "WU");
	CHECK(t->trace.mseqs[t->trace.num_mseqs - 1].frame.data[0] == 0x20);
}
