// SPDX-License-Identifier: GPL-2.0
/*
 * MAX14819: messages and replies, the cyclic path
 *
 * The chip never keeps a message, so one load gives one message and at most one reply. While
 * exchanges succeed, both FIFOs end up empty and nothing has to be asked or reset. Anything else
 * makes the port dirty and suspect.
 *
 * The Interrupt register is shared and reading clears it, so only max14819_serve() reads it, and
 * serves both ports. Error flags that outlive their exchange do no harm: what counts is the cause
 * in CQErr or DeviceDly, and those belong to one port.
 */
#include <linux/string.h>
#include <linux/timekeeping.h>

#include "max14819.h"

/* The chip has dropped the message rather than send it. */
#define MAX14819_CQERR_DESTROYED (MAX14819_CQERR_TX_CHECKSUM | MAX14819_CQERR_TX_SIZE)
#define MAX14819_CQERR_RECEIVE                                                        \
	(MAX14819_CQERR_RX_CHECKSUM | MAX14819_CQERR_RX_SIZE | MAX14819_CQERR_FRAME | \
	 MAX14819_CQERR_PARITY)

#define MAX14819_SEND_LEN 2
/* The status octet and the length that the chip puts before a reply */
#define MAX14819_READ_HEADER 2

static_assert(IOLINK_RATE_COM1 == 1 && IOLINK_RATE_COM2 == 2 && IOLINK_RATE_COM3 == 3,
	      "rates are written to CQCtrl as they are");

/* Reading the causes also lets the chip raise its error flags again. */
static int max14819_read_errors(struct max14819 *chip, unsigned int p)
{
	struct max14819_port *port = &chip->ports[p];
	u8 errors, delay;
	int err;

	err = max14819_read_two(chip, MAX14819_CQERR(p), &errors, MAX14819_DELAY(p), &delay);
	if (err)
		return err;

	port->errors |= errors;
	if (delay & MAX14819_DELAY_ERROR)
		port->timed_out = true;

	return 0;
}

/* Empty both FIFOs, forget the errors and apply port->ctrl. */
int max14819_flush(struct max14819 *chip, unsigned int p)
{
	struct max14819_port *port = &chip->ports[p];
	int ret;

	port->state = MAX14819_IDLE;
	port->dirty = true;

	ret = max14819_read_errors(chip, p);
	if (ret)
		return ret;

	/* Only reading is documented to clear RxDataRdy; a reset is not. */
	if (max14819_spi_status(chip) & MAX14819_SPI_READY(p)) {
		ret = max14819_read(chip, MAX14819_FIFO(p));
		if (ret < 0)
			return ret;
	}

	ret = max14819_write(chip, MAX14819_CQCTRL(p),
			     port->ctrl | MAX14819_CQCTRL_TX_RESET | MAX14819_CQCTRL_RX_RESET);
	if (ret)
		return ret;

	port->errors = 0;
	port->timed_out = false;
	port->partial = false;
	port->dirty = false;

	return 0;
}

static void max14819_abandon(struct max14819_port *port)
{
	port->state = MAX14819_IDLE;
	port->dirty = true;
	port->suspect = true;
}

int max14819_stop_timer(struct max14819 *chip, unsigned int p)
{
	struct max14819_port *port = &chip->ports[p];
	int err;

	if (!(port->ctrl & MAX14819_CQCTRL_TIMER))
		return 0;

	err = max14819_write(chip, MAX14819_CQCTRL(p), port->ctrl & MAX14819_CQCTRL_RATE);
	if (err)
		return err;
	port->ctrl &= MAX14819_CQCTRL_RATE;
	port->timer_running = false;

	return 0;
}

static noinline int max14819_prepare(struct max14819 *chip, unsigned int p, bool send)
{
	struct max14819_port *port = &chip->ports[p];
	int err;

	if (port->state != MAX14819_IDLE)
		max14819_abandon(port);

	/* What CQSend does to a running timer is not documented. A stopped one it starts. */
	if (send && port->timer_running) {
		err = max14819_stop_timer(chip, p);
		if (err)
			return err;
		port->ctrl |= MAX14819_CQCTRL_TIMER;
	}

	u8p_replace_bits(&port->ctrl, chip->channels[p].msg.rate, MAX14819_CQCTRL_RATE);

	return max14819_flush(chip, p);
}

