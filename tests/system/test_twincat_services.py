"""What the twincat dialect needs of the runtime: the arena's faults, FB_Exit, the log and the file blocks."""
import os
import re
from pathlib import Path

import pytest

from running import PATIENT, Plc, run, wait_until

DIALECT = 'dialect = "twincat"\n'

MISUSES = """FUNCTION Endless : INT Endless := Endless() + 1; END_FUNCTION
PROGRAM main
VAR misuse, n : INT; p, copy : POINTER TO DINT; node, stale : POINTER TO Link; END_VAR
copy := p := __NEW(DINT, 128);
CASE misuse OF
1: __DELETE(p); copy^ := 1;
2: __DELETE(p); p := __NEW(DINT, 200); copy^ := 1;
3: __DELETE(p); __DELETE(copy);
4: __DELETE(p); p := __NEW(DINT, 200); __DELETE(copy);
5: p[128] := 1;
6: p := p + 16; __DELETE(p);
7: p := ADR(n); __DELETE(p);
8: MEMSET(p, 0, 513);
9: n := Endless();
10: n := TO_INT(__NEW(DINT, 128) = 0);
11..13:
  stale := node := __NEW(Link); node^.next := p; p^ := 5; __DELETE(node);
  IF misuse = 13 THEN FOR n := 1 TO 20 DO node := __NEW(Link); __DELETE(node); END_FOR END_IF
  n := TO_INT(stale^.next^);
  IF misuse = 12 THEN n := stale^.value; END_IF
END_CASE
END_PROGRAM
TYPE Link : STRUCT value : INT; next : POINTER TO DINT; END_STRUCT END_TYPE
"""


@pytest.fixture(scope="module")
def misusing_plc(module_stc):
    module_stc.write("misuses/main.st", MISUSES)
    module_stc.write("misuses/stc.toml", DIALECT + "dynamic_memory_kib = 1\n")
    return module_stc.build("misuses")


def misuse(plc, folder, number, status):
    (folder / "inputs.csv").write_text(f"cycle,misuse\n0,{number}\n")
    return run(plc, "--sim", "--cycles", 1, "--inputs", folder / "inputs.csv", "--watch", "n", status=status)


@pytest.mark.parametrize("number, line, words", [
    (1, 6, "has been deleted"), (2, 7, "has been deleted"), (3, 8, "deleted already"), (4, 9, "deleted already"),
    (5, 10, "past the end"), (6, 11, "only a pointer that __NEW gave"), (7, 12, "only a pointer that __NEW gave"),
    (8, 13, "past the end"), (9, 1, "nest too deep"), (12, 20, "has been deleted"), (13, 19, "has been deleted")])
def test_a_misuse_of_memory_is_a_fault_on_its_line(misusing_plc, tmp_path, number, line, words):
    assert re.search(f"main.st:{line}: fault: .*{words}", misuse(misusing_plc, tmp_path, number, 3).stderr)


def test_a_link_that_is_read_out_of_a_deleted_node_is_logged(misusing_plc, tmp_path):
    done = misuse(misusing_plc, tmp_path, 11, 0)
    assert done.stdout == "cycle,n\n0,5\n"
    assert done.stderr.startswith("main.st:19: warning: a pointer is read out of memory that has been deleted")


def test_the_arena_has_the_size_that_the_settings_give(misusing_plc, tmp_path):
    assert misuse(misusing_plc, tmp_path, 10, 0).stdout == "cycle,n\n0,1\n"


def test_tasks_that_interrupt_each_other_cannot_both_allocate(stc):
    stc.write("main.st", """PROGRAM Maker VAR p : POINTER TO INT; END_VAR p := __NEW(INT); END_PROGRAM
CONFIGURATION cell
  TASK fast(INTERVAL := T#1ms, PRIORITY := 1); TASK slow(INTERVAL := T#10ms, PRIORITY := 2);
  PROGRAM one WITH fast : Maker; PROGRAM two WITH slow : Maker;
END_CONFIGURATION""")
    assert "`fast` and `slow` both use __NEW" in stc("check", "main.st", "--dialect", "twincat", status=1).stderr


