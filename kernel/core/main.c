// SPDX-License-Identifier: GPL-2.0
/*
 * The IO-Link master subsystem
 */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/netlink.h>
#include <net/genetlink.h>

#include "netlink.h"
#include "port.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

dev_t iolink_devt;

struct class iolink_class = {
	.name = "iolink",
	.dev_groups = iolink_port_groups,
	.dev_uevent = iolink_status_uevent,
};

static int __init iolink_init(void)
{
	int err;

	err = alloc_chrdev_region(&iolink_devt, 0, IOLINK_PORTS_MAX, "iolink");
	if (err)
		return err;
	err = class_register(&iolink_class);
	if (err)
		goto err_region;
	err = iolink_nl_register();
	if (err)
		goto err_class;
	return 0;

err_class:
	class_unregister(&iolink_class);
err_region:
	unregister_chrdev_region(iolink_devt, IOLINK_PORTS_MAX);
	return err;
}
subsys_initcall(iolink_init);

static void __exit iolink_exit(void)
{
	iolink_gpio_exit();
	iolink_nl_unregister();
	class_unregister(&iolink_class);
	unregister_chrdev_region(iolink_devt, IOLINK_PORTS_MAX);
}
module_exit(iolink_exit);

MODULE_DESCRIPTION("IO-Link master subsystem");
MODULE_LICENSE("GPL");
MODULE_ALIAS_GENL_FAMILY(IOLINK_FAMILY_NAME);
