"""Real Dask schedulers and workers, on the loopback interface."""

import json
import socket
import subprocess
import sys
import time

import pytest

from pismith import InputError, digits_at, executor

distributed = pytest.importorskip("distributed")


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.scheduler = self.start("dask_scheduler", "--port", "0")
        self.address = None
        while self.address is None:
            assert self.scheduler.poll() is None
            try:
                self.address = json.loads((folder / "scheduler.json").read_text())["address"]
            except (FileNotFoundError, ValueError):
                time.sleep(0.05)

    def start(self, program, *options):
        command = [sys.executable, "-m", f"distributed.cli.{program}", *options, "--host", "127.0.0.1"]
        command += [
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            "scheduler.json",
        ]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def add_workers(self, count):
        options = "--no-nanny", "--nthreads", "1", "--memory-limit", "1GB", "--local-directory", "."
        workers = [self.start("dask_worker", *options) for _ in range(count)]
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=120)
        return workers


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    for process in cluster.processes:
        process.kill()
        process.wait()


def kill_at(piece, process):
    return lambda stage, done, total: process.kill() if done == piece else None


def test_the_life_of_a_cluster(cluster, cli, mpfr, monkeypatch, tmp_path):
    """One test, because starting the processes takes longer than all the work."""
    address = cluster.address
    with monkeypatch.context() as patch:
        patch.setattr(executor, "_CLUSTER_SECONDS", 1)
        with pytest.raises(InputError, match="no workers"):
            digits_at(5000, cluster=address)

    doomed, _ = cluster.add_workers(2)
    assert cli("digit", 5000, "--base", 16, "--cluster", address).out == mpfr(5000, 10, 16) + "\n"
    assert digits_at(5000, formula="3,1,2", cluster=address) == mpfr(5000)
    with pytest.raises(InputError, match="each thread of a Dask worker needs"):
        digits_at(10**10, cluster=address)
    with (
        executor.open_executor(cluster=address) as workers,
        pytest.raises(ValueError, match="invalid literal"),
    ):
        list(workers.map(int, ["1", "x"], ordered=False))

    assert digits_at(200_000, cluster=address, progress=kill_at(3, doomed)) == mpfr(200_000)
    assert doomed.poll() is not None

    state = tmp_path / "state.json"
    with pytest.raises(InputError, match="lost the Dask scheduler"):
        digits_at(200_000, cluster=address, checkpoint=state, progress=kill_at(3, cluster.scheduler))
    assert json.loads(state.read_text())["runs"][0]["done"] >= 3
    assert digits_at(200_000, checkpoint=state) == mpfr(200_000)


def test_an_unreachable_scheduler(cli, monkeypatch):
    monkeypatch.setattr(executor, "_CLUSTER_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        outcome = cli("digit", 5000, "--cluster", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert "cannot reach a Dask scheduler" in outcome.err


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="extra, 'cluster'"):
        digits_at(5000, cluster="unused")
