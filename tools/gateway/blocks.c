// SPDX-License-Identifier: GPL-2.0
/*
 * Block parameterisation. A device answers no read during a download, so every value is checked
 * and turned into octets first. All of it happens under the port's parameter lock.
 */
#include <string.h>

#include "http.h"
#include "parameters.h"

#define ENTRIES_MAX  256
#define NAME_MAX_LEN 256

#define ERROR_TYPE_NO_INDEX	0x8011
#define ERROR_TYPE_NO_FUNCTION	0x8035
#define ERROR_TYPE_INCONSISTENT 0x8041

enum command {
	UPLOAD_START = 1,
	UPLOAD_END,
	DOWNLOAD_START,
	DOWNLOAD_END,
	DOWNLOAD_STORE,
	BREAK
};

struct entry {
	struct json_object *identifier;
	struct gw_parameter parameter;
	uint8_t data[IOLINK_ISDU_MAX];
	size_t len;
	uint16_t error_type;
};

struct block {
	struct gw_device *device;
	int writes;
	int format;
	size_t count;
	struct entry *entries;
};

static int send_command(const struct block *block, enum command command)
{
	uint8_t octet = command;

	if (iolink_port_write_parameter(block->device->handle, IOLINK_INDEX_SYSTEM_COMMAND, 0,
					&octet, sizeof(octet), IOLINK_FOREVER))
		return gw_fail_library();
	return 0;
}

/* Returns 1 if the device has taken the command, and 0 if it does not know it. */
static int try_command(const struct block *block, enum command command)
{
	if (!send_command(block, command))
		return 1;
	if (gw_error()->code == GW_REFUSED && (gw_error()->error_type == ERROR_TYPE_NO_INDEX ||
					       gw_error()->error_type == ERROR_TYPE_NO_FUNCTION))
		return 0;
	return -1;
}

static int identify(struct gw_device *device, struct json_object *identifier,
		    struct gw_parameter *parameter)
{
	const char *name = "", *item = NULL;
	uint32_t index = 0, subindex = 0;

	if (json_object_object_get_ex(identifier, "index", NULL)) {
		if (gw_only_fields(identifier, GW_NAMES("index", "subIndex")) ||
		    gw_field_uint(identifier, "index", 0, UINT16_MAX, &index) < 0 ||
		    gw_field_uint(identifier, "subIndex", 0, UINT8_MAX, &subindex) < 0)
			return -1;
		*parameter = (struct gw_parameter){ .index = index, .subindex = subindex };
		return 0;
	}
	if (gw_only_fields(identifier, GW_NAMES("parameterName", "subParameterName")) ||
	    gw_required(gw_field_string(identifier, "parameterName", NAME_MAX_LEN, &name),
			"parameterName") ||
	    gw_field_string(identifier, "subParameterName", NAME_MAX_LEN, &item) < 0)
		return -1;
	return gw_parameter_find(device, name, item, parameter);
}

/* The variable as it will be when the entries before @last are written. */
static int read_whole(const struct block *block, const struct entry *last,
		      struct iolink_layout *whole)
{
	uint16_t index = last->parameter.index;
	uint8_t data[IOLINK_ISDU_MAX];
	int len = iolink_port_read_parameter(block->device->handle, index, 0, data, sizeof(data),
					     IOLINK_FOREVER);

	if (len < 0 || iolink_layout_decode(whole, data, len))
		return gw_fail_library();
	for (const struct entry *entry = block->entries; entry < last; entry++) {
		uint8_t subindex = entry->parameter.subindex;
		struct iolink_item *item = iolink_layout_get_subindex(whole, subindex);

		if (entry->parameter.index != index || (subindex && !item))
			continue;
		if (subindex ? iolink_item_set_data(item, entry->data, entry->len) :
			       iolink_layout_decode(whole, entry->data, entry->len))
			return gw_fail_library();
	}
	return 0;
}

