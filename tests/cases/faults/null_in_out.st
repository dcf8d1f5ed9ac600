(* fault 3 *)
FUNCTION_BLOCK Counter VAR_IN_OUT count : INT; END_VAR VAR_INPUT counts : BOOL; END_VAR
  IF counts THEN count := count + 1; END_IF;
END_FUNCTION_BLOCK
PROGRAM main VAR c : Counter; p : REF_TO INT; END_VAR
  c(count := p^, counts := FALSE);
  c(count := p^, counts := TRUE);
END_PROGRAM
