// SPDX-License-Identifier: GPL-2.0
/* Twins, driven by the master's engine with no kernel. */
#include <glob.h>
#include <limits.h>

#include "../simdev/bench.h"
#include "kselftest_harness.h"
#include "program/product.h"
#include "program/sensor.h"
#include "program/twin.h"
#include "rig.h"

#define CORPUS	      "../shared/iodd"
#define OURS(name)    "tools/simdev/iodd/IOLinkForLinux-" name "-20261221-IODD1.1.xml"
#define EXAMPLE(name) CORPUS "/standard/examples/IO-Link-" name "Device-20240824-IODD1.1.xml"

static struct twin twin;
static struct spec spec;
static struct why why;

size_t real_frame(struct simdev *dev, uint64_t now, uint32_t rate, const uint8_t *msg, size_t len,
		  struct simdev_reply *reply) __asm__("__real_simdev_frame");
size_t twin_frame(struct simdev *dev, uint64_t now, uint32_t rate, const uint8_t *msg, size_t len,
		  struct simdev_reply *reply) __asm__("__wrap_simdev_frame");
void real_wakeup(struct simdev *dev, uint64_t now) __asm__("__real_simdev_wakeup");
void twin_wakeup(struct simdev *dev, uint64_t now) __asm__("__wrap_simdev_wakeup");

size_t twin_frame(struct simdev *dev, uint64_t now, uint32_t rate, const uint8_t *msg, size_t len,
		  struct simdev_reply *reply)
{
	return real_frame(&twin.model.dev, now, rate, msg, len, reply);
}

void twin_wakeup(struct simdev *dev, uint64_t now)
{
	real_wakeup(&twin.model.dev, now);
}

/* There is no wire, and one thread. */
void simdev_wire_lock(struct simdev_wire *wire)
{
}

void simdev_wire_unlock(struct simdev_wire *wire)
{
}

static bool plug(const char *path)
{
	if (twin.iodd)
		model_destroy(&twin.model);
	twin.iodd = NULL;
	spec_release(&spec);
	spec_init(&spec);
	spec.iodd_text = path;
	if (!product_load(&spec, &why) || !spec_finish(&spec, &why))
		return false;
	REQUIRE(!twin_init(&twin, &spec));

	rig_reset();
	simdev_power(&twin.model.dev, rig.now, true);
	rig_connect();
	rig_steps(80);
	return twin.model.dev.mode == SIMDEV_OPERATE || refuse(&why, "it does not operate");
}

static bool explained(bool done)
{
	if (!done)
		fprintf(stderr, "# %s\n", why.text);
	return done;
}

#define PLUG(path) ASSERT_TRUE(explained(plug(path)))

/* 0, or the ErrorType. */
static int transfer(uint16_t index, uint8_t subindex, const void *data, size_t len)
{
	if (rig_transfer(index, subindex, data, len) == IOLINK_RESULT_OK)
		return 0;
	return rig.engine.transfer.error_type ?: -1;
}

static int put(uint16_t index, uint8_t subindex, const char *digits)
{
	uint8_t data[SIMDEV_DATA_MAX];
	size_t len;

	REQUIRE(value_octets(&why, digits, data, sizeof(data), &len));
	return transfer(index, subindex, data, len);
}

/* The octets, or "!" and the ErrorType. */
static const char *get(uint16_t index, uint8_t subindex)
{
	int err = transfer(index, subindex, NULL, 0);
	static char text[16];

	snprintf(text, sizeof(text), "!%04x", err);
	return err ? text : bench_hex(rig.engine.transfer.data, rig.engine.transfer.len);
}

static const char *input(void)
{
	rig_steps(80);
	return bench_hex(rig.engine.pd.in, rig.engine.identity.pdin_len);
}

static bool set(const char *name, const char *text)
{
	struct change change;

	if (!twin_parse(&twin.model, &why, name, text, &change))
		return false;
	twin_apply(&twin.model, &change);
	model_update(&twin.model);
	return true;
}

