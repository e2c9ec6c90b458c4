// SPDX-License-Identifier: LGPL-2.1-or-later
/* Identity (7.3, 7.4), features (7.5.1) and communication (7.6). */
#include <inttypes.h>
#include <string.h>

#include "reader.h"

#define DEVICE_ID_MAX 0xffffff
#define LIST_MAX      1024
#define BLANKS	      " \t\r\n"

static void read_schema(struct iol_reader *reader, const struct iol_node *root)
{
	const char *space = iol_attribute(root, "xmlns") ?: "";

	if (iol_node_is(root, "ExternalTextDocument"))
		iol_reject(reader, root, "this is a language file, not a device description");
	if (!iol_node_is(root, "IODevice"))
		iol_reject(reader, root, "not a device description: the root element is %.40s",
			   root->strings);
	if (!strcmp(space, "http://www.io-link.com/IODD/2010/10"))
		reader->schema = IOL_SCHEMA_1_1;
	else if (!strcmp(space, "http://www.io-link.com/IODD/2009/11"))
		reader->schema = IOL_SCHEMA_1_0_1;
	else
		iol_reject(reader, root,
			   "the namespace \"%.80s\" is not that of schema 1.0.1 or 1.1", space);
	reader->iodd->texts[IOLINK_IODD_SCHEMA] = reader->schema == IOL_SCHEMA_1_1 ? "1.1" :
										     "1.0.1";
	reader->iodd->revision = reader->schema == IOL_SCHEMA_1_1 ? 0x11 : 0x10;
}

/* Zeros and repeats, which real files hold, are left out. */
static void read_list(struct iol_reader *reader, const struct iol_node *node, const char *name,
		      uint32_t max, struct iol_numbers *list)
{
	const char *text = iol_attribute(node, name) ?: "";
	uint32_t numbers[LIST_MAX];
	size_t count = 0;

	for (text += strspn(text, BLANKS); *text; text += strspn(text, BLANKS)) {
		struct iol_span word = { text, strcspn(text, BLANKS) };
		size_t known = 0;
		uint64_t number;

		if (!iol_parse_bits(IOLINK_TYPE_UNSIGNED, word, &number) || number > max ||
		    count == LIST_MAX)
			iol_reject(reader, node,
				   "%s is not a list of up to %d numbers up to %" PRIu32, name,
				   LIST_MAX, max);
		while (known < count && numbers[known] != number)
			known++;
		if (number && known == count)
			numbers[count++] = number;
		text += word.len;
	}
	list->numbers = iol_new(reader, count, sizeof(*numbers));
	list->count = count;
	memcpy(list->numbers, numbers, count * sizeof(*numbers));
}

static const char *copy(struct iol_reader *reader, const struct iol_node *node, const char *name)
{
	return iol_copy(reader, iol_attribute(node, name));
}

static const struct iol_node *identity_of(struct iol_reader *reader, const struct iol_node *root)
{
	return iol_need_child(reader, iol_need_child(reader, root, "ProfileBody"),
			      "DeviceIdentity");
}

void iol_read_identity(struct iol_reader *reader, const struct iol_node *root)
{
	const struct iol_node *info = iol_child(root, "DocumentInfo"), *identity, *variants;
	struct iolink_iodd *iodd = reader->iodd;

	read_schema(reader, root);
	iodd->texts[IOLINK_IODD_VERSION] = copy(reader, info, "version");
	iodd->texts[IOLINK_IODD_RELEASE_DATE] = copy(reader, info, "releaseDate");
	iodd->texts[IOLINK_IODD_COPYRIGHT] = copy(reader, info, "copyright");

	identity = identity_of(reader, root);
	iodd->vendor_id = iol_need_number(reader, identity, "vendorId", 0, UINT16_MAX);
	iodd->device_id = iol_need_number(reader, identity, "deviceId", 0, DEVICE_ID_MAX);
	read_list(reader, identity, "additionalDeviceIds", DEVICE_ID_MAX, &iodd->compatible_ids);
	iodd->texts[IOLINK_IODD_VENDOR_NAME] = copy(reader, identity, "vendorName");
	iodd->texts[IOLINK_IODD_VENDOR_LOGO] = copy(reader, iol_child(identity, "VendorLogo"),
						    "name");

	variants = iol_child(identity, "DeviceVariantCollection");
	iodd->variants = iol_new(reader, iol_count_children(variants, "DeviceVariant"),
				 sizeof(*iodd->variants));
	iol_for_children(node, variants, "DeviceVariant") {
		const char **texts = iodd->variants[iodd->variant_count++].texts;

		texts[IOLINK_VARIANT_PRODUCT_ID] = iol_copy(reader,
							    iol_need(reader, node, "productId"));
		texts[IOLINK_VARIANT_SYMBOL] = copy(reader, node, "deviceSymbol");
		texts[IOLINK_VARIANT_ICON] = copy(reader, node, "deviceIcon");
	}
}

