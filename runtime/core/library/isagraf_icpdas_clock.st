(* ICP DAS's routines for the clock and the watchdog. docs/isagraf-icpdas.md describes them. *)

(* The clock. Setting it changes only ISA_CLOCK_OFFSET, which the importer then declares as RETAIN. *)

(* Reads the time of day. *)
FUNCTION_BLOCK SYSTIM_R
  {unconfirmed}
  VAR_OUTPUT HH_, MM_, SS_ : DINT; END_VAR
  VAR_TEMP seconds : DINT; END_VAR
  seconds := LINT_TO_DINT((DT_TO_TOD(ISA_CALENDAR()) - TOD#00:00:00) / T#1s);
  HH_ := seconds / 3600;
  MM_ := seconds / 60 MOD 60;
  SS_ := seconds MOD 60;
END_FUNCTION_BLOCK

(* Reads the date. WW_ counts from 1 for Monday to 7 for Sunday. *)
FUNCTION_BLOCK SYSDAT_R
  {unconfirmed}
  VAR_OUTPUT YY_, MM_, DD_, WW_ : DINT; END_VAR
  VAR_TEMP today : DATE; END_VAR
  today := DT_TO_DATE(ISA_CALENDAR());
  SPLIT_DATE(IN := today, YEAR => YY_, MONTH => MM_, DAY => DD_);
  WW_ := (DAY_OF_WEEK(today) + 6) MOD 7 + 1;
END_FUNCTION_BLOCK

(* Sets the time of day, once each time that IN_ becomes TRUE. Q_ is FALSE only while the values are refused, since
   programs clear their request with `request := NOT Q_`. *)
FUNCTION_BLOCK SYSTIM_W
  {unconfirmed}
  VAR_INPUT IN_ : BOOL; HH_, MM_, SS_ : DINT; END_VAR
  VAR_OUTPUT Q_ : BOOL; END_VAR
  VAR done : BOOL; END_VAR
  VAR_TEMP wanted : TOD; END_VAR
  done := done AND IN_;
  IF IN_ AND NOT done AND HH_ = LIMIT(0, HH_, 23) AND MM_ = LIMIT(0, MM_, 59) AND SS_ = LIMIT(0, SS_, 59) THEN
    wanted := TOD#00:00:00 + T#1s * (HH_ * 3600 + MM_ * 60 + SS_);
    ISA_CLOCK_OFFSET := ISA_CLOCK_OFFSET + (wanted - DT_TO_TOD(ISA_CALENDAR()));
    done := TRUE;
  END_IF;
  Q_ := done OR NOT IN_;
END_FUNCTION_BLOCK

{attribute 'hide'}
FUNCTION ICP_IS_DATE : BOOL
  VAR_INPUT year, month, day : DINT; END_VAR
  IF year = LIMIT(1970, year, 2199) AND month = LIMIT(1, month, 12) AND day = LIMIT(1, day, 31) THEN
    ICP_IS_DATE := month = 12 OR CONCAT_DATE(year, month, day) < CONCAT_DATE(year, month + 1, 1);
  END_IF;
END_FUNCTION

(* Sets the date, once each time that IN_ becomes TRUE. Q_ is FALSE only while the values are refused. *)
FUNCTION_BLOCK SYSDAT_W
  {unconfirmed}
  VAR_INPUT IN_ : BOOL; YY_, MM_, DD_ : DINT; END_VAR
  VAR_OUTPUT Q_ : BOOL; END_VAR
  VAR done : BOOL; END_VAR
  done := done AND IN_;
  IF IN_ AND NOT done AND ICP_IS_DATE(YY_, MM_, DD_) THEN
    ISA_CLOCK_OFFSET := ISA_CLOCK_OFFSET + (CONCAT_DATE(YY_, MM_, DD_) - DT_TO_DATE(ISA_CALENDAR()));
    done := TRUE;
  END_IF;
  Q_ := done OR NOT IN_;
END_FUNCTION_BLOCK

(* The watchdog. Where the vendor's resets the controller, this one is a fault, which makes the outputs safe. *)

VAR_GLOBAL
  (* Milliseconds, or 0 while the watchdog is off. *)
  WDT_TIMEOUT : DINT;
  WDT_AUTOMATIC : BOOL;
  WDT_REFRESHED : TIME;
END_VAR

{attribute 'hide'}
FUNCTION ICP_WATCHDOG_FAULT
  {native isagrafWatchdogExpired}
  VAR_INPUT milliseconds : DINT; END_VAR
END_FUNCTION

{attribute 'hide'}
FUNCTION ICP_TEST_WATCHDOG
  VAR_INPUT refresh : BOOL; END_VAR
  IF WDT_TIMEOUT > 0 AND __NOW() - WDT_REFRESHED > TMR(WDT_TIMEOUT) THEN
    ICP_WATCHDOG_FAULT(WDT_TIMEOUT);
  END_IF;
  IF refresh THEN
    WDT_REFRESHED := __NOW();
  END_IF;
END_FUNCTION

(* Starts the watchdog, with a time in milliseconds. With AUTO_, each scan refreshes it. *)
FUNCTION WDT_EN : BOOL
  {unconfirmed}
  VAR_INPUT TIMEOUT_ : DINT; AUTO_ : BOOL; END_VAR
  ICP_TEST_WATCHDOG(TRUE);
  WDT_TIMEOUT := MAX(TIMEOUT_, 0);
  WDT_AUTOMATIC := AUTO_;
  WDT_EN := TIMEOUT_ > 0;
END_FUNCTION

(* Refreshes the watchdog. *)
FUNCTION WDT_RFH : BOOL
  {unconfirmed}
  ICP_TEST_WATCHDOG(TRUE);
  WDT_RFH := TRUE;
END_FUNCTION

(* Runs at the end of each scan of a project that calls WDT_EN. *)
{attribute 'hide'}
FUNCTION ICP_WATCH_SCAN
  ICP_TEST_WATCHDOG(WDT_AUTOMATIC);
END_FUNCTION
