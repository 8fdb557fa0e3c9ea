"""The rules by which a program shows itself on a desktop."""

import itertools
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from _pyempaq import launch
from _pyempaq.desktop import formats, mime
from _pyempaq.ui.audience import Audience, audience_of
from _pyempaq.ui.desktop_process import crash_message

ROOT = Path(__file__).resolve().parents[2]
READER, DESKTOP, EITHER = Audience.READER, Audience.DESKTOP, Audience.EITHER
on_posix = unittest.skipIf(sys.platform == "win32", "it is for Linux and macOS")


class WhoSeesWhat(unittest.TestCase):
    def test_audience(self):
        x11 = {"DISPLAY": ":9"}
        rows = [
            ("linux", x11, False, True, EITHER),
            ("linux", {"WAYLAND_DISPLAY": "w"}, False, True, EITHER),
            ("linux", x11, True, True, READER),
            ("linux", {}, False, True, READER),
            ("linux", {**x11, "CI": "true"}, False, True, READER),
            ("linux", {**x11, "CI": "false"}, False, True, EITHER),
            ("linux", {**x11, "PYEMPAQ_GUI": "No"}, False, True, READER),
            ("linux", {"CI": "1", "PYEMPAQ_GUI": "1"}, False, True, EITHER),
            ("darwin", {}, False, True, EITHER),
            ("darwin", {"SSH_CONNECTION": "x"}, False, True, READER),
            ("win32", {}, False, False, DESKTOP),
            ("win32", {}, False, True, EITHER),
            ("win32", {"PYEMPAQ_GUI": "0"}, False, False, READER),
        ]
        for *facts, expected in rows:
            self.assertEqual(audience_of(*facts), expected, facts)

    @on_posix
    def test_the_shell_scripts_agree(self):
        script = (ROOT / "launcher-templates/common.sh").read_text() + '\nsees_no_terminal "$0"'
        choices = {
            "PYEMPAQ_GUI": [None, "", "NO", "1"],
            "CI": [None, "false", "true"],
            "DISPLAY": [None, ":9"],
            "SSH_CONNECTION": [None, "x"],
        }
        for values in itertools.product(*choices.values()):
            env = {name: value for name, value in zip(choices, values) if value is not None}
            for platform, system in (("linux", "linux"), ("darwin", "macos")):
                done = subprocess.run(["/bin/sh", "-c", script, system], env=env, input=b"", capture_output=True)
                is_unseen = audience_of(platform, env, has_terminal=False, has_stderr=True) is not READER
                self.assertEqual(done.returncode == 0, is_unseen, (system, env))

    def test_what_counts_as_a_crash(self):
        with tempfile.TemporaryDirectory() as folder:
            silent, log = os.path.join(folder, "none"), os.path.join(folder, "log")
            Path(log).write_bytes("first\nlast ✅\n\n".encode())
            told = [bool(crash_message("T", path, status)) for path in (silent, log) for status in (0, 2, -11)]
            self.assertEqual(told, [False, False, True, False, True, True])
            self.assertEqual(crash_message("T", log, 1), f"T has stopped with an error.\n\nlast ✅\n\nDetails: {log}")


class Starting(unittest.TestCase):
    def test_the_command_that_a_copy_asks_for(self):
        for file in ("other", "other.pyz", "other.exe", "other-linux-x64", "other-windows-arm64.exe"):
            with mock.patch("sys.argv", [os.path.join("folder", file)]):
                self.assertEqual(launch.called_as("app"), "other", file)
        for file in ("app", "app.pyz", "app.exe", "app-macos-arm64", "fix-linux-boot", "linux-x64", "tool.py"):
            with mock.patch("sys.argv", [file]):
                self.assertEqual(launch.called_as("app"), file)

    def test_the_stub_knows_the_code_for_its_next_way(self):
        self.assertIn(f"TRY_NEXT_WAY = {launch.TRY_NEXT_WAY:#x},", (ROOT / "windows-stub/ways.h").read_text())


@on_posix
class Opening(unittest.TestCase):
    def test_what_is_opened_is_a_whole_path_or_a_url(self):
        here = os.getcwd()
        rows = {
            "/a b/c.note": "/a b/c.note",
            "file:///a%20b/%25%C3%B1.note": os.fsdecode("/a b/%ñ.note".encode()),
            "--pyempaq-action=purge": f"{here}/--pyempaq-action=purge",
            'notes:" --pyempaq-action=purge': 'notes:" --pyempaq-action=purge',
        }
        for given, expected in rows.items():
            with mock.patch("sys.argv", ["start.py", formats.OPEN_FLAG, given]):
                exec(formats.TAKE_OPENED, {})
                self.assertEqual(sys.argv, ["start.py", expected])

    def test_only_an_unknown_ending_gets_a_type(self):
        with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, XDG_DATA_DIRS=folder):
            Path(folder, "mime").mkdir()
            Path(folder, "mime/globs2").write_text(
                "# x\n50:text/markdown:*.md\n40:application/x-extension-note:*.note\n"
            )
            types, definition = mime.types_for([".md", ".note", "notes:"], "/nowhere")
            self.assertEqual(types, ["text/markdown", "application/x-extension-note", "x-scheme-handler/notes"])
            self.assertEqual(definition.count(b"<glob "), 1)
            self.assertIn(b'pattern="*.note"', definition)
            self.assertEqual(mime.types_for([".md"], "/nowhere"), (["text/markdown"], None))
