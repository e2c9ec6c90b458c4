// SPDX-License-Identifier: GPL-2.0
/* The configuration file. The ports are stand-ins, so that no kernel is needed. */
#include <errno.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <iolink-setup.h>

#include "kselftest_harness.h"

#define FIXTURE_PATH "selftests/setup/format-1.conf"

struct iolink_status {
	uint32_t id;
	const char *name;
	const char *label;
	const char *path;
};

static const struct iolink_status ports[] = {
	{ 0, "iolink0", "X1", "3f204000.spi:0:0" },
	{ 1, "iolink1", "X2", "3f204000.spi:0:1" },
	{ 2, "iolink2", "twice", "3f204000.spi:1:0" },
	{ 3, "iolink3", "TWICE", "3f204000.spi:1:1" },
	{ 4, "iolink4", "a]\n[defaults", "3f204000.spi:2:0" },
	{ 5, "iolink5", "Defaults", "3f204000.spi:2:1" },
	{ 6, "iolink6", "0", "3f204000.spi:3:0" },
	{ 7, "iolink7", NULL, "a-parent-whose-name-is-longer-than-inih-takes-for-a-section:3:1" },
};

uint32_t iolink_status_get_id(const struct iolink_status *status)
{
	return status->id;
}

const char *iolink_status_get_name(const struct iolink_status *status)
{
	return status->name;
}

const char *iolink_status_get_label(const struct iolink_status *status)
{
	return status->label;
}

const char *iolink_status_get_path(const struct iolink_status *status)
{
	return status->path;
}

struct iolink_status_list *iolink_list_ports(struct iolink_context *ctx)
{
	return (struct iolink_status_list *)ports;
}

void iolink_status_list_free(struct iolink_status_list *list)
{
}

size_t iolink_status_list_get_count(const struct iolink_status_list *list)
{
	return ARRAY_SIZE(ports);
}

const struct iolink_status *iolink_status_list_get(const struct iolink_status_list *list,
						   size_t index)
{
	return &ports[index];
}

FIXTURE(file) {
	struct iolink_context *ctx;
	struct iolink_setup *setup;
};

FIXTURE_SETUP(file) {
	self->ctx = iolink_context_new();
}

FIXTURE_TEARDOWN(file) {
	iolink_setup_free(self->setup);
	iolink_context_free(self->ctx);
}

static struct iolink_setup *parse(struct _test_data_file *self, const char *text)
{
	iolink_setup_free(self->setup);
	self->setup = iolink_setup_parse(self->ctx, "f", text, strlen(text));
	return self->setup;
}

static const char *message(struct _test_data_file *self)
{
	return iolink_error_get_message(iolink_get_error(self->ctx));
}

static uint32_t number(const struct iolink_setup *setup, size_t port, enum iolink_key key)
{
	struct iolink_config *config = iolink_setup_new_config(setup, &ports[port]);
	uint32_t value = iolink_config_has(config, key) ? iolink_config_get(config, key) : ~0U;

	iolink_config_free(config);
	return value;
}

TEST_F(file, format_1_stays_readable) {
	struct iolink_policy *policy;
	char *path;

	self->setup = iolink_setup_load(self->ctx, FIXTURE_PATH, 0);
	ASSERT_NE(NULL, self->setup) TH_LOG("%s", message(self));
	EXPECT_EQ(IOLINK_MODE_MANUAL, number(self->setup, 0, IOLINK_KEY_MODE));
	EXPECT_EQ(372, number(self->setup, 0, IOLINK_KEY_DEVICE_ID));
	EXPECT_EQ(2000, number(self->setup, 0, IOLINK_KEY_ISDU_TIMEOUT_MS));
	EXPECT_EQ(~0U, number(self->setup, 0, IOLINK_KEY_CQ_LIMIT_MA));
	EXPECT_EQ(2300, number(self->setup, 1, IOLINK_KEY_CYCLE_US));
	EXPECT_STREQ("A 17; #2", iolink_setup_get(self->setup, &ports[1], "serial-number"));
	for (size_t i = 0; i < ARRAY_SIZE(ports); i++)
		EXPECT_EQ(i < 3 ? 1 : ~0U, number(self->setup, i, IOLINK_KEY_GATE));

	path = iolink_setup_find_parameter_file(self->setup, &ports[1]);
	EXPECT_STREQ("selftests/setup/flow meter.ini", path);
	free(path);
	EXPECT_EQ(-1, iolink_setup_check_files(self->setup));
	EXPECT_NE(NULL, strstr(message(self), "format-1.conf:19: selftests/setup/flow meter.ini"));

	policy = iolink_setup_new_policy(self->setup, &ports[2]);
	EXPECT_EQ(IOLINK_BACKUP_MANUAL, iolink_policy_get_mode(policy));
	iolink_policy_free(policy);
}

