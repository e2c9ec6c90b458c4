// SPDX-License-Identifier: GPL-2.0
/*
 * From STARTUP to OPERATE: identification, its checks, presets and the gate (9.2.3)
 */
#include <linux/math.h>
#include <linux/minmax.h>

#include "internal.h"

/* M-sequenceCapability (B.1.4) */
#define CAPABILITY_ISDU		    BIT(0)
#define CAPABILITY_OPERATE_SHIFT    1
#define CAPABILITY_PREOPERATE_SHIFT 4

#define PDIN_SIO BIT(6)

#define PARAMETERS_LEN (IOLINK_DP_VENDOR_ID - IOLINK_DP_MIN_CYCLE)
#define IDENTITY_LEN   (IOLINK_DP_FUNCTION_ID + 2 - IOLINK_DP_VENDOR_ID)

/* The messages of IOLINK_STEP_REWRITE_IDENTITY */
enum {
	REWRITE_REVISION,
	REWRITE_DEVICE_ID,
	REWRITE_COMMAND = REWRITE_DEVICE_ID + 3,
	REWRITE_DUMMY_READ,
	REWRITE_LEN,
};

static u32 enter(struct iolink_engine *engine, enum iolink_step step)
{
	struct iolink_dl_startup *startup = &engine->priv.link.startup;
	enum iolink_reason reason = IOLINK_REASON_STARTING;
	enum iolink_state state = IOLINK_STATE_STARTUP;

	startup->step = step;
	startup->done = 0;

	/* A fault shows only once the device is where it will stay, and can take requests. */
	if (startup->fault && iolink_dl_startup_rests(&engine->priv.link))
		return iolink_dl_set_status(engine, IOLINK_STATE_FAULT, startup->fault,
					    startup->fault_step);
	if (step == IOLINK_STEP_OPERATE)
		return iolink_dl_set_status(engine, IOLINK_STATE_OPERATE, IOLINK_REASON_NONE, step);

	if (engine->priv.mode == IOLINK_DL_PREOPERATE)
		state = IOLINK_STATE_PREOPERATE;
	if (step == IOLINK_STEP_GATE)
		reason = IOLINK_REASON_GATE;
	return iolink_dl_set_status(engine, state, reason, step);
}

u32 iolink_dl_startup_begin(struct iolink_engine *engine)
{
	return enter(engine, IOLINK_STEP_READ_PARAMETERS);
}

/* The first fault is the one to report. */
static void refuse(struct iolink_dl_startup *startup, enum iolink_reason reason,
		   enum iolink_step step)
{
	if (startup->fault)
		return;
	startup->fault = reason;
	startup->fault_step = step;
}

static u8 expected_revision(const struct iolink_engine *engine)
{
	const struct iolink_engine_state *priv = &engine->priv;

	if (priv->config.revision)
		return priv->config.revision;
	return priv->link.legacy ? IOLINK_DP_REVISION_1_0 : IOLINK_DP_REVISION_1_1;
}

static bool may_rewrite(const struct iolink_dl_link *link)
{
	return !link->legacy && !link->startup.rewritten;
}

static u32 check_revision(struct iolink_engine *engine)
{
	struct iolink_dl_link *link = &engine->priv.link;

	if (engine->identity.page1[IOLINK_DP_REVISION] != expected_revision(engine)) {
		if (may_rewrite(link))
			return enter(engine, IOLINK_STEP_REWRITE_IDENTITY);
		refuse(&link->startup, IOLINK_REASON_REVISION_MISMATCH,
		       link->startup.rewritten ? IOLINK_STEP_REWRITE_IDENTITY :
						 IOLINK_STEP_READ_PARAMETERS);
	}
	return enter(engine, IOLINK_STEP_READ_IDENTITY);
}

static void decode_ids(struct iolink_identity *identity)
{
	const u8 *vendor = &identity->page1[IOLINK_DP_VENDOR_ID];
	const u8 *device = &identity->page1[IOLINK_DP_DEVICE_ID];
	const u8 *function = &identity->page1[IOLINK_DP_FUNCTION_ID];

	identity->vendor_id = vendor[0] << 8 | vendor[1];
	identity->device_id = device[0] << 16 | device[1] << 8 | device[2];
	identity->function_id = function[0] << 8 | function[1];
}

