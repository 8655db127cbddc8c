"""Standard output and standard error, made so that printing cannot undo or cut short a command's work."""

import errno
import io
import os
import sys
from typing import Any, TextIO

# Windows says EINVAL where others say EPIPE. EIO is a terminal that was closed.
_NOBODY_READS = (errno.EPIPE, errno.EINVAL, errno.EBADF, errno.EIO)


class _Outlet(io.FileIO):
    """Drops what is written once its reader, such as `head`, has gone. A full disk is still an error."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno not in _NOBODY_READS or (error.errno == errno.EIO and self.seekable()):
                raise
            return len(data)


def print_safely() -> None:
    """A letter that the encoding lacks is printed as an escape, and what nobody reads is dropped."""
    if sys.stdout is sys.__stdout__:
        sys.stdout = _safe(sys.stdout, 1)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _safe(sys.stderr, 2)


def print_in_utf8() -> None:
    """For output that is data: the same bytes in every locale and on every system."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _safe(stream: Any, descriptor: int) -> TextIO:
    if stream is None:
        # Left closed, its number would go to the next file or socket, and a child would print into that.
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        os.set_inheritable(descriptor, True)
        return io.TextIOWrapper(_Outlet(descriptor, "w", closefd=False), "utf-8", "backslashreplace")
    if sys.platform == "win32" and stream.isatty():
        # A Windows console is not a file, and takes every letter.
        stream.reconfigure(errors="backslashreplace")
        return stream
    stream.flush()
    return io.TextIOWrapper(
        io.BufferedWriter(_Outlet(descriptor, "w", closefd=False)),
        stream.encoding,
        "backslashreplace",
        line_buffering=stream.line_buffering or stream.write_through,
    )
