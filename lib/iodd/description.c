// SPDX-License-Identifier: LGPL-2.1-or-later
/* What a description says about the device as a whole. */
#include <string.h>

#include "model.h"

/**
 * iolink_iodd_get_text() - get a text about the device
 * @iodd: a description
 * @which: the text
 *
 * Return: the text, or "".
 */
const char *iolink_iodd_get_text(const struct iolink_iodd *iodd, enum iolink_iodd_text which)
{
	return (size_t)which < ARRAY_SIZE(iodd->texts) ? iodd->texts[which] ?: "" : "";
}

/**
 * iolink_iodd_get_vendor_id() - get the VendorID
 * @iodd: a description
 *
 * Return: 16 bits.
 */
uint32_t iolink_iodd_get_vendor_id(const struct iolink_iodd *iodd)
{
	return iodd->vendor_id;
}

/**
 * iolink_iodd_get_device_id() - get the DeviceID
 * @iodd: a description
 *
 * Return: 24 bits.
 */
uint32_t iolink_iodd_get_device_id(const struct iolink_iodd *iodd)
{
	return iodd->device_id;
}

/**
 * iolink_iodd_get_compatible_ids() - get the vendor's devices that this one can replace
 * @iodd: a description
 * @count: takes their number
 *
 * Return: their DeviceIDs.
 */
const uint32_t *iolink_iodd_get_compatible_ids(const struct iolink_iodd *iodd, size_t *count)
{
	*count = iodd->compatible_ids.count;
	return iodd->compatible_ids.numbers;
}

/**
 * iolink_iodd_get_profiles() - get the profiles and function classes
 * @iodd: a description
 * @count: takes their number
 *
 * Return: their IDs, without zeros or repeats.
 */
const uint32_t *iolink_iodd_get_profiles(const struct iolink_iodd *iodd, size_t *count)
{
	*count = iodd->profiles.count;
	return iodd->profiles.numbers;
}

/**
 * iolink_iodd_get_revision() - get the revision of the protocol
 * @iodd: a description
 *
 * Return: 0x10 or 0x11, as the schema implies.
 */
uint8_t iolink_iodd_get_revision(const struct iolink_iodd *iodd)
{
	return iodd->revision;
}

/**
 * iolink_iodd_get_rate() - get the transmission rate
 * @iodd: a description
 *
 * Return: the rate; %IOLINK_RATE_NONE if none is given, as for a wireless device.
 */
enum iolink_rate iolink_iodd_get_rate(const struct iolink_iodd *iodd)
{
	return iodd->rate;
}

/**
 * iolink_iodd_get_min_cycle_us() - get the shortest cycle
 * @iodd: a description
 *
 * Return: microseconds as written, which need not be a time that the wire can code.
 */
uint32_t iolink_iodd_get_min_cycle_us(const struct iolink_iodd *iodd)
{
	return iodd->min_cycle_us;
}

/**
 * iolink_iodd_get_mseq_capability() - get the M-sequence capability
 * @iodd: a description
 *
 * Return: the octet of direct parameter page 1, or -1: schema 1.0.1 has none.
 */
int iolink_iodd_get_mseq_capability(const struct iolink_iodd *iodd)
{
	return iodd->mseq_capability;
}

/**
 * iolink_iodd_get_features() - tell what the device supports
 * @iodd: a description
 *
 * Return: bits of &enum iolink_feature.
 */
uint32_t iolink_iodd_get_features(const struct iolink_iodd *iodd)
{
	return iodd->features;
}

/**
 * iolink_iodd_get_pd_bits() - get the length of the process data
 * @iodd: a description
 * @direction: input or output
 *
 * Return: the bits of the longest layout, or 0.
 */
uint32_t iolink_iodd_get_pd_bits(const struct iolink_iodd *iodd, enum iolink_direction direction)
{
	uint32_t bits = 0;

	for (size_t i = 0; direction <= IOLINK_PDOUT && i < iodd->pd_set_count; i++)
		if (iodd->pd_sets[i].directions[direction].bits > bits)
			bits = iodd->pd_sets[i].directions[direction].bits;
	return bits;
}

/**
 * iolink_iodd_get_stamp() - tell whether the file is as it was stamped
 * @iodd: a description
 *
 * Return: the verdict on the main file.
 */
enum iolink_stamp iolink_iodd_get_stamp(const struct iolink_iodd *iodd)
{
	return iodd->stamp;
}

/**
 * iolink_iodd_get_warning() - get a fault that did not stop loading
 * @iodd: a description
 * @index: from 0
 *
 * Return: one line of printable ASCII with file, line and cause; NULL past the last. The first 32
 * are kept.
 */
const char *iolink_iodd_get_warning(const struct iolink_iodd *iodd, size_t index)
{
	return index < iodd->warning_count ? iodd->warnings[index] : NULL;
}

/**
 * iolink_iodd_get_language() - get a language that the main file holds
 * @iodd: a description
 * @index: 0 for the primary one
 *
 * Return: its code, as "en"; NULL past the last.
 */
const char *iolink_iodd_get_language(const struct iolink_iodd *iodd, size_t index)
{
	return index < iodd->language_count ? iodd->languages[index] : NULL;
}

/**
 * iolink_iodd_get_variant() - get one of the products
 * @iodd: a description
 * @index: from 0
 *
 * Return: the variant; NULL past the last.
 */
const struct iolink_variant *iolink_iodd_get_variant(const struct iolink_iodd *iodd, size_t index)
{
	return index < iodd->variant_count ? &iodd->variants[index] : NULL;
}

/**
 * iolink_iodd_find_variant() - find the product that is plugged in
 * @iodd: a description
 * @product_id: what index 19 holds; blanks around it do not count
 *
 * Return: the variant, or NULL.
 */
