/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SIMDEV_OPTIONS_H
#define SIMDEV_OPTIONS_H

#include "bench.h"
#include "program/spec.h"

/* Takes a command line of iolink-simdev. The texts in @spec last until the next call. */
bool options_parse(struct spec *spec, struct why *why, const char *line);

#endif /* SIMDEV_OPTIONS_H */
