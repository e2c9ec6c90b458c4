// SPDX-License-Identifier: GPL-2.0
/* iolink decode: octets as named values, and back, with no device. */
#include <stdio.h>
#include <string.h>

#include "profile.h"

enum {
	OPTION_PDIN = 1,
	OPTION_PDOUT,
	OPTION_INDEX,
	OPTION_CONDITION,
	OPTION_LAYOUT,
	OPTION_ENCODE,
	OPTION_PROFILE,
	OPTION_CLASS,
	OPTION_INVALID,
};

struct request {
	int what; /* one of the first three options */
	const char *parameter;
	const char *by_hand;
	const char **conditions;
	size_t condition_count;
	uint16_t *ids; /* of profiles and classes */
	size_t id_count;
	bool by_profile;
	bool invalid;
	bool encode;
	struct iolink_iodd *iodd;
	const struct iolink_variable *variable;
};

static void add_id(struct request *request, bool is_class, const char *text)
{
	const char *what = is_class ? "--class" : "--profile";
	uint32_t id = parse_profile_enum(what, IOLINK_PROFILE_ENUM_ID, text);

	if (is_class != (id >= IOLINK_PROFILE_FIRST_CLASS))
		usage_error("%s: 0x%04x is %sa function class", what, id, is_class ? "not " : "");
	if (!iolink_profile_id_is_known(id))
		exit(fail("%s 0x%04x is unknown", is_class ? "function class" : "profile", id));
	request->ids[request->id_count++] = id;
	request->by_profile |= !is_class;
}

static void parse_options(struct request *request, int argc, char **argv)
{
	static const struct option options[] = {
		{ "pdin", no_argument, NULL, OPTION_PDIN },
		{ "pdout", no_argument, NULL, OPTION_PDOUT },
		{ "index", required_argument, NULL, OPTION_INDEX },
		{ "condition", required_argument, NULL, OPTION_CONDITION },
		{ "layout", required_argument, NULL, OPTION_LAYOUT },
		{ "encode", no_argument, NULL, OPTION_ENCODE },
		{ "profile", required_argument, NULL, OPTION_PROFILE },
		{ "class", required_argument, NULL, OPTION_CLASS },
		{ "invalid", no_argument, NULL, OPTION_INVALID },
		{ "iodd", required_argument, NULL, OPTION_IODD },
		{}
	};
	int option;

	request->conditions = must(calloc(argc, sizeof(char *)));
	request->ids = must(calloc(argc, sizeof(uint16_t)));
	while ((option = next_loading_option(argc, argv, options)) != -1) {
		if (option == OPTION_CONDITION) {
			request->conditions[request->condition_count++] = optarg;
		} else if (option == OPTION_LAYOUT) {
			request->by_hand = optarg;
		} else if (option == OPTION_ENCODE) {
			request->encode = true;
		} else if (option == OPTION_PROFILE || option == OPTION_CLASS) {
			add_id(request, option == OPTION_CLASS, optarg);
		} else if (option == OPTION_INVALID) {
			request->invalid = true;
		} else if (request->what) {
			usage_error("give only one of --pdin, --pdout and --index");
		} else {
			request->what = option;
			request->parameter = optarg;
		}
	}
	if (!request->by_profile && (request->id_count || request->invalid))
		usage_error("--class and --invalid go only with --profile");
	if (!!description_options.source + !!request->by_hand + request->by_profile != 1)
		usage_error("give one of --iodd, --profile and --layout");
	if (request->invalid && request->encode)
		usage_error("give only one of --invalid and --encode");
	if (!request->by_hand && !request->what)
		usage_error("--pdin, --pdout or --index is missing");
	if (!description_options.source && request->condition_count)
		usage_error("--condition goes only with --iodd");
}

/* NULL with the library's error. */
static struct iolink_layout *described_layout(struct request *request)
{
	struct iolink_conditions *conditions = iolink_conditions_new(context(), request->iodd);
	struct iolink_layout *layout = NULL;
	uint8_t subindex;

	if (!conditions)
		return NULL;
	for (size_t i = 0; i < request->condition_count; i++)
		if (iolink_conditions_set_text(conditions, request->conditions[i]) < 0)
			exit(fail("--condition: %s", library_message()));
	if (request->what != OPTION_INDEX)
		layout = iolink_layout_new_pd(context(), request->iodd,
					      request->what == OPTION_PDIN ? IOLINK_PDIN :
									     IOLINK_PDOUT,
					      conditions);
	else
		request->variable = iolink_iodd_find_variable(context(), request->iodd,
							      request->parameter, &subindex);
	if (request->variable)
		layout = iolink_layout_new_variable(context(), request->variable, subindex,
						    conditions);
	iolink_conditions_free(conditions);
	return layout;
}

/* Clears @items. */
static void show(const struct request *request, struct items *items, const uint8_t *data,
		 size_t len)
{
	char hex[HEX_SIZE(IOLINK_ISDU_MAX)];

	if (json_output) {
		struct json_object *object = js_object();

		js_hex(object, "data", data, len);
		js_add(object, "items", js_items(items));
		js_print(object);
	} else if (request->encode) {
		puts(format_hex(hex, data, len < IOLINK_ISDU_MAX ? len : IOLINK_ISDU_MAX));
	} else {
		print_items("", items);
	}
	items_clear(items);
}

