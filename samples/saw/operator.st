(* Someone who changes the board after each cut, and presses the button again. *)
{plant real_time}
PROGRAM operator
  VAR
    repeats : BOOL := TRUE; (* switch *)
    cut : INT;              (* how far the carriage has sawn into this board *)
    shifted : INT;          (* the board: above 0 it is on its way out, and below 0 on its way in *)
    boards : DINT;          (* that have been cut *)
    pause : TON;
    pressing : BOOL;
  END_VAR

  IF spin THEN cut := MAX(cut, machine.carriage); END_IF;
  IF cut = 1000 AND S4 OR shifted <> 0 THEN shifted := shifted + 1; END_IF;
  IF shifted = 120 THEN
    shifted := -120;
    cut := 0;
    boards := boards + 1;
  END_IF;

  pause(IN := repeats AND S5 AND S3 AND NOT moveRight, PT := T#800ms);
  IF pause.Q <> pressing THEN
    pressing := pause.Q;
    start := pressing;
  END_IF;
END_PROGRAM
