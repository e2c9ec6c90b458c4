// SPDX-License-Identifier: GPL-2.0
/* Data storage as clause 9.14 of the test specification has it, through the real modules. */
#include "fixture.h"

#define CHECKS	 "r21 r3.3 r3.2 r3.4"
#define UPLOAD	 CHECKS " r3.5 w3.1=1 r24 r64 r3.4 w3.1=2"
#define DOWNLOAD CHECKS " w3.1=3 w24 w64 w3.1=4 r3.4"

#define BOTH	"backup backup-restore"
#define RESTORE "backup restore"

TEST_F(storage, changed_configuration_empties_the_set) {
	static const char *const changes[][2] = {
		{ "mode manual", RESTORE },
		{ "device-id 7", BOTH },
		{ "mode auto", BOTH },
		{ "mode manual", "backup off" },
	};
	struct iolink_backup *backup;

	rig_commission(RIG, BOTH);
	backup = iolink_store_read(RIG->store, RIG->key);
	rig_stop(RIG);
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		ASSERT_OK(stand_set(STAND, "mode manual device-id 0x2bd2"));
		rig_supervise(RIG, BOTH, 0);
		rig_stop(RIG);
		ASSERT_OK(iolink_store_write(RIG->store, RIG->key, backup));
		rig_supervise(RIG, BOTH, 0);
		CHECK_TEXT("old", rig_stored(RIG));
		ASSERT_OK(stand_set(STAND, changes[i][0]));
		rig_supervise(RIG, changes[i][1], 0);
		ASSERT_EQ(IOLINK_REPORT_EMPTIED, iolink_storage_process(RIG->storage));
		CHECK_TEXT("", rig_stored(RIG));
		rig_stop(RIG);
	}
	iolink_backup_free(backup);
}

static void make_largest(struct rig *rig, bool many, uint8_t fill)
{
	struct simdev *dev = rig_make(rig, RIG_DEVICE_ID, fill ? "A" : "B", "");
	size_t left = IOLINK_BACKUP_CONTENT_MAX, len = many ? 9 : IOLINK_ISDU_MAX;
	uint8_t data[IOLINK_ISDU_MAX];

	simdev_remove_index(dev, RIG_TAG);
	simdev_remove_index(dev, STAND_INDEX_OCTETS);
	for (uint16_t index = 0x100; left; index++, left -= 4 + len) {
		len = len < left - 4 ? len : left - 4;
		for (size_t i = 0; i < len; i++)
			data[i] = fill * (index + i);
		simdev_add_octets(dev, index, SIMDEV_RW, data, len, len);
	}
	rig_plug(rig);
}

/* Nine objects of up to 232 octets, and 158 in three lists. */
TEST_F(storage, largest_sets_travel_intact) {
	ASSERT_OK(stand_set(STAND, "mode auto"));
	rig_supervise(RIG, BOTH, 0);
	for (int many = 0; many < 2; many++) {
		const struct iolink_backup *backup;
		uint32_t checksum;
		size_t len;

		make_largest(RIG, many, 7);
		ASSERT_OK(iolink_store_clear(RIG->store, RIG->key));
		REPORTS("uploaded done");
		backup = iolink_storage_get_backup(RIG->storage);
		iolink_backup_get_content(backup, &len);
		ASSERT_EQ(IOLINK_BACKUP_CONTENT_MAX, len);
		ASSERT_EQ(many ? 158 : 9, iolink_backup_get_count(backup));
		checksum = simdev_storage_checksum(DEV);

		make_largest(RIG, many, 0);
		REPORTS("downloaded done");
		ASSERT_EQ(checksum, simdev_storage_checksum(DEV));
		ASSERT_EQ(0, simdev_violations(DEV));
	}
}

TEST_F(storage, device_beyond_2048_octets_is_refused) {
	rig_commission(RIG, BOTH);
	rig_make(RIG, RIG_DEVICE_ID, "B", FRESH)->faults.storage_size = 2049;
	rig_plug(RIG);
	REPORTS("failed:1809");
	OUTCOME("fault 1809", FRESH, "old");
	ASSERT_EQ(0, DEV->stats.storage_commands);
}