static int use_layout(struct request *request, const char *operand, const uint8_t *data, size_t len)
{
	struct iolink_layout *layout;
	int result = EXIT_SUCCESS;
	struct items items = {};

	if (request->by_hand) {
		layout = parse_layout(request->by_hand);
	} else {
		request->iodd = description_load(description_options.source);
		layout = described_layout(request);
	}
	if (!layout || (request->encode ? iolink_layout_set_text(layout, operand) :
					  iolink_layout_decode(layout, data, len))) {
		result = fail_library();
	} else {
		if (request->encode)
			data = iolink_layout_get_data(layout, &len);
		if (request->variable)
			items_add_variable(&items, layout, request->iodd, request->variable);
		else
			items_add_layout(&items, layout);
		show(request, &items, data, len);
	}
	iolink_layout_free(layout);
	iolink_iodd_free(request->iodd);
	return result;
}

/* NULL with the library's error. */
static struct iolink_record *profile_record(const struct request *request, size_t len)
{
	enum iolink_direction direction = request->what == OPTION_PDIN ? IOLINK_PDIN : IOLINK_PDOUT;
	struct iolink_profile *profile;
	struct iolink_record *record = NULL;

	profile = iolink_profile_new(context(), request->ids, request->id_count);
	if (!profile)
		return NULL;
	if (request->what == OPTION_INDEX) {
		uint16_t index = parse_number("--index", request->parameter, 0, UINT16_MAX);

		record = iolink_profile_new_parameter(profile, index);
	} else if (request->encode || !iolink_profile_set_pd_bits(profile, direction, 8 * len)) {
		record = iolink_profile_new_pd(profile, direction);
	}
	iolink_profile_free(profile);
	return record;
}

static int use_profile(struct request *request, const char *operand, const uint8_t *data,
		       size_t len)
{
	struct iolink_record *record = profile_record(request, len);
	int result = EXIT_SUCCESS;
	struct items items = {};

	if (!record ||
	    (request->encode ? record_set_list(record, operand) :
			       iolink_record_decode(record, data, len, !request->invalid))) {
		result = fail_library();
	} else {
		if (request->encode)
			data = iolink_record_get_octets(record, &len);
		items_add_record(&items, record);
		show(request, &items, data, len);
	}
	iolink_record_free(record);
	return result;
}

static int run(int argc, char **argv)
{
	uint8_t octets[IOLINK_ISDU_MAX];
	struct request request = {};
	const char *operand;
	size_t len = 0;
	int result;

	parse_options(&request, argc, argv);
	operand = next_operand(argc, argv, request.encode ? "the value" : "HEX");
	no_more_operands(argc, argv);
	if (!request.encode && *operand)
		len = parse_hex("HEX", operand, octets, sizeof(octets));

	result = (request.by_profile ? use_profile : use_layout)(&request, operand, octets, len);
	free(request.conditions);
	free(request.ids);
	return result;
}

static const struct verb decode_verb = {
	.name = "decode",
	.summary = "octets as named values, with no device",
	.help = "Usage: iolink decode --iodd IODD (--pdin | --pdout | --index N[.SUB]) HEX\n"
		"       iolink decode --profile ID [--class ID]... (--pdin | --pdout) HEX\n"
		"       iolink decode --profile ID [--class ID]... --index N HEX\n"
		"       iolink decode --layout LAYOUT HEX\n"
		"\n"
		"Show what the octets HEX mean as process data or as a parameter. IODD is a file,\n"
		"or a product ID or VENDOR:DEVICE in the catalogue. --index also takes a name.\n"
		"\n"
		"A profile ID is a number or a name, as 0x0010 or ssp-4.1.1. Each --class adds a\n"
		"function class, as 0x800c for sensor control or 0x8017 for uncertainty.\n"
		"\n"
		"A LAYOUT lists fields from the first octet on: uN, sN and padN in bits; bool,\n"
		"f32, time and span; strN and hexN in octets. A field may have a name, a factor\n"
		"and a unit, as in distance:u12*0.1[mm].\n"
		"\n"
		"Options:\n"
		"  --condition ID[.SUB]=VALUE  a setting of the device that selects the layout\n"
		"                              or the unit; the default is the description's\n"
		"  --encode                    take VALUE or ITEM=VALUE,... and print the octets\n"
		"  --invalid                   with a profile: the data is marked invalid\n"
		"  --lang LANG                 texts in this language, such as de\n"
		"  --strict                    refuse a file whose CRC stamp does not match\n"
		"\n"
		"Examples:\n"
		"  iolink decode --iodd sensor.xml --pdin 0251\n"
		"  iolink decode --iodd sensor.zip --index 60.1 0021 --condition V_Unit=1\n"
		"  iolink decode --iodd lamp.xml --pdout --encode Colour=Green\n"
		"  iolink decode --profile 0x000a --pdin 0929fe00\n"
		"  iolink decode --layout u16,s8,f32 0251ff41480000\n",
	.run = run,
};

REGISTER_VERB(decode_verb);