/* Returns whether all that the device states is defined. */
static bool decode_parameters(struct iolink_identity *identity, struct iolink_dl_link *link)
{
	const u8 *page = identity->page1;
	u8 capability = page[IOLINK_DP_CAPABILITY];
	int in_bits = iolink_dl_pd_bits(page[IOLINK_DP_PDIN]);
	int out_bits = iolink_dl_pd_bits(page[IOLINK_DP_PDOUT]);
	struct iolink_dl_startup *startup = &link->startup;

	identity->revision = page[IOLINK_DP_REVISION];
	identity->min_cycle_us = iolink_dl_cycle_us(page[IOLINK_DP_MIN_CYCLE]);
	identity->isdu = capability & CAPABILITY_ISDU;
	identity->sio = page[IOLINK_DP_PDIN] & PDIN_SIO;
	identity->pdin_bits = max(in_bits, 0);
	identity->pdout_bits = max(out_bits, 0);
	identity->pdin_len = DIV_ROUND_UP(identity->pdin_bits, 8);
	identity->pdout_len = DIV_ROUND_UP(identity->pdout_bits, 8);

	if (!link->legacy) {
		u8 code = capability >> CAPABILITY_PREOPERATE_SHIFT;

		identity->preoperate_mseq = iolink_dl_select_preoperate(code, &startup->preoperate);
		identity->preoperate_od_len = startup->preoperate.od_len;
	}

	if (in_bits < 0 || out_bits < 0)
		return false;
	identity->operate_mseq = iolink_dl_select_operate(capability >> CAPABILITY_OPERATE_SHIFT,
							  link->legacy, identity->pdin_len,
							  identity->pdout_len, &startup->operate);
	identity->operate_od_len = startup->operate.od_len;

	return identity->operate_od_len && (identity->min_cycle_us || !page[IOLINK_DP_MIN_CYCLE]);
}

/* Returns whether the device can run a cycle. */
static bool plan_cycle(struct iolink_engine *engine)
{
	struct iolink_dl_link *link = &engine->priv.link;

	if (!decode_parameters(&engine->identity, link)) {
		refuse(&link->startup, IOLINK_REASON_BAD_PARAMETERS, IOLINK_STEP_READ_PARAMETERS);
		return false;
	}
	if (!iolink_dl_choose_cycle(&engine->priv.config, &engine->identity, &link->startup.operate,
				    &engine->cycle)) {
		memset(&engine->cycle, 0, sizeof(engine->cycle));
		refuse(&link->startup, IOLINK_REASON_CYCLE_TOO_SHORT, IOLINK_STEP_SET_CYCLE);
		return false;
	}
	return true;
}

static u32 approach_gate(struct iolink_engine *engine)
{
	return enter(engine, engine->priv.config.gate ? IOLINK_STEP_GATE : IOLINK_STEP_SET_CYCLE);
}

static u32 accept_device(struct iolink_engine *engine)
{
	if (engine->priv.config.page2_len)
		return enter(engine, IOLINK_STEP_PAGE2);
	return approach_gate(engine);
}

static u32 check_identity(struct iolink_engine *engine)
{
	const struct iolink_engine_config *config = &engine->priv.config;
	struct iolink_identity *identity = &engine->identity;
	struct iolink_dl_link *link = &engine->priv.link;
	struct iolink_dl_startup *startup = &link->startup;
	bool runs;

	decode_ids(identity);
	if (config->vendor_id && config->vendor_id != identity->vendor_id) {
		refuse(startup, IOLINK_REASON_VENDOR_MISMATCH, IOLINK_STEP_READ_IDENTITY);
	} else if (config->device_id && config->device_id != identity->device_id) {
		if (may_rewrite(link))
			return enter(engine, IOLINK_STEP_REWRITE_IDENTITY);
		refuse(startup, IOLINK_REASON_DEVICE_MISMATCH,
		       startup->rewritten ? IOLINK_STEP_REWRITE_IDENTITY :
					    IOLINK_STEP_READ_IDENTITY);
	}

	runs = plan_cycle(engine);
	identity->known = true;

	if (!link->legacy)
		return enter(engine, IOLINK_STEP_PREOPERATE);
	if (!startup->fault)
		return accept_device(engine);
	/* Without a PREOPERATE, only the cycle gives access to its parameters and events. */
	return enter(engine, runs ? IOLINK_STEP_SET_CYCLE : IOLINK_STEP_NONE);
}

static u8 read_page(u8 address)
{
	return IOLINK_MC_READ | IOLINK_MC_PAGE | address;
}

static u8 write_page(u8 *od, u8 address, u8 value)
{
	od[0] = value;
	return IOLINK_MC_PAGE | address;
}

