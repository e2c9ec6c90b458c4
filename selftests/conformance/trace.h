/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the tap has seen, as records and as a transcript with a word for each happening:
 *
 *	WU	a wake-up pulse
 *	a3	a read, by its MC; a run of answered IDLE messages is a single "f1"
 *	20=95	a write, by its MC and its first on-request octet
 *	a3!	no reply, or a damaged one
 *
 * Probes at other rates than the device's are left out. A pattern is a run of words; ".." in it
 * stands for anything, and "^" for the beginning or the latest mark.
 */
#ifndef SELFTESTS_TRACE_H
#define SELFTESTS_TRACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <linux/iolink_sim.h>

#define TRACE_MAX 8192

enum trace_mode {
	TRACE_PROBING,
	TRACE_STARTUP,
	TRACE_PREOPERATE,
	TRACE_OPERATE
};

struct mseq {
	struct iolink_sim_record frame;
	struct iolink_sim_record reply; /* of length 0 for silence */
	enum trace_mode mode; /* in which it was sent */
	unsigned int od_at; /* where the on-request data of a write begins */
	bool good;
};

struct trace {
	uint32_t rate;
	unsigned int out_len;
	struct mseq *mseqs;
	size_t num_mseqs; /* those that are over */
	struct iolink_sim_record pulses[32];
	size_t num_pulses;
	bool incomplete; /* records were lost, or there is no room for them */

	/* private: */
	enum trace_mode mode;
	bool open;
	char *text;
	size_t len;
	size_t mark;
};

bool trace_init(struct trace *trace, uint32_t rate);
void trace_free(struct trace *trace);
void trace_add(struct trace *trace, const struct iolink_sim_record *record);
void trace_mark(struct trace *trace);
bool trace_matches(const struct trace *trace, const char *pattern);
const char *trace_tail(const struct trace *trace);

/* Whether the message whose octet @at carries the checksum has the right one */
bool checksum_holds(const uint8_t *data, size_t len, size_t at);

#endif /* SELFTESTS_TRACE_H */
