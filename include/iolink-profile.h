/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libiolink: devices that describe themselves, by the Smart Sensor Profile (SSP) and the Common
 * Profile. The conventions are those of iolink.h, and:
 *
 * - A profile is what one device declares; a record is one of its data objects, made of fields.
 *   Neither needs a kernel. A sensor joins them to one link of a port, which has to outlive it.
 * - A channel is a measurement, from 1 to 4. A signal is a switching signal, numbered as the
 *   device does for a teach: SSCm.n is IOLINK_SIGNAL(m, n), so 1, 2, 11, 12 and so on.
 * - Lists count from 0. Past the end they give NULL, or 0 for an ID, a signal or a command.
 */
#ifndef LIBIOLINK_PROFILE_H
#define LIBIOLINK_PROFILE_H

#include <iolink-iodd.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct iolink_field;
struct iolink_object;
struct iolink_profile;
struct iolink_record;
struct iolink_sensor;

#define IOLINK_SIGNAL(m, n) (10 * ((m)-1) + (n))
/* For a teach only, and optional in a device: the vendor's choice of signal, and all of them. */
#define IOLINK_SIGNAL_DEFAULT 0
#define IOLINK_SIGNAL_ALL     255

/* Names */

/**
 * enum iolink_profile_enum - an enumeration of this header whose values have names
 * @IOLINK_PROFILE_ENUM_ID: profile IDs, as "ssp-4.1.1", and function classes, as "uncertainty"
 * @IOLINK_PROFILE_ENUM_COMMAND: system commands, as "teach_sp1"
 * @IOLINK_PROFILE_ENUM_FIELD_KIND: &enum iolink_field_kind
 * @IOLINK_PROFILE_ENUM_FIELD_STATUS: &enum iolink_field_status
 * @IOLINK_PROFILE_ENUM_LOGIC: "high" (0) and "low" (1) active
 * @IOLINK_PROFILE_ENUM_MODE: "deactivated" (0), "single_point", "window" and "two_point" (3)
 * @IOLINK_PROFILE_ENUM_TEACH_STATE: &enum iolink_teach_state
 * @IOLINK_PROFILE_ENUM_TEACH_METHOD: &enum iolink_teach_method
 * @IOLINK_PROFILE_ENUM_TEACH_STEP: one bit of &enum iolink_teach_step
 * @IOLINK_PROFILE_ENUM_ACTIVITY: &enum iolink_sensor_activity
 * @IOLINK_PROFILE_ENUM_DEVICE_STATUS: "ok" (0), "maintenance", "out_of_specification",
 *	"functional_check" and "failure" (4)
 */
enum iolink_profile_enum {
	IOLINK_PROFILE_ENUM_ID,
	IOLINK_PROFILE_ENUM_COMMAND,
	IOLINK_PROFILE_ENUM_FIELD_KIND,
	IOLINK_PROFILE_ENUM_FIELD_STATUS,
	IOLINK_PROFILE_ENUM_LOGIC,
	IOLINK_PROFILE_ENUM_MODE,
	IOLINK_PROFILE_ENUM_TEACH_STATE,
	IOLINK_PROFILE_ENUM_TEACH_METHOD,
	IOLINK_PROFILE_ENUM_TEACH_STEP,
	IOLINK_PROFILE_ENUM_ACTIVITY,
	IOLINK_PROFILE_ENUM_DEVICE_STATUS,
};

/* Never NULL: a value without a name is "vendor" in a vendor's range, and "unknown" elsewhere. */
const char *iolink_profile_enum_name(enum iolink_profile_enum type, uint32_t value);
const char *iolink_profile_enum_text(enum iolink_profile_enum type, uint32_t value);
int iolink_profile_enum_at(enum iolink_profile_enum type, size_t index, uint32_t *value);
/* A name in any case and with '-' for '_', or a number. The context may be NULL. */
int iolink_profile_parse_enum(struct iolink_context *ctx, enum iolink_profile_enum type,
			      const char *text, uint32_t *value);
