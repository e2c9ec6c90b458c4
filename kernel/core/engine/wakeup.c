// SPDX-License-Identifier: GPL-2.0
/*
 * Wake-up and the search for a device's rate (7.3.2.2)
 */
#include <linux/minmax.h>
#include <linux/time64.h>

#include "internal.h"

#define PULSES_PER_BURST 3
#define PROBE_BITS	 22

#define T_REN_NS   (500 * NSEC_PER_USEC)
#define T_DMT_BITS 32 /* 27 to 37 */
#define T_DWU_NS   (40 * NSEC_PER_MSEC) /* 30 to 50 */
#define T_SD_NS	   (650 * NSEC_PER_MSEC) /* 500 to 1000, from either end of a burst */

/* A host begins a job 10 to 25 us late, which is much of the 43 us that T_DMT spans at COM3. */
#define HOST_LATENCY_NS (17 * NSEC_PER_USEC)

/* Start a burst at @when. */
void iolink_dl_wakeup_begin(struct iolink_engine *engine, u64 when)
{
	struct iolink_engine_state *priv = &engine->priv;

	priv->mode = IOLINK_DL_WAKING;
	priv->when = when;
	priv->wakeup.pulses = 0;
	priv->wakeup.probe = IOLINK_RATE_NONE;
}

/* Start a burst as soon as possible after one that has led to a link. */
void iolink_dl_wakeup_again(struct iolink_engine *engine, u64 line_free)
{
	iolink_dl_wakeup_begin(engine,
			       max_t(u64, line_free, engine->priv.wakeup.pulse_start + T_DWU_NS));
}

enum iolink_job iolink_dl_wakeup_job(const struct iolink_engine *engine)
{
	if (engine->priv.config.rate_search)
		return IOLINK_JOB_SEARCH;
	return engine->priv.wakeup.probe == IOLINK_RATE_NONE ? IOLINK_JOB_PULSE :
							       IOLINK_JOB_MESSAGE;
}

static void schedule_probe(struct iolink_engine_state *priv, enum iolink_rate rate, u64 pause_start)
{
	priv->wakeup.probe = rate;
	priv->when = pause_start + T_DMT_BITS * iolink_bit_ns(rate) - HOST_LATENCY_NS;
}

static u32 burst_failed(struct iolink_engine *engine)
{
	const struct iolink_dl_wakeup *wakeup = &engine->priv.wakeup;

	iolink_dl_wakeup_again(engine, wakeup->burst_start + T_SD_NS);
	if (engine->reason == IOLINK_REASON_LINK_LOST)
		return IOLINK_NEWS_NO_DEVICE;
	return IOLINK_NEWS_NO_DEVICE |
	       iolink_dl_set_status(engine, IOLINK_STATE_NO_DEVICE, IOLINK_REASON_NO_REPLY,
				    IOLINK_STEP_WAKE_UP);
}

u32 iolink_engine_pulsed(struct iolink_engine *engine, u64 start)
{
	struct iolink_engine_state *priv = &engine->priv;

	if (priv->mode != IOLINK_DL_WAKING)
		return 0;

	if (!priv->wakeup.pulses++)
		priv->wakeup.burst_start = start;
	priv->wakeup.pulse_start = start;
	schedule_probe(priv, IOLINK_RATE_COM3, start + T_REN_NS);
	return 0;
}

u32 iolink_dl_probe_failed(struct iolink_engine *engine, u64 start)
{
	struct iolink_engine_state *priv = &engine->priv;
	enum iolink_rate rate = priv->wakeup.probe;
	u64 end = start + PROBE_BITS * iolink_bit_ns(rate);

	if (rate == IOLINK_RATE_COM3) {
		schedule_probe(priv, IOLINK_RATE_COM2, end);
	} else if (rate == IOLINK_RATE_COM2) {
		schedule_probe(priv, IOLINK_RATE_COM1, end);
	} else if (priv->wakeup.pulses < PULSES_PER_BURST) {
		priv->wakeup.probe = IOLINK_RATE_NONE;
		priv->when = priv->wakeup.pulse_start + T_DWU_NS;
	} else {
		return burst_failed(engine);
	}
	return 0;
}

u32 iolink_engine_searched(struct iolink_engine *engine, enum iolink_rate rate, u64 start, u64 end)
{
	struct iolink_engine_state *priv = &engine->priv;

	if (priv->mode != IOLINK_DL_WAKING)
		return 0;

	/* The times of the last pulse and the last probe are not known, only that they are past. */
	priv->wakeup.burst_start = start;
	priv->wakeup.pulse_start = end;
	if (rate == IOLINK_RATE_NONE)
		return burst_failed(engine);
	return iolink_dl_link_up(engine, rate, end);
}
