// SPDX-License-Identifier: GPL-2.0
/*
 * Records in capture files; Documentation/tracing.rst has their format.
 *
 * libpcap would make every run of the command load D-Bus and a further half dozen libraries.
 */
#include <byteswap.h>
#include <errno.h>
#include <string.h>

#include "trace.h"

#define PCAP_MAGIC_US  0xa1b2c3d4
#define PCAP_MAGIC_NS  0xa1b23c4d
#define LINKTYPE_USER0 147

/* pcapng, which Wireshark saves by default */
#define BLOCK_SECTION	0x0a0d0d0a
#define BLOCK_INTERFACE 1
#define BLOCK_PACKET	6
#define BYTE_ORDER_MARK 0x1a2b3c4d
#define BLOCK_FRAMING	12
#define INTERFACES_MAX	64

#define VERSION	   1
#define HEAD_LEN   12
#define FRAME_LEN  9
#define PACKET_MAX 1024

#define NOT_A_CAPTURE "this is no pcap or pcapng file"
#define NOT_OURS      "the capture is not of IO-Link (link type USER0)"
#define DAMAGED	      "a record is damaged"

struct packet {
	size_t len;
	uint8_t data[PACKET_MAX];
};

static void put(struct packet *packet, uint64_t value, size_t len)
{
	while (len--)
		packet->data[packet->len++] = value >> 8 * len;
}

static void put_frame(struct packet *packet, const struct trace_frame *frame)
{
	put(packet, frame->duration_ns, 4);
	put(packet, frame->com, 1);
	put(packet, frame->outcome, 1);
	put(packet, frame->od_len, 1);
	put(packet, frame->message_len, 1);
	put(packet, frame->reply_len, 1);
	memcpy(packet->data + packet->len, frame->message, frame->message_len);
	packet->len += frame->message_len;
	memcpy(packet->data + packet->len, frame->reply, frame->reply_len);
	packet->len += frame->reply_len;
}

void trace_pcap_write_header(FILE *file)
{
	static const struct {
		uint32_t magic;
		uint16_t major, minor;
		uint32_t reserved[2], snap_len, link_type;
	} header = { PCAP_MAGIC_NS, 2, 4, {}, PACKET_MAX, LINKTYPE_USER0 };

	fwrite(&header, sizeof(header), 1, file);
}

void trace_pcap_write(FILE *file, const struct trace_record *record, uint64_t epoch_ns)
{
	uint64_t wall_ns = epoch_ns + record->time_ns;
	uint32_t header[4] = { wall_ns / NSEC_PER_SEC, wall_ns % NSEC_PER_SEC };
	struct packet packet;

	packet.len = 0;
	put(&packet, VERSION, 1);
	put(&packet, record->kind, 1);
	put(&packet, record->port, 2);
	put(&packet, record->time_ns, 8);
	switch (record->kind) {
	case TRACE_FRAME:
		put_frame(&packet, &record->frame);
		break;
	case TRACE_WAKE_UP:
		put(&packet, record->burst, 1);
		break;
	case TRACE_STATE:
		put(&packet, record->generation, 4);
		put(&packet, record->state, 1);
		put(&packet, record->reason, 1);
		put(&packet, record->step, 1);
		break;
	case TRACE_LOST:
		put(&packet, record->lost, 4);
		break;
	}

	header[2] = packet.len;
	header[3] = packet.len;
	fwrite(header, sizeof(header), 1, file);
	fwrite(packet.data, packet.len, 1, file);
}

static bool refuse(struct trace_reader *reader, const char *why)
{
	reader->error = why;
	return false;
}

static bool take(struct trace_reader *reader, void *buffer, size_t len)
{
	if (fread(buffer, 1, len, reader->file) == len)
		return true;
	return refuse(reader, ferror(reader->file) ? strerror(errno) : "the file is cut short");
}

static bool take_words(struct trace_reader *reader, uint32_t *words, size_t count)
{
	if (!take(reader, words, count * sizeof(*words)))
		return false;
	while (reader->swapped && count--)
		words[count] = bswap_32(words[count]);
	return true;
}

static bool skip(struct trace_reader *reader, size_t len)
{
	uint8_t buffer[PACKET_MAX];

	for (; len > sizeof(buffer); len -= sizeof(buffer))
		if (!take(reader, buffer, sizeof(buffer)))
			return false;
	return take(reader, buffer, len);
}

static bool at_end(struct trace_reader *reader)
{
	return ungetc(getc(reader->file), reader->file) == EOF && !ferror(reader->file);
}

static bool take_packet(struct trace_reader *reader, struct packet *packet, size_t len)
{
	packet->len = len;
	return len > PACKET_MAX ? refuse(reader, DAMAGED) : take(reader, packet->data, len);
}

/* The type of the block has been read. */
static bool read_section(struct trace_reader *reader)
{
	uint32_t words[2];

	if (!take(reader, words, sizeof(words)))
		return false;
	reader->blocks = true;
	reader->interfaces = 0;
	reader->ours = 0;
	reader->swapped = words[1] != BYTE_ORDER_MARK;
	if (reader->swapped)
		words[0] = bswap_32(words[0]);
	if (words[0] < BLOCK_FRAMING || (reader->swapped && bswap_32(words[1]) != BYTE_ORDER_MARK))
		return refuse(reader, NOT_A_CAPTURE);
	return skip(reader, words[0] - BLOCK_FRAMING);
}

