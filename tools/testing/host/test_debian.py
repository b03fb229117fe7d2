# SPDX-License-Identifier: GPL-2.0
"""The choice of Debian's kernel packages, on an apt database of our own."""

import os
import shutil
import unittest
from unittest import mock

from common import Case
from gx25.base import Error
from testing.runner import debian

# The day after an update: the meta-package still names the older kernel.
PACKAGES = (
    ("linux-headers-6.12-amd64", "1", "linux-headers-6.12.1-amd64"),
    ("linux-headers-6.12.1-amd64", "1", "linux-headers-6.12.1-common"),
    ("linux-headers-6.12.2-amd64", "2", "linux-headers-6.12.2-common"),
    ("linux-headers-6.12.3-cloud-amd64", "3", "linux-headers-6.12.3-common"),
    ("linux-headers-6.12.3-rt-amd64", "3", "linux-headers-6.12.3-common-rt"),
)


@unittest.skipUnless(shutil.which("apt-cache"), "needs apt")
class KernelPackages(Case):
    def setUp(self):
        super().setUp()
        root = self.tmp
        (root / "status").write_text("".join(
            f"Package: {name}\nStatus: install ok installed\n"
            f"Architecture: all\nVersion: {version}\nDepends: {needs}\n"
            "Description: -\n\n" for name, version, needs in PACKAGES))
        (root / "apt.conf").write_text(
            f'Dir "{root}"; Dir::State::status "{root}/status";')
        environment = mock.patch.dict(os.environ,
                                      APT_CONFIG=str(root / "apt.conf"))
        environment.start()
        self.addCleanup(environment.stop)

    def test_a_kernel_that_is_not_signed_yet_is_found(self):
        self.assertEqual(debian._kernel_packages("6.12", "2"),
                         ["linux-headers-6.12.2-amd64=2",
                          "linux-image-6.12.2-amd64-unsigned=2",
                          "linux-headers-6.12.2-common=2"])

    def test_other_versions_and_flavours_are_no_substitute(self):
        with self.assertRaisesRegex(Error, "no amd64 kernel of version 3"):
            debian._kernel_packages("6.12", "3")
