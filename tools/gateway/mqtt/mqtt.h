/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The gateway's MQTT client. Whatever is to be published goes into a queue, and one thread takes it
 * from there to the broker. So nothing else ever waits for the network.
 */
#ifndef GATEWAY_MQTT_H
#define GATEWAY_MQTT_H

#include <sys/queue.h>

#include "events.h"
#include "http.h"
#include "values.h"

#define MQTT_HOST_SIZE	  256
#define MQTT_ADDRESS_SIZE (MQTT_HOST_SIZE + 16)
#define MQTT_NAME_SIZE	  256 /* of a topic */
#define MQTT_PATH_SIZE	  256
#define MQTT_SECRET_SIZE  4097 /* some brokers take a signed token for a password */
#define MQTT_WILL_SIZE	  1025
#define MQTT_TOPICS_MAX	  256

#define MQTT_KEEP_ALIVE	     30 /* seconds */
#define MQTT_KEEP_ALIVE_MIN  5 /* libmosquitto takes no less */
#define MQTT_INTERVAL_MIN_US 2000U
#define MQTT_INTERVAL_MAX_US 3600000000U

/* Of the topics below the prefix, so that no message is lost unnoticed. */
#define MQTT_OWN_QOS 1

/* config.c: the JSON forms of the settings, which are the same in a request and in the file */

struct mqtt_broker {
	bool active;
	char address[MQTT_ADDRESS_SIZE]; /* as given; the next three are its parts */
	char host[MQTT_HOST_SIZE];
	uint32_t port;
	bool tls;
	uint32_t keep_alive;
	char username[MQTT_SECRET_SIZE];
	char password[MQTT_SECRET_SIZE];
	struct {
		char topic[MQTT_NAME_SIZE]; /* empty for the gateway's own will */
		char message[MQTT_WILL_SIZE];
		int qos;
		bool retain;
	} will;
};

/* Which process data is published, and when. */
struct mqtt_plan {
	unsigned int content; /* bits of enum gw_content; 0 for none */
	enum gw_format format;
	bool on_change;
	uint32_t gap_us; /* the least time between messages on change */
	uint32_t interval_us; /* the most time between messages; 0 for no limit */
};

struct mqtt_topic {
	uint32_t id;
	uint64_t serial; /* tells it from an earlier one with this ID */
	char name[MQTT_NAME_SIZE]; /* empty for the default */
	char path[MQTT_PATH_SIZE]; /* of the port's hardware, which outlasts number and alias */
	char alias[GW_ALIAS_SIZE]; /* as it was when the topic was made */
	int qos;
	bool events;
	struct mqtt_plan plan;
};

int mqtt_check_name(const char *what, const char *name);
int mqtt_set_address(struct mqtt_broker *broker, const char *address);
int mqtt_set_credentials(struct mqtt_broker *broker, const char *username, const char *password);
/* Changes what @object names. */
int mqtt_broker_from_json(struct mqtt_broker *broker, struct json_object *object);
/* Without the credentials. */
struct json_object *mqtt_broker_json(const struct mqtt_broker *broker);
/* All but the ID and the path. */
int mqtt_topic_from_json(struct mqtt_topic *topic, struct json_object *object);
struct json_object *mqtt_topic_json(const struct mqtt_topic *topic);

/* options.c */

extern struct mqtt_options {
	struct mqtt_broker broker; /* active if the command line has one */
	const char *prefix;
	const char *client_id;
	const char *authorities;
	const char *certificate;
	const char *key;
	struct mqtt_plan plan; /* for every port */
	size_t buffer_size;
	bool outputs[GW_PORTS_MAX];
} mqtt_options;

extern const struct gw_option mqtt_option_table[];
/* Checks how they go together, and fills in the defaults. */
int mqtt_options_finish(void);
/* Options for TLS must never end in a connection without it. */
int mqtt_check_tls(const struct mqtt_broker *broker);

/* store.c: the settings in force. A change is saved first, and is made wholly or not at all. */

int mqtt_store_load(void);
/* Counts the changes to the broker's settings. */
unsigned int mqtt_store_revision(void);
void mqtt_store_get_broker(struct mqtt_broker *broker);
int mqtt_store_change_broker(struct json_object *changes);
/* Copies the first topic whose ID is above @after. False if there is none. */
bool mqtt_store_next_topic(uint32_t after, struct mqtt_topic *topic);
/* Gives it an ID. */
int mqtt_store_add_topic(struct mqtt_topic *topic);
int mqtt_store_remove_topic(uint32_t id);

/* names.c: the names of topics, to free */

