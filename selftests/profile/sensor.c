// SPDX-License-Identifier: GPL-2.0
/* The jobs of a sensor, through the kernel. */
#include <poll.h>
#include <signal.h>
#include <sys/time.h>

#include "helpers.h"
#include "puppet.h"

#define FIRST  IOLINK_TEACH_FIRST
#define SECOND IOLINK_TEACH_SECOND
#define APPLY  IOLINK_TEACH_APPLY
#define CANCEL IOLINK_TEACH_CANCEL
#define NOWAIT IOLINK_SENSOR_NOWAIT

#define CONFIG " logic=high mode=single_point hysteresis=10 window_size=50"

#define ON_DEVICE(statement)                           \
	do {                                           \
		simdev_wire_lock(&self->stand.wire);   \
		statement;                             \
		simdev_wire_unlock(&self->stand.wire); \
	} while (0)

#define EXPECT_WRITES(expected)	 EXPECT_STREQ(expected, take_log(self))
#define EXPECT_SWITCHING(fields) EXPECT_RECORD(fields, iolink_sensor_get_switching(self->sensor))
#define EXPECT_STEPS(steps)	 EXPECT_EQ(steps, iolink_sensor_get_teach_steps(self->sensor))
#define TEACH(signal, how, flags) \
	iolink_sensor_teach(self->sensor, signal, IOLINK_TEACH_##how, flags)
#define STEP(step) iolink_sensor_step_teach(self->sensor, step, 0)

FIXTURE(sensor) {
	struct stand stand;
	struct puppet puppet;
	struct iolink_context *ctx;
	struct iolink_sensor *sensor;
	const struct iolink_profile *profile;
	char log[256];
};

static int discover(struct _test_data_sensor *self)
{
	int ret = iolink_sensor_discover(self->sensor, 0);

	self->profile = iolink_sensor_get_profile(self->sensor);
	return ret;
}

FIXTURE_SETUP(sensor) {
	ASSERT_EQ(0, stand_open(&self->stand, 0));
	self->ctx = self->stand.ctx;
	ASSERT_EQ(0, puppet_make(&self->puppet, &self->stand, 8));
	ASSERT_EQ(0, stand_plug(&self->stand));
	ASSERT_EQ(0, stand_set(&self->stand, "mode auto"));
	ASSERT_NE(0, stand_await(&self->stand, IOLINK_STATE_OPERATE));
	self->sensor = iolink_sensor_new(self->stand.port);
	ASSERT_MADE(self->sensor);
	ASSERT_OK(discover(self));
}

FIXTURE_TEARDOWN(sensor) {
	iolink_sensor_free(self->sensor);
	stand_close(&self->stand);
}

static const char *take_log(struct _test_data_sensor *self)
{
	ON_DEVICE(memcpy(self->log, self->puppet.log, sizeof(self->log)); *self->puppet.log = '\0');
	return self->log;
}

static void replace(struct _test_data_sensor *self, uint16_t index, const char *data, size_t len)
{
	simdev_wire_lock(&self->stand.wire);
	simdev_remove_index(&self->stand.dev, index);
	if (data)
		simdev_add_octets(&self->stand.dev, index, SIMDEV_RW, data, len, len);
	simdev_wire_unlock(&self->stand.wire);
}

/* Drives a job by its descriptor alone. Returns as iolink_sensor_wait(), or -2 if that is silent. */
static int pump_until(struct _test_data_sensor *self, unsigned int steps)
{
	struct pollfd watched = { .fd = iolink_sensor_get_fd(self->sensor), .events = POLLIN };
	int ret;

	do {
		if (poll(&watched, 1, 10000) != 1)
			return -2;
		ret = iolink_sensor_wait(self->sensor, 0);
	} while (!ret && !(iolink_sensor_get_teach_steps(self->sensor) & steps));
	return ret;
}

TEST_F(sensor, measures_with_a_unit_and_is_controlled) {
	struct iolink_record *in = iolink_profile_new_pd(self->profile, IOLINK_PDIN);
	struct iolink_record *out = iolink_profile_new_pd(self->profile, IOLINK_PDOUT);
	const uint8_t *octets;
	size_t len;

	EXPECT_EQ(NULL, iolink_profile_get_problem(self->profile, 0));
	ASSERT_OK(iolink_record_decode_sample(in, iolink_port_read_newest(self->stand.port)));
	EXPECT_RECORD(
		"mdc1=1.234m ssc1.1=1 ssc1.2=0 mdc2=no_data ssc2.1=0 ssc2.2=0 vendor1=0 vendor2=0",
		in);

	ASSERT_OK(iolink_record_set_raw(out, "csc2", 1));
	octets = iolink_record_get_octets(out, &len);
	ASSERT_OK(iolink_port_claim(self->stand.port, IOLINK_CLAIM_OUTPUTS));
	ASSERT_OK(iolink_port_enable_outputs(self->stand.port,
					     iolink_sensor_get_generation(self->sensor), octets,
					     len, 0));
	ON_DEVICE(simdev_set_input_valid(&self->stand.dev, false));
	ASSERT_OK(iolink_sensor_diagnose(self->sensor, 0));
	ON_DEVICE(len = self->stand.dev.pd_out[0]);
	EXPECT_EQ(2, len);
	ASSERT_OK(iolink_record_decode_sample(out, iolink_port_read_newest(self->stand.port)));
	EXPECT_RECORD("csc1=0 csc2=1 vendor1=0", out);
	ASSERT_OK(iolink_record_decode_sample(in, iolink_port_read_newest(self->stand.port)));
	EXPECT_EQ(IOLINK_FIELD_INVALID, iolink_field_get_status(iolink_record_get_field(in, 0)));
	iolink_record_free(in);
	iolink_record_free(out);
}

TEST_F(sensor, discovery_names_what_is_wrong) {
	ON_DEVICE(self->puppet.withheld_index = 0x4080);
	EXPECT_FAILS(discover(self), EREMOTEIO, "0x8020");
	ON_DEVICE(self->puppet.withheld_index = 0);
	replace(self, 0x4080, "\0\0", 2);
	EXPECT_FAILS(discover(self), EMSGSIZE, "iolink0: the length contradicts the profile: MDC1");

	replace(self, 0x0d, "\x00\x06", 2);
	ASSERT_OK(discover(self));
	EXPECT_NONE(iolink_profile_new_pd(self->profile, IOLINK_PDIN), EMSGSIZE,
		    "64 bits of input");
	EXPECT_FAILS(TEACH(1, SINGLE, 0), ENOTSUP, "no single value teach");
	EXPECT_FAILS(iolink_sensor_locate(self->sensor, true, 0), ENOTSUP, "no locator");

	replace(self, 0x0d, "\x3a\xbc", 2);
	replace(self, 0x0e, NULL, 0);
	ASSERT_OK(discover(self));
	EXPECT_NONE(iolink_profile_new_pd(self->profile, IOLINK_PDIN), ENOENT,
		    "unknown profile 0x3abc");
	EXPECT_FAILS(iolink_sensor_read_switching(self->sensor, 1, 0), ENOTSUP, "no profile with");

	replace(self, 0x0d, NULL, 0);
	ASSERT_OK(discover(self));
	EXPECT_NONE(iolink_profile_new_pd(self->profile, IOLINK_PDIN), ENOENT, "lists no profile");

	replace(self, 0x0d, "\x00\x1c", 2);
	replace(self, 0x4001, "\0\0\0\0\0\0", 6);
	ASSERT_OK(discover(self));
	EXPECT_EQ(3, iolink_profile_get_signal(self->profile, 2));
	EXPECT_EQ(0, iolink_profile_get_signal(self->profile, 3));
}

TEST_F(sensor, identifies_diagnoses_and_takes_tags) {
	struct iolink_sensor *sensor = self->sensor;
	uint8_t qualifier;
	uint16_t code;

	EXPECT_FALSE(iolink_sensor_is_ok(sensor));
	ASSERT_OK(iolink_sensor_identify(sensor, NOWAIT));
	EXPECT_FAILS(iolink_sensor_diagnose(sensor, 0), EALREADY, "while reading");
	ASSERT_EQ(1, pump_until(self, 0));
	EXPECT_STREQ(STAND_VENDOR_NAME, iolink_sensor_get_text(sensor, IOLINK_INDEX_VENDOR_NAME));
	EXPECT_EQ(NULL, iolink_sensor_get_text(sensor, IOLINK_INDEX_VENDOR_TEXT));
	EXPECT_EQ(0x8011, iolink_sensor_get_refusal(sensor, IOLINK_INDEX_VENDOR_TEXT));
	EXPECT_TRUE(iolink_sensor_is_ok(sensor));
	EXPECT_EQ(0, iolink_sensor_get_device_status(sensor));

	replace(self, 0x24, NULL, 0);
	replace(self, 0x25, "\0\0\0\xe4\x42\x10\0\0\0", 9);
	ASSERT_OK(iolink_sensor_diagnose(sensor, 0));
	EXPECT_FALSE(iolink_sensor_is_ok(sensor));
	EXPECT_FAILS(iolink_sensor_get_device_status(sensor), ENODATA, "has no DeviceStatus");
	ASSERT_OK(iolink_sensor_get_detail(sensor, 0, &qualifier, &code));
	EXPECT_EQ(0xe44210, qualifier << 16 | code);
	EXPECT_EQ(-1, iolink_sensor_get_detail(sensor, 1, &qualifier, &code));
	replace(self, 0x25, "\0\0\0\0", 4);
	EXPECT_FAILS(iolink_sensor_diagnose(sensor, 0), EMSGSIZE, "DetailedDeviceStatus has 4");
	EXPECT_FALSE(iolink_sensor_is_ok(sensor));

	EXPECT_FAILS(iolink_sensor_write_tags(sensor, "a", NULL,
					      "a tag that is one octet too long.", 0),
		     EMSGSIZE, "location tag has 33");
	EXPECT_FAILS(iolink_sensor_write_tags(sensor, "\xe4", NULL, NULL, 0), EILSEQ, "UTF-8");
	ASSERT_OK(iolink_sensor_write_tags(sensor, "Füller", "x", "", IOLINK_SENSOR_BACKUP));
	EXPECT_STREQ("Füller", iolink_sensor_get_text(sensor, IOLINK_INDEX_APPLICATION_TAG));
	EXPECT_STREQ("", iolink_sensor_get_text(sensor, IOLINK_INDEX_LOCATION_TAG));
	EXPECT_EQ(0x8011, iolink_sensor_get_refusal(sensor, IOLINK_INDEX_FUNCTION_TAG));
	ASSERT_OK(iolink_sensor_locate(sensor, true, 0));
	ASSERT_OK(iolink_sensor_locate(sensor, false, 0));
	EXPECT_WRITES("18 19 1a 05 7e 7f");
}

TEST_F(sensor, switching_parameters_change_wholly_or_not_at_all) {
	struct iolink_record *changes = iolink_profile_new_switching(self->profile, 2);

	ASSERT_OK(iolink_record_set_text(changes, "sp2", "0.75 m"));
	ASSERT_OK(iolink_record_set_text(changes, "mode", "window"));
	ON_DEVICE(self->puppet.refused_index = 0x3f);
	EXPECT_FAILS(iolink_sensor_write_switching(self->sensor, changes, IOLINK_SENSOR_BACKUP),
		     EREMOTEIO, "the parameters are as they were");
	EXPECT_EQ(SIMDEV_ERR_RANGE, iolink_error_get_error_type(LAST_ERROR));
	EXPECT_WRITES("3e 3f 3e");
	ASSERT_OK(iolink_sensor_read_switching(self->sensor, 2, 0));
	EXPECT_SWITCHING("sp1=0.100m sp2=0.200m" CONFIG);

	ON_DEVICE(self->puppet.refused_index = 0);
	replace(self, 0x407f, NULL, 0);
	ASSERT_OK(iolink_sensor_write_switching(self->sensor, changes, IOLINK_SENSOR_BACKUP));
	EXPECT_WRITES("3e 3f 05");
	EXPECT_SWITCHING(
		"sp1=0.100m sp2=0.750m logic=high mode=window hysteresis=10 window_size=no_data");

	replace(self, 0x3f, "\0\1\0\0", 4);
	EXPECT_FAILS(iolink_sensor_write_switching(self->sensor, changes, 0), EMSGSIZE,
		     "SSC1.2Config (index 0x3f) has 4 octets, not 6");
	replace(self, 0x4080, NULL, 0);
	ASSERT_OK(discover(self));
	EXPECT_FAILS(iolink_sensor_write_switching(self->sensor, changes, 0), EINVAL,
		     "unit or scale");
	EXPECT_WRITES("");
	iolink_record_free(changes);
}

TEST_F(sensor, teaches_in_one_call) {
	ASSERT_OK(TEACH(1, SINGLE, IOLINK_SENSOR_BACKUP));
	EXPECT_WRITES("3a=01 41 05");
	EXPECT_SWITCHING("sp1=1.234m sp2=0.200m" CONFIG);
	EXPECT_STEPS(0);

	ASSERT_OK(TEACH(11, SINGLE_SP2, NOWAIT));
	ASSERT_EQ(1, pump_until(self, 0));
	EXPECT_WRITES("3a=0b 42");
	EXPECT_SWITCHING("sp1=100 sp2=1234" CONFIG);
	EXPECT_EQ(0,
		  poll(&(struct pollfd){ iolink_sensor_get_fd(self->sensor), POLLIN, 0 }, 1, 50));

	ASSERT_OK(TEACH(IOLINK_SIGNAL_ALL, WINDOW, 0));
	EXPECT_WRITES("3a=ff 4b");
	EXPECT_SWITCHING("none");
	EXPECT_FAILS(TEACH(21, SINGLE, 0), ENOTSUP, "no signal ssc3.1");

	replace(self, 0x0d, "\x00\x04", 2);
	replace(self, 0x38, "\xff\x06", 2);
	replace(self, 0x39, "\x01", 1);
	ASSERT_OK(discover(self));
	ASSERT_OK(TEACH(1, SINGLE, 0));
	EXPECT_WRITES("41");
	EXPECT_SWITCHING("sp=-250 logic=low");
}

TEST_F(sensor, teaches_two_values_step_by_step) {
	EXPECT_FAILS(STEP(FIRST), EPERM, "without an open teach");
	ON_DEVICE(self->puppet.result = 0xc4);
	ASSERT_OK(iolink_sensor_begin_teach(self->sensor, 1, IOLINK_TEACH_TWO_VALUE_SP2,
					    IOLINK_SENSOR_BACKUP));
	EXPECT_EQ(IOLINK_SENSOR_WAITING, iolink_sensor_get_activity(self->sensor));
	ASSERT_OK(STEP(SECOND));
	EXPECT_STEPS(FIRST | SECOND | CANCEL);
	EXPECT_EQ(SECOND, iolink_sensor_get_teach_points(self->sensor));
	EXPECT_FAILS(STEP(APPLY), EPERM, "\"apply\" is not allowed now");
	EXPECT_FAILS(TEACH(1, SINGLE, 0), EALREADY, "a teach is open");
	ASSERT_OK(STEP(FIRST));
	EXPECT_STEPS(FIRST | SECOND | APPLY | CANCEL);
	ASSERT_OK(STEP(APPLY));
	EXPECT_WRITES("4f 3a=01 46 45 40 05");
	EXPECT_SWITCHING("sp1=0.100m sp2=1.234m" CONFIG);

	ASSERT_OK(TEACH(1, TWO_VALUE, IOLINK_SENSOR_AUTO_APPLY));
	ASSERT_OK(STEP(SECOND));
	EXPECT_STEPS(0);
	EXPECT_WRITES("3a=01 43 44 40");

	ASSERT_OK(TEACH(1, TWO_VALUE, 0));
	ASSERT_OK(STEP(CANCEL));
	EXPECT_WRITES("3a=01 43 4f");
	EXPECT_EQ(IOLINK_SENSOR_IDLE, iolink_sensor_get_activity(self->sensor));

	ASSERT_OK(TEACH(1, TWO_VALUE, 0));
	replace(self, 0x3a, "\x02", 1);
	EXPECT_FAILS(STEP(SECOND), ECANCELED, "another signal");
	EXPECT_WRITES("3a=01 43");
}

TEST_F(sensor, teaches_dynamically_by_hand_or_by_timer) {
	uint64_t duration;

	ASSERT_OK(TEACH(1, DYNAMIC_SP2, 0));
	EXPECT_STEPS(SECOND | CANCEL);
	ASSERT_OK(STEP(SECOND));
	EXPECT_WRITES("3a=01 49 4a");

	iolink_sensor_set_timeout(self->sensor, IOLINK_SEC);
	iolink_sensor_set_teach_timer(self->sensor, 1600 * IOLINK_MSEC);
	ASSERT_OK(TEACH(1, DYNAMIC, 0));
	EXPECT_WRITES("3a=01 47 48");
	ON_DEVICE(duration = self->puppet.stop_ns - self->puppet.start_ns);
	EXPECT_LE(1600 * IOLINK_MSEC, duration);
	if (stand_time_is_exact())
		EXPECT_GT(1750 * IOLINK_MSEC, duration);

	iolink_sensor_set_teach_timer(self->sensor, 3600 * IOLINK_SEC);
	ASSERT_OK(TEACH(1, DYNAMIC, NOWAIT));
	ASSERT_EQ(0, pump_until(self, SECOND));
	ASSERT_OK(STEP(SECOND));
	EXPECT_WRITES("3a=01 47 48");
	EXPECT_STEPS(0);
}

TEST_F(sensor, a_refused_teach_has_its_own_errors) {
	ON_DEVICE(self->puppet.refused_index = 0x3a);
	EXPECT_FAILS(TEACH(2, SINGLE, 0), EREMOTEIO, "the teach has not begun");
	EXPECT_WRITES("3a=02");

	ON_DEVICE(self->puppet.refused_index = 0; self->puppet.refused_command = 0x44);
	ASSERT_OK(TEACH(1, TWO_VALUE, 0));
	EXPECT_FAILS(STEP(SECOND), EREMOTEIO, "the teach is cancelled");
	EXPECT_EQ(SIMDEV_ERR_COMMAND_NOT_NOW, iolink_error_get_error_type(LAST_ERROR));
	EXPECT_WRITES("3a=01 43 44 4f");
	EXPECT_STEPS(0);

	ON_DEVICE(self->puppet.final_state = IOLINK_TEACH_ERROR);
	EXPECT_FAILS(TEACH(1, SINGLE, IOLINK_SENSOR_BACKUP), EDOM, "rejects what it has measured");
	EXPECT_WRITES("3a=01 41");
	EXPECT_SWITCHING("none");
	ON_DEVICE(self->puppet.final_state = IOLINK_TEACH_SUCCESS);
	EXPECT_FAILS(TEACH(1, SINGLE_SP2, 0), EPROTO, "teach state 1 (success)");

	ON_DEVICE(self->puppet.final_state = 0; self->puppet.refused_command = 0x05);
	EXPECT_FAILS(TEACH(1, SINGLE, IOLINK_SENSOR_BACKUP), EREMOTEIO, "made, but not backed up");
}

static void ignore(int number)
{
}

TEST_F(sensor, an_interrupted_teach_is_cancelled) {
	const struct itimerval soon = { .it_value.tv_usec = 600000 };

	ON_DEVICE(self->puppet.busy_reads = -1);
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = ignore }, NULL);
	setitimer(ITIMER_REAL, &soon, NULL);
	EXPECT_FAILS(TEACH(1, DYNAMIC, 0), EINTR, "while teaching; the teach is cancelled");
	EXPECT_WRITES("3a=01 47 4f");

	iolink_sensor_set_timeout(self->sensor, 600 * IOLINK_MSEC);
	ASSERT_OK(TEACH(1, SINGLE, NOWAIT));
	EXPECT_FAILS(pump_until(self, 0), ETIMEDOUT, "the setpoint may have changed");
	EXPECT_WRITES("3a=01 41 4f");

	ON_DEVICE(self->puppet.busy_reads = 0);
	ASSERT_OK(TEACH(1, DYNAMIC, 0));
	iolink_sensor_free(self->sensor);
	self->sensor = NULL;
	EXPECT_WRITES("3a=01 47 4f");
}