static int supply(struct rig *rig, uint32_t device_id, uint32_t checksum, const char *tag)
{
	const uint8_t content[] = { 0, RIG_TAG, 0, 3, tag[0], tag[1], tag[2], 0, 0x40, 0, 0 };
	struct iolink_backup *backup = iolink_backup_new(NULL, RIG_VENDOR_ID, device_id, 0,
							 checksum, content, sizeof(content));
	int ret = iolink_store_import(rig->store, 0, backup, IOLINK_IMPORT_RESTART);

	iolink_backup_free(backup);
	return ret;
}

TEST_F(storage, supplied_set_is_downloaded_if_it_differs) {
	rig_commission(RIG, BOTH);
	ASSERT_OK(supply(RIG, RIG_DEVICE_ID, simdev_storage_checksum(DEV), "old"));
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_STREQ("", RIG->requests);
	ASSERT_EQ(1, DEV->stats.startups);

	/* Not even the device's flag outweighs it. */
	DEV->upload_flag = true;
	ASSERT_EQ(1, supply(RIG, RIG_DEVICE_ID, 0x1234, "new"));
	REPORTS("downloaded done");
	OUTCOME("operate", "new", "new");
	ASSERT_LT(1, DEV->stats.startups);

	ASSERT_EQ(1, supply(RIG, RIG_DEVICE_ID, simdev_storage_checksum(DEV), "odd"));
	REPORTS("downloaded done");
	OUTCOME("operate", "odd", "odd");
}

TEST_F(storage, supplied_set_needs_data_storage_and_the_same_ids) {
	rig_commission(RIG, BOTH);
	EXPECT_FAILS(supply(RIG, RIG_DEVICE_ID + 1, 1, "new"), EMEDIUMTYPE, "65000:11219");
	ASSERT_EQ(0x4039, iolink_error_get_error_type(LAST_ERROR));
	OUTCOME("operate", "old", "old");

	rig_supervise(RIG, "backup off", 0);
	REPORTS("emptied done");
	EXPECT_FAILS(supply(RIG, RIG_DEVICE_ID, 1, "new"), EMEDIUMTYPE, "is off");
	ASSERT_EQ(0x4039, iolink_error_get_error_type(LAST_ERROR));
	OUTCOME("operate", "old", "");
	ASSERT_STREQ("", RIG->requests);
}

TEST_F(storage, request_in_operate_uploads_or_downloads) {
	rig_commission(RIG, BOTH);
	rig_change(RIG, "new");
	REPORTS("uploaded done");
	ASSERT_STREQ(UPLOAD, RIG->requests);
	OUTCOME("operate", "new", "new");

	rig_supervise(RIG, RESTORE, 0);
	REPORTS("emptied uploaded done");
	*RIG->requests = '\0';
	rig_change(RIG, "odd");
	REPORTS("downloaded done");
	ASSERT_STREQ(DOWNLOAD, RIG->requests);
	OUTCOME("operate", "new", "new");
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_FALSE(DEV->upload_flag);
	ASSERT_EQ(1, DEV->stats.startups);
}

TEST_F(storage, nothing_is_asked_while_it_is_off) {
	rig_swap(RIG, "A", "old", true);
	ASSERT_OK(stand_set(STAND, "mode auto"));
	rig_supervise(RIG, "backup off", 0);
	REPORTS("done");
	CHECK_TEXT("operate", rig_state(RIG));
	rig_change(RIG, "new");
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_FALSE(simdev_events_pending(DEV));
	ASSERT_STREQ("", RIG->requests);
	OUTCOME("operate", "new", "");
}

TEST_F(storage, empty_set_is_filled_at_both_levels) {
	ASSERT_OK(stand_set(STAND, "mode auto"));
	for (int i = 0; i < 4; i++) {
		rig_make(RIG, RIG_DEVICE_ID, "A", "old")->upload_flag = i & 1;
		ASSERT_OK(iolink_store_clear(RIG->store, RIG->key));
		rig_supervise(RIG, i & 2 ? RESTORE : BOTH, 0);
		rig_plug(RIG);
		REPORTS("uploaded done");
		OUTCOME("operate", "old", "old");
		ASSERT_TRUE(rig_is_quiet(RIG));
		ASSERT_STREQ(UPLOAD, RIG->requests);
	}
}

