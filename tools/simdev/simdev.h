/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SIMDEV_H
#define SIMDEV_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * DOC: The simulated device
 *
 * The device side of IO-Link, with no I/O, clock or locking of its own. The
 * caller reports what happens on the line, with times in nanoseconds on any
 * clock, and gets the replies back::
 *
 *	struct simdev_config config;
 *	struct simdev_reply reply;
 *	struct simdev dev;
 *
 *	simdev_config_defaults(&config);
 *	config.identity.pd_in_bits = 32;
 *	simdev_init(&dev, &config);
 *	simdev_add_string(&dev, 0x10, SIMDEV_RO, "A vendor", 64);
 *	simdev_power(&dev, now, true);
 *	simdev_wakeup(&dev, now);
 *	simdev_frame(&dev, now, SIMDEV_COM2, message, len, &reply);
 *	...
 *	simdev_destroy(&dev);
 *
 * wire.h does this for a port of the kernel's simulator.
 *
 * No code is shared with the master, so that their mistakes cannot cancel out.
 * What a master must not do is counted, see simdev_violations().
 */

#define SIMDEV_COM1 4800
#define SIMDEV_COM2 38400
#define SIMDEV_COM3 230400

#define SIMDEV_V1_0 0x10
#define SIMDEV_V1_1 0x11

#define SIMDEV_PD_MAX	      32
#define SIMDEV_OD_MAX	      32
#define SIMDEV_REPLY_MAX      80
#define SIMDEV_PAGE_SIZE      16
#define SIMDEV_DATA_MAX	      232
#define SIMDEV_ISDU_MAX	      238
#define SIMDEV_RAW_ISDU_MAX   256
#define SIMDEV_COMPATIBLE_MAX 8
#define SIMDEV_EVENT_SLOTS    6
#define SIMDEV_EVENT_MEMORY   (1 + 3 * SIMDEV_EVENT_SLOTS)
#define SIMDEV_EVENT_QUEUE    64
#define SIMDEV_CONDITIONS_MAX 16

#define SIMDEV_CYCLE_MAX_US 132800

#define SIMDEV_NEVER   UINT64_MAX
#define SIMDEV_FOREVER (-1)

/* An event's qualifier is one mode, one type and the instance. */
#define SIMDEV_EVENT_MODE	  0xc0
#define SIMDEV_EVENT_SINGLE	  0x40
#define SIMDEV_EVENT_DISAPPEARS	  0x80
#define SIMDEV_EVENT_APPEARS	  0xc0
#define SIMDEV_EVENT_TYPE	  0x30
#define SIMDEV_EVENT_NOTIFICATION 0x10
#define SIMDEV_EVENT_WARNING	  0x20
#define SIMDEV_EVENT_ERROR	  0x30
#define SIMDEV_EVENT_APPLICATION  0x04

/* ErrorTypes. Functions that return one return 0 for success. */
#define SIMDEV_ERR_REFUSED	   0x8000
#define SIMDEV_ERR_NO_INDEX	   0x8011
#define SIMDEV_ERR_NO_SUBINDEX	   0x8012
#define SIMDEV_ERR_NOT_NOW	   0x8020
#define SIMDEV_ERR_DEVICE_CONTROL  0x8022
#define SIMDEV_ERR_DENIED	   0x8023
#define SIMDEV_ERR_RANGE	   0x8030
#define SIMDEV_ERR_TOO_HIGH	   0x8031
#define SIMDEV_ERR_TOO_LOW	   0x8032
#define SIMDEV_ERR_TOO_LONG	   0x8033
#define SIMDEV_ERR_TOO_SHORT	   0x8034
#define SIMDEV_ERR_NO_COMMAND	   0x8035
#define SIMDEV_ERR_COMMAND_NOT_NOW 0x8036
#define SIMDEV_ERR_CONFLICT	   0x8040
#define SIMDEV_ERR_INCONSISTENT	   0x8041
/* Not an ErrorType: &simdev_ops.request leaves this one to the dictionary. */
#define SIMDEV_PASS (-1)

