// SPDX-License-Identifier: GPL-2.0
/* Profiles and records, with no kernel. */
#include "helpers.h"

#define CELSIUS_TENTHS "\xff\xff\xfe\x70\x00\x00\x05\xdc\x03\xe9\xff"

FIXTURE(records) {
	struct iolink_context *ctx;
	struct iolink_profile *profile;
	struct iolink_record *record;
};

FIXTURE_SETUP(records) {
	self->ctx = iolink_context_new();
}

FIXTURE_TEARDOWN(records) {
	iolink_record_free(self->record);
	iolink_profile_free(self->profile);
	iolink_context_free(self->ctx);
}

static void use(struct _test_data_records *self, struct iolink_profile *profile)
{
	iolink_profile_free(self->profile);
	self->profile = profile;
}

static const char *inputs(struct _test_data_records *self, const char *hex)
{
	uint8_t data[IOLINK_PD_MAX];
	int len = iolink_parse_octets(self->ctx, hex, data, sizeof(data));

	iolink_record_free(self->record);
	self->record = iolink_profile_new_pd(self->profile, IOLINK_PDIN);
	if (!self->record || iolink_record_decode(self->record, data, len, true))
		return MESSAGE;
	return describe(self->record);
}

TEST_F(records, each_layout_decodes) {
	static const struct {
		uint16_t id, class_id;
		const char *hex, *fields;
	} cases[] = {
		{ 0x02, 0, "81", "ssc1.1=1 vendor1=64" },
		{ 0x0e, 0x8017, "06", "ssc1.1=0 ssc1.2=1 uncertain1=1 vendor1=0" },
		{ 0x0a, 0, "fffbfd07", "mdc1=-0.005 vendor1=7" },
		{ 0x0a, 0, "7d000200", "mdc1=3200000 vendor1=0" },
		{ 0x0a, 0, "7d010000", "mdc1=not_permitted vendor1=0" },
		{ 0x0a, 0, "80040000", "mdc1=not_permitted vendor1=0" },
		{ 0x0b, 0x8017, "800000080001", "mdc1=oor_neg uncertain1=1 vendor1=0" },
		{ 0x11, 0, "7ffc00017ff800fa",
		  "mdc1=no_data ssc1.1=1 ssc1.2=0 mdc2=oor_pos ssc2.1=0 ssc2.2=1 vendor1=0 vendor2=62" },
		{ 0x19, 0x8017, "3dcccccd7fc000000024",
		  "mdc1=0.1 ssc1.1=0 ssc1.2=0 uncertain1=0 mdc2=not_permitted ssc2.1=1 ssc2.2=0 uncertain2=1 vendor1=0" },
		{ 0x1c, 0, "ffff02", "ssc1.1=0 ssc1.2=1 vendor1=0" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		use(self, PROFILE(cases[i].id, cases[i].class_id));
		EXPECT_STREQ(cases[i].fields, inputs(self, cases[i].hex));
	}
}

TEST_F(records, a_status_is_never_a_measurement) {
	const struct iolink_field *field;

	use(self, PROFILE(0x10));
	ASSERT_OK(iolink_profile_set_object(self->profile, 0x4080, CELSIUS_TENTHS, 11));
	EXPECT_STREQ("mdc1=23.5°C ssc1.1=1 ssc1.2=0 vendor1=0", inputs(self, "00ebff01"));
	field = iolink_record_find_field(self->record, "MDC1");
	EXPECT_TRUE(iolink_field_get_value_or(field, -1) == 23.5);
	EXPECT_TRUE(iolink_field_get_raw_or(field, -1) == 235);

	ASSERT_OK(iolink_record_decode(self->record, "\x7f\xfc\xff\x00", 4, true));
	EXPECT_TRUE(isnan(iolink_field_get_value(field)));
	EXPECT_TRUE(iolink_field_get_value_or(field, -7) == -7);
	EXPECT_TRUE(iolink_field_get_raw_or(field, -7) == -7);

	ASSERT_OK(iolink_record_decode(self->record, "\x00\x01\xff\x01", 4, false));
	EXPECT_RECORD("mdc1=pd_invalid ssc1.1=pd_invalid ssc1.2=pd_invalid vendor1=pd_invalid",
		      self->record);
	ASSERT_OK(iolink_record_decode(self->record, "\x00\x01\xff\x01", 4, true));
	EXPECT_FAILS(iolink_record_decode(self->record, "\0\0\0", 3, true), EMSGSIZE,
		     "3 octets, but the input of ssp-4.1.1 has 4");
	EXPECT_EQ(IOLINK_FIELD_INVALID, iolink_field_get_status(field));
}

TEST_F(records, descriptors_serve_where_no_type_is_known) {
	use(self, PROFILE(0x3abc, 0x4000));
	EXPECT_NONE(iolink_profile_new_pd(self->profile, IOLINK_PDIN), ENOENT,
		    "unknown profile 0x3abc");
	ASSERT_OK(iolink_profile_set_object(self->profile, 0x0e, "\x01\x02\x00\x03\x0c\x04", 6));
	EXPECT_STREQ("pdv1=-2 bit0=1 bit1=0 vendor1=0", inputs(self, "ffe1"));
	ASSERT_OK(iolink_profile_set_pd_bits(self->profile, IOLINK_PDIN, 8));
	EXPECT_NONE(iolink_profile_new_pd(self->profile, IOLINK_PDIN), EMSGSIZE, "covers 16 bits");

	use(self, PROFILE(0x4000, 0x800a));
	EXPECT_NONE(iolink_profile_new_pd(self->profile, IOLINK_PDIN), ENOENT, "0x4000, 0x800a");
	ASSERT_OK(iolink_profile_set_object(self->profile, 0x0e, "\x80\x20\x00\x80\x20\x20", 6));
	EXPECT_STREQ("mdc1=0.1 mdc2=no_data vendor1=0 vendor2=0", inputs(self, "0001ff007ffc0000"));
}

TEST_F(records, the_length_has_to_fit_the_profile) {
	use(self, PROFILE(0x06, 0x4000));
	ASSERT_OK(iolink_profile_set_pd_bits(self->profile, IOLINK_PDIN, 32));
	EXPECT_NONE(iolink_profile_new_pd(self->profile, IOLINK_PDIN), EMSGSIZE,
		    "32 bits of input, but ssp-2.3 has 1 to 8");
	EXPECT_NONE(iolink_profile_new_pd(self->profile, IOLINK_PDOUT), ENOENT,
		    "no sensor control");
	EXPECT_NONE(iolink_profile_parse(self->ctx, "\0\2\x40", 3), EMSGSIZE, "3 octets");
	EXPECT_FAILS(iolink_profile_set_object(self->profile, 0x4080, "", 1), EMSGSIZE,
		     "MDC1Descr");

	use(self, PROFILE(0x06, 0x0a));
	ASSERT_OK(iolink_profile_set_pd_bits(self->profile, IOLINK_PDIN, 32));
	EXPECT_EQ(0x0a, iolink_profile_get_sensor_id(self->profile));
}

TEST_F(records, broken_rules_are_listed) {
	static const char *const expected[] = {
		"the input descriptor lacks type 128 with 32 bits at offset 0",
		"class 0x800a is listed, although it is part of ssp-3.1",
		"class 0x8013 is no extension of ssp-3.1",
		"the list does not ascend: 0x800c follows 0x8013",
		"ssp-3.1 is listed without the Common Profile, 0x4000",
		"both classes of sensor control are listed",
	};

	use(self, PROFILE(0x13, 0x4000, 0x800c, 0x8011, 0x8014, 0x8101));
	EXPECT_EQ(NULL, iolink_profile_get_problem(self->profile, 0));
	use(self, PROFILE(0x0a, 0x800a, 0x8013, 0x800c, 0x800f));
	ASSERT_OK(iolink_profile_set_object(self->profile, 0x0e, "\x81\x30\x00", 3));
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++)
		EXPECT_STREQ(expected[i], iolink_profile_get_problem(self->profile, i) ?: "none");
	EXPECT_EQ(NULL, iolink_profile_get_problem(self->profile, ARRAY_SIZE(expected)));
}