static __always_inline int max14819_stage(struct max14819 *chip, unsigned int p, bool load,
					  bool send, u64 *shape)
{
	const struct iolink_message *msg = &chip->channels[p].msg;
	struct max14819_port *port = &chip->ports[p];
	struct max14819_frame *frames = chip->bus.frames;

	/* A failure since the load has cost the message its place in the FIFO. */
	if (load || (send && port->state != MAX14819_LOADED)) {
		u8 *tx = frames[MAX14819_FRAME_LOAD(p)].tx;

		if (unlikely(port->dirty || port->state != MAX14819_IDLE ||
			     msg->rate != FIELD_GET(MAX14819_CQCTRL_RATE, port->ctrl) ||
			     (send && port->timer_running))) {
			int err = max14819_prepare(chip, p, send);

			if (err)
				return err;
		}

		tx[1] = msg->reply_len;
		tx[2] = msg->len;
		/* A few moves are cheaper than a call with the true length. */
		memcpy(&tx[MAX14819_LOAD_HEADER], msg->data, sizeof(msg->data));
		*shape |= MAX14819_SHAPE(MAX14819_FRAME_LOAD(p), MAX14819_LOAD_HEADER + msg->len);
	}

	if (send) {
		frames[MAX14819_FRAME_SEND(p)].tx[1] = port->ctrl | MAX14819_CQCTRL_SEND;
		*shape |= MAX14819_SHAPE(MAX14819_FRAME_SEND(p), MAX14819_SEND_LEN);
	}

	return 0;
}

static __always_inline u8 max14819_frame_len(u64 shape, unsigned int frame)
{
	return shape >> (BITS_PER_BYTE * frame);
}

/*
 * The chip destroys a message whose checksum or size is wrong. For damage that these miss, take
 * the message back before the timer sends it, or cut it short. If this write fails too, nothing
 * more can be done from here.
 */
static noinline void max14819_recall(struct max14819 *chip, unsigned int p)
{
	struct max14819_port *port = &chip->ports[p];

	max14819_write(chip, MAX14819_CQCTRL(p), port->ctrl | MAX14819_CQCTRL_TX_RESET);
	max14819_abandon(port);
}

/* Take note of what the SPI message, which has ended with @err, has done to a port. */
static __always_inline int max14819_commit(struct max14819 *chip, unsigned int p, u64 shape,
					   int err)
{
	u8 load_len = max14819_frame_len(shape, MAX14819_FRAME_LOAD(p));
	bool send = max14819_frame_len(shape, MAX14819_FRAME_SEND(p));
	struct max14819_port *port = &chip->ports[p];

	if (!load_len && !send)
		return 0;

	if (send)
		port->timer_running = port->ctrl & MAX14819_CQCTRL_TIMER;
	port->state = send || port->timer_running ? MAX14819_EXCHANGING : MAX14819_LOADED;

	if (!err && load_len)
		err = max14819_check_echo(chip, MAX14819_FRAME_LOAD(p), load_len);
	if (!err && send)
		err = max14819_check_echo(chip, MAX14819_FRAME_SEND(p), MAX14819_SEND_LEN);
	if (unlikely(err))
		max14819_recall(chip, p);

	return err;
}

int max14819_transmit(struct iolink_transceiver *xcvr, unsigned long load, unsigned long send)
{
	struct max14819 *chip = to_max14819(xcvr);
	int err, err_a, err_b;
	u64 shape = 0;

	err = max14819_stage(chip, 0, load & BIT(0), send & BIT(0), &shape);
	if (!err)
		err = max14819_stage(chip, 1, load & BIT(1), send & BIT(1), &shape);
	if (err || !shape)
		return err;

	err = max14819_run(chip, shape);

	if (send) {
		u32 after_a = max14819_frame_len(shape, MAX14819_FRAME_LOAD(1)) +
			      max14819_frame_len(shape, MAX14819_FRAME_SEND(1));
		u64 now = ktime_get_ns();

		if (send & BIT(0))
			chip->channels[0].sent_ns = now - after_a * chip->bus.octet_ns;
		if (send & BIT(1))
			chip->channels[1].sent_ns = now;
	}

	err_a = max14819_commit(chip, 0, shape, err);
	err_b = max14819_commit(chip, 1, shape, err);

	return err_a ?: err_b;
}

static void max14819_fail(struct max14819 *chip, unsigned int p, enum iolink_outcome outcome)
{
	chip->channels[p].outcome = outcome;
	max14819_abandon(&chip->ports[p]);
}

static __always_inline void max14819_deliver(struct max14819 *chip, unsigned int p, const u8 *data)
{
	struct iolink_channel *channel = &chip->channels[p];

	/* As for the load, the whole buffer is the cheaper copy. */
	memcpy(channel->reply, data, sizeof(channel->reply));
	channel->outcome = IOLINK_OUTCOME_REPLY;
	chip->ports[p].state = MAX14819_IDLE;
}

static __always_inline u64 max14819_read_shape(struct max14819 *chip, unsigned int p)
{
	return MAX14819_SHAPE(MAX14819_FRAME_READ(p),
			      MAX14819_READ_HEADER + chip->channels[p].msg.reply_len);
}

