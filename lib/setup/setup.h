/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A setup is its text. Sections and entries are an index, which is made anew after a change. */
#ifndef LIBIOLINK_SETUP_SETUP_H
#define LIBIOLINK_SETUP_SETUP_H

#include <iolink-setup.h>

#include "param/params.h"

#define IOL_SETUP_FORMAT     1
#define IOL_SETUP_HEAD	     "iolinkd"
#define IOL_SETUP_DEFAULTS   "defaults"
#define IOL_SETUP_PARAMETERS "parameters"

/* Of the sections that speak of one port, a later kind wins. */
enum iol_rank {
	IOL_RANK_NONE,
	IOL_RANK_DEFAULTS,
	IOL_RANK_NAME,
	IOL_RANK_LABEL,
	IOL_RANK_PATH,
};

enum iol_section_kind {
	IOL_SECTION_HEAD,
	IOL_SECTION_DEFAULTS,
	IOL_SECTION_PORT,
};

struct iol_setup_section {
	char *name;
	enum iol_section_kind kind;
	unsigned int line;
	size_t end; /* offset in the text behind its last key */
};

struct iol_setup_entry {
	size_t section;
	const char *key; /* as the library spells it */
	char *value;
	unsigned int line;
	size_t start; /* offsets in the text: of the line, */
	size_t value_start;
	size_t value_end;
	size_t end; /* and of the next line */
};

struct iol_setup_document {
	char *text; /* every line ends with LF */
	struct iol_setup_section *sections;
	size_t section_count;
	struct iol_setup_entry *entries;
	size_t entry_count;
};

struct iolink_setup {
	struct iolink_context *ctx;
	char *name;
	int lock_fd; /* the file's directory, while the setup is being edited; else -1 */
	struct iol_setup_document document;
};

/* parse.c. Takes @text over. On failure the setup stays as it was. */
int iol_setup_take_text(struct iolink_setup *setup, char *text);
void iol_setup_document_clear(struct iol_setup_document *document);
/* Puts the file and @line before the newest failure. */
int iol_setup_fail_at(const struct iolink_setup *setup, unsigned int line);

/* words.c */
/* The library's spelling of a key; or NULL, with a failure. */
const char *iol_setup_key(struct iolink_context *ctx, const char *key);
int iol_setup_check_value(struct iolink_context *ctx, const char *key, const char *value);
/* Refuses settings that contradict each other. */
int iol_setup_check(const struct iolink_setup *setup);

/* supervision.c */
bool iol_setup_needs_gate(const struct iol_setup_entry *entry);

/* resolve.c */
enum iol_rank iol_setup_rank(const struct iol_setup_section *section,
			     const struct iolink_status *port);
const struct iol_setup_entry *iol_setup_find_in(const struct iolink_setup *setup, size_t section,
						const char *key);
/* The entry that holds for a port, or NULL. */
const struct iol_setup_entry *iol_setup_find(const struct iolink_setup *setup,
					     const struct iolink_status *port, const char *key);

#endif /* LIBIOLINK_SETUP_SETUP_H */
