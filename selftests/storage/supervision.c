// SPDX-License-Identifier: GPL-2.0
/* What a supervisor does beyond the standard, and tasks of other clients. */
#include <poll.h>
#include <sys/mount.h>

#include "fixture.h"

#define BOTH "backup backup-restore"

static int write_tag(struct iolink_port *port, const char *tag)
{
	return iolink_port_write_parameter(port, RIG_TAG, 0, tag, strlen(tag), IOLINK_FOREVER);
}

TEST_F(storage, serial_number_has_to_match) {
	rig_commission(RIG, BOTH " serial-number A");
	rig_swap(RIG, "AB", "new", true);
	REPORTS("failed:1f00");
	ASSERT_STREQ("iolink0: the serial number is 'AB', not 'A'", REPORT);
	ASSERT_EQ(EMEDIUMTYPE, rig_task(RIG, IOLINK_STORAGE_UPLOAD));
	ASSERT_EQ(0, rig_task(RIG, IOLINK_STORAGE_ACKNOWLEDGE));
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_STREQ("r21", RIG->requests);
	OUTCOME("fault 1f00", "new", "old");

	rig_swap(RIG, "", FRESH, false);
	REPORTS("failed:1f00");
	rig_supervise(RIG, BOTH, 0);
	REPORTS("downloaded done");
	OUTCOME("operate", "old", "old");
}

TEST_F(storage, set_of_another_kind_is_never_sent) {
	rig_swap(RIG, "A", "old", false);
	ASSERT_OK(stand_set(STAND, "mode auto"));
	rig_supervise(RIG, BOTH, 0);
	REPORTS("uploaded done");
	rig_make(RIG, RIG_DEVICE_ID + 1, "B", "new")->upload_flag = true;
	rig_plug(RIG);
	REPORTS("failed:180a");
	ASSERT_EQ(EMEDIUMTYPE, rig_task(RIG, IOLINK_STORAGE_DOWNLOAD));
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_EQ(0, DEV->stats.storage_commands);
	OUTCOME("fault 180a", "new", "old");

	ASSERT_EQ(0, rig_task(RIG, IOLINK_STORAGE_UPLOAD));
	REPORTS("done");
	OUTCOME("operate", "new", "new");
}

TEST_F(storage, damaged_set_is_reported_kept_and_not_sent) {
	rig_commission(RIG, BOTH);
	rig_damage(RIG);
	rig_change(RIG, "new");
	REPORTS("failed:1f01");
	OUTCOME("operate 1f01", "new", "!");
	rig_swap(RIG, "B", FRESH, false);
	REPORTS("failed:1f01");
	ASSERT_NE(NULL, strstr(REPORT, "X1.backup"));
	ASSERT_EQ(EBADMSG, rig_task(RIG, IOLINK_STORAGE_DOWNLOAD));
	ASSERT_EQ(0, DEV->stats.storage_commands);
	OUTCOME("fault 1f01", FRESH, "!");
}

TEST_F(storage, full_disk_keeps_the_set_and_the_request) {
	char filler[sizeof(RIG->directory) + 8];
	FILE *file;

	ASSERT_EQ(0, mount("small", RIG->directory, "tmpfs", 0, "size=32k"));
	rig_commission(RIG, BOTH);
	snprintf(filler, sizeof(filler), "%s/filler", RIG->directory);
	file = fopen(filler, "we");
	while (fputc(0, file) != EOF)
		;
	fclose(file);

	rig_swap(RIG, "A", "new", true);
	REPORTS("warning:1f02 done");
	/* The device's event may come after the flag has been read. */
	while (!rig_is_quiet(RIG))
		;
	ASSERT_EQ(ENOSPC, rig_task(RIG, IOLINK_STORAGE_UPLOAD));
	OUTCOME("operate 1f02", "new", "old");
	ASSERT_TRUE(DEV->upload_flag);

	ASSERT_EQ(0, unlink(filler));
	rig_supervise(RIG, BOTH, 0);
	REPORTS("uploaded done");
	OUTCOME("operate", "new", "new");
	ASSERT_EQ(0, umount(RIG->directory));
}

