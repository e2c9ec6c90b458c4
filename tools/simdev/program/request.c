// SPDX-License-Identifier: GPL-2.0
/* Changes from outside: settings, events and faults. */
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "request.h"

#define WORDS_MAX 128

enum outcome {
	DONE,
	FAILED,
	MISUSED,
};

struct call {
	struct model *model;
	const char **words;
	size_t count;
	struct json_object *reply;
	struct why why;
};

/* One NAME VALUE pair, checked and ready to be applied. */
struct setting {
	enum {
		SET_INPUT,
		SET_VALID,
		SET_PARAMETER,
		SET_OWN,
	} what;
	struct input input;
	bool valid;
	struct simdev_object *object;
	struct change change;
};

static bool parse_address(const char *name, uint32_t *index, uint32_t *subindex)
{
	const char *dot = strchrnul(name, '.');
	struct why ignored;
	char first[16];

	*subindex = 0;
	snprintf(first, sizeof(first), "%.*s", (int)(dot - name), name);
	return dot - name < (int)sizeof(first) &&
	       value_number(&ignored, first, 0, UINT16_MAX, index) &&
	       (!*dot || value_number(&ignored, dot + 1, 0, UINT8_MAX, subindex));
}

static bool parse_parameter(struct model *model, struct why *why, struct simdev_object *object,
			    const char *text, struct setting *setting)
{
	struct simdev_value *value = &setting->change.octets;

	if (!object || object->refresh || !(object->rights & SIMDEV_RO))
		return refuse(why, "the device stores no such parameter");
	if (!value_octets(why, text, value->data, sizeof(value->data), &value->len))
		return false;
	setting->what = SET_PARAMETER;
	setting->object = object;
	setting->change.is_parameter = true;

	switch (simdev_check_value(object, value->data, value->len)) {
	case 0:
		if (model->ops->check && model->ops->check(model, object, value))
			return refuse(why, "the device's description does not allow this value");
		return true;
	case SIMDEV_ERR_TOO_LONG:
		return refuse(why, "it has at most %zu octets", object->max_len);
	case SIMDEV_ERR_TOO_SHORT:
		return refuse(why, "it has at least %zu octets", object->min_len);
	default:
		if (object->kind == SIMDEV_OCTETS)
			return refuse(why, "the device does not allow this value");
		return refuse(why, "its range is %lld to %lld", (long long)object->min,
			      (long long)object->max);
	}
}

static bool parse_setting(struct model *model, struct why *why, const char *name, const char *text,
			  struct setting *setting)
{
	struct simdev *dev = &model->dev;
	uint32_t index, subindex;

	*setting = (struct setting){};
	if (!strcasecmp(name, "input")) {
		setting->what = SET_INPUT;
		return spec_parse_input(why, text, dev->config.identity.pd_in_bits,
					&setting->input);
	}
	if (!strcasecmp(name, "valid")) {
		setting->what = SET_VALID;
		return value_switch(why, text, &setting->valid);
	}
	if (parse_address(name, &index, &subindex)) {
		return parse_parameter(model, why, simdev_find_object(dev, index, subindex), text,
				       setting);
	}
	setting->what = SET_OWN;
	return model->ops->parse(model, why, name, text, &setting->change);
}

static void apply_setting(struct model *model, const struct setting *setting)
{
	switch (setting->what) {
	case SET_OWN:
		model->ops->apply(model, &setting->change);
		break;
	case SET_INPUT:
		model->input = setting->input;
		break;
	case SET_VALID:
		simdev_set_input_valid(&model->dev, setting->valid);
		break;
	case SET_PARAMETER:
		setting->object->value = setting->change.octets;
		break;
	}
}

/* A stored parameter that changes makes the device ask for an upload (10.4.2). */
static bool apply_settings(struct model *model, const struct setting *settings, size_t count)
{
	uint32_t before;

	for (size_t i = 0; i < count; i++)
		if (settings[i].change.is_parameter && !simdev_local_change_allowed(&model->dev))
			return false;
	/* A teach that ends here is the master's change. */
	model_update(model);
	before = simdev_storage_checksum(&model->dev);
	for (size_t i = 0; i < count; i++)
		apply_setting(model, &settings[i]);
	if (simdev_storage_checksum(&model->dev) != before)
		simdev_request_upload(&model->dev);
	model_update(model);
	return true;
}

/* All of the pairs take effect between two frames, or none does. */
static enum outcome serve_set(struct call *call)
{
	static struct setting settings[WORDS_MAX / 2];
	struct model *model = call->model;
	size_t pairs = call->count / 2;
	struct why cause;
	bool done;

	if (call->count % 2) {
		refuse(&call->why, "%.64s: the value is missing", call->words[call->count - 1]);
		return MISUSED;
	}
	for (size_t i = 0; i < pairs; i++) {
		const char *name = call->words[2 * i];

		if (!parse_setting(model, &cause, name, call->words[2 * i + 1], &settings[i])) {
			refuse(&call->why, "%.64s: %s", name, cause.text);
			return MISUSED;
		}
	}

	simdev_wire_lock(&model->wire);
	done = apply_settings(model, settings, pairs);
	simdev_wire_unlock(&model->wire);
	if (!done) {
		refuse(&call->why,
		       "the master has locked local changes, or is transferring parameters");
		return FAILED;
	}

	report_device(model, call->reply);
	return DONE;
}