enum simdev_index {
	SIMDEV_INDEX_COMMAND = 0x02,
	SIMDEV_INDEX_STORAGE = 0x03,
	SIMDEV_INDEX_LOCKS = 0x0c,
	SIMDEV_INDEX_VENDOR_NAME = 0x10,
	SIMDEV_INDEX_VENDOR_TEXT = 0x11,
	SIMDEV_INDEX_PRODUCT_NAME = 0x12,
	SIMDEV_INDEX_PRODUCT_ID = 0x13,
	SIMDEV_INDEX_PRODUCT_TEXT = 0x14,
	SIMDEV_INDEX_SERIAL = 0x15,
	SIMDEV_INDEX_HARDWARE_REVISION = 0x16,
	SIMDEV_INDEX_FIRMWARE_REVISION = 0x17,
	SIMDEV_INDEX_APPLICATION_TAG = 0x18,
	SIMDEV_INDEX_FUNCTION_TAG = 0x19,
	SIMDEV_INDEX_LOCATION_TAG = 0x1a,
	SIMDEV_INDEX_ERROR_COUNT = 0x20,
	SIMDEV_INDEX_DEVICE_STATUS = 0x24,
	SIMDEV_INDEX_DETAILED_STATUS = 0x25,
	SIMDEV_INDEX_PD_IN = 0x28,
	SIMDEV_INDEX_PD_OUT = 0x29,
};

enum simdev_reset {
	SIMDEV_DEVICE_RESET = 0x80,
	SIMDEV_APPLICATION_RESET = 0x81,
	SIMDEV_FACTORY_RESET = 0x82,
	SIMDEV_BACK_TO_BOX = 0x83,
};

/* The code of the event that asks for an upload. */
#define SIMDEV_UPLOAD_REQUEST 0xff91

/* For simdev_enable(). A lock has the value of its bit in DeviceAccessLocks. */
enum simdev_feature {
	SIMDEV_LOCK_PARAMETERS = 0x01,
	SIMDEV_LOCK_STORAGE = 0x02,
	SIMDEV_LOCK_LOCAL = 0x04,
	SIMDEV_BLOCKS = 0x100,
	SIMDEV_STORAGE = 0x200,
};

enum simdev_block {
	SIMDEV_BLOCK_NONE,
	SIMDEV_BLOCK_UPLOAD,
	SIMDEV_BLOCK_DOWNLOAD,
};

enum simdev_mode {
	SIMDEV_OFF,
	SIMDEV_BOOTING,
	SIMDEV_SIO,
	SIMDEV_AWAKE, /* woken, and no valid message yet */
	SIMDEV_STARTUP,
	SIMDEV_PREOPERATE,
	SIMDEV_OPERATE,
};

/**
 * enum simdev_violation - what a master did wrong
 * @SIMDEV_BAD_CHECKSUM: wrong checksum; a corrupting wire causes this too
 * @SIMDEV_BAD_LENGTH: the message is too long or too short for its type
 * @SIMDEV_BAD_TYPE: a type foreign to the mode. Retrying a mode command whose
 *	reply was lost is not counted, although it has the same effect.
 * @SIMDEV_BAD_CHANNEL: the process channel outside interleaved mode
 * @SIMDEV_BAD_FILL: unused octets of a page, diagnosis or PD write are not 0
 * @SIMDEV_BAD_INTERLEAVE: no alternation, or PD offsets out of order
 * @SIMDEV_BAD_PAGE_WRITE: a write to a read-only address of page 1
 * @SIMDEV_BAD_COMMAND: a MasterCommand unknown to this mode or revision
 * @SIMDEV_BAD_CYCLE: OPERATE with a MasterCycleTime that is unwritten, reserved
 *	or below MinCycleTime
 * @SIMDEV_BAD_FLOW: wrong FlowCTRL, or a transfer left without ABORT
 * @SIMDEV_NO_IDLE: a request follows a response with no IDLE between
 * @SIMDEV_BAD_ISDU: wrong service, length, index form or CHKPDU; index 0 or 1
 * @SIMDEV_NO_ISDU: ISDU traffic in STARTUP, or to a device without ISDU
 * @SIMDEV_EVENT_UNREAD: events were acknowledged before all were read
 * @SIMDEV_BAD_STORAGE: a DS_Command that is reserved, ends what has not been
 *	started, or comes while data storage is locked
 * @SIMDEV_STORAGE_FOREIGN: during data storage, a request that is no part of it
 * @SIMDEV_STORAGE_INCOMPLETE: an End in place of Break, although an object of
 *	the list was left out or refused
 * @SIMDEV_VIOLATION_KINDS: the number of kinds
 */
