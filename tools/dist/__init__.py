# SPDX-License-Identifier: GPL-2.0
"""The forms in which gx25 is handed out: patches, modules and a package."""
