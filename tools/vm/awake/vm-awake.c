// SPDX-License-Identifier: GPL-2.0
/*
 * Resuming resets a virtio device, and the 9p transport does not set it up again, so the machine
 * would lose its files. Keep the virtio devices out of every suspend.
 */
#include <linux/module.h>
#include <linux/pci.h>

static int __init awake_init(void)
{
	struct pci_dev *pdev = NULL;

	while ((pdev = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, PCI_ANY_ID, pdev)))
		dev_pm_syscore_device(&pdev->dev, true);
	return 0;
}
module_init(awake_init);

MODULE_DESCRIPTION("Keep the files of the host through a suspend");
MODULE_LICENSE("GPL");
