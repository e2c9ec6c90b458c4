// SPDX-License-Identifier: LGPL-2.1-or-later
/* Controllers: the transceivers, with what their ports share. */
#include <stdio.h>
#include <stdlib.h>

#include "netlink.h"

struct iolink_controller {
	uint32_t id;
	char *name;
	char *driver;
	char *model;
	char *bus_name;
	uint32_t port_count;
	uint32_t bus_load;
	enum iolink_reason reason;
	struct iolink_config config;
};

struct iolink_controller_list {
	struct iol_list controllers;
};

static void *parse_controller(struct iolink_context *ctx, struct nlmsghdr *header)
{
	struct nlattr *attrs[IOLINK_A_CONTROLLER_MAX + 1];
	struct iolink_controller *controller;

	if (iol_attr_parse(ctx, header, attrs, IOLINK_A_CONTROLLER_MAX, IOLINK_A_CONTROLLER_ID))
		return NULL;
	controller = iol_alloc(ctx, sizeof(*controller));
	if (!controller)
		return NULL;
	if (iol_attr_string(ctx, attrs[IOLINK_A_CONTROLLER_NAME], &controller->name) ||
	    iol_attr_string(ctx, attrs[IOLINK_A_CONTROLLER_DRIVER], &controller->driver) ||
	    iol_attr_string(ctx, attrs[IOLINK_A_CONTROLLER_MODEL], &controller->model) ||
	    iol_attr_string(ctx, attrs[IOLINK_A_CONTROLLER_BUS_NAME], &controller->bus_name)) {
		iolink_controller_free(controller);
		return NULL;
	}
	controller->id = iol_attr_number(attrs[IOLINK_A_CONTROLLER_ID]);
	controller->port_count = iol_attr_number(attrs[IOLINK_A_CONTROLLER_PORTS]);
	controller->bus_load = iol_attr_number(attrs[IOLINK_A_CONTROLLER_BUS_LOAD]);
	controller->reason = iol_attr_number(attrs[IOLINK_A_CONTROLLER_REASON]);
	iol_config_parse(&controller->config, attrs, true);
	return controller;
}

static void free_controller(void *controller)
{
	iolink_controller_free(controller);
}

const struct iol_class iol_controller_class = {
	.get_command = IOLINK_CMD_CONTROLLER_GET,
	.id_attribute = IOLINK_A_CONTROLLER_ID,
	.parse = parse_controller,
	.free = free_controller,
};

static void controller_name(char name[IOL_NAME_SIZE], uint32_t id)
{
	snprintf(name, IOL_NAME_SIZE, "controller %u", id);
}

/**
 * iolink_list_controllers() - take a snapshot of every controller
 * @ctx: a context
 *
 * Return: a list, which may be empty; or NULL, with EPROTONOSUPPORT if the kernel has no IO-Link
 * support.
 */
struct iolink_controller_list *iolink_list_controllers(struct iolink_context *ctx)
{
	struct iolink_controller_list *list = iol_alloc(ctx, sizeof(*list));

	if (!list || iol_nl_dump(ctx, &iol_controller_class, &list->controllers)) {
		free(list);
		return NULL;
	}
	return list;
}

/**
 * iolink_controller_list_free() - free a list and its snapshots
 * @list: a list, or NULL
 */
void iolink_controller_list_free(struct iolink_controller_list *list)
{
	if (list)
		iol_list_clear(&list->controllers, &iol_controller_class);
	free(list);
}

/**
 * iolink_controller_list_get_count() - count the controllers of a list
 * @list: a list
 *
 * Return: their number.
 */
size_t iolink_controller_list_get_count(const struct iolink_controller_list *list)
{
	return list->controllers.count;
}

/**
 * iolink_controller_list_get() - get a controller of a list
 * @list: a list
 * @index: from 0
 *
 * Return: a snapshot that lasts as long as @list, or NULL past the last one.
 */
const struct iolink_controller *
iolink_controller_list_get(const struct iolink_controller_list *list, size_t index)
{
	return index < list->controllers.count ? list->controllers.items[index] : NULL;
}

/**
 * iolink_read_controller() - take a snapshot of one controller
 * @ctx: a context
 * @id: number of the controller
 *
 * Return: a snapshot to free with iolink_controller_free(); or NULL, with ENODEV if there is no
 * such controller.
 */
