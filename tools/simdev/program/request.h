/* SPDX-License-Identifier: GPL-2.0 */
/* What "iolink sim" can ask of a running device. */
#ifndef SIMDEV_REQUEST_H
#define SIMDEV_REQUEST_H

#include <json.h>

#include "model.h"

/* request.c: returns the reply. */
struct json_object *request_serve(struct model *model, struct json_object *request);

/* report.c */
void report_device(struct model *model, struct json_object *reply);
void report_add_number(struct json_object *object, const char *key, int64_t value);
void report_add_text(struct json_object *object, const char *key, const char *text);
/* The faults of the device by name, ending with NULL, and where each is kept. */
extern const char *const request_fault_names[];
int *request_fault(struct simdev_faults *faults, size_t which);

#endif /* SIMDEV_REQUEST_H */