TEST_F(file, installed_one_starts_every_port) {
	self->setup = iolink_setup_load(self->ctx, "tools/iolinkd/iolinkd.conf", 0);
	ASSERT_NE(NULL, self->setup);
	for (size_t i = 0; i < ARRAY_SIZE(ports); i++) {
		EXPECT_EQ(IOLINK_MODE_AUTO, number(self->setup, i, IOLINK_KEY_MODE));
		EXPECT_FALSE(iolink_setup_needs_supervisor(self->setup, &ports[i]));
	}
}

TEST_F(file, spelling_makes_no_difference) {
	static const char *const texts[] = {
		"\xef\xbb\xbf[X1]\r\nvendor-id = 310\r\nbackup = backup-restore\r\n",
		"[X1]\rvendor-id = 310\rbackup = backup-restore",
		"[x1]\nVENDOR_ID=0X136\nBackup=Backup-Restore\n",
		"  [ IOLink0 ] ; first\n\tvendor-id\t: 0x0136 # ifm\n    backup = \"backup-restore\"\n",
		"[DEFAULT]\nvendor-id\xc2\xa0=\xc2\xa0\t310\n[0]\nbackup = backup-restore \t\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		ASSERT_NE(NULL, parse(self, texts[i])) TH_LOG("%zu: %s", i, message(self));
		EXPECT_EQ(310, number(self->setup, 0, IOLINK_KEY_VENDOR_ID));
		EXPECT_TRUE(iolink_setup_needs_supervisor(self->setup, &ports[0]));
		EXPECT_FALSE(iolink_setup_needs_supervisor(self->setup, &ports[1]));
	}
}

