(* Tc2_Utilities: queues and CSV records in memory that the program provides. *)

{attribute 'qualified_only'}
VAR_GLOBAL
  DEFAULT_CSV_FIELD_SEP : BYTE := 16#3B;
END_VAR

(* A first-in, first-out queue of records. Each takes four bytes more than its data. The oldest always lies first, so
   the program may move to a larger copy of the buffer at any time. *)
FUNCTION_BLOCK FB_MemRingBuffer
  VAR_INPUT
    pWrite : POINTER TO BYTE;
    cbWrite : UDINT;
    pRead : POINTER TO BYTE;
    cbRead : UDINT;
    pBuffer : POINTER TO BYTE;
    cbBuffer : UDINT;
  END_VAR
  VAR_OUTPUT bOk : BOOL; nCount, cbSize, cbReturn : UDINT; END_VAR

  ACTION A_AddTail
    bOk := pBuffer <> 0 AND pWrite <> 0 AND cbWrite > 0 AND TO_ULINT(cbSize) + 4 + cbWrite <= cbBuffer;
    RETURN (NOT bOk);
    MEMCPY(pBuffer + cbSize, ADR(cbWrite), 4);
    MEMCPY(pBuffer + cbSize + 4, pWrite, cbWrite);
    cbSize := cbSize + 4 + cbWrite;
    nCount := nCount + 1;
  END_ACTION

  (* When pRead has too little room, cbReturn says how much it needs. *)
  ACTION A_GetHead
    cbReturn := 0;
    IF nCount > 0 THEN MEMCPY(ADR(cbReturn), pBuffer, 4); END_IF
    bOk := cbReturn > 0 AND pRead <> 0 AND cbReturn <= cbRead;
    IF bOk THEN MEMCPY(pRead, pBuffer + 4, cbReturn); END_IF
  END_ACTION

  ACTION A_RemoveHead
    A_GetHead();
    RETURN (NOT bOk);
    cbSize := cbSize - 4 - cbReturn;
    nCount := nCount - 1;
    MEMMOVE(pBuffer, pBuffer + 4 + cbReturn, cbSize);
  END_ACTION

  ACTION A_Reset
    nCount := cbSize := cbReturn := 0;
    bOk := TRUE;
  END_ACTION
END_FUNCTION_BLOCK

(* A first-in, first-out queue of strings, in the buffer that pBuffer points to. *)
FUNCTION_BLOCK FB_StringRingBuffer
  VAR_INPUT bOverwrite : BOOL; putValue : T_MaxString; pBuffer : POINTER TO BYTE; cbBuffer : UDINT; END_VAR
  VAR_OUTPUT bOk : BOOL; getValue : T_MaxString; nCount, cbSize : UDINT; END_VAR
  VAR records : FB_MemRingBuffer; END_VAR

  METHOD PRIVATE Take
    VAR_INPUT removes : BOOL; END_VAR
    VAR_IN_OUT text : T_MaxString; END_VAR
    text := '';
    records(pBuffer := pBuffer, cbBuffer := cbBuffer, pRead := ADR(text), cbRead := SIZEOF(text));
    IF removes THEN records.A_RemoveHead(); ELSE records.A_GetHead(); END_IF
    records(bOk => bOk, nCount => nCount, cbSize => cbSize);
  END_METHOD

  METHOD PRIVATE MakeRoom
    VAR dropped : T_MaxString; END_VAR
    WHILE nCount > 0 AND cbSize + LEN(putValue) + 5 > cbBuffer AND pBuffer <> 0 DO Take(TRUE, dropped); END_WHILE
  END_METHOD

  ACTION A_AddTail
    IF bOverwrite THEN MakeRoom(); END_IF
    records.A_AddTail(pBuffer := pBuffer, cbBuffer := cbBuffer, pWrite := ADR(putValue), cbWrite := LEN(putValue) + 1,
      bOk => bOk, nCount => nCount, cbSize => cbSize);
  END_ACTION

  ACTION A_GetHead
    Take(FALSE, getValue);
  END_ACTION

  ACTION A_RemoveHead
    Take(TRUE, getValue);
  END_ACTION

  ACTION A_Reset
    records.A_Reset(bOk => bOk, nCount => nCount, cbSize => cbSize);
    getValue := '';
  END_ACTION
