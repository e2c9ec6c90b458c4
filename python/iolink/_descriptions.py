# SPDX-License-Identifier: LGPL-2.1-or-later
"""Finding the description (IODD) of the device on a port."""

import errno
import os

from ._context import Context, Object
from ._errors import Error, LinkError
from ._library import c, encoded, text


class Descriptions:
    """One file, or else the catalogue. What has been loaded never changes, so threads share it."""

    def __init__(self, path: str | os.PathLike[str] | None, language: str | None) -> None:
        self._language = encoded(language) if language else None
        self._loaded: dict[tuple[int, int, int], Object] = {}
        self._given = None
        if path is not None:
            context = Context()
            self._given = context.own(
                c.iodd_load(context, encoded(os.fspath(path)), self._language, 0), c.iodd_free)

    def find(self, context: Context, port: int) -> Object:
        """Fails with ENOENT if the catalogue has none."""
        if self._given:
            return self._given
        status = context.own(c.read_status(context, port), c.status_free)
        device = c.status_get_device(status)
        if not device:
            name = text(c.status_get_name(status))
            raise LinkError(errno.ENOTCONN, f"{name}: there is no device")
        identity = (c.device_get_vendor_id(device), c.device_get_device_id(device),
                    c.device_get_revision(device))
        if identity not in self._loaded:
            catalogue = context.own(c.catalogue_new(context), c.catalogue_free)
            self._loaded[identity] = context.own(
                c.catalogue_load(catalogue, *identity, self._language, 0), c.iodd_free)
        return self._loaded[identity]

    def if_any(self, context: Context, port: int) -> Object | None:
        try:
            return self.find(context, port)
        except Error:
            return None
