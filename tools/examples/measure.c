// SPDX-License-Identifier: GPL-2.0
/* Print the measurements and switching signals of a smart sensor, with no description file. */
#include <stdio.h>

#include <iolink-profile.h>

static void print_field(const struct iolink_field *field)
{
	const char *unit = iolink_field_get_unit(field);
	char text[IOLINK_FIELD_TEXT_SIZE];

	/* Without a value this gives the reason, such as "no_data". */
	iolink_field_format(field, text, sizeof(text));
	printf("%s %s", iolink_field_get_id(field), text);
	if (unit && iolink_field_get_status(field) == IOLINK_FIELD_OK)
		printf(" %s", unit);
	putchar('\n');
}

static int measure(struct iolink_context *ctx, uint32_t id)
{
	struct iolink_port *port = iolink_port_open(ctx, id, 0);
	struct iolink_sensor *sensor = port ? iolink_sensor_new(port) : NULL;
	const struct iolink_sample *sample = NULL;
	struct iolink_record *inputs = NULL;
	const struct iolink_field *field;
	int ret = -1;

	if (sensor && !iolink_sensor_discover(sensor, 0))
		inputs = iolink_profile_new_pd(iolink_sensor_get_profile(sensor), IOLINK_PDIN);
	if (inputs)
		sample = iolink_port_read_newest(port);
	/* A sample of a later link may be from another device, and leaves the fields invalid. */
	if (sample && iolink_sample_get_generation(sample) != iolink_sensor_get_generation(sensor))
		ret = 0;
	else if (sample)
		ret = iolink_record_decode_sample(inputs, sample);
	for (size_t i = 0; !ret && (field = iolink_record_get_field(inputs, i)); i++)
		if (iolink_field_get_kind(field) != IOLINK_FIELD_VENDOR)
			print_field(field);

	iolink_record_free(inputs);
	iolink_sensor_free(sensor);
	iolink_port_close(port);
	return ret;
}

int main(int argc, char **argv)
{
	struct iolink_context *ctx = iolink_context_new();
	uint32_t id;
	int ret;

	if (argc != 2 || !ctx) {
		fputs(ctx ? "usage: measure PORT\n" : "out of memory\n", stderr);
		iolink_context_free(ctx);
		return 1;
	}
	ret = iolink_find_port(ctx, argv[1], &id) || measure(ctx, id);
	if (ret)
		fprintf(stderr, "%s\n", iolink_error_get_message(iolink_get_error(ctx)));
	iolink_context_free(ctx);
	return ret;
}
