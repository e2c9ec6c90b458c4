// SPDX-License-Identifier: GPL-2.0
/* Requests to the iolink-simdev that serves a port. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "../simdev/program/control.h"
#include "sim.h"

static void unreachable_device(const struct sim_port *port, int err)
{
	fail("%s: cannot talk to the simulated device: %s", port->name, strerror(err));
}

enum sim_occupant sim_connect(const struct sim_port *port, int *fd)
{
	char attached[SIM_VALUE_SIZE];

	*fd = control_connect(port->wire);
	if (*fd >= 0)
		return SIM_DEVICE;
	if (!sim_read_attribute(port, "attached", attached))
		return SIM_UNKNOWN;
	if (!strcmp(attached, "0"))
		return SIM_EMPTY;
	if (*fd == -ENOENT || *fd == -ECONNREFUSED)
		return SIM_FOREIGN;
	unreachable_device(port, -*fd);
	return SIM_UNKNOWN;
}

int sim_no_device(const struct sim_port *port, enum sim_occupant occupant)
{
	if (occupant == SIM_EMPTY)
		return fail("%s has no simulated device", port->name);
	if (occupant == SIM_FOREIGN)
		return fail("%s: another program serves its wire %s", port->name, port->wire);
	return EXIT_FAILURE;
}

/* NULL with errno set if there is no reply. */
static struct json_object *converse(int fd, const char *verb, char *const *words, size_t count)
{
	struct json_object *request = js_array(), *reply = NULL;
	int err;

	js_append(request, json_object_new_string(verb));
	for (size_t i = 0; i < count; i++)
		js_append(request, json_object_new_string(words[i]));
	err = -control_send(fd, request);
	if (!err) {
		reply = control_receive(fd, json_type_object);
		err = errno;
	}
	json_object_put(request);
	close(fd);
	errno = err;
	return reply;
}

struct json_object *sim_exchange(const struct sim_port *port, int fd, const char *verb,
				 char *const *words, size_t count)
{
	struct json_object *reply = converse(fd, verb, words, count), *result = NULL;

	if (!reply) {
		unreachable_device(port, errno);
	} else if (sim_number(reply, "/usage")) {
		usage_error("%s", sim_text(reply, "/error"));
	} else if (*sim_text(reply, "/error")) {
		fail("%s: %s", port->name, sim_text(reply, "/error"));
	} else {
		result = sim_port_json(port);
		json_object_object_foreach(reply, key, value) {
			js_add(result, key, json_object_get(value));
		}
	}
	json_object_put(reply);
	return result;
}

/* The device answers by exiting, when it has let go of the wire. */
bool sim_quit(const struct sim_port *port, int fd)
{
	struct json_object *reply = converse(fd, "quit", NULL, 0);
	int err = reply ? EBADMSG : errno;

	json_object_put(reply);
	if (err != ECONNRESET)
		unreachable_device(port, err);
	return err == ECONNRESET;
}

struct json_object *sim_request(const struct sim_port *port, const char *verb, char *const *words,
				size_t count)
{
	enum sim_occupant occupant;
	int fd;

	occupant = sim_connect(port, &fd);
	if (occupant == SIM_DEVICE)
		return sim_exchange(port, fd, verb, words, count);
	sim_no_device(port, occupant);
	return NULL;
}

static struct json_object *member_at(struct json_object *reply, const char *path)
{
	struct json_object *member;

	return json_pointer_get(reply, path, &member) ? NULL : member;
}

const char *sim_text(struct json_object *reply, const char *path)
{
	return json_object_get_string(member_at(reply, path)) ?: "";
}

int64_t sim_number(struct json_object *reply, const char *path)
{
	return json_object_get_int64(member_at(reply, path));
}
