# SPDX-License-Identifier: GPL-2.0
"""What the series leaves out of a file that a later patch completes."""

import unittest

from dist import cut
from gx25.base import Error

HEAD = "/* A file. */\n\n"


def without(names, text, growing=()):
    stage = cut.Stage(set(names.split()), wanted={"top"},
                      growing=frozenset(growing))
    return cut.c_files({"a.c": HEAD + text}, stage)["a.c"].removeprefix(HEAD)


def function(*lines):
    body = "".join(f"\t{line}\n" if line else "\n" for line in lines)
    return f"int top(void)\n{{\n{body}}}\n"


class Statements(unittest.TestCase):
    def becomes(self, before, after):
        self.assertEqual(without("later", function(*before)), function(*after))

    def test_call_takes_its_comment_its_check_and_its_variable(self):
        self.becomes(["int ret;", "", "/* Why. */", "ret = later();",
                      "if (ret)", "\treturn ret;", "", "return now();"],
                     ["return now();"])

    def test_check_that_serves_an_earlier_call_stays(self):
        self.becomes(["ret = now();", "if (!ret)", "\tret = later();",
                      "if (ret)", "\treturn ret;", "return 1;"],
                     ["ret = now();", "if (ret)", "\treturn ret;",
                      "return 1;"])

    def test_first_call_of_a_chain(self):
        self.becomes(["ret = later();", "if (!ret)", "\tret = now();",
                      "return ret;"], ["ret = now();", "return ret;"])

    def test_last_call_is_taken_to_succeed(self):
        self.becomes(["now();", "return later();"], ["now();", "return 0;"])

    def test_else_takes_the_place_of_its_if(self):
        self.becomes(["if (later())", "\tfast();", "else", "\tslow();",
                      "return 0;"], ["slow();", "return 0;"])

    def test_condition_that_could_hold_anyway_is_refused(self):
        for condition in "!later()", "ret || later()":
            with self.assertRaisesRegex(Error, "a.c:5: .* its meaning"):
                without("later", function(f"if ({condition})",
                                          "\treturn 1;", "return 0;"))


class Definitions(unittest.TestCase):
    def test_each_comes_with_its_first_use(self):
        helpers = ("#define TWO 2\n\n/* Doubles. */\nstatic int later(int n)\n"
                   "{\n\treturn TWO * n;\n}\n\n")
        whole = helpers + function("later(1);", "return 0;")
        self.assertEqual(without("", whole), whole)
        self.assertEqual(without("later", whole),
                         function("return 0;"))

    def test_members_and_rows(self):
        text = ("/**\n * struct part - one\n * @id: its ID\n * @time: how\n"
                " *\tlong\n */\nstruct part {\n\tint id;\n\tint time;\n};\n\n"
                "static struct part parts[] = {\n"
                "\t{ .id = 1, .time = 5 },\n\t{ .id = later },\n};\n\n")
        use = function("return parts[0].id;")
        self.assertEqual(
            without("later .time", text + use, ["struct part"]),
            "/**\n * struct part - one\n * @id: its ID\n */\n"
            "struct part {\n\tint id;\n};\n\n"
            "static struct part parts[] = {\n\t{ .id = 1 },\n};\n\n" + use)

    def test_makefile_lists_only_what_is_there(self):
        self.assertEqual(
            cut.makefile("d/Makefile", "m-y := a.o b.o\n# More\nm-y += c.o\n"
                         "obj-m += m.o\nobj-m += tests/\n",
                         {"d/b.c", "d/c.c", "d/tests/Makefile"}),
            "m-y := a.o\nobj-m += m.o\n")
