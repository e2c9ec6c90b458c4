// SPDX-License-Identifier: GPL-2.0
/*
 * The cable between a chip and a device: levels, messages, and the faults injected into them
 *
 * Everything here runs under the board's lock, at the time of the port's chip.
 */

#include "sim.h"

#define SIM_DEFAULT_DELAY_BITS 30
#define SIM_DAMAGE	       (IOLINK_SIM_F_PARITY | IOLINK_SIM_F_FRAMING)

static bool sim_line_is_tapped(const struct sim_port *port)
{
	return !list_empty(&port->taps);
}

static bool sim_line_has_device(const struct sim_port *port)
{
	return port->device && port->line.powered;
}

static void sim_level_record(struct iolink_sim_record *record, const struct sim_port *port,
			     enum iolink_sim_type type, u8 level)
{
	*record = (struct iolink_sim_record){
		.start_ns = port->chip->now,
		.end_ns = port->chip->now,
		.type = type,
		.level = level,
	};
}

static void sim_line_report(struct sim_port *port, enum iolink_sim_type type, u8 level)
{
	struct iolink_sim_record record;

	sim_level_record(&record, port, type, level);
	if (port->device && (type == IOLINK_SIM_POWER || type == IOLINK_SIM_MASTER_CQ))
		sim_reader_put(port->device, &record);
	sim_wire_tap(port, &record);
}

static void sim_line_set_level(struct sim_port *port, enum iolink_sim_type type, u8 *now, u8 level)
{
	if (*now == level)
		return;
	*now = level;
	sim_line_report(port, type, level);
}

/* The device drives nothing any more, and will not answer. */
void sim_line_device_left(struct sim_port *port)
{
	struct sim_line *line = &port->line;

	sim_line_set_level(port, IOLINK_SIM_DEVICE_CQ, &line->device_cq, IOLINK_SIM_RELEASED);
	sim_line_set_level(port, IOLINK_SIM_DEVICE_PIN2, &line->device_pin2, IOLINK_SIM_RELEASED);
	if (line->awaiting) {
		line->orphaned = true;
		line->give_up_at = port->chip->now;
	}
}

void sim_line_update_power(struct sim_port *port)
{
	struct sim_line *line = &port->line;
	bool powered = line->lplus && port->plugged;

	if (line->powered == powered)
		return;
	line->powered = powered;
	sim_line_report(port, IOLINK_SIM_POWER, powered);
	if (!powered)
		sim_line_device_left(port);
}

void sim_line_set_lplus(struct sim_port *port, bool on)
{
	port->line.lplus = on;
	sim_line_update_power(port);
}

void sim_line_drive_cq(struct sim_port *port, enum iolink_sim_level level)
{
	sim_line_set_level(port, IOLINK_SIM_MASTER_CQ, &port->line.master_cq, level);
}

bool sim_line_cq(const struct sim_port *port)
{
	const struct sim_line *line = &port->line;

	if (port->cq_short)
		return port->cq_short == SIM_SHORT_SUPPLY;
	if (line->master_cq != IOLINK_SIM_RELEASED)
		return line->master_cq;
	if (line->device_cq != IOLINK_SIM_RELEASED)
		return line->device_cq;
	return line->cq_pull_up;
}

bool sim_line_pin2(const struct sim_port *port)
{
	const struct sim_line *line = &port->line;

	return line->device_pin2 == IOLINK_SIM_RELEASED ? line->pin2_pull_up : line->device_pin2;
}

/* Tell a new reader how things stand. */
void sim_line_greet(struct sim_port *port, struct sim_reader *reader)
{
	const struct sim_line *line = &port->line;
	struct iolink_sim_record record;

	sim_level_record(&record, port, IOLINK_SIM_POWER, line->powered);
	sim_reader_put(reader, &record);
	sim_level_record(&record, port, IOLINK_SIM_MASTER_CQ, line->master_cq);
	sim_reader_put(reader, &record);
	if (reader == port->device)
		return;
	sim_level_record(&record, port, IOLINK_SIM_DEVICE_CQ, line->device_cq);
	sim_reader_put(reader, &record);
	sim_level_record(&record, port, IOLINK_SIM_DEVICE_PIN2, line->device_pin2);
	sim_reader_put(reader, &record);
}

void sim_line_wakeup(struct sim_port *port, bool high, u32 duration_ns)
{
	struct iolink_sim_record record;

	sim_level_record(&record, port, IOLINK_SIM_WAKEUP, high);
	record.end_ns += duration_ns;
	port->wakeups++;
	if (port->cq_short)
		record.flags = IOLINK_SIM_F_DROPPED;
	else if (sim_line_has_device(port))
		sim_reader_put(port->device, &record);
	sim_wire_tap(port, &record);
}