static bool read_header(struct trace_reader *reader)
{
	uint32_t magic, words[5];

	reader->started = true;
	if (!take(reader, &magic, sizeof(magic)))
		return !ferror(reader->file) && refuse(reader, NOT_A_CAPTURE);
	if (magic == BLOCK_SECTION)
		return read_section(reader);

	reader->swapped = magic != PCAP_MAGIC_NS && magic != PCAP_MAGIC_US;
	if (reader->swapped)
		magic = bswap_32(magic);
	if (magic != PCAP_MAGIC_NS && magic != PCAP_MAGIC_US)
		return refuse(reader, NOT_A_CAPTURE);
	if (!take_words(reader, words, ARRAY_SIZE(words)))
		return false;
	return words[4] == LINKTYPE_USER0 || refuse(reader, NOT_OURS);
}

static bool read_plain(struct trace_reader *reader, struct packet *packet)
{
	uint32_t words[4];

	return take_words(reader, words, ARRAY_SIZE(words)) &&
	       take_packet(reader, packet, words[2]);
}

static bool read_interface(struct trace_reader *reader, size_t len)
{
	uint16_t link_type;

	if (len < sizeof(link_type))
		return refuse(reader, DAMAGED);
	if (reader->interfaces == INTERFACES_MAX)
		return refuse(reader, "the capture has more than 64 interfaces");
	if (!take(reader, &link_type, sizeof(link_type)))
		return false;
	if ((reader->swapped ? bswap_16(link_type) : link_type) == LINKTYPE_USER0)
		reader->ours |= 1ULL << reader->interfaces;
	reader->interfaces++;
	return skip(reader, len - sizeof(link_type));
}

/* Sets @found if the block is a packet of ours. */
static bool read_block(struct trace_reader *reader, struct packet *packet, bool *found)
{
	uint32_t type, len, words[5];

	if (!take_words(reader, &type, 1))
		return false;
	if (type == BLOCK_SECTION)
		return read_section(reader);
	if (!take_words(reader, &len, 1))
		return false;
	if (len < BLOCK_FRAMING + (type == BLOCK_PACKET ? sizeof(words) : 0))
		return refuse(reader, DAMAGED);

	len -= sizeof(type) + sizeof(len);
	if (type == BLOCK_INTERFACE)
		return read_interface(reader, len);
	if (type != BLOCK_PACKET)
		return skip(reader, len);

	if (!take_words(reader, words, ARRAY_SIZE(words)))
		return false;
	len -= sizeof(words);
	if (words[0] >= reader->interfaces || words[3] > len)
		return refuse(reader, DAMAGED);
	*found = reader->ours >> words[0] & 1;
	if (!*found)
		return skip(reader, len);
	return take_packet(reader, packet, words[3]) && skip(reader, len - words[3]);
}

static uint64_t get(const uint8_t *data, size_t len)
{
	uint64_t value = 0;

	while (len--)
		value = value << 8 | *data++;
	return value;
}

static bool parse_frame(const uint8_t *body, size_t len, struct trace_frame *frame)
{
	frame->duration_ns = get(body, 4);
	frame->com = body[4];
	frame->outcome = body[5];
	frame->od_len = body[6];
	frame->message_len = body[7];
	frame->reply_len = body[8];
	if (frame->message_len > TRACE_OCTETS_MAX || frame->reply_len > TRACE_OCTETS_MAX ||
	    len - FRAME_LEN < (size_t)frame->message_len + frame->reply_len)
		return false;

	memcpy(frame->message, body + FRAME_LEN, frame->message_len);
	memcpy(frame->reply, body + FRAME_LEN + frame->message_len, frame->reply_len);
	return true;
}

static bool parse_record(const struct packet *packet, struct trace_record *record)
{
	static const uint8_t least[] = { [TRACE_FRAME] = FRAME_LEN,
					 [TRACE_WAKE_UP] = 1,
					 [TRACE_STATE] = 7,
					 [TRACE_LOST] = 4 };
	const uint8_t *body = packet->data + HEAD_LEN;
	size_t len = packet->len - HEAD_LEN;

	*record = (struct trace_record){
		.kind = packet->data[1],
		.port = get(packet->data + 2, 2),
		.time_ns = get(packet->data + 4, 8),
	};
	if (record->port >= TRACE_PORTS || len < least[record->kind])
		return false;

	switch (record->kind) {
	case TRACE_FRAME:
		return parse_frame(body, len, &record->frame);
	case TRACE_WAKE_UP:
		record->burst = body[0];
		break;
	case TRACE_STATE:
		record->generation = get(body, 4);
		record->state = body[4];
		record->reason = body[5];
		record->step = body[6];
		break;
	case TRACE_LOST:
		record->lost = get(body, 4);
		break;
	}
	return true;
}

bool trace_pcap_read(struct trace_reader *reader, struct trace_record *record)
{
	struct packet packet;

	if (!reader->started && !read_header(reader))
		return false;

	while (!at_end(reader)) {
		bool found = !reader->blocks;

		if (!(found ? read_plain(reader, &packet) : read_block(reader, &packet, &found)))
			return false;
		if (!found)
			continue;
		if (packet.len < HEAD_LEN)
			return refuse(reader, DAMAGED);
		if (packet.data[0] != VERSION)
			return refuse(reader, "a record has an unknown version");
		/* Later versions of the command may add kinds. */
		if (packet.data[1] < TRACE_FRAME || packet.data[1] > TRACE_LOST)
			continue;
		return parse_record(&packet, record) || refuse(reader, DAMAGED);
	}
	return refuse(reader, reader->interfaces && !reader->ours ? NOT_OURS : NULL);
}
