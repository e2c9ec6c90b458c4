/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The core of iolink-gateway, as its modules see it. http.h has requests and routes, ports.h the
 * ports and their devices, values.h the JSON forms of data, and events.h the event log.
 *
 * - Each connection has a thread, so a handler may wait for a device. The main thread follows the
 *   kernel's notifications and calls the hooks. Every function may be called from any thread.
 * - Failure is -1 or NULL, and the cause is kept for the thread: a handler just passes it on.
 * - Text and JSON are built with the helpers of the iolink command (cli.h). js_text() and
 *   js_string() make valid UTF-8 of any octets. Running out of memory ends the program.
 */
#ifndef GATEWAY_H
#define GATEWAY_H

#include <pthread.h>
#include <signal.h>

#include <iolink.h>

#include "cli.h"

#define GW_VENDOR_NAME	"IO-Link for Linux"
#define GW_PRODUCT_NAME "iolink-gateway"

#define __maybe_unused __attribute__((unused))

struct gw_event;
struct gw_port;
struct gw_route;

/* main.c: modules */

struct gw_option {
	const char *name; /* without the hyphens */
	const char *argument; /* as in the help; NULL for a flag */
	const char *help;
	int (*set)(const char *value);
};

/* All but the name may be left out. Tables end with an empty entry. */
struct gw_module {
	const char *name;
	const struct gw_route *routes;
	const struct gw_option *options;
	/* All options are set. A failure is a usage error. */
	int (*check_options)(void);
	/* Ports are known, and no request has come yet. A failure ends the program. */
	int (*start)(void);
	/* The last request has ended. Called only after a start that succeeded. */
	void (*stop)(void);
	/* These three run in the main thread, and must not wait for a device or the network. */
	void (*event)(const struct gw_event *event);
	/* A port has come or gone, or has another state, configuration or alias. */
	void (*port_changed)(struct gw_port *port);
	void (*tick)(void); /* every GW_TICK_NS */
};

#define GW_TICK_NS (100 * IOLINK_MSEC)

/* The linker collects the modules, so a new one is a new file and nothing else. */
#define GW_MODULE(entry)                           \
	static const struct gw_module *entry##_ptr \
		__attribute__((used, section("modules"))) = &(entry)

extern const struct gw_module *gw_modules_start[] __asm__("__start_modules");
extern const struct gw_module *gw_modules_end[] __asm__("__stop_modules");

#define gw_for_each_module(module)                                      \
	for (const struct gw_module **at = gw_modules_start, *(module); \
	     at < gw_modules_end && ((module) = *at); at++)

bool gw_has_module(const char *name);
/* The program is ending: whatever waits in a loop has to give up. */
bool gw_is_stopping(void);
/* This signal does nothing but end a thread's wait in a system call. */
#define GW_INTERRUPT SIGUSR1

/* thread.c */

/* The calling thread's context of the library. It is freed when the thread ends. */
struct iolink_context *gw_context(void);
/* CLOCK_MONOTONIC, in nanoseconds. */
int64_t gw_now(void);
struct timespec gw_timespec(int64_t ns);
int gw_start_thread(pthread_t *thread, void *(*run)(void *user), void *user);
/* One escaped line on stderr. */
void gw_log(const char *format, ...) __printf(1, 2);

/* errors.c */