enum simdev_violation {
	SIMDEV_BAD_CHECKSUM,
	SIMDEV_BAD_LENGTH,
	SIMDEV_BAD_TYPE,
	SIMDEV_BAD_CHANNEL,
	SIMDEV_BAD_FILL,
	SIMDEV_BAD_INTERLEAVE,
	SIMDEV_BAD_PAGE_WRITE,
	SIMDEV_BAD_COMMAND,
	SIMDEV_BAD_CYCLE,
	SIMDEV_BAD_FLOW,
	SIMDEV_NO_IDLE,
	SIMDEV_BAD_ISDU,
	SIMDEV_NO_ISDU,
	SIMDEV_EVENT_UNREAD,
	SIMDEV_BAD_STORAGE,
	SIMDEV_STORAGE_FOREIGN,
	SIMDEV_STORAGE_INCOMPLETE,
	SIMDEV_VIOLATION_KINDS,
};

/**
 * struct simdev_identity - what may change when the master rewrites the IDs
 * @revision: RevisionID. Anything above %SIMDEV_V1_0 behaves as V1.1.
 * @device_id: DeviceID, 1 to 0xffffff
 * @min_cycle_us: MinCycleTime; must have a code. 0 is "not stated".
 * @pd_in_bits: 0 to 16, or whole octets up to 256
 * @pd_out_bits: likewise
 * @preoperate_od: OD octets in PREOPERATE: 1, 2, 8 or 32; 0 for the fewest
 * @operate_od: the same for OPERATE
 * @interleaved: interleave although the revision is V1.1. A V1.0 device does so
 *	whenever its process data needs it.
 * @isdu: the device has ISDU
 * @sio: the device drives C/Q in SIO mode
 */
struct simdev_identity {
	uint8_t revision;
	uint32_t device_id;
	uint32_t min_cycle_us;
	unsigned int pd_in_bits;
	unsigned int pd_out_bits;
	unsigned int preoperate_od;
	unsigned int operate_od;
	bool interleaved;
	bool isdu;
	bool sio;
};

/**
 * struct simdev_config - the kind of device
 * @rate: %SIMDEV_COM1, %SIMDEV_COM2 or %SIMDEV_COM3
 * @vendor_id: VendorID
 * @function_id: FunctionID
 * @identity: after power-on
 * @compatible: taken on when the master writes their RevisionID and DeviceID
 * @compatible_count: entries in @compatible
 * @v1_0_event_details: as V1.0, use StatusCode type 2 instead of type 1
 * @reply_delay_bits: t_A; the standard allows 1 to 10
 * @reply_gap_bits: t2; the standard allows 0 to 3
 * @boot_us: from power-on until a wake-up is noticed
 * @dsio_us: T_DSIO
 * @fallback_us: T_FBD; 0 for four cycles, within 50 to 500 ms
 * @watchdog_us: outputs drop after this long with no valid message, until the
 *	next one; 0 for four cycles, but at least 100 ms
 * @busy_us: from the end of an ISDU request until its response is ready
 * @sio_sample_us: period of &simdev_ops.sample in SIO mode; 0 for never
 */
