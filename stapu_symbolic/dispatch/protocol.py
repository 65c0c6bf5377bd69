"""A dispatcher over JSON lines. `docs/fleet.md` describes the requests and the answers."""

import copy
import json
from typing import Any

from ..errors import InputError, StapuError, did_you_mean
from .dispatcher import Dispatcher
from .journal import Journal

LONGEST_LINE = 1 << 20  # bytes

Message = dict[str, Any]

# Each is the method of that name, with these keys for its arguments.
_OPERATIONS = {
    "orders": (),
    "report": ("robot", "state"),
    "close": ("from", "to"),
    "reopen": ("from", "to"),
    "add_task": ("name", "formula", "robots"),
    "drop_task": ("name",),
}
_OPTIONAL = {"robots"}
_FIELDS = ("status", "guarantee", "states", "done", "impossible", "stranded")


class Conversation:
    """Answers requests. With a journal it goes on from the last one that was answered."""

    def __init__(self, fleet: Dispatcher, journal: Journal | None = None) -> None:
        """Raises InputError if the journal's requests do not lead to the orders that it has."""
        self._fleet = fleet
        self._journal: Journal | None = None
        self._counted: dict[str | int, Message] = {}  # by id, the requests that changed something
        self._has_begun = False
        for number, entry in enumerate(journal.entries if journal else (), 2):
            if journal and self._answer(entry["request"]).get("orders") != entry["orders"]:
                raise InputError(
                    f"{journal.path}, line {number}: this request no longer leads to the orders "
                    "that it did. Resume with the release, and on the machine, that wrote the file."
                )
        self._journal = journal

    def answer(self, line: bytes) -> str:
        """One line for any line. After an error, all is as it was."""
        try:
            request = _request(line)
        except InputError as error:
            return json.dumps({"id": None, "error": str(error)})
        answer = self._answer(request)
        if "error" not in answer:
            answer |= {field: getattr(self._fleet, field) for field in _FIELDS}
        return json.dumps(answer)

    def _answer(self, request: Message) -> Message:
        name = request.get("id")
        if name is not None and type(name) not in (str, int):
            return {"id": None, "error": "`id` must be a text or a whole number."}
        try:
            is_repeated = self._carry_out(request, name)
        except StapuError as error:
            return {"id": name, "error": str(error)}
        return {"id": name, "repeated": is_repeated, "orders": self._fleet.orders()}

    def _carry_out(self, request: Message, name: str | int | None) -> bool:
        """Whether it had counted before."""
        operation, arguments = _call(request)
        changes = operation != "orders"
        if changes and name is None and self._journal:
            raise InputError(
                "with --state this request needs an `id`, so that it counts only once."
            )
        if changes and name is not None and name in self._counted:
            if self._counted[name] != request:
                raise InputError(f"the id {name!r} was used for another request. Choose a new one.")
            return True
        fleet = copy.deepcopy(self._fleet)
        getattr(fleet, operation)(*arguments)
        orders = fleet.orders()
        # The first answer gives out orders, which stand from then on: that is a change too.
        if self._journal and (changes or not self._has_begun):
            self._journal.append({"request": request, "orders": orders})
        if changes and name is not None:
            self._counted[name] = request
        self._fleet, self._has_begun = fleet, True
        return False


def _request(line: bytes) -> Message:
    if len(line) > LONGEST_LINE:
        raise InputError(f"the line is longer than {LONGEST_LINE} bytes. Send one request a line.")
    example = 'Send one object a line, such as {"op": "orders"}.'
    try:
        request = json.loads(line.decode("utf-8-sig"))
    except json.JSONDecodeError as error:
        raise InputError(f"broken JSON ({error.msg}, column {error.colno}). {example}") from None
    except (ValueError, RecursionError):
        raise InputError(f"the line is not JSON in UTF-8 of a sane size. {example}") from None
    if not isinstance(request, dict):
        raise InputError(f"the line is not a JSON object. {example}")
    return request


def _call(request: Message) -> tuple[str, list[Any]]:
    operation = request.get("op")
    if not isinstance(operation, str) or operation not in _OPERATIONS:
        cause = f"unknown op {operation!r}." if "op" in request else "the key 'op' is missing."
        raise InputError(cause + did_you_mean(str(operation), _OPERATIONS))
    keys = _OPERATIONS[operation]
    for key in request:
        if key not in (known := ("id", "op", *keys)):
            raise InputError(f"{operation!r} has no key {key!r}.{did_you_mean(key, known)}")
    for key in keys:
        if key not in request and key not in _OPTIONAL:
            raise InputError(f"{operation!r} needs the key {key!r}.")
    return operation, [request.get(key) for key in keys]
