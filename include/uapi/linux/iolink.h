/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The character device of an IO-Link port, /dev/iolinkN.
 *
 * Every structure has one layout for 32-bit and 64-bit programs. Reserved
 * fields and unknown flags must be zero, or the call fails with EINVAL.
 */
#ifndef _UAPI_LINUX_IOLINK_H
#define _UAPI_LINUX_IOLINK_H

#include <linux/const.h>
#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * DOC: character device
 *
 * An open file holds what belongs to one client, and closing it ends all of
 * that: a queue of samples, parameter requests, and claims. Claims and
 * parameter writes need a file that is open for writing (else EBADF).
 *
 * read() returns whole &struct iolink_cdev_sample records, oldest first, of the
 * cycles since the file was opened. It blocks until as many are queued as the
 * watermark says or the buffer holds; with O_NONBLOCK it returns what there is.
 * A full queue drops its oldest sample. A buffer too small for one is EINVAL.
 * As in poll(), a signal handler ends the wait with EINTR, also with SA_RESTART.
 *
 * poll() gives EPOLLIN at the watermark or when validity has changed, EPOLLPRI
 * while a finished request or a notice waits, and EPOLLHUP | EPOLLERR once the
 * port is gone. From then on calls fail with ENODEV.
 *
 * mmap() of one page at offset 0, read-only, gives &struct iolink_cdev_snapshot.
 */

#define IOLINK_PD_MAX	32 /* octets of process data each way */
#define IOLINK_ISDU_MAX 232 /* octets of one parameter */

#define IOLINK_FILES_MAX       64 /* open files of a port; EMFILE */
#define IOLINK_QUEUE_DEFAULT   64 /* samples that a new file queues */
#define IOLINK_QUEUE_MAX       16384
#define IOLINK_REQUESTS_MAX    64 /* unfetched requests of a file; EAGAIN */
#define IOLINK_SCHEDULED_MAX   16 /* scheduled outputs of a port; ENOSPC */
#define IOLINK_WATCHDOG_MAX_US 600000000

/**
 * enum iolink_validity - whether the input of a sample may be used
 * @IOLINK_VALID: it may
 * @IOLINK_INVALID_BY_DEVICE: the device marks it invalid
 * @IOLINK_INVALID_DISTURBED: a part of an interleaved input had to be repeated
 * @IOLINK_INVALID_NO_LINK: the exchange has ended, or not begun; the sample has
 *	no octets, and the reason of the port says why
 * @IOLINK_INVALID_NO_SUPPLY: L+ of a digital input has tripped, so its level
 *	says nothing about the sensor
 */
enum iolink_validity {
	IOLINK_VALID,
	IOLINK_INVALID_BY_DEVICE,
	IOLINK_INVALID_DISTURBED,
	IOLINK_INVALID_NO_LINK,
	IOLINK_INVALID_NO_SUPPLY,
};

/**
 * enum iolink_sample_flag - circumstances of a sample
 * @IOLINK_SAMPLE_OVERRUN: this file's queue dropped samples before this one;
 *	the sequence numbers say how many
 * @IOLINK_SAMPLE_RETRIED: the M-sequence had to be repeated
 * @IOLINK_SAMPLE_MISSED: the host missed a cycle before this one
 * @IOLINK_SAMPLE_IN_SYNC: a synchronous port started this cycle on its deadline
 * @IOLINK_SAMPLE_TAI: times are of CLOCK_TAI rather than CLOCK_MONOTONIC
 * @IOLINK_SAMPLE_OUT_VALID: the device takes the outputs as valid
 * @IOLINK_SAMPLE_OUT_ENABLED: the outputs are their owner's, not the fail-safe
 * @IOLINK_SAMPLE_OUT_NEW: they were written since the cycle before
 * @IOLINK_SAMPLE_OUT_LATE: a scheduled output left a cycle or more after its time
 * @IOLINK_SAMPLE_OUT_OVERRUN: a scheduled output was replaced by another one for
 *	the same cycle, and never left
 */
