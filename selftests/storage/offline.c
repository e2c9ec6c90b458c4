// SPDX-License-Identifier: GPL-2.0
/* What needs no port: the file of a backup, the store, and the choice of a direction. */
#include <ctype.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "../../lib/file.h"
#include "../../lib/storage/backup.h"
#include "../lib/check.h"

/* This file never changes: every later version has to open it. */
#define FORMAT_1 "selftests/storage/format-1.backup"

FIXTURE(offline) {
	struct iolink_context *ctx;
	struct iolink_store *store;
	struct iolink_backup *old, *new;
	struct iolink_policy *policy;
	char directory[32];
	char path[64];
	char *text;
	size_t len;
};

FIXTURE_SETUP(offline) {
	self->ctx = iolink_context_new();
	strcpy(self->directory, "/tmp/storage-XXXXXX");
	ASSERT_NE(NULL, mkdtemp(self->directory));
	snprintf(self->path, sizeof(self->path), "%s/state", self->directory);
	self->store = iolink_store_open(self->ctx, self->path);
	self->text = iol_file_read(self->ctx, FORMAT_1, 4096, &self->len);
	ASSERT_MADE(self->text);
	self->text[self->len] = '\0';
	self->old = iolink_backup_load(self->ctx, FORMAT_1);
	ASSERT_MADE(self->old);
	self->new = iolink_backup_new(self->ctx, 65000, 1, 0, 7, "\0\x18\0\3new", 7);
	self->policy = iolink_policy_new(self->ctx);
}

static int remove_entry(const char *path, const struct stat *stat, int type, struct FTW *ftw)
{
	return remove(path);
}

