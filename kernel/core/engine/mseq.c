// SPDX-License-Identifier: GPL-2.0
/*
 * M-sequences: their checksum, type and length, and the cycle that they fit into
 */
#include <linux/errno.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "internal.h"

/* ProcessDataIn and ProcessDataOut (B.1.6) */
#define PD_IN_OCTETS BIT(7)
#define PD_LENGTH    0x1f

/* Cycle times (B.1.3) */
#define CYCLE_BASE_SHIFT 6
#define CYCLE_MULTIPLIER 0x3f
#define CYCLE_BASES	 3

/* A period may be this fraction of itself above the cycle time that the device is told. */
#define PERIOD_TOLERANCE 20
#define PERIOD_MAX_US	 (IOLINK_CYCLE_MAX_US * PERIOD_TOLERANCE / (PERIOD_TOLERANCE - 1))

/* For the error in the time at which the previous message is said to have begun */
#define INITCYC_MARGIN_BITS 2

static const struct {
	u16 offset_us;
	u16 step_us;
} cycle_bases[CYCLE_BASES] = { { 0, 100 }, { 6400, 400 }, { 32000, 1600 } };

u8 iolink_dl_xor(const u8 *data, unsigned int len)
{
	u32 sum = 0, word;

	for (; len >= sizeof(word); len -= sizeof(word), data += sizeof(word)) {
		memcpy(&word, data, sizeof(word));
		sum ^= word;
	}
	while (len--)
		sum ^= data[len];
	sum ^= sum >> 16;
	return sum ^ sum >> 8;
}

/* The bits that a ProcessDataIn or ProcessDataOut octet stands for; -EINVAL if it is reserved */
int iolink_dl_pd_bits(u8 code)
{
	int length = code & PD_LENGTH;

	if (code & PD_IN_OCTETS)
		return length >= 2 ? 8 * (length + 1) : -EINVAL;
	return length <= 16 ? length : -EINVAL;
}

/* 0 for the reserved time base */
u32 iolink_dl_cycle_us(u8 code)
{
	unsigned int base = code >> CYCLE_BASE_SHIFT;

	if (base >= CYCLE_BASES)
		return 0;
	return cycle_bases[base].offset_us + cycle_bases[base].step_us * (code & CYCLE_MULTIPLIER);
}

/* The shortest cycle time of at least @us, or else the longest that there is */
u8 iolink_dl_cycle_code(u32 us)
{
	unsigned int base = CYCLE_BASES - 1;

	us = clamp_t(u32, us, IOLINK_CYCLE_MIN_US, IOLINK_CYCLE_MAX_US);
	while (us < cycle_bases[base].offset_us)
		base--;
	/* The bases adjoin, so a multiplier of 64 carries over into the right code. */
	return (base << CYCLE_BASE_SHIFT) +
	       DIV_ROUND_UP(us - cycle_bases[base].offset_us, cycle_bases[base].step_us);
}

/* From one message to the next in STARTUP and PREOPERATE (Tables A.7 and A.8) */
u32 iolink_dl_initcyc_ns(const struct iolink_dl_format *format, enum iolink_rate rate)
{
	u32 bits = 100;

	if (format->od_len == 8)
		bits = 210;
	else if (format->od_len == 32)
		bits = 550;
	return (bits + INITCYC_MARGIN_BITS) * iolink_bit_ns(rate);
}

static enum iolink_mseq without_pd(u8 od_len, struct iolink_dl_format *format)
{
	*format = (struct iolink_dl_format){
		.type = od_len > 1 ? IOLINK_CKT_TYPE_1 : IOLINK_CKT_TYPE_0,
		.od_len = od_len,
	};
	if (od_len <= 1)
		return IOLINK_MSEQ_TYPE_0;
	return od_len == 2 ? IOLINK_MSEQ_TYPE_1_2 : IOLINK_MSEQ_TYPE_1_V;
}

/* Table A.8 */
enum iolink_mseq iolink_dl_select_preoperate(u8 code, struct iolink_dl_format *format)
{
	static const u8 od_lens[] = { 1, 2, 8, 32 };

	return without_pd(od_lens[code & 3], format);
}

/* Tables A.9 and A.10. For a combination that they do not define, @format has no OD octets. */
enum iolink_mseq iolink_dl_select_operate(u8 code, bool legacy, u8 in_len, u8 out_len,
					  struct iolink_dl_format *format)
{
	static const u8 od_lens_without_pd[] = { 1, 2, 0, 0, 0, 0, 8, 32 };
	static const u8 od_lens_with_pd[] = { 1, 0, 0, 0, 1, 2, 8, 32 };
	bool large = in_len > 2 || out_len > 2;
	bool fixed_type = in_len + out_len <= 2;

