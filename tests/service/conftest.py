import pytest

from kitei.model.shelf import Shelf
from kitei.service.app import create_app
from members import FRAMES
from service.serving import serving

PLATES = """
document plates "Steel <plates>" / "鋼板"
choice bolt : M16, M20
provision tension  @ "§2"
  "Strength of a plate in tension" / "鋼板の引張耐力"
  input b  : mm > 0    "Width <script>alert(1)</script>" / "幅"
  input t  : mm > 0 default 10 mm  "Thickness" / "板厚"
  input lang : MPa > 0  "Yield stress, under a name that a page's address might want" / "降伏点"
  input edge : one of rolled ("圧延"), cut ("切断")  "Edge" / "縁の種類"
  input painted : yes/no default no  "Painted" / "塗装"
  input bolts : group of bolt optional  "Bolts" / "ボルト"
  input holes : count default 0  "Holes" / "孔の数"
  demand N : kN >= 0   "Design force" / "設計用引張力"
  require b > holes * 20 mm  "The holes must fit" / "孔は板の幅に収まる"
  limit thin : t <= 40 mm  @ "§2.1"
  let k = | 1 if edge is rolled | 0.9 otherwise
  let Ny : kN = k * (b - holes * 20 mm) * t * lang  @ "eq. 1"
  rule strength : N <= Ny  @ "eq. 2"
  rule bolted : bolts.count >= 2 or painted
  example "a flat bar"
    given b = 100 mm, lang = 235 MPa, edge = "圧延", painted = "はい", N = 200 kN
    expect Ny = 235 kN
  example "no width"
    given b = 0 mm
    expect verdict is invalid
provision root
  input a : number > 0
  let x = solve y from 0 to 10 where y * y = a
"""


@pytest.fixture(scope="package")
def plates(tmp_path_factory):
    """A user's library, with every kind of input."""
    folder = tmp_path_factory.mktemp("library")
    (folder / "plates.kitei").write_text(PLATES, encoding="utf-8")
    return folder


@pytest.fixture(scope="package")
def shelf(plates):
    return Shelf([plates, FRAMES])


@pytest.fixture(scope="package")
def client(shelf):
    with serving(create_app(shelf)) as client:
        yield client
