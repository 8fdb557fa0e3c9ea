"""Run a child on POSIX so that signals reach it as if it had been started directly."""

from __future__ import annotations

import os
import signal
import subprocess
import sys

assert sys.platform != "win32"

KEYBOARD = {signal.SIGINT, signal.SIGQUIT}
PASSED_ON = KEYBOARD | {signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM}


def _witness(questions: int, answers: int, payload: int) -> None:
    """Tell the parent whether a signal came to the whole process group, as Ctrl-C does.

    The payload has it already then, and must not get it twice. If the parent is killed
    outright, the payload goes with it.
    """
    try:
        for question in iter(lambda: os.read(questions, 1), b""):
            came_here_too = question[0] in signal.sigpending()
            if came_here_too:
                signal.sigwait([question[0]])
            os.write(answers, bytes([came_here_too]))
        os.kill(payload, signal.SIGKILL)
    finally:
        os._exit(0)


def supervise(command: list[str]) -> int:
    """Run the command to its end, and return its status: negative for a signal."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, PASSED_ON)
    payload = subprocess.Popen(
        command, close_fds=False, preexec_fn=lambda: signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    )
    (questions, ask), (hear, answers) = os.pipe(), os.pipe()
    witness = os.fork()
    if witness == 0:
        for fd in (0, 1, 2, ask):
            os.close(fd)
        _witness(questions, answers, payload.pid)
    os.close(answers)
    for fd in (0, 1):  # The other end of a pipe must notice when the payload closes it.
        os.dup2(os.open(os.devnull, os.O_RDWR), fd)

    def pass_on(number: int, _frame: object) -> None:
        if payload.returncode is not None:
            return
        if number in KEYBOARD and os.write(ask, bytes([number])) and os.read(hear, 1) == b"\1":
            return
        payload.send_signal(number)

    for number in PASSED_ON:
        signal.signal(number, pass_on)
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    status = payload.wait()
    os.kill(witness, signal.SIGKILL)
    os.waitpid(witness, 0)
    return status