const struct iolink_variant *iolink_iodd_find_variant(const struct iolink_iodd *iodd,
						      const char *product_id)
{
	struct iol_span wanted = iol_span_of(product_id);

	for (size_t i = 0; i < iodd->variant_count; i++) {
		struct iol_span id =
			iol_span_of(iodd->variants[i].texts[IOLINK_VARIANT_PRODUCT_ID]);

		if (id.len == wanted.len && !memcmp(id.start, wanted.start, id.len))
			return &iodd->variants[i];
	}
	return NULL;
}

/**
 * iolink_variant_get_text() - get a text about a product
 * @variant: a variant
 * @which: the text
 *
 * Return: the text, or "".
 */
const char *iolink_variant_get_text(const struct iolink_variant *variant,
				    enum iolink_variant_text which)
{
	return (size_t)which < ARRAY_SIZE(variant->texts) ? variant->texts[which] ?: "" : "";
}

/**
 * iolink_variant_get_wire() - get a wire of a product's connection
 * @variant: a variant
 * @number: from 1 to 9; of a connector, the pin
 * @colour: takes a code such as "BN"; may be NULL
 * @name: takes the vendor's words; may be NULL
 *
 * Return: the function, as "L+" or "C/Q"; NULL if there is no such wire.
 */
const char *iolink_variant_get_wire(const struct iolink_variant *variant, unsigned int number,
				    const char **colour, const char **name)
{
	const struct iol_wire *wire;

	if (!variant->wires || number < 1 || number > IOL_WIRE_COUNT)
		return NULL;
	wire = &variant->wires[number - 1];
	if (colour)
		*colour = wire->colour ?: "";
	if (name)
		*name = wire->name ?: "";
	return wire->function;
}

static const struct iolink_code *find_code(const struct iol_codes *codes, uint16_t number)
{
	for (size_t i = 0; i < codes->count; i++)
		if (codes->codes[i].number == number)
			return &codes->codes[i];
	return NULL;
}

/**
 * iolink_iodd_get_event() - get an event that the device can raise
 * @iodd: a description
 * @index: from 0
 *
 * Return: the event; NULL past the last.
 */
const struct iolink_code *iolink_iodd_get_event(const struct iolink_iodd *iodd, size_t index)
{
	return index < iodd->events.count ? &iodd->events.codes[index] : NULL;
}

/**
 * iolink_iodd_find_event() - find an event
 * @iodd: a description
 * @code: its EventCode
 *
 * Return: the event, or NULL if the description does not list it.
 */
const struct iolink_code *iolink_iodd_find_event(const struct iolink_iodd *iodd, uint16_t code)
{
	return find_code(&iodd->events, code);
}

/**
 * iolink_iodd_get_error() - get an error that the device can answer with
 * @iodd: a description
 * @index: from 0
 *
 * Return: the error; NULL past the last.
 */
const struct iolink_code *iolink_iodd_get_error(const struct iolink_iodd *iodd, size_t index)
{
	return index < iodd->errors.count ? &iodd->errors.codes[index] : NULL;
}

/**
 * iolink_iodd_find_error() - find an error
 * @iodd: a description
 * @error_type: ErrorCode in the high octet and AdditionalCode in the low one
 *
 * Return: the error, or NULL if the description does not list it.
 */
const struct iolink_code *iolink_iodd_find_error(const struct iolink_iodd *iodd,
						 uint16_t error_type)
{
	return find_code(&iodd->errors, error_type);
}

/**
 * iolink_code_get_number() - get the number of an event or an error
 * @code: an event or an error
 *
 * Return: the EventCode or the ErrorType.
 */
uint16_t iolink_code_get_number(const struct iolink_code *code)
{
	return code->number;
}

/**
 * iolink_code_get_name() - get the message of an event or an error
 * @code: an event or an error
 *
 * Return: one line.
 */
const char *iolink_code_get_name(const struct iolink_code *code)
{
	return code->name;
}

/**
 * iolink_code_get_description() - get the cause and remedy of an event or an error
 * @code: an event or an error
 *
 * Return: the text, or "".
 */
const char *iolink_code_get_description(const struct iolink_code *code)
{
	return code->description;
}

/**
 * iolink_code_get_event_type() - tell how grave an event is
 * @code: an event or an error
 *
 * Return: its type; %IOLINK_EVENT_ERROR for an error.
 */
enum iolink_event_type iolink_code_get_event_type(const struct iolink_code *code)
{
	return code->type;
}

/**
 * iolink_iodd_event_text() - say what an event means
 * @iodd: the device's description, or NULL
 * @qualifier: the event's qualifier
 * @code: its EventCode
 *
 * Return: the description's text, else that of iolink_event_code_text().
 */
const char *iolink_iodd_event_text(const struct iolink_iodd *iodd, uint8_t qualifier, uint16_t code)
{
	const struct iolink_code *event = NULL;

	if (iodd && !(qualifier & IOL_QUALIFIER_FROM_PORT))
		event = find_code(&iodd->events, code);
	return event && event->name[0] ? event->name : iolink_event_code_text(qualifier, code);
}

/**
 * iolink_iodd_error_text() - say why a device has refused
 * @iodd: the device's description, or NULL
 * @error_type: ErrorCode in the high octet and AdditionalCode in the low one
 *
 * Return: the description's text, else that of iolink_error_type_text().
 */
const char *iolink_iodd_error_text(const struct iolink_iodd *iodd, uint16_t error_type)
{
	const struct iolink_code *error = iodd ? find_code(&iodd->errors, error_type) : NULL;

	return error && error->name[0] ? error->name : iolink_error_type_text(error_type);
}
