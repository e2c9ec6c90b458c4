// SPDX-License-Identifier: GPL-2.0
/*
 * The thread of a bus
 *
 * A bus carries one transfer at a time, so one thread can serve all its transceivers, most urgent
 * first. That needs no locks between them, and one wake-up serves every port that is due. Calls
 * and health checks are fitted into the gaps between cycles.
 */
#include <linux/completion.h>
#include <linux/device.h>
#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/sched/task.h>
#include <linux/slab.h>

#include "controller.h"
#include "lines.h"

/* A gap that is long enough for a few transfers, and how long a chore waits for one. */
#define GAP_NS	    (50 * NSEC_PER_USEC)
#define PATIENCE_NS (20 * NSEC_PER_MSEC)

/* Waiting for less than this is cheaper than sleeping. */
#define SPIN_NS	    (3 * NSEC_PER_USEC)
#define WAKE_MAX_NS (50 * NSEC_PER_USEC)

/* A timer that is this far off is left alone: it will be moved before it can fire in vain. */
#define LAZY_NS (50 * NSEC_PER_MSEC)

struct iolink_bus_call {
	int (*fn)(void *arg);
	void *arg;
	int result;
	u64 since_ns;
	struct completion done;
};

/* The most urgent work of each kind. */
struct agenda {
	struct iolink_controller *serve;
	u64 serve_ns;
	struct iolink_controller *check;
	u64 check_ns;
};

static LIST_HEAD(buses);
static DEFINE_MUTEX(buses_mutex);

void iolink_bus_rouse(struct iolink_bus *bus)
{
	atomic_set_release(&bus->roused, 1);
	wake_up_process(bus->thread);
}

static enum hrtimer_restart bus_timer_expired(struct hrtimer *timer)
{
	iolink_bus_rouse(container_of(timer, struct iolink_bus, timer));
	return HRTIMER_NORESTART;
}

static u64 controller_due(const struct iolink_controller *ctrl, u64 now)
{
	/* Pairs with the barrier in the interrupt handler, for the time. */
	unsigned long signals = smp_load_acquire(&ctrl->signals);
	const struct iolink_bus *bus = ctrl->bus;
	u64 due = min(ctrl->due_ns, iolink_bus_slot(bus, ctrl->lax_ns, ctrl->lax_cost_ns, now));

	if (signals & IOLINK_SIGNAL_IRQS)
		due = min(due, iolink_irqs_due(ctrl, signals & IOLINK_SIGNAL_IRQS, now));
	if (signals & BIT(IOLINK_SIGNAL_KICK))
		due = min(due, now);
	return due;
}

static void bus_read_agenda(struct iolink_bus *bus, u64 now, struct agenda *agenda)
{
	struct iolink_controller *ctrl;

	*agenda = (struct agenda){ .serve_ns = IOLINK_NEVER, .check_ns = IOLINK_NEVER };
	bus->horizon_ns = IOLINK_NEVER;
	for_each_controller(ctrl, bus) {
		/* A port whose reply is long overdue must not hold the others up. */
		if (ctrl->horizon_ns < bus->horizon_ns && ctrl->horizon_ns + IOLINK_YIELD_NS > now)
			bus->horizon_ns = ctrl->horizon_ns;
	}

	for_each_controller(ctrl, bus) {
		u64 due = controller_due(ctrl, now);

		if (due < agenda->serve_ns) {
			agenda->serve = ctrl;
			agenda->serve_ns = due;
		}
		due = min(ctrl->check_ns, ctrl->sample_ns);
		if (due < agenda->check_ns) {
			agenda->check = ctrl;
			agenda->check_ns = due;
		}
	}
}

static bool chore_fits(const struct iolink_bus *bus, const struct agenda *agenda, u64 since,
		       u64 now)
{
	if (since > now)
		return false;
	return min(agenda->serve_ns, bus->horizon_ns) > now + GAP_NS || now - since > PATIENCE_NS;
}

static bool bus_do_chore(struct iolink_bus *bus, const struct agenda *agenda, u64 now)
{
	/* Pairs with the release in iolink_bus_call(). */
	struct iolink_bus_call *call = smp_load_acquire(&bus->call);
	struct iolink_controller *ctrl;

	if (chore_fits(bus, agenda, agenda->check_ns, now)) {
		if (agenda->check->sample_ns < agenda->check->check_ns)
			iolink_gpio_sample(agenda->check, now);
		else
			iolink_controller_check(agenda->check);
		iolink_controller_plan(agenda->check);
		return true;
	}
	if (!call || !chore_fits(bus, agenda, min(call->since_ns, now), now))
		return false;

	WRITE_ONCE(bus->call, NULL);
	call->result = call->fn(call->arg);
	for_each_controller(ctrl, bus)
		iolink_controller_plan(ctrl);
	complete(&call->done);
	return true;
}

