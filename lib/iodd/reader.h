/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * From the elements of a description to its model. A fault that would make values wrong ends the
 * reading with a jump; one that only loses a text or a line of a menu gives a warning. So no
 * function here fails, and all memory belongs to the description or to the reader.
 */
#ifndef LIBIOLINK_IODD_READER_H
#define LIBIOLINK_IODD_READER_H

#include <setjmp.h>

#include "scalar.h"
#include "standard.h"
#include "xml.h"

/* Several times the quantities of Annex B */
#define IOL_VARIABLES_MAX   8192
#define IOL_CHOICES_MAX	    4096
#define IOL_PD_SETS_MAX	    256
#define IOL_SELECTORS_MAX   1024
#define IOL_MENU_LEVELS_MAX 16
#define IOL_UNFOLDED_MAX    300000

struct iol_slot {
	uint32_t hash; /* of the ID; it spares most comparisons of text */
	const char *id;
	const struct iol_node *node;
	void *made; /* of the node, or NULL until that is needed */
};

/* Elements by their ID. Of two with the same one, the first is found. */
struct iol_index {
	struct iol_slot *slots;
	size_t count;
};

enum iol_text_source {
	IOL_TEXTS_INLINE,
	IOL_TEXTS_LANGUAGE_FILE,
	IOL_TEXTS_PRIMARY,
	IOL_TEXTS_STANDARD,
	IOL_TEXT_SOURCES,
};

struct iol_reader {
	struct iolink_context *ctx;
	struct iolink_iodd *iodd;
	const char *path;
	enum iol_schema schema;
	struct iol_arena scratch;
	struct iol_index texts[IOL_TEXT_SOURCES], types, variables, menus, pd;
	const struct iol_type *plain_integers[2][64];
	jmp_buf on_failure;
};

/* reader.c. The node gives the line, and may be NULL. */
__attribute__((__noreturn__)) void iol_reject(struct iol_reader *reader,
					      const struct iol_node *node, const char *format, ...)
	iol_printf(3, 4);
void iol_warn(struct iol_reader *reader, const struct iol_node *node, const char *format, ...)
	iol_printf(3, 4);
void *iol_new(struct iol_reader *reader, size_t count, size_t size);
/* NULL gives "". */
const char *iol_copy(struct iol_reader *reader, const char *text);

const struct iol_node *iol_need_child(struct iol_reader *reader, const struct iol_node *node,
				      const char *name);
const char *iol_need(struct iol_reader *reader, const struct iol_node *node, const char *name);
uint32_t iol_need_number(struct iol_reader *reader, const struct iol_node *node, const char *name,
			 uint32_t min, uint32_t max);
/* 0 if the attribute is missing. */
uint32_t iol_read_number(struct iol_reader *reader, const struct iol_node *node, const char *name,
			 uint32_t max);
/* @flag if the attribute is true, and 0 if it is false or missing. */
uint32_t iol_read_flag(struct iol_reader *reader, const struct iol_node *node, const char *name,
		       uint32_t flag);
/* All rights if the attribute is missing. */
uint8_t iol_read_access(struct iol_reader *reader, const struct iol_node *node, const char *name);

void iol_index_begin(struct iol_reader *reader, struct iol_index *index, size_t room);
void iol_index_add(struct iol_index *index, const char *id, const struct iol_node *node,
		   void *made);
void iol_index_sort(struct iol_index *index);
void iol_index_children(struct iol_reader *reader, struct iol_index *index,
			const struct iol_node *parent);
struct iol_slot *iol_index_find(const struct iol_index *index, const char *id);

/* read-texts.c. The text of the child with that name, or "". A name is made one line. */
const char *iol_read_text(struct iol_reader *reader, const struct iol_node *node,
			  const char *child);
const char *iol_read_name(struct iol_reader *reader, const struct iol_node *node,
			  const char *child);
const char *iol_standard_text(struct iol_reader *reader, struct iol_std_text text);

/* read-types.c */
/* Of the Datatype, SimpleDatatype or DatatypeRef below @owner. */
const struct iol_type *iol_read_type(struct iol_reader *reader, const struct iol_node *owner);
/* False if the node is neither a SingleValue nor a ValueRange. */
bool iol_read_choice(struct iol_reader *reader, const struct iol_node *node,
		     const struct iol_type *type, struct iolink_choice *choice);
struct iolink_choice *iol_new_choices(struct iol_reader *reader, const struct iol_node *node,
				      size_t count);
/* NULL if there is no text, or the type cannot hold it. */
const struct iol_default *iol_read_default(struct iol_reader *reader, const struct iol_node *node,
					   const struct iol_type *type, const char *text);

/* read-standard.c. False if there is no such standard variable. */
bool iol_read_standard_variable(struct iol_reader *reader, const struct iol_node *node,
				struct iolink_variable *variable);

/* read-variables.c */
void iol_read_variables(struct iol_reader *reader, const struct iol_node *function);
void iol_read_field_info(struct iol_reader *reader, const struct iol_node *node,
			 struct iolink_variable *variable);
void iol_read_condition(struct iol_reader *reader, const struct iol_node *node,
			struct iol_condition *condition);

/* read-process-data.c */
void iol_read_process_data(struct iol_reader *reader, const struct iol_node *function);
/* NULL if the node says nothing about how to show a value. */
const struct iol_scale *iol_read_scale(struct iol_reader *reader, const struct iol_node *node);

/* read-menus.c */
void iol_read_menus(struct iol_reader *reader, const struct iol_node *function);

/* read-codes.c */
void iol_read_codes(struct iol_reader *reader, const struct iol_node *function);

/* read-identity.c. The first needs only the head of the file. */
void iol_read_identity(struct iol_reader *reader, const struct iol_node *root);
void iol_read_names(struct iol_reader *reader, const struct iol_node *root);
void iol_read_features(struct iol_reader *reader, const struct iol_node *function);
void iol_read_communication(struct iol_reader *reader, const struct iol_node *root);

#endif /* LIBIOLINK_IODD_READER_H */