void iol_read_names(struct iol_reader *reader, const struct iol_node *root)
{
	const struct iol_node *identity = identity_of(reader, root);
	bool is_old = reader->schema == IOL_SCHEMA_1_0_1;
	struct iolink_iodd *iodd = reader->iodd;
	struct iolink_variant *variant = iodd->variants;

	iodd->texts[IOLINK_IODD_VENDOR_TEXT] = iol_read_name(reader, identity, "VendorText");
	iodd->texts[IOLINK_IODD_VENDOR_URL] = iol_read_name(reader, identity, "VendorUrl");
	iodd->texts[IOLINK_IODD_DEVICE_NAME] = iol_read_name(reader, identity, "DeviceName");
	iodd->texts[IOLINK_IODD_DEVICE_FAMILY] = iol_read_name(reader, identity, "DeviceFamily");
	iol_for_children(node, iol_child(identity, "DeviceVariantCollection"), "DeviceVariant") {
		variant->texts[IOLINK_VARIANT_NAME] =
			iol_read_name(reader, node, is_old ? "ProductName" : "Name");
		variant->texts[IOLINK_VARIANT_DESCRIPTION] =
			iol_read_text(reader, node, is_old ? "ProductText" : "Description");
		/* Schema 1.0.1 has no common name. */
		if (!iodd->texts[IOLINK_IODD_DEVICE_NAME][0])
			iodd->texts[IOLINK_IODD_DEVICE_NAME] = variant->texts[IOLINK_VARIANT_NAME];
		variant++;
	}
}

void iol_read_features(struct iol_reader *reader, const struct iol_node *function)
{
	const struct iol_node *node = iol_child(function, "Features");
	const struct iol_node *locks = iol_child(node, "SupportedAccessLocks");

	reader->iodd->features |=
		iol_read_flag(reader, node, "blockParameter", IOLINK_FEATURE_BLOCK_PARAMETER) |
		iol_read_flag(reader, node, "dataStorage", IOLINK_FEATURE_DATA_STORAGE) |
		iol_read_flag(reader, locks, "parameter", IOLINK_FEATURE_LOCK_PARAMETER) |
		iol_read_flag(reader, locks, "dataStorage", IOLINK_FEATURE_LOCK_DATA_STORAGE) |
		iol_read_flag(reader, locks, "localParameterization",
			      IOLINK_FEATURE_LOCK_LOCAL_PARAMETER) |
		iol_read_flag(reader, locks, "localUserInterface",
			      IOLINK_FEATURE_LOCK_LOCAL_INTERFACE);
	read_list(reader, node, "profileCharacteristic", UINT16_MAX, &reader->iodd->profiles);
}

static const struct iol_wire *read_wires(struct iol_reader *reader, const struct iol_node *node)
{
	/* The schema fixes these for the standard connectors, so files leave them out. */
	static const struct iol_wire usual[IOL_WIRE_COUNT] = {
		{ "L+", "BN", "" },
		{ "", "WH", "" },
		{ "L-", "BU", "" },
		{ "C/Q", "BK", "" },
	};
	struct iol_wire *wires = iol_new(reader, IOL_WIRE_COUNT, sizeof(*wires));

	for (size_t i = 0; i < IOL_WIRE_COUNT; i++) {
		char name[] = { 'W', 'i', 'r', 'e', (char)('1' + i), '\0' };
		const struct iol_node *wire = iol_child(node, name);

		if (!wire)
			continue;
		wires[i].function = iol_copy(reader,
					     iol_attribute(wire, "function") ?: usual[i].function);
		wires[i].colour = iol_copy(reader, iol_attribute(wire, "color") ?: usual[i].colour);
		wires[i].name = iol_read_name(reader, wire, "Name");
	}
	return wires;
}

