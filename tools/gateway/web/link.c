// SPDX-License-Identifier: GPL-2.0
/* Ties a request to the link that the page has shown, so that none reaches a swapped device. */
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>

#include "web.h"

/* Generations count from 1 again when the host starts. */
static uint64_t instance;

char *web_link_name(const struct iolink_status *status, char name[WEB_LINK_SIZE])
{
	struct stat node = {};
	char path[PATH_MAX];

	/* So they do when a port is made anew, and then its node is another. */
	snprintf(path, sizeof(path), "/dev/%s", iolink_status_get_name(status));
	stat(path, &node);
	snprintf(name, WEB_LINK_SIZE, "%" PRIx64 "-%jx-%" PRIu32, instance, (uintmax_t)node.st_ino,
		 iolink_status_get_generation(status));
	return name;
}

static int fail_swapped(void)
{
	return gw_fail(GW_NO_DEVICE, "the link has started anew, so this may be another device");
}

struct gw_device *web_device(struct gw_request *request, unsigned int flags)
{
	const char *shown = gw_query(request, "link");
	struct gw_device *device;
	char name[WEB_LINK_SIZE];

	if (!shown) {
		gw_fail(GW_BAD_QUERY_NAME, "'link' is missing");
		return NULL;
	}
	/* From here on the kernel refuses the requests if that link ends. */
	device = gw_request_device(request, flags);
	if (!device || !strcmp(web_link_name(device->status, name), shown))
		return device;
	fail_swapped();
	return NULL;
}

const char *web_language(const struct gw_request *request)
{
	const char *language = gw_query(request, "language");

	return language && *language ? language : NULL;
}

struct gw_device *web_described_device(struct gw_request *request, unsigned int flags)
{
	struct gw_device *device = web_device(request, flags);

	if (!device || gw_device_bind(device, web_language(request)))
		return NULL;
	if (iolink_binding_read_conditions(device->binding))
		return device;
	gw_fail_library();
	return NULL;
}

struct iolink_sensor *web_sensor_new(const struct gw_device *device, struct iolink_port *handle)
{
	struct iolink_sensor *sensor = iolink_sensor_new(handle);

	if (sensor &&
	    iolink_sensor_get_generation(sensor) != iolink_status_get_generation(device->status))
		fail_swapped();
	else if (!sensor || iolink_sensor_discover(sensor, 0))
		gw_fail_context(iolink_port_get_context(handle));
	else
		return sensor;
	iolink_sensor_free(sensor);
	return NULL;
}

static int start(void)
{
	if (getrandom(&instance, sizeof(instance), 0) != sizeof(instance))
		return gw_fail(GW_INTERNAL, "cannot get random numbers: %m");
	return 0;
}

static const struct gw_module web_link_module = { .name = "web-link", .start = start };
GW_MODULE(web_link_module);
