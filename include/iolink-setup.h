/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libiolink: the setup, which is the configuration file of iolinkd. The conventions are those of
 * iolink.h. Changes keep the comments, the order and all lines that they are not about.
 *
 * A port is given as a snapshot of its status. NULL in its place means the defaults.
 */
#ifndef LIBIOLINK_SETUP_H
#define LIBIOLINK_SETUP_H

#include <iolink-storage.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct iolink_setup;

#define IOLINK_SETUP_PATH	  "/etc/iolink/iolinkd.conf"
#define IOLINK_SETUP_SIZE_MAX	  (256 << 10)
#define IOLINK_SETUP_LINE_MAX	  4096
#define IOLINK_SETUP_SECTIONS_MAX 1024

/**
 * enum iolink_setup_flag - how to load a setup
 * @IOLINK_SETUP_EDIT: for iolink_setup_save(). Other editors wait until the setup is freed, and a
 *	file that does not exist reads as an empty one.
 */
enum iolink_setup_flag {
	IOLINK_SETUP_EDIT = 1,
};

/* All keys and values are checked. A message names the file, the line and the cause. */
struct iolink_setup *iolink_setup_load(struct iolink_context *ctx, const char *path,
				       unsigned int flags);
struct iolink_setup *iolink_setup_parse(struct iolink_context *ctx, const char *name,
					const void *data, size_t len);
/* Whether the parameter files that it names can be read. */
int iolink_setup_check_files(const struct iolink_setup *setup);
void iolink_setup_free(struct iolink_setup *setup);
/* The file, in UTF-8. It lasts until the next change. */
const char *iolink_setup_get_text(const struct iolink_setup *setup);
/* Replaces the file that was loaded, wholly or not at all. iolinkd reads it again at SIGHUP. */
int iolink_setup_save(struct iolink_setup *setup);

/* The keys that the file has beside those of iolink_key_name(); NULL past the last one. */
const char *iolink_setup_key_name(size_t index);
/* The sections that are about ports; NULL past the last one. */
const char *iolink_setup_get_section(const struct iolink_setup *setup, size_t index);
bool iolink_setup_section_matches(const struct iolink_setup *setup, size_t index,
				  const struct iolink_status *port);

/* From the port's sections or else the defaults; NULL if unset. It lasts until the next change. */
const char *iolink_setup_get(const struct iolink_setup *setup, const struct iolink_status *port,
			     const char *key);
/* What to send to the kernel. The gate is on where the port needs a supervisor. */
struct iolink_config *iolink_setup_new_config(const struct iolink_setup *setup,
					      const struct iolink_status *port);
struct iolink_config *iolink_setup_new_controller_config(const struct iolink_setup *setup,
							 const struct iolink_status_list *ports,
							 uint32_t controller_id);
struct iolink_policy *iolink_setup_new_policy(const struct iolink_setup *setup,
					      const struct iolink_status *port);
/* A path that does not depend on the setup's directory. Fails with ENOENT if there is none. */
char *iolink_setup_find_parameter_file(const struct iolink_setup *setup,
				       const struct iolink_status *port);
/* It has data storage, a serial number to check or a parameter file. */
bool iolink_setup_needs_supervisor(const struct iolink_setup *setup,
				   const struct iolink_status *port);

/* A NULL value takes the key out of the port's sections. On failure nothing has changed. */
int iolink_setup_set(struct iolink_setup *setup, const struct iolink_status *port, const char *key,
		     const char *value);
/* Takes over the settings that a port and its controller (may be NULL) run with. */
int iolink_setup_adopt(struct iolink_setup *setup, const struct iolink_status *port,
		       const struct iolink_controller *controller);
/* What a port has after a boot, as far as that does not depend on its hardware. */
struct iolink_config *iolink_setup_new_initial_config(struct iolink_context *ctx);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* LIBIOLINK_SETUP_H */
