// SPDX-License-Identifier: GPL-2.0
/* Decoded records as lines of text or JSON. */
#include <string.h>

#include "port.h"
#include "trace.h"

#define NAME_OF(names, value) ((value) < ARRAY_SIZE(names) ? (names)[value] : NULL)

static const char *const channels[] = { "process", "page", "diagnosis", "isdu" };

static const char *const outcomes[] = {
	NULL,	   "reply",    "no-reply", "late-reply", "parity",
	"framing", "checksum", "length",   "transmit",	 "bus-error",
};

/* Table B.1 */
static const char *const page_names[] = {
	"MasterCommand", "MasterCycleTime", "MinCycleTime",   "M-sequenceCapability",
	"RevisionID",	 "ProcessDataIn",   "ProcessDataOut", "VendorID1",
	"VendorID2",	 "DeviceID1",	    "DeviceID2",      "DeviceID3",
	"FunctionID1",	 "FunctionID2",	    "Reserved",	      "SystemCommand",
};

/* Table B.2 */
static const char *const commands[] = {
	[0x5a] = "Fallback",
	[0x95] = "MasterIdent",
	[0x96] = "DeviceIdent",
	[0x97] = "DeviceStartup",
	[0x98] = "ProcessDataOutputOperate",
	[0x99] = "DeviceOperate",
	[0x9a] = "DevicePreoperate",
};

static const char *const flows[] = {
	[TRACE_FLOW_START] = "start",
	[TRACE_FLOW_IDLE1] = "idle",
	[TRACE_FLOW_IDLE2] = "idle",
	[TRACE_FLOW_ABORT] = "abort",
};

static const char *outcome_name(uint8_t outcome)
{
	return NAME_OF(outcomes, outcome) ?: "unknown";
}

static const char *address_name(const struct trace_mseq *mseq)
{
	if (mseq->channel == TRACE_PAGE)
		return NAME_OF(page_names, mseq->address);
	return mseq->channel == TRACE_ISDU ? NAME_OF(flows, mseq->address) : NULL;
}

static const char *command_name(const struct trace_mseq *mseq)
{
	if (mseq->channel != TRACE_PAGE || mseq->address || mseq->read)
		return NULL;
	return NAME_OF(commands, mseq->od.data[0]);
}

static void begin_line(const struct trace_record *record, const char *kind)
{
	char time[TIME_SIZE];

	printf("%s iolink%u %s", format_timestamp(time, record->time_ns), record->port, kind);
}

static struct json_object *begin_object(const struct trace_record *record, const char *kind)
{
	struct json_object *object = js_object();

	js_string(object, "kind", kind);
	js_uint(object, "time_ns", record->time_ns);
	if (record->kind != TRACE_LOST)
		js_uint(object, "port", record->port);
	return object;
}

static void print_octets(const char *name, struct trace_octets octets)
{
	char hex[HEX_SIZE(TRACE_ISDU_MAX)];

	if (octets.len)
		printf(" %s %s", name, format_hex(hex, octets.data, octets.len));
}

static void print_frame(const struct trace_record *record, const struct trace_mseq *mseq)
{
	const struct trace_frame *frame = &record->frame;

	begin_line(record, "frame");
	printf(" COM%u", frame->com);
	if (mseq->well_formed) {
		printf(" type %u %s %s", mseq->type, mseq->read ? "read" : "write",
		       channels[mseq->channel]);
		if (address_name(mseq))
			printf(" %s", address_name(mseq));
		else
			printf(" %u", mseq->address);
		print_octets("od", mseq->od);
		if (command_name(mseq))
			printf(" (%s)", command_name(mseq));
		print_octets("out", mseq->pd_out);
		print_octets("in", mseq->pd_in);
		printf("%s%s", mseq->pd_invalid ? " pd-invalid" : "", mseq->event ? " event" : "");
	} else {
		printf(" malformed");
		print_octets("message",
			     (struct trace_octets){ frame->message, frame->message_len });
	}
	if (!mseq->answered) {
		if (mseq->outcome != TRACE_OUTCOME_REPLY)
			printf(" failed: %s", outcome_name(mseq->outcome));
		print_octets("reply", (struct trace_octets){ frame->reply, frame->reply_len });
	}
	putchar('\n');
}

static void js_frame(const struct trace_record *record, const struct trace_mseq *mseq)
{
	struct json_object *object = begin_object(record, "frame");
	const struct trace_frame *frame = &record->frame;

	js_uint(object, "duration_ns", frame->duration_ns);
	js_enum(object, "rate", IOLINK_ENUM_RATE, frame->com);
	js_string(object, "outcome", outcome_name(mseq->outcome));
	js_hex(object, "message", frame->message, frame->message_len);
	js_hex(object, "reply", frame->reply, frame->reply_len);
	if (mseq->well_formed) {
		js_uint(object, "type", mseq->type);
		js_string(object, "access", mseq->read ? "read" : "write");
		js_string(object, "channel", channels[mseq->channel]);
		js_uint(object, "address", mseq->address);
		js_string(object, "address_name", address_name(mseq));
		js_string(object, "command", command_name(mseq));
		js_hex(object, "od", mseq->od.data, mseq->od.len);
		js_hex(object, "out", mseq->pd_out.data, mseq->pd_out.len);
	}
	if (mseq->answered) {
		js_hex(object, "in", mseq->pd_in.data, mseq->pd_in.len);
		js_bool(object, "pd_invalid", mseq->pd_invalid);
		js_bool(object, "event", mseq->event);
	}
	js_print(object);
}

