// SPDX-License-Identifier: GPL-2.0
/* The options of iolink-simdev, and the sensor that they describe. */
#include <stdlib.h>
#include <string.h>

#include "kselftest_harness.h"
#include "options.h"
#include "program/sensor.h"

FIXTURE(sensor) {
	struct sensor sensor;
	struct bench bench;
	struct spec spec;
	struct why why;
};

static bool describe(struct _test_data_sensor *self, const char *line)
{
	return options_parse(&self->spec, &self->why, line);
}

static bool start(struct _test_data_sensor *self, const char *line)
{
	simdev_destroy(&self->sensor.model.dev);
	return describe(self, line) && !sensor_init(&self->sensor, &self->spec) &&
	       bench_plug(&self->bench, &self->sensor.model.dev);
}

static int write_octets(struct _test_data_sensor *self, uint16_t index, const char *data,
			size_t len)
{
	struct simdev_request req = { .write = true, .index = index, .len = len };

	memcpy(req.data, data, len);
	return bench_access(&self->bench, &req);
}

static int distance(struct _test_data_sensor *self)
{
	return bench_idle(&self->bench) ? self->bench.in[0] << 8 | self->bench.in[1] : -1;
}

FIXTURE_SETUP(sensor) {
	ASSERT_TRUE(start(self, ""));
}

FIXTURE_TEARDOWN(sensor) {
	EXPECT_EQ(0, simdev_violations(&self->sensor.model.dev));
	simdev_destroy(&self->sensor.model.dev);
}

TEST_F(sensor, options_reach_page_1) {
	static const uint8_t page[] = {
		0x17, 0x2d, 0x11, 0x0c, 0x9f, 0x01, 0x36, 0x00, 0x01, 0x74
	};
	static const char line[] =
		"--rate COM2 --cycle 2.3ms --pdin 12bit --pdout 32 --od 8 --preoperate-od 8 --no-sio --vendor-id 310 --device-id 0x174";

	ASSERT_TRUE(start(self, line));
	EXPECT_EQ(SIMDEV_COM2, self->sensor.model.dev.config.rate);
	for (size_t i = 0; i < sizeof(page); i++)
		EXPECT_EQ(page[i], bench_read(&self->bench, READ_PAGE | (2 + i)));
}

TEST_F(sensor, default_cycle_has_room_for_the_message) {
	EXPECT_EQ(2000, self->spec.config.identity.min_cycle_us);
	/* 3 octets out and 6 back: at worst 126 bit times, or 26.25 ms. */
	ASSERT_TRUE(describe(self, "--rate com1"));
	EXPECT_EQ(29200, self->spec.config.identity.min_cycle_us);
}

TEST_F(sensor, bad_options_name_their_cause) {
	static const char *const cases[][2] = {
		{ "--rate 9600", "--rate: '9600' is not com1" },
		{ "--revision 11", "--revision" },
		{ "--cycle 6.5ms", "steps of 0.4" },
		{ "--cycle 2", "--cycle: '2' is not a time" },
		{ "--pdin 33", "--pdin" },
		{ "--pdout 17bit", "--pdout" },
		{ "--pdin 4294967297", "--pdin" },
		{ "--od 4", "not 1, 2, 8 or 32" },
		{ "--device-id 0", "--device-id" },
		{ "--vendor-id 65536", "--vendor-id" },
		{ "--serial 12345678901234567", "longer than 16" },
		{ "--revision 1.0 --od 8", "interleaved mode has 2" },
		{ "--rate com1 --pdin 32 --pdout 32", "longest cycle" },
		{ "--input 00", "4 octets, not 1" },
		{ "--pdin 4bit --input 10", "does not fit" },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(*cases); i++) {
		EXPECT_FALSE(describe(self, cases[i][0]));
		EXPECT_NE(NULL, strstr(self->why.text, cases[i][1]))
		TH_LOG("%s: %s", cases[i][0], self->why.text);
	}
}

TEST_F(sensor, distance_sweeps_and_switches) {
	int least = 65535, most = 0;

	while (self->bench.now < 11000 * MS) {
		int mm = distance(self);

		least = mm < least ? mm : least;
		most = mm > most ? mm : most;
		ASSERT_EQ(mm < 1000, self->bench.in[3] & 1);
	}
	EXPECT_EQ(100, least);
	EXPECT_EQ(2000, most);
	EXPECT_FALSE(simdev_events_pending(&self->sensor.model.dev));
}

