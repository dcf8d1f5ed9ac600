(* CODESYS's Util library: blocks that make, shape and watch signals. *)

(* Flashes: OUT is TRUE for TIMEHIGH, and then FALSE for TIMELOW. Without ENABLE, OUT stays as it is. *)
FUNCTION_BLOCK BLINK
  VAR_INPUT ENABLE : BOOL; TIMELOW, TIMEHIGH : TIME; END_VAR
  VAR_OUTPUT OUT : BOOL; END_VAR
  VAR started : BOOL; changed : __TIME; END_VAR
  IF ENABLE AND (NOT started OR __NOW() - changed >= SEL(OUT, TIMELOW, TIMEHIGH)) THEN
    OUT := NOT OUT;
    started := TRUE;
    changed := __NOW();
  END_IF;
END_FUNCTION_BLOCK

(* The frequency in Hz, as the mean of the last PERIODS periods between rising edges. *)
FUNCTION_BLOCK FREQ_MEASURE
  VAR_INPUT IN : BOOL; PERIODS : INT := 1; RESET : BOOL; END_VAR
  VAR_OUTPUT OUT : REAL; VALID : BOOL; END_VAR
  VAR edges : ARRAY[0..10] OF __TIME; count : INT; before : BOOL; END_VAR
  VAR_TEMP i, wanted : INT; END_VAR
  wanted := LIMIT(1, PERIODS, 10);
  IF RESET THEN
    count := 0;
    OUT := 0.0;
  ELSIF IN AND NOT before THEN
    FOR i := 10 TO 1 BY -1 DO
      edges[i] := edges[i - 1];
    END_FOR;
    edges[0] := __NOW();
    count := MIN(count + 1, 11);
    IF count > wanted AND edges[0] > edges[wanted] THEN
      OUT := TO_REAL(wanted / __UTIL.Seconds(edges[0] - edges[wanted]));
    END_IF;
  END_IF;
  before := IN;
  VALID := count > wanted AND __UTIL.Seconds(__NOW() - edges[0]) * OUT <= 3.0;
END_FUNCTION_BLOCK

TYPE GEN_MODE : (TRIANGLE, TRIANGLE_POS, SAWTOOTH_RISE, SAWTOOTH_FALL, RECTANGLE, SINUS, COSINUS, SINE, COSINE);
END_TYPE

(* Generates the wave that MODE names. A period lasts PERIOD with BASE, and CYCLES calls without it. *)
FUNCTION_BLOCK GEN
  VAR_INPUT
    MODE : GEN_MODE;
    BASE : BOOL;
    PERIOD : TIME := T#1s;
    CYCLES : INT := 1000;
    AMPLITUDE : INT;
    RESET : BOOL;
  END_VAR
  VAR_OUTPUT OUT : INT; END_VAR
  VAR running : BOOL; started : __TIME; calls : INT; END_VAR
  VAR_TEMP phase, level : LREAL; END_VAR
  IF RESET OR NOT running THEN
    started := __NOW();
    calls := 0;
    OUT := 0;
  END_IF;
  running := NOT RESET;
  IF RESET THEN
    RETURN;
  ELSIF BASE AND PERIOD > T#0s THEN
    phase := __UTIL.Seconds(__NOW() - started) / __UTIL.Seconds(PERIOD);
    phase := phase - FPU.Floor(phase);
  ELSIF NOT BASE AND CYCLES > 0 THEN
    calls := calls MOD CYCLES;
    phase := TO_LREAL(calls) / CYCLES;
    calls := calls + 1;
  END_IF;
  CASE MODE OF
    TRIANGLE: level := 1.0 - ABS(4.0 * phase - 2.0);
    TRIANGLE_POS: level := 1.0 - ABS(2.0 * phase - 1.0);
    SAWTOOTH_RISE: level := 2.0 * phase - 1.0;
    SAWTOOTH_FALL: level := 1.0 - 2.0 * phase;
    RECTANGLE: level := SEL(phase < 0.5, 1.0, -1.0);
    SINUS, SINE: level := SIN(6.283185307179586 * phase);
    COSINUS, COSINE: level := COS(6.283185307179586 * phase);
  END_CASE;
  OUT := TO_INT(level * AMPLITUDE);
END_FUNCTION_BLOCK

(* Scales IN from one range to another. ERROR is TRUE if the input range is empty, or IN is outside it. *)
FUNCTION_BLOCK LIN_TRAFO
  VAR_INPUT IN, IN_MIN, IN_MAX, OUT_MIN, OUT_MAX : REAL; END_VAR
  VAR_OUTPUT OUT : REAL; ERROR : BOOL; END_VAR
  ERROR := IN_MIN = IN_MAX OR IN < MIN(IN_MIN, IN_MAX) OR IN > MAX(IN_MIN, IN_MAX);
  IF IN_MIN <> IN_MAX THEN
    OUT := OUT_MIN + (IN - IN_MIN) * (OUT_MAX - OUT_MIN) / (IN_MAX - IN_MIN);
  END_IF;
END_FUNCTION_BLOCK

TYPE POINT : STRUCT X, Y : INT; END_STRUCT END_TYPE

(* Interpolates between the N points in P. ERR is 1 for points out of order, 2 for an input beyond them, and 4 for an
   N outside 2 to 11. *)
FUNCTION_BLOCK CHARCURVE
  VAR_INPUT IN : INT; N : BYTE; END_VAR
  VAR_IN_OUT P : ARRAY[0..10] OF POINT; END_VAR
  VAR_OUTPUT OUT : INT; ERR : BYTE; END_VAR
  VAR_TEMP i : INT; rise : LINT; END_VAR
  IF N < 2 OR N > 11 THEN
    ERR := 4;
    RETURN;
  ELSIF IN < P[0].X OR IN > P[N - 1].X THEN
    ERR := 2;
    OUT := SEL(IN < P[0].X, P[N - 1].Y, P[0].Y);
    RETURN;
  END_IF;
  FOR i := 1 TO N - 1 DO
    ERR := SEL(P[i].X > P[i - 1].X, 1, 0);
    IF ERR = 1 THEN
      RETURN;
    ELSIF IN <= P[i].X THEN
      rise := (TO_LINT(IN) - P[i - 1].X) * (TO_LINT(P[i].Y) - P[i - 1].Y);
      OUT := TO_INT(P[i - 1].Y + rise / (TO_LINT(P[i].X) - P[i - 1].X));
      RETURN;
    END_IF;
  END_FOR;
END_FUNCTION_BLOCK

(* OUT follows IN at a limited rate. ASCEND and DESCEND are per TIMEBASE, or per call if that is 0. RESET holds
   OUT. *)
FUNCTION_BLOCK RAMP_REAL
  VAR_INPUT IN, ASCEND, DESCEND : REAL; TIMEBASE : TIME; RESET : BOOL; END_VAR
  VAR_OUTPUT OUT : REAL; END_VAR
  VAR clock : __UTIL.CallClock; END_VAR
  VAR_TEMP share : LREAL; END_VAR
  clock();
  IF NOT RESET THEN
    share := SEL(TIMEBASE > T#0s, 1.0, clock.elapsed / __UTIL.Seconds(TIMEBASE));
    OUT := TO_REAL(LIMIT(OUT - DESCEND * share, IN, OUT + ASCEND * share));
  END_IF;
END_FUNCTION_BLOCK

(* RAMP_REAL for integers. It keeps the fractions, so that a slow ramp moves in short scans too. *)
FUNCTION_BLOCK RAMP_INT
  VAR_INPUT IN, ASCEND, DESCEND : INT; TIMEBASE : TIME; RESET : BOOL; END_VAR
  VAR_OUTPUT OUT : INT; END_VAR
  VAR clock : __UTIL.CallClock; exact : LREAL; END_VAR
  VAR_TEMP share : LREAL; END_VAR
  clock();
  IF NOT RESET THEN
    share := SEL(TIMEBASE > T#0s, 1.0, clock.elapsed / __UTIL.Seconds(TIMEBASE));
    exact := LIMIT(exact - DESCEND * share, IN, exact + ASCEND * share);
    OUT := TO_INT(exact);
  END_IF;
END_FUNCTION_BLOCK

(* OUT is TRUE from below LOW until above HIGH. It also has the parameters of the standard's block of this name. *)
FUNCTION_BLOCK HYSTERESIS EXTENDS __STANDARD.HYSTERESIS
  VAR_INPUT IN, HIGH, LOW : INT; END_VAR
  VAR_OUTPUT OUT : BOOL; END_VAR
  SUPER^();
  OUT := IN < LOW OR (OUT AND IN <= HIGH);
END_FUNCTION_BLOCK

(* Tells whether IN is over HIGH (O), under LOW (U), or within these limits (IL). *)
FUNCTION_BLOCK LIMITALARM
  VAR_INPUT IN, HIGH, LOW : INT; END_VAR
  VAR_OUTPUT O, U, IL : BOOL; END_VAR
  O := IN > HIGH;
  U := IN < LOW;
  IL := NOT (O OR U);
END_FUNCTION_BLOCK
