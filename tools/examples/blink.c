// SPDX-License-Identifier: GPL-2.0
/* Switch the lowest output bit of a device on and off three times, under a watchdog. */
#include <stdio.h>
#include <unistd.h>

#include <iolink.h>

#define STEP_US 250000
#define STEPS	6

static int blink(struct iolink_port *port)
{
	uint8_t out[IOLINK_PD_MAX] = { 0 };
	const struct iolink_info *info;
	size_t len;

	if (iolink_port_claim(port, IOLINK_CLAIM_OUTPUTS))
		return -1;
	info = iolink_port_read_info(port);
	if (!info)
		return -1;
	len = iolink_info_get_out_len(info);

	/* Only once: if the device is swapped, the writes below fail and move nothing. */
	if (iolink_port_enable_outputs(port, iolink_info_get_generation(info), out, len,
				       2 * STEP_US))
		return -1;
	for (int step = 0; step < STEPS; step++) {
		out[len - 1] ^= 1;
		if (iolink_port_write_outputs(port, out, len))
			return -1;
		puts(out[len - 1] ? "on" : "off");
		usleep(STEP_US);
	}
	return 0;
}

int main(int argc, char **argv)
{
	struct iolink_context *ctx = iolink_context_new();
	struct iolink_port *port = NULL;
	int exit_code = 1;
	uint32_t id;

	if (argc != 2) {
		fputs("usage: blink PORT\n", stderr);
	} else if (!ctx) {
		perror("blink");
	} else {
		if (!iolink_find_port(ctx, argv[1], &id))
			port = iolink_port_open(ctx, id, IOLINK_OPEN_WRITE);
		if (!port || blink(port))
			fprintf(stderr, "%s\n", iolink_error_get_message(iolink_get_error(ctx)));
		else
			exit_code = 0;
	}

	/* Closing applies the fail-safe, and so would a crash. */
	iolink_port_close(port);
	iolink_context_free(ctx);
	return exit_code;
}
