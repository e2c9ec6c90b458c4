// SPDX-License-Identifier: GPL-2.0
/*
 * Registration, suspension and removal of transceivers
 */
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "port.h"

DEFINE_XARRAY_ALLOC(iolink_controllers);
DEFINE_MUTEX(iolink_controllers_mutex);

/*
 * The cause can only be cleared over the bus. A threaded handler would be one more thread to wake,
 * and to keep apart from the thread of the bus, so this one masks the line and hands over.
 */
static irqreturn_t controller_interrupt(int number, void *data)
{
	struct iolink_irq *irq = data;
	struct iolink_controller *ctrl = irq->ctrl;

	disable_irq_nosync(number);
	irq->fired_ns = ktime_get_ns();
	/* The thread reads the time once it has seen the signal. */
	smp_mb__before_atomic();
	set_bit(irq - ctrl->irqs, &ctrl->signals);
	iolink_bus_rouse(ctrl->bus);
	return IRQ_HANDLED;
}

static int controller_request_irq(struct iolink_controller *ctrl, unsigned int bit, int number)
{
	struct iolink_irq *irq = &ctrl->irqs[bit];
	struct device *dev = ctrl->xcvr->dev;
	unsigned long flags = IRQF_NO_THREAD;
	int err;

	/* An edge would be lost whenever a cause arises while another is being served. */
	if (!(irq_get_trigger_type(number) & IRQ_TYPE_LEVEL_MASK))
		flags |= IRQF_TRIGGER_LOW;

	irq->ctrl = ctrl;
	irq_set_status_flags(number, IRQ_DISABLE_UNLAZY);
	err = request_any_context_irq(number, controller_interrupt, flags, dev_name(dev), irq);
	if (err < 0) {
		irq_clear_status_flags(number, IRQ_DISABLE_UNLAZY);
		return dev_err_probe(dev, err, "cannot get interrupt %d\n", number);
	}
	irq->number = number;
	return 0;
}

static void controller_free_irqs(struct iolink_controller *ctrl)
{
	for (struct iolink_irq *irq = ctrl->irqs; irq < ctrl->irqs + IOLINK_IRQS; irq++) {
		if (!irq->number)
			continue;
		irq_clear_status_flags(irq->number, IRQ_DISABLE_UNLAZY);
		free_irq(irq->number, irq);
	}
}

static int controller_request_irqs(struct iolink_controller *ctrl)
{
	const struct iolink_transceiver *xcvr = ctrl->xcvr;
	int err = controller_request_irq(ctrl, IOLINK_IRQ_CHIP, xcvr->irq);

	for (unsigned int i = 0; !err && i < xcvr->num_channels; i++)
		if (xcvr->channels[i].irq)
			err = controller_request_irq(ctrl, i, xcvr->channels[i].irq);
	if (err)
		controller_free_irqs(ctrl);
	return err;
}

static int call_attach(void *arg)
{
	struct iolink_controller *ctrl = arg;

	list_add_tail(&ctrl->node, &ctrl->bus->controllers);
	iolink_controller_revive(ctrl);
	return 0;
}

static int call_detach(void *arg)
{
	struct iolink_controller *ctrl = arg;

	list_del(&ctrl->node);
	iolink_bus_survey(ctrl->bus);
	return 0;
}

static int call_wind_down(void *arg)
{
	struct iolink_controller *ctrl = arg;
	struct iolink_port *port;

	if (ctrl->suspended)
		return -EALREADY;

	ctrl->suspended = true;
	for_each_port(port, ctrl)
		iolink_link_restart(port);
	return 0;
}

static int call_stop(void *arg)
{
	struct iolink_controller *ctrl = arg;
	struct iolink_port *port;

	/* A link that is still being left has run out of time. */
	for_each_port(port, ctrl)
		if (port->link.leaving)
			iolink_link_begin(port);
	for_each_port(port, ctrl)
		iolink_leds_apply(port, false);
	WRITE_ONCE(ctrl->reason, IOLINK_REASON_SUSPENDED);
	ctrl->check_ns = IOLINK_NEVER;
	return 0;
}

static int call_resume(void *arg)
{
	struct iolink_controller *ctrl = arg;

	if (ctrl->suspended) {
		ctrl->suspended = false;
		iolink_controller_revive(ctrl);
	}
	return 0;
}

/**
 * iolink_transceiver_suspend() - bring the outputs to their fail-safe state, and stop
 * @xcvr: a registered transceiver
 *
 * For system sleep and shutdown. Each device is sent its fail-safe outputs before the messages
 * end. A port is then switched off, unless its fail-safe leaves an output live. No operation of
 * the driver is called until iolink_transceiver_resume().
 *
 * Context: Sleeps, for a few cycles of the slowest port. The bus must still work.
 */
