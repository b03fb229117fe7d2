# SPDX-License-Identifier: GPL-2.0
"""The benchmark's arithmetic, verdicts and arguments."""

import unittest
from dataclasses import replace

import common
from testing.bench import figures, limit, plan, tables, targets
from testing.bench.case import Case, KIB, MIB, Measurement

MS = 1000000
TYPICAL = {"program": MS // 2, "erase_4k": 45 * MS, "erase_32k": 150 * MS,
           "erase_64k": 250 * MS, "erase_chip": 25000 * MS}
CHIP = Measurement(size=8 * MIB, typical=TYPICAL)
ERASE = Case("gd25q64e", "erase", 0, MIB)
STOCK = replace(ERASE, driver="stock")


def took(ms, **fields):
    return replace(CHIP, elapsed=ms * MS, asleep=ms * MS, **fields)


class Limit(unittest.TestCase):
    def erase_ms(self, start, length, **times):
        return limit.erase_time(start, length, 8 * MIB,
                                {**TYPICAL, **times}) / MS

    def test_erase_takes_the_cheapest_exact_cover(self):
        self.assertEqual(self.erase_ms(0, MIB), 16 * 250)
        self.assertEqual(self.erase_ms(32 * KIB, 64 * KIB), 2 * 150)
        self.assertEqual(self.erase_ms(4 * KIB, 184 * KIB),
                         14 * 45 + 2 * 150 + 250)
        self.assertEqual(self.erase_ms(0, 64 * KIB, erase_64k=301 * MS), 300)

    def test_chip_erase_counts_only_if_whole_and_cheaper(self):
        self.assertEqual(self.erase_ms(0, 8 * MIB), 25000)
        self.assertEqual(self.erase_ms(0, 8 * MIB - 64 * KIB), 127 * 250)
        self.assertEqual(self.erase_ms(0, 8 * MIB, erase_chip=40000 * MS),
                         128 * 250)

    def test_a_page_is_its_busy_time_and_its_clocks(self):
        page = Case("gd25q64e", "write", 0, 256)
        self.assertEqual(limit.of_job(page, CHIP), 500000 + 5120)
        self.assertEqual(limit.of_job(replace(page, lines=1, timing="2x"),
                                      CHIP), 1000000 + 20480)

    def test_dtr_halves_the_clocks(self):
        read = Case("gt25q16b", "read", 0, 1000, mhz=80)
        self.assertEqual(limit.of_job(read, CHIP), 25000)
        self.assertEqual(limit.of_job(replace(read, dtr=True), CHIP), 12500)

    def test_jitter_follows_the_draws_but_not_the_commands(self):
        run = replace(CHIP, operations={"erase_4k": 256},
                      busy=256 * 54 * MS)
        self.assertAlmostEqual(
            limit.of_job(replace(ERASE, timing="jitter"), run) / MS, 4800)


class Report(unittest.TestCase):
    def missed(self, runs):
        return [verdict.text for verdict in targets.judge(runs)
                if verdict.misses]

    def test_a_target_is_missed_just_past_its_bound(self):
        self.assertEqual(self.missed({ERASE: took(4199)}), [])
        self.assertEqual(self.missed({ERASE: took(4201)}),
                         ["erase, write / limit"])
        self.assertEqual(self.missed({ERASE: took(4100), STOCK: took(3900)}),
                         ["any workload / stock"])

    def test_every_file_system_writer_is_held_to_stock(self):
        workloads = {case.workload for case in plan.cases()
                     if case.on_file_system}
        self.assertEqual(workloads, {"ubifs", "ubifs-long", "jffs2",
                                     "jffs2-gc", "jffs2-long"})
        for workload in workloads:
            with self.subTest(workload):
                runs = {
                    replace(STOCK, workload=workload):
                        took(2000, aftermath=1000 * MS),
                    replace(ERASE, workload=workload):
                        took(2000, aftermath=949 * MS)}
                self.assertEqual(self.missed(runs),
                                 ["... up to the last fsync"])

    def test_erases_left_for_later_count(self):
        for workload in "ubifs", "ubifs-long", "jffs2", "jffs2-gc":
            with self.subTest(workload):
                runs = {replace(STOCK, workload=workload): took(1000),
                        replace(ERASE, workload=workload):
                            took(1051, aftermath=500 * MS)}
                self.assertEqual(self.missed(runs), ["any workload / stock"])

    def test_either_driver_is_charged_for_the_erases_it_owes(self):
        def ratio(ours, stock, **settings):
            case = replace(ERASE, workload="jffs2-gc", **settings)
            return figures.evened_over_stock({
                case: took(1000, clean_blocks=ours),
                replace(case, driver="stock"): took(1000, clean_blocks=stock),
            }, case)

        self.assertEqual(ratio(5, 5), 1)
        self.assertEqual(ratio(4, 6), 1.5)
        self.assertEqual(ratio(6, 5), 0.8)
        self.assertEqual(ratio(4, 5, sectors="4k", timing="2x"), 1.09)

    def test_long_workloads_fill_the_partition_twice(self):
        self.assertEqual(
            {(case.workload, case.payload / case.length)
             for case in plan.cases() if case.workload.endswith("-long")},
            {("ubifs-long", 2), ("jffs2-long", 4)})

    def test_spinning_without_polling_is_seen(self):
        self.assertEqual(self.missed({ERASE: replace(took(4000), asleep=0)}),
                         ["CPU awake to wait, %"])

    def test_a_failure_is_shown_and_gives_no_figure(self):
        runs = {ERASE: took(4000), STOCK: took(1, error="does not probe")}
        self.assertIsNone(figures.over_stock(runs, ERASE))
        table, note = tables.of_part(runs, "gd25q64e")
        self.assertRegex(table, r"erase 1M +4 +64K +4000 +fails +4000 ")
        self.assertIn("does not probe", note)

    def test_names_are_unique(self):
        names = [case.name for case in plan.cases()]
        self.assertEqual(len(names), len(set(names)))


class Command(common.Case):
    def test_unknown_names_are_refused(self):
        self.refused("gd25q64e", "bench", "PART=w25q128")
        self.refused("busy-erase", "bench", "ONLY=nothing")
