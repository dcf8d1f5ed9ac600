"""What cases cannot state: the wording of messages, limits, encodings, libraries and external units."""
import resource
import subprocess

import pytest


def program(body, variables="n : INT; motor : BOOL;"):
    return f"PROGRAM main\n  VAR {variables} END_VAR\n{body}\nEND_PROGRAM\n"


@pytest.mark.parametrize("body, message", [
    ("IF motor THEN\n  n := 1;", "5:1: error: missing END_IF for the IF on line 3"),
    ("IF motor THEN\n  IF n > 0 THEN\n    n := 1;\nEND_IF;", "missing END_IF for the IF on line 4"),
    ("IF motor THEN n := 1; ELSEIF n > 0 THEN n := 2; END_IF;", "did you mean ELSIF?"),
    ("IF motor THEN n := 1; END IF;", "did you mean END_IF?"),
    ("motr := TRUE;", "3:1: error: unknown variable `motr`; did you mean `motor`?"),
    ("n := LIMT(0, n, 5);", "did you mean `LIMIT`?"),
    ("n := 1\nn := 2;", "3:7: error: missing `;` after this"),
    ("motor := n != 1;", "ST has no `!=`; did you mean `<>`?"),
    ("WHLIE motor DO n := 1; END_WHILE;", "did you mean WHILE?"),
    ("n := T#1s;", "`n` needs INT, but this is TIME; convert it with TO_INT(...)"),
    ("n := 40000;", "40000 does not fit `n`, which is INT and holds -32768 to 32767"),
    ("n := 1; (* open", "this comment never ends"),
])
def test_one_message_names_the_cause(stc, body, message):
    lines = stc("check", stc.write("p.st", program(body)), status=1).stderr.splitlines()
    errors = [line for line in lines if " error: " in line]
    assert len(errors) == 1 and message in errors[0], errors


def chain(count, link):
    return "\n".join(link.format(this=index, next=index + 1) for index in range(count))


TOO_MUCH = {
    "parentheses": program("n := " + "(" * 50_000 + "1" + ")" * 50_000 + ";"),
    "signs": program("n := " + "-" * 50_000 + "1;"),
    "operators": program("n := n" + " + n" * 200_000 + ";"),
    "members": program("n := n" + ".n" * 200_000 + ";"),
    "blocks": program("IF motor THEN\n" * 20_000 + "END_IF;\n" * 20_000),
    "array types": program("", "a : " + "ARRAY[1..1] OF " * 20_000 + "INT;"),
    "pointer types": program("", "a : " + "POINTER TO " * 20_000 + "INT;"),
    "dimensions": program("", "a : ARRAY[" + "1..1, " * 3000 + "1..1] OF INT;"),
    "aliases": "TYPE " + chain(20_000, "T{this} : T{next};") + " T20000 : INT; END_TYPE",
    "structures": "TYPE " + chain(5000, "T{next} : STRUCT a : T{this}; END_STRUCT;") + " T0 : INT; END_TYPE",
    "constants": "VAR_GLOBAL CONSTANT " + chain(20_000, "c{this} : INT := c{next};") + " c20000 : INT; END_VAR",
    "data": program("", "a : ARRAY[0..2000000000, 0..2000000000] OF LREAL;"),
    "doubling data": "TYPE " + chain(60, "T{next} : STRUCT a, b : T{this}; END_STRUCT;") + " T0 : INT; END_TYPE",
    "stack": "FUNCTION f VAR a : ARRAY[1..1000000] OF LREAL; END_VAR a[1] := 1.0; END_FUNCTION",
    "tokens": program("n:=1;" * 2_000_000),
    "name": program("n" * 100_000 + " := 1;"),
    "file": " " * (17 << 20),
}


def run_capped(stc, *words, megabytes=1024):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
    return subprocess.run([stc.path, *words], cwd=stc.folder, capture_output=True, text=True,
                          preexec_fn=cap, timeout=120)


@pytest.mark.parametrize("kind", TOO_MUCH)
def test_past_a_limit_stc_refuses_within_a_gigabyte(stc, kind):
    done = run_capped(stc, "check", stc.write("p.st", TOO_MUCH[kind]))
    assert done.returncode == 1 and "[limit-exceeded]" in done.stderr, done.stderr[:1000]


def test_running_out_of_memory_is_a_message_and_not_a_crash(stc):
    done = run_capped(stc, "check", stc.write("p.st", program("n:=1;" * 700_000)), megabytes=300)
    assert done.returncode == 1 and "out of memory" in done.stderr, done.stderr[:1000]


def test_just_below_the_limits_a_program_runs(stc):
    body = ("n := 0" + " + one" * 4900 + ";\nn := " + "(1 + " * 95 + "n" + ")" * 95 + ";\n"
            + "IF n > 0 THEN\n" * 95 + "n := n + 5;\n" + "END_IF;\n" * 95)
    variables = "n : INT; one : INT := 1; table : ARRAY[1..9000] OF INT := [" + "-1, " * 8999 + "2];"
    rows = stc.trace(stc.write("p.st", program(body, variables)), "--cycles", 1, "--watch", "n,table[9000]")
    assert rows == [{"cycle": "0", "n": "5000", "table[9000]": "2"}]


TEXT = program("(* Größe *)\ns := 'Größe €';\nn := LEN(s);", "s : STRING; n : INT;")