static const char *const isdu_kinds[] = {
	[TRACE_ISDU_REQUEST] = "isdu-request",
	[TRACE_ISDU_RESPONSE] = "isdu-response",
	[TRACE_ISDU_FAILURE] = "isdu-failure",
};

static bool has_access(const struct trace_isdu *isdu)
{
	return isdu->has_index || isdu->kind != TRACE_ISDU_FAILURE;
}

static void print_isdu(const struct trace_record *record, const struct trace_isdu *isdu)
{
	size_t text_len = text_trim(isdu->data.data, isdu->data.len);

	begin_line(record, isdu_kinds[isdu->kind]);
	if (has_access(isdu))
		printf(" %s", isdu->write ? "write" : "read");
	if (isdu->has_index)
		printf(" %u.%u", isdu->index, isdu->subindex);

	if (isdu->failure)
		printf(": %s", isdu->failure);
	else if (isdu->negative)
		printf(" error 0x%04x: %s", isdu->error_type,
		       iolink_error_type_text(isdu->error_type));
	else if (isdu->kind == TRACE_ISDU_RESPONSE)
		printf(" ok");
	print_octets("data", isdu->data);
	if (text_len > 2 && text_is_printable(isdu->data.data, text_len))
		printf(" \"%.*s\"", (int)text_len, isdu->data.data);
	putchar('\n');
}

static void js_isdu(const struct trace_record *record, const struct trace_isdu *isdu)
{
	struct json_object *object = begin_object(record, isdu_kinds[isdu->kind]);

	if (has_access(isdu))
		js_string(object, "access", isdu->write ? "write" : "read");
	if (isdu->has_index) {
		js_uint(object, "index", isdu->index);
		js_uint(object, "subindex", isdu->subindex);
	}
	if (isdu->failure) {
		js_string(object, "cause", isdu->failure);
	} else if (isdu->negative) {
		js_uint(object, "error_type", isdu->error_type);
		js_string(object, "text", iolink_error_type_text(isdu->error_type));
	} else {
		js_hex(object, "data", isdu->data.data, isdu->data.len);
	}
	js_print(object);
}

static void print_event(const struct trace_record *record, const struct trace_event *event)
{
	begin_line(record, "event");
	if (event->has_details)
		printf(" 0x%04x %s: %s\n", event->code, iolink_qualifier_text(event->qualifier),
		       iolink_event_code_text(event->qualifier, event->code));
	else
		printf(" without details, status 0x%02x\n", event->status);
}

static void js_device_event(const struct trace_record *record, const struct trace_event *event)
{
	struct json_object *object = begin_object(record, "event");

	if (event->has_details) {
		js_uint(object, "qualifier", event->qualifier);
		js_uint(object, "code", event->code);
		js_string(object, "text", iolink_event_code_text(event->qualifier, event->code));
	} else {
		js_uint(object, "status", event->status);
	}
	js_print(object);
}

static void print_other(const struct trace_record *record)
{
	char time[TIME_SIZE];

	if (record->kind == TRACE_LOST) {
		printf("%s lost %u records\n", format_timestamp(time, record->time_ns),
		       record->lost);
	} else if (record->kind == TRACE_WAKE_UP) {
		begin_line(record, "wake-up");
		puts(record->burst ? " burst" : " pulse");
	} else {
		begin_line(record, "state");
		printf(" %s", iolink_enum_name(IOLINK_ENUM_STATE, record->state));
		if (record->reason != IOLINK_REASON_NONE)
			printf(" reason %s", iolink_enum_name(IOLINK_ENUM_REASON, record->reason));
		if (record->step != IOLINK_STEP_NONE)
			printf(" step %s", iolink_enum_name(IOLINK_ENUM_STEP, record->step));
		printf(" generation %u\n", record->generation);
	}
}

static void js_other(const struct trace_record *record)
{
	struct json_object *object;

	if (record->kind == TRACE_LOST) {
		object = begin_object(record, "lost");
		js_uint(object, "records", record->lost);
	} else if (record->kind == TRACE_WAKE_UP) {
		object = begin_object(record, "wake-up");
		js_bool(object, "burst", record->burst);
	} else {
		object = begin_object(record, "state");
		js_enum(object, "state", IOLINK_ENUM_STATE, record->state);
		js_enum(object, "reason", IOLINK_ENUM_REASON, record->reason);
		js_enum(object, "step", IOLINK_ENUM_STEP, record->step);
		js_uint(object, "generation", record->generation);
	}
	js_print(object);
}

unsigned int trace_print(const struct trace_record *record, const struct trace_decoded *decoded,
			 bool frames)
{
	bool itself = record->kind != TRACE_FRAME || frames || !decoded->mseq.answered;
	bool isdu = decoded->isdu.kind != TRACE_ISDU_NONE;

	if (record->kind != TRACE_FRAME)
		(json_output ? js_other : print_other)(record);
	else if (itself)
		(json_output ? js_frame : print_frame)(record, &decoded->mseq);
	if (isdu)
		(json_output ? js_isdu : print_isdu)(record, &decoded->isdu);
	if (decoded->event.found)
		(json_output ? js_device_event : print_event)(record, &decoded->event);
	return itself + isdu + decoded->event.found;
}
