// SPDX-License-Identifier: GPL-2.0
/* The files of a port: the wire that a device process serves, and its tap */

#include <linux/cdev.h>
#include <linux/idr.h>
#include <linux/irq_work.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/swait.h>
#include <linux/uaccess.h>

#include "sim.h"

#define SIM_MINORS 4096

struct sim_file {
	struct device dev;
	struct cdev cdev;
	struct sim_port *port; /* kept in memory by a reference to its chip */
	bool is_tap;
	bool gone; /* under the board's lock */
};

/* An open file. The board's lock protects the queue. */
struct sim_reader {
	struct sim_file *file;
	struct list_head node;
	/* Records come from hard interrupts, where PREEMPT_RT can wake only a simple queue. */
	struct swait_queue_head sleepers;
	wait_queue_head_t pollers;
	struct irq_work wake_pollers;
	u32 head, tail, depth, lost;
	struct iolink_sim_record *records;
};

static dev_t sim_devt;
static DEFINE_IDA(sim_minors);

static void sim_reader_wake_pollers(struct irq_work *work)
{
	wake_up_interruptible(&container_of(work, struct sim_reader, wake_pollers)->pollers);
}

static void sim_reader_wake(struct sim_reader *reader)
{
	while (swq_has_sleeper(&reader->sleepers))
		swake_up_one(&reader->sleepers);

	if (!wq_has_sleeper(&reader->pollers))
		return;
	if (IS_ENABLED(CONFIG_PREEMPT_RT) || IS_ENABLED(CONFIG_PROVE_RAW_LOCK_NESTING))
		irq_work_queue(&reader->wake_pollers);
	else
		wake_up_interruptible(&reader->pollers);
}

void sim_reader_put(struct sim_reader *reader, const struct iolink_sim_record *record)
{
	struct iolink_sim_record *slot = &reader->records[reader->head & (reader->depth - 1)];

	if (reader->head - reader->tail == reader->depth) {
		reader->lost += reader->lost < U32_MAX;
		return;
	}
	*slot = *record;
	slot->lost = reader->lost;
	reader->lost = 0;
	WRITE_ONCE(reader->head, reader->head + 1);
	sim_reader_wake(reader);
}

void sim_wire_tap(struct sim_port *port, const struct iolink_sim_record *record)
{
	struct sim_reader *reader;

	list_for_each_entry(reader, &port->taps, node)
		sim_reader_put(reader, record);
}

static bool sim_reader_has_records(const struct sim_reader *reader)
{
	return READ_ONCE(reader->head) != READ_ONCE(reader->tail);
}

static bool sim_reader_is_ready(const struct sim_reader *reader)
{
	return sim_reader_has_records(reader) || READ_ONCE(reader->file->gone);
}

static int sim_reader_pop(struct sim_reader *reader, struct iolink_sim_record *record)
{
	struct sim_board *board = reader->file->port->chip->board;
	int err = 0;

	if (!sim_reader_is_ready(reader))
		return -EAGAIN;

	raw_spin_lock_irq(&board->lock);
	if (reader->file->gone) {
		err = -ENODEV;
	} else if (!sim_reader_has_records(reader)) {
		err = -EAGAIN;
	} else {
		*record = reader->records[reader->tail & (reader->depth - 1)];
		WRITE_ONCE(reader->tail, reader->tail + 1);
	}
	raw_spin_unlock_irq(&board->lock);
	return err;
}

static int sim_reader_get(struct sim_reader *reader, void __user *buffer, bool block)
{
	struct iolink_sim_record record;
	int err;

	while ((err = sim_reader_pop(reader, &record)) == -EAGAIN && block) {
		err = swait_event_interruptible_exclusive(reader->sleepers,
							  sim_reader_is_ready(reader));
		if (err)
			return err;
	}
	if (err)
		return err;
	return copy_to_user(buffer, &record, sizeof(record)) ? -EFAULT : 0;
}

