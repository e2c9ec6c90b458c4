// SPDX-License-Identifier: GPL-2.0
/*
 * Serving a wire file. While the device communicates, a frame costs one system
 * call, and time is taken from the records rather than from a clock.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>
#include <unistd.h>

#include "core.h"
#include "wire.h"

/* Small, because a program that locks its memory pays for all of it. */
#define STACK_SIZE    (256UL * 1024)
#define STOP_RETRY_MS 10

static uint64_t monotonic_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static void drive(struct simdev_wire *wire, enum iolink_sim_type line,
		  enum iolink_sim_level *driven, enum iolink_sim_level level)
{
	struct iolink_sim_record rec = { .type = line, .level = level };

	/* If the wire is gone, the thread's next call finds that out. */
	if (write(wire->fd, &rec, sizeof(rec)) == sizeof(rec))
		*driven = level;
}

static void update_lines(struct simdev_wire *wire)
{
	enum iolink_sim_level cq = IOLINK_SIM_RELEASED;
	enum iolink_sim_level pin2 = IOLINK_SIM_RELEASED;

	if (wire->dev->mode == SIMDEV_SIO)
		cq = wire->cq;
	if (wire->dev->mode >= SIMDEV_SIO)
		pin2 = wire->pin2;

	if (cq != wire->driven_cq)
		drive(wire, IOLINK_SIM_DEVICE_CQ, &wire->driven_cq, cq);
	if (pin2 != wire->driven_pin2)
		drive(wire, IOLINK_SIM_DEVICE_PIN2, &wire->driven_pin2, pin2);
}

/* Turn a frame into its reply, in place. */
static void answer(struct simdev_wire *wire, struct iolink_sim_record *rec)
{
	struct simdev_reply reply;

	rec->type = IOLINK_SIM_REPLY;
	if (rec->flags & (IOLINK_SIM_F_PARITY | IOLINK_SIM_F_FRAMING) ||
	    !simdev_frame(wire->dev, rec->start_ns, rec->rate, rec->data, rec->len, &reply)) {
		rec->len = 0;
	} else {
		rec->len = reply.len;
		memcpy(rec->data, reply.data, reply.len);
		/* 0 is exactly one bit time, which has no exact value in ns. */
		rec->delay_ns = reply.delay_bits <= 1 ?
					0 :
					IOLINK_SIM_BITS_NS(reply.delay_bits, rec->rate);
		rec->gap_ns = IOLINK_SIM_BITS_NS(reply.gap_bits, rec->rate);
	}
	rec->flags = 0;
	rec->bad_octet = 0;

	/* The master is to learn that its reset command has succeeded. */
	if (wire->restart && wire->dev->isdu.state == SIMDEV_ISDU_IDLE) {
		bool powered = wire->dev->mode != SIMDEV_OFF;

		wire->restart = false;
		simdev_power(wire->dev, rec->start_ns, false);
		simdev_power(wire->dev, rec->start_ns, powered);
	}
}

/* Leaves in @rec what is to be written; type 0 for nothing. */
static void handle(struct simdev_wire *wire, struct iolink_sim_record *rec)
{
	switch (rec->type) {
	case IOLINK_SIM_FRAME:
		answer(wire, rec);
		return;
	case IOLINK_SIM_POWER:
		simdev_power(wire->dev, rec->start_ns, rec->level == IOLINK_SIM_HIGH);
		break;
	case IOLINK_SIM_WAKEUP:
		simdev_wakeup(wire->dev, rec->start_ns);
		break;
	case IOLINK_SIM_MASTER_CQ:
		wire->master_cq = rec->level;
		break;
	case 0:
		simdev_advance(wire->dev, monotonic_ns());
		break;
	default:
		break;
	}
	rec->type = 0;
}

/* Write @rec and read the next. Its type is 0 if none came by @deadline. */
static int exchange(struct simdev_wire *wire, struct iolink_sim_record *rec, uint64_t deadline)
{
	if (deadline != SIMDEV_NEVER) {
		struct pollfd pfd = { .fd = wire->fd, .events = POLLIN };
		struct timespec timeout = { 0 };
		uint64_t now;
		int ready;

		if (rec->type && write(wire->fd, rec, sizeof(*rec)) < 0)
			return -errno;
		rec->type = 0;

		now = monotonic_ns();
		if (deadline > now) {
			timeout.tv_sec = (time_t)((deadline - now) / NS_PER_S);
			timeout.tv_nsec = (long)((deadline - now) % NS_PER_S);
		}
		ready = ppoll(&pfd, 1, &timeout, NULL);
		if (ready <= 0)
			return ready && errno != EINTR ? -errno : 0;
	}

	if (ioctl(wire->fd, IOLINK_SIM_IOC_EXCHANGE, rec) < 0 && errno != EINTR)
		return -errno;
	return 0;
}

