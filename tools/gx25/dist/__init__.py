# SPDX-License-Identifier: GPL-2.0
"""The forms in which gx25 is handed out, and machines to test them on."""
