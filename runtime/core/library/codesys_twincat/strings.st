(* Tc2_Utilities and Tc2_System: strings of up to 255 characters. *)

(* The string that consists of the character with this code. *)
FUNCTION F_ToCHR : STRING
  VAR_INPUT c : BYTE; END_VAR
  F_ToCHR[0] := c;
END_FUNCTION

(* The code of a string's first character. *)
FUNCTION F_ToASC : BYTE
  VAR_INPUT str : STRING; END_VAR
  F_ToASC := str[0];
END_FUNCTION

(* The string in capitals. Only the letters of ASCII change. *)
FUNCTION F_ToUCase : T_MaxString
  VAR_INPUT in : T_MaxString; END_VAR
  VAR position : INT; END_VAR
  FOR position := 0 TO LEN(in) - 1 DO
    IF in[position] >= 16#61 AND in[position] <= 16#7A THEN in[position] := in[position] - 16#20; END_IF
  END_FOR
  F_ToUCase := in;
END_FUNCTION

(* The string in small letters. Only the letters of ASCII change. *)
FUNCTION F_ToLCase : T_MaxString
  VAR_INPUT in : T_MaxString; END_VAR
  VAR position : INT; END_VAR
  FOR position := 0 TO LEN(in) - 1 DO
    IF in[position] >= 16#41 AND in[position] <= 16#5A THEN in[position] := in[position] + 16#20; END_IF
  END_FOR
  F_ToLCase := in;
END_FUNCTION

(* The string without the spaces at its start. *)
FUNCTION F_LTrim : T_MaxString
  VAR_INPUT in : T_MaxString; END_VAR
  VAR blanks : INT; END_VAR
  WHILE in[blanks] = 16#20 DO blanks := blanks + 1; END_WHILE
  F_LTrim := DELETE(in, blanks, 1);
END_FUNCTION

(* The string without the spaces at its end. *)
FUNCTION F_RTrim : T_MaxString
  VAR_INPUT in : T_MaxString; END_VAR
  VAR length : INT; END_VAR
  length := LEN(in);
  WHILE length > 0 AND_THEN in[length - 1] = 16#20 DO length := length - 1; END_WHILE
  F_RTrim := LEFT(in, length);
END_FUNCTION

(* The characters of a string as an array of bytes. *)
FUNCTION MAXSTRING_TO_BYTEARR : ARRAY[0..MAX_STRING_LENGTH] OF BYTE
  VAR_INPUT in : T_MaxString; END_VAR
  MEMCPY(ADR(MAXSTRING_TO_BYTEARR), ADR(in), LEN(in));
END_FUNCTION

(* The string that an array of bytes spells. *)
FUNCTION BYTEARR_TO_MAXSTRING : T_MaxString
  VAR_INPUT in : ARRAY[0..MAX_STRING_LENGTH] OF BYTE; END_VAR
  MEMCPY(ADR(BYTEARR_TO_MAXSTRING), ADR(in), MAX_STRING_LENGTH);
END_FUNCTION
