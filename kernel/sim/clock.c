// SPDX-License-Identifier: GPL-2.0
/* Time on a board: running the events of its chips, and the one timer that they share */

#include "sim.h"

#define SIM_DISTANT_NS (500 * NSEC_PER_MSEC)

/* Find the next event of a chip and its cables, after anything has changed. */
void sim_chip_schedule(struct sim_chip *chip)
{
	u64 due = SIM_NEVER;
	unsigned int i;

	chip->model->schedule(chip);
	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		const struct sim_line *line = &chip->ports[i].line;

		due = min(due, line->give_up_at);
		due = min(due, line->tap_frame_at);
		due = min(due, line->tap_reply_at);
	}
	chip->next = min(chip->next, due);
	chip->wake = min(chip->wake, due);
}

void sim_chip_run_until(struct sim_chip *chip, u64 time)
{
	unsigned int i;

	while (chip->next <= time) {
		chip->now = max(chip->now, chip->next);
		for (i = 0; i < SIM_CHIP_PORTS; i++)
			sim_line_run(&chip->ports[i]);
		chip->model->run(chip);
		sim_chip_schedule(chip);
	}
}

static void sim_clock_arm(struct sim_board *board)
{
	u64 wake = SIM_NEVER;
	unsigned int i;

	for (i = 0; i < SIM_MAX_CHIPS; i++)
		if (board->chips[i])
			wake = min(wake, board->chips[i]->wake);

	/* The limit on a reply moves with each frame. One idle run costs less than following it. */
	if (wake == board->timer_at || (wake > board->timer_at && board->timer_is_distant))
		return;
	board->timer_at = wake;
	if (wake == SIM_NEVER) {
		hrtimer_try_to_cancel(&board->timer);
		return;
	}
	board->timer_is_distant = wake > ktime_get_ns() + SIM_DISTANT_NS;
	hrtimer_start(&board->timer, ns_to_ktime(wake), HRTIMER_MODE_ABS_HARD);
}

/* Let the outside know what has changed. Call it before releasing the lock of a running board. */
void sim_clock_commit(struct sim_board *board)
{
	sim_clock_arm(board);
	sim_irq_deliver_soon(board->irq);
}

static enum hrtimer_restart sim_clock_expired(struct hrtimer *timer)
{
	struct sim_board *board = container_of(timer, struct sim_board, timer);
	unsigned long flags;
	unsigned int i;
	u64 now;

	raw_spin_lock_irqsave(&board->lock, flags);
	now = ktime_get_ns();
	board->timer_at = SIM_NEVER;
	if (board->running) {
		for (i = 0; i < SIM_MAX_CHIPS; i++)
			if (board->chips[i])
				sim_chip_advance(board->chips[i], now);
		sim_clock_arm(board);
	}
	board->stats.timer_runs++;
	board->stats.timer_ns += ktime_get_ns() - now;
	raw_spin_unlock_irqrestore(&board->lock, flags);

	sim_irq_deliver(board->irq);
	return HRTIMER_NORESTART;
}

void sim_clock_init(struct sim_board *board)
{
	hrtimer_setup(&board->timer, sim_clock_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
}

/* Take the board's lock and bring the chip up to the present. The board need not be live. */
unsigned long sim_chip_lock(struct sim_chip *chip) __acquires(&chip->board->lock)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&chip->board->lock, flags);
	if (sim_chip_is_running(chip))
		sim_chip_advance(chip, ktime_get_ns());
	return flags;
}

void sim_chip_unlock(struct sim_chip *chip, unsigned long flags) __releases(&chip->board->lock)
{
	if (sim_chip_is_running(chip)) {
		sim_chip_schedule(chip);
		sim_clock_commit(chip->board);
	}
	raw_spin_unlock_irqrestore(&chip->board->lock, flags);
}
