// SPDX-License-Identifier: GPL-2.0
/* The catalogue, on variations of our own flow meter's description. */
#include <ftw.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <zip.h>

#include <iolink-catalogue.h>
#include <iolink-fault.h>
#include <iolink-iodd.h>

#include "check.h"

#define ORIGINAL  "tools/simdev/iodd/IOLinkForLinux-FlowMeter-20261221-IODD1.1.xml"
#define VENDOR	  65000
#define DEVICE	  1002
#define ID	  "deviceId=\"1002\""
#define DATE	  "2026-12-21"
#define TEXT_SIZE 65536

#define LANGUAGE_FILE                                                                        \
	"<ExternalTextDocument xmlns=\"http://www.io-link.com/IODD/2010/10\">"               \
	"<Language xml:lang=\"de\"><Text id=\"T_SimulatedFlowMeter\" value=\"Durchfluss\"/>" \
	"<Text id=\"STD_TN_V_VendorName\" value=\"Hersteller\"/></Language></ExternalTextDocument>"

static char original[TEXT_SIZE];

FIXTURE(catalogue) {
	struct iolink_context *ctx;
	struct iolink_catalogue *catalogue;
	struct iolink_catalogue_list *list;
	struct iolink_iodd *iodd;
	char root[32];
};

/* The description with replacements: pairs of old and new, then NULL. */
static const char *edited(const char *old, ...)
{
	static char text[TEXT_SIZE];
	va_list args;

	memcpy(text, original, sizeof(text));
	va_start(args, old);
	for (; old; old = va_arg(args, const char *)) {
		const char *new = va_arg(args, const char *);
		char *at = strstr(text, old);

		if (!at)
			abort();
		memmove(at + strlen(new), at + strlen(old), strlen(at + strlen(old)) + 1);
		memcpy(at, new, strlen(new));
	}
	va_end(args);
	return text;
}

static void put(const char *path, const char *text)
{
	FILE *file = fopen(path, "w");

	if (!file || fputs(text, file) < 0 || fclose(file))
		abort();
}

/* Pairs of name and content, then NULL. */
static void put_zip(const char *path, ...)
{
	zip_t *zip = zip_open(path, ZIP_CREATE, NULL);
	const char *name;
	va_list args;

	va_start(args, path);
	while ((name = va_arg(args, const char *))) {
		const char *text = va_arg(args, const char *);

		zip_file_add(zip, name, zip_source_buffer(zip, strdup(text), strlen(text), 1), 0);
	}
	va_end(args);
	if (zip_close(zip))
		abort();
}

static size_t matches(const char *pattern)
{
	glob_t found = {};
	size_t count;

	glob(pattern, 0, NULL, &found);
	count = found.gl_pathc;
	globfree(&found);
	return count;
}

#define LIST(call)   (iolink_catalogue_list_free(self->list), self->list = (call))
#define LOADED(call) (iolink_iodd_free(self->iodd), self->iodd = (call))
#define LOAD(device) LOADED(iolink_catalogue_load(self->catalogue, VENDOR, device, 0x11, NULL, 0))
#define IMPORT(path) LIST(iolink_catalogue_import(self->catalogue, path, 0))
#define REMOVE(date) LIST(iolink_catalogue_remove(self->catalogue, VENDOR, DEVICE, date, 0))
#define COUNT	     iolink_catalogue_list_get_count(self->list)
#define PROBLEMS     iolink_catalogue_list_get_problem_count(self->list)
#define ENTRY(index) iolink_catalogue_list_get(self->list, index)
#define TEXT(which)  iolink_iodd_get_text(self->iodd, IOLINK_IODD_##which)

