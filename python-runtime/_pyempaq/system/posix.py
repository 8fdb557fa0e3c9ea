"""Run a child on POSIX so that signals reach it as if it had been started directly."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from typing import IO

assert sys.platform != "win32"

KEYBOARD = {signal.SIGINT, signal.SIGQUIT}
PASSED_ON = KEYBOARD | {signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM}

# The witness's answers. A question is one byte too: a signal's number.
YES = b"\1"
NO = b"\0"


def _witness(questions: int, answers: int, program_pid: int) -> None:
    """Tell the parent whether a signal came to the whole process group, as Ctrl-C does.

    The program has it already then, and must not get it twice. If the parent is killed
    outright, the questions end, and the program goes with it.
    """
    try:
        for question in iter(lambda: os.read(questions, 1), b""):
            number = ord(question)
            came_here_too = number in signal.sigpending()
            if came_here_too:
                signal.sigwait([number])
            os.write(answers, YES if came_here_too else NO)
        os.kill(program_pid, signal.SIGKILL)
    finally:
        os._exit(0)


def supervise(command: list[str], stderr: IO[bytes] | None = None) -> int:
    """Run the command to its end, and return its status: negative for a signal. It alone keeps `stderr` open."""
    usual_mask = signal.pthread_sigmask(signal.SIG_BLOCK, PASSED_ON)  # In the witness they stay blocked.

    def unblock_signals() -> None:
        signal.pthread_sigmask(signal.SIG_SETMASK, usual_mask)

    program = subprocess.Popen(command, stderr=stderr, close_fds=False, preexec_fn=unblock_signals)
    if stderr:
        stderr.close()
    read_questions, write_questions = os.pipe()
    read_answers, write_answers = os.pipe()
    witness = os.fork()
    if witness == 0:
        for fd in (0, 1, 2, write_questions):
            os.close(fd)
        _witness(read_questions, write_answers, program.pid)
    os.close(write_answers)
    for fd in (0, 1):  # The other end of a pipe must notice when the program closes it.
        os.dup2(os.open(os.devnull, os.O_RDWR), fd)

    def came_to_whole_group(number: int) -> bool:
        os.write(write_questions, bytes([number]))
        return os.read(read_answers, 1) == YES

    def pass_on(number: int, _frame: object) -> None:
        if program.returncode is not None:
            return
        if number in KEYBOARD and came_to_whole_group(number):
            return
        program.send_signal(number)

    for number in PASSED_ON:
        signal.signal(number, pass_on)
    unblock_signals()
    status = program.wait()
    os.kill(witness, signal.SIGKILL)
    os.waitpid(witness, 0)
    return status
