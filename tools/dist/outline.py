# SPDX-License-Identifier: GPL-2.0
"""Divides a C file into pieces that an earlier patch can do without.

It relies on the kernel's coding style, and does not run the preprocessor.
Names are written "function", "struct tag" and ".member".
"""

import functools
import re
from dataclasses import dataclass, field
from typing import Callable, Iterator

TOKEN = re.compile(r"""
    (?P<comment> /\*.*?\*/ | //[^\n]* )
  | ^\#(?:\\\n|/\*.*?\*/|[^\n])*
  | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
  | \w+ | -> | [=!<>]= | \S""", re.X | re.S | re.M)
TRAILER = re.compile(r"[ \t]*(/\*.*?\*/)?\n")
FILE_HEADING = re.compile(r"/\* ([\w/-]+\.c)\b")
LOCAL = re.compile(r"(?!return |goto |else )(?:\w+ )+(?:\* )*(?:const )?"
                   r"([a-z_]\w*) (?:[=;]|\[)")
ERROR_CHECK = (r"if \( (?:! |IS_ERR \( )?{0} (?:\) |< 0 )?\) "
               r"(?:return|goto) [^;]*;")

# Macros that make names from their first argument: those that they define,
# and those that they use.
PASTING = {
    "DEFINE_SHOW_ATTRIBUTE": ("{}_fops", "{}_show"),
    "DEVICE_ATTR_R[OW]": ("dev_attr_{}", "{0}_show {0}_store"),
    "ATTRIBUTE_GROUPS": ("{0}_group {0}_groups", "{}_attrs"),
    "KUNIT_ARRAY_PARAM.*": ("{}_gen_params", ""),
    "KUNIT_DEFINE_ACTION_WRAPPER|DEFINE_.*|DECLARE_.*|LIST_HEAD": ("{}", ""),
}


@dataclass(eq=False)
class Piece:
    # Its text, with the comments that belong to it.
    start: int
    end: int
    # The names in that text, apart from those in the children's.
    uses: set[str] = field(default_factory=set)
    children: list["Piece"] = field(default_factory=list)
    # It is there once something uses one of these.
    defines: set[str] = field(default_factory=set)
    # The same, for a prototype, an export or a member's initial value.
    follows: set[str] = field(default_factory=set)
    # "entry": the kernel calls it. "export". "static": local to its file.
    # "frame": there whenever its file is. "control": pointless with no body.
    # "choice": an if, whose last child is its else. "result": a function's
    # last return. "outcome": an assignment to ret that later lines look at.
    # "row": a struct in a table.
    kind: str = ""
    # The file that it includes, or whose prototypes it heads.
    file: str = ""
    # Those of its names without which its condition could still be true.
    optional: set[str] = field(default_factory=set)

    def walk(self) -> Iterator["Piece"]:
        yield self
        for child in self.children:
            yield from child.walk()


def names_in(words: list[str]) -> set[str]:
    names = set()
    for before, word in zip(["", *words], words):
        if word.startswith("#"):
            names |= names_in(re.findall(r"\w+|->|\S", word[1:]))
        elif not re.fullmatch(r"[A-Za-z_]\w*", word):
            continue
        elif before in (".", "->"):
            names.add(f".{word}")
        elif before in ("struct", "enum", "union"):
            names.add(f"{before} {word}")
        else:
            names.add(word)
    return names


