// SPDX-License-Identifier: LGPL-2.1-or-later
/* A snapshot of a port. It does not depend on its context. */
#include <stdlib.h>
#include <string.h>

#include "netlink.h"

static const struct {
	const char *name;
	uint16_t type;
} counters[] = {
	{ "mseqs", IOLINK_A_STATS_MSEQS },
	{ "retries", IOLINK_A_STATS_RETRIES },
	{ "no-reply", IOLINK_A_STATS_NO_REPLY },
	{ "late-reply", IOLINK_A_STATS_LATE_REPLY },
	{ "parity", IOLINK_A_STATS_PARITY },
	{ "framing", IOLINK_A_STATS_FRAMING },
	{ "checksum", IOLINK_A_STATS_CHECKSUM },
	{ "length", IOLINK_A_STATS_LENGTH },
	{ "transmit", IOLINK_A_STATS_TRANSMIT },
	{ "missed-cycles", IOLINK_A_STATS_MISSED_CYCLES },
	{ "sync-lost", IOLINK_A_STATS_SYNC_LOST },
	{ "startups", IOLINK_A_STATS_STARTUPS },
	{ "link-losses", IOLINK_A_STATS_LINK_LOSSES },
	{ "requests", IOLINK_A_STATS_REQUESTS },
	{ "request-errors", IOLINK_A_STATS_REQUEST_ERRORS },
	{ "events", IOLINK_A_STATS_EVENTS },
	{ "supply-faults", IOLINK_A_STATS_SUPPLY_FAULTS },
	{ "watchdog-trips", IOLINK_A_STATS_WATCHDOG_TRIPS },
	{ "bus-errors", IOLINK_A_STATS_BUS_ERRORS },
	{ "chip-resets", IOLINK_A_STATS_CHIP_RESETS },
};

struct iolink_status {
	char *name;
	char *label;
	char *path;
	uint64_t numbers[IOLINK_A_PORT_MAX + 1]; /* by attribute */
	bool present[IOLINK_A_PORT_MAX + 1];
	uint64_t counters[ARRAY_SIZE(counters)];
	bool counted[ARRAY_SIZE(counters)];
	struct iolink_config config;
	struct iolink_device device;
	struct iolink_timing timing;
	size_t fault_count;
	struct iolink_event faults[];
};

static size_t status_size(size_t fault_count)
{
	return sizeof(struct iolink_status) + fault_count * sizeof(struct iolink_event);
}

/* Returns their number. @faults may be NULL. */
static size_t parse_faults(struct nlmsghdr *header, struct iolink_event *faults)
{
	struct nlattr *attr;
	size_t count = 0;
	int left;

	nlmsg_for_each_attr(attr, header, GENL_HDRLEN, left) {
		if (nla_type(attr) != IOLINK_A_PORT_FAULT)
			continue;
		if (faults)
			iol_event_parse(&faults[count], attr);
		count++;
	}
	return count;
}

static void parse_counters(struct iolink_status *status, struct nlattr *nest)
{
	struct nlattr *attrs[IOLINK_A_STATS_MAX + 1] = { 0 };

	if (nest)
		nla_parse_nested(attrs, IOLINK_A_STATS_MAX, nest, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++) {
		status->counted[i] = attrs[counters[i].type];
		status->counters[i] = iol_attr_number(attrs[counters[i].type]);
	}
}

static void *parse_status(struct iolink_context *ctx, struct nlmsghdr *header)
{
	struct nlattr *attrs[IOLINK_A_PORT_MAX + 1];
	struct iolink_status *status;

	if (iol_attr_parse(ctx, header, attrs, IOLINK_A_PORT_MAX, IOLINK_A_PORT_ID))
		return NULL;
	status = iol_alloc(ctx, status_size(parse_faults(header, NULL)));
	if (!status)
		return NULL;
	if (iol_attr_string(ctx, attrs[IOLINK_A_PORT_NAME], &status->name) ||
	    iol_attr_string(ctx, attrs[IOLINK_A_PORT_LABEL], &status->label) ||
	    iol_attr_string(ctx, attrs[IOLINK_A_PORT_PATH], &status->path)) {
		iolink_status_free(status);
		return NULL;
	}
	for (int type = 0; type <= IOLINK_A_PORT_MAX; type++) {
		status->present[type] = attrs[type];
		status->numbers[type] = iol_attr_number(attrs[type]);
	}
	iol_config_parse(&status->config, attrs, false);
	if (attrs[IOLINK_A_PORT_DEVICE])
		iol_device_parse(&status->device, attrs[IOLINK_A_PORT_DEVICE]);
	if (attrs[IOLINK_A_PORT_TIMING])
		iol_timing_parse(&status->timing, attrs[IOLINK_A_PORT_TIMING]);
	parse_counters(status, attrs[IOLINK_A_PORT_STATS]);
	status->fault_count = parse_faults(header, status->faults);
	return status;
}