TEST_F(storage, replacement_gets_the_set_before_it_operates) {
	struct iolink_backup *backup;

	rig_commission(RIG, BOTH);
	rig_swap(RIG, "B", FRESH, false);
	while (!DEV->stats.downloads) {
		ASSERT_NE(SIMDEV_OPERATE, DEV->mode);
		ASSERT_LT(0, iolink_storage_wait(RIG->storage, STAND_PATIENCE));
	}
	REPORTS("done");
	ASSERT_STREQ(DOWNLOAD, RIG->requests);
	OUTCOME("operate", "old", "old");
	backup = iolink_store_read(RIG->store, RIG->key);
	EXPECT_EQ(simdev_storage_checksum(DEV), iolink_backup_get_checksum(backup));
	EXPECT_STREQ("B", iolink_backup_get_serial(backup));
	iolink_backup_free(backup);
}

TEST_F(storage, equal_checksum_needs_no_command) {
	rig_commission(RIG, BOTH);
	rig_swap(RIG, "B", "old", false);
	REPORTS("done");
	ASSERT_STREQ(CHECKS, RIG->requests);
	OUTCOME("operate", "old", "old");
}

TEST_F(storage, flagged_replacement_is_uploaded_with_backup_only) {
	rig_commission(RIG, BOTH);
	rig_swap(RIG, "B", "new", true);
	REPORTS("uploaded done");
	OUTCOME("operate", "new", "new");

	rig_supervise(RIG, RESTORE, 0);
	REPORTS("emptied uploaded done");
	for (int flagged = 0; flagged < 2; flagged++) {
		rig_swap(RIG, "C", FRESH, flagged);
		REPORTS("downloaded done");
		OUTCOME("operate", "new", "new");
	}
}

static void swap_in(struct rig *rig, bool flagged, struct simdev_faults faults)
{
	struct simdev *dev = rig_make(rig, RIG_DEVICE_ID, "B", "new");

	dev->upload_flag = flagged;
	dev->faults = faults;
	rig_plug(rig);
}

TEST_F(storage, unreadable_index_list_holds_the_port) {
	rig_commission(RIG, BOTH);
	swap_in(RIG, true, (struct simdev_faults){ .storage_list = 1 });
	REPORTS("failed:180c");
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_STREQ(CHECKS " r3.5 w3.1=5", RIG->requests);
	OUTCOME("fault 180c", "new", "old");
}

TEST_F(storage, refused_write_breaks_the_download) {
	rig_commission(RIG, BOTH);
	swap_in(RIG, false, (struct simdev_faults){ .storage_write = 2 });
	REPORTS("failed:180d");
	ASSERT_NE(NULL, strstr(REPORT, "download has failed: cannot write index 0x40"));
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_STREQ(CHECKS " w3.1=3 w24 w64 w3.1=5", RIG->requests);
	OUTCOME("fault 180d", "new", "old");

	swap_in(RIG, false, (struct simdev_faults){ .storage_command = 4 });
	REPORTS("failed:180d");
	OUTCOME("fault 180d", "new", "old");
}

TEST_F(storage, refused_read_breaks_the_upload) {
	rig_commission(RIG, BOTH);
	swap_in(RIG, true, (struct simdev_faults){ .storage_read = 2 });
	REPORTS("failed:180c");
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_STREQ(CHECKS " r3.5 w3.1=1 r24 r64 w3.1=5", RIG->requests);
	OUTCOME("fault 180c", "new", "old");

	swap_in(RIG, true, (struct simdev_faults){ .storage_command = 2 });
	REPORTS("failed:180c");
	OUTCOME("fault 180c", "new", "old");
}

