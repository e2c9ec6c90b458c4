// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading XML with expat, however an editor has saved it. */
#include <stdlib.h>
#include <string.h>

#include <expat.h>

#include "scalar.h"
#include "xml.h"

/* expat copies what it is fed, so it gets a part at a time. A long tag makes the parts grow. */
#define PART_MIN 2048

/* expat 2.9 deprecates the older pair. */
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
#define current_line   XML_GetCurrentLineNumber64
#define current_offset XML_GetCurrentByteIndex64
#else
#define current_line   XML_GetCurrentLineNumber
#define current_offset XML_GetCurrentByteIndex
#endif

#define ABOVE_ASCII UINT64_C(0x8080808080808080)

struct builder {
	XML_Parser parser;
	const struct iol_xml_options *options;
	char *nodes;
	size_t size, used;
	size_t open[IOL_XML_DEPTH_MAX], last_child[IOL_XML_DEPTH_MAX];
	unsigned int depth, skip_below;
	unsigned long first_line;
	const char *refusal;
	int errnum;
	bool done;
};

static void refuse(struct builder *builder, int errnum, const char *refusal)
{
	builder->errnum = errnum;
	builder->refusal = refusal;
	XML_StopParser(builder->parser, XML_FALSE);
}

static void finish(struct builder *builder)
{
	builder->done = true;
	XML_StopParser(builder->parser, XML_FALSE);
}

static struct iol_node *node_at(struct builder *builder, size_t offset)
{
	return (struct iol_node *)(builder->nodes + offset);
}

static const char *local_name(const char *name)
{
	const char *colon = strchr(name, ':');

	return colon && colon[1] ? colon + 1 : name;
}

static bool reserve(struct builder *builder, size_t len)
{
	size_t size = builder->size + builder->size / 4 + len;
	char *nodes;

	if (builder->used + len <= builder->size)
		return true;
	nodes = realloc(builder->nodes, size);
	if (!nodes) {
		refuse(builder, ENOMEM, "out of memory");
		return false;
	}
	builder->nodes = nodes;
	builder->size = size;
	return true;
}

static bool add_string(struct builder *builder, const char *string)
{
	size_t size = strlen(string) + 1;

	if (!reserve(builder, size))
		return false;
	memcpy(builder->nodes + builder->used, string, size);
	builder->used += size;
	return true;
}

/* The declaration of the element's own namespace is kept as "xmlns", whatever the prefix. */
static const char *attribute_name(const char *element, const char *name)
{
	const char *local = local_name(name);
	size_t len;

	if (local == name || strncmp(name, "xmlns:", strlen("xmlns:")) != 0)
		return local;
	len = strlen(local);
	return !strncmp(element, local, len) && element[len] == ':' ? "xmlns" : name;
}

static bool add_node(struct builder *builder, const char *name, const char **attributes)
{
	size_t padding = -builder->used % _Alignof(struct iol_node);
	size_t offset = builder->used + padding;

	if (!reserve(builder, padding + sizeof(struct iol_node)))
		return false;
	*node_at(builder, offset) = (struct iol_node){
		.line = builder->first_line + current_line(builder->parser),
	};
	builder->used = offset + sizeof(struct iol_node);

	if (builder->depth) {
		size_t parent = builder->open[builder->depth - 1];
		size_t *last = &builder->last_child[builder->depth - 1];

		if (*last)
			node_at(builder, *last)->to_sibling = offset - *last;
		else
			node_at(builder, parent)->to_child = offset - parent;
		*last = offset;
	}
	builder->open[builder->depth] = offset;
	builder->last_child[builder->depth] = 0;

	if (!add_string(builder, local_name(name)))
		return false;
	for (; *attributes; attributes += 2)
		if (!add_string(builder, attribute_name(name, attributes[0])) ||
		    !add_string(builder, attributes[1]))
			return false;
	return add_string(builder, "");
}

