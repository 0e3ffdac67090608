"""The sample frame, reviewed and reported.

It has 3 × 2 bays and three storeys, so 12 columns on each. Its faults are generate.SAMPLE_FAULTS.
"""

import json
import re

from buildings import SAMPLE_FAULTS, model
from kitei.building.project.project_file import project_of
from kitei.building.review.reviewing import review_building
from kitei.publish.building.report import review_report
from kitei.schedule.read.source import Upload

SAMPLE = model(changes=SAMPLE_FAULTS)
TIED = {"provision": "bsl.column", "name": "tied"}


def reviewed(text=SAMPLE, *more, name="sample.stb", **facts):
    return review_building(project_of(Upload(name, text.encode()), {"route": "route_2"} | facts, more))


def reported(text=SAMPLE, *more, lang="en", **facts):
    return review_report(reviewed(text, *more, **facts), lang)


def confirmations(review, **answer):
    """A file that answers whether the columns' bars are tied."""
    covers = next(each.covers for each in review.confirmations if each.clause.name == "tied")
    entry = TIED | {"covers": covers, "answer": "yes"} | answer
    return Upload("confirmations.json", json.dumps({"schema": 1, "confirmations": [entry]}).encode())


def data_of(html):
    return json.loads(re.search(r'id="review-data">(.*?)</script>', html, re.S)[1])
