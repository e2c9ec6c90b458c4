// SPDX-License-Identifier: GPL-2.0
/*
 * Parameter requests, and the lock that keeps other clients out of a series of them
 */
#include <linux/poll.h>
#include <linux/slab.h>

#include "file.h"

#define INDEX_PAGE1	     0
#define INDEX_PAGE2	     1
#define INDEX_SYSTEM_COMMAND 2
#define INDEX_DATA_STORAGE   3

#define ERROR_TYPE_COMMUNICATION 0x1000

/**
 * struct iolink_request - a request of a client
 * @queued: in &iolink_requests.queue, until it begins
 * @node: in &iolink_file.pending or &iolink_file.finished
 * @file: whose it is
 * @tenure: of the parameter lock under which it was made, or 0
 * @arg: the request, and then its result
 */
struct iolink_request {
	struct list_head queued;
	struct list_head node;
	struct iolink_file *file;
	u64 tenure;
	struct iolink_cdev_request arg;
};

/* The one-octet commands that begin and end a series, as masks (B.2.2, B.2.3). */
static const struct series {
	u16 index;
	u8 subindex;
	u8 begin;
	u8 end;
	u8 break_command;
} series[] = {
	[IOLINK_SERIES_BLOCK] = { INDEX_SYSTEM_COMMAND, 0, BIT(1) | BIT(3),
				  BIT(2) | BIT(4) | BIT(5) | BIT(6), 6 },
	[IOLINK_SERIES_STORAGE] = { INDEX_DATA_STORAGE, 1, BIT(1) | BIT(3),
				    BIT(2) | BIT(4) | BIT(5), 5 },
};

static int check_page_request(const struct iolink_cdev_request *arg)
{
	if (arg->subindex > IOLINK_PAGE_LEN)
		return -ERANGE;
	if (!(arg->flags & IOLINK_REQUEST_WRITE))
		return 0;
	if (arg->index == INDEX_PAGE1)
		return -EROFS;
	return arg->len == (arg->subindex ? 1 : IOLINK_PAGE_LEN) ? 0 : -EMSGSIZE;
}

static int check_request(const struct iolink_file *file, const struct iolink_cdev_request *arg)
{
	bool write = arg->flags & IOLINK_REQUEST_WRITE;

	if (write && !file->writable)
		return -EBADF;
	if (arg->len > (write ? IOLINK_ISDU_MAX : 0))
		return -EMSGSIZE;
	return arg->index <= INDEX_PAGE2 ? check_page_request(arg) : 0;
}

static int check_port(const struct iolink_file *file, const struct iolink_cdev_request *arg)
{
	const struct iolink_port *port = file->port;
	const struct iolink_file *holder = port->requests.holder;

	if (port->gone)
		return -ENODEV;
	if (!port->status.takes_requests)
		return -ENOTCONN;
	if (arg->generation && arg->generation != port->status.generation)
		return -ESTALE;
	if (holder && holder != file)
		return -EBUSY;
	if (!holder && arg->index == INDEX_DATA_STORAGE)
		return -EACCES;
	return file->num_requests < IOLINK_REQUESTS_MAX ? 0 : -EAGAIN;
}

int iolink_requests_submit(struct iolink_file *file, struct iolink_cdev_request *arg)
{
	struct iolink_port *port = file->port;
	struct iolink_requests *requests = &port->requests;
	struct iolink_request *request;
	int err = check_request(file, arg);

	if (err)
		return err;
	request = kmalloc(sizeof(*request), GFP_KERNEL_ACCOUNT);
	if (!request)
		return -ENOMEM;

	spin_lock(&port->lock);
	err = check_port(file, arg);
	if (!err) {
		arg->id = ++requests->last_id;
		request->arg = *arg;
		request->file = file;
		request->tenure = requests->holder ? requests->tenure : 0;
		list_add_tail(&request->queued, &requests->queue);
		list_add_tail(&request->node, &file->pending);
		file->num_requests++;
		iolink_port_kick(port);
	}
	spin_unlock(&port->lock);

	if (err)
		kfree(request);
	return err;
}

static struct iolink_request *find(struct list_head *list, u64 id)
{
	struct iolink_request *request;

	list_for_each_entry(request, list, node)
		if (!id || request->arg.id == id)
			return request;
	return NULL;
}

/* Needs the lock. */
static void discard(struct iolink_request *request)
{
	struct iolink_port *port = request->file->port;

	if (port->requests.active == request) {
		port->requests.active = NULL;
		port->requests.cancelled = true;
		if (!port->gone)
			iolink_port_kick(port);
	}
	request->file->num_requests--;
	list_del(&request->queued);
	list_del(&request->node);
	kfree(request);
}

int iolink_requests_fetch(struct iolink_file *file, struct iolink_cdev_request *arg)
{
	struct iolink_request *request;
	int err = 0;

	spin_lock(&file->port->lock);
	request = find(&file->finished, arg->id);
	if (request) {
		*arg = request->arg;
		discard(request);
	} else if (file->port->gone) {
		err = -ENODEV;
	} else {
		err = find(&file->pending, arg->id) ? -EINPROGRESS : -ENOENT;
	}
	spin_unlock(&file->port->lock);
	return err;
}

int iolink_requests_cancel(struct iolink_file *file, u64 id)
{
	struct iolink_request *request;

	if (!id)
		return -ENOENT;

	spin_lock(&file->port->lock);
	request = find(&file->pending, id) ?: find(&file->finished, id);
	if (request)
		discard(request);
	spin_unlock(&file->port->lock);

	/* Another thread may be waiting for it. */
	wake_up_interruptible_all(&file->wait);
	return request ? 0 : -ENOENT;
}

