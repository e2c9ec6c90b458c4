/* SPDX-License-Identifier: GPL-2.0 */
/* What the verbs of the iolink command share, apart from the ports themselves (port.h). */
#ifndef IOLINK_CLI_H
#define IOLINK_CLI_H

#include <getopt.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <json.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define __printf(a, b)	  __attribute__((__format__(printf, a, b)))
#define __noreturn	  __attribute__((__noreturn__))

#define NSEC_PER_USEC 1000ULL
#define NSEC_PER_MSEC 1000000ULL
#define NSEC_PER_SEC  1000000000ULL

/* Beside EXIT_SUCCESS and EXIT_FAILURE. */
#define EXIT_USAGE 2

/* main.c: verbs and options */

struct verb {
	const char *name;
	const char *summary; /* one line of "iolink --help" */
	const char *help; /* all of "iolink VERB --help": usage, options, examples */
	int (*run)(int argc, char **argv); /* argv[0] is the verb; returns the exit status */
};

/* The linker collects the verbs, so a new one is a new file and nothing else. */
#define REGISTER_VERB(entry) \
	static const struct verb *entry##_ptr __attribute__((used, section("verbs"))) = &(entry)

/* The bounds of the section that REGISTER_VERB() fills. */
extern const struct verb *verbs_start[] __asm__("__start_verbs");
extern const struct verb *verbs_end[] __asm__("__stop_verbs");

#define OPTIONS_MAX 64

/* --json was given. Final once next_option() has returned -1. */
extern bool json_output;

/*
 * getopt_long() for a verb's own long options, which may be NULL and have values from 1 to 255.
 * It deals with --json, --help and wrong options. After -1 the operands start at argv[optind].
 */
int next_option(int argc, char **argv, const struct option *options);
/* The next operand; a usage error that names @what if there is none. */
const char *next_operand(int argc, char **argv, const char *what);
void no_more_operands(int argc, char **argv);

/* error.c: one escaped line on stderr */

void notice(const char *format, ...) __printf(1, 2);
/* Returns EXIT_FAILURE. */
int fail(const char *format, ...) __printf(1, 2);
/* Exits with EXIT_USAGE. */
void usage_error(const char *format, ...) __printf(1, 2) __noreturn;
/* Names the verb whose help a usage error points to. */
void usage_set_verb(const char *name);
/* Returns @pointer, or exits if the allocation that it comes from has failed. */
void *must(void *pointer);
/* A formatted string to free(). */
char *format_text(const char *format, ...) __printf(1, 2);
char *format_text_va(const char *format, va_list args) __printf(1, 0);

/* parse.c: arguments. What is wrong is a usage error that names @what. */

/* Decimal, or hexadecimal after 0x. */
uint64_t parse_number(const char *what, const char *text, uint64_t min, uint64_t max);
/* Such as 400us, 2.3ms, 5s, 10min or 1h; in nanoseconds. */
uint64_t parse_time(const char *what, const char *text, uint64_t min_ns, uint64_t max_ns);
/* Pairs of digits, perhaps after 0x, perhaps with separators. Returns the length, at least 1. */
size_t parse_hex(const char *what, const char *text, uint8_t *octets, size_t max);
/* INDEX[.SUBINDEX] */
void parse_index(const char *text, uint16_t *index, uint8_t *subindex);

/* text.c: foreign text, and numbers for people */

/* A copy to free(), with \xNN for control characters and for what is not UTF-8. */
char *text_escape(const void *text, size_t len);
/* A copy to free(), with U+FFFD for NUL and for what is not UTF-8. */
char *text_to_utf8(const void *text, size_t len);
/* A copy of a line of JSON to free(), with \uNNNN for the control characters that JSON allows. */
char *text_escape_json(const char *json);
/* A copy to free() of a message of the library, with \xNN above ASCII as octets again. */
char *text_unescape(const char *message);
/* Length without the NUL octets that pad a device's string. */
size_t text_trim(const void *text, size_t len);
/* Not empty, valid UTF-8 and free of control characters. */
bool text_is_printable(const void *text, size_t len);
/* Columns that escaped text takes in a terminal. */
size_t text_width(const char *text);

#define HEX_SIZE(octets) (2 * (octets) + 1)
char *format_hex(char *buffer, const void *octets, size_t len);

#define TIME_SIZE 32
/* A duration such as "2.3 ms". */
char *format_time(char buffer[TIME_SIZE], uint64_t ns);
/* A clock reading in seconds, such as "12.000400". */
char *format_timestamp(char buffer[TIME_SIZE], uint64_t ns);
/* Takes @list, which may be NULL, and @item over, and returns both with ", " between. */
char *join_text(char *list, char *item);

/* jsonout.c: building with json-c. Running out of memory ends the program. */

struct json_object *js_object(void);
struct json_object *js_array(void);
/* Any octets become valid UTF-8. */
struct json_object *js_text(const char *text);
/* These two take @value over, and return it. */
struct json_object *js_add(struct json_object *object, const char *key, struct json_object *value);
struct json_object *js_append(struct json_object *array, struct json_object *value);
void js_uint(struct json_object *object, const char *key, uint64_t value);
void js_bool(struct json_object *object, const char *key, bool value);
void js_null(struct json_object *object, const char *key);
/* Any octets become valid UTF-8; NULL leaves the key out. */
void js_string(struct json_object *object, const char *key, const char *text);
void js_hex(struct json_object *object, const char *key, const void *octets, size_t len);
/* @value as text, which lasts as long as @value does. */
const char *js_line(struct json_object *value);
/* Prints @value as one line of stdout, and frees it. */
void js_print(struct json_object *value);
/* As js_print() with --json; otherwise it only frees @value. */
void js_finish(struct json_object *value);
/* A copy of @name to free(), with underscores for its hyphens. */
char *js_key(const char *name);

/* table.c: aligned columns. Cells are escaped. */

struct table;

struct table *table_new(size_t columns);
struct table *table_with_heads(const char *const *heads, size_t columns);
/* Fills the next cell, row by row. */
void table_cell(struct table *table, const char *format, ...) __printf(2, 3);
/* An indented name and its value, in a table of two columns. */
void table_row(struct table *table, const char *name, const char *format, ...) __printf(3, 4);
/* Prints the table to stdout, and frees it. */
void table_print(struct table *table);
void table_free(struct table *table);

/* progress.c: a bar if stderr is a terminal; else a line for each step, if that is wanted */

extern bool progress_wanted;

void show_progress(const char *action, size_t done, size_t total, const char *what);
void end_progress(void);

#endif /* IOLINK_CLI_H */
