"""Calling temporary files by names that mean something to the reader of a message."""

from collections.abc import Mapping
from dataclasses import replace

from events.messages import Message, Param
from events.refusals import Refusal


def renamed(message: Message, names: Mapping[str, str]) -> Message:
    """Replace each path of `names`, in their order, wherever a parameter holds it."""

    def within(value: Param) -> Param:
        if isinstance(value, Message):
            return renamed(value, names)
        if isinstance(value, str):
            return _replaced(value, names)
        return tuple(map(within, value)) if isinstance(value, tuple) else value

    return message.adding(**{name: within(value) for name, value in message.params.items()})


def renamed_in_refusal(refusal: Refusal, names: Mapping[str, str]) -> Refusal:
    """Do the same in a refusal and in its faults."""
    faults = [
        replace(fault, file=_replaced(fault.file, names), cause=renamed(fault.cause, names))
        for fault in refusal.faults
    ]
    return refusal.of(renamed(refusal.message, names), faults, refusal.unlisted)


def _replaced(text: str, names: Mapping[str, str]) -> str:
    for path, name in names.items():
        text = text.replace(path, name)
    return text