/* The standard's error codes; from 1000 on, refusals by HTTP that borrow one of them. */
enum gw_code {
	GW_INTERNAL = 101,
	GW_COMMUNICATION = 102,
	GW_NOT_SUPPORTED = 103,
	GW_LOCKED = 104,
	GW_NO_MQTT = 106,
	GW_DENIED = 150,
	GW_BAD_JSON = 201,
	GW_BAD_VALUE = 202,
	GW_BAD_TYPE = 203,
	GW_BAD_ENUM = 204,
	GW_OUT_OF_RANGE = 205,
	GW_OUT_OF_BOUNDS = 206,
	GW_ALIAS_TAKEN = 207,
	GW_NO_CONTENT = 208,
	GW_NOT_FOUND = 301,
	GW_NO_MASTER = 302,
	GW_NO_PORT = 303,
	GW_NO_ALIAS = 304,
	GW_BAD_QUERY_NAME = 305,
	GW_BAD_QUERY_VALUE = 306,
	GW_NOT_IOLINK = 307,
	GW_NO_DEVICE = 308,
	GW_NO_PARAMETER = 309,
	GW_NO_ISDU = 310,
	GW_REFUSED = 311,
	GW_AMBIGUOUS = 312,
	GW_STORAGE_MISMATCH = 401,
	GW_IQ_NO_OUTPUT = 501,
	GW_CQ_NO_OUTPUT = 502,
	GW_NO_OUTPUTS = 503,
	GW_NO_IODD = 601,
	GW_IODD_NO_ROOM = 602,
	GW_IODD_INVALID = 603,
	GW_INCOMPLETE = 701,
	GW_NOT_APPLICABLE = 702,
	GW_INCOMPATIBLE = 703,
	GW_BAD_METHOD = 1000,
	GW_TOO_LARGE,
	GW_BAD_MEDIA_TYPE,
	GW_TOO_MANY,
	GW_LOG_IN,
	GW_NO_SET_DATA,
	GW_NOT_YET, /* only with GW_NO_WAIT: try again in a moment */
};

struct gw_error {
	enum gw_code code;
	uint16_t error_type; /* with GW_REFUSED */
	char detail[512];
};

/* These keep the cause for the thread, and return -1. */
int gw_fail(enum gw_code code, const char *format, ...) __printf(2, 3);
/* After a failed call with gw_context(), or with another context. */
int gw_fail_library(void);
int gw_fail_context(const struct iolink_context *ctx);
/* With the library's message, but this code. */
int gw_fail_library_as(enum gw_code code);
struct gw_error *gw_error(void);
unsigned int gw_error_status(void);
/* The standard's error object, with the cause as "detail". */
struct json_object *gw_error_json(void);
/* Its "iolinkError". */
struct json_object *gw_error_type_json(uint16_t error_type);

/* fields.c: the members of a request's body */

/* These return 1, or 0 if there is no such member and @value is untouched, or -1. */
int gw_field(struct json_object *object, const char *key, enum json_type type,
	     struct json_object **value);
int gw_field_bool(struct json_object *object, const char *key, bool *value);
int gw_field_uint(struct json_object *object, const char *key, uint32_t min, uint32_t max,
		  uint32_t *value);
/* Of up to @max octets, none of them NUL. */
int gw_field_string(struct json_object *object, const char *key, size_t max, const char **value);
/* The position in @names, which ends with NULL. */
int gw_field_enum(struct json_object *object, const char *key, const char *const *names,
		  int *value);
/* The standard's {"value": 2.3, "unit": "ms"}. */
int gw_field_time(struct json_object *object, const char *key, uint32_t max_us, uint32_t *us);
/* Takes what one of the above has returned, and makes a missing member a failure. */
int gw_required(int found, const char *key);
/* Fails unless @object is an object with no other members than @keys, which ends with NULL. */
int gw_only_fields(struct json_object *object, const char *const *keys);
#define GW_NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })
/* The position of @name in @names, or -1 with no cause kept. */
int gw_name_index(const char *const *names, const char *name);
/* Says that @what is not one of @names. */
int gw_fail_choice(enum gw_code code, const char *what, const char *const *names);
/* One JSON value and nothing else, in UTF-8. */
struct json_object *gw_parse_json(const char *text, size_t len);
struct json_object *gw_time_json(uint32_t us);

/* files.c: small files that options name, as text to free */

/* NULL leaves errno set. */
char *gw_read_file(const char *path, size_t max, size_t *len);
/* Refuses one that is open to every user, or not text. Drops a byte order mark. */
char *gw_read_secret(const char *path, size_t max);
char *gw_read_pem(const char *path, bool secret);

/* settings.c: what clients store, as NAME.json in the state directory, for the owner's eyes only */

/* It may not exist before gw_make_state_directory() or the first save. */
const char *gw_state_directory(void);
int gw_make_state_directory(void);
/* An empty object if there is no such file. Fails if it is damaged, or of a later version. */
struct json_object *gw_settings_load(const char *name, unsigned int version);
/* Puts the name of the file before the newest cause, for settings that make no sense. */
int gw_settings_fail(const char *name);
/* Adds "version" to @settings, and replaces the file wholly or not at all. */
int gw_settings_save(const char *name, unsigned int version, struct json_object *settings);

#endif /* GATEWAY_H */