TEST_F(storage, device_without_data_storage_operates_unless_it_has_a_set) {
	rig_commission(RIG, BOTH);
	rig_make(RIG, RIG_DEVICE_ID, "B", FRESH);
	ASSERT_OK(stand_plug(STAND));
	REPORTS("failed:180b");
	ASSERT_OK(iolink_store_clear(RIG->store, RIG->key));
	rig_supervise(RIG, BOTH, 0);
	REPORTS("warning done");
	ASSERT_EQ(EOPNOTSUPP, rig_task(RIG, IOLINK_STORAGE_UPLOAD));
	OUTCOME("operate", FRESH, "");
}

TEST_F(storage, automatic_direction_follows_the_serial_number) {
	rig_commission(RIG, "backup automatic");
	rig_swap(RIG, "B", FRESH, true);
	REPORTS("downloaded done");
	OUTCOME("operate", "old", "old");
	rig_swap(RIG, "C", "old", false);
	REPORTS("done");
	rig_swap(RIG, "C", "new", false);
	REPORTS("uploaded done");
	OUTCOME("operate", "new", "new");
}

TEST_F(storage, question_waits_for_another_client) {
	rig_commission(RIG, "backup manual on-new-serial ask on-upload-request ask");
	rig_change(RIG, "new");
	REPORTS("question:1f12");
	OUTCOME("operate 1f12", "new", "old");
	ASSERT_EQ(0, rig_task(RIG, IOLINK_STORAGE_READ));
	ASSERT_TRUE(DEV->upload_flag);
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_EQ(0, rig_task(RIG, IOLINK_STORAGE_DISCARD));
	*RIG->requests = '\0';
	REPORTS("done");
	ASSERT_STREQ("", RIG->requests);
	ASSERT_FALSE(DEV->upload_flag);
	OUTCOME("operate", "new", "old");

	rig_swap(RIG, "B", FRESH, false);
	REPORTS("question:1f11");
	ASSERT_TRUE(rig_is_quiet(RIG));
	OUTCOME("fault 1f11", FRESH, "old");
	ASSERT_EQ(0, rig_task(RIG, IOLINK_STORAGE_DOWNLOAD));
	REPORTS("done");
	OUTCOME("operate", "old", "old");

	rig_swap(RIG, "C", FRESH, false);
	REPORTS("question:1f11");
	rig_stop(RIG);
	ASSERT_EQ(0, rig_task(RIG, IOLINK_STORAGE_ACKNOWLEDGE));
	OUTCOME("operate", FRESH, "old");
}

TEST_F(storage, answer_does_not_pass_to_the_next_device) {
	rig_commission(RIG, "backup manual on-new-serial ask");
	rig_swap(RIG, "B", FRESH, false);
	REPORTS("question:1f11");
	ASSERT_EQ(0, rig_task(RIG, IOLINK_STORAGE_ACKNOWLEDGE));
	rig_swap(RIG, "C", FRESH, false);
	REPORTS("question:1f11");

	/* Nor does a task release a link that nobody has checked. */
	rig_stop(RIG);
	rig_swap(RIG, "D", FRESH, false);
	while (strcmp(stand_sysfs(STAND, "reason"), "gate-unattended") != 0)
		usleep(10000);
	ASSERT_EQ(0, rig_task(RIG, IOLINK_STORAGE_DOWNLOAD));
	OUTCOME("preoperate", "old", "old");
}

TEST_F(storage, caller_prepares_between_download_and_upload) {
	rig_commission(RIG, BOTH);
	rig_supervise(RIG, BOTH, IOLINK_SUPERVISE_PREPARE);
	REPORTS("done");
	rig_swap(RIG, "B", FRESH, false);
	REPORTS("downloaded prepare");
	ASSERT_OK(write_tag(STAND->port, "file"));
	OUTCOME("preoperate", "file", "old");
	ASSERT_OK(iolink_storage_resume(RIG->storage, IOLINK_PREPARED_WRITTEN));
	REPORTS("uploaded done");
	OUTCOME("operate", "file", "file");

	ASSERT_OK(iolink_storage_start(RIG->storage, IOLINK_STORAGE_PREPARE));
	REPORTS("prepare");
	ASSERT_OK(write_tag(RIG->port, "again"));
	ASSERT_OK(iolink_storage_resume(RIG->storage, IOLINK_PREPARED_WRITTEN));
	REPORTS("uploaded done");
	OUTCOME("operate", "again", "again");

	rig_swap(RIG, "C", FRESH, false);
	REPORTS("downloaded prepare");
	rig_swap(RIG, "D", FRESH, false);
	EXPECT_FAILS(iolink_storage_resume(RIG->storage, IOLINK_PREPARED_WRITTEN), ESTALE, "ended");
	REPORTS("failed");
	REPORTS("downloaded prepare");
	ASSERT_OK(iolink_storage_resume(RIG->storage, IOLINK_PREPARED_FAILED));
	REPORTS("failed:1801");
	ASSERT_TRUE(rig_is_quiet(RIG));
	OUTCOME("fault 1801", "again", "again");
}

