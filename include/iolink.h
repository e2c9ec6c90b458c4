/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libiolink: IO-Link master ports from userspace. The manual's chapter on the library has the
 * reference of every function.
 *
 * - Failure is -1 or NULL with errno set; iolink_get_error() then names the cause.
 * - A context and all that is made from it belong to one thread at a time. Objects may be freed
 *   in any order, and destructors accept NULL.
 * - The caller frees what is returned without const. What is returned const is borrowed.
 * - Timeouts are nanoseconds, negative for none. A signal handler ends a wait with EINTR.
 * - Strings from a board description are passed on as they are: escape them for display.
 */
#ifndef LIBIOLINK_H
#define LIBIOLINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <linux/iolink.h>
#include <linux/iolink_netlink.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct iolink_config;
struct iolink_context;
struct iolink_controller;
struct iolink_controller_list;
struct iolink_device;
struct iolink_error;
struct iolink_event;
struct iolink_info;
struct iolink_monitor;
struct iolink_notification;
struct iolink_port;
struct iolink_reply;
struct iolink_sample;
struct iolink_sample_buffer;
struct iolink_status;
struct iolink_status_list;
struct iolink_timing;

#define IOLINK_USEC    INT64_C(1000)
#define IOLINK_MSEC    INT64_C(1000000)
#define IOLINK_SEC     INT64_C(1000000000)
#define IOLINK_FOREVER INT64_C(-1)

/* Context and errors. A new context does not touch the kernel yet. */

const char *iolink_version(void);
struct iolink_context *iolink_context_new(void);
void iolink_context_free(struct iolink_context *ctx);

/* The newest failure of the context or of anything made from it. */
const struct iolink_error *iolink_get_error(const struct iolink_context *ctx);
/* One printable line that names the port, where there is one, and the cause. */
const char *iolink_error_get_message(const struct iolink_error *error);
int iolink_error_get_errno(const struct iolink_error *error);
const char *iolink_error_get_extack(const struct iolink_error *error);
enum iolink_reason iolink_error_get_reason(const struct iolink_error *error);
enum iolink_step iolink_error_get_step(const struct iolink_error *error);
enum iolink_result iolink_error_get_result(const struct iolink_error *error);
uint16_t iolink_error_get_error_type(const struct iolink_error *error);

/* Names and texts */

/**
 * enum iolink_enum - an enumeration whose values have names
 * @IOLINK_ENUM_MODE: &enum iolink_mode
 * @IOLINK_ENUM_STATE: &enum iolink_state
 * @IOLINK_ENUM_REASON: &enum iolink_reason
 * @IOLINK_ENUM_STEP: &enum iolink_step
 * @IOLINK_ENUM_RATE: &enum iolink_rate
 * @IOLINK_ENUM_MSEQ: &enum iolink_mseq
 * @IOLINK_ENUM_FAILSAFE: &enum iolink_failsafe
 * @IOLINK_ENUM_SYNC: &enum iolink_sync
 * @IOLINK_ENUM_PACING: &enum iolink_pacing
 * @IOLINK_ENUM_CAP: one bit of &enum iolink_cap
 * @IOLINK_ENUM_OFFLOAD: one bit of &enum iolink_offload
 * @IOLINK_ENUM_ACTION: &enum iolink_action
 * @IOLINK_ENUM_VALIDITY: &enum iolink_validity
 * @IOLINK_ENUM_SAMPLE_FLAG: one bit of &enum iolink_sample_flag
 * @IOLINK_ENUM_RESULT: &enum iolink_result
 * @IOLINK_ENUM_CLAIM: one bit of &enum iolink_claim
 * @IOLINK_ENUM_NOTICE: one bit of &enum iolink_notice
 * @IOLINK_ENUM_EVENT_MODE: &enum iolink_event_mode
 * @IOLINK_ENUM_EVENT_TYPE: &enum iolink_event_type
 * @IOLINK_ENUM_EVENT_SOURCE: &enum iolink_event_source
 * @IOLINK_ENUM_NOTIFICATION: &enum iolink_notification_kind
 */
