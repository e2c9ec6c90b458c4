# SPDX-License-Identifier: LGPL-2.1-or-later
"""The exceptions."""

import errno


class Error(OSError):
    """A failure in libiolink. `reason` tells why the port does not operate, if that caused it."""

    reason: str | None = None

    def __str__(self) -> str:
        return self.strerror or super().__str__()


class DeviceError(Error):
    """The device has refused a request. `code` is its ErrorType, such as 0x8011."""

    code = 0


class LinkError(Error):
    """There is no device, or not the same link as before."""


class Timeout(Error, TimeoutError):
    """The time has run out."""


BY_ERRNO: dict[int, type[Error]] = {
    errno.EREMOTEIO: DeviceError,
    errno.ENOLINK: LinkError,
    errno.ENOTCONN: LinkError,
    errno.ESTALE: LinkError,
    errno.ETIMEDOUT: Timeout,
}