static void read_connection(struct iol_reader *reader, const struct iol_node *node,
			    const struct iol_index *variants)
{
	const char *type = iol_attribute(node, "type") ?: "";
	const char *suffix = strstr(type, "ConnectionT");
	size_t len = suffix ? (size_t)(suffix - type) : 0;
	const char *kind = memcpy(iol_new(reader, len + 1, 1), type, len);
	const char *text = iol_read_text(reader, node, "Description");
	const char *symbol = copy(reader, node, "connectionSymbol");
	const struct iol_wire *wires = read_wires(reader, node);

	iol_for_children(product, node, "ProductRef") {
		const struct iol_slot *slot =
			iol_index_find(variants, iol_attribute(product, "productId") ?: "");
		struct iolink_variant *variant = slot ? slot->made : NULL;

		if (!variant || variant->wires)
			continue;
		variant->texts[IOLINK_VARIANT_CONNECTION] = kind;
		variant->texts[IOLINK_VARIANT_CONNECTION_TEXT] = text;
		variant->texts[IOLINK_VARIANT_CONNECTION_SYMBOL] = symbol;
		variant->wires = wires;
	}
}

static enum iolink_rate read_rate(struct iol_reader *reader, const struct iol_node *layer)
{
	const char *text = iol_attribute(layer, "bitrate") ?: iol_attribute(layer, "baudrate");

	/* A wireless device has none. */
	if (!text)
		return IOLINK_RATE_NONE;
	if (strlen(text) != 4 || strncmp(text, "COM", 3) != 0 || text[3] < '1' || text[3] > '3')
		iol_reject(reader, layer, "the rate \"%.40s\" is not COM1, COM2 or COM3", text);
	return IOLINK_RATE_COM1 + (text[3] - '1');
}

static bool has_isdu(const struct iolink_iodd *iodd)
{
	if (iodd->mseq_capability >= 0)
		return iodd->mseq_capability & 1;
	for (size_t i = 0; i < iodd->variable_count; i++)
		if (iodd->variables[i].index > IOL_INDEX_OVERLAY)
			return true;
	return false;
}

void iol_read_communication(struct iol_reader *reader, const struct iol_node *root)
{
	const struct iol_node *profile = iol_child(root, "CommNetworkProfile");
	const struct iol_node *layer = iol_child(iol_child(profile, "TransportLayers"),
						 "PhysicalLayer");
	struct iolink_iodd *iodd = reader->iodd;
	struct iol_index variants;

	if (!layer)
		iol_warn(reader, profile ?: root, "there is no PhysicalLayer");
	iodd->rate = read_rate(reader, layer);
	iodd->min_cycle_us = iol_read_number(reader, layer, "minCycleTime", UINT32_MAX);
	if (iol_attribute(layer, "mSequenceCapability"))
		iodd->mseq_capability = (int)iol_read_number(reader, layer, "mSequenceCapability",
							     UINT8_MAX);
	iodd->features |= iol_read_flag(reader, layer, "sioSupported", IOLINK_FEATURE_SIO);
	if (iol_attribute(profile, "compatibleWith"))
		iodd->features |= IOLINK_FEATURE_V10_COMPATIBLE;
	if (has_isdu(iodd))
		iodd->features |= IOLINK_FEATURE_ISDU;

	iol_index_begin(reader, &variants, iodd->variant_count);
	for (size_t i = 0; i < iodd->variant_count; i++)
		iol_index_add(&variants, iodd->variants[i].texts[IOLINK_VARIANT_PRODUCT_ID], NULL,
			      &iodd->variants[i]);
	iol_index_sort(&variants);
	iol_for_children(node, layer, "Connection")
		read_connection(reader, node, &variants);
}