TEST_F(file, errors_name_line_and_cause) {
	static const char *const cases[][2] = {
		{ "mode = auto\n", "f:1: 'mode' needs a section" },
		{ "[X1]\n\nmoed = auto\n", "f:3: unknown key 'moed'" },
		{ "[X1]\nmode = fast\n", "f:2: mode: 'fast'" },
		{ "[X1]\nmode =\n", "f:2: mode: " },
		{ "[X1]\ncycle = 1s\n", "f:2: cycle: 1s is out of range" },
		{ "[X1]\nbackup = perhaps\n", "f:2: backup: 'perhaps'" },
		{ "[X1]\nmode auto\nmoed = 1\n", "f:2: this is neither" },
		{ "[X1]\nmode = auto\nMode = off\n", "f:3: mode is given twice, first in line 2" },
		{ "[X1]\n[x1]\n", "f:2: [x1] is given twice, first in line 1" },
		{ "[X1\n", "f:1: the closing bracket" },
		{ "[X1] mode = auto\n", "f:1: there is more" },
		{ "[ ]\n", "f:1: the section has no name" },
		{ "[X1]\nserial-number = \"a\n", "f:2: the closing quote" },
		{ "[iolinkd]\nformat = 2\n[X1]\nnew = 1\n", "f:2: the file has format 2" },
		{ "[iolinkd]\nmode = auto\n", "f:2: 'mode' is not a key of [iolinkd]" },
		{ "[X1]\nfailsafe = pattern\n", "f:2: failsafe = pattern needs" },
		{ "[defaults]\nbackup = restore\n[X1]\ngate = off\n",
		  "f:4: gate = off contradicts" },
		{ "[X1]\n\x1b[2J = 1\n", "f:2: unknown key '\\x1b[2J'" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(NULL, parse(self, cases[i][0]));
		EXPECT_EQ(0, strncmp(message(self), cases[i][1], strlen(cases[i][1])))
		TH_LOG("%s", message(self));
	}
}

TEST_F(file, limits) {
	static char text[IOLINK_SETUP_SIZE_MAX + 2];
	int width = IOLINK_SETUP_LINE_MAX - strlen("parameters = ");
	char *end = text;

	sprintf(text, "[X1]\nparameters = %0*d\n", width, 0);
	ASSERT_NE(NULL, parse(self, text));
	EXPECT_EQ(width, strlen(iolink_setup_get(self->setup, &ports[0], "parameters")));
	sprintf(text, "[X1]\nparameters = %0*d\n", width + 1, 0);
	EXPECT_EQ(NULL, parse(self, text));
	EXPECT_STREQ("f:2: the line is longer than 4096 octets", message(self));

	/* No part of a long comment is taken for a line, and no run of spaces hides a value. */
	sprintf(text, "[X1]\n#%*s\nmode%*s= off\n", 1000, "cycle = 5ms", 1000, "");
	ASSERT_NE(NULL, parse(self, text)) TH_LOG("%s", message(self));
	EXPECT_EQ(~0U, number(self->setup, 0, IOLINK_KEY_CYCLE_US));
	EXPECT_EQ(IOLINK_MODE_OFF, number(self->setup, 0, IOLINK_KEY_MODE));

	for (int i = 0; i <= IOLINK_SETUP_SECTIONS_MAX; i++)
		end += sprintf(end, "[p%d]\n", i);
	EXPECT_EQ(NULL, parse(self, text));
	EXPECT_STREQ("f:1025: there are more than 1024 sections", message(self));
	memset(text, '\n', sizeof(text) - 1);
	EXPECT_EQ(NULL, parse(self, text));
	EXPECT_STREQ("f: a configuration has at most 256 KiB", message(self));
}

TEST_F(file, path_wins_over_label_name_and_defaults) {
	ASSERT_NE(NULL, parse(self, "[3f204000.spi:0:0]\ncycle = 4ms\n"
				    "[X1]\ncycle = 3ms\nvendor-id = 3\n"
				    "[iolink0]\ncycle = 2ms\nvendor-id = 2\ndevice-id = 2\n"
				    "[defaults]\ncycle = 1ms\ndevice-id = 1\n"));
	EXPECT_EQ(4000, number(self->setup, 0, IOLINK_KEY_CYCLE_US));
	EXPECT_EQ(3, number(self->setup, 0, IOLINK_KEY_VENDOR_ID));
	EXPECT_EQ(2, number(self->setup, 0, IOLINK_KEY_DEVICE_ID));
	EXPECT_EQ(1000, number(self->setup, 1, IOLINK_KEY_CYCLE_US));
}

TEST_F(file, changes_keep_the_rest) {
	ASSERT_NE(NULL, parse(self, "# head\n[iolink0]\n  Mode=\"auto\" ; why\ncycle = 1ms\n\n"
				    "# absent\n[X9]\nbackup = restore"));
	EXPECT_EQ(0, iolink_setup_set(self->setup, &ports[0], "mode", "manual"));
	EXPECT_EQ(0, iolink_setup_set(self->setup, &ports[0], "Serial_Number", "a;\"b"));
	EXPECT_EQ(0, iolink_setup_set(self->setup, &ports[0], "cycle", NULL));
	EXPECT_EQ(0, iolink_setup_set(self->setup, &ports[1], "parameters", "a\n[X1]"));
	EXPECT_EQ(0, iolink_setup_set(self->setup, NULL, "power", "off"));
	EXPECT_EQ(-1, iolink_setup_set(self->setup, &ports[0], "mode", "fast"));
	EXPECT_EQ(-1, iolink_setup_set(self->setup, &ports[0], "colour", "red"));
	EXPECT_STREQ("# head\n[iolink0]\n  Mode=manual ; why\nserial-number = \"a;\\\"b\"\n\n"
		     "# absent\n[X9]\nbackup = restore\n\n[X2]\nparameters = \"a\\x0a[X1]\"\n\n"
		     "[defaults]\npower = off\n",
		     iolink_setup_get_text(self->setup));

	ASSERT_NE(NULL, parse(self, "[X1]\nserial-number = # any\n"));
	EXPECT_EQ(0, iolink_setup_set(self->setup, &ports[0], "serial-number", "17"));
	EXPECT_STREQ("17", iolink_setup_get(self->setup, &ports[0], "serial-number"));
}

TEST_F(file, a_change_reaches_no_other_port) {
	ASSERT_NE(NULL, parse(self, "[twice]\nvendor-id = 99\n"));
	for (size_t i = 0; i < ARRAY_SIZE(ports); i++)
		ASSERT_EQ(0, iolink_setup_set(self->setup, &ports[i], "vendor-id",
					      (char[]){ '1' + i, '\0' }));
	for (size_t i = 0; i < ARRAY_SIZE(ports); i++)
		EXPECT_EQ(1 + i, number(self->setup, i, IOLINK_KEY_VENDOR_ID));
	EXPECT_EQ(NULL, iolink_setup_get(self->setup, NULL, "vendor-id"));
}

TEST_F(file, failed_saving_leaves_the_file) {
	struct rlimit limit = { 30, RLIM_INFINITY };
	char directory[] = "/tmp/setup-XXXXXX", path[64];
	int ret;

	ASSERT_NE(NULL, mkdtemp(directory));
	sprintf(path, "%s/new.conf", directory);
	self->setup = iolink_setup_load(self->ctx, path, IOLINK_SETUP_EDIT);
	ASSERT_NE(NULL, self->setup);
	EXPECT_EQ(0, iolink_setup_set(self->setup, &ports[0], "mode", "auto"));
	EXPECT_EQ(0, iolink_setup_save(self->setup));

	EXPECT_EQ(0, iolink_setup_set(self->setup, &ports[0], "failsafe", "pattern"));
	EXPECT_EQ(-1, iolink_setup_save(self->setup));
	EXPECT_EQ(0, iolink_setup_set(self->setup, &ports[0], "failsafe-pattern", "01"));
	signal(SIGXFSZ, SIG_IGN);
	setrlimit(RLIMIT_FSIZE, &limit);
	ret = iolink_setup_save(self->setup);
	limit.rlim_cur = RLIM_INFINITY;
	setrlimit(RLIMIT_FSIZE, &limit);
	EXPECT_EQ(-1, ret);

	iolink_setup_free(self->setup);
	self->setup = iolink_setup_load(self->ctx, path, 0);
	ASSERT_NE(NULL, self->setup);
	EXPECT_STREQ("[iolinkd]\nformat = 1\n\n[X1]\nmode = auto\n",
		     iolink_setup_get_text(self->setup));
	EXPECT_EQ(-1, iolink_setup_save(self->setup));
	EXPECT_EQ(0, unlink(path));
	EXPECT_EQ(0, rmdir(directory));
}

/* Whatever is accepted can be changed, and a change reads back. */
TEST_F(file, mutations) {
	static const char octets[] = "[]=:#;\"\\ \t\n\r\v0x\xef";
	struct iolink_setup *original = iolink_setup_load(self->ctx, FIXTURE_PATH, 0);
	unsigned int seed = 1, accepted = 0;

	ASSERT_NE(NULL, original);
	for (int round = 0; round < 400; round++) {
		char *text = strdup(iolink_setup_get_text(original));
		const struct iolink_status *port = &ports[rand_r(&seed) % 3];

		for (int i = 0; i < 2; i++)
			text[rand_r(&seed) % strlen(text)] = octets[rand_r(&seed) % strlen(octets)];
		if (parse(self, text)) {
			accepted++;
			ASSERT_EQ(0, iolink_setup_set(self->setup, port, "serial-number", "s#1"));
			ASSERT_STREQ("s#1", iolink_setup_get(self->setup, port, "serial-number"));
		} else {
			ASSERT_EQ(0, strncmp(message(self), "f:", 2));
		}
		free(text);
	}
	EXPECT_LT(20, accepted);
	iolink_setup_free(original);
}

TEST_HARNESS_MAIN
