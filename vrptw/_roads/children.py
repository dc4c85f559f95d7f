"""Running a tool as a child process: OSRM's print hundreds of lines, and abort on a bad file."""

from __future__ import annotations

import errno
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from .._model.display.status import report
from ..errors import InputError

_FULL_DISK = 1 << 20  # free bytes


def run_python(
    task: str, failure: str, folder: Path, *words: object, env: Mapping[str, str] = {}
) -> str:
    """Returns what it printed. It runs in the folder, and ends if we are interrupted."""
    modules = os.pathsep.join(map(os.path.abspath, sys.path))
    command, started = [sys.executable, "-P", *map(str, words)], time.monotonic()
    report(task)
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        cwd=folder,
        env={**os.environ, "PYTHONPATH": modules, **env},
        start_new_session=True,
    ) as child:
        try:
            while (log := _output_within(child, 5.0)) is None:
                report(f"{task}, for {time.monotonic() - started:.0f} s")
        except BaseException:
            _end(child)
            raise
    if child.returncode == 0:
        return log
    if os.strerror(errno.ENOSPC) in log or shutil.disk_usage(folder).free < _FULL_DISK:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    if "bad_alloc" in log or "MemoryError" in log or child.returncode in (-9, 256 - 9):
        raise MemoryError(f"{failure}: it ran out of memory or was killed; try a smaller extract")
    raise InputError(f"{failure}: {_cause(log) or f'the exit status was {child.returncode}'}")


def _output_within(child: subprocess.Popen[bytes], seconds: float) -> str | None:
    try:
        return child.communicate(timeout=seconds)[0].decode(errors="replace")
    except subprocess.TimeoutExpired:
        return None


def _end(child: subprocess.Popen[bytes]) -> None:
    """With its own children: OSRM's tools run under a Python launcher."""
    with suppress(OSError):
        if sys.platform != "win32":
            os.killpg(child.pid, signal.SIGKILL)
        child.kill()
    child.wait()


def _cause(log: str) -> str:
    plain = re.sub(r"\x1b\[[\d;]*m|\[\d{4}-[^\]]*\]", "", log)
    lines = [line.strip() for line in plain.split("\n") if line.strip()]
    faults = [line for line in lines if re.search(r"\[error\]|what\(\):|Error: ", line)]
    line = (faults[:1] or lines[-1:] or [""])[0]
    return re.sub(r"^(?:\[\w+\] *|what\(\): *|\w*Error: *)+", "", line)[:200]