struct simdev_config {
	uint32_t rate;
	uint16_t vendor_id;
	uint16_t function_id;
	struct simdev_identity identity;
	struct simdev_identity compatible[SIMDEV_COMPATIBLE_MAX];
	unsigned int compatible_count;
	bool v1_0_event_details;
	unsigned int reply_delay_bits;
	unsigned int reply_gap_bits;
	uint32_t boot_us;
	uint32_t dsio_us;
	uint32_t fallback_us;
	uint32_t watchdog_us;
	uint32_t busy_us;
	uint32_t sio_sample_us;
};

/**
 * struct simdev_format - an M-sequence type
 * @type: the type bits of CKT
 * @od: OD octets
 * @pd_in: input octets in each reply
 * @pd_out: output octets in each message
 * @interleaved: process data travels in messages of its own instead
 */
struct simdev_format {
	uint8_t type;
	uint8_t od;
	uint8_t pd_in;
	uint8_t pd_out;
	bool interleaved;
};

/**
 * struct simdev_reply - the answer to one message
 * @len: octets in @data; 0 for silence
 * @delay_bits: t_A
 * @gap_bits: t2
 * @data: the octets, CKS included
 */
struct simdev_reply {
	size_t len;
	unsigned int delay_bits;
	unsigned int gap_bits;
	uint8_t data[SIMDEV_REPLY_MAX];
};

/**
 * struct simdev_request - one access to the dictionary
 * @write: a write rather than a read
 * @index: index
 * @subindex: subindex
 * @len: octets in @data; the result of a read
 * @data: what is written; the result of a read
 */
struct simdev_request {
	bool write;
	uint16_t index;
	uint8_t subindex;
	size_t len;
	uint8_t data[SIMDEV_DATA_MAX];
};

struct simdev;

/**
 * struct simdev_ops - the application. Every member is optional.
 * @sample: the input is about to be sent; call simdev_set_input()
 * @output: output data arrived, or its validity changed
 * @mode: &simdev.mode changed from @old
 * @request: sees every ISDU request, once, before the dictionary does. Returns
 *	0, an ErrorType or %SIMDEV_PASS. May wrap simdev_access().
 * @reply: sees every message at the right rate with its finished reply, and may
 *	change that in any way. simdev_seal_reply() mends the checksum.
 */
struct simdev_ops {
	void (*sample)(struct simdev *dev);
	void (*output)(struct simdev *dev);
	void (*mode)(struct simdev *dev, enum simdev_mode old);
	int (*request)(struct simdev *dev, struct simdev_request *req);
	void (*reply)(struct simdev *dev, const uint8_t *msg, size_t len,
		      struct simdev_reply *reply);
};

/**
 * struct simdev_faults - misbehaviour on purpose; change it at any time
 * @ignore_wakeups: miss this many wake-up pulses
 * @drop_replies: act on this many messages but stay silent
 * @corrupt_replies: send this many replies with a wrong checksum
 * @busy_replies: answer "busy" this many more times
 * @page1_mask: bit N set: address N reads as @page1[N]. Only what is reported
 *	changes, not how the device behaves.
 * @page1: see @page1_mask
 * @response_len: if not 0, the next ISDU request is carried out but answered by
 *	this many octets of @response. Cleared when used.
 * @response: see @response_len, and simdev_raw_response()
 * @read_fill: what follows OD[0] in page and diagnosis reads
 * @flag_in_ack: the reply to an event acknowledgement still has the event flag
 * @deaf_when_communicating: notice a wake-up in SIO mode only
 * @forget_conditions: do not announce standing warnings and errors again when
 *	communication restarts
 * @storage_list: refuse this many reads of an index list
 * @storage_read: refuse the Nth object of every upload, counted from 1
 * @storage_write: the same for every download
 * @storage_command: refuse this DS_Command
 * @storage_size: if not 0, report this as Data_Storage_Size
 * @storage_locked: if not 0, data storage is locked whatever the locks say
 *
 * The five counts run down to 0, unless they are %SIMDEV_FOREVER.
 */
