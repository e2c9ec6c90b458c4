// SPDX-License-Identifier: GPL-2.0
/*
 * The character device of a port
 */
#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "file.h"

#define ALL_CLAIMS (IOLINK_CLAIM_OUTPUTS | IOLINK_CLAIM_PARAMETERS | IOLINK_CLAIM_SUPERVISOR)

#define is_zero(array) (!memchr_inv(array, 0, sizeof(array)))

union ioctl_arg {
	struct iolink_cdev_info info;
	struct iolink_cdev_queue queue;
	struct iolink_cdev_notices notices;
	struct iolink_cdev_output output;
	struct iolink_cdev_request request;
	u32 claims;
	u64 number;
};

/* Needs the lock. */
void iolink_notify_supervisor(struct iolink_port *port, enum iolink_notice notice)
{
	port->notices |= notice;
	if (port->supervisor)
		wake_up_interruptible_poll(&port->supervisor->wait, EPOLLPRI);
}

static u32 claims_of(const struct iolink_port *port, const struct iolink_file *file)
{
	return (port->outputs.owner == file ? IOLINK_CLAIM_OUTPUTS : 0) |
	       (port->requests.holder == file ? IOLINK_CLAIM_PARAMETERS : 0) |
	       (port->supervisor == file ? IOLINK_CLAIM_SUPERVISOR : 0);
}

static void set_supervisor(struct iolink_port *port, struct iolink_file *file)
{
	port->supervisor = file;
	if (port->status.reason != IOLINK_REASON_GATE) {
		port->notices &= ~IOLINK_NOTICE_GATE;
		return;
	}
	iolink_notify_supervisor(port, IOLINK_NOTICE_GATE);
	iolink_status_changed(port);
}

static int claim(struct iolink_file *file, u32 claims)
{
	struct iolink_port *port = file->port;
	u32 unclaimed = claims_of(port, NULL);

	if (!file->writable)
		return -EBADF;
	claims &= ~claims_of(port, file);
	if (claims & ~unclaimed)
		return -EBUSY;

	if (claims & IOLINK_CLAIM_OUTPUTS)
		iolink_outputs_claim(port, file);
	if (claims & IOLINK_CLAIM_PARAMETERS) {
		WRITE_ONCE(port->requests.holder, file);
		port->requests.tenure++;
	}
	if (claims & IOLINK_CLAIM_SUPERVISOR)
		set_supervisor(port, file);
	return 0;
}

static void unclaim(struct iolink_file *file, u32 claims)
{
	struct iolink_port *port = file->port;

	claims &= claims_of(port, file);
	if (claims & IOLINK_CLAIM_OUTPUTS)
		iolink_outputs_unclaim(port);
	if (claims & IOLINK_CLAIM_PARAMETERS) {
		WRITE_ONCE(port->requests.holder, NULL);
		if (!port->gone)
			iolink_port_kick(port);
	}
	if (claims & IOLINK_CLAIM_SUPERVISOR)
		set_supervisor(port, NULL);
}

static void get_info(const struct iolink_file *file, struct iolink_cdev_info *info)
{
	const struct iolink_port *port = file->port;
	enum iolink_reason reason;

	info->id = port->id;
	info->state = iolink_status_state(port, &reason);
	info->reason = reason;
	info->generation = port->status.generation;
	info->cycle_us = port->status.cycle_us;
	info->claims = claims_of(port, file);
	info->in_len = port->status.in_len;
	info->out_len = port->status.out_len;
}

static int take_notices(struct iolink_file *file, struct iolink_cdev_notices *notices)
{
	struct iolink_port *port = file->port;

	if (port->supervisor != file)
		return -EACCES;

	notices->notices = port->notices;
	notices->generation = port->status.generation;
	port->notices = 0;
	return 0;
}

static bool output_is_well_formed(const struct iolink_cdev_output *output)
{
	if (!is_zero(output->reserved))
		return false;
	if (output->flags == IOLINK_OUTPUT_ENABLE)
		return !output->time_ns;
	if (output->flags == IOLINK_OUTPUT_SCHEDULED)
		return !output->watchdog_us;
	return !output->flags && !output->time_ns && !output->watchdog_us;
}