TEST_F(records, sensor_control_is_encoded) {
	const uint8_t *octets;
	size_t len;

	use(self, PROFILE(0x12, 0x800f));
	self->record = iolink_profile_new_pd(self->profile, IOLINK_PDOUT);
	ASSERT_OK(iolink_record_set_text(self->record, "csc3", "true"));
	EXPECT_FAILS(iolink_record_set_raw(self->record, "csc1", 2), ERANGE, "csc1 takes 0 to 1");
	EXPECT_FAILS(iolink_record_set_raw(self->record, "csc4", 1), ENOENT, "csc1, csc2, csc3");
	octets = iolink_record_get_octets(self->record, &len);
	ASSERT_EQ(2, len);
	EXPECT_EQ(0, memcmp("\x00\x04", octets, 2));
}

TEST_F(records, setpoints_have_the_unit_of_their_channel) {
	static const char *const sp1_texts[] = { "-12.5", "-12.5°C", " -12.46 °C", "raw:-125" };
	struct iolink_record *record;

	use(self, PROFILE(0x11, 0x8016));
	ASSERT_OK(iolink_profile_set_object(self->profile, 0x4081, CELSIUS_TENTHS, 11));
	EXPECT_NONE(iolink_profile_new_switching(self->profile, 21), ENOTSUP, "no signal ssc3.1");
	record = self->record = iolink_profile_new_switching(self->profile, 12);
	ASSERT_OK(iolink_record_set_text(record, "mode", "Two-Point"));
	ASSERT_OK(iolink_record_set_text(record, "logic", "0x80"));
	ASSERT_OK(iolink_record_set_value(record, "hysteresis", 5));
	for (size_t i = 0; i < ARRAY_SIZE(sp1_texts); i++) {
		ASSERT_OK(iolink_record_set_raw(record, "sp1", 0));
		ASSERT_OK(iolink_record_set_text(record, "sp1", sp1_texts[i]));
		EXPECT_TRUE(iolink_field_get_raw(iolink_record_get_field(record, 0)) == -125);
	}
	EXPECT_FAILS(iolink_record_set_text(record, "sp1", "12 m"), EINVAL, "a number in °C");
	EXPECT_FAILS(iolink_record_set_text(record, "sp1", "1e9"), ERANGE, "214748364.7");
	EXPECT_FAILS(iolink_record_set_value(record, "sp1", NAN), ERANGE, "sp1 takes");
	EXPECT_FAILS(iolink_record_set_text(record, "mode", "fast"), EINVAL,
		     "single_point, window");
	EXPECT_FAILS(iolink_record_set_text(record, "mode", "4"), ERANGE, "reserved");
	EXPECT_FAILS(iolink_record_set_text(record, "hysteresis", "-1"), ERANGE, "takes 0 to");
	EXPECT_FAILS(iolink_record_set_text(record, "hysteresis", "0.5"), EINVAL, "whole numbers");
	EXPECT_RECORD(
		"sp1=-12.5°C sp2=pd_invalid logic=128 mode=two_point hysteresis=5 window_size=pd_invalid",
		record);
}

