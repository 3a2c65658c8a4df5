"""Rules of the user's own: reading their file, and sending them to another process."""

import dataclasses
import pickle
import re
import sys
import traceback
from pathlib import Path

from tsuriai_kernels.elements.rule_code import RuleCode

from ...base.errors import InputError, at
from .registry import RULES, Rule, own_rules, register


def run_rules_file(path: Path) -> None:
    """Run a Python file that defines rules. It may import the files beside it."""
    before = own_rules()
    with at(path):
        if not path.is_file():
            raise InputError("there is no such file; check the name and the folder.")
        sys.path.append(str(path.resolve().parent))
        try:
            # Unlike an import, this writes no bytecode, which a quick edit could leave stale.
            scope = {"__name__": "<rules>", "__file__": str(path)}
            exec(compile(path.read_bytes(), path, "exec"), scope)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [f"line {frame.lineno}" for frame in frames if frame.filename == str(path)]
            cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}."
            raise InputError(str(cause), *lines[-1:]) from None
        if own_rules() == before:
            raise InputError('it defines no rule; put @rule("a-name") above its function.')


def own_rules_in(text: str) -> list[Rule]:
    """Return the user's rules that a model's or a campaign's text names in quotes."""
    return [rule for rule in own_rules() if re.search(f'"{re.escape(rule.name)}[":]', text)]


def are_all_defined(model: str) -> bool:
    """Return whether a model's text names only rules that are known here."""
    return all(name in RULES for name in re.findall(r'\brule = "([^":]*)', model))


def packed(rules: list[Rule]) -> bytes:
    """Return rules with all their code, for a process that has none of their files."""
    from numba import cloudpickle

    def copied(rule: Rule) -> Rule:
        functions = {key: item for key, item in vars(rule).items() if callable(item)}
        return dataclasses.replace(rule, **{k: RuleCode(f).function for k, f in functions.items()})

    return cloudpickle.dumps([copied(rule) for rule in rules])


def adopt(rules: bytes) -> None:
    """Define the rules that a campaign sent to this worker, unless they are here already."""
    for rule in pickle.loads(rules):
        if rule.name not in RULES or RULES[rule.name].fingerprint != rule.fingerprint:
            register(rule)