/* What the user has left out follows from the rest, and from what stands. */
static uint8_t complete_qualifier(const struct simdev *dev, uint8_t type, uint8_t mode,
				  uint16_t code)
{
	struct simdev_event conditions[SIMDEV_CONDITIONS_MAX];
	size_t count = simdev_conditions(dev, conditions);

	for (size_t i = 0; i < count; i++)
		if (!type && mode == SIMDEV_EVENT_DISAPPEARS && conditions[i].code == code)
			type = conditions[i].qualifier & SIMDEV_EVENT_TYPE;
	if (!type)
		type = mode > SIMDEV_EVENT_SINGLE ? SIMDEV_EVENT_ERROR : SIMDEV_EVENT_NOTIFICATION;
	if (!mode)
		mode = type > SIMDEV_EVENT_NOTIFICATION ? SIMDEV_EVENT_APPEARS :
							  SIMDEV_EVENT_SINGLE;
	return mode | type | SIMDEV_EVENT_APPLICATION;
}

static bool parse_event(struct call *call, uint32_t *code, uint8_t *type, uint8_t *mode)
{
	static const char *const types[] = { "notification", "warning", "error", NULL };
	static const char *const modes[] = { "single", "disappears", "appears", NULL };
	const struct model_ops *ops = call->model->ops;
	uint8_t known = 0;

	if (!call->count)
		return refuse(&call->why, "the event code is missing");
	if (ops->find_event ?
		    !ops->find_event(call->model, &call->why, call->words[0], code, &known) :
		    !value_number(&call->why, call->words[0], 0, UINT16_MAX, code))
		return false;

	for (size_t i = 1; i < call->count; i++) {
		int as_type = value_word(call->words[i], types);
		int as_mode = value_word(call->words[i], modes);

		if (as_type >= 0 && !*type)
			*type = (as_type + 1) * SIMDEV_EVENT_NOTIFICATION;
		else if (as_mode >= 0 && !*mode)
			*mode = (as_mode + 1) * SIMDEV_EVENT_SINGLE;
		else
			return refuse(&call->why,
				      "unexpected '%.64s': an event has one type and one mode",
				      call->words[i]);
	}
	if (!*type)
		*type = known;
	return true;
}

static enum outcome serve_event(struct call *call)
{
	struct model *model = call->model;
	uint8_t type = 0, mode = 0, qualifier;
	uint32_t code = 0;
	bool powered;
	int err = 0;

	if (!parse_event(call, &code, &type, &mode))
		return MISUSED;

	simdev_wire_lock(&model->wire);
	qualifier = complete_qualifier(&model->dev, type, mode, code);
	powered = model->dev.mode != SIMDEV_OFF;
	if (powered)
		err = simdev_raise_event(&model->dev, qualifier, code);
	simdev_wire_unlock(&model->wire);

	if (!powered) {
		refuse(&call->why, "the device has no power");
		return FAILED;
	}
	if (err) {
		refuse(&call->why, "%d events wait for the master already", SIMDEV_EVENT_QUEUE);
		return FAILED;
	}
	report_add_number(call->reply, "qualifier", qualifier);
	report_add_number(call->reply, "code", code);
	return DONE;
}

const char *const request_fault_names[] = {
	"busy",		"ignore-wakeups", "storage-list",
	"storage-read", "storage-write",  "storage-command",
	"storage-size", "storage-locked", NULL,
};

int *request_fault(struct simdev_faults *faults, size_t which)
{
	int *counts[] = {
		&faults->busy_replies, &faults->ignore_wakeups, &faults->storage_list,
		&faults->storage_read, &faults->storage_write,	&faults->storage_command,
		&faults->storage_size, &faults->storage_locked,
	};

	return counts[which];
}

/* Takes a name and a count, which is -1 for ever. */
static enum outcome serve_fault(struct call *call)
{
	int word = call->count == 2 ? value_word(call->words[0], request_fault_names) : -1;
	int count;

	if (word < 0) {
		refuse(&call->why, "the device has no such fault");
		return MISUSED;
	}
	if (!value_signed(&call->why, call->words[1], SIMDEV_FOREVER, INT_MAX, &count))
		return MISUSED;

	simdev_wire_lock(&call->model->wire);
	*request_fault(&call->model->dev.faults, word) = count;
	simdev_wire_unlock(&call->model->wire);
	return DONE;
}

static enum outcome serve_show(struct call *call)
{
	report_device(call->model, call->reply);
	return DONE;
}

static const struct {
	const char *name;
	enum outcome (*serve)(struct call *call);
} verbs[] = {
	{ "show", serve_show },
	{ "set", serve_set },
	{ "event", serve_event },
	{ "fault", serve_fault },
};

static enum outcome dispatch(struct call *call, struct json_object *request)
{
	size_t count = json_object_array_length(request);
	static const char *words[1 + WORDS_MAX];

	if (count > 1 + WORDS_MAX) {
		refuse(&call->why, "more than %d arguments", WORDS_MAX);
		return MISUSED;
	}
	for (size_t i = 0; i < count; i++)
		words[i] = json_object_get_string(json_object_array_get_idx(request, i)) ?: "";

	for (size_t i = 0; count && i < sizeof(verbs) / sizeof(*verbs); i++) {
		if (strcmp(words[0], verbs[i].name) != 0)
			continue;
		call->words = words + 1;
		call->count = count - 1;
		return verbs[i].serve(call);
	}
	refuse(&call->why, "this version of iolink-simdev does not know the request");
	return FAILED;
}

struct json_object *request_serve(struct model *model, struct json_object *request)
{
	struct call call = { .model = model, .reply = json_object_new_object() };
	enum outcome outcome;

	if (!call.reply)
		return NULL;
	outcome = dispatch(&call, request);
	if (outcome != DONE)
		report_add_text(call.reply, "error", call.why.text);
	if (outcome == MISUSED)
		report_add_number(call.reply, "usage", 1);
	return call.reply;
}
