/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of "iolink sim" share. Functions that fail have said why. */
#ifndef IOLINK_SIM_VERB_H
#define IOLINK_SIM_VERB_H

#include "port.h"

extern const struct verb sim_add, sim_remove, sim_list, sim_show, sim_set, sim_event, sim_fault;

/* A master port that ends in a wire of the simulator. */
struct sim_port {
	uint32_t id;
	char name[32];
	char label[64];
	char wire[64];
	char config[384]; /* its directory in configfs */
};

/* sim-port.c */

/* These two end the program if a port that is named is not simulated, or none is. */
void sim_find_port(const char *word, struct sim_port *port);
/* The words are those of select_ports(). Returns an array to free(). */
struct sim_port *sim_select_ports(int words, char *const *word, size_t *count);
/* An object with the keys that name the port. */
struct json_object *sim_port_json(const struct sim_port *port);

#define SIM_VALUE_SIZE 64
/* The file is relative to the port's directory in configfs. */
bool sim_read_attribute(const struct sim_port *port, const char *file, char value[SIM_VALUE_SIZE]);
bool sim_write_attribute(const struct sim_port *port, const char *file, const char *value);

/* sim-wait.c */

/* The status of the port, to free, once it is @reached or the time is up. */
struct iolink_status *sim_await(const struct sim_port *port,
				bool (*reached)(const struct iolink_status *status),
				uint64_t timeout_ns);
/* Gives a port whose wire is empty a little while to notice that. */
void sim_await_loss(const struct sim_port *port);

/* sim-request.c */

enum sim_occupant {
	SIM_UNKNOWN, /* a failure */
	SIM_EMPTY,
	SIM_FOREIGN, /* some other program serves the wire */
	SIM_DEVICE,
};

/* For SIM_DEVICE, *@fd is a connection to it for one request. */
enum sim_occupant sim_connect(const struct sim_port *port, int *fd);
/* Says that there is no device of ours, unless that has been said. Returns EXIT_FAILURE. */
int sim_no_device(const struct sim_port *port, enum sim_occupant occupant);
/* Both close @fd. The reply is added to sim_port_json(); a refusal of the words is a usage error. */
struct json_object *sim_exchange(const struct sim_port *port, int fd, const char *verb,
				 char *const *words, size_t count);
bool sim_quit(const struct sim_port *port, int fd);
/* sim_connect() and sim_exchange(), for a device that has to be there. */
struct json_object *sim_request(const struct sim_port *port, const char *verb, char *const *words,
				size_t count);
/* Members of a reply by a path such as "/input/data"; "" or 0 if there is none. */
const char *sim_text(struct json_object *reply, const char *path);
int64_t sim_number(struct json_object *reply, const char *path);

#endif /* IOLINK_SIM_VERB_H */