enum iolink_sample_flag {
	IOLINK_SAMPLE_OVERRUN = _BITUL(0),
	IOLINK_SAMPLE_RETRIED = _BITUL(1),
	IOLINK_SAMPLE_MISSED = _BITUL(2),
	IOLINK_SAMPLE_IN_SYNC = _BITUL(3),
	IOLINK_SAMPLE_TAI = _BITUL(4),
	IOLINK_SAMPLE_OUT_VALID = _BITUL(5),
	IOLINK_SAMPLE_OUT_ENABLED = _BITUL(6),
	IOLINK_SAMPLE_OUT_NEW = _BITUL(7),
	IOLINK_SAMPLE_OUT_LATE = _BITUL(8),
	IOLINK_SAMPLE_OUT_OVERRUN = _BITUL(9),
};

/**
 * struct iolink_cdev_sample - the process data of one cycle
 * @size: of this record; step by it, since later kernels may append fields
 * @validity: &enum iolink_validity
 * @in_len: octets in @in
 * @out_len: octets in @out
 * @reserved: zero
 * @flags: &enum iolink_sample_flag
 * @generation: of the link
 * @seq: counts the samples of the port from 1, across links
 * @start_ns: when the master's message began
 * @end_ns: when the reply was complete, as closely as the host can tell
 * @next_ns: when the next cycle is due to start; 0 if none is
 * @in: from the device, in wire order
 * @out: what was sent to the device in this cycle
 *
 * In the digital modes a port gives one input octet each sampling period, with
 * the level of C/Q in bit 0, and a digital output takes one such octet.
 */
struct iolink_cdev_sample {
	__u16 size;
	__u8 validity;
	__u8 in_len;
	__u8 out_len;
	__u8 reserved[3];
	__u32 flags;
	__u32 generation;
	__aligned_u64 seq;
	__aligned_u64 start_ns;
	__aligned_u64 end_ns;
	__aligned_u64 next_ns;
	__u8 in[IOLINK_PD_MAX];
	__u8 out[IOLINK_PD_MAX];
};

/**
 * struct iolink_cdev_snapshot - the newest sample, as mapped
 * @lock: odd during an update. Load it with acquire order, copy @sample, issue
 *	an acquire fence and load it again; repeat if it was odd or has changed.
 * @reserved: zero
 * @sample: the newest one; of validity %IOLINK_INVALID_NO_LINK without a link
 */
struct iolink_cdev_snapshot {
	__u32 lock;
	__u32 reserved;
	struct iolink_cdev_sample sample;
};

/**
 * struct iolink_cdev_info - what a client needs for its exchange
 * @id: of the port, as in netlink
 * @state: enum iolink_state
 * @reason: enum iolink_reason
 * @generation: of the link
 * @cycle_us: cycle or sampling period; 0 while there is no exchange
 * @claims: &enum iolink_claim that this file holds
 * @in_len: input octets; 0 while there is no exchange
 * @out_len: output octets; likewise
 * @reserved: zero
 */
struct iolink_cdev_info {
	__u32 id;
	__u32 state;
	__u32 reason;
	__u32 generation;
	__u32 cycle_us;
	__u32 claims;
	__u8 in_len;
	__u8 out_len;
	__u8 reserved[38];
};

/**
 * struct iolink_cdev_queue - size the sample queue of a file, and empty it
 * @depth: samples, up to %IOLINK_QUEUE_MAX; 0 for a file that wants none
 * @watermark: samples that wake a reader, 1 to @depth (else ERANGE); 0 means 1
 * @reserved: zero
 */
struct iolink_cdev_queue {
	__u32 depth;
	__u32 watermark;
	__u32 reserved[2];
};

/**
 * enum iolink_claim - what only one file of a port can hold
 * @IOLINK_CLAIM_OUTPUTS: the right to write outputs. Giving it up applies the
 *	fail-safe.
 * @IOLINK_CLAIM_PARAMETERS: the parameter lock. New requests of other files
 *	fail with EBUSY; those already queued run before any of the holder. Only
 *	the holder may use index 3. Giving it up breaks a block or data storage
 *	transfer that the holder has left open.
 * @IOLINK_CLAIM_SUPERVISOR: the client that releases gated links and runs data
 *	storage. It gets the notices.
 *
 * %IOLINK_IOC_CLAIM takes all that it is given, or fails with EBUSY.
 */
