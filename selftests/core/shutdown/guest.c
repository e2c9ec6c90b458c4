// SPDX-License-Identifier: GPL-2.0
/*
 * Power the virtual machine off, and report what the ports were left with. Processes run on during
 * a shutdown, and the chip of port 0 is stopped last; its device stalls, which gives time to look.
 */
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/reboot.h>

#include "../support/bench.h"
#include "kselftest.h"

#define FIRST_PORT 2
#define OCTETS	   0xa55a

static const struct subject {
	const char *failsafe;
	bool digital;
	unsigned int before;
	unsigned int after;
	bool powered;
} subjects[] = {
	{ "off", false, VALID | OCTETS, 0, false },
	{ "invalid", false, VALID | OCTETS, OCTETS, false },
	{ "pattern failsafe-pattern 1234", false, VALID | OCTETS, VALID | 0x1234, true },
	{ "off", true, 1, 0, false },
	{ "hold", true, 1, 1, true },
	{ "pattern failsafe-pattern 01", true, 0, 1, true },
};

static struct bench benches[ARRAY_SIZE(subjects)];

static unsigned int outputs(const struct subject *subject, struct bench *bench)
{
	return subject->digital ? stand_sim_get(&bench->stand, "cq") : bench_seen(bench).outputs;
}

static bool drive(const struct subject *subject, struct bench *bench, uint32_t id)
{
	int fd = port_open(id, O_RDWR);
	char settings[64];

	snprintf(settings, sizeof(settings), "failsafe %s", subject->failsafe);
	if (stand_open(&bench->stand, id) || stand_set(&bench->stand, settings))
		return false;
	if (subject->digital)
		bench_reach(bench, BENCH_DIGITAL, IOLINK_STATE_DIGITAL_OUT);
	else
		bench_operate(bench);
	if (port_claim(fd, IOLINK_CLAIM_OUTPUTS) ||
	    port_enable(fd, bench->generation, subject->digital ? 1 : 2, subject->before, 0))
		return false;
	sleep_ms(5 * BENCH_CYCLE_MS);
	return outputs(subject, bench) == subject->before;
}

static void judge(const struct subject *subject, struct bench *bench)
{
	bool tapped = !stand_tap(&bench->stand);

	sleep_ms(3 * BENCH_CYCLE_MS);
	ksft_test_result(tapped && !bench_count(bench, IOLINK_SIM_FRAME) &&
				 outputs(subject, bench) == subject->after &&
				 stand_sim_get(&bench->stand, "lplus") == subject->powered,
			 "%s with the fail-safe %s\n", subject->digital ? "digital output" : "link",
			 subject->failsafe);
}

static void *power_off(void *arg)
{
	reboot(RB_POWER_OFF);
	ksft_exit_fail_msg("cannot power off: %s\n", strerror(errno));
}

int main(void)
{
	static struct bench brake;
	pthread_t thread;

	ksft_print_header();
	if (!getenv("IOLINK_VM_KERNEL"))
		ksft_exit_skip("this powers the machine off, and runs only in a virtual one\n");
	ksft_set_plan(ARRAY_SIZE(subjects));

	if (stand_open(&brake.stand, 0) || !bench_operate(&brake))
		ksft_exit_fail_msg("port 0 does not operate\n");
	for (size_t i = 0; i < ARRAY_SIZE(subjects); i++)
		if (!drive(&subjects[i], &benches[i], FIRST_PORT + i))
			ksft_exit_fail_msg("port %zu cannot be driven\n", FIRST_PORT + i);

	simdev_wire_lock(&brake.stand.wire);
	if (pthread_create(&thread, NULL, power_off, NULL))
		ksft_exit_fail_msg("no thread\n");
	while (!bench_shows(&brake, "cycle_us", ""))
		sleep_ms(BENCH_CYCLE_MS);

	for (size_t i = 0; i < ARRAY_SIZE(subjects); i++)
		judge(&subjects[i], &benches[i]);
	pause();
}
