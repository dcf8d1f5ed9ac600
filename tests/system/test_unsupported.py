"""A construct that stc knows of and does not have is named in one message, and a suggestion is a likely one."""
import re

import pytest


def program(declarations="", body="", before=""):
    return f"{before}\nPROGRAM main\nVAR i : INT; p : POINTER TO INT; {declarations} END_VAR\n{body}\nEND_PROGRAM\n"


def configured(text):
    block = "FUNCTION_BLOCK Motor VAR run AT %Q* : BOOL; END_VAR END_FUNCTION_BLOCK"
    return (program("m : TON; motors : ARRAY[1..2] OF Motor; table : ARRAY[1..2] OF INT;", before=block)
            + f"CONFIGURATION plant\n{text}\nEND_CONFIGURATION\n")


TASK = "TASK fast(INTERVAL := T#10ms);"

UNSUPPORTED = {
    "dynamic memory": program(body="p := __NEW(INT, 4);"),
    "__DELETE": program(body="__DELETE(p);"),
    "__TRY": program(body="__TRY\ni := 1 / i;\n__CATCH(i)\ni := 0;\n__FINALLY\ni := 2;\n__ENDTRY"),
    "VAR_GENERIC": program("b : Buffer<10>;",
                           before="FUNCTION_BLOCK Buffer\nVAR_GENERIC CONSTANT n : INT := 1; END_VAR\n"
                           "VAR a : ARRAY[1..n] OF INT; END_VAR END_FUNCTION_BLOCK"),
    "`ANY_NUM` is a generic type": program(
        body="i := Twice(i);",
        before="FUNCTION Twice : INT VAR_INPUT x : ANY_NUM; END_VAR Twice := x * 2; END_FUNCTION"),
    "__VECTOR": program("v : __VECTOR[3] OF REAL;", "v[0] := 1.0;"),
    "UXINT": program("w : UXINT;", "w := 1;"),
    "__SYSTEM": program("code : __SYSTEM.ExceptionCode;"),
    "__CURRENTTASK": program(body="i := __CURRENTTASK^.TaskIndex;"),
    "Util library": program("b : BLINK;", "b(ENABLE := TRUE); IF b.OUT THEN i := 1; END_IF;"),
    "`Util.BLINK`": program("b : Util.BLINK;"),
    "`Tc2_System.MEMSET`": program(body="Tc2_System.MEMSET(p, 0, 2);"),
    "`UTF8`": program("s : STRING;", "s := UTF8#'a';"),
    "TON, TOF or TP": program("t : TIMER;"),
    "D#2024-01-31": program("d : DATE;", "d := D#2024/01/31;"),
    "its parameters are IN, Q, PT, ET": program("t : TON; done : BOOL;", "done := t.DN;"),
    "TIME()": program(body="i := NOW();"),
    "communication block": program("s : USEND;"),
    "Motion Control": program("power : MC_Power;"),
    "TwinCAT": program(body="MEMCPY(p, p, 2);"),
    "STRUCT OVERLAP": program(before="TYPE T : STRUCT OVERLAP a AT %B0 : INT; b AT %X0.1 : BOOL; END_STRUCT; END_TYPE"),
    "AT inside a structure": program(before="TYPE T : STRUCT a AT %B0 : INT; b AT %B2 : INT; END_STRUCT; END_TYPE"),
    "overloading": program(before="FUNCTION F : INT VAR_INPUT x : INT; END_VAR END_FUNCTION\n"
                           "FUNCTION F : INT VAR_INPUT x : REAL; END_VAR END_FUNCTION"),
    "overloading is not": program(before="FUNCTION_BLOCK B METHOD M END_METHOD\n"
                                  "METHOD M VAR_INPUT x : REAL; END_VAR END_METHOD END_FUNCTION_BLOCK"),
    "drawn in characters": program(body="|   a     b |\n+--| |---( )--+\n|           |"),
    "LD and FBD": program(body="   +-----+\na--| AND |--c\nb--|     |\n   +-----+"),
    "Siemens SCL": 'FUNCTION_BLOCK "Motor"\nVAR run : BOOL; END_VAR\nBEGIN\n#run := "DB".on;\nEND_FUNCTION_BLOCK\n',
    "BEGIN": program(body="BEGIN\ni := 1;"),
    "GOTO": program(body="IF i > 0 THEN\nGOTO done;\nEND_IF;\ndone: i := 1;"),
    "`+=`": program(body="i += 1;"),
    "WITH task": configured(f"{TASK} PROGRAM one WITH fast : main (m WITH fast);"),
    "index in a VAR_CONFIG": configured("PROGRAM one : main; VAR_CONFIG one.motors[1].run AT %QX0.0 : BOOL; END_VAR"),
    "index in a VAR_ACCESS": configured("PROGRAM one : main; VAR_ACCESS first : one.table[1] : INT; END_VAR"),
    "two resources": configured("RESOURCE a ON cpu PROGRAM one : main; END_RESOURCE\n"
                                "RESOURCE b ON cpu PROGRAM one : main; END_RESOURCE"),
    "one name in two": configured("RESOURCE a ON cpu VAR_GLOBAL g : INT; END_VAR PROGRAM one : main; END_RESOURCE\n"
                                  "RESOURCE b ON cpu VAR_GLOBAL g : INT; END_VAR END_RESOURCE"),
    "one CONFIGURATION": configured("PROGRAM one : main;")
    + "CONFIGURATION other PROGRAM two : main; END_CONFIGURATION",
}