FIXTURE_SETUP(catalogue) {
	FILE *file = fopen(ORIGINAL, "r");

	ASSERT_NE(NULL, file);
	ASSERT_LT(0, fread(original, 1, sizeof(original) - 1, file));
	fclose(file);
	snprintf(self->root, sizeof(self->root), "/tmp/catalogue-XXXXXX");
	ASSERT_NE(NULL, mkdtemp(self->root));
	ASSERT_EQ(0,
		  chdir(self->root) || mkdir("b", 0777) || mkdir("c", 0777) || mkdir("in", 0777));
	self->ctx = iolink_context_new();
	self->catalogue = iolink_catalogue_new_at(self->ctx, "a/new:b::c/");
	ASSERT_MADE(self->catalogue);
}

static int remove_one(const char *path, const struct stat *st, int type, struct FTW *ftw)
{
	return remove(path);
}

FIXTURE_TEARDOWN(catalogue) {
	iolink_catalogue_free(self->catalogue);
	iolink_context_free(self->ctx);
	iolink_catalogue_list_free(self->list);
	iolink_iodd_free(self->iodd);
	EXPECT_EQ(0, nftw(self->root, remove_one, 8, FTW_DEPTH | FTW_PHYS));
}

TEST_F(catalogue, newest_release_then_first_folder) {
	put("b/old.xml", edited(DATE, "2020-01-01", NULL));
	put("c/new.XML", original);
	ASSERT_MADE(LOAD(DEVICE));
	EXPECT_STREQ("c/new.XML", TEXT(PATH));
	put("b/z.xml", original);
	ASSERT_MADE(LOAD(DEVICE));
	EXPECT_STREQ("b/z.xml", TEXT(PATH));
	EXPECT_NONE(LOAD(100), ENOENT, "vendor 65000, device 100");
	EXPECT_NONE(iolink_catalogue_load(self->catalogue, 6500, DEVICE, 0, NULL, 0), ENOENT,
		    "6500");
}

TEST_F(catalogue, own_description_before_a_successors) {
	put("in/next.xml", edited(ID, "deviceId=\"7\" additionalDeviceIds=\"5 1002\"", NULL));
	ASSERT_MADE(IMPORT("in/next.xml"));
	EXPECT_EQ(DEVICE, iolink_catalogue_entry_get_compatible_id(ENTRY(0), 1));
	EXPECT_EQ(0, iolink_catalogue_entry_get_compatible_id(ENTRY(0), 2));
	ASSERT_MADE(LOAD(DEVICE));
	EXPECT_EQ(7, iolink_iodd_get_device_id(self->iodd));
	put("c/old.xml", edited(DATE, "2010-01-01", NULL));
	ASSERT_MADE(LOAD(DEVICE));
	EXPECT_EQ(DEVICE, iolink_iodd_get_device_id(self->iodd));
}

TEST_F(catalogue, revision_picks_the_schema) {
	put("b/new.xml", edited(DATE, "2010-01-01", NULL));
	put("b/old.xml", edited("2010/10", "2009/11", NULL));
	for (int revision = 0x10; revision <= 0x11; revision++) {
		ASSERT_MADE(LOADED(iolink_catalogue_load(self->catalogue, VENDOR, DEVICE, revision,
							 NULL, IOLINK_IODD_IDENTIFY)));
		EXPECT_EQ(revision, iolink_iodd_get_revision(self->iodd));
	}
}

