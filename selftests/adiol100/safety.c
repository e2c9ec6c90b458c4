// SPDX-License-Identifier: GPL-2.0
/* What a device sees when its outputs lose their owner, their driver or their host */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "runner.h"
#include "trial.h"

static const uint8_t live[] = { 0xa5, 0x5a };

static const struct {
	const char *settings;
	bool valid;
	uint8_t data[sizeof(live)];
} fail_safes[] = {
	{ "failsafe off", false, { 0, 0 } },
	{ "failsafe pattern failsafe-pattern 1234", true, { 0x12, 0x34 } },
};

static bool device_has(struct trial *t, bool valid, const uint8_t *data)
{
	return device_now(t)->pd_out_valid == valid && !memcmp(t->seen.pd_out, data, sizeof(live));
}

static void await_outputs(struct trial *t, bool valid, const uint8_t *data)
{
	for (int tries = 0; tries < 8 && !device_has(t, valid, data); tries++)
		await_mseqs(t, 1);
	CHECK(device_has(t, valid, data));
}

static void drive(struct trial *t, const char *settings)
{
	set_lengths(t, 1, sizeof(live), 1);
	set_port(t, settings);
	operate(t);
	enable_outputs(t, live, sizeof(live));
	await_outputs(t, true, live);
}

/* The frames that begin after @since, until the wire has been quiet for many cycles */
static unsigned int count_last_frames(struct trial *t, uint64_t since)
{
	struct iolink_sim_record record;
	unsigned int count = 0;

	while (count < 10 && stand_tap_next(&t->stand, &record, 500)) {
		trace_add(&t->trace, &record);
		count += record.type == IOLINK_SIM_FRAME && record.start_ns > since;
	}
	return count;
}

CASE(owner_lets_go, COUNT(fail_safes), CHIP)
{
	drive(t, fail_safes[t->variant].settings);
	CHECK(!iolink_port_unclaim(t->stand.port, IOLINK_CLAIM_OUTPUTS));
	await_outputs(t, fail_safes[t->variant].valid, fail_safes[t->variant].data);
}

static bool tell_driver(const char *verb, const char *device)
{
	char path[64];
	bool done;
	int fd;

	snprintf(path, sizeof(path), "/sys/bus/spi/drivers/adiol100/%s", verb);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	done = write(fd, device, strlen(device)) > 0;
	close(fd);
	return done;
}

CASE(driver_is_unbound, COUNT(fail_safes), ANY_RATE | WHOLE_BOARD)
{
	bool valid = fail_safes[t->variant].valid;
	const struct mseq *last;
	unsigned int frames;
	long long lplus;
	char device[32];

	snprintf(device, sizeof(device), "%s", stand_sim_text(&t->stand, "../device_name"));
	drive(t, fail_safes[t->variant].settings);
	CHECK(tell_driver("unbind", device));
	frames = count_last_frames(t, stand_now_ns());
	lplus = stand_sim_get(&t->stand, "lplus");
	CHECK(tell_driver("bind", device));

	/* Only a fail-safe with live outputs keeps the device powered. */
	CHECK_EQ(frames, 0);
	CHECK_EQ(lplus, valid);
	last = &t->trace.mseqs[t->trace.num_mseqs - 1];
	CHECK(!memcmp(last->frame.data + 2, fail_safes[t->variant].data, sizeof(live)));
}

/* To the chip, a host that has died is a bus on which nothing arrives. */
CASE(dead_host_falls_silent, 2, ANY_RATE | CHIP | WHOLE_BOARD)
{
	unsigned int frames;

	t->disturbed = true;
	drive(t, t->variant ? "offloads rate-search" : "offloads " DEFAULT_OFFLOADS);
	await_mseqs(t, 4);
	set_board("fail_transfers", "-1");
	frames = count_last_frames(t, stand_now_ns());
	set_board("fail_transfers", "0");

	/* The chip's timer may still send what was loaded, once. */
	CHECK_RANGE(frames, 0, t->variant ? 0 : 1);
	await_pulses(t, 2);
	await_state(t, IOLINK_STATE_OPERATE);
	await_mseqs(t, 2);
	CHECK(!device_now(t)->pd_out_valid);
}
