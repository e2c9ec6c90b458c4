// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>

#include "product.h"

#define DEFAULT_CYCLE_US 2000
#define DEFAULT_TEACH_US 20000
#define EXCESS_BITS	 16
#define SIO_SAMPLE_US	 10000
#define PD_BITS_MAX	 16
#define TIMING_BITS_MAX	 1000

enum {
	OPT_RATE = SPEC_OPTION_FIRST,
	OPT_REVISION,
	OPT_CYCLE,
	OPT_PDIN,
	OPT_PDOUT,
	OPT_OD,
	OPT_PREOPERATE_OD,
	OPT_INTERLEAVED,
	OPT_NO_ISDU,
	OPT_NO_SIO,
	OPT_VENDOR_ID,
	OPT_DEVICE_ID,
	OPT_COMPATIBLE_ID,
	OPT_VENDOR_NAME,
	OPT_PRODUCT_NAME,
	OPT_SERIAL,
	OPT_REPLY_DELAY,
	OPT_REPLY_GAP,
	OPT_BUSY,
	OPT_BOOT,
	OPT_WATCHDOG,
	OPT_INPUT,
	OPT_EVENT_PERIOD,
	OPT_IODD,
	OPT_VARIANT,
	OPT_NO_STORAGE,
	OPT_FLAW,
	OPT_PROFILE,
	OPT_CLASS,
	OPT_TEACH_TIME,
	OPT_END,
};

/* In the order of their values. */
static const struct option options[OPT_END - SPEC_OPTION_FIRST] = {
	{ "rate", required_argument, NULL, OPT_RATE },
	{ "revision", required_argument, NULL, OPT_REVISION },
	{ "cycle", required_argument, NULL, OPT_CYCLE },
	{ "pdin", required_argument, NULL, OPT_PDIN },
	{ "pdout", required_argument, NULL, OPT_PDOUT },
	{ "od", required_argument, NULL, OPT_OD },
	{ "preoperate-od", required_argument, NULL, OPT_PREOPERATE_OD },
	{ "interleaved", no_argument, NULL, OPT_INTERLEAVED },
	{ "no-isdu", no_argument, NULL, OPT_NO_ISDU },
	{ "no-sio", no_argument, NULL, OPT_NO_SIO },
	{ "vendor-id", required_argument, NULL, OPT_VENDOR_ID },
	{ "device-id", required_argument, NULL, OPT_DEVICE_ID },
	{ "compatible-id", required_argument, NULL, OPT_COMPATIBLE_ID },
	{ "vendor-name", required_argument, NULL, OPT_VENDOR_NAME },
	{ "product-name", required_argument, NULL, OPT_PRODUCT_NAME },
	{ "serial", required_argument, NULL, OPT_SERIAL },
	{ "reply-delay", required_argument, NULL, OPT_REPLY_DELAY },
	{ "reply-gap", required_argument, NULL, OPT_REPLY_GAP },
	{ "busy", required_argument, NULL, OPT_BUSY },
	{ "boot", required_argument, NULL, OPT_BOOT },
	{ "watchdog", required_argument, NULL, OPT_WATCHDOG },
	{ "input", required_argument, NULL, OPT_INPUT },
	{ "event-period", required_argument, NULL, OPT_EVENT_PERIOD },
	{ "iodd", required_argument, NULL, OPT_IODD },
	{ "variant", required_argument, NULL, OPT_VARIANT },
	{ "no-storage", no_argument, NULL, OPT_NO_STORAGE },
	{ "flaw", required_argument, NULL, OPT_FLAW },
	{ "profile", required_argument, NULL, OPT_PROFILE },
	{ "class", required_argument, NULL, OPT_CLASS },
	{ "teach-time", required_argument, NULL, OPT_TEACH_TIME },
};

const char *const input_source_names[] = { "sensor", "counter", "mirror", "fixed", NULL };

const char *const flaw_names[FLAW_COUNT + 1] = {
	[FLAW_STORAGE_LIST] = "storage-list",
	[FLAW_STORAGE_READ] = "storage-read",
	[FLAW_STORAGE_WRITE] = "storage-write",
	[FLAW_STORAGE_SIZE] = "storage-size",
	[FLAW_STORAGE_LOCKED] = "storage-locked",
	[FLAW_LISTS_CLASS] = "lists-class",
	[FLAW_LOGIC_IGNORED] = "logic-ignored",
	[FLAW_CONFIG_SIZE] = "config-size",
	[FLAW_TEACH_FAILS] = "teach-fails",
	[FLAW_TEACH_REFUSED] = "teach-refused",
	[FLAW_TEACH_ENDLESS] = "teach-endless",
	[FLAW_TEACH_CHANNEL] = "teach-channel",
	[FLAW_CONTROL_IGNORED] = "control-ignored",
	[FLAW_CONTROL_STICKS] = "control-sticks",
	[FLAW_SCALE] = "scale",
	[FLAW_RANGE] = "range",
	[FLAW_LENGTH] = "length",
	[FLAW_UNKNOWN_PROFILE] = "unknown-profile",
	[FLAW_MISSING_OBJECTS] = "missing-objects",
};

