/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libiolink: device descriptions (IODD) and the values they describe. Nothing here needs a kernel
 * or a device. The conventions are those of iolink.h, and:
 *
 * - A description never changes once it is loaded, so threads may share it. It has to outlive
 *   the conditions and layouts that are made from it.
 * - The context only takes the error, and may be NULL.
 * - Texts are UTF-8, and "" where the description gives none. They come from a vendor's file or
 *   a device: escape them for display.
 * - What is asked for by position is NULL past the last one.
 */
#ifndef LIBIOLINK_IODD_H
#define LIBIOLINK_IODD_H

#include <iolink.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct iolink_choice;
struct iolink_code;
struct iolink_conditions;
struct iolink_entry;
struct iolink_iodd;
struct iolink_item;
struct iolink_layout;
struct iolink_menu;
struct iolink_package;
struct iolink_variable;
struct iolink_variant;

/* Loading */

/**
 * enum iolink_iodd_flag - how to load a description
 * @IOLINK_IODD_STRICT: refuse a file whose CRC stamp does not match
 * @IOLINK_IODD_IDENTIFY: read only the head of the file. That gives the schema, version, release
 *	date, vendor's name, all IDs and the variants' product IDs and images, but no other text.
 */
enum iolink_iodd_flag {
	IOLINK_IODD_STRICT = 1,
	IOLINK_IODD_IDENTIFY = 2,
};

/*
 * The path is an XML file, a folder or zip with one description, or "PACKAGE!NAME" for one of
 * several. The language is as "de" or "de_DE.UTF-8", or NULL for the primary one.
 */
struct iolink_iodd *iolink_iodd_load(struct iolink_context *ctx, const char *path,
				     const char *language, unsigned int flags);
void iolink_iodd_free(struct iolink_iodd *iodd);

/* A package is an XML file with what lies beside it, a folder, or a zip. */
struct iolink_package *iolink_package_open(struct iolink_context *ctx, const char *path);
/* An XML file or a zip. The data has to outlive the package. */
struct iolink_package *iolink_package_open_memory(struct iolink_context *ctx, const char *name,
						  const void *data, size_t len);
void iolink_package_close(struct iolink_package *package);
/* The descriptions, broken ones among them; never 0. */
size_t iolink_package_get_count(const struct iolink_package *package);
/* What iolink_iodd_load() takes for this description. */
const char *iolink_package_get_path(const struct iolink_package *package, size_t index);
struct iolink_iodd *iolink_package_load(struct iolink_package *package, size_t index,
					const char *language, unsigned int flags);
/* Names, without folder, of the description, its language files and images. One free() does. */
char **iolink_package_list_files(struct iolink_package *package, size_t index);
/* A file beside the description, such as an image. */
void *iolink_package_read_file(struct iolink_package *package, size_t index, const char *name,
			       size_t *len);
void *iolink_iodd_read_image(struct iolink_context *ctx, const struct iolink_iodd *iodd,
			     const char *name, size_t *len);

/* Identity and communication */

/**
 * enum iolink_iodd_text - a text about the device as a whole
 * @IOLINK_IODD_PATH: where it was loaded from, as iolink_iodd_load() takes it
 * @IOLINK_IODD_SCHEMA: "1.0.1" or "1.1"
 * @IOLINK_IODD_VERSION: of the document, as "V1.2"
 * @IOLINK_IODD_RELEASE_DATE: as "2024-08-24"; it decides which description is the newest
 * @IOLINK_IODD_COPYRIGHT: of the document
 * @IOLINK_IODD_LANGUAGE: the language that was found; missing texts are in the primary one
 * @IOLINK_IODD_VENDOR_NAME: the vendor
 * @IOLINK_IODD_VENDOR_TEXT: the vendor's slogan
 * @IOLINK_IODD_VENDOR_URL: the vendor's address
 * @IOLINK_IODD_VENDOR_LOGO: the name of an image
 * @IOLINK_IODD_DEVICE_NAME: the name that the variants share
 * @IOLINK_IODD_DEVICE_FAMILY: the vendor's classification
 */
