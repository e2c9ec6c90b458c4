// SPDX-License-Identifier: LGPL-2.1-or-later
/* Writing the text of a parameter set, from a device or from the defaults. */
#include <stdlib.h>
#include <string.h>

#include "params.h"

/* A comment that would be longer leaves the allowed values out. */
#define ALLOWED_SIZE 400

struct exporter {
	struct iolink_context *ctx;
	const struct iolink_iodd *iodd;
	struct iolink_binding *binding; /* NULL for the defaults */
	const struct iolink_conditions *conditions;
	iolink_progress_fn progress;
	void *user;
	struct iolink_params refusals; /* only its problems */
	FILE *file;
	const char *menu;
};

static void put_head(const struct exporter *exporter)
{
	const struct iolink_iodd *iodd = exporter->iodd;
	const char *language = iolink_iodd_get_text(iodd, IOLINK_IODD_LANGUAGE);
	const char *primary = iolink_iodd_get_language(iodd, 0);
	FILE *file = exporter->file;

	fputs("# ", file);
	iol_put_comment(file, iolink_iodd_get_text(iodd, IOLINK_IODD_VENDOR_NAME));
	fputc(' ', file);
	iol_put_comment(file, iolink_iodd_get_text(iodd, IOLINK_IODD_DEVICE_NAME));
	fprintf(file, "\n[%s]\nformat = %d\nvendor-id = %u\ndevice-id = %u\n",
		IOL_PARAMS_HEAD_SECTION, IOL_PARAMS_FORMAT, iolink_iodd_get_vendor_id(iodd),
		iolink_iodd_get_device_id(iodd));
	if (primary && *language && strcmp(language, primary) != 0) {
		fputs("language = ", file);
		iol_put_value(file, language, false);
		fputc('\n', file);
	}
	fprintf(file, "\n[%s]\n", IOL_PARAMS_SECTION);
}

void iol_format_exact(const struct iolink_item *item, char value[IOL_VALUE_SIZE])
{
	const char *unit = iolink_item_get_unit(item);
	double number;

	iolink_item_format(item, IOLINK_FORMAT_EXACT, value, IOLINK_ITEM_TEXT_SIZE);
	if (unit && iolink_item_get_value(item, &number) &&
	    strncmp(value, IOL_RAW_PREFIX, strlen(IOL_RAW_PREFIX)) != 0)
		iol_append(value, IOL_VALUE_SIZE, " %s", unit);
}

static bool reads_back(const struct iolink_item *item, struct iolink_item *scratch,
		       const char *value)
{
	return !iolink_item_set_text(scratch, value) && iol_items_equal(item, scratch);
}

/* Returns false if the description refuses the value in any form. */
static bool format_value(const struct iolink_item *item, struct iolink_item *scratch, bool shown,
			 char value[IOL_VALUE_SIZE])
{
	enum iolink_type type = iolink_item_get_type(item);
	double gradient, offset, number;
	/* A bare number would mean something else once an edit brings its menu and unit out. */
	bool unit_open = !shown && iolink_item_get_value(item, &number) &&
			 iolink_item_get_scaling(item, &gradient, &offset) == IOLINK_SCALING_NONE;

	iol_format_exact(item, value);
	if (!unit_open && reads_back(item, scratch, value))
		return true;
	if (type == IOLINK_TYPE_STRING)
		return false;
	iolink_item_format(item, IOLINK_FORMAT_RAW, stpcpy(value, IOL_RAW_PREFIX),
			   IOLINK_ITEM_TEXT_SIZE);
	if (reads_back(item, scratch, value))
		return true;
	iol_format_exact(item, value);
	return !unit_open && reads_back(item, scratch, value);
}

static void put_item(const struct exporter *exporter, const struct iol_right *right,
		     const struct iolink_item *item, struct iolink_item *scratch)
{
	uint32_t flags = iolink_item_get_flags(item);
	uint8_t subindex = iolink_item_get_subindex(item);
	char value[IOL_VALUE_SIZE], allowed[ALLOWED_SIZE];
	const char *left_out = NULL;
	FILE *file = exporter->file;

	if (!format_value(item, scratch, right->shown[0] || right->shown[subindex], value))
		left_out = "the description does not allow this value";
	else if (flags & IOLINK_VARIABLE_NOT_STORED)
		left_out = "the vendor excludes it from backups";
	else if (!exporter->binding && !(flags & IOLINK_VARIABLE_HAS_DEFAULT))
		left_out = "it has no default";

	fputs("# ", file);
	iol_put_comment(file, iol_label(right->variable, subindex).text);
	if ((size_t)iolink_item_format(item, IOLINK_FORMAT_ALLOWED, allowed, sizeof(allowed)) <
	    sizeof(allowed)) {
		fputs(": ", file);
		iol_put_comment(file, allowed);
	}
	if (left_out)
		fprintf(file, " (left out: %s)", left_out);
	fputs(left_out ? "\n#" : "\n", file);
	iol_put_comment(file, iolink_variable_get_id(right->variable));
	if (subindex)
		fprintf(file, ".%u", subindex);
	fputs(" = ", file);
	iol_put_value(file, value, iolink_item_get_type(item) == IOLINK_TYPE_STRING);
	fputc('\n', file);
}

