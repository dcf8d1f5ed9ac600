(* The Gregorian calendar. Years are counted from March here, which puts the leap day last. *)

(* The date with this year, month and day. *)
FUNCTION CONCAT_DATE : DATE
  VAR_INPUT YEAR, MONTH, DAY : DINT; END_VAR
  VAR days : DINT; END_VAR
  IF MONTH <= 2 THEN
    YEAR := YEAR - 1;
    MONTH := MONTH + 12;
  END_IF;
  days := 365 * YEAR + YEAR / 4 - YEAR / 100 + YEAR / 400 + (153 * (MONTH - 3) + 2) / 5 + DAY - 1;
  CONCAT_DATE := D#1970-01-01 + T#1d * (days - 719468);
END_FUNCTION

(* Splits a date into its year, month and day. *)
FUNCTION SPLIT_DATE
  VAR_INPUT IN : DATE; END_VAR
  VAR_OUTPUT YEAR, MONTH, DAY : INT; END_VAR
  VAR days, centuries, years, months : DINT; END_VAR
  days := (IN - D#1970-01-01) / T#1d + 719468;
  centuries := (4 * days + 3) / 146097;
  days := days - 146097 * centuries / 4;
  years := (4 * days + 3) / 1461;
  days := days - 1461 * years / 4;
  months := (5 * days + 2) / 153;
  DAY := days - (153 * months + 2) / 5 + 1;
  MONTH := (months + 2) MOD 12 + 1;
  YEAR := 100 * centuries + years + months / 10;
END_FUNCTION

(* The day of the week, from 0 for Sunday to 6 for Saturday. *)
FUNCTION DAY_OF_WEEK : INT
  VAR_INPUT IN : DATE; END_VAR
  DAY_OF_WEEK := ((IN - D#1970-01-04) / T#1d MOD 7 + 7) MOD 7;
END_FUNCTION

(* The second edition's name for MUL_TIME. *)
FUNCTION MULTIME : TIME
  VAR_INPUT IN1 : TIME; IN2 : LREAL; END_VAR
  MULTIME := IN1 * IN2;
END_FUNCTION

(* The second edition's name for DIV_TIME. *)
FUNCTION DIVTIME : TIME
  VAR_INPUT IN1 : TIME; IN2 : LREAL; END_VAR
  DIVTIME := IN1 / IN2;
END_FUNCTION
