"""Random programs give what an independent model computes. CONTRIBUTING.md says how to run many more."""
import pytest

from random_programs.generate.programs import random_program
from random_programs.model.datatypes import DINT
from random_programs.model.expressions import Name, Operation
from random_programs.model.statements import Assignment
from random_programs.reducer import Reducer
from random_programs.runner import QUICK, SANITIZED, UNOPTIMISED, Sample, disagreements, report


@pytest.mark.parametrize("seeds, options", [
    pytest.param(range(100), QUICK, id="optimised"),
    pytest.param(range(100), QUICK + UNOPTIMISED, id="not optimised"),
    pytest.param(range(100, 130), [], id="optimised by both compilers"),
    pytest.param(range(130, 145), SANITIZED, id="sanitized"),
])
def test_random_programs_agree_with_the_model(stc_path, seeds, options):
    samples = {Sample(random_program(seed)): seed for seed in seeds}
    for sample, disagreement in disagreements(stc_path, list(samples), options).items():
        pytest.fail(f"seed {samples[sample]}\n{report(sample, disagreement)}", pytrace=False)


def test_random_programs_that_are_cut_into_parts_and_files(stc_path, monkeypatch):
    monkeypatch.setenv("STC_PART_SIZE", "10")
    monkeypatch.setenv("STC_FILE_SIZE", "3000")
    test_random_programs_agree_with_the_model(stc_path, range(145, 165), QUICK)


def test_a_disagreement_is_noticed_and_reduced_to_its_statement(stc_path):
    program = next(program for program in map(random_program, range(100)) if not program.run().fault)
    checksum = Name(program.units[0])
    miscounted = Operation(DINT, "({} + 1000)", [checksum], lambda value: DINT.fit(value + 1001))
    program.main.routines[0].body.insert(0, Assignment(checksum, miscounted))
    disagreement, = disagreements(stc_path, [Sample(program)], QUICK).values()
    sample, _ = Reducer(stc_path, QUICK, program, disagreement).reduce()
    statements = [line for line in sample.text.splitlines() if line.endswith(";")]
    assert len(statements) == 1 and statements[0].endswith(" + 1000);"), sample.text