/* As "ssc2.1" or "2.1"; "2" is SSC1.2. Also "default" and "all". */
int iolink_profile_parse_signal(struct iolink_context *ctx, const char *text, unsigned int *signal);

/* What the specifications say of an ID. From 0x8000 on it is a function class. */

#define IOLINK_PROFILE_FIRST_COMMON 0x4000
#define IOLINK_PROFILE_FIRST_CLASS  0x8000

bool iolink_profile_id_is_known(uint16_t id);
bool iolink_profile_id_is_deprecated(uint16_t id);
/* The classes that are part of a profile, which a device does not list; and those it may add. */
uint16_t iolink_profile_id_get_class(uint16_t id, size_t index);
uint16_t iolink_profile_id_get_extension(uint16_t id, size_t index);

/* A profile: the IDs that one device lists, and what follows from them. Unknown IDs are kept. */

struct iolink_profile *iolink_profile_new(struct iolink_context *ctx, const uint16_t *ids,
					  size_t count);
/* From the octets of index 0x0d. */
struct iolink_profile *iolink_profile_parse(struct iolink_context *ctx, const void *data,
					    size_t len);
void iolink_profile_free(struct iolink_profile *profile);
/* What else the device tells: descriptors (0x0e, 0x0f), and units and scales (0x4080 on). */
int iolink_profile_set_object(struct iolink_profile *profile, uint16_t index, const void *data,
			      size_t len);
int iolink_profile_set_pd_bits(struct iolink_profile *profile, enum iolink_direction direction,
			       uint32_t bits);

/* As listed: in the device's order, with any duplicates. */
uint16_t iolink_profile_get_id(const struct iolink_profile *profile, size_t index);
/* Listed, or a class that is part of a listed profile. */
bool iolink_profile_has(const struct iolink_profile *profile, uint16_t id);
/* The listed profile that gives the process data its layout, or 0. */
uint16_t iolink_profile_get_sensor_id(const struct iolink_profile *profile);
unsigned int iolink_profile_get_channel_count(const struct iolink_profile *profile);
unsigned int iolink_profile_get_signal(const struct iolink_profile *profile, size_t index);
/* The system commands that the device has to know. */
uint8_t iolink_profile_get_command(const struct iolink_profile *profile, size_t index);
/* An entry of index 0x0e or 0x0f, as given to the profile. ENOENT past the last one. */
int iolink_profile_get_descriptor(const struct iolink_profile *profile,
				  enum iolink_direction direction, size_t index, unsigned int *type,
				  unsigned int *bits, unsigned int *offset);
/* The same as the profile demands it. A set of Booleans (type 1) may be longer. */
int iolink_profile_get_required_descriptor(const struct iolink_profile *profile,
					   enum iolink_direction direction, size_t index,
					   unsigned int *type, unsigned int *bits,
					   unsigned int *offset);
/* What breaks the rules in the list or the descriptors, each as a line. Decoding may still work. */
const char *iolink_profile_get_problem(const struct iolink_profile *profile, size_t index);

/* The parameters that a profile demands or allows, by ascending index. */