static void free_status(void *status)
{
	iolink_status_free(status);
}

const struct iol_class iol_status_class = {
	.get_command = IOLINK_CMD_PORT_GET,
	.id_attribute = IOLINK_A_PORT_ID,
	.parse = parse_status,
	.free = free_status,
};

/**
 * iolink_status_copy() - keep a snapshot that is only borrowed
 * @status: a snapshot of a port
 *
 * Return: a copy to free with iolink_status_free(), or NULL without memory.
 */
struct iolink_status *iolink_status_copy(const struct iolink_status *status)
{
	struct iolink_status *copy = malloc(status_size(status->fault_count));

	if (!copy)
		return NULL;
	memcpy(copy, status, status_size(status->fault_count));
	copy->name = strdup(status->name);
	copy->label = strdup(status->label);
	copy->path = strdup(status->path);
	if (copy->name && copy->label && copy->path)
		return copy;
	iolink_status_free(copy);
	return NULL;
}

/**
 * iolink_status_free() - free a snapshot
 * @status: a snapshot of a port, or NULL
 */
void iolink_status_free(struct iolink_status *status)
{
	if (!status)
		return;
	free(status->name);
	free(status->label);
	free(status->path);
	free(status);
}

/**
 * iolink_status_get_id() - get the number of the port
 * @status: a snapshot of a port
 *
 * Return: N of iolinkN. It depends on the order of probing.
 */
uint32_t iolink_status_get_id(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_ID];
}

/**
 * iolink_status_get_name() - get the name of the port
 * @status: a snapshot of a port
 *
 * Return: a name such as "iolink0".
 */
const char *iolink_status_get_name(const struct iolink_status *status)
{
	return status->name;
}

/**
 * iolink_status_get_label() - get what the board calls the port
 * @status: a snapshot of a port
 *
 * Return: a label such as "X1", or NULL if the board gives none.
 */
const char *iolink_status_get_label(const struct iolink_status *status)
{
	return *status->label ? status->label : NULL;
}

/**
 * iolink_status_get_path() - get the hardware path of the port
 * @status: a snapshot of a port
 *
 * Return: a text that does not depend on the order of probing.
 */
const char *iolink_status_get_path(const struct iolink_status *status)
{
	return status->path;
}

/**
 * iolink_status_get_controller_id() - tell which controller has the port
 * @status: a snapshot of a port
 *
 * Return: a number for iolink_read_controller().
 */
uint32_t iolink_status_get_controller_id(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_CONTROLLER_ID];
}

/**
 * iolink_status_get_channel() - tell which port of its controller it is
 * @status: a snapshot of a port
 *
 * Return: the channel, from 0.
 */
uint32_t iolink_status_get_channel(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_CHANNEL];
}

/**
 * iolink_status_is_class_b() - tell the class of the port
 * @status: a snapshot of a port
 *
 * Return: true if it has a second supply.
 */
bool iolink_status_is_class_b(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_CLASS_B];
}

/**
 * iolink_status_get_caps() - tell what the hardware can do
 * @status: a snapshot of a port
 *
 * Return: bits of &enum iolink_cap.
 */
uint32_t iolink_status_get_caps(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_CAPS];
}

/**
 * iolink_status_get_offloads_supported() - tell what the transceiver can take over
 * @status: a snapshot of a port
 *
 * Return: bits of &enum iolink_offload.
 */
uint32_t iolink_status_get_offloads_supported(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_OFFLOADS_SUPPORTED];
}

/**
 * iolink_status_get_config() - get the settings of the port
 * @status: a snapshot of a port
 *
 * Return: a configuration that lasts as long as @status.
 */
const struct iolink_config *iolink_status_get_config(const struct iolink_status *status)
{
	return &status->config;
}

/**
 * iolink_status_get_state() - tell what the port is doing
 * @status: a snapshot of a port
 *
 * Return: the state.
 */
enum iolink_state iolink_status_get_state(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_STATE];
}

/**
 * iolink_status_get_reason() - tell why the port is not operating
 * @status: a snapshot of a port
 *
 * Return: the reason, or %IOLINK_REASON_NONE.
 */
enum iolink_reason iolink_status_get_reason(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_REASON];
}

/**
 * iolink_status_get_step() - tell how far start-up has come, or where it failed
 * @status: a snapshot of a port
 *
 * Return: the step.
 */