struct simdev_faults {
	int ignore_wakeups;
	int drop_replies;
	int corrupt_replies;
	int busy_replies;
	uint16_t page1_mask;
	uint8_t page1[SIMDEV_PAGE_SIZE];
	size_t response_len;
	uint8_t response[SIMDEV_RAW_ISDU_MAX];
	uint8_t read_fill;
	bool flag_in_ack;
	bool deaf_when_communicating;
	bool forget_conditions;
	int storage_list;
	int storage_read;
	int storage_write;
	int storage_command;
	int storage_size;
	int storage_locked;
};

/**
 * struct simdev_stats - counters since simdev_init(); may be cleared
 * @wakeups: pulses that were noticed
 * @frames: valid messages
 * @startups: entries into STARTUP
 * @early_frames: valid messages sooner than T_initcyc, or than 99 % of
 *	MasterCycleTime, after the previous one. Not a violation, since a host
 *	without real-time behaviour causes them too.
 * @late_frames: in OPERATE, later than 110 % of MasterCycleTime
 * @requests: ISDU requests carried out
 * @aborts: ISDU transfers ended by ABORT
 * @events_acked: acknowledgements that cleared the event flag
 * @events_lost: events refused because the queue was full
 * @watchdog_trips: times that the watchdog dropped valid outputs
 * @storage_commands: writes of DS_Command, refused ones too
 * @uploads: data storage uploads that were ended properly
 * @downloads: data storage downloads that took effect
 * @storage_breaks: DS_Break commands
 * @upload_requests: events that asked for an upload
 * @violations: by &enum simdev_violation
 */
struct simdev_stats {
	uint64_t wakeups;
	uint64_t frames;
	uint64_t startups;
	uint64_t early_frames;
	uint64_t late_frames;
	uint64_t requests;
	uint64_t aborts;
	uint64_t events_acked;
	uint64_t events_lost;
	uint64_t watchdog_trips;
	uint64_t storage_commands;
	uint64_t uploads;
	uint64_t downloads;
	uint64_t storage_breaks;
	uint64_t upload_requests;
	uint64_t violations[SIMDEV_VIOLATION_KINDS];
};

enum simdev_rights {
	SIMDEV_RO = 1,
	SIMDEV_WO = 2,
	SIMDEV_RW = SIMDEV_RO | SIMDEV_WO,
};

enum simdev_kind {
	SIMDEV_OCTETS,
	SIMDEV_UNSIGNED,
	SIMDEV_SIGNED,
};

struct simdev_value {
	size_t len;
	uint8_t data[SIMDEV_DATA_MAX];
};

struct simdev_object;

typedef int (*simdev_write_fn)(struct simdev *dev, struct simdev_object *obj, const uint8_t *data,
			       size_t len);

/**
 * struct simdev_object - an entry of the dictionary
 * @index: index
 * @subindex: 0 for a plain object. Where an index has only other subindexes it
 *	is a record, and subindex 0 stands for all of them in a row.
 * @rights: what the master may do
 * @kind: numbers are big-endian, and checked against @min and @max
 * @min_len: shortest write
 * @max_len: longest write
 * @min: least number
 * @max: greatest number
 * @value: the present content
 * @initial: what simdev_restore_objects() puts back
 * @refresh: optional; brings @value up to date before a read
 * @write: optional; gets a write that has passed all checks, before it is
 *	stored. Returns 0 or an ErrorType. No block holds such a write back.
 * @check: optional; judges octets of the right length, and changes nothing
 * @not_stored: keep it out of data storage although it is readable and writable
 * @listed: it is in the index list. This and the next four are the core's.
 * @transferred: the present upload or download has had it
 * @is_staged: the open block has written it
 * @staged: what that has written
 * @staged_error: the ErrorType that this would have got outside a block, or 0
 * @priv: for the callbacks
 * @next: the entry with the next higher index and subindex
 */