enum iolink_iodd_text {
	IOLINK_IODD_PATH,
	IOLINK_IODD_SCHEMA,
	IOLINK_IODD_VERSION,
	IOLINK_IODD_RELEASE_DATE,
	IOLINK_IODD_COPYRIGHT,
	IOLINK_IODD_LANGUAGE,
	IOLINK_IODD_VENDOR_NAME,
	IOLINK_IODD_VENDOR_TEXT,
	IOLINK_IODD_VENDOR_URL,
	IOLINK_IODD_VENDOR_LOGO,
	IOLINK_IODD_DEVICE_NAME,
	IOLINK_IODD_DEVICE_FAMILY,
};

/**
 * enum iolink_stamp - what the CRC stamp says
 * @IOLINK_STAMP_UNCHECKED: only the identity was read
 * @IOLINK_STAMP_OK: it matches
 * @IOLINK_STAMP_CONVERTED: it matches once line ends or the byte-order mark are put back
 * @IOLINK_STAMP_WRONG: the file was changed after it was stamped
 * @IOLINK_STAMP_MISSING: the file was never stamped
 */
enum iolink_stamp {
	IOLINK_STAMP_UNCHECKED,
	IOLINK_STAMP_OK,
	IOLINK_STAMP_CONVERTED,
	IOLINK_STAMP_WRONG,
	IOLINK_STAMP_MISSING,
};

/**
 * enum iolink_feature - what the device supports
 * @IOLINK_FEATURE_ISDU: indices above 1
 * @IOLINK_FEATURE_SIO: switching on C/Q without communication
 * @IOLINK_FEATURE_BLOCK_PARAMETER: block parameterisation
 * @IOLINK_FEATURE_DATA_STORAGE: data storage
 * @IOLINK_FEATURE_LOCK_PARAMETER: the lock on writing parameters
 * @IOLINK_FEATURE_LOCK_DATA_STORAGE: the lock on data storage
 * @IOLINK_FEATURE_LOCK_LOCAL_PARAMETER: the lock on local parameterisation
 * @IOLINK_FEATURE_LOCK_LOCAL_INTERFACE: the lock on the local user interface
 * @IOLINK_FEATURE_V10_COMPATIBLE: a V1.1 device that also runs on a V1.0 master
 */
enum iolink_feature {
	IOLINK_FEATURE_ISDU = 1 << 0,
	IOLINK_FEATURE_SIO = 1 << 1,
	IOLINK_FEATURE_BLOCK_PARAMETER = 1 << 2,
	IOLINK_FEATURE_DATA_STORAGE = 1 << 3,
	IOLINK_FEATURE_LOCK_PARAMETER = 1 << 4,
	IOLINK_FEATURE_LOCK_DATA_STORAGE = 1 << 5,
	IOLINK_FEATURE_LOCK_LOCAL_PARAMETER = 1 << 6,
	IOLINK_FEATURE_LOCK_LOCAL_INTERFACE = 1 << 7,
	IOLINK_FEATURE_V10_COMPATIBLE = 1 << 8,
};

/**
 * enum iolink_direction - which process data
 * @IOLINK_PDIN: from the device
 * @IOLINK_PDOUT: to the device
 */
enum iolink_direction {
	IOLINK_PDIN,
	IOLINK_PDOUT,
};

const char *iolink_iodd_get_text(const struct iolink_iodd *iodd, enum iolink_iodd_text which);
uint32_t iolink_iodd_get_vendor_id(const struct iolink_iodd *iodd);
uint32_t iolink_iodd_get_device_id(const struct iolink_iodd *iodd);
/* The IDs of devices that this one can replace. */
const uint32_t *iolink_iodd_get_compatible_ids(const struct iolink_iodd *iodd, size_t *count);
const uint32_t *iolink_iodd_get_profiles(const struct iolink_iodd *iodd, size_t *count);
/* 0x10 or 0x11 */
uint8_t iolink_iodd_get_revision(const struct iolink_iodd *iodd);
enum iolink_rate iolink_iodd_get_rate(const struct iolink_iodd *iodd);
/* As written, which need not be a time that the wire can code. */
uint32_t iolink_iodd_get_min_cycle_us(const struct iolink_iodd *iodd);
/* The octet of direct parameter page 1, or -1: schema 1.0.1 has none. */
int iolink_iodd_get_mseq_capability(const struct iolink_iodd *iodd);
uint32_t iolink_iodd_get_features(const struct iolink_iodd *iodd);
uint32_t iolink_iodd_get_pd_bits(const struct iolink_iodd *iodd, enum iolink_direction direction);
enum iolink_stamp iolink_iodd_get_stamp(const struct iolink_iodd *iodd);
/* Faults that did not stop loading, each one line of printable ASCII with file and cause. */
const char *iolink_iodd_get_warning(const struct iolink_iodd *iodd, size_t index);
/* The languages that the main file holds, the primary one first. */
const char *iolink_iodd_get_language(const struct iolink_iodd *iodd, size_t index);
/* Those and the ones of its language files, then NULL; freed with one free(). */
char **iolink_iodd_list_languages(struct iolink_context *ctx, const struct iolink_iodd *iodd);