static bool is_unwanted_language(const struct builder *builder, const struct iol_node *node)
{
	return iol_node_is(node, "Language") && !builder->options->all_languages &&
	       !iol_language_is(iol_attribute(node, "lang"), builder->options->language);
}

static void on_start(void *data, const char *name, const char **attributes)
{
	struct builder *builder = data;

	if (builder->refusal || builder->done)
		return;
	if (builder->depth == IOL_XML_DEPTH_MAX) {
		refuse(builder, EBADMSG, "elements are nested more than 32 deep");
		return;
	}
	if (!builder->skip_below) {
		if (!add_node(builder, name, attributes))
			return;
		if (is_unwanted_language(builder, node_at(builder, builder->open[builder->depth])))
			builder->skip_below = builder->depth + 1;
	}
	builder->depth++;
	if (builder->options->only_root)
		finish(builder);
}

static void on_end(void *data, const char *name)
{
	struct builder *builder = data;
	const char *last = builder->options->last_element;

	if (builder->refusal || builder->done)
		return;
	if (builder->skip_below == builder->depth--)
		builder->skip_below = 0;
	if (last && !strcmp(local_name(name), last))
		finish(builder);
}

static void on_doctype(void *data, const char *name __attribute__((unused)),
		       const char *system_id __attribute__((unused)),
		       const char *public_id __attribute__((unused)),
		       int has_subset __attribute__((unused)))
{
	refuse(data, EBADMSG, "a document type declaration (DTD) is not allowed");
}

static int on_windows_1252(void *data __attribute__((unused)),
			   const char *name __attribute__((unused)), XML_Encoding *encoding)
{
	/* From 0x80 on. The rest is Latin-1. */
	static const uint16_t differences[] = {
		0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
		0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008d, 0x017d, 0x008f,
		0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
		0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
	};

	for (size_t i = 0; i < ARRAY_SIZE(encoding->map); i++)
		encoding->map[i] = (int)i;
	for (size_t i = 0; i < ARRAY_SIZE(differences); i++)
		encoding->map[0x80 + i] = differences[i];
	return XML_STATUS_OK;
}

static bool skip_prefix(struct iol_octets *file, const char *prefix)
{
	size_t len = strlen(prefix);

	if (file->len < len || memcmp(file->data, prefix, len) != 0)
		return false;
	file->data += len;
	file->len -= len;
	return true;
}

/* A character that is cut off by the end does not count: this may be only the head of a file. */
static bool is_utf8(struct iol_octets file)
{
	for (size_t i = 0, len; i + 3 < file.len; i += len) {
		uint64_t word = UINT64_MAX;

		if (i + sizeof(word) <= file.len)
			memcpy(&word, file.data + i, sizeof(word));
		len = word & ABOVE_ASCII ? iol_utf8_len(file.data + i, file.len - i) : sizeof(word);
		if (!len)
			return false;
	}
	return true;
}

/* Editors change the encoding and leave the declaration, so only the octets count. */
static const char *detect_encoding(struct iol_octets *file, bool *not_unicode)
{
	if (skip_prefix(file, "\xef\xbb\xbf"))
		return "UTF-8";
	if (skip_prefix(file, "\xff\xfe") || (file->len > 1 && file->data[0] && !file->data[1]))
		return "UTF-16LE";
	if (skip_prefix(file, "\xfe\xff") || (file->len > 1 && !file->data[0] && file->data[1]))
		return "UTF-16BE";
	*not_unicode = !is_utf8(*file);
	return *not_unicode ? "windows-1252" : "UTF-8";
}

/* XML allows neither blanks before its declaration nor padding after its end. */
static void trim(struct iol_octets *file, unsigned long *lines)
{
	for (;;) {
		if (skip_prefix(file, "\r\n") || skip_prefix(file, "\n") || skip_prefix(file, "\r"))
			++*lines;
		else if (!skip_prefix(file, " ") && !skip_prefix(file, "\t"))
			break;
	}
	while (file->len && (!file->data[file->len - 1] || file->data[file->len - 1] == '\x1a'))
		file->len--;
}