/**
 * enum iolink_index - where the profiles keep their parameters
 * @IOLINK_INDEX_SYSTEM_COMMAND: SystemCommand
 * @IOLINK_INDEX_PROFILES: ProfileCharacteristic
 * @IOLINK_INDEX_PDIN_DESCRIPTOR: PDInputDescriptor
 * @IOLINK_INDEX_PDOUT_DESCRIPTOR: PDOutputDescriptor
 * @IOLINK_INDEX_VENDOR_NAME: VendorName
 * @IOLINK_INDEX_VENDOR_TEXT: VendorText
 * @IOLINK_INDEX_PRODUCT_NAME: ProductName
 * @IOLINK_INDEX_PRODUCT_ID: ProductID
 * @IOLINK_INDEX_PRODUCT_TEXT: ProductText
 * @IOLINK_INDEX_SERIAL_NUMBER: SerialNumber
 * @IOLINK_INDEX_HARDWARE_REVISION: HardwareRevision
 * @IOLINK_INDEX_FIRMWARE_REVISION: FirmwareRevision
 * @IOLINK_INDEX_APPLICATION_TAG: ApplicationSpecificTag
 * @IOLINK_INDEX_FUNCTION_TAG: FunctionTag
 * @IOLINK_INDEX_LOCATION_TAG: LocationTag
 * @IOLINK_INDEX_PRODUCT_URI: ProductURI
 * @IOLINK_INDEX_DEVICE_STATUS: DeviceStatus
 * @IOLINK_INDEX_DETAILED_STATUS: DetailedDeviceStatus
 * @IOLINK_INDEX_SSC_PARAM: the setpoint of SSP 2.1 to 2.6
 * @IOLINK_INDEX_SSC_CONFIG: the logic of SSP 1.1 to 2.6
 * @IOLINK_INDEX_TEACH_SELECT: TeachSelect
 * @IOLINK_INDEX_TEACH_RESULT: TeachResult
 * @IOLINK_INDEX_WINDOW_SIZE: the width of a taught window
 * @IOLINK_INDEX_MDC_DESCRIPTOR: range, unit and scale of channel 1; the other channels follow
 */
enum iolink_index {
	IOLINK_INDEX_SYSTEM_COMMAND = 0x02,
	IOLINK_INDEX_PROFILES = 0x0d,
	IOLINK_INDEX_PDIN_DESCRIPTOR = 0x0e,
	IOLINK_INDEX_PDOUT_DESCRIPTOR = 0x0f,
	IOLINK_INDEX_VENDOR_NAME = 0x10,
	IOLINK_INDEX_VENDOR_TEXT = 0x11,
	IOLINK_INDEX_PRODUCT_NAME = 0x12,
	IOLINK_INDEX_PRODUCT_ID = 0x13,
	IOLINK_INDEX_PRODUCT_TEXT = 0x14,
	IOLINK_INDEX_SERIAL_NUMBER = 0x15,
	IOLINK_INDEX_HARDWARE_REVISION = 0x16,
	IOLINK_INDEX_FIRMWARE_REVISION = 0x17,
	IOLINK_INDEX_APPLICATION_TAG = 0x18,
	IOLINK_INDEX_FUNCTION_TAG = 0x19,
	IOLINK_INDEX_LOCATION_TAG = 0x1a,
	IOLINK_INDEX_PRODUCT_URI = 0x1b,
	IOLINK_INDEX_DEVICE_STATUS = 0x24,
	IOLINK_INDEX_DETAILED_STATUS = 0x25,
	IOLINK_INDEX_SSC_PARAM = 0x38,
	IOLINK_INDEX_SSC_CONFIG = 0x39,
	IOLINK_INDEX_TEACH_SELECT = 0x3a,
	IOLINK_INDEX_TEACH_RESULT = 0x3b,
	IOLINK_INDEX_WINDOW_SIZE = 0x407f,
	IOLINK_INDEX_MDC_DESCRIPTOR = 0x4080,
};

const struct iolink_object *iolink_profile_get_object(const struct iolink_profile *profile,
						      size_t position);
const struct iolink_object *iolink_profile_find_object(const struct iolink_profile *profile,
						       uint16_t index);
/* The indexes of a signal's setpoints and of its configuration; 0 if it has none. */
uint16_t iolink_profile_get_param_index(const struct iolink_profile *profile, unsigned int signal);
uint16_t iolink_profile_get_config_index(const struct iolink_profile *profile, unsigned int signal);

uint16_t iolink_object_get_index(const struct iolink_object *object);
/* The specification's, as "SSC1.2Config". */
const char *iolink_object_get_name(const struct iolink_object *object);
/* Bits of enum iolink_access. */
unsigned int iolink_object_get_access(const struct iolink_object *object);
bool iolink_object_is_mandatory(const struct iolink_object *object);
size_t iolink_object_get_min_len(const struct iolink_object *object);
size_t iolink_object_get_max_len(const struct iolink_object *object);

