// SPDX-License-Identifier: GPL-2.0
/* The entry point for libFuzzer */
#include "babble.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	babble(data, size);
	return 0;
}