enum iolink_enum {
	IOLINK_ENUM_MODE,
	IOLINK_ENUM_STATE,
	IOLINK_ENUM_REASON,
	IOLINK_ENUM_STEP,
	IOLINK_ENUM_RATE,
	IOLINK_ENUM_MSEQ,
	IOLINK_ENUM_FAILSAFE,
	IOLINK_ENUM_SYNC,
	IOLINK_ENUM_PACING,
	IOLINK_ENUM_CAP,
	IOLINK_ENUM_OFFLOAD,
	IOLINK_ENUM_ACTION,
	IOLINK_ENUM_VALIDITY,
	IOLINK_ENUM_SAMPLE_FLAG,
	IOLINK_ENUM_RESULT,
	IOLINK_ENUM_CLAIM,
	IOLINK_ENUM_NOTICE,
	IOLINK_ENUM_EVENT_MODE,
	IOLINK_ENUM_EVENT_TYPE,
	IOLINK_ENUM_EVENT_SOURCE,
	IOLINK_ENUM_NOTIFICATION,
};

/* Names and texts are never NULL; that of a value without a name is "unknown". */
const char *iolink_enum_name(enum iolink_enum type, uint32_t value);
const char *iolink_enum_text(enum iolink_enum type, uint32_t value);
int iolink_enum_at(enum iolink_enum type, size_t index, uint32_t *value);
const char *iolink_error_type_text(uint16_t error_type);
const char *iolink_qualifier_text(uint8_t qualifier);
const char *iolink_event_code_text(uint8_t qualifier, uint16_t code);

/* Parsers, independent of the locale. The context only takes the error, and may be NULL. */
int iolink_parse_enum(struct iolink_context *ctx, enum iolink_enum type, const char *text,
		      uint32_t *value);
int iolink_parse_number(struct iolink_context *ctx, const char *text, uint32_t max,
			uint32_t *value);
int iolink_parse_time(struct iolink_context *ctx, const char *text, int64_t *ns);
/* Returns the number of octets. */
int iolink_parse_octets(struct iolink_context *ctx, const char *text, uint8_t *data, size_t size);

/* Configuration: a set of keys with values. Only those that are set are sent. */

/**
 * enum iolink_key - a setting, in the unit that its name gives
 * @IOLINK_KEY_MODE: "mode", &enum iolink_mode
 * @IOLINK_KEY_CYCLE_US: "cycle"; 0 for the shortest
 * @IOLINK_KEY_POWER: "power", L+ on or off
 * @IOLINK_KEY_CLASS_B_POWER: "class-b-power", the second supply on or off
 * @IOLINK_KEY_VENDOR_ID: "vendor-id" to expect; 0 for any
 * @IOLINK_KEY_DEVICE_ID: "device-id" to expect; 0 for any
 * @IOLINK_KEY_REVISION: "revision" to expect, 0x10 or 0x11; 0 for any
 * @IOLINK_KEY_GATE: "gate", on or off
 * @IOLINK_KEY_FAILSAFE: "failsafe", &enum iolink_failsafe
 * @IOLINK_KEY_FAILSAFE_PATTERN: "failsafe-pattern", up to 32 octets
 * @IOLINK_KEY_PAGE2: "page2", up to 16 octets
 * @IOLINK_KEY_ISDU_TIMEOUT_MS: "isdu-timeout"
 * @IOLINK_KEY_SLOW_DEVICE: "slow-device", on or off
 * @IOLINK_KEY_LPLUS_BLANKING_US: "lplus-blanking"
 * @IOLINK_KEY_LPLUS_RETRY_MS: "lplus-retry"
 * @IOLINK_KEY_INPUT_FILTER_US: "input-filter"
 * @IOLINK_KEY_OFFLOADS: "offloads", bits of &enum iolink_offload
 * @IOLINK_KEY_SYNC: "sync", &enum iolink_sync
 * @IOLINK_KEY_SYNC_BASE_US: "sync-base"
 * @IOLINK_KEY_SYNC_MULTIPLE: "sync-multiple"
 * @IOLINK_KEY_SYNC_OFFSET_US: "sync-offset"
 * @IOLINK_KEY_CQ_LIMIT_MA: "cq-limit", of a controller
 * @IOLINK_KEY_CQ_BLANKING_US: "cq-blanking", of a controller
 * @IOLINK_KEY_CQ_RETRY_MS: "cq-retry", of a controller
 */
