# SPDX-License-Identifier: GPL-2.0
"""The three tables of parts agree, and PART= and PARTS= are read rightly."""

import re
import unittest
from collections import Counter

from gx25 import partitions, parts
from gx25.base import CHECKOUT, Error
from gx25.parts import KIB, MIB


def manual_rows():
    """Return the first table of the parts page, a dict for each row."""
    text = (CHECKOUT / "Documentation/parts.rst").read_text()
    head, body = re.search(r":header: (.*?)\n\n(.*?)\n\n", text, re.S).groups()
    return [dict(zip(head.split(", "), line.strip().split(", "), strict=True))
            for line in body.splitlines()]


def parts_in(row):
    return [parts.find(name)[0] for name in row["Parts"].split()]


def emulator_entry(part):
    table = (CHECKOUT / parts.EMULATOR_TABLE).read_text()
    return re.search(rf'\.pub\.name = "{part.name}".*?\n\t\}}', table, re.S)[0]


def compatibles(text):
    return set(re.findall(r"\b(?:giantec|gigadevice),g[dt]\w+", text))


def driver_tables():
    return "".join(path.read_text() for path in parts.vendor_tables())


class Tables(unittest.TestCase):
    maxDiff = None

    def test_manual_lists_the_emulators_supported_parts(self):
        self.assertCountEqual(
            [part for row in manual_rows() for part in parts_in(row)],
            parts.supported())

    def test_manual_has_their_ids_and_sizes(self):
        for row in manual_rows():
            sizes = sorted(part.size for part in parts_in(row))
            self.assertEqual(row["JEDEC IDs"].split(), sorted(
                {part.jedec_id for part in parts_in(row)}))
            self.assertEqual(row["Size"], " to ".join(dict.fromkeys(
                parts.size_text(size) for size in (sizes[0], sizes[-1]))))

    def test_manual_has_their_features(self):
        for row in manual_rows():
            for part in parts_in(row):
                entry = emulator_entry(part)
                self.assertEqual(
                    (row["Taken by"] == "name", row["OTP"] == "no",
                     row["OTP"].endswith("read-only")),
                    (".pub.compatible" in entry, "OTP_DOUBTFUL" in entry,
                     "OTP_READABLE" in entry), part.name)

    def test_each_name_has_a_binding_and_an_alias(self):
        named = compatibles("".join(map(emulator_entry, parts.supported())))
        bindings = CHECKOUT / "patches/docs/0003-dt-bindings.patch"
        self.assertEqual(compatibles(driver_tables()), named)
        self.assertEqual(compatibles(bindings.read_text()), named)
        self.assertCountEqual(
            re.findall(r'MODULE_ALIAS\("spi:(\w+)"', driver_tables()),
            [name.split(",")[1] for name in named])

    def test_driver_has_the_ids_of_those_parts(self):
        self.assertEqual(set(parts.partnames()),
                         {part.jedec_id for part in parts.supported()})

    def test_driver_has_the_sizes_of_those_parts(self):
        entries = re.findall(
            r"_ID\(0x(..), 0x(..), 0x(..)\).*?\.size = SZ_(\d+)([KM]),",
            driver_tables(), re.S)
        self.assertEqual(
            {("".join(id_bytes), f"{count} {unit}iB")
             for *id_bytes, count, unit in entries},
            {(part.jedec_id, parts.size_text(part.size))
             for part in parts.supported()})

    def test_driver_has_the_stock_partnames(self):
        stock = {part.jedec_id: set() for part in parts.supported()}
        for part in parts.supported():
            stock[part.jedec_id].update(
                re.findall(r'stock_name = "(\w+)"', emulator_entry(part)))
        self.assertEqual(parts.partnames(), stock)

    def test_each_datasheet_has_one_representative(self):
        from_datasheet = {part.name for row in manual_rows()
                          if row["Evidence"] == "datasheet"
                          for part in parts_in(row)}
        counts = Counter(part.family for part in parts.representatives())
        self.assertEqual(set(counts.values()), {1})
        self.assertLessEqual({part.family for part in parts.supported()
                              if part.name in from_datasheet}, set(counts))

    def test_no_entry_is_missed_or_there_twice(self):
        table = (CHECKOUT / parts.EMULATOR_TABLE).read_text()
        self.assertEqual(len({part.name for part in parts.emulated()}),
                         table.count(".pub.name ="))


