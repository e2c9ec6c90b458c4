// SPDX-License-Identifier: LGPL-2.1-or-later
/* The system commands that the function classes of a device demand. */
#include "profile.h"

#define STEP_COUNT 4

static const struct method {
	enum iolink_teach_method method;
	uint16_t class_id;
	uint8_t commands[STEP_COUNT]; /* by the bit number of a step */
} methods[] = {
	/* clang-format off */
	{ IOLINK_TEACH_SINGLE, IOL_CLASS_SINGLE, { 0x41 } },
	{ IOLINK_TEACH_TWO_VALUE, IOL_CLASS_TWO_VALUE, { 0x43, 0x44, 0x40, 0x4f } },
	{ IOLINK_TEACH_DYNAMIC, IOL_CLASS_DYNAMIC, { 0x47, 0x48, 0, 0x4f } },
	{ IOLINK_TEACH_SINGLE, IOL_CLASS_MULTI_SINGLE, { 0x41 } },
	{ IOLINK_TEACH_SINGLE_SP2, IOL_CLASS_MULTI_SINGLE, { 0x42 } },
	{ IOLINK_TEACH_TWO_VALUE, IOL_CLASS_MULTI_TWO_VALUE, { 0x43, 0x44, 0x40, 0x4f } },
	{ IOLINK_TEACH_TWO_VALUE_SP2, IOL_CLASS_MULTI_TWO_VALUE, { 0x45, 0x46, 0x40, 0x4f } },
	{ IOLINK_TEACH_DYNAMIC, IOL_CLASS_MULTI_DYNAMIC, { 0x47, 0x48, 0, 0x4f } },
	{ IOLINK_TEACH_DYNAMIC_SP2, IOL_CLASS_MULTI_DYNAMIC, { 0x49, 0x4a, 0, 0x4f } },
	{ IOLINK_TEACH_WINDOW, IOL_CLASS_WINDOW, { 0x4b } },
	/* clang-format on */
};

/**
 * iolink_profile_get_teach_command() - look up the system command for a step of a teach
 * @profile: a profile
 * @method: how to teach
 * @step: one step. Every method has %IOLINK_TEACH_FIRST, so that tells whether a device has it.
 *
 * Return: the command, or 0 if the profile lacks the method or the method lacks the step.
 */
uint8_t iolink_profile_get_teach_command(const struct iolink_profile *profile,
					 enum iolink_teach_method method,
					 enum iolink_teach_step step)
{
	if (!iolink_profile_get_param_index(profile, IOLINK_SIGNAL(1, 1)))
		return 0;
	for (const struct method *row = methods; row < methods + ARRAY_SIZE(methods); row++) {
		if (row->method != method || !iolink_profile_has(profile, row->class_id))
			continue;
		for (unsigned int i = 0; i < STEP_COUNT; i++)
			if (step == 1U << i)
				return row->commands[i];
	}
	return 0;
}

static bool demands(const struct iolink_profile *profile, uint32_t command)
{
	if (command == IOL_COMMAND_LOCATOR_START || command == IOL_COMMAND_LOCATOR_STOP)
		return iolink_profile_has(profile, IOL_CLASS_LOCATOR);
	for (size_t row = 0; row < ARRAY_SIZE(methods); row++)
		for (unsigned int i = 0; i < STEP_COUNT; i++)
			if (iolink_profile_get_teach_command(profile, methods[row].method,
							     1U << i) == command)
				return true;
	return false;
}

/**
 * iolink_profile_get_command() - walk through the system commands that a profile demands
 * @profile: a profile
 * @index: from 0
 *
 * Return: a command for teach or the locator, in ascending order; or 0 past the last one.
 */
uint8_t iolink_profile_get_command(const struct iolink_profile *profile, size_t index)
{
	uint32_t command;

	for (size_t i = 0; !iolink_profile_enum_at(IOLINK_PROFILE_ENUM_COMMAND, i, &command); i++)
		if (demands(profile, command) && !index--)
			return command;
	return 0;
}