/* Makes a write of the whole variable out of one of the @given items of @part. */
static int complete(const struct block *block, struct entry *entry, struct iolink_layout *part,
		    const bool given[GW_SUBINDICES])
{
	struct iolink_layout *whole = gw_parameter_new_layout(block->device, &entry->parameter,
							      true);
	int ret = whole ? read_whole(block, entry, whole) : -1;
	const struct iolink_item *item;

	for (size_t i = 0; !ret && (item = iolink_layout_get_item(part, i)); i++) {
		uint8_t subindex = entry->parameter.subindex ?: iolink_item_get_subindex(item);
		int len = iolink_item_get_data(item, entry->data, sizeof(entry->data));

		if (given[iolink_item_get_subindex(item)] &&
		    (len < 0 || iolink_item_set_data(iolink_layout_get_subindex(whole, subindex),
						     entry->data, len)))
			ret = gw_fail_library();
	}
	if (!ret) {
		const uint8_t *data = iolink_layout_get_data(whole, &entry->len);

		memcpy(entry->data, data, entry->len);
		entry->parameter.subindex = 0;
	}
	iolink_layout_free(whole);
	return ret;
}

static int take_layout(const struct block *block, struct entry *entry, struct iolink_layout *layout,
		       const bool given[GW_SUBINDICES])
{
	const struct iolink_variable *variable = entry->parameter.variable;
	bool partial = gw_parameter_is_embedded(&entry->parameter);
	const struct iolink_item *item;
	const uint8_t *data;

	if (iolink_variable_get_flags(variable) & IOLINK_VARIABLE_OVERLAY)
		return gw_fail(GW_NOT_APPLICABLE,
			       "the direct parameter page is no part of a block");
	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++) {
		if (!given[iolink_item_get_subindex(item)])
			partial = true;
		else if (!(iolink_variable_get_access(variable) & iolink_item_get_access(item) &
			   IOLINK_ACCESS_WRITE))
			return gw_fail_access("it is read-only");
	}
	if (partial)
		return complete(block, entry, layout, given);
	data = iolink_layout_get_data(layout, &entry->len);
	memcpy(entry->data, data, entry->len);
	return 0;
}

static int encode(const struct block *block, struct entry *entry, struct json_object *content)
{
	bool given[GW_SUBINDICES] = {};
	struct iolink_layout *layout;
	int ret;

	if (json_object_is_type(content, json_type_array) &&
	    !gw_parameter_is_embedded(&entry->parameter)) {
		ret = gw_octets_from_json(content, entry->data, sizeof(entry->data));
		entry->len = ret;
		return ret < 0 ? -1 : 0;
	}
	layout = gw_parameter_new_layout(block->device, &entry->parameter, false);
	if (!layout)
		return -1;
	ret = gw_parameter_fill(layout, content, given) ?: take_layout(block, entry, layout, given);
	iolink_layout_free(layout);
	return ret;
}

static int prepare(const struct block *block, struct entry *entry, struct json_object *request)
{
	struct json_object *content = NULL;

	if (gw_only_fields(request, GW_NAMES("identifier", "content")) ||
	    gw_required(gw_field(request, "identifier", json_type_object, &entry->identifier),
			"identifier") ||
	    identify(block->device, entry->identifier, &entry->parameter))
		return -1;
	json_object_object_get_ex(request, "content", &content);
	if (block->writes)
		return gw_required(!!content, "content") ?: encode(block, entry, content);
	if (content)
		return gw_fail(GW_NOT_APPLICABLE, "a read takes no 'content'");
	if (block->format == GW_FORMAT_IODD)
		return gw_parameter_describe(block->device, &entry->parameter);
	return 0;
}

static int prepare_all(const struct block *block, struct json_object *requests)
{
	for (size_t i = 0; i < block->count; i++) {
		struct gw_error cause;

		if (!prepare(block, &block->entries[i], json_object_array_get_idx(requests, i)))
			continue;
		cause = *gw_error();
		gw_fail(cause.code, "parameters[%zu]: %s", i, cause.detail);
		gw_error()->error_type = cause.error_type;
		return -1;
	}
	return 0;
}

/* A refusal concerns one entry. Any other failure ends the block. */
static int note_refusal(struct entry *entry)
{
	entry->error_type = gw_error()->error_type;
	return gw_error()->code == GW_REFUSED && entry->error_type ? 0 : -1;
}

