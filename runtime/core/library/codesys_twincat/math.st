(* Tc2_Math, and the tests of reals from Tc2_Utilities. *)

(* TRUE unless the value is infinite or not a number. *)
FUNCTION LrealIsFinite : BOOL
  VAR_INPUT x : LREAL; END_VAR
  LrealIsFinite := x - x = 0;
END_FUNCTION

(* TRUE if the value is not a number. *)
FUNCTION LrealIsNaN : BOOL
  VAR_INPUT x : LREAL; END_VAR
  LrealIsNaN := x <> x;
END_FUNCTION

(* The fraction of a number, with its sign. *)
FUNCTION FRAC : LREAL
  VAR_INPUT lr_in : LREAL; END_VAR
  FRAC := lr_in MOD 1.0;
END_FUNCTION

(* A number without its fraction. *)
FUNCTION LTRUNC : LREAL
  VAR_INPUT lr_in : LREAL; END_VAR
  LTRUNC := SEL(LrealIsFinite(lr_in), lr_in, lr_in - FRAC(lr_in));
END_FUNCTION

(* Rounds down to a whole number. *)
FUNCTION FLOOR : LREAL
  VAR_INPUT lr_in : LREAL; END_VAR
  FLOOR := LTRUNC(lr_in);
  IF FLOOR > lr_in THEN FLOOR := FLOOR - 1; END_IF
END_FUNCTION

(* Rounds up to a whole number. *)
FUNCTION CEIL : LREAL
  VAR_INPUT lr_in : LREAL; END_VAR
  CEIL := LTRUNC(lr_in);
  IF CEIL < lr_in THEN CEIL := CEIL + 1; END_IF
END_FUNCTION

(* The remainder of a division, with the sign of lr_Value. *)
FUNCTION LMOD : LREAL
  VAR_INPUT lr_Value, lr_Arg : LREAL; END_VAR
  LMOD := lr_Value MOD lr_Arg;
END_FUNCTION

(* The position within a period, which is never negative. *)
FUNCTION MODABS : LREAL
  VAR_INPUT lr_val, lr_mod : LREAL; END_VAR
  MODABS := lr_val MOD lr_mod;
  IF MODABS < 0 THEN MODABS := (MODABS + ABS(lr_mod)) MOD lr_mod; END_IF
END_FUNCTION

(* The number of whole periods before the position that MODABS gives. *)
FUNCTION MODTURNS : DINT
  VAR_INPUT lr_Value, lr_Arg : LREAL; END_VAR
  MODTURNS := TO_DINT((lr_Value - MODABS(lr_Value, lr_Arg)) / lr_Arg);
END_FUNCTION