@pytest.mark.parametrize("content", [
    TEXT.encode("utf-8-sig"), TEXT.encode("utf-16"), TEXT.encode("utf-16-be"), TEXT.encode("cp1252"),
    TEXT.replace("\n", "\r\n").encode() + b"\x1a", TEXT.replace("\n", "\r").encode(), TEXT.strip().encode(),
    TEXT.replace(" := ", "\u00a0:=\u00a0").encode(),
    TEXT.replace("PROGRAM", "program").replace("LEN(s)", "Len(S)").encode(),
], ids=["bom", "utf-16", "utf-16 unmarked", "1252", "crlf ctrl-z", "cr", "no newline", "nbsp", "case"])
def test_a_source_means_the_same_however_it_is_saved(stc, content):
    rows = stc.trace(stc.write("p.st", content), "--cycles", 1, "--watch", "s,n")
    assert rows == [{"cycle": "0", "s": "Größe €", "n": "7"}]


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8"])
def test_a_named_code_page_gives_one_byte_for_a_letter(stc, encoding):
    source = stc.write("p.st", TEXT.replace("Größe", "Насос").encode(encoding))
    assert "[code-page]" in stc("check", source).stderr
    rows = stc.trace(source, "--cycles", 1, "--watch", "s,n", "--code-page", "windows-1251", "--werror")
    assert rows == [{"cycle": "0", "s": "Насос €", "n": "7"}]


def test_no_text_reaches_the_cpp_as_code(stc):
    text = '"); abort(); /* \\ */ ??/ $N#error'
    unit = program(f"s := '{text}';\nn := LEN(s) / 1;", "s : STRING; n, __LINE__, _Pragma : INT;")
    source = stc.write('a"b\\ */ c.st', unit + "{assert main.s <> '\");'}")
    assert stc.trace(source, "--cycles", 1, "--watch", "n", "--debug") == [{"cycle": "0", "n": str(len(text) - 1)}]


def test_only_what_a_program_reaches_of_a_library_is_checked_and_generated(stc):
    stc.write("lib/tools.st", "FUNCTION Twice : INT VAR_INPUT n : INT; END_VAR Twice := Factor() * n; END_FUNCTION\n"
                              "FUNCTION Factor : INT Factor := 2; END_FUNCTION\n"
                              "FUNCTION Unused : INT Unused := undeclared; END_FUNCTION")
    source = stc.write("p/main.st", program("n := Twice(Factor());")
                       + "FUNCTION Factor : INT Factor := 5; END_FUNCTION")
    assert stc.trace(source, "--library", "lib", "--cycles", 1, "--watch", "n") == [{"cycle": "0", "n": "10"}]
    stc("build", source, "--library", "lib", "--emit-cpp", "cpp")
    generated = "".join(path.read_text() for path in (stc.folder / "cpp").iterdir())
    assert "Twice" in generated and "Unused" not in generated


EXTERNALS = """{external} FUNCTION Label : STRING[8]
  VAR_INPUT stem : STRING; END_VAR VAR_IN_OUT serial : INT; END_VAR
END_FUNCTION
{external} FUNCTION_BLOCK Total
  VAR_INPUT amount : DINT; END_VAR VAR_OUTPUT sum : DINT := 100; END_VAR
END_FUNCTION_BLOCK
""" + program("s := Label('lot', n); t(amount := n);", "s : STRING; n : INT; t : Total;")


def test_units_written_in_cpp(stc):
    stc.write("p/main.st", EXTERNALS)
    stc.write("p/externals.cpp", """#include "program.hpp"
namespace plc::external {
rt::Buffer<8> Label_(rt::Text stem_, int16_t& serial_) {
  return rt::concat<8>(stem_, rt::text(rt::integerText<12>(++serial_)));
}
void Total_(Total_t& self) { self.sum_ += self.amount_; }
}""")
    rows = stc.trace("p", "--cycles", 2, "--watch", "s,t.sum", "--last")
    assert rows == [{"cycle": "1", "s": "lot2", "t.sum": "103"}]


def test_an_external_unit_without_its_cpp_is_named(stc):
    stc.write("p/main.st", EXTERNALS)
    assert "main.st:1:21: error: no C++ file defines `Label`" in stc("build", "p", status=1).stderr


@pytest.mark.parametrize("branches, shapes", [(60, 3), (2400, 1100)])
def test_a_large_case_whose_branches_share_their_code(stc, branches, shapes):
    """The real literal keeps branches apart; everything else in them comes from a table."""
    cases = [f"{2 * n - 9}: v{n % 7} := v{n % 7} + {n * 500} / (k + 99 - {n % 2});"
             f" far := far + {n - 30} * 10000000000;"
             f" r := {n % shapes}.5;" for n in range(branches)]
    body = "\n".join([f"FOR k := -12 TO {2 * branches} DO CASE k OF", *cases, "ELSE misses := misses + 1;",
                      "END_CASE; END_FOR;"])
    source = stc.write("p.st", program(body, "k, v0, v1, v2, v3, v4, v5, v6, misses : DINT; far : LINT; r : REAL;"))
    row = stc.trace(source, "--cycles", 1, "--watch", "v3,far,misses,r")[0]
    assert int(row["v3"]) == sum(n * 500 // (2 * n + 90 - n % 2) for n in range(3, branches, 7))
    assert int(row["far"]) == sum(n - 30 for n in range(branches)) * 10**10
    assert (int(row["misses"]), float(row["r"])) == (branches + 13, (branches - 1) % shapes + 0.5)


def test_a_fault_in_a_shared_branch_names_its_own_line(stc):
    cases = "\n".join(f"{n}: n := {n} / zero;" for n in range(40))
    source = stc.write("p.st", program(f"CASE n OF\n{cases}\nEND_CASE;", "n : INT := 25; zero : INT;"))
    assert "p.st:29: fault" in stc("sim", source, "--cycles", 1, status=3).stderr