struct iolink_controller *iolink_read_controller(struct iolink_context *ctx, uint32_t id)
{
	char name[IOL_NAME_SIZE];

	controller_name(name, id);
	return iol_nl_get(ctx, name, &iol_controller_class, id);
}

/**
 * iolink_controller_free() - free a snapshot
 * @controller: a snapshot of a controller, or NULL
 */
void iolink_controller_free(struct iolink_controller *controller)
{
	if (!controller)
		return;
	free(controller->name);
	free(controller->driver);
	free(controller->model);
	free(controller->bus_name);
	free(controller);
}

/**
 * iolink_configure_controller() - change what the ports of a controller share
 * @ctx: a context
 * @id: number of the controller
 * @config: the settings to change, all or none
 *
 * Return: 0, or -1 with EPERM without CAP_NET_ADMIN, EINVAL for a setting of a port, or as
 * iolink_configure() fails.
 */
int iolink_configure_controller(struct iolink_context *ctx, uint32_t id,
				const struct iolink_config *config)
{
	struct nl_msg *msg = iol_nl_request(ctx, IOLINK_CMD_CONTROLLER_SET, IOLINK_A_CONTROLLER_ID,
					    id);
	char name[IOL_NAME_SIZE];
	int ret;

	if (!msg)
		return -1;
	controller_name(name, id);
	ret = iol_config_put(ctx, name, msg, config, true);
	if (!ret)
		ret = iol_nl_send(ctx, name, msg);
	if (ret && errno == EPERM && !ctx->error.extack[0])
		iol_fail(ctx, name, EPERM, "a change needs CAP_NET_ADMIN");
	nlmsg_free(msg);
	return ret;
}

/**
 * iolink_controller_get_id() - get the number of the controller
 * @controller: a snapshot of a controller
 *
 * Return: the number that its ports name.
 */
uint32_t iolink_controller_get_id(const struct iolink_controller *controller)
{
	return controller->id;
}

/**
 * iolink_controller_get_name() - get the name of the controller's device
 * @controller: a snapshot of a controller
 *
 * Return: a name such as "spi0.0".
 */
const char *iolink_controller_get_name(const struct iolink_controller *controller)
{
	return controller->name;
}

/**
 * iolink_controller_get_driver() - get the name of the driver
 * @controller: a snapshot of a controller
 *
 * Return: a name such as "max14819".
 */
const char *iolink_controller_get_driver(const struct iolink_controller *controller)
{
	return controller->driver;
}

/**
 * iolink_controller_get_model() - get the type of the transceiver
 * @controller: a snapshot of a controller
 *
 * Return: its name, or an empty text.
 */
const char *iolink_controller_get_model(const struct iolink_controller *controller)
{
	return controller->model;
}

/**
 * iolink_controller_get_port_count() - count the ports of the controller
 * @controller: a snapshot of a controller
 *
 * Return: their number.
 */
uint32_t iolink_controller_get_port_count(const struct iolink_controller *controller)
{
	return controller->port_count;
}

/**
 * iolink_controller_get_reason() - tell why the transceiver cannot work
 * @controller: a snapshot of a controller
 *
 * Return: the reason, or %IOLINK_REASON_NONE.
 */
enum iolink_reason iolink_controller_get_reason(const struct iolink_controller *controller)
{
	return controller->reason;
}

/**
 * iolink_controller_get_bus_name() - tell which bus the controller is on
 * @controller: a snapshot of a controller
 *
 * Return: a name such as "spi0", or an empty text.
 */
const char *iolink_controller_get_bus_name(const struct iolink_controller *controller)
{
	return controller->bus_name;
}

/**
 * iolink_controller_get_bus_load() - tell how busy that bus is
 * @controller: a snapshot of a controller
 *
 * Return: the estimated share that the cycles of all its ports take, in thousandths.
 */
uint32_t iolink_controller_get_bus_load(const struct iolink_controller *controller)
{
	return controller->bus_load;
}

/**
 * iolink_controller_get_config() - get the settings of the controller
 * @controller: a snapshot of a controller
 *
 * Return: a configuration that lasts as long as @controller.
 */
const struct iolink_config *iolink_controller_get_config(const struct iolink_controller *controller)
{
	return &controller->config;
}