enum iolink_claim {
	IOLINK_CLAIM_OUTPUTS = _BITUL(0),
	IOLINK_CLAIM_PARAMETERS = _BITUL(1),
	IOLINK_CLAIM_SUPERVISOR = _BITUL(2),
};

/**
 * enum iolink_notice - what a supervisor has to attend to
 * @IOLINK_NOTICE_GATE: the link waits to be released
 * @IOLINK_NOTICE_UPLOAD: the device asks for a data storage upload
 *
 * A notice lasts until it is fetched or its link ends. A new supervisor is told
 * of a link that is already waiting.
 */
enum iolink_notice {
	IOLINK_NOTICE_GATE = _BITUL(0),
	IOLINK_NOTICE_UPLOAD = _BITUL(1),
};

/**
 * struct iolink_cdev_notices - fetch and clear the notices
 * @notices: &enum iolink_notice
 * @generation: of the link they are about
 */
struct iolink_cdev_notices {
	__u32 notices;
	__u32 generation;
};

/**
 * enum iolink_output_flag - how to write outputs
 * @IOLINK_OUTPUT_ENABLE: also make them valid, and set the watchdog. Needed for
 *	the first write, and again after the fail-safe was applied or the link
 *	was lost. It cannot be scheduled.
 * @IOLINK_OUTPUT_SCHEDULED: send them from the first cycle that starts at or
 *	after &iolink_cdev_output.time_ns
 */
enum iolink_output_flag {
	IOLINK_OUTPUT_ENABLE = _BITUL(0),
	IOLINK_OUTPUT_SCHEDULED = _BITUL(1),
};

/**
 * struct iolink_cdev_output - write the outputs, and feed the watchdog
 * @generation: of the link they are meant for
 * @flags: &enum iolink_output_flag
 * @time_ns: for a scheduled output, on the clock of the samples; else 0
 * @watchdog_us: with %IOLINK_OUTPUT_ENABLE, the longest time between writes,
 *	or 0 for no limit; else 0
 * @len: octets in @data
 * @reserved: zero
 * @data: in wire order
 *
 * Fails with EACCES without the claim, ENOTCONN while the port exchanges no
 * process data, ESTALE for another generation, ENODATA if there are no outputs,
 * EMSGSIZE for another length than the device's, ERANGE for a watchdog or a
 * digital level out of range, EPIPE while the outputs are not enabled, ETIME if
 * the cycle meant is already on its way, and ENOSPC if too many are scheduled.
 */
struct iolink_cdev_output {
	__u32 generation;
	__u32 flags;
	__aligned_u64 time_ns;
	__u32 watchdog_us;
	__u8 len;
	__u8 reserved[11];
	__u8 data[IOLINK_PD_MAX];
};

/**
 * enum iolink_request_flag - kind of a parameter request
 * @IOLINK_REQUEST_WRITE: write rather than read
 * @IOLINK_REQUEST_WAIT: for %IOLINK_IOC_RESULT only: sleep until it has finished
 */
enum iolink_request_flag {
	IOLINK_REQUEST_WRITE = _BITUL(0),
	IOLINK_REQUEST_WAIT = _BITUL(1),
};

/**
 * enum iolink_result - how a parameter request ended
 * @IOLINK_RESULT_OK: done
 * @IOLINK_RESULT_REFUSED: by the device, whose two octets are the ErrorType
 * @IOLINK_RESULT_LINK_LOST: the link ended first, or no device woke up (0x1000)
 * @IOLINK_RESULT_TIMEOUT: the device stayed busy, or gave the request up (0x1100)
 * @IOLINK_RESULT_NO_SERVICE: the device knows of no request (0x1000)
 * @IOLINK_RESULT_CHECKSUM: the response is damaged (0x5600)
 * @IOLINK_RESULT_ILLEGAL: the response has a wrong service or length (0x5700)
 * @IOLINK_RESULT_OVERFLOW: too long for the buffer of a V1.0 device (0x8033)
 * @IOLINK_RESULT_UNSUPPORTED: the device has no ISDU, or none in its present
 *	mode (0x8011)
 */
