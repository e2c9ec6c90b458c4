// SPDX-License-Identifier: GPL-2.0
/* A smart sensor's teach state machine (B.5.4). */
#include <math.h>

#include "smart.h"

#define INDEX_TEACH_SELECT 0x3a
#define INDEX_TEACH_RESULT 0x3b
#define INDEX_WINDOW_SIZE  0x407f

#define RESULT_WAITING 4
#define RESULT_BUSY    5
#define RESULT_ERROR   7

#define SP1    1
#define SP2    2
#define WINDOW (SP1 | SP2)

#define COMMAND_FIRST 0x40
/* Of the range, when the window size is 0. */
#define DEFAULT_WINDOW 0.05

enum action {
	APPLY,
	SINGLE,
	POINT1,
	POINT2,
	START,
	STOP,
	CANCEL,
};

#define TWO_VALUE (CLASS(TEACH_TWO) | CLASS(MULTI_TWO))
#define DYNAMIC	  (CLASS(TEACH_DYNAMIC) | CLASS(MULTI_DYNAMIC))

/* Table D.3, with the classes that have each. */
static const struct command {
	enum action action;
	unsigned int setpoints;
	uint32_t classes;
} commands[] = {
	[0x0] = { APPLY, 0, TWO_VALUE },
	[0x1] = { SINGLE, SP1, CLASS(TEACH_SINGLE) | CLASS(MULTI_SINGLE) },
	[0x2] = { SINGLE, SP2, CLASS(MULTI_SINGLE) },
	[0x3] = { POINT1, SP1, TWO_VALUE },
	[0x4] = { POINT2, SP1, TWO_VALUE },
	[0x5] = { POINT1, SP2, CLASS(MULTI_TWO) },
	[0x6] = { POINT2, SP2, CLASS(MULTI_TWO) },
	[0x7] = { START, SP1, DYNAMIC },
	[0x8] = { STOP, SP1, DYNAMIC },
	[0x9] = { START, SP2, CLASS(MULTI_DYNAMIC) },
	[0xa] = { STOP, SP2, CLASS(MULTI_DYNAMIC) },
	[0xb] = { SINGLE, WINDOW, CLASS(MULTI_WINDOW) },
	[0xf] = { CANCEL, 0, TWO_VALUE | DYNAMIC },
};

/* The flags of TeachResult for TP1 of these setpoints. Those for TP2 are one bit higher. */
static uint8_t first_flags(unsigned int setpoints)
{
	return (setpoints & SP1 ? 0x10 : 0) | (setpoints & SP2 ? 0x40 : 0);
}

static uint8_t both_flags(unsigned int setpoints)
{
	return first_flags(setpoints) | first_flags(setpoints) << 1;
}

static void cancel(struct teach *teach)
{
	teach->state = TEACH_IDLE;
	teach->flags = 0;
	teach->failed = false;
	teach->reported = 0;
}

void smart_teach_restart(struct smart *smart)
{
	cancel(&smart->teach);
	smart->teach.succeeded = 0;
	smart->teach.selected = 1;
	smart->teach.signal = &smart->channels[0].signals[0];
}

static void fail(struct teach *teach)
{
	teach->state = TEACH_IDLE;
	teach->failed = true;
}

static void become_busy(struct smart *smart, enum teach_state state)
{
	smart->teach.state = state;
	smart->teach.due = smart->model.dev.now + smart->teach.step_ns;
}

static bool is_busy(const struct teach *teach)
{
	return teach->state != TEACH_IDLE && teach->state != TEACH_WAIT_TWO &&
	       teach->state != TEACH_WAIT_DYNAMIC;
}

static bool can_capture(const struct channel *channel)
{
	return smart_status(channel) == VALUE_GOOD && channel->value >= channel->low &&
	       channel->value <= channel->high;
}

