(* CODESYS's Util library: statistics, calculus and controllers.

   The standard has an INTEGRAL, a DERIVATIVE and a PID with other pins. Those here have both sets of pins,
   and each set of outputs follows its own inputs. *)

NAMESPACE __UTIL
  FUNCTION Seconds : LREAL
    VAR_INPUT duration : LTIME; END_VAR
    Seconds := TO_LREAL(LTIME_TO_LINT(duration)) / 1.0E9;
  END_FUNCTION

  (* The seconds since its last call; 0 in the first. *)
  FUNCTION_BLOCK CallClock
    VAR_OUTPUT elapsed : LREAL; END_VAR
    VAR called : BOOL; last : __TIME; END_VAR
    elapsed := SEL(called AND __NOW() > last, 0.0, Seconds(__NOW() - last));
    called := TRUE;
    last := __NOW();
  END_FUNCTION_BLOCK

  (* The slope per second of the last four samples, of which the middle ones count less. *)
  FUNCTION_BLOCK Slope
    VAR_INPUT value : REAL; interval : LREAL; restart : BOOL; END_VAR
    VAR_OUTPUT result : REAL; END_VAR
    VAR past : ARRAY[1..3] OF REAL; before, earlier : LREAL; primed : BOOL; END_VAR
    IF restart OR NOT primed THEN
      past := [3(value)];
      before := 0.0;
      earlier := 0.0;
      result := 0.0;
      primed := TRUE;
    ELSIF interval > 0.0 THEN
      before := SEL(before > 0.0, interval, before);
      earlier := SEL(earlier > 0.0, interval, earlier);
      result := TO_REAL((3.0 * (value - past[3]) + past[1] - past[2]) / (3.0 * (interval + earlier) + 4.0 * before));
      past := [value, past[1], past[2]];
      earlier := before;
      before := interval;
    END_IF;
  END_FUNCTION_BLOCK
END_NAMESPACE

(* The least, the greatest and the mean value of IN since RESET. *)
FUNCTION_BLOCK STATISTICS_INT
  VAR_INPUT IN : INT; RESET : BOOL; END_VAR
  VAR_OUTPUT MN : INT := 32767; MX : INT := -32768; AVG : INT; END_VAR
  VAR sum : LINT; count : LINT; END_VAR
  IF RESET THEN
    MN := 32767;
    MX := -32768;
    AVG := 0;
    sum := 0;
    count := 0;
  ELSE
    MN := MIN(MN, IN);
    MX := MAX(MX, IN);
    sum := sum + IN;
    count := count + 1;
    AVG := TO_INT(sum / count);
  END_IF;
END_FUNCTION_BLOCK

(* The least, the greatest and the mean value of IN since RESET. *)
FUNCTION_BLOCK STATISTICS_REAL
  VAR_INPUT IN : REAL; RESET : BOOL; END_VAR
  VAR_OUTPUT MN : REAL := 3.4E38; MX : REAL := -3.4E38; AVG : REAL; END_VAR
  VAR sum : LREAL; count : LINT; END_VAR
  IF RESET THEN
    MN := 3.4E38;
    MX := -3.4E38;
    AVG := 0;
    sum := 0;
    count := 0;
  ELSE
    MN := MIN(MN, IN);
    MX := MAX(MX, IN);
    sum := sum + IN;
    count := count + 1;
    AVG := TO_REAL(sum / TO_LREAL(count));
  END_IF;
END_FUNCTION_BLOCK

(* The variance of IN since RESET, divided by the number of values. *)
FUNCTION_BLOCK VARIANCE
  VAR_INPUT IN : REAL; RESET : BOOL; END_VAR
  VAR_OUTPUT OUT : REAL; END_VAR
  VAR count, mean, squares : LREAL; END_VAR
  VAR_TEMP distance : LREAL; END_VAR
  IF RESET THEN
    count := 0.0;
    mean := 0.0;
    squares := 0.0;
    OUT := 0.0;
  ELSE
    count := count + 1.0;
    distance := IN - mean;
    mean := mean + distance / count;
    squares := squares + distance * (IN - mean);
    OUT := TO_REAL(squares / count);
  END_IF;
END_FUNCTION_BLOCK

(* The sum of IN * TM. TM is the time since the last call, in milliseconds. *)
FUNCTION_BLOCK INTEGRAL EXTENDS __STANDARD.INTEGRAL
  VAR_INPUT IN : REAL; TM : DWORD; RESET : BOOL; END_VAR
  VAR_OUTPUT OUT : REAL; OVERFLOW : BOOL; END_VAR
  VAR_TEMP sum : LREAL; END_VAR
  SUPER^();
  sum := OUT + TO_LREAL(IN) * TO_LREAL(TM) / 1000.0;
  OVERFLOW := NOT RESET AND (OVERFLOW OR ABS(sum) > 3.4E38);
  IF NOT OVERFLOW THEN
    OUT := SEL(RESET, TO_REAL(sum), 0.0);
  END_IF;
END_FUNCTION_BLOCK

