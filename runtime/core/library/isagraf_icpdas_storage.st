(* ICP DAS's routines that keep values, and those that reach a variable by its network address.
   docs/isagraf-icpdas.md describes them. *)

(* The EEPROM. Bytes, words, integers and reals lie over one another, low byte first; booleans have their own. *)

VAR_GLOBAL CONSTANT
  EEP_BYTE_COUNT : DINT := 14272;
  EEP_BOOLEAN_COUNT : DINT := 1024;
END_VAR

VAR_GLOBAL RETAIN
  EEP_BYTES : ARRAY[1..EEP_BYTE_COUNT] OF BYTE;
  EEP_BOOLEANS : ARRAY[1..EEP_BOOLEAN_COUNT] OF BOOL;
END_VAR

VAR_GLOBAL
  EEP_WRITABLE : BOOL;
END_VAR

(* Allows writing to the EEPROM. *)
FUNCTION EEP_EN : BOOL
  {unconfirmed}
  EEP_WRITABLE := TRUE;
  EEP_EN := TRUE;
END_FUNCTION

(* Forbids writing to the EEPROM. *)
FUNCTION EEP_PR : BOOL
  {unconfirmed}
  EEP_WRITABLE := FALSE;
  EEP_PR := TRUE;
END_FUNCTION

(* `address` counts values of `size` bytes, from 1. *)
{attribute 'hide'}
FUNCTION ICP_EEPROM_READ : DINT
  VAR_INPUT address, size : DINT; END_VAR
  VAR i : DINT; END_VAR
  IF address >= 1 AND address <= EEP_BYTE_COUNT / size THEN
    FOR i := 0 TO size - 1 DO
      ICP_EEPROM_READ := OR_MASK(SHL(ICP_EEPROM_READ, 8), BYTE_TO_DINT(EEP_BYTES[address * size - i]));
    END_FOR;
  END_IF;
END_FUNCTION

{attribute 'hide'}
FUNCTION ICP_EEPROM_WRITE : BOOL
  VAR_INPUT address, size, value : DINT; END_VAR
  VAR i : DINT; END_VAR
  ICP_EEPROM_WRITE := EEP_WRITABLE AND address >= 1 AND address <= EEP_BYTE_COUNT / size;
  IF ICP_EEPROM_WRITE THEN
    FOR i := 0 TO size - 1 DO
      EEP_BYTES[(address - 1) * size + 1 + i] := DINT_TO_BYTE(SHR(value, 8 * i));
    END_FOR;
  END_IF;
END_FUNCTION

(* Reads a boolean from the EEPROM. Addresses count from 1. *)
FUNCTION EEP_B_R : BOOL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; END_VAR
  IF ADR_ >= 1 AND ADR_ <= EEP_BOOLEAN_COUNT THEN
    EEP_B_R := EEP_BOOLEANS[ADR_];
  END_IF;
END_FUNCTION

(* Writes a boolean to the EEPROM. Returns FALSE if that is forbidden, or the address is outside it. *)
FUNCTION EEP_B_W : BOOL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; DATA_ : BOOL; END_VAR
  EEP_B_W := EEP_WRITABLE AND ADR_ >= 1 AND ADR_ <= EEP_BOOLEAN_COUNT;
  IF EEP_B_W THEN
    EEP_BOOLEANS[ADR_] := DATA_;
  END_IF;
END_FUNCTION

(* Reads a byte from the EEPROM. Addresses count from 1. *)
FUNCTION EEP_BY_R : DINT
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; END_VAR
  EEP_BY_R := ICP_EEPROM_READ(ADR_, 1);
END_FUNCTION

(* Writes a byte to the EEPROM. Returns FALSE if that is forbidden, or the address is outside it. *)
FUNCTION EEP_BY_W : BOOL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; DATA_ : DINT; END_VAR
  EEP_BY_W := ICP_EEPROM_WRITE(ADR_, 1, DATA_);
END_FUNCTION

(* Reads a word from the EEPROM. Addresses count from 1. *)
FUNCTION EEP_WD_R : DINT
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; END_VAR
  EEP_WD_R := DINT_TO_INT(ICP_EEPROM_READ(ADR_, 2));
END_FUNCTION

(* Writes a word to the EEPROM. Returns FALSE if that is forbidden, or the address is outside it. *)
FUNCTION EEP_WD_W : BOOL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; DATA_ : DINT; END_VAR
  EEP_WD_W := ICP_EEPROM_WRITE(ADR_, 2, DATA_);
END_FUNCTION

(* Reads an integer from the EEPROM. Addresses count from 1. *)
FUNCTION EEP_N_R : DINT
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; END_VAR
  EEP_N_R := ICP_EEPROM_READ(ADR_, 4);
END_FUNCTION

(* Writes an integer to the EEPROM. Returns FALSE if that is forbidden, or the address is outside it. *)
FUNCTION EEP_N_W : BOOL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; DATA_ : DINT; END_VAR
  EEP_N_W := ICP_EEPROM_WRITE(ADR_, 4, DATA_);
END_FUNCTION

