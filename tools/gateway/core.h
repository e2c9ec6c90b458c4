/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the core share, and modules do not need. */
#ifndef GATEWAY_CORE_H
#define GATEWAY_CORE_H

#include <sys/socket.h>

#include <iolink-storage.h>

#include "http.h"
#include "ports.h"

/* main.c: has the main thread look for new events and announcements */
void gw_wake(void);

/* ports.c */
int gw_ports_start(void);
int gw_ports_get_fd(void);
void gw_ports_read_notifications(void);
void gw_ports_call_hooks(void);
void gw_ports_stop(void);

/* aliases.c */
int gw_aliases_load(void);

/* events.c */
void gw_event_add(struct gw_port *port, const struct iolink_event *source);
void gw_events_call_hooks(void);

/* master-routes.c */
/* In the order of their indices. */
extern const char *const gw_tag_names[];
/* As 0 A, which stands for unknown: the limit is a resistor of the board. */
void gw_add_power_supply(struct json_object *object);

/* port-routes.c */
/* "1.0" and "1.1", from the revision 0x10 on. */
extern const char *const gw_revision_names[];
#define GW_REVISION_1_0	 0x10
#define GW_REVISION_1_1	 0x11
#define GW_VENDOR_ID_MAX 0xffff
#define GW_DEVICE_ID_MAX 0xffffff
void gw_add_revision(struct json_object *object, uint8_t revision);

/* storage-routes.c: what the port's supervisor has noted */
enum iolink_backup_mode gw_backup_mode(const struct gw_port *port);

/* outputs.c */
/* First gives them up if the watchdog has run out. */
bool gw_outputs_are_held(const struct gw_port *port);
/* So that the fail-safe need not wait for the end of the program. */
void gw_outputs_stop(void);

/* server.c */
int gw_server_start(void);
void gw_server_stop(void);

/* listen.c */
struct gw_listener {
	int fd;
	bool loopback;
	char *certificate; /* in PEM; NULL without TLS */
	char *key;
	char *url;
};

extern struct gw_listener gw_listener;
int gw_listen(void);

/* guards.c */
bool gw_is_loopback(const struct sockaddr *address);
const char *gw_header(const struct gw_request *request, const char *name);
/* The route, which may be NULL, is known; nothing else has been looked at. */
int gw_guard(struct gw_request *request, const char *method);

/* rate.c */
int gw_count_request(const struct sockaddr *client, bool has_token);

/* connections.c */
#define GW_CONNECTIONS_MAX 128
#define GW_IDLE_SECONDS	   30

enum gw_phase {
	GW_PHASE_WAITING, /* for the head of a request */
	GW_PHASE_BODY,
	GW_PHASE_UPLOAD,
	GW_PHASE_SERVING,
	GW_PHASE_SENDING,
};

void *gw_connection_add(int fd);
void gw_connection_remove(void *connection);
void gw_connection_enter(const struct gw_request *request, enum gw_phase phase);
/* So that the end of the program need not wait for slow devices. */
void gw_connections_interrupt(void);

/* routes.c */
/* Sets the request's route and arguments. */
int gw_route_find(struct gw_request *request, const char *method, const char *path);
/* Checks the query, and looks the port up. */
int gw_route_resolve(struct gw_request *request);

/* body.c */
struct gw_body {
	char *text;
	size_t len;
	char *path; /* of an upload */
	int fd;
};

int gw_body_begin(struct gw_body *body, const struct gw_request *request);
int gw_body_add(struct gw_body *body, const char *data, size_t len);
int gw_body_end(struct gw_body *body, struct gw_request *request);
void gw_body_free(struct gw_body *body);

#endif /* GATEWAY_CORE_H */
