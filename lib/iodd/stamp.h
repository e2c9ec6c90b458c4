/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The CRC that the Community's checker puts on a file (7.3.4). */
#ifndef LIBIOLINK_IODD_STAMP_H
#define LIBIOLINK_IODD_STAMP_H

#include <iolink-iodd.h>

#include "xml.h"

/* The stamp as the document states it, or 0. */
uint32_t iol_stated_stamp(const struct iol_node *root);
/* @main_stamp is NULL for a main file, and that file's stated stamp for a language file. */
enum iolink_stamp iol_check_stamp(struct iol_octets file, uint32_t stated,
				  const uint32_t *main_stamp);

#endif /* LIBIOLINK_IODD_STAMP_H */
