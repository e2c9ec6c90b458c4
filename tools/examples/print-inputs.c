// SPDX-License-Identifier: GPL-2.0
/* Print the input of a port's next twenty cycles. */
#include <inttypes.h>
#include <stdio.h>

#include <iolink.h>

#define CYCLES 20

static void print_sample(const struct iolink_sample *sample)
{
	size_t len;
	const uint8_t *in = iolink_sample_get_in(sample, &len);

	printf("%" PRIu64 " %s ", iolink_sample_get_seq(sample),
	       iolink_enum_name(IOLINK_ENUM_VALIDITY, iolink_sample_get_validity(sample)));
	for (size_t i = 0; i < len; i++)
		printf("%02x", in[i]);
	putchar('\n');
}

static int print_inputs(struct iolink_context *ctx, uint32_t id,
			struct iolink_sample_buffer *buffer)
{
	struct iolink_status *status;
	struct iolink_port *port;
	int left = CYCLES;

	status = iolink_wait_state(ctx, id, IOLINK_STATE_BIT(IOLINK_STATE_OPERATE), 5 * IOLINK_SEC);
	if (!status)
		return -1;
	iolink_status_free(status);

	port = iolink_port_open(ctx, id, 0);
	if (!port)
		return -1;
	while (left) {
		int count = iolink_port_read_samples(port, buffer, IOLINK_FOREVER);

		if (count < 0)
			break;
		for (int i = 0; i < count && left; i++, left--)
			print_sample(iolink_sample_buffer_get(buffer, i));
	}
	iolink_port_close(port);
	return left ? -1 : 0;
}

int main(int argc, char **argv)
{
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(CYCLES);
	struct iolink_context *ctx = iolink_context_new();
	int exit_code = 1;
	uint32_t id;

	if (argc != 2)
		fputs("usage: print-inputs PORT\n", stderr);
	else if (!ctx || !buffer)
		perror("print-inputs");
	else if (iolink_find_port(ctx, argv[1], &id) || print_inputs(ctx, id, buffer))
		fprintf(stderr, "%s\n", iolink_error_get_message(iolink_get_error(ctx)));
	else
		exit_code = 0;

	iolink_sample_buffer_free(buffer);
	iolink_context_free(ctx);
	return exit_code;
}
