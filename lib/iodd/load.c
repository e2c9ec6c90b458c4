// SPDX-License-Identifier: LGPL-2.1-or-later
/* Loading a description: its file, its language and its stamp. */
#include <stdlib.h>
#include <string.h>

#include "package.h"
#include "reader.h"
#include "stamp.h"

struct load {
	struct iol_reader reader;
	struct iolink_package *package;
	const struct iol_member *member;
	unsigned int flags;
	char language[3]; /* empty for the primary one */
	struct iol_document main, standard;
	struct iol_translation translation;
};

/* Names of locales are taken too. Those such as "C" have no language. */
static void set_language(struct load *load, const char *language)
{
	if (!language || strcspn(language, "-_.@") != 2)
		return;
	load->language[0] = (char)(language[0] | 0x20);
	load->language[1] = (char)(language[1] | 0x20);
}

static int parse_main(struct load *load)
{
	struct iol_xml_options options = { .language = load->language };
	struct iolink_iodd *iodd = load->reader.iodd;
	struct iol_octets file;
	int ret;

	if (load->flags & IOLINK_IODD_IDENTIFY) {
		options.last_element = "DeviceIdentity";
		return iol_member_parse_head(load->package, load->member, &options, &load->main);
	}
	if (iol_member_read(load->package, load->member, 0, &file))
		return -1;
	ret = iol_xml_parse(load->reader.ctx, load->member->path, file, &options, &load->main);
	if (!ret) {
		iodd->stated_stamp = iol_stated_stamp(load->main.root);
		iodd->stamp = iol_check_stamp(file, iodd->stated_stamp, NULL);
	}
	free(file.data);
	return ret;
}

static void judge_file(struct load *load, const char *path, const struct iol_document *document,
		       enum iolink_stamp stamp)
{
	static const char *const faults[] = {
		[IOLINK_STAMP_CONVERTED] =
			"the CRC stamp does not match: line ends or the byte-order mark were changed",
		[IOLINK_STAMP_WRONG] = "the CRC stamp does not match: the file was changed",
		[IOLINK_STAMP_MISSING] = "the file has no CRC stamp",
	};
	const struct iol_node *node = iol_child(document->root, "Stamp");
	struct iol_reader *reader = &load->reader;

	reader->path = path;
	if (faults[stamp] && (load->flags & IOLINK_IODD_STRICT))
		iol_reject(reader, node, "%s", faults[stamp]);
	if (faults[stamp])
		iol_warn(reader, node, "%s", faults[stamp]);
	if (document->not_unicode)
		iol_warn(reader, NULL, "not UTF-8, so read as Windows-1252");
	reader->path = load->member->path;
}

/* A broken language file costs only the language. Its message needs a context. */
static void find_language_file(struct load *load)
{
	struct iolink_context *callers = load->package->ctx, own;
	struct iol_translation *found = &load->translation;
	struct iol_reader *reader = &load->reader;
	int ret;

	load->package->ctx = &own;
	ret = iol_find_translation(load->package, load->member, reader->iodd->stated_stamp,
				   load->language, found);
	load->package->ctx = callers;
	if (ret && (load->flags & IOLINK_IODD_STRICT))
		iol_reject(reader, NULL, "%s", own.error.message);
	if (ret)
		iol_warn(reader, NULL, "%s", own.error.message);
	if (found->member)
		judge_file(load, found->member->path, &found->document, found->stamp);
}

static void find_standard_texts(struct load *load)
{
	const struct iol_xml_options options = { .all_languages = true };
	char *path = iol_std_find_translation(load->reader.schema, load->language);
	struct iolink_context own;
	struct iol_octets file = {};
	bool failed = path && (iol_read_file(&own, path, 0, &file) ||
			       iol_xml_parse(&own, path, file, &options, &load->standard));

	free(file.data);
	free(path);
	if (failed)
		iol_warn(&load->reader, NULL, "%s", own.error.message);
}

