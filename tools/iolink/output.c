// SPDX-License-Identifier: GPL-2.0
/* From words and lines to the octets of an output. What could mean two things is refused. */
#include <string.h>

#include "output.h"

bool output_parse_level(struct output *output, const char *text)
{
	bool high = !strcasecmp(text, "high");

	*output = (struct output){ .data = { high }, .len = 1 };
	output->level = high || !strcasecmp(text, "low");
	return output->level;
}

static const char *set_octets(struct output *output, const char *text)
{
	int len = iolink_parse_octets(context(), text, output->data, sizeof(output->data));

	if (len < 0)
		return library_message();
	output->len = len;
	return NULL;
}

static void take_layout(struct output *output, const struct iolink_layout *layout)
{
	const uint8_t *data = iolink_layout_get_data(layout, &output->len);

	memcpy(output->data, data, output->len);
}

static const char *set_field(struct output *output, struct iolink_layout *layout, const char *name,
			     const char *value)
{
	struct iolink_item *item = iolink_layout_find_item(layout, name);

	if (!item || iolink_layout_decode(layout, output->data, output->len) ||
	    iolink_item_set_text(item, value))
		return library_message();
	take_layout(output, layout);
	return NULL;
}

static const char *set_only_field(struct output *output, struct iolink_layout *layout,
				  const char *text)
{
	struct iolink_item *item = iolink_layout_get_item(layout, 0);
	const char *equals = strchr(text, '='), *fault;
	struct output octets = {};
	char *name;

	if (equals) {
		name = must(strndup(text, equals - text));
		fault = set_field(output, layout, name, equals + 1);
		free(name);
		return fault;
	}
	if (iolink_item_set_text(item, text))
		return library_message();
	take_layout(output, layout);
	if (reading_of(layout, text) == READS_AS_EITHER && !set_octets(&octets, text) &&
	    memcmp(octets.data, output->data, output->len) != 0)
		return "this could be a value or octets; give NAME=VALUE, or octets after 0x";
	return NULL;
}

const char *output_set(struct output *output, struct iolink_layout *layout, const char *text)
{
	if (!layout)
		return output_parse_level(output, text) ? NULL : set_octets(output, text);
	if (reading_of(layout, text) == READS_AS_OCTETS)
		return set_octets(output, text);
	if (iolink_layout_decode(layout, output->data, output->len))
		return library_message();
	if (iolink_layout_get_count(layout) == 1)
		return set_only_field(output, layout, text);
	if (iolink_layout_set_text(layout, text))
		return library_message();
	take_layout(output, layout);
	return NULL;
}

const char *output_set_fields(struct output *output, struct iolink_record *record, const char *text)
{
	const uint8_t *data;

	if (!strchr(text, '='))
		return set_octets(output, text);
	if (iolink_record_decode(record, output->data, output->len, true) ||
	    record_set_list(record, text))
		return library_message();
	data = iolink_record_get_octets(record, &output->len);
	memcpy(output->data, data, output->len);
	return NULL;
}

int output_set_words(struct output *output, struct iolink_layout *layout, int count, char **words)
{
	const char *fault = NULL;

	for (int i = 0; !fault && i < count; i++) {
		if (count == 1 || strchr(words[i], '='))
			fault = output_set(output, layout, words[i]);
		else if (++i < count)
			fault = set_field(output, layout, words[i - 1], words[i]);
		else
			usage_error("the value of '%s' is missing", words[i - 1]);
	}
	return fault ? fail("%s", fault) : EXIT_SUCCESS;
}