/* The chip has announced a whole reply, and the read frame holds what was in the FIFO. */
static __always_inline void max14819_accept(struct max14819 *chip, unsigned int p)
{
	const u8 *rx = chip->bus.frames[MAX14819_FRAME_READ(p)].rx;

	if (likely(rx[1] == chip->channels[p].msg.reply_len))
		max14819_deliver(chip, p, &rx[MAX14819_READ_HEADER]);
	else
		max14819_fail(chip, p, IOLINK_OUTCOME_BUS);
}

/* Read the reply of a suspect port: the FIFO has to hold its length and exactly that much. */
static int max14819_read_measured(struct max14819 *chip, unsigned int p)
{
	u8 expected = chip->channels[p].msg.reply_len;
	struct max14819_port *port = &chip->ports[p];
	int len, level, err;

	len = max14819_read(chip, MAX14819_FIFO(p));
	level = len < 0 ? len : max14819_read(chip, MAX14819_RX_LEVEL(p));
	if (len != expected || level != expected) {
		max14819_fail(chip, p, IOLINK_OUTCOME_BUS);
		return min(level, 0);
	}

	err = max14819_run(chip, MAX14819_SHAPE(MAX14819_FRAME_READ(p), 1 + expected));
	if (err) {
		max14819_fail(chip, p, IOLINK_OUTCOME_BUS);
		return err;
	}

	max14819_deliver(chip, p, &chip->bus.frames[MAX14819_FRAME_READ(p)].rx[1]);
	port->suspect = false;
	/* If this answered a first attempt, the repetition is still waiting for the timer. */
	if (port->timer_running)
		port->dirty = true;

	return 0;
}

/* Returns the &enum iolink_outcome that the errors of an exchange amount to, or an errno. */
static int max14819_judge(struct max14819 *chip, unsigned int p)
{
	const struct max14819_port *port = &chip->ports[p];
	int level;

	if (port->errors & MAX14819_CQERR_DESTROYED)
		return IOLINK_OUTCOME_BUS;
	/* After a transmit error the chip still listens, so the exchange is not over. */
	if (!(port->errors & MAX14819_CQERR_RECEIVE) && !port->timed_out)
		return IOLINK_OUTCOME_PENDING;

	if (port->errors & MAX14819_CQERR_TRANSMIT)
		return IOLINK_OUTCOME_TRANSMIT;
	if (port->errors & MAX14819_CQERR_PARITY)
		return IOLINK_OUTCOME_PARITY;
	if (port->errors & MAX14819_CQERR_FRAME)
		return IOLINK_OUTCOME_FRAMING;
	if (!(port->errors & MAX14819_CQERR_RX_SIZE))
		return port->timed_out ? IOLINK_OUTCOME_NO_REPLY : IOLINK_OUTCOME_CHECKSUM;
	if (!port->timed_out)
		return IOLINK_OUTCOME_LENGTH;

	/* Silence may count as a size error too; only the FIFO tells it from a stalled reply. */
	level = max14819_read(chip, MAX14819_RX_LEVEL(p));
	if (level < 0)
		return level;

	return level || port->partial ? IOLINK_OUTCOME_LATE : IOLINK_OUTCOME_NO_REPLY;
}

static int max14819_serve_errors(struct max14819 *chip, unsigned int p)
{
	struct max14819_port *port = &chip->ports[p];
	int ret;

	ret = max14819_read_errors(chip, p);
	if (ret)
		return ret;
	if (port->errors & MAX14819_CQERR_TRANSMIT)
		port->dirty = true;

	if (port->state != MAX14819_EXCHANGING) {
		/* These belong to no exchange, or the loaded message is gone. */
		if (port->timed_out || (port->errors & ~MAX14819_CQERR_CYCLE))
			max14819_abandon(port);
		return 0;
	}

	ret = max14819_judge(chip, p);
	if (ret < 0 || ret == IOLINK_OUTCOME_PENDING)
		return min(ret, 0);
	max14819_fail(chip, p, ret);

	/* Nothing says that the timer goes on after an error, so have the core send the retry. */
	chip->channels[p].timer_cycle = 0;

	return max14819_stop_timer(chip, p);
}