struct simdev_object {
	uint16_t index;
	uint8_t subindex;
	enum simdev_rights rights;
	enum simdev_kind kind;
	size_t min_len;
	size_t max_len;
	int64_t min;
	int64_t max;
	struct simdev_value value;
	struct simdev_value initial;
	void (*refresh)(struct simdev *dev, struct simdev_object *obj);
	simdev_write_fn write;
	int (*check)(const struct simdev_object *obj, const uint8_t *data);
	bool not_stored;
	bool listed;
	bool transferred;
	bool is_staged;
	struct simdev_value staged;
	int staged_error;
	void *priv;
	struct simdev_object *next;
};

struct simdev_event {
	uint8_t qualifier;
	uint16_t code;
};

/* The next five structures are private to the core. */
struct simdev_link {
	struct simdev_format preoperate;
	struct simdev_format operate;
	uint8_t page1[SIMDEV_PAGE_SIZE];
	uint64_t mode_deadline;
	uint64_t watchdog_deadline;
	uint64_t watchdog_ns;
	uint64_t sample_deadline;
	uint64_t last_frame;
	uint64_t least_spacing;
	uint64_t most_spacing;
	bool foreign_expected;
	bool outputs_enabled;
	bool outputs_expired; /* by the watchdog, and none have come since */
	enum {
		SIMDEV_BOX_OPEN,
		SIMDEV_BOX_CLOSING,
		SIMDEV_BOX_CLOSED,
	} box;
};

struct simdev_storage {
	bool active; /* the open block is one of data storage */
	bool held_back; /* an upload request waits for the lock to open */
	int accesses;
};

struct simdev_interleave {
	bool started;
	uint8_t last_mc;
	uint8_t next_mc;
	uint8_t in[SIMDEV_PD_MAX];
	uint8_t out[SIMDEV_PD_MAX];
};

struct simdev_isdu {
	enum {
		SIMDEV_ISDU_IDLE,
		SIMDEV_ISDU_REQUEST,
		SIMDEV_ISDU_WAIT,
		SIMDEV_ISDU_RESPONSE,
		SIMDEV_ISDU_FAILED,
	} state;
	uint8_t last_mc;
	uint8_t last_od[SIMDEV_OD_MAX];
	uint8_t count;
	bool raw;
	size_t len;
	size_t pos;
	size_t end;
	uint64_t ready;
	uint8_t buf[SIMDEV_ISDU_MAX + SIMDEV_OD_MAX];
};

struct simdev_events {
	struct simdev_event queue[SIMDEV_EVENT_QUEUE];
	unsigned int head;
	unsigned int queued;
	struct simdev_event conditions[SIMDEV_CONDITIONS_MAX];
	uint16_t error_count;
	uint8_t memory[SIMDEV_EVENT_MEMORY];
	uint8_t raw[SIMDEV_EVENT_MEMORY];
	uint32_t unread;
	bool raw_waiting;
	bool flag;
	bool told_invalid;
};

/**
 * struct simdev - a device
 * @ops: the application, or NULL; set it after simdev_init()
 * @priv: for the application
 * @faults: writable
 * @stats: writable
 * @config: the times, @config.reply_delay_bits and @config.reply_gap_bits may
 *	be changed at any time
 * @page2: direct parameter page 2; writable
 * @upload_flag: DS_UPLOAD_FLAG, which outlasts power; writable
 * @identity: the one in use. This and all that follow are read-only.
 * @now: the latest time that the caller has given
 * @mode: communication mode
 * @master_cycle_us: MasterCycleTime as written, or 0
 * @pd_in_len: octets in @pd_in
 * @pd_out_len: octets in @pd_out
 * @pd_in: see simdev_set_input()
 * @pd_in_valid: see simdev_set_input_valid()
 * @pd_out: the last output data received, valid or not; zero outside OPERATE
 *	and while the watchdog has tripped
 * @pd_out_valid: an actuator would act on @pd_out
 * @objects: the dictionary
 * @features: see simdev_enable()
 * @block: the block that is open, by system command or by data storage
 */
struct simdev {
	const struct simdev_ops *ops;
	void *priv;
	struct simdev_faults faults;
	struct simdev_stats stats;
	struct simdev_config config;
	uint8_t page2[SIMDEV_PAGE_SIZE];
	bool upload_flag;

