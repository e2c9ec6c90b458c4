// SPDX-License-Identifier: GPL-2.0
/* The command line of iolinkd. */
#include <stdio.h>
#include <string.h>

#include "iolinkd.h"

static const char help[] =
	"Usage: iolinkd [--config FILE] [--state DIR]\n"
	"       iolinkd --check [FILE]\n"
	"\n"
	"Configure the IO-Link ports, check each device, and give a replacement the\n"
	"parameters of the one before. It stays in the foreground and logs to stderr.\n"
	"SIGHUP reloads the configuration. When it ends, operating ports carry on.\n"
	"\n"
	"Options:\n"
	"  --config FILE  the configuration (default " IOLINK_SETUP_PATH ")\n"
	"  --state DIR    the stored sets (default $" IOLINK_STORE_ENVIRONMENT
	" or " IOLINK_STORE_DEFAULT ")\n"
	"  --check        only read the configuration and its parameter files\n"
	"  --help         print this\n"
	"  --version      print the version\n";

static int check(const char *path)
{
	struct iolink_context *ctx = must(iolink_context_new());
	struct iolink_setup *setup = iolink_setup_load(ctx, path, 0);
	bool good = setup && !iolink_setup_check_files(setup);

	if (!good)
		log_line(LOG_ERR, "%s", error_of(ctx));
	iolink_setup_free(setup);
	iolink_context_free(ctx);
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int refuse(const char *problem, const char *word)
{
	log_line(LOG_ERR, "%s '%s' (see 'iolinkd --help')", problem, word);
	return EXIT_USAGE;
}

int main(int argc, char **argv)
{
	static const struct option known[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "state", required_argument, NULL, 's' },
		{ "check", no_argument, NULL, 't' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{},
	};
	struct options options = {};
	bool only_check = false;
	int option;

	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		switch (option) {
		case 'c':
			options.config = optarg;
			break;
		case 's':
			options.state = optarg;
			break;
		case 't':
			only_check = true;
			break;
		case 'h':
			return fputs(help, stdout) < 0;
		case 'V':
			return printf("iolinkd %s\n", iolink_version()) < 0;
		case ':':
			return refuse("a value is missing after", argv[optind - 1]);
		default:
			return refuse("unknown option",
				      optopt ? (char[]){ '-', (char)optopt, '\0' } :
					       argv[optind - 1]);
		}
	}
	if (only_check && !options.config && optind < argc)
		options.config = argv[optind++];
	if (optind < argc)
		return refuse("unexpected argument", argv[optind]);
	if (!options.config)
		options.config = IOLINK_SETUP_PATH;
	return only_check ? check(options.config) : serve(&options);
}
