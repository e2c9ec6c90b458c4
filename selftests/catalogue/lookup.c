// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: lookup FOLDER VENDOR DEVICE
 * Prints the microseconds that a process's first lookup takes: on the clock, and of the processor.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include <iolink-catalogue.h>
#include <iolink-iodd.h>

#define NOBODY 65534

static int64_t now_us(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * INT64_C(1000000) + now.tv_nsec / 1000;
}

int main(int argc, char **argv)
{
	struct iolink_catalogue *catalogue;
	struct iolink_context *ctx;
	struct iolink_iodd *iodd;
	uint32_t vendor, device;
	int64_t start, used;

	if (argc != 4 || iolink_parse_number(NULL, argv[2], UINT16_MAX, &vendor) ||
	    iolink_parse_number(NULL, argv[3], UINT32_MAX, &device))
		return 2;
	/* Root could write to any folder. */
	if ((!getuid() && setuid(NOBODY)) || !access(argv[1], W_OK)) {
		fprintf(stderr, "%s must not be writable\n", argv[1]);
		return 1;
	}

	start = now_us(CLOCK_MONOTONIC);
	used = now_us(CLOCK_PROCESS_CPUTIME_ID);
	ctx = iolink_context_new();
	catalogue = ctx ? iolink_catalogue_new_at(ctx, argv[1]) : NULL;
	if (!catalogue)
		return 1;
	iodd = iolink_catalogue_load(catalogue, vendor, device, 0x11, NULL, 0);
	if (!iodd || iolink_iodd_get_device_id(iodd) != device) {
		fprintf(stderr, "not found: %s\n", iolink_error_get_message(iolink_get_error(ctx)));
		return 1;
	}
	printf("%lld %lld\n", (long long)(now_us(CLOCK_MONOTONIC) - start),
	       (long long)(now_us(CLOCK_PROCESS_CPUTIME_ID) - used));

	iolink_iodd_free(iodd);
	iolink_catalogue_free(catalogue);
	iolink_context_free(ctx);
	return 0;
}
