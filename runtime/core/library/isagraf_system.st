(* ISaGRAF 3's access to its kernel: cycle times, the calendar, and arrays of integers. *)

VAR_GLOBAL CONSTANT
  SYS_TALLOWED : DINT := 1;
  SYS_TCURRENT : DINT := 2;
  SYS_TMAXIMUM : DINT := 3;
  SYS_TOVERFLOW : DINT := 4;
  SYS_TWRITE : DINT := 5;
  SYS_TRESET : DINT := 6;
  SYS_ERR_TEST : DINT := 16;
  SYS_ERR_READ : DINT := 17;
  SYS_INITBOO : DINT := 32;
  SYS_SAVBOO : DINT := 33;
  SYS_RESTBOO : DINT := 34;
  SYS_INITANA : DINT := 36;
  SYS_SAVANA : DINT := 37;
  SYS_RESTANA : DINT := 38;
  SYS_INITTMR : DINT := 40;
  SYS_SAVTMR : DINT := 41;
  SYS_RESTTMR : DINT := 42;
  SYS_INITALL : DINT := 44;
  SYS_SAVALL : DINT := 45;
  SYS_RESTALL : DINT := 46;
END_VAR

(* Reads or resets the cycle times. MODE is a constant such as SYS_TCURRENT. *)
FUNCTION SYSTEM : DINT
  {native isagrafSystem}
  VAR_INPUT MODE, ARG : DINT; END_VAR
END_FUNCTION

VAR_GLOBAL
  (* How far the program has set its clock ahead of the machine's. *)
  ISA_CLOCK_OFFSET : TIME;
END_VAR

{attribute 'hide'}
FUNCTION ISA_MACHINE_CLOCK : DT
  {native calendarTime}
END_FUNCTION

{attribute 'hide'}
FUNCTION ISA_CALENDAR : DT
  ISA_CALENDAR := ISA_MACHINE_CLOCK() + ISA_CLOCK_OFFSET;
END_FUNCTION

(* The date as 'YYYY/MM/DD' for SEL 0, the time as 'HH:MM:SS' for 1, and the weekday for 2. *)
FUNCTION DAY_TIME : STRING[255]
  VAR_INPUT SEL : DINT; END_VAR
  VAR text : STRING; END_VAR
  text := DT_TO_STRING(ISA_CALENDAR());
  text := MID(text, 19, FIND(text, '#') + 1);
  CASE SEL OF
    0: DAY_TIME := CONCAT(LEFT(text, 4), '/', MID(text, 2, 6), '/', MID(text, 2, 9));
    1: DAY_TIME := RIGHT(text, 8);
    2:
      DAY_TIME := MUX(DT_TO_LINT(ISA_CALENDAR()) / 86400 MOD 7,
        'Thursday', 'Friday', 'Saturday', 'Sunday', 'Monday', 'Tuesday', 'Wednesday');
  END_CASE;
END_FUNCTION

(* All arrays share one pool, since a scan never allocates. *)
{attribute 'hide'}
FUNCTION ISA_ARRAYS : DINT
  VAR_INPUT OPERATION, ID, POS, VALUE : DINT; END_VAR
  VAR CONSTANT
    CREATE : DINT := 0;
    READ : DINT := 1;
    POOL_SIZE : DINT := 65536;
  END_VAR
  VAR_STAT
    pool : ARRAY[0..POOL_SIZE - 1] OF DINT;
    used : DINT;
    starts, sizes : ARRAY[0..15] OF DINT;
  END_VAR
  IF ID < 0 OR ID > 15 THEN
    ISA_ARRAYS := SEL(OPERATION = READ, 2, 0);
  ELSIF OPERATION = CREATE THEN
    IF sizes[ID] > 0 THEN
      ISA_ARRAYS := 2;
    ELSIF VALUE < 1 THEN
      ISA_ARRAYS := 3;
    ELSIF VALUE > POOL_SIZE - used THEN
      ISA_ARRAYS := 4;
    ELSE
      starts[ID] := used;
      sizes[ID] := VALUE;
      used := used + VALUE;
      ISA_ARRAYS := 1;
    END_IF;
  ELSIF OPERATION = READ THEN
    IF POS >= 0 AND POS < sizes[ID] THEN
      ISA_ARRAYS := pool[starts[ID] + POS];
    END_IF;
  ELSIF sizes[ID] = 0 THEN
    ISA_ARRAYS := 2;
  ELSIF POS < 0 OR POS >= sizes[ID] THEN
    ISA_ARRAYS := 3;
  ELSE
    pool[starts[ID] + POS] := VALUE;
    ISA_ARRAYS := 1;
  END_IF;
END_FUNCTION

(* Creates array ID, from 0 to 15. Returns 1 when done, 2 for a bad or taken ID, 3 for a bad size and 4 without
   room. *)
FUNCTION ARCREATE : DINT
  VAR_INPUT ID, SIZE : DINT; END_VAR
  ARCREATE := ISA_ARRAYS(0, ID, 0, SIZE);
END_FUNCTION

(* An element of array ID, or 0 outside the array. *)
FUNCTION ARREAD : DINT
  VAR_INPUT ID, POS : DINT; END_VAR
  ARREAD := ISA_ARRAYS(1, ID, POS, 0);
END_FUNCTION

(* Writes an element of array ID. Returns 1 when done, 2 for a bad ID and 3 for a bad position. *)
FUNCTION ARWRITE : DINT
  VAR_INPUT ID, POS, IN : DINT; END_VAR
  ARWRITE := ISA_ARRAYS(2, ID, POS, IN);
END_FUNCTION
