"""For the tests of reports and the site: a made-up library, schedules, and a reader of HTML."""

import json
import re
from collections import Counter
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

from kitei.model.shelf import Shelf
from kitei.schedule.checking import check_file
from kitei.schedule.options import Options
from kitei.schedule.read.source import Upload

ROOT = Path(__file__).parents[1]
MARKUP = "<script>alert(1)</script>"

PLATES = f"""
document plates "Plates {MARKUP}" / "鋼板"  authors "{MARKUP}"
contains "eq. 1-4, table 1"
omit "eq. 4" "It is only a sketch." / "略算である。"
choice grade : mild, high
table factor(t : mm step, grade : grade) : number  @ "table 1"
  marked inferred "Smudged." / "判読できない。"
  | t  | mild | high
  | 6  | 1    | 0.9
  | 12 | 1    | 0.8*
  | 25 | 0.7  | -
  | 40 | 0.7  | 0.5

provision tension  @ "§2"  "Tension {MARKUP}" / "引張"
  input b : mm > 0  "Width {MARKUP}" / "幅"  as "b_{MARKUP.replace("/", "")}"
  input t : mm > 0  "Thickness" / "板厚"
  input grade : grade
  input holes : count >= 0 default 0
  demand N : kN >= 0
  reading net : one of strict, loose default strict  "Whether holes count" / "孔の扱い"
  limit shape : 2 <= b / t <= 20  @ "§2.1"
  let fy : MPa =
    | 235 MPa if t <= 16 mm
    | 215 MPa otherwise  @ "eq. 1"
    corrected from "251 {MARKUP}" "Its table has 215." / "表では 215。"
  let width : mm = | b - holes * 20 mm if net is strict | b if net is loose
  let Ny : kN = factor(t, grade) * width * t * fy  @ "eq. 2"
  let weight : mm^2 = b * t
  rule strength : N <= Ny  @ "eq. 2"  "The force is within the strength" / "引張力が耐力以下である"
  example "flat {MARKUP}"  given b = 100 mm, t = 10 mm, grade = mild, N = 100 kN  expect Ny = 235 kN
  plot Ny for b from 20 mm to 420 mm using "flat {MARKUP}"  "Strength against width"

provision joint  "A joint" / "接合部"
  input fc : MPa > 0
  use wall = mochizuki.unrestrained_joint_shear(fc, fy = 390 MPa, Asc = 100 cm^2, As = 2 cm^2)
  let V : kN = wall.V
"""
PLATE = {"b": "100 mm", "t": "10 mm", "grade": "mild", "N": "100 kN"}

HEADER = "id,fc [kgf/cm2],fy [kgf/cm2],Asc [cm2],As [cm2],t [cm],overhang [cm],Q [tf]"
# Each is specimen V15-CSB-4, which carries 8.19 tf.
ROWS = ["W1,289,4066,105,1.43,5,15,4", "W2,289,4066,105,1.43,5,15,9", "W10,289,4066,105,1.43,5,15,8"]
ROWS += ["W4,289,4066,105,1.43,5,20,4", "W5,soft,4066,105,1.43,5,15,4", "W6,289,4066,105,1.43,5,15,"]


def schedule(rows=ROWS):
    upload = Upload("joints.csv", "\n".join([HEADER, *rows]).encode())
    return check_file(Shelf().provision("mochizuki.joint_shear"), upload, Options())


class Html(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.ids, self.links, self.loads = html, Counter(), Counter(), [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.tags[tag] += 1
        if "id" in attrs:
            self.ids[attrs["id"]] += 1
        for name in {"href", "src", "action"} & attrs.keys():
            (self.links if tag == "a" else self.loads).append(attrs[name])

    @property
    def repeated(self):
        return [id for id, count in self.ids.items() if count > 1]

    @property
    def dangling(self):
        return [link for link in self.links if not link.startswith("#") or link[1:] not in self.ids]

    @property
    def records(self):
        return [json.loads(text) for text in re.findall('class="kitei-record">(.*?)</script>', self.html)]


def words(html):
    """What a reader sees, with single spaces."""
    shown = re.sub(r"<(script|style).*?</\1>", "", html, flags=re.S)
    shown = re.sub(r"</(td|th|dt|dd|p|li|text)>", " ", shown)
    return " ".join(unescape(re.sub("<[^>]*>", "", shown)).split())


def step(html, name):
    """The markup of one step of a trace."""
    return re.search(f'<div class="step" id="{name}">.*?(?=<div class="step"|</section>)', html, re.S)[0]
