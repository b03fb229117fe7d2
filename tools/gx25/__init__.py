# SPDX-License-Identifier: GPL-2.0
"""Installing gx25, building it, and running it on an emulated chip."""
