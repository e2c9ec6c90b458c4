// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>

#include "options.h"

bool options_parse(struct spec *spec, struct why *why, const char *line)
{
	struct option options[SPEC_OPTIONS_MAX];
	char *argv[32] = { "test" };
	int argc = 1, option;
	static char words[256];

	snprintf(words, sizeof(words), "%s", line);
	for (char *word = strtok(words, " "); word; word = strtok(NULL, " "))
		argv[argc++] = word;

	spec_init(spec);
	spec_options(options, &(struct option){});
	optind = 0;
	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1)
		if (option == '?' || !spec_take(spec, why, option, optarg))
			return false;
	return spec_finish(spec, why);
}