TEST_F(catalogue, unusual_heads_are_not_passed_over) {
	static char comment[6000];
	const char *const edits[][2] = {
		{ ID, "deviceId =\r\n'01002'" },
		{ ID, "deviceId=\"&#49;002\"" },
		{ "vendorId=\"65000\" vendorName=\"IO-Link for Linux\"",
		  "vendorName=\"a > b deviceId='3'\" vendorId=\"65000\"" },
		{ "<ProfileBody>",
		  "<ProfileBody><!-- <DeviceIdentity vendorId=\"1\" deviceId=\"3\"> -->" },
		{ "<ProfileBody>", "<ProfileBody><!-- <ExternalTextDocument> -->" },
		{ "<ProfileBody>", comment },
		{ "<?xml", "\xef\xbb\xbf<?xml" },
	};
	FILE *file;

	snprintf(comment, sizeof(comment), "<ProfileBody><!-- %5000s -->", "");
	for (size_t i = 0; i < ARRAY_SIZE(edits); i++) {
		put("b/x.xml", edited(edits[i][0], edits[i][1], NULL));
		EXPECT_NE(NULL, LOAD(DEVICE)) TH_LOG("edit %zu: %s", i, MESSAGE);
	}

	file = fopen("b/x.xml", "w");
	fputs("\xff\xfe", file);
	for (const char *c = edited("UTF-8", "UTF-16", NULL); *c; c++)
		fwrite((char[]){ *c, 0 }, 2, 1, file);
	fclose(file);
	ASSERT_MADE(LOAD(DEVICE));
}

TEST_F(catalogue, broken_files_are_named_and_spoil_nothing) {
	put("b/good.xml", edited(DATE, "2020-01-01", NULL));
	put("b/good-de.xml", LANGUAGE_FILE);
	put("b/newer.xml", edited("</ProfileBody>", "</Oops>", NULL));
	put("b/notes.txt", "not looked at");
	put("c/junk.zip", "PK\3\4 no more");
	ASSERT_EQ(0, mkfifo("c/pipe.xml", 0666) || symlink(".", "b/loop") ||
			     symlink("../b", "c/again"));

	ASSERT_MADE(LOAD(DEVICE));
	EXPECT_STREQ("b/good.xml", TEXT(PATH));
	ASSERT_MADE(LIST(iolink_catalogue_list_all(self->catalogue)));
	ASSERT_EQ(1, COUNT);
	EXPECT_STREQ("Simulated flow meter", iolink_catalogue_entry_get_device_name(ENTRY(0)));
	ASSERT_EQ(2, PROBLEMS);
	EXPECT_NE(NULL, strstr(iolink_catalogue_list_get_problem(self->list, 0), "b/newer.xml:"));
	EXPECT_NE(NULL, strstr(iolink_catalogue_list_get_problem(self->list, 1), "c/junk.zip"));

	unlink("b/good.xml");
	EXPECT_EQ(NULL, LOAD(DEVICE));
	EXPECT_NE(ENOENT, errno);
	EXPECT_NE(NULL, strstr(MESSAGE, "b/newer.xml:")) TH_LOG("%s", MESSAGE);
}

TEST_F(catalogue, zip_in_a_folder) {
	put_zip("b/two.zip", "d/one.xml", original, "d/two.xml", edited(ID, "deviceId=\"9\"", NULL),
		NULL);
	ASSERT_MADE(LOAD(9));
	EXPECT_EQ(9, iolink_iodd_get_device_id(self->iodd));
	ASSERT_MADE(LIST(iolink_catalogue_search(self->catalogue, VENDOR, DEVICE, 0)));
	ASSERT_EQ(1, COUNT);
	EXPECT_STREQ("b/two.zip", iolink_catalogue_entry_get_path(ENTRY(0)));
	EXPECT_STREQ("d/one.xml", iolink_catalogue_entry_get_member(ENTRY(0)));
}

TEST_F(catalogue, products) {
	put("b/x.xml", original);
	ASSERT_MADE(LOADED(iolink_catalogue_load_product(self->catalogue, "sim-flow-n12", NULL,
							 0)));
	EXPECT_EQ(0, iolink_catalogue_match_variant(self->iodd, "SIM-FLOW-G12xx", 12));
	EXPECT_EQ(1, iolink_catalogue_match_variant(self->iodd, "SIM-FLOW-N12  \0\0", 16));
	EXPECT_EQ(-1, iolink_catalogue_match_variant(self->iodd, "SIM-FLOW", 8));
	EXPECT_NONE(iolink_catalogue_load_product(self->catalogue, "SIM", NULL, 0), ENOENT,
		    "'SIM'");
	put("c/y.xml", edited(ID, "deviceId=\"9\"", NULL));
	EXPECT_NONE(iolink_catalogue_load_product(self->catalogue, "SIM-FLOW-N12", NULL, 0),
		    ENOTUNIQ, "c/y.xml");
}