static bool store_window(struct smart *smart, double centre)
{
	double size = smart_get_number(smart, smart->window_size->value.data);
	const struct signal *signal = smart->teach.signal;
	const struct channel *channel = signal->channel;

	if (size == 0)
		size = DEFAULT_WINDOW * (channel->high - channel->low);
	if (centre - size / 2 < channel->low || centre + size / 2 > channel->high)
		return false;
	smart_put_number(smart, &signal->param->value.data[0], centre + size / 2);
	smart_put_number(smart, &signal->param->value.data[4], centre - size / 2);
	return true;
}

static void apply(struct smart *smart)
{
	struct teach *teach = &smart->teach;
	double middle = (teach->points[0] + teach->points[1]) / 2;
	uint8_t *param = teach->signal->param->value.data;

	if (has_flaw(smart->flaws, FLAW_TEACH_FAILS) ||
	    (teach->setpoints == WINDOW && !store_window(smart, middle))) {
		fail(teach);
		return;
	}
	if (teach->setpoints != WINDOW)
		smart_put_number(smart, &param[teach->setpoints == SP2 ? 4 : 0], middle);
	teach->succeeded |= teach->setpoints;
	teach->reported = teach->succeeded;
	teach->state = TEACH_IDLE;
}

static void capture(struct smart *smart, double value)
{
	struct teach *teach = &smart->teach;

	if (teach->state == TEACH_BUSY_TWO) {
		teach->points[teach->point] = value;
		teach->flags |= first_flags(teach->setpoints) << teach->point;
		teach->state = TEACH_WAIT_TWO;
		return;
	}
	teach->points[0] = value;
	teach->points[1] = value;
	if (teach->state == TEACH_BUSY_DYNAMIC)
		teach->state = TEACH_WAIT_DYNAMIC;
	else
		apply(smart);
}

void smart_teach_update(struct smart *smart)
{
	struct teach *teach = &smart->teach;
	const struct channel *channel;

	if (teach->state == TEACH_IDLE)
		return;
	channel = teach->signal->channel;
	if (teach->state == TEACH_WAIT_DYNAMIC && can_capture(channel)) {
		if (channel->value < teach->points[0])
			teach->points[0] = channel->value;
		if (channel->value > teach->points[1])
			teach->points[1] = channel->value;
	}

	/* An open block has the parameters to itself. */
	if (!is_busy(teach) || smart->model.dev.now < teach->due ||
	    smart->model.dev.block != SIMDEV_BLOCK_NONE ||
	    has_flaw(smart->flaws, FLAW_TEACH_ENDLESS))
		return;
	if (teach->state == TEACH_APPLY)
		apply(smart);
	else if (can_capture(channel))
		capture(smart, channel->value);
	else
		fail(teach);
}

static bool is_allowed(const struct teach *teach, const struct command *command)
{
	bool idle = teach->state == TEACH_IDLE;
	bool same = command->setpoints == teach->setpoints;
	uint8_t both = both_flags(teach->setpoints);

	switch (command->action) {
	case SINGLE:
		return idle;
	case POINT1:
	case POINT2:
		return idle || (teach->state == TEACH_WAIT_TWO && same);
	case APPLY:
		return teach->state == TEACH_WAIT_TWO && (teach->flags & both) == both;
	case START:
		return idle || (teach->state == TEACH_WAIT_DYNAMIC && same);
	case STOP:
		return teach->state == TEACH_WAIT_DYNAMIC && same;
	default:
		return teach->state == TEACH_WAIT_TWO || teach->state == TEACH_WAIT_DYNAMIC;
	}
}

int smart_teach_command(struct smart *smart, uint8_t code)
{
	size_t at = code - COMMAND_FIRST;
	struct teach *teach = &smart->teach;
	const struct command *command;

	if (at >= sizeof(commands) / sizeof(*commands) || !smart_has(smart, commands[at].classes))
		return SIMDEV_ERR_NO_COMMAND;
	command = &commands[at];
	if (!is_allowed(teach, command) || has_flaw(smart->flaws, FLAW_TEACH_REFUSED))
		return SIMDEV_ERR_COMMAND_NOT_NOW;

	if (teach->state == TEACH_IDLE) {
		teach->setpoints = command->setpoints;
		teach->flags &= ~both_flags(teach->setpoints);
		teach->failed = false;
	}
	teach->point = command->action == POINT2;
	if (command->action == CANCEL)
		cancel(teach);
	else if (command->action == SINGLE)
		become_busy(smart, TEACH_BUSY_SINGLE);
	else if (command->action == START)
		become_busy(smart, TEACH_BUSY_DYNAMIC);
	else if (command->action == APPLY || command->action == STOP)
		become_busy(smart, TEACH_APPLY);
	else
		become_busy(smart, TEACH_BUSY_TWO);
	return 0;
}

