// SPDX-License-Identifier: LGPL-2.1-or-later
/* The language files and images that lie beside a description. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"
#include "package.h"
#include "stamp.h"

/* Renamed language files are known by their stamp, but a large folder is not read through. */
#define STRANGERS_MAX 64

#define LANGUAGE_SUFFIX_LEN strlen("-de.xml")
#define CODE_SIZE	    sizeof("de")
#define LETTERS		    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static bool same_ignoring_case(const char *a, const char *b, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (a[i] != b[i] &&
		    !((a[i] ^ b[i]) == 0x20 && (a[i] | 0x20) >= 'a' && (a[i] | 0x20) <= 'z'))
			return false;
	return true;
}

/* "NAME-de.xml" goes with "NAME.xml". Returns where the language is, or NULL. */
static const char *language_by_name(const struct iol_member *description, const char *name)
{
	size_t stem = strlen(description->name);

	if (iol_has_suffix(description->name, ".xml"))
		stem -= strlen(".xml");
	if (strlen(name) != stem + LANGUAGE_SUFFIX_LEN || name[stem] != '-' ||
	    !same_ignoring_case(name, description->name, stem))
		return NULL;
	return name + stem + 1;
}

static bool is_other_xml(const struct iol_member *member, const struct iol_member *description)
{
	return iol_member_is_beside(member, description) && iol_has_suffix(member->name, ".xml") &&
	       strcmp(member->name, description->name) != 0;
}

static bool has_few_strangers(const struct iolink_package *package,
			      const struct iol_member *description)
{
	size_t count = 0;

	for (size_t i = 0; i < package->member_count; i++)
		count += is_other_xml(&package->members[i], description);
	return count <= STRANGERS_MAX;
}

static bool is_language_file(struct iolink_package *package, const struct iol_member *member)
{
	const struct iol_xml_options options = { .only_root = true };
	struct iol_document document;
	bool is;

	if (iol_member_parse_head(package, member, &options, &document))
		return false;
	is = iol_node_is(document.root, "ExternalTextDocument");
	free(document.root);
	return is;
}

static int read_translation(struct iolink_package *package, const struct iol_member *member,
			    uint32_t main_stamp, struct iol_translation *translation)
{
	const struct iol_xml_options options = { .all_languages = true };
	struct iol_document *document = &translation->document;
	struct iol_octets file;
	int ret;

	if (iol_member_read(package, member, 0, &file))
		return -1;
	ret = iol_xml_parse(package->ctx, member->path, file, &options, document);
	if (!ret) {
		translation->member = member;
		translation->stamp = iol_check_stamp(file, iol_stated_stamp(document->root),
						     &main_stamp);
	}
	free(file.data);
	return ret;
}

static void drop(struct iol_translation *translation)
{
	free(translation->document.root);
	*translation = (struct iol_translation){};
}

/* A language file's stamp covers that of its description. */
static bool read_if_related(struct iolink_package *package, const struct iol_member *member,
			    uint32_t main_stamp, struct iol_translation *translation)
{
	if (!is_language_file(package, member) ||
	    read_translation(package, member, main_stamp, translation))
		return false;
	if (translation->stamp == IOLINK_STAMP_OK || translation->stamp == IOLINK_STAMP_CONVERTED ||
	    (package->zip && package->description_count == 1))
		return true;
	drop(translation);
	return false;
}

static bool keep_if_language(struct iol_translation *translation, const char *language)
{
	const struct iol_node *texts = iol_child(translation->document.root, "Language");

	if (iol_language_is(iol_attribute(texts, "lang"), language))
		return true;
	drop(translation);
	return false;
}

int iol_find_translation(struct iolink_package *package, const struct iol_member *description,
			 uint32_t main_stamp, const char *language, struct iol_translation *found)
{
	*found = (struct iol_translation){};
	if (iol_package_list(package))
		return -1;
	for (size_t i = 0; i < package->member_count; i++) {
		const struct iol_member *member = &package->members[i];
		const char *named = language_by_name(description, member->name);

		if (!named || !is_other_xml(member, description) ||
		    !same_ignoring_case(named, language, 2))
			continue;
		if (read_translation(package, member, main_stamp, found))
			return -1;
		if (keep_if_language(found, language))
			return 0;
	}
	if (!has_few_strangers(package, description))
		return 0;
	for (size_t i = 0; i < package->member_count; i++)
		if (is_other_xml(&package->members[i], description) &&
		    read_if_related(package, &package->members[i], main_stamp, found) &&
		    keep_if_language(found, language))
			break;
	return 0;
}

