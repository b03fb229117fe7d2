# SPDX-License-Identifier: GPL-2.0
"""The layers test finds what it is for, in objects that have such a fault."""

from common import Case
from gx25.base import run, update
from testing.suites import layers


class Layers(Case):
    def failures(self, calls):
        """Each object has one function, named like it, that calls another."""
        for name, callee in calls.items():
            function = name.rpartition("/")[2]
            code = f"void {function}(void) {{}}"
            if callee:
                code = (f"void {callee}(void);"
                        f"void {function}(void) {{ {callee}(); }}")
            update(self.tmp / f"{name}.c", code.encode())
            run(["gcc", "-c", "-o", f"{name}.o", f"{name}.c"], self.tmp)
        listing = self.tmp / "module.mod"
        listing.write_text("".join(f"{name}.o\n" for name in calls))
        uses = layers.read_uses(listing, self.tmp)
        return dict(layers.check_layers(uses).failures)

    def test_downward_calls_pass(self):
        self.assertEqual(self.failures({"top": "low", "chip/low": None}), {})

    def test_upward_call(self):
        self.assertEqual(
            self.failures({"top": None, "chip/low": "top"}),
            {"calls go only downward": "chip/low.o uses top of top.o"})

    def test_cycle_within_a_layer(self):
        failures = self.failures({"chip/a": "b", "chip/b": "c", "chip/c": "a"})
        self.assertEqual(list(failures), ["no cycle"])
        self.assertCountEqual(failures["no cycle"].splitlines(), [
            "chip/a.o uses b of chip/b.o", "chip/b.o uses c of chip/c.o",
            "chip/c.o uses a of chip/a.o"])

    def test_no_calls_at_all(self):
        self.assertEqual(list(self.failures({"top": None, "chip/low": None})),
                         ["the objects use each other"])
