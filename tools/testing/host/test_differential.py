# SPDX-License-Identifier: GPL-2.0
"""No board passes the differential test for want of things to compare."""

from common import Case
from testing.suites.differential import ESSENTIALS, surprises

STOCK = ESSENTIALS
OURS = {*ESSENTIALS, "gx25"}
DECLINED = {*ESSENTIALS, "says-why"}
BOARD = "ideal bare gd25q64e x1"


class Surprises(Case):
    def test_none(self):
        self.assertEqual(surprises("6.12", BOARD, STOCK, OURS), [])

    def test_new_decline(self):
        self.assertEqual(surprises("6.12", BOARD, STOCK, DECLINED),
                         ["gx25 declines it"])

    def test_expected_decline_must_be_logged(self):
        board = "ideal bare gd25q64b x1"
        self.assertEqual(surprises("6.12", board, STOCK, DECLINED), [])
        self.assertEqual(surprises("6.12", board, STOCK, STOCK),
                         ["gx25 declines it silently"])

    def test_another_vendors_chip_is_taken(self):
        self.assertEqual(
            surprises("6.12", "ideal bare w25q64 x1", STOCK, OURS),
            ["gx25 takes it"])

    def test_both_drivers_fail_alike(self):
        self.assertEqual(
            surprises("6.12", BOARD, STOCK - {"write"}, OURS - {"write"}),
            ["gx25 fails write", "stock fails write"])

    def test_a_fault_of_stock_does_not_excuse_gx25(self):
        self.assertEqual(surprises("6.12", "ideal bare gd25q64e x4", set(),
                                   OURS - {"read"}), ["gx25 fails read"])