char *mqtt_gateway_topic(const char *leaf);
char *mqtt_device_topic(const char *alias, const char *leaf);
char *mqtt_topic_name(const struct mqtt_topic *topic);
/* Refuses a name that could pass for one of the gateway's own. */
int mqtt_check_foreign_name(const char *name);
/* NULL while its hardware is gone. */
struct gw_port *mqtt_topic_port(const struct mqtt_topic *topic);

/* queue.c */

enum mqtt_kind {
	MQTT_DATA, /* the first to be dropped */
	MQTT_EVENT,
	MQTT_STATE, /* retained; only the newest of a topic is kept, and is never dropped */
};

struct mqtt_message {
	TAILQ_ENTRY(mqtt_message) link;
	uint64_t order;
	enum mqtt_kind kind;
	int qos;
	int id; /* libmosquitto's */
	size_t len;
	char *payload;
	char topic[];
};

TAILQ_HEAD(mqtt_messages, mqtt_message);

struct mqtt_counts {
	uint64_t waiting;
	uint64_t sent;
	uint64_t lost;
};

/* While it is closed, it keeps states only. Closing loses what waits. */
void mqtt_queue_set_open(bool open);
/* Takes @topic and @value over. A state without a value is withdrawn from the broker. */
void mqtt_publish(enum mqtt_kind kind, char *topic, int qos, struct json_object *value);
/* The next to be sent, or NULL. It goes to one of the next two functions. */
struct mqtt_message *mqtt_queue_take(void);
void mqtt_queue_done(struct mqtt_message *message);
/* A connection has ended: these come first in the next one, after all states. */
void mqtt_queue_return(struct mqtt_messages *unconfirmed);
struct mqtt_counts mqtt_queue_counts(void);

/* connection.c */

/* From MQTT_ACCEPTED on, in the order of the return codes of MQTT 3.1.1. */
enum mqtt_state {
	MQTT_INACTIVE,
	MQTT_ACCEPTED,
	MQTT_BAD_VERSION,
	MQTT_BAD_IDENTIFIER,
	MQTT_UNAVAILABLE,
	MQTT_BAD_CREDENTIALS,
	MQTT_NOT_AUTHORIZED,
};

#define MQTT_CAUSE_SIZE 512

struct mqtt_status {
	enum mqtt_state state;
	int64_t since;
	char cause[MQTT_CAUSE_SIZE];
};

int mqtt_connection_start(void);
/* Sends what waits, if that can be done in a moment. */
void mqtt_connection_stop(void);
/* There is something to send, or the settings have changed. */
void mqtt_connection_wake(void);
void mqtt_connection_tick(void);
struct mqtt_status mqtt_connection_status(void);

/* client.c */

struct mosquitto;

/* With the credentials, the will and TLS, but not connected yet. */
struct mosquitto *mqtt_client_new(const struct mqtt_broker *broker, void *user);

/* feeds.c: process data */

int mqtt_feeds_start(void);
void mqtt_feeds_stop(void);
/* Ports or topics have changed. */
void mqtt_feeds_review(void);
/* A connection has begun: values that are published on change are published again. */
void mqtt_feeds_repeat(void);

/* feed.c: the process data of one port on one topic, for the thread of feeds.c */

struct mqtt_feed;

/* @topic is NULL for the port's own below the prefix. */
struct mqtt_feed *mqtt_feed_new(struct gw_port *port, const struct mqtt_topic *topic);
void mqtt_feed_free(struct mqtt_feed *feed);
/* Each sample in turn, to find changes. */
void mqtt_feed_take(struct mqtt_feed *feed, const struct gw_sample *sample, int64_t now);
/* Publishes what is due, and returns when to call it again. */
int64_t mqtt_feed_run(struct mqtt_feed *feed, const struct gw_sample *newest, int64_t now);
void mqtt_feed_repeat(struct mqtt_feed *feed);

/* reports.c: status, events and losses */

/* The least time between two reports of the same loss. */
#define MQTT_REPORT_NS (5 * IOLINK_SEC)

/* The one in its topics, which stays while its hardware is gone. Returns @alias. */
char *mqtt_port_alias(const struct gw_port *port, char alias[GW_ALIAS_SIZE]);
void mqtt_report_gateway(void);
struct json_object *mqtt_will_json(void);
void mqtt_report_port(struct gw_port *port);
void mqtt_report_event(const struct gw_event *event);
void mqtt_report_losses(void);

/* routes.c */

extern const struct gw_route mqtt_routes[];

/* commands.c: outputs */

#define MQTT_COMMAND_LEAF "outputs"

int mqtt_commands_start(void);
void mqtt_commands_stop(void);
bool mqtt_commands_are_allowed(void);
void mqtt_command_take(const char *topic, const char *payload, size_t len, bool retained);

#endif /* GATEWAY_MQTT_H */
