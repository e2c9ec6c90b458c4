// SPDX-License-Identifier: GPL-2.0
/* iolink info: all that is known of one port and its device. */
#include <stdio.h>

#include "details.h"
#include "iodd.h"
#include "profile.h"

#define REVISION_SIZE sizeof("15.15")

/* What is known of the device beyond the kernel's status. */
struct insight {
	const struct iolink_iodd *iodd;
	const struct iolink_variant *variant;
	struct details *details;
	struct items items[2]; /* of the newest sample, if that is valid */
	struct decoder *decoder;
	const struct iolink_profile *profile; /* only of a smart sensor without a description */
	struct range ranges[CHANNEL_MAX];
	bool has_range[CHANNEL_MAX];
};

static const char *yes_no(bool value)
{
	return value ? "yes" : "no";
}

static char *format_revision(char buffer[REVISION_SIZE], uint8_t revision)
{
	snprintf(buffer, REVISION_SIZE, "%u.%u", revision >> 4, revision & 0xf);
	return buffer;
}

static void table_section(struct table *table, const char *title)
{
	table_cell(table, "%s", title);
	table_cell(table, "%s", "");
}

/* Takes @text over. */
static void table_owned(struct table *table, const char *name, char *text)
{
	table_row(table, name, "%s", *text ? text : "none");
	free(text);
}

static void table_port(struct table *table, const struct iolink_status *status)
{
	uint32_t offloads = iolink_status_get_offloads_supported(status);
	enum iolink_state state = iolink_status_get_state(status);

	table_section(table, "Port");
	table_row(table, "name", "%s", iolink_status_get_name(status));
	if (iolink_status_get_label(status))
		table_row(table, "label", "%s", iolink_status_get_label(status));
	table_row(table, "path", "%s", iolink_status_get_path(status));
	table_row(table, "controller", "%u, channel %u, class %c",
		  iolink_status_get_controller_id(status), iolink_status_get_channel(status),
		  iolink_status_is_class_b(status) ? 'B' : 'A');
	table_owned(table, "capabilities",
		    describe_bits(IOLINK_ENUM_CAP, iolink_status_get_caps(status)));
	table_owned(table, "can offload", describe_bits(IOLINK_ENUM_OFFLOAD, offloads));
	table_row(table, "state", "%s", iolink_enum_name(IOLINK_ENUM_STATE, state));
	if (iolink_status_get_reason(status) != IOLINK_REASON_NONE)
		table_owned(table, "reason", describe_reason(status));
	table_row(table, "generation", "%u", iolink_status_get_generation(status));
	table_row(table, "powered", "%s", yes_no(iolink_status_is_powered(status)));
	if (iolink_status_is_owned(status))
		table_row(table, "outputs", "owned by process %u, %s",
			  iolink_status_get_owner_pid(status),
			  iolink_status_has_outputs_enabled(status) ? "enabled" : "fail-safe");
	else
		table_row(table, "outputs", "no owner");
	table_row(table, "parameter lock", "%s", yes_no(iolink_status_is_locked(status)));
	table_row(table, "supervised", "%s", yes_no(iolink_status_is_supervised(status)));
	for (size_t i = 0; i < iolink_status_get_fault_count(status); i++)
		table_owned(table, "fault",
			    describe_event(iolink_status_get_fault(status, i),
					   description_of(status)));
	if (iolink_status_get_faults_dropped(status))
		table_row(table, "faults dropped", "%u", iolink_status_get_faults_dropped(status));
}

static void table_identity(struct table *table, const struct iolink_device *device)
{
	uint32_t vendor_id = iolink_device_get_vendor_id(device);
	uint32_t device_id = iolink_device_get_device_id(device);

	table_section(table, "Device");
	table_row(table, "vendor-id", "%u (0x%04x)", vendor_id, vendor_id);
	table_row(table, "device-id", "%u (0x%06x)", device_id, device_id);
	table_row(table, "function-id", "%u", iolink_device_get_function_id(device));
}

static void table_mseq(struct table *table, const char *name, int mseq, size_t od_len)
{
	if (mseq >= 0)
		table_row(table, name, "%s, %zu on-request octet%s",
			  iolink_enum_name(IOLINK_ENUM_MSEQ, mseq), od_len, od_len == 1 ? "" : "s");
}

