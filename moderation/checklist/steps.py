"""The checklist's steps. A feature registers its own from its `checklist_steps` module."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from django.urls import reverse
from django.utils.translation import gettext as _

from moderation.checklist import marks
from moderation.errors import Refusal

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class StepState(StrEnum):
    TO_DO = "to_do"
    DONE = "done"
    SET_ASIDE = "set_aside"


STATES = [state.value for state in StepState]


@dataclass(frozen=True)
class Step:
    # It is stored, so it must never change.
    name: str
    order: int
    title: "StrOrPromise"
    explanation: "StrOrPromise"
    # The route, without arguments, of the page where it is done.
    route: str
    is_done: Callable[[], bool]
    # Where leaving things as they are is a choice, the words of the button that makes it.
    keep_label: "StrOrPromise" = ""

    @property
    def url(self) -> str:
        return reverse(self.route)


@dataclass(frozen=True)
class Item:
    step: Step
    state: StepState


@dataclass(frozen=True)
class Checklist:
    items: list[Item]

    @property
    def to_do(self) -> list[Step]:
        return [item.step for item in self.items if item.state == StepState.TO_DO]

    @property
    def settled(self) -> int:
        return len(self.items) - len(self.to_do)


registry: dict[str, Step] = {}


def register(*steps: Step) -> None:
    registry.update({step.name: step for step in steps})


def checklist() -> Checklist:
    """Work out each step from the site as it is now."""
    set_aside = marks.steps_set_aside()
    steps = sorted(registry.values(), key=lambda step: step.order)
    return Checklist([Item(step, _state(step, set_aside)) for step in steps])


def mark(step: Step, state: StepState) -> None:
    """Set a step aside or take it up again, or count it as done where that is the owner's word."""
    if state != StepState.DONE:
        marks.set_aside(step.name, is_set_aside=state == StepState.SET_ASIDE)
    elif step.keep_label:
        marks.confirm(step.name)
    else:
        raise Refusal(_("This step is ticked off by itself, once it is done."))


def _state(step: Step, set_aside: set[str]) -> StepState:
    if step.is_done() or (step.keep_label and marks.confirmed_at(step.name)):
        return StepState.DONE
    return StepState.SET_ASIDE if step.name in set_aside else StepState.TO_DO
