(* Tc2_Utilities: numbers as text, and byte order. *)

FUNCTION __Repeated : STRING(510)
  VAR_INPUT character : BYTE; count : DINT; END_VAR
  MEMSET(ADR(__Repeated), character, LIMIT(0, count, 510));
END_FUNCTION

(* With zeros in front, up to `fewest` digits. *)
FUNCTION __Digits : T_MaxString
  VAR_INPUT number : ULINT; base : USINT; fewest : DINT; isLowerCase : BOOL := FALSE; END_VAR
  WHILE number > 0 DO
    __Digits := CONCAT(MID(SEL(isLowerCase, '0123456789ABCDEF', '0123456789abcdef'), 1, number MOD base + 1), __Digits);
    number := number / base;
  END_WHILE
  __Digits := CONCAT(__Repeated(16#30, MIN(fewest, 255) - LEN(__Digits)), __Digits);
END_FUNCTION

(* The digits of a finite number that is not negative. Its point stands after the first `point` of them. *)
FUNCTION __Decimals : STRING(40)
  VAR_INPUT number : LREAL; END_VAR
  VAR_OUTPUT point : DINT; END_VAR
  VAR text : STRING(40); mark : DINT; END_VAR
  text := LREAL_TO_STRING(number);
  IF (mark := MAX(FIND(text, 'e'), FIND(text, 'E'))) > 0 THEN
    point := STRING_TO_DINT(DELETE(text, mark, 1));
    text := LEFT(text, mark - 1);
  END_IF
  mark := FIND(CONCAT(text, '.'), '.');
  point := point + mark - 1;
  __Decimals := DELETE(text, 1, mark);
  WHILE LEFT(__Decimals, 1) = '0' DO
    __Decimals := DELETE(__Decimals, 1, 1);
    point := point - 1;
  END_WHILE
  IF __Decimals = '' THEN point := 1; END_IF
END_FUNCTION

(* The first `count` digits. A carry out of the first makes one more. *)
FUNCTION __Rounded : STRING(510)
  VAR_INPUT digits : STRING(510); count : DINT; rounds : BOOL; END_VAR
  VAR position : DINT; END_VAR
  __Rounded := LEFT(CONCAT(digits, __Repeated(16#30, count)), count);
  RETURN (NOT rounds OR MID(digits, 1, count + 1) < '5');
  FOR position := count - 1 TO 0 BY -1 DO
    IF __Rounded[position] < 16#39 THEN
      __Rounded[position] := __Rounded[position] + 1;
      RETURN;
    END_IF
    __Rounded[position] := 16#30;
  END_FOR
  __Rounded := CONCAT('1', __Rounded);
END_FUNCTION

(* Writes a real with iPrecision digits after the point, rounded if bRound is TRUE. *)
FUNCTION LREAL_TO_FMTSTR : STRING(510)
  VAR_INPUT in : LREAL; iPrecision : INT; bRound : BOOL; END_VAR
  VAR digits : STRING(510); point : DINT; END_VAR
  iPrecision := MAX(iPrecision, 0);
  IF LrealIsNaN(in) THEN
    digits := '#QNAN';
  ELSIF NOT LrealIsFinite(in) THEN
    digits := '#INF';
  ELSE
    digits := __Decimals(ABS(in), point => point);
    digits := CONCAT(__Repeated(16#30, 1 - point), digits);
    point := MAX(point, 1);
    IF point + iPrecision > 507 THEN
      digits := '#OVF';
    ELSE
      digits := __Rounded(digits, point + iPrecision, bRound);
      IF iPrecision > 0 THEN digits := INSERT(digits, '.', LEN(digits) - iPrecision); END_IF
    END_IF
  END_IF
  LREAL_TO_FMTSTR := CONCAT(SEL(in < 0, '', '-'), digits);
END_FUNCTION

(* Writes bytes as `AB CD 01`. After the 85th, a dot says that there were more. *)
FUNCTION DATA_TO_HEXSTR : T_MaxString
  VAR_INPUT pData : POINTER TO BYTE; cbData : UDINT; bLoCase : BOOL := FALSE; END_VAR
  VAR position : UDINT; END_VAR
  RETURN (pData = 0);
  FOR position := 1 TO MIN(cbData, 85) DO
    DATA_TO_HEXSTR := CONCAT(DATA_TO_HEXSTR, SEL(position = 1, ' ', ''), __Digits(pData[position - 1], 16, 2, bLoCase));
  END_FOR
  IF cbData > 85 THEN DATA_TO_HEXSTR := CONCAT(DATA_TO_HEXSTR, '.'); END_IF
END_FUNCTION

(* Reads bytes from `AB CD 01`, and returns their number. That is 0 if the text is wrong or they do not fit. *)
FUNCTION HEXSTR_TO_DATA : UDINT
  VAR_INPUT sHex : T_MaxString; pData : POINTER TO BYTE; cbData : UDINT; END_VAR
  VAR high, low : INT; count : UDINT; END_VAR
  sHex := F_ToUCase(sHex);
  WHILE (sHex := F_LTrim(sHex)) <> '' DO
    high := FIND('0123456789ABCDEF', LEFT(sHex, 1));
    low := FIND('0123456789ABCDEF', MID(sHex, 1, 2));
    RETURN (high = 0 OR low = 0 OR pData = 0 OR count = cbData);
    pData[count] := 16 * (high - 1) + low - 1;
    count := count + 1;
    sHex := DELETE(sHex, 2, 1);
  END_WHILE
  HEXSTR_TO_DATA := count;
END_FUNCTION

(* Writes an address as `16#0001A2B0`. *)
FUNCTION PVOID_TO_STRING : T_MaxString
  VAR_INPUT in : PVOID; END_VAR
  PVOID_TO_STRING := CONCAT('16#', __Digits(TO_UDINT(in), 16, 8));
END_FUNCTION

(* Reads an address from its text. *)
FUNCTION STRING_TO_PVOID : PVOID
  VAR_INPUT in : STRING; END_VAR
  STRING_TO_PVOID := STRING_TO_UDINT(in);
END_FUNCTION

(* Writes a number with at least iPrecision binary digits. *)
FUNCTION BYTE_TO_BINSTR : T_MaxString
  VAR_INPUT in : BYTE; iPrecision : INT; END_VAR
  BYTE_TO_BINSTR := __Digits(in, 2, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision octal digits. *)
FUNCTION BYTE_TO_OCTSTR : T_MaxString
  VAR_INPUT in : BYTE; iPrecision : INT; END_VAR
  BYTE_TO_OCTSTR := __Digits(in, 8, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision decimal digits. *)
FUNCTION BYTE_TO_DECSTR : T_MaxString
  VAR_INPUT in : BYTE; iPrecision : INT; END_VAR
  BYTE_TO_DECSTR := __Digits(in, 10, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision hexadecimal digits. *)
FUNCTION BYTE_TO_HEXSTR : T_MaxString
  VAR_INPUT in : BYTE; iPrecision : INT; bLoCase : BOOL := FALSE; END_VAR
  BYTE_TO_HEXSTR := __Digits(in, 16, iPrecision, bLoCase);
END_FUNCTION

(* Writes a number with at least iPrecision binary digits. *)
FUNCTION WORD_TO_BINSTR : T_MaxString
  VAR_INPUT in : WORD; iPrecision : INT; END_VAR
  WORD_TO_BINSTR := __Digits(in, 2, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision octal digits. *)
FUNCTION WORD_TO_OCTSTR : T_MaxString
  VAR_INPUT in : WORD; iPrecision : INT; END_VAR
  WORD_TO_OCTSTR := __Digits(in, 8, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision decimal digits. *)
FUNCTION WORD_TO_DECSTR : T_MaxString
  VAR_INPUT in : WORD; iPrecision : INT; END_VAR
  WORD_TO_DECSTR := __Digits(in, 10, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision hexadecimal digits. *)
FUNCTION WORD_TO_HEXSTR : T_MaxString
  VAR_INPUT in : WORD; iPrecision : INT; bLoCase : BOOL := FALSE; END_VAR
  WORD_TO_HEXSTR := __Digits(in, 16, iPrecision, bLoCase);
END_FUNCTION

(* Writes a number with at least iPrecision binary digits. *)
FUNCTION DWORD_TO_BINSTR : T_MaxString
  VAR_INPUT in : DWORD; iPrecision : INT; END_VAR
  DWORD_TO_BINSTR := __Digits(in, 2, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision octal digits. *)
FUNCTION DWORD_TO_OCTSTR : T_MaxString
  VAR_INPUT in : DWORD; iPrecision : INT; END_VAR
  DWORD_TO_OCTSTR := __Digits(in, 8, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision decimal digits. *)
FUNCTION DWORD_TO_DECSTR : T_MaxString
  VAR_INPUT in : DWORD; iPrecision : INT; END_VAR
  DWORD_TO_DECSTR := __Digits(in, 10, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision hexadecimal digits. *)
FUNCTION DWORD_TO_HEXSTR : T_MaxString
  VAR_INPUT in : DWORD; iPrecision : INT; bLoCase : BOOL := FALSE; END_VAR
  DWORD_TO_HEXSTR := __Digits(in, 16, iPrecision, bLoCase);
END_FUNCTION

(* Writes a number with at least iPrecision binary digits. *)
FUNCTION LWORD_TO_BINSTR : T_MaxString
  VAR_INPUT in : LWORD; iPrecision : INT; END_VAR
  LWORD_TO_BINSTR := __Digits(in, 2, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision octal digits. *)
FUNCTION LWORD_TO_OCTSTR : T_MaxString
  VAR_INPUT in : LWORD; iPrecision : INT; END_VAR
  LWORD_TO_OCTSTR := __Digits(in, 8, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision decimal digits. *)
FUNCTION LWORD_TO_DECSTR : T_MaxString
  VAR_INPUT in : LWORD; iPrecision : INT; END_VAR
  LWORD_TO_DECSTR := __Digits(in, 10, iPrecision);
END_FUNCTION

(* Writes a number with at least iPrecision hexadecimal digits. *)
FUNCTION LWORD_TO_HEXSTR : T_MaxString
  VAR_INPUT in : LWORD; iPrecision : INT; bLoCase : BOOL := FALSE; END_VAR
  LWORD_TO_HEXSTR := __Digits(in, 16, iPrecision, bLoCase);
END_FUNCTION

(* Puts the high byte first. *)
FUNCTION HOST_TO_BE16 : WORD
  VAR_INPUT in : WORD; END_VAR
  HOST_TO_BE16 := TO_BIG_ENDIAN(in);
END_FUNCTION

(* Reads a value that has its high byte first. *)
FUNCTION BE16_TO_HOST : WORD
  VAR_INPUT in : WORD; END_VAR
  BE16_TO_HOST := TO_BIG_ENDIAN(in);
END_FUNCTION

(* Puts the high byte first. *)
FUNCTION HOST_TO_BE32 : DWORD
  VAR_INPUT in : DWORD; END_VAR
  HOST_TO_BE32 := TO_BIG_ENDIAN(in);
END_FUNCTION

(* Reads a value that has its high byte first. *)
FUNCTION BE32_TO_HOST : DWORD
  VAR_INPUT in : DWORD; END_VAR
  BE32_TO_HOST := TO_BIG_ENDIAN(in);
END_FUNCTION

(* Puts the high byte first. *)
FUNCTION HOST_TO_BE64EX : LWORD
  VAR_INPUT in : LWORD; END_VAR
  HOST_TO_BE64EX := TO_BIG_ENDIAN(in);
END_FUNCTION

(* Reads a value that has its high byte first. *)
FUNCTION BE64_TO_HOSTEX : LWORD
  VAR_INPUT in : LWORD; END_VAR
  BE64_TO_HOSTEX := TO_BIG_ENDIAN(in);
END_FUNCTION
