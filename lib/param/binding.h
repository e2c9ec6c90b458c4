/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A description bound to a link, and values on their way to and from the device. */
#ifndef LIBIOLINK_PARAM_BINDING_H
#define LIBIOLINK_PARAM_BINDING_H

#include <iolink-param.h>

#include "../port.h"

#define IOL_SELECTS (IOLINK_VARIABLE_SELECTS_PD | IOLINK_VARIABLE_SELECTS_MENU)

/* The system commands of block parameterisation. */
enum iol_block_command {
	IOL_UPLOAD_START = 1,
	IOL_UPLOAD_END,
	IOL_DOWNLOAD_START,
	IOL_DOWNLOAD_END,
	IOL_DOWNLOAD_STORE,
	IOL_BLOCK_BREAK,
};

struct iolink_binding {
	struct iolink_context *ctx;
	struct iolink_port *port;
	const struct iolink_iodd *iodd;
	struct iolink_iodd *own_iodd;
	uint32_t generation;
	int64_t timeout_ns;
	struct iolink_conditions *conditions;
	uint32_t known; /* the SELECTS flags whose variables have been read */
	uint32_t needed; /* those that have ever been */
	bool changed; /* since the last refresh */
	unsigned int lock_depth;
	bool lock_taken; /* by us, not by the caller */
	bool uploading;
};

/* A whole variable, of whose items some have a value. */
struct iol_setting {
	const struct iolink_variable *variable;
	struct iolink_layout *layout;
	bool given[UINT8_MAX + 1]; /* by subindex */
};

struct iol_write {
	const struct iolink_variable *variable;
	uint8_t item; /* the subindex that messages name */
	uint8_t subindex;
	size_t len;
	uint8_t data[IOLINK_ISDU_MAX];
};

struct iol_plan {
	struct iol_write *writes;
	size_t count;
};

/* A variable or an item as messages and lists name it. */
struct iol_label {
	char text[256];
};

/* binding.c */
bool iol_describes(const struct iolink_iodd *iodd, uint32_t vendor_id, uint32_t device_id);
/* Reads the variables with one of these SELECTS flags, unless that has been done. */
int iol_need_conditions(struct iolink_binding *binding, uint32_t flags);
/* Whether the newest failure only means that a variable's default has to select. */
bool iol_default_selects(const struct iolink_binding *binding,
			 const struct iolink_variable *variable);

/* request.c */
struct iol_label iol_label(const struct iolink_variable *variable, uint8_t subindex);
/* Returns the number of octets. */
int iol_read_octets(struct iolink_binding *binding, uint16_t index, uint8_t subindex,
		    uint8_t data[IOLINK_ISDU_MAX]);
/* Fills @layout, which is that of the variable or of its item. */
int iol_fetch(struct iolink_binding *binding, const struct iolink_variable *variable,
	      uint8_t subindex, struct iolink_layout *layout);
int iol_send(struct iolink_binding *binding, const struct iol_write *write);
/* The parameter lock; these nest. Unlocking keeps the newest failure and errno. */
int iol_lock(struct iolink_binding *binding);
void iol_unlock(struct iolink_binding *binding);
int iol_block_command(struct iolink_binding *binding, enum iol_block_command command);
/* Returns 1 if the block has begun, and 0 if the device has no such thing. */
int iol_block_begin(struct iolink_binding *binding, enum iol_block_command command);

/* setting.c */
/* The subindexes of an overlay are not those of the page under it. */
bool iol_has_subindex_access(const struct iolink_variable *variable);
struct iolink_item *iol_find_subindex(struct iolink_context *ctx,
				      const struct iolink_variable *variable,
				      struct iolink_layout *layout, uint8_t subindex);
int iol_setting_init(struct iolink_context *ctx, struct iol_setting *setting,
		     const struct iolink_variable *variable,
		     const struct iolink_conditions *conditions);
bool iol_setting_has(const struct iol_setting *setting, const struct iolink_item *item);
bool iol_items_equal(const struct iolink_item *a, const struct iolink_item *b);
/* Sets an item, or with subindex 0 whichever @text names. Refuses what cannot be written. */
int iol_setting_assign(struct iolink_context *ctx, struct iol_setting *setting, uint8_t subindex,
		       const char *text, const struct iolink_conditions *conditions);
/* Gives the items without a value that of the device. */
int iol_setting_complete(struct iolink_binding *binding, struct iol_setting *setting);
/* Whether the setting is written as a whole although only part of it is given. */
bool iol_setting_needs_rest(const struct iol_setting *setting);
int iol_plan_add(struct iolink_context *ctx, struct iol_plan *plan,
		 const struct iol_setting *setting);

#endif /* LIBIOLINK_PARAM_BINDING_H */
