/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_LINUX_MATH_H
#define SHIM_LINUX_MATH_H

#include <linux/const.h>

#define DIV_ROUND_UP __KERNEL_DIV_ROUND_UP

#endif
