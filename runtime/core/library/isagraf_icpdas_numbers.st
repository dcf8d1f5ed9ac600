(* ICP DAS's routines for scaling, bit patterns and control. docs/isagraf-icpdas.md describes them.
   A converter gives 32767 at the top of its range, and RANGE_ is the code that its channel is set to. *)

VAR_GLOBAL CONSTANT
  ICP_FULL_SCALE : LREAL := 32767.0;
  (* The result of an input's scaling when it does not know the range. *)
  ICP_NO_VALUE : REAL := 1.23E-20;
END_VAR

(* Scaling *)

{attribute 'hide'}
FUNCTION ICP_INTERPOLATE : REAL
  VAR_INPUT share, high, low : LREAL; END_VAR
  ICP_INTERPOLATE := LREAL_TO_REAL(low + (high - low) * share);
END_FUNCTION

(* How far a value lies from `low` towards `high`, from 0 to 1. It is 0 for an empty span and for a NaN. *)
{attribute 'hide'}
FUNCTION ICP_SHARE : LREAL
  VAR_INPUT value, high, low : LREAL; END_VAR
  IF high <> low AND (value - low) / (high - low) > 0.0 THEN
    ICP_SHARE := MIN((value - low) / (high - low), 1.0);
  END_IF;
END_FUNCTION

(* Scales a 4 to 20 mA input. The result is not limited, so that a program can tell a broken wire from 4 mA. *)
FUNCTION A4_20_TO : REAL
  {unconfirmed}
  VAR_INPUT ANALOG_, RANGE_ : DINT; HIGH_, LOW_ : REAL; END_VAR
  VAR at4mA : LREAL; END_VAR
  CASE RANGE_ OF
    16#6, 16#D, 16#1A: at4mA := 6553.0;
    16#7: at4mA := 0.0;
    ELSE
      A4_20_TO := ICP_NO_VALUE;
      RETURN;
  END_CASE;
  A4_20_TO := ICP_INTERPOLATE((DINT_TO_LREAL(ANALOG_) - at4mA) / (ICP_FULL_SCALE - at4mA), HIGH_, LOW_);
END_FUNCTION

(* Scales a 0 to 10 V input. *)
FUNCTION V0_10_TO : REAL
  {unconfirmed}
  VAR_INPUT ANALOG_, RANGE_ : DINT; HIGH_, LOW_ : REAL; END_VAR
  VAR topVolts : LREAL; END_VAR
  CASE RANGE_ OF
    16#0: topVolts := 0.015;
    16#1: topVolts := 0.05;
    16#2: topVolts := 0.1;
    16#3, 16#B: topVolts := 0.5;
    16#4, 16#A: topVolts := 1.0;
    16#5: topVolts := 2.5;
    16#7: topVolts := 1.25;
    16#8: topVolts := 10.0;
    16#9: topVolts := 5.0;
    16#C: topVolts := 0.15;
    ELSE
      V0_10_TO := ICP_NO_VALUE;
      RETURN;
  END_CASE;
  V0_10_TO := ICP_INTERPOLATE(DINT_TO_LREAL(ANALOG_) / ICP_FULL_SCALE * topVolts / 10.0, HIGH_, LOW_);
END_FUNCTION

(* The raw value of a 4 to 20 mA output. *)
FUNCTION TO_A4_20 : DINT
  {unconfirmed}
  VAR_INPUT VALUE_ : REAL; RANGE_ : DINT; HIGH_, LOW_ : REAL; END_VAR
  VAR at4mA : LREAL; END_VAR
  CASE RANGE_ OF
    16#0, 16#30: at4mA := 6553.0;
    16#1, 16#31: at4mA := 0.0;
    ELSE
      TO_A4_20 := -1;
      RETURN;
  END_CASE;
  TO_A4_20 := LREAL_TO_DINT(at4mA + (ICP_FULL_SCALE - at4mA) * ICP_SHARE(VALUE_, HIGH_, LOW_));
END_FUNCTION

(* The raw value of a 0 to 10 V output. *)
FUNCTION TO_V0_10 : DINT
  {unconfirmed}
  VAR_INPUT VALUE_ : REAL; RANGE_ : DINT; HIGH_, LOW_ : REAL; END_VAR
  VAR topVolts : LREAL; END_VAR
  CASE RANGE_ OF
    16#2, 16#32, 16#33: topVolts := 10.0;
    16#34, 16#35: topVolts := 5.0;
    ELSE
      TO_V0_10 := -1;
      RETURN;
  END_CASE;
  TO_V0_10 := LREAL_TO_DINT(ICP_FULL_SCALE * MIN(ICP_SHARE(VALUE_, HIGH_, LOW_) * 10.0 / topVolts, 1.0));
END_FUNCTION

(* Scales an integer: -32768 gives LO_, and 32767 gives HI_. *)
FUNCTION BIN2ENG : DINT
  {unconfirmed}
  VAR_INPUT IN_, HI_, LO_ : DINT; END_VAR
  VAR span : LREAL; END_VAR
  span := DINT_TO_LREAL(HI_) - DINT_TO_LREAL(LO_);
  BIN2ENG := LREAL_TO_DINT(DINT_TO_LREAL(LO_) + span * (DINT_TO_LREAL(IN_) + 32768.0) / 65535.0);
END_FUNCTION

(* Bit patterns. A word is an integer from -32768 to 32767, as a Modbus register is to these routines. *)

TYPE ICP_BITS : UNION
  asInteger : DINT;
  asReal : REAL;
END_UNION END_TYPE

(* The real that has the same 32 bits. *)
FUNCTION INT_REAL : REAL
  VAR_INPUT LONG_ : DINT; END_VAR
  VAR bits : ICP_BITS; END_VAR
  bits.asInteger := LONG_;
  INT_REAL := bits.asReal;
END_FUNCTION

(* The integer that has the same 32 bits. *)
FUNCTION REAL_INT : DINT
  VAR_INPUT REAL_ : REAL; END_VAR
  VAR bits : ICP_BITS; END_VAR
  bits.asReal := REAL_;
  REAL_INT := bits.asInteger;
END_FUNCTION

(* Joins two words into an integer. *)
FUNCTION WD_LONG : DINT
  VAR_INPUT LO_, HI_ : DINT; END_VAR
  WD_LONG := OR_MASK(SHL(HI_, 16), AND_MASK(LO_, 16#FFFF));
END_FUNCTION

(* Splits an integer into two words. *)
FUNCTION_BLOCK LONG_WD
  {unconfirmed}
  VAR_INPUT LONG_ : DINT; END_VAR
  VAR_OUTPUT LO_, HI_ : DINT; END_VAR
  LO_ := DINT_TO_INT(LONG_);
  HI_ := SHR(LONG_, 16);
END_FUNCTION_BLOCK

(* Splits a word into its bits. B1_ is the lowest. *)
FUNCTION_BLOCK WD_BIT
  {unconfirmed}
  VAR_INPUT VAL_ : DINT; END_VAR
  VAR_OUTPUT ENO_, B1_, B2_, B3_, B4_, B5_, B6_, B7_, B8_, B9_, B10_, B11_, B12_, B13_, B14_, B15_, B16_ : BOOL; END_VAR
  ENO_ := TRUE;
  B1_ := VAL_.0;
  B2_ := VAL_.1;
  B3_ := VAL_.2;
  B4_ := VAL_.3;
  B5_ := VAL_.4;
  B6_ := VAL_.5;
  B7_ := VAL_.6;
  B8_ := VAL_.7;
  B9_ := VAL_.8;
  B10_ := VAL_.9;
  B11_ := VAL_.10;
  B12_ := VAL_.11;
  B13_ := VAL_.12;
  B14_ := VAL_.13;
  B15_ := VAL_.14;
  B16_ := VAL_.15;
END_FUNCTION_BLOCK

(* Joins 16 bits into a word. B1_ is the lowest. *)
FUNCTION BIT_WD : DINT
  {unconfirmed}
  VAR_INPUT B1_, B2_, B3_, B4_, B5_, B6_, B7_, B8_, B9_, B10_, B11_, B12_, B13_, B14_, B15_, B16_ : BOOL; END_VAR
  VAR bits : INT; END_VAR
  bits.0 := B1_;
  bits.1 := B2_;
  bits.2 := B3_;
  bits.3 := B4_;
  bits.4 := B5_;
  bits.5 := B6_;
  bits.6 := B7_;
  bits.7 := B8_;
  bits.8 := B9_;
  bits.9 := B10_;
  bits.10 := B11_;
  bits.11 := B12_;
  bits.12 := B13_;
  bits.13 := B14_;
  bits.14 := B15_;
  bits.15 := B16_;
  BIT_WD := bits;
END_FUNCTION

(* Control *)

(* XOUT = KP * (e + integral of e / TI + TD * slope of e), with e = SP - PV and times in seconds. It is computed
   once in each TS. Without AUTO the output is X0, and the integral follows, so that switching over causes no bump. *)
FUNCTION_BLOCK PID_AL
  {unconfirmed}
  VAR_INPUT AUTO : BOOL; PV, SP, X0, KP, TI, TD : REAL; TS : TIME; XMIN, XMAX : REAL; END_VAR
  VAR_OUTPUT XOUT : REAL; END_VAR
  VAR started : BOOL; sampled : TIME; reset, lastDeviation : LREAL; END_VAR
  VAR_TEMP deviation, proportional, seconds : LREAL; END_VAR
  deviation := SP - PV;
  proportional := KP * deviation;
  seconds := TIME_TO_LREAL(__NOW() - sampled) / 1000.0;
  IF NOT AUTO THEN
    XOUT := LIMIT(XMIN, X0, XMAX);
    reset := XOUT - proportional;
  ELSIF NOT started THEN
    reset := LIMIT(XMIN, X0, XMAX);
    XOUT := LIMIT(XMIN, LREAL_TO_REAL(proportional + reset), XMAX);
  ELSIF __NOW() - sampled >= TS AND seconds > 0.0 THEN
    IF TI > 0.0 THEN
      (* The integral stops where the output does, so that it has nothing to unwind. *)
      reset := LIMIT(XMIN - proportional, reset + proportional * seconds / TI, XMAX - proportional);
    END_IF;
    XOUT := LIMIT(XMIN, LREAL_TO_REAL(proportional + reset + KP * TD * (deviation - lastDeviation) / seconds), XMAX);
  ELSE
    XOUT := LIMIT(XMIN, XOUT, XMAX);
    RETURN;
  END_IF;
  started := TRUE;
  sampled := __NOW();
  lastDeviation := deviation;
END_FUNCTION_BLOCK