# Each step runs one block, and notes its error.
FILES = r"""FUNCTION_BLOCK Farewell
METHOD FB_Exit : BOOL VAR_INPUT bInCopyCode : BOOL; END_VAR
  ADSLOGDINT(ADSLOG_MSGTYPE_WARN, 'ended$Nafter step %d', main.step);
END_METHOD
END_FUNCTION_BLOCK
PROGRAM main
VAR
  farewell : Farewell; step : INT; errors, line : STRING; same, atEnd : BOOL;
  sent, received : ARRAY[1..40000] OF BYTE; entries : ARRAY[1..3] OF ST_FindFileEntry;
  open : FB_FileOpen; close : FB_FileClose; puts : FB_FilePuts; gets : FB_FileGets; write : FB_FileWrite;
  read : FB_FileRead; seek : FB_FileSeek; rename : FB_FileRename; remove : FB_FileDelete; list : FB_EnumFindFileList;
  job : POINTER TO __FileBlock; starts : BOOL := TRUE;
END_VAR
CASE step OF
0: open(sPathName := 'c:\Logs\a.txt', nMode := FOPEN_MODEWRITE OR FOPEN_MODEPLUS); job := ADR(open);
1: puts(hFile := open.hFile, sLine := 'first$R$L'); job := ADR(puts);
2: MEMSET(ADR(sent), 7, 39999); write(hFile := open.hFile, pWriteBuff := ADR(sent), cbWriteLen := 40000);
   job := ADR(write);
3: seek(hFile := open.hFile, eOrigin := SEEK_SET); job := ADR(seek);
4: gets(hFile := open.hFile); job := ADR(gets);
5: line := gets.sLine; read(hFile := open.hFile, pReadBuff := ADR(received), cbReadLen := 40000); job := ADR(read);
6: same := MEMCMP(ADR(sent), ADR(received), 40000) = 0;
7: atEnd := read.bEOF; close(hFile := open.hFile); job := ADR(close);
8: job := ADR(puts);
9: rename(sOldName := 'C:/Logs/a.txt', sNewName := 'C:\Logs\b.txt'); job := ADR(rename);
10: list(sPathName := 'C:\Logs\*.TXT', pFindList := ADR(entries), cbFindList := SIZEOF(entries)); job := ADR(list);
11: remove(sPathName := 'C:\Logs\a.txt'); job := ADR(remove);
12: open(sPathName := 'C:\..\..\outside.txt'); job := ADR(open);
13: open(sPathName := 'link/outside.txt', nMode := FOPEN_MODEREAD);
14: open(sNetId := '10.0.0.1.1.1');
ELSE RETURN;
END_CASE
job^(bExecute := starts);
starts := FALSE;
IF NOT job^.bBusy THEN
  IF job^.bError THEN
    errors := CONCAT(errors, TO_STRING(step), ':', DWORD_TO_HEXSTR(job^.nErrId, 1, FALSE), ' ');
  END_IF
  job^(bExecute := FALSE);
  step := step + 1;
  starts := TRUE;
END_IF
END_PROGRAM
"""
RESULTS = {"errors": "8:703 11:70C 12:704 13:70C 14:7 ", "same": "1", "atEnd": "1", "list.nFindFiles": "1",
           "entries[1].sFileName": "b.txt", "entries[1].fileSize.dwLowPart": "40007"}


def test_file_blocks_work_beside_the_scan_and_only_inside_their_folder(stc):
    stc.write("p/main.st", FILES)
    stc.write("p/stc.toml", DIALECT + PATIENT + '[files]\nfolder = "data"\n')
    outside = stc.write("outside.txt", "kept")
    (stc.folder / "data").mkdir()
    (stc.folder / "data/link").symlink_to(stc.folder)
    with Plc(stc.build("p"), cwd=stc.folder) as plc:
        plc.await_value("step", 15)
        assert {name: plc.get(name) for name in RESULTS} == RESULTS
        assert plc.number("open.hFile") == 0
        plc("stop")
        plc("reset")
        wait_until(lambda: "p: warning: ended after step 15\n" in plc.log(), "FB_Exit at a reset")
        assert plc.end() == 0
        assert "p: warning: ended after step 0\n" in plc.log()
    assert (stc.folder / "data/C/Logs/b.txt").read_bytes() == b"first\r\n" + b"\7" * 39999 + b"\0"
    assert outside.read_text() == "kept"


def test_a_reset_closes_the_files_that_the_program_has_open(stc):
    stc.write("p/main.st", """PROGRAM main VAR wanted : BOOL; open : FB_FileOpen; END_VAR
        open(sPathName := 'a.txt', nMode := FOPEN_MODEWRITE, bExecute := wanted); END_PROGRAM""")
    stc.write("p/stc.toml", DIALECT + PATIENT + '[files]\nfolder = "data"\n')
    with Plc(stc.build("p"), cwd=stc.folder) as plc:
        def is_open():
            return any(os.path.realpath(link).endswith("/a.txt")
                       for link in Path(f"/proc/{plc.process.pid}/fd").iterdir())

        plc("set", "wanted", "TRUE")
        wait_until(is_open, "the open file")
        plc("stop")
        plc("reset")
        wait_until(lambda: not is_open(), "the closing of the file")


def test_without_a_named_folder_only_a_simulation_has_files(stc):
    stc.write("p/main.st", FILES)
    stc.write("p/stc.toml", DIALECT + PATIENT)
    plc = stc.build("p")
    scratch = stc.folder / "scratch"
    scratch.mkdir()
    done = run(plc, "--sim", "--cycles", 60, "--last", "--watch", "errors,same,line", env={"TMPDIR": str(scratch)})
    assert done.stdout == f'cycle,errors,same,line\n59,"{RESULTS["errors"]}",1,"first\n"\n'
    assert done.stderr == "p: warning: ended after step 15\n"
    wait_until(lambda: not any(scratch.iterdir()), "the removal of the temporary folder")
    with Plc(plc) as running:
        wait_until(lambda: running.get("errors").startswith("0:704"), "the refusal")
        wait_until(lambda: "set `folder` under [files]" in running.log(), "the warning")