/* Deal with all that @flags say about a port, except a reply that can be read as usual. */
static int max14819_serve_port(struct max14819 *chip, unsigned int p, u8 flags)
{
	struct max14819_port *port = &chip->ports[p];
	int err;

	/* A healthy search raises errors and may leave a reply. */
	if (port->state == MAX14819_SEARCHING)
		return flags & MAX14819_INT_WURQ ? max14819_end_search(chip, p) : 0;

	if (flags & (MAX14819_INT_TX_ERROR(p) | MAX14819_INT_RX_ERROR(p))) {
		err = max14819_serve_errors(chip, p);
		if (err)
			return err;
	}

	if (!(flags & MAX14819_INT_RX_READY(p)))
		return 0;

	if (port->state != MAX14819_EXCHANGING) {
		port->suspect = true;
		return max14819_flush(chip, p);
	}

	return port->suspect ? max14819_read_measured(chip, p) : 0;
}

static noinline int max14819_serve_unusual(struct max14819 *chip, u8 flags)
{
	unsigned int p;
	int err;

	for (p = 0; p < MAX14819_PORTS; p++) {
		err = max14819_serve_port(chip, p, flags);
		if (err)
			return err;
	}

	if (!(flags & MAX14819_INT_STATUS))
		return 0;

	chip->xcvr.attention = true;

	return max14819_read_faults(chip);
}

static __always_inline unsigned long max14819_exchanging(const struct max14819 *chip)
{
	return (chip->ports[0].state == MAX14819_EXCHANGING ? BIT(0) : 0) |
	       (chip->ports[1].state == MAX14819_EXCHANGING ? BIT(1) : 0);
}

static __always_inline unsigned long max14819_suspect(const struct max14819 *chip)
{
	return (chip->ports[0].suspect ? BIT(0) : 0) | (chip->ports[1].suspect ? BIT(1) : 0);
}

/* Read the FIFOs of @ports, which is not empty, into their read frames. */
static __always_inline int max14819_read_fifos(struct max14819 *chip, unsigned long ports)
{
	u64 shape = (ports & BIT(0) ? max14819_read_shape(chip, 0) : 0) |
		    (ports & BIT(1) ? max14819_read_shape(chip, 1) : 0);
	unsigned int p;
	int err;

	err = max14819_run(chip, shape);
	if (likely(!err))
		return 0;

	for (p = 0; p < MAX14819_PORTS; p++)
		if (ports & BIT(p))
			max14819_fail(chip, p, IOLINK_OUTCOME_BUS);

	return err;
}

/* The chip will not show @flags again, so keep them for the next interrupt and check. */
static int max14819_defer(struct max14819 *chip, u8 flags, int err)
{
	chip->unserved = flags & MAX14819_INT_INDIRECT;
	chip->faults_stale = true;

	return err;
}

static int max14819_serve(struct max14819 *chip)
{
	unsigned long ready;
	int flags, err;

	flags = max14819_read(chip, MAX14819_INT);
	if (unlikely(flags < 0))
		return max14819_defer(chip, MAX14819_INT_INDIRECT, flags);
	flags |= chip->unserved;

	/* RxDataRdy of port N is bit N, so anything above those two is unusual as well. */
	if (unlikely(flags & ~(max14819_exchanging(chip) & ~max14819_suspect(chip)))) {
		err = max14819_serve_unusual(chip, flags);
		if (err)
			return max14819_defer(chip, flags, err);
		chip->unserved = 0;
	}

	ready = flags & max14819_exchanging(chip);
	if (!ready)
		return 0;

	err = max14819_read_fifos(chip, ready);
	if (err)
		return err;

	if (ready & BIT(0))
		max14819_accept(chip, 0);
	if (ready & BIT(1))
		max14819_accept(chip, 1);

	return 0;
}

/* Judge a read that was made without asking. Returns whether there is an error to look into. */
static __always_inline bool max14819_judge_direct(struct max14819 *chip, unsigned int p)
{
	const u8 *rx = chip->bus.frames[MAX14819_FRAME_READ(p)].rx;
	struct max14819_port *port = &chip->ports[p];

	if (likely(rx[0] & MAX14819_SPI_READY(p))) {
		max14819_accept(chip, p);
	} else {
		/* The read may have taken the beginning of a reply that is still arriving. */
		port->suspect = true;
		port->partial = rx[1] && rx[1] < chip->channels[p].msg.reply_len;
	}

	return rx[0] & MAX14819_SPI_ERROR(p);
}

int max14819_collect(struct iolink_transceiver *xcvr, unsigned long ended)
{
	struct max14819 *chip = to_max14819(xcvr);
	bool trouble = false;
	int err;

	if (!ended || unlikely(ended & (max14819_suspect(chip) | ~max14819_exchanging(chip))))
		return max14819_serve(chip);

	err = max14819_read_fifos(chip, ended);
	if (err)
		return err;

	if (ended & BIT(0))
		trouble |= max14819_judge_direct(chip, 0);
	if (ended & BIT(1))
		trouble |= max14819_judge_direct(chip, 1);

	return unlikely(trouble) ? max14819_serve(chip) : 0;
}