static bool sim_record_is_valid(const struct iolink_sim_record *record)
{
	if (memchr_inv(record->reserved, 0, sizeof(record->reserved)))
		return false;

	switch (record->type) {
	case IOLINK_SIM_REPLY:
		if (record->flags & ~(IOLINK_SIM_F_PARITY | IOLINK_SIM_F_FRAMING))
			return false;
		if (record->flags && record->bad_octet >= record->len)
			return false;
		return record->len <= IOLINK_SIM_MAX_OCTETS &&
		       record->delay_ns <= IOLINK_SIM_MAX_DELAY_NS &&
		       record->gap_ns <= IOLINK_SIM_MAX_DELAY_NS;
	case IOLINK_SIM_DEVICE_CQ:
	case IOLINK_SIM_DEVICE_PIN2:
		return record->level <= IOLINK_SIM_RELEASED;
	default:
		return false;
	}
}

static int sim_wire_take(struct sim_file *file, const struct iolink_sim_record *record)
{
	struct sim_chip *chip = file->port->chip;
	struct sim_board *board = chip->board;
	int err = 0;
	u64 now;

	raw_spin_lock_irq(&board->lock);
	if (file->gone) {
		err = -ENODEV;
	} else if (!sim_record_is_valid(record)) {
		err = -EINVAL;
	} else {
		now = ktime_get_ns();
		sim_chip_advance(chip, now);
		sim_line_write(file->port, record);
		sim_chip_schedule(chip);
		sim_chip_advance(chip, now);
		sim_clock_commit(board);
		board->stats.wire_ns += ktime_get_ns() - now;
	}
	raw_spin_unlock_irq(&board->lock);
	return err;
}

static ssize_t sim_wire_read(struct file *filp, char __user *buffer, size_t size, loff_t *pos)
{
	const size_t step = sizeof(struct iolink_sim_record);
	bool block = !(filp->f_flags & O_NONBLOCK);
	int err = -EINVAL;
	size_t done;

	for (done = 0; size - done >= step; done += step) {
		err = sim_reader_get(filp->private_data, buffer + done, block && !done);
		if (err)
			break;
	}
	return done ?: err;
}

static ssize_t sim_wire_write(struct file *filp, const char __user *buffer, size_t size,
			      loff_t *pos)
{
	struct sim_reader *reader = filp->private_data;
	struct iolink_sim_record record;
	int err = -EINVAL;
	size_t done;

	if (size % sizeof(record))
		return -EINVAL;

	for (done = 0; done < size; done += sizeof(record)) {
		if (copy_from_user(&record, buffer + done, sizeof(record)))
			err = -EFAULT;
		else
			err = sim_wire_take(reader->file, &record);
		if (err)
			break;
		cond_resched();
	}
	return done ?: err;
}

static long sim_wire_ioctl(struct file *filp, unsigned int command, unsigned long argument)
{
	struct iolink_sim_record __user *user = (void __user *)argument;
	struct sim_reader *reader = filp->private_data;
	struct iolink_sim_record record;
	int err;

	if (command != IOLINK_SIM_IOC_EXCHANGE)
		return -ENOTTY;
	if (copy_from_user(&record, user, sizeof(record)))
		return -EFAULT;
	if (!(filp->f_mode & FMODE_READ) || (record.type && !(filp->f_mode & FMODE_WRITE)))
		return -EBADF;

	if (record.type) {
		err = sim_wire_take(reader->file, &record);
		if (err)
			return err;
		if (put_user(0, &user->type))
			return -EFAULT;
	}
	return sim_reader_get(reader, user, !(filp->f_flags & O_NONBLOCK));
}

static __poll_t sim_wire_poll(struct file *filp, poll_table *wait)
{
	struct sim_reader *reader = filp->private_data;
	__poll_t events = reader->file->is_tap ? 0 : EPOLLOUT | EPOLLWRNORM;

	poll_wait(filp, &reader->pollers, wait);
	/* Pairs with wq_has_sleeper() in sim_reader_wake(). */
	smp_mb();
	if (READ_ONCE(reader->file->gone))
		return EPOLLHUP | EPOLLERR;
	return events | (sim_reader_has_records(reader) ? EPOLLIN | EPOLLRDNORM : 0);
}

