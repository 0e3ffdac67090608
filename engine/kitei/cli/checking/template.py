"""`kitei template`: a blank workbook to fill in."""

from pathlib import Path

from kitei.errors import InputError
from kitei.files import replacing
from kitei.model.provision import Provision
from kitei.text import Text


def template(provision: Provision, output: Path | None, lang: str = "en") -> None:
    from kitei.schedule.write.blank_template import write_template

    path = output or Path(f"{provision.name}.xlsx")
    if path.suffix.lower() != ".xlsx":
        why = Text(
            "A template is a workbook, so its name ends in .xlsx.", "ひな形の拡張子は .xlsx にしてください。"
        )
        raise InputError("bad_argument", why.at(str(path)))
    if output is None and path.exists():  # it has probably been filled in
        why = Text(
            "It exists already. Name a file with -o.", "既に存在します。-o でファイル名を指定してください。"
        )
        raise InputError("file_exists", why.at(str(path)))
    with replacing(path) as scratch, scratch.open("wb") as file:
        write_template(provision, file, lang)
    command = f"kitei check {provision.name} {path}"
    print(
        Text(
            f"Wrote {path}. Fill it in, then run: {command}",
            f"{path} を作成しました。入力後の検定: {command}",
        ).of(lang)
    )