static void read_languages(struct load *load)
{
	struct iol_reader *reader = &load->reader;
	const struct iol_node *collection = iol_need_child(reader, load->main.root,
							   "ExternalTextCollection");
	const struct iol_node *sources[IOL_TEXT_SOURCES] = {
		[IOL_TEXTS_PRIMARY] = iol_need_child(reader, collection, "PrimaryLanguage"),
	};
	const char *primary = iol_attribute(sources[IOL_TEXTS_PRIMARY], "lang") ?: "en";
	struct iolink_iodd *iodd = reader->iodd;

	iodd->languages = iol_new(reader, iol_count_children(collection, NULL), sizeof(char *));
	iodd->languages[iodd->language_count++] = iol_copy(reader, primary);
	iol_for_children(node, collection, "Language") {
		const char *tag = iol_attribute(node, "lang");

		if (tag)
			iodd->languages[iodd->language_count++] = iol_copy(reader, tag);
		if (load->language[0] && iol_language_is(tag, load->language))
			sources[IOL_TEXTS_INLINE] = sources[IOL_TEXTS_INLINE] ?: node;
	}
	iodd->texts[IOLINK_IODD_LANGUAGE] = iodd->languages[0];
	if (load->language[0] && !iol_language_is(primary, load->language)) {
		if (!sources[IOL_TEXTS_INLINE])
			find_language_file(load);
		find_standard_texts(load);
		sources[IOL_TEXTS_LANGUAGE_FILE] = iol_child(load->translation.document.root,
							     "Language");
		sources[IOL_TEXTS_STANDARD] = iol_child(load->standard.root, "Language");
		if (sources[IOL_TEXTS_INLINE] || sources[IOL_TEXTS_LANGUAGE_FILE])
			iodd->texts[IOLINK_IODD_LANGUAGE] = iol_copy(reader, load->language);
	}
	for (size_t i = 0; i < IOL_TEXT_SOURCES; i++)
		iol_index_children(reader, &reader->texts[i], sources[i]);
}

static void read_description(struct load *load)
{
	const struct iol_node *root = load->main.root, *function;
	struct iol_reader *reader = &load->reader;

	reader->iodd->texts[IOLINK_IODD_PATH] = iol_copy(reader, reader->path);
	iol_read_identity(reader, root);
	if (load->flags & IOLINK_IODD_IDENTIFY)
		return;
	judge_file(load, reader->path, &load->main, reader->iodd->stamp);
	function = iol_need_child(reader, iol_child(root, "ProfileBody"), "DeviceFunction");
	read_languages(load);
	iol_read_names(reader, root);
	iol_read_features(reader, function);
	iol_read_variables(reader, function);
	iol_read_process_data(reader, function);
	iol_read_codes(reader, function);
	iol_read_menus(reader, function);
	iol_read_communication(reader, root);
}

static __attribute__((__noinline__)) int try_to_read(struct load *load)
{
	if (setjmp(load->reader.on_failure))
		return -1;
	read_description(load);
	return 0;
}

/**
 * iolink_package_load() - load one description of a package
 * @package: a package
 * @index: from 0
 * @language: as "de" or "de_DE.UTF-8"; NULL for the primary one
 * @flags: bits of &enum iolink_iodd_flag
 *
 * Return: as iolink_iodd_load().
 */
struct iolink_iodd *iolink_package_load(struct iolink_package *package, size_t index,
					const char *language, unsigned int flags)
{
	struct load load = { .package = package, .flags = flags };
	struct iolink_iodd *iodd;
	int ret;

	if (flags & ~(IOLINK_IODD_STRICT | IOLINK_IODD_IDENTIFY)) {
		iol_fail(package->ctx, NULL, EINVAL, "unknown flags 0x%x", flags);
		return NULL;
	}
	load.member = iol_package_description(package, index);
	iodd = load.member ? iol_alloc(package->ctx, sizeof(*iodd)) : NULL;
	if (!iodd)
		return NULL;
	iodd->mseq_capability = -1;
	iodd->from_memory = package->memory.data;
	load.reader.ctx = package->ctx;
	load.reader.iodd = iodd;
	load.reader.path = load.member->path;
	set_language(&load, language);

	ret = parse_main(&load) ?: try_to_read(&load);
	iol_arena_free(&load.reader.scratch);
	free(load.main.root);
	free(load.standard.root);
	free(load.translation.document.root);
	if (ret) {
		iolink_iodd_free(iodd);
		return NULL;
	}
	return iodd;
}

/**
 * iolink_iodd_load() - load a description
 * @ctx: takes the error, or NULL
 * @path: an XML file; a folder or zip with one description; or "PACKAGE!NAME"
 * @language: as "de" or "de_DE.UTF-8"; NULL for the primary one
 * @flags: bits of &enum iolink_iodd_flag
 *
 * Return: the description, or NULL: EBADMSG for a broken file, with its name, line and cause;
 * EFBIG for one that is too large; ENOTUNIQ if the path holds several, and ENODATA if none.
 */
struct iolink_iodd *iolink_iodd_load(struct iolink_context *ctx, const char *path,
				     const char *language, unsigned int flags)
{
	size_t index = 0;
	struct iolink_package *package = iol_package_open_one(ctx, path, &index);
	struct iolink_iodd *iodd = package ? iolink_package_load(package, index, language, flags) :
					     NULL;

	iolink_package_close(package);
	return iodd;
}

/**
 * iolink_iodd_free() - free a description
 * @iodd: a description whose layouts and conditions are no longer used, or NULL
 */
void iolink_iodd_free(struct iolink_iodd *iodd)
{
	if (iodd)
		iol_arena_free(&iodd->arena);
	free(iodd);
}
