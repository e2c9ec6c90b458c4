// SPDX-License-Identifier: GPL-2.0
/* Sets libmosquitto up for one connection. */
#include <mosquitto.h>
#include <string.h>

#include "mqtt.h"

/* libmosquitto takes a client's certificate only together with a place of authorities. */
#define SYSTEM_AUTHORITIES "/etc/ssl/certs"

/* OpenSSL would ask on the terminal. */
static int refuse_passphrase(char *buffer __maybe_unused, int size __maybe_unused,
			     int writes __maybe_unused, void *user __maybe_unused)
{
	return 0;
}

/* The broker's chain and name are always verified. */
static int set_tls(struct mosquitto *client)
{
	const char *authorities = mqtt_options.authorities;

	if (mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, !authorities))
		return -1;
	return mosquitto_tls_set(client, authorities, authorities ? NULL : SYSTEM_AUTHORITIES,
				 mqtt_options.certificate, mqtt_options.key, refuse_passphrase);
}

static int set_will(struct mosquitto *client, const struct mqtt_broker *broker)
{
	struct json_object *will;
	const char *text;
	char *topic;
	int ret;

	if (*broker->will.topic)
		return mosquitto_will_set(client, broker->will.topic,
					  (int)strlen(broker->will.message), broker->will.message,
					  broker->will.qos, broker->will.retain);
	will = mqtt_will_json();
	text = js_line(will);
	topic = mqtt_gateway_topic("status");
	ret = mosquitto_will_set(client, topic, (int)strlen(text), text, MQTT_OWN_QOS, true);
	free(topic);
	json_object_put(will);
	return ret;
}

struct mosquitto *mqtt_client_new(const struct mqtt_broker *broker, void *user)
{
	/* With a clean session, so that the broker keeps no commands for the gateway. */
	struct mosquitto *client = must(mosquitto_new(mqtt_options.client_id, true, user));
	const char *password = *broker->password ? broker->password : NULL;

	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, true);
	if (mqtt_check_tls(broker))
		goto fail;
	if (broker->tls && set_tls(client)) {
		gw_fail(GW_INTERNAL, "cannot read the files for TLS");
		goto fail;
	}
	if (set_will(client, broker) ||
	    (*broker->username && mosquitto_username_pw_set(client, broker->username, password))) {
		gw_fail(GW_INTERNAL, "libmosquitto refuses the will or the credentials");
		goto fail;
	}
	return client;
fail:
	mosquitto_destroy(client);
	return NULL;
}