#define SET(name, words) EXPECT_TRUE(explained(set(name, words)))
#define REFUSED(call, words)                                                     \
	do {                                                                     \
		EXPECT_FALSE(call);                                              \
		EXPECT_NE(NULL, strstr(why.text, words)) TH_LOG("%s", why.text); \
	} while (0)

TEST(ranges_lengths_and_rights) {
	PLUG(OURS("ValveBlock"));
	EXPECT_STREQ("012c", get(64, 0));
	EXPECT_EQ(0, put(64, 0, "0320"));
	EXPECT_EQ(0x8031, put(64, 0, "0321"));
	EXPECT_EQ(0x8032, put(64, 0, "0063"));
	EXPECT_EQ(0x8033, put(64, 0, "000064"));
	EXPECT_EQ(0x8034, put(64, 0, "64"));
	EXPECT_STREQ("0320", get(64, 0));
	EXPECT_EQ(0, put(64, 0, "0000"));
	EXPECT_EQ(0x8023, put(80, 0, "00000001"));
	EXPECT_EQ(0x8023, put(36, 0, "00"));
	EXPECT_STREQ("!8023", get(2, 0));
	EXPECT_STREQ("!8011", get(66, 0));
	EXPECT_STREQ("!8012", get(64, 1));
	EXPECT_EQ(0, put(24, 0, "41"));
	EXPECT_STREQ("41", get(24, 0));
}

TEST(subindex_access) {
	PLUG(OURS("ValveBlock"));
	EXPECT_EQ(0, put(65, 2, "50"));
	EXPECT_STREQ("3c503c3c", get(65, 0));
	EXPECT_STREQ("50", get(65, 2));
	EXPECT_EQ(0x8032, put(65, 3, "13"));
	EXPECT_EQ(0x8031, put(65, 0, "14141465"));
	EXPECT_STREQ("3c503c3c", get(65, 0));
	EXPECT_STREQ("!8012", get(65, 5));

	PLUG(OURS("FlowMeter"));
	EXPECT_STREQ("02580a", get(65, 0));
	EXPECT_STREQ("!8012", get(65, 1));
	EXPECT_EQ(0x8012, put(65, 1, "0001"));
	EXPECT_STREQ("!8011", get(41, 0));
}

TEST(standard_commands) {
	PLUG(OURS("ValveBlock"));
	EXPECT_EQ(0, put(64, 0, "0064") || put(24, 0, "41") || put(2, 0, "81"));
	EXPECT_STREQ("012c", get(64, 0));
	EXPECT_STREQ("41", get(24, 0));
	EXPECT_EQ(0, put(2, 0, "82"));
	EXPECT_STREQ("2a2a2a", get(24, 0));
	EXPECT_EQ(0x8035, put(2, 0, "a0"));
	EXPECT_EQ(0x8035, put(2, 0, "07"));
	EXPECT_FALSE(twin.model.wire.restart);
	EXPECT_EQ(0, put(2, 0, "83"));
	rig_run(3000 * MS);
	EXPECT_EQ(SIMDEV_SIO, twin.model.dev.mode);
	simdev_power(&twin.model.dev, rig.now, false);
	simdev_power(&twin.model.dev, rig.now, true);
	rig_run(3000 * MS);
	EXPECT_EQ(SIMDEV_OPERATE, twin.model.dev.mode);
	EXPECT_EQ(0, put(2, 0, "80"));
	EXPECT_TRUE(twin.model.wire.restart);

	PLUG(OURS("DistanceSensor"));
	EXPECT_EQ(0, put(2, 0, "a0"));
	EXPECT_EQ(0x8035, put(2, 0, "81"));
	EXPECT_EQ(0x8035, put(2, 0, "07"));
}

