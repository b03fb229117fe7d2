# SPDX-License-Identifier: GPL-2.0
"""DTS=, EMU=, CMDLINE=, SHARE= and STATE= of make shell."""

import json
import re
import textwrap

from common import Case
from gx25.base import CHECKOUT

PART = "PART=gd25q64e"
EMU = "/sys/kernel/debug/spi-nor-emu/0"
FLASH = 'flash@0 { compatible = "jedec,spi-nor"; reg = <0>; %s };'


class BoardCase(Case):
    def shell(self, commands, *args, part=PART):
        """Return the lines of a script that must succeed."""
        text = self.make("shell", part, *args, env={"PWD": str(self.tmp)},
                         commands=f"set -e\n{commands}")
        return [line for line in text.partition("Booting\n")[2].splitlines()
                if not line.startswith("==> ")]

    def refused_early(self, text, *args):
        said = self.refused(text, "shell", PART, *args,
                            env={"PWD": str(self.tmp)})
        self.assertNotIn("Booting", said)


class DeviceTree(BoardCase):
    def dts(self, text):
        (self.tmp / "board.dts").write_bytes(text.encode())
        return "DTS=board.dts"

    def test_example_of_the_manual(self):
        page = (CHECKOUT / "Documentation/device-tree.rst").read_text()
        block = re.search(r"^    &spi0 \{\n(?: .*\n|\n)+", page, re.M)[0]
        self.assertEqual(
            self.shell("cat /sys/class/mtd/mtd?/name",
                       self.dts(textwrap.dedent(block)),
                       part="PART=gd25q256d"),
            re.findall(r'label = "(.*)"', block))

    def test_overlay_from_windows_with_an_image_and_parameters(self):
        (self.tmp / "flash.bin").write_bytes(b"boot\n")
        (self.tmp / "flash.dtsi").write_text(FLASH % "linux,new = <1 2>;")
        dts = self.dts('\ufeff/dts-v1/;\r\n/plugin/;\r\n&spi0 {\r\n'
                       '/include/ "flash.dtsi"\r\n};')
        self.assertEqual(self.shell(
            "head -c 5 /dev/mtd0\n"
            "od -An -tx1 /sys/bus/spi/devices/*/of_node/linux,new\n"
            "cd /sys/module/spi_nor_emu/parameters; cat seed rx_width\n",
            dts, "IMAGE=flash.bin", "EMU=seed=7"),
            ["boot", " 00 00 00 01 00 00 00 02", "7", "1"])

    def test_bad_files(self):
        flash = FLASH % ""
        self.refused_early("absent.dts", "DTS=absent.dts")
        for text, message in (
                ("&spi0 {\n\n  flash@0 { reg = 0; };\n};", "board.dts:3."),
                ("", "puts 0 nodes under &spi0"),
                (f"&qspi {{ {flash} }};", "puts 0 nodes under &spi0"),
                (f"&spi0 {{ {flash} other {{}}; }};", "puts 2 nodes"),
                ("\0\0\0\x38", "is not device tree source")):
            self.refused_early(message, self.dts(text))

    def test_what_the_emulator_would_ignore(self):
        dts = self.dts(f"&spi0 {{ {FLASH % ''} }};")
        self.refused_early("PARTS does not go with DTS", dts, "PARTS=-(a)")
        self.refused_early("cannot set id", dts, "EMU=id=c84020")