class Names(unittest.TestCase):
    def taken(self, name, *spellings):
        for text in spellings:
            self.assertEqual(parts.find(text)[0].name, name, text)

    def test_every_part_by_name_and_by_id(self):
        for part in parts.supported():
            self.assertEqual(parts.find(part.name.upper()), [part])
            self.assertIn(part, parts.find(part.jedec_id))

    def test_jedec_id(self):
        self.taken("gd25q64e", "c84017", "C8 40 17", "0xc84017", "0XC84017",
                   "c8:40:17", "0xC8, 0x40, 0x17", "C8h 40h 17h", " c84017\n",
                   "c8 40 17 c8 40 17")

    def test_partname(self):
        self.taken("gd25q64e", "gd25q64", "GD25Q64")
        self.taken("gd25q256d", "gd25q256")

    def test_order_code(self):
        self.taken("gd25q64e", "GD25Q64ESIG", "GD25Q64EWIGR", "gd25q64etjs")
        self.taken("gd25q256d", "GD25Q256DYIG", "GD25Q256DFIRY")
        self.taken("gd25lq05c", "GD25LQ05CEEG", "GD25LQ05CT2GR")
        self.taken("gt25q16b", "GT25Q16B-UGLI-TR", "GT25Q16B-UWSLI")
        self.taken("gt25q40d", "GT25Q40D-UEDLIE-TR")

    def test_unknown(self):
        for text in ("c840", "c840170", "ef4018", "gd25", "gd25q6", "q64",
                     "gd25q64ex", "gd25q640", "GD25Q64SIG", ".*", " "):
            with self.assertRaisesRegex(Error, "is not known", msg=text):
                parts.find(text)

    def test_look_alike_is_not_taken_for_its_relative(self):
        for text in "gd25q64b", "GD25Q64BSIG":
            with self.assertRaisesRegex(Error, "gd25q64b .* not a supported"):
                parts.find(text)


class Partitions(unittest.TestCase):
    def parse(self, text):
        return [(each.name, each.offset, each.size, each.read_only)
                for each in partitions.parse(text, parts.find("gd25q64e")[0])]

    def test_spellings(self):
        for text in ("512k(boot)ro,3m(kernel),-(ubi)",
                     " 512K (boot) ro, 3M(kernel) , - (ubi)",
                     "512KiB(boot)ro,3 MB(kernel),4608k(ubi)",
                     "0x80000@0(boot)ro,3145728@512k(kernel),-@0x380000(ubi)"):
            self.assertEqual(self.parse(text), [
                ("boot", 0, 512 * KIB, True),
                ("kernel", 512 * KIB, 3 * MIB, False),
                ("ubi", 3584 * KIB, 4608 * KIB, False)], text)

    def test_mistakes_are_named(self):
        for text, message in (
                ("512k", "partition 1, '512k', is not SIZE"),
                ("512k(boot", "is not SIZE"),
                ("1m(a),", "partition 2, '', is not SIZE"),
                ("1m(a) 1m(b)", "has '1m(b)' after its name"),
                ("1m(a);-(b)", "only 'ro' or a comma"),
                ("1.5m(a)", "the size '1.5m'"),
                ("010k(a)", "the size '010k'"),
                ("(a)", "the size ''"),
                ("1m@top(a)", "the offset 'top'"),
                ("1m()", "needs a name"),
                ("1m(boot loader)", "needs a name"),
                ("0(a)", "is empty"),
                ("4m(a),5m(b)", "'5m(b)', ends at 9 MiB, beyond gd25q64e"),
                ("-(a),1m(b)", "starts at 8 MiB, where nothing is left"),
                (",".join(["64k(a)"] * 33), "has 33 partitions"),
                (f"1m({'a' * 1024})", "too long")):
            with self.assertRaisesRegex(Error, re.escape(message)):
                self.parse(text)