/* Only listed files are found, so no name leads out of the folder. */
static const struct iol_member *find_beside(const struct iolink_package *package,
					    const struct iol_member *description, const char *name)
{
	const struct iol_member *similar = NULL;

	for (size_t i = 0; name && i < package->member_count; i++) {
		const struct iol_member *member = &package->members[i];

		if (!iol_member_is_beside(member, description))
			continue;
		if (!strcmp(member->name, name))
			return member;
		if (strlen(member->name) == strlen(name) &&
		    same_ignoring_case(member->name, name, strlen(name)))
			similar = member;
	}
	return similar;
}

/**
 * iolink_package_read_file() - read a file that lies beside a description
 * @package: a package
 * @index: of the description
 * @name: without a folder; letter case matters only between files that differ in nothing else
 * @len: takes the length
 *
 * Return: the octets, to be freed with free(), or NULL: ENOENT if there is no such file.
 */
void *iolink_package_read_file(struct iolink_package *package, size_t index, const char *name,
			       size_t *len)
{
	const struct iol_member *description = iol_package_description(package, index);
	const struct iol_member *member;
	struct iol_octets file;

	if (!description || iol_package_list(package))
		return NULL;
	member = find_beside(package, description, name);
	if (!member) {
		iol_fail(package->ctx, description->path, ENOENT, "no file \"%s\" lies beside it",
			 name);
		return NULL;
	}
	if (iol_member_read(package, member, 0, &file))
		return NULL;
	*len = file.len;
	return file.data;
}

/* Its code, if the member is a language file of the description. */
static bool read_language(struct iolink_package *package, const struct iol_member *description,
			  const struct iol_member *member, const struct iolink_iodd *iodd, bool few,
			  char code[CODE_SIZE])
{
	const char *tag = language_by_name(description, member->name);
	struct iol_translation translation = {};
	bool found;

	if (!is_other_xml(member, description) || (tag && !is_language_file(package, member)))
		return false;
	if (!tag && few && read_if_related(package, member, iodd->stated_stamp, &translation))
		tag = iol_attribute(iol_child(translation.document.root, "Language"), "lang");
	found = tag && strspn(tag, LETTERS) == CODE_SIZE - 1;
	if (found)
		snprintf(code, CODE_SIZE, "%c%c", tag[0] | 0x20, tag[1] | 0x20);
	drop(&translation);
	return found;
}

/* Appends a copy, which goes to @text. Returns where the next one can go. */
static char *add_language(char **languages, char *text, const char *code)
{
	for (; *languages; languages++)
		if (iol_language_is(*languages, code))
			return text;
	*languages = text;
	return stpcpy(text, code) + 1;
}

/**
 * iolink_iodd_list_languages() - list the languages that a description can be loaded in
 * @ctx: takes the error, or NULL
 * @iodd: a description whose files are still where it was loaded from
 *
 * Those of the main file come first, then those of the language files beside it.
 *
 * Return: codes such as "en" and then NULL, all freed with one free(); or NULL.
 */
char **iolink_iodd_list_languages(struct iolink_context *ctx, const struct iolink_iodd *iodd)
{
	size_t index = 0, files = 0, size = 0, count;
	struct iolink_package *package = NULL;
	char **languages, *text, code[CODE_SIZE];
	bool few = false;

	if (!iodd->from_memory) {
		package = iol_package_open_one(ctx, iodd->texts[IOLINK_IODD_PATH], &index);
		if (!package || iol_package_list(package)) {
			iolink_package_close(package);
			return NULL;
		}
		files = package->member_count;
		few = has_few_strangers(package, &package->descriptions[index]);
	}
	for (size_t i = 0; i < iodd->language_count; i++)
		size += strlen(iodd->languages[i]) + 1;
	count = iodd->language_count + files + 1;
	languages = iol_alloc(ctx, count * sizeof(*languages) + size + files * CODE_SIZE);
	if (languages) {
		text = (char *)(languages + count);
		for (size_t i = 0; i < iodd->language_count; i++)
			text = add_language(languages, text, iodd->languages[i]);
		for (size_t i = 0; i < files; i++)
			if (read_language(package, &package->descriptions[index],
					  &package->members[i], iodd, few, code))
				text = add_language(languages, text, code);
	}
	iolink_package_close(package);
	return languages;
}

static bool is_png_name(const char *name)
{
	return name && iol_has_suffix(name, ".png");
}