TEST_F(storage, wrong_device_leaves_the_set_alone) {
	rig_commission(RIG, BOTH);
	rig_make(RIG, RIG_DEVICE_ID + 1, "B", "new")->upload_flag = true;
	rig_plug(RIG);
	ASSERT_NE(0, stand_await(STAND, IOLINK_STATE_FAULT));
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_EQ(ENOTCONN, rig_task(RIG, IOLINK_STORAGE_UPLOAD));
	ASSERT_STREQ("", RIG->requests);
	OUTCOME("fault 1803", "new", "old");
}

TEST_F(storage, faults_go_when_the_port_is_reconfigured) {
	struct iolink_monitor *monitor = iolink_monitor_open(self->ctx);
	const struct iolink_notification *ntf;
	const struct iolink_event *event;

	rig_commission(RIG, BOTH);
	swap_in(RIG, false, (struct simdev_faults){ .storage_write = 1 });
	REPORTS("failed:180d");
	ASSERT_OK(stand_set(STAND, "mode off"));
	for (int seen = 0; seen < 2;) {
		ASSERT_EQ(1, iolink_monitor_read(monitor, &ntf, STAND_PATIENCE));
		event = iolink_notification_get_event(ntf);
		if (event && iolink_event_get_code(event) == 0x180d)
			ASSERT_EQ(seen++ ? 0xbc : 0xfc, iolink_event_get_qualifier(event));
	}
	iolink_monitor_close(monitor);
	ASSERT_TRUE(rig_is_quiet(RIG));
	OUTCOME("off", "new", "old");
}

/* A master comes up with its ports off, and has nothing but the directory. */
TEST_F(storage, set_outlasts_the_master) {
	rig_commission(RIG, BOTH);
	rig_stop(RIG);
	ASSERT_OK(stand_set(STAND, "mode off vendor-id any device-id any"));
	stand_unplug(STAND);
	rig_swap(RIG, "B", FRESH, false);
	rig_supervise(RIG, BOTH, 0);
	ASSERT_OK(stand_set(STAND, "mode manual vendor-id 0xfde8 device-id 0x2bd2"));
	REPORTS("downloaded done");
	OUTCOME("operate", "old", "old");
}

TEST_F(storage, locked_device_gets_no_command) {
	rig_commission(RIG, BOTH);
	swap_in(RIG, false, (struct simdev_faults){ .storage_locked = 1 });
	REPORTS("failed:180b");
	ASSERT_EQ(EACCES, rig_task(RIG, IOLINK_STORAGE_DOWNLOAD));
	ASSERT_EQ(0, DEV->stats.storage_commands);
	OUTCOME("fault 180b", "new", "old");
}

TEST_F(storage, others_are_refused_meanwhile_and_never_see_the_request) {
	struct iolink_monitor *monitor;
	const struct iolink_notification *ntf;
	const struct iolink_event *event;
	uint8_t data[IOLINK_ISDU_MAX];
	int report, steps = 0;

	rig_commission(RIG, BOTH);
	monitor = iolink_monitor_open(self->ctx);
	rig_change(RIG, "new");
	while ((report = iolink_storage_wait(RIG->storage, STAND_PATIENCE)) ==
	       IOLINK_REPORT_PROGRESS) {
		size_t total;

		ASSERT_EQ(steps++, iolink_storage_get_progress(RIG->storage, &total));
		ASSERT_EQ(2, total);
		EXPECT_FAILS(iolink_port_submit_read(STAND->port, 0x10, 0, NULL), EBUSY, "lock");
	}
	ASSERT_EQ(IOLINK_REPORT_UPLOADED, report);
	ASSERT_EQ(3, steps);
	ASSERT_STREQ(UPLOAD, RIG->requests);
	ASSERT_LT(0, iolink_port_read_parameter(STAND->port, 0x10, 0, data, sizeof(data), -1));
	do {
		ASSERT_EQ(1, iolink_monitor_read(monitor, &ntf, STAND_PATIENCE));
		event = iolink_notification_get_event(ntf);
	} while (!event);
	ASSERT_EQ(0xff27, iolink_event_get_code(event));
	iolink_monitor_close(monitor);
}

TEST_HARNESS_MAIN