enum iolink_result {
	IOLINK_RESULT_OK,
	IOLINK_RESULT_REFUSED,
	IOLINK_RESULT_LINK_LOST,
	IOLINK_RESULT_TIMEOUT,
	IOLINK_RESULT_NO_SERVICE,
	IOLINK_RESULT_CHECKSUM,
	IOLINK_RESULT_ILLEGAL,
	IOLINK_RESULT_OVERFLOW,
	IOLINK_RESULT_UNSUPPORTED,
};

/**
 * struct iolink_cdev_request - a parameter request, or its result
 * @id: given by %IOLINK_IOC_SUBMIT, never 0. For %IOLINK_IOC_RESULT the request
 *	to fetch, or 0 for whichever has finished first.
 * @generation: the link it is meant for, or 0 for the present one; in a result,
 *	the link it ran on
 * @flags: &enum iolink_request_flag
 * @index: 0 and 1 are the direct parameter pages, all others go as ISDU
 * @subindex: 0 for the whole object; in a page, 1 to 16 for one octet
 * @result: &enum iolink_result
 * @error_type: ErrorCode and AdditionalCode of a failure, from the device or
 *	as the specification gives them to the master
 * @len: octets in @data: those to write, or those read
 * @reserved: zero
 * @data: the octets
 *
 * Requests of a port run one at a time, in order. Page 1 is read-only, but for a
 * SystemCommand to a device without ISDU, which is written as index 2.
 *
 * Submitting fails with ENOTCONN without a link that carries parameters, ESTALE
 * for another generation, EMSGSIZE for a length that the index cannot take,
 * ERANGE for a subindex beyond a page, EROFS for a write to page 1, EBUSY while
 * another file has the lock, EACCES for index 3 without the lock, and EAGAIN at
 * %IOLINK_REQUESTS_MAX. Fetching fails with EINPROGRESS until there is a result,
 * and ENOENT if there is no such request. %IOLINK_IOC_CANCEL forgets a request
 * and aborts it on the wire; the device may have carried out a write already.
 */
struct iolink_cdev_request {
	__aligned_u64 id;
	__u32 generation;
	__u32 flags;
	__u16 index;
	__u8 subindex;
	__u8 result;
	__u16 error_type;
	__u16 len;
	__u32 reserved[4];
	__u8 data[IOLINK_ISDU_MAX];
};

#define IOLINK_IOC_MAGIC 0xBF

#define IOLINK_IOC_INFO	   _IOR(IOLINK_IOC_MAGIC, 0x00, struct iolink_cdev_info)
#define IOLINK_IOC_QUEUE   _IOW(IOLINK_IOC_MAGIC, 0x01, struct iolink_cdev_queue)
#define IOLINK_IOC_CLAIM   _IOW(IOLINK_IOC_MAGIC, 0x02, __u32)
#define IOLINK_IOC_UNCLAIM _IOW(IOLINK_IOC_MAGIC, 0x03, __u32)
#define IOLINK_IOC_NOTICES _IOR(IOLINK_IOC_MAGIC, 0x04, struct iolink_cdev_notices)
#define IOLINK_IOC_OUTPUT  _IOW(IOLINK_IOC_MAGIC, 0x10, struct iolink_cdev_output)
/* Apply the fail-safe and keep the claim. */
#define IOLINK_IOC_DISABLE _IO(IOLINK_IOC_MAGIC, 0x11)
/* Drop the outputs scheduled for this time (ENOENT if none), or all for time 0. */
#define IOLINK_IOC_UNSCHEDULE _IOW(IOLINK_IOC_MAGIC, 0x12, __u64)
#define IOLINK_IOC_SUBMIT     _IOWR(IOLINK_IOC_MAGIC, 0x20, struct iolink_cdev_request)
#define IOLINK_IOC_RESULT     _IOWR(IOLINK_IOC_MAGIC, 0x21, struct iolink_cdev_request)
#define IOLINK_IOC_CANCEL     _IOW(IOLINK_IOC_MAGIC, 0x22, __u64)

#endif /* _UAPI_LINUX_IOLINK_H */