static void *serve(void *arg)
{
	struct iolink_sim_record rec = { 0 };
	struct simdev_wire *wire = arg;
	sigset_t blocked;
	int err = 0;

	sigfillset(&blocked);
	sigdelset(&blocked, SIMDEV_WIRE_SIGNAL);
	pthread_sigmask(SIG_SETMASK, &blocked, NULL);

	pthread_mutex_lock(&wire->lock);
	while (!err && !wire->stop) {
		uint64_t deadline = simdev_deadline(wire->dev);

		pthread_mutex_unlock(&wire->lock);
		err = exchange(wire, &rec, deadline);
		pthread_mutex_lock(&wire->lock);
		if (!err) {
			handle(wire, &rec);
			update_lines(wire);
		}
	}
	wire->error = err;
	pthread_mutex_unlock(&wire->lock);

	eventfd_write(wire->done_fd, 1);
	return NULL;
}

static bool is_wire(int fd)
{
	char link[64], target[PATH_MAX] = "";
	struct stat st;

	if (fstat(fd, &st) || !S_ISCHR(st.st_mode))
		return false;
	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u/subsystem", major(st.st_rdev),
		 minor(st.st_rdev));
	return readlink(link, target, sizeof(target) - 1) > 0 &&
	       !strcmp(basename(target), "iolink-sim");
}

int simdev_wire_open(struct simdev_wire *wire, struct simdev *dev, const char *path)
{
	pthread_mutexattr_t attr;
	int err;

	*wire = (struct simdev_wire){
		.dev = dev,
		.cq = IOLINK_SIM_RELEASED,
		.pin2 = IOLINK_SIM_RELEASED,
		.master_cq = IOLINK_SIM_RELEASED,
		.driven_cq = IOLINK_SIM_RELEASED,
		.driven_pin2 = IOLINK_SIM_RELEASED,
	};

	wire->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (wire->fd < 0)
		return -errno;
	/* Records must not be written into whatever else the path names. */
	if (!is_wire(wire->fd)) {
		close(wire->fd);
		return -ENOTTY;
	}
	wire->done_fd = eventfd(0, EFD_CLOEXEC);
	if (wire->done_fd < 0) {
		err = -errno;
		close(wire->fd);
		return err;
	}

	/* A preempted holder must not make a reply late. */
	pthread_mutexattr_init(&attr);
	pthread_mutexattr_setprotocol(&attr, PTHREAD_PRIO_INHERIT);
	pthread_mutex_init(&wire->lock, &attr);
	pthread_mutexattr_destroy(&attr);
	return 0;
}

static void interrupted(int signo)
{
	(void)signo;
}

int simdev_wire_start(struct simdev_wire *wire)
{
	struct sched_param param = { .sched_priority = SIMDEV_WIRE_PRIORITY };
	struct sigaction action = { .sa_handler = interrupted };
	pthread_attr_t attr;
	int err;

	if (sigaction(SIMDEV_WIRE_SIGNAL, &action, NULL))
		return -errno;

	pthread_attr_init(&attr);
	pthread_attr_setstacksize(&attr, STACK_SIZE);
	err = pthread_create(&wire->thread, &attr, serve, wire);
	pthread_attr_destroy(&attr);
	if (err)
		return -err;

	wire->started = true;
	wire->realtime = !pthread_setschedparam(wire->thread, SCHED_FIFO, &param);
	return 0;
}

static void stop_thread(struct simdev_wire *wire)
{
	struct pollfd done = { .fd = wire->done_fd, .events = POLLIN };

	pthread_mutex_lock(&wire->lock);
	wire->stop = true;
	pthread_mutex_unlock(&wire->lock);

	/* A signal that comes just before the thread blocks has no effect. */
	do {
		pthread_kill(wire->thread, SIMDEV_WIRE_SIGNAL);
	} while (poll(&done, 1, STOP_RETRY_MS) <= 0);
	pthread_join(wire->thread, NULL);
	wire->started = false;
}

void simdev_wire_close(struct simdev_wire *wire)
{
	if (wire->started)
		stop_thread(wire);
	close(wire->fd);
	close(wire->done_fd);
	simdev_power(wire->dev, monotonic_ns(), false);
	pthread_mutex_destroy(&wire->lock);
}

void simdev_wire_lock(struct simdev_wire *wire)
{
	pthread_mutex_lock(&wire->lock);
	wire->locked_deadline = simdev_deadline(wire->dev);
	simdev_advance(wire->dev, monotonic_ns());
}

void simdev_wire_unlock(struct simdev_wire *wire)
{
	bool sooner = simdev_deadline(wire->dev) < wire->locked_deadline;

	update_lines(wire);
	pthread_mutex_unlock(&wire->lock);
	if (sooner && wire->started)
		pthread_kill(wire->thread, SIMDEV_WIRE_SIGNAL);
}