TEST_F(sensor, a_teach_that_will_not_end_is_reported) {
	ON_DEVICE(self->puppet.busy_reads = -1; self->puppet.ignores_cancel = true);
	iolink_sensor_set_timeout(self->sensor, 600 * IOLINK_MSEC);
	EXPECT_FAILS(TEACH(1, DYNAMIC, 0), ETIMEDOUT, "the teach could not be cancelled");
	ON_DEVICE(self->puppet.ignores_cancel = false);
	ASSERT_OK(iolink_sensor_cancel(self->sensor, 0));
	EXPECT_EQ(IOLINK_TEACH_IDLE, iolink_sensor_get_teach_state(self->sensor));
}

TEST_F(sensor, a_device_lost_in_mid_teach_is_not_taught_on_return) {
	iolink_sensor_set_teach_timer(self->sensor, 3600 * IOLINK_SEC);
	ASSERT_OK(TEACH(1, DYNAMIC, NOWAIT));
	ASSERT_EQ(0, pump_until(self, SECOND));
	stand_unplug(&self->stand);
	EXPECT_FAILS(pump_until(self, 0), ENOLINK, "the device was lost in mid-teach");
	EXPECT_STEPS(0);
	EXPECT_NONE(iolink_sensor_new(self->stand.port), ENOTCONN, "iolink0");

	ASSERT_EQ(0, stand_plug(&self->stand));
	ASSERT_NE(0, stand_await(&self->stand, IOLINK_STATE_OPERATE));
	EXPECT_FAILS(TEACH(1, SINGLE, 0), ENOLINK, "perhaps with another device");
	EXPECT_WRITES("3a=01 47");
}

TEST_HARNESS_MAIN