enum iolink_step iolink_status_get_step(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_STEP];
}

/**
 * iolink_status_get_generation() - get the generation of the link
 * @status: a snapshot of a port
 *
 * Return: a number that changes with each start-up; 0 before the first.
 */
uint32_t iolink_status_get_generation(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_GENERATION];
}

/**
 * iolink_status_is_powered() - tell whether L+ is switched on
 * @status: a snapshot of a port
 *
 * Return: true if it is.
 */
bool iolink_status_is_powered(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_POWERED];
}

/**
 * iolink_status_is_owned() - tell whether the outputs have an owner
 * @status: a snapshot of a port
 *
 * Return: true if they have.
 */
bool iolink_status_is_owned(const struct iolink_status *status)
{
	return status->present[IOLINK_A_PORT_OWNER_PID];
}

/**
 * iolink_status_get_owner_pid() - tell who owns the outputs
 * @status: a snapshot of a port
 *
 * Return: a process ID, or 0 for nobody or an owner that is not a visible process.
 */
uint32_t iolink_status_get_owner_pid(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_OWNER_PID];
}

/**
 * iolink_status_has_outputs_enabled() - tell whether the outputs are their owner's
 * @status: a snapshot of a port
 *
 * Return: true if they are, false in the fail-safe state.
 */
bool iolink_status_has_outputs_enabled(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_OUTPUTS_ENABLED];
}

/**
 * iolink_status_is_locked() - tell whether a client holds the parameter lock
 * @status: a snapshot of a port
 *
 * Return: true if one does.
 */
bool iolink_status_is_locked(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_LOCKED];
}

/**
 * iolink_status_is_supervised() - tell whether the port has a supervisor
 * @status: a snapshot of a port
 *
 * Return: true if it has.
 */
bool iolink_status_is_supervised(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_SUPERVISED];
}

/**
 * iolink_status_get_device() - get what the device said at start-up
 * @status: a snapshot of a port
 *
 * Return: a part of @status, or NULL while no device is identified.
 */
const struct iolink_device *iolink_status_get_device(const struct iolink_status *status)
{
	return status->present[IOLINK_A_PORT_DEVICE] ? &status->device : NULL;
}

/**
 * iolink_status_get_timing() - get the timing of the cycles
 * @status: a snapshot of a port
 *
 * Return: a part of @status, or NULL while no cycles run.
 */
const struct iolink_timing *iolink_status_get_timing(const struct iolink_status *status)
{
	return status->present[IOLINK_A_PORT_TIMING] ? &status->timing : NULL;
}

/**
 * iolink_status_get_fault_count() - count the standing faults
 * @status: a snapshot of a port
 *
 * Return: the number of warnings and errors that have appeared and not disappeared.
 */
size_t iolink_status_get_fault_count(const struct iolink_status *status)
{
	return status->fault_count;
}

/**
 * iolink_status_get_fault() - get a standing fault
 * @status: a snapshot of a port
 * @index: from 0
 *
 * Return: the event by which it appeared, or NULL past the last one.
 */
const struct iolink_event *iolink_status_get_fault(const struct iolink_status *status, size_t index)
{
	return index < status->fault_count ? &status->faults[index] : NULL;
}

/**
 * iolink_status_get_faults_dropped() - count the faults that did not fit in the list
 * @status: a snapshot of a port
 *
 * Return: their number since the link started.
 */
uint32_t iolink_status_get_faults_dropped(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_FAULTS_DROPPED];
}

/**
 * iolink_status_get_event_seq() - get the sequence number of the newest event
 * @status: a snapshot of a port
 *
 * Return: the number, or 0 before the first event.
 */
uint64_t iolink_status_get_event_seq(const struct iolink_status *status)
{
	return status->numbers[IOLINK_A_PORT_EVENT_SEQ];
}

/**
 * iolink_counter_name() - walk through the counters
 * @index: from 0
 *
 * Return: a name such as "retries", or NULL past the last one.
 */
const char *iolink_counter_name(size_t index)
{
	return index < ARRAY_SIZE(counters) ? counters[index].name : NULL;
}

/**
 * iolink_status_get_counter() - get a counter
 * @status: a snapshot of a port
 * @name: one that iolink_counter_name() gives
 * @value: takes the count
 *
 * Return: 0, or -1 with ENOENT if the snapshot has no such counter.
 */
int iolink_status_get_counter(const struct iolink_status *status, const char *name, uint64_t *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++) {
		if (status->counted[i] && iol_span_is(iol_span_of(name), counters[i].name)) {
			*value = status->counters[i];
			return 0;
		}
	}
	errno = ENOENT;
	return -1;
}