	struct simdev_identity identity;
	uint64_t now;
	enum simdev_mode mode;
	uint32_t master_cycle_us;
	size_t pd_in_len;
	size_t pd_out_len;
	uint8_t pd_in[SIMDEV_PD_MAX];
	bool pd_in_valid;
	uint8_t pd_out[SIMDEV_PD_MAX];
	bool pd_out_valid;
	struct simdev_object *objects;
	unsigned int features;
	enum simdev_block block;

	/* private: */
	struct simdev_link link;
	struct simdev_interleave interleave;
	struct simdev_isdu isdu;
	struct simdev_events events;
	struct simdev_storage storage;
};

/* Configuration */

/*
 * The default device of the IO-Link test specification: COM2, V1.1, 4 ms, ISDU,
 * one octet each way, two OD octets in PREOPERATE, IDs 0xfde8 and 0x002bd2.
 */
void simdev_config_defaults(struct simdev_config *config);
/* NULL if such a device can exist, otherwise why not. */
const char *simdev_config_check(const struct simdev_config *config);
/* The OPERATE type and its code, or why there is none. */
const char *simdev_operate_format(const struct simdev_identity *identity,
				  struct simdev_format *format, uint8_t *code);
/* The time of a cycle time octet; 0 if it is reserved. */
uint32_t simdev_cycle_us(uint8_t code);
/* The octet of the shortest cycle of at least @us, or -1 if there is none. */
int simdev_cycle_code(uint32_t us);

/* Life and line */

/*
 * The device starts unpowered, with valid input of all zeros and the objects
 * 0x20, 0x24, 0x25, 0x28 and 0x29. Returns 0, -EINVAL or -ENOMEM.
 */
int simdev_init(struct simdev *dev, const struct simdev_config *config);
void simdev_destroy(struct simdev *dev);
/* Power-off loses rewritten IDs and all events. The dictionary is kept. */
void simdev_power(struct simdev *dev, uint64_t now, bool on);
void simdev_wakeup(struct simdev *dev, uint64_t now);
/* A message that starts at @now. Returns @reply->len, which is 0 for silence. */
size_t simdev_frame(struct simdev *dev, uint64_t now, uint32_t rate, const uint8_t *msg, size_t len,
		    struct simdev_reply *reply);
/* Let time pass. The three calls above do so themselves. */
void simdev_advance(struct simdev *dev, uint64_t now);
/*
 * When the mode changes or a sample is due with no message, or %SIMDEV_NEVER.
 * The watchdog is left out: call simdev_advance() before looking at outputs.
 */
uint64_t simdev_deadline(const struct simdev *dev);
/* Compute the checksum of a reply again. */
void simdev_seal_reply(struct simdev_reply *reply);

/* The sum of &simdev_stats.violations. A correct master keeps it at 0. */
uint64_t simdev_violations(const struct simdev *dev);
const char *simdev_violation_name(enum simdev_violation kind);
const char *simdev_mode_name(enum simdev_mode mode);

/* Process data */

/* Takes &simdev.pd_in_len octets in wire order. */
void simdev_set_input(struct simdev *dev, const uint8_t *data);
void simdev_set_input_valid(struct simdev *dev, bool valid);

/* Events */

/*
 * Queue an event; up to six travel together. One that appears stands in the
 * device status until it disappears. Returns 0 or -ENOBUFS.
 */
int simdev_raise_event(struct simdev *dev, uint8_t qualifier, uint16_t code);
/*
 * Show exactly this event memory next: a StatusCode, then up to 18 octets.
 * Returns 0, -EINVAL, or -EBUSY while the last one has not been shown.
 */