void iolink_transceiver_suspend(struct iolink_transceiver *xcvr)
{
	struct iolink_controller *ctrl = xcvr->controller;
	struct iolink_port *port;

	if (iolink_bus_call(ctrl->bus, call_wind_down, ctrl))
		return;
	for_each_port(port, ctrl)
		iolink_link_wait_left(port, false);
	iolink_bus_call(ctrl->bus, call_stop, ctrl);
	for_each_port(port, ctrl)
		iolink_class_b_update(port);
}
EXPORT_SYMBOL_GPL(iolink_transceiver_suspend);

/**
 * iolink_transceiver_resume() - set a transceiver up again, and start its ports
 * @xcvr: a suspended transceiver
 *
 * Every link starts anew, with invalid outputs.
 *
 * Context: Sleeps.
 */
void iolink_transceiver_resume(struct iolink_transceiver *xcvr)
{
	iolink_bus_call(xcvr->controller->bus, call_resume, xcvr->controller);
}
EXPORT_SYMBOL_GPL(iolink_transceiver_resume);

static void controller_free(void *data)
{
	struct iolink_controller *ctrl = data;
	struct iolink_port *port;

	for_each_port(port, ctrl)
		iolink_port_destroy(port);
	iolink_bus_put(ctrl->bus);
	xa_erase(&iolink_controllers, ctrl->id);
	ctrl->xcvr->controller = NULL;
	kfree(ctrl);
}

static struct iolink_controller *controller_alloc(struct iolink_transceiver *xcvr)
{
	struct iolink_controller *ctrl = kzalloc(sizeof(*ctrl), GFP_KERNEL);
	int err;

	if (!ctrl)
		return ERR_PTR(-ENOMEM);

	err = xa_alloc(&iolink_controllers, &ctrl->id, NULL, xa_limit_31b, GFP_KERNEL);
	if (err)
		goto err_free;

	ctrl->bus = iolink_bus_get(xcvr->bus);
	if (IS_ERR(ctrl->bus)) {
		err = PTR_ERR(ctrl->bus);
		goto err_erase;
	}
	ctrl->xcvr = xcvr;
	xcvr->controller = ctrl;
	return ctrl;

err_erase:
	xa_erase(&iolink_controllers, ctrl->id);
err_free:
	kfree(ctrl);
	return ERR_PTR(err);
}

static void controller_set_visible(struct iolink_controller *ctrl, bool visible)
{
	/* The entry is reserved, so storing cannot fail. */
	mutex_lock(&iolink_controllers_mutex);
	xa_store(&iolink_controllers, ctrl->id, visible ? ctrl : NULL, GFP_KERNEL);
	mutex_unlock(&iolink_controllers_mutex);
}

static void controller_stop(void *data)
{
	struct iolink_controller *ctrl = data;
	struct iolink_port *port;

	controller_set_visible(ctrl, false);
	iolink_transceiver_suspend(ctrl->xcvr);
	for_each_port(port, ctrl)
		iolink_port_remove(port);
	controller_free_irqs(ctrl);
	iolink_bus_call(ctrl->bus, call_detach, ctrl);
}

/**
 * devm_iolink_transceiver_register() - make the ports of a transceiver available
 * @xcvr: filled in; it has to last until the device is unbound
 *
 * This is the last step of a probe. It calls &iolink_transceiver_ops.setup, and the ports appear
 * in the mode "off". A transceiver without its supply or clock is registered all the same, and
 * starts when they come. Unbinding does what iolink_transceiver_suspend() does, then removes the
 * ports.
 *
 * Context: Sleeps.
 * Return: 0, or a negative errno.
 */
int devm_iolink_transceiver_register(struct iolink_transceiver *xcvr)
{
	struct iolink_controller *ctrl;
	struct iolink_port *port;
	int err;

	if (!xcvr->num_channels || xcvr->num_channels > IOLINK_CHANNELS_MAX || !xcvr->bus_hz)
		return -EINVAL;
	/* The host has to be able to start a cycle, for retries and for synchronous ports. */
	if ((xcvr->required_offloads & (IOLINK_OFFLOAD_CYCLE_TIMER | ~xcvr->default_offloads)) ||
	    (xcvr->default_offloads & ~xcvr->offloads))
		return -EINVAL;

	ctrl = controller_alloc(xcvr);
	if (IS_ERR(ctrl))
		return PTR_ERR(ctrl);
	err = devm_add_action_or_reset(xcvr->dev, controller_free, ctrl);
	if (err)
		return err;

	while (ctrl->num_ports < xcvr->num_channels) {
		port = iolink_port_create(ctrl, ctrl->num_ports);
		if (IS_ERR(port))
			return PTR_ERR(port);
		ctrl->ports[ctrl->num_ports++] = port;
	}

	err = controller_request_irqs(ctrl);
	if (err)
		return err;
	iolink_bus_call(ctrl->bus, call_attach, ctrl);
	controller_set_visible(ctrl, true);
	err = devm_add_action_or_reset(xcvr->dev, controller_stop, ctrl);
	if (err)
		return err;

	for_each_port(port, ctrl) {
		err = iolink_port_add(port);
		if (err)
			return err;
	}
	return 0;
}
EXPORT_SYMBOL_GPL(devm_iolink_transceiver_register);
