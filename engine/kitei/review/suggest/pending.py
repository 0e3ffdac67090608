"""A member as it would be once a person has confirmed all that is still open."""

from kitei.evaluate.inputs import Given
from kitei.evaluate.member import Member
from kitei.text import Text


def once_confirmed(member: Member) -> Member:
    """Only to search on: whatever is found with it holds on the condition that `proviso` states."""
    open_ = {
        name: Given(True, "yes") for name in member.provision.having("confirm") if name not in member.given
    }
    if not open_:
        return member
    return Member(member.provision, member.given | open_, member.id, member.item_ids)


def pending(member: Member, confirmed: Member) -> list[str]:
    """The confirmations that `confirmed` rests on, and that nobody gave for `member`."""
    taken = (name for name in confirmed.confirmations if name not in member.given)
    return [name for name in taken if confirmed.statuses.get(name) not in (None, "not_applicable")]


def proviso(names: list[str]) -> Text:
    listed = ", ".join(names)
    return Text(f"once a person confirms {listed}", f"{listed} の確認が別に必要")
