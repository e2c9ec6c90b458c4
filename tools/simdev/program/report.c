// SPDX-License-Identifier: GPL-2.0
/* The state of the device as JSON. It is built from copies, so that no reply waits for it. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "request.h"

static struct json_object *add(struct json_object *parent, const char *key,
			       struct json_object *value)
{
	if (!value || (key ? json_object_object_add(parent, key, value) :
			     json_object_array_add(parent, value))) {
		fputs("iolink-simdev: out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	return value;
}

void report_add_number(struct json_object *object, const char *key, int64_t value)
{
	add(object, key, json_object_new_int64(value));
}

void report_add_text(struct json_object *object, const char *key, const char *text)
{
	add(object, key, json_object_new_string(text));
}

static void add_count(struct json_object *object, const char *key, uint64_t value)
{
	add(object, key, json_object_new_uint64(value));
}

static void add_bool(struct json_object *object, const char *key, bool value)
{
	add(object, key, json_object_new_boolean(value));
}

static void add_octets(struct json_object *object, const char *key, const uint8_t *data, size_t len)
{
	char hex[2 * SIMDEV_DATA_MAX + 1] = "";

	for (size_t i = 0; i < len; i++)
		snprintf(&hex[2 * i], 3, "%02x", data[i]);
	report_add_text(object, key, hex);
}

static void report_identity(const struct model *model, struct json_object *to)
{
	const struct simdev *dev = &model->dev;
	uint8_t revision = dev->identity.revision;
	char text[8];

	report_add_number(to, "vendor_id", dev->config.vendor_id);
	report_add_number(to, "device_id", dev->identity.device_id);
	snprintf(text, sizeof(text), "%d.%d", revision >> 4, revision & 0xf);
	report_add_text(to, "revision", text);
	snprintf(text, sizeof(text), "com%d",
		 1 + (dev->config.rate > SIMDEV_COM1) + (dev->config.rate > SIMDEV_COM2));
	report_add_text(to, "rate", text);
	report_add_number(to, "min_cycle_us", dev->identity.min_cycle_us);
}

static void report_data(const struct model *model, struct json_object *to)
{
	const struct simdev *dev = &model->dev;
	struct json_object *part;

	part = add(to, "input", json_object_new_object());
	add_octets(part, "data", dev->pd_in, dev->pd_in_len);
	add_bool(part, "valid", dev->pd_in_valid);
	report_add_text(part, "source", input_source_names[model->input.source]);

	part = add(to, "output", json_object_new_object());
	add_octets(part, "data", dev->pd_out, dev->pd_out_len);
	add_bool(part, "valid", dev->pd_out_valid);
}

/* Names need not be unique in a description. */
static void add_value(void *to, const struct reading *reading)
{
	char key[256];

	snprintf(key, sizeof(key), "%s", reading->name);
	for (int n = 2; json_object_object_get_ex(to, key, NULL); n++)
		snprintf(key, sizeof(key), "%.240s (%d)", reading->name, n);
	if (reading->text)
		report_add_text(to, key, reading->text);
	else
		report_add_number(to, key, reading->number);
}

static void add_description(void *to, const struct reading *reading)
{
	report_add_text(to, "name", reading->name);
	if (reading->text)
		report_add_text(to, "text", reading->text);
}

static void report_conditions(const struct simdev *dev, struct json_object *to)
{
	struct json_object *list = add(to, "conditions", json_object_new_array());
	struct simdev_event conditions[SIMDEV_CONDITIONS_MAX];
	size_t count = simdev_conditions(dev, conditions);

	for (size_t i = 0; i < count; i++) {
		struct json_object *entry = add(list, NULL, json_object_new_object());

		report_add_number(entry, "qualifier", conditions[i].qualifier);
		report_add_number(entry, "code", conditions[i].code);
	}
}

static void report_counters(struct simdev *dev, struct json_object *to)
{
	const struct simdev_stats *stats = &dev->stats;
	struct json_object *part;

	part = add(to, "counters", json_object_new_object());
	add_count(part, "wakeups", stats->wakeups);
	add_count(part, "startups", stats->startups);
	add_count(part, "frames", stats->frames);
	add_count(part, "early_frames", stats->early_frames);
	add_count(part, "late_frames", stats->late_frames);
	add_count(part, "requests", stats->requests);
	add_count(part, "aborts", stats->aborts);
	add_count(part, "events_acked", stats->events_acked);
	add_count(part, "events_lost", stats->events_lost);
	add_count(part, "watchdog_trips", stats->watchdog_trips);
	add_count(part, "storage_commands", stats->storage_commands);
	add_count(part, "uploads", stats->uploads);
	add_count(part, "downloads", stats->downloads);
	add_count(part, "storage_breaks", stats->storage_breaks);
	add_count(part, "upload_requests", stats->upload_requests);

	part = add(to, "violations", json_object_new_object());
	for (int kind = 0; kind < SIMDEV_VIOLATION_KINDS; kind++)
		if (stats->violations[kind])
			add_count(part, simdev_violation_name(kind), stats->violations[kind]);

	part = add(to, "faults", json_object_new_object());
	for (size_t i = 0; request_fault_names[i]; i++)
		report_add_number(part, request_fault_names[i], *request_fault(&dev->faults, i));
}

static void report_storage(struct model *model, struct json_object *to)
{
	const struct simdev *dev = &model->dev;
	uint32_t size, checksum;
	bool flag;

	if (!(dev->features & SIMDEV_STORAGE))
		return;
	simdev_wire_lock(&model->wire);
	size = simdev_storage_size(dev);
	checksum = simdev_storage_checksum(dev);
	flag = dev->upload_flag;
	simdev_wire_unlock(&model->wire);

	to = add(to, "storage", json_object_new_object());
	add_count(to, "size", size);
	add_count(to, "checksum", checksum);
	add_bool(to, "upload_flag", flag);
}

/* The serving thread changes values, but never the list. */
static void report_parameters(struct model *model, struct json_object *to)
{
	struct json_object *list = add(to, "parameters", json_object_new_array());

	for (struct simdev_object *obj = model->dev.objects; obj; obj = obj->next) {
		struct json_object *entry;
		struct simdev_value value;

		if (obj->refresh || !(obj->rights & SIMDEV_RO))
			continue;
		simdev_wire_lock(&model->wire);
		value = obj->value;
		simdev_wire_unlock(&model->wire);

		entry = add(list, NULL, json_object_new_object());
		report_add_number(entry, "index", obj->index);
		report_add_number(entry, "subindex", obj->subindex);
		add_bool(entry, "writable", obj->rights & SIMDEV_WO);
		add_octets(entry, "data", value.data, value.len);
		if (model->ops->describe)
			model->ops->describe(model, obj, &value, add_description, entry);
	}
}

void report_device(struct model *model, struct json_object *reply)
{
	struct model copy;

	simdev_wire_lock(&model->wire);
	copy = *model;
	simdev_wire_unlock(&model->wire);

	report_add_number(reply, "pid", getpid());
	add_bool(reply, "realtime", copy.wire.realtime);
	report_add_text(reply, "mode", simdev_mode_name(copy.dev.mode));
	report_identity(&copy, reply);
	report_add_text(reply, "serial", copy.serial);
	report_add_number(reply, "cycle_us", copy.dev.master_cycle_us);
	report_data(&copy, reply);
	model->ops->values(model, add_value, add(reply, "values", json_object_new_object()));
	report_conditions(&copy.dev, reply);
	report_counters(&copy.dev, reply);
	report_storage(model, reply);
	report_parameters(model, reply);
}
