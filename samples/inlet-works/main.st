VAR_GLOBAL
  enabled AT %IX0.0 : BOOL; (* the key switch *)

  (* These come from the pump station; see stc.toml. *)
  stationOk AT %IX1.0 : BOOL;
  stationPump1 AT %IX1.1 : BOOL;
  stationPump2 AT %IX1.2 : BOOL;
  stationSpeed AT %ID1 : REAL; (* hertz *)

  screen AT %QX0.0 : BOOL; (* the rake that clears the screen *)
  dose AT %QD1 : REAL;     (* litres of precipitant an hour *)
END_VAR

{assert WHEN NOT stationOk THEN dose = 0.0 WITHIN T#10ms}
{assert WHEN enabled AND (stationPump1 OR stationPump2) THEN screen WITHIN T#10ms}

(* Screens and doses the water that the pump station sends. *)
PROGRAM main
  VAR CONSTANT
    doseAtFullSpeed : REAL := 6.0; (* for each pump *)
    fullSpeed : REAL := 50.0;
  END_VAR
  VAR
    pumps : INT;
    runOn : TOF;
    noStation : PLC_ALARM := (TEXT := 'Nothing is heard from the pump station');
  END_VAR

  pumps := BOOL_TO_INT(stationPump1) + BOOL_TO_INT(stationPump2);

  (* The pipe goes on draining after the pumps have stopped. *)
  runOn(IN := pumps > 0, PT := T#30s);
  screen := enabled AND runOn.Q;

  IF enabled AND stationOk THEN
    dose := doseAtFullSpeed * INT_TO_REAL(pumps) * stationSpeed / fullSpeed;
  ELSE
    dose := 0.0;
  END_IF;

  noStation(IN := NOT stationOk);
END_PROGRAM