/* The calls that never sleep, with the lock held. */
static int locked_ioctl(struct iolink_file *file, unsigned int cmd, union ioctl_arg *arg)
{
	struct iolink_port *port = file->port;

	switch (cmd) {
	case IOLINK_IOC_INFO:
		get_info(file, &arg->info);
		return 0;
	case IOLINK_IOC_CLAIM:
		return arg->claims & ~ALL_CLAIMS ? -EINVAL : claim(file, arg->claims);
	case IOLINK_IOC_UNCLAIM:
		if (arg->claims & ~ALL_CLAIMS)
			return -EINVAL;
		unclaim(file, arg->claims);
		return 0;
	case IOLINK_IOC_NOTICES:
		return take_notices(file, &arg->notices);
	case IOLINK_IOC_OUTPUT:
		if (!output_is_well_formed(&arg->output))
			return -EINVAL;
		return iolink_outputs_write(port, file, &arg->output);
	case IOLINK_IOC_DISABLE:
		if (port->outputs.owner != file)
			return -EACCES;
		iolink_outputs_fail_safe(port);
		return 0;
	case IOLINK_IOC_UNSCHEDULE:
		if (port->outputs.owner != file)
			return -EACCES;
		return iolink_outputs_unschedule(port, arg->number);
	default:
		return -ENOTTY;
	}
}

static bool try_fetch(struct iolink_file *file, struct iolink_cdev_request *request, int *err)
{
	*err = iolink_requests_fetch(file, request);
	return *err != -EINPROGRESS;
}

static int fetch_result(struct iolink_file *file, struct iolink_cdev_request *request)
{
	int err;

	if (request->flags & ~(IOLINK_REQUEST_WRITE | IOLINK_REQUEST_WAIT) ||
	    !is_zero(request->reserved))
		return -EINVAL;
	if (!(request->flags & IOLINK_REQUEST_WAIT))
		return iolink_requests_fetch(file, request);

	if (wait_event_interruptible(file->wait, try_fetch(file, request, &err)))
		return -ERESTARTSYS;
	return err;
}

static int run_ioctl(struct iolink_file *file, unsigned int cmd, union ioctl_arg *arg)
{
	struct iolink_port *port = file->port;
	int err;

	switch (cmd) {
	case IOLINK_IOC_QUEUE:
		if (!is_zero(arg->queue.reserved))
			return -EINVAL;
		return iolink_samples_resize(file, arg->queue.depth, arg->queue.watermark);
	case IOLINK_IOC_SUBMIT:
		if (arg->request.flags & ~IOLINK_REQUEST_WRITE || !is_zero(arg->request.reserved))
			return -EINVAL;
		return iolink_requests_submit(file, &arg->request);
	case IOLINK_IOC_RESULT:
		return fetch_result(file, &arg->request);
	case IOLINK_IOC_CANCEL:
		return iolink_requests_cancel(file, arg->number);
	default:
		spin_lock(&port->lock);
		err = port->gone ? -ENODEV : locked_ioctl(file, cmd, arg);
		spin_unlock(&port->lock);
		return err;
	}
}

static long iolink_ioctl(struct file *filp, unsigned int cmd, unsigned long address)
{
	struct iolink_file *file = filp->private_data;
	void __user *user = (void __user *)address;
	size_t size = _IOC_SIZE(cmd);
	union ioctl_arg arg;
	int err;

	if (_IOC_TYPE(cmd) != IOLINK_IOC_MAGIC || size > sizeof(arg))
		return -ENOTTY;
	if (READ_ONCE(file->port->gone))
		return -ENODEV;

	if (!(_IOC_DIR(cmd) & _IOC_WRITE))
		memset(&arg, 0, size);
	else if (copy_from_user(&arg, user, size))
		return -EFAULT;

	err = run_ioctl(file, cmd, &arg);
	if (err || !(_IOC_DIR(cmd) & _IOC_READ) || !copy_to_user(user, &arg, size))
		return err;

	/* Nobody could ever fetch a request whose id did not arrive. */
	if (cmd == IOLINK_IOC_SUBMIT)
		iolink_requests_cancel(file, arg.request.id);
	return -EFAULT;
}

