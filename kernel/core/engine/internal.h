/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the files of the protocol engine offer one another
 *
 * Each user of the on-request slot has two functions. _request() returns the MC and, for a write,
 * fills in @od, which comes zeroed. _reply() is called once that message has been answered, with
 * the octets read, and returns &enum iolink_news. Neither sees a repetition.
 */
#ifndef _IOLINK_ENGINE_INTERNAL_H
#define _IOLINK_ENGINE_INTERNAL_H

#include <linux/string.h>

#include "engine.h"
#include "wire.h"

/* engine.c */
u32 iolink_dl_set_status(struct iolink_engine *engine, enum iolink_state state,
			 enum iolink_reason reason, enum iolink_step step);
u32 iolink_dl_link_up(struct iolink_engine *engine, enum iolink_rate rate, u64 last_start);
u32 iolink_dl_transfer_end(struct iolink_engine *engine, enum iolink_result result, u16 error_type);

static inline bool iolink_dl_transferring(const struct iolink_dl_link *link)
{
	return link->isdu.phase != IOLINK_ISDU_NONE || link->page.len;
}

static inline u8 iolink_dl_command(u8 *od, u8 command)
{
	od[0] = command;
	return IOLINK_MC_PAGE | IOLINK_DP_COMMAND;
}

/* mseq.c */
u8 iolink_dl_xor(const u8 *data, unsigned int len);
int iolink_dl_pd_bits(u8 code);
u32 iolink_dl_cycle_us(u8 code);
u8 iolink_dl_cycle_code(u32 us);
u32 iolink_dl_initcyc_ns(const struct iolink_dl_format *format, enum iolink_rate rate);
enum iolink_mseq iolink_dl_select_preoperate(u8 code, struct iolink_dl_format *format);
enum iolink_mseq iolink_dl_select_operate(u8 code, bool legacy, u8 in_len, u8 out_len,
					  struct iolink_dl_format *format);
bool iolink_dl_choose_cycle(const struct iolink_engine_config *config,
			    const struct iolink_identity *identity,
			    const struct iolink_dl_format *format, struct iolink_cycle *cycle);

/* The checksum of a message whose octets, with the checksum bits zero, XOR to @sum (A.1.6) */
static inline u8 iolink_dl_checksum(u8 sum)
{
	unsigned int d = sum ^ IOLINK_CHECKSUM_SEED;
	unsigned int pairs = (d ^ d >> 1) & 0x55;
	unsigned int halves = d ^ d >> 4;

	pairs = (pairs | pairs >> 1) & 0x33;
	return ((halves ^ halves >> 2) & 0x03) << 4 | ((pairs | pairs >> 2) & 0x0f);
}

/* wakeup.c */
void iolink_dl_wakeup_begin(struct iolink_engine *engine, u64 when);
void iolink_dl_wakeup_again(struct iolink_engine *engine, u64 line_free);
enum iolink_job iolink_dl_wakeup_job(const struct iolink_engine *engine);
u32 iolink_dl_probe_failed(struct iolink_engine *engine, u64 start);

/* startup.c */
u32 iolink_dl_startup_begin(struct iolink_engine *engine);
u8 iolink_dl_startup_request(struct iolink_engine *engine, u8 *od);
u32 iolink_dl_startup_reply(struct iolink_engine *engine, const u8 *od);

/* Whether start-up has come to rest: in OPERATE, at the gate, or with a refused device */
static inline bool iolink_dl_startup_rests(const struct iolink_dl_link *link)
{
	return link->startup.step == IOLINK_STEP_OPERATE ||
	       link->startup.step == IOLINK_STEP_GATE || link->startup.step == IOLINK_STEP_NONE;
}

/* pd.c */
void iolink_dl_outputs_latch(struct iolink_dl_outputs *outputs);
bool iolink_dl_outputs_settled(const struct iolink_dl_outputs *outputs);
u32 iolink_dl_pd_reply(struct iolink_engine *engine, const u8 *in, u8 cks);
u8 iolink_dl_piece_request(struct iolink_engine *engine, u8 *pair);
u32 iolink_dl_interleaved_reply(struct iolink_engine *engine, const u8 *reply, u8 cks);

/* The MasterCommand that the outputs need next, or 0 */
static inline u8 iolink_dl_outputs_command(const struct iolink_dl_outputs *outputs)
{
	if (outputs->device_valid)
		return outputs->wanted_valid ? 0 : IOLINK_MCMD_OPERATE;
	return outputs->wire_valid && !outputs->in_transit ? IOLINK_MCMD_OUTPUTS_VALID : 0;
}

/* isdu.c */
u32 iolink_dl_isdu_submit(struct iolink_engine *engine);
void iolink_dl_isdu_abort(struct iolink_dl_isdu *isdu);
u32 iolink_dl_isdu_legacy_event(struct iolink_engine *engine, u16 code);
u8 iolink_dl_isdu_request(struct iolink_engine *engine, u8 *od);
u32 iolink_dl_isdu_reply(struct iolink_engine *engine, const u8 *od, u64 start);
u8 iolink_dl_isdu_close_request(const struct iolink_dl_isdu *isdu);
void iolink_dl_isdu_close_reply(struct iolink_dl_isdu *isdu);

/* page.c */
bool iolink_dl_page_serves(const struct iolink_engine *engine);
u32 iolink_dl_page_submit(struct iolink_engine *engine);
u8 iolink_dl_page_request(struct iolink_engine *engine, u8 *od);
u32 iolink_dl_page_reply(struct iolink_engine *engine, const u8 *od);

/* event.c */
u8 iolink_dl_event_request(const struct iolink_dl_events *events);
u32 iolink_dl_event_reply(struct iolink_engine *engine, const u8 *od);

static inline void iolink_dl_event_flagged(struct iolink_dl_events *events)
{
	if (events->phase == IOLINK_EVENT_PHASE_NONE && !events->yielding)
		events->phase = IOLINK_EVENT_PHASE_STATUS;
}

#endif /* _IOLINK_ENGINE_INTERNAL_H */
