// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "trace.h"

#define TEXT_SIZE (8 * TRACE_MAX)
#define TAIL_LEN  400

#define DAMAGE                                                                 \
	(IOLINK_SIM_F_PARITY | IOLINK_SIM_F_FRAMING | IOLINK_SIM_F_CORRUPTED | \
	 IOLINK_SIM_F_DROPPED | IOLINK_SIM_F_UNHEARD)

/* A.1.6: the bits of the sum that each bit of the checksum covers */
bool checksum_holds(const uint8_t *data, size_t len, size_t at)
{
	static const uint8_t covered[] = { 0x03, 0x0c, 0x30, 0xc0, 0x55, 0xaa };
	unsigned int sum = 0x52, checksum = 0;

	for (size_t i = 0; i < len; i++)
		sum ^= i == at ? data[i] & 0xc0 : data[i];
	for (size_t bit = 0; bit < sizeof(covered); bit++)
		checksum |= __builtin_parity(sum & covered[bit]) << bit;
	return checksum == (data[at] & 0x3f);
}

static void say(struct trace *trace, const char *word)
{
	trace->len = stpcpy(stpcpy(trace->text + trace->len, word), " ") - trace->text;
}

bool trace_init(struct trace *trace, uint32_t rate)
{
	*trace = (struct trace){
		.rate = rate,
		.mseqs = malloc((TRACE_MAX + 1) * sizeof(*trace->mseqs)),
		.text = malloc(TEXT_SIZE),
	};
	if (!trace->mseqs || !trace->text)
		return false;
	say(trace, " ^");
	return true;
}

void trace_free(struct trace *trace)
{
	free(trace->mseqs);
	free(trace->text);
}

void trace_mark(struct trace *trace)
{
	trace->mark = trace->len - 1;
	say(trace, "^");
}

static void follow_mode(struct trace *trace, const struct mseq *mseq)
{
	uint8_t command = mseq->frame.data[0] == 0x20 ? mseq->frame.data[mseq->od_at] : 0;

	if (trace->mode == TRACE_PROBING || command == 0x97)
		trace->mode = TRACE_STARTUP;
	else if (command == 0x9a)
		trace->mode = TRACE_PREOPERATE;
	else if (command == 0x99)
		trace->mode = TRACE_OPERATE;
}

static void close_mseq(struct trace *trace)
{
	const struct mseq *mseq = &trace->mseqs[trace->num_mseqs];
	const char *verdict;
	char word[8];
	uint8_t mc;

	if (!trace->open)
		return;
	trace->open = false;
	trace->num_mseqs++;
	if (mseq->good)
		follow_mode(trace, mseq);
	if (mseq->frame.rate != trace->rate)
		return;

	mc = mseq->frame.data[0];
	verdict = mseq->good ? "" : "!";
	if (mc & 0x80)
		snprintf(word, sizeof(word), "%02x%s", mc, verdict);
	else
		snprintf(word, sizeof(word), "%02x=%02x%s", mc, mseq->frame.data[mseq->od_at],
			 verdict);
	if (strcmp(word, "f1") || strcmp(trace->text + trace->len - 3, "f1 "))
		say(trace, word);
}

void trace_add(struct trace *trace, const struct iolink_sim_record *record)
{
	struct mseq *mseq = &trace->mseqs[trace->num_mseqs];

	if (record->lost || trace->num_mseqs >= TRACE_MAX - 1 ||
	    trace->num_pulses == sizeof(trace->pulses) / sizeof(*record)) {
		trace->incomplete = true;
	} else if (record->type == IOLINK_SIM_WAKEUP) {
		close_mseq(trace);
		trace->pulses[trace->num_pulses++] = *record;
		trace->mode = TRACE_PROBING;
		say(trace, "WU");
	} else if (record->type == IOLINK_SIM_FRAME) {
		close_mseq(trace);
		trace->mseqs[trace->num_mseqs] = (struct mseq){
			.frame = *record,
			.mode = trace->mode,
			.od_at = 2 + (record->data[1] >> 6 == 2 ? trace->out_len : 0),
		};
		trace->open = true;
	} else if (record->type == IOLINK_SIM_REPLY && trace->open &&
		   record->frame == mseq->frame.frame) {
		mseq->reply = *record;
		mseq->good = record->len && !(record->flags & DAMAGE) &&
			     checksum_holds(record->data, record->len, record->len - 1);
		close_mseq(trace);
	}
}

bool trace_matches(const struct trace *trace, const char *pattern)
{
	const char *text = trace->text + trace->mark;
	char run[1024];

	for (;;) {
		const char *gap = strstr(pattern, " .. ");
		int len = gap ? gap - pattern : strlen(pattern);

		snprintf(run, sizeof(run), " %.*s ", len, pattern);
		text = strstr(text, run);
		if (!text || !gap)
			return text;
		text += len + 1;
		pattern = gap + strlen(" .. ");
	}
}

const char *trace_tail(const struct trace *trace)
{
	if (!trace->len)
		return "";
	return trace->text + (trace->len > TAIL_LEN ? trace->len - TAIL_LEN : 0);
}
