// SPDX-License-Identifier: LGPL-2.1-or-later
/* From the lines of a parameter set to checked values. */
#include <stdlib.h>

#include "params.h"

/* A file with more than these is not meant for this description. */
#define PROBLEMS_MAX 100

struct target {
	const struct iolink_variable *variable;
	uint8_t subindex;
};

struct resolver {
	struct iolink_params *params;
	struct iolink_context *ctx;
	const struct iolink_iodd *iodd;
	struct iol_settings *settings;
	enum iolink_role role;
	struct iol_rights rights;
	struct target *targets; /* of each assignment */
};

struct iol_setting *iol_settings_find(const struct iol_settings *settings,
				      const struct iolink_variable *variable)
{
	for (size_t i = 0; i < settings->count; i++)
		if (settings->list[i].variable == variable)
			return &settings->list[i];
	return NULL;
}

void iol_settings_clear(struct iol_settings *settings)
{
	for (size_t i = 0; i < settings->count; i++)
		iolink_layout_free(settings->list[i].layout);
	free(settings->list);
	iolink_conditions_free(settings->conditions);
	*settings = (struct iol_settings){ 0 };
}

/* The value that a selecting variable has after the download. Bad lines are reported later. */
static int select_by(struct resolver *resolver, const struct iolink_variable *variable,
		     struct iolink_binding *binding)
{
	struct iolink_conditions *conditions = resolver->settings->conditions;
	struct iol_setting setting;
	const uint8_t *data;
	size_t len;
	int ret = 0;

	if (iol_setting_init(resolver->ctx, &setting, variable, conditions))
		return -1;
	if (binding && iolink_variable_get_access(variable) & IOLINK_ACCESS_READ &&
	    iol_fetch(binding, variable, 0, setting.layout) &&
	    !iol_default_selects(binding, variable))
		ret = -1;
	for (size_t i = 0; !ret && i < resolver->params->count; i++)
		if (resolver->targets[i].variable == variable)
			iol_setting_assign(resolver->ctx, &setting, resolver->targets[i].subindex,
					   resolver->params->assignments[i].value, conditions);
	data = iolink_layout_get_data(setting.layout, &len);
	if (!ret && iolink_conditions_set_data(conditions, variable, data, len) < 0)
		ret = -1;
	iolink_layout_free(setting.layout);
	return ret;
}

static int find_targets(struct resolver *resolver)
{
	size_t unknown = 0;

	for (size_t i = 0; i < resolver->params->count && unknown < PROBLEMS_MAX; i++) {
		struct target *target = &resolver->targets[i];

		target->variable = iolink_iodd_find_variable(NULL, resolver->iodd,
							     resolver->params->assignments[i].key,
							     &target->subindex);
		if (!target->variable && errno == ENOMEM)
			return iol_fail_memory(resolver->ctx);
		unknown += !target->variable;
	}
	return 0;
}

/* Of the items that the newest line has given. */
static int check_rights(const struct resolver *resolver, const struct iol_setting *setting,
			const struct iol_setting *before)
{
	const struct iol_right *right = iol_rights_find(&resolver->rights, setting->variable);
	struct iolink_item *item;

	for (size_t i = 0; (item = iolink_layout_get_item(setting->layout, i)); i++) {
		const char *cause = NULL;

		if (!iol_setting_has(setting, item) || iol_setting_has(before, item))
			continue;
		if (!(iolink_item_get_access(item) & IOLINK_ACCESS_READ))
			cause = "is write-only, and so never part of a download";
		else if (resolver->role != IOLINK_ROLE_SPECIALIST && !iol_right_covers(right, item))
			cause = "may not be changed in this role";
		if (cause)
			return iol_fail(resolver->ctx, NULL, EACCES, "'%s' %s",
					iol_label(setting->variable, iolink_item_get_subindex(item))
						.text,
					cause);
	}
	return 0;
}

static int assign(struct resolver *resolver, const struct iol_assignment *assignment,
		  struct target target)
{
	struct iol_settings *settings = resolver->settings;
	struct iol_setting *setting, before;

