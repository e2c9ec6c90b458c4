// SPDX-License-Identifier: LGPL-2.1-or-later
/* Parameter requests: ISDU, and the two direct parameter pages as index 0 and 1. */
#include <inttypes.h>
#include <string.h>
#include <sys/ioctl.h>

#include "port.h"

#define DESCRIPTION_SIZE 48

static const int result_errnos[] = {
	[IOLINK_RESULT_REFUSED] = EREMOTEIO,  [IOLINK_RESULT_LINK_LOST] = ENOLINK,
	[IOLINK_RESULT_TIMEOUT] = ETIME,      [IOLINK_RESULT_NO_SERVICE] = ENOMSG,
	[IOLINK_RESULT_CHECKSUM] = EBADMSG,   [IOLINK_RESULT_ILLEGAL] = EPROTO,
	[IOLINK_RESULT_OVERFLOW] = EOVERFLOW, [IOLINK_RESULT_UNSUPPORTED] = EOPNOTSUPP,
};

static void describe_failure(const struct iolink_cdev_request *request, char text[DESCRIPTION_SIZE])
{
	*text = '\0';
	iol_append(text, DESCRIPTION_SIZE, "cannot %s index 0x%02x",
		   request->flags & IOLINK_REQUEST_WRITE ? "write" : "read", request->index);
	if (request->subindex)
		iol_append(text, DESCRIPTION_SIZE, ".%u", request->subindex);
}

static int fail_submit(struct iolink_port *port, const struct iolink_cdev_request *request,
		       int errnum, size_t len)
{
	char what[DESCRIPTION_SIZE];

	describe_failure(request, what);
	switch (errnum) {
	case EMSGSIZE:
		if (len > IOLINK_ISDU_MAX)
			return iol_port_fail(port, errnum,
					     "%s: %zu octets are too many (at most %d)", what, len,
					     IOLINK_ISDU_MAX);
		return iol_port_fail(port, errnum, "%s: it does not take %zu octets", what, len);
	case ERANGE:
		return iol_port_fail(port, errnum, "%s: a page has subindexes up to %d", what,
				     IOLINK_PAGE_LEN);
	case EROFS:
		return iol_port_fail(port, errnum, "%s: page 1 is read-only", what);
	case EBUSY:
		return iol_port_fail(port, errnum, "%s: another client holds the parameter lock",
				     what);
	case EACCES:
		return iol_port_fail(port, errnum, "%s: data storage needs the parameter lock",
				     what);
	case EAGAIN:
		return iol_port_fail(port, errnum, "%s: %d requests have not been fetched", what,
				     IOLINK_REQUESTS_MAX);
	default:
		errno = errnum;
		return iol_port_fail_errno(port, what);
	}
}

static int submit(struct iolink_port *port, struct iolink_cdev_request *request, const void *data,
		  size_t len, uint64_t *id)
{
	if (len > sizeof(request->data))
		return fail_submit(port, request, EMSGSIZE, len);
	request->generation = port->request_generation;
	request->len = len;
	if (len)
		memcpy(request->data, data, len);
	if (ioctl(port->fd, IOLINK_IOC_SUBMIT, request))
		return fail_submit(port, request, errno, len);
	if (id)
		*id = request->id;
	return 0;
}

static int fail_by_id(struct iolink_port *port, uint64_t id, const char *what)
{
	if (errno == ENOENT)
		return iol_port_fail(port, ENOENT, "there is no request %" PRIu64, id);
	return iol_port_fail_errno(port, what);
}

/* Returns 1 with a reply, 0 without, or -1. */
static int await_reply(struct iolink_port *port, uint64_t id, struct iolink_reply *reply,
		       int64_t deadline)
{
	int ret;

	do {
		*reply = (struct iolink_reply){ .port = port, .raw.id = id };
		if (!ioctl(port->fd, IOLINK_IOC_RESULT, &reply->raw))
			return 1;
		if (errno == ENOENT && !id)
			return 0;
		if (errno != EINPROGRESS)
			return fail_by_id(port, id, "cannot fetch a reply");
		ret = iol_port_wait_news(port, deadline);
	} while (ret > 0);
	return ret;
}

static int transact(struct iolink_port *port, struct iolink_cdev_request *request, const void *data,
		    size_t len, struct iolink_reply *reply, int64_t timeout_ns)
{
	int64_t deadline = iol_deadline(timeout_ns);
	char what[DESCRIPTION_SIZE];
	int errnum, ret;

	if (submit(port, request, data, len, NULL))
		return -1;
	ret = await_reply(port, request->id, reply, deadline);
	if (ret > 0)
		return iolink_reply_check(reply);

	errnum = ret ? errno : ETIMEDOUT;
	ioctl(port->fd, IOLINK_IOC_CANCEL, &request->id);
	errno = errnum;
	if (errnum != ETIMEDOUT && errnum != EINTR)
		return -1;
	describe_failure(request, what);
	return iol_port_fail(port, errnum, "%s: %s%s", what,
			     ret ? "interrupted by a signal" : "timed out",
			     request->flags & IOLINK_REQUEST_WRITE ?
				     "; the device may have taken the value" :
				     "");
}