static void table_link(struct table *table, const struct iolink_device *device)
{
	enum iolink_rate rate = iolink_device_get_rate(device);
	char revision[REVISION_SIZE], time[TIME_SIZE];

	table_section(table, "Link");
	table_row(table, "revision", "%s",
		  format_revision(revision, iolink_device_get_revision(device)));
	table_row(table, "rate", "%s (%s)", iolink_enum_name(IOLINK_ENUM_RATE, rate),
		  iolink_enum_text(IOLINK_ENUM_RATE, rate));
	if (iolink_device_get_min_cycle_us(device))
		table_row(table, "shortest cycle", "%s",
			  format_time(time,
				      iolink_device_get_min_cycle_us(device) * NSEC_PER_USEC));
	table_row(table, "process data", "%u bits in, %u bits out",
		  iolink_device_get_pdin_bits(device), iolink_device_get_pdout_bits(device));
	table_mseq(table, "in preoperate", iolink_device_get_preoperate_mseq(device),
		   iolink_device_get_preoperate_od_len(device));
	table_mseq(table, "in operate", iolink_device_get_operate_mseq(device),
		   iolink_device_get_operate_od_len(device));
	table_row(table, "ISDU", "%s", yes_no(iolink_device_has_isdu(device)));
	table_row(table, "switching mode", "%s", yes_no(iolink_device_has_sio(device)));
}

static void table_timing(struct table *table, const struct iolink_timing *timing)
{
	char time[TIME_SIZE];

	table_section(table, "Timing");
	table_row(table, "cycle", "%s",
		  format_time(time, iolink_timing_get_cycle_us(timing) * NSEC_PER_USEC));
	if (iolink_timing_get_period_ns(timing))
		table_row(table, "measured", "%s",
			  format_time(time, iolink_timing_get_period_ns(timing)));
	table_row(table, "paced by", "%s",
		  iolink_enum_name(IOLINK_ENUM_PACING, iolink_timing_get_pacing(timing)));
	if (iolink_timing_get_multiple(timing)) {
		table_row(table, "multiple", "%u", iolink_timing_get_multiple(timing));
		table_row(table, "in sync", "%s", yes_no(iolink_timing_is_in_sync(timing)));
	}
	table_row(table, "bus overloaded", "%s", yes_no(iolink_timing_is_bus_overloaded(timing)));
}

static void table_description(struct table *table, const struct insight *insight)
{
	const struct iolink_iodd *iodd = insight->iodd;

	table_section(table, "Description");
	table_row(table, "vendor", "%s", iolink_iodd_get_text(iodd, IOLINK_IODD_VENDOR_NAME));
	table_row(table, "device", "%s", iolink_iodd_get_text(iodd, IOLINK_IODD_DEVICE_NAME));
	if (insight->variant)
		table_row(table, "product", "%s: %s",
			  iolink_variant_get_text(insight->variant, IOLINK_VARIANT_NAME),
			  iolink_variant_get_text(insight->variant, IOLINK_VARIANT_DESCRIPTION));
	table_row(table, "file", "%s", iolink_iodd_get_text(iodd, IOLINK_IODD_PATH));
	table_row(table, "released", "%s", iolink_iodd_get_text(iodd, IOLINK_IODD_RELEASE_DATE));
}

static void table_profile(struct table *table, const struct insight *insight)
{
	uint16_t id = iolink_profile_get_sensor_id(insight->profile);
	const char *problem;

	table_section(table, "Profile");
	table_row(table, iolink_profile_enum_name(IOLINK_PROFILE_ENUM_ID, id), "%s",
		  iolink_profile_enum_text(IOLINK_PROFILE_ENUM_ID, id));
	for (size_t i = 0; i < CHANNEL_MAX; i++) {
		char *name = format_text("range of mdc%zu", i + 1);

		if (insight->has_range[i])
			table_owned(table, name, describe_range(&insight->ranges[i]));
		free(name);
	}
	for (size_t i = 0; (problem = iolink_profile_get_problem(insight->profile, i)); i++)
		table_row(table, "problem", "%s", problem);
}

static void print_table(const struct iolink_status *status, const struct insight *insight)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	struct table *table = table_new(2);

	table_port(table, status);
	if (device) {
		table_identity(table, device);
		table_details(table, insight->details);
		if (insight->iodd)
			table_description(table, insight);
		if (insight->profile)
			table_profile(table, insight);
		if (insight->items[IOLINK_PDIN].count)
			table_section(table, "Input");
		table_items(table, "  ", &insight->items[IOLINK_PDIN]);
		table_link(table, device);
	}
	if (iolink_status_get_timing(status))
		table_timing(table, iolink_status_get_timing(status));
	table_section(table, "Settings");
	table_settings(table, iolink_status_get_config(status));
	table_print(table);
}