static int sim_reader_attach(struct sim_reader *reader)
{
	struct sim_port *port = reader->file->port;

	if (reader->file->gone)
		return -ENODEV;
	if (!reader->file->is_tap && port->device)
		return -EBUSY;

	if (reader->file->is_tap)
		list_add_tail(&reader->node, &port->taps);
	else
		port->device = reader;
	sim_line_greet(port, reader);
	return 0;
}

static void sim_reader_free(struct sim_reader *reader)
{
	irq_work_sync(&reader->wake_pollers);
	kvfree(reader->records);
	kfree(reader);
}

static int sim_wire_open(struct inode *inode, struct file *filp)
{
	struct sim_file *file = container_of(inode->i_cdev, struct sim_file, cdev);
	struct sim_reader *reader;
	unsigned long flags;
	int err;

	if (file->is_tap && (filp->f_mode & FMODE_WRITE))
		return -EACCES;

	reader = kzalloc(sizeof(*reader), GFP_KERNEL_ACCOUNT);
	if (!reader)
		return -ENOMEM;
	reader->file = file;
	reader->depth = file->is_tap ? IOLINK_SIM_TAP_DEPTH : IOLINK_SIM_WIRE_DEPTH;
	init_swait_queue_head(&reader->sleepers);
	init_waitqueue_head(&reader->pollers);
	init_irq_work(&reader->wake_pollers, sim_reader_wake_pollers);

	reader->records = kvmalloc_array(reader->depth, sizeof(*reader->records),
					 GFP_KERNEL_ACCOUNT);
	if (!reader->records) {
		sim_reader_free(reader);
		return -ENOMEM;
	}

	flags = sim_chip_lock(file->port->chip);
	err = sim_reader_attach(reader);
	sim_chip_unlock(file->port->chip, flags);
	if (err) {
		sim_reader_free(reader);
		return err;
	}
	filp->private_data = reader;
	return stream_open(inode, filp);
}

static int sim_wire_release(struct inode *inode, struct file *filp)
{
	struct sim_reader *reader = filp->private_data;
	struct sim_port *port = reader->file->port;
	unsigned long flags;

	flags = sim_chip_lock(port->chip);
	if (port->device == reader) {
		port->device = NULL;
		sim_line_device_left(port);
	} else if (!reader->file->gone) {
		list_del(&reader->node);
	}
	sim_chip_unlock(port->chip, flags);

	sim_reader_free(reader);
	return 0;
}