/**
 * iolink_port_read_parameter() - read a parameter, and wait for it
 * @port: an open port
 * @index: 0 and 1 are the direct parameter pages; all others go as ISDU
 * @subindex: 0 for the whole object
 * @data: takes the octets
 * @size: room in @data; %IOLINK_ISDU_MAX is enough for any
 * @timeout_ns: the longest wait, or %IOLINK_FOREVER to leave that to the port's ISDU timeout
 *
 * A timeout or a signal cancels the request. Replies to submitted requests are left waiting.
 *
 * Return: the number of octets; or -1 with ETIMEDOUT, EINTR, ENOBUFS for too little room, or as
 * iolink_port_submit_read() and iolink_reply_check() fail.
 */
int iolink_port_read_parameter(struct iolink_port *port, uint16_t index, uint8_t subindex,
			       void *data, size_t size, int64_t timeout_ns)
{
	struct iolink_cdev_request request = { .index = index, .subindex = subindex };
	char what[DESCRIPTION_SIZE];
	struct iolink_reply reply = { 0 };

	if (transact(port, &request, NULL, 0, &reply, timeout_ns))
		return -1;
	if (reply.raw.len > size) {
		describe_failure(&request, what);
		return iol_port_fail(port, ENOBUFS,
				     "%s: it has %u octets, and there is room for %zu", what,
				     reply.raw.len, size);
	}
	if (reply.raw.len)
		memcpy(data, reply.raw.data, reply.raw.len);
	return reply.raw.len;
}

/**
 * iolink_port_write_parameter() - write a parameter, and wait until the device has taken it
 * @port: open for writing
 * @index: 1 is direct parameter page 2; higher ones go as ISDU
 * @subindex: 0 for the whole object
 * @data: the octets
 * @len: their number, up to %IOLINK_ISDU_MAX
 * @timeout_ns: the longest wait, or %IOLINK_FOREVER to leave that to the port's ISDU timeout
 *
 * A timeout or a signal cancels the request, but the device may have carried it out.
 *
 * Return: 0, or -1 with ETIMEDOUT, EINTR, or as iolink_port_submit_write() and
 * iolink_reply_check() fail.
 */
int iolink_port_write_parameter(struct iolink_port *port, uint16_t index, uint8_t subindex,
				const void *data, size_t len, int64_t timeout_ns)
{
	struct iolink_cdev_request request = {
		.flags = IOLINK_REQUEST_WRITE,
		.index = index,
		.subindex = subindex,
	};
	struct iolink_reply reply;

	return transact(port, &request, data, len, &reply, timeout_ns);
}

/**
 * iolink_port_pin_requests() - tie the requests that follow to one link
 * @port: an open port
 * @generation: of that link, or 0 for whichever there is
 *
 * Once another link has started, requests fail with ESTALE. So a series of writes cannot run on
 * into a device that was swapped meanwhile.
 */
void iolink_port_pin_requests(struct iolink_port *port, uint32_t generation)
{
	port->request_generation = generation;
}

/**
 * iolink_port_submit_read() - start to read a parameter
 * @port: an open port
 * @index: 0 and 1 are the direct parameter pages; all others go as ISDU
 * @subindex: 0 for the whole object
 * @id: takes the number of the request, which is never 0; may be NULL
 *
 * The requests of a port run one at a time, in order, and ports work in parallel.
 *
 * Return: 0, or -1 with ENOTCONN and a reason without a link, ESTALE if pinned to another link,
 * ERANGE for a subindex beyond a page, EBUSY while another client holds the parameter lock,
 * EACCES for index 3 without that lock, and EAGAIN with %IOLINK_REQUESTS_MAX requests unfetched.
 */
int iolink_port_submit_read(struct iolink_port *port, uint16_t index, uint8_t subindex,
			    uint64_t *id)
{
	struct iolink_cdev_request request = { .index = index, .subindex = subindex };

	return submit(port, &request, NULL, 0, id);
}

/**
 * iolink_port_submit_write() - start to write a parameter
 * @port: open for writing
 * @index: 1 is direct parameter page 2; higher ones go as ISDU
 * @subindex: 0 for the whole object
 * @data: the octets, which are copied
 * @len: their number, up to %IOLINK_ISDU_MAX
 * @id: takes the number of the request, which is never 0; may be NULL
 *
 * Return: 0, or -1 with EBADF if @port is not open for writing, EMSGSIZE for a length that the
 * index cannot take, EROFS for page 1, or as iolink_port_submit_read() fails.
 */
int iolink_port_submit_write(struct iolink_port *port, uint16_t index, uint8_t subindex,
			     const void *data, size_t len, uint64_t *id)
{
	struct iolink_cdev_request request = {
		.flags = IOLINK_REQUEST_WRITE,
		.index = index,
		.subindex = subindex,
	};

	return submit(port, &request, data, len, id);
}

/**
 * iolink_port_cancel() - forget a request, and abort it on the wire
 * @port: an open port
 * @id: number of the request
 *
 * No reply follows. The device may have carried out a write already.
 *
 * Return: 0, or -1 with ENOENT if there is no such request.
 */