/* The file is closing. Needs the lock. */
void iolink_requests_forget(struct iolink_file *file)
{
	struct iolink_request *request, *next;

	list_splice_init(&file->finished, &file->pending);
	list_for_each_entry_safe(request, next, &file->pending, node)
		discard(request);
}

/* A series counts as begun once its command is on its way, and as ended once that is answered. */
static void track_series(struct iolink_requests *requests, const struct iolink_request *request,
			 bool answered)
{
	const struct iolink_cdev_request *arg = &request->arg;

	if (!(arg->flags & IOLINK_REQUEST_WRITE) || arg->len != 1 || arg->data[0] >= BITS_PER_BYTE)
		return;

	for (unsigned int i = 0; i < IOLINK_SERIES_COUNT; i++) {
		if (arg->index != series[i].index || arg->subindex != series[i].subindex)
			continue;
		if (!answered && (series[i].begin & BIT(arg->data[0])))
			requests->open[i] = request->tenure;
		if (answered && (series[i].end & BIT(arg->data[0])))
			requests->open[i] = 0;
	}
}

/* Break a series whose client has given up the lock, before anybody else gets a turn. */
static bool pick_break(struct iolink_port *port, const struct iolink_request *next)
{
	struct iolink_requests *requests = &port->requests;
	struct iolink_transfer *transfer = &port->engine.transfer;

	for (unsigned int i = 0; i < IOLINK_SERIES_COUNT; i++) {
		u64 tenure = requests->open[i];

		if (!tenure || (requests->holder && tenure == requests->tenure) ||
		    (next && next->tenure == tenure))
			continue;

		requests->open[i] = 0;
		transfer->index = series[i].index;
		transfer->subindex = series[i].subindex;
		transfer->write = true;
		transfer->len = 1;
		transfer->data[0] = series[i].break_command;
		return true;
	}
	return false;
}

/* Fill in the engine's next transfer, if there is one. Needs the lock. */
static bool pick(struct iolink_port *port)
{
	struct iolink_requests *requests = &port->requests;
	struct iolink_transfer *transfer = &port->engine.transfer;
	struct iolink_request *request = list_first_entry_or_null(&requests->queue,
								  struct iolink_request, queued);

	if (pick_break(port, request))
		return true;
	if (!request)
		return false;

	list_del_init(&request->queued);
	requests->active = request;
	track_series(requests, request, false);
	transfer->index = request->arg.index;
	transfer->subindex = request->arg.subindex;
	transfer->write = request->arg.flags & IOLINK_REQUEST_WRITE;
	transfer->len = request->arg.len;
	memcpy(transfer->data, request->arg.data, transfer->len);
	return true;
}

/* Whether a request is under way or waits. */
bool iolink_requests_wanted(struct iolink_port *port)
{
	bool wanted;

	spin_lock(&port->lock);
	wanted = port->requests.busy || !list_empty(&port->requests.queue);
	spin_unlock(&port->lock);
	return wanted;
}

/* Give the engine its next request, if it can take one. */
void iolink_requests_dispatch(struct iolink_port *port)
{
	struct iolink_requests *requests = &port->requests;
	struct iolink_engine *engine = &port->engine;

	while (!port->link.leaving && iolink_engine_takes_transfers(engine)) {
		bool picked;

		spin_lock(&port->lock);
		if (requests->cancelled) {
			iolink_engine_cancel(engine);
			requests->cancelled = false;
			requests->busy = false;
		}
		picked = !requests->busy && pick(port);
		requests->busy |= picked;
		spin_unlock(&port->lock);

		if (!picked || !(iolink_engine_submit(engine) & IOLINK_NEWS_TRANSFER))
			return;
		iolink_requests_finish(port);
	}
}

static void complete_request(struct iolink_request *request, enum iolink_result result,
			     u16 error_type)
{
	struct iolink_file *file = request->file;

	request->arg.result = result;
	request->arg.error_type = error_type;
	request->arg.generation = file->port->status.generation;
	iolink_count(file->port, REQUESTS);
	if (result != IOLINK_RESULT_OK)
		iolink_count(file->port, REQUEST_ERRORS);

	list_del_init(&request->queued);
	list_move_tail(&request->node, &file->finished);
	wake_up_interruptible_poll(&file->wait, EPOLLPRI);
}

/* The engine has the result of its transfer. */
void iolink_requests_finish(struct iolink_port *port)
{
	const struct iolink_transfer *transfer = &port->engine.transfer;
	struct iolink_requests *requests = &port->requests;
	struct iolink_request *request;

	spin_lock(&port->lock);
	request = requests->active;
	if (request) {
		if (transfer->result == IOLINK_RESULT_OK)
			track_series(requests, request, true);
		if (!transfer->write && transfer->result == IOLINK_RESULT_OK) {
			request->arg.len = min_t(u16, transfer->len, IOLINK_ISDU_MAX);
			memcpy(request->arg.data, transfer->data, request->arg.len);
		}
		complete_request(request, transfer->result, transfer->error_type);
	}
	requests->active = NULL;
	requests->busy = false;
	requests->cancelled = false;
	spin_unlock(&port->lock);
}

/* The link has ended, and no request that was made for it may reach the next device. */
void iolink_requests_flush(struct iolink_port *port)
{
	struct iolink_requests *requests = &port->requests;
	struct iolink_request *request, *next;

	spin_lock(&port->lock);
	if (requests->active)
		list_add(&requests->active->queued, &requests->queue);
	list_for_each_entry_safe(request, next, &requests->queue, queued)
		complete_request(request, IOLINK_RESULT_LINK_LOST, ERROR_TYPE_COMMUNICATION);
	requests->active = NULL;
	requests->busy = false;
	requests->cancelled = false;
	memset(requests->open, 0, sizeof(requests->open));
	spin_unlock(&port->lock);
}
