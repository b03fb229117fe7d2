# SPDX-License-Identifier: GPL-2.0
"""The benchmark's arithmetic, output and arguments."""

import csv
import re
import unittest
from dataclasses import replace
from xml.etree import ElementTree

import common
from gx25 import parts
from gx25.base import CHECKOUT, Error
from testing.bench import (chart, export, figures, limit, manual, plan,
                           summary, tables)
from testing.bench.case import Case, KIB, MIB, Measurement

MS = 1000000
TYPICAL = {"program": MS // 2, "erase_4k": 45 * MS, "erase_32k": 150 * MS,
           "erase_64k": 250 * MS, "erase_chip": 25000 * MS}
CHIP = Measurement(size=8 * MIB, typical=TYPICAL)
ERASE = Case("gd25q64e", "erase", 0, MIB)
STOCK = replace(ERASE, driver="stock")
USUAL = plan.usual()


def took(*times, **fields):
    return [replace(CHIP, seed=seed, elapsed=round(ms * MS),
                    asleep=round(ms * MS), **fields)
            for seed, ms in enumerate(times, 1)]


def usual_runs():
    return {case: took(*[200 if case.driver == "stock" else 100 for _ in
                         case.seeds], worst_wait=MS, apart=100 * MS)
            for case in USUAL}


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

    def test_a_page_takes_four_lines_only_where_that_is_allowed(self):
        page = Case("gd25q64e", "write", 0, 256)
        offered = replace(CHIP, sfdp_quad_program=True)
        self.assertEqual(limit.of(page, CHIP), 500000 + 20480)
        self.assertEqual(limit.of(page, offered), 500000 + 5120)
        self.assertEqual(limit.of(replace(page, driver="quad"), CHIP),
                         500000 + 5120)
        self.assertEqual(limit.of(replace(page, board_name="x1", timing="2x"),
                                  offered), 1000000 + 20480)

    def test_dtr_halves_the_clocks(self):
        read = Case("gt25q16b", "read", 0, 1000, "80")
        self.assertEqual(limit.of(read, CHIP), 25000)
        self.assertEqual(limit.of(replace(read, board_name="80-dtr"), CHIP),
                         12500)

    def test_jitter_follows_the_draws_but_not_the_commands(self):
        run = replace(CHIP, operations={"erase_4k": 256},
                      busy=256 * 54 * MS)
        self.assertAlmostEqual(
            limit.of(replace(ERASE, timing="jitter"), run) / MS, 4800)

    def test_a_wait_is_one_command_and_the_request(self):
        self.assertEqual(
            limit.of(replace(ERASE, workload="write-in-erase"), CHIP),
            250 * MS + 500000 + 20480)
        self.assertEqual(limit.of(replace(ERASE, workload="busy-write"), CHIP),
                         500000 + 20480 + 81920)


