(* The parts of CODESYS's SysMem and FloatingPointUtils libraries that need no operating system. *)

(* Copies udiCount bytes from pSrc to pDest, and returns pDest. The two may overlap. *)
FUNCTION SysMemMove : POINTER TO BYTE
  VAR_INPUT pDest, pSrc : POINTER TO BYTE; udiCount : UDINT; END_VAR
  VAR done, place : UDINT; END_VAR
  WHILE done < udiCount DO
    place := SEL(pDest > pSrc, done, udiCount - 1 - done);
    pDest[place] := pSrc[place];
    done := done + 1;
  END_WHILE;
  SysMemMove := pDest;
END_FUNCTION

(* Copies udiCount bytes from pSrc to pDest, and returns pDest. The two may overlap. *)
FUNCTION SysMemCpy : POINTER TO BYTE
  VAR_INPUT pDest, pSrc : POINTER TO BYTE; udiCount : UDINT; END_VAR
  SysMemCpy := SysMemMove(pDest, pSrc, udiCount);
END_FUNCTION

(* Fills udiCount bytes with the low byte of udiValue, and returns pDest. *)
FUNCTION SysMemSet : POINTER TO BYTE
  VAR_INPUT pDest : POINTER TO BYTE; udiValue, udiCount : UDINT; END_VAR
  VAR place : UDINT; END_VAR
  WHILE place < udiCount DO
    pDest[place] := TO_BYTE(udiValue);
    place := place + 1;
  END_WHILE;
  SysMemSet := pDest;
END_FUNCTION

(* The difference of the first bytes that differ, or 0. *)
FUNCTION SysMemCmp : DINT
  VAR_INPUT pBuffer1, pBuffer2 : POINTER TO BYTE; udiCount : UDINT; END_VAR
  VAR place : UDINT; END_VAR
  WHILE place < udiCount AND SysMemCmp = 0 DO
    SysMemCmp := TO_DINT(pBuffer1[place]) - TO_DINT(pBuffer2[place]);
    place := place + 1;
  END_WHILE;
END_FUNCTION

NAMESPACE FPU
  (* The value without its fraction. From 2 ** 52 on, every LREAL is whole already. *)
  FUNCTION Truncate : LREAL
    VAR_INPUT lrValue : LREAL; END_VAR
    Truncate := lrValue;
    IF ABS(lrValue) < 4503599627370496.0 THEN
      Truncate := TO_LREAL(LREAL_TRUNC_LINT(lrValue));
    END_IF;
  END_FUNCTION

  (* Rounds down to a whole number. *)
  FUNCTION Floor : LREAL
    VAR_INPUT lrValue : LREAL; END_VAR
    Floor := Truncate(lrValue);
    IF Floor > lrValue THEN
      Floor := Floor - 1.0;
    END_IF;
  END_FUNCTION

  (* Rounds up to a whole number. *)
  FUNCTION Ceil : LREAL
    VAR_INPUT lrValue : LREAL; END_VAR
    Ceil := 0.0 - Floor(-lrValue);
  END_FUNCTION

  (* TRUE unless the value is infinite or not a number. *)
  FUNCTION IsLRealNumber : BOOL
    VAR_INPUT lrValue : LREAL; END_VAR
    IsLRealNumber := IS_VALID(lrValue);
  END_FUNCTION

  (* TRUE unless the value is infinite or not a number. *)
  FUNCTION IsRealNumber : BOOL
    VAR_INPUT rValue : REAL; END_VAR
    IsRealNumber := IS_VALID(rValue);
  END_FUNCTION
END_NAMESPACE