/**
 * enum iolink_variant_text - a text about one product
 * @IOLINK_VARIANT_PRODUCT_ID: what index 19 holds
 * @IOLINK_VARIANT_NAME: its name
 * @IOLINK_VARIANT_DESCRIPTION: what it is
 * @IOLINK_VARIANT_SYMBOL: the name of its picture
 * @IOLINK_VARIANT_ICON: the name of its icon
 * @IOLINK_VARIANT_CONNECTION: as "M12-4", "M8", "Cable" or "Other"
 * @IOLINK_VARIANT_CONNECTION_TEXT: more about the connection
 * @IOLINK_VARIANT_CONNECTION_SYMBOL: the name of the connection's picture
 */
enum iolink_variant_text {
	IOLINK_VARIANT_PRODUCT_ID,
	IOLINK_VARIANT_NAME,
	IOLINK_VARIANT_DESCRIPTION,
	IOLINK_VARIANT_SYMBOL,
	IOLINK_VARIANT_ICON,
	IOLINK_VARIANT_CONNECTION,
	IOLINK_VARIANT_CONNECTION_TEXT,
	IOLINK_VARIANT_CONNECTION_SYMBOL,
};

const struct iolink_variant *iolink_iodd_get_variant(const struct iolink_iodd *iodd, size_t index);
const struct iolink_variant *iolink_iodd_find_variant(const struct iolink_iodd *iodd,
						      const char *product_id);
const char *iolink_variant_get_text(const struct iolink_variant *variant,
				    enum iolink_variant_text which);
/* Wires count from 1 to 9. Returns the function, as "L+", or NULL if there is no such wire. */
const char *iolink_variant_get_wire(const struct iolink_variant *variant, unsigned int number,
				    const char **colour, const char **name);

/* Events and errors: those that the description lists, standard ones among them. */

const struct iolink_code *iolink_iodd_get_event(const struct iolink_iodd *iodd, size_t index);
const struct iolink_code *iolink_iodd_find_event(const struct iolink_iodd *iodd, uint16_t code);
const struct iolink_code *iolink_iodd_get_error(const struct iolink_iodd *iodd, size_t index);
const struct iolink_code *iolink_iodd_find_error(const struct iolink_iodd *iodd,
						 uint16_t error_type);
uint16_t iolink_code_get_number(const struct iolink_code *code);
const char *iolink_code_get_name(const struct iolink_code *code);
const char *iolink_code_get_description(const struct iolink_code *code);
enum iolink_event_type iolink_code_get_event_type(const struct iolink_code *code);
/* The description's text, else the standard one, else "unknown". The description may be NULL. */
const char *iolink_iodd_event_text(const struct iolink_iodd *iodd, uint8_t qualifier,
				   uint16_t code);
const char *iolink_iodd_error_text(const struct iolink_iodd *iodd, uint16_t error_type);

/* Variables */

/**
 * enum iolink_access - access rights, as bits
 * @IOLINK_ACCESS_READ: it can be read
 * @IOLINK_ACCESS_WRITE: it can be written
 */
enum iolink_access {
	IOLINK_ACCESS_READ = 1,
	IOLINK_ACCESS_WRITE = 2,
};