class Report(unittest.TestCase):
    def test_the_worst_part_gives_the_ratio_and_the_main_one_the_time(self):
        runs = {replace(ERASE, part="gd25q256d"): took(4400),
                ERASE: took(4040)}
        self.assertRegex(summary.table(runs)[0],
                         r"erase +n/a +4040 +1\.100 x limit\n")

    def test_a_wait_is_that_of_the_slowest_request(self):
        case = replace(ERASE, workload="busy-erase")
        self.assertRegex(
            summary.table({case: took(4000, worst_wait=275 * MS)})[0],
            r"read during erase +n/a +275 +1\.100 x limit")

    def test_two_jobs_are_compared_with_their_sum(self):
        case = replace(ERASE, workload="erase+write")
        table, = tables.of_part({case: took(1049, apart=1000 * MS)}, case.part)
        self.assertRegex(table, r"erase\+write .* 1049 +1\.049")

    def test_files_are_a_median_and_a_range(self):
        case = replace(ERASE, workload="jffs2-long", board_name="slow")
        runs = {case: took(900, 300, 310, 200, 320),
                replace(case, driver="stock"): took(155, 150, 400, 100, 160)}
        self.assertRegex(summary.table(runs)[0],
                         r"JFFS2 .* 155 +310 +2\.000 x stock")
        self.assertRegex(tables.of_part(runs, case.part)[0],
                         r" 155 +100-400 +310 +200-900 ")

    def test_spinning_without_polling_is_seen_at_any_timing(self):
        spun = [replace(run, asleep=0) for run in took(4000)]
        runs = {ERASE: took(4000), replace(ERASE, timing="2x"): spun}
        self.assertRegex(tables.of_part(runs, ERASE.part)[0], r" 100\.0\n")

    def test_a_failure_is_shown_and_gives_no_figure(self):
        runs = {ERASE: took(4000),
                STOCK: took(1) + took(1, error="does not probe")}
        self.assertIsNone(figures.over_stock(runs, ERASE))
        table, note = tables.of_part(runs, "gd25q64e")
        self.assertRegex(table, r"erase +1M +x4 +64k +ours +4000 +fails +4000")
        self.assertIn("does not probe", note)

    def test_csv_has_a_flat_row_for_each_seed(self):
        rows = list(csv.DictReader(export.as_csv(
            {ERASE: took(4010, 4020), STOCK: [Measurement(error="a, b")]}
        ).splitlines()))
        self.assertEqual(
            [(row["seed"], row["elapsed"], row["limit"], row["error"],
              row["typical_program"]) for row in rows],
            [("1", "4010000000", "4000000000", "", "500000"),
             ("2", "4020000000", "4000000000", "", "500000"),
             ("1", "0", "", "a, b", "")])

    def test_the_chart_is_drawn_from_the_results(self):
        runs = usual_runs()
        erase = replace(ERASE, sectors="4k")
        runs[erase] = took(6000)
        runs[replace(erase, driver="stock")] = took(8000)
        bars = [float(rect.get("width")) for rect in ElementTree.fromstring(
            chart.svg(runs)).findall("{*}rect[@x='235']")][1:4]
        self.assertEqual([bar / bars[0] for bar in bars], [1, 0.75, 0.5])
        del runs[erase]
        with self.assertRaisesRegex(Error, erase.name):
            chart.svg(runs)


class Plan(unittest.TestCase):
    def test_names_are_unique(self):
        names = [case.name for case in plan.cases()]
        self.assertEqual(len(names), len(set(names)))

    def test_every_usual_pattern_has_a_case(self):
        self.assertEqual([], [
            pattern for pattern in plan.EACH_DATASHEET + plan.MAIN_PART_ONLY
            if not any(plan.matches(case, [pattern]) for case in USUAL)])

    def test_the_usual_cases_fill_every_row_of_the_summary(self):
        lines = summary.table(usual_runs())[0].splitlines()[3:-1]
        self.assertEqual([line.split("  ")[0] for line in lines],
                         [row.text for row in summary.ROWS])

    def test_the_usual_parts_are_one_of_each_datasheet(self):
        self.assertEqual(
            {case.part for case in USUAL},
            {"gt25q40d", "gt25q16b", "gd25lq40c", "gd25q64e", "gd25q256d"})

    def test_any_part_can_be_chosen(self):
        part = min(parts.supported(), key=lambda part: part.size).name
        self.assertEqual({case.part for case in plan.usual(part)}, {part})

    def test_the_page_shows_every_row_in_80_columns(self):
        page = (CHECKOUT / manual.PAGE).read_text()
        self.assertLessEqual(max(map(len, page.splitlines())), 80)
        for row in summary.ROWS:
            self.assertRegex(page, rf"\n{re.escape(row.text)}  ")


class Command(common.Case):
    def test_unknown_names_are_refused(self):
        self.refused("gd25q64e", "bench", "PART=w25q128")
        self.refused("busy-erase", "bench", "ONLY=nothing")

    def test_a_csv_that_cannot_be_written_is_refused_at_once(self):
        self.refused("cannot write in", "bench", "CSV=/no/such/bench.csv")
        self.refused("not a regular file", "bench", "CSV=/")