class _Parser:
    """Positions are indices of words. A range excludes its stop."""

    def __init__(self, text: str, growing: frozenset[str]) -> None:
        self.text = text
        self.growing = growing
        self.tokens = [token for token in TOKEN.finditer(text)
                       if not token["comment"]]
        self.words = [token[0] for token in self.tokens]
        self.comments = {token.end(): token for token in TOKEN.finditer(text)
                         if token["comment"]}
        self.closing = {}
        opened = []
        for at, word in enumerate(self.words):
            if word in ("(", "[", "{"):
                opened.append(at)
            elif word in (")", "]", "}"):
                self.closing[opened.pop()] = at
        self.headings: list[Piece] = []

    def level(self, first: int, stop: int) -> Iterator[int]:
        """Go through a range without entering brackets."""
        while first < stop:
            yield first
            first = self.closing.get(first, first) + 1

    def after(self, word: str, first: int, stop: int) -> int:
        return next((at + 1 for at in self.level(first, stop)
                     if self.words[at] == word), stop)

    def line_start(self, offset: int) -> int:
        """Move back to the start of the line, if only indentation is there."""
        start = self.text.rfind("\n", 0, offset) + 1
        return offset if self.text[start:offset].strip() else start

    def piece(self, first: int, stop: int, kind: str = "") -> Piece:
        begin, end = self.tokens[first].start(), self.tokens[stop - 1].end()
        start = self.line_start(begin)
        trailer = TRAILER.match(self.text, end)
        if not trailer or self.text[start - 1:start] not in "\n":
            start, end = begin, end + (self.text[end] == " ")
        else:
            end = trailer.end()
            while comment := self.comments.get(start - 1):
                above = self.line_start(comment.start())
                if self.text[above - 1:above] != "\n":
                    break
                if heading := FILE_HEADING.match(comment[0]):
                    self.headings.append(
                        Piece(above, start, kind="frame", file=heading[1]))
                    break
                start = above
        return Piece(start, end, names_in(self.words[first:stop]), kind=kind)

    def with_children(self, first: int, stop: int, inside: range,
                      children: list[Piece]) -> Piece:
        piece = self.piece(first, stop)
        piece.uses = names_in(self.words[first:inside.start]
                              + self.words[inside.stop:stop])
        piece.children = children
        return piece

    def directive(self, at: int) -> Piece:
        piece = self.piece(at, at + 1)
        macro = re.match(r"#define (\w+)\W", self.words[at])
        if macro and macro[1] != "pr_fmt":
            piece.defines, piece.kind = {macro[1]}, "static"
            return piece
        included = re.match(r'#include ["<](.*)[">]', self.words[at])
        piece.uses, piece.kind = set(), "frame"
        piece.file = included[1] if included else ""
        return piece

    def divide(self, brace: int, separator: str,
               item: Callable[[int, int], Piece]) -> list[Piece]:
        """Divide what is in braces into directives and items."""
        pieces = []
        first, end = brace + 1, self.closing[brace]
        while first < end:
            if self.words[first].startswith("#"):
                pieces.append(self.directive(first))
                first += 1
                continue
            stop = self.after(separator, first, end)
            pieces.append(item(first, stop))
            first = stop
        return pieces

    def elements(self, brace: int, grows: bool) -> list[Piece]:
        """Divide an initializer, of a growing struct or an array of them."""
        if grows:
            return self.divide(brace, ",", self.growing_element)
        return self.divide(brace, ",", self.piece)

    def growing_element(self, first: int, stop: int) -> Piece:
        if self.words[first] == "{":
            piece = self.with_children(
                first, stop, range(first, self.closing[first]),
                self.elements(first, grows=True))
            piece.kind = "row"
            return piece
        piece = self.piece(first, stop)
        if self.words[first] == ".":
            piece.follows = {f".{self.words[first + 1]}"}
        return piece

    def declared(self, first: int, stop: int) -> str:
        """Return the name of a function, variable, type or member."""
        name = ""
        for at in self.level(first, stop):
            word = self.words[at]
            if word == "(" and self.words[at + 1] == "*":
                return self.words[at + 2]
            if word in ("=", ";", "[", ":") or word == "(" and \
                    name == self.words[at - 1]:
                break
            if re.fullmatch(r"(?!__)\w+", word):
                name = word
        return name

    def member(self, first: int, stop: int) -> Piece:
        piece = self.piece(first, stop)
        piece.defines = {f".{self.declared(first, stop)}"}
        return piece

    def members(self, brace: int, comment: Piece) -> list[Piece]:
        described = re.compile(r"^ \* @(\w+).*\n(?: \*(?:\t|  ).*\n)*", re.M)
        return self.divide(brace, ";", self.member) + [
            Piece(line.start(), line.end(), follows={f".{line[1]}"})
            for line in described.finditer(self.text, comment.start,
                                           comment.end)]

    def body(self, first: int, end: int) -> tuple[list[Piece], int]:
        if self.words[first] == "{":
            return self.block(first), self.closing[first] + 1
        piece, stop = self.statement(first, end, alone=True)
        return [piece], stop

    def control(self, first: int, end: int) -> tuple[Piece, int]:
        """An if, a loop or a switch. An else is a child of its if."""
        start = self.closing[first + 1] + 1
        children, stop = self.body(start, end)
        kind = "control" if children else ""
        if self.words[first] == "if" and self.words[stop] == "else":
            kind, begin = "choice", self.tokens[stop - 1].end()
            other, stop = self.body(stop + 1, end)
            children.append(Piece(begin, self.tokens[stop - 1].end(),
                                  children=other, kind="control"))
        piece = self.with_children(first, stop, range(start, stop), children)
        piece.kind = kind
        condition = " ".join(self.words[first + 1:start])
        if "| |" in condition:
            piece.optional = piece.uses
        for negated in re.findall(r"! (.*?)(?= & &|$)", condition):
            piece.optional = piece.optional | names_in(negated.split())
        return piece, stop

    def statement(self, first: int, end: int,
                  alone: bool = False) -> tuple[Piece, int]:
        """In a block, an assignment comes with the check of its result."""
        word, following = self.words[first:first + 2]
        if word.startswith("#"):
            return self.directive(first), first + 1
        if following == "(" and \
                re.fullmatch(r"if|for|while|switch|\w*for_each\w*|scoped_\w+",
                             word) and \
                self.words[self.closing[first + 1] + 1] != ";":
            return self.control(first, end)
        if word in ("case", "default"):
            stop = self.after(":", first, end)
            return self.piece(first, stop), stop
        if following == ":":
            label = self.piece(first, first + 2)
            label.defines = {word}
            return label, first + 2
        if word == "{":
            stop = self.closing[first] + 1
            return self.piece(first, stop), stop
        stop = self.after(";", first, end)
        local = LOCAL.match(" ".join(self.words[first:stop]))
        kind = ""
        if following == "=" and not alone:
            check = self.after(";", stop, end)
            if re.fullmatch(ERROR_CHECK.format(word),
                            " ".join(self.words[stop:check])):
                stop = check
            elif word == "ret":
                kind = "outcome"
        piece = self.piece(first, stop, kind)
        if local and self.after(",", first, stop) == stop:
            piece.defines = {local[1]}
        return piece, stop

    def block(self, brace: int) -> list[Piece]:
        pieces = []
        first, end = brace + 1, self.closing[brace]
        while first < end:
            piece, first = self.statement(first, end)
            pieces.append(piece)
        return pieces

    def function(self, first: int, brace: int) -> Piece:
        stop = self.closing[brace] + 1
        piece = self.with_children(first, stop, range(brace, stop),
                                   self.block(brace))
        name = self.declared(first, brace)
        inner = [each for child in piece.children for each in child.walk()]
        own = {local for each in inner for local in each.defines}
        for each in inner:
            each.defines = {f"{name}/{local}" for local in each.defines}
            each.uses = {f"{name}/{used}" if used in own else used
                         for used in each.uses}
        piece.defines = {name}
        if "int" in self.words[first:self.words.index(name, first)] and \
                re.search(r"^\treturn ", self.text[
                    piece.children[-1].start:piece.children[-1].end], re.M):
            piece.children[-1].kind = "result"
        return piece

    def macro_call(self, first: int, name: int, stop: int) -> Piece:
        piece = self.piece(first, stop)
        macro, argument = self.words[name], self.words[name + 2]
        for pattern, (defines, uses) in PASTING.items():
            if re.fullmatch(pattern, macro):
                piece.defines = set(defines.format(argument).split())
                piece.uses |= set(uses.format(argument).split())
                return piece
        if macro.startswith("EXPORT_SYMBOL"):
            piece.follows, piece.kind = {argument}, "export"
        elif macro in ("module_param", "module_param_named",
                       "MODULE_PARM_DESC", "static_assert"):
            piece.follows = set(piece.uses)
            if macro == "MODULE_PARM_DESC":
                # The parameter above, whose variable may have another name.
                above = name - self.words[name::-1].index(";") - 1
                opening, = (at for at, closing in self.closing.items()
                            if closing == above)
                piece.follows = names_in(self.words[opening:above])
            piece.follows -= {"bool", "int", "uint", "sizeof"}
        else:
            piece.kind = "entry"
        return piece

    def declaration(self, first: int, stop: int) -> Piece:
        start = first + (self.words[first] == "static")
        if self.words[start + 1] == "(" and \
                not self.words[start].startswith("__"):
            return self.macro_call(first, start, stop)
        piece = self.piece(first, stop)
        outer = [self.words[at] for at in self.level(first, stop)]
        text = " ".join(outer)
        if tag := re.fullmatch(r"((struct|union|enum) ?\w*) (\{ )?(__\w+ )*;",
                               text):
            brace = self.after("{", first, stop) - 1
            if tag[1] in self.growing and tag[3]:
                piece = self.with_children(first, stop, range(brace, stop),
                                           self.members(brace, piece))
            piece.defines = {tag[1]} - {"enum"}
            if tag[2] == "enum":
                piece.defines |= {self.words[at + 1] for at in range(
                    brace, stop) if self.words[at] in ("{", ",")} - {"}"}
            piece.kind = "static"
            return piece
        name = {self.declared(first, stop)}
        if "= {" in text:
            brace = self.after("=", first, stop)
            grows = bool(names_in(self.words[first:brace]) & self.growing)
            piece = self.with_children(first, stop, range(brace, stop),
                                       self.elements(brace, grows))
        if outer[0] == "extern" or \
                "(" in outer and not {"=", "typedef"} & {*outer}:
            piece.follows = name | {
                self.declared(at + 1, stop) for at in self.level(first, stop)
                if self.words[at] == ","}
        else:
            piece.defines = name
        return piece

    def file(self) -> list[Piece]:
        pieces = []
        first, end = 0, len(self.words)
        while first < end:
            if self.words[first].startswith("#"):
                pieces.append(self.directive(first))
                first += 1
                continue
            last = next(at for at in self.level(first, end)
                        if self.words[at] == ";" or self.words[at] == "{"
                        and self.words[at - 1] == ")")
            stop = self.closing.get(last, last) + 1
            if self.words[last] == "{":
                pieces.append(self.function(first, last))
            else:
                pieces.append(self.declaration(first, stop))
            if self.words[first] == "static":
                pieces[-1].kind = "static"
            first = stop
        return pieces + self.headings


@functools.cache
def pieces(text: str, growing: frozenset[str]) -> list[Piece]:
    """The structs in growing are divided into members; others stay whole."""
    return _Parser(text, growing).file()
