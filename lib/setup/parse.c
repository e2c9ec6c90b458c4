// SPDX-License-Identifier: LGPL-2.1-or-later
/* From the text of a setup to its sections and entries. */
#include <stdlib.h>
#include <string.h>

#include <ini.h>

#include "setup.h"

#define BLANKS " \t"

struct parser {
	struct iolink_context *ctx;
	struct iol_setup_document document;
	char line[IOLINK_SETUP_LINE_MAX + 1];
	size_t start; /* offsets of the line and of the next one */
	size_t end;
	unsigned int number;
	unsigned int failed_at;
};

static enum iol_section_kind kind_of(struct iol_span name)
{
	if (iol_span_is(name, IOL_SETUP_HEAD))
		return IOL_SECTION_HEAD;
	if (iol_span_is(name, IOL_SETUP_DEFAULTS) || iol_span_is(name, "default"))
		return IOL_SECTION_DEFAULTS;
	return IOL_SECTION_PORT;
}

static int take_section(struct parser *parser, const char *text)
{
	struct iol_setup_document *document = &parser->document;
	size_t len = strcspn(text, "]");
	struct iol_span name = iol_trim(text, len);
	enum iol_section_kind kind = kind_of(name);
	struct iol_setup_section *section;

	if (!text[len])
		return iol_fail(parser->ctx, NULL, EBADMSG, "the closing bracket is missing");
	text += len + 1 + strspn(text + len + 1, BLANKS);
	if (*text && !strchr("#;", *text))
		return iol_fail(parser->ctx, NULL, EBADMSG,
				"there is more after the closing bracket");
	if (!name.len)
		return iol_fail(parser->ctx, NULL, EBADMSG, "the section has no name");
	if (document->section_count == IOLINK_SETUP_SECTIONS_MAX)
		return iol_fail(parser->ctx, NULL, E2BIG, "there are more than %d sections",
				IOLINK_SETUP_SECTIONS_MAX);
	for (size_t i = 0; i < document->section_count; i++) {
		section = &document->sections[i];
		if (kind == IOL_SECTION_PORT ? iol_span_is(name, section->name) :
					       kind == section->kind)
			return iol_fail(parser->ctx, NULL, EBADMSG,
					"[%s] is given twice, first in line %u",
					iol_excerpt(name).text, section->line);
	}

	section = iol_push(parser->ctx, &document->sections, &document->section_count,
			   sizeof(*section));
	if (!section)
		return -1;
	*section = (struct iol_setup_section){ strndup(name.start, name.len), kind, parser->number,
					       parser->end };
	return section->name ? 0 : iol_fail_memory(parser->ctx);
}

/* With each run of blanks as one. */
static void copy_head(char *head, size_t size, const char *line)
{
	size_t len = 0;

	for (; *line && len + sizeof("\n") < size; line++)
		if (!strchr(BLANKS, *line) || strspn(line, BLANKS) == 1)
			head[len++] = *line;
	memcpy(head + len, "\n", sizeof("\n"));
}

/*
 * inih cuts lines and section names short, is silent about a section without keys, and joins an
 * indented line to the one before. So it sees only the head of a line, without indentation, and
 * names and values are taken from the whole line.
 */
static char *next_line(char *head, int size, void *stream)
{
	struct parser *parser = stream;
	const char *line = parser->document.text + parser->end;
	size_t len = strcspn(line, "\n");

	if (!*line || parser->failed_at)
		return NULL;
	parser->number++;
	parser->start = parser->end;
	parser->end += len + 1;
	if (len > IOLINK_SETUP_LINE_MAX) {
		iol_fail(parser->ctx, NULL, EBADMSG, "the line is longer than %d octets",
			 IOLINK_SETUP_LINE_MAX);
		parser->failed_at = parser->number;
		return NULL;
	}
	snprintf(parser->line, sizeof(parser->line), "%.*s", (int)len, line);
	line = iol_span_of(parser->line).start;
	if (*line == '[' && take_section(parser, line + 1)) {
		parser->failed_at = parser->number;
		return NULL;
	}
	copy_head(head, size, *line == '[' ? "" : line);
	return head;
}

