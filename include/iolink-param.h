/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libiolink: the parameters and process data of a connected device by name, value and unit, and
 * parameter files. The conventions are those of iolink.h and iolink-iodd.h, and:
 *
 * - A port and a description have to outlive the bindings and parameter sets that use them.
 * - Requests wait as long as the port's ISDU timeout, unless the binding is given a shorter time.
 */
#ifndef LIBIOLINK_PARAM_H
#define LIBIOLINK_PARAM_H

#include <iolink-catalogue.h>
#include <iolink-iodd.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct iolink_binding;
struct iolink_difference;
struct iolink_params;

/* A binding joins a description to one link of a port. After that link, requests fail. */

/**
 * enum iolink_bind_flag - how to bind a description
 * @IOLINK_BIND_ANY_DEVICE: even if it describes a device with other IDs
 */
enum iolink_bind_flag {
	IOLINK_BIND_ANY_DEVICE = 1,
};

struct iolink_binding *iolink_bind(struct iolink_port *port, const struct iolink_iodd *iodd,
				   unsigned int flags);
/* With the catalogue's description of the device. Fails with ENOENT if there is none. */
struct iolink_binding *iolink_bind_catalogue(struct iolink_port *port,
					     struct iolink_catalogue *catalogue,
					     const char *language, unsigned int iodd_flags);
void iolink_binding_free(struct iolink_binding *binding);
const struct iolink_iodd *iolink_binding_get_iodd(const struct iolink_binding *binding);
uint32_t iolink_binding_get_generation(const struct iolink_binding *binding);
void iolink_binding_set_timeout(struct iolink_binding *binding, int64_t timeout_ns);
const struct iolink_variant *iolink_binding_read_variant(struct iolink_binding *binding);

/* The settings that select layouts, menus and units are read once, when they are first needed. */
const struct iolink_conditions *iolink_binding_read_conditions(struct iolink_binding *binding);
/* Reads them again. Returns 1 if layouts have to be made anew, else 0. */
int iolink_binding_refresh(struct iolink_binding *binding);
struct iolink_layout *iolink_binding_new_pd(struct iolink_binding *binding,
					    enum iolink_direction direction);

/* Parameters. These return a layout with what was read or written. */

struct iolink_layout *iolink_binding_read(struct iolink_binding *binding, const char *name);
struct iolink_layout *iolink_binding_read_variable(struct iolink_binding *binding,
						   const struct iolink_variable *variable,
						   uint8_t subindex);
struct iolink_layout *iolink_binding_read_entry(struct iolink_binding *binding,
						const struct iolink_entry *entry);
/* The value is what iolink_layout_set_text() takes. Items that it leaves out stay as they are. */
struct iolink_layout *iolink_binding_write(struct iolink_binding *binding, const char *name,
					   const char *value);
struct iolink_layout *iolink_binding_write_variable(struct iolink_binding *binding,
						    const struct iolink_variable *variable,
						    uint8_t subindex, const char *value);
int iolink_binding_write_entry(struct iolink_binding *binding, const struct iolink_entry *entry,
			       size_t position, const char *value);
int iolink_binding_press(struct iolink_binding *binding, const struct iolink_entry *button);
/* Reads between these two see one state of a device that has block parameterisation. */
int iolink_binding_begin_upload(struct iolink_binding *binding);
int iolink_binding_end_upload(struct iolink_binding *binding);

/* Parameter sets, and their files */

#define IOLINK_PARAMS_SIZE_MAX (4 << 20)
#define IOLINK_PARAMS_LINE_MAX 4096

/**
 * typedef iolink_progress_fn - hears of each step of a transfer
 * @user: what the caller has passed along
 * @done: the steps that lie behind
 * @total: all steps
 * @variable: what comes next; NULL after the last step
 *
 * Return: 0 to go on; anything else ends the transfer with ECANCELED.
 */
typedef int (*iolink_progress_fn)(void *user, size_t done, size_t total,
				  const struct iolink_variable *variable);

struct iolink_params *iolink_params_load(struct iolink_context *ctx, const char *path);
struct iolink_params *iolink_params_parse(struct iolink_context *ctx, const char *name,
					  const void *data, size_t len);
/* What a role may set: with the description's defaults, or as the device has it. */
struct iolink_params *iolink_params_new_defaults(struct iolink_context *ctx,
						 const struct iolink_iodd *iodd,
						 enum iolink_role role);
struct iolink_params *iolink_params_upload(struct iolink_binding *binding, enum iolink_role role,
					   iolink_progress_fn progress, void *user);
void iolink_params_free(struct iolink_params *params);

uint32_t iolink_params_get_vendor_id(const struct iolink_params *params);
uint32_t iolink_params_get_device_id(const struct iolink_params *params);
/* The language of its names and named values, or NULL for the primary one. */
const char *iolink_params_get_language(const struct iolink_params *params);
size_t iolink_params_get_count(const struct iolink_params *params);
/* The file, in UTF-8. */
const char *iolink_params_get_text(const struct iolink_params *params);
int iolink_params_save(const struct iolink_params *params, const char *path);
/* What the newest call has found wrong, each as one line of printable ASCII. */
const char *iolink_params_get_problem(const struct iolink_params *params, size_t index);

/* Needs no device. Fails with EINVAL if there are problems. */
int iolink_params_check(struct iolink_params *params, const struct iolink_iodd *iodd,
			enum iolink_role role);

/**
 * enum iolink_download_flag - how to download
 * @IOLINK_DOWNLOAD_STORE: end with ParamDownloadStore, so that the device asks for a backup
 */
enum iolink_download_flag {
	IOLINK_DOWNLOAD_STORE = 1,
};

int iolink_params_download(struct iolink_params *params, struct iolink_binding *binding,
			   enum iolink_role role, unsigned int flags, iolink_progress_fn progress,
			   void *user);

/**
 * enum iolink_difference_text - a text about a value that differs
 * @IOLINK_DIFFERENCE_KEY: the variable's ID, and the subindex of an item
 * @IOLINK_DIFFERENCE_NAME: its name
 * @IOLINK_DIFFERENCE_OURS: the value in the set; NULL if that has none
 * @IOLINK_DIFFERENCE_THEIRS: the value in the device or the other set; NULL if that has none
 */
enum iolink_difference_text {
	IOLINK_DIFFERENCE_KEY,
	IOLINK_DIFFERENCE_NAME,
	IOLINK_DIFFERENCE_OURS,
	IOLINK_DIFFERENCE_THEIRS,
};

/* These return the number of differences, which last until the next call for @params. */
int iolink_params_compare(struct iolink_params *params, struct iolink_params *other,
			  const struct iolink_iodd *iodd);
int iolink_params_compare_device(struct iolink_params *params, struct iolink_binding *binding,
				 iolink_progress_fn progress, void *user);
const struct iolink_difference *iolink_params_get_difference(const struct iolink_params *params,
							     size_t index);
const char *iolink_difference_get_text(const struct iolink_difference *difference,
				       enum iolink_difference_text which);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* LIBIOLINK_PARAM_H */
