// SPDX-License-Identifier: GPL-2.0
/*
 * Process data and its validity, in one M-sequence or interleaved (7.3.4, 7.3.7)
 *
 * Output octets travel in every cycle, and their validity as a MasterCommand. The specification
 * does not say which of the two a device applies first, so they never change together.
 */
#include <linux/math.h>

#include "internal.h"

#define PIECE_LEN 2

void iolink_engine_set_outputs(struct iolink_engine *engine, const u8 *data, bool valid)
{
	struct iolink_dl_link *link = &engine->priv.link;
	struct iolink_dl_outputs *outputs = &link->outputs;
	unsigned int len = engine->identity.pdout_len;

	/* These cannot be meant for this device, or it will never be allowed to use them. */
	if (!engine->identity.known || link->startup.fault ||
	    (link->leaving && engine->priv.mode != IOLINK_DL_OPERATE))
		return;
	if (valid == outputs->wanted_valid && !memcmp(outputs->wanted, data, len))
		return;

	memcpy(outputs->wanted, data, len);
	outputs->wanted_valid = valid;
	outputs->changed = true;
	if (!valid)
		outputs->wire_valid = false;
}

/* Begin to send what was last set. Beyond the device's length, both buffers stay zero. */
void iolink_dl_outputs_latch(struct iolink_dl_outputs *outputs)
{
	memcpy(outputs->wire, outputs->wanted, IOLINK_PD_MAX);
	outputs->wire_xor = iolink_dl_xor(outputs->wire, IOLINK_PD_MAX);
	outputs->wire_valid = outputs->wanted_valid;
	outputs->changed = false;
	outputs->in_transit = true;
}

/* Whether the device has what was last set */
bool iolink_dl_outputs_settled(const struct iolink_dl_outputs *outputs)
{
	return !outputs->changed && !outputs->in_transit &&
	       outputs->device_valid == outputs->wanted_valid;
}

static bool marked_invalid(const struct iolink_dl_link *link, u8 cks)
{
	return (cks & IOLINK_CKS_INVALID) || link->events.input_invalid;
}

static inline u32 complete_exchange(struct iolink_engine *engine, const u8 *in,
				    enum iolink_validity validity, bool retried)
{
	struct iolink_dl_outputs *outputs = &engine->priv.link.outputs;
	struct iolink_process_data *pd = &engine->pd;

	outputs->in_transit = false;
	if (engine->state != IOLINK_STATE_OPERATE)
		return 0;

	pd->validity = validity;
	pd->retried = retried;
	pd->out_valid = outputs->device_valid;
	memcpy(pd->out, outputs->wire, IOLINK_PD_MAX);
	memcpy(pd->in, in, engine->identity.pdin_len);
	return IOLINK_NEWS_SAMPLE;
}

u32 iolink_dl_pd_reply(struct iolink_engine *engine, const u8 *in, u8 cks)
{
	const struct iolink_dl_link *link = &engine->priv.link;

	return complete_exchange(engine, in,
				 marked_invalid(link, cks) ? IOLINK_INVALID_BY_DEVICE :
							     IOLINK_VALID,
				 link->failures);
}

static unsigned int pieces(unsigned int len)
{
	return DIV_ROUND_UP(len, PIECE_LEN);
}

/* The MC of the next TYPE_1_1 message. For a write, this fills in @pair. */
u8 iolink_dl_piece_request(struct iolink_engine *engine, u8 *pair)
{
	struct iolink_dl_link *link = &engine->priv.link;
	struct iolink_dl_outputs *outputs = &link->outputs;
	unsigned int in_pieces = pieces(engine->identity.pdin_len);
	unsigned int piece = link->interleave.piece;
	unsigned int offset;

	/* All pieces come from one setting. Without outputs there is still a validity to take. */
	if (piece == (engine->identity.pdout_len ? in_pieces : 0) && outputs->changed &&
	    !iolink_dl_outputs_command(outputs))
		iolink_dl_outputs_latch(outputs);

	if (piece < in_pieces)
		return IOLINK_MC_READ | IOLINK_MC_PROCESS | piece * PIECE_LEN;

	offset = (piece - in_pieces) * PIECE_LEN;
	memcpy(pair, &outputs->wire[offset], PIECE_LEN);
	return IOLINK_MC_PROCESS | offset;
}

/* For the replies to TYPE_1_1 and TYPE_1_2 alike */
u32 iolink_dl_interleaved_reply(struct iolink_engine *engine, const u8 *reply, u8 cks)
{
	struct iolink_dl_link *link = &engine->priv.link;
	struct iolink_dl_interleave *cycle = &link->interleave;
	unsigned int in_pieces = pieces(engine->identity.pdin_len);
	u32 news;

	if (link->failures)
		cycle->retried = true;
	/* Between two process data cycles, a mark says nothing about the one to come. */
	if (marked_invalid(link, cks) && (cycle->piece || !cycle->od_turn))
		cycle->validity = IOLINK_INVALID_BY_DEVICE;

	cycle->od_turn = !cycle->od_turn;
	if (link->slot != IOLINK_SLOT_ABSENT)
		return 0;

	if (cycle->piece < in_pieces) {
		memcpy(&cycle->in[cycle->piece * PIECE_LEN], reply, PIECE_LEN);
		/* The device may have moved on to a newer input meanwhile (11.6.3). */
		if (link->failures && cycle->validity == IOLINK_VALID)
			cycle->validity = IOLINK_INVALID_DISTURBED;
	}
	if (++cycle->piece < in_pieces + pieces(engine->identity.pdout_len))
		return 0;

	news = complete_exchange(engine, cycle->in, cycle->validity, cycle->retried);
	cycle->piece = 0;
	cycle->retried = false;
	cycle->validity = IOLINK_VALID;
	return news;
}
