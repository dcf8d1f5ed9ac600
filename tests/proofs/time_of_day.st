(* proved *)
PROGRAM main
  VAR hot AT %IX0.0 : BOOL; day, night : BOOL; heat : PLC_ALARM; health : PLC_HEALTH; END_VAR
  day := PLC_TOD() >= TOD#06:00:00;
  night := PLC_TOD() < TOD#06:00:00;
  health();
  heat(IN := hot);
  PLC_LOG('scanned');
  {assert day <> night}
  {assert heat.Q = hot}
  {reachable heat.Q AND NOT heat.UNACKED}
END_PROGRAM