class Parameters(BoardCase):
    def test_both_modules_get_theirs_before_the_probe(self):
        self.assertEqual(self.shell(
            "cat /sys/class/mtd/mtd0/erasesize\n"
            "cat /sys/module/spi_nor/parameters/gx25_quad_program\n"
            "cd /sys/module/spi_nor_emu/parameters\n"
            "cat controller tx_width rx_width\n",
            "EMU=controller=aspeed tx_width=1",
            "CMDLINE=spi_nor.gx25_erase_64k=0 spi-nor.gx25_quad_program=1"),
            ["4096", "Y", "aspeed", "1", "4"])

    def test_first_probe_is_left_to_the_script(self):
        self.assertEqual(self.shell(
            f"cat {EMU}/attached; echo asleep=1 >{EMU}/state\n"
            f"echo 1 >{EMU}/attached\n"
            "cd /sys/kernel/debug/spi-nor\n"
            "awk '/^id/ { print $2 $3 $4 }' */params",
            "EMU=attach=0"), ["0", "c84017"])

    def test_spidev(self):
        self.assertEqual(self.shell("ls /dev | grep -c ^spidev",
                                    "EMU=driver=spidev"), ["1"])

    def test_unknown_names(self):
        self.refused_early("no parameter 'sed'. It has: attach", "EMU=sed=1")
        self.refused_early("no parameter 'erase'", "CMDLINE=spi_nor.erase=1")
        self.refused_early("give PART=", "EMU=part=gt25q05d")

    def test_bad_values(self):
        text = self.refused("check EMU", "shell", "EMU=controller=nonesuch")
        self.assertIn("nonesuch", text)
        text = self.refused("check CMDLINE", "shell",
                            "CMDLINE=spi_nor.gx25_erase_64k=maybe")
        self.assertIn("maybe", text)


class Share(BoardCase):
    def test_results_come_back_even_from_a_failure(self):
        share = self.tmp / "a, b: c"
        self.shell("echo first >/run/share/log", f"SHARE={share.name}")
        self.refused("Error 3", "shell", PART, f"SHARE={share}",
                     commands="echo second >>/run/share/log; exit 3")
        self.assertEqual((share / "log").read_text(), "first\nsecond\n")
        self.refused_early("not a directory", f"SHARE={share}/log")


class State(BoardCase):
    def test_what_outlasts_the_power_is_kept(self):
        files = "IMAGE=flash.bin", "STATE=state", "PARTS=512k(boot),-(data)"
        self.shell(
            "exec >/dev/null; printf boot >/dev/mtd0; flash_lock /dev/mtd0\n"
            f"head -c 1024 /dev/zero | tr '\\0' s >{EMU}/otp\n"
            "echo 1 >$(echo /sys/bus/spi/devices/*/gx25)/volatile_lock\n"
            "flash_unlock /dev/mtd0\n", *files)
        self.assertEqual((self.tmp / "flash.bin").read_bytes(),
                         b"boot".ljust(8 << 20, b"\xff"))
        written = (self.tmp / "state").stat().st_mtime_ns
        self.assertEqual(self.shell(
            f"grep protected {EMU}/state; head -c 4 /dev/mtd0; echo\n"
            f"tr -d '\\377' <{EMU}/otp | wc -c\n", *files),
            ["protected_start 0x0", "protected_len 0x80000", "boot", "1024"])
        self.assertEqual((self.tmp / "state").stat().st_mtime_ns, written)

    def test_otp_and_its_lock_without_an_image(self):
        (self.tmp / "state").touch()
        self.shell("printf serial | flash_otp_write -u /dev/mtd0 0\n"
                   "echo y | flash_otp_lock -u /dev/mtd0 0 1024\n",
                   "STATE=state")
        text = "\n".join(self.shell(
            "flash_otp_info -u /dev/mtd0; flash_otp_dump -u /dev/mtd0",
            "STATE=state"))
        self.assertEqual(re.findall(r"\[(\w+)\]", text),
                         ["locked", "unlocked", "unlocked"])
        self.assertIn(b"serial".hex(" "), text)

    def test_bad_files_are_left_alone(self):
        path = self.tmp / "state"
        good = {"part": "gd25q64e", "nv_sr1": "0x00", "nv_sr2": "0x00",
                "nv_sr3": "0x00", "otp": "ff" * 3072}
        for fields, message in (
                ([], "must have the keys"),
                ({**good, "nv_sr1": 4}, "nv_sr1 must be"),
                ({**good, "otp": "f"}, "otp must be"),
                ({**good, "otp": "ff"}, "this chip's has 3072"),
                ({**good, "otp": "ff" * 65536}, "too large"),
                ({**good, "part": "gt25q05d"}, "that of a gt25q05d")):
            path.write_text(json.dumps(fields))
            self.refused(message, "shell", PART, f"STATE={path}")
            self.assertEqual(json.loads(path.read_text()), fields)
        path.write_bytes(b"\xff" * 4096)
        self.refused_early("is not from make shell", "STATE=state")
        self.refused_early("the same file", "STATE=new", "IMAGE=./new")