TEST_F(records, the_tables_tell_what_a_profile_demands) {
	static const uint8_t commands[] = {
		0x41, 0x42, 0x47, 0x48, 0x49, 0x4a, 0x4f, 0x7e, 0x7f, 0
	};
	const struct iolink_object *object;
	char names[512] = "";

	use(self, PROFILE(0x10, 0x8012, 0x8101));
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		EXPECT_EQ(commands[i], iolink_profile_get_command(self->profile, i));
	for (size_t i = 0; (object = iolink_profile_get_object(self->profile, i)); i++)
		if (iolink_object_is_mandatory(object))
			snprintf(names + strlen(names), sizeof(names) - strlen(names), " %s",
				 iolink_object_get_name(object));
	EXPECT_STREQ(
		" SystemCommand TeachSelect TeachResult SSC1.1Param SSC1.1Config SSC1.2Param SSC1.2Config MDC1Descr",
		names);
	use(self, PROFILE(0x1d));
	EXPECT_EQ(0x403b, iolink_profile_get_config_index(self->profile, IOLINK_SIGNAL(4, 8)));
}

TEST_F(records, names_are_read_as_people_write_them) {
	static const char *const texts[] = {
		"ssp-2.8", "SSP 2.8", "ssp2.8", "5.1", "0x001C", "28"
	};
	unsigned int signal;
	uint32_t id;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		ASSERT_OK(iolink_profile_parse_enum(self->ctx, IOLINK_PROFILE_ENUM_ID, texts[i],
						    &id));
		EXPECT_EQ(0x1c, id);
	}
	EXPECT_FAILS(iolink_profile_parse_enum(self->ctx, IOLINK_PROFILE_ENUM_ID, "4.9", &id),
		     EINVAL, "is no profile");
	ASSERT_OK(iolink_profile_parse_signal(self->ctx, "SSC3.2", &signal));
	EXPECT_EQ(22, signal);
	ASSERT_OK(iolink_profile_parse_signal(self->ctx, "SSC.2", &signal));
	EXPECT_EQ(2, signal);
	EXPECT_FAILS(iolink_profile_parse_signal(self->ctx, "5.1", &signal), EINVAL, "1.1 to 4.8");
}

static volatile unsigned int allocations;

static void count_allocation(const volatile void *memory, size_t size)
{
	allocations++;
}

static void ignore_free(const volatile void *memory)
{
}

TEST_F(records, decoding_allocates_nothing) {
	uint32_t seed = 1;

	__sanitizer_install_malloc_and_free_hooks(count_allocation, ignore_free);
	for (uint16_t id = 0x02; id <= 0x1d; id += id == 0x0e ? 2 : 1) {
		uint8_t data[IOLINK_PD_MAX];
		size_t len;

		allocations = 0;
		use(self, PROFILE(id, 0x8017));
		iolink_record_free(self->record);
		self->record = iolink_profile_new_pd(self->profile, IOLINK_PDIN);
		ASSERT_LT(0, allocations);
		iolink_record_get_octets(self->record, &len);
		allocations = 0;
		for (int round = 0; round < 50; round++) {
			for (size_t i = 0; i < sizeof(data); i++)
				data[i] = draw(&seed);
			ASSERT_OK(iolink_record_decode(self->record, data, len, true));
			describe(self->record);
			ASSERT_EQ(-1, iolink_record_decode(self->record, data, 0, true));
		}
		EXPECT_EQ(0, allocations) TH_LOG("profile 0x%04x", id);
	}
}

TEST_HARNESS_MAIN
