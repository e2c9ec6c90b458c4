// SPDX-License-Identifier: GPL-2.0
/* iolink-simdev: plays a device on a wire of the kernel's simulator. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "control.h"
#include "product.h"
#include "request.h"
#include "sensor.h"
#include "smart.h"
#include "twin.h"

#define EXIT_USAGE 2

static const char help[] =
	"Usage: iolink-simdev [OPTION...] [IODD] [WIRE...]\n"
	"\n"
	"Play an IO-Link device on the first WIRE that is free, until interrupted, and\n"
	"print the name of that wire. A WIRE is a file of " IOLINK_SIM_DEV_DIR ", by name or\n"
	"path; with none, all are tried. 'iolink sim add' runs this program for a port.\n"
	"The device is a distance sensor, or a twin of the product that IODD describes:\n"
	"a file that ends in .xml or .zip, or with --iodd also a folder or a product ID.\n"
	"With --profile it is a sensor of that type of the Smart Sensor Profile.\n"
	"\n"
	"Options, with their defaults:\n" SPEC_HELP
	"  --background          return once the device is plugged in\n"
	"  -h, --help            this text\n"
	"\n"
	"Examples:\n"
	"  iolink-simdev\n"
	"  iolink-simdev Vendor-Sensor-20240824-IODD1.1.xml\n"
	"  iolink-simdev --rate com2 --pdin 32 --pdout 32 --input mirror spi0.1-0\n";

static struct model *model;

static __attribute__((__format__(printf, 2, 3))) int complain(int status, const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (char *c = text; *c; c++)
		if (!isprint((unsigned char)*c))
			*c = '?';
	fprintf(stderr, "iolink-simdev: %s%s\n", text,
		status == EXIT_USAGE ? " (see 'iolink-simdev --help')" : "");
	return status;
}

/* Returns whether to go into the background, or exits. */
static bool parse_options(int argc, char **argv, struct spec *spec)
{
	static const struct option own[] = { { "background", no_argument, NULL, 'b' },
					     { "help", no_argument, NULL, 'h' },
					     {} };
	struct option options[SPEC_OPTIONS_MAX];
	bool background = false;
	struct why why;
	int option;

	spec_init(spec);
	spec_options(options, own);
	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'h')
			exit(fputs(help, stdout) < 0 || fflush(stdout));
		else if (option == 'b')
			background = true;
		else if (option == ':')
			exit(complain(EXIT_USAGE, "%s needs a value", argv[optind - 1]));
		else if (option == '?' && optopt && strncmp(argv[optind - 1], "--", 2) != 0)
			exit(complain(EXIT_USAGE, "unknown option '-%c'", optopt));
		else if (option == '?')
			exit(complain(EXIT_USAGE, "unknown option '%s'", argv[optind - 1]));
		else if (!spec_take(spec, &why, option, optarg))
			exit(complain(EXIT_USAGE, "%s", why.text));
	}
	if (!spec->iodd_text && optind < argc && spec_is_path(argv[optind]))
		spec->iodd_text = argv[optind++];
	if (spec->iodd_text && !product_load(spec, &why))
		exit(complain(EXIT_FAILURE, "%s", why.text));
	if (!spec_finish(spec, &why))
		exit(complain(EXIT_USAGE, "%s", why.text));
	return background;
}

/* Returns the name of the wire, or NULL after saying why there is none. */
static const char *plug_in(char **wires, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		char *path;
		int err;

		if (asprintf(&path, "%s%s", strchr(wires[i], '/') ? "" : IOLINK_SIM_DEV_DIR "/",
			     wires[i]) < 0)
			exit(complain(EXIT_FAILURE, "out of memory"));
		err = simdev_wire_open(&model->wire, &model->dev, path);
		if (err == -ENOTTY)
			complain(EXIT_FAILURE, "%s is not a wire of the simulator", path);
		else if (err && err != -EBUSY)
			complain(EXIT_FAILURE, "cannot open %s: %s", path, strerror(-err));
		free(path);
		if (err != -EBUSY)
			return err ? NULL : basename(wires[i]);
	}

	if (count == 1)
		complain(EXIT_FAILURE, "%s has a device already", wires[0]);
	else
		complain(EXIT_FAILURE, "all %zu wires have a device already", count);
	return NULL;
}

