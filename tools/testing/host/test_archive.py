# SPDX-License-Identifier: GPL-2.0
"""Downloading a kernel source, with an apt and a signed mirror of our own."""

import hashlib
import os
import shutil
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from common import snapshot
from gx25 import archive
from gx25.base import Error, run, update

PACKAGE = "linux-source-9.9"
CONTROL = (f"Package: {PACKAGE}\nVersion: 1\nArchitecture: all\n"
           "Maintainer: - <tests@example.invalid>\nDescription: -\n")


@unittest.skipUnless(shutil.which("apt-get"), "needs apt")
class Download(unittest.TestCase):
    def setUp(self):
        # Neither apt's sources nor the cache can have a space in their paths.
        self.tmp = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.tmp.chmod(0o755)
        self.system = self.tmp / "system"
        self.mirror = self.tmp / "mirror"
        (self.tmp / "keys").mkdir(mode=0o700)
        self.enterContext(mock.patch.dict(
            os.environ, APT_CONFIG=str(self.system / "apt.conf"),
            XDG_CACHE_HOME=str(self.tmp), GNUPGHOME=str(self.tmp / "keys")))
        self.enterContext(mock.patch.object(archive, "progress"))
        self.enterContext(mock.patch.object(archive, "KEYRING",
                                            self.tmp / "keyring.gpg"))
        self.addCleanup(run, ["gpgconf", "--kill", "gpg-agent"])
        for name in "trusted", "stranger":
            run(["gpg", "--batch", "--passphrase=", "--quick-generate-key",
                 name, "ed25519"])
        run(["gpg", "--output", archive.KEYRING, "--export", "trusted"])

        update(self.tmp / "deb/DEBIAN/control", CONTROL.encode())
        update(self.tmp / f"deb/usr/src/{PACKAGE}.tar.xz", b"the source")
        self.mirror.mkdir()
        run(["chmod", "-R", "755", self.tmp / "deb"])
        run(["dpkg-deb", "--build", self.tmp / "deb", self.mirror / "a.deb"])
        for suite in "bookworm", *archive.SUITES:
            self.publish(suite)
        self.publish("vendor", origin="Vendor", mirror=self.tmp / "vendor")
        self.set_up_system((self.tmp / "vendor", "vendor"),
                           (self.mirror, "bookworm"))

    def publish(self, suite, package=False, key="trusted", origin="Debian",
                mirror=None):
        deb = (self.mirror / "a.deb").read_bytes()
        index = (f"{CONTROL}Filename: a.deb\nSize: {len(deb)}\n"
                 f"SHA256: {hashlib.sha256(deb).hexdigest()}\n") * package
        top = (mirror or self.mirror) / "dists" / suite
        name = "main/binary-amd64/Packages"
        index = f"Package: other\nVersion: 1\nArchitecture: all\n\n{index}"
        update(top / name, index.encode())
        update(top / "Release", (
            f"Origin: {origin}\nLabel: {origin}\nSuite: {suite}\n"
            "Date: Thu, 01 Jan 2015 00:00:00 UTC\n"
            "Architectures: amd64\nComponents: main\nSHA256:\n"
            f" {hashlib.sha256(index.encode()).hexdigest()} {len(index)} "
            f"{name}\n").encode())
        run(["gpg", "--yes", "--local-user", key, "--output", "InRelease",
             "--clearsign", "Release"], top)

    def set_up_system(self, *sources):
        """A system that is set against other suites, and has no lists yet."""
        for name, text in {
            "apt.conf":
                f'Dir "{self.system}"; Dir::State::status "/dev/null";\n'
                'APT::Architecture "amd64"; APT::Architectures { "amd64"; };\n'
                'APT::Default-Release "bookworm";\n'
                'Acquire::AllowInsecureRepositories "true";\n'
                f'APT::Update::Post-Invoke {{ "echo >>{self.system}/ran"; }};',
            "etc/apt/preferences":
                "Package: *\nPin: release a=sid\nPin-Priority: -1\n",
            "etc/apt/sources.list": "".join(
                f"deb [signed-by={archive.KEYRING}] file:{path} {suite} main\n"
                for path, suite in sources),
        }.items():
            update(self.system / name, text.encode())
        for name in "etc/apt/apt.conf.d", "var/lib/apt/lists", "var/cache/apt":
            (self.system / name).mkdir(parents=True, exist_ok=True)

    def download(self):
        before = snapshot(self.system)
        try:
            return archive.tarball("9.9").read_bytes()
        finally:
            self.assertEqual(snapshot(self.system), before)

    def refused(self, text):
        self.assertRaisesRegex(Error, text, self.download)
        self.assertEqual(os.listdir(self.tmp / "gx25/downloads"),
                         [f"{PACKAGE}.tar.xz.lock"])

    def test_it_is_downloaded_once(self):
        self.publish("sid", package=True)
        self.assertEqual(self.download(), b"the source")
        shutil.rmtree(self.mirror)
        self.assertEqual(self.download(), b"the source")

    def test_on_a_system_that_has_lists(self):
        self.publish("sid", package=True)
        run(["apt-get", "update"])
        self.assertEqual(self.download(), b"the source")

    def test_one_working_suite_is_enough(self):
        self.publish(archive.SUITES[0], package=True)
        shutil.rmtree(self.mirror / "dists" / archive.SUITES[1])
        self.assertEqual(self.download(), b"the source")

    def test_version_that_has_left_the_archive(self):
        self.refused(f"{PACKAGE} has left Debian's archive")

    def test_missing_suite_is_not_taken_for_that(self):
        shutil.rmtree(self.mirror / "dists/sid")
        self.refused(f"cannot look for {PACKAGE}")

    def test_suite_signed_by_a_stranger(self):
        self.publish("sid", package=True, key="stranger")
        self.refused("not signed")

    def test_package_that_is_not_the_signed_one(self):
        self.publish("sid", package=True)
        deb = self.mirror / "a.deb"
        deb.write_bytes(deb.read_bytes()[::-1])
        self.refused(f"cannot download {PACKAGE}")

    def test_system_that_is_not_debian(self):
        self.set_up_system((self.tmp / "vendor", "vendor"))
        self.refused("no mirror of Debian")