/* Records. They do not need their profile once they are made, and only making one allocates. */

/* Fails with ENOENT if nothing known gives a layout, and EMSGSIZE if the length contradicts it. */
struct iolink_record *iolink_profile_new_pd(const struct iolink_profile *profile,
					    enum iolink_direction direction);
/* For the objects from index 0x38 on, the system command and the device status. */
struct iolink_record *iolink_profile_new_parameter(const struct iolink_profile *profile,
						   uint16_t index);
/* All parameters of a signal: "sp1", "sp2", "logic", "mode", "hysteresis" and "window_size". */
struct iolink_record *iolink_profile_new_switching(const struct iolink_profile *profile,
						   unsigned int signal);
void iolink_record_free(struct iolink_record *record);

/* Fails with EMSGSIZE for a wrong length; then, as without @valid, no field has a value. */
int iolink_record_decode(struct iolink_record *record, const void *data, size_t len, bool valid);
int iolink_record_decode_sample(struct iolink_record *record, const struct iolink_sample *sample);
/* As decoded and then set; all zero at first. For iolink_port_write_outputs(), among others. */
const uint8_t *iolink_record_get_octets(const struct iolink_record *record, size_t *len);
const struct iolink_field *iolink_record_get_field(const struct iolink_record *record,
						   size_t index);
const struct iolink_field *iolink_record_find_field(const struct iolink_record *record,
						    const char *id);
/* In the field's unit; as it is sent; and as "low", "12.5", "12.5 °C" or "raw:125". */
int iolink_record_set_value(struct iolink_record *record, const char *id, double value);
int iolink_record_set_raw(struct iolink_record *record, const char *id, double raw);
int iolink_record_set_text(struct iolink_record *record, const char *id, const char *text);
/* The signal, 0 or 1, that these switching parameters give next. @previous is -1 at power-up. */
int iolink_record_predict_signal(const struct iolink_record *switching, double raw, int previous);

/**
 * enum iolink_field_kind - what a field holds, and its IDs
 * @IOLINK_FIELD_MEASUREMENT: "mdc1" to "mdc4"; "pdv1" and on where only descriptors are known
 * @IOLINK_FIELD_SIGNAL: "ssc1.1" and on; "bit0" and on where only descriptors are known
 * @IOLINK_FIELD_UNCERTAINTY: "uncertain1" and on: the channel works at its margin
 * @IOLINK_FIELD_CONTROL: "csc1" and on: 1 switches the channel's sensing element off
 * @IOLINK_FIELD_VENDOR: "vendor1" and on: bits that the profile leaves to the vendor
 * @IOLINK_FIELD_PARAMETER: an item of a parameter, as "sp1" or "logic"
 */
enum iolink_field_kind {
	IOLINK_FIELD_MEASUREMENT,
	IOLINK_FIELD_SIGNAL,
	IOLINK_FIELD_UNCERTAINTY,
	IOLINK_FIELD_CONTROL,
	IOLINK_FIELD_VENDOR,
	IOLINK_FIELD_PARAMETER,
};

/**
 * enum iolink_field_status - whether a field has a value; numbered as ValueStatus in a PLC
 * @IOLINK_FIELD_OK: "ok"
 * @IOLINK_FIELD_INVALID: "pd_invalid": the data is marked invalid, or there is none yet
 * @IOLINK_FIELD_NO_DATA: "no_data": the sensor cannot measure, or is switched off
 * @IOLINK_FIELD_ABOVE_RANGE: "oor_pos"
 * @IOLINK_FIELD_BELOW_RANGE: "oor_neg"
 * @IOLINK_FIELD_NOT_PERMITTED: "not_permitted": a value that the profile forbids
 */
