/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_LINUX_MINMAX_H
#define SHIM_LINUX_MINMAX_H

#include <sys/param.h>

#define max				MAX
#define min_t(type, a, b)		MIN((type)(a), (type)(b))
#define max_t(type, a, b)		MAX((type)(a), (type)(b))
#define clamp_t(type, value, low, high) min_t(type, max_t(type, value, low), high)

#endif
