"""The typed program and the C++, as exact text: a change to either shows in review."""
import pytest

PROGRAM = """VAR_GLOBAL calls : INT; END_VAR
FUNCTION Next : INT calls := calls + 1; Next := calls; END_FUNCTION
PROGRAM main
  VAR i, n, sum : INT; row : ARRAY[1..4] OF INT; found : BOOL; label : STRING[20]; END_VAR
  sum := calls + Next();
  found := n <= 4 AND row[n] > 0;
  FOR i := 1 TO n DO sum := sum + row[i] / n; END_FOR;
  label := 'sum';
  label := CONCAT(label, TO_STRING(sum));
END_PROGRAM
"""


@pytest.mark.parametrize("name, options", [("optimised", []), ("plain", ["--no-optimise"])])
def test_typed_program(stc, assert_matches_file, name, options):
    stc("build", stc.write("main.st", PROGRAM), "--emit-ir", "main.ir", *options)
    assert_matches_file((stc.folder / "main.ir").read_text(), f"generated/{name}.ir")


def test_cpp_of_the_elevator(stc, assert_matches_file):
    stc("build", stc.sample("elevator"), "--no-live-drawings", "--emit-cpp", "cpp", "--no-line-marks")
    assert_matches_file((stc.folder / "cpp/program.cpp").read_text(), "generated/elevator.cpp.txt")


def test_emitting_the_cpp_leaves_the_plc_as_it_is(stc):
    branches = "".join(f"{label}: n := n + {label * label};\n" for label in range(40))
    source = stc.write("main.st", f"PROGRAM main VAR k, n : DINT; END_VAR CASE k OF\n{branches}END_CASE; END_PROGRAM")
    emitted = stc.build(source, "-o", "emitted", "--emit-cpp", "cpp")
    assert stc.build(source, "-o", "plain").read_bytes() == emitted.read_bytes()


def test_a_fault_in_shared_branches_names_its_own_line(stc):
    branches = "".join(f"{label}: n := {label} / k2;\n" for label in range(40))
    source = stc.write("main.st", "PROGRAM main VAR k : DINT := 17; k2, n : DINT; END_VAR CASE k OF\n"
                                  f"{branches}END_CASE; END_PROGRAM")
    assert "main.st:19: fault: " in stc("sim", source, "--cycles", 1, status=3).stderr