TEST(block_parameterisation) {
	PLUG(OURS("ValveBlock"));
	EXPECT_EQ(0, put(2, 0, "03") || put(64, 0, "0064") || put(65, 1, "14") || put(65, 4, "64"));
	EXPECT_EQ(0x8034, put(64, 0, "64"));
	EXPECT_STREQ("!8022", get(64, 0));
	EXPECT_EQ(0, put(2, 0, "04"));
	EXPECT_STREQ("0064", get(64, 0));
	EXPECT_STREQ("143c3c64", get(65, 0));

	EXPECT_EQ(0, put(2, 0, "03") || put(64, 0, "0065") || put(65, 1, "ff") || put(65, 2, "14"));
	EXPECT_EQ(0x8041, put(2, 0, "05"));
	EXPECT_EQ(0, put(2, 0, "03") || put(64, 0, "0066") || put(2, 0, "06") || put(2, 0, "04"));
	EXPECT_EQ(0, put(2, 0, "01"));
	EXPECT_EQ(0x8022, put(64, 0, "0067"));
	EXPECT_STREQ("0064", get(64, 0));
	EXPECT_STREQ("143c3c64", get(65, 0));

	/* A lost link ends a block. */
	EXPECT_EQ(0, put(2, 0, "03") || put(64, 0, "0068"));
	rig.lose_messages = 3;
	rig_run(3000 * MS);
	EXPECT_STREQ("0064", get(64, 0));
}

TEST(values_by_name_and_conditional_input) {
	PLUG(OURS("FlowMeter"));
	SET("flow", "12.5");
	SET("Volume", "1.5 L");
	EXPECT_STREQ("04e23fc00000", input());
	REFUSED(set("Temperature", "20"), "'Flow', 'Volume'");
	REFUSED(set("Flow", "51"), "50");

	EXPECT_EQ(0, put(64, 0, "01"));
	EXPECT_STREQ("04e200000000", input());
	SET("Temperature", "-0.1");
	SET("input.1", "Overflow");
	EXPECT_STREQ("7ff8ffff0000", input());
	EXPECT_EQ(0, put(2, 0, "82"));
	EXPECT_STREQ("7ff800000000", input());

	SET("Filter.Direction", "Reverse");
	SET("Damping", "1");
	EXPECT_STREQ("03e80b", get(65, 0));
	REFUSED(set("Device status", "1"), "stores no such");
}

TEST(events_by_name) {
	uint32_t code;
	uint8_t type;

	PLUG(OURS("ValveBlock"));
	ASSERT_TRUE(twin_find_event(&twin.model, &why, "coil open", &code, &type));
	EXPECT_EQ(0x1810, code);
	EXPECT_EQ(SIMDEV_EVENT_ERROR, type);
	ASSERT_TRUE(twin_find_event(&twin.model, &why, "0x1811", &code, &type));
	EXPECT_EQ(SIMDEV_EVENT_WARNING, type);
	REFUSED(twin_find_event(&twin.model, &why, "coil", &code, &type), "0x1810 'Coil open'");
}

TEST(page_2) {
	PLUG(OURS("ValveBlock"));
	EXPECT_EQ(0, put(1, 3, "5a"));
	SET("V_DirectParameters_2.4", "1");
	EXPECT_STREQ("00005a01000000000000000000000000", get(1, 0));
	EXPECT_EQ(0, put(2, 0, "82"));
	EXPECT_STREQ("00", get(1, 3));
}

TEST(read_only_item_is_left_alone) {
	char path[] = "/tmp/twin-XXXXXX.xml", *text = NULL, *item;
	FILE *file = fopen(OURS("ValveBlock"), "r");
	int fd = mkstemps(path, strlen(".xml"));
	size_t size = 0;
	bool plugged;

	ASSERT_LT(0, getdelim(&text, &size, '\0', file));
	fclose(file);
	item = strstr(text, "subindex=\"2\" bitOffset=\"16\"");
	ASSERT_NE(NULL, item);
	dprintf(fd, "%.*s accessRightRestriction=\"ro\" %s", (int)(item - text), text, item);
	close(fd);
	free(text);
	plugged = plug(path);
	unlink(path);
	ASSERT_TRUE(plugged) TH_LOG("%s", why.text);

	EXPECT_EQ(0x8023, put(65, 2, "14"));
	EXPECT_EQ(0, put(65, 0, "14ff1516"));
	EXPECT_STREQ("143c1516", get(65, 0));
	SET("Hold current 2", "50");
	EXPECT_STREQ("32", get(65, 2));
}

