# SPDX-License-Identifier: GPL-2.0
"""A second user of the chip during the soak: raw pages on another partition.

Its requests take turns with the file system's. With erase suspend, each one's
programs enter the other's erases.
"""

import contextlib
import fcntl
import os
import random
import struct
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Callable, Iterator, Optional

MEMERASE = 0x40084d02
BLOCK = 64 * 1024
BLOCKS = 2
PAGE = 256
# It moves on to the next block after this many, so that it often erases.
PAGES_PER_BLOCK = 32
LONGEST_PAUSE_SECONDS = 0.02


class Logger:
    def __init__(self, partition: str, contents: bytes, seed: int) -> None:
        self.partition = partition
        self.rng = random.Random(seed)
        self.expected = bytearray(contents[:BLOCKS * BLOCK])
        # What a request that failed may have left half done.
        self.unknown = slice(0, 0)
        self.block = 0
        self.pages_in_block = PAGES_PER_BLOCK
        self.pages = 0

    def _erase_next_block(self, device: int) -> None:
        block = (self.block + 1) % BLOCKS
        start = block * BLOCK
        self.unknown = slice(start, start + BLOCK)
        fcntl.ioctl(device, MEMERASE, struct.pack("II", start, BLOCK))
        self.expected[self.unknown] = b"\xff" * BLOCK
        self.block = block
        self.pages_in_block = 0

    def _write_next_page(self, device: int) -> None:
        start = self.block * BLOCK + self.pages_in_block * PAGE
        data = self.rng.randbytes(PAGE)
        self.unknown = slice(start, start + PAGE)
        self.pages_in_block += 1
        os.pwrite(device, data, start)
        self.expected[self.unknown] = data
        self.pages += 1

    def _log(self, stop: threading.Event, powered: Callable[[], bool]) -> None:
        with open(self.partition, "r+b", buffering=0) as device:
            while not stop.wait(self.rng.uniform(0, LONGEST_PAUSE_SECONDS)):
                try:
                    if self.pages_in_block == PAGES_PER_BLOCK:
                        self._erase_next_block(device.fileno())
                    else:
                        self._write_next_page(device.fileno())
                except OSError as error:
                    if powered():
                        raise OSError("the logger, with the power on: "
                                      f"{error}") from error
                    return
                self.unknown = slice(0, 0)

    def make_room(self) -> None:
        """Erase with no cut to come, or a slow erase might never end."""
        if self.pages_in_block == PAGES_PER_BLOCK:
            with open(self.partition, "r+b", buffering=0) as device:
                self._erase_next_block(device.fileno())
            self.unknown = slice(0, 0)

    @contextlib.contextmanager
    def running(self, powered: Callable[[], bool]) -> Iterator[None]:
        stop = threading.Event()
        with ThreadPoolExecutor(1) as pool:
            done = pool.submit(self._log, stop, powered)
            try:
                yield
            finally:
                stop.set()
            done.result()

    def first_wrong_byte(self, contents: bytes) -> Optional[int]:
        """Every request that has succeeded must have been carried out."""
        found = contents[:len(self.expected)]
        self.expected[self.unknown] = found[self.unknown]
        self.unknown = slice(0, 0)
        if found == self.expected:
            return None
        return len(os.path.commonprefix([found, bytes(self.expected)]))
