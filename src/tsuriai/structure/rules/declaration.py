"""How a hysteresis rule declares itself."""

import keyword
import re
from collections.abc import Callable, Mapping, Sequence
from types import FunctionType
from typing import TypeVar, get_args

from tsuriai_kernels.elements.branches import STATE_SLOTS, Spring
from tsuriai_kernels.layout import PARAMETER_SLOTS

from ...base.errors import InputError, at, unknown
from ..parameter import Material, Parameter, as_parameters
from .registry import Crack, Figures, Roughness, Rule, register

_Turn = TypeVar("_Turn", bound=Callable[..., None])

# What a spring has already: in the kernels, in a model, and as an oscillator.
_TAKEN = {*(Spring.dtype().names or ()), "work", "corner_drift"}
_TAKEN_KEYS = re.compile(
    r"rule|limit_(drift|exponent|eta|table)|fatigue|by_motion|(support|initial|keeps)_stiffness"
    r"|model_.*|copy|dict|json|replace|record|periods?|strength|ductility|damping(_model)?|step"
    r"|threads|crack_ratio|yield_stiffness_ratio"
)


def rule(
    name: str,
    *,
    parameters: Mapping[str, Parameter | float | None] | None = None,
    state: Sequence[str] = (),
    state_by_side: Sequence[str] = (),
    crack: Crack | None = None,
    falls: bool = True,
    bend: Callable[[Figures], tuple[float, float]] | None = None,
    keeps_strength: bool = False,
    roughness: Roughness = "chaotic",
    check: Callable[[Figures], str | None] | None = None,
    on_support: Callable[[Figures], bool] | None = None,
    opensees: Callable[[Figures], list[Material]] | None = None,
    opensees_lacks: Callable[[Figures], str | None] | None = None,
    opensees_note: str | None = None,
    japanese: str | None = None,
) -> Callable[[_Turn], _Turn]:
    """Declare a function `turn(spring, drift, direction)` as a hysteresis rule (復元力特性).

    It is called when the spring stands at `drift` (m) and its branch does not hold in `direction`
    (±1), because the branch ends there or holds only the other way. It sets the next branch. A
    spring starts on its elastic line, which ends at the skeleton's first corner.

    Parameters
    ----------
    name : str
        What a spring gives as its `rule`. A rule of your own may be defined again.
    parameters : dict, optional
        Up to 8 keys of its springs, each with its default or a `Parameter`.
    state, state_by_side : sequence of str, optional
        The numbers that it remembers, which start at zero; 16 at most. One that is kept by side is
        a pair, indexed by `side_of(direction)`.
    crack : {"never", "optional", "always"}, optional
        Whether its springs have a crack point. By default they may, if its code reads one.
    falls : bool, default True
        Whether `post_yield` may be negative.
    bend : function, optional
        Takes a spring, and returns the drift past yield at which a push changes its slope once
        more, and the slope from there. The closed forms and plots then know that skeleton.
    keeps_strength : bool, default False
        Whether its strength is always the skeleton's, so that a collapse is known beforehand.
    roughness : {"smooth", "jagged", "chaotic"}, default "chaotic"
        What a small change of strength can do to a peak drift: little, a jump of some per cent, or
        anything. The search for a ductility is the slower the rougher the rule.
    check : function, optional
        Takes a spring, and returns why it cannot be used, or None.
    on_support : function, optional
        Takes a spring, and returns whether a spring in series only stretches its skeleton. Without
        it, `support_stiffness` is refused.
    opensees : function, optional
        Takes a spring, and returns the OpenSees materials that in parallel are it, each as a name
        and a list of arguments. Without it, an export is refused.
    opensees_lacks : function, optional
        Takes a spring, and returns what those materials leave out, or None.
    opensees_note : str, optional
        A sentence on a smaller difference, of which an export warns.
    japanese : str, optional
        Its name in Japanese tables.

    Returns
    -------
    function
        A decorator, which returns `turn` as it is.
    """
    if (
        not isinstance(name, str)
        or not re.fullmatch(r"[^\W\d][\w-]*", name)
        or name != name.lower()
    ):
        raise InputError(
            "a rule needs a name of small letters, digits and hyphens, as in "
            f'@rule("my-bilinear"), not {getattr(name, "__name__", name)!r}.'
        )

    def declare(turn: _Turn) -> _Turn:
        with at(f"the {name} rule"):
            declared = Rule(
                name=name,
                turn=getattr(turn, "py_func", turn),
                parameters=as_parameters(parameters or {}),
                state=(state,) if isinstance(state, str) else tuple(state),
                state_by_side=(
                    (state_by_side,) if isinstance(state_by_side, str) else tuple(state_by_side)
                ),
                declared_crack=crack,
                falls=falls,
                bend=bend,
                keeps_strength=keeps_strength,
                roughness=roughness,
                check=check,
                on_support=on_support,
                opensees=opensees,
                opensees_lacks=opensees_lacks,
                opensees_note=opensees_note,
                japanese=japanese,
            )
            _check(declared)
            register(declared, built_in=turn.__module__.startswith(f"{__package__}."))
        return turn

    return declare


def _check(declared: Rule) -> None:
    if not isinstance(declared.turn, FunctionType) or declared.turn.__code__.co_argcount != 3:
        raise InputError("it must be a function turn(spring, drift, direction).")
    if declared.declared_crack not in (None, *get_args(Crack)):
        raise unknown("crack", declared.declared_crack, get_args(Crack))
    if declared.roughness not in get_args(Roughness):
        raise unknown("roughness", declared.roughness, get_args(Roughness))
    _check_names(declared)


def _check_names(declared: Rule) -> None:
    names = [*declared.parameters, *declared.state, *declared.state_by_side]
    for name in names:
        if not re.fullmatch(r"[a-zA-Z]\w*", str(name), re.ASCII) or keyword.iskeyword(name):
            raise InputError(f"{name!r} cannot follow `spring.`; choose a plain name.")
        taken = name in _TAKEN or (name in declared.parameters and _TAKEN_KEYS.fullmatch(name))
        if taken or names.count(name) > 1:
            raise InputError(f"a spring has a {name} already; choose another name.")
    if len(declared.parameters) > PARAMETER_SLOTS:
        raise InputError(f"it has more than {PARAMETER_SLOTS} parameters; make some constants.")
    room = STATE_SLOTS - 2  # two are for its work
    if len(declared.state) + 2 * len(declared.state_by_side) > room:
        raise InputError(f"its state has more than {room} numbers; keep fewer.")
