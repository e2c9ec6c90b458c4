// SPDX-License-Identifier: GPL-2.0
/* The passes of the conformance suite. Documentation/conformance.rst describes them. */
#include "runner.h"
#include "trial.h"

/* Name, offloads, flags, every rate */
static const struct pass usual = { "usual offloads", DEFAULT_OFFLOADS, 0, true };
static const struct pass brief = { "no offloads", "none", CHIP, false };

static const struct pass other_offloads[] = {
	{ "no offloads", "none", 0, true },
	{ "all offloads", "checksum," DEFAULT_OFFLOADS, 0, true },
	{ "rate search only", "rate-search", CHIP, true },
	{ "cycle timer only", "cycle-timer", CHIP, true },
	{ "checksum only", "checksum", CHIP, true },
	{ "no rate search", "checksum,cycle-timer", CHIP, true },
	{ "no cycle timer", "checksum,rate-search", CHIP, true },
};

static const struct pass per_quirk = { "usual offloads", DEFAULT_OFFLOADS, CHIP, true };

/* The least that the ADIOL100 works with, which stands in for "no offloads" there */
static const struct pass least = { "least offloads", "rate-search", 0, true };
static const struct pass cross_section = { "usual offloads", DEFAULT_OFFLOADS, CHIP, false };

static void rebuild(const char *model, const char *bus_hz, bool limited)
{
	set_board("live", "0");
	set_board("bus_hz", bus_hz);
	set_model(model, limited);
}

static void run_matrix(void)
{
	run_pass(&usual);
	for (size_t i = 0; i < COUNT(other_offloads); i++)
		run_pass(&other_offloads[i]);
	run_pass_with_all_quirks(&usual);
	run_pass_per_quirk(&per_quirk);
}

int main(int argc, char **argv)
{
	bool full = runner_begin(argc, argv);

	if (full) {
		run_matrix();
	} else {
		run_pass(&usual);
		run_pass(&brief);
	}

	/* Its commands are longer, and at 10 MHz short cycles delay each other too much. */
	rebuild("adiol100", "20000000", true);
	if (full) {
		run_matrix();
		run_pass(&least);
	} else {
		run_pass(&cross_section);
	}
	rebuild(DEFAULT_MODEL, "10000000", false);
	return runner_end();
}
