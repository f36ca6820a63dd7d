import pytest
from diagnosis.brute_force import EXAMPLES

from pybee.cli import main


def test_a_scheduler_gives_the_same_output(capsys, tmp_path):
    distributed = pytest.importorskip("distributed")
    words = ["diagnose", str(EXAMPLES / "adder.bench"), str(EXAMPLES / "adder.csv"), "--all"]
    assert main(words) == 0
    local = capsys.readouterr().out
    with distributed.LocalCluster(
        n_workers=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=str(tmp_path),
    ) as cluster:
        assert main([*words, "--scheduler", cluster.scheduler_address]) == 0
    assert capsys.readouterr().out == local
