"""Every message in the source and the templates has its Japanese, and none of that is left over."""

import ast
import re
import string
import tomllib
from collections import Counter
from functools import cache

import jinja2
import pytest
from jinja2 import nodes

from support import ROOT
from tsuriai.base.phrases import Phrase, joined, verbatim
from tsuriai.motion.suites import sample_files
from tsuriai.output import console  # noqa: F401 (it registers the respelling)
from tsuriai.output.words import japanese, language, split_unit
from tsuriai.structure.model_file import example_files

SOURCE = ROOT / "src" / "tsuriai"
# The calls that take messages, and the places of those among their arguments.
CALLS = {"Phrase": [0], "progress": [0], "Table": [0], "storey_table": [0], "finish": [1, 2]}
TABLE_METHODS = {"add", "name", "words"}
TEMPLATE_CALLS = {"t": 0, "picture": 1}
ANY = "\0"  # stands for the part of a heading that is only known when the program runs


def has_words(text):
    """Tell English from symbols, such as Qfu or pSa."""
    return bool(
        re.search(
            r"\b([a-z]{3,}|[A-Za-z]{4,}|of|to|in|at|by|on|no|or|is)\b", re.sub(r"{[^}]*}", "", text)
        )
    )


def texts(node, assigned, seen=()):
    """Yield each string that an expression may be."""
    match node:
        case ast.Constant(value=str(text)):
            yield text
        case ast.JoinedStr(values=parts):
            yield "".join(p.value if isinstance(p, ast.Constant) else ANY for p in parts)
        case ast.IfExp():
            yield from texts(node.body, assigned, seen)
            yield from texts(node.orelse, assigned, seen)
        case ast.Subscript(value=ast.Dict() | ast.Name()):
            yield from texts(node.value, assigned, seen)
        case ast.Dict():
            for item in node.values:
                yield from texts(item, assigned, seen)
        case ast.Name(id=name) if name not in seen:
            for item in assigned.get(name, []):
                yield from texts(item, assigned, (*seen, name))


def assignments(statements):
    found = {}
    for node in statements:
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            found.setdefault(node.targets[0].id, []).append(node.value)
    return found


def message_arguments(call, in_output):
    name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
    is_column = in_output and name in TABLE_METHODS and len(call.args) > 1
    places = (
        [0]
        if is_column
        else CALLS.get(name, [])
        if in_output or name in ("Phrase", "progress")
        else []
    )
    yield from (call.args[place] for place in places if place < len(call.args))
    yield from (keyword.value for keyword in call.keywords if keyword.arg == "heading")


def python_messages(tree, in_output):
    constants = assignments(tree.body)
    for top in tree.body:
        for scope in top.body if isinstance(top, ast.ClassDef) else [top]:
            inside = list(ast.walk(scope))
            if isinstance(scope, ast.AnnAssign) and isinstance(scope.value, ast.Call):
                keywords = {keyword.arg for keyword in scope.value.keywords}
                # Its name heads a column, unless it is an energy, whose table words its own.
                if keywords & {"table", "heading"} == {"table"} and top.name != "Energy":
                    yield scope.target.id.replace("_", " ")
            assigned = constants | assignments(inside)
            for call in (node for node in inside if isinstance(node, ast.Call)):
                for argument in message_arguments(call, in_output):
                    yield from texts(argument, assigned)


def template_texts(node):
    if isinstance(node, nodes.Const):
        yield node.value
    elif isinstance(node, nodes.CondExpr):
        yield from template_texts(node.expr1)
        yield from template_texts(node.expr2)
    elif isinstance(node, nodes.Concat):
        yield "".join(part.value if isinstance(part, nodes.Const) else ANY for part in node.nodes)


@cache
def scan():
    """Return the file of each message, and every string that could become a message."""
    messages, strings = {}, set()
    for path in [*SOURCE.rglob("*.py"), *(ROOT / "kernels").rglob("*.py")]:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        messages |= dict.fromkeys(python_messages(tree, "output" in path.parts), path.name)
        for node in ast.walk(tree):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                strings.add(node.value)
            elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
                strings.add(node.target.id.replace("_", " "))  # a declared field heads a column
    for path in SOURCE.rglob("*.html.jinja"):
        tree = jinja2.Environment().parse(path.read_text(encoding="utf-8"))
        strings |= {node.value for node in tree.find_all(nodes.Const) if type(node.value) is str}
        for call in tree.find_all(nodes.Call):
            place = TEMPLATE_CALLS.get(getattr(call.node, "name", None))
            if place is not None and place < len(call.args):
                messages |= dict.fromkeys(template_texts(call.args[place]), path.name)
    for path in (*example_files().values(), *sample_files().values()):
        about = path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
        messages[about] = path.name
        strings.add(about)
    messages = {split_unit(text)[0]: file for text, file in messages.items()}
    return messages, {split_unit(text)[0] for text in strings}


def test_every_message_has_its_japanese():
    missing = [
        f'"{text}" = ""  # {file}'
        for text, file in scan()[0].items()
        if has_words(text) and ANY not in text and text not in japanese()
    ]
    assert not missing, "\n" + "\n".join(missing)


def test_no_japanese_is_left_over():
    messages, strings = scan()
    patterns = [re.escape(m).replace(ANY, ".*") for m in messages if ANY in m and m.strip("\0 ")]
    unused = [
        key for key in japanese().keys() - strings if not re.fullmatch("|".join(patterns), key)
    ]
    assert not unused, "\n" + "\n".join(unused)


def test_no_warning_or_note_is_a_plain_string():
    plain = [
        f"{path.name}:{node.lineno}"
        for path in SOURCE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and (getattr(node.func, "id", None) or getattr(node.func, "attr", None)) in ("warn", "note")
        and isinstance(node.args[0], ast.Constant | ast.JoinedStr)
    ]
    assert not plain, f"give these a Phrase: {plain}"


def test_no_phrase_has_two_translations():
    files = (SOURCE / "output" / "japanese").glob("*.toml")
    keys = Counter(key for path in files for key in tomllib.loads(path.read_text("utf-8")))
    assert [key for key, count in keys.items() if count > 1] == []


def test_the_japanese_has_the_same_values_and_is_whole_in_cp932():
    def fields(text):
        return {name for _, name, _, _ in string.Formatter().parse(text) if name}

    for english, text in japanese().items():
        assert fields(text) == fields(english), english
        "".join(c for c in text if c not in english).encode("cp932")
        assert "\\" not in text.encode("cp932", "tsuriai-respell").decode("cp932"), text


def test_a_phrase_is_translated_where_it_is_shown():
    phrase = joined([Phrase("storey {numbers}", numbers=2), verbatim("frame")], ", ")
    with language("ja"):
        assert (str(phrase), phrase.english) == ("2 層、frame", "storey 2, frame")
        assert f"{Phrase('drift [mm]')}" == "層間変形 [mm]"
    assert str(phrase) == "storey 2, frame"
    with pytest.raises(ValueError, match="unknown language"), language("fr"):
        pass
