// SPDX-License-Identifier: GPL-2.0
/* Loads each description once. One that has grown old is looked up again, to follow the catalogue. */
#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/queue.h>

#include "values.h"

#define FOUND_LIFE_NS	(60 * IOLINK_SEC)
#define MISSING_LIFE_NS (5 * IOLINK_SEC)
#define UNUSED_MAX	16
#define LANGUAGE_SIZE	16

struct key {
	uint32_t vendor_id;
	uint32_t device_id;
	uint32_t revision;
	char language[LANGUAGE_SIZE];
};

struct description {
	LIST_ENTRY(description) link;
	struct key key;
	struct iolink_iodd *iodd; /* NULL if there is none, for the reason in @error */
	struct gw_error error;
	int64_t expires;
	unsigned int users;
};

/* Loads take turns under the first lock: that bounds memory, and holds up no one who has a hit. */
static pthread_mutex_t load_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, description) descriptions; /* the newest first */

static void prune(void)
{
	struct description *entry, *next;
	int64_t now = gw_now();
	size_t unused = 0;

	for (entry = LIST_FIRST(&descriptions); entry; entry = next) {
		next = LIST_NEXT(entry, link);
		if (entry->users || (entry->expires > now && ++unused <= UNUSED_MAX))
			continue;
		LIST_REMOVE(entry, link);
		iolink_iodd_free(entry->iodd);
		free(entry);
	}
}

/* Under the lock. */
static const struct iolink_iodd *use(struct description *entry)
{
	if (entry->iodd)
		entry->users++;
	else
		*gw_error() = entry->error;
	return entry->iodd;
}

static bool find(const struct key *key, const struct iolink_iodd **iodd)
{
	struct description *entry;
	int64_t now = gw_now();

	pthread_mutex_lock(&lock);
	LIST_FOREACH(entry, &descriptions, link) {
		if (entry->expires > now && !memcmp(&entry->key, key, sizeof(*key))) {
			*iodd = use(entry);
			break;
		}
	}
	pthread_mutex_unlock(&lock);
	return entry;
}

static const struct iolink_iodd *load(const struct key *key)
{
	struct iolink_catalogue *catalogue = must(iolink_catalogue_new(gw_context()));
	struct description *entry = must(calloc(1, sizeof(*entry)));
	const struct iolink_iodd *iodd;

	entry->key = *key;
	entry->iodd = iolink_catalogue_load(catalogue, key->vendor_id, key->device_id,
					    key->revision, *key->language ? key->language : NULL,
					    0);
	if (!entry->iodd) {
		gw_fail_library_as(GW_NO_IODD);
		entry->error = *gw_error();
	}
	iolink_catalogue_free(catalogue);
	entry->expires = gw_now() + (entry->iodd ? FOUND_LIFE_NS : MISSING_LIFE_NS);

	pthread_mutex_lock(&lock);
	prune();
	LIST_INSERT_HEAD(&descriptions, entry, link);
	iodd = use(entry);
	pthread_mutex_unlock(&lock);
	return iodd;
}

const struct iolink_iodd *gw_description_get(const struct iolink_device *device,
					     const char *language)
{
	struct key key = {
		.vendor_id = iolink_device_get_vendor_id(device),
		.device_id = iolink_device_get_device_id(device),
		.revision = iolink_device_get_revision(device),
	};
	const struct iolink_iodd *iodd = NULL;

	if (language)
		memcpy(key.language, language, strnlen(language, LANGUAGE_SIZE - 1));
	if (find(&key, &iodd))
		return iodd;
	pthread_mutex_lock(&load_lock);
	if (!find(&key, &iodd))
		iodd = load(&key);
	pthread_mutex_unlock(&load_lock);
	return iodd;
}

void gw_description_put(const struct iolink_iodd *iodd)
{
	struct description *entry;

	if (!iodd)
		return;
	pthread_mutex_lock(&lock);
	LIST_FOREACH(entry, &descriptions, link)
		entry->users -= entry->iodd == iodd;
	prune();
	pthread_mutex_unlock(&lock);
}

void gw_descriptions_forget(void)
{
	struct description *entry;

	pthread_mutex_lock(&load_lock);
	pthread_mutex_lock(&lock);
	LIST_FOREACH(entry, &descriptions, link)
		entry->expires = 0;
	prune();
	pthread_mutex_unlock(&lock);
	pthread_mutex_unlock(&load_lock);
	gw_for_each_port(port)
		gw_layouts_forget(port);
}
