// SPDX-License-Identifier: LGPL-2.1-or-later
/* An event of a device or of a port. */
#include "netlink.h"

void iol_event_parse(struct iolink_event *event, struct nlattr *nest)
{
	struct nlattr *attrs[IOLINK_A_EVENT_MAX + 1];

	nla_parse_nested(attrs, IOLINK_A_EVENT_MAX, nest, NULL);
	event->seq = iol_attr_number(attrs[IOLINK_A_EVENT_SEQ]);
	event->time_ns = iol_attr_number(attrs[IOLINK_A_EVENT_TIME_NS]);
	event->generation = iol_attr_number(attrs[IOLINK_A_EVENT_GENERATION]);
	event->qualifier = iol_attr_number(attrs[IOLINK_A_EVENT_QUALIFIER]);
	event->code = iol_attr_number(attrs[IOLINK_A_EVENT_CODE]);
}

/**
 * iolink_port_qualifier() - make the qualifier for an event of a port
 * @mode: once, appears or disappears
 * @type: notification, warning or error
 *
 * Return: an EventQualifier for iolink_post_event().
 */
uint8_t iolink_port_qualifier(enum iolink_event_mode mode, enum iolink_event_type type)
{
	return (mode & 3) << IOL_QUALIFIER_MODE_SHIFT | (type & 3) << IOL_QUALIFIER_TYPE_SHIFT |
	       IOL_QUALIFIER_FROM_PORT | IOL_QUALIFIER_APPLICATION;
}

/**
 * iolink_event_get_seq() - get the sequence number of an event
 * @event: an event
 *
 * Return: a number that counts the events of its port from 1.
 */
uint64_t iolink_event_get_seq(const struct iolink_event *event)
{
	return event->seq;
}

/**
 * iolink_event_get_time_ns() - tell when an event reached the master
 * @event: an event
 *
 * Return: nanoseconds of CLOCK_MONOTONIC.
 */
uint64_t iolink_event_get_time_ns(const struct iolink_event *event)
{
	return event->time_ns;
}

/**
 * iolink_event_get_generation() - tell which link an event is about
 * @event: an event
 *
 * Return: its generation.
 */
uint32_t iolink_event_get_generation(const struct iolink_event *event)
{
	return event->generation;
}

/**
 * iolink_event_get_qualifier() - get the EventQualifier
 * @event: an event
 *
 * Return: the whole octet.
 */
uint8_t iolink_event_get_qualifier(const struct iolink_event *event)
{
	return event->qualifier;
}

/**
 * iolink_event_get_code() - get the EventCode
 * @event: an event
 *
 * Return: a code for iolink_event_code_text().
 */
uint16_t iolink_event_get_code(const struct iolink_event *event)
{
	return event->code;
}

/**
 * iolink_event_get_mode() - tell whether a condition begins or ends
 * @event: an event
 *
 * Return: the mode, or 0 if a device sends that reserved value.
 */
enum iolink_event_mode iolink_event_get_mode(const struct iolink_event *event)
{
	return event->qualifier >> IOL_QUALIFIER_MODE_SHIFT;
}

/**
 * iolink_event_get_type() - tell how grave an event is
 * @event: an event
 *
 * Return: the type, or 0 if a device sends that reserved value.
 */
enum iolink_event_type iolink_event_get_type(const struct iolink_event *event)
{
	return (event->qualifier >> IOL_QUALIFIER_TYPE_SHIFT) & 3;
}

/**
 * iolink_event_get_source() - tell where an event comes from
 * @event: an event
 *
 * Return: the device or the port.
 */
enum iolink_event_source iolink_event_get_source(const struct iolink_event *event)
{
	return event->qualifier & IOL_QUALIFIER_FROM_PORT ? IOLINK_EVENT_FROM_PORT :
							    IOLINK_EVENT_FROM_DEVICE;
}
