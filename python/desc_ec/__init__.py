"""Ranks and points of elliptic curves, from desc. All the mathematics is in the desc binary."""

from __future__ import annotations

import atexit
import contextlib
import dataclasses
import json
import os
import pathlib
import queue
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any, Iterable, Sequence

from ._literals import curve_literal, is_sage_curve, literal, string_literal

__all__ = ["DescError", "Rank", "Session", "evaluate", "rank"]


class DescError(Exception):
    """A failure in desc. Its kind is one such as "value", "insoluble", "undecided" or "timeout"."""

    def __init__(self, message: str, kind: str = "internal", report: str = "") -> None:
        super().__init__(message)
        self.kind = kind
        self.report = report


@dataclasses.dataclass(frozen=True)
class Rank:
    """Bounds on a rank. The upper one is None if no descent was in reach, and holds under `assumes`."""

    lower: int
    upper: int | None
    points: list[Any]
    assumes: list[str]
    steps: list[dict[str, Any]] = dataclasses.field(repr=False)
    proof: str = dataclasses.field(repr=False)

    def __str__(self) -> str:
        return self.proof


def _binary() -> str:
    bundled = pathlib.Path(__file__).with_name("desc")
    return str(bundled) if bundled.exists() else "desc"


def _number(data: dict[str, Any]) -> Any:
    if data.keys() != {"$rational"}:
        return data
    # Python's int refuses a text of more than 4300 digits, and Decimal does not.
    parts = [int(Decimal(part)) for part in data["$rational"].split("/")]
    return Fraction(*parts) if len(parts) == 2 else parts[0]


class Session:
    """A desc process, whose variables last from one call to the next. The flags are those of the command."""

    def __init__(self, flags: Sequence[str] = ()) -> None:
        self._command = [_binary(), "serve", *flags]
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._owner = os.getpid()

    def evaluate(self, code: str, /, **variables: Any) -> Any:
        """The value of some code, as `json` gives it but with exact numbers. The variables are set first."""
        return self._ask(_assignments(variables) + code)["value"]

    def text(self, code: str, /, **variables: Any) -> str:
        """The same value, as desc prints it."""
        return str(self._ask(_assignments(variables) + code).get("text", ""))

    def rank(self, curve: Any, points: Iterable[Any] = (), *, search: bool = True, effort: int = 0,
             primes: Iterable[int] = (), certify: bool = False, timeout: float | None = None) -> Rank:
        """Bounds on the rank of a curve, given by coefficients, by an equation or a label, or as a curve of Sage.

        The points are pairs of integers and fractions, or points of the curve if it is Sage's.
        """
        options = dict(points=list(points), search=search, effort=effort, primes=list(primes), certify=certify)
        arguments = "".join(f", {name}: {literal(value)}" for name, value in options.items())
        call = f'builtin("rank")({curve_literal(curve)}{arguments})'
        if timeout is not None:
            call = f'builtin("time_limit")({literal(Fraction(float(timeout)))}, () -> {call})'
        answer = self._ask(call)
        data = answer["value"]
        found = [_point(curve, point) for point in data["points"]]
        return Rank(data["lower"], data["upper"], found, data["assumes"], data["steps"], answer["text"])

    def close(self) -> None:
        """Ends the process. A later call starts another, without the variables."""
        process, self._process = self._process, None
        if process is not None and self._owner == os.getpid():
            _stop(process)

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _start(self) -> subprocess.Popen[bytes]:
        # In a session of its own, desc gets Ctrl-C only from us. It ends when its input does.
        process = subprocess.Popen(self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
        self._process, self._owner = process, os.getpid()
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=_forward, args=(process.stdout, self._lines), daemon=True).start()
        return process

    def _ask(self, code: str) -> dict[str, Any]:
        with self._lock:
            process = self._process
            if process is None or self._owner != os.getpid() or process.poll() is not None:
                process = self._start()
            assert process.stdin is not None
            try:
                process.stdin.write(json.dumps(code).encode() + b"\n")
                process.stdin.flush()
                line = self._lines.get()
            except BrokenPipeError:
                line = b""
            except BaseException:
                self._interrupt(process)
                raise
            if not line:
                self._process = None
                raise DescError(f"desc has ended with status {_stop(process)}")
        answer: dict[str, Any] = json.loads(line, object_hook=_number)
        sys.stdout.write(answer["output"])
        if "kind" in answer:
            raise DescError(answer.get("error", ""), answer["kind"], answer["report"])
        return answer

    def _interrupt(self, process: subprocess.Popen[bytes]) -> None:
        """Stops the computation and drops its answer, or else the process, so that the next answer is the right one."""
        self._process = None
        try:
            for _ in range(25):
                process.send_signal(signal.SIGINT)
                try:
                    if self._lines.get(timeout=0.2):
                        self._process = process
                    return
                except queue.Empty:
                    pass
        finally:
            if self._process is None:
                _stop(process)


def _stop(process: subprocess.Popen[bytes]) -> int:
    process.kill()
    with contextlib.suppress(BrokenPipeError):
        assert process.stdin is not None
        process.stdin.close()
    return process.wait()


def _forward(stream: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    with stream:
        for line in stream:
            lines.put(line)
    lines.put(b"")


def _assignments(variables: dict[str, Any]) -> str:
    for name in variables:
        if not name.isidentifier():
            raise ValueError(f"{string_literal(name)} is not the name of a variable")
    return "".join(f"{name} = {literal(value)}; " for name, value in variables.items())


def _point(curve: Any, coordinates: list[Any]) -> Any:
    if not is_sage_curve(curve):
        return tuple(coordinates)
    field = curve.base_ring()

    def element(c: Any) -> Any:
        return field([element(a) for a in c]) if isinstance(c, list) else field(c.numerator) / field(c.denominator)

    return curve(*map(element, coordinates))


_shared = Session()
atexit.register(_shared.close)
evaluate = _shared.evaluate
rank = _shared.rank


def main() -> None:
    """The desc command."""
    os.execv(pathlib.Path(__file__).with_name("desc"), ["desc", *sys.argv[1:]])