enum iolink_key {
	IOLINK_KEY_MODE,
	IOLINK_KEY_CYCLE_US,
	IOLINK_KEY_POWER,
	IOLINK_KEY_CLASS_B_POWER,
	IOLINK_KEY_VENDOR_ID,
	IOLINK_KEY_DEVICE_ID,
	IOLINK_KEY_REVISION,
	IOLINK_KEY_GATE,
	IOLINK_KEY_FAILSAFE,
	IOLINK_KEY_FAILSAFE_PATTERN,
	IOLINK_KEY_PAGE2,
	IOLINK_KEY_ISDU_TIMEOUT_MS,
	IOLINK_KEY_SLOW_DEVICE,
	IOLINK_KEY_LPLUS_BLANKING_US,
	IOLINK_KEY_LPLUS_RETRY_MS,
	IOLINK_KEY_INPUT_FILTER_US,
	IOLINK_KEY_OFFLOADS,
	IOLINK_KEY_SYNC,
	IOLINK_KEY_SYNC_BASE_US,
	IOLINK_KEY_SYNC_MULTIPLE,
	IOLINK_KEY_SYNC_OFFSET_US,
	IOLINK_KEY_CQ_LIMIT_MA,
	IOLINK_KEY_CQ_BLANKING_US,
	IOLINK_KEY_CQ_RETRY_MS,
};

/* Room for any value as text. */
#define IOLINK_VALUE_SIZE 128

/* Keys count from 0 without gaps; past the last one these give NULL. */
const char *iolink_key_name(enum iolink_key key);
const char *iolink_key_attribute(enum iolink_key key);
const char *iolink_key_text(enum iolink_key key);
bool iolink_key_is_controller(enum iolink_key key);

struct iolink_config *iolink_config_new(struct iolink_context *ctx);
void iolink_config_free(struct iolink_config *config);
int iolink_config_set(struct iolink_config *config, enum iolink_key key, uint32_t value);
int iolink_config_set_octets(struct iolink_config *config, enum iolink_key key, const void *data,
			     size_t len);
/* As in ("cycle", "2.3ms"), ("vendor-id", "0x136") or ("offloads", "checksum,rate-search"). */
int iolink_config_set_text(struct iolink_config *config, const char *key, const char *value);
void iolink_config_unset(struct iolink_config *config, enum iolink_key key);
void iolink_config_merge(struct iolink_config *config, const struct iolink_config *from);
bool iolink_config_has(const struct iolink_config *config, enum iolink_key key);
uint32_t iolink_config_get(const struct iolink_config *config, enum iolink_key key);
/* NULL for a key that is not set or does not hold octets. */
const uint8_t *iolink_config_get_octets(const struct iolink_config *config, enum iolink_key key,
					size_t *len);
int iolink_config_get_text(const struct iolink_config *config, enum iolink_key key, char *text,
			   size_t size);

/* Status of ports: snapshots. Anybody may look. */

struct iolink_status_list *iolink_list_ports(struct iolink_context *ctx);
void iolink_status_list_free(struct iolink_status_list *list);
size_t iolink_status_list_get_count(const struct iolink_status_list *list);
const struct iolink_status *iolink_status_list_get(const struct iolink_status_list *list,
						   size_t index);

/* By number, name, device node, label or hardware path. */
int iolink_find_port(struct iolink_context *ctx, const char *what, uint32_t *id);
struct iolink_status *iolink_read_status(struct iolink_context *ctx, uint32_t id);
/* States are a set such as IOLINK_STATE_BIT(IOLINK_STATE_OPERATE). Fails with ETIMEDOUT. */
#define IOLINK_STATE_BIT(state) (UINT32_C(1) << (state))
struct iolink_status *iolink_wait_state(struct iolink_context *ctx, uint32_t id, uint32_t states,
					int64_t timeout_ns);
struct iolink_status *iolink_status_copy(const struct iolink_status *status);
void iolink_status_free(struct iolink_status *status);