static u32 sim_random_below(struct sim_port *port, u32 limit)
{
	return reciprocal_scale(prandom_u32_state(&port->random), limit);
}

static bool sim_fault_hits(struct sim_port *port, struct sim_fault *fault)
{
	if (likely(!fault->count && !fault->ppm))
		return false;
	if (fault->count > 0)
		fault->count--;
	else if (!fault->count && sim_random_below(port, SIM_PPM) >= fault->ppm)
		return false;
	port->injected_faults++;
	return true;
}

/* Damage a message, and give it its end time. */
static void sim_line_carry(struct sim_port *port, struct sim_faults *faults,
			   struct iolink_sim_record *message)
{
	if (port->cq_short || sim_fault_hits(port, &faults->drop))
		message->flags |= IOLINK_SIM_F_DROPPED;

	if (sim_fault_hits(port, &faults->corrupt)) {
		u32 bit = sim_random_below(port, message->len * BITS_PER_BYTE);

		message->data[bit / BITS_PER_BYTE] ^= BIT(bit % BITS_PER_BYTE);
		message->flags |= IOLINK_SIM_F_CORRUPTED;
	}
	if (sim_fault_hits(port, &faults->garble)) {
		message->bad_octet = sim_random_below(port, message->len);
		message->flags |= IOLINK_SIM_F_PARITY;
	}
	if (sim_fault_hits(port, &faults->delay)) {
		u32 delay_ns = port->fault_delay_ns;

		if (!delay_ns)
			delay_ns = sim_bits_ns(SIM_DEFAULT_DELAY_BITS, port->line.frame.rate);
		message->start_ns += delay_ns;
		if (message->type == IOLINK_SIM_REPLY)
			message->delay_ns += delay_ns;
		message->flags |= IOLINK_SIM_F_DELAYED;
	}
	message->end_ns = message->start_ns +
			  sim_octets_ns(message->len, message->rate, message->gap_ns);
}

static void sim_line_tap_frame(struct sim_port *port)
{
	port->line.tap_frame_at = SIM_NEVER;
	sim_wire_tap(port, &port->line.frame);
}

static void sim_line_tap_reply(struct sim_port *port)
{
	struct iolink_sim_record record = port->line.reply;

	port->line.tap_reply_at = SIM_NEVER;
	record.len = port->line.reply_sent;
	sim_wire_tap(port, &record);
}

static void sim_line_count_late(struct sim_port *port)
{
	port->late_replies++;
	port->chip->board->stats.late_replies++;
}

static void sim_line_end_wait(struct sim_line *line)
{
	line->awaiting = false;
	line->give_up_at = SIM_NEVER;
}

/* The master has lost interest in the reply to its last frame. */
void sim_line_stop_listening(struct sim_port *port)
{
	struct sim_line *line = &port->line;

	if (line->reply.end_ns > port->chip->now)
		line->reply.flags |= IOLINK_SIM_F_UNHEARD;
	sim_line_end_wait(line);
}

/**
 * sim_line_send() - put a master message on the line
 * @port: the port
 * @data: the octets
 * @len: their number, 1 to %IOLINK_SIM_MAX_OCTETS
 * @rate: bit/s
 * @start: time of the first start bit
 * @flags: %IOLINK_SIM_F_FRAMING if it is unreadable
 *
 * If &sim_line.awaiting is set afterwards, &sim_model.reply will be called unless the model stops
 * listening. Otherwise there is only silence.
 */
void sim_line_send(struct sim_port *port, const u8 *data, u8 len, u32 rate, u64 start, u16 flags)
{
	struct sim_line *line = &port->line;
	struct iolink_sim_record *frame = &line->frame;

	if (line->awaiting && !line->orphaned) {
		/* The host has given up by its own clock. */
		sim_line_count_late(port);
		line->flag_next_frame = true;
	}
	sim_line_stop_listening(port);
	if (line->tap_frame_at != SIM_NEVER)
		sim_line_tap_frame(port);
	if (line->tap_reply_at != SIM_NEVER)
		sim_line_tap_reply(port);

	port->chip->board->stats.frames++;
	*frame = (struct iolink_sim_record){
		.start_ns = start,
		.type = IOLINK_SIM_FRAME,
		.flags = flags,
		.frame = ++port->frames,
		.rate = rate,
		.len = len,
	};
	memcpy(frame->data, data, len);
	sim_line_carry(port, &port->frame_faults, frame);
	line->reply.len = 0;
	line->reply_sent = 0;
	line->orphaned = false;

	flags = frame->flags;
	if (sim_line_has_device(port) && !(flags & IOLINK_SIM_F_DROPPED)) {
		frame->flags &= SIM_DAMAGE;
		sim_reader_put(port->device, frame);
		line->awaiting = true;
		line->give_up_at = frame->end_ns + IOLINK_SIM_REPLY_TIMEOUT_MS * NSEC_PER_MSEC;
	}
	frame->flags = flags | (line->flag_next_frame ? IOLINK_SIM_F_LATE : 0);
	line->flag_next_frame = false;
	if (sim_line_is_tapped(port))
		line->tap_frame_at = frame->end_ns;
}

