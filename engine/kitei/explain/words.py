"""The words for verdicts, statuses and kinds of statement, in both languages."""

from kitei.model.provision import Step
from kitei.text import Text

OUTCOMES = {
    "pass": Text("pass", "適合"),
    "fail": Text("fail", "不適合"),
    "out_of_scope": Text("out of scope", "適用範囲外"),
    "incomplete": Text("incomplete", "入力不足"),
    "computed": Text("computed", "算定のみ"),
    "not_judged": Text("not judged", "未判定"),
    "not_applicable": Text("not applicable", "適用除外"),
    "invalid": Text("invalid", "入力エラー"),
}
MARKS = {
    "pass": "✓",
    "fail": "✗",
    "out_of_scope": "⊘",
    "incomplete": "?",
    "computed": "=",
    "not_judged": "–",
    "not_applicable": "·",
    "invalid": "!",
}
ROLES = {
    "input": Text("input", "入力"),
    "demand": Text("demand", "設計用の値"),
    "reading": Text("reading", "解釈"),
    "value": Text("value", "算定値"),
    "limit": Text("limit", "適用範囲"),
    "rule": Text("rule", "規定"),
    "confirm": Text("confirmation", "確認事項"),
    "applies": Text("applies if", "適用条件"),
    "list": Text("list", "項目の並び"),
    "tested": Text("tested range", "実験範囲"),
    "crosscheck": Text("cross-check", "入力値の照合"),
    "exception": Text("exception", "緩和規定"),
    "require": Text("condition on the inputs", "入力の条件"),
}
PROVENANCE = {
    "printed": Text("as printed", "原文どおり"),
    "corrected": Text("corrected", "訂正"),
    "inferred": Text("inferred", "推定"),
    "external": Text("external", "他の出典"),
}
STATES = {
    "given": Text("given", "入力値"),
    "default": Text("default", "既定値"),
    "computed": Text("computed", "算定値"),
    "extrapolated": Text("extrapolated, not a result", "外挿値（結果ではない）"),
    "unconfirmed": Text("not a result until the limits are tested", "適用範囲が未確認（結果ではない）"),
    "missing": Text("missing", "入力不足"),
    "not_given": Text("not given", "未入力"),
    "not_applicable": Text("not applicable", "適用除外"),
    "not_needed": Text("not needed", "不要"),
    "fault": Text("no value", "算定不能"),
}
FAULTS = {
    "division_by_zero": Text("Division by zero.", "ゼロ除算です。"),
    "negative_root": Text("The root of a negative number.", "負の数の平方根です。"),
    "undefined": Text("The formula is not defined for these numbers.", "この値では式が定義されません。"),
    "no_cell": Text("The source gives no value here.", "この条件に対する値は出典にありません。"),
    "no_root": Text(
        "The equation has no solution between its bounds.", "指定の区間に方程式の解がありません。"
    ),
    "several_roots": Text(
        "The equation has more than one solution between its bounds.",
        "指定の区間に方程式の解が複数あります。",
    ),
    "no_items": Text("There is no item to take it from.", "対象となる項目がありません。"),
    "not_converged": Text("The integral does not converge.", "積分が収束しません。"),
    "out_of_domain": Text(
        "The formula gives a value that is not possible.", "算定値がとり得る範囲を外れています。"
    ),
}
TRUTHS = (Text("no", "いいえ"), Text("yes", "はい"))


def warning_label(step: Step) -> Text:
    if step.role == "tested":
        return Text("Outside the tested range", "実験範囲外")
    if step.role == "crosscheck":
        return Text("Check the given value", "入力値を要確認")
    return Text("Implausible input", "通常あり得ない入力値")


def verdict_in_words(verdict: str, unjudged: int) -> Text:
    """A pass says how many checks it left unjudged."""
    words = OUTCOMES[verdict]
    if verdict != "pass" or not unjudged:
        return words
    return Text(f"{words.en}, {unjudged} not judged", f"{words.ja}（未判定 {unjudged} 件）")