uint32_t iolink_status_get_id(const struct iolink_status *status);
const char *iolink_status_get_name(const struct iolink_status *status);
/* NULL if the board gives none. */
const char *iolink_status_get_label(const struct iolink_status *status);
const char *iolink_status_get_path(const struct iolink_status *status);
uint32_t iolink_status_get_controller_id(const struct iolink_status *status);
uint32_t iolink_status_get_channel(const struct iolink_status *status);
bool iolink_status_is_class_b(const struct iolink_status *status);
uint32_t iolink_status_get_caps(const struct iolink_status *status);
uint32_t iolink_status_get_offloads_supported(const struct iolink_status *status);
const struct iolink_config *iolink_status_get_config(const struct iolink_status *status);
enum iolink_state iolink_status_get_state(const struct iolink_status *status);
enum iolink_reason iolink_status_get_reason(const struct iolink_status *status);
enum iolink_step iolink_status_get_step(const struct iolink_status *status);
uint32_t iolink_status_get_generation(const struct iolink_status *status);
bool iolink_status_is_powered(const struct iolink_status *status);
bool iolink_status_is_owned(const struct iolink_status *status);
uint32_t iolink_status_get_owner_pid(const struct iolink_status *status);
bool iolink_status_has_outputs_enabled(const struct iolink_status *status);
bool iolink_status_is_locked(const struct iolink_status *status);
bool iolink_status_is_supervised(const struct iolink_status *status);
/* NULL while no device is identified, or no cycles run. */
const struct iolink_device *iolink_status_get_device(const struct iolink_status *status);
const struct iolink_timing *iolink_status_get_timing(const struct iolink_status *status);
size_t iolink_status_get_fault_count(const struct iolink_status *status);
const struct iolink_event *iolink_status_get_fault(const struct iolink_status *status,
						   size_t index);
uint32_t iolink_status_get_faults_dropped(const struct iolink_status *status);
uint64_t iolink_status_get_event_seq(const struct iolink_status *status);
/* Counters count from 0; past the last one the name is NULL. */
const char *iolink_counter_name(size_t index);
int iolink_status_get_counter(const struct iolink_status *status, const char *name,
			      uint64_t *value);

uint32_t iolink_device_get_vendor_id(const struct iolink_device *device);
uint32_t iolink_device_get_device_id(const struct iolink_device *device);
uint32_t iolink_device_get_function_id(const struct iolink_device *device);
uint8_t iolink_device_get_revision(const struct iolink_device *device);
enum iolink_rate iolink_device_get_rate(const struct iolink_device *device);
uint32_t iolink_device_get_min_cycle_us(const struct iolink_device *device);
bool iolink_device_has_isdu(const struct iolink_device *device);
bool iolink_device_has_sio(const struct iolink_device *device);
size_t iolink_device_get_pdin_len(const struct iolink_device *device);
size_t iolink_device_get_pdout_len(const struct iolink_device *device);
uint32_t iolink_device_get_pdin_bits(const struct iolink_device *device);
uint32_t iolink_device_get_pdout_bits(const struct iolink_device *device);
/* An enum iolink_mseq, or -1 if there is none. */
int iolink_device_get_preoperate_mseq(const struct iolink_device *device);
int iolink_device_get_operate_mseq(const struct iolink_device *device);
size_t iolink_device_get_preoperate_od_len(const struct iolink_device *device);
size_t iolink_device_get_operate_od_len(const struct iolink_device *device);
#define IOLINK_PAGE_LEN 16
const uint8_t *iolink_device_get_page1(const struct iolink_device *device);

uint32_t iolink_timing_get_cycle_us(const struct iolink_timing *timing);
uint32_t iolink_timing_get_period_ns(const struct iolink_timing *timing);
enum iolink_pacing iolink_timing_get_pacing(const struct iolink_timing *timing);
uint32_t iolink_timing_get_multiple(const struct iolink_timing *timing);
bool iolink_timing_is_in_sync(const struct iolink_timing *timing);
bool iolink_timing_is_bus_overloaded(const struct iolink_timing *timing);

/* Controllers: snapshots. */

