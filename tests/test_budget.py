"""The default memory limit, on made-up trees of control groups."""

import pytest

from stapu_symbolic import budget
from stapu_symbolic.compare.outcome import Status
from stapu_symbolic.compare.process import Limits, run_python


@pytest.mark.parametrize(
    ("membership", "files", "limits"),
    [
        ("0::/", {"memory.max": "500"}, [500]),
        (
            "0::/slurm/job_7/step_0",
            {
                "slurm/job_7/step_0/memory.max": "max",
                "slurm/job_7/memory.max": "300",
                "slurm/job_8/memory.max": "100",
                "slurm/memory.high": "900",
            },
            [300, 900],
        ),
        (
            "5:cpu,cpuacct:/other\n4:memory:/a:b\n0::/",
            {"memory/a:b/memory.limit_in_bytes": "200", "memory/other/memory.limit_in_bytes": "1"},
            [200],
        ),
        ("4:memory:/docker/abc", {"memory/memory.limit_in_bytes": "400"}, [400]),
        (None, {}, []),
    ],
    ids=["container", "slurm", "version 1", "container of version 1", "not Linux"],
)
def test_the_limits_of_the_own_group_and_its_parents(membership, files, limits, tmp_path):
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (texts | {"proc/self/cgroup": membership}).items():
        if text:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text + "\n")
    assert list(budget.control_group_limits(tmp_path)) == limits


def test_planning_and_comparing_keep_to_the_group(monkeypatch, request):
    monkeypatch.setattr(budget, "control_group_limits", lambda: [50 * budget.MEGABYTE])
    budget.default_memory_limit.cache_clear()
    request.addfinalizer(budget.default_memory_limit.cache_clear)
    assert budget.Budget().limit == 40 * budget.MEGABYTE
    code = "import time; held = b'x' * 60_000_000; time.sleep(30)"
    assert run_python(["-c", code], Limits()).exceeded is Status.MEMORY_OUT
