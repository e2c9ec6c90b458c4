// SPDX-License-Identifier: GPL-2.0
/* Ask a device who it is: submit all the requests, then fetch the replies as they come. */
#include <stdio.h>

#include <iolink.h>

#define FIRST_INDEX 0x10

static const char *const names[] = {
	"vendor", "vendor text", "product", "product ID", "product text", "serial number",
};

static void print_reply(const struct iolink_reply *reply)
{
	size_t len;
	const uint8_t *text = iolink_reply_get_data(reply, &len);

	printf("%s: ", names[iolink_reply_get_index(reply) - FIRST_INDEX]);
	if (iolink_reply_check(reply)) {
		printf("(%s)\n", iolink_error_type_text(iolink_reply_get_error_type(reply)));
		return;
	}
	/* A device can send anything, and a terminal must not obey it. */
	for (size_t i = 0; i < len && text[i]; i++)
		putchar(text[i] >= ' ' && text[i] <= '~' ? text[i] : '?');
	putchar('\n');
}

static int identify(struct iolink_context *ctx, uint32_t id)
{
	struct iolink_port *port = iolink_port_open(ctx, id, 0);
	const struct iolink_reply *reply;
	int ret = port ? 0 : -1;

	for (size_t i = 0; !ret && i < sizeof(names) / sizeof(*names); i++)
		ret = iolink_port_submit_read(port, FIRST_INDEX + i, 0, NULL);
	if (!ret) {
		while ((ret = iolink_port_read_reply(port, 0, &reply, IOLINK_FOREVER)) > 0)
			print_reply(reply);
	}
	iolink_port_close(port);
	return ret;
}

int main(int argc, char **argv)
{
	struct iolink_context *ctx = iolink_context_new();
	int exit_code = 1;
	uint32_t id;

	if (argc != 2)
		fputs("usage: identify PORT\n", stderr);
	else if (!ctx)
		perror("identify");
	else if (iolink_find_port(ctx, argv[1], &id) || identify(ctx, id))
		fprintf(stderr, "%s\n", iolink_error_get_message(iolink_get_error(ctx)));
	else
		exit_code = 0;

	iolink_context_free(ctx);
	return exit_code;
}
