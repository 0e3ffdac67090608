"""Floors and their walls, for shop.floor: V is 1 MPa on the walls' area."""

FLOORS = [["id", "Q [kN]"], ["1F", 900], ["2F", 700]]
WALLS = [
    ["member", "item", "t [mm]", "length [mm]"],
    ["1F", "W1", 200, 3000],
    ["2F", "W1", 150, 4000],
    ["1F", "W2", 200, 2000],
]
STRENGTHS = [1000, 600]
VERDICTS = ["pass", "fail"]


def text(rows):
    return "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)