struct iolink_controller_list *iolink_list_controllers(struct iolink_context *ctx);
void iolink_controller_list_free(struct iolink_controller_list *list);
size_t iolink_controller_list_get_count(const struct iolink_controller_list *list);
const struct iolink_controller *
iolink_controller_list_get(const struct iolink_controller_list *list, size_t index);
struct iolink_controller *iolink_read_controller(struct iolink_context *ctx, uint32_t id);
void iolink_controller_free(struct iolink_controller *controller);

uint32_t iolink_controller_get_id(const struct iolink_controller *controller);
const char *iolink_controller_get_name(const struct iolink_controller *controller);
const char *iolink_controller_get_driver(const struct iolink_controller *controller);
const char *iolink_controller_get_model(const struct iolink_controller *controller);
uint32_t iolink_controller_get_port_count(const struct iolink_controller *controller);
enum iolink_reason iolink_controller_get_reason(const struct iolink_controller *controller);
const char *iolink_controller_get_bus_name(const struct iolink_controller *controller);
uint32_t iolink_controller_get_bus_load(const struct iolink_controller *controller);
const struct iolink_config *
iolink_controller_get_config(const struct iolink_controller *controller);

/* Changes. Those by id need CAP_NET_ADMIN or the right to write /dev/iolinkN. */

/**
 * enum iolink_change_flag - how to make a change
 * @IOLINK_CHANGE_FORCE: even if it disturbs outputs that another client owns
 */
enum iolink_change_flag {
	IOLINK_CHANGE_FORCE = 1,
};

int iolink_configure(struct iolink_context *ctx, uint32_t id, const struct iolink_config *config,
		     unsigned int flags);
/* The argument is the off time in ms (0 for the default), the generation to release, or 0. */
int iolink_act(struct iolink_context *ctx, uint32_t id, enum iolink_action action,
	       uint32_t argument, unsigned int flags);
int iolink_post_event(struct iolink_context *ctx, uint32_t id, uint32_t generation,
		      uint8_t qualifier, uint16_t code);
int iolink_configure_controller(struct iolink_context *ctx, uint32_t id,
				const struct iolink_config *config);

int iolink_port_configure(struct iolink_port *port, const struct iolink_config *config,
			  unsigned int flags);
int iolink_port_act(struct iolink_port *port, enum iolink_action action, uint32_t argument,
		    unsigned int flags);
int iolink_port_post_event(struct iolink_port *port, uint32_t generation, uint8_t qualifier,
			   uint16_t code);

/* Events and the monitor */

/**
 * enum iolink_event_mode - bits 7-6 of a qualifier
 * @IOLINK_EVENT_SINGLE: it happened once
 * @IOLINK_EVENT_DISAPPEARS: a condition has ended
 * @IOLINK_EVENT_APPEARS: a condition has begun
 */
enum iolink_event_mode {
	IOLINK_EVENT_SINGLE = 1,
	IOLINK_EVENT_DISAPPEARS,
	IOLINK_EVENT_APPEARS,
};

/**
 * enum iolink_event_type - bits 5-4 of a qualifier
 * @IOLINK_EVENT_NOTIFICATION: for information
 * @IOLINK_EVENT_WARNING: work goes on
 * @IOLINK_EVENT_ERROR: work is impaired
 */
enum iolink_event_type {
	IOLINK_EVENT_NOTIFICATION = 1,
	IOLINK_EVENT_WARNING,
	IOLINK_EVENT_ERROR,
};

/**
 * enum iolink_event_source - bit 3 of a qualifier
 * @IOLINK_EVENT_FROM_DEVICE: the device
 * @IOLINK_EVENT_FROM_PORT: the master's port
 */
enum iolink_event_source {
	IOLINK_EVENT_FROM_DEVICE,
	IOLINK_EVENT_FROM_PORT,
};

uint8_t iolink_port_qualifier(enum iolink_event_mode mode, enum iolink_event_type type);
uint64_t iolink_event_get_seq(const struct iolink_event *event);
uint64_t iolink_event_get_time_ns(const struct iolink_event *event);
uint32_t iolink_event_get_generation(const struct iolink_event *event);
uint8_t iolink_event_get_qualifier(const struct iolink_event *event);
uint16_t iolink_event_get_code(const struct iolink_event *event);
enum iolink_event_mode iolink_event_get_mode(const struct iolink_event *event);
enum iolink_event_type iolink_event_get_type(const struct iolink_event *event);
enum iolink_event_source iolink_event_get_source(const struct iolink_event *event);