/**
 * enum iolink_type - a data type
 * @IOLINK_TYPE_BOOLEAN: BooleanT
 * @IOLINK_TYPE_UNSIGNED: UIntegerT
 * @IOLINK_TYPE_SIGNED: IntegerT
 * @IOLINK_TYPE_FLOAT: Float32T
 * @IOLINK_TYPE_STRING: StringT
 * @IOLINK_TYPE_OCTETS: OctetStringT
 * @IOLINK_TYPE_TIME: TimeT
 * @IOLINK_TYPE_TIME_SPAN: TimeSpanT
 * @IOLINK_TYPE_ARRAY: ArrayT; never that of an item
 * @IOLINK_TYPE_RECORD: RecordT; never that of an item
 * @IOLINK_TYPE_PDIN: whatever the input process data is; only that of a variable
 * @IOLINK_TYPE_PDOUT: whatever the output process data is; only that of a variable
 */
enum iolink_type {
	IOLINK_TYPE_BOOLEAN,
	IOLINK_TYPE_UNSIGNED,
	IOLINK_TYPE_SIGNED,
	IOLINK_TYPE_FLOAT,
	IOLINK_TYPE_STRING,
	IOLINK_TYPE_OCTETS,
	IOLINK_TYPE_TIME,
	IOLINK_TYPE_TIME_SPAN,
	IOLINK_TYPE_ARRAY,
	IOLINK_TYPE_RECORD,
	IOLINK_TYPE_PDIN,
	IOLINK_TYPE_PDOUT,
};

/**
 * enum iolink_variable_flag - properties of a variable or an item
 * @IOLINK_VARIABLE_STANDARD: the specification defines it
 * @IOLINK_VARIABLE_DYNAMIC: the device changes it by itself
 * @IOLINK_VARIABLE_MODIFIES_OTHERS: after a write, read the other variables again
 * @IOLINK_VARIABLE_NOT_STORED: data storage leaves it out
 * @IOLINK_VARIABLE_SUBINDEX_ACCESS: items can be read and written by their subindex. Without it,
 *	read the whole, change the item and write the whole.
 * @IOLINK_VARIABLE_OVERLAY: it lies over direct parameter page 2, and its layout is that page
 * @IOLINK_VARIABLE_HAS_DEFAULT: it, or one of its items, has a default
 * @IOLINK_VARIABLE_SELECTS_PD: the layout or the scaling of process data depends on it
 * @IOLINK_VARIABLE_SELECTS_MENU: menus, and so the scaling of other variables, depend on it
 * @IOLINK_VARIABLE_PD_REFERENCED: an item of process data that the references name for display
 */
enum iolink_variable_flag {
	IOLINK_VARIABLE_STANDARD = 1 << 0,
	IOLINK_VARIABLE_DYNAMIC = 1 << 1,
	IOLINK_VARIABLE_MODIFIES_OTHERS = 1 << 2,
	IOLINK_VARIABLE_NOT_STORED = 1 << 3,
	IOLINK_VARIABLE_SUBINDEX_ACCESS = 1 << 4,
	IOLINK_VARIABLE_OVERLAY = 1 << 5,
	IOLINK_VARIABLE_HAS_DEFAULT = 1 << 6,
	IOLINK_VARIABLE_SELECTS_PD = 1 << 7,
	IOLINK_VARIABLE_SELECTS_MENU = 1 << 8,
	IOLINK_VARIABLE_PD_REFERENCED = 1 << 9,
};

/* "boolean", "unsigned", "signed", "float", "string", "octets", "time", "time-span", ... */
const char *iolink_type_name(enum iolink_type type);
/* The symbol of a unit code, or NULL. */
const char *iolink_unit_symbol(uint32_t code);

size_t iolink_iodd_get_variable_count(const struct iolink_iodd *iodd);
const struct iolink_variable *iolink_iodd_get_variable(const struct iolink_iodd *iodd,
						       size_t position);
/* NULL if there is none. For index 1 the overlay, if there is one. */
const struct iolink_variable *iolink_iodd_find_index(const struct iolink_iodd *iodd,
						     uint16_t index);
/*
 * By ID, index or name; an item as VARIABLE.SUBINDEX, VARIABLE.ITEM or its name alone. Fails with
 * ENOENT or ENOTUNIQ, and the message lists the candidates.
 */
const struct iolink_variable *iolink_iodd_find_variable(struct iolink_context *ctx,
							const struct iolink_iodd *iodd,
							const char *name, uint8_t *subindex);