static u8 rewrite_request(const struct iolink_engine *engine, u8 done, u8 *od)
{
	switch (done) {
	case REWRITE_REVISION:
		return write_page(od, IOLINK_DP_REVISION, expected_revision(engine));
	case REWRITE_COMMAND:
		return iolink_dl_command(od, IOLINK_MCMD_DEVICE_IDENT);
	case REWRITE_DUMMY_READ:
		return read_page(IOLINK_DP_MIN_CYCLE);
	default:
		done -= REWRITE_DEVICE_ID;
		return write_page(od, IOLINK_DP_DEVICE_ID + done,
				  engine->priv.config.device_id >> (16 - 8 * done));
	}
}

u8 iolink_dl_startup_request(struct iolink_engine *engine, u8 *od)
{
	const struct iolink_dl_startup *startup = &engine->priv.link.startup;
	u8 done = startup->done;

	switch (startup->step) {
	case IOLINK_STEP_READ_PARAMETERS:
		return read_page(IOLINK_DP_MIN_CYCLE + done);
	case IOLINK_STEP_MASTER_IDENT:
		return iolink_dl_command(od, IOLINK_MCMD_MASTER_IDENT);
	case IOLINK_STEP_READ_IDENTITY:
		return read_page(IOLINK_DP_VENDOR_ID + done);
	case IOLINK_STEP_REWRITE_IDENTITY:
		return rewrite_request(engine, done, od);
	case IOLINK_STEP_PREOPERATE:
		return iolink_dl_command(od, IOLINK_MCMD_PREOPERATE);
	case IOLINK_STEP_PAGE2:
		return write_page(od, IOLINK_DP_PAGE2 + done, engine->priv.config.page2[done]);
	default:
		if (!done)
			return write_page(od, IOLINK_DP_MASTER_CYCLE, engine->cycle.code);
		return iolink_dl_command(od, IOLINK_MCMD_OPERATE);
	}
}

static u32 parameters_read(struct iolink_engine *engine)
{
	struct iolink_dl_link *link = &engine->priv.link;

	link->legacy = engine->identity.page1[IOLINK_DP_REVISION] == IOLINK_DP_REVISION_1_0;
	return link->legacy ? check_revision(engine) : enter(engine, IOLINK_STEP_MASTER_IDENT);
}

static u32 rewrite_reply(struct iolink_engine *engine)
{
	struct iolink_dl_startup *startup = &engine->priv.link.startup;

	if (startup->done == REWRITE_DEVICE_ID && !engine->priv.config.device_id)
		startup->done = REWRITE_COMMAND;
	if (startup->done < REWRITE_LEN)
		return 0;

	startup->rewritten = true;
	return enter(engine, IOLINK_STEP_READ_PARAMETERS);
}

u32 iolink_dl_startup_reply(struct iolink_engine *engine, const u8 *od)
{
	struct iolink_engine_state *priv = &engine->priv;
	struct iolink_dl_startup *startup = &priv->link.startup;
	u8 *page = engine->identity.page1;
	u8 done = ++startup->done;

	switch (startup->step) {
	case IOLINK_STEP_READ_PARAMETERS:
		page[IOLINK_DP_MIN_CYCLE + done - 1] = od[0];
		return done < PARAMETERS_LEN ? 0 : parameters_read(engine);
	case IOLINK_STEP_MASTER_IDENT:
		return check_revision(engine);
	case IOLINK_STEP_READ_IDENTITY:
		page[IOLINK_DP_VENDOR_ID + done - 1] = od[0];
		return done < IDENTITY_LEN ? 0 : check_identity(engine);
	case IOLINK_STEP_REWRITE_IDENTITY:
		return rewrite_reply(engine);
	case IOLINK_STEP_PREOPERATE:
		priv->mode = IOLINK_DL_PREOPERATE;
		priv->link.format = startup->preoperate;
		return startup->fault ? enter(engine, IOLINK_STEP_NONE) : accept_device(engine);
	case IOLINK_STEP_PAGE2:
		return done < priv->config.page2_len ? 0 : approach_gate(engine);
	default:
		if (done == 1)
			return 0;
		priv->mode = IOLINK_DL_OPERATE;
		priv->link.format = startup->operate;
		return enter(engine, IOLINK_STEP_OPERATE);
	}
}

u32 iolink_engine_release(struct iolink_engine *engine)
{
	const struct iolink_dl_link *link = &engine->priv.link;

	if (link->startup.step != IOLINK_STEP_GATE || link->leaving)
		return 0;
	return enter(engine, IOLINK_STEP_SET_CYCLE);
}