/* The master breaks off the frame that it is sending. */
void sim_line_cut(struct sim_port *port)
{
	struct sim_line *line = &port->line;
	struct iolink_sim_record *frame = &line->frame;
	u64 end = max(port->chip->now, frame->start_ns);
	u8 len = div_u64(end - frame->start_ns, sim_octets_ns(1, frame->rate, 0));

	if (len < frame->len) {
		memset(frame->data + len, 0, frame->len - len);
		frame->len = len;
	}
	frame->end_ns = end;
	frame->flags |= IOLINK_SIM_F_CUT;
	if (line->tap_frame_at != SIM_NEVER)
		line->tap_frame_at = end;
	sim_line_stop_listening(port);
}

/*
 * For &sim_model.reply, if the chip should have acted on the reply @duration_ns ago. The reply
 * moves by that much, and the model has to move its own times.
 */
void sim_line_stood_still(struct sim_port *port, u64 duration_ns)
{
	struct sim_line *line = &port->line;

	if (!line->orphaned)
		sim_line_count_late(port);
	line->reply.start_ns += duration_ns;
	line->reply.end_ns += duration_ns;
	line->reply.flags |= IOLINK_SIM_F_LATE;
	line->flag_next_frame = !line->reply_sent;
}

static void sim_line_take_reply(struct sim_port *port, const struct iolink_sim_record *written)
{
	struct sim_line *line = &port->line;
	struct iolink_sim_record *reply = &line->reply;

	if (!line->awaiting || line->orphaned || written->frame != line->frame.frame)
		return;
	sim_line_end_wait(line);

	if (written->len) {
		*reply = (struct iolink_sim_record){
			.type = IOLINK_SIM_REPLY,
			.flags = written->flags,
			.frame = written->frame,
			.rate = written->rate ?: line->frame.rate,
			.gap_ns = written->gap_ns,
			.len = written->len,
			.bad_octet = written->flags ? written->bad_octet : 0,
		};
		memcpy(reply->data, written->data, written->len);
		reply->delay_ns = written->delay_ns ?: sim_bits_ns(1, reply->rate);
		reply->start_ns = line->frame.end_ns + reply->delay_ns;
		sim_line_carry(port, &port->reply_faults, reply);

		port->replies++;
		line->reply_sent = reply->len;
		if (reply->flags & IOLINK_SIM_F_DROPPED)
			reply->len = 0;
	}

	port->chip->model->reply(port);
	if (line->reply_sent && sim_line_is_tapped(port))
		line->tap_reply_at = reply->end_ns;
}

/* A record from the device, already checked. */
void sim_line_write(struct sim_port *port, const struct iolink_sim_record *record)
{
	struct sim_line *line = &port->line;

	if (!line->powered)
		return;
	if (record->type == IOLINK_SIM_REPLY)
		sim_line_take_reply(port, record);
	else if (record->type == IOLINK_SIM_DEVICE_CQ)
		sim_line_set_level(port, record->type, &line->device_cq, record->level);
	else
		sim_line_set_level(port, record->type, &line->device_pin2, record->level);
}

void sim_line_run(struct sim_port *port)
{
	struct sim_line *line = &port->line;
	u64 now = port->chip->now;

	if (line->tap_frame_at <= now)
		sim_line_tap_frame(port);
	if (line->tap_reply_at <= now)
		sim_line_tap_reply(port);
	if (line->give_up_at <= now) {
		if (!line->orphaned)
			port->missing_replies++;
		sim_line_end_wait(line);
		port->chip->model->reply(port);
	}
}

void sim_line_init(struct sim_port *port)
{
	port->line = (struct sim_line){
		.master_cq = IOLINK_SIM_RELEASED,
		.device_cq = IOLINK_SIM_RELEASED,
		.device_pin2 = IOLINK_SIM_RELEASED,
		.give_up_at = SIM_NEVER,
		.tap_frame_at = SIM_NEVER,
		.tap_reply_at = SIM_NEVER,
	};
}
