// SPDX-License-Identifier: GPL-2.0
/* Samples as rows of CSV (RFC 4180) in which foreign text is never a formula. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "items.h"

#define FIXED_COLUMNS "time_s,seq,valid,data,out"

static void put_text(FILE *file, const char *text)
{
	char *escaped = text_escape(text, strlen(text));
	char first = escaped[strspn(escaped, " ")];

	fputs(first && strchr("=+-@", first) ? ",\"'" : ",\"", file);
	for (const char *c = escaped; *c; c++) {
		if (*c == '"')
			fputc('"', file);
		fputc(*c, file);
		/* Where a semicolon is the separator, a cell begins here. */
		if (*c == ';' && c[1 + strspn(c + 1, " \"")] &&
		    strchr("=+-@", c[1 + strspn(c + 1, " \"")]))
			fputc('\'', file);
	}
	fputc('"', file);
	free(escaped);
}

static char *make_head(const struct items items[2])
{
	char *head = NULL;
	size_t len;
	FILE *file = must(open_memstream(&head, &len));

	fputs(FIXED_COLUMNS, file);
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++) {
		for (size_t i = 0; i < items[direction].count; i++) {
			const struct item *item = &items[direction].list[i];
			const char *prefix = direction == IOLINK_PDOUT ? "out: " : "";
			char *name = item->unit ? format_text("%s%s [%s]", prefix, item->name,
							      item->unit) :
						  format_text("%s%s", prefix, item->name);

			put_text(file, name);
			free(name);
		}
	}
	return must(fclose(file) ? NULL : head);
}

static void print_head(struct csv *csv, const struct items items[2])
{
	char *head = make_head(items);

	if (!csv->head || strcmp(head, csv->head) != 0)
		puts(head);
	free(csv->head);
	csv->head = head;
	csv->columns = items[IOLINK_PDIN].count + items[IOLINK_PDOUT].count;
}

/* After 0x, or a spreadsheet would take 0251 and 12e3 for numbers. */
static void print_octets(const uint8_t *octets, size_t len)
{
	char hex[HEX_SIZE(UINT8_MAX)];

	printf(",%s%s", len ? "0x" : "", format_hex(hex, octets, len));
}

void csv_print(struct csv *csv, const struct iolink_sample *sample, const struct items items[2])
{
	size_t count = items[IOLINK_PDIN].count + items[IOLINK_PDOUT].count, len;
	char time[TIME_SIZE];
	const uint8_t *octets;

	/* A gap keeps the columns, and leaves them empty. */
	if (count || !csv->head)
		print_head(csv, items);
	printf("%s,%" PRIu64 ",%d", format_timestamp(time, iolink_sample_get_start_ns(sample)),
	       iolink_sample_get_seq(sample), iolink_sample_get_validity(sample) == IOLINK_VALID);
	octets = iolink_sample_get_in(sample, &len);
	print_octets(octets, len);
	octets = iolink_sample_get_out(sample, &len);
	print_octets(octets, len);
	for (int direction = IOLINK_PDIN; direction <= IOLINK_PDOUT; direction++) {
		for (size_t i = 0; i < items[direction].count; i++) {
			const struct item *item = &items[direction].list[i];

			if (item->numeric)
				printf(",%s", item->plain);
			else
				put_text(stdout, item->plain);
		}
	}
	for (; count < csv->columns; count++)
		putchar(',');
	putchar('\n');
}
