// SPDX-License-Identifier: GPL-2.0
/* The items in a port's samples. Each source of items has its place in decoder_decode(). */
#include <errno.h>

#include "profile.h"

/* How long a change of the unit or layout by another client can go unnoticed. */
#define REFRESH_NS NSEC_PER_SEC

struct decoder {
	struct iolink_port *port; /* its own, so that requests leave the caller's queue alone */
	struct iolink_layout *by_hand;
	uint32_t generation;
	struct iolink_binding *binding;
	struct iolink_layout *layouts[2];
	struct iolink_sensor *sensor; /* only without a description */
	struct iolink_record *records[2];
	bool ready;
	bool warned;
	uint64_t refresh_ns;
};

static void warn_once(struct decoder *decoder, const char *cause)
{
	if (!decoder->warned && !stream_stopped())
		notice("showing octets: %s", cause);
	decoder->warned = true;
}

static void drop_layouts(struct decoder *decoder)
{
	for (size_t i = 0; i < ARRAY_SIZE(decoder->layouts); i++) {
		iolink_layout_free(decoder->layouts[i]);
		decoder->layouts[i] = NULL;
		iolink_record_free(decoder->records[i]);
		decoder->records[i] = NULL;
	}
	iolink_sensor_free(decoder->sensor);
	decoder->sensor = NULL;
	decoder->ready = false;
}

static void make_layouts(struct decoder *decoder)
{
	const struct iolink_iodd *iodd = iolink_binding_get_iodd(decoder->binding);

	drop_layouts(decoder);
	decoder->ready = true;
	for (size_t i = 0; decoder->ready && i < ARRAY_SIZE(decoder->layouts); i++) {
		if (!iolink_iodd_get_pd_bits(iodd, i))
			continue;
		decoder->layouts[i] = iolink_binding_new_pd(decoder->binding, i);
		if (decoder->layouts[i])
			continue;
		decoder->ready = errno == ENODATA;
		warn_once(decoder, library_message());
	}
}

static void make_records(struct decoder *decoder)
{
	struct iolink_sensor *sensor = sensor_discover(decoder->port, IOLINK_FOREVER);
	const struct iolink_profile *profile;

	if (!sensor) {
		/* Ask again only where the device itself was not the obstacle. */
		decoder->ready = errno != ENOTCONN && errno != EBUSY;
		if (decoder->ready && errno != ENOLINK)
			warn_once(decoder, library_message());
		return;
	}
	drop_layouts(decoder);
	decoder->sensor = sensor;
	profile = iolink_sensor_get_profile(sensor);
	for (size_t i = 0; i < ARRAY_SIZE(decoder->records); i++) {
		decoder->records[i] = iolink_profile_new_pd(profile, i);
		if (!decoder->records[i] &&
		    (errno == EMSGSIZE || (i == IOLINK_PDIN && unknown_profile(profile))))
			warn_once(decoder, library_message());
	}
	/* A layout that only descriptors give may change with the device's settings. */
	decoder->ready = iolink_profile_get_sensor_id(profile) || !decoder_has_items(decoder);
}

static void refresh(struct decoder *decoder)
{
	if (decoder->binding && (!decoder->ready || iolink_binding_refresh(decoder->binding) > 0))
		make_layouts(decoder);
	if (!decoder->binding && !decoder->by_hand && !decoder->ready)
		make_records(decoder);
	decoder->refresh_ns = now_ns() + REFRESH_NS;
}

static void bind_link(struct decoder *decoder, uint32_t generation)
{
	drop_layouts(decoder);
	iolink_binding_free(decoder->binding);
	decoder->binding = decoder->by_hand ? NULL : description_bind_pd(decoder->port, false);
	decoder->generation = generation;
	decoder->warned = false;
	refresh(decoder);
}

struct decoder *decoder_open(uint32_t id, struct iolink_layout *layout)
{
	struct decoder *decoder = must(calloc(1, sizeof(*decoder)));

	decoder->by_hand = layout;
	decoder->port = port_open(id, 0);
	if (iolink_port_set_queue(decoder->port, 0, 0))
		die_library();
	bind_link(decoder, 0);
	if (decoder->binding)
		decoder->generation = iolink_binding_get_generation(decoder->binding);
	else if (decoder->sensor)
		decoder->generation = iolink_sensor_get_generation(decoder->sensor);
	return decoder;
}

void decoder_close(struct decoder *decoder)
{
	if (!decoder)
		return;
	drop_layouts(decoder);
	iolink_layout_free(decoder->by_hand);
	iolink_binding_free(decoder->binding);
	iolink_port_close(decoder->port);
	free(decoder);
}

bool decoder_has_items(const struct decoder *decoder)
{
	return decoder && (decoder->by_hand || decoder->binding || decoder->records[IOLINK_PDIN] ||
			   decoder->records[IOLINK_PDOUT]);
}

const struct iolink_profile *decoder_profile(const struct decoder *decoder)
{
	return decoder && decoder->sensor ? iolink_sensor_get_profile(decoder->sensor) : NULL;
}

static void add_fields(struct decoder *decoder, struct items *items, struct iolink_record *record,
		       const uint8_t *data, size_t len, bool valid)
{
	if (!record || !len)
		return;
	if (iolink_record_decode(record, data, len, valid))
		warn_once(decoder, library_message());
	else
		items_add_record(items, record);
}

static void add_octets(struct decoder *decoder, struct items *items, struct iolink_layout *layout,
		       const uint8_t *data, size_t len)
{
	if (!layout || !len)
		return;
	if (iolink_layout_decode(layout, data, len))
		warn_once(decoder, library_message());
	else
		items_add_layout(items, layout);
}

void decoder_decode(struct decoder *decoder, const struct iolink_sample *sample,
		    struct items items[2])
{
	uint32_t generation = iolink_sample_get_generation(sample);
	size_t in_len, out_len;
	const uint8_t *in = iolink_sample_get_in(sample, &in_len);
	const uint8_t *out = iolink_sample_get_out(sample, &out_len);

	items_clear(&items[IOLINK_PDIN]);
	items_clear(&items[IOLINK_PDOUT]);
	if (!decoder || iolink_sample_get_validity(sample) == IOLINK_INVALID_NO_LINK)
		return;
	if (generation != decoder->generation)
		bind_link(decoder, generation);
	else if (now_ns() >= decoder->refresh_ns)
		refresh(decoder);

	add_octets(decoder, &items[IOLINK_PDIN], decoder->by_hand, in, in_len);
	/* Samples that have waited in the queue may be of the device before. */
	if (decoder->binding && iolink_binding_get_generation(decoder->binding) == generation) {
		add_octets(decoder, &items[IOLINK_PDIN], decoder->layouts[IOLINK_PDIN], in, in_len);
		add_octets(decoder, &items[IOLINK_PDOUT], decoder->layouts[IOLINK_PDOUT], out,
			   out_len);
	}
	if (decoder->sensor && iolink_sensor_get_generation(decoder->sensor) == generation) {
		add_fields(decoder, &items[IOLINK_PDIN], decoder->records[IOLINK_PDIN], in, in_len,
			   iolink_sample_get_validity(sample) == IOLINK_VALID);
		add_fields(decoder, &items[IOLINK_PDOUT], decoder->records[IOLINK_PDOUT], out,
			   out_len, iolink_sample_get_flags(sample) & IOLINK_SAMPLE_OUT_VALID);
	}
}