void spec_init(struct spec *spec)
{
	*spec = (struct spec){
		.input_text = input_source_names[INPUT_SENSOR],
		.teach_us = DEFAULT_TEACH_US,
	};
	simdev_config_defaults(&spec->config);
	spec->config.rate = SIMDEV_COM3;
	spec->config.identity.device_id = 1;
	spec->config.identity.pd_in_bits = 32;
	spec->config.identity.sio = true;
	spec->config.sio_sample_us = SIO_SAMPLE_US;
}

void spec_options(struct option *all, const struct option *own)
{
	memcpy(all, options, sizeof(options));
	all += OPT_END - SPEC_OPTION_FIRST;
	do {
		*all++ = *own;
	} while (own++->name);
}

static bool parse_rate(struct why *why, const char *text, uint32_t *rate)
{
	static const char *const words[] = { "com1", "com2", "com3", "1", "2", "3", NULL };
	static const uint32_t rates[] = { SIMDEV_COM1, SIMDEV_COM2, SIMDEV_COM3 };
	int word = value_word(text, words);

	if (word < 0)
		return refuse(why, "'%.64s' is not com1, com2 or com3", text);
	*rate = rates[word % 3];
	return true;
}

static bool parse_revision(struct why *why, const char *text, uint8_t *revision)
{
	if (strlen(text) != 3 || text[0] < '1' || text[0] > '9' || text[1] != '.' ||
	    text[2] < '0' || text[2] > '9')
		return refuse(why, "'%.64s' is not a revision such as 1.0 or 1.1", text);
	*revision = (text[0] - '0') << 4 | (text[2] - '0');
	return true;
}

static bool parse_size(struct why *why, const char *text, unsigned int *bits)
{
	static const char *const units[] = { "", "bit", "bits", NULL };
	int digits = (int)strspn(text, "0123456789");
	int unit = value_word(text + digits, units);
	char number[8];

	snprintf(number, sizeof(number), "%.*s", digits, text);
	if (unit < 0 || digits >= (int)sizeof(number) ||
	    !value_number(why, number, 0, unit ? PD_BITS_MAX : SIMDEV_PD_MAX, bits))
		return refuse(why, "'%.64s' is not 0 to 32 octets, or 1bit to 16bit", text);
	if (!unit)
		*bits *= 8;
	return true;
}

static bool parse_od(struct why *why, const char *text, unsigned int *od)
{
	if (!value_number(why, text, 1, SIMDEV_OD_MAX, od) || (*od > 2 && *od != 8 && *od != 32))
		return refuse(why, "'%.64s' is not 1, 2, 8 or 32", text);
	return true;
}

static bool parse_text(struct why *why, const char *text, size_t max, const char **result)
{
	if (strlen(text) > max)
		return refuse(why, "the text is longer than %zu octets", max);
	*result = text;
	return true;
}

static bool add_compatible(struct why *why, const char *text, struct simdev_config *config)
{
	if (config->compatible_count == SIMDEV_COMPATIBLE_MAX)
		return refuse(why, "a device has at most %d", SIMDEV_COMPATIBLE_MAX);
	return value_number(why, text, 1, 0xffffff,
			    &config->compatible[config->compatible_count++].device_id);
}

static bool add_flaw(struct why *why, const char *text, uint32_t *flaws)
{
	int flaw = value_word(text, flaw_names);

	if (flaw >= 0) {
		*flaws |= 1U << flaw;
		return true;
	}
	refuse(why, "'%.64s' is none of", text);
	for (flaw = 0; flaw < FLAW_COUNT; flaw++)
		refuse_also(why, "%s %s", flaw ? "," : "", flaw_names[flaw]);
	return false;
}