TEST_F(catalogue, import_takes_languages_and_images) {
	put_zip("in/x.zip", "d/x.xml",
		edited("<DeviceName", "<VendorLogo name=\"x-logo.png\"/><DeviceName", NULL),
		"d/x-de.xml", LANGUAGE_FILE, "d/x-logo.png", "image", "d/manual.pdf", "big", NULL);
	ASSERT_MADE(IMPORT("in/x.zip"));
	EXPECT_STREQ("a/new/65000-1002-" DATE "-1.1.iodd/x.xml",
		     iolink_catalogue_entry_get_path(ENTRY(0)));
	EXPECT_EQ(3, matches("a/new/*/*"));
	unlink("in/x.zip");
	ASSERT_MADE(LOADED(iolink_catalogue_load(self->catalogue, VENDOR, DEVICE, 0, "de", 0)));
	EXPECT_STREQ("Durchfluss", TEXT(DEVICE_NAME));

	/* The same release again replaces all of the first, whatever its name. */
	put("in/download", original);
	ASSERT_MADE(IMPORT("in/download"));
	EXPECT_EQ(1, matches("a/new/*/*"));
	EXPECT_EQ(0, matches("a/new/.???"));
	ASSERT_MADE(LOAD(DEVICE));
}

TEST_F(catalogue, import_stays_in_its_folder) {
	put_zip("in/x.zip", "../../../x.xml",
		edited("<DeviceName", "<VendorLogo name=\"../../y-logo.png\"/><DeviceName", NULL),
		"../../y-logo.png", "image", "../../../../../y-logo.png", "image", NULL);
	IMPORT("in/x.zip");
	put("in/date.xml", edited(DATE, "../../../x", NULL));
	IMPORT("in/date.xml");
	EXPECT_EQ(0, matches("*.*") + matches("a/*.*") + matches("a/new/*.png") +
			     matches("a/new/*.xml"));
	EXPECT_EQ(matches("a/new/*"), matches("a/new/65000-1002-[0-9]*-1.1.iodd"));
}

TEST_F(catalogue, import_of_a_folder_goes_on_after_a_broken_file) {
	EXPECT_NONE(IMPORT("in"), ENOENT, "no description");
	EXPECT_NONE(IMPORT("absent.xml"), ENOENT, "absent.xml");
	put("in/bad.xml", edited("</ProfileBody>", "", NULL));
	EXPECT_EQ(NULL, IMPORT("in"));
	EXPECT_NE(NULL, strstr(MESSAGE, "in/bad.xml:"));
	EXPECT_EQ(0, matches("a"));

	mkdir("in/deep", 0777);
	put("in/deep/one.xml", original);
	put("in/two.xml", edited(ID, "deviceId=\"9\"", NULL));
	ASSERT_MADE(LIST(iolink_catalogue_import(self->catalogue, "in", IOLINK_CATALOGUE_STRICT)));
	EXPECT_EQ(1, COUNT);
	EXPECT_EQ(2, PROBLEMS);
	ASSERT_MADE(IMPORT("in"));
	EXPECT_EQ(2, COUNT);
	EXPECT_EQ(1, PROBLEMS);
}

TEST_F(catalogue, failed_import_leaves_the_earlier_one) {
	struct rlimit before, small;

	put("in/first.xml", original);
	put("in/second.xml", original);
	ASSERT_MADE(IMPORT("in/first.xml"));

	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &before);
	small = (struct rlimit){ 4096, before.rlim_max };
	setrlimit(RLIMIT_FSIZE, &small);
	IMPORT("in/second.xml");
	setrlimit(RLIMIT_FSIZE, &before);

	EXPECT_EQ(NULL, self->list);
	EXPECT_EQ(EFBIG, iolink_error_get_errno(LAST_ERROR));
	EXPECT_EQ(0, matches("a/new/.???"));
	ASSERT_MADE(LOAD(DEVICE));
	EXPECT_NE(NULL, strstr(TEXT(PATH), "first.xml"));
}