enum iolink_field_status {
	IOLINK_FIELD_OK,
	IOLINK_FIELD_INVALID,
	IOLINK_FIELD_NO_DATA,
	IOLINK_FIELD_ABOVE_RANGE,
	IOLINK_FIELD_BELOW_RANGE,
	IOLINK_FIELD_NOT_PERMITTED,
};

/* A field lasts as long as its record, and always tells of the record's present octets. */
const char *iolink_field_get_id(const struct iolink_field *field);
enum iolink_field_kind iolink_field_get_kind(const struct iolink_field *field);
/* 0 where there is none. */
unsigned int iolink_field_get_channel(const struct iolink_field *field);
unsigned int iolink_field_get_signal(const struct iolink_field *field);
/* From the lowest bit of the last octet, as in an IODD. */
uint32_t iolink_field_get_bit_offset(const struct iolink_field *field);
uint32_t iolink_field_get_bit_length(const struct iolink_field *field);
bool iolink_field_is_float(const struct iolink_field *field);
/* 0 and NULL while the channel's descriptor is not known. */
uint32_t iolink_field_get_unit_code(const struct iolink_field *field);
const char *iolink_field_get_unit(const struct iolink_field *field);

enum iolink_field_status iolink_field_get_status(const struct iolink_field *field);
/* The number as it is sent, whatever the status. A double holds each of them exactly. */
double iolink_field_get_raw(const struct iolink_field *field);
int iolink_field_get_scale(const struct iolink_field *field);
/* raw * 10^scale. Unless the status is ok: NaN, the substitute, and the substitute for raw. */
double iolink_field_get_value(const struct iolink_field *field);
double iolink_field_get_value_or(const struct iolink_field *field, double substitute);
double iolink_field_get_raw_or(const struct iolink_field *field, double substitute);
/* The name of a logic, mode, state or command; else NULL. */
const char *iolink_field_get_text(const struct iolink_field *field);
/* Exact and without the unit, as "23.45", "low" or "no_data". Returns the length. */
#define IOLINK_FIELD_TEXT_SIZE 64
int iolink_field_format(const struct iolink_field *field, char *text, size_t size);

/*
 * A sensor: any device on a port, with whatever profiles it has. It runs one job at a time, and
 * each call with flags is a job. After the link that it was made for, jobs fail with ENOLINK.
 */

/**
 * enum iolink_sensor_flag - how to run a job
 * @IOLINK_SENSOR_NOWAIT: only start it; iolink_sensor_wait() carries it on and gives the result
 * @IOLINK_SENSOR_BACKUP: end a change with ParamDownloadStore, so that the device asks for a backup
 * @IOLINK_SENSOR_AUTO_APPLY: apply a two value teach as soon as it has both points
 */
enum iolink_sensor_flag {
	IOLINK_SENSOR_NOWAIT = 1,
	IOLINK_SENSOR_BACKUP = 2,
	IOLINK_SENSOR_AUTO_APPLY = 4,
};

/**
 * enum iolink_sensor_activity - what a sensor is doing
 * @IOLINK_SENSOR_IDLE: "idle": no job runs, and no teach is open
 * @IOLINK_SENSOR_READING: "reading"
 * @IOLINK_SENSOR_WRITING: "writing"
 * @IOLINK_SENSOR_TEACHING: "teaching": a step runs
 * @IOLINK_SENSOR_WAITING: "waiting": no job runs, and a teach waits for its next step
 * @IOLINK_SENSOR_APPLYING: "applying"
 * @IOLINK_SENSOR_CANCELLING: "cancelling"
 * @IOLINK_SENSOR_BACKING_UP: "backing_up"
 */
enum iolink_sensor_activity {
	IOLINK_SENSOR_IDLE,
	IOLINK_SENSOR_READING,
	IOLINK_SENSOR_WRITING,
	IOLINK_SENSOR_TEACHING,
	IOLINK_SENSOR_WAITING,
	IOLINK_SENSOR_APPLYING,
	IOLINK_SENSOR_CANCELLING,
	IOLINK_SENSOR_BACKING_UP,
};

