// SPDX-License-Identifier: GPL-2.0
/* The input is a description or a zip; else a layout, and on the next line a value for it. */
#include <stdlib.h>
#include <string.h>

#include "walk.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len);

static void try_codec(const uint8_t *data, size_t len)
{
	char *text = strndup((const char *)data, len), *value = text;
	struct iolink_layout *layout = iolink_layout_parse(NULL, strsep(&value, "\n"));

	if (layout) {
		iolink_layout_set_text(layout, value ?: "");
		hold_properties(layout, 2);
	}
	iolink_layout_free(layout);
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	struct iolink_package *package = iolink_package_open_memory(NULL, "input", data, len);
	struct iolink_iodd *iodd = package ? iolink_package_load(package, 0, "de", 0) : NULL;
	static FILE *sink;

	if (!sink)
		sink = fopen("/dev/null", "we");
	if (iodd)
		walk_description(iodd, NULL, sink, 1);
	else
		try_codec(data, len);
	iolink_iodd_free(iodd);
	iolink_package_close(package);
	return 0;
}
