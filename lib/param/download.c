// SPDX-License-Identifier: LGPL-2.1-or-later
/* Writing a parameter set to a device. */
#include <stdlib.h>

#include "params.h"

#define INDEX_ACCESS_LOCKS 0x0c

enum rank {
	RANK_FIRST, /* changes other variables, or what they mean */
	RANK_ORDINARY,
	RANK_LAST, /* may lock the others */
};

struct download {
	struct iolink_params *params;
	struct iolink_binding *binding;
	struct iol_plan plan;
	iolink_progress_fn progress;
	void *user;
};

static enum rank rank_of(const struct iol_setting *setting)
{
	uint32_t flags = iolink_variable_get_flags(setting->variable);

	if (iolink_variable_get_index(setting->variable) == INDEX_ACCESS_LOCKS)
		return RANK_LAST;
	return flags & (IOL_SELECTS | IOLINK_VARIABLE_MODIFIES_OTHERS) ? RANK_FIRST : RANK_ORDINARY;
}

/* All reading comes first: within a block download, a device refuses it. */
static int prepare(struct download *download, enum iolink_role role)
{
	struct iolink_binding *binding = download->binding;
	struct iol_settings settings;
	int ret = iol_params_resolve(download->params, &settings, binding->iodd, role, binding);

	for (enum rank rank = RANK_FIRST; rank <= RANK_LAST; rank++) {
		for (size_t i = 0; !ret && i < settings.count; i++) {
			struct iol_setting *setting = &settings.list[i];

			if (rank_of(setting) != rank)
				continue;
			if (iol_setting_needs_rest(setting))
				ret = iol_setting_complete(binding, setting);
			if (!ret)
				ret = iol_plan_add(binding->ctx, &download->plan, setting);
		}
	}
	iol_settings_clear(&settings);
	return ret;
}

/* Leaves the writes that the device has refused in the plan, and lists them as problems. */
static int send_all(struct download *download, iolink_progress_fn progress)
{
	struct iolink_context *ctx = download->binding->ctx;
	struct iol_plan *plan = &download->plan;
	size_t refused = 0;

	iol_params_restart(download->params);
	for (size_t i = 0; i < plan->count; i++) {
		if (iol_progress(ctx, progress, download->user, i, plan->count,
				 plan->writes[i].variable))
			return -1;
		if (!iol_send(download->binding, &plan->writes[i]))
			continue;
		if (errno != EREMOTEIO || iol_params_note(download->params, ctx, 0))
			return -1;
		plan->writes[refused++] = plan->writes[i];
	}
	plan->count = refused;
	return 0;
}

static int fail_refused(const struct download *download, const char *outcome)
{
	return iol_port_fail(download->binding->port, EREMOTEIO,
			     "the device has refused %zu value%s; %s", download->plan.count,
			     download->plan.count == 1 ? "" : "s", outcome);
}

static int send_block(struct download *download, enum iol_block_command end)
{
	struct iolink_binding *binding = download->binding;
	int ret = send_all(download, download->progress);
	struct iolink_error error;

	if (!ret && !download->plan.count)
		return iol_block_command(binding, end);
	if (!ret)
		fail_refused(download, "it was told to discard the whole block");
	error = binding->ctx->error;
	iol_block_command(binding, IOL_BLOCK_BREAK);
	binding->ctx->error = error;
	errno = error.errnum;
	return -1;
}

/* A limit may only be allowed once another one has moved, so what was refused is tried again. */
static int send_singly(struct download *download)
{
	iolink_progress_fn progress = download->progress;
	size_t before;

	do {
		before = download->plan.count;
		if (send_all(download, progress))
			return -1;
		progress = NULL;
	} while (download->plan.count && download->plan.count < before);
	return download->plan.count ? fail_refused(download, "it has taken the others") : 0;
}

static int transfer(struct download *download, unsigned int flags)
{
	struct iolink_binding *binding = download->binding;
	bool store = flags & IOLINK_DOWNLOAD_STORE &&
		     iolink_iodd_get_features(binding->iodd) & IOLINK_FEATURE_DATA_STORAGE;
	int block = download->plan.count ? iol_block_begin(binding, IOL_DOWNLOAD_START) : 0;

	if (block < 0)
		return -1;
	if (block)
		return send_block(download, store ? IOL_DOWNLOAD_STORE : IOL_DOWNLOAD_END);
	if (send_singly(download))
		return -1;
	return store ? iol_block_command(binding, IOL_DOWNLOAD_STORE) : 0;
}

/**
 * iolink_params_download() - write a parameter set to the device
 * @params: a set
 * @binding: a binding in the set's language, whose port is open for writing
 * @role: as for iolink_params_check()
 * @flags: bits of &enum iolink_download_flag
 * @progress: called before each write, and at the end; may be NULL
 * @user: for @progress
 *
 * The parameter lock is held throughout, and the whole set is checked before anything is written.
 * What the set does not name stays as it is. A device with block parameterisation gets one block,
 * which is broken off if it refuses any value. Another keeps the values that it has taken.
 *
 * Return: 0; or -1 with the error in the context of @binding: as iolink_params_check() fails,
 * EREMOTEIO if the device refuses the block or the values that iolink_params_get_problem() lists,
 * ECANCELED, or as a request fails.
 */
int iolink_params_download(struct iolink_params *params, struct iolink_binding *binding,
			   enum iolink_role role, unsigned int flags, iolink_progress_fn progress,
			   void *user)
{
	struct download download = { params, binding, .progress = progress, .user = user };
	size_t total;
	int ret;

	iol_params_restart(params);
	if (iolink_binding_end_upload(binding) || iol_lock(binding))
		return -1;
	ret = prepare(&download, role);
	total = download.plan.count;
	if (!ret)
		ret = transfer(&download, flags);
	iol_unlock(binding);
	free(download.plan.writes);
	if (!ret && progress)
		progress(user, total, total, NULL);
	return ret;
}
