# SPDX-License-Identifier: GPL-2.0
"""The benchmark's arithmetic, verdicts, output and arguments."""

import csv
import re
import unittest
from dataclasses import replace
from xml.etree import ElementTree

import common
from gx25 import parts
from gx25.base import CHECKOUT, Error
from testing.bench import (chart, export, figures, limit, manual, plan, tables,
                           targets)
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
    def missed(self, runs):
        return [verdict.target.text for verdict in targets.judge(runs)
                if verdict.misses]

    def summary(self, runs):
        return targets.summary(runs, list(targets.judge(runs)))[0]

    def test_a_target_is_missed_just_past_its_bound(self):
        self.assertRegex(self.summary({ERASE: took(4199)}),
                         r"erase .* 1\.050 x limit +1\.05 met")
        self.assertRegex(self.summary({ERASE: took(4201)}),
                         r"erase .* 1\.050 x limit +1\.05 MISSED")

    def test_the_worst_part_is_judged_and_the_main_one_shown(self):
        runs = {replace(ERASE, part="gd25q256d"): took(4400),
                ERASE: took(4040)}
        self.assertRegex(self.summary(runs),
                         r"erase +n/a +4040 +1\.100 x limit +1\.05 MISSED")

    def test_one_command_has_no_slack(self):
        case = replace(ERASE, workload="busy-erase")
        self.assertEqual(
            self.missed({case: took(4000, worst_wait=250 * MS + 81920)}), [])
        self.assertEqual(
            self.missed({case: took(4000, worst_wait=250 * MS + 81921)}),
            ["read during erase"])

    def test_two_jobs_are_held_to_their_sum(self):
        case = replace(ERASE, workload="erase+write")
        self.assertEqual(self.missed({case: took(1049, apart=1000 * MS)}), [])
        self.assertEqual(self.missed({case: took(1051, apart=1000 * MS)}),
                         ["two jobs together"])

    def test_files_are_a_median_and_a_range(self):
        case = replace(ERASE, workload="jffs2-long", board_name="slow")
        text = self.summary({
            case: took(900, 300, 310, 200, 320),
            replace(case, driver="stock"): took(155, 150, 400, 100, 160)})
        self.assertRegex(text, r"JFFS2 .* 155 +310 +2\.000 x stock +none\n"
                         r"\.\.\. range over seeds +100-400 +200-900\n")

    def test_spinning_without_polling_is_seen(self):
        spun = [replace(run, asleep=0) for run in took(4000)]
        self.assertEqual(self.missed({ERASE: spun}), ["both, CPU awake"])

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

    def test_the_usual_cases_judge_every_target(self):
        self.assertEqual([v.target for v in targets.judge(usual_runs())],
                         list(targets.TARGETS))

    def test_the_usual_parts_are_one_of_each_datasheet(self):
        self.assertEqual(
            {case.part for case in USUAL},
            {"gt25q40d", "gt25q16b", "gd25lq40c", "gd25q64e", "gd25q256d"})

    def test_any_part_can_be_chosen(self):
        part = min(parts.supported(), key=lambda part: part.size).name
        self.assertEqual({case.part for case in plan.usual(part)}, {part})

    def test_the_page_shows_every_target_in_80_columns(self):
        page = (CHECKOUT / manual.PAGE).read_text()
        self.assertLessEqual(max(map(len, page.splitlines())), 80)
        for target in targets.TARGETS:
            self.assertRegex(page, rf"\n{re.escape(target.text)}  ")


class Command(common.Case):
    def test_unknown_names_are_refused(self):
        self.refused("gd25q64e", "bench", "PART=w25q128")
        self.refused("busy-erase", "bench", "ONLY=nothing")

    def test_a_csv_that_cannot_be_written_is_refused_at_once(self):
        self.refused("cannot write in", "bench", "CSV=/no/such/bench.csv")
        self.refused("not a regular file", "bench", "CSV=/")
