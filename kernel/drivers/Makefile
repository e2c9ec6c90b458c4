# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_IOLINK_ADIOL100) += adiol100/
obj-$(CONFIG_IOLINK_MAX14819) += max14819/
