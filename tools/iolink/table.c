// SPDX-License-Identifier: GPL-2.0
/* Tables whose columns are as wide as their contents. */
#include <stdio.h>
#include <string.h>

#include "cli.h"

#define GAP 2

struct table {
	char **cells;
	size_t count;
	size_t columns;
	size_t widths[];
};

struct table *table_new(size_t columns)
{
	struct table *table = must(calloc(1, sizeof(*table) + columns * sizeof(size_t)));

	table->columns = columns;
	return table;
}

struct table *table_with_heads(const char *const *heads, size_t columns)
{
	struct table *table = table_new(columns);

	for (size_t i = 0; i < columns; i++)
		table_cell(table, "%s", heads[i]);
	return table;
}

void table_cell(struct table *table, const char *format, ...)
{
	size_t *width = &table->widths[table->count % table->columns];
	char *text, *cell;
	va_list args;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);
	cell = text_escape(text, strlen(text));
	free(text);

	table->cells = must(reallocarray(table->cells, table->count + 1, sizeof(char *)));
	table->cells[table->count++] = cell;
	if (text_width(cell) > *width)
		*width = text_width(cell);
}

void table_row(struct table *table, const char *name, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = format_text_va(format, args);
	va_end(args);
	table_cell(table, "  %s", name);
	table_cell(table, "%s", text);
	free(text);
}

void table_print(struct table *table)
{
	size_t padding = 0;

	for (size_t i = 0; i < table->count; i++) {
		size_t column = i % table->columns;
		char *cell = table->cells[i];

		/* Padding waits for text to follow, so that no line ends in spaces. */
		if (*cell) {
			printf("%*s%s", (int)padding, "", cell);
			padding = 0;
		}
		padding += table->widths[column] - text_width(cell) + GAP;
		if (column == table->columns - 1 || i == table->count - 1) {
			putchar('\n');
			padding = 0;
		}
	}
	table_free(table);
}

void table_free(struct table *table)
{
	for (size_t i = 0; i < table->count; i++)
		free(table->cells[i]);
	free(table->cells);
	free(table);
}
