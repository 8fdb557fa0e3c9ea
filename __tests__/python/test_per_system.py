"""The per-system decisions, for all three systems, whichever one runs the tests."""

import os
import shlex
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from _pyempaq import network, own_wheels, tags
from _pyempaq.dependencies import pip_settings
from _pyempaq.desktop import formats, menu
from _pyempaq.install import unpack
from _pyempaq.install.icon import as_resources, png_as_ico
from _pyempaq.install.layout import Layout
from _pyempaq.linking.version_order import is_newer
from _pyempaq.system import files, host
from _pyempaq.ui import alert, credentials, progress
from _pyempaq.warm import data_folder

ROOT = Path(__file__).resolve().parents[2]
HOME = os.path.expanduser("~")
PNG = (ROOT / "examples/stopwatch/icon.png").read_bytes()


class PerSystem(unittest.TestCase):
    def test_a_doubled_slash_hides_no_python_in_use(self):
        layout = Layout(os.path.abspath("data/pyempaq"), "app", "app-1-cpython")
        python = os.path.abspath("data") + "//pyempaq/.shared/app/python-1/files/python/bin/python3"
        self.assertEqual(layout.part_that_holds(python), "python-1")
        self.assertIsNone(layout.part_that_holds(python.replace("/app/", "/apple/")))

    def test_a_compiler_that_the_machine_lacks_gives_way_to_cc(self):
        named = {"CC": "clang -pthread", "CXX": "c++", "AR": "/tools/llvm/bin/llvm-ar"}
        for present, own, expected in [
            (["cc", "c++", "ar"], {}, {"CC": "cc -pthread", "AR": "ar"}),
            (["cc", "clang"], {}, {}),
            (["cc"], {"CC": "mine"}, {"CC": "mine"}),
        ]:
            has = {name: name for name in present}.get
            with mock.patch("sysconfig.get_config_var", named.get), mock.patch("shutil.which", has):
                with mock.patch.dict(os.environ, own, clear=True):
                    env = pip_settings.pip_environment({})
            self.assertEqual({name: env[name] for name in named if name in env}, expected)

    def test_data_folder(self):
        self.assertEqual(data_folder("linux", {"XDG_DATA_HOME": "/data"}), "/data")
        self.assertEqual(data_folder("linux", {}), HOME + "/.local/share")
        self.assertEqual(data_folder("darwin", {"XDG_DATA_HOME": "/data"}), HOME + "/Library/Application Support")
        self.assertEqual(data_folder("win32", {"LOCALAPPDATA": "D:\\Local"}), "D:\\Local")

    def test_platform_name(self):
        machines = [("linux", "x86_64"), ("linux", "aarch64"), ("darwin", "arm64"), ("win32", "AMD64")]
        names = [host.platform_name(*machine) for machine in machines]
        self.assertEqual(names, ["linux-x64", "linux-arm64", "macos-arm64", "windows-x64"])

    def test_long_path(self):
        self.assertEqual(files.long_path("C:\\a", "win32"), "\\\\?\\C:\\a")
        self.assertEqual(files.long_path("\\\\host\\share", "win32"), "\\\\?\\UNC\\host\\share")
        self.assertEqual([files.long_path("/a", platform) for platform in ("linux", "darwin")], ["/a", "/a"])

    def test_names_that_windows_cannot_hold(self):
        for name in ("a:b", "..\\up", "x/NUL", "con.txt", "dot./a", "space "):
            verdicts = [unpack.can_hold(name, platform) for platform in ("linux", "darwin", "win32")]
            self.assertEqual(verdicts, [True, True, False], name)
        self.assertTrue(unpack.can_hold("console/año.txt", "win32"))

    def test_folders_in_venv(self):
        folders = host.folders_in_venv
        self.assertEqual(folders("win32", "cpython", "3.12", ""), ("Scripts", "Lib\\site-packages"))
        self.assertEqual(folders("darwin", "cpython", "3.14", "t"), ("bin", "lib/python3.14t/site-packages"))
        self.assertEqual(folders("linux", "pypy", "3.9", ""), ("bin", "lib/pypy3.9/site-packages"))

    def test_pip_configuration_files(self):
        environ = {"PROGRAMDATA": "P", "APPDATA": "A"}
        expected = {
            "linux": "/etc/xdg/pip/pip.conf,/etc/pip.conf,H/.pip/pip.conf,H/.config/pip/pip.conf,S/pip.conf",
            "darwin": "/Library/Application Support/pip/pip.conf,H/.pip/pip.conf,H/.config/pip/pip.conf,S/pip.conf",
            "win32": "P/pip/pip.ini,H/pip/pip.ini,A/pip/pip.ini,S/pip.ini",
        }
        for platform, paths in expected.items():
            self.assertEqual(pip_settings.config_files(platform, environ, "H", "S"), paths.split(","))

    def test_macos_app(self):
        self.assertEqual(Path(menu.entry_path("darwin", "app", "A/B")), Path(HOME, "Applications/A B.app"))
        with tempfile.TemporaryDirectory() as folder:
            formats.write_app(folder, {"terminal": True}, "/it's/start", b"the packer's", PNG)
            contents = Path(folder, "Contents")
            self.assertEqual((contents / "Info.plist").read_bytes(), b"the packer's")
            start = (contents / "MacOS/start").read_text()
            self.assertEqual(start, "#!/bin/sh\nexec open -a Terminal '/it'\"'\"'s/start'\n")
            icon = (contents / "Resources/icon.icns").read_bytes()
        self.assertEqual(struct.unpack(">4sI4sI", icon[:16]), (b"icns", len(icon), b"ic08", len(icon) - 8))

    def test_small_macos_icons_take_the_kinds_that_can_hold_a_png(self):
        kinds = [formats.png_as_icns(PNG[:16] + struct.pack(">II", side, side))[8:12] for side in (16, 32, 64)]
        self.assertEqual(kinds, [b"ic08", b"ic11", b"ic12"])

    def test_the_macos_menu_finds_what_the_launcher_finds(self):
        line = formats.start_script("darwin", "python", "script", {}).decode().splitlines()[1]
        self.assertIn("/opt/homebrew/bin", line)
        self.assertIn(f" {line}\n", (ROOT / "launcher-templates/common.sh").read_text())

    def test_the_runtime_and_the_launcher_give_macos_the_same_alert(self):
        script = (ROOT / "launcher-templates/common.sh").read_text()
        words = shlex.split(next(line for line in script.splitlines() if "osascript" in line))
        self.assertEqual(tuple(words[2:-3:2]), alert.APPLESCRIPT)
        self.assertNotIn("words", " ".join(alert.APPLESCRIPT))  # AppleScript reserves that name.

    @unittest.skipIf(sys.platform == "win32", "Windows has a message box of its own")
    def test_an_alert_goes_on_to_the_next_program_unless_it_was_shown(self):
        def programs_tried(statuses, tk_version):
            with tempfile.TemporaryDirectory() as folder:
                for name, status in statuses.items():
                    Path(folder, name).write_text(f"#!/bin/sh\necho {name}; exit {status}")
                    Path(folder, name).chmod(0o755)
                tkinter = mock.Mock(TkVersion=tk_version)
                with mock.patch.dict(sys.modules, tkinter=tkinter), mock.patch("sys.executable", "python"):
                    script = alert.alert_script("title", "it's $(text)")
                done = subprocess.run(["/bin/sh", "-c", script], env={"PATH": folder}, capture_output=True, text=True)
            return done.stdout.split()

        self.assertEqual(programs_tried({"osascript": 0, "zenity": 0}, 8.6), ["osascript"])
        self.assertEqual(programs_tried({"zenity": 1, "kdialog": 0}, 8.6), ["zenity"])
        self.assertEqual(programs_tried({"osascript": 1, "python": 0, "xmessage": 0}, 8.6), ["osascript", "python"])
        self.assertEqual(programs_tried({"osascript": 1, "python": 0, "xmessage": 0}, 8.5), ["osascript", "xmessage"])

    def test_windows_icon(self):
        ico = png_as_ico(PNG)
        size, offset = struct.unpack("<II", ico[14:22])
        self.assertEqual((ico[:6], ico[offset : offset + size]), (b"\0\0\1\0\1\0", PNG))
        self.assertEqual(as_resources(ico), (ico[:18] + b"\1\0", [PNG]))

    def test_the_window_avoids_jargon(self):
        message = 'could not install "dep": the package index cannot be reached. Log: /x/setup.log'
        expected = "could not get a part that it needs: the download server cannot be reached."
        self.assertEqual(progress.plain_words(message), expected)

    def test_the_system_roots_are_loaded_on_macos(self):
        from pip._vendor import certifi

        nowhere = {"SSL_CERT_FILE": os.devnull, "SSL_CERT_DIR": os.devnull}
        with mock.patch.dict(os.environ, nowhere), mock.patch.object(network, "MACOS_ROOTS", certifi.where()):
            counts = [
                network.tls_context(None, None, name).cert_store_stats()["x509_ca"] for name in ("linux", "darwin")
            ]
        self.assertTrue(counts[1] > counts[0] or sys.platform == "win32")

    def test_wheel_platforms(self):
        self.assertEqual(
            tags.linux_platforms(17, "aarch64"), [f"{n}_aarch64" for n in ("manylinux_2_17", "manylinux2014", "linux")]
        )
        self.assertEqual(
            tags.macos_platforms(12, 3, "arm64")[3:5], ["macosx_11_0_universal2", "macosx_10_16_universal2"]
        )
        self.assertEqual(tags.macos_platforms(10, 15, "x86_64")[0], "macosx_10_15_x86_64")
        self.assertNotIn("cp313-abi3-p", tags.ordered_tags(13, "t", ["p"]))
        self.assertIn("cp315-abi3t-p", tags.ordered_tags(15, "t", ["p"]))

    def test_versions_sort_as_pep_440_says(self):
        ordered = [
            "0.9",
            "1.0.dev1",
            "1.0a1",
            "1.0b2",
            "v1.0-rc.1",
            "1.0",
            "1.0.post1",
            "1.0.1",
            "1.9",
            "1.10",
            "1!0.1",
        ]
        for older, newer in zip(ordered, ordered[1:]):
            self.assertEqual((is_newer(newer, older), is_newer(older, newer)), (True, False), newer)
        self.assertEqual([is_newer("1.0.0", "1"), is_newer("nightly", "1")], [False, None])

    def own_wheel_on(self, system, machine, names, glibc=None, bits=64, said=()):
        """`said` is the version that the system's own program gives."""
        wheels = [{"file": f"app-1-py3-none-{name}.whl"} for name in names]
        with mock.patch.multiple(sys, platform=system, maxsize=2 ** (bits - 1) - 1), mock.patch.multiple(
            own_wheels,
            os=mock.Mock(uname=lambda: mock.Mock(machine=machine)),
            platform=mock.Mock(mac_ver=lambda: ("10.16",)),
            glob=mock.Mock(glob=lambda _: ["/lib/ld-musl-x86_64.so.1"]),
            glibc_minor=lambda: glibc,
            _version_from=lambda *_: list(said),
            this_machine=own_wheels.this_machine.__wrapped__,
        ):
            return names[wheels.index(own_wheels.choose_wheel(wheels))]

    def test_own_wheels_on_linux(self):
        names = ["musllinux_1_1_x86_64", "musllinux_1_3_x86_64", "manylinux1_i686", "manylinux2014_s390x", "any"]
        self.assertEqual(self.own_wheel_on("linux", "x86_64", names, said=[2]), names[0])
        self.assertEqual(self.own_wheel_on("linux", "x86_64", names, glibc=31, bits=32), names[2])
        self.assertEqual(self.own_wheel_on("linux", "s390x", names, glibc=31), names[3])
        self.assertEqual(self.own_wheel_on("linux", "x86_64", names, glibc=31), "any")

    def test_own_wheels_on_macos(self):
        names = ["macosx_10_9_universal2", "macosx_13_0_x86_64", "macosx_15_0_arm64"]
        self.assertEqual(self.own_wheel_on("darwin", "x86_64", names, said=[14, 2]), names[1])
        self.assertEqual(self.own_wheel_on("darwin", "arm64", names, said=[14, 2]), names[0])

    def test_credentials_are_masked(self):
        masked = credentials.mask("from https://me:p@ss@host/x?token=abc and http://key@host/")
        self.assertEqual(masked, "from https://****@host/x?token=**** and http://****@host/")
