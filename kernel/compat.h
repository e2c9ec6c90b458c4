/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The newest kernel API on kernels from 6.1 onward. Kbuild includes this file ahead of every
 * source; a copy in the kernel's tree would delete it.
 *
 * Stable kernels backport, so a shim may meet the real thing. Each one is therefore a macro,
 * defined after the header that might declare the same name.
 */
#ifndef _IOLINK_COMPAT_H
#define _IOLINK_COMPAT_H

/* Sources cannot define this themselves, since the headers below come first. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/mm.h>
#include <linux/spi/spi.h>
#include <linux/version.h>
#include <linux/workqueue.h>

/* The device that the callbacks of a class get became const in 6.2. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define class_const
#else
#define class_const const
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define spi_alloc_host(dev, size) __spi_alloc_controller(dev, size, false)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define vm_flags_set(vma, flags)   ((vma)->vm_flags |= (flags))
#define vm_flags_clear(vma, flags) ((vma)->vm_flags &= ~(flags))
#define spi_get_chipselect(spi, i) ((spi)->chip_select)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
#define spi_optimize_message(spi, msg) ((void)(spi), (void)(msg), 0)
#define spi_unoptimize_message(msg)    ((void)(msg))
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
static inline void iolink_hrtimer_setup(struct hrtimer *timer,
					enum hrtimer_restart (*function)(struct hrtimer *),
					clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup iolink_hrtimer_setup
#endif

/* Before 6.14, creating a worker also started it. */
#ifndef kthread_run_worker
#define kthread_run_worker kthread_create_worker
#endif

/* Before 6.17, gpio_chip.set() could not report a failure. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define gpio_set_result void
#else
#define gpio_set_result int
#endif

/* The new name came with 6.17, but some kernels of that version lack it. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 18, 0)
#define system_dfl_wq system_unbound_wq
#endif

#endif /* _IOLINK_COMPAT_H */