FIXTURE_TEARDOWN(offline) {
	nftw(self->directory, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
	iolink_policy_free(self->policy);
	iolink_backup_free(self->old);
	iolink_backup_free(self->new);
	free(self->text);
	iolink_store_close(self->store);
	iolink_context_free(self->ctx);
}

/* Frees @read. */
static bool is(struct iolink_backup *read, const struct iolink_backup *expected)
{
	bool same = read && !memcmp(read->serial, expected->serial, sizeof(read->serial)) &&
		    read->checksum == expected->checksum && read->time == expected->time &&
		    read->function_id == expected->function_id &&
		    read->pending == expected->pending && iol_same_content(read, expected);

	iolink_backup_free(read);
	return same;
}

#define FILE_OF(name) \
	(snprintf(self->path, sizeof(self->path), "%s/state/%s", self->directory, name), self->path)

TEST_F(offline, format_1_opens_and_is_written_the_same) {
	static const char content[] = "\0\x18\0\6Tank 3\0\x40\0\2\3\xe8\0\x42\0\0\1\0\1\2\xff\xfe";
	char *text = iolink_backup_format(self->ctx, self->old);
	size_t len;

	EXPECT_EQ(65000, iolink_backup_get_vendor_id(self->old));
	EXPECT_EQ(1, iolink_backup_get_device_id(self->old));
	EXPECT_EQ(0x05cebd3d, iolink_backup_get_checksum(self->old));
	EXPECT_EQ(1797877432, iolink_backup_get_time(self->old));
	EXPECT_STREQ("SN-0042", iolink_backup_get_serial(self->old));
	EXPECT_EQ(0, memcmp(content, iolink_backup_get_content(self->old, &len), 26));
	EXPECT_EQ(26, len);
	EXPECT_STREQ(self->text, text);
	free(text);
}

TEST_F(offline, every_truncation_is_noticed) {
	for (size_t len = 0; len < self->len - 1; len++) {
		ASSERT_EQ(NULL, iolink_backup_parse(self->ctx, "cut", self->text, len));
		ASSERT_EQ(EBADMSG, errno) TH_LOG("%s", MESSAGE);
	}
}

/* A flip in the comment or of a letter's case changes no value. */
TEST_F(offline, no_flipped_bit_gives_other_values) {
	size_t refused = 0;

	for (size_t bit = 0; bit < 8 * self->len; bit++) {
		struct iolink_backup *read;

		self->text[bit / 8] ^= 1 << bit % 8;
		read = iolink_backup_parse(self->ctx, "flipped", self->text, self->len);
		refused += !read;
		ASSERT_TRUE(!read || is(read, self->old)) TH_LOG("bit %zu", bit);
		self->text[bit / 8] ^= 1 << bit % 8;
	}
	EXPECT_LT(5 * self->len, refused);
}

TEST_F(offline, file_reads_the_same_after_an_editor) {
	char saved[4096] = "\xef\xbb\xbf", wide[8192] = "\xff\xfe";
	size_t len = strlen(saved);

	*strstr(self->text, " 18:") = 'T';
	for (const char *c = self->text; *c; c++) {
		if (*c == '\n')
			len += sprintf(saved + len, " \r\n\t");
		else
			saved[len++] = toupper(*c);
	}
	EXPECT_TRUE(is(iolink_backup_parse(self->ctx, "saved", saved, len), self->old));
	for (size_t i = 3; i < len; i++)
		wide[2 * i - 4] = saved[i];
	EXPECT_TRUE(is(iolink_backup_parse(self->ctx, "wide", wide, 2 * len - 4), self->old));
}

TEST_F(offline, other_files_are_refused_with_the_cause) {
	EXPECT_NONE(iolink_backup_load(self->ctx, "/dev/zero"), EFBIG, "256 KiB");
	EXPECT_NONE(iolink_backup_load(self->ctx, "/"), EISDIR, "cannot read");
	EXPECT_NONE(iolink_backup_parse(self->ctx, "a", "[values]\nx=1", 12), EBADMSG,
		    "a:2: not a backup");
	*strstr(self->text, "03e8") = '1';
	EXPECT_NONE(iolink_backup_parse(self->ctx, "a", self->text, self->len), EBADMSG, "edited");
	strstr(self->text, "format = 1")[9] = '2';
	EXPECT_NONE(iolink_backup_parse(self->ctx, "a", self->text, self->len), EPROTONOSUPPORT,
		    "a:3: the file has format 2");
}

TEST_F(offline, content_is_checked) {
	uint8_t content[IOLINK_BACKUP_CONTENT_MAX + 4] = {};
	struct iolink_backup *full;

	for (size_t i = 0; i < sizeof(content); i += 4)
		content[i] = 1;
	full = iolink_backup_new(self->ctx, 1, 1, 0, 0, content, IOLINK_BACKUP_CONTENT_MAX);
	ASSERT_OK(iolink_store_write(self->store, "X1", full));
	EXPECT_TRUE(is(iolink_store_read(self->store, "X1"), full));
	iolink_backup_free(full);
	EXPECT_NONE(iolink_backup_new(self->ctx, 1, 1, 0, 0, content, sizeof(content)), EFBIG,
		    "2048");
	EXPECT_NONE(iolink_backup_new(self->ctx, 1, 1, 0, 0, content, 6), EINVAL, "object 2");
	EXPECT_NONE(iolink_backup_new(self->ctx, 1, 1, 0, 0, "\0\x18\0\2a", 5), EINVAL, "object 1");
	EXPECT_NONE(iolink_backup_new(self->ctx, 1, 1, 0, 0, "\0\2\0\1\x82", 5), EINVAL, "index 2");
	EXPECT_NONE(iolink_backup_new(self->ctx, 1 << 16, 1, 0, 0, "", 0), EINVAL, "range");
	content[3] = IOLINK_ISDU_MAX + 1;
	EXPECT_NONE(iolink_backup_new(self->ctx, 1, 1, 0, 0, content, 237), EINVAL, "233");
}

TEST_F(offline, any_key_is_a_file_of_its_own_in_the_directory) {
	char longer[2][400] = {};
	const char *const keys[] = { "X1", "x1",  "../X1",  "..%2FX1", ".",	 "",
				     "/",  "-rf", "a\nb c", longer[0], longer[1] };
	size_t prefix = strlen(iolink_store_get_directory(self->store)) + 1;

	memset(longer, '/', sizeof(longer) - 1);
	strcpy(&longer[0][398], "a");
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		char *path = iolink_store_get_path(self->store, keys[i]);

		EXPECT_EQ(NULL, strpbrk(path + prefix, "\n/ "));
		EXPECT_EQ(NULL, strchr(".-", path[prefix]));
		free(path);
		EXPECT_NONE(iolink_store_read(self->store, keys[i]), ENOENT, "no backup");
		ASSERT_OK(iolink_store_write(self->store, keys[i], self->old));
	}
}

TEST_F(offline, replaced_and_damaged_sets_are_kept) {
	struct stat file;

	umask(077);
	ASSERT_OK(iolink_store_write(self->store, "X1", self->old));
	ASSERT_OK(iolink_store_write(self->store, "X1", self->new));
	ASSERT_OK(iolink_store_write(self->store, "X1", self->new));
	EXPECT_TRUE(is(iolink_backup_load(self->ctx, FILE_OF("X1.previous")), self->old));
	ASSERT_EQ(0, stat(FILE_OF("X1.lock"), &file));
	EXPECT_EQ(0660, file.st_mode & 0777);

	ASSERT_EQ(0, truncate(FILE_OF("X1.backup"), 100));
	EXPECT_NONE(iolink_store_read(self->store, "X1"), EBADMSG, "X1.backup");
	ASSERT_OK(iolink_store_write(self->store, "X1", self->new));
	ASSERT_EQ(0, stat(FILE_OF("X1.damaged"), &file));
	EXPECT_EQ(100, file.st_size);
	EXPECT_EQ(0660, file.st_mode & 0777);

	ASSERT_OK(iolink_store_clear(self->store, "X1"));
	ASSERT_OK(iolink_store_clear(self->store, "X1"));
	EXPECT_NONE(iolink_store_read(self->store, "X1"), ENOENT, "no backup");
	EXPECT_TRUE(is(iolink_backup_load(self->ctx, FILE_OF("X1.previous")), self->new));
}

