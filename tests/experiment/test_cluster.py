"""A real scheduler and worker processes, on loopback."""

import json
import os
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import nextevent
from helpers import bundled, cli
from nextevent.experiment.conduct import conduct
from nextevent.experiment.planning.study import load_study
from nextevent.experiment.running import cluster, journal, series
from nextevent.experiment.running.execution import Execution

distributed = pytest.importorskip("distributed", reason="Dask is not installed.")

LOOPBACK = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}


@pytest.fixture(scope="module")
def client():
    with (
        distributed.LocalCluster(n_workers=2, **LOOPBACK) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        yield client


def busy_worker(client):
    """The process of one that is in the middle of a job."""

    def if_busy():
        from nextevent.runtime import remote

        return os.getpid() if remote._running else None

    return next(filter(None, client.run(if_busy, on_error="ignore").values()), None)


def eventually(ask):
    for _ in range(6000):
        if found := ask():
            return found
        time.sleep(0.01)
    pytest.fail("It never happened.")


@pytest.mark.parametrize("generator", ["sfc64", "mrg32k3a", "{type: lcg, a: 16807, m: 2147483647}"])
def test_a_cluster_gives_the_same_bits_and_needs_no_files(client, generator, monkeypatch):
    monkeypatch.setattr(cluster, "LARGEST_TABLE_ALWAYS_SENT", 0 if generator == "sfc64" else 10**6)
    Path("times.csv").write_text("minutes\n15\n18\n22\n25\n")
    text = bundled("small_bank").replace("uniform(min=15, max=25)", "empirical(times)")
    Path("bank.yaml").write_text(text + "data: {times: {file: times.csv}}\nsweep: {tellers: [2, 3]}")
    run = ["run", "bank.yaml", "--json", "-", "--set", f"run.generator={generator}"]
    there = cli(*run, "--cluster", client.scheduler.address)
    assert json.loads(there.stdout) == json.loads(cli(*run).stdout)


def test_a_search_makes_the_same_choice_there(client):
    asked = "{minimise: mean_wait + 9 * tellers, choose: {tellers: {from: 1, to: 6, whole: true}}}"
    run = ["run", "small_bank", "--json", "-", "--set", f"optimise={asked}"]
    home, there = (json.loads(cli(*run, *more).stdout) for more in ([], ["--cluster", client.scheduler.address]))
    assert there["optimum"]["values"] == {"tellers": 3}
    assert there == home


def test_a_failing_scenario_is_told_as_at_home_and_costs_no_other(client):
    Path("bank.yaml").write_text(
        bundled("small_bank").replace("gap\n", "gap - (tellers == 3)\n") + "sweep: {tellers: [3, 2]}"
    )
    home, there = (
        cli("run", "bank.yaml", "--json", "-", *more) for more in ([], ["--cluster", client.scheduler.address])
    )
    assert (there.exit_code, there.stdout, there.stderr) == (1, home.stdout, home.stderr)
    assert [each["name"] for each in json.loads(there.stdout)["scenarios"]] == ["tellers=2"]


def test_a_worker_that_is_killed_midway_costs_nothing(client):
    settings = {"set": {"run.until": 2e6}, "replications": 16}
    with ThreadPoolExecutor() as pool:
        running = pool.submit(nextevent.run, "queue", cluster=client.scheduler.address, **settings)
        os.kill(eventually(lambda: busy_worker(client)), getattr(signal, "SIGKILL", signal.SIGTERM))
        assert running.result().to_dict() == nextevent.run("queue", **settings).to_dict()


def test_stopping_a_study_frees_the_workers(client):
    def stop_once_begun(done, wanted):
        if busy_worker(client):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), cluster.connected(client.scheduler.address) as reached:
        conduct(load_study("queue", ["run.until=1e15"]), Execution(progress=stop_once_begun, cluster=reached))
    assert eventually(lambda: not busy_worker(client))


def test_a_cluster_that_cannot_be_used_is_named(client, monkeypatch):
    monkeypatch.setattr(cluster, "VERSION", "0.0.0")
    assert "and needs 0.0.0" in cli("run", "small_bank", "--cluster", client.scheduler.address).stderr
    monkeypatch.setattr(cluster, "CONNECTING_SECONDS", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        refused = cli("run", "small_bank", "--cluster", f"127.0.0.1:{silent.getsockname()[1]}")
    assert refused.exit_code == 2
    assert "error[no-cluster]" in refused.stderr


def test_a_worker_that_rounds_differently_gets_a_warning(client, monkeypatch):
    monkeypatch.setattr(cluster, "arithmetic_digest", lambda: "another")
    assert (
        "warning[other-arithmetic]"
        in cli("run", "small_bank", "--json", "-", "--cluster", client.scheduler.address).stderr
    )


def test_a_scheduler_of_another_version_is_named_before_it_is_spoken_to(client, monkeypatch):
    def identity_without_arguments():
        return {}

    handlers = client.cluster.scheduler.handlers
    monkeypatch.setitem(handlers, "versions", lambda: {"packages": {"distributed": "2024.8.0"}})
    monkeypatch.setitem(handlers, "identity", identity_without_arguments)
    refused = cli("run", "small_bank", "--cluster", client.scheduler.address)
    assert refused.exit_code == 2
    assert f"the scheduler has Dask 2024.8.0, and this computer has {distributed.__version__}" in refused.stderr


def test_a_worker_of_another_version_is_named(client):
    with pytest.raises(nextevent.ModelError, match=r"the worker \S+ has Dask \S+, and this computer has 1\.0"):
        cluster._check_workers(cluster.Cluster(client, "here"), "1.0")


def test_a_lost_scheduler_is_told_and_finished_work_is_kept(monkeypatch):
    monkeypatch.setattr(journal, "SECONDS_BETWEEN_SAVES", 0)
    monkeypatch.setattr(cluster, "CONNECTING_SECONDS", 3)
    monkeypatch.setattr(series, "LARGEST_JOB", 1)
    run = ["run", "small_bank", "--json", "-", "--replications", 1000]
    with distributed.LocalCluster(n_workers=1, **LOOPBACK) as local, ThreadPoolExecutor() as pool:
        running = pool.submit(cli, *run, "--cluster", local.scheduler_address)
        eventually(lambda: list(Path().glob("*.unfinished/*/*.npz")))
        local.close()
        lost = running.result(timeout=120)
    assert (lost.exit_code, lost.stdout) == (1, "")
    assert "error[cluster-failed]" in lost.stderr
    assert "Traceback" not in lost.stderr
    resumed = cli(*run, "--resume")
    assert "goes on from the work kept" in resumed.stderr
    assert resumed.stdout == cli(*run).stdout
