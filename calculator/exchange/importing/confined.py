"""Runs a script of this folder in a process of its own, so that no file can crash, fill or hold up the server."""

import contextlib
import runpy
import subprocess
import sys
from pathlib import Path

_MOST_MEMORY_BYTES = 1 << 30
MOST_SECONDS = 20


def output_of(script: str, content: bytes, *arguments: str) -> bytes:
    """The script reads `content` on standard input. Raises `subprocess.SubprocessError` if it fails or overruns."""
    # With -P, the script's neighbours cannot shadow the modules that it imports.
    command = [sys.executable, "-P", __file__, str(Path(__file__).with_name(script)), *arguments]
    return subprocess.run(command, input=content, capture_output=True, timeout=MOST_SECONDS, check=True).stdout


def _run_script() -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY_BYTES, _MOST_MEMORY_BYTES))
    del sys.argv[0]
    runpy.run_path(sys.argv[0], run_name="__main__")


if __name__ == "__main__":
    _run_script()
