// SPDX-License-Identifier: GPL-2.0
/*
 * With -icount sleep=off, QEMU moves the clock of an idle guest straight to its next timer. A
 * guest that waits for a file of the host is idle too, so any timeout could fire during any page
 * fault. Keep the CPU busy, at the lowest priority, while a 9p request is under way: time then
 * advances only by the few instructions that this takes.
 */
#include <linux/kprobes.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

static atomic_t requests;
static struct task_struct *spinner;

static int spin(void *unused)
{
	while (!kthread_should_stop()) {
		set_current_state(TASK_IDLE);
		if (!atomic_read(&requests) && !kthread_should_stop())
			schedule();
		__set_current_state(TASK_RUNNING);
		cpu_relax();
		cond_resched();
	}
	return 0;
}

static int request_begins(struct kretprobe_instance *instance, struct pt_regs *regs)
{
	atomic_inc(&requests);
	wake_up_process(spinner);
	return 0;
}

static int request_ends(struct kretprobe_instance *instance, struct pt_regs *regs)
{
	atomic_dec(&requests);
	return 0;
}

#define REQUEST_PROBE(name)                                    \
	(&(struct kretprobe){ .kp.symbol_name = name,          \
			      .entry_handler = request_begins, \
			      .handler = request_ends,         \
			      .maxactive = 256 })

static struct kretprobe *probes[] = {
	REQUEST_PROBE("p9_client_rpc"),
	REQUEST_PROBE("p9_virtio_zc_request"),
};

static int __init iowait_init(void)
{
	const struct sched_attr lowest = { .sched_policy = SCHED_IDLE };
	int err;

	spinner = kthread_run(spin, NULL, "vm-iowait");
	if (IS_ERR(spinner))
		return PTR_ERR(spinner);

	err = sched_setattr_nocheck(spinner, &lowest);
	if (!err)
		err = register_kretprobes(probes, ARRAY_SIZE(probes));
	if (err)
		kthread_stop(spinner);
	return err;
}
module_init(iowait_init);

MODULE_DESCRIPTION("Hold back virtual time while the host serves a file");
MODULE_LICENSE("GPL");
