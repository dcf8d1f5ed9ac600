(* expect 0 plc_date=3 stamp=7 kind=PLC_TOD mine.count=1 PLC_HEALTH=1 *)
TYPE Source : (PLC_UTC, PLC_TOD); END_TYPE
VAR_GLOBAL PLC_HEALTH : BOOL; END_VAR

FUNCTION PLC_DT : INT
  PLC_DT := 7;
END_FUNCTION

FUNCTION_BLOCK PLC_ALARM
  VAR_OUTPUT count : INT; END_VAR
  count := count + 1;
END_FUNCTION_BLOCK

PROGRAM PLC_LOG
  VAR plc_date, stamp : INT; kind : Source; mine : PLC_ALARM; END_VAR
  plc_date := 3;
  stamp := PLC_DT();
  kind := PLC_TOD;
  PLC_HEALTH := TRUE;
  mine();
END_PROGRAM
