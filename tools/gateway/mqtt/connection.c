// SPDX-License-Identifier: GPL-2.0
/*
 * The thread that keeps the connection to the broker. Each connection has a new client of
 * libmosquitto, which is given only a few messages at a time: its own queue has no limit.
 */
#include <errno.h>
#include <mosquitto.h>
#include <netdb.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>

#include "mqtt.h"

#define IN_FLIGHT_MAX  20 /* what brokers commonly allow */
#define CONNECT_NS     (10 * IOLINK_SEC)
#define RETRY_MIN_NS   (500 * IOLINK_MSEC)
#define RETRY_MAX_NS   (16 * IOLINK_SEC)
#define FAREWELL_NS    (2 * IOLINK_SEC)
#define POLL_MS	       500
#define SUBACK_REFUSED 0x80

struct session {
	struct mqtt_broker broker;
	unsigned int revision;
	struct mosquitto *client;
	enum mqtt_state state;
	struct mqtt_messages in_flight;
	unsigned int in_flight_count;
	char cause[MQTT_CAUSE_SIZE]; /* the first one */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct mqtt_status status;
static unsigned int status_revision;

static pthread_t thread;
static int wake_fd = -1;
static _Atomic int64_t connect_deadline; /* 0 unless the thread is in mosquitto_connect() */
static atomic_uint connect_revision;
static _Atomic int64_t stop_deadline;

void mqtt_connection_wake(void)
{
	eventfd_write(wake_fd, 1);
}

struct mqtt_status mqtt_connection_status(void)
{
	struct mqtt_status copy;
	struct mqtt_broker broker;
	bool is_current;