const char *iolink_variable_get_id(const struct iolink_variable *variable);
const char *iolink_variable_get_name(const struct iolink_variable *variable);
const char *iolink_variable_get_description(const struct iolink_variable *variable);
uint16_t iolink_variable_get_index(const struct iolink_variable *variable);
enum iolink_type iolink_variable_get_type(const struct iolink_variable *variable);
uint32_t iolink_variable_get_access(const struct iolink_variable *variable);
uint32_t iolink_variable_get_flags(const struct iolink_variable *variable);

/*
 * Conditions: the device's settings that select layouts, menus and units. They start as the
 * defaults, for which NULL stands too. Feed in the variables that have a SELECTS flag.
 */

struct iolink_conditions *iolink_conditions_new(struct iolink_context *ctx,
						const struct iolink_iodd *iodd);
void iolink_conditions_free(struct iolink_conditions *conditions);
/* The octets of the whole variable. Returns 1 if that changed a condition, else 0. */
int iolink_conditions_set_data(struct iolink_conditions *conditions,
			       const struct iolink_variable *variable, const void *data,
			       size_t len);
/* As "V_uni=1", "V_Config.2=true" or "Unit=bar". Returns as above. */
int iolink_conditions_set_text(struct iolink_conditions *conditions, const char *assignment);

/* Menus */

/**
 * enum iolink_role - who uses the device
 * @IOLINK_ROLE_OPERATOR: only looks
 * @IOLINK_ROLE_MAINTENANCE: makes uncritical changes
 * @IOLINK_ROLE_SPECIALIST: may do everything
 */
enum iolink_role {
	IOLINK_ROLE_OPERATOR,
	IOLINK_ROLE_MAINTENANCE,
	IOLINK_ROLE_SPECIALIST,
};

/**
 * enum iolink_menu_kind - a top-level menu
 * @IOLINK_MENU_IDENTIFICATION: what the device is
 * @IOLINK_MENU_PARAMETER: its settings
 * @IOLINK_MENU_OBSERVATION: its measurements
 * @IOLINK_MENU_DIAGNOSIS: its health
 */
enum iolink_menu_kind {
	IOLINK_MENU_IDENTIFICATION,
	IOLINK_MENU_PARAMETER,
	IOLINK_MENU_OBSERVATION,
	IOLINK_MENU_DIAGNOSIS,
};

/**
 * enum iolink_entry_kind - what a line of a menu is
 * @IOLINK_ENTRY_VALUE: a variable, or one item of it
 * @IOLINK_ENTRY_BUTTON: a value to write when asked, and never in a download
 * @IOLINK_ENTRY_MENU: a submenu
 */
enum iolink_entry_kind {
	IOLINK_ENTRY_VALUE,
	IOLINK_ENTRY_BUTTON,
	IOLINK_ENTRY_MENU,
};

/* NULL if the role has no such menu. */
const struct iolink_menu *iolink_iodd_get_menu(const struct iolink_iodd *iodd,
					       enum iolink_role role, enum iolink_menu_kind kind);
const char *iolink_menu_get_id(const struct iolink_menu *menu);
const char *iolink_menu_get_name(const struct iolink_menu *menu);
const struct iolink_entry *iolink_menu_get_entry(const struct iolink_menu *menu, size_t index);

enum iolink_entry_kind iolink_entry_get_kind(const struct iolink_entry *entry);
/* Of the variable, item or submenu; a button's label. */
const char *iolink_entry_get_name(const struct iolink_entry *entry);
/* For a button, what to ask before it is pressed. */
const char *iolink_entry_get_description(const struct iolink_entry *entry);
/* What to say after a button was pressed. */
const char *iolink_entry_get_message(const struct iolink_entry *entry);
const struct iolink_menu *iolink_entry_get_menu(const struct iolink_entry *entry);
const struct iolink_variable *iolink_entry_get_variable(const struct iolink_entry *entry);
uint8_t iolink_entry_get_subindex(const struct iolink_entry *entry);
uint32_t iolink_entry_get_access(const struct iolink_entry *entry);
/* NULL if the entry is always shown. */
const struct iolink_variable *iolink_entry_get_condition(const struct iolink_entry *entry,
							 uint8_t *subindex, uint32_t *value);
bool iolink_entry_is_shown(const struct iolink_entry *entry,
			   const struct iolink_conditions *conditions);