/* A limit on the size of files fails a write, or kills its process, at any octet. */
TEST_F(offline, failed_or_killed_write_leaves_the_last_set) {
	ASSERT_OK(iolink_store_write(self->store, "X1", self->new));
	ASSERT_OK(iolink_store_write(self->store, "X1", self->old));
	for (rlim_t size = 0; size < 240; size += 15) {
		pid_t child = fork();
		int status;

		if (!child) {
			signal(SIGXFSZ, size % 2 ? SIG_IGN : SIG_DFL);
			setrlimit(RLIMIT_CORE, &(struct rlimit){});
			setrlimit(RLIMIT_FSIZE, &(struct rlimit){ size, size });
			_exit(iolink_store_write(self->store, "X1", self->new) ? errno : 0);
		}
		waitpid(child, &status, 0);
		EXPECT_EQ(size % 2 ? W_EXITCODE(EFBIG, 0) : SIGXFSZ, status & ~WCOREFLAG);
		EXPECT_TRUE(is(iolink_backup_load(self->ctx, FILE_OF("X1.previous")), self->new));
		EXPECT_TRUE(is(iolink_store_read(self->store, "X1"), self->old));
	}
	ASSERT_OK(iolink_store_write(self->store, "X1", self->new));
	EXPECT_TRUE(is(iolink_store_read(self->store, "X1"), self->new));
}

TEST_F(offline, reader_sees_whole_sets_of_two_writers) {
	int status, ended = 0;

	ASSERT_OK(iolink_store_write(self->store, "X1", self->old));
	for (int writer = 0; writer < 2; writer++) {
		if (fork())
			continue;
		for (int i = 0; i < 30; i++)
			if (iolink_store_write(self->store, "X1", writer ? self->new : self->old))
				_exit(1);
		_exit(0);
	}
	while (ended < 2) {
		struct iolink_backup *read = iolink_store_read(self->store, "X1");

		ASSERT_MADE(read);
		ASSERT_TRUE(is(read, read->count == 1 ? self->new : self->old));
		if (waitpid(-1, &status, WNOHANG) > 0 && ++ended)
			ASSERT_EQ(0, status);
	}
}

TEST_F(offline, late_update_does_not_undo_another_writer) {
	ASSERT_OK(iolink_store_write(self->store, "X1", self->new));
	ASSERT_OK(iol_store_swap(self->store, "X1", self->old, self->old));
	EXPECT_TRUE(is(iolink_store_read(self->store, "X1"), self->new));
	ASSERT_OK(iol_store_swap(self->store, "X1", self->new, self->old));
	EXPECT_TRUE(is(iolink_store_read(self->store, "X1"), self->old));
}

TEST_F(offline, policy_takes_and_gives_words) {
	struct iolink_policy *policy = self->policy, *copy = iolink_policy_new(NULL);
	char text[IOLINK_VALUE_SIZE];
	const char *key;

	EXPECT_FALSE(iolink_policy_needs_gate(policy));
	ASSERT_OK(iolink_policy_set_text(policy, "Serial_Number", " aB 1 "));
	EXPECT_TRUE(iolink_policy_needs_gate(policy));
	ASSERT_OK(iolink_policy_set_text(policy, "BACKUP", "Backup_Restore "));
	ASSERT_OK(iolink_policy_set_text(policy, "on-new-checksum", "download"));
	ASSERT_OK(iolink_policy_set_text(policy, "trigger-order",
					 "new-checksum, new-serial upload-request"));
	EXPECT_FAILS(iolink_policy_set_text(policy, "mode", "auto"), ENOENT, "'mode'");
	EXPECT_FAILS(iolink_policy_set_text(policy, "backup", "on"), EINVAL, "off, backup-restore");
	EXPECT_FAILS(iolink_policy_set_text(policy, "on-other-device", "download"), EINVAL, "ask");
	EXPECT_FAILS(iolink_policy_set_text(policy, "trigger-order", "new-serial"), EINVAL, "name");
	EXPECT_FAILS(iolink_policy_set_text(policy, "trigger-order", "new-serial,new-serial"),
		     EINVAL, "twice");
	EXPECT_FALSE(iolink_policy_equals(policy, copy));
	for (size_t i = 0; (key = iolink_policy_key_name(i)); i++) {
		ASSERT_OK(iolink_policy_get_text(policy, key, text, sizeof(text)));
		ASSERT_OK(iolink_policy_set_text(copy, key, text));
	}
	EXPECT_TRUE(iolink_policy_equals(policy, copy));
	EXPECT_STREQ("aB 1", copy->serial);
	iolink_policy_free(copy);
}

