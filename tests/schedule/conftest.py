"""A small provision whose answers are easy to work out by hand: V = f·b·d·p."""

import io

import pytest
import xlsxwriter

from kitei.model.shelf import Shelf
from kitei.schedule.checking import check_file
from kitei.schedule.options import Options
from kitei.schedule.read.source import Upload

PROVISIONS = """
document shop "Workshop rules" / "工作規準"

choice size: D13, D19, D25

provision beam @ "§1"
  "Strength of a beam" / "梁の耐力"
  input b : mm > 0 "Width" / "梁幅"
  input d : mm > 0 "Effective depth" / "有効せい"
  input sigma_B : MPa > 0 "Material strength" / "材料強度" also "Fc"
  input ratio : % >= 0 default 1 % "Steel ratio" / "鉄筋比"
  input position : one of bottom ("下端"), top ("上端") default bottom "Position" / "位置"
  input bars : group of size optional "Bars" / "主筋"
  demand Q : kN >= 0 "Design shear" / "設計用せん断力"
  limit slender : d / b <= 2.5 "Not too deep" / "せいの制限"
  let factor =
    | 0.8 if position is top
    | 1 otherwise
  let V : kN unless given = factor * sigma_B * b * d * ratio "Strength" / "耐力"
  rule strength : Q <= V "Strong enough" / "耐力の検定"
  result V

provision section @ "§2"
  "Cover" / "かぶり"
  input d : mm > 0 "Effective depth" / "有効せい"
  input D : mm > 0 "Depth" / "せい"
  let cover : mm = D - d

provision post @ "§3"
  "A post" / "支柱"
  input f : MPa > 0 "Strength" / "材料強度" plausible 10 MPa to 100 MPa
  input A : mm^2 > 0 "Area" / "断面積"
  input sigma_0 : MPa default 0 MPa "Mean axial stress" / "平均軸方向応力度"
  input gap : mm optional "Gap" / "あき"
  demand Q : kN >= 0 "Design shear" / "設計用せん断力"
  let k : number unless given = 1 "Factor" / "係数"
  let V : kN = k * (f + sigma_0) * A
  crosscheck given_k : k <= 1 "The given k is no more than 1" / "入力した k が 1 以下"
  rule strength : Q <= V
  rule tight : gap <= 5 mm
  result V

provision floor @ "§4"
  "A floor on its walls" / "壁で支える床"
  input f : MPa > 0 default 1 MPa "Strength" / "材料強度"
  demand Q : kN >= 0 "Design shear" / "設計用せん断力"
  list walls "Bearing walls" / "耐力壁"
    input t : mm > 0 "Thickness" / "壁厚" plausible 50 mm to 1000 mm
    input length : mm > 0 "Length" / "長さ"
    input opening : number >= 0 <= 1 default 0 "Opening ratio" / "開口率"
    let area : m^2 = t * length * (1 - opening)
    rule thick : t >= 120 mm
  let V : kN = f * sum(w.area for w in walls)
  rule strength : Q <= V
  result V, walls.area

provision stack @ "§5"
  "Storeys" / "階"
  list storeys
    input level : count >= 1 "Level" / "階"
    input weight : kN > 0 "Weight" / "重量"
  let W : kN = sum(s.weight for s in storeys)
  rule light : W <= 1000 kN
  result W

provision pier @ "§6"
  "A pier" / "橋脚"
  input b : mm > 0 "Width" / "幅"
  input shape : one of "H-200×100", "U11.8" default "U11.8" "Section" / "断面"
  input bearing : yes/no default yes "It bears load" / "荷重を支える"
  applies structural : bearing @ "§6.1"
  rule wide : b >= 300 mm until 2019-12-31
  rule wide : b >= 400 mm from 2020-01-01
  confirm tied "The bars are tied" / "緊結されている"
  confirm cured when shape is "H-200×100" "It was cured" / "養生した"
"""


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    (folder / "shop.kitei").write_text(PROVISIONS, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def shelf(library):
    return Shelf([library])


@pytest.fixture(scope="session")
def beam(shelf):
    return shelf.provision("shop.beam")


@pytest.fixture
def check(shelf):
    """Checks a file's text or bytes."""

    def check(content, name="beams.csv", provision="shop.beam", **options):
        data = content.encode() if isinstance(content, str) else content
        return check_file(shelf.provision(provision), Upload(name, data), Options(**options))

    return check


@pytest.fixture
def xlsx():
    """Makes a workbook from rows by sheet. `finish(workbook, last sheet)` can add to it."""

    def xlsx(sheets, finish=None):
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
            for name, rows in (sheets if isinstance(sheets, dict) else {"Beams": sheets}).items():
                sheet = workbook.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
            if finish:
                finish(workbook, sheet)
        return file.getvalue()

    return xlsx