(* The slope of the last four values of IN, per second. TM is the time since the last call, in milliseconds. *)
FUNCTION_BLOCK DERIVATIVE EXTENDS __STANDARD.DERIVATIVE
  VAR_INPUT IN : REAL; TM : DWORD; RESET : BOOL; END_VAR
  VAR_OUTPUT OUT : REAL; END_VAR
  VAR slope : __UTIL.Slope; END_VAR
  SUPER^();
  slope(value := IN, interval := TO_LREAL(TM) / 1000.0, restart := RESET, result => OUT);
END_FUNCTION_BLOCK

(* Y = KP * (e + integral of e / TN + TV * slope of e) + Y_OFFSET, with e = SET_POINT - ACTUAL and times in
   seconds. TN = 0 turns the integral off, and it stands still while it would drive Y further past a limit. *)
FUNCTION_BLOCK PID_FIXCYCLE
  VAR_INPUT
    ACTUAL, SET_POINT, KP, TN, TV, Y_MANUAL, Y_OFFSET, Y_MIN, Y_MAX : REAL;
    MANUAL, RESET : BOOL;
    CYCLE : REAL;
  END_VAR
  VAR_OUTPUT Y : REAL; LIMITS_ACTIVE, OVERFLOW : BOOL; END_VAR
  VAR area : LREAL; last : REAL; slope : __UTIL.Slope; END_VAR
  VAR_TEMP deviation : REAL; gain, growth, wanted : LREAL; END_VAR
  deviation := SET_POINT - ACTUAL;
  slope(value := deviation, interval := CYCLE, restart := RESET OR MANUAL);
  gain := SEL(TN > 0.0, 0.0, TO_LREAL(KP) / TN);
  growth := SEL(TN > 0.0, 0.0, (TO_LREAL(deviation) + last) * CYCLE / 2.0);
  last := deviation;
  IF RESET OR MANUAL THEN
    Y := SEL(MANUAL, Y_OFFSET, Y_MANUAL);
    LIMITS_ACTIVE := FALSE;
    OVERFLOW := FALSE;
    (* The integral follows a manual value, so that switching back causes no bump. *)
    area := SEL(NOT RESET AND gain <> 0.0, 0.0, (Y - Y_OFFSET - KP * deviation) / gain);
    RETURN;
  END_IF;
  OVERFLOW := OVERFLOW OR NOT (ABS(area + growth) < 3.4E38);
  IF OVERFLOW THEN
    RETURN;
  END_IF;
  wanted := Y_OFFSET + KP * (deviation + TV * slope.result) + gain * (area + growth);
  LIMITS_ACTIVE := Y_MIN < Y_MAX AND (wanted < Y_MIN OR wanted > Y_MAX);
  Y := TO_REAL(SEL(LIMITS_ACTIVE, wanted, LIMIT(Y_MIN, wanted, Y_MAX)));
  IF NOT LIMITS_ACTIVE OR (wanted - Y) * gain * growth < 0.0 THEN
    area := area + growth;
  END_IF;
END_FUNCTION_BLOCK

(* PID_FIXCYCLE, on the time that it measures between its calls. *)
FUNCTION_BLOCK PID
  VAR_INPUT
    AUTO : BOOL;
    PV, SP, X0, KP, TR, TD : REAL;
    CYCLE : TIME;
    ACTUAL, SET_POINT, TN, TV, Y_MANUAL, Y_OFFSET, Y_MIN, Y_MAX : REAL;
    MANUAL, RESET : BOOL;
  END_VAR
  VAR_OUTPUT XOUT, Y : REAL; LIMITS_ACTIVE, OVERFLOW : BOOL; END_VAR
  VAR standard : __STANDARD.PID; clock : __UTIL.CallClock; controller : PID_FIXCYCLE; END_VAR
  standard(AUTO := AUTO, PV := PV, SP := SP, X0 := X0, KP := KP, TR := TR, TD := TD, CYCLE := CYCLE, XOUT => XOUT);
  clock();
  controller(ACTUAL := ACTUAL, SET_POINT := SET_POINT, KP := KP, TN := TN, TV := TV, Y_MANUAL := Y_MANUAL,
    Y_OFFSET := Y_OFFSET, Y_MIN := Y_MIN, Y_MAX := Y_MAX, MANUAL := MANUAL, RESET := RESET,
    CYCLE := TO_REAL(clock.elapsed), Y => Y, LIMITS_ACTIVE => LIMITS_ACTIVE, OVERFLOW => OVERFLOW);
END_FUNCTION_BLOCK

(* A PID controller without the integral. *)
FUNCTION_BLOCK PD
  VAR_INPUT ACTUAL, SET_POINT, KP, TV, Y_MANUAL, Y_OFFSET, Y_MIN, Y_MAX : REAL; MANUAL, RESET : BOOL; END_VAR
  VAR_OUTPUT Y : REAL; LIMITS_ACTIVE : BOOL; END_VAR
  VAR clock : __UTIL.CallClock; controller : PID_FIXCYCLE; END_VAR
  clock();
  controller(ACTUAL := ACTUAL, SET_POINT := SET_POINT, KP := KP, TV := TV, Y_MANUAL := Y_MANUAL,
    Y_OFFSET := Y_OFFSET, Y_MIN := Y_MIN, Y_MAX := Y_MAX, MANUAL := MANUAL, RESET := RESET,
    CYCLE := TO_REAL(clock.elapsed), Y => Y, LIMITS_ACTIVE => LIMITS_ACTIVE);
END_FUNCTION_BLOCK
