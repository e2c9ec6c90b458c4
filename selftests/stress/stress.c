// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: stress [WORD]
 *
 * A crowd of clients uses four ports while the ground is taken from under it. After each upheaval
 * the ports have to give samples and finish ISDUs again. The debug kernel judges the rest.
 * WORD selects the upheavals that have it in their name, and IOLINK_STRESS_SEED varies all
 * choices, although not how they interleave.
 */
#include <string.h>
#include <sys/mman.h>

#include "kselftest.h"
#include "stress.h"

/* After each upheaval */
#define SAMPLES_DUE  40
#define REQUESTS_DUE 4
/* In a whole run */
#define SAMPLES_MIN  1000
#define REQUESTS_MIN 100

struct tally *tally;

static bool steady_ports_operate(void)
{
	for (uint32_t id = 0; id < STEADY_PORTS; id++)
		if (strcmp(get("/sys/class/iolink/iolink%u/state", id), "operate"))
			return false;
	return true;
}

static bool await_work(void)
{
	uint64_t deadline = stand_now_ns() + PATIENCE_SEC * IOLINK_SEC;
	unsigned int samples = tally->samples, requests = tally->requests;

	while (tally->samples - samples < SAMPLES_DUE ||
	       tally->requests - requests < REQUESTS_DUE || !steady_ports_operate()) {
		if (stand_now_ns() > deadline) {
			fail("only %u samples and %u ISDUs in %d s", tally->samples - samples,
			     tally->requests - requests, PATIENCE_SEC);
			for (uint32_t id = 0; id < PORTS; id++)
				ksft_print_msg("port %u: %s\n", id,
					       get("/sys/class/iolink/iolink%u/reason", id));
			return false;
		}
		usleep(200000);
	}
	return true;
}

static void check_minimums(bool whole_run)
{
	const struct minimum {
		const char *what;
		unsigned int count, least;
	} minimums[] = {
		{ "valid samples", tally->samples, SAMPLES_MIN },
		{ "finished ISDUs", tally->requests, REQUESTS_MIN },
		{ "written outputs", tally->outputs, 20 },
		{ "changed settings", tally->changes, 20 },
		{ "requested lines", tally->lines, 3 },
		{ "notifications", tally->notifications, 50 },
		{ "malformed ioctls", tally->bad_ioctls, 500 },
		{ "malformed messages", tally->bad_messages, 500 },
		{ "calls short of memory", tally->failed_allocations, 50 },
		{ "failed probes", tally->failed_probes, 10 },
		{ "killed clients", tally->kills, 40 },
	};

	for (const struct minimum *m = minimums; m < minimums + LEN(minimums); m++)
		if (whole_run && m->count < m->least)
			fail("only %u %s, not %u", m->count, m->what, m->least);
		else
			ksft_print_msg("%u %s (at least %u)\n", m->count, m->what, m->least);
}

static void conclude(const char *name)
{
	ksft_test_result(!atomic_exchange(&tally->failures, 0), "%s\n", name);
}

int main(int argc, char **argv)
{
	const char *seed_text = getenv("IOLINK_STRESS_SEED") ?: "1";
	const char *word = argc > 1 ? argv[1] : "";
	unsigned int plan = 1;
	uint32_t seed;

	ksft_print_header();
	if (iolink_parse_number(NULL, seed_text, UINT32_MAX, &seed))
		ksft_exit_fail_msg("IOLINK_STRESS_SEED is not a number\n");
	tally = mmap(NULL, sizeof(*tally), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		     0);
	if (tally == MAP_FAILED)
		ksft_exit_fail_msg("no shared memory\n");
	for (const struct upheaval *upheaval = upheavals; upheaval->name; upheaval++)
		plan += !!strstr(upheaval->name, word);
	if (plan == 1)
		ksft_exit_fail_msg("no upheaval has \"%s\" in its name\n", word);
	ksft_set_plan(plan);
	ksft_print_msg("seed %u\n", seed);
	srand48(seed);

	equip_board();
	crowd_start();
	if (!await_work())
		ksft_exit_fail_msg("the ports do not start\n");

	for (const struct upheaval *upheaval = upheavals; upheaval->name; upheaval++) {
		if (!strstr(upheaval->name, word))
			continue;
		for (unsigned int i = 0; i < upheaval->repeats; i++) {
			upheaval->run();
			if (!await_work())
				break;
		}
		conclude(upheaval->name);
	}

	crowd_stop();
	check_minimums(!*word);
	conclude("the crowd has done its work");
	ksft_finished();
}