END_FUNCTION_BLOCK

(* Adds a field: putValue, or the bytes at pValue if there are any. bCRLF ends the record. *)
FUNCTION_BLOCK FB_CSVMemBufferWriter
  VAR_INPUT
    eCmd : E_EnumCmdType;
    putValue : T_MaxString;
    pValue : POINTER TO BYTE;
    cbValue : UDINT;
    bCRLF : BOOL;
    pBuffer : POINTER TO BYTE;
    cbBuffer : UDINT;
  END_VAR
  VAR_OUTPUT bOk : BOOL; cbSize, cbFree, nFields, nRecords, cbWrite : UDINT; END_VAR
  VAR isInRecord : BOOL; END_VAR
  VAR_TEMP field : POINTER TO BYTE; length : UDINT; END_VAR
  IF eCmd = eEnumCmd_First THEN
    cbSize := nFields := nRecords := 0;
    isInRecord := FALSE;
  END_IF
  field := pValue;
  length := cbValue;
  IF pValue = 0 OR cbValue = 0 THEN
    field := ADR(putValue);
    length := LEN(putValue);
  END_IF
  cbWrite := TO_UDINT(isInRecord) + length + 2 * TO_UDINT(bCRLF);
  bOk := eCmd <> eEnumCmd_Abort AND pBuffer <> 0 AND TO_ULINT(cbSize) + cbWrite <= cbBuffer;
  IF bOk THEN
    cbSize := cbSize + MEMSET(pBuffer + cbSize, DEFAULT_CSV_FIELD_SEP, TO_UDINT(isInRecord));
    cbSize := cbSize + MEMCPY(pBuffer + cbSize, field, length);
    cbSize := cbSize + MEMCPY(pBuffer + cbSize, ADR('$R$L'), 2 * TO_UDINT(bCRLF));
    nFields := nFields + 1;
    nRecords := nRecords + TO_UDINT(bCRLF);
    isInRecord := NOT bCRLF;
  ELSE
    cbWrite := 0;
  END_IF
  cbFree := cbBuffer - MIN(cbSize, cbBuffer);
END_FUNCTION_BLOCK

(* Gives the next field as it is written, if a separator or a line end follows it. cbRead counts that too. *)
FUNCTION_BLOCK FB_CSVMemBufferReader
  VAR_INPUT eCmd : E_EnumCmdType; pBuffer : POINTER TO BYTE; cbBuffer : UDINT; END_VAR
  VAR_OUTPUT bOk : BOOL; getValue : T_MaxString; pValue : POINTER TO BYTE; cbValue : UDINT; bCRLF : BOOL; cbRead : UDINT; END_VAR
  VAR start : UDINT; END_VAR
  VAR_TEMP next : UDINT; isQuoted : BOOL; END_VAR
  IF eCmd = eEnumCmd_First THEN start := 0; END_IF
  bOk := bCRLF := FALSE;
  getValue := '';
  pValue := 0;
  cbValue := cbRead := 0;
  next := start;
  WHILE NOT bOk AND next < cbBuffer AND pBuffer <> 0 AND eCmd <> eEnumCmd_Abort DO
    isQuoted := isQuoted XOR pBuffer[next] = 16#22;
    bCRLF := NOT isQuoted AND pBuffer[next] = 16#0A;
    bOk := bCRLF OR (NOT isQuoted AND pBuffer[next] = DEFAULT_CSV_FIELD_SEP);
    next := next + 1;
  END_WHILE
  RETURN (NOT bOk);
  pValue := pBuffer + start;
  cbRead := next - start;
  cbValue := cbRead - 1;
  IF bCRLF AND cbValue > 0 AND_THEN pValue[cbValue - 1] = 16#0D THEN cbValue := cbValue - 1; END_IF
  getValue[MEMCPY(ADR(getValue), pValue, MIN(cbValue, 255))] := 0;
  start := next;
END_FUNCTION_BLOCK

(* Makes a CSV field of a text. Doubles each quotation mark, and with bQM puts the field between two. Empty when that
   does not fit. *)