/**
 * enum iolink_notification_kind - what a monitor reports
 * @IOLINK_PORT_ADDED: a port has appeared; with its status
 * @IOLINK_PORT_CHANGED: its state, reason or configuration has changed; with its status
 * @IOLINK_PORT_REMOVED: it has gone; with its last status
 * @IOLINK_PORT_EVENT: an event, with the number of those lost before it
 * @IOLINK_MONITOR_OVERRUN: notifications of any port were lost: list the ports again
 */
enum iolink_notification_kind {
	IOLINK_PORT_ADDED,
	IOLINK_PORT_CHANGED,
	IOLINK_PORT_REMOVED,
	IOLINK_PORT_EVENT,
	IOLINK_MONITOR_OVERRUN,
};

struct iolink_monitor *iolink_monitor_open(struct iolink_context *ctx);
void iolink_monitor_close(struct iolink_monitor *monitor);
int iolink_monitor_set_buffer_size(struct iolink_monitor *monitor, size_t size);
int iolink_monitor_get_fd(const struct iolink_monitor *monitor);
/* Returns 1 and a notification that lasts until the next read, or 0 when the time is up. */
int iolink_monitor_read(struct iolink_monitor *monitor,
			const struct iolink_notification **notification, int64_t timeout_ns);

enum iolink_notification_kind iolink_notification_get_kind(const struct iolink_notification *ntf);
uint32_t iolink_notification_get_port_id(const struct iolink_notification *ntf);
const struct iolink_status *iolink_notification_get_status(const struct iolink_notification *ntf);
const struct iolink_event *iolink_notification_get_event(const struct iolink_notification *ntf);
uint64_t iolink_notification_get_lost(const struct iolink_notification *ntf);

/* An open port */

/**
 * enum iolink_open_flag - how to open a port
 * @IOLINK_OPEN_WRITE: for claims, outputs, parameter writes and changes
 */
enum iolink_open_flag {
	IOLINK_OPEN_WRITE = 1,
};

struct iolink_port *iolink_port_open(struct iolink_context *ctx, uint32_t id, unsigned int flags);
void iolink_port_close(struct iolink_port *port);
uint32_t iolink_port_get_id(const struct iolink_port *port);
struct iolink_context *iolink_port_get_context(const struct iolink_port *port);
/* Bits of enum iolink_claim: the outputs, the parameter lock, the role of supervisor. */
int iolink_port_claim(struct iolink_port *port, uint32_t claims);
int iolink_port_unclaim(struct iolink_port *port, uint32_t claims);
/* Returns bits of enum iolink_notice, or 0 when the time is up. */
int iolink_port_read_notices(struct iolink_port *port, uint32_t *generation, int64_t timeout_ns);
/* Readable while samples wait, and while a reply or a notice waits. */
int iolink_port_get_sample_fd(const struct iolink_port *port);
int iolink_port_get_reply_fd(struct iolink_port *port);

/* Lasts until the next call for this port. */
const struct iolink_info *iolink_port_read_info(struct iolink_port *port);
enum iolink_state iolink_info_get_state(const struct iolink_info *info);
enum iolink_reason iolink_info_get_reason(const struct iolink_info *info);
uint32_t iolink_info_get_generation(const struct iolink_info *info);
uint32_t iolink_info_get_cycle_us(const struct iolink_info *info);
uint32_t iolink_info_get_claims(const struct iolink_info *info);
size_t iolink_info_get_in_len(const struct iolink_info *info);
size_t iolink_info_get_out_len(const struct iolink_info *info);

/* Samples */

struct iolink_sample_buffer *iolink_sample_buffer_new(size_t capacity);
void iolink_sample_buffer_free(struct iolink_sample_buffer *buffer);
size_t iolink_sample_buffer_get_capacity(const struct iolink_sample_buffer *buffer);
size_t iolink_sample_buffer_get_count(const struct iolink_sample_buffer *buffer);
const struct iolink_sample *iolink_sample_buffer_get(const struct iolink_sample_buffer *buffer,
						     size_t index);