static struct json_object *js_device(const struct iolink_device *device)
{
	int preoperate = iolink_device_get_preoperate_mseq(device);
	int operate = iolink_device_get_operate_mseq(device);
	struct json_object *object = js_object();
	char revision[REVISION_SIZE];

	js_uint(object, "function_id", iolink_device_get_function_id(device));
	js_string(object, "revision",
		  format_revision(revision, iolink_device_get_revision(device)));
	js_uint(object, "min_cycle_us", iolink_device_get_min_cycle_us(device));
	js_bool(object, "isdu", iolink_device_has_isdu(device));
	js_bool(object, "sio", iolink_device_has_sio(device));
	js_uint(object, "pdin_len", iolink_device_get_pdin_len(device));
	js_uint(object, "pdout_len", iolink_device_get_pdout_len(device));
	js_uint(object, "pdin_bits", iolink_device_get_pdin_bits(device));
	js_uint(object, "pdout_bits", iolink_device_get_pdout_bits(device));
	if (preoperate >= 0) {
		js_enum(object, "preoperate_mseq", IOLINK_ENUM_MSEQ, preoperate);
		js_uint(object, "preoperate_od_len", iolink_device_get_preoperate_od_len(device));
	}
	if (operate >= 0) {
		js_enum(object, "operate_mseq", IOLINK_ENUM_MSEQ, operate);
		js_uint(object, "operate_od_len", iolink_device_get_operate_od_len(device));
	}
	js_hex(object, "page1", iolink_device_get_page1(device), IOLINK_PAGE_LEN);
	return object;
}

static struct json_object *js_timing(const struct iolink_timing *timing)
{
	struct json_object *object = js_object();

	js_uint(object, "period_ns", iolink_timing_get_period_ns(timing));
	js_enum(object, "pacing", IOLINK_ENUM_PACING, iolink_timing_get_pacing(timing));
	js_uint(object, "multiple", iolink_timing_get_multiple(timing));
	js_bool(object, "in_sync", iolink_timing_is_in_sync(timing));
	js_bool(object, "bus_overloaded", iolink_timing_is_bus_overloaded(timing));
	return object;
}

static struct json_object *js_insight(const struct insight *insight)
{
	struct json_object *object = js_description(js_object(), insight->iodd);

	if (insight->variant) {
		js_string(object, "product_id",
			  iolink_variant_get_text(insight->variant, IOLINK_VARIANT_PRODUCT_ID));
		js_string(object, "product_name",
			  iolink_variant_get_text(insight->variant, IOLINK_VARIANT_NAME));
	}
	return object;
}

static struct json_object *js_profile(const struct insight *insight)
{
	uint16_t id = iolink_profile_get_sensor_id(insight->profile);
	struct json_object *object = js_object(), *array;
	const char *problem;

	js_uint(object, "id", id);
	js_string(object, "name", iolink_profile_enum_name(IOLINK_PROFILE_ENUM_ID, id));
	array = js_add(object, "channels", js_array());
	for (size_t i = 0; i < measurement_count(insight->profile); i++) {
		struct json_object *channel = js_append(array, js_object());

		js_uint(channel, "channel", i + 1);
		if (insight->has_range[i])
			js_range(channel, &insight->ranges[i]);
	}
	array = js_add(object, "problems", js_array());
	for (size_t i = 0; (problem = iolink_profile_get_problem(insight->profile, i)); i++)
		js_append(array, js_text(problem));
	return object;
}