static ssize_t iolink_read(struct file *filp, char __user *buf, size_t size, loff_t *pos)
{
	return iolink_samples_read(filp->private_data, buf, size, !(filp->f_flags & O_NONBLOCK));
}

static __poll_t iolink_poll(struct file *filp, poll_table *table)
{
	struct iolink_file *file = filp->private_data;
	struct iolink_port *port = file->port;
	__poll_t events = 0;

	poll_wait(filp, &file->wait, table);

	spin_lock(&port->lock);
	if (iolink_samples_ready(&file->queue))
		events |= EPOLLIN | EPOLLRDNORM;
	if (!list_empty(&file->finished) || (port->supervisor == file && port->notices))
		events |= EPOLLPRI;
	if (port->gone)
		events |= EPOLLHUP | EPOLLERR;
	spin_unlock(&port->lock);
	return events;
}

static const struct file_operations snapshot_fops = {
	.owner = THIS_MODULE,
};

static int iolink_mmap(struct file *filp, struct vm_area_struct *vma)
{
	struct iolink_file *file = filp->private_data;
	struct file *stand_in;

	if (READ_ONCE(file->port->gone))
		return -ENODEV;
	if (vma->vm_pgoff || vma_pages(vma) != 1)
		return -EINVAL;
	if (vma->vm_flags & (VM_WRITE | VM_EXEC))
		return -EPERM;

	/* A mapping keeps its file open, and must not keep outputs alive after close(). */
	stand_in = anon_inode_getfile("[iolink]", &snapshot_fops, NULL, O_RDONLY);
	if (IS_ERR(stand_in))
		return PTR_ERR(stand_in);
	vma_set_file(vma, stand_in);
	fput(stand_in);

	vm_flags_clear(vma, VM_MAYWRITE | VM_MAYEXEC);
	vm_flags_set(vma, VM_DONTEXPAND);
	return vm_insert_page(vma, vma->vm_start, virt_to_page(file->port->snapshot));
}

static int attach_file(struct iolink_file *file)
{
	struct iolink_port *port = file->port;
	int err = 0;

	spin_lock(&port->lock);
	if (port->gone) {
		err = -ENODEV;
	} else if (port->num_files == IOLINK_FILES_MAX) {
		err = -EMFILE;
	} else {
		list_add_tail(&file->node, &port->files);
		port->num_files++;
	}
	spin_unlock(&port->lock);
	return err;
}

static void free_file(struct iolink_file *file)
{
	kvfree(file->queue.samples);
	kfree(file);
}

/* The open cdev holds a reference to the port, which is its parent. */
static int iolink_open(struct inode *inode, struct file *filp)
{
	struct iolink_file *file = kzalloc(sizeof(*file), GFP_KERNEL_ACCOUNT);
	int err;

	if (!file)
		return -ENOMEM;

	file->port = container_of(inode->i_cdev, struct iolink_port, cdev);
	file->writable = filp->f_mode & FMODE_WRITE;
	init_waitqueue_head(&file->wait);
	INIT_LIST_HEAD(&file->pending);
	INIT_LIST_HEAD(&file->finished);

	err = iolink_samples_resize(file, IOLINK_QUEUE_DEFAULT, 1) ?: attach_file(file);
	if (err) {
		free_file(file);
		return err;
	}
	filp->private_data = file;
	return stream_open(inode, filp);
}

static int iolink_release(struct inode *inode, struct file *filp)
{
	struct iolink_file *file = filp->private_data;
	struct iolink_port *port = file->port;

	spin_lock(&port->lock);
	unclaim(file, ALL_CLAIMS);
	iolink_requests_forget(file);
	list_del(&file->node);
	port->num_files--;
	spin_unlock(&port->lock);

	free_file(file);
	return 0;
}

const struct file_operations iolink_fops = {
	.owner = THIS_MODULE,
	.open = iolink_open,
	.release = iolink_release,
	.read = iolink_read,
	.poll = iolink_poll,
	.mmap = iolink_mmap,
	.unlocked_ioctl = iolink_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
