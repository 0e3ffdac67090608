import os

import numpy as np
import pytest

import kitei

dd = pytest.importorskip("dask.dataframe")
distributed = pytest.importorskip("distributed")
pd = pytest.importorskip("pandas")

OWN = """
document shop "Workshop rules"
provision tie "A tie"
  input A : mm^2 > 0 "Area"
  input f : MPa > 0 "Strength"
  demand T : kN "Tension"
  let R : kN = A * f
  rule strength : T <= R
"""


@pytest.mark.slow
def test_two_worker_processes_check_a_users_own_provision(tmp_path):
    (tmp_path / "shop.kitei").write_text(OWN, encoding="utf-8")
    library = kitei.load(tmp_path)
    (tmp_path / "shop.kitei").unlink()  # the workers get the provision from the graph
    areas = np.arange(1000.0)
    members = pd.DataFrame(
        {"id": [f"T{n}" for n in range(1000)], "A": areas, "f [MPa]": 400.0, "T [kN]": 200.0}
    )
    frame = dd.from_pandas(members.set_axis(range(5000, 6000)), npartitions=8)
    frame = frame[(frame.A < 125) | (frame.A >= 250)]  # which leaves one partition empty
    results = library.check_table("shop.tie", frame, units={"A": "mm2"})
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        workers = set(client.run(os.getpid).values())
        found = results.compute()
    assert len(workers - {os.getpid()}) == 2
    # R = 0.4 kN for each mm², so 500 mm² is just enough; no area at all is bad input.
    assert found["verdict"].value_counts().to_dict() == {"pass": 500, "fail": 374, "invalid": 1}
    assert found.loc[5750, ["id", "R [kN]"]].tolist() == ["T750", pytest.approx(300)]
    assert found.loc[5000, "message"].startswith("'A': ")
    assert found.dtypes.to_dict() == results.dtypes.to_dict()


def test_a_fault_in_the_header_needs_no_cluster():
    frame = dd.from_pandas(pd.DataFrame({"fc [kN]": [30.0]}), npartitions=1)
    with pytest.raises(kitei.InputError, match="Expected stress"):
        kitei.check_table("mochizuki.joint_shear", frame)
