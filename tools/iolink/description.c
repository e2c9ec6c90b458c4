// SPDX-License-Identifier: GPL-2.0
/* From options and ports to descriptions. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "description.h"

#define VENDOR_ID_MAX	0xffff
#define DEVICE_ID_MAX	0xffffff
#define LOADING_OPTIONS 2

/* A lookup that has been made, so that a stream makes and reports each only once. */
struct known {
	uint32_t vendor_id;
	uint32_t device_id;
	uint8_t revision;
	struct iolink_iodd *iodd;
	bool broken;
	struct known *next;
};

struct description_options description_options;

static const struct option shared_options[] = {
	{ "lang", required_argument, NULL, OPTION_LANG },
	{ "strict", no_argument, NULL, OPTION_STRICT },
	{ "iodd", required_argument, NULL, OPTION_IODD },
	{ "no-iodd", no_argument, NULL, OPTION_NO_IODD },
	{ "any-device", no_argument, NULL, OPTION_ANY_DEVICE },
};

/* With the first @count of the shared options. */
static int next_own_option(int argc, char **argv, const struct option *own, size_t count)
{
	struct option options[OPTIONS_MAX] = {};

	memcpy(options, shared_options, count * sizeof(*options));
	while (own->name && count < OPTIONS_MAX - 1)
		options[count++] = *own++;
	for (;;) {
		int option = next_option(argc, argv, options);

		if (option == OPTION_IODD)
			description_options.source = optarg;
		else if (option == OPTION_NO_IODD)
			description_options.none = true;
		else if (option == OPTION_LANG)
			description_options.language = optarg;
		else if (option == OPTION_STRICT)
			description_options.strict = true;
		else if (option == OPTION_ANY_DEVICE)
			description_options.any_device = true;
		else
			return option;
		if (description_options.source && description_options.none)
			usage_error("give only one of --iodd and --no-iodd");
	}
}

int next_described_option(int argc, char **argv, const struct option *options)
{
	return next_own_option(argc, argv, options, ARRAY_SIZE(shared_options));
}

int next_loading_option(int argc, char **argv, const struct option *options)
{
	return next_own_option(argc, argv, options, LOADING_OPTIONS);
}

struct iolink_catalogue *description_catalogue(void)
{
	static struct iolink_catalogue *catalogue;

	if (!catalogue)
		catalogue = iolink_catalogue_new(context());
	if (!catalogue)
		die_library();
	return catalogue;
}

static unsigned int load_flags(void)
{
	return description_options.strict ? IOLINK_IODD_STRICT : 0;
}

bool parse_device_ids(const char *text, uint32_t *vendor_id, uint32_t *device_id)
{
	const char *colon = strchr(text, ':');
	char *vendor;
	bool valid;

	if (!colon)
		return false;
	vendor = must(strndup(text, colon - text));
	valid = !iolink_parse_number(NULL, vendor, VENDOR_ID_MAX, vendor_id) &&
		!iolink_parse_number(NULL, colon + 1, DEVICE_ID_MAX, device_id);
	free(vendor);
	return valid;
}

static bool names_a_file(const char *source)
{
	const char *suffix = strrchr(source, '.');

	return !access(source, F_OK) || strchr(source, '!') ||
	       (suffix && (!strcasecmp(suffix, ".xml") || !strcasecmp(suffix, ".zip")));
}

void warn_of_description(const struct iolink_iodd *iodd)
{
	const char *warning;

	for (size_t i = 0; iodd && (warning = iolink_iodd_get_warning(iodd, i)); i++)
		notice_library("warning: ", warning);
}

struct iolink_iodd *description_load(const char *source)
{
	const char *language = description_options.language;
	uint32_t vendor_id, device_id;
	struct iolink_iodd *iodd;

	if (names_a_file(source)) {
		iodd = iolink_iodd_load(context(), source, language, load_flags());
		warn_of_description(iodd);
	} else if (parse_device_ids(source, &vendor_id, &device_id)) {
		iodd = iolink_catalogue_load(description_catalogue(), vendor_id, device_id, 0,
					     language, load_flags());
	} else {
		iodd = iolink_catalogue_load_product(description_catalogue(), source, language,
						     load_flags());
		if (!iodd && errno == ENOENT)
			exit(fail("%s: there is no such file, and no such product in the catalogue",
				  source));
	}
	if (!iodd)
		die_library();
	return iodd;
}