static bool feed(struct builder *builder, struct iol_octets file)
{
	size_t part = PART_MIN;

	do {
		size_t len = file.len < part ? file.len : part;
		int64_t before = current_offset(builder->parser);

		if (XML_Parse(builder->parser, (const char *)file.data, (int)len,
			      len == file.len) != XML_STATUS_OK)
			return builder->done;
		part = current_offset(builder->parser) == before ? 2 * part : PART_MIN;
		file.data += len;
		file.len -= len;
	} while (file.len);
	return true;
}

static int fail(struct iolink_context *ctx, const char *path, const struct builder *builder)
{
	enum XML_Error error = XML_GetErrorCode(builder->parser);
	const char *cause = builder->refusal ?: XML_ErrorString(error);

	if (builder->errnum == ENOMEM || error == XML_ERROR_NO_MEMORY)
		return iol_fail_memory(ctx);
	if (error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN)
		cause = builder->used ? "the file ends too early" : "the file holds no XML";
	return iol_fail(ctx, NULL, EBADMSG, "%s:%lu: %s", path,
			builder->first_line + (unsigned long)current_line(builder->parser), cause);
}

int iol_xml_parse(struct iolink_context *ctx, const char *path, struct iol_octets file,
		  const struct iol_xml_options *options, struct iol_document *document)
{
	struct builder builder = { .options = options };
	const char *encoding;
	int ret = 0;

	*document = (struct iol_document){};
	encoding = detect_encoding(&file, &document->not_unicode);
	if (strncmp(encoding, "UTF-16", strlen("UTF-16")) != 0)
		trim(&file, &builder.first_line);
	builder.parser = XML_ParserCreate(encoding);
	if (!builder.parser)
		return iol_fail_memory(ctx);
	XML_SetUserData(builder.parser, &builder);
	XML_SetElementHandler(builder.parser, on_start, on_end);
	XML_SetStartDoctypeDeclHandler(builder.parser, on_doctype);
	XML_SetUnknownEncodingHandler(builder.parser, on_windows_1252, NULL);

	if (reserve(&builder, file.len + 1) && feed(&builder, file)) {
		document->root = realloc(builder.nodes, builder.used) ?: (void *)builder.nodes;
	} else {
		ret = fail(ctx, path, &builder);
		free(builder.nodes);
	}
	XML_ParserFree(builder.parser);
	return ret;
}

static const struct iol_node *step(const struct iol_node *node, uint32_t distance)
{
	return distance ? (const struct iol_node *)((const char *)node + distance) : NULL;
}

bool iol_node_is(const struct iol_node *node, const char *name)
{
	return node && node->strings[0] == name[0] && !strcmp(node->strings, name);
}

static const struct iol_node *first_named(const struct iol_node *node, const char *name)
{
	while (node && name && !iol_node_is(node, name))
		node = step(node, node->to_sibling);
	return node;
}

const struct iol_node *iol_child(const struct iol_node *node, const char *name)
{
	return node ? first_named(step(node, node->to_child), name) : NULL;
}

const struct iol_node *iol_sibling(const struct iol_node *node, const char *name)
{
	return node ? first_named(step(node, node->to_sibling), name) : NULL;
}

size_t iol_count_children(const struct iol_node *node, const char *name)
{
	size_t count = 0;

	iol_for_children(child, node, name)
		count++;
	return count;
}

static const char *next_string(const char *string)
{
	return string + strlen(string) + 1;
}

const char *iol_attribute(const struct iol_node *node, const char *name)
{
	if (!node)
		return NULL;
	for (const char *key = next_string(node->strings); *key;) {
		const char *value = next_string(key);

		if (key[0] == name[0] && !strcmp(key, name))
			return value;
		key = next_string(value);
	}
	return NULL;
}

bool iol_language_is(const char *tag, const char *language)
{
	return tag && language &&
	       iol_span_is((struct iol_span){ tag, strcspn(tag, "-_") }, language);
}