FUNCTION STRING_TO_CSVFIELD : T_MaxString
  VAR_INPUT in : T_MaxString; bQM : BOOL; END_VAR
  VAR field : STRING(512); END_VAR
  FindAndReplace(ADR(in), ADR('"'), ADR('""'), ADR(field), SIZEOF(field));
  IF bQM THEN field := CONCAT('"', field, '"'); END_IF
  IF LEN(field) <= 255 THEN STRING_TO_CSVFIELD := field; END_IF
END_FUNCTION

(* The text of a CSV field. With bQM, the quotation marks around it are removed. *)
FUNCTION CSVFIELD_TO_STRING : T_MaxString
  VAR_INPUT in : T_MaxString; bQM : BOOL; END_VAR
  IF bQM AND LEFT(in, 1) = '"' AND RIGHT(in, 1) = '"' THEN in := MID(in, LEN(in) - 2, 2); END_IF
  FindAndReplace(ADR(in), ADR('""'), ADR('"'), ADR(CSVFIELD_TO_STRING), SIZEOF(CSVFIELD_TO_STRING));
END_FUNCTION

(* Makes a CSV field of a variable's bytes, so a number is not written as text. Gives the field's length, or 0 when it
   does not fit. *)
FUNCTION ARG_TO_CSVFIELD : UDINT
  VAR_INPUT in : T_Arg; bQM : BOOL; pOutput : POINTER TO BYTE; cbOutput : UDINT; END_VAR
  VAR source : POINTER TO BYTE; next, used, copies : UDINT; END_VAR
  source := in.pData;
  RETURN (source = 0 OR pOutput = 0 OR cbOutput < 2 * TO_UDINT(bQM));
  IF in.eType = ARGTYPE_STRING THEN in.cbLen := LEN2(source); END_IF
  used := MEMSET(pOutput, 16#22, TO_UDINT(bQM));
  WHILE next < in.cbLen DO
    copies := 1 + TO_UDINT(source[next] = 16#22);
    RETURN (used + copies + TO_UDINT(bQM) > cbOutput);
    used := used + MEMSET(pOutput + used, source[next], copies);
    next := next + 1;
  END_WHILE
  ARG_TO_CSVFIELD := used + MEMSET(pOutput + used, 16#22, TO_UDINT(bQM));
END_FUNCTION

(* Counts a field's bytes, each pair of quotation marks as one, and copies them unless the target is 0. *)
FUNCTION __UnquoteField : UDINT
  VAR_INPUT field : POINTER TO BYTE; size : UDINT; target : POINTER TO BYTE; END_VAR
  VAR next : UDINT; END_VAR
  WHILE next < size DO
    IF next + 1 < size AND_THEN field[next] = 16#22 AND_THEN field[next + 1] = 16#22 THEN next := next + 1; END_IF
    IF target <> 0 THEN target[__UnquoteField] := field[next]; END_IF
    __UnquoteField := __UnquoteField + 1;
    next := next + 1;
  END_WHILE
END_FUNCTION

(* Copies a CSV field into a variable's bytes. Gives the number of bytes written, with a string's closing NUL. A field
   that does not suit the variable gives 0 and leaves it alone. *)
FUNCTION CSVFIELD_TO_ARG : UDINT
  VAR_INPUT pInput : POINTER TO BYTE; cbInput : UDINT; bQM : BOOL; out : T_Arg; END_VAR
  VAR target : POINTER TO BYTE; length : UDINT; END_VAR
  target := out.pData;
  RETURN (pInput = 0 OR cbInput = 0 OR target = 0);
  IF bQM AND cbInput >= 2 AND pInput[0] = 16#22 AND pInput[cbInput - 1] = 16#22 THEN
    pInput := pInput + 1;
    cbInput := cbInput - 2;
  END_IF
  length := __UnquoteField(pInput, cbInput, 0);
  CASE out.eType OF
    ARGTYPE_STRING: RETURN (length > 255);
    ARGTYPE_BIGTYPE: RETURN (length > out.cbLen);
    ELSE
      RETURN (length <> out.cbLen);
  END_CASE
  __UnquoteField(pInput, cbInput, target);
  CSVFIELD_TO_ARG := length + MEMSET(target + length, 0, TO_UDINT(out.eType = ARGTYPE_STRING));
END_FUNCTION
