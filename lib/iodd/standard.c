// SPDX-License-Identifier: LGPL-2.1-or-later
/* The variables that the specification defines (Annex B), and its codes for descriptions. */
#include <string.h>

#include "../codes.h"
#include "../internal.h"
#include "standard.h"

#define RO	IOLINK_ACCESS_READ
#define WO	IOLINK_ACCESS_WRITE
#define RW	(RO | WO)
#define DYNAMIC IOLINK_VARIABLE_DYNAMIC

/* Texts of schema 1.1 have an ID each for name and description; those of 1.0.1 only a name. */
#define TEXTS(key, title, more) \
	.name = { "STD_TN_" key, title }, .description = { "STD_TD_" key, more }
#define NAME(key, title) .name = { "STD_TN_" key, title }
#define OLD(key, title)	 .name = { "STD_TI_" key, title }

#define UNSIGNED(length)	   .type = { .type = IOLINK_TYPE_UNSIGNED, .bits = (length) }
#define STRING(octets)		   .type = { .type = IOLINK_TYPE_STRING, .bits = 8 * (octets) }
#define CHOICE(kind, length, list) .type = { kind, length, list, ARRAY_SIZE(list) }
#define RECORD(length, list)	   .type.bits = (length), .items = (list), .item_count = ARRAY_SIZE(list)

