// SPDX-License-Identifier: GPL-2.0
/* From a master port to its wire, and to its directory in the simulator's configfs tree. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sim.h"

#define CONFIGFS "/sys/kernel/config/iolink-sim"

static int read_line(const char *path, char *line, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t len;
	int err;

	if (fd < 0)
		return errno;
	len = read(fd, line, size - 1);
	err = len < 0 ? errno : 0;
	close(fd);
	line[len < 0 ? 0 : len] = '\0';
	line[strcspn(line, "\n")] = '\0';
	return err;
}

/* False for a port of a real board. */
static bool describe(const struct iolink_status *status, struct sim_port *port)
{
	char path[PATH_MAX], device[PATH_MAX] = "";
	size_t prefix;

	port->id = iolink_status_get_id(status);
	snprintf(port->name, sizeof(port->name), "%s", iolink_status_get_name(status));
	snprintf(port->label, sizeof(port->label), "%s", iolink_status_get_label(status) ?: "");

	snprintf(path, sizeof(path), "/sys/class/iolink/%s/device", port->name);
	if (readlink(path, device, sizeof(device) - 1) < 0)
		return false;
	snprintf(port->wire, sizeof(port->wire), "%.48s-%u", basename(device),
		 iolink_status_get_channel(status));

	snprintf(path, sizeof(path), "/sys/class/iolink-sim/%s/config", port->wire);
	prefix = snprintf(port->config, sizeof(port->config), CONFIGFS "/");
	return !read_line(path, port->config + prefix, sizeof(port->config) - prefix);
}

static __noreturn void not_simulated(const struct sim_port *port)
{
	exit(fail("%s is not a simulated port", port->name));
}

void sim_find_port(const char *word, struct sim_port *port)
{
	struct iolink_status *status = port_status(port_find(word));
	bool simulated = describe(status, port);

	iolink_status_free(status);
	if (!simulated)
		not_simulated(port);
}

struct sim_port *sim_select_ports(int words, char *const *word, size_t *count)
{
	struct selection selection;
	struct sim_port *ports;

	select_ports(&selection, words, word);
	ports = must(calloc(selection.count + 1, sizeof(*ports)));
	*count = 0;
	for (size_t i = 0; i < selection.count; i++) {
		if (describe(selection.ports[i], &ports[*count]))
			++*count;
		else if (words)
			not_simulated(&ports[*count]);
	}
	selection_free(&selection);

	if (!*count)
		exit(fail("there are no simulated ports: try 'modprobe -a max14819 iolink-sim'"));
	return ports;
}

struct json_object *sim_port_json(const struct sim_port *port)
{
	struct json_object *object = js_object();

	js_uint(object, "port", port->id);
	js_string(object, "name", port->name);
	if (*port->label)
		js_string(object, "label", port->label);
	else
		js_null(object, "label");
	js_string(object, "wire", port->wire);
	return object;
}

static bool attribute_done(const char *action, char *path, int err)
{
	if (err == ENOENT && access(CONFIGFS, F_OK))
		fail("%s is missing: try 'mount -t configfs none /sys/kernel/config'", CONFIGFS);
	else if (err)
		fail("cannot %s %s: %s", action, path, strerror(err));
	free(path);
	return !err;
}

bool sim_read_attribute(const struct sim_port *port, const char *file, char value[SIM_VALUE_SIZE])
{
	char *path = format_text("%s/%s", port->config, file);

	return attribute_done("read", path, read_line(path, value, SIM_VALUE_SIZE));
}

bool sim_write_attribute(const struct sim_port *port, const char *file, const char *value)
{
	char *path = format_text("%s/%s", port->config, file);
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int err = fd < 0 || write(fd, value, strlen(value)) < 0 ? errno : 0;

	if (fd >= 0)
		close(fd);
	return attribute_done("write", path, err);
}
