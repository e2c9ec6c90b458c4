// SPDX-License-Identifier: GPL-2.0
/* iolink decode: octets as named values, and back, with no device. */
#include <stdio.h>
#include <string.h>

#include "items.h"

enum {
	OPTION_PDIN = 1,
	OPTION_PDOUT,
	OPTION_INDEX,
	OPTION_CONDITION,
	OPTION_LAYOUT,
	OPTION_ENCODE,
};

struct request {
	int what; /* one of the first three options */
	const char *parameter;
	const char *by_hand;
	const char **conditions;
	size_t condition_count;
	bool encode;
	struct iolink_iodd *iodd;
	const struct iolink_variable *variable;
};

static void parse_options(struct request *request, int argc, char **argv)
{
	static const struct option options[] = {
		{ "pdin", no_argument, NULL, OPTION_PDIN },
		{ "pdout", no_argument, NULL, OPTION_PDOUT },
		{ "index", required_argument, NULL, OPTION_INDEX },
		{ "condition", required_argument, NULL, OPTION_CONDITION },
		{ "layout", required_argument, NULL, OPTION_LAYOUT },
		{ "encode", no_argument, NULL, OPTION_ENCODE },
		{ "iodd", required_argument, NULL, OPTION_IODD },
		{}
	};
	int option;

	request->conditions = must(calloc(argc, sizeof(char *)));
	while ((option = next_loading_option(argc, argv, options)) != -1) {
		if (option == OPTION_CONDITION) {
			request->conditions[request->condition_count++] = optarg;
		} else if (option == OPTION_LAYOUT) {
			request->by_hand = optarg;
		} else if (option == OPTION_ENCODE) {
			request->encode = true;
		} else if (request->what) {
			usage_error("give only one of --pdin, --pdout and --index");
		} else {
			request->what = option;
			request->parameter = optarg;
		}
	}
	if (!description_options.source == !request->by_hand)
		usage_error("give either --iodd or --layout");
	if (!request->by_hand && !request->what)
		usage_error("--pdin, --pdout or --index is missing");
	if (request->by_hand && request->condition_count)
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

static void show(const struct request *request, struct iolink_layout *layout, const uint8_t *data,
		 size_t len)
{
	char hex[HEX_SIZE(IOLINK_ISDU_MAX)];
	struct items items = {};

	if (request->variable)
		items_add_variable(&items, layout, request->iodd, request->variable);
	else
		items_add_layout(&items, layout);
	if (json_output) {
		struct json_object *object = js_object();

		js_hex(object, "data", data, len);
		js_add(object, "items", js_items(&items));
		js_print(object);
	} else if (request->encode) {
		puts(format_hex(hex, data, len < IOLINK_ISDU_MAX ? len : IOLINK_ISDU_MAX));
	} else {
		print_items("", &items);
	}
	items_clear(&items);
}

static int run(int argc, char **argv)
{
	uint8_t octets[IOLINK_ISDU_MAX];
	const uint8_t *data = octets;
	struct request request = {};
	struct iolink_layout *layout;
	const char *operand;
	size_t len = 0;
	int result;

	parse_options(&request, argc, argv);
	operand = next_operand(argc, argv, request.encode ? "the value" : "HEX");
	no_more_operands(argc, argv);
	if (!request.encode && *operand)
		len = parse_hex("HEX", operand, octets, sizeof(octets));

	if (request.by_hand) {
		layout = parse_layout(request.by_hand);
	} else {
		request.iodd = description_load(description_options.source);
		layout = described_layout(&request);
	}
	if (!layout || (request.encode ? iolink_layout_set_text(layout, operand) :
					 iolink_layout_decode(layout, octets, len))) {
		result = fail_library();
	} else {
		if (request.encode)
			data = iolink_layout_get_data(layout, &len);
		show(&request, layout, data, len);
		result = EXIT_SUCCESS;
	}
	iolink_layout_free(layout);
	iolink_iodd_free(request.iodd);
	free(request.conditions);
	return result;
}

static const struct verb decode_verb = {
	.name = "decode",
	.summary = "octets as named values, with no device",
	.help = "Usage: iolink decode --iodd IODD (--pdin | --pdout | --index N[.SUB]) HEX\n"
		"       iolink decode --layout LAYOUT HEX\n"
		"\n"
		"Show what the octets HEX mean as process data or as a parameter. IODD is a file,\n"
		"or a product ID or VENDOR:DEVICE in the catalogue. --index also takes a name.\n"
		"\n"
		"A LAYOUT lists fields from the first octet on: uN, sN and padN in bits; bool,\n"
		"f32, time and span; strN and hexN in octets. A field may have a name, a factor\n"
		"and a unit, as in distance:u12*0.1[mm].\n"
		"\n"
		"Options:\n"
		"  --condition ID[.SUB]=VALUE  a setting of the device that selects the layout\n"
		"                              or the unit; the default is the description's\n"
		"  --encode                    take VALUE or ITEM=VALUE,... and print the octets\n"
		"  --lang LANG                 texts in this language, such as de\n"
		"  --strict                    refuse a file whose CRC stamp does not match\n"
		"\n"
		"Examples:\n"
		"  iolink decode --iodd sensor.xml --pdin 0251\n"
		"  iolink decode --iodd sensor.zip --index 60.1 0021 --condition V_Unit=1\n"
		"  iolink decode --iodd lamp.xml --pdout --encode Colour=Green\n"
		"  iolink decode --layout u16,s8,f32 0251ff41480000\n",
	.run = run,
};

REGISTER_VERB(decode_verb);