static const struct file_operations sim_wire_fops = {
	.owner = THIS_MODULE,
	.open = sim_wire_open,
	.release = sim_wire_release,
	.read = sim_wire_read,
	.write = sim_wire_write,
	.poll = sim_wire_poll,
	.unlocked_ioctl = sim_wire_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static ssize_t config_show(struct device *dev, struct device_attribute *attr, char *page)
{
	struct sim_port *port = container_of(dev, struct sim_file, dev)->port;

	return sysfs_emit(page, "%s/chip%u/port%u\n",
			  config_item_name(&port->chip->board->group.cg_item), port->chip->index,
			  port->index);
}
static DEVICE_ATTR_RO(config);

static struct attribute *sim_file_attrs[] = { &dev_attr_config.attr, NULL };
ATTRIBUTE_GROUPS(sim_file);

static char *sim_file_devnode(class_const struct device *dev, umode_t *mode)
{
	return kasprintf(GFP_KERNEL, "iolink-sim/%s", dev_name(dev));
}

static struct class sim_class = {
	.name = "iolink-sim",
	.devnode = sim_file_devnode,
	.dev_groups = sim_file_groups,
};

static void sim_file_release(struct device *dev)
{
	struct sim_file *file = container_of(dev, struct sim_file, dev);

	config_group_put(&file->port->chip->group);
	kfree(file);
}

static struct sim_file *sim_file_create(struct sim_port *port, unsigned int channel, bool is_tap)
{
	struct sim_board *board = port->chip->board;
	struct sim_file *file;
	int minor, err;

	minor = ida_alloc_max(&sim_minors, SIM_MINORS - 1, GFP_KERNEL);
	if (minor < 0)
		return ERR_PTR(minor);

	file = kzalloc(sizeof(*file), GFP_KERNEL);
	if (!file) {
		err = -ENOMEM;
		goto free_minor;
	}
	config_group_get(&port->chip->group);
	file->port = port;
	file->is_tap = is_tap;

	device_initialize(&file->dev);
	file->dev.class = &sim_class;
	file->dev.parent = &board->pdev->dev;
	file->dev.devt = sim_devt + minor;
	file->dev.release = sim_file_release;
	cdev_init(&file->cdev, &sim_wire_fops);
	file->cdev.owner = THIS_MODULE;

	err = dev_set_name(&file->dev, "%s.%d-%u%s", dev_name(&board->controller->dev),
			   port->chip->chip_select, channel, is_tap ? IOLINK_SIM_TAP_SUFFIX : "");
	if (!err)
		err = cdev_device_add(&file->cdev, &file->dev);
	if (!err)
		return file;

	put_device(&file->dev);
free_minor:
	ida_free(&sim_minors, minor);
	return ERR_PTR(err);
}

static void sim_file_destroy(struct sim_file *file)
{
	struct sim_port *port = file->port;
	struct sim_reader *reader;
	unsigned long flags;

	cdev_device_del(&file->cdev, &file->dev);
	ida_free(&sim_minors, MINOR(file->dev.devt));

	flags = sim_chip_lock(port->chip);
	WRITE_ONCE(file->gone, true);
	if (file->is_tap) {
		list_for_each_entry(reader, &port->taps, node)
			sim_reader_wake(reader);
		INIT_LIST_HEAD(&port->taps);
	} else if (port->device) {
		sim_reader_wake(port->device);
		port->device = NULL;
	}
	sim_chip_unlock(port->chip, flags);

	put_device(&file->dev);
}

int sim_wire_create(struct sim_port *port, unsigned int channel)
{
	struct sim_file *file;

	file = sim_file_create(port, channel, false);
	if (IS_ERR(file))
		return PTR_ERR(file);
	port->wire_file = file;

	file = sim_file_create(port, channel, true);
	if (IS_ERR(file))
		return PTR_ERR(file);
	port->tap_file = file;
	return 0;
}

/* Also undoes a sim_wire_create() that has failed. */
void sim_wire_destroy(struct sim_port *port)
{
	if (port->tap_file)
		sim_file_destroy(port->tap_file);
	if (port->wire_file)
		sim_file_destroy(port->wire_file);
	port->tap_file = NULL;
	port->wire_file = NULL;
}

const char *sim_wire_name(const struct sim_port *port)
{
	return dev_name(&port->wire_file->dev);
}

int sim_wire_init(void)
{
	int err;

	BUILD_BUG_ON(sizeof(struct iolink_sim_record) != 128);
	BUILD_BUG_ON_NOT_POWER_OF_2(IOLINK_SIM_WIRE_DEPTH);
	BUILD_BUG_ON_NOT_POWER_OF_2(IOLINK_SIM_TAP_DEPTH);

	err = alloc_chrdev_region(&sim_devt, 0, SIM_MINORS, "iolink-sim");
	if (err)
		return err;
	err = class_register(&sim_class);
	if (err)
		unregister_chrdev_region(sim_devt, SIM_MINORS);
	return err;
}

void sim_wire_exit(void)
{
	class_unregister(&sim_class);
	unregister_chrdev_region(sim_devt, SIM_MINORS);
	ida_destroy(&sim_minors);
}