TEST(parameter_lock) {
	if (access(CORPUS, F_OK))
		SKIP(return, "there is no " CORPUS);
	PLUG(EXAMPLE("13-DeviceAccessLocks"));
	/* This device declares no lock on parameters, so the bit does nothing. */
	ASSERT_FALSE(iolink_iodd_get_features(spec.iodd) & IOLINK_FEATURE_LOCK_PARAMETER);
	EXPECT_EQ(0, put(12, 0, "0001") || put(24, 0, "41"));

	PLUG(CORPUS "/vendors/microsonic/microsonic-lpcp25cfu-20181108-IODD1.1.xml");
	EXPECT_EQ(0, put(12, 0, "0001"));
	EXPECT_EQ(0x8023, put(24, 0, "41"));
	EXPECT_EQ(0, put(12, 0, "0000") || put(24, 0, "41"));
}

/* The default sensor and its description must not drift apart. */
TEST(sensor_matches_its_description) {
	struct simdev_request own, described;
	struct sensor sensor;
	struct spec plain;

	PLUG(OURS("DistanceSensor"));
	spec_init(&plain);
	plain.serial = twin.model.serial;
	ASSERT_TRUE(spec_finish(&plain, &why));
	ASSERT_EQ(0, sensor_init(&sensor, &plain));
	EXPECT_EQ(plain.config.rate, spec.config.rate);
	EXPECT_EQ(0, memcmp(sensor.model.dev.link.page1 + 2, twin.model.dev.link.page1 + 2, 14));

	for (uint16_t index = 3; index <= 0x101; index++) {
		own = (struct simdev_request){ .index = index };
		described = own;
		EXPECT_EQ(simdev_access(&sensor.model.dev, &own),
			  simdev_access(&twin.model.dev, &described))
		TH_LOG("index %u", index);
		/* An empty string is no octet or one zero. */
		if (!own.len && described.len == 1 && !described.data[0])
			continue;
		/* The index lists differ: only the sensor stores its record item by item. */
		if (index == SIMDEV_INDEX_STORAGE)
			continue;
		/* The revisions are the device's own affair. */
		if (index != 0x16 && index != 0x17)
			EXPECT_TRUE(own.len == described.len &&
				    !memcmp(own.data, described.data, own.len))
		TH_LOG("index %u", index);
	}
	model_destroy(&sensor.model);
}

static void check_identity(struct __test_metadata *_metadata, const char *path)
{
	const struct iolink_identity *seen = &rig.engine.identity;
	int capability = iolink_iodd_get_mseq_capability(spec.iodd);
	uint32_t cycle_us = iolink_iodd_get_min_cycle_us(spec.iodd);

	EXPECT_EQ(iolink_iodd_get_vendor_id(spec.iodd), seen->vendor_id);
	EXPECT_EQ(iolink_iodd_get_device_id(spec.iodd), seen->device_id);
	EXPECT_EQ(iolink_iodd_get_revision(spec.iodd), seen->revision);
	EXPECT_EQ(iolink_iodd_get_rate(spec.iodd), seen->rate);
	EXPECT_EQ(iolink_iodd_get_pd_bits(spec.iodd, IOLINK_PDIN), seen->pdin_bits)
	TH_LOG("%s", path);
	EXPECT_EQ(iolink_iodd_get_pd_bits(spec.iodd, IOLINK_PDOUT), seen->pdout_bits)
	TH_LOG("%s", path);
	if (capability >= 0)
		EXPECT_EQ(capability, seen->page1[3]) TH_LOG("%s", path);
	if (cycle_us >= 400)
		EXPECT_EQ(cycle_us, seen->min_cycle_us) TH_LOG("%s", path);
}

