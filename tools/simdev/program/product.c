// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include <iolink-catalogue.h>

#include "product.h"

#define CYCLE_MIN_US 400
#define PD_BITS_MAX  16

/* M-sequence capability (B.1.4) */
#define CAPABILITY_ISDU		     0x01
#define CAPABILITY_OPERATE(octet)    (((octet) >> 1) & 7)
#define CAPABILITY_PREOPERATE(octet) (((octet) >> 4) & 3)

static const char *product_id(const struct iolink_variant *variant)
{
	return iolink_variant_get_text(variant, IOLINK_VARIANT_PRODUCT_ID);
}

static const struct iolink_variant *find_variant(const struct iolink_iodd *iodd, const char *id)
{
	const struct iolink_variant *variant = iolink_iodd_find_variant(iodd, id), *each;

	for (size_t i = 0; !variant && (each = iolink_iodd_get_variant(iodd, i)); i++)
		if (!strcasecmp(product_id(each), id))
			variant = each;
	return variant;
}

static bool pick_variant(struct spec *spec, struct why *why)
{
	const struct iolink_variant *variant;

	spec->variant = find_variant(spec->iodd, spec->variant_text ?: spec->iodd_text);
	if (!spec->variant && !spec->variant_text)
		spec->variant = iolink_iodd_get_variant(spec->iodd, 0);
	if (spec->variant || !spec->variant_text)
		return true;

	refuse(why, "--variant: '%.64s' is none of", spec->variant_text);
	for (size_t i = 0; (variant = iolink_iodd_get_variant(spec->iodd, i)); i++)
		refuse_also(why, "%s %s", i ? "," : "", product_id(variant));
	errno = EINVAL;
	return false;
}

static struct iolink_iodd *load(struct iolink_context *ctx, const char *text)
{
	struct iolink_catalogue *catalogue;
	struct iolink_iodd *iodd = NULL;

	if (!access(text, F_OK) || spec_is_path(text))
		return iolink_iodd_load(ctx, text, NULL, 0);
	catalogue = iolink_catalogue_new(ctx);
	if (catalogue)
		iodd = iolink_catalogue_load_product(catalogue, text, NULL, 0);
	iolink_catalogue_free(catalogue);
	return iodd;
}

bool product_load(struct spec *spec, struct why *why)
{
	struct iolink_context *ctx = iolink_context_new();

	if (!ctx)
		return refuse(why, "out of memory");
	spec->iodd = load(ctx, spec->iodd_text);
	if (!spec->iodd) {
		refuse(why, "%s", iolink_error_get_message(iolink_get_error(ctx)));
		errno = iolink_error_get_errno(iolink_get_error(ctx));
	}
	iolink_context_free(ctx);
	return spec->iodd && pick_variant(spec, why);
}

static unsigned int wire_bits(const struct iolink_iodd *iodd, enum iolink_direction direction)
{
	unsigned int bits = iolink_iodd_get_pd_bits(iodd, direction);

	return bits <= PD_BITS_MAX ? bits : (bits + 7) / 8 * 8;
}

static void take_capability(struct simdev_identity *identity, int capability)
{
	static const unsigned int operate_od[] = { 1, 2, 0, 0, 1, 2, 8, 32 };
	static const unsigned int preoperate_od[] = { 1, 2, 8, 32 };
	int code = CAPABILITY_OPERATE(capability);

	identity->isdu = capability & CAPABILITY_ISDU;
	identity->preoperate_od = preoperate_od[CAPABILITY_PREOPERATE(capability)];
	identity->interleaved = !code && (identity->pd_in_bits > PD_BITS_MAX ||
					  identity->pd_out_bits > PD_BITS_MAX);
	identity->operate_od = identity->interleaved ? 0 : operate_od[code];
}

void product_config(const struct iolink_iodd *iodd, struct simdev_config *config)
{
	uint32_t features = iolink_iodd_get_features(iodd);
	uint32_t cycle_us = iolink_iodd_get_min_cycle_us(iodd);
	enum iolink_rate rate = iolink_iodd_get_rate(iodd);
	int capability = iolink_iodd_get_mseq_capability(iodd);
	int cycle = simdev_cycle_code(cycle_us);
	const uint32_t *ids;
	size_t count;

	config->vendor_id = iolink_iodd_get_vendor_id(iodd);
	config->rate = rate == IOLINK_RATE_COM1 ? SIMDEV_COM1 :
		       rate == IOLINK_RATE_COM3 ? SIMDEV_COM3 :
						  SIMDEV_COM2;
	config->identity = (struct simdev_identity){
		.revision = iolink_iodd_get_revision(iodd),
		.device_id = iolink_iodd_get_device_id(iodd),
		.pd_in_bits = wire_bits(iodd, IOLINK_PDIN),
		.pd_out_bits = wire_bits(iodd, IOLINK_PDOUT),
		.isdu = features & IOLINK_FEATURE_ISDU,
		.sio = features & IOLINK_FEATURE_SIO,
	};
	if (cycle_us >= CYCLE_MIN_US && cycle >= 0)
		config->identity.min_cycle_us = simdev_cycle_us(cycle);
	if (capability >= 0)
		take_capability(&config->identity, capability);

	ids = iolink_iodd_get_compatible_ids(iodd, &count);
	config->compatible_count = 0;
	for (size_t i = 0; i < count && i < SIMDEV_COMPATIBLE_MAX; i++)
		if (config->identity.revision != SIMDEV_V1_0)
			config->compatible[config->compatible_count++].device_id = ids[i];
}