int simdev_raise_raw(struct simdev *dev, const uint8_t *memory, size_t len);
/* True until the master has acknowledged everything that was raised. */
bool simdev_events_pending(const struct simdev *dev);
/* True if this warning or error has appeared and not disappeared. */
bool simdev_condition_stands(const struct simdev *dev, uint16_t code);
/* Copies those that stand, at most %SIMDEV_CONDITIONS_MAX, and returns their number. */
size_t simdev_conditions(const struct simdev *dev, struct simdev_event *conditions);
/* 0 (good) to 4 (failure), as in index 0x24. */
uint8_t simdev_device_status(const struct simdev *dev);

/* The dictionary */

/*
 * Add a copy of @object, in place of any entry with its index and subindex. Its
 * value becomes the initial one. All four return the entry, which lasts as long
 * as the device, or NULL for impossible lengths or lack of memory.
 */
struct simdev_object *simdev_add_object(struct simdev *dev, const struct simdev_object *object);
/* @len octets now (zeros if @data is NULL); writes may have 0 to @max_len. */
struct simdev_object *simdev_add_octets(struct simdev *dev, uint16_t index,
					enum simdev_rights rights, const void *data, size_t len,
					size_t max_len);
struct simdev_object *simdev_add_string(struct simdev *dev, uint16_t index,
					enum simdev_rights rights, const char *text,
					size_t max_len);
/* A number of 1 to 8 octets, signed if @min is negative. */
struct simdev_object *simdev_add_number(struct simdev *dev, uint16_t index,
					enum simdev_rights rights, size_t len, int64_t value,
					int64_t min, int64_t max);
/* Add index 2, whose writes go to @handler. Returns 0 or -ENOMEM. */
int simdev_add_commands(struct simdev *dev, simdev_write_fn handler);
void simdev_remove_index(struct simdev *dev, uint16_t index);
struct simdev_object *simdev_find_object(const struct simdev *dev, uint16_t index,
					 uint8_t subindex);
bool simdev_has_index(const struct simdev *dev, uint16_t index);
bool simdev_same_value(const struct simdev_value *a, const struct simdev_value *b);
int64_t simdev_get_number(const struct simdev_object *obj);
void simdev_set_number(struct simdev_object *obj, int64_t value);
/* 0 if the object can hold these octets, otherwise an ErrorType. */
int simdev_check_value(const struct simdev_object *obj, const uint8_t *data, size_t len);
/* Put the initial value back into every writable object. */
void simdev_restore_objects(struct simdev *dev);
/* Read or write as the master would. Returns 0 or an ErrorType. */
int simdev_access(struct simdev *dev, struct simdev_request *req);
/* Answer the next request with exactly these octets. Returns 0 or -EINVAL. */
int simdev_raw_response(struct simdev *dev, const uint8_t *octets, size_t len);

/* Blocks, locks and data storage */

/*
 * Switch on a set of &enum simdev_feature, once, after the objects have been
 * added. The index list has all that are readable and writable, in lists of 70.
 * Index 2, with the resets, and index 12 are added if they are needed and
 * missing. Returns 0, -EALREADY or -ENOMEM.
 */
int simdev_enable(struct simdev *dev, unsigned int features);
/* As after a change on the device itself: set the flag and raise the event. */
void simdev_request_upload(struct simdev *dev);
/* False while a block is open, or the lock on local parameterisation is set. */
bool simdev_local_change_allowed(const struct simdev *dev);
uint32_t simdev_storage_size(const struct simdev *dev);
uint32_t simdev_storage_checksum(const struct simdev *dev);
/*
 * Carry out application reset, factory reset or back to box, after which the
 * device is silent until it loses power. Returns 0 or an ErrorType.
 */
int simdev_reset(struct simdev *dev, uint8_t command);
/*
 * The two halves of a write, for an application that judges values itself. The
 * first applies blocks and locks, and returns %SIMDEV_PASS if the request is to
 * go on. The second takes the application's @verdict, an ErrorType or 0: within
 * a download, all but a wrong length waits for the end.
 */
int simdev_admit(struct simdev *dev, const struct simdev_request *req);
int simdev_store(struct simdev *dev, struct simdev_object *obj, const struct simdev_value *value,
		 int verdict);

#endif /* SIMDEV_H */
