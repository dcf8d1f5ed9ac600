(* What differs in CODESYS's library. The build adds timers of its TIME, and counters of a WORD. *)

(* A clock that runs from PDT while EN is TRUE. IN is the standard library's name for that input. *)
FUNCTION_BLOCK RTC
  VAR_INPUT EN : BOOL; PDT : DT; IN : BOOL; END_VAR
  VAR_OUTPUT Q : BOOL; CDT : DT; END_VAR
  VAR atStart : __DT; END_VAR
  IF (EN OR IN) AND NOT Q THEN
    atStart := PDT - __NOW();
  END_IF;
  Q := EN OR IN;
  CDT := SEL(Q, DT#1970-01-01-00:00:00, atStart + __NOW());
END_FUNCTION_BLOCK
