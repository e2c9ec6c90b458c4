/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The elements and attributes of an XML file, packed into about as much memory as the file. */
#ifndef LIBIOLINK_IODD_XML_H
#define LIBIOLINK_IODD_XML_H

#include "../internal.h"

#define IOL_XML_DEPTH_MAX 32

struct iol_octets {
	uint8_t *data;
	size_t len;
};

/* Distances count from the node, and are 0 for none. */
struct iol_node {
	uint32_t line;
	uint32_t to_child, to_sibling;
	char strings[]; /* the name; name and value of each attribute; an empty string */
};

struct iol_xml_options {
	const char *last_element; /* stop where this one ends; or NULL */
	bool only_root;
	const char *language; /* the Language element whose texts to keep; or NULL */
	bool all_languages;
};

struct iol_document {
	struct iol_node *root; /* to be freed */
	bool not_unicode;
};

/* Namespace prefixes are dropped. The path is for messages. */
int iol_xml_parse(struct iolink_context *ctx, const char *path, struct iol_octets file,
		  const struct iol_xml_options *options, struct iol_document *document);

/* These take NULL for a node, and give NULL for what is not there. A NULL name is any. */
const struct iol_node *iol_child(const struct iol_node *node, const char *name);
const struct iol_node *iol_sibling(const struct iol_node *node, const char *name);
const char *iol_attribute(const struct iol_node *node, const char *name);
bool iol_node_is(const struct iol_node *node, const char *name);
size_t iol_count_children(const struct iol_node *node, const char *name);
/* Whether a tag such as "de-CH" is of a language such as "de". */
bool iol_language_is(const char *tag, const char *language);

/* clang-format off */
#define iol_for_children(child, node, name) \
	for (const struct iol_node *child = iol_child(node, name); child; \
	     child = iol_sibling(child, name))
/* clang-format on */

#endif /* LIBIOLINK_IODD_XML_H */