static void bus_set_timer(struct iolink_bus *bus, u64 wake, u64 now)
{
	if (wake == bus->timer_ns || (bus->timer_ns < wake && bus->timer_ns > now + LAZY_NS))
		return;

	bus->timer_ns = wake;
	if (wake == IOLINK_NEVER)
		hrtimer_try_to_cancel(&bus->timer);
	else
		hrtimer_start(&bus->timer, ns_to_ktime(wake), HRTIMER_MODE_ABS_HARD);
}

static void bus_wait(struct iolink_bus *bus, const struct agenda *agenda, u64 now)
{
	bool punctual = agenda->serve && agenda->serve->punctual &&
			agenda->serve->due_ns == agenda->serve_ns;
	u64 wake = agenda->serve_ns;

	/* Be running already when a deadline comes. */
	if (punctual)
		wake -= bus->wake_ns;
	if (wake < now + SPIN_NS) {
		cpu_relax();
		return;
	}
	if (agenda->check_ns > now && agenda->check_ns < wake) {
		wake = agenda->check_ns;
		punctual = false;
	}
	bus_set_timer(bus, wake, now);
	bus->just_started = false;

	set_current_state(TASK_IDLE);
	if (!atomic_read(&bus->roused) && !kthread_should_stop())
		schedule();
	__set_current_state(TASK_RUNNING);

	if (punctual) {
		now = ktime_get_ns();
		if (now > wake)
			bus->wake_ns = (7 * bus->wake_ns +
					(u32)min_t(u64, now - wake + SPIN_NS, WAKE_MAX_NS)) /
				       8;
	}
}

static int bus_thread(void *data)
{
	struct iolink_bus *bus = data;
	struct agenda agenda;

	while (!kthread_should_stop()) {
		u64 now;

		/* Fully ordered: whoever has work that is not seen below rouses the thread again. */
		atomic_xchg(&bus->roused, 0);
		now = ktime_get_ns();
		bus_read_agenda(bus, now, &agenda);

		if (bus_do_chore(bus, &agenda, now)) {
			bus->just_started = false;
			cond_resched();
		} else if (agenda.serve_ns <= now) {
			iolink_controller_serve(agenda.serve, now);
		} else {
			bus_wait(bus, &agenda, now);
		}
	}
	return 0;
}

/* Run a function in the thread of a bus, between cycles, and return its result. */
int iolink_bus_call(struct iolink_bus *bus, int (*fn)(void *arg), void *arg)
{
	struct iolink_bus_call call = { .fn = fn, .arg = arg };

	init_completion(&call.done);
	mutex_lock(&bus->call_mutex);
	call.since_ns = ktime_get_ns();
	/* The thread must see the call filled in. */
	smp_store_release(&bus->call, &call);
	iolink_bus_rouse(bus);
	wait_for_completion(&call.done);
	mutex_unlock(&bus->call_mutex);
	return call.result;
}

static struct iolink_bus *bus_create(struct device *dev)
{
	struct iolink_bus *bus = kzalloc(sizeof(*bus), GFP_KERNEL);
	struct task_struct *thread;

	if (!bus)
		return ERR_PTR(-ENOMEM);

	bus->dev = dev;
	bus->timer_ns = IOLINK_NEVER;
	INIT_LIST_HEAD(&bus->controllers);
	mutex_init(&bus->call_mutex);
	hrtimer_setup(&bus->timer, bus_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);

	thread = kthread_create(bus_thread, bus, "iolink/%s", dev_name(dev));
	if (IS_ERR(thread)) {
		kfree(bus);
		return ERR_CAST(thread);
	}
	/* The timer may still name the thread when that has ended. */
	bus->thread = get_task_struct(thread);
	sched_set_fifo(thread);
	wake_up_process(thread);
	list_add(&bus->node, &buses);
	return bus;
}

struct iolink_bus *iolink_bus_get(struct device *dev)
{
	struct iolink_bus *bus;

	mutex_lock(&buses_mutex);
	list_for_each_entry(bus, &buses, node)
		if (bus->dev == dev)
			break;
	if (list_entry_is_head(bus, &buses, node))
		bus = bus_create(dev);
	if (!IS_ERR(bus))
		bus->users++;
	mutex_unlock(&buses_mutex);
	return bus;
}

void iolink_bus_put(struct iolink_bus *bus)
{
	mutex_lock(&buses_mutex);
	if (!--bus->users) {
		list_del(&bus->node);
		kthread_stop(bus->thread);
		hrtimer_cancel(&bus->timer);
		put_task_struct(bus->thread);
		kfree(bus);
	}
	mutex_unlock(&buses_mutex);
}