static const struct known *look_up(uint32_t vendor_id, uint32_t device_id, uint8_t revision)
{
	static struct known *all;
	struct known *known;

	for (known = all; known; known = known->next)
		if (description_options.source ||
		    (known->vendor_id == vendor_id && known->device_id == device_id &&
		     known->revision == revision))
			return known;
	known = must(malloc(sizeof(*known)));
	*known = (struct known){ vendor_id, device_id, revision, .next = all };
	all = known;

	if (description_options.source) {
		known->iodd = description_load(description_options.source);
	} else if (!description_options.none) {
		known->iodd = iolink_catalogue_load(description_catalogue(), vendor_id, device_id,
						    revision, description_options.language,
						    load_flags());
		known->broken = !known->iodd && errno != ENOENT;
		if (known->broken)
			fail_library();
	}
	return known;
}

const struct iolink_iodd *description_find(uint32_t vendor_id, uint32_t device_id, uint8_t revision)
{
	return look_up(vendor_id, device_id, revision)->iodd;
}

static const struct known *look_up_port(const struct iolink_status *status)
{
	const struct iolink_device *device = iolink_status_get_device(status);

	if (!device)
		return NULL;
	return look_up(iolink_device_get_vendor_id(device), iolink_device_get_device_id(device),
		       iolink_device_get_revision(device));
}

const struct iolink_iodd *description_of(const struct iolink_status *status)
{
	const struct known *known = look_up_port(status);

	return known ? known->iodd : NULL;
}

struct iolink_binding *description_bind(struct iolink_port *port, bool writes)
{
	uint32_t id = iolink_port_get_id(port);
	struct iolink_status *status = port_status(id);
	const struct known *known = look_up_port(status);
	struct iolink_binding *binding;

	iolink_status_free(status);
	if (writes && !known && description_options.source)
		exit(fail_port(id, "no device is identified"));
	if (writes && known && known->broken)
		exit(EXIT_FAILURE);
	if (!known || !known->iodd)
		return NULL;

	binding = iolink_bind(port, known->iodd,
			      description_options.any_device ? IOLINK_BIND_ANY_DEVICE : 0);
	if (!binding && errno == EMEDIUMTYPE && description_options.source) {
		if (writes)
			exit(fail("%s; --any-device uses it all the same", library_message()));
		notice("warning: %s", library_message());
		binding = iolink_bind(port, known->iodd, IOLINK_BIND_ANY_DEVICE);
	}
	if (!binding && writes)
		die_library();
	return binding;
}

static bool has_lengths(const struct iolink_iodd *iodd, const struct iolink_device *device)
{
	return (iolink_iodd_get_pd_bits(iodd, IOLINK_PDIN) + 7) / 8 ==
		       iolink_device_get_pdin_len(device) &&
	       (iolink_iodd_get_pd_bits(iodd, IOLINK_PDOUT) + 7) / 8 ==
		       iolink_device_get_pdout_len(device);
}

struct iolink_binding *description_bind_pd(struct iolink_port *port, bool writes)
{
	struct iolink_status *status = port_status(iolink_port_get_id(port));
	uint32_t mode = iolink_config_get(iolink_status_get_config(status), IOLINK_KEY_MODE);
	bool fits = mode == IOLINK_MODE_AUTO || mode == IOLINK_MODE_MANUAL;

	if (fits && !description_options.source && description_of(status))
		fits = has_lengths(description_of(status), iolink_status_get_device(status));
	iolink_status_free(status);
	return fits ? description_bind(port, writes) : NULL;
}

int fail_undescribed(uint32_t id, const char *need)
{
	struct iolink_status *status = port_status(id);
	const struct iolink_device *device = iolink_status_get_device(status);

	if (device)
		fail("iolink%u: %s needs a description that fits device %u:%u; see 'iolink iodd import'",
		     id, need, iolink_device_get_vendor_id(device),
		     iolink_device_get_device_id(device));
	else
		fail_port(id, "no device is identified");
	iolink_status_free(status);
	return EXIT_FAILURE;
}

enum iolink_role parse_role(const char *text)
{
	if (!strcasecmp(text, "operator") || !strcasecmp(text, "observer"))
		return IOLINK_ROLE_OPERATOR;
	if (!strcasecmp(text, "maintenance"))
		return IOLINK_ROLE_MAINTENANCE;
	if (!strcasecmp(text, "specialist"))
		return IOLINK_ROLE_SPECIALIST;
	usage_error("--role: '%s' is not one of operator, maintenance, specialist", text);
}
