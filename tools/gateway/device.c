// SPDX-License-Identifier: GPL-2.0
/* Opens the device on a port for one thread. */
#include <stdatomic.h>

#include "values.h"

static atomic_int users[GW_PORTS_MAX];
static atomic_int all_users;

static int fail_state(enum gw_code code, const struct iolink_status *status)
{
	enum iolink_reason reason = iolink_status_get_reason(status);

	return gw_fail(code, "%s is in the state %s%s%s", iolink_status_get_name(status),
		       iolink_enum_name(IOLINK_ENUM_STATE, iolink_status_get_state(status)),
		       reason ? ": " : "",
		       reason ? iolink_enum_text(IOLINK_ENUM_REASON, reason) : "");
}

int gw_fail_no_link(const struct iolink_status *status)
{
	switch (iolink_config_get(iolink_status_get_config(status), IOLINK_KEY_MODE)) {
	case IOLINK_MODE_AUTO:
	case IOLINK_MODE_MANUAL:
	case IOLINK_MODE_DIGITAL_IN_ACCESS:
		return fail_state(GW_NO_DEVICE, status);
	default:
		return fail_state(GW_NOT_IOLINK, status);
	}
}

int gw_check_device(const struct iolink_status *status)
{
	return iolink_status_get_device(status) ? 0 : gw_fail_no_link(status);
}

int gw_port_enter(const struct gw_port *port)
{
	bool crowded = ++users[port->id] > GW_DEVICE_USERS_MAX;

	if (++all_users <= GW_ALL_DEVICE_USERS_MAX && !crowded)
		return 0;
	gw_port_leave(port);
	return gw_fail(GW_TOO_MANY, "too many requests wait for %s",
		       crowded ? "this device" : "devices");
}

void gw_port_leave(const struct gw_port *port)
{
	users[port->id]--;
	all_users--;
}

struct gw_device *gw_device_open(struct gw_port *port, unsigned int flags)
{
	struct gw_device *device;

	if (gw_port_enter(port))
		return NULL;
	device = must(calloc(1, sizeof(*device)));
	device->port = port;
	device->flags = flags;
	device->status = gw_port_read_status(port);
	if (device->status && !gw_check_device(device->status))
		device->handle = gw_open_port(gw_context(), port,
					      flags & GW_DEVICE_WRITE ? IOLINK_OPEN_WRITE : 0);
	if (!device->handle) {
		gw_device_close(device);
		return NULL;
	}
	device->identity = iolink_status_get_device(device->status);
	iolink_port_pin_requests(device->handle, iolink_status_get_generation(device->status));
	return device;
}

int gw_device_bind(struct gw_device *device, const char *language)
{
	if (device->binding)
		return 0;
	if (!device->iodd)
		device->iodd = gw_description_get(device->identity, language);
	if (!device->iodd)
		return -1;
	device->binding = iolink_bind(device->handle, device->iodd, 0);
	if (!device->binding)
		return gw_fail_library_as(GW_NO_DEVICE);
	if (iolink_binding_get_generation(device->binding) ==
	    iolink_status_get_generation(device->status))
		return 0;
	iolink_binding_free(device->binding);
	device->binding = NULL;
	return gw_fail(GW_NO_DEVICE, "the link has started anew");
}

void gw_device_close(struct gw_device *device)
{
	if (!device)
		return;
	iolink_binding_free(device->binding);
	iolink_port_close(device->handle);
	/* Any write may have been a command that changes layouts or units. */
	if (device->identity && device->flags & GW_DEVICE_WRITE)
		gw_layouts_forget(device->port);
	gw_description_put(device->iodd);
	iolink_status_free(device->status);
	gw_port_leave(device->port);
	free(device);
}
