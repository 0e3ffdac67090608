import jsonschema
import pytest
import schemathesis
from hypothesis import given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

import kitei
from kitei.service.app import create_app
from members import JOINT
from service.serving import JOINT_SHEAR

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


@pytest.mark.slow
def test_generated_requests_get_no_5xx_and_the_answers_described(shelf):
    described = schemathesis.openapi.from_asgi("/openapi.json", create_app(shelf, any_host=True))
    operations, statuses = [found.ok() for found in described.get_all_operations()], set()

    @settings(max_examples=15)
    @given(data=st.data())
    def send(strategy, data):
        statuses.add(data.draw(strategy).call_and_validate(checks=CHECKS).status_code)

    for operation in operations:
        send(operation.as_strategy())
        if operation.path_parameters:
            send(operation.as_strategy(generation_mode=schemathesis.GenerationMode.NEGATIVE))
    assert len(operations) == 9
    assert statuses >= {200, 404, 422}


def test_it_has_the_records_real_schema(client):
    document = client.get("/openapi.json").json()
    assert document["components"]["schemas"]["Record"]["required"] == kitei.record_schema()["required"]
    members = [{"inputs": JOINT | {"Q": Q}} for Q in ("1 tf", "1 mm")]
    answer = client.post(f"/v1/check-many/{JOINT_SHEAR}", json={"members": members}).json()
    jsonschema.validate(
        answer, {"$ref": "#/components/schemas/Records", "components": document["components"]}
    )
    assert "HTTPValidationError" not in document["components"]["schemas"]


@pytest.mark.parametrize("path", ["/docs", "/redoc"])
def test_no_page_that_loads_from_the_network_is_served(client, path):
    assert client.get(path).status_code == 404
