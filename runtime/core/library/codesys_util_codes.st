(* CODESYS's Util library: BCD, Gray code and hexadecimal digits. *)

(* The number that two BCD digits spell, or -1 for a byte that is not BCD. *)
FUNCTION BCD_TO_INT : INT
  VAR_INPUT B : BYTE; END_VAR
  BCD_TO_INT := SEL(IS_VALID_BCD(B), -1, TO_INT(BCD_TO_DWORD(B)));
END_FUNCTION

(* A number as two BCD digits, or 255 if two digits cannot hold it. *)
FUNCTION INT_TO_BCD : BYTE
  VAR_INPUT I : INT; END_VAR
  INT_TO_BCD := SEL(I >= 0 AND I <= 99, BYTE#255, BYTE_TO_BCD(TO_BYTE(I)));
END_FUNCTION

(* The number that the BCD digits spell. *)
FUNCTION BCD_TO_DWORD : DWORD
  VAR_INPUT X : DWORD; END_VAR
  VAR digit : INT; END_VAR
  FOR digit := 7 TO 0 BY -1 DO
    BCD_TO_DWORD := BCD_TO_DWORD * 10 + (SHR(X, 4 * digit) AND 16#F);
  END_FOR;
END_FUNCTION

(* The number as BCD. Digits that do not fit are dropped. *)
FUNCTION DWORD_TO_BCD : DWORD
  VAR_INPUT X : DWORD; END_VAR
  VAR digit : INT; END_VAR
  FOR digit := 0 TO 7 DO
    DWORD_TO_BCD := DWORD_TO_BCD OR SHL(X MOD 10, 4 * digit);
    X := X / 10;
  END_FOR;
END_FUNCTION

(* The number in Gray code. *)
FUNCTION DWORD_TO_GRAY : DWORD
  VAR_INPUT X : DWORD; END_VAR
  DWORD_TO_GRAY := X XOR SHR(X, 1);
END_FUNCTION

(* The number that a Gray code stands for. *)
FUNCTION GRAY_TO_DWORD : DWORD
  VAR_INPUT X : DWORD; END_VAR
  WHILE X <> 0 DO
    GRAY_TO_DWORD := GRAY_TO_DWORD XOR X;
    X := SHR(X, 1);
  END_WHILE;
END_FUNCTION

(* The number that the BCD digits spell. *)
FUNCTION BCD_TO_BYTE : BYTE
  VAR_INPUT B : BYTE; END_VAR
  BCD_TO_BYTE := TO_BYTE(BCD_TO_DWORD(B));
END_FUNCTION

(* The number that the BCD digits spell. *)
FUNCTION BCD_TO_WORD : WORD
  VAR_INPUT W : WORD; END_VAR
  BCD_TO_WORD := TO_WORD(BCD_TO_DWORD(W));
END_FUNCTION

(* The number as BCD. Digits that do not fit are dropped. *)
FUNCTION BYTE_TO_BCD : BYTE
  VAR_INPUT B : BYTE; END_VAR
  BYTE_TO_BCD := TO_BYTE(DWORD_TO_BCD(B));
END_FUNCTION

(* The number as BCD. Digits that do not fit are dropped. *)
FUNCTION WORD_TO_BCD : WORD
  VAR_INPUT W : WORD; END_VAR
  WORD_TO_BCD := TO_WORD(DWORD_TO_BCD(W));
END_FUNCTION

(* The number that a Gray code stands for. *)
FUNCTION GRAY_TO_BYTE : BYTE
  VAR_INPUT B : BYTE; END_VAR
  GRAY_TO_BYTE := TO_BYTE(GRAY_TO_DWORD(B));
END_FUNCTION

(* The number that a Gray code stands for. *)
FUNCTION GRAY_TO_WORD : WORD
  VAR_INPUT W : WORD; END_VAR
  GRAY_TO_WORD := TO_WORD(GRAY_TO_DWORD(W));
END_FUNCTION

(* The number in Gray code. *)
FUNCTION BYTE_TO_GRAY : BYTE
  VAR_INPUT B : BYTE; END_VAR
  BYTE_TO_GRAY := TO_BYTE(DWORD_TO_GRAY(B));
END_FUNCTION

(* The number in Gray code. *)
FUNCTION WORD_TO_GRAY : WORD
  VAR_INPUT W : WORD; END_VAR
  WORD_TO_GRAY := TO_WORD(DWORD_TO_GRAY(W));
END_FUNCTION

(* The codes of the byte's two hexadecimal digits, the higher digit in the higher byte. *)
FUNCTION BYTE_TO_HEXinASCII : WORD
  VAR_INPUT B : BYTE; END_VAR
  VAR digits : STRING(16) := '0123456789ABCDEF'; END_VAR
  BYTE_TO_HEXinASCII := SHL(TO_WORD(digits[B / 16]), 8) OR TO_WORD(digits[B MOD 16]);
END_FUNCTION

(* The byte that two hexadecimal characters spell. Any other character counts as 0. *)
FUNCTION HEXinASCII_TO_BYTE : BYTE
  VAR_INPUT W : WORD; END_VAR
  VAR place : INT; code : BYTE; END_VAR
  FOR place := 1 TO 0 BY -1 DO
    code := TO_BYTE(SHR(W, 8 * place));
    HEXinASCII_TO_BYTE := SHL(HEXinASCII_TO_BYTE, 4);
    CASE code OF
      16#30..16#39: HEXinASCII_TO_BYTE := HEXinASCII_TO_BYTE OR (code AND 16#F);
      16#41..16#46, 16#61..16#66: HEXinASCII_TO_BYTE := HEXinASCII_TO_BYTE OR TO_BYTE((code AND 16#F) + 9);
    END_CASE;
  END_FOR;
END_FUNCTION

(* The word's two bytes as characters: the lower one first with ORDER, otherwise the higher. *)
FUNCTION WORD_AS_STRING : STRING(2)
  VAR_INPUT W : WORD; ORDER : BOOL; END_VAR
  WORD_AS_STRING := '??';
  WORD_AS_STRING[0] := TO_BYTE(SEL(ORDER, SHR(W, 8), W));
  WORD_AS_STRING[1] := TO_BYTE(SEL(ORDER, W, SHR(W, 8)));
END_FUNCTION
