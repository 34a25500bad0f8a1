"""A real `motifweb serve` process on loopback, for tests and benchmarks."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self, TypeVar

import psutil

from tests.visitor import Visitor

T = TypeVar("T")

MOTIFWEB = (sys.executable, "-m", "motifweb")
START_SECONDS = 300  # Enough to compile every kernel on a slow, busy machine.


class Server:
    """Keywords are environment variables: `Server(folder, MOTIFWEB_RATE_LIMIT=0)`.

    `url` has no trailing slash, and stays the same when the server is started again.
    """

    def __init__(self, data_dir: Path | str, command: Sequence[str] = MOTIFWEB, **env: object) -> None:
        self.data_dir = Path(data_dir)
        self.command = list(command)
        ours = ("MOTIFWEB_", "DATABASE_URL", "DJANGO_SETTINGS_MODULE")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.env |= {"MOTIFWEB_DATA_DIR": str(data_dir), "MOTIFWEB_PROCESSES": "2"}
        self.env |= {name: str(value) for name, value in env.items()}
        self.port = 0
        self.url = ""
        self.process: subprocess.Popen[bytes] | None = None
        self._scratch = tempfile.TemporaryDirectory(prefix="motifweb-server-", ignore_cleanup_errors=True)
        self._log = Path(self._scratch.name) / "log"

    @property
    def log(self) -> str:
        """All that the latest process has printed."""
        return self._log.read_text(encoding="utf-8", errors="replace")

    def start(self) -> Self:
        """Return once it has nothing left to compile, and can search."""
        self.launch()
        if "Compiling" in self.log:
            self.wait_for_log("Compiling has finished")
        visitor = Visitor(self.url)
        self._wait_for(lambda: visitor.get("healthz").status_code != 503)
        visitor.session.close()
        return self

    def launch(self) -> Self:
        """Return once it has printed its URL."""
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [*self.command, "serve", "--port", str(self.port)],
                env=self.env,
                cwd=self._scratch.name,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        ready = self.wait_for_log(r"ready at (http://127\.0\.0\.1:(\d+)\S*)/\s")
        self.url, self.port = ready[1], int(ready[2])
        return self

    def wait_for_log(self, pattern: str) -> re.Match[str]:
        return self._wait_for(lambda: re.search(pattern, self.log))

    def _wait_for(self, look: Callable[[], T | None]) -> T:
        assert self.process is not None
        deadline = time.monotonic() + START_SECONDS
        while not (found := look()):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"The server did not start:\n{self.log}")
            time.sleep(0.02)
        return found

    def children(self) -> list[psutil.Process]:
        """Its workers, and any compilers that are still at work."""
        assert self.process is not None
        return [child for child in psutil.Process(self.process.pid).children() if is_alive(child)]

    def stop(self) -> int | None:
        """Ask the server to stop, and return its exit status."""
        if self.process is None:
            return None
        self.process.terminate()
        try:
            return self.process.wait(60)
        finally:
            self.kill()

    def kill(self) -> None:
        """Kill the first process alone, as `kill -9` does."""
        if self.process is not None:
            self.process.kill()
            self.process.wait()

    def restart(self) -> Self:
        self.stop()
        return self.start()

    def manage(self, *arguments: object) -> subprocess.CompletedProcess[str]:
        """Run a management command with this server's settings."""
        command = [*self.command, "manage", *map(str, arguments)]
        return subprocess.run(command, env=self.env, cwd=self._scratch.name, capture_output=True, text=True)

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *exception: object) -> None:
        self.stop()


def is_alive(process: psutil.Process) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False
