"""What is served as HTML: explanations, and the site."""

import re

import pytest

import kitei
from kitei.publish.site.pages import site_pages
from members import JOINT
from service.serving import JOINT_SHEAR, faults


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("fragment", [False, True])
def test_the_explanation_is_the_librarys(client, lang, fragment):
    inputs, id = JOINT | {"Q": "9 tf"}, "<script>alert(1)</script>"
    query = {"lang": lang, "fragment": fragment}
    response = client.post(f"/v1/explain/{JOINT_SHEAR}", params=query, json={"id": id, "inputs": inputs})
    assert response.headers["content-type"] == "text/html; charset=utf-8"
    assert response.headers["kitei-verdict"] == "fail"
    assert response.text == kitei.check(JOINT_SHEAR, inputs, id=id).to_html(lang, fragment=fragment)
    assert id not in response.text


def test_the_site_is_that_of_kitei_site_with_a_form_on_each_provisions_page(client, shelf):
    built = site_pages(shelf)
    served = {path: client.get(f"/{path}").content for path in built}
    link_to_reviews = re.compile(rb'<a href="building-review.html">.*?</a>\n?')
    changed = {path for path in built if link_to_reviews.sub(b"", served[path]) != built[path]}
    assert changed == {f"{lang}/{each.name}.html" for lang in ("en", "ja") for each in shelf.provisions()}
    assert all(b'id="live-trace"' in served[path] for path in changed)
    assert (client.get("/").content, client.get("/ja/").content) == (
        built["index.html"],
        served["ja/index.html"],
    )


def test_scripts_have_their_own_type_and_pages_may_load_nothing_from_elsewhere(client):
    assert client.get("/assets/form-trace.js").headers["content-type"].startswith("text/javascript")
    assert client.get("/en/").headers["content-security-policy"].startswith("default-src 'self' ")


@pytest.mark.parametrize(
    "path", ["/en/nothing.html", "/assets/%2e%2e/form.toml", "/assets/", "/fr/index.html"]
)
def test_only_the_sites_own_files_are_served(client, path):
    assert faults(client.get(path)) == (404, [("not_found", None)])