/* Channel 0 is the vendor's default. The optional "all signals" is not there. */
static int select_signal(struct simdev *dev, struct simdev_object *obj, const uint8_t *data,
			 size_t len)
{
	struct smart *smart = dev->priv;
	const struct profile_type *type = smart->profile.type;
	unsigned int m = data[0] / 10, n = data[0] ? data[0] % 10 : 1;
	struct teach *teach = &smart->teach;
	struct signal *signal;

	(void)obj;
	(void)len;
	if (m >= type->channels || !n || n > type->signals ||
	    (has_flaw(smart->flaws, FLAW_TEACH_CHANNEL) && m + 1 == type->channels &&
	     n == type->signals))
		return SIMDEV_ERR_RANGE;

	signal = &smart->channels[m].signals[n - 1];
	if (signal != teach->signal || teach->state == TEACH_IDLE) {
		cancel(teach);
		teach->succeeded = signal == teach->signal ? teach->succeeded : 0;
	}
	teach->signal = signal;
	teach->selected = data[0];
	return 0;
}

static uint8_t reported_state(const struct teach *teach)
{
	if (teach->state != TEACH_IDLE)
		return is_busy(teach) ? RESULT_BUSY : RESULT_WAITING;
	return teach->failed ? RESULT_ERROR : teach->reported;
}

const char *smart_teach_name(const struct teach *teach)
{
	static const char *const names[] = {
		[0] = "idle",
		[SP1] = "SP1 success",
		[SP2] = "SP2 success",
		[SP1 | SP2] = "SP1 and SP2 success",
		[RESULT_WAITING] = "waiting",
		[RESULT_BUSY] = "busy",
		[RESULT_ERROR] = "error",
	};

	return names[reported_state(teach)];
}

static void refresh(struct simdev *dev, struct simdev_object *obj)
{
	const struct teach *teach = &((struct smart *)dev->priv)->teach;

	simdev_set_number(obj, obj->index == INDEX_TEACH_SELECT ?
				       teach->selected :
				       teach->flags | reported_state(teach));
}

static int check_window_size(const struct simdev_object *obj, const uint8_t *data)
{
	double size = smart_get_number(obj->priv, data);

	if (!isfinite(size))
		return SIMDEV_ERR_RANGE;
	return size < 0 ? SIMDEV_ERR_TOO_LOW : 0;
}

static bool add_state(struct smart *smart, uint16_t index, simdev_write_fn write)
{
	struct simdev_object *obj = simdev_add_number(&smart->model.dev, index,
						      write ? SIMDEV_RW : SIMDEV_RO, 1, 0, 0,
						      UINT8_MAX);

	if (!obj)
		return false;
	obj->refresh = refresh;
	obj->write = write;
	obj->not_stored = true;
	return true;
}

bool smart_add_teach(struct smart *smart)
{
	struct simdev_object size = {
		.index = INDEX_WINDOW_SIZE,
		.rights = SIMDEV_RW,
		.min_len = 4,
		.max_len = 4,
		.value.len = 4,
		.check = check_window_size,
		.priv = smart,
	};

	smart_teach_restart(smart);
	if (smart_has(smart, CLASS(MULTI_WINDOW))) {
		smart->window_size = simdev_add_object(&smart->model.dev, &size);
		if (!smart->window_size)
			return false;
	}
	if (smart_has(smart, CLASS(MULTI_SINGLE)) &&
	    !add_state(smart, INDEX_TEACH_SELECT, select_signal))
		return false;
	return !smart_has(smart, CLASSES_TEACH) || add_state(smart, INDEX_TEACH_RESULT, NULL);
}