/* The parent stays until the child is ready or has failed. Returns what the child tells it by. */
static int fork_child(void)
{
	int ends[2];
	char ready;
	pid_t pid;

	/* Whoever waits for the end of a pipe that was handed down must not wait for the device. */
	closefrom(STDERR_FILENO + 1);
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0)
			exit(EXIT_FAILURE);

	pid = pipe(ends) ? -1 : fork();
	if (pid < 0)
		exit(complain(EXIT_FAILURE, "cannot start a process: %s", strerror(errno)));
	if (pid) {
		close(ends[1]);
		exit(read(ends[0], &ready, 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
	}
	close(ends[0]);
	setsid();
	return ends[1];
}

static int detach(int parent)
{
	int null = open("/dev/null", O_RDWR);

	/* A relative path to the socket has to stay valid. */
	if (null < 0 || (control_directory()[0] == '/' && chdir("/")))
		return -errno;
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	close(null);
	if (write(parent, "", 1) < 0)
		return -errno;
	close(parent);
	return 0;
}

static bool asks_to_quit(struct json_object *request)
{
	const char *verb = json_object_get_string(json_object_array_get_idx(request, 0));

	return verb && !strcmp(verb, "quit");
}

/* Returns true if the client asks to quit. It learns of the end when its connection closes. */
static bool serve_client(int listener)
{
	struct json_object *request, *reply = NULL;
	int client = control_accept(listener);
	bool quit;

	if (client < 0)
		return false;
	request = control_receive(client, json_type_array);
	quit = request && asks_to_quit(request);
	if (request && !quit)
		reply = request_serve(model, request);
	if (reply)
		control_send(client, reply);
	json_object_put(reply);
	json_object_put(request);
	if (!quit)
		close(client);
	return quit;
}

static int serve(int signals, int listener)
{
	struct pollfd fds[] = {
		{ .fd = signals, .events = POLLIN },
		{ .fd = model->wire.done_fd, .events = POLLIN },
		{ .fd = listener, .events = POLLIN },
	};

	for (;;) {
		if (poll(fds, sizeof(fds) / sizeof(*fds), -1) < 0) {
			if (errno == EINTR)
				continue;
			return complain(EXIT_FAILURE, "cannot wait: %s", strerror(errno));
		}
		if (fds[0].revents)
			return EXIT_SUCCESS;
		if (fds[1].revents && model->wire.error == -ENODEV)
			return complain(EXIT_FAILURE, "the simulated board is gone");
		if (fds[1].revents)
			return complain(EXIT_FAILURE, "the wire has failed: %s",
					strerror(-model->wire.error));
		if (serve_client(listener))
			return EXIT_SUCCESS;
	}
}

static int catch_signals(void)
{
	sigset_t set;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	sigaddset(&set, SIGHUP);
	sigprocmask(SIG_BLOCK, &set, NULL);
	return signalfd(-1, &set, SFD_CLOEXEC);
}

/* @parent is -1 in the foreground. */
static int run(const char *wire, int signals, int parent, bool locked)
{
	int err, listener, status;

	err = simdev_wire_start(&model->wire);
	if (err)
		return complain(EXIT_FAILURE, "cannot start a thread: %s", strerror(-err));
	listener = control_listen(wire);
	if (listener < 0)
		return complain(EXIT_FAILURE, "cannot make a socket in %s: %s (%s names another)",
				control_directory(), strerror(-listener), CONTROL_DIR_ENV);
	if (!locked || !model->wire.realtime)
		complain(EXIT_SUCCESS, "replies may be late without the right to %s",
			 locked ? "real-time priority" : "lock memory");

	puts(wire);
	fflush(stdout);
	err = parent < 0 ? 0 : detach(parent);
	if (err)
		status = complain(EXIT_FAILURE, "cannot detach: %s", strerror(-err));
	else
		status = serve(signals, listener);

	/* Before the wire is free, or this could hit the socket of the next device. */
	control_unlink(wire);
	return status;
}

static int make_model(const struct spec *spec)
{
	static struct sensor sensor;
	static struct smart smart;
	static struct twin twin;

	if (spec->profile.type) {
		model = &smart.model;
		return smart_init(&smart, spec);
	}
	model = spec->iodd ? &twin.model : &sensor.model;
	return spec->iodd ? twin_init(&twin, spec) : sensor_init(&sensor, spec);
}

int main(int argc, char **argv)
{
	int err, parent = -1, signals, status;
	struct spec spec;
	glob_t all = {};
	const char *wire;
	bool locked;

	if (parse_options(argc, argv, &spec))
		parent = fork_child();
	if (optind == argc && glob(IOLINK_SIM_DEV_DIR "/*[0-9]", 0, NULL, &all))
		return complain(EXIT_FAILURE, "there are no wires: is iolink-sim loaded?");

	err = make_model(&spec);
	signals = err ? -1 : catch_signals();
	if (signals < 0)
		return complain(EXIT_FAILURE, "cannot start: %s", strerror(err ? -err : errno));

	/* This takes a while, and frames have to be answered as soon as the wire is open. */
	locked = !mlockall(MCL_CURRENT | MCL_FUTURE);
	if (optind == argc)
		wire = plug_in(all.gl_pathv, all.gl_pathc);
	else
		wire = plug_in(argv + optind, argc - optind);

	status = EXIT_FAILURE;
	if (wire) {
		status = run(wire, signals, parent, locked);
		simdev_wire_close(&model->wire);
	}
	model_destroy(model);
	spec_release(&spec);
	globfree(&all);
	return status;
}