	code &= 7;
	if (!in_len && !out_len)
		return without_pd(legacy && code > 1 ? 0 : od_lens_without_pd[code], format);

	if (legacy)
		code = 0;
	if (!code && (large || (legacy && !fixed_type))) {
		without_pd(2, format);
		format->interleaved = true;
		return IOLINK_MSEQ_INTERLEAVED;
	}

	*format = (struct iolink_dl_format){
		.type = IOLINK_CKT_TYPE_2,
		.od_len = code == 4 && !large ? 0 : od_lens_with_pd[code],
		.in_len = in_len,
		.out_len = out_len,
	};
	if (code || !fixed_type)
		return IOLINK_MSEQ_TYPE_2_V;
	if (!out_len)
		return in_len == 1 ? IOLINK_MSEQ_TYPE_2_1 : IOLINK_MSEQ_TYPE_2_2;
	if (!in_len)
		return out_len == 1 ? IOLINK_MSEQ_TYPE_2_3 : IOLINK_MSEQ_TYPE_2_4;
	return IOLINK_MSEQ_TYPE_2_5;
}

/*
 * The longest M-sequence of a layout (A.3.6), if the device leaves @gap bits between its
 * characters. The master's own gaps and the response time are taken at their limits.
 */
static u32 duration_us(const struct iolink_dl_format *format, enum iolink_rate rate, u32 gap)
{
	u32 sent = IOLINK_HEADER_LEN + format->out_len;
	u32 received = format->in_len + 1;
	u32 bits = 11 * (sent + received + format->od_len) + 10;

	bits += (sent - 1) + (received - 1) * gap + format->od_len * max_t(u32, gap, 1);
	return DIV_ROUND_UP(bits * iolink_bit_ns(rate), (u32)NSEC_PER_USEC);
}

static void set_cycle(struct iolink_cycle *cycle, u8 code)
{
	cycle->code = code;
	cycle->told_us = iolink_dl_cycle_us(code);
	cycle->period_us = cycle->told_us;
	cycle->multiple = 0;
}

static bool try_multiple(const struct iolink_engine_config *config, u32 multiple, u32 least_us,
			 struct iolink_cycle *cycle)
{
	u32 period = multiple * config->base_us;

	if (period < config->cycle_us || period < IOLINK_CYCLE_MIN_US)
		return false;

	set_cycle(cycle, iolink_dl_cycle_code(period));
	if (cycle->told_us > period)
		set_cycle(cycle, cycle->code - 1);
	cycle->period_us = period;
	cycle->multiple = multiple;
	return cycle->told_us >= least_us && (period - cycle->told_us) * PERIOD_TOLERANCE <= period;
}

static bool choose_multiple(const struct iolink_engine_config *config, u32 least_us, u32 safe_us,
			    struct iolink_cycle *cycle)
{
	u32 last = PERIOD_MAX_US / config->base_us;
	u32 multiple = max(safe_us, config->cycle_us) / config->base_us;

	if (config->multiple <= last && try_multiple(config, config->multiple, least_us, cycle))
		return true;

	for (; multiple <= last; multiple++)
		if (try_multiple(config, multiple, safe_us, cycle))
			return true;
	return false;
}

/* Returns false if the configuration asks for a cycle that this device cannot run. */
bool iolink_dl_choose_cycle(const struct iolink_engine_config *config,
			    const struct iolink_identity *identity,
			    const struct iolink_dl_format *format, struct iolink_cycle *cycle)
{
	u32 least_us = max(identity->min_cycle_us, duration_us(format, identity->rate, 0));
	u32 safe_us = least_us;

	/* At COM1, the longest M-sequences fit into no cycle. */
	if (least_us > IOLINK_CYCLE_MAX_US)
		return false;
	/* A device whose MinCycleTime is missing or wrong may be as slow as is legal. */
	if (identity->min_cycle_us < least_us)
		safe_us = min_t(u32, duration_us(format, identity->rate, 3), IOLINK_CYCLE_MAX_US);

	if (config->base_us)
		return choose_multiple(config, least_us, safe_us, cycle);

	set_cycle(cycle, iolink_dl_cycle_code(config->cycle_us ?: safe_us));
	return cycle->told_us >= least_us;
}
