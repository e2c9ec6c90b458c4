// SPDX-License-Identifier: GPL-2.0
/* The command line, which is enough to publish every port. */
#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "mqtt.h"

#define PREFIX_MAX     128
#define BUFFER_MIN_KIB 16
#define BUFFER_MAX_KIB (128 << 10)

struct mqtt_options mqtt_options = {
	.broker.keep_alive = MQTT_KEEP_ALIVE,
	.plan = { .format = GW_FORMAT_IODD,
		  .on_change = true,
		  .gap_us = 100000,
		  .interval_us = 10000000 },
	.buffer_size = 4 << 20,
};

static bool plan_is_given;
static const char *needs_broker;

static int set_broker(const char *value)
{
	mqtt_options.broker.active = true;
	return mqtt_set_address(&mqtt_options.broker, value);
}

/* Cuts the first line off, and returns the rest. */
static char *cut_line(char *text)
{
	char *end = text + strcspn(text, "\r\n");
	char *rest = end + (!strncmp(end, "\r\n", 2) ? 2 : !!*end);

	*end = '\0';
	return rest;
}

static int load_credentials(const char *path)
{
	char *username = gw_read_secret(path, 3 * (size_t)MQTT_SECRET_SIZE), *password, *rest;
	int ret;

	if (!username)
		return -1;
	password = cut_line(username);
	rest = cut_line(password);
	if (!*username || rest[strspn(rest, "\r\n")])
		ret = gw_fail(GW_BAD_VALUE, "%s has to hold two lines: user name and password",
			      path);
	else
		ret = mqtt_set_credentials(&mqtt_options.broker, username, password);
	free(username);
	needs_broker = "--mqtt-credentials";
	return ret;
}

static int set_keep_alive(const char *value)
{
	int64_t ns;

	if (iolink_parse_time(gw_context(), value, &ns))
		return gw_fail_library();
	if (ns < MQTT_KEEP_ALIVE_MIN * IOLINK_SEC || ns > UINT16_MAX * IOLINK_SEC)
		return gw_fail(GW_OUT_OF_RANGE, "'%s' is not from %ds to %ds", value,
			       MQTT_KEEP_ALIVE_MIN, UINT16_MAX);
	mqtt_options.broker.keep_alive = ns / IOLINK_SEC;
	needs_broker = "--mqtt-keep-alive";
	return 0;
}

/* Each connection reads the file anew, so a renewed certificate needs no restart. */
static int set_pem(const char *path, bool secret, const char **option)
{
	char *text = gw_read_pem(path, secret);

	*option = text ? path : NULL;
	free(text);
	return *option ? 0 : -1;
}

static int set_authorities(const char *path)
{
	return set_pem(path, false, &mqtt_options.authorities);
}

static int set_certificate(const char *path)
{
	return set_pem(path, false, &mqtt_options.certificate);
}

static int set_key(const char *path)
{
	return set_pem(path, true, &mqtt_options.key);
}

static int set_prefix(const char *value)
{
	if (mqtt_check_name("the prefix", value))
		return -1;
	if (strlen(value) > PREFIX_MAX || value[strlen(value) - 1] == '/')
		return gw_fail(GW_BAD_VALUE,
			       "the prefix has up to %d octets, and no '/' at its end", PREFIX_MAX);
	mqtt_options.prefix = value;
	return 0;
}

static int set_client_id(const char *value)
{
	mqtt_options.client_id = value;
	return mqtt_check_name("the ID", value);
}

/* "off" gives 0. */
static int parse_pace(const char *value, uint32_t min_us, uint32_t *us)
{
	int64_t ns = 0;

	plan_is_given = true;
	if (strcmp(value, "off") != 0 &&
	    (iolink_parse_time(gw_context(), value, &ns) || ns < min_us * IOLINK_USEC ||
	     ns > MQTT_INTERVAL_MAX_US * IOLINK_USEC))
		return gw_fail(GW_BAD_VALUE, "'%s' is neither 'off' nor a time from %ums to %us",
			       value, min_us / 1000, MQTT_INTERVAL_MAX_US / 1000000);
	*us = ns / IOLINK_USEC;
	return 0;
}

static int set_on_change(const char *value)
{
	mqtt_options.plan.on_change = strcmp(value, "off") != 0;
	return parse_pace(value, 0, &mqtt_options.plan.gap_us);
}

static int set_interval(const char *value)
{
	return parse_pace(value, MQTT_INTERVAL_MIN_US, &mqtt_options.plan.interval_us);
}

static int set_format(const char *value)
{
	int format = gw_name_index(gw_format_names, value);

	if (format < 0)
		return gw_fail_choice(GW_BAD_VALUE, value, gw_format_names);
	mqtt_options.plan.format = format;
	plan_is_given = true;
	return 0;
}

