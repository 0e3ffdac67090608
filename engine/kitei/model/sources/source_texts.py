"""The texts that a document was encoded from: how old each is, and how far it can be trusted."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from kitei.model.sources.articles import clause_key
from kitei.model.sources.citations import items
from kitei.text import Text

TRUST = {
    "primary": Text("primary", "原文"),
    "transcribed": Text("transcribed", "転記"),
    "second_hand": Text("second-hand", "二次資料"),
}
_CHECK = Text("Check the text in force.", "現行の条文を確認すること。")


@dataclass(frozen=True)
class SourceText:
    name: Text
    trust: str
    """A key of TRUST."""
    date: datetime.date | None = None
    """The day on which the text stood so, if that is known."""
    remark: Text = field(default_factory=Text)

    @property
    def trust_in_words(self) -> Text:
        return TRUST[self.trust]

    @property
    def date_in_words(self) -> Text:
        if not (day := self.date):
            return Text("date unknown", "時点不明")
        return Text(f"as of {day}", f"{day.year}年{day.month}月{day.day}日時点")

    @property
    def sentence(self) -> Text:
        """What every report that rests on the text says of it."""
        name, trust, date = self.name, self.trust_in_words, self.date_in_words
        said = Text(f"{name.en}: {trust.en}, {date.en}.", f"{name.of('ja')}は{date.ja}の{trust.ja}による。")
        return said.then(self.remark).then(_CHECK)


def cited_texts(texts: Sequence[SourceText], citations: Iterable[Text]) -> tuple[SourceText, ...]:
    """To cite `Notice 1793 Part 2` is to cite `Notice 1793`. A name that is no clause is cited whole."""
    cited = {item for citation in set(citations) for item in items(citation.en)} if texts else set()
    keys = {clause_key(item) for item in cited}

    def is_cited(name: str) -> bool:
        own = clause_key(name)
        return any(key.startswith(own) for key in keys) if own else name in cited

    return tuple(text for text in texts if is_cited(text.name.en))
