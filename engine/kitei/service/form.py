"""What the service adds to a provision's page: a member's trace, and the form for a schedule."""

from kitei.evaluate.verdict import VERDICTS
from kitei.model.provision import Provision
from kitei.publish.rendering import interface, render
from kitei.service.limits import MOST_FILE_BYTES

ASSETS = ("form.css", "form-asking.js", "form-trace.js", "form-schedule.js")


def live_form(provision: Provision, lang: str) -> str:
    return render(
        "form.html",
        lang,
        w=interface(lang, "form.toml"),
        provision=provision,
        verdicts=[verdict.value for verdict in VERDICTS],
        most_bytes=MOST_FILE_BYTES,
    )
