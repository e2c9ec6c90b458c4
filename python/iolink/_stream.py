# SPDX-License-Identifier: LGPL-2.1-or-later
"""Iteration over what a descriptor delivers, with "for" and with "async for"."""

import asyncio
import errno
import select
import time
from abc import ABC, abstractmethod
from collections import deque
from typing import Generic, TypeVar

from ._errors import Timeout

Item = TypeVar("Item")
Self = TypeVar("Self", bound="Stream")  # type: ignore[type-arg]


class Stream(ABC, Generic[Item]):
    """It collects from its creation on, and belongs to one thread or task at a time."""

    def __init__(self, fd: int, what: str, count: int | None, timeout: float | None) -> None:
        self._fd = fd
        self._what = what
        self._left = count
        self._timeout = timeout
        self._ready: deque[Item] = deque()

    @abstractmethod
    def _fetch(self) -> None:
        """Add to `_ready` what is there, without waiting for more."""

    @abstractmethod
    def _release(self) -> None:
        """Close the descriptor."""

    def _needs_device(self) -> bool:
        """Whether the next `_fetch()` asks the device, which an event loop must not wait for."""
        return False

    def close(self) -> None:
        """End the iteration."""
        self._left = 0
        self._release()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __iter__(self: Self) -> Self:
        return self

    def __aiter__(self: Self) -> Self:
        return self

    def _is_over(self) -> bool:
        return self._left is not None and self._left <= 0

    def _take(self) -> Item:
        if self._left is not None:
            self._left -= 1
            if not self._left:
                self._release()
        return self._ready.popleft()

    def _patience(self, start: float) -> float | None:
        if self._timeout is None:
            return None
        left = start + self._timeout - time.monotonic()
        if left <= 0:
            raise Timeout(errno.ETIMEDOUT, f"no {self._what} within {self._timeout} s")
        return left

    def __next__(self) -> Item:
        start = time.monotonic()
        while not self._is_over():
            if not self._ready:
                self._fetch()
            if self._ready:
                return self._take()
            if self._needs_device():
                continue
            patience = self._patience(start)
            watch = select.poll()
            watch.register(self._fd, select.POLLIN)
            watch.poll(None if patience is None else min(patience, 3600) * 1000)
        raise StopIteration

    async def _readable(self, patience: float | None) -> None:
        loop = asyncio.get_running_loop()
        woken = asyncio.Event()
        timer = None if patience is None else loop.call_later(patience, woken.set)
        loop.add_reader(self._fd, woken.set)
        try:
            await woken.wait()
        finally:
            loop.remove_reader(self._fd)
            if timer:
                timer.cancel()

    async def _fetch_in_thread(self) -> None:
        work = asyncio.get_running_loop().run_in_executor(None, self._fetch)
        try:
            await asyncio.shield(work)
        except asyncio.CancelledError:
            # The thread has to be done with the library's objects before anybody frees them.
            await asyncio.wait([work])
            raise

    async def __anext__(self) -> Item:
        start = time.monotonic()
        while not self._is_over():
            if self._ready:
                return self._take()
            if self._needs_device():
                await self._fetch_in_thread()
            else:
                # A port that always has more must not keep the other tasks from running.
                await asyncio.sleep(0)
                self._fetch()
            if not self._ready and not self._needs_device():
                await self._readable(self._patience(start))
        raise StopAsyncIteration
