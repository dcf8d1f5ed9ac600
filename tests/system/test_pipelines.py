"""The starter project, in the documented workflows and under CMake."""
import os
import re
import subprocess

import pytest
import yaml


def break_the_pump(project):
    source = project / "main.st"
    source.write_text(source.read_text().replace("ELSIF NOT low_mark", "ELSIF low_mark"))


def github_job(workflow):
    """The scripts after installation, and the files that the workflow keeps."""
    steps = workflow["jobs"]["plc"]["steps"][1:]
    settings = [step.get("with", {}) for step in steps]
    kept = " ".join(setting.get("path", "") + setting.get("sarif_file", "") for setting in settings)
    return [step["run"] for step in steps if "run" in step], kept.split(), "passed"


def gitlab_job(workflow):
    job = workflow["plc"]
    return job["script"], [*job["artifacts"]["paths"], job["artifacts"]["reports"]["junit"]], job["coverage"][1:-1]


@pytest.mark.parametrize("name, read", [("github", github_job), ("gitlab", gitlab_job)])
def test_workflow(stc, repository, name, read):
    scripts, kept, awaited = read(yaml.safe_load((repository / f"docs/ci/{name}.yml").read_text()))
    stc("new", ".")

    def run():
        return subprocess.run(["sh", "-ec", "\n".join(scripts)], cwd=stc.folder, capture_output=True, text=True,
                              env={**os.environ, "PATH": f"{stc.path.parent}:{os.environ['PATH']}"})

    done = run()
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(awaited, done.stdout, re.MULTILINE)
    assert len(kept) >= 3 and all((stc.folder / path).stat().st_size > 0 for path in kept)
    break_the_pump(stc.folder)
    assert run().returncode == 1


def test_the_workflow_for_twincat(stc, repository):
    job = yaml.safe_load((repository / "docs/ci/twincat.yml").read_text())["jobs"]["tcunit"]
    folder = stc.sample("conveyor")
    done = subprocess.run(["sh", "-ec", job["steps"][-2]["run"]], cwd=folder, capture_output=True, text=True,
                          env={**os.environ, **job["env"], "PATH": f"{stc.path.parent}:{os.environ['PATH']}"})
    assert done.returncode == 0 and done.stdout.endswith("3 passed, 0 failed\n"), done.stdout + done.stderr
    junit, lcov = [(folder / path).read_text() for path in job["steps"][-1]["with"]["path"].split()]
    assert "stops at a jam" in junit and "Belt/POUs/FB_Belt.TcPOU" in lcov and "MAIN" not in lcov


def test_stc_add_plc(stc, need):
    stc("new", "my pump")
    stc.write("CMakeLists.txt", """cmake_minimum_required(VERSION 3.20)
project(machine NONE)
enable_testing()
find_package(stc 0.1 REQUIRED)
stc_add_plc(pump PROJECT "my pump" OPTIONS --werror TESTS)
""")

    def run(*words):
        return subprocess.run(words, cwd=stc.folder).returncode

    need("make")
    assert run("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={stc.path.parent.parent}") == 0
    assert run("cmake", "--build", "out") == run("ctest", "--test-dir", "out", "--no-tests=error") == 0
    assert run("out/plc/pump", "--sim", "--cycles", "1") == 0
    assert not (stc.folder / "my pump/build").exists()
    before = (stc.folder / "out/plc/pump").read_bytes()
    break_the_pump(stc.folder / "my pump")
    assert run("cmake", "--build", "out") == 0 != run("ctest", "--test-dir", "out")
    assert (stc.folder / "out/plc/pump").read_bytes() != before
