(* What a program knows of the PLC that runs it, and what it tells the operator. These are stc's own. *)

FUNCTION __PlcLocalTime : LINT
  {native calendarTime}
END_FUNCTION

FUNCTION __PlcZoneOffset : LINT
  {native timeZoneOffset}
END_FUNCTION

(* The local date and time at which this scan started. *)
FUNCTION PLC_DT : DT
  {native calendarTime}
END_FUNCTION

(* The local date. *)
FUNCTION PLC_DATE : DATE
  PLC_DATE := DT_TO_DATE(PLC_DT());
END_FUNCTION

(* The local time of day. *)
FUNCTION PLC_TOD : TOD
  PLC_TOD := DT_TO_TOD(PLC_DT());
END_FUNCTION

FUNCTION __PlcZoneSpan : TIME
  {native timeZoneOffset}
END_FUNCTION

(* The date and time in UTC, which has no summer time. *)
FUNCTION PLC_UTC : DT
  PLC_UTC := PLC_DT() - __PlcZoneSpan();
END_FUNCTION

(* In a test: sets the virtual clock's date and time. Timers are not affected. *)
FUNCTION PLC_SET_CLOCK
  {native setCalendarTime}
  VAR_INPUT IN : DT; END_VAR
END_FUNCTION

(* Adds a line to the PLC's log. The scan does not wait for it. *)
FUNCTION PLC_LOG
  {native hostLog}
  VAR_INPUT IN : STRING[511]; END_VAR
END_FUNCTION

FUNCTION __PlcForces : UDINT
  {native forceCount}
END_FUNCTION

FUNCTION __PlcOverruns : ULINT
  {native overrunCount}
END_FUNCTION

FUNCTION __PlcRetainFailing : BOOL
  {native isRetainFailing}
END_FUNCTION

(* How many variables are forced, how many scans all tasks have missed, and whether saving RETAIN variables fails. *)
FUNCTION_BLOCK PLC_HEALTH
  VAR_OUTPUT FORCES : UDINT; OVERRUNS : ULINT; RETAIN_FAILING : BOOL; END_VAR
  FORCES := __PlcForces();
  OVERRUNS := __PlcOverruns();
  RETAIN_FAILING := __PlcRetainFailing();
END_FUNCTION_BLOCK

(* An alarm is on while IN is TRUE. UNACKED rises with it, and falls at a rise of ACK or when an operator sets
   ACK_REQUEST. *)
FUNCTION_BLOCK PLC_ALARM
  VAR_INPUT IN, ACK : BOOL; TEXT : STRING[120]; SEVERITY : INT := 500; END_VAR
  VAR_OUTPUT Q, UNACKED : BOOL; END_VAR
  VAR
    ACK_REQUEST, __wasAck : BOOL;
    (* The last events, which runtime/servers/alarms collects. Each instance has its own, so tasks share
       nothing. Times are nanoseconds in UTC. *)
    __raisedAt : LINT;
    __events : UDINT;
    __times : ARRAY[0..15] OF LINT;
    __kinds : ARRAY[0..15] OF USINT;
  END_VAR

  METHOD PRIVATE __record
    VAR_INPUT kind : USINT; END_VAR
    __times[__events MOD 16] := __PlcLocalTime() - __PlcZoneOffset();
    __kinds[__events MOD 16] := kind;
    __events := __events + 1;
  END_METHOD

  (* This comes first, so that nobody acknowledges an alarm before it could be seen. *)
  IF UNACKED AND (ACK_REQUEST OR ACK AND NOT __wasAck) THEN
    UNACKED := FALSE;
    __record(2);
  END_IF;
  ACK_REQUEST := FALSE;
  __wasAck := ACK;
  IF IN AND NOT Q THEN
    UNACKED := TRUE;
    __raisedAt := __PlcLocalTime() - __PlcZoneOffset();
    __record(0);
  ELSIF Q AND NOT IN THEN
    __record(1);
  END_IF;
  Q := IN;
END_FUNCTION_BLOCK
