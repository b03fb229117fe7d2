# SPDX-License-Identifier: GPL-2.0
"""The top-level Kconfig, as tools/configure resolves it."""

import re

from common import Case
from gx25 import kernel, source
from gx25.base import CHECKOUT, attempt, update

GX25 = "CONFIG_MTD_SPI_NOR_GX25"
MANAGED_IO = f"{GX25}_MANAGED_IO"
ERASE_SUSPEND = f"{GX25}_ERASE_SUSPEND"
EMULATOR = "CONFIG_SPI_NOR_EMU"
DISTRIBUTION = "MODULES=y PRINTK=y SPI_MASTER=y MTD_SPI_NOR=m"


class Configure(Case):
    def configure(self, *settings, kernel_has=DISTRIBUTION):
        update(self.tmp / "include/config/auto.conf", "".join(
            f"CONFIG_{each}\n" for each in kernel_has.split()).encode())
        conf = kernel.build(source.select()).path / "scripts/kconfig/conf"
        return attempt([CHECKOUT / "tools/configure", conf, self.tmp,
                        *settings])

    def gives(self, wanted, *settings, **options):
        done = self.configure(*settings, **options)
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertCountEqual(done.stdout.splitlines(), wanted)

    def refuses(self, text, *settings):
        done = self.configure(*settings)
        self.assertNotEqual(done.returncode, 0, done.stdout)
        self.assertIn(text, done.stdout)

    def test_defaults_even_where_the_kernel_has_all_its_tests(self):
        self.gives([f"{GX25}=y", f"{MANAGED_IO}=y", f"{EMULATOR}=m"],
                   kernel_has=f"{DISTRIBUTION} KUNIT=m KUNIT_ALL_TESTS=m")

    def test_options(self):
        self.gives([f"{GX25}=y", f"{EMULATOR}=m"], f"{MANAGED_IO}=n")
        self.gives([f"{GX25}=y", f"{MANAGED_IO}=y", f"{ERASE_SUSPEND}=y"],
                   f"{ERASE_SUSPEND}=y", f"{EMULATOR}=n")

    def test_provisioning_is_off_unless_asked_for(self):
        kernel_has = f"{DISTRIBUTION} DEBUG_FS=y"
        defaults = [f"{GX25}=y", f"{MANAGED_IO}=y", f"{EMULATOR}=m"]
        provision = f"{GX25}_PROVISION=y"
        self.gives(defaults, kernel_has=kernel_has)
        self.gives([*defaults, provision], provision, kernel_has=kernel_has)
        self.refuses(f"{provision} cannot be had", provision)

    def test_unmet_dependencies(self):
        self.refuses(f"{ERASE_SUSPEND}=y cannot be had",
                     f"{GX25}=n", f"{ERASE_SUSPEND}=y")
        self.refuses("KUNIT_TEST=m cannot be had", f"{GX25}_KUNIT_TEST=m")
        self.refuses(f"{EMULATOR}=y cannot be had", f"{EMULATOR}=y")

    def test_typing_mistakes(self):
        self.refuses("is not an option", f"{GX25}_MANAGEDIO=n")
        self.refuses("must be y, m or n", f"{MANAGED_IO}=off")

    def test_every_dependency_is_declared(self):
        """Kconfig takes a symbol that it does not know for n."""
        text = "".join(path.read_text() for path in (
            CHECKOUT / "Kconfig", *(CHECKOUT / "drivers").rglob("Kconfig")))
        conditions = re.findall(r"^\t(?:depends on|default) (.*)", text, re.M)
        self.assertEqual(set(re.findall(r"[A-Z]\w+", " ".join(conditions)))
                         - set(re.findall(r"^config (\w+)", text, re.M)),
                         set())