/*
 * The facts are letters: Empty, other Device, new Serial, No serials, Flag, the eVent, new
 * Checksum, Pending, and Operating.
 */
static enum iol_reaction choose(const struct iolink_policy *policy, const char *facts,
				enum iol_trigger *trigger)
{
	struct iolink_backup stored = { .checksum = 1, .pending = strchr(facts, 'P') };
	struct iolink_backup device = { .device_id = !!strchr(facts, 'D'),
					.checksum = strchr(facts, 'C') ? 2 : 1 };
	const struct iol_findings found = { strchr(facts, 'E') ? NULL : &stored, &device,
					    !strchr(facts, 'O'), strchr(facts, 'F'),
					    strchr(facts, 'V') };

	if (!strchr(facts, 'N')) {
		*stored.serial = 'A';
		*device.serial = strchr(facts, 'S') ? 'B' : 'A';
	}
	return iol_choose(policy, &found, trigger);
}

TEST_F(offline, direction_of_each_mode) {
	static const struct {
		const char *facts;
		const char *reactions; /* backup-restore, restore, automatic; '?' is a fault */
	} cases[] = {
		{ "E", "uuu" },	  { "EF", "uuu" },  { "EO", "uuu" },  { "", "---" },
		{ "F", "u--" },	  { "C", "ddu" },   { "FC", "udu" },  { "SC", "ddd" },
		{ "SFC", "udd" }, { "S", "---" },   { "D", "??u" },   { "NC", "ddd" },
		{ "NFC", "udu" }, { "PFC", "ddd" }, { "P", "---" },   { "OC", "---" },
		{ "OSC", "---" }, { "OFC", "udu" }, { "OVC", "udu" }, { "OV", "---" },
	};
	enum iol_trigger trigger;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (int mode = 0; mode < 3; mode++) {
			char expected = cases[i].reactions[mode];

			self->policy->mode = IOLINK_BACKUP_AND_RESTORE + mode;
			if (expected != '?')
				EXPECT_EQ(expected,
					  "-caud"[choose(self->policy, cases[i].facts, &trigger)])
			TH_LOG("%s in mode %d", cases[i].facts, mode);
		}
	}
}

TEST_F(offline, first_trigger_with_a_reaction_decides) {
	struct iolink_policy *policy = self->policy;
	enum iol_trigger trigger;

	policy->mode = IOLINK_BACKUP_MANUAL;
	EXPECT_EQ(IOL_IGNORE, choose(policy, "DSFC", &trigger));
	ASSERT_OK(iolink_policy_set_text(policy, "on-new-checksum", "download"));
	EXPECT_EQ(IOL_DOWNLOAD, choose(policy, "SFC", &trigger));
	EXPECT_EQ(IOL_IGNORE, choose(policy, "DSFC", &trigger));
	EXPECT_EQ(IOL_IGNORE, choose(policy, "OFC", &trigger));
	ASSERT_OK(iolink_policy_set_text(policy, "on-upload-request", "cancel"));
	EXPECT_EQ(IOL_CANCEL, choose(policy, "SFC", &trigger));
	ASSERT_OK(iolink_policy_set_text(policy, "on-new-serial", "ask"));
	EXPECT_EQ(IOL_ASK, choose(policy, "SFC", &trigger));
	EXPECT_EQ(IOL_NEW_SERIAL, trigger);
	ASSERT_OK(iolink_policy_set_text(policy, "trigger-order",
					 "new-checksum,upload-request,new-serial"));
	EXPECT_EQ(IOL_DOWNLOAD, choose(policy, "SFC", &trigger));
	EXPECT_EQ(IOL_CANCEL, choose(policy, "SF", &trigger));
	ASSERT_OK(iolink_policy_set_text(policy, "on-other-device", "upload"));
	EXPECT_EQ(IOL_UPLOAD, choose(policy, "DSFC", &trigger));
	EXPECT_EQ(IOL_UPLOAD, choose(policy, "E", &trigger));
}

TEST_HARNESS_MAIN
