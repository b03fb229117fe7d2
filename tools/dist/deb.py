# SPDX-License-Identifier: GPL-2.0
"""The DKMS package."""

import getpass
import socket
import tempfile
import time
from pathlib import Path

from gx25 import overlay, packages, versions
from gx25.base import CHECKOUT, attempt, run, update
from . import series

NAME = "gx25-dkms"
BUILD_SCRIPT = "tools/dist/build-modules.sh"
TEMPLATES = CHECKOUT / "tools/dist/debian"


def _version() -> str:
    """Return a version that grows with each commit."""
    done = attempt(["git", "log", "-1", "--format=%ct"], cwd=CHECKOUT)
    seconds = time.time() if done.returncode else int(done.stdout)
    return time.strftime("0.%Y%m%d.%H%M%S", time.gmtime(seconds))


def _maintainer() -> str:
    user = getpass.getuser()
    name, address = series.identity() or \
        (user, f"{user}@{socket.gethostname()}")
    return f"{name} <{address}>"


def _contents(version: str) -> dict[str, bytes]:
    values = {"@VERSION@": version, "@MAINTAINER@": _maintainer(),
              "@SOURCES@": " | ".join(f"linux-source-{each}"
                                      for each in versions.tested())}

    def filled(name: str) -> bytes:
        text = (TEMPLATES / name).read_text()
        for key, value in values.items():
            text = text.replace(key, value)
        return text.encode()

    sources = [path for name, path in overlay.files().items()
               if not name.startswith("Documentation/")]
    sources += [versions.LIST, *sorted(CHECKOUT.glob("patches/core/*.patch"))]
    sources += [CHECKOUT / name for name in (
        BUILD_SCRIPT, "tools/dist/Kbuild", "tools/configure", "Kconfig")]
    top = f"usr/src/gx25-{version}"
    return {
        **{f"{top}/{path.relative_to(CHECKOUT)}": path.read_bytes()
           for path in sources},
        f"{top}/dkms.conf": filled("dkms.conf"),
        # DKMS keeps a stock module that has no version to compare with ours.
        f"usr/share/dkms/modules_to_force_install/{NAME}":
            b"gx25_version-override\n",
        f"usr/share/doc/{NAME}/copyright": (CHECKOUT / "COPYING").read_bytes(),
        # A binary package's control file cannot have the SPDX comment.
        "DEBIAN/control": filled("control").partition(b"\n")[2],
        "DEBIAN/postinst": filled("postinst"),
        "DEBIAN/prerm": filled("prerm"),
    }


def build(output: Path) -> Path:
    """Write the package into a directory, and return its path."""
    packages.require("dpkg", "git")
    version = _version()
    package = output / f"{NAME}_{version}_all.deb"
    with tempfile.TemporaryDirectory() as directory:
        root = Path(directory)
        for name, data in _contents(version).items():
            update(root / name, data)
        for path in root, *root.rglob("*"):
            runs = path.is_dir() or path.read_bytes().startswith(b"#!")
            path.chmod(0o755 if runs else 0o644)
        output.mkdir(parents=True, exist_ok=True)
        run(["dpkg-deb", "--root-owner-group", "--build", root, package])
    return package


def main(argv: list[str]) -> int:
    package = build(CHECKOUT / "build")
    print(f"Install the package with: apt install {package}")
    return 0