/* Sends nothing to the device. Freeing cancels an open teach, and waits for that. */
struct iolink_sensor *iolink_sensor_new(struct iolink_port *port);
void iolink_sensor_free(struct iolink_sensor *sensor);
uint32_t iolink_sensor_get_generation(const struct iolink_sensor *sensor);
/* For each job; 30 s at first. */
void iolink_sensor_set_timeout(struct iolink_sensor *sensor, int64_t timeout_ns);
/* Readable when iolink_sensor_wait() has work to do. It includes the port's reply descriptor. */
int iolink_sensor_get_fd(struct iolink_sensor *sensor);
/* Returns 1 when the job is done or there is none, 0 while it runs, or -1 if it has failed. */
int iolink_sensor_wait(struct iolink_sensor *sensor, int64_t timeout_ns);
/* Ends the job that runs and any open teach, on the device too. */
int iolink_sensor_cancel(struct iolink_sensor *sensor, unsigned int flags);
enum iolink_sensor_activity iolink_sensor_get_activity(const struct iolink_sensor *sensor);

/* Reads the profile, which lasts until the next discovery. With no list it has no IDs. */
int iolink_sensor_discover(struct iolink_sensor *sensor, unsigned int flags);
const struct iolink_profile *iolink_sensor_get_profile(const struct iolink_sensor *sensor);

/* Common Profile. These need no discovery. Identifying includes the diagnosis. */
int iolink_sensor_identify(struct iolink_sensor *sensor, unsigned int flags);
int iolink_sensor_diagnose(struct iolink_sensor *sensor, unsigned int flags);
/* Of an index from 0x10 to 0x1b, as the device sent it: escape it. NULL if it has none. */
const char *iolink_sensor_get_text(const struct iolink_sensor *sensor, enum iolink_index index);
/* The code with which the device has last refused one of the indexes up to 0x25, or 0. */
uint16_t iolink_sensor_get_refusal(const struct iolink_sensor *sensor, enum iolink_index index);
/* Fails with ENODATA if the device has none. */
int iolink_sensor_get_device_status(const struct iolink_sensor *sensor);
/* The pending events of the detailed status. ENOENT past the last one. */
int iolink_sensor_get_detail(const struct iolink_sensor *sensor, size_t index, uint8_t *qualifier,
			     uint16_t *code);
/* The diagnosis has been read, and has nothing to report. */
bool iolink_sensor_is_ok(const struct iolink_sensor *sensor);
/* NULL leaves a tag alone. A function or location tag that the device lacks is only a refusal. */
int iolink_sensor_write_tags(struct iolink_sensor *sensor, const char *application,
			     const char *function, const char *location, unsigned int flags);
int iolink_sensor_locate(struct iolink_sensor *sensor, bool flash, unsigned int flags);

/* Switching parameters and teach. These need a discovery, and fail with ENOTSUP beyond it. */
int iolink_sensor_read_switching(struct iolink_sensor *sensor, unsigned int signal,
				 unsigned int flags);
/* Writes the fields that were set in a record from iolink_profile_new_switching(). */
int iolink_sensor_write_switching(struct iolink_sensor *sensor, const struct iolink_record *changes,
				  unsigned int flags);
/* As read back by the newest read, write or teach; until the next of them starts. Or NULL. */
const struct iolink_record *iolink_sensor_get_switching(const struct iolink_sensor *sensor);

/**
 * enum iolink_teach_method - how to teach, and which setpoint; numbered as TeachMode in a PLC
 * @IOLINK_TEACH_SINGLE: "single": SP1 from the present value
 * @IOLINK_TEACH_TWO_VALUE: "two_value": SP1 from two points
 * @IOLINK_TEACH_DYNAMIC: "dynamic": SP1 from all values between a start and a stop
 * @IOLINK_TEACH_SINGLE_SP2: "single_sp2"
 * @IOLINK_TEACH_TWO_VALUE_SP2: "two_value_sp2"
 * @IOLINK_TEACH_DYNAMIC_SP2: "dynamic_sp2"
 * @IOLINK_TEACH_WINDOW: "window": both setpoints, around the present value
 */
