(* Tc2_Utilities: formatting in the manner of C's printf. *)

TYPE E_ArgType : (
  ARGTYPE_UNKNOWN := 0, ARGTYPE_BYTE := 1, ARGTYPE_WORD := 2, ARGTYPE_DWORD := 3, ARGTYPE_REAL := 4,
  ARGTYPE_LREAL := 5, ARGTYPE_SINT := 6, ARGTYPE_INT := 7, ARGTYPE_DINT := 8, ARGTYPE_USINT := 9, ARGTYPE_UINT := 10,
  ARGTYPE_UDINT := 11, ARGTYPE_STRING := 12, ARGTYPE_BOOL := 13, ARGTYPE_BIGTYPE := 14, ARGTYPE_ULARGE := 15,
  ARGTYPE_UHUGE := 16, ARGTYPE_LARGE := 17, ARGTYPE_HUGE := 18, ARGTYPE_LWORD := 19);
END_TYPE

TYPE T_Arg : STRUCT eType : E_ArgType; cbLen : UDINT; pData : PVOID; END_STRUCT END_TYPE

(* One `%-+ #0width.precision` and its letter. *)
TYPE __Specification : STRUCT
  flags : STRING(8);
  width : DINT;
  precision : DINT := -1;
  letter : STRING(1);
END_STRUCT END_TYPE

(* Writes a format with its arguments into a buffer. An error's code has the number of its argument added. *)
FUNCTION_BLOCK __Formatter
  VAR CONSTANT WrongLetter : UDINT := 16#800; WrongType : UDINT := 16#1000; TooFew : UDINT := 16#4000; NoRoom : UDINT := 16#8000; END_VAR
  VAR_INPUT format, target : POINTER TO BYTE; size : UDINT; arguments : ARRAY[1..10] OF T_Arg; END_VAR
  VAR_OUTPUT error : UDINT; END_VAR
  VAR used, length : UDINT; END_VAR

  error := used := length := 0;
  IF format = 0 OR target = 0 OR size = 0 THEN
    error := 16#10000;
    RETURN;
  END_IF
  WHILE format^ <> 0 AND error = 0 DO
    IF format^ = 16#25 AND format[1] <> 16#25 THEN
      PutArgument(ReadSpecification());
    ELSE
      Put(format, 1);
      format := format + SEL(format^ = 16#25, 1, 2);
    END_IF
  END_WHILE
  target[length] := 0;

  METHOD PRIVATE Put
    VAR_INPUT text : POINTER TO BYTE; count : UDINT; END_VAR
    IF count >= size - length THEN error := NoRoom + used; END_IF
    length := length + MEMCPY(target + length, text, MIN(count, size - length - 1));
  END_METHOD

  METHOD PRIVATE Pad
    VAR_INPUT character : BYTE; count : DINT; END_VAR
    WHILE count > 0 AND error = 0 DO
      Put(ADR(character), 1);
      count := count - 1;
    END_WHILE
  END_METHOD

  METHOD PRIVATE NextArgument : T_Arg
    used := used + 1;
    IF used <= 10 THEN NextArgument := arguments[used]; END_IF
    IF NextArgument.pData = 0 AND error = 0 THEN error := TooFew + used; END_IF
  END_METHOD

  (* Digits, or a `*` that takes an argument. *)
  METHOD PRIVATE ReadNumber : DINT
    VAR argument : T_Arg; END_VAR
    IF format^ = 16#2A THEN
      format := format + 1;
      argument := NextArgument();
      MEMCPY(ADR(ReadNumber), argument.pData, MIN(argument.cbLen, 4));
    END_IF
    WHILE format^ >= 16#30 AND format^ <= 16#39 DO
      ReadNumber := MIN(ReadNumber, 100000) * 10 + format^ - 16#30;
      format := format + 1;
    END_WHILE
  END_METHOD

  METHOD PRIVATE ReadSpecification : __Specification
    format := format + 1;
    WHILE FIND('-+ #0', F_ToCHR(format^)) > 0 DO
      ReadSpecification.flags := CONCAT(ReadSpecification.flags, F_ToCHR(format^));
      format := format + 1;
    END_WHILE
    ReadSpecification.width := ReadNumber();
    IF format^ = 16#2E THEN
      format := format + 1;
      ReadSpecification.precision := ReadNumber();
    END_IF
    ReadSpecification.letter := F_ToCHR(format^);
    IF format^ <> 0 THEN format := format + 1; END_IF
  END_METHOD

  METHOD PRIVATE PutArgument
    VAR_INPUT wanted : __Specification; END_VAR
    VAR argument : T_Arg; isReal, isInteger : BOOL; END_VAR
    argument := NextArgument();
    RETURN (error <> 0);
    isReal := argument.eType = ARGTYPE_REAL OR argument.eType = ARGTYPE_LREAL;
    isInteger := argument.cbLen <= 8 AND argument.eType <> ARGTYPE_STRING AND argument.eType <> ARGTYPE_BIGTYPE;
    IF FIND('sScCfFeEdDiIuUxXoObB', wanted.letter) = 0 THEN
      error := WrongLetter + used;
    ELSIF FIND('sS', wanted.letter) > 0 AND argument.eType = ARGTYPE_STRING THEN
      PutField(wanted, '', argument.pData, MIN(LEN2(argument.pData), TO_UDINT(wanted.precision)));
    ELSIF FIND('cC', wanted.letter) > 0 AND isInteger AND argument.cbLen = 1 THEN
      PutField(wanted, '', argument.pData, 1);
    ELSIF FIND('fFeE', wanted.letter) > 0 AND isReal THEN
      PutReal(wanted, argument);
    ELSIF isInteger AND FIND(SEL(isReal, 'dDiIuUxXoObB', 'xXoObB'), wanted.letter) > 0 THEN
      PutInteger(wanted, argument);
    ELSE
      error := WrongType + used;
    END_IF
  END_METHOD

  METHOD PRIVATE SignOf : STRING(1)
    VAR_INPUT isNegative : BOOL; flags : STRING(8); END_VAR
    IF isNegative THEN
      SignOf := '-';
    ELSIF FIND(flags, '+') > 0 THEN
      SignOf := '+';
    ELSIF FIND(flags, ' ') > 0 THEN
      SignOf := ' ';
    END_IF
  END_METHOD

  METHOD PRIVATE PutInteger
    VAR_INPUT wanted : __Specification; argument : T_Arg; END_VAR
    VAR number : ULINT; base : USINT := 10; isNegative : BOOL; prefix : STRING(3); digits : T_MaxString; END_VAR
    MEMCPY(ADR(number), argument.pData, argument.cbLen);
    CASE F_ToASC(F_ToLCase(wanted.letter)) OF
      16#62: base := 2;
      16#6F: base := 8;
      16#78: base := 16;
      16#64, 16#69:
        CASE argument.eType OF
          ARGTYPE_SINT, ARGTYPE_INT, ARGTYPE_DINT, ARGTYPE_LARGE: isNegative := SHR(number, 8 * argument.cbLen - 1) = 1;
        END_CASE
        IF isNegative THEN number := SHL(ULINT#1, 8 * argument.cbLen) - number; END_IF
        prefix := SignOf(isNegative, wanted.flags);
    END_CASE
    IF base <> 10 AND FIND(wanted.flags, '#') > 0 THEN prefix := CONCAT(TO_STRING(base), '#'); END_IF
    digits := __Digits(number, base, SEL(wanted.precision < 0, wanted.precision, 1), wanted.letter = 'x');
    PutField(wanted, prefix, ADR(digits), LEN(digits));
  END_METHOD

  METHOD PRIVATE PutReal
    VAR_INPUT wanted : __Specification; argument : T_Arg; END_VAR
    VAR single : REAL; number : LREAL; digits : STRING(510); point, decimals : DINT; END_VAR
    IF argument.eType = ARGTYPE_REAL THEN
      MEMCPY(ADR(single), argument.pData, 4);
      number := single;
    ELSE
      MEMCPY(ADR(number), argument.pData, 8);
    END_IF
    decimals := SEL(wanted.precision < 0, MIN(wanted.precision, 500), 6);
    IF FIND('fF', wanted.letter) > 0 OR NOT LrealIsFinite(number) THEN
      digits := LREAL_TO_FMTSTR(ABS(number), decimals, TRUE);
    ELSE
      digits := __Rounded(__Decimals(ABS(number), point => point), decimals + 1, TRUE);
      point := point + LEN(digits) - decimals - 2;
      digits := CONCAT(LEFT(digits, 1), SEL(decimals > 0, '', '.'), MID(digits, decimals, 2), wanted.letter,
        SEL(point < 0, '+', '-'), __Digits(ABS(point), 10, 3));
    END_IF
    PutField(wanted, SignOf(number < 0, wanted.flags), ADR(digits), LEN(digits));
  END_METHOD

  METHOD PRIVATE PutField
    VAR_INPUT wanted : __Specification; prefix : STRING(3); text : POINTER TO BYTE; count : UDINT; END_VAR
    VAR spare : DINT; isLeft, hasZeros : BOOL; END_VAR
    spare := wanted.width - LEN(prefix) - TO_DINT(count);
    isLeft := FIND(wanted.flags, '-') > 0;
    hasZeros := FIND(wanted.flags, '0') > 0 AND NOT isLeft;
    IF NOT isLeft AND NOT hasZeros THEN Pad(16#20, spare); END_IF
    Put(ADR(prefix), LEN(prefix));
    IF hasZeros THEN Pad(16#30, spare); END_IF
    Put(text, count);
    IF isLeft THEN Pad(16#20, spare); END_IF
  END_METHOD
END_FUNCTION_BLOCK

(* Writes up to ten values into a string, as printf does. Pass each through F_INT, F_LREAL or the like. *)
FUNCTION_BLOCK FB_FormatString
  VAR_INPUT sFormat : T_MaxString; arg1, arg2, arg3, arg4, arg5, arg6, arg7, arg8, arg9, arg10 : T_Arg; END_VAR
  VAR_OUTPUT bError : BOOL; nErrId : UDINT; sOut : T_MaxString; END_VAR
  VAR_TEMP formatter : __Formatter; text : T_MaxString; END_VAR
  (* An argument may be the last sOut. *)
  formatter(format := ADR(sFormat), target := ADR(text), size := SIZEOF(text), error => nErrId,
    arguments := [arg1, arg2, arg3, arg4, arg5, arg6, arg7, arg8, arg9, arg10]);
  sOut := text;
  bError := nErrId <> 0;
END_FUNCTION_BLOCK

(* The same as FB_FormatString, for strings of any length. *)
FUNCTION_BLOCK FB_FormatString2
  VAR_INPUT
    pFormatString : POINTER TO BYTE;
    arg1, arg2, arg3, arg4, arg5, arg6, arg7, arg8, arg9, arg10 : T_Arg;
    pDstString : POINTER TO BYTE;
    nDstSize : UDINT;
  END_VAR
  VAR_OUTPUT bError : BOOL; nErrId : UDINT; END_VAR
  VAR_TEMP formatter : __Formatter; END_VAR
  formatter(format := pFormatString, target := pDstString, size := nDstSize, error => nErrId,
    arguments := [arg1, arg2, arg3, arg4, arg5, arg6, arg7, arg8, arg9, arg10]);
  bError := nErrId <> 0;
END_FUNCTION_BLOCK

(* Passes any bytes to a block that takes a T_Arg. *)
FUNCTION F_BIGTYPE : T_Arg
  VAR_INPUT pData : PVOID; cbLen : UDINT; END_VAR
  F_BIGTYPE := (eType := ARGTYPE_BIGTYPE, cbLen := cbLen, pData := pData);
END_FUNCTION

(* Passes a string to a block that takes a T_Arg. It is not copied, so CSVFIELD_TO_ARG reaches the variable itself. *)
FUNCTION F_STRING : T_Arg
  VAR_INPUT in : ANY_STRING; END_VAR
  RETURN (in.TypeClass <> __SYSTEM.TYPE_CLASS.TYPE_STRING);
  F_STRING := (eType := ARGTYPE_STRING, cbLen := LEN2(in.pValue) + 1, pData := in.pValue);
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_BOOL : T_Arg
  VAR_IN_OUT CONSTANT in : BOOL; END_VAR
  F_BOOL := (eType := ARGTYPE_BOOL, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_BYTE : T_Arg
  VAR_IN_OUT CONSTANT in : BYTE; END_VAR
  F_BYTE := (eType := ARGTYPE_BYTE, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_WORD : T_Arg
  VAR_IN_OUT CONSTANT in : WORD; END_VAR
  F_WORD := (eType := ARGTYPE_WORD, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_DWORD : T_Arg
  VAR_IN_OUT CONSTANT in : DWORD; END_VAR
  F_DWORD := (eType := ARGTYPE_DWORD, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_LWORD : T_Arg
  VAR_IN_OUT CONSTANT in : LWORD; END_VAR
  F_LWORD := (eType := ARGTYPE_LWORD, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_SINT : T_Arg
  VAR_IN_OUT CONSTANT in : SINT; END_VAR
  F_SINT := (eType := ARGTYPE_SINT, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_INT : T_Arg
  VAR_IN_OUT CONSTANT in : INT; END_VAR
  F_INT := (eType := ARGTYPE_INT, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_DINT : T_Arg
  VAR_IN_OUT CONSTANT in : DINT; END_VAR
  F_DINT := (eType := ARGTYPE_DINT, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_LINT : T_Arg
  VAR_IN_OUT CONSTANT in : LINT; END_VAR
  F_LINT := (eType := ARGTYPE_LARGE, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_USINT : T_Arg
  VAR_IN_OUT CONSTANT in : USINT; END_VAR
  F_USINT := (eType := ARGTYPE_USINT, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_UINT : T_Arg
  VAR_IN_OUT CONSTANT in : UINT; END_VAR
  F_UINT := (eType := ARGTYPE_UINT, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_UDINT : T_Arg
  VAR_IN_OUT CONSTANT in : UDINT; END_VAR
  F_UDINT := (eType := ARGTYPE_UDINT, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_ULINT : T_Arg
  VAR_IN_OUT CONSTANT in : ULINT; END_VAR
  F_ULINT := (eType := ARGTYPE_ULARGE, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_REAL : T_Arg
  VAR_IN_OUT CONSTANT in : REAL; END_VAR
  F_REAL := (eType := ARGTYPE_REAL, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION

(* Passes a variable to a block that takes a T_Arg, such as FB_FormatString. *)
FUNCTION F_LREAL : T_Arg
  VAR_IN_OUT CONSTANT in : LREAL; END_VAR
  F_LREAL := (eType := ARGTYPE_LREAL, cbLen := SIZEOF(in), pData := ADR(in));
END_FUNCTION