	/* Once more for the message, which has the candidates. */
	if (!target.variable)
		target.variable = iolink_iodd_find_variable(resolver->ctx, resolver->iodd,
							    assignment->key, &target.subindex);
	if (!target.variable || iol_check_storable(resolver->ctx, target.variable))
		return -1;
	setting = iol_settings_find(settings, target.variable);
	if (!setting) {
		setting = iol_push(resolver->ctx, &settings->list, &settings->count,
				   sizeof(*setting));
		if (!setting)
			return -1;
		if (iol_setting_init(resolver->ctx, setting, target.variable,
				     settings->conditions)) {
			settings->count--;
			return -1;
		}
	}
	before = *setting;
	if (iol_setting_assign(resolver->ctx, setting, target.subindex, assignment->value,
			       settings->conditions))
		return -1;
	return check_rights(resolver, setting, &before);
}

static int resolve(struct resolver *resolver, struct iolink_binding *binding)
{
	struct iolink_params *params = resolver->params;
	const struct iolink_variable *variable;

	if (find_targets(resolver) || iol_rights_collect(resolver->ctx, &resolver->rights,
							 resolver->iodd, resolver->role, NULL))
		return -1;
	for (size_t i = 0; (variable = iolink_iodd_get_variable(resolver->iodd, i)); i++)
		if (iolink_variable_get_flags(variable) & IOLINK_VARIABLE_SELECTS_MENU &&
		    select_by(resolver, variable, binding))
			return -1;
	for (size_t i = 0; i < params->count && params->problem_count < PROBLEMS_MAX; i++)
		if (assign(resolver, &params->assignments[i], resolver->targets[i]) &&
		    iol_params_note(params, resolver->ctx, params->assignments[i].line))
			return -1;
	if (!params->problem_count)
		return 0;
	return iol_fail(resolver->ctx, params->name, EINVAL, "%s%zu line%s wrong",
			params->problem_count < PROBLEMS_MAX ? "" : "at least ",
			params->problem_count, params->problem_count == 1 ? " is" : "s are");
}

int iol_params_resolve(struct iolink_params *params, struct iol_settings *settings,
		       const struct iolink_iodd *iodd, enum iolink_role role,
		       struct iolink_binding *binding)
{
	struct iolink_context *ctx = binding ? binding->ctx : params->ctx;
	struct resolver resolver = { params, ctx, iodd, settings, .role = role };
	int ret = -1;

	*settings = (struct iol_settings){ 0 };
	iol_params_restart(params);
	if (!iol_describes(iodd, params->vendor_id, params->device_id))
		return iol_fail(ctx, params->name, EMEDIUMTYPE, "it is for device %u:%u, not %u:%u",
				params->vendor_id, params->device_id,
				iolink_iodd_get_vendor_id(iodd), iolink_iodd_get_device_id(iodd));
	settings->conditions = iolink_conditions_new(ctx, iodd);
	resolver.targets = iol_alloc(ctx, (params->count + 1) * sizeof(*resolver.targets));
	if (settings->conditions && resolver.targets)
		ret = resolve(&resolver, binding);
	free(resolver.rights.list);
	free(resolver.targets);
	if (ret)
		iol_settings_clear(settings);
	return ret;
}

/**
 * iolink_params_check() - check a parameter set without a device
 * @params: a set
 * @iodd: the description of its device, in the set's language
 * @role: who is to download it; a specialist may write whatever can be read and written
 *
 * Units are those that the set's own values select, and else those of the defaults.
 *
 * Return: 0; or -1 with EMEDIUMTYPE if the set is for another device, or EINVAL if
 * iolink_params_get_problem() lists bad lines.
 */
int iolink_params_check(struct iolink_params *params, const struct iolink_iodd *iodd,
			enum iolink_role role)
{
	struct iol_settings settings;
	int ret = iol_params_resolve(params, &settings, iodd, role, NULL);

	iol_settings_clear(&settings);
	return ret;
}
