"""Starts ``ridepricing pipe`` as a child, and exchanges messages with it. docs/protocol.md describes them."""

import contextlib
import io
import json
import logging
import os
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import weakref
from typing import IO, Any, cast

from ._progress import ProgressBar
from ._study import to_json
from ._version import PROTOCOL, __version__
from .errors import InputError, ProgramDiedError, ProgramNotFoundError, RidePricingError, VersionError

_HEADER = struct.Struct("<4sI")
_LAST_WORDS_CHARACTERS = 2000
_SECONDS_TO_EXIT = 5
_log = logging.getLogger("ridepricing")


def find_program() -> list[str]:
    """The command that starts the program."""
    given = os.environ.get("RIDEPRICING")
    if given and given.endswith(".dll") and os.path.isfile(given):
        return ["dotnet", given]
    if found := shutil.which(os.path.expanduser(given or "ridepricing")):
        return [found]
    raise ProgramNotFoundError(
        f"RIDEPRICING is {given!r}, but there is no program that can be run there."
        if given
        else "The program ridepricing was not found on PATH. Install it, or set RIDEPRICING to its path."
    )


class Program:
    """A running child. It is stopped by ``close``, when it is collected, and when Python exits.

    If Python is killed instead, the child finds its pipes closed and ends itself.
    """

    def __init__(self) -> None:
        command = find_program()
        # A file, since a pipe that nobody reads would fill up and stall the child.
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            # Its own session keeps a terminal's or a notebook's Ctrl+C from reaching children that are not in use.
            self._process = subprocess.Popen(
                [*command, "pipe"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors, start_new_session=True
            )
        except OSError as error:
            self._errors.close()
            raise ProgramNotFoundError(f"The program {command[0]} cannot be started: {error}") from error
        self._input = cast(IO[bytes], self._process.stdin)
        self._output = cast(IO[bytes], self._process.stdout)
        self._stop = weakref.finalize(self, _stop, self._process, self._errors)
        self._why_closed = "It was closed."
        _running.add(self)
        try:
            self._greet(command[-1])
        except BaseException:
            self.close()
            raise

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def is_open(self) -> bool:
        return self._stop.alive

    def send(self, tag: bytes, body: bytes) -> None:
        try:
            self._input.write(_HEADER.pack(tag, len(body)) + body)
            self._input.flush()
        except ValueError:
            raise RidePricingError(f"The program ridepricing is no longer running. {self._why_closed}") from None
        except OSError:
            raise self._death() from None

    def send_json(self, tag: bytes, value: object) -> None:
        self.send(tag, to_json(value).encode())

    def receive(self, progress: ProgressBar | None = None) -> tuple[bytes, bytes]:
        """The next message's tag and body. Progress is shown and passed over, and a refusal is raised."""
        while True:
            header = self._output.read(_HEADER.size)
            if len(header) < _HEADER.size:
                raise self._death()
            tag, length = _HEADER.unpack(header)
            body = self._output.read(length)
            if len(body) < length:
                raise self._death()
            if tag == b"FAIL":
                message = json.loads(body)["message"]
                self.close(message)
                raise InputError(message)
            if tag != b"BUSY":
                return tag, body
            if progress is not None:
                progress.show(**json.loads(body))

    def expect(self, wanted: bytes, progress: ProgressBar | None = None) -> bytes:
        tag, body = self.receive(progress)
        if tag != wanted:
            raise VersionError(f"The program sent {tag!r} where {wanted!r} was due. It may be another version.")
        return body

    def log_notes(self) -> None:
        """Passes on what the program has said, such as how many trips it kept."""
        for line in self._said().splitlines():
            _log.info("%s", line)

    def close(self, why: str = "It was closed.") -> None:
        if self.is_open:
            self._why_closed = why
            self._stop()

    def _greet(self, path: str) -> None:
        advice = f"This package, version {__version__}, speaks protocol {PROTOCOL}. Install both from the same release."
        header = self._output.read(_HEADER.size)
        if not header:
            code, said = self._exit_code(), self._said()
            # Releases from before the protocol refuse the command by name.
            if code == 0 or "'pipe'" in said:
                raise VersionError(f"The program {path} is another version, with no command 'pipe'. {advice}")
            raise ProgramDiedError(f"The program {path} died as it started, with exit code {code}. {said}".strip())
        if len(header) < _HEADER.size or not header.startswith(b"HELO"):
            raise VersionError(f"The program {path} is another version, or another program: it began with {header!r}. {advice}")
        hello: dict[str, Any] = json.loads(self._output.read(_HEADER.unpack(header)[1]))
        if hello["protocol"] != PROTOCOL:
            raise VersionError(f"The program {path} is version {hello['version']}, and speaks protocol {hello['protocol']}. {advice}")

    def _exit_code(self) -> int | None:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_EXIT)
        return self._process.returncode

    def _said(self) -> str:
        self._errors.seek(0)
        return self._errors.read().decode(errors="replace").strip()

    def _death(self) -> ProgramDiedError:
        code = self._exit_code()
        how = f"was killed by signal {-code}" if code is not None and code < 0 else f"ended with exit code {code}"
        said = self._said()[-_LAST_WORDS_CHARACTERS:]
        message = f"The program ridepricing died: it {how}." + (f" Its last words:\n{said}" if said else "")
        self.close(message)
        return ProgramDiedError(message)

    def _disown(self) -> None:
        """In a forked Python, the child is the parent's to stop, and copies of its pipes would keep it alive."""
        if self._stop.detach():
            self._why_closed = "It belongs to the process that this one was forked from. Call make in each process."
            with open(os.devnull, "r+b") as nothing:
                for stream in (self._input, self._output):
                    os.dup2(nothing.fileno(), stream.fileno())
            # Closing the real streams could wait for ever on a lock that a thread held at the fork.
            self._input = io.BytesIO()
            self._input.close()


def _stop(process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
    if process.poll() is None:
        if sys.platform == "win32":
            process.kill()
        else:
            # The whole group, in case RIDEPRICING names a script that starts the program.
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    for stream in (cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout), errors):
        with contextlib.suppress(OSError):
            stream.close()


def _disown_all() -> None:
    for program in list(_running):
        program._disown()


_running: weakref.WeakSet[Program] = weakref.WeakSet()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_all)