/*
 * A layout holds the octets of one value and cuts them into items: one for a simple type, else one
 * for each subindex. It starts with the defaults; an item without one is 0, or the allowed value
 * nearest to 0 in a variable. Only making a layout allocates.
 */

/* Fails with ENODATA if there is no such process data, or none under these conditions. */
struct iolink_layout *iolink_layout_new_pd(struct iolink_context *ctx,
					   const struct iolink_iodd *iodd,
					   enum iolink_direction direction,
					   const struct iolink_conditions *conditions);
/* With a subindex, that item alone, as it is coded for access by subindex. */
struct iolink_layout *iolink_layout_new_variable(struct iolink_context *ctx,
						 const struct iolink_variable *variable,
						 uint8_t subindex,
						 const struct iolink_conditions *conditions);
/* The entry's variable and subindex with the entry's scaling. A button's holds its value. */
struct iolink_layout *iolink_layout_new_entry(struct iolink_context *ctx,
					      const struct iolink_entry *entry,
					      const struct iolink_conditions *conditions);
/*
 * Fields from the first octet on, as "u16,s8,f32" or "distance:u12*0.1[mm],pad3,out:bool". Types:
 * uN, sN and padN in bits; bool, f32, time, span; strN and hexN in octets.
 */
struct iolink_layout *iolink_layout_parse(struct iolink_context *ctx, const char *text);
void iolink_layout_free(struct iolink_layout *layout);

const char *iolink_layout_get_id(const struct iolink_layout *layout);
const char *iolink_layout_get_name(const struct iolink_layout *layout);
enum iolink_type iolink_layout_get_type(const struct iolink_layout *layout);
/* In octets. A lone string can be shorter. */
size_t iolink_layout_get_size(const struct iolink_layout *layout);
size_t iolink_layout_get_count(const struct iolink_layout *layout);
struct iolink_item *iolink_layout_get_item(struct iolink_layout *layout, size_t index);
/* NULL if there is none. Subindex 0 gives the only item of a simple type. */
struct iolink_item *iolink_layout_get_subindex(struct iolink_layout *layout, uint8_t subindex);
/* By name or subindex. Fails like iolink_iodd_find_variable(). */
struct iolink_item *iolink_layout_find_item(struct iolink_layout *layout, const char *name);

/* Takes any octets of the right length, else fails with EMSGSIZE. */
int iolink_layout_decode(struct iolink_layout *layout, const void *data, size_t len);
/* The octets to send, with every change made through the items. */
const uint8_t *iolink_layout_get_data(const struct iolink_layout *layout, size_t *len);
void iolink_layout_reset(struct iolink_layout *layout);
/* The value of the only item; else "ITEM=VALUE,..." for some items, or "VALUE,..." for all. */
int iolink_layout_set_text(struct iolink_layout *layout, const char *text);
/* The ErrorType with which a device refuses to have these octets written, or 0. */
uint16_t iolink_layout_check(const struct iolink_layout *layout, const void *data, size_t len);

/**
 * enum iolink_display - how the vendor wants a number shown
 * @IOLINK_DISPLAY_DEFAULT: nothing is said
 * @IOLINK_DISPLAY_DECIMAL: in decimal
 * @IOLINK_DISPLAY_HEX: as 5AA5h
 * @IOLINK_DISPLAY_BINARY: as 0101 1010b
 */
enum iolink_display {
	IOLINK_DISPLAY_DEFAULT,
	IOLINK_DISPLAY_DECIMAL,
	IOLINK_DISPLAY_HEX,
	IOLINK_DISPLAY_BINARY,
};

/**
 * enum iolink_scaling - where an item's gradient, offset, unit and display format come from
 * @IOLINK_SCALING_NONE: it has none
 * @IOLINK_SCALING_PD_REF: the description's process data references
 * @IOLINK_SCALING_MENU: a menu
 * @IOLINK_SCALING_LAYOUT: a layout written by hand
 */
enum iolink_scaling {
	IOLINK_SCALING_NONE,
	IOLINK_SCALING_PD_REF,
	IOLINK_SCALING_MENU,
	IOLINK_SCALING_LAYOUT,
};