(* Reads a real from the EEPROM. Addresses count from 1. *)
FUNCTION EEP_F_R : REAL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; END_VAR
  EEP_F_R := INT_REAL(ICP_EEPROM_READ(ADR_, 4));
END_FUNCTION

(* Writes a real to the EEPROM. Returns FALSE if that is forbidden, or the address is outside it. *)
FUNCTION EEP_F_W : BOOL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; DATA_ : REAL; END_VAR
  EEP_F_W := ICP_EEPROM_WRITE(ADR_, 4, REAL_INT(DATA_));
END_FUNCTION

(* Variables by network address. import/icpdas/network_variables.hpp numbers them for each project, and declares
   ICP_NUMBER, ICP_GET, ICP_SET and the tables that are used here. *)

(* Reads the project's real that has this network address. *)
FUNCTION R_MB_REL : REAL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; END_VAR
  R_MB_REL := INT_REAL(ICP_GET(ICP_NUMBER('F', ADR_)));
END_FUNCTION

(* Writes the project's real that has this network address. *)
FUNCTION W_MB_REL : BOOL
  {unconfirmed}
  VAR_INPUT ADR_ : DINT; DATA_ : REAL; END_VAR
  W_MB_REL := ICP_SET(ICP_NUMBER('F', ADR_), REAL_INT(DATA_));
END_FUNCTION

(* Reads the project's variable that has this network address. TYPE_ is 0 for a boolean and 1 for an integer. *)
FUNCTION R_MB_ADR : DINT
  {unconfirmed}
  VAR_INPUT TYPE_, ADR_ : DINT; END_VAR
  R_MB_ADR := ICP_GET(ICP_NUMBER(SEL(TYPE_ = 0, 'N', 'B'), ADR_));
END_FUNCTION

(* Writes the project's variable that has this network address. TYPE_ is 0 for a boolean and 1 for an integer. *)
FUNCTION W_MB_ADR : BOOL
  {unconfirmed}
  VAR_INPUT TYPE_, ADR_, DATA_ : DINT; END_VAR
  W_MB_ADR := ICP_SET(ICP_NUMBER(SEL(TYPE_ = 0, 'N', 'B'), ADR_), DATA_);
END_FUNCTION

(* Retained variables. The store goes by name, so a place in the controller's memory is only checked. *)

{attribute 'hide'}
FUNCTION ICP_IS_PLACE : BOOL
  VAR_INPUT place : DINT; END_VAR
  ICP_IS_PLACE := place >= 1 AND place <= 4096;
END_FUNCTION

(* Gives the variable at a network address its stored value, if it has one, and has it stored after each scan from now
   on. *)
FUNCTION RETAIN_X : BOOL
  {unconfirmed}
  VAR_INPUT TYPE_ : STRING[255]; NETW_, ADR_ : DINT; END_VAR
  VAR number : DINT; END_VAR
  number := ICP_NUMBER(TYPE_, NETW_);
  RETAIN_X := number > 0 AND ICP_IS_PLACE(ADR_);
  IF NOT RETAIN_X THEN
    RETURN;
  END_IF;
  IF RETAIN_X_STORED[number] AND NOT RETAIN_X_ACTIVE[number] THEN
    RETAIN_X := ICP_SET(number, RETAIN_X_VALUES[number]);
  END_IF;
  RETAIN_X_ACTIVE[number] := TRUE;
END_FUNCTION

(* Runs at the end of each scan of a project that calls RETAIN_X. *)
{attribute 'hide'}
FUNCTION ICP_STORE_RETAINED
  VAR number : DINT; END_VAR
  FOR number := 1 TO UPPER_BOUND(RETAIN_X_ACTIVE, 1) DO
    IF RETAIN_X_ACTIVE[number] THEN
      RETAIN_X_VALUES[number] := ICP_GET(number);
      RETAIN_X_STORED[number] := TRUE;
    END_IF;
  END_FOR;
END_FUNCTION

(* The variable that is passed is retained, as if it were declared RETAIN. *)
FUNCTION RETAIN_B : BOOL
  {unconfirmed}
  VAR_INPUT VARIABLE_ : BOOL; ADR_ : DINT; END_VAR
  RETAIN_B := ICP_IS_PLACE(ADR_);
END_FUNCTION

(* The variable that is passed is retained, as if it were declared RETAIN. *)
FUNCTION RETAIN_N : BOOL
  {unconfirmed}
  VAR_INPUT VARIABLE_ : DINT; ADR_ : DINT; END_VAR
  RETAIN_N := ICP_IS_PLACE(ADR_);
END_FUNCTION

(* The variable that is passed is retained, as if it were declared RETAIN. *)
FUNCTION RETAIN_F : BOOL
  {unconfirmed}
  VAR_INPUT VARIABLE_ : REAL; ADR_ : DINT; END_VAR
  RETAIN_F := ICP_IS_PLACE(ADR_);
END_FUNCTION

(* The variable that is passed is retained, as if it were declared RETAIN. *)
FUNCTION RETAIN_T : BOOL
  {unconfirmed}
  VAR_INPUT VARIABLE_ : TIME; ADR_ : DINT; END_VAR
  RETAIN_T := ICP_IS_PLACE(ADR_);
END_FUNCTION
