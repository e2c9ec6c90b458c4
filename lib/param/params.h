/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A parameter set: the text of a file, and what it means under a description. */
#ifndef LIBIOLINK_PARAM_PARAMS_H
#define LIBIOLINK_PARAM_PARAMS_H

#include <stdio.h>

#include "binding.h"

#define IOL_PARAMS_FORMAT	1
#define IOL_PARAMS_HEAD_SECTION "iolink-parameters"
#define IOL_PARAMS_SECTION	"values"
#define IOL_NO_BREAK_SPACE	"\xc2\xa0"

struct iol_assignment {
	char *key;
	char *value;
	unsigned int line;
};

struct iolink_difference {
	char *texts[IOLINK_DIFFERENCE_THEIRS + 1];
};

struct iolink_params {
	struct iolink_context *ctx;
	char *name;
	char *text;
	uint32_t vendor_id;
	uint32_t device_id;
	char *language;
	struct iol_assignment *assignments;
	size_t count;
	char **problems;
	size_t problem_count;
	struct iolink_difference *differences;
	size_t difference_count;
};

/* Settings in the order in which their variables first appear, and what their units follow. */
struct iol_settings {
	struct iol_setting *list;
	size_t count;
	struct iolink_conditions *conditions;
};

/* What the menus of a role allow of one variable. */
struct iol_right {
	const struct iolink_variable *variable;
	const char *menu; /* the first that has it */
	bool writable[UINT8_MAX + 1]; /* by subindex; 0 stands for all */
	bool shown[UINT8_MAX + 1];
};

struct iol_rights {
	struct iol_right *list;
	size_t count;
};

/* params.c */
/* Appends a zeroed element to *@array, and returns it. */
void *iol_push(struct iolink_context *ctx, void *array, size_t *count, size_t size);
/* With a context of its own if @ctx is NULL. */
struct iolink_params *iol_params_new(struct iolink_context *ctx, const char *name);
/* Forgets the problems and differences of the call before. */
void iol_params_restart(struct iolink_params *params);
/* Lists the newest failure as a problem, at @line unless that is 0. */
int iol_params_note(struct iolink_params *params, struct iolink_context *ctx, unsigned int line);
int iol_progress(struct iolink_context *ctx, iolink_progress_fn progress, void *user, size_t done,
		 size_t total, const struct iolink_variable *variable);
/* Ends an upload. A failure in @ret stays the newest one. */
int iol_finish_upload(struct iolink_binding *binding, int ret);

/* export.c */
#define IOL_RAW_PREFIX "raw:"
#define IOL_VALUE_SIZE (IOLINK_ITEM_TEXT_SIZE + 64)
/* The exact value, with its unit so that it cannot be taken for one in another. */
void iol_format_exact(const struct iolink_item *item, char value[IOL_VALUE_SIZE]);

/* encoding.c: UTF-8 with LF as the line end, to free() */
char *iol_params_decode(struct iolink_context *ctx, const char *name, const void *data, size_t len);

/* pairs.c: calls @take for each KEY = VALUE of decoded text. A failure gets its name and line. */
typedef int (*iol_pair_fn)(void *user, const char *section, const char *key, const char *value,
			   unsigned int line);
int iol_read_pairs(struct iolink_context *ctx, const char *name, const char *text, iol_pair_fn take,
		   void *user);

/* quote.c */
void iol_put_value(FILE *file, const char *value, bool quoted);
void iol_put_comment(FILE *file, const char *text);
/* What stands after the equals sign, without quotes and comment, to free(). */
char *iol_take_value(struct iolink_context *ctx, const char *text);

/* rights.c */
/* Whether a parameter set may hold the variable; fails with the cause if not. */
int iol_check_storable(struct iolink_context *ctx, const struct iolink_variable *variable);
int iol_rights_collect(struct iolink_context *ctx, struct iol_rights *rights,
		       const struct iolink_iodd *iodd, enum iolink_role role,
		       const struct iolink_conditions *conditions);
const struct iol_right *iol_rights_find(const struct iol_rights *rights,
					const struct iolink_variable *variable);
bool iol_right_covers(const struct iol_right *right, const struct iolink_item *item);

/* resolve.c */
/* What the file leaves open about units comes from the device, or without @binding by default. */
int iol_params_resolve(struct iolink_params *params, struct iol_settings *settings,
		       const struct iolink_iodd *iodd, enum iolink_role role,
		       struct iolink_binding *binding);
struct iol_setting *iol_settings_find(const struct iol_settings *settings,
				      const struct iolink_variable *variable);
void iol_settings_clear(struct iol_settings *settings);

#endif /* LIBIOLINK_PARAM_PARAMS_H */
