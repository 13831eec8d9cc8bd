"""`eval`, of one sum or of many."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Union, overload

from ._program import Error, Run, flags, run, run_all
from ._result import Result, Steps
from ._text import Text

if TYPE_CHECKING:
    from typing_extensions import Unpack

Basis = Literal["constants", "polygamma", "mzv"]
Many = Union[list[Any], tuple[Any, ...], Iterator[Any]]


class Options(TypedDict, total=False):
    start: int | None
    set: Mapping[Any, object] | None
    basis: Basis
    terms: int | str
    constants: Sequence[object]
    long_search: bool
    deep: bool
    kernel: str | None
    jobs: int | None
    progress: bool


def cores() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    allotted = os.environ.get("SLURM_CPUS_PER_TASK", "")
    return max(1, min(allowed, int(allotted))) if allotted.isdecimal() else allowed


def texts(constants: Sequence[object]) -> list[str]:
    return [Text(each).text for each in ([constants] if isinstance(constants, str) else constants)]


def derivation(arguments: list[str]) -> Steps:
    return Steps(run(["eval", "--steps", *arguments]).json().get("steps", []))


class Question:
    """One call of the command."""

    def __init__(self, x: object, values: Mapping[Any, object], options: list[str]) -> None:
        self.given = Text(x)
        if self.given.text == "-":
            raise Error("`-` is not a sum")
        settings = [f"{self.given.letter(letter)}={Text(value).text}" for letter, value in values.items()]
        self.arguments = ["--format=json", "--forms", *options, *flags(set=settings), "--", self.given.text]
        self.run = Run(["eval", *self.arguments])

    def result(self) -> Result:
        symbols = {name: symbol for symbol, name in self.given.letters.items()}
        return Result(self.run.json(), self.run.notes, symbols, functools.partial(derivation, self.arguments))


def all_results(questions: list[Question]) -> list[Result]:
    """The first bad sum raises its error, which carries the results of the others."""
    results: list[Result | Error] = []
    for question in questions:
        try:
            results.append(question.result())
        except Error as error:
            results.append(error)
    for i, each in enumerate(results):
        if isinstance(each, Error):
            first = Error(f"item {i}: {each}")
            first.results = results
            raise first
    return [each for each in results if isinstance(each, Result)]


@overload
def eval(x: Many, digits: int = 50, **options: Unpack[Options]) -> list[Result]: ...  # type: ignore[overload-overlap]
@overload
def eval(x: object, digits: int = 50, **options: Unpack[Options]) -> Result: ...
def eval(
    x: object,
    digits: int = 50,
    *,
    start: int | None = None,
    set: Mapping[Any, object] | None = None,
    basis: Basis = "constants",
    terms: int | str = "auto",
    constants: Sequence[object] = (),
    long_search: bool = False,
    deep: bool = False,
    kernel: str | None = None,
    jobs: int | None = None,
    progress: bool = True,
) -> Result | list[Result]:
    """The formula and the value of a sum, an integral or a constant.

    Args:
        x: Text in any spelling, or a SymPy `Sum`, `Integral` or expression. A bare summand is summed over
            its index. A list of them runs in parallel, and gives a list of results.
        digits: Significant digits of the value.
        start: The first index of a bare summand, 1 by default. It is the command's `--from`.
        set: Values of letters, as `{"t": "1/3"}`. The other letters stay in the formula.
        basis: The constants that the formula is written in.
        terms: How many terms the direct sum adds explicitly.
        constants: Further constants for the search, where no theorem applies.
        long_search: Lets that search take minutes.
        deep: Derives the tables that take minutes, and keeps them in the cache.
        kernel: The vector instructions for long sums. The default is the best that the processor has.
        jobs: Threads. The default is all the cores that are allowed.
        progress: Whether long work reports on stderr. Notes on how a text was read always appear there.

    Raises:
        Error: For bad input, such as a divergent sum.
    """
    options = flags(digits=digits, basis=basis, terms=terms, long_search=long_search, kernel=kernel)
    options += flags(constant=texts(constants), deep=deep, **{"from": start})
    if not isinstance(x, (list, tuple, Iterator)):
        question = Question(x, set or {}, options + flags(jobs=jobs))
        run_all([question.run], 1, progress)
        return question.result()
    sums, threads = list(x), cores() if jobs is None else jobs
    if threads < 1:
        raise Error("jobs must be at least 1")
    each = max(1, threads // max(1, len(sums)))
    questions = [Question(one, set or {}, options + flags(jobs=each)) for one in sums]
    run_all([question.run for question in questions], threads, progress)
    return all_results(questions)
