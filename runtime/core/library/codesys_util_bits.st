(* CODESYS's Util library: bits. *)

(* Bit N of X, counted from 0. *)
FUNCTION EXTRACT : BOOL
  VAR_INPUT X : DWORD; N : BYTE; END_VAR
  EXTRACT := (SHR(X, N) AND 1) = 1;
END_FUNCTION

(* Bit N of X, counted from 0. *)
FUNCTION GETBIT : BOOL
  VAR_INPUT X : LWORD; N : BYTE; END_VAR
  GETBIT := (SHR(X, N) AND 1) = 1;
END_FUNCTION

(* Gives bit N of the variable X the value B. Returns FALSE if X has no such bit. *)
FUNCTION SETBIT : BOOL
  VAR_INPUT X : ANY; N : BYTE; B : BOOL; END_VAR
  SETBIT := N / 8 < X.diSize;
  IF SETBIT THEN
    X.pValue[N / 8] := TO_BYTE(PUTBIT(X.pValue[N / 8], N MOD 8, B));
  END_IF;
END_FUNCTION

(* X, with B as its bit N. *)
FUNCTION PUTBIT : DWORD
  VAR_INPUT X : DWORD; N : BYTE; B : BOOL; END_VAR
  PUTBIT := SEL(B, X AND NOT SHL(DWORD#1, N), X OR SHL(DWORD#1, N));
END_FUNCTION

(* X, with its bit N inverted. *)
FUNCTION SWITCHBIT : DWORD
  VAR_INPUT X : DWORD; N : BYTE; END_VAR
  SWITCHBIT := X XOR SHL(DWORD#1, N);
END_FUNCTION

(* Joins eight bits into a byte. B0 is the lowest. *)
FUNCTION PACK : BYTE
  VAR_INPUT B0, B1, B2, B3, B4, B5, B6, B7 : BOOL; END_VAR
  PACK.0 := B0;
  PACK.1 := B1;
  PACK.2 := B2;
  PACK.3 := B3;
  PACK.4 := B4;
  PACK.5 := B5;
  PACK.6 := B6;
  PACK.7 := B7;
END_FUNCTION

(* Splits a byte into its bits. B0 is the lowest. *)
FUNCTION_BLOCK UNPACK
  VAR_INPUT B : BYTE; END_VAR
  VAR_OUTPUT B0, B1, B2, B3, B4, B5, B6, B7 : BOOL; END_VAR
  B0 := B.0;
  B1 := B.1;
  B2 := B.2;
  B3 := B.3;
  B4 := B.4;
  B5 := B.5;
  B6 := B.6;
  B7 := B.7;
END_FUNCTION_BLOCK

(* Splits a byte into its bits. B0 is the lowest. *)
FUNCTION_BLOCK BYTE_AS_BIT
  VAR_INPUT B : BYTE; END_VAR
  VAR_OUTPUT B0, B1, B2, B3, B4, B5, B6, B7 : BOOL; END_VAR
  B0 := B.0;
  B1 := B.1;
  B2 := B.2;
  B3 := B.3;
  B4 := B.4;
  B5 := B.5;
  B6 := B.6;
  B7 := B.7;
END_FUNCTION_BLOCK

(* Joins eight bits into a byte. B0 is the lowest. *)
FUNCTION_BLOCK BIT_AS_BYTE
  VAR_INPUT B0, B1, B2, B3, B4, B5, B6, B7 : BOOL; END_VAR
  VAR_OUTPUT B : BYTE; END_VAR
  B.0 := B0;
  B.1 := B1;
  B.2 := B2;
  B.3 := B3;
  B.4 := B4;
  B.5 := B5;
  B.6 := B6;
  B.7 := B7;
END_FUNCTION_BLOCK

(* Splits a word into its bits. B00 is the lowest. *)
FUNCTION_BLOCK WORD_AS_BIT
  VAR_INPUT W : WORD; END_VAR
  VAR_OUTPUT B00, B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15 : BOOL; END_VAR
  B00 := W.0;
  B01 := W.1;
  B02 := W.2;
  B03 := W.3;
  B04 := W.4;
  B05 := W.5;
  B06 := W.6;
  B07 := W.7;
  B08 := W.8;
  B09 := W.9;
  B10 := W.10;
  B11 := W.11;
  B12 := W.12;
  B13 := W.13;
  B14 := W.14;
  B15 := W.15;
END_FUNCTION_BLOCK

(* Joins 16 bits into a word. B00 is the lowest. *)
FUNCTION_BLOCK BIT_AS_WORD
  VAR_INPUT B00, B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15 : BOOL; END_VAR
  VAR_OUTPUT W : WORD; END_VAR
  W.0 := B00;
  W.1 := B01;
  W.2 := B02;
  W.3 := B03;
  W.4 := B04;
  W.5 := B05;
  W.6 := B06;
  W.7 := B07;
  W.8 := B08;
  W.9 := B09;
  W.10 := B10;
  W.11 := B11;
  W.12 := B12;
  W.13 := B13;
  W.14 := B14;
  W.15 := B15;
END_FUNCTION_BLOCK

(* Splits a double word into its bits. B00 is the lowest. *)
FUNCTION_BLOCK DWORD_AS_BIT
  VAR_INPUT DW : DWORD; END_VAR
  VAR_OUTPUT
    B00, B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15,
      B16, B17, B18, B19, B20, B21, B22, B23, B24, B25, B26, B27, B28, B29, B30, B31 : BOOL;
  END_VAR
  B00 := DW.0;
  B01 := DW.1;
  B02 := DW.2;
  B03 := DW.3;
  B04 := DW.4;
  B05 := DW.5;
  B06 := DW.6;
  B07 := DW.7;
  B08 := DW.8;
  B09 := DW.9;
  B10 := DW.10;
  B11 := DW.11;
  B12 := DW.12;
  B13 := DW.13;
  B14 := DW.14;
  B15 := DW.15;
  B16 := DW.16;
  B17 := DW.17;
  B18 := DW.18;
  B19 := DW.19;
  B20 := DW.20;
  B21 := DW.21;
  B22 := DW.22;
  B23 := DW.23;
  B24 := DW.24;
  B25 := DW.25;
  B26 := DW.26;
  B27 := DW.27;
  B28 := DW.28;
  B29 := DW.29;
  B30 := DW.30;
  B31 := DW.31;
END_FUNCTION_BLOCK

(* Joins 32 bits into a double word. B00 is the lowest. *)
FUNCTION_BLOCK BIT_AS_DWORD
  VAR_INPUT
    B00, B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15,
      B16, B17, B18, B19, B20, B21, B22, B23, B24, B25, B26, B27, B28, B29, B30, B31 : BOOL;
  END_VAR
  VAR_OUTPUT DW : DWORD; END_VAR
  DW.0 := B00;
  DW.1 := B01;
  DW.2 := B02;
  DW.3 := B03;
  DW.4 := B04;
  DW.5 := B05;
  DW.6 := B06;
  DW.7 := B07;
  DW.8 := B08;
  DW.9 := B09;
  DW.10 := B10;
  DW.11 := B11;
  DW.12 := B12;
  DW.13 := B13;
  DW.14 := B14;
  DW.15 := B15;
  DW.16 := B16;
  DW.17 := B17;
  DW.18 := B18;
  DW.19 := B19;
  DW.20 := B20;
  DW.21 := B21;
  DW.22 := B22;
  DW.23 := B23;
  DW.24 := B24;
  DW.25 := B25;
  DW.26 := B26;
  DW.27 := B27;
  DW.28 := B28;
  DW.29 := B29;
  DW.30 := B30;
  DW.31 := B31;
END_FUNCTION_BLOCK