static void print_json(const struct iolink_status *status, const struct insight *insight)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	const struct iolink_timing *timing = iolink_status_get_timing(status);
	struct json_object *object = js_summary(status), *faults;

	js_string(object, "path", iolink_status_get_path(status));
	js_uint(object, "controller", iolink_status_get_controller_id(status));
	js_uint(object, "channel", iolink_status_get_channel(status));
	js_bool(object, "class_b", iolink_status_is_class_b(status));
	js_bits(object, "caps", IOLINK_ENUM_CAP, iolink_status_get_caps(status));
	js_bits(object, "offloads_supported", IOLINK_ENUM_OFFLOAD,
		iolink_status_get_offloads_supported(status));
	js_bool(object, "powered", iolink_status_is_powered(status));
	if (iolink_status_is_owned(status))
		js_uint(object, "owner_pid", iolink_status_get_owner_pid(status));
	else
		js_null(object, "owner_pid");
	js_bool(object, "outputs_enabled", iolink_status_has_outputs_enabled(status));
	js_bool(object, "locked", iolink_status_is_locked(status));
	js_bool(object, "supervised", iolink_status_is_supervised(status));

	faults = js_add(object, "faults", js_array());
	for (size_t i = 0; i < iolink_status_get_fault_count(status); i++)
		js_append(faults,
			  js_event(js_object(), iolink_status_get_fault(status, i), insight->iodd));
	js_uint(object, "faults_dropped", iolink_status_get_faults_dropped(status));

	if (device)
		js_details(js_add(object, "device", js_device(device)), insight->details);
	else
		js_null(object, "device");
	if (insight->iodd)
		js_add(object, "iodd", js_insight(insight));
	else
		js_null(object, "iodd");
	if (insight->profile)
		js_add(object, "profile", js_profile(insight));
	else
		js_null(object, "profile");
	js_add(object, "items", js_items(&insight->items[IOLINK_PDIN]));
	if (timing)
		js_add(object, "timing", js_timing(timing));
	else
		js_null(object, "timing");
	js_add(object, "config", js_settings(iolink_status_get_config(status)));
	js_print(object);
}

static void read_items(struct insight *insight, const struct iolink_status *status)
{
	uint32_t id = iolink_status_get_id(status);
	const struct iolink_sample *sample;
	const struct iolink_profile *profile;
	struct iolink_port *port;

	if (iolink_status_get_state(status) != IOLINK_STATE_OPERATE)
		return;
	/* Anybody may look at a port, but not at its data. */
	port = iolink_port_open(context(), id, 0);
	if (!port)
		return;
	insight->decoder = decoder_open(id, NULL);
	sample = iolink_port_read_newest(port);
	if (sample && iolink_sample_get_validity(sample) == IOLINK_VALID)
		decoder_decode(insight->decoder, sample, insight->items);
	profile = decoder_profile(insight->decoder);
	if (profile && iolink_profile_get_sensor_id(profile)) {
		insight->profile = profile;
		iolink_port_pin_requests(port, iolink_status_get_generation(status));
		for (size_t i = 0; i < measurement_count(profile); i++)
			insight->has_range[i] = !range_read(&insight->ranges[i], port, profile,
							    i + 1);
	}
	iolink_port_close(port);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "no-read", no_argument, NULL, 1 }, {} };
	struct iolink_status *status;
	struct insight insight = {};
	bool ask_device = true;
	const char *name;
	int result;

	while (next_described_option(argc, argv, options) != -1)
		ask_device = false;
	name = next_operand(argc, argv, "the port");
	no_more_operands(argc, argv);

	status = port_status(port_find(name));
	insight.iodd = description_of(status);
	if (ask_device) {
		insight.details = details_read(status, insight.iodd);
		read_items(&insight, status);
	}
	if (insight.iodd)
		insight.variant = details_variant(insight.details, insight.iodd);
	if (json_output)
		print_json(status, &insight);
	else
		print_table(status, &insight);
	result = details_report(insight.details);
	items_clear(&insight.items[IOLINK_PDIN]);
	items_clear(&insight.items[IOLINK_PDOUT]);
	decoder_close(insight.decoder);
	details_free(insight.details);
	iolink_status_free(status);
	return result;
}

static const struct verb info_verb = {
	.name = "info",
	.summary = "one port in full: identity, health, link, settings",
	.help = "Usage: iolink info PORT [OPTION]...\n"
		"\n"
		"Show the port, its standing faults and its settings, the identity, profiles and\n"
		"health of its device, and what was negotiated for the link. With a description\n"
		"of the device, also the product and its present input; without one, the input\n"
		"and the measuring ranges by its profile.\n"
		"\n"
		"Options:\n"
		"  --no-read  send no requests to the device; show what the kernel knows\n"
		"\n" DESCRIPTION_HELP "\n"
		"Examples:\n"
		"  iolink info 0\n"
		"  iolink --json info X1 | jq -r .device.serial_number\n",
	.run = run,
};

REGISTER_VERB(info_verb);