/* It reads as its default and takes that back, or refuses as its rights say. */
static void check_variable(struct __test_metadata *_metadata, const char *path,
			   const struct iolink_variable *variable)
{
	struct iolink_layout *layout = iolink_layout_new_variable(NULL, variable, 0, NULL);
	uint32_t access = iolink_variable_get_access(variable);
	uint16_t index = iolink_variable_get_index(variable);
	struct simdev_value initial;
	int expected;

	ASSERT_NE(NULL, layout);
	twin_take_layout(&initial, layout);
	expected = access & IOLINK_ACCESS_WRITE ?
			   iolink_layout_check(layout, initial.data, initial.len) :
			   0x8023;
	iolink_layout_free(layout);

	EXPECT_EQ(access & IOLINK_ACCESS_READ ? 0 : 0x8023, transfer(index, 0, NULL, 0))
	TH_LOG("%s: index %u", path, index);
	if (access & IOLINK_ACCESS_READ && index >= 0x40)
		EXPECT_TRUE(rig.engine.transfer.len == initial.len &&
			    !memcmp(rig.engine.transfer.data, initial.data, initial.len))
	TH_LOG("%s: index %u", path, index);
	if (twin.model.dev.features & SIMDEV_STORAGE)
		EXPECT_EQ(access == (IOLINK_ACCESS_READ | IOLINK_ACCESS_WRITE) &&
				  !(iolink_variable_get_flags(variable) &
				    IOLINK_VARIABLE_NOT_STORED),
			  twin_find(&twin, index)->object->listed)
	TH_LOG("%s: index %u", path, index);
	if (initial.len)
		EXPECT_EQ(expected, transfer(index, 0, initial.data, initial.len))
	TH_LOG("%s: index %u", path, index);
}

static void count_reading(void *to, const struct reading *reading)
{
	++*(size_t *)to;
}

static void check_twin(struct __test_metadata *_metadata, const char *path)
{
	size_t readings = 0;

	EXPECT_TRUE(plug(path))
	{
		TH_LOG("%s: %s", path, why.text);
		return;
	}
	check_identity(_metadata, path);
	for (size_t i = 0;
	     rig.engine.identity.isdu && i < iolink_iodd_get_variable_count(spec.iodd); i++) {
		const struct iolink_variable *variable = iolink_iodd_get_variable(spec.iodd, i);

		if (iolink_variable_get_index(variable) > 2 &&
		    iolink_variable_get_type(variable) < IOLINK_TYPE_PDIN)
			check_variable(_metadata, path, variable);
	}
	if (iolink_iodd_get_features(spec.iodd) & IOLINK_FEATURE_DATA_STORAGE) {
		EXPECT_EQ(0, bench_write_back(&twin.model.dev)) TH_LOG("%s", path);
		EXPECT_GE(2048, simdev_storage_size(&twin.model.dev)) TH_LOG("%s", path);
	}
	twin_values(&twin.model, count_reading, &readings);
	EXPECT_EQ(twin.model.dev.pd_in_len || twin.model.dev.pd_out_len, readings > 0)
	TH_LOG("%s", path);
	EXPECT_EQ(0, simdev_violations(&twin.model.dev)) TH_LOG("%s", path);
}

/* As "NAME-de.xml" beside "NAME.xml". */
static bool is_language_file(const char *path)
{
	char main_file[PATH_MAX];

	snprintf(main_file, sizeof(main_file), "%.*s.xml", (int)(strlen(path) - strlen("-de.xml")),
		 path);
	return !access(main_file, F_OK);
}

TEST(every_description) {
	size_t count = 0;
	glob_t files;

	if (access(CORPUS, F_OK))
		SKIP(return, "there is no " CORPUS);
	ASSERT_EQ(0, glob(CORPUS "/{vendors/*,standard/examples}/*.{xml,zip}", GLOB_BRACE, NULL,
			  &files));
	for (size_t i = 0; i < files.gl_pathc; i++) {
		struct iolink_package *package;

		if (is_language_file(files.gl_pathv[i]))
			continue;
		package = iolink_package_open(NULL, files.gl_pathv[i]);
		ASSERT_NE(NULL, package) TH_LOG("%s", files.gl_pathv[i]);
		for (size_t k = 0; k < iolink_package_get_count(package); k++, count++)
			check_twin(_metadata, iolink_package_get_path(package, k));
		iolink_package_close(package);
	}
	globfree(&files);
	TH_LOG("%zu twins", count);
	EXPECT_LE(69, count);
}

TEST_HARNESS_MAIN