/**
 * enum iolink_format - what to write about an item
 * @IOLINK_FORMAT_DISPLAY: its name if the value has one, else the value in the display format
 * @IOLINK_FORMAT_WITH_UNIT: the same, and after a number its unit
 * @IOLINK_FORMAT_EXACT: as readable, but iolink_item_set_text() makes the same octets of it
 * @IOLINK_FORMAT_RAW: unscaled and unnamed; a number is decimal, octets are hex digits
 * @IOLINK_FORMAT_VALUE: as raw, but a measurement is scaled
 * @IOLINK_FORMAT_ALLOWED: the values that can be set, as "5 to 200 cm, Off"
 */
enum iolink_format {
	IOLINK_FORMAT_DISPLAY,
	IOLINK_FORMAT_WITH_UNIT,
	IOLINK_FORMAT_EXACT,
	IOLINK_FORMAT_RAW,
	IOLINK_FORMAT_VALUE,
	IOLINK_FORMAT_ALLOWED,
};

/* Room for any value as text. */
#define IOLINK_ITEM_TEXT_SIZE 1280

/* What an item is. The subindex of a simple type is 0. */
uint8_t iolink_item_get_subindex(const struct iolink_item *item);
const char *iolink_item_get_name(const struct iolink_item *item);
const char *iolink_item_get_description(const struct iolink_item *item);
enum iolink_type iolink_item_get_type(const struct iolink_item *item);
/* From the lowest bit of the last octet. */
uint32_t iolink_item_get_bit_offset(const struct iolink_item *item);
uint32_t iolink_item_get_bit_length(const struct iolink_item *item);
uint32_t iolink_item_get_access(const struct iolink_item *item);
uint32_t iolink_item_get_flags(const struct iolink_item *item);
enum iolink_scaling iolink_item_get_scaling(const struct iolink_item *item, double *gradient,
					    double *offset);
/* NULL and 0 if there is none. */
const char *iolink_item_get_unit(const struct iolink_item *item);
uint32_t iolink_item_get_unit_code(const struct iolink_item *item);
/* The decimals are -1 for as many as needed. */
enum iolink_display iolink_item_get_display(const struct iolink_item *item, int *decimals);
/* The single values and ranges that are allowed. With none, all of the type is. */
const struct iolink_choice *iolink_item_get_choice(const struct iolink_item *item, size_t index);
const char *iolink_choice_get_name(const struct iolink_choice *choice);
/* Raw bounds. Returns true for a range, and false for a single value. */
bool iolink_choice_get_bounds(const struct iolink_choice *choice, double *low, double *high);

/* What it holds. A boolean is 0 or 1; times are seconds, since 1970 for a TimeT. */
uint64_t iolink_item_get_unsigned(const struct iolink_item *item);
int64_t iolink_item_get_signed(const struct iolink_item *item);
double iolink_item_get_raw(const struct iolink_item *item);
/* False for what is no measurement: a string, octets, a boolean or a named single value. */
bool iolink_item_get_value(const struct iolink_item *item, double *value);
/* The name of the single value that it holds, or NULL. */
const char *iolink_item_get_text(const struct iolink_item *item);
bool iolink_item_is_allowed(const struct iolink_item *item);
/* Like snprintf(). The text is valid UTF-8. */
int iolink_item_format(const struct iolink_item *item, enum iolink_format format, char *text,
		       size_t size);
/* The item coded alone, as for access by subindex. Returns the number of octets. */
int iolink_item_get_data(const struct iolink_item *item, void *data, size_t size);

/*
 * Changes leave all other bits alone. A refusal changes nothing, fails with ERANGE or EINVAL, and
 * its message gives what is allowed. Access rights are for the caller to check.
 */

/* A value's name, a scaled number with or without the unit, or "raw:NUMBER". */
int iolink_item_set_text(struct iolink_item *item, const char *text);
int iolink_item_set_value(struct iolink_item *item, double value);
int iolink_item_set_unsigned(struct iolink_item *item, uint64_t raw);
int iolink_item_set_signed(struct iolink_item *item, int64_t raw);
/* The item coded alone. Only the length is checked. */
int iolink_item_set_data(struct iolink_item *item, const void *data, size_t len);
/* As iolink_layout_check(), for the item coded alone. */
uint16_t iolink_item_check(const struct iolink_item *item, const void *data, size_t len);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* LIBIOLINK_IODD_H */