TEST_F(catalogue, remove_takes_only_imports) {
	EXPECT_NONE(REMOVE(NULL), ENOENT, "nothing was imported");
	put("in/1.xml", original);
	put("in/2.xml", edited(DATE, "2020-01-01", NULL));
	put("in/3.xml", edited(DATE, "2019-01-01", NULL));
	put("in/other.xml", edited(ID, "deviceId=\"10020\"", NULL));
	ASSERT_MADE(IMPORT("in"));
	put("a/new/by-hand.xml", edited(DATE, "2001-01-01", NULL));

	ASSERT_MADE(REMOVE(DATE));
	ASSERT_EQ(1, COUNT);
	EXPECT_STREQ(DATE, iolink_catalogue_entry_get_release_date(ENTRY(0)));
	EXPECT_NONE(REMOVE(DATE), ENOENT, DATE);

	put("a/new/65000-1002-2019-01-01-1.1.iodd/3.xml", "damaged");
	ASSERT_MADE(REMOVE(NULL));
	EXPECT_EQ(1, COUNT);
	EXPECT_EQ(1, PROBLEMS);
	EXPECT_EQ(2, matches("a/new/*"));
	ASSERT_MADE(LOAD(DEVICE));
	EXPECT_STREQ("a/new/by-hand.xml", TEXT(PATH));
}

TEST_F(catalogue, usual_folders_and_translations) {
	const char *const expected[] = { "b", "c", "/home/x/.local/share/iolink/iodd",
					 "/var/lib/iolink/iodd" };
	struct iolink_catalogue *usual;

	setenv("IOLINK_IODD_PATH", "b:c/:b", 1);
	setenv("HOME", "/home/x", 1);
	unsetenv("XDG_DATA_HOME");
	usual = iolink_catalogue_new(self->ctx);
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++)
		EXPECT_STREQ(expected[i], iolink_catalogue_get_folder(usual, i));
	iolink_catalogue_free(usual);

	put("b/x.xml", original);
	put("c/IODD-StandardDefinitions1.1-de.xml", LANGUAGE_FILE);
	ASSERT_MADE(LOADED(iolink_iodd_load(self->ctx, "b/x.xml", "de", 0)));
	EXPECT_STREQ("Hersteller",
		     iolink_variable_get_name(iolink_iodd_find_index(self->iodd, 16)));
	ASSERT_MADE(LOADED(iolink_iodd_load(self->ctx, "b/x.xml", "fr", 0)));
	EXPECT_STREQ("Vendor name",
		     iolink_variable_get_name(iolink_iodd_find_index(self->iodd, 16)));
}

TEST(fault_classes) {
	static const struct {
		uint8_t qualifier;
		uint16_t code;
		const char *name;
	} cases[] = {
		{ 0xf4, 0x7710, "short-circuit" },
		{ 0xe4, 0x5111, "undervoltage" },
		{ 0xe4, 0x5110, "overvoltage" },
		{ 0xfc, 0x1807, "overload" },
		{ 0xa4, 0x4210, "overtemperature" },
		{ 0xf4, 0x770f, "wire-break" },
		{ 0xe4, 0x8c10, "above-limit" },
		{ 0xe4, 0x8c30, "below-limit" },
		{ 0xfc, 0x1804, "short-circuit" },
		{ 0xf4, 0x1804, "general" },
		{ 0x54, 0x1804, "none" },
		{ 0x5c, 0xff21, "none" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i].name,
			     iolink_fault_class_name(iolink_event_code_class(cases[i].qualifier,
									     cases[i].code)));
}

TEST_HARNESS_MAIN
