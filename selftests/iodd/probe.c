// SPDX-License-Identifier: GPL-2.0
/*
 * The library under the sanitizers, for tests in Python. Each line of input is a verb and its
 * arguments, and gets one line of fields; tabs separate both. A failure is "!", errno and message.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <iolink-iodd.h>

#include "walk.h"

static struct iolink_context *ctx;
static struct iolink_iodd *iodd;
static struct iolink_conditions *conditions;
static struct iolink_layout *layout;

static int load(char **args)
{
	iolink_conditions_free(conditions);
	iolink_iodd_free(iodd);
	iodd = iolink_iodd_load(ctx, args[0], args[1], strtoul(args[2], NULL, 0));
	conditions = iodd ? iolink_conditions_new(ctx, iodd) : NULL;
	if (iodd)
		printf("%d", iolink_iodd_get_stamp(iodd));
	for (size_t i = 0; iodd && iolink_iodd_get_warning(iodd, i); i++)
		printf("\t%s", iolink_iodd_get_warning(iodd, i));
	return iodd ? 0 : -1;
}

static int list(const char *path)
{
	struct iolink_package *package = iolink_package_open(ctx, path);

	for (size_t i = 0; package && i < iolink_package_get_count(package); i++) {
		char **files = iolink_package_list_files(package, i);

		printf("%s%s", i ? "\t" : "", iolink_package_get_path(package, i));
		for (size_t k = 0; files && files[k]; k++)
			printf("|%s", files[k]);
		free(files);
	}
	iolink_package_close(package);
	return package ? 0 : -1;
}

static int image(const char *name)
{
	size_t len = 0;
	void *data = iolink_iodd_read_image(ctx, iodd, name, &len);
	int ret = data ? printf("%zu", len) : -1;

	free(data);
	return ret;
}

static int list_languages(void)
{
	char **codes = iolink_iodd_list_languages(ctx, iodd);
	int ret = codes ? 0 : -1;

	for (size_t i = 0; codes && codes[i]; i++)
		printf("%s%s", i ? "\t" : "", codes[i]);
	free(codes);
	return ret;
}

static int choose(const char *what)
{
	const struct iolink_variable *variable;
	uint8_t subindex;

	iolink_layout_free(layout);
	if (what[0] == '=') {
		layout = iolink_layout_parse(ctx, what + 1);
	} else if (!strcmp(what, "pdin") || !strcmp(what, "pdout")) {
		layout = iolink_layout_new_pd(ctx, iodd, what[2] == 'o', conditions);
	} else {
		variable = iolink_iodd_find_variable(ctx, iodd, what, &subindex);
		layout = variable ?
				 iolink_layout_new_variable(ctx, variable, subindex, conditions) :
				 NULL;
	}
	return layout ? printf("%s", iolink_layout_get_id(layout)) : -1;
}

static int show_data(void)
{
	size_t len;
	const uint8_t *data = iolink_layout_get_data(layout, &len);

	for (size_t i = 0; i < len; i++)
		printf("%02x", data[i]);
	return 0;
}

static int show_item(const char *name)
{
	struct iolink_item *item = iolink_layout_find_item(layout, name);
	char text[IOLINK_ITEM_TEXT_SIZE];
	double value;

	if (!item)
		return -1;
	printf("%s\t%s\t%u\t%d\t", iolink_item_get_name(item), iolink_item_get_text(item) ?: "",
	       iolink_item_get_unit_code(item), iolink_item_get_scaling(item, NULL, NULL));
	if (iolink_item_get_value(item, &value))
		printf("%.17g", value);
	for (int format = 0; format <= IOLINK_FORMAT_ALLOWED; format++) {
		iolink_item_format(item, format, text, sizeof(text));
		printf("\t%s", text);
	}
	return 0;
}

static int run(const char *verb, char **args)
{
	uint8_t data[512];
	int len;

	if (!strcmp(verb, "load"))
		return load(args);
	if (!strcmp(verb, "list"))
		return list(args[0]);
	if (!strcmp(verb, "image"))
		return image(args[0]);
	if (!strcmp(verb, "languages"))
		return list_languages();
	if (!strcmp(verb, "walk"))
		return walk_description(iodd, conditions, stdout, strtoul(args[0], NULL, 0));
	if (!strcmp(verb, "condition"))
		return iolink_conditions_set_text(conditions, args[0]);
	if (!strcmp(verb, "layout"))
		return choose(args[0]);
	if (!strcmp(verb, "item"))
		return show_item(args[0]);
	if (!strcmp(verb, "data"))
		return show_data();
	if (!strcmp(verb, "set"))
		return iolink_layout_set_text(layout, args[0]) ?: show_data();
	len = args[0][0] ? iolink_parse_octets(ctx, args[0], data, sizeof(data)) : 0;
	if (len < 0)
		return -1;
	if (!strcmp(verb, "check"))
		return printf("%04x", iolink_layout_check(layout, data, len));
	if (!strcmp(verb, "note"))
		return printf("%d",
			      iolink_conditions_set_data(conditions,
							 iolink_iodd_find_index(iodd, data[0]),
							 data + 1, len - 1));
	return iolink_layout_decode(layout, data, len);
}

int main(void)
{
	char line[8192];

	ctx = iolink_context_new();
	while (fgets(line, sizeof(line), stdin)) {
		char *rest = line, *words[4];

		line[strcspn(line, "\n")] = '\0';
		for (size_t i = 0; i < 4; i++)
			words[i] = strsep(&rest, "\t") ?: "";
		if (run(words[0], words + 1) < 0)
			printf("!\t%s\t%s", strerrorname_np(errno),
			       iolink_error_get_message(iolink_get_error(ctx)));
		putchar('\n');
		fflush(stdout);
	}
	iolink_layout_free(layout);
	iolink_conditions_free(conditions);
	iolink_iodd_free(iodd);
	iolink_context_free(ctx);
	return 0;
}
