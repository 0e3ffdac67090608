"""What a project holds that the review did not use: it is said, never dropped in silence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from kitei.building.project.answers import Answer
from kitei.building.project.stated import Said
from kitei.building.review.confirmations import Confirmation
from kitei.text import Text, quoted

Answers = dict[str, Answer]


def sort_answers(
    answers: Iterable[Answer], asked: Iterable[Confirmation]
) -> tuple[Answers, Answers, list[Text]]:
    """Those that hold and those that have lapsed, by their clause's key, and remarks on the rest."""
    by_key = {confirmation.clause.key: confirmation for confirmation in asked}
    holding: Answers = {}
    lapsed: Answers = {}
    remarks = []
    for answer in sorted(answers, key=lambda answer: answer.answer == "no"):  # a no outweighs a yes
        key = f"{answer.provision}.{answer.name}"
        if key in by_key:
            (holding if answer.covers == by_key[key].covers else lapsed)[key] = answer
        else:
            why = Text(
                f"No member needs the confirmation {quoted(key)}.",
                f"確認事項 {quoted(key)} の対象はありません。",
            )
            remarks.append(why.at(answer.file))
    return holding, {key: answer for key, answer in lapsed.items() if key not in holding}, remarks


def unused_statements(stated: Iterable[Said]) -> Iterator[Text]:
    found: dict[tuple[str, bool], list[Said]] = defaultdict(list)
    for said in stated:
        if said.overruled or not said.used:
            found[said.name, said.overruled].append(said)
    for (name, overruled), each in found.items():
        why = Text(f"No check that was made reads {name}.", f"{name} を用いる検定はありませんでした。")
        if overruled:
            why = Text(
                f"Where the model gives {name}, its value was used, and not this one.",
                f"{name} がモデルにある部材では、この値ではなくモデルの値を用いました。",
            )
        if more := len(each) - 1:
            why = why.then(Text(f"The same holds at {more:,} more.", f"ほか {more:,} 件も同様です。"))
        yield why.at(each[0].place)