int iolink_port_cancel(struct iolink_port *port, uint64_t id)
{
	return ioctl(port->fd, IOLINK_IOC_CANCEL, &id) ? fail_by_id(port, id, "cannot cancel") : 0;
}

/**
 * iolink_port_read_reply() - fetch the reply to a submitted request
 * @port: an open port
 * @id: number of the request, or 0 for whichever has finished first
 * @reply: takes one that lasts until the next such call for @port
 * @timeout_ns: the longest wait; 0 not to wait, or %IOLINK_FOREVER
 *
 * A request that has failed gives a reply too: see iolink_reply_check(). A timeout or a signal
 * leaves the request running.
 *
 * Return: 1 with a reply; 0 when the time is up, or if @id is 0 and no request is left; or -1,
 * with ENOENT if there is no request @id and EINTR after a signal.
 */
int iolink_port_read_reply(struct iolink_port *port, uint64_t id, const struct iolink_reply **reply,
			   int64_t timeout_ns)
{
	int ret = await_reply(port, id, &port->reply, iol_deadline(timeout_ns));

	if (ret > 0)
		*reply = &port->reply;
	return ret;
}

/**
 * iolink_reply_check() - turn a failed request into an error
 * @reply: a reply
 *
 * The error in the port's context has the result, the two code octets and their meaning.
 *
 * Return: 0 for success; or -1 with EREMOTEIO if the device refuses, ENOLINK if the link ended,
 * ETIME if the device stayed busy, ENOMSG if it knows of no request, EBADMSG for a damaged
 * response, EPROTO for an illegal one, EOVERFLOW if a V1.0 device has too little room, and
 * EOPNOTSUPP if the device has no ISDU.
 */
int iolink_reply_check(const struct iolink_reply *reply)
{
	const struct iolink_cdev_request *raw = &reply->raw;
	struct iolink_port *port = reply->port;
	char what[DESCRIPTION_SIZE];

	if (raw->result == IOLINK_RESULT_OK)
		return 0;
	describe_failure(raw, what);
	if (raw->result == IOLINK_RESULT_REFUSED)
		iol_port_fail(port, EREMOTEIO, "%s: the device refuses with 0x%04x (%s)", what,
			      raw->error_type, iolink_error_type_text(raw->error_type));
	else
		iol_port_fail(port,
			      raw->result < ARRAY_SIZE(result_errnos) ? result_errnos[raw->result] :
									EIO,
			      "%s: %s (0x%04x)", what,
			      iolink_enum_text(IOLINK_ENUM_RESULT, raw->result), raw->error_type);
	port->ctx->error.result = raw->result;
	port->ctx->error.error_type = raw->error_type;
	return -1;
}

/**
 * iolink_reply_get_id() - tell which request a reply belongs to
 * @reply: a reply
 *
 * Return: the number that submitting gave.
 */
uint64_t iolink_reply_get_id(const struct iolink_reply *reply)
{
	return reply->raw.id;
}

/**
 * iolink_reply_get_generation() - tell which link a request ran on
 * @reply: a reply
 *
 * Return: its generation.
 */
uint32_t iolink_reply_get_generation(const struct iolink_reply *reply)
{
	return reply->raw.generation;
}

/**
 * iolink_reply_is_write() - tell the direction of a request
 * @reply: a reply
 *
 * Return: true for a write, false for a read.
 */
bool iolink_reply_is_write(const struct iolink_reply *reply)
{
	return reply->raw.flags & IOLINK_REQUEST_WRITE;
}

/**
 * iolink_reply_get_index() - get the index of a request
 * @reply: a reply
 *
 * Return: the index as submitted.
 */
uint16_t iolink_reply_get_index(const struct iolink_reply *reply)
{
	return reply->raw.index;
}

/**
 * iolink_reply_get_subindex() - get the subindex of a request
 * @reply: a reply
 *
 * Return: the subindex as submitted.
 */
uint8_t iolink_reply_get_subindex(const struct iolink_reply *reply)
{
	return reply->raw.subindex;
}

/**
 * iolink_reply_get_result() - tell how a request ended
 * @reply: a reply
 *
 * Return: %IOLINK_RESULT_OK, or the kind of failure.
 */
enum iolink_result iolink_reply_get_result(const struct iolink_reply *reply)
{
	return reply->raw.result;
}

/**
 * iolink_reply_get_error_type() - get the two code octets of a failure
 * @reply: a reply
 *
 * Return: ErrorCode in the high octet and AdditionalCode in the low one; 0 for success.
 */
uint16_t iolink_reply_get_error_type(const struct iolink_reply *reply)
{
	return reply->raw.error_type;
}

/**
 * iolink_reply_get_data() - get what was read
 * @reply: a reply
 * @len: takes the number of octets
 *
 * Return: octets that last as long as @reply.
 */
const uint8_t *iolink_reply_get_data(const struct iolink_reply *reply, size_t *len)
{
	*len = reply->raw.len;
	return reply->raw.data;
}