/* An octet of a direct parameter page. */
#define AT(number)    .subindex = (number), .bit_offset = 128 - 8 * (number)
#define OCTET(number) .type = { .type = IOLINK_TYPE_UNSIGNED, .bits = 8 }, AT(number)
#define FIXED(number) .access = RO, OCTET(number)
#define FREE(number)                                                                      \
	{                                                                                 \
		OCTET(number), NAME("DeviceSpecific_" #number, "Vendor's octet " #number) \
	}
#define OLD_FREE(number)                                                                 \
	{                                                                                \
		OCTET(number), OLD("DeviceSpecific_" #number, "Vendor's octet " #number) \
	}
#define LOCK(number) \
	.subindex = (number), .bit_offset = (number)-1, CHOICE(IOLINK_TYPE_BOOLEAN, 1, lock_states)

static const struct iol_std_value commands[] = {
	{ 0, 63, NAME("Reserved", "Reserved") },
	{ 128, 128, NAME("SystemCommand_DeviceReset", "Device reset") },
	{ 129, 129, NAME("SystemCommand_ApplicationReset", "Application reset") },
	{ 130, 130, NAME("SystemCommand_RestoreFactorySettings", "Restore factory settings") },
	{ 131, 131, NAME("SystemCommand_BackToBox", "Back to box") },
	{ 132, 159, NAME("Reserved", "Reserved") },
};

static const struct iol_std_value lock_states[] = {
	{ 1, 1, NAME("locked", "Locked") },
	{ 0, 0, NAME("unlocked", "Unlocked") },
};

static const struct iol_std_value device_states[] = {
	{ 0, 0, NAME("DeviceStatus_OK", "Good") },
	{ 1, 1, NAME("DeviceStatus_MaintenanceRequired", "Needs maintenance") },
	{ 2, 2, NAME("DeviceStatus_OutOfSpecification", "Outside its specification") },
	{ 3, 3, NAME("DeviceStatus_FunctionalCheck", "Being checked") },
	{ 4, 4, NAME("DeviceStatus_Failure", "Failed") },
};

static const struct iol_std_item page1[] = {
	{ FIXED(1), NAME("Reserved", "Reserved") },
	{ FIXED(2), TEXTS("MasterCycleTime", "Master cycle time", "The cycle in use, coded") },
	{ FIXED(3), TEXTS("MinCycleTime", "Shortest cycle time", "The device's limit, coded") },
	{ FIXED(4), TEXTS("M-SequenceCapability", "M-sequence capability",
			  "The message formats, and whether there are indices above 1") },
	{ FIXED(5), .default_value = "17",
	  TEXTS("RevisionID", "Revision ID", "The protocol's revision, a digit in each half") },
	{ FIXED(6), TEXTS("ProcessDataIn", "Input length", "The size of the input, coded") },
	{ FIXED(7), TEXTS("ProcessDataOut", "Output length", "The size of the output, coded") },
	{ FIXED(8), TEXTS("VendorID1", "Vendor ID 1", "The high octet") },
	{ FIXED(9), TEXTS("VendorID2", "Vendor ID 2", "The low octet") },
	{ FIXED(10), TEXTS("DeviceID1", "Device ID 1", "The high octet") },
	{ FIXED(11), TEXTS("DeviceID2", "Device ID 2", "The middle octet") },
	{ FIXED(12), TEXTS("DeviceID3", "Device ID 3", "The low octet") },
	{ FIXED(13), NAME("Reserved", "Reserved") },
	{ FIXED(14), NAME("Reserved", "Reserved") },
	{ FIXED(15), NAME("Reserved", "Reserved") },
	{ AT(16), .access = WO, .flags = IOLINK_VARIABLE_MODIFIES_OTHERS,
	  CHOICE(IOLINK_TYPE_UNSIGNED, 8, commands),
	  TEXTS("SystemCommand_Sub16", "System command", "For a device without index 2") },
};

static const struct iol_std_item page2[] = {
	FREE(1), FREE(2),  FREE(3),  FREE(4),  FREE(5),	 FREE(6),  FREE(7),  FREE(8),
	FREE(9), FREE(10), FREE(11), FREE(12), FREE(13), FREE(14), FREE(15), FREE(16),
};

static const struct iol_std_item locks[] = {
	{ LOCK(1), TEXTS("ParameterAccess", "Parameter writes", "Refuse changes from the master") },
	{ LOCK(2), TEXTS("DataStorage", "Data storage", "Refuse the master's backup and restore") },
	{ LOCK(3),
	  TEXTS("LocalParameterization", "Local settings", "Refuse changes made on the device") },
	{ LOCK(4),
	  TEXTS("LocalUserInterface", "Local controls", "Ignore the device's keys and display") },
};

static const struct iol_std_variable variables[] = {
	{ "V_DirectParameters_1", 0, RW, IOLINK_VARIABLE_SUBINDEX_ACCESS, RECORD(128, page1),
	  TEXTS("V_DirectParameters_1", "Direct parameter page 1",
		"How the device communicates, and its IDs") },
	{ "V_DirectParameters_2", 1, RW, IOLINK_VARIABLE_SUBINDEX_ACCESS, RECORD(128, page2),
	  TEXTS("V_DirectParameters_2", "Direct parameter page 2",
		"Sixteen octets for the vendor's use") },
	{ "V_SystemCommand", 2, WO, IOLINK_VARIABLE_MODIFIES_OTHERS,
	  CHOICE(IOLINK_TYPE_UNSIGNED, 8, commands),
	  TEXTS("V_SystemCommand", "System command", "Makes the device do something") },
	{ "V_DeviceAccessLocks", 12, RW, RECORD(16, locks),
	  TEXTS("V_DeviceAccessLocks", "Device access locks", "Bars ways of changing the device") },
	{ "V_VendorName", 16, RO, STRING(64),
	  TEXTS("V_VendorName", "Vendor name", "Who holds the vendor ID") },
	{ "V_VendorText", 17, RO, STRING(64),
	  TEXTS("V_VendorText", "Vendor text", "More about the vendor") },
	{ "V_ProductName", 18, RO, STRING(64),
	  TEXTS("V_ProductName", "Product name", "What the product is called") },
	{ "V_ProductID", 19, RO, STRING(64),
	  TEXTS("V_ProductID", "Product ID", "Tells the variants apart; often the order number") },
	{ "V_ProductText", 20, RO, STRING(64),
	  TEXTS("V_ProductText", "Product text", "More about the product") },
	{ "V_SerialNumber", 21, RO, STRING(16),
	  TEXTS("V_SerialNumber", "Serial number", "Tells this device from others of its kind") },
	{ "V_HardwareRevision", 22, RO, STRING(64),
	  TEXTS("V_HardwareRevision", "Hardware revision", "In the vendor's own format") },
	{ "V_FirmwareRevision", 23, RO, STRING(64),
	  TEXTS("V_FirmwareRevision", "Firmware revision", "In the vendor's own format") },
	{ "V_ApplicationSpecificTag", 24, RW, STRING(32),
	  TEXTS("V_ApplicationSpecificTag", "Application-specific tag",
		"Any text that the user wants to keep in the device") },
	{ "V_ErrorCount", 32, RO, DYNAMIC, UNSIGNED(16),
	  TEXTS("V_ErrorCount", "Error count", "Errors since the device last started") },
	{ "V_DeviceStatus", 36, RO, DYNAMIC, CHOICE(IOLINK_TYPE_UNSIGNED, 8, device_states),
	  TEXTS("V_DeviceStatus", "Device status", "The device's health in one word") },
	{ "V_DetailedDeviceStatus", 37, RO, DYNAMIC,
	  .type = { .type = IOLINK_TYPE_OCTETS, .bits = 24 }, .array_count = 64,
	  TEXTS("V_DetailedDeviceStatus", "Detailed device status",
		"Qualifier and code of each warning and error that stands") },
	{ "V_ProcessDataInput", 40, RO, DYNAMIC, .type.type = IOLINK_TYPE_PDIN,
	  TEXTS("V_ProcessDataInput", "Process data input", "The latest valid input") },
	{ "V_ProcessDataOutput", 41, RO, DYNAMIC, .type.type = IOLINK_TYPE_PDOUT,
	  TEXTS("V_ProcessDataOutput", "Process data output", "The latest valid output") },
	{ "V_OffsetTime", 48, RW, UNSIGNED(8),
	  TEXTS("V_OffsetTime", "Offset time",
		"From the start of a cycle until the device acts, coded") },
	{ 0 },
};

static const struct iol_std_value old_commands[] = {
	{ 0, 63, OLD("Reserved", "Reserved") },
	{ 128, 128, OLD("SystemCommand_DeviceReset", "Device reset") },
	{ 129, 129, OLD("SystemCommand_ApplicationReset", "Application reset") },
	{ 130, 130, OLD("SystemCommand_RestoreFactorySetting", "Restore factory settings") },
	{ 131, 131, OLD("SystemCommand_BackToBox", "Back to box") },
	{ 132, 159, OLD("Reserved", "Reserved") },
};

static const struct iol_std_item old_page1[] = {
	{ OCTET(1), OLD("Reserved", "Reserved") },
	{ OCTET(2), OLD("MasterCycleTime", "Master cycle time") },
	{ OCTET(3), OLD("MinCycleTime", "Shortest cycle time") },
	{ OCTET(4), OLD("FrameCapability", "Frame capability") },
	{ OCTET(5), .default_value = "16", OLD("IOLinkRevisionID", "Revision ID") },
	{ OCTET(6), OLD("ProcessDataIn", "Input length") },
	{ OCTET(7), OLD("ProcessDataOut", "Output length") },
	{ OCTET(8), OLD("VendorID1", "Vendor ID 1") },
	{ OCTET(9), OLD("VendorID2", "Vendor ID 2") },
	{ OCTET(10), OLD("DeviceID1", "Device ID 1") },
	{ OCTET(11), OLD("DeviceID2", "Device ID 2") },
	{ OCTET(12), OLD("DeviceID3", "Device ID 3") },
	{ OCTET(13), OLD("Reserved", "Reserved") },
	{ OCTET(14), OLD("Reserved", "Reserved") },
	{ OCTET(15), OLD("Reserved", "Reserved") },
	{ OCTET(16), OLD("Reserved", "Reserved") },
};

static const struct iol_std_item old_page2[] = {
	OLD_FREE(1),
	OLD_FREE(2),
	OLD_FREE(3),
	OLD_FREE(4),
	OLD_FREE(5),
	OLD_FREE(6),
	OLD_FREE(7),
	OLD_FREE(8),
	OLD_FREE(9),
	OLD_FREE(10),
	OLD_FREE(11),
	OLD_FREE(12),
	{ OCTET(13), OLD("OffsetTime", "Offset time") },
	{ OCTET(14), OLD("Reserved", "Reserved") },
	{ OCTET(15), OLD("Reserved", "Reserved") },
	{ OCTET(16), OLD("Reserved", "Reserved") },
};

static const struct iol_std_item last_event[] = {
	{ .subindex = 1, .bit_offset = 16, UNSIGNED(8), OLD("LastEvent_Qualifier", "Qualifier") },
	{ .subindex = 2, UNSIGNED(16), OLD("LastEvent_Code", "Code") },
};

static const struct iol_std_variable old_variables[] = {
	{ "V_DirectParameters_1", 0, RO, IOLINK_VARIABLE_SUBINDEX_ACCESS, RECORD(128, old_page1),
	  OLD("DirectParameters1", "Direct parameter page 1") },
	{ "V_DirectParameters_2", 1, RW, IOLINK_VARIABLE_SUBINDEX_ACCESS, RECORD(128, old_page2),
	  OLD("DirectParameters2", "Direct parameter page 2") },
	{ "V_SystemCommand", 2, WO, CHOICE(IOLINK_TYPE_UNSIGNED, 8, old_commands),
	  OLD("SystemCommand", "System command") },
	{ "V_VendorName", 16, RO, STRING(64), OLD("VendorName", "Vendor name") },
	{ "V_VendorText", 17, RO, STRING(64), OLD("VendorText", "Vendor text") },
	{ "V_ProductName", 18, RO, STRING(64), OLD("ProductName", "Product name") },
	{ "V_ProductID", 19, RO, STRING(64), OLD("ProductID", "Product ID") },
	{ "V_ProductText", 20, RO, STRING(64), OLD("ProductText", "Product text") },
	{ "V_SerialNumber", 21, RO, STRING(16), OLD("SerialNumber", "Serial number") },
	{ "V_HardwareRevision", 22, RO, STRING(64), OLD("HardwareRevision", "Hardware revision") },
	{ "V_FirmwareRevision", 23, RO, STRING(64), OLD("FirmwareRevision", "Firmware revision") },
	{ "V_ApplicationSpecificName", 24, RW, STRING(64),
	  OLD("ApplicationSpecificName", "Application-specific name") },
	{ "V_ErrorCount", 32, RO, DYNAMIC, UNSIGNED(16), OLD("ErrorCount", "Error count") },
	{ "V_LastEvent", 33, RO, DYNAMIC, RECORD(24, last_event), OLD("LastEvent", "Last event") },
	{ "V_ProcessDataIn", 40, RO, DYNAMIC, .type.type = IOLINK_TYPE_PDIN,
	  OLD("ProcessDataInput", "Process data input") },
	{ "V_ProcessDataOut", 41, RO, DYNAMIC, .type.type = IOLINK_TYPE_PDOUT,
	  OLD("ProcessDataOutput", "Process data output") },
	{ 0 },
};

const struct iol_std_variable *iol_std_find_variable(enum iol_schema schema, const char *id)
{
	const struct iol_std_variable *variable = schema == IOL_SCHEMA_1_1 ? variables :
									     old_variables;

	for (; variable->id; variable++)
		if (!strcmp(variable->id, id))
			return variable;
	return NULL;
}

static bool take_code(const struct iol_code *code, struct iol_std_code *found)
{
	if (!code || !code->text_id)
		return false;
	*found = (struct iol_std_code){
		.code = code->code,
		.type = code->type,
		.name = { code->text_id, code->text },
	};
	return true;
}

bool iol_std_find_error(uint16_t error_type, struct iol_std_code *found)
{
	return take_code(iol_find_error_type(error_type), found);
}

bool iol_std_find_event(uint16_t code, struct iol_std_code *found)
{
	return take_code(iol_find_device_event(code), found);
}