/* The logo, then the pictures of each variant; "" for a missing one, and NULL past the last. */
static const char *image_at(const struct iolink_iodd *iodd, size_t index)
{
	static const enum iolink_variant_text images[] = {
		IOLINK_VARIANT_SYMBOL,
		IOLINK_VARIANT_ICON,
		IOLINK_VARIANT_CONNECTION_SYMBOL,
	};
	const struct iolink_variant *variant;

	if (!index--)
		return iolink_iodd_get_text(iodd, IOLINK_IODD_VENDOR_LOGO);
	variant = iolink_iodd_get_variant(iodd, index / ARRAY_SIZE(images));
	return variant ? iolink_variant_get_text(variant, images[index % ARRAY_SIZE(images)]) :
			 NULL;
}

/**
 * iolink_iodd_read_image() - read a picture that a description names
 * @ctx: takes the error, or NULL
 * @iodd: a description whose files are still where it was loaded from
 * @name: the logo, or a variant's symbol, icon or connection symbol
 * @len: takes the length
 *
 * Return: the PNG file, to be freed with free(), or NULL: ENOENT if the description names no such
 * picture or the file is missing.
 */
void *iolink_iodd_read_image(struct iolink_context *ctx, const struct iolink_iodd *iodd,
			     const char *name, size_t *len)
{
	const char *path = iolink_iodd_get_text(iodd, IOLINK_IODD_PATH);
	struct iolink_package *package;
	const char *known;
	size_t index = 0;
	void *image;

	do {
		known = image_at(iodd, index++);
	} while (known && strcmp(known, name) != 0);
	if (!is_png_name(known) || iodd->from_memory) {
		iol_fail(ctx, path, ENOENT, "no image \"%s\"", name);
		return NULL;
	}
	package = iol_package_open_one(ctx, path, &index);
	if (!package)
		return NULL;
	image = iolink_package_read_file(package, index, name, len);
	iolink_package_close(package);
	return image;
}

static void mark_companions(struct iolink_package *package, const struct iol_member *description,
			    const struct iolink_iodd *iodd, bool *marks)
{
	bool few = has_few_strangers(package, description);
	const struct iol_member *member;
	const char *image;

	for (size_t i = 0; (image = image_at(iodd, i)); i++) {
		member = is_png_name(image) ? find_beside(package, description, image) : NULL;
		if (member)
			marks[member - package->members] = true;
	}
	for (size_t i = 0; i < package->member_count; i++) {
		struct iol_translation translation = {};

		member = &package->members[i];
		if (!is_other_xml(member, description))
			continue;
		if (language_by_name(description, member->name))
			marks[i] = is_language_file(package, member);
		else if (few)
			marks[i] = read_if_related(package, member, iodd->stated_stamp,
						   &translation);
		drop(&translation);
	}
}

static char **copy_names(const struct iolink_package *package, const char *first, const bool *marks)
{
	size_t count = 1, size = strlen(first) + 1;
	char **names, *text;

	for (size_t i = 0; i < package->member_count; i++) {
		count += marks[i];
		size += marks[i] ? strlen(package->members[i].name) + 1 : 0;
	}
	names = iol_alloc(package->ctx, (count + 1) * sizeof(*names) + size);
	if (!names)
		return NULL;
	names[0] = (char *)(names + count + 1);
	text = stpcpy(names[0], first) + 1;
	for (size_t i = 0, next = 1; i < package->member_count; i++) {
		if (marks[i]) {
			names[next++] = text;
			text = stpcpy(text, package->members[i].name) + 1;
		}
	}
	return names;
}

/**
 * iolink_package_list_files() - list the files that make up a description
 * @package: a package
 * @index: of the description
 *
 * The description comes first; then the language files and images that are there. No name holds
 * a folder.
 *
 * Return: names for iolink_package_read_file() and then NULL, all freed with one free(); or NULL
 * if the description does not load.
 */
char **iolink_package_list_files(struct iolink_package *package, size_t index)
{
	struct iolink_iodd *iodd = iolink_package_load(package, index, NULL, 0);
	char **names = NULL;
	bool *marks = NULL;

	if (iodd && !iol_package_list(package))
		marks = iol_alloc(package->ctx, package->member_count + 1);
	if (marks) {
		mark_companions(package, &package->descriptions[index], iodd, marks);
		names = copy_names(package, package->descriptions[index].name, marks);
	}
	free(marks);
	iolink_iodd_free(iodd);
	return names;
}
