(* Someone who presses the button whenever the lamp has been on for a second. *)
{plant real_time}
PROGRAM operator
  VAR
    repeats : BOOL := TRUE; (* switch *)
    pause : TON;
    pressing : BOOL;
  END_VAR

  pause(IN := repeats AND lamp, PT := T#1s);
  IF pause.Q <> pressing THEN
    pressing := pause.Q;
    bp := pressing;
  END_IF;
END_PROGRAM