static int set_buffer(const char *value)
{
	uint32_t kib;

	if (!gw_parse_decimal(value, BUFFER_MAX_KIB, &kib) || kib < BUFFER_MIN_KIB)
		return gw_fail(GW_BAD_VALUE, "'%s' is not a number from %d to %d", value,
			       BUFFER_MIN_KIB, BUFFER_MAX_KIB);
	mqtt_options.buffer_size = (size_t)kib << 10;
	return 0;
}

static int allow_outputs(const char *value)
{
	char *copy = format_text("%s", value), *rest = copy;
	uint32_t number;
	int ret = 0;

	while (rest && !ret) {
		if (gw_parse_decimal(strsep(&rest, ","), GW_PORTS_MAX, &number) && number)
			mqtt_options.outputs[number - 1] = true;
		else
			ret = gw_fail(GW_BAD_VALUE, "'%s' is not like 1,4: ports count from 1",
				      value);
	}
	free(copy);
	return ret;
}

const struct gw_option mqtt_option_table[] = {
	{ "mqtt", "ADDRESS", "publish to this broker: HOST[:PORT], or mqtts://HOST[:PORT]",
	  set_broker },
	{ "mqtt-credentials", "FILE", "the user name and the password, on a line each",
	  load_credentials },
	{ "mqtt-ca", "FILE", "trust these authorities, in PEM, and not the system's",
	  set_authorities },
	{ "mqtt-certificate", "FILE", "show the broker this certificate chain, in PEM",
	  set_certificate },
	{ "mqtt-key", "FILE", "its private key, in PEM", set_key },
	{ "mqtt-prefix", "TOPIC", "what this host's topics begin with (iolink/HOSTNAME)",
	  set_prefix },
	{ "mqtt-client-id", "ID", "the name that the broker knows it by (after the prefix)",
	  set_client_id },
	{ "mqtt-keep-alive", "TIME", "the silence after which the connection is checked (30s)",
	  set_keep_alive },
	{ "mqtt-on-change", "TIME", "publish changes at most this often; 0 for all, or off (100ms)",
	  set_on_change },
	{ "mqtt-interval", "TIME", "publish process data at least this often, or off (10s)",
	  set_interval },
	{ "mqtt-format", "FORMAT", "iodd for values by name, or byteArray (iodd)", set_format },
	{ "mqtt-buffer", "KIB", "room for messages while the broker is away (4096)", set_buffer },
	{ "mqtt-outputs", "PORTS", "let the broker's clients write the outputs of ports, as in 1,4",
	  allow_outputs },
	{}
};

static char *default_prefix(void)
{
	char host[HOST_NAME_MAX + 1] = "";

	gethostname(host, sizeof(host) - 1);
	for (char *at = host; *at; at++)
		if (!isalnum((unsigned char)*at) && !strchr(".-", *at))
			*at = '_';
	return format_text("iolink/%s", *host ? host : "localhost");
}

/* Some brokers refuse a slash in it. */
static char *default_client_id(void)
{
	char *id = format_text("%s", mqtt_options.prefix);

	for (char *slash = strchr(id, '/'); slash; slash = strchr(slash, '/'))
		*slash = '-';
	return id;
}

int mqtt_check_tls(const struct mqtt_broker *broker)
{
	if (broker->active && !broker->tls && (mqtt_options.authorities || mqtt_options.key))
		return gw_fail(
			GW_INCOMPATIBLE,
			"with --mqtt-ca or --mqtt-key the address has to begin with mqtts://");
	return 0;
}

int mqtt_options_finish(void)
{
	struct mqtt_plan *plan = &mqtt_options.plan;

	if (needs_broker && !mqtt_options.broker.active)
		return gw_fail(GW_INCOMPLETE, "%s needs --mqtt", needs_broker);
	if (!mqtt_options.key != !mqtt_options.certificate)
		return gw_fail(GW_INCOMPLETE, "--mqtt-certificate and --mqtt-key need each other");
	if (mqtt_commands_are_allowed() && !gw_has_token())
		return gw_fail(GW_DENIED, "--mqtt-outputs needs --token-file: %s",
			       "without a token the gateway is read-only");
	if (!mqtt_options.prefix)
		mqtt_options.prefix = default_prefix();
	if (!mqtt_options.client_id)
		mqtt_options.client_id = default_client_id();
	/* A client that sets the broker by the standard expects no data but what it asks for. */
	if ((mqtt_options.broker.active || plan_is_given) && (plan->on_change || plan->interval_us))
		plan->content = GW_GET_DATA | GW_SET_DATA;
	return mqtt_check_tls(&mqtt_options.broker);
}
