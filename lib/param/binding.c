// SPDX-License-Identifier: LGPL-2.1-or-later
/* A description bound to a link, with the device's settings that select layouts and units. */
#include <stdlib.h>

#include "binding.h"

#define INDEX_PRODUCT_ID    0x13
#define ERROR_TYPE_NO_INDEX 0x8011

bool iol_describes(const struct iolink_iodd *iodd, uint32_t vendor_id, uint32_t device_id)
{
	size_t count;
	const uint32_t *compatible = iolink_iodd_get_compatible_ids(iodd, &count);
	bool found = iolink_iodd_get_device_id(iodd) == device_id;

	for (size_t i = 0; i < count; i++)
		found |= compatible[i] == device_id;
	return found && iolink_iodd_get_vendor_id(iodd) == vendor_id;
}

/* A status that has a device. */
static struct iolink_status *identify(struct iolink_port *port)
{
	struct iolink_status *status = iolink_read_status(port->ctx, port->id);

	if (!status || iolink_status_get_device(status))
		return status;
	iol_port_fail(port, ENOTCONN, "no device is identified; the state is %s",
		      iolink_enum_name(IOLINK_ENUM_STATE, iolink_status_get_state(status)));
	port->ctx->error.reason = iolink_status_get_reason(status);
	iolink_status_free(status);
	return NULL;
}

static struct iolink_binding *bind_link(struct iolink_port *port, const struct iolink_iodd *iodd,
					const struct iolink_status *status)
{
	struct iolink_binding *binding = iol_alloc(port->ctx, sizeof(*binding));

	if (!binding)
		return NULL;
	*binding = (struct iolink_binding){
		.ctx = port->ctx,
		.port = port,
		.iodd = iodd,
		.generation = iolink_status_get_generation(status),
		.timeout_ns = IOLINK_FOREVER,
		.conditions = iolink_conditions_new(port->ctx, iodd),
	};
	if (binding->conditions)
		return binding;
	free(binding);
	return NULL;
}

/**
 * iolink_bind() - join a description to the device on a port
 * @port: an open port; open for writing if parameters are to be written
 * @iodd: the description
 * @flags: bits of &enum iolink_bind_flag
 *
 * Nothing is sent. The binding belongs to the present link: once another has started, its requests
 * fail with ESTALE, so they never reach a device that was swapped.
 *
 * Return: a binding; or NULL, with ENOTCONN if no device is identified and EMEDIUMTYPE if @iodd
 * describes another one.
 */
struct iolink_binding *iolink_bind(struct iolink_port *port, const struct iolink_iodd *iodd,
				   unsigned int flags)
{
	struct iolink_status *status = identify(port);
	struct iolink_binding *binding = NULL;
	uint32_t vendor_id, device_id;

	if (!status)
		return NULL;
	vendor_id = iolink_device_get_vendor_id(iolink_status_get_device(status));
	device_id = iolink_device_get_device_id(iolink_status_get_device(status));
	if (flags & IOLINK_BIND_ANY_DEVICE || iol_describes(iodd, vendor_id, device_id))
		binding = bind_link(port, iodd, status);
	else
		iol_port_fail(port, EMEDIUMTYPE,
			      "the device is %u:%u, but the description is of %u:%u", vendor_id,
			      device_id, iolink_iodd_get_vendor_id(iodd),
			      iolink_iodd_get_device_id(iodd));
	iolink_status_free(status);
	return binding;
}

/**
 * iolink_bind_catalogue() - find the description of the device on a port, and bind it
 * @port: an open port
 * @catalogue: where to look; it may be freed afterwards
 * @language: as for iolink_iodd_load()
 * @iodd_flags: bits of &enum iolink_iodd_flag
 *
 * Return: a binding that owns its description; or NULL, with ENOTCONN if no device is identified
 * or as iolink_catalogue_load() fails.
 */
struct iolink_binding *iolink_bind_catalogue(struct iolink_port *port,
					     struct iolink_catalogue *catalogue,
					     const char *language, unsigned int iodd_flags)
{
	struct iolink_status *status = identify(port);
	struct iolink_binding *binding = NULL;
	const struct iolink_device *device;
	struct iolink_iodd *iodd;

	if (!status)
		return NULL;
	device = iolink_status_get_device(status);
	iodd = iolink_catalogue_load(catalogue, iolink_device_get_vendor_id(device),
				     iolink_device_get_device_id(device),
				     iolink_device_get_revision(device), language, iodd_flags);
	if (iodd)
		binding = bind_link(port, iodd, status);
	if (binding)
		binding->own_iodd = iodd;
	else
		iolink_iodd_free(iodd);
	iolink_status_free(status);
	return binding;
}

/**
 * iolink_binding_free() - free a binding, and end an upload that it has left open
 * @binding: a binding whose port is still open, or NULL
 */
void iolink_binding_free(struct iolink_binding *binding)
{
	if (!binding)
		return;
	iolink_binding_end_upload(binding);
	iolink_conditions_free(binding->conditions);
	iolink_iodd_free(binding->own_iodd);
	free(binding);
}

/**
 * iolink_binding_get_iodd() - get the description
 * @binding: a binding
 *
 * Return: a description that lasts at least as long as @binding.
 */
const struct iolink_iodd *iolink_binding_get_iodd(const struct iolink_binding *binding)
{
	return binding->iodd;
}