int iolink_port_set_queue(struct iolink_port *port, uint32_t depth, uint32_t watermark);
/* Waits for the watermark. Returns the number of samples, or 0 if none came in time. */
int iolink_port_read_samples(struct iolink_port *port, struct iolink_sample_buffer *buffer,
			     int64_t timeout_ns);
/* No system call. The sample lasts until the next such call for this port. */
const struct iolink_sample *iolink_port_read_newest(struct iolink_port *port);
int iolink_ports_read_newest(struct iolink_port *const *ports, size_t count,
			     struct iolink_sample_buffer *buffer);

enum iolink_validity iolink_sample_get_validity(const struct iolink_sample *sample);
uint32_t iolink_sample_get_flags(const struct iolink_sample *sample);
uint32_t iolink_sample_get_generation(const struct iolink_sample *sample);
uint64_t iolink_sample_get_seq(const struct iolink_sample *sample);
uint64_t iolink_sample_get_start_ns(const struct iolink_sample *sample);
uint64_t iolink_sample_get_end_ns(const struct iolink_sample *sample);
uint64_t iolink_sample_get_next_ns(const struct iolink_sample *sample);
const uint8_t *iolink_sample_get_in(const struct iolink_sample *sample, size_t *len);
const uint8_t *iolink_sample_get_out(const struct iolink_sample *sample, size_t *len);

/*
 * Outputs, after claiming IOLINK_CLAIM_OUTPUTS. Writes go to the link that was enabled. After a
 * lost link or a missed watchdog they fail until the caller enables the outputs again.
 */

/* The generation is that of the link whose device the caller has checked; it is never 0. */
int iolink_port_enable_outputs(struct iolink_port *port, uint32_t generation, const void *data,
			       size_t len, uint32_t watchdog_us);
int iolink_port_write_outputs(struct iolink_port *port, const void *data, size_t len);
int iolink_port_disable_outputs(struct iolink_port *port);
int iolink_port_schedule_outputs(struct iolink_port *port, const void *data, size_t len,
				 uint64_t time_ns);
int iolink_port_unschedule_outputs(struct iolink_port *port, uint64_t time_ns);
int iolink_ports_schedule_outputs(struct iolink_port *const *ports, const void *const *data,
				  const size_t *lens, size_t count, uint64_t time_ns);

/* Parameters. A refusal by the device is EREMOTEIO. A timeout or a signal cancels the request. */

/* Returns the number of octets; IOLINK_ISDU_MAX is room for any. */
int iolink_port_read_parameter(struct iolink_port *port, uint16_t index, uint8_t subindex,
			       void *data, size_t size, int64_t timeout_ns);
int iolink_port_write_parameter(struct iolink_port *port, uint16_t index, uint8_t subindex,
				const void *data, size_t len, int64_t timeout_ns);
void iolink_port_pin_requests(struct iolink_port *port, uint32_t generation);

int iolink_port_submit_read(struct iolink_port *port, uint16_t index, uint8_t subindex,
			    uint64_t *id);
int iolink_port_submit_write(struct iolink_port *port, uint16_t index, uint8_t subindex,
			     const void *data, size_t len, uint64_t *id);
int iolink_port_cancel(struct iolink_port *port, uint64_t id);
/* Id 0 is any. Returns 1 and a reply that lasts until the next read, or 0 when the time is up. */
int iolink_port_read_reply(struct iolink_port *port, uint64_t id, const struct iolink_reply **reply,
			   int64_t timeout_ns);

/* Fails as the blocking call would have, if the request has failed. */
int iolink_reply_check(const struct iolink_reply *reply);
uint64_t iolink_reply_get_id(const struct iolink_reply *reply);
uint32_t iolink_reply_get_generation(const struct iolink_reply *reply);
bool iolink_reply_is_write(const struct iolink_reply *reply);
uint16_t iolink_reply_get_index(const struct iolink_reply *reply);
uint8_t iolink_reply_get_subindex(const struct iolink_reply *reply);
enum iolink_result iolink_reply_get_result(const struct iolink_reply *reply);
uint16_t iolink_reply_get_error_type(const struct iolink_reply *reply);
const uint8_t *iolink_reply_get_data(const struct iolink_reply *reply, size_t *len);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* LIBIOLINK_H */