static bool take(struct spec *spec, struct why *why, int option, const char *text)
{
	struct simdev_config *config = &spec->config;
	struct simdev_identity *identity = &config->identity;
	uint32_t number;

	switch (option) {
	case OPT_RATE:
		return parse_rate(why, text, &config->rate);
	case OPT_REVISION:
		return parse_revision(why, text, &identity->revision);
	case OPT_CYCLE:
		return value_time_us(why, text, &identity->min_cycle_us);
	case OPT_PDIN:
		return parse_size(why, text, &identity->pd_in_bits);
	case OPT_PDOUT:
		return parse_size(why, text, &identity->pd_out_bits);
	case OPT_OD:
		return parse_od(why, text, &identity->operate_od);
	case OPT_PREOPERATE_OD:
		return parse_od(why, text, &identity->preoperate_od);
	case OPT_INTERLEAVED:
		identity->interleaved = true;
		return true;
	case OPT_NO_ISDU:
		identity->isdu = false;
		return true;
	case OPT_NO_SIO:
		identity->sio = false;
		return true;
	case OPT_VENDOR_ID:
		if (!value_number(why, text, 0, UINT16_MAX, &number))
			return false;
		config->vendor_id = number;
		return true;
	case OPT_DEVICE_ID:
		return value_number(why, text, 1, 0xffffff, &identity->device_id);
	case OPT_COMPATIBLE_ID:
		return add_compatible(why, text, config);
	case OPT_VENDOR_NAME:
		return parse_text(why, text, SPEC_NAME_MAX, &spec->vendor_name);
	case OPT_PRODUCT_NAME:
		return parse_text(why, text, SPEC_NAME_MAX, &spec->product_name);
	case OPT_SERIAL:
		return parse_text(why, text, SPEC_SERIAL_MAX, &spec->serial);
	case OPT_REPLY_DELAY:
		return value_number(why, text, 1, TIMING_BITS_MAX, &config->reply_delay_bits);
	case OPT_REPLY_GAP:
		return value_number(why, text, 0, TIMING_BITS_MAX, &config->reply_gap_bits);
	case OPT_BUSY:
		return value_time_us(why, text, &config->busy_us);
	case OPT_BOOT:
		return value_time_us(why, text, &config->boot_us);
	case OPT_WATCHDOG:
		return value_time_us(why, text, &config->watchdog_us);
	case OPT_IODD:
		spec->iodd_text = text;
		return true;
	case OPT_VARIANT:
		spec->variant_text = text;
		return true;
	case OPT_NO_STORAGE:
		spec->no_storage = true;
		return true;
	case OPT_FLAW:
		return add_flaw(why, text, &spec->flaws);
	case OPT_PROFILE:
		return profile_add_type(&spec->profile, why, text);
	case OPT_CLASS:
		return profile_add_class(&spec->profile, why, text);
	case OPT_TEACH_TIME:
		return value_time_us(why, text, &spec->teach_us);
	case OPT_INPUT:
		spec->input_text = text;
		return true;
	default:
		return value_time_us(why, text, &spec->event_period_us);
	}
}

bool spec_take(struct spec *spec, struct why *why, int option, const char *text)
{
	struct why cause;

	spec->given |= 1ULL << (option - SPEC_OPTION_FIRST);
	if (take(spec, &cause, option, text))
		return true;
	return refuse(why, "--%s: %s", options[option - SPEC_OPTION_FIRST].name, cause.text);
}

bool spec_parse_input(struct why *why, const char *text, unsigned int bits, struct input *input)
{
	int word = value_word(text, input_source_names);
	size_t len, expected = (bits + 7) / 8;

	if (word >= 0 && word != INPUT_FIXED) {
		input->source = word;
		return true;
	}
	if (!value_octets(why, text, input->fixed, sizeof(input->fixed), &len))
		return refuse(why, "'%.64s' is not sensor, counter, mirror or octets", text);
	if (len != expected)
		return refuse(why, "the input has %zu octets, not %zu", expected, len);
	if (bits % 8 && input->fixed[0] >> bits % 8)
		return refuse(why, "%s does not fit into %u bits", text, bits);
	input->source = INPUT_FIXED;
	return true;
}

/*
 * The default, unless the slowest legal M-sequence (A.3) and a tenth more take longer. 0 if no
 * cycle has room even for the fastest.
 */
static uint32_t fitting_cycle_us(const struct simdev_config *config,
				 const struct simdev_format *format)
{
	unsigned int master = 2 + format->pd_out, device = format->od + format->pd_in + 1;
	uint32_t us = (12 * master + 14 * device + 6) * 1100000ULL / config->rate;
	int code = simdev_cycle_code(us > DEFAULT_CYCLE_US ? us : DEFAULT_CYCLE_US);

	if (11ULL * (master + device) * 1000000 / config->rate >= SIMDEV_CYCLE_MAX_US)
		return 0;
	return code < 0 ? SIMDEV_CYCLE_MAX_US : simdev_cycle_us(code);
}

