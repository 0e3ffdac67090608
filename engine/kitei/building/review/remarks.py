"""What the review did not use, or used in place of the model: it is said, never done in silence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from kitei.building.project.answers import Answer
from kitei.building.project.stated import Said
from kitei.building.review.checked import Reviewed
from kitei.building.review.confirmations import Confirmation
from kitei.building.words import kind_word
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


def on_statements(stated: Iterable[Said]) -> Iterator[Text]:
    """Those that were not used, and those that were used in place of the model."""
    found: dict[Text, list[Said]] = defaultdict(list)
    for said in stated:
        for why in _fates(said):
            found[why].append(said)
    for why, each in found.items():
        if more := len(each) - 1:
            why = why.then(Text(f"The same holds at {more:,} more.", f"ほか {more:,} 件も同様です。"))
        yield why.at(each[0].place)


def on_doubles(doubled: Iterable[list[Reviewed]]) -> Iterator[Text]:
    for members in doubled:
        kind, ids = kind_word(members[0].kind), ", ".join(f"#{member.id}" for member in members)
        yield Text(
            f"The {kind.en}s {ids} stand in one place. None of them is counted in a storey's sums.",
            f"{kind.ja} {ids} が同じ位置に重なっています。階の集計にはいずれも算入していません。",
        )


def _fates(said: Said) -> Iterator[Text]:
    name = said.name
    if said.replaces:
        yield Text(
            f"This {name} was used in place of the value from the model.",
            f"モデルによる値に代えて、この {name} を用いました。",
        )
    if said.overruled:
        yield Text(
            f"Where the model gives {name}, this value was not used.",
            f"{name} がモデルにある部材では、この値を用いていません。",
        )
    elif not said.used:
        yield Text(f"No check that was made reads {name}.", f"{name} を用いる検定はありませんでした。")
