// SPDX-License-Identifier: GPL-2.0
/* What holds for any list, descriptor, length and data that a device may send. Seeded. */
#include "helpers.h"

#define SEED   0x5eed1234
#define ROUNDS 3000

static uint16_t draw_id(uint32_t *seed)
{
	static const uint16_t bases[] = { 0, 0, 0x8000, 0x8000, 0x8000, 0x4000, 0x8100 };

	return bases[draw(seed) % ARRAY_SIZE(bases)] + draw(seed) % 0x20;
}

static void draw_octets(uint32_t *seed, uint8_t *data, size_t len)
{
	static const uint8_t edges[] = { 0, 0, 0xff, 0x7f, 0x80, 0xfc, 0xf8, 0x08 };

	for (size_t i = 0; i < len; i++)
		data[i] = draw(seed) % 2 ? draw(seed) : edges[draw(seed) % ARRAY_SIZE(edges)];
}

static void draw_descriptors(uint32_t *seed, struct iolink_profile *profile, uint16_t index)
{
	static const uint8_t types[] = { 0, 1, 1, 2, 3, 4, 5, 128, 129, 130, 131 };
	uint8_t data[IOLINK_ISDU_MAX];
	size_t len = 3 * (draw(seed) % (draw(seed) % 8 ? 5 : 78));

	for (size_t i = 0; i < len; i += 3) {
		data[i] = types[draw(seed) % ARRAY_SIZE(types)];
		data[i + 1] = draw(seed) % 2 ? 32 + 16 * (draw(seed) % 2) : draw(seed) % 40;
		data[i + 2] = draw(seed) % 216;
	}
	iolink_profile_set_object(profile, index, data, len);
}

static struct iolink_profile *draw_profile(struct iolink_context *ctx, uint32_t *seed)
{
	uint16_t ids[IOLINK_ISDU_MAX / 2];
	size_t count = draw(seed) % (draw(seed) % 32 ? 6 : ARRAY_SIZE(ids) + 1);
	struct iolink_profile *profile;
	uint8_t measure[11];

	for (size_t i = 0; i < count; i++)
		ids[i] = draw_id(seed);
	profile = iolink_profile_new(ctx, ids, count);
	draw_descriptors(seed, profile, IOLINK_INDEX_PDIN_DESCRIPTOR + draw(seed) % 2);
	draw_octets(seed, measure, sizeof(measure));
	iolink_profile_set_object(profile, IOLINK_INDEX_MDC_DESCRIPTOR, measure, sizeof(measure));
	if (draw(seed) % 4 == 0)
		iolink_profile_set_pd_bits(profile, draw(seed) % 2, draw(seed) % 257);
	return profile;
}

/* Fields lie inside, apart and under names of their own; and their texts give their bits back. */
static void check_record(struct __test_metadata *_metadata, struct iolink_record *record,
			 uint32_t *seed)
{
	bool taken[8 * IOLINK_PD_MAX] = { false };
	const struct iolink_field *field;
	char text[IOLINK_FIELD_TEXT_SIZE];
	uint8_t data[IOLINK_PD_MAX];
	size_t len;

	iolink_record_get_octets(record, &len);
	draw_octets(seed, data, len);
	ASSERT_EQ(0, iolink_record_decode(record, data, len, true));
	for (size_t i = 0; (field = iolink_record_get_field(record, i)); i++) {
		uint32_t offset = iolink_field_get_bit_offset(field);
		uint32_t bits = iolink_field_get_bit_length(field);
		bool ok = iolink_field_get_status(field) == IOLINK_FIELD_OK;
		const char *id = iolink_field_get_id(field);

		ASSERT_LE(offset + bits, 8 * len);
		ASSERT_EQ(NULL, memchr(taken + offset, true, bits));
		memset(taken + offset, true, bits);
		ASSERT_EQ(field, iolink_record_find_field(record, id));
		ASSERT_EQ(ok, !!isfinite(iolink_field_get_value(field)));
		ASSERT_LT(0, iolink_field_format(field, text, sizeof(text)));
		/* A device may send what a caller may not set: a reserved code, a negative width. */
		if (ok && iolink_record_set_text(record, id, text)) {
			ASSERT_EQ(ERANGE, errno) TH_LOG("%s=%s", id, text);
			ASSERT_EQ(IOLINK_FIELD_PARAMETER, iolink_field_get_kind(field));
		}
		if (iolink_field_get_raw(field) == 0 && iolink_field_is_float(field))
			memcpy(data, iolink_record_get_octets(record, &len), len);
		ASSERT_EQ(0, memcmp(data, iolink_record_get_octets(record, &len), len))
		TH_LOG("%s=%s", id, text);
	}
	iolink_record_free(record);
}

TEST(records_are_sound_for_any_device) {
	struct iolink_context *ctx = iolink_context_new();
	unsigned int layouts = 0, switchings = 0;
	uint32_t seed = SEED;

	for (int round = 0; round < ROUNDS; round++) {
		struct iolink_profile *profile = draw_profile(ctx, &seed);
		unsigned int signal = iolink_profile_get_signal(profile, draw(&seed) % 3);
		const struct iolink_object *object;
		struct iolink_record *record;

		record = iolink_profile_new_pd(profile,
					       draw(&seed) % 3 ? IOLINK_PDIN : IOLINK_PDOUT);
		layouts += !!record;
		if (record)
			check_record(_metadata, record, &seed);
		else
			ASSERT_TRUE(errno == ENOENT || errno == EMSGSIZE);

		record = iolink_profile_new_switching(profile, signal);
		ASSERT_EQ(!!signal, !!record);
		switchings += !!record;
		if (record)
			check_record(_metadata, record, &seed);

		object = iolink_profile_get_object(profile, 16 + draw(&seed) % 12);
		record = object ? iolink_profile_new_parameter(profile,
							       iolink_object_get_index(object)) :
				  NULL;
		if (record)
			check_record(_metadata, record, &seed);
		iolink_profile_free(profile);
	}
	EXPECT_LT(ROUNDS / 4, layouts);
	EXPECT_LT(ROUNDS / 8, switchings);
	iolink_context_free(ctx);
}

TEST(only_numbers_within_the_limits_are_measurements) {
	struct iolink_context *ctx = iolink_context_new();
	struct iolink_profile *profile = iolink_profile_new(ctx, (uint16_t[]){ 0x0a }, 1);
	struct iolink_record *record = iolink_profile_new_pd(profile, IOLINK_PDIN);
	const struct iolink_field *field = iolink_record_get_field(record, 0);

	for (int raw = INT16_MIN; raw <= INT16_MAX; raw++) {
		const uint8_t data[] = { (unsigned int)raw >> 8, raw, 0, 0 };

		ASSERT_EQ(0, iolink_record_decode(record, data, sizeof(data), true));
		ASSERT_TRUE(iolink_field_get_value_or(field, 0.5) ==
			    (abs(raw) <= 32000 ? raw : 0.5));
	}
	iolink_record_free(record);
	iolink_profile_free(profile);
	iolink_context_free(ctx);
}

TEST_HARNESS_MAIN