bool spec_is_path(const char *text)
{
	const char *suffix = strrchr(text, '.') ?: "";

	return !strcasecmp(suffix, ".xml") || !strcasecmp(suffix, ".zip");
}

void spec_release(struct spec *spec)
{
	iolink_iodd_free(spec->iodd);
	spec->iodd = NULL;
}

static bool given(const struct spec *spec, int option)
{
	return spec->given & 1ULL << (option - SPEC_OPTION_FIRST);
}

/* A twin can be made to differ in its IDs and its timing, but not in its messages. */
static bool take_product(struct spec *spec, struct why *why)
{
	struct simdev_config *config = &spec->config, own = *config;

	for (int option = OPT_RATE; option <= OPT_COMPATIBLE_ID; option++)
		if (given(spec, option) && option != OPT_RATE && option != OPT_CYCLE &&
		    option != OPT_VENDOR_ID && option != OPT_DEVICE_ID)
			return refuse(why, "--%s: for a twin the description decides this",
				      options[option - SPEC_OPTION_FIRST].name);

	product_config(spec->iodd, config);
	if (given(spec, OPT_RATE))
		config->rate = own.rate;
	if (given(spec, OPT_CYCLE))
		config->identity.min_cycle_us = own.identity.min_cycle_us;
	if (given(spec, OPT_VENDOR_ID))
		config->vendor_id = own.vendor_id;
	if (given(spec, OPT_DEVICE_ID))
		config->identity.device_id = own.identity.device_id;
	return true;
}

static bool take_profile(struct spec *spec, struct why *why)
{
	static const int decided[] = { OPT_REVISION, OPT_PDIN, OPT_PDOUT, OPT_NO_ISDU };
	struct simdev_identity *identity = &spec->config.identity;

	if (spec->iodd)
		return refuse(why, "--profile: a twin follows its description instead");
	for (size_t i = 0; i < sizeof(decided) / sizeof(*decided); i++)
		if (given(spec, decided[i]))
			return refuse(why, "--%s: the profile decides this",
				      options[decided[i] - SPEC_OPTION_FIRST].name);

	identity->pd_in_bits = profile_input_bits(&spec->profile);
	if (has_flaw(spec->flaws, FLAW_LENGTH))
		identity->pd_in_bits += EXCESS_BITS;
	identity->pd_out_bits = profile_output_bits(&spec->profile);
	identity->sio &= spec->profile.type->signals > 0;
	if (!given(spec, OPT_DEVICE_ID))
		identity->device_id = profile_device_id(&spec->profile);
	return true;
}

static bool has_cycle(const struct spec *spec)
{
	return given(spec, OPT_CYCLE) ||
	       (spec->iodd && !given(spec, OPT_RATE) && spec->config.identity.min_cycle_us);
}

bool spec_finish(struct spec *spec, struct why *why)
{
	struct simdev_config *config = &spec->config;
	struct simdev_format format;
	const char *impossible;
	struct why cause;
	uint8_t code;

	if (spec->variant_text && !spec->iodd)
		return refuse(why, "--variant: only a twin has variants");
	if (given(spec, OPT_TEACH_TIME) && !(spec->profile.classes & CLASSES_TEACH))
		return refuse(why, "--teach-time: it needs a profile with teach");
	if (!profile_check(&spec->profile, spec->flaws, why) ||
	    (spec->profile.type && !take_profile(spec, why)))
		return false;
	if (spec->iodd && !take_product(spec, why))
		return false;

	if (!has_cycle(spec) && !simdev_operate_format(&config->identity, &format, &code)) {
		config->identity.min_cycle_us = fitting_cycle_us(config, &format);
		if (!config->identity.min_cycle_us)
			return refuse(why, "at this rate the messages outlast the longest cycle");
	}

	for (unsigned int i = 0; i < config->compatible_count; i++) {
		uint32_t device_id = config->compatible[i].device_id;

		config->compatible[i] = config->identity;
		config->compatible[i].device_id = device_id;
	}

	impossible = simdev_config_check(config);
	if (impossible)
		return refuse(why, "%s", impossible);
	if (!spec_parse_input(&cause, spec->input_text, config->identity.pd_in_bits, &spec->input))
		return refuse(why, "--input: %s", cause.text);
	return true;
}