	pthread_mutex_lock(&lock);
	copy = status;
	is_current = status.since && status_revision == mqtt_store_revision();
	pthread_mutex_unlock(&lock);
	if (is_current)
		return copy;
	mqtt_store_get_broker(&broker);
	if (broker.active)
		return (struct mqtt_status){ MQTT_UNAVAILABLE, .cause = "connecting" };
	return (struct mqtt_status){ .state = MQTT_INACTIVE };
}

/* Only news is logged, so a broker that stays away fills no log. */
static void set_status(const struct session *session)
{
	const char *address = session->broker.address;
	bool is_news;

	pthread_mutex_lock(&lock);
	is_news = status.state != session->state || strcmp(status.cause, session->cause) != 0 ||
		  status_revision != session->revision;
	status.state = session->state;
	status.since = gw_now();
	memcpy(status.cause, session->cause, sizeof(status.cause));
	status_revision = session->revision;
	pthread_mutex_unlock(&lock);
	if (session->state == MQTT_ACCEPTED)
		gw_event_log(IOLINK_EVENT_NOTIFICATION, "MQTT: connected to %s", address);
	else if (is_news)
		gw_event_log(IOLINK_EVENT_WARNING, "MQTT: %s: %s", address, session->cause);
}

static int end_with(struct session *session, const char *cause)
{
	if (!*session->cause)
		snprintf(session->cause, sizeof(session->cause), "%s", cause);
	return -1;
}

static int end_with_hang_up(struct session *session)
{
	if (session->state == MQTT_ACCEPTED)
		return end_with(session, "the connection was lost");
	if (session->broker.tls)
		return end_with(session,
				"the broker hung up: does it expect a certificate, or no TLS?");
	return end_with(session, "the broker hung up: does it expect TLS?");
}

/* Takes a result of libmosquitto, with errno as that has left it. */
static int check(struct session *session, int result)
{
	switch (result) {
	case MOSQ_ERR_SUCCESS:
		return 0;
	case MOSQ_ERR_EAI:
		return end_with(session, gai_strerror(errno));
	case MOSQ_ERR_ERRNO:
		/* Under TLS, each failure of the socket comes as EPROTO. */
		if (errno == EPROTO || errno == ECONNRESET || errno == EPIPE)
			return end_with_hang_up(session);
		return end_with(session, strerror(errno == EINTR ? ETIMEDOUT : errno));
	case MOSQ_ERR_KEEPALIVE:
		return end_with(session, "the broker does not answer");
	case MOSQ_ERR_CONN_LOST:
		return end_with_hang_up(session);
	default:
		return end_with(session, mosquitto_strerror(result));
	}
}

/* Only the log tells why TLS has failed. OpenSSL's lines have the reason after the last colon. */
static void on_log(struct mosquitto *client __maybe_unused, void *session, int level,
		   const char *text)
{
	const char *colon = strrchr(text, ':');
	char *cause;

	if (level != MOSQ_LOG_ERR)
		return;
	cause = format_text("TLS: %s", colon ? colon + 1 + strspn(colon + 1, " ") : text);
	end_with(session, cause);
	free(cause);
}

static void on_connect(struct mosquitto *client __maybe_unused, void *user, int code)
{
	struct session *session = user;

	if (code >= 0 && code <= MQTT_NOT_AUTHORIZED - MQTT_ACCEPTED)
		session->state = MQTT_ACCEPTED + code;
	if (code)
		end_with(session, mosquitto_connack_string(code));
}

static void on_publish(struct mosquitto *client __maybe_unused, void *user, int id)
{
	struct session *session = user;
	struct mqtt_message *message;

	TAILQ_FOREACH(message, &session->in_flight, link) {
		if (message->id == id) {
			TAILQ_REMOVE(&session->in_flight, message, link);
			session->in_flight_count--;
			mqtt_queue_done(message);
			return;
		}
	}
}

static void on_subscribe(struct mosquitto *client __maybe_unused, void *user __maybe_unused,
			 int id __maybe_unused, int count, const int *granted)
{
	if (count && granted[0] == SUBACK_REFUSED)
		gw_event_log(IOLINK_EVENT_WARNING, "MQTT: the broker refuses to pass on outputs");
}

static void on_message(struct mosquitto *client __maybe_unused, void *user __maybe_unused,
		       const struct mosquitto_message *message)
{
	mqtt_command_take(message->topic, message->payload ?: "", message->payloadlen,
			  message->retain);
}

static bool is_wanted(const struct session *session)
{
	return !stop_deadline && session->revision == mqtt_store_revision();
}

/* One round of the network, after waiting for it or for a call of mqtt_connection_wake(). */
static int exchange(struct session *session)
{
	struct mosquitto *client = session->client;
	struct pollfd fds[] = {
		{ mosquitto_socket(client), POLLIN | (mosquitto_want_write(client) ? POLLOUT : 0),
		  0 },
		{ wake_fd, POLLIN, 0 },
	};
	eventfd_t count;

	poll(fds, ARRAY_SIZE(fds), POLL_MS);
	if (fds[1].revents)
		eventfd_read(wake_fd, &count);
	if (fds[0].revents && check(session, mosquitto_loop_read(client, 1)))
		return -1;
	/* In a handshake of TLS, libmosquitto overlooks a broken socket. */
	if (fds[0].revents & (POLLERR | POLLHUP))
		return check(session, MOSQ_ERR_CONN_LOST);
	if (mosquitto_want_write(client) && check(session, mosquitto_loop_write(client, 1)))
		return -1;
	return check(session, mosquitto_loop_misc(client));
}

static int open_session(struct session *session)
{
	const struct mqtt_broker *broker = &session->broker;
	int64_t deadline;
	int ret;

	session->client = mqtt_client_new(broker, session);
	if (!session->client)
		return end_with(session, gw_error()->detail);
	mosquitto_log_callback_set(session->client, on_log);
	mosquitto_connect_callback_set(session->client, on_connect);
	mosquitto_publish_callback_set(session->client, on_publish);
	mosquitto_subscribe_callback_set(session->client, on_subscribe);
	mosquitto_message_callback_set(session->client, on_message);

	/* It blocks, but only this form tries each address of a name. A signal ends the wait. */
	connect_revision = session->revision;
	connect_deadline = gw_now() + CONNECT_NS;
	ret = check(session, mosquitto_connect(session->client, broker->host, (int)broker->port,
					       (int)broker->keep_alive));
	connect_deadline = 0;

	deadline = gw_now() + CONNECT_NS;
	while (!ret && session->state != MQTT_ACCEPTED && is_wanted(session))
		ret = gw_now() < deadline ? exchange(session) : check(session, MOSQ_ERR_KEEPALIVE);
	/* It would format a line for each message. */
	mosquitto_log_callback_set(session->client, NULL);
	return ret || session->state != MQTT_ACCEPTED ? -1 : 0;
}

void mqtt_connection_tick(void)
{
	int64_t deadline = connect_deadline, now = gw_now();

	if (!deadline || (now < deadline && connect_revision == mqtt_store_revision()))
		return;
	/* The name's next address gets as much time. */
	if (atomic_compare_exchange_strong(&connect_deadline, &deadline, now + CONNECT_NS))
		pthread_kill(thread, GW_INTERRUPT);
}

static int send_messages(struct session *session)
{
	while (session->in_flight_count < IN_FLIGHT_MAX) {
		struct mqtt_message *message = mqtt_queue_take();

		if (!message)
			break;
		/* First, since one of QoS 0 is done before the call returns. */
		TAILQ_INSERT_TAIL(&session->in_flight, message, link);
		session->in_flight_count++;
		if (check(session, mosquitto_publish(session->client, &message->id, message->topic,
						     (int)message->len, message->payload,
						     message->qos, message->kind == MQTT_STATE)))
			return -1;
	}
	return 0;
}

/* At QoS 0, so that no command is ever repeated. */
static int subscribe(struct session *session)
{
	char *pattern = mqtt_device_topic("+", MQTT_COMMAND_LEAF);
	int ret = check(session, mosquitto_subscribe(session->client, NULL, pattern, 0));

	free(pattern);
	return ret;
}

static void serve(struct session *session)
{
	if (mqtt_commands_are_allowed() && subscribe(session))
		return;
	set_status(session);
	mqtt_report_gateway();
	mqtt_feeds_repeat();
	while (session->revision == mqtt_store_revision() && !send_messages(session)) {
		if (stop_deadline && (gw_now() > stop_deadline ||
				      (!session->in_flight_count && !mqtt_queue_counts().waiting)))
			break;
		if (exchange(session))
			break;
	}
}

/* Without a DISCONNECT, so that the broker publishes the will however the connection ends. */
static void close_session(struct session *session)
{
	mosquitto_destroy(session->client);
	mqtt_queue_return(&session->in_flight);
	if (session->state == MQTT_ACCEPTED)
		session->state = MQTT_UNAVAILABLE;
	if (is_wanted(session))
		set_status(session);
}

static void rest(const struct session *session, int64_t until)
{
	struct pollfd wake = { .fd = wake_fd, .events = POLLIN };
	eventfd_t count;

	for (int64_t now = gw_now(); is_wanted(session) && now < until; now = gw_now()) {
		poll(&wake, 1, (int)((until - now) / IOLINK_MSEC) + 1);
		eventfd_read(wake_fd, &count);
	}
}

static void *run(void *user __maybe_unused)
{
	int64_t pause = RETRY_MIN_NS;

	while (!stop_deadline) {
		struct session session = { .revision = mqtt_store_revision(),
					   .state = MQTT_UNAVAILABLE };

		TAILQ_INIT(&session.in_flight);
		mqtt_store_get_broker(&session.broker);
		if (session.broker.active) {
			bool accepted = !open_session(&session);
			int64_t began = gw_now();

			if (accepted)
				serve(&session);
			close_session(&session);
			/* Not at once: two hosts with one ID throw each other out in turn. */
			if (gw_now() - began > 2 * RETRY_MAX_NS)
				pause = RETRY_MIN_NS;
		}
		rest(&session, gw_now() + pause);
		if (!is_wanted(&session))
			pause = RETRY_MIN_NS;
		else if (pause < RETRY_MAX_NS)
			pause *= 2;
	}
	return NULL;
}

int mqtt_connection_start(void)
{
	wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (wake_fd < 0 || mosquitto_lib_init())
		return gw_fail(GW_INTERNAL, "cannot start MQTT: %m");
	return gw_start_thread(&thread, run, NULL);
}

void mqtt_connection_stop(void)
{
	int64_t deadline = gw_now() + FAREWELL_NS;

	stop_deadline = deadline;
	mqtt_connection_wake();
	/* No signal ends the lookup of a name, so the thread may have to be left behind. */
	while (pthread_tryjoin_np(thread, NULL) && gw_now() < deadline + IOLINK_SEC) {
		if (connect_deadline)
			pthread_kill(thread, GW_INTERRUPT);
		poll(NULL, 0, 10);
	}
}