static const char *check_head(struct iolink_context *ctx, const char *key, const char *value)
{
	uint32_t format;

	if (!iol_span_is(iol_span_of(key), "format")) {
		iol_fail(ctx, NULL, EBADMSG,
			 "'%s' is not a key of [%s]; settings go under [%s] or a port", key,
			 IOL_SETUP_HEAD, IOL_SETUP_DEFAULTS);
		return NULL;
	}
	if (iolink_parse_number(ctx, value, UINT32_MAX, &format))
		return NULL;
	if (format == IOL_SETUP_FORMAT)
		return "format";
	iol_fail(ctx, NULL, EPROTONOSUPPORT,
		 "the file has format %u, and this version reads format %d", format,
		 IOL_SETUP_FORMAT);
	return NULL;
}

/* Of a value that iol_take_value() has accepted, as it is written. */
static size_t written_len(const char *text, const char *value)
{
	size_t len = 1;

	if (*text != '"')
		return strlen(value);
	while (text[len] != '"')
		len += text[len] == '\\' ? 2 : 1;
	return len + 1;
}

static int take_entry(struct parser *parser, const char *key)
{
	struct iol_setup_document *document = &parser->document;
	const char *text = parser->line + strcspn(parser->line, "=:") + 1;
	struct iol_setup_section *section;
	struct iol_setup_entry *entry;

	if (!document->section_count)
		return iol_fail(parser->ctx, NULL, EBADMSG,
				"'%s' needs a section before it: [%s], or a port such as [iolink0]",
				key, IOL_SETUP_DEFAULTS);
	entry = iol_push(parser->ctx, &document->entries, &document->entry_count, sizeof(*entry));
	if (!entry)
		return -1;
	text += strspn(text, BLANKS);
	entry->value = iol_take_value(parser->ctx, text);
	if (!entry->value)
		return -1;
	entry->section = document->section_count - 1;
	entry->line = parser->number;
	entry->start = parser->start;
	entry->value_start = parser->start + (text - parser->line);
	entry->value_end = entry->value_start + written_len(text, entry->value);
	entry->end = parser->end;

	section = &document->sections[entry->section];
	section->end = parser->end;
	entry->key = section->kind == IOL_SECTION_HEAD ?
			     check_head(parser->ctx, key, entry->value) :
			     iol_setup_key(parser->ctx, key);
	if (!entry->key)
		return -1;
	for (const struct iol_setup_entry *other = entry;
	     other > document->entries && (--other)->section == entry->section;)
		if (!strcmp(other->key, entry->key))
			return iol_fail(parser->ctx, NULL, EBADMSG,
					"%s is given twice, first in line %u", entry->key,
					other->line);
	if (section->kind == IOL_SECTION_HEAD)
		return 0;
	return iol_setup_check_value(parser->ctx, entry->key, entry->value);
}

static int take_pair(void *user, const char *cut_section, const char *key, const char *cut_value)
{
	struct parser *parser = user;

	(void)cut_section;
	(void)cut_value;
	if (take_entry(parser, key))
		parser->failed_at = parser->number;
	return !parser->failed_at;
}

void iol_setup_document_clear(struct iol_setup_document *document)
{
	for (size_t i = 0; i < document->section_count; i++)
		free(document->sections[i].name);
	for (size_t i = 0; i < document->entry_count; i++)
		free(document->entries[i].value);
	free(document->sections);
	free(document->entries);
	free(document->text);
}

int iol_setup_fail_at(const struct iolink_setup *setup, unsigned int line)
{
	char place[sizeof(setup->ctx->error.message)] = "";

	iol_append(place, sizeof(place), "%s:%u", setup->name, line);
	return iol_fail_within(setup->ctx, place);
}

int iol_setup_take_text(struct iolink_setup *setup, char *text)
{
	struct parser parser = { .ctx = setup->ctx, .document.text = text };
	int line = ini_parse_stream(next_line, &parser, take_pair, &parser);

	if (!line && !parser.failed_at) {
		iol_setup_document_clear(&setup->document);
		setup->document = parser.document;
		return 0;
	}
	iol_setup_document_clear(&parser.document);
	if (line < 0)
		return iol_fail_memory(setup->ctx);
	if (line && (unsigned int)line != parser.failed_at) {
		iol_fail(setup->ctx, NULL, EBADMSG,
			 "this is neither KEY = VALUE, a [section] nor a comment");
		parser.failed_at = line;
	}
	return iol_setup_fail_at(setup, parser.failed_at);
}