/**
 * iolink_binding_get_generation() - tell which link a binding belongs to
 * @binding: a binding
 *
 * Return: the generation. Samples of another one need a new binding.
 */
uint32_t iolink_binding_get_generation(const struct iolink_binding *binding)
{
	return binding->generation;
}

/**
 * iolink_binding_set_timeout() - limit the wait for each request
 * @binding: a binding
 * @timeout_ns: the longest wait, or %IOLINK_FOREVER to leave that to the port's ISDU timeout
 */
void iolink_binding_set_timeout(struct iolink_binding *binding, int64_t timeout_ns)
{
	binding->timeout_ns = timeout_ns;
}

/**
 * iolink_binding_read_variant() - ask the device which product it is
 * @binding: a binding
 *
 * A description with a single variant needs no request.
 *
 * Return: the variant; or NULL, with ENOENT if the device's product ID is not among them.
 */
const struct iolink_variant *iolink_binding_read_variant(struct iolink_binding *binding)
{
	const struct iolink_variant *first = iolink_iodd_get_variant(binding->iodd, 0);
	uint8_t product_id[IOLINK_ISDU_MAX];
	int len, index;

	if (first && !iolink_iodd_get_variant(binding->iodd, 1))
		return first;
	len = iol_read_octets(binding, INDEX_PRODUCT_ID, 0, product_id);
	if (len < 0)
		return NULL;
	index = iolink_catalogue_match_variant(binding->iodd, product_id, len);
	if (index >= 0)
		return iolink_iodd_get_variant(binding->iodd, index);
	iol_port_fail(binding->port, ENOENT, "the description has no variant with its product ID");
	return NULL;
}

/*
 * Variants lack variables that only menus depend on. Process data is never guessed: its layouts
 * are equally long, so the wrong one gives believable numbers.
 */
bool iol_default_selects(const struct iolink_binding *binding,
			 const struct iolink_variable *variable)
{
	return !(iolink_variable_get_flags(variable) & IOLINK_VARIABLE_SELECTS_PD) &&
	       binding->ctx->error.error_type == ERROR_TYPE_NO_INDEX;
}

/* Returns 1 if that has changed a condition. */
static int read_condition(struct iolink_binding *binding, const struct iolink_variable *variable)
{
	struct iolink_layout *layout = iolink_layout_new_variable(binding->ctx, variable, 0, NULL);
	const uint8_t *data;
	size_t len;
	int ret;

	if (!layout)
		return -1;
	if (iol_fetch(binding, variable, 0, layout)) {
		ret = iol_default_selects(binding, variable) ? 0 : -1;
	} else {
		data = iolink_layout_get_data(layout, &len);
		ret = iolink_conditions_set_data(binding->conditions, variable, data, len);
	}
	iolink_layout_free(layout);
	return ret;
}

/* Those with one of @flags and none of @skip. */
static int read_conditions(struct iolink_binding *binding, uint32_t flags, uint32_t skip)
{
	const struct iolink_variable *variable;

	for (size_t i = 0; (variable = iolink_iodd_get_variable(binding->iodd, i)); i++) {
		uint32_t selects = iolink_variable_get_flags(variable);
		int ret;

		if (!(selects & flags) || selects & skip ||
		    !(iolink_variable_get_access(variable) & IOLINK_ACCESS_READ))
			continue;
		ret = read_condition(binding, variable);
		if (ret < 0)
			return -1;
		binding->changed |= ret && binding->needed & selects;
	}
	return 0;
}

int iol_need_conditions(struct iolink_binding *binding, uint32_t flags)
{
	if (read_conditions(binding, flags, binding->known))
		return -1;
	binding->known |= flags;
	binding->needed |= flags;
	return 0;
}

/**
 * iolink_binding_read_conditions() - get the device's settings that select menus and layouts
 * @binding: a binding
 *
 * They are read once, and again after a write through @binding that may have changed them.
 *
 * Return: conditions that belong to @binding, or NULL as a read fails.
 */
const struct iolink_conditions *iolink_binding_read_conditions(struct iolink_binding *binding)
{
	return iol_need_conditions(binding, IOL_SELECTS) ? NULL : binding->conditions;
}

/**
 * iolink_binding_refresh() - read the selecting settings again
 * @binding: a binding
 *
 * Another client, or a button on the device, can change them at any time. Only those are read
 * that have been needed so far, which for many devices is none.
 *
 * Return: 1 if one has changed since the last such call, so that layouts have to be made anew; 0
 * if none has; or -1 as a read fails.
 */
int iolink_binding_refresh(struct iolink_binding *binding)
{
	bool changed;

	binding->known = 0;
	if (iol_need_conditions(binding, binding->needed))
		return -1;
	changed = binding->changed;
	binding->changed = false;
	return changed;
}

/**
 * iolink_binding_new_pd() - make the layout that the device's process data has now
 * @binding: a binding
 * @direction: input or output
 *
 * The parameters that decide the layout and its units are read from the device. Decode samples
 * with iolink_layout_decode(), which allocates nothing.
 *
 * Return: a layout; or NULL as a read or iolink_layout_new_pd() fails.
 */
struct iolink_layout *iolink_binding_new_pd(struct iolink_binding *binding,
					    enum iolink_direction direction)
{
	if (iol_need_conditions(binding, IOLINK_VARIABLE_SELECTS_PD))
		return NULL;
	return iolink_layout_new_pd(binding->ctx, binding->iodd, direction, binding->conditions);
}
