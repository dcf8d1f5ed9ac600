(* error 3 bad-statement *)
PROGRAM main
  PLC_SET_CLOCK(DT#2026-01-01-00:00:00);
END_PROGRAM
