"""The file of confirmations that a report saves.

{"schema": 1, "confirmations": [{"provision": "document.provision", "name": "tied", "covers": "<digest>",
  "answer": "yes", "by": "site supervisor", "on": "2026-01-31", "why": "Drawing S-12"}]}
"""

from typing import NamedTuple

from kitei.errors import InputError
from kitei.text import Text, did_you_mean, quoted

SCHEMA = 1


class Answer(NamedTuple):
    provision: str
    name: str
    covers: str
    """The digest of the members as they were when it was given."""
    answer: str
    """`yes` or `no`."""
    by: str = ""
    on: str = ""
    why: str = ""
    file: str = ""

    @property
    def typed(self) -> dict[str, str]:
        """As a provision takes it."""
        return {name: text for name in ("answer", "by", "on", "why") if (text := getattr(self, name))}


def answers_in(document: object, file: str) -> list[Answer]:
    """An entry whose answer is empty was left unticked."""
    if not isinstance(document, dict) or not isinstance(document.get("confirmations"), list):
        raise _bad(Text("This is no file of confirmations.", "確認事項のファイルではありません。"))
    if document.get("schema") != SCHEMA:
        schema = quoted(document.get("schema"))
        raise _bad(Text(f"Schema {schema} is not read.", f"schema {schema} は読めません。"))
    answers = []
    for number, entry in enumerate(document["confirmations"], 1):
        try:
            answers.append(_answer(entry)._replace(file=file))
        except InputError as error:
            raise error.at(Text(f"confirmation {number}", f"{number}番目の確認事項")) from None
    return [answer for answer in answers if answer.answer]


def _answer(entry: object) -> Answer:
    if not isinstance(entry, dict) or not all(isinstance(text, str | None) for text in entry.values()):
        raise _bad(Text("Expected an object whose values are text.", "値が文字列のオブジェクトが必要です。"))
    for key in entry.keys() - Answer._fields:
        why = Text(f"There is no key {quoted(key)}.", f"{quoted(key)} という項目はありません。")
        raise _bad(why.then(did_you_mean(key, Answer._fields)))
    answer = Answer(*(entry.get(key) or "" for key in Answer._fields))
    for key in ("provision", "name", "covers"):
        if not getattr(answer, key):
            raise _bad(Text(f"It needs '{key}'.", f"'{key}' が必要です。"))
    if answer.answer not in ("yes", "no", ""):
        raise _bad(Text("The answer is yes or no.", "answer は yes か no です。"))
    return answer


def _bad(why: Text) -> InputError:
    return InputError("bad_confirmations", why)