def errors_of(stc, text):
    return re.findall(r": error: (.*)", stc("check", stc.write("main.st", text).name, status=1).stderr)


@pytest.mark.parametrize("named", UNSUPPORTED)
def test_a_known_construct_is_named_in_one_message(stc, named):
    errors = errors_of(stc, UNSUPPORTED[named])
    assert len(errors) == 1 and named in errors[0] and "did you mean" not in errors[0], errors


def test_a_project_may_use_those_words_as_its_own_names(stc):
    text = program("b : BLINK; begin, goto, now : INT; s : T; names : ARRAY[1..2] OF STRING[(4)];",
                   "begin\n:= 1; goto := begin; now := goto; b();",
                   "FUNCTION_BLOCK Blink END_FUNCTION_BLOCK TYPE T : STRUCT overlap : INT; END_STRUCT END_TYPE")
    assert "warning" not in stc("check", stc.write("main.st", text).name).stderr


@pytest.mark.parametrize("path, words", [
    ("GVL.speeed", "in GVL `speeed`; did you mean `speed`?"),
    ("Plant.Line.limt", "in Plant.Line `limt`; did you mean `limit`?"),
    ("Plant.Doubel(1)", "in Plant `Doubel`; did you mean `Double`?")])
def test_a_slip_after_a_list_or_namespace_names_the_part_that_is_wrong(stc, path, words):
    stc.write("p/GVL.st", "VAR_GLOBAL speed : INT; END_VAR NAMESPACE Plant FUNCTION Double : INT END_FUNCTION\n"
                          "NAMESPACE Line VAR_GLOBAL limit : INT; END_VAR END_NAMESPACE END_NAMESPACE")
    stc.write("p/main.st", program(body=f"i := {path};"))
    [error] = re.findall(r": error: (.*)", stc("check", "p", status=1).stderr)
    assert words in error


@pytest.mark.parametrize("declarations, body, meant", [
    ("motor : INT;", "moter := 1;", "motor"),
    ("lamp : INT;", "lmap := 1;", "lamp"),
    ("conveyor : INT;", "convayer := 1;", "conveyor"),
    ("t : TNO;", "", "TON"),
    ("r : REEL;", "", "REAL"),
    ("", "i := LIMT(0, i, 1);", "LIMIT"),
    ("b : CLINK;", "", None),
    ("", "i := NET(i);", None),
    ("date1 : INT;", "rate1 := 1;", None),
    ("", "k := 1;", None),
    ("q1 : INT;", "q2 := 1;", None),
    ("", "send := 1;", None),
    ("v : any_valve;", "", None),
])
def test_only_a_likely_name_is_suggested(stc, declarations, body, meant):
    [error] = errors_of(stc, program(declarations, body))
    assert error.startswith("unknown ")
    assert re.findall(r"did you mean `(.*)`", error) == ([meant] if meant else [])
