# SPDX-License-Identifier: GPL-2.0
"""The test runner must not mistake any kind of failure for success."""

import contextlib
import io
import os
import shutil
import subprocess
from unittest import mock

from common import Case
from gx25 import guest, modules
from gx25.base import CHECKOUT, Error
from testing.runner import ktap
from testing.runner.results import Results, Skipped, Task, run_tasks, selected

SUITE = """KTAP version 1
1..1
    KTAP version 1
    # Subtest: suite
    1..3
    ok 1 plain
    ok 2 absent # SKIP no such part
        KTAP version 1
        # Subtest: each
        ok 1 first
        {0} 2 second part
    {0} 3 each
{1} 1 suite
"""


def failures(console):
    return [name for name, _ in ktap.parse(console).failures]


class Parser(Case):
    def test_counts_the_innermost_tests(self):
        results = ktap.parse(SUITE.format("ok", "ok"))
        self.assertEqual((results.passed, results.skipped, results.failures),
                         (3, 1, []))

    def test_failure_counts_once(self):
        self.assertEqual(failures(SUITE.format("not ok", "not ok")),
                         ["suite.each.second part"])

    def test_suite_that_fails_by_itself(self):
        self.assertEqual(failures(SUITE.format("ok", "not ok")), ["suite"])

    def test_suite_that_is_cut_short(self):
        console = SUITE.format("ok", "ok").removesuffix("ok 1 suite\n")
        self.assertEqual(failures(console), ["suite did not finish"])

    def test_task_without_tests_fails(self):
        tasks = [Task("good", lambda: Results(passed=2)),
                 Task("empty", Results), Task("broken", lambda: 1 / 0)]
        with contextlib.redirect_stdout(io.StringIO()) as output:
            self.assertEqual(run_tasks(tasks), 1)
        self.assertTrue(output.getvalue().endswith("\n2 passed, 2 failed\n"))

    def test_skipped_task_says_why(self):
        def skip():
            raise Skipped("no such machine")
        with contextlib.redirect_stdout(io.StringIO()) as output:
            self.assertEqual(run_tasks([Task("far", skip)]), 0)
        self.assertRegex(output.getvalue(), "^SKIP far: .*\n  no such machine")


class Selection(Case):
    QUICK = [Task("io/64k", Results), Task("lock/64k", Results)]
    ALL = [*QUICK, Task("io/4k", Results), Task("soak/64k", Results)]

    def names(self, only):
        with mock.patch.dict(os.environ, ONLY=only):
            return [task.name for task in selected(self.QUICK, self.ALL)]

    def test_a_pattern_keeps_to_the_commands_own_tasks(self):
        self.assertEqual(self.names(""), ["io/64k", "lock/64k"])
        self.assertEqual(self.names("*/64k io/*"), ["io/64k", "lock/64k"])

    def test_any_task_can_be_named(self):
        self.assertEqual(self.names("io/* soak/*"), ["io/64k", "soak/64k"])

    def test_no_match_lists_every_task(self):
        with self.assertRaisesRegex(Error, "soak/64k"):
            self.names("sock")


class KernelReports(Case):
    REPORT = ("WARNING: suspicious RCU usage\n6.1.195 #1\n-----\n"
              "lib/maple_tree.c:860 suspicious usage!\n\nCall Trace:\n"
              " [<60>] ? mas_find+0x1/0x2\n [<61>] ? {}+0xc2/0x120\n")

    def test_only_the_one_from_umls_fork_is_dropped(self):
        umls = self.REPORT.format("force_flush_all")
        ours = self.REPORT.format("gx25_read")
        self.assertEqual(guest.UML_FORK_REPORT.sub("", ours + umls + ours),
                         ours + ours)


class Console(Case):
    def test_is_drained_however_slowly_it_is_read(self):
        with subprocess.Popen(["seq", "1000000"],
                              stdout=subprocess.PIPE) as writer:
            lines = guest._console_lines(writer.stdout, live=False)
            self.assertEqual(b"1\n", next(lines))
            self.assertEqual(0, writer.wait(timeout=60))
            self.assertEqual(b"1000000\n", list(lines)[-1])


class Guest(Case):
    def boot(self, commands, **options):
        return guest.boot(modules.for_uml("64k"),
                          guest.Job(["sh", "-c", commands], **options))

    def test_hang(self):
        outcome = self.boot("sleep 999", time_travel=False, timeout=1)
        self.assertIn("stopped", outcome.problem)

    def test_death(self):
        self.assertIn("died", self.boot("busybox poweroff -f").problem)

    def test_status(self):
        self.assertIn("status 3", self.boot("exit 3").problem)

    def test_kernel_report(self):
        outcome = self.boot("echo '<3>BUG: KASAN: staged' >/dev/kmsg")
        self.assertIn("KASAN", outcome.problem)

    def test_failed_command_or_violation_fails_a_case(self):
        outcome = self.boot(f"""
            . {guest.script("test.sh")}
            good() {{ create_chip gt25q05d; }}
            command_fails() {{ good; false; true; }}
            violates() {{
                new_chip gt25q05d
                echo asleep=1 >$EMU/state
                head -c 1 /dev/mtd0 || true
            }}
            run good; run command_fails; run violates""")
        self.assertEqual(failures(outcome.console),
                         ["command_fails", "violates"])


class Packages(Case):
    """need-packages, with stand-ins for the programs that it calls."""

    def need(self, uid, *packages):
        for name, body in ("id", f"echo {uid}"), ("apt-get", 'echo "$*" >&2'):
            (self.tmp / name).write_text(f"#!/bin/sh\n{body}\n")
            (self.tmp / name).chmod(0o755)
        (self.tmp / "env").symlink_to(shutil.which("env"))
        return subprocess.run([CHECKOUT / "tools/need-packages", *packages],
                              env={"PATH": self.tmp}, capture_output=True,
                              text=True)

    def test_root_installs_what_is_missing(self):
        done = self.need(0, "env", "flex", "mtd-utils")
        self.assertEqual(done.returncode, 0)
        self.assertIn("--no-install-recommends flex mtd-utils\n", done.stderr)

    def test_user_is_told_the_one_command(self):
        done = self.need(1000, "flex", "mtd-utils")
        self.assertEqual(done.returncode, 1)
        self.assertEqual(done.stderr.splitlines()[1:], [
            "  sudo sh -c 'apt-get update && apt-get install "
            "--no-install-recommends flex mtd-utils'"])

    def test_nothing_missing_is_silent(self):
        done = self.need(1000, "env")
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))