TEST_F(sensor, parameters_take_effect) {
	self->sensor.distance = (struct quantity){ 500, true };
	ASSERT_EQ(0, write_octets(self, 0x100, "\xff\xf6\x01", 3));
	EXPECT_EQ(490, distance(self));
	EXPECT_EQ(0, self->bench.in[3] & 1);

	EXPECT_EQ(0x8031, write_octets(self, 0x100, "\x00\x00\x02", 3));
	EXPECT_EQ(490, distance(self));

	ASSERT_EQ(0, write_octets(self, 2, "\xa0", 1));
	EXPECT_EQ(490, simdev_get_number(self->sensor.switch_point));
	EXPECT_EQ(0x8035, write_octets(self, 2, "\xee", 1));
	ASSERT_EQ(0, write_octets(self, 2, "\x82", 1));
	EXPECT_EQ(500, distance(self));
	EXPECT_EQ(1, self->bench.in[3] & 1);
}

TEST_F(sensor, data_storage) {
	EXPECT_STREQ("000c00001800001900001a000040000041000042000100010100020000",
		     bench_get(&self->bench, 3, 5));
	EXPECT_EQ(0, bench_write_back(&self->sensor.model.dev));
	ASSERT_TRUE(start(self, "--flaw storage-write"));
	EXPECT_EQ(0x8020, bench_write_back(&self->sensor.model.dev));
	ASSERT_TRUE(start(self, "--revision 1.0 --pdin 1"));
	EXPECT_STREQ("!8011", bench_get(&self->bench, 3, 5));
}

TEST_F(sensor, lamp_needs_valid_outputs) {
	self->bench.out[0] = 1;
	ASSERT_TRUE(bench_idle(&self->bench));
	EXPECT_EQ(0, self->bench.in[3] & 2);
	ASSERT_TRUE(bench_write(&self->bench, WRITE_PAGE, OUTPUT_OPERATE));
	EXPECT_EQ(2, self->bench.in[3] & 2);
}

TEST_F(sensor, warns_of_heat_even_without_input) {
	struct simdev_event events[SIMDEV_EVENT_SLOTS];

	ASSERT_TRUE(start(self, "--pdin 0"));
	ASSERT_EQ(0, write_octets(self, 0x41, "\x0a", 1));
	ASSERT_EQ(1, bench_events(&self->bench, events));
	EXPECT_EQ(0xe4, events[0].qualifier);
	EXPECT_EQ(0x4210, events[0].code);
	ASSERT_EQ(0, write_octets(self, 0x41, "\x46", 1));
	ASSERT_EQ(1, bench_events(&self->bench, events));
	EXPECT_EQ(0xa4, events[0].qualifier);
}

TEST_F(sensor, periodic_events) {
	struct simdev_event events[SIMDEV_EVENT_SLOTS];
	int count = 0;

	ASSERT_TRUE(start(self, "--event-period 1s"));
	while (self->bench.now < 3500 * MS && bench_idle(&self->bench))
		if (self->bench.cks & CKS_EVENT)
			count += bench_events(&self->bench, events);
	EXPECT_EQ(3, count);
}

TEST_F(sensor, input_sources) {
	int first;

	ASSERT_TRUE(start(self, "--pdin 12bit --input 0abc"));
	EXPECT_EQ(0xabc, distance(self));

	ASSERT_TRUE(start(self, "--pdin 2 --input counter"));
	first = distance(self);
	EXPECT_EQ(first + 0x101, distance(self));

	ASSERT_TRUE(start(self, "--pdin 2 --pdout 2 --input mirror"));
	memcpy(self->bench.out, "\x12\x34", 2);
	EXPECT_EQ(0, distance(self));
	ASSERT_TRUE(bench_write(&self->bench, WRITE_PAGE, OUTPUT_OPERATE));
	EXPECT_EQ(0x1234, distance(self));

	ASSERT_TRUE(start(self, "--pdin 1"));
	self->sensor.distance = (struct quantity){ 2000, true };
	EXPECT_EQ(250, distance(self) >> 8);
}

TEST_HARNESS_MAIN