TEST_F(storage, new_supervisor_disturbs_nothing_and_misses_nothing) {
	struct pollfd watched = { .events = POLLIN };

	rig_commission(RIG, BOTH);
	rig_stop(RIG);
	ASSERT_OK(write_tag(STAND->port, "trial"));
	rig_supervise(RIG, BOTH, 0);
	REPORTS("done");
	OUTCOME("operate", "trial", "old");

	/* The first one takes the request, and ends within the upload. */
	rig_change(RIG, "new");
	ASSERT_EQ(IOLINK_REPORT_PROGRESS, iolink_storage_wait(RIG->storage, STAND_PATIENCE));
	rig_stop(RIG);
	CHECK_TEXT("old", rig_stored(RIG));
	rig_supervise(RIG, BOTH, 0);
	REPORTS("uploaded done");
	OUTCOME("operate", "new", "new");
	ASSERT_EQ(1, DEV->stats.storage_breaks);
	ASSERT_EQ(1, DEV->stats.startups);

	ASSERT_EQ(0, iolink_storage_process(RIG->storage));
	watched.fd = iolink_storage_get_fd(RIG->storage);
	ASSERT_EQ(0, poll(&watched, 1, 200));
}

TEST_F(storage, open_block_of_another_client_goes_first) {
	rig_commission(RIG, BOTH);
	ASSERT_OK(iolink_port_claim(STAND->port, IOLINK_CLAIM_PARAMETERS));
	rig_change(RIG, "new");
	ASSERT_TRUE(rig_is_quiet(RIG));
	ASSERT_STREQ("", RIG->requests);
	ASSERT_OK(iolink_port_unclaim(STAND->port, IOLINK_CLAIM_PARAMETERS));
	REPORTS("uploaded done");
}

TEST_F(storage, transfer_ends_with_its_link) {
	rig_commission(RIG, BOTH);
	rig_change(RIG, "new");
	ASSERT_EQ(IOLINK_REPORT_PROGRESS, iolink_storage_wait(RIG->storage, STAND_PATIENCE));
	rig_swap(RIG, "B", FRESH, false);
	REPORTS("failed");
	REPORTS("downloaded done");
	OUTCOME("operate", "old", "old");
}

TEST_F(storage, link_that_ends_during_the_checks_is_not_reported) {
	rig_commission(RIG, BOTH);
	ASSERT_OK(iolink_port_claim(STAND->port, IOLINK_CLAIM_PARAMETERS));
	rig_change(RIG, "new");
	ASSERT_TRUE(rig_is_quiet(RIG));
	rig_swap(RIG, "B", FRESH, false);
	ASSERT_OK(iolink_port_unclaim(STAND->port, IOLINK_CLAIM_PARAMETERS));
	REPORTS("downloaded done");
}

TEST_F(storage, fault_of_another_client_keeps_the_gate_shut) {
	uint8_t appears = iolink_port_qualifier(IOLINK_EVENT_APPEARS, IOLINK_EVENT_ERROR);
	uint8_t goes = iolink_port_qualifier(IOLINK_EVENT_DISAPPEARS, IOLINK_EVENT_ERROR);
	uint32_t generation;

	rig_commission(RIG, BOTH);
	rig_swap(RIG, "B", FRESH, false);
	ASSERT_EQ(IOLINK_REPORT_PROGRESS, iolink_storage_wait(RIG->storage, STAND_PATIENCE));
	generation = iolink_storage_get_generation(RIG->storage);
	ASSERT_OK(iolink_port_post_event(STAND->port, generation, appears, 0x1f80));
	REPORTS("downloaded failed");
	ASSERT_TRUE(rig_is_quiet(RIG));
	OUTCOME("fault 1f80", "old", "old");
	ASSERT_OK(iolink_port_post_event(STAND->port, generation, goes, 0x1f80));
	REPORTS("done");
	OUTCOME("operate", "old", "old");
}

