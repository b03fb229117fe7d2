# SPDX-License-Identifier: GPL-2.0
"""REPORT= of make shell, with a report that first-contact.sh has just made."""

import contextlib
import io
import os
import re
import subprocess
from unittest import mock

from common import Case, ENV, make_command
from gx25.base import CHECKOUT, Error
from gx25.report import Report

# Not quite a GD25LQ05C: it has a byte of its own in the SFDP, a lock that the
# boot loader has widened, and other times.
CHIP = ("PART=gd25lq05c", "EMU=attach=0 tx_width=1 rx_width=1 program_us=1500 "
        "erase_4k_us=90000 erase_32k_us=400000 erase_64k_us=700000")
LOOK = """cd /sys/bus/spi/devices/spi*
cat spi-nor/jedec_id gx25/family gx25/status; md5sum <spi-nor/sfdp
grep ^nv_sr /sys/kernel/debug/spi-nor-emu/0/state
"""
QUALIFY = f"""set -e
cd /sys/kernel/debug/spi-nor-emu/0
printf U | dd of=sfdp bs=1 seek=32 conv=notrunc status=none
echo nv_sr1=0xe4 sr1=0x68 >state
echo 1 >attached
{LOOK}
echo @@
echo erase | sh "{CHECKOUT}/tools/first-contact.sh" --qualify /dev/mtd0
"""


def shell(commands, *args):
    done = subprocess.run(make_command("-s", "shell", *args), env=ENV,
                          input=commands, capture_output=True, text=True,
                          timeout=1800)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Twin(Case):
    @classmethod
    def setUpClass(cls):
        cls.looks, cls.text = shell(QUALIFY, *CHIP).split("@@\n")

    def file(self, data):
        path = self.tmp / "report.txt"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return path

    def read(self, data):
        with contextlib.redirect_stderr(io.StringIO()), \
                mock.patch.dict(os.environ, PART=""):
            report = Report(self.file(data))
        return (report.part.name, report.sfdp, report.parameters(),
                [str(line) for line in report.lines.values()])

    def unsummed(self, pattern, replacement):
        return re.sub(r"^end .*", "end", self.changed(pattern, replacement),
                      flags=re.M)

    def changed(self, pattern, replacement):
        text, count = re.subn(pattern, replacement, self.text, count=1,
                              flags=re.M)
        self.assertEqual(count, 1, pattern)
        return text

    def line_of(self, start):
        return 1 + self.text[:self.text.rindex(f"\n{start}") + 1].count("\n")

    def test_twin_from_a_mail(self):
        mail = "Hello,\r\n" + "".join(
            f"> {line}\r\n" for line in self.text.splitlines()) + "Thanks"
        looks, erase_us = shell(
            f"{LOOK}echo @@; flash_unlock /dev/mtd0\n"
            "cd /sys/kernel/debug/spi-nor/*\n"
            "echo erase 0 4096 >gx25_trial; cat gx25_trial\n",
            f"REPORT={self.file(mail)}").split("@@\n")
        self.assertEqual(looks, self.looks)
        self.assertIn("68 00", looks)
        self.assertIn("nv_sr1 0xe4", looks)
        # Each of the two measurements is up to a sixteenth short.
        self.assertTrue(75000 < int(erase_us) <= 90000, erase_us)

    def test_faults_carry_over(self):
        text = self.unsummed("^check volatile .*", "check volatile FAIL")
        text = re.sub(r"(?m)^(time erase_64k) \d+ \d+", r"\1 1000 9000", text)
        faults = shell("cat /sys/kernel/debug/spi-nor-emu/0/faults",
                       f"REPORT={self.file(text)}").splitlines()
        for fault in "no_volatile 1", "mirrored 0", "slow_percent 900":
            self.assertIn(fault, faults)

    def test_other_ways_to_save_it(self):
        expected = self.read(self.text)
        self.assertEqual(expected[0], "gd25lq05c")
        summary = self.text[self.text.index("gx25-qualification"):]
        for form in (summary, "\ufeff" + summary, summary.rstrip(),
                     self.text.encode("utf-16"),
                     b"Gr\xfc\xdfe\n" + self.text.encode(),
                     self.text.replace(" ", "\xa0"),
                     self.text + self.text.replace("\n", "\n> "),
                     *(self.text.replace("\n", end) for end in (
                         "\r", "\r\r\n", "\n\n", " \n\t", "=20\n", "\n>> "))):
            self.assertEqual(self.read(form), expected)

    def test_damage_is_named_by_its_line(self):
        for text, start, message in (
                (self.changed("^id c8", "id g8"), "id ", "six hexadecimal"),
                (self.changed(r"^(sfdp 010 .*)..$", r"\1"), "sfdp 010",
                 "16 bytes"),
                (self.changed("^sfdp 020.*\n", ""), "sfdp 020", "is missing"),
                (self.changed("^status 68 ", "status "), "status 6", "three"),
                (self.changed("^stored", "status"), "stored", "already has"),
                (self.changed("^time program", "tme program"), "time program",
                 "no line of a summary"),
                (self.changed("^status 68 00 00", ""), "end", "no line 'st"),
                (self.changed("^status 68", "status 6c"), "end", "checksum"),
                (self.changed("^end .*", ""), "verdict", "cut off"),
                (self.unsummed("^size .*", "size 4096"), "size 6", "the size"),
                (self.unsummed("^id .*", "id ef4017"), "id ", "PART=")):
            with self.assertRaisesRegex(
                    Error, f", line {self.line_of(start)}: .*{message}"):
                self.read(text)

        with self.assertRaisesRegex(Error, "a second summary"):
            self.read(self.text + self.changed("^status 68", "status 6c"))

    def test_other_files(self):
        plain = self.text[:self.text.index("== qualification")]
        self.refused("--qualify", "shell", f"REPORT={self.file(plain)}")
        self.refused("absent", "shell", f"REPORT={self.tmp}/absent")
