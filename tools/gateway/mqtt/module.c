// SPDX-License-Identifier: GPL-2.0
/* MQTT as a module of the gateway. */
#include "mqtt.h"

static int start(void)
{
	if (mqtt_store_load())
		return -1;
	gw_for_each_port(port)
		mqtt_report_port(port);
	return mqtt_commands_start() || mqtt_feeds_start() || mqtt_connection_start() ? -1 : 0;
}

static void stop(void)
{
	struct mqtt_counts counts;

	mqtt_feeds_stop();
	mqtt_connection_stop();
	mqtt_commands_stop();
	counts = mqtt_queue_counts();
	if (counts.waiting)
		gw_log("MQTT: %llu messages were not sent", (unsigned long long)counts.waiting);
}

static void port_changed(struct gw_port *port)
{
	mqtt_report_port(port);
	mqtt_feeds_review();
}

static void tick(void)
{
	mqtt_connection_tick();
	mqtt_report_losses();
}

static const struct gw_module mqtt_module = {
	.name = "mqtt",
	.routes = mqtt_routes,
	.options = mqtt_option_table,
	.check_options = mqtt_options_finish,
	.start = start,
	.stop = stop,
	.event = mqtt_report_event,
	.port_changed = port_changed,
	.tick = tick,
};
GW_MODULE(mqtt_module);
