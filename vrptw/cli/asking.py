"""Putting a table's questions to the user at a terminal."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from .._model.display.words import counted
from ..errors import InputError
from ..instance import Instance
from ..io.config import ADDING_UP, save_answers
from ..io.decoding import located
from ..io.option_texts import value_of
from ..io.questions import Answer, Log, Question, text_of

#: An option, and its text.
Reply = tuple[str, str]
_Given = dict[str, Any]  # the arguments of `read`


def interview(
    path: str, read: Callable[[_Given, Log], Instance], given: _Given, log: Log, file: Path
) -> tuple[Instance, _Given, Log]:
    """Asks and reads again, until nothing is open. `log` has the first questions."""
    kept, questions = list[Reply](), log.questions
    while replies := _ask(questions):
        log = Log()
        try:
            instance = read(own := _with_replies(given, [*kept, *replies]), log)
        except InputError as error:
            if log.questions:
                kept, questions = [*kept, *replies], log.questions
            else:  # it may follow from this answer, so the question stands
                click.echo(f"\nError: {error}", err=True)
        else:
            _offer_to_save([*kept, *replies], file)
            return instance, own, log
    _offer_to_save(kept, file)
    with located(path):
        raise InputError(text_of(questions))


def _ask(questions: Sequence[Question]) -> list[Reply]:
    """Only the first, since its answer may change the others. No reply means that we must stop."""
    answers = questions[0].answers
    rest = [*{own.as_detail[1:]: own.as_detail for own in questions if own.as_detail}.values()]
    if not any(answer.option for answer in answers):
        return []
    lines = [f"  {number}. {answer}" for number, answer in enumerate(answers, 1)]
    has_rest = len(rest) > 1 and questions[0].as_detail is not None
    lines += [f"  a. none of the {len(rest)} columns in question is a rule"] * has_rest
    heading = f"{counted(len(questions), 'question')} open. {questions[0].text}"
    click.echo("\n".join(["", heading, *lines]), err=True)
    several = ", or several" * (sum(answer.option == "only" for answer in answers) > 1)
    by_number = {str(number): answer for number, answer in enumerate(answers, 1)}
    try:
        while True:
            words = re.findall(r"\w+", click.prompt(f"Its number{several}; q stops", err=True))
            if words == ["q"]:
                return []
            chosen = [by_number[word] for word in words if word in by_number]
            is_valid = len(chosen) == len(words) and (
                len(chosen) == 1 or {answer.option for answer in chosen} == {"only"}
            )
            if is_valid or (has_rest and words == ["a"]):
                return [_reply(answer) for answer in chosen or rest if answer.option]
    except click.Abort:
        click.echo(err=True)
        return []


def _reply(answer: Answer) -> Reply:
    typed = click.prompt(answer.blank, err=True) if answer.blank else ""
    return answer.option, typed + answer.value.removeprefix(answer.blank)


def _with_replies(given: _Given, replies: Sequence[Reply]) -> _Given:
    given = dict(given)
    for name, text in replies:
        if name not in ADDING_UP:
            given[name] = value_of(name, text)
        elif isinstance(new := value_of(name, [text]), list):
            given[name] = [*(given[name] or ()), *new]
        else:
            old = given[name] or {}
            given[name] = old | {key: [*old.get(key, ()), *own] for key, own in new.items()}
    return given


def _offer_to_save(replies: Sequence[Reply], path: Path) -> None:
    """A date is for today alone."""
    if not (lasting := [reply for reply in replies if reply[0] != "date"]):
        return
    try:
        if click.confirm(f"Save these answers in {path}?", default=True, err=True):
            save_answers(path, lasting)
    except click.Abort:
        raise KeyboardInterrupt from None
    except (OSError, InputError) as error:
        click.echo(f"Warning: the answers were not saved: {error}", err=True)