static void answer(struct json_object *answers, const struct entry *entry, const char *success,
		   struct json_object *content)
{
	struct json_object *object = js_append(answers, js_object()), *result;

	js_add(object, "identifier", json_object_get(entry->identifier));
	result = js_add(object, "result", js_object());
	js_string(result, "parameterExchangeResult", entry->error_type ? "ERROR" : success);
	if (entry->error_type)
		js_add(result, "iolinkError", gw_error_type_json(entry->error_type));
	if (content)
		js_add(result, "content", gw_freeze(content));
}

static int upload(const struct block *block, struct json_object *answers)
{
	int open = try_command(block, UPLOAD_START);

	if (open < 0)
		return -1;
	for (struct entry *entry = block->entries; entry < block->entries + block->count; entry++) {
		struct json_object *content = gw_parameter_read(block->device, &entry->parameter,
								block->format);

		if (!content && note_refusal(entry))
			return -1;
		answer(answers, entry, "READ_SUCCESS", content);
	}
	return open ? send_command(block, UPLOAD_END) : 0;
}

/* With the request for a backup, where the device knows of that. */
static int end_download(const struct block *block)
{
	int stored = try_command(block, DOWNLOAD_STORE);

	if (stored)
		return stored < 0 ? -1 : 0;
	return send_command(block, DOWNLOAD_END);
}

static int download(const struct block *block, struct json_object *answers)
{
	struct entry *entry, *end = block->entries + block->count;
	int open = try_command(block, DOWNLOAD_START);
	bool refused = false;

	if (open < 0)
		return -1;
	for (entry = block->entries; entry < end; entry++) {
		if (iolink_port_write_parameter(block->device->handle, entry->parameter.index,
						entry->parameter.subindex, entry->data, entry->len,
						IOLINK_FOREVER) &&
		    gw_fail_library() && note_refusal(entry))
			return -1;
		refused |= entry->error_type != 0;
	}
	if (open && (refused ? send_command(block, BREAK) : end_download(block)))
		return -1;
	for (entry = block->entries; entry < end; entry++) {
		/* After a break the device has kept none of them. */
		if (open && refused && !entry->error_type)
			entry->error_type = ERROR_TYPE_INCONSISTENT;
		answer(answers, entry, "WRITE_SUCCESS", NULL);
	}
	return 0;
}

/* If this fails midway, the kernel breaks the open block as the port is closed. */
static int post_block(struct gw_request *request)
{
	struct json_object *body = request->body, *requests = NULL, *answers;
	struct block block = { .format = GW_FORMAT_OCTETS };
	int ret;

	if (gw_query_enum(request, "format", gw_format_names, &block.format) < 0 ||
	    gw_only_fields(body, GW_NAMES("direction", "parameters")) ||
	    gw_required(gw_field_enum(body, "direction", GW_NAMES("READ", "WRITE"), &block.writes),
			"direction") ||
	    gw_required(gw_field(body, "parameters", json_type_array, &requests), "parameters"))
		return -1;
	block.count = json_object_array_length(requests);
	if (!block.count || block.count > ENTRIES_MAX)
		return gw_fail(GW_OUT_OF_BOUNDS, "a block has 1 to %d parameters", ENTRIES_MAX);
	block.device = gw_request_device(request, GW_DEVICE_WRITE);
	if (!block.device)
		return -1;
	if (iolink_port_claim(block.device->handle, IOLINK_CLAIM_PARAMETERS))
		return gw_fail_library();

	block.entries = must(calloc(block.count, sizeof(*block.entries)));
	answers = js_array();
	ret = prepare_all(&block, requests) ?: (block.writes ? download : upload)(&block, answers);
	free(block.entries);
	if (!ret)
		return gw_reply(request, answers);
	json_object_put(answers);
	return -1;
}

static const struct gw_route routes[] = { { "POST", GW_DEVICE_PATH "/blockparameterization",
					    post_block, .query = "format" },
					  {} };

static const struct gw_module blocks_module = { .name = "blocks", .routes = routes };
GW_MODULE(blocks_module);