enum iolink_teach_method {
	IOLINK_TEACH_SINGLE = 1,
	IOLINK_TEACH_TWO_VALUE = 2,
	IOLINK_TEACH_DYNAMIC = 3,
	IOLINK_TEACH_SINGLE_SP2 = 11,
	IOLINK_TEACH_TWO_VALUE_SP2 = 12,
	IOLINK_TEACH_DYNAMIC_SP2 = 13,
	IOLINK_TEACH_WINDOW = 21,
};

/**
 * enum iolink_teach_step - a step of a teach
 * @IOLINK_TEACH_FIRST: "first": take the value or the first point, or start
 * @IOLINK_TEACH_SECOND: "second": take the second point, or stop
 * @IOLINK_TEACH_APPLY: "apply": make the setpoint from both points
 * @IOLINK_TEACH_CANCEL: "cancel": leave the setpoints as they were
 */
enum iolink_teach_step {
	IOLINK_TEACH_FIRST = 1,
	IOLINK_TEACH_SECOND = 2,
	IOLINK_TEACH_APPLY = 4,
	IOLINK_TEACH_CANCEL = 8,
};

/**
 * enum iolink_teach_state - what the device reports of its teach
 * @IOLINK_TEACH_IDLE: "idle"
 * @IOLINK_TEACH_SUCCESS: "success", of SP1
 * @IOLINK_TEACH_SP2_SUCCESS: "sp2_success"
 * @IOLINK_TEACH_SP12_SUCCESS: "sp12_success"
 * @IOLINK_TEACH_WAITING: "wait_for_command"
 * @IOLINK_TEACH_BUSY: "busy"
 * @IOLINK_TEACH_ERROR: "error"
 */
enum iolink_teach_state {
	IOLINK_TEACH_IDLE,
	IOLINK_TEACH_SUCCESS,
	IOLINK_TEACH_SP2_SUCCESS,
	IOLINK_TEACH_SP12_SUCCESS,
	IOLINK_TEACH_WAITING,
	IOLINK_TEACH_BUSY,
	IOLINK_TEACH_ERROR = 7,
};

/* The system command of a step, or 0 if the profile lacks the method or the method the step. */
uint8_t iolink_profile_get_teach_command(const struct iolink_profile *profile,
					 enum iolink_teach_method method,
					 enum iolink_teach_step step);

/*
 * A teach fails with EREMOTEIO if the device refuses a command, EDOM if it rejects what it has
 * measured and ENOLINK if it is lost. After ETIMEDOUT or EINTR it has been cancelled on the device.
 */

/* Opens a teach. The flags for backup and automatic apply hold for all its steps. */
int iolink_sensor_begin_teach(struct iolink_sensor *sensor, unsigned int signal,
			      enum iolink_teach_method method, unsigned int flags);
/* The teach is over when no step is allowed any more. Fails with EPERM for one that is not. */
int iolink_sensor_step_teach(struct iolink_sensor *sensor, enum iolink_teach_step step,
			     unsigned int flags);
/* Opens a teach and runs its first step: all of a single value, window or timed dynamic teach. */
int iolink_sensor_teach(struct iolink_sensor *sensor, unsigned int signal,
			enum iolink_teach_method method, unsigned int flags);
/* The first step of a dynamic teach then stops it after this time. 0, as at first, for by hand. */
void iolink_sensor_set_teach_timer(struct iolink_sensor *sensor, int64_t duration_ns);
/* Bits of enum iolink_teach_step: the steps that are allowed now, and the points that are taken. */
unsigned int iolink_sensor_get_teach_steps(const struct iolink_sensor *sensor);
unsigned int iolink_sensor_get_teach_points(const struct iolink_sensor *sensor);
enum iolink_teach_state iolink_sensor_get_teach_state(const struct iolink_sensor *sensor);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* LIBIOLINK_PROFILE_H */