/* A refusal does not end an upload; it is listed. */
static int put_refusal(struct exporter *exporter)
{
	if (errno != EREMOTEIO && errno != EMSGSIZE)
		return -1;
	fprintf(exporter->file, "# %s\n", exporter->ctx->error.message);
	return iol_params_note(&exporter->refusals, exporter->ctx, 0);
}

static int put_variable(struct exporter *exporter, const struct iol_right *right)
{
	struct iolink_layout *layout, *scratch;
	struct iolink_item *item;
	int ret = 0;

	if (!exporter->menu || strcmp(exporter->menu, right->menu) != 0) {
		fputs("\n## ", exporter->file);
		iol_put_comment(exporter->file, right->menu);
		fputc('\n', exporter->file);
		exporter->menu = right->menu;
	}
	layout = iolink_layout_new_variable(exporter->ctx, right->variable, 0,
					    exporter->conditions);
	scratch = iolink_layout_new_variable(exporter->ctx, right->variable, 0,
					     exporter->conditions);
	if (!layout || !scratch)
		ret = -1;
	else if (exporter->binding && iol_fetch(exporter->binding, right->variable, 0, layout))
		ret = put_refusal(exporter);
	else
		for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++)
			if (iol_right_covers(right, item))
				put_item(exporter, right, item, iolink_layout_get_item(scratch, i));
	iolink_layout_free(scratch);
	iolink_layout_free(layout);
	return ret;
}

static int put_all(struct exporter *exporter, enum iolink_role role)
{
	struct iol_rights rights;
	int ret;

	put_head(exporter);
	ret = iol_rights_collect(exporter->ctx, &rights, exporter->iodd, role,
				 exporter->conditions);
	for (size_t i = 0; !ret && i <= rights.count; i++) {
		ret = iol_progress(exporter->ctx, exporter->progress, exporter->user, i,
				   rights.count, i < rights.count ? rights.list[i].variable : NULL);
		if (!ret && i < rights.count)
			ret = put_variable(exporter, &rights.list[i]);
	}
	free(rights.list);
	return ret;
}

static struct iolink_params *export(struct exporter *exporter, enum iolink_role role,
				    const char *name)
{
	struct iolink_params *params = NULL;
	char *text = NULL;
	size_t len = 0;
	int ret;

	exporter->file = open_memstream(&text, &len);
	if (!exporter->file) {
		iol_fail_memory(exporter->ctx);
		return NULL;
	}
	ret = put_all(exporter, role);
	if (ferror(exporter->file) | fclose(exporter->file))
		ret = iol_fail_memory(exporter->ctx);
	if (!ret)
		params = iolink_params_parse(exporter->ctx, name, text, len);
	if (params) {
		params->problems = exporter->refusals.problems;
		params->problem_count = exporter->refusals.problem_count;
	} else {
		iol_params_restart(&exporter->refusals);
		free(exporter->refusals.problems);
	}
	free(text);
	return params;
}

/**
 * iolink_params_new_defaults() - prepare a parameter set without a device
 * @ctx: takes the errors of the set; may be NULL
 * @iodd: a description
 * @role: whose menus say what the set holds
 *
 * What has no default stands in the text as a comment, ready to be filled in.
 *
 * Return: a set, or NULL.
 */
struct iolink_params *iolink_params_new_defaults(struct iolink_context *ctx,
						 const struct iolink_iodd *iodd,
						 enum iolink_role role)
{
	struct exporter exporter = { .ctx = ctx, .iodd = iodd };

	return export(&exporter, role, "defaults");
}

/**
 * iolink_params_upload() - read all that a role may set from the device
 * @binding: a binding; if its port is open for writing, the reads form one block
 * @role: whose menus say what the set holds, whether they are shown at present or not
 * @progress: called before each variable and after the last; may be NULL
 * @user: for @progress
 *
 * Variables that the device refuses are left out, and iolink_params_get_problem() lists them.
 * Values that the description does not allow, or excludes from data storage, become comments.
 *
 * Return: a set; or NULL, with ECANCELED or as a request fails for another cause than a refusal.
 */
struct iolink_params *iolink_params_upload(struct iolink_binding *binding, enum iolink_role role,
					   iolink_progress_fn progress, void *user)
{
	struct exporter exporter = {
		.ctx = binding->ctx,
		.iodd = binding->iodd,
		.binding = binding,
		.conditions = binding->conditions,
		.progress = progress,
		.user = user,
	};
	struct iolink_params *params = NULL;

	if (iolink_binding_begin_upload(binding))
		return NULL;
	binding->known = 0;
	if (!iol_need_conditions(binding, IOLINK_VARIABLE_SELECTS_MENU))
		params = export(&exporter, role, binding->port->name);
	if (!iol_finish_upload(binding, params ? 0 : -1))
		return params;
	iolink_params_free(params);
	return NULL;
}