static int stop_at_second(void *user, size_t done, size_t total, uint16_t index)
{
	return index == STAND_INDEX_OCTETS;
}

TEST_F(storage, cancelled_download_changes_nothing) {
	struct iolink_storage *storage = iolink_storage_new(STAND->port, RIG->store);

	rig_commission(RIG, BOTH);
	ASSERT_OK(write_tag(STAND->port, "new"));
	ASSERT_OK(iolink_port_claim(STAND->port, IOLINK_CLAIM_PARAMETERS));
	EXPECT_FAILS(iolink_storage_run(storage, IOLINK_STORAGE_DOWNLOAD, stop_at_second, NULL),
		     ECANCELED, "cancelled");
	iolink_storage_free(storage);
	ASSERT_EQ(1, DEV->stats.storage_breaks);
	ASSERT_EQ(IOLINK_CLAIM_PARAMETERS,
		  iolink_info_get_claims(iolink_port_read_info(STAND->port)));
	OUTCOME("operate", "new", "old");
}

static int serve_list(struct simdev *dev, struct simdev_request *req)
{
	const struct simdev_value *list = dev->priv;

	if (req->index != 0x99 && (req->index != SIMDEV_INDEX_STORAGE || req->subindex != 5))
		return SIMDEV_PASS;
	req->len = list->len;
	memcpy(req->data, list->data, list->len);
	return 0;
}

TEST_F(storage, odd_index_lists_are_read_or_refused) {
	static const struct simdev_ops ops = { .request = serve_list };
	struct {
		struct simdev_value list;
		int errnum;
	} cases[] = {
		{ { 212, { 0, 0x18, 0, 0, 0x40, 0 } }, 0 }, /* padded */
		{ { 6, { 0, 0x18, 0, 0, 0x40, 0 } }, 0 }, /* without an end marker */
		{ { 4, { 0, 0x18, 0, 0 } }, EPROTO }, /* cut off */
		{ { 5, { 0, 0x18, 0, 0, 0x99 } }, EPROTO }, /* leads to itself */
	};

	rig_commission(RIG, BOTH);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		simdev_wire_lock(&STAND->wire);
		DEV->ops = &ops;
		DEV->priv = &cases[i].list;
		simdev_wire_unlock(&STAND->wire);
		ASSERT_EQ(cases[i].errnum, rig_task(RIG, IOLINK_STORAGE_UPLOAD));
		OUTCOME("operate", "old", "old");
	}
}

/* One thread serves all, and port 0 has a device that stays busy until the others are through. */
TEST(eight_ports_restore_side_by_side) {
	static struct rig rigs[STAND_PORTS];
	struct pollfd fds[STAND_PORTS];
	unsigned int restored = 0;

	for (int i = 0; i < STAND_PORTS; i++) {
		rig_open(&rigs[i], i);
		rig_commission(&rigs[i], BOTH);
		fds[i] = (struct pollfd){ iolink_storage_get_fd(rigs[i].storage), POLLIN };
	}
	for (int i = 0; i < STAND_PORTS; i++) {
		struct simdev *dev = rig_make(&rigs[i], RIG_DEVICE_ID, "B", FRESH);

		dev->faults.busy_replies = i ? 0 : SIMDEV_FOREVER;
		ASSERT_EQ(0, stand_set(&rigs[i].stand, "isdu-timeout 60s"));
		rig_plug(&rigs[i]);
	}
	while (restored != 0xff) {
		ASSERT_LT(0, poll(fds, STAND_PORTS, 20000));
		for (int i = 0, report; i < STAND_PORTS; i++)
			while (fds[i].revents &&
			       (report = iolink_storage_process(rigs[i].storage))) {
				ASSERT_TRUE(report > 0 && report != IOLINK_REPORT_FAILED);
				restored |= (report == IOLINK_REPORT_DONE) << i;
			}
		if (restored == 0xfe) {
			simdev_wire_lock(&rigs[0].stand.wire);
			rigs[0].stand.dev.faults.busy_replies = 0;
			simdev_wire_unlock(&rigs[0].stand.wire);
		}
	}
	for (int i = 0; i < STAND_PORTS; i++) {
		const char *tag = rig_tag(&rigs[i]);

		EXPECT_STREQ("old", tag);
		rig_close(&rigs[i]);
	}
}

TEST_HARNESS_MAIN
