// SPDX-License-Identifier: GPL-2.0
/* From the description of a device to its M-sequence types and page 1. */
#include "core.h"

#define CYCLE_CODE_FIRST 0x04
#define CYCLE_CODE_LAST	 0xbf
#define PD_IN_OCTETS	 0x80
#define PD_SIO		 0x40

void simdev_config_defaults(struct simdev_config *config)
{
	*config = (struct simdev_config){
		.rate = SIMDEV_COM2,
		.vendor_id = 0xfde8,
		.identity = {
			.revision = SIMDEV_V1_1,
			.device_id = 0x002bd2,
			.min_cycle_us = 4000,
			.pd_in_bits = 8,
			.pd_out_bits = 8,
			.preoperate_od = 2,
			.isdu = true,
		},
		.reply_delay_bits = 1,
		.dsio_us = 200000,
	};
}

uint32_t simdev_cycle_us(uint8_t code)
{
	uint32_t steps = code & 0x3f;

	if (code < CYCLE_CODE_FIRST || code > CYCLE_CODE_LAST)
		return 0;
	if (code < 0x40)
		return 100 * steps;
	if (code < 0x80)
		return 6400 + 400 * steps;
	return 32000 + 1600 * steps;
}

int simdev_cycle_code(uint32_t us)
{
	for (int code = CYCLE_CODE_FIRST; code <= CYCLE_CODE_LAST; code++)
		if (simdev_cycle_us(code) >= us)
			return code;
	return -1;
}

static unsigned int octets(unsigned int bits)
{
	return (bits + 7) / 8;
}

/* The PREOPERATE code; with 4 added, that of TYPE_2_V. */
static int od_code(unsigned int od)
{
	switch (od) {
	case 0:
	case 1:
		return 0;
	case 2:
		return 1;
	case 8:
		return 2;
	case 32:
		return 3;
	default:
		return -1;
	}
}

static struct simdev_format format_without_pd(unsigned int od)
{
	return (struct simdev_format){ .type = od > 1, .od = od ? od : 1 };
}

const char *simdev_operate_format(const struct simdev_identity *identity,
				  struct simdev_format *format, uint8_t *code)
{
	unsigned int in = octets(identity->pd_in_bits);
	unsigned int out = octets(identity->pd_out_bits);
	unsigned int od = identity->operate_od;
	bool legacy = identity->revision == SIMDEV_V1_0;
	bool wide = in > 2 || out > 2;

	if (od_code(od) < 0)
		return "OPERATE has 1, 2, 8 or 32 octets of on-request data";

	if (identity->interleaved || (legacy && in + out > 2)) {
		if (legacy ? in + out <= 2 : !wide)
			return "this little process data is never interleaved";
		if (od && od != 2)
			return "interleaved mode has 2 octets of on-request data";
		*format = format_without_pd(2);
		format->interleaved = true;
		*code = 0;
		return NULL;
	}

	if (!in && !out) {
		if (legacy && od > 2)
			return "V1.0 has at most 2 octets of on-request data";
		*format = format_without_pd(od);
		*code = od_code(od) + (od > 2 ? 4 : 0);
		return NULL;
	}

	if (legacy && od > 1)
		return "V1.0 has 1 octet of on-request data beside this process data";
	*format = (struct simdev_format){
		.type = 2,
		.od = od ? od : 1,
		.pd_in = in,
		.pd_out = out,
	};
	*code = od > 1 || wide ? 4 + od_code(od) : 0;
	return NULL;
}

static bool pd_size_exists(unsigned int bits)
{
	return bits <= 16 || (bits % 8 == 0 && bits <= 8 * SIMDEV_PD_MAX);
}

static const char *check_identity(const struct simdev_identity *identity)
{
	int cycle = simdev_cycle_code(identity->min_cycle_us);
	struct simdev_format format;
	uint8_t code;

	if (identity->revision < SIMDEV_V1_0)
		return "there is no revision before 1.0";
	if (!identity->device_id || identity->device_id > 0xffffff)
		return "a DeviceID is 1 to 0xffffff";
	if (identity->min_cycle_us &&
	    (cycle < 0 || simdev_cycle_us(cycle) != identity->min_cycle_us))
		return "a cycle is 0.4 to 6.3 ms in steps of 0.1, 6.4 to 31.6 in steps of 0.4, or 32 to 132.8 in steps of 1.6";
	if (!pd_size_exists(identity->pd_in_bits) || !pd_size_exists(identity->pd_out_bits))
		return "process data is 0 to 16 bits, or whole octets up to 32";
	if (od_code(identity->preoperate_od) < 0)
		return "PREOPERATE has 1, 2, 8 or 32 octets of on-request data";
	return simdev_operate_format(identity, &format, &code);
}

const char *simdev_config_check(const struct simdev_config *config)
{
	const char *why = check_identity(&config->identity);

	if (config->rate != SIMDEV_COM1 && config->rate != SIMDEV_COM2 &&
	    config->rate != SIMDEV_COM3)
		return "the rate is COM1, COM2 or COM3";
	if (config->compatible_count > SIMDEV_COMPATIBLE_MAX)
		return "there are at most 8 compatible identities";
	if (config->compatible_count && config->identity.revision == SIMDEV_V1_0)
		return "the IDs of a V1.0 device cannot be rewritten, so it has no compatible ones";
	for (unsigned int i = 0; !why && i < config->compatible_count; i++)
		why = check_identity(&config->compatible[i]);
	return why;
}

static uint8_t pd_octet(unsigned int bits)
{
	return bits <= 16 ? bits : PD_IN_OCTETS | (octets(bits) - 1);
}

/* Become @identity, which has been checked. */
void simdev_assume(struct simdev *dev, const struct simdev_identity *identity)
{
	uint8_t *page = dev->link.page1;
	uint8_t code = 0;

	dev->identity = *identity;
	dev->pd_in_len = octets(identity->pd_in_bits);
	dev->pd_out_len = octets(identity->pd_out_bits);
	dev->link.preoperate = format_without_pd(identity->preoperate_od);
	simdev_operate_format(identity, &dev->link.operate, &code);

	page[PAGE_MIN_CYCLE] = 0;
	if (identity->min_cycle_us)
		page[PAGE_MIN_CYCLE] = simdev_cycle_code(identity->min_cycle_us);
	page[PAGE_CAPABILITY] = code << 1 | identity->isdu;
	if (!is_legacy(dev))
		page[PAGE_CAPABILITY] |= 0x10 * od_code(identity->preoperate_od);
	page[PAGE_REVISION] = identity->revision;
	page[PAGE_PD_IN] = pd_octet(identity->pd_in_bits);
	if (identity->sio)
		page[PAGE_PD_IN] |= PD_SIO;
	page[PAGE_PD_OUT] = pd_octet(identity->pd_out_bits);
	put_be(&page[PAGE_VENDOR_ID], dev->config.vendor_id, 2);
	put_be(&page[PAGE_DEVICE_ID], identity->device_id, 3);
	put_be(&page[PAGE_FUNCTION_ID], dev->config.function_id, 2);
}
