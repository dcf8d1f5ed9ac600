(* Tc2_Utilities: strings of any length, given by their addresses. A size counts bytes, with the closing NUL.
   A result that does not fit is cut, and a BOOL result then is FALSE. The target may be the source. *)

(* The length of the string at an address. *)
FUNCTION LEN2 : UDINT
  VAR_INPUT pSTRING : POINTER TO BYTE; END_VAR
  WHILE pSTRING <> 0 AND_THEN pSTRING[LEN2] <> 0 DO LEN2 := LEN2 + 1; END_WHILE
END_FUNCTION

(* The length of the string at an address. *)
FUNCTION WLEN2 : UDINT
  VAR_INPUT pWSTRING : POINTER TO WORD; END_VAR
  WHILE pWSTRING <> 0 AND_THEN pWSTRING[WLEN2] <> 0 DO WLEN2 := WLEN2 + 1; END_WHILE
END_FUNCTION

(* Copies a string into nDstSize bytes. Returns FALSE if it had to be cut. *)
FUNCTION STRNCPY : BOOL
  VAR_INPUT pDst, pSrc : POINTER TO BYTE; nDstSize : UDINT; END_VAR
  VAR_OUTPUT nSrcLen, nDstLen : UDINT; END_VAR
  RETURN (pDst = 0 OR pSrc = 0 OR nDstSize = 0);
  nSrcLen := LEN2(pSrc);
  nDstLen := MIN(nSrcLen, nDstSize - 1);
  MEMMOVE(pDst, pSrc, nDstLen);
  pDst[nDstLen] := 0;
  STRNCPY := nDstLen = nSrcLen;
END_FUNCTION

(* Copies a string into nDstSize bytes. Returns FALSE if it had to be cut. *)
FUNCTION WSTRNCPY : BOOL
  VAR_INPUT pDst, pSrc : POINTER TO WORD; nDstSize : UDINT; END_VAR
  VAR_OUTPUT nSrcLen, nDstLen : UDINT; END_VAR
  RETURN (pDst = 0 OR pSrc = 0 OR nDstSize < 2);
  nSrcLen := WLEN2(pSrc);
  nDstLen := MIN(nSrcLen, nDstSize / 2 - 1);
  MEMMOVE(pDst, pSrc, 2 * nDstLen);
  pDst[nDstLen] := 0;
  WSTRNCPY := nDstLen = nSrcLen;
END_FUNCTION

(* Copies a string, with `inserted` in place of `removed` characters after the first `kept`. *)
FUNCTION __Splice : BOOL
  VAR_INPUT source, inserted, target : POINTER TO BYTE; size : UDINT; kept, removed : LINT; END_VAR
  VAR length, added, room, tail : LINT; END_VAR
  RETURN (source = 0 OR target = 0 OR size = 0);
  length := LEN2(source);
  added := LEN2(inserted);
  room := size - 1;
  kept := LIMIT(0, kept, length);
  tail := MAX(length - kept - removed, 0);
  MEMMOVE(target + kept + added, source + length - tail, LIMIT(0, room - kept - added, tail));
  MEMMOVE(target + kept, inserted, LIMIT(0, room - kept, added));
  MEMMOVE(target, source, MIN(kept, room));
  target[MIN(kept + added + tail, room)] := 0;
  __Splice := kept + added + tail <= room;
END_FUNCTION

(* Joins two strings of any length. Returns FALSE if the result had to be cut. *)
FUNCTION CONCAT2 : BOOL
  VAR_INPUT pSrcString1, pSrcString2, pDstString : POINTER TO BYTE; nDstSize : UDINT; END_VAR
  CONCAT2 := __Splice(pSrcString1, pSrcString2, pDstString, nDstSize, LEN2(pSrcString1), 0);
END_FUNCTION

(* Inserts a string after the first nPos characters. Returns FALSE if the result had to be cut. *)
FUNCTION INSERT2 : BOOL
  VAR_INPUT pSrcString, pInsertString, pDstString : POINTER TO BYTE; nDstSize, nPos : UDINT; END_VAR
  INSERT2 := __Splice(pSrcString, pInsertString, pDstString, nDstSize, nPos, 0);
END_FUNCTION

(* Removes nLen characters from position nPos. Returns FALSE if the result had to be cut. *)
FUNCTION DELETE2 : BOOL
  VAR_INPUT pSrcString, pDstString : POINTER TO BYTE; nDstSize, nLen, nPos : UDINT; END_VAR
  DELETE2 := __Splice(pSrcString, 0, pDstString, nDstSize, TO_LINT(nPos) - 1, nLen);
END_FUNCTION

(* Replaces nLen characters from position nPos. Returns FALSE if the result had to be cut. *)
FUNCTION REPLACE2 : BOOL
  VAR_INPUT pSrcString, pInsertString, pDstString : POINTER TO BYTE; nDstSize, nLen, nPos : UDINT; END_VAR
  REPLACE2 := __Splice(pSrcString, pInsertString, pDstString, nDstSize, TO_LINT(nPos) - 1, nLen);
END_FUNCTION

(* Where one string first starts in another, counted from 1; or 0. *)
FUNCTION FIND2 : UDINT
  VAR_INPUT pSrcString, pFindString : POINTER TO BYTE; END_VAR
  VAR length, last, start : LINT; END_VAR
  length := LEN2(pFindString);
  last := LEN2(pSrcString) - length;
  FOR start := 0 TO last DO
    IF MEMCMP(pSrcString + start, pFindString, length) = 0 THEN
      FIND2 := start + 1;
      RETURN;
    END_IF
  END_FOR
END_FUNCTION

(* Replaces each occurrence of a string, and returns their number. *)
FUNCTION FindAndReplace : UDINT
  VAR_INPUT pSrcString, pDeleteString, pInsertString, pDstString : POINTER TO BYTE; nDstSize : UDINT; END_VAR
  VAR rest : POINTER TO BYTE; found, done : UDINT; END_VAR
  RETURN (pSrcString = 0 OR pDstString = 0 OR nDstSize = 0);
  rest := pSrcString;
  WHILE (found := FIND2(rest, pDeleteString)) > 0 DO
    FindAndReplace := FindAndReplace + 1;
    __Splice(rest, pInsertString, pDstString + done, nDstSize - done, found - 1, LEN2(pDeleteString));
    done := MIN(done + found - 1 + LEN2(pInsertString), nDstSize - 1);
    (* In place, the rest has moved. *)
    rest := SEL(pSrcString = pDstString, rest + found - 1 + LEN2(pDeleteString), pDstString + done);
  END_WHILE
  STRNCPY(pDstString + done, rest, nDstSize - done);
END_FUNCTION

(* Removes each occurrence of a string, and returns their number. *)
FUNCTION FindAndDelete : UDINT
  VAR_INPUT pSrcString, pDeleteString, pDstString : POINTER TO BYTE; nDstSize : UDINT; END_VAR
  FindAndDelete := FindAndReplace(pSrcString, pDeleteString, 0, pDstString, nDstSize);
END_FUNCTION

(* Replaces each occurrence of a character, and returns their number. *)
FUNCTION FindAndReplaceChar : UDINT
  VAR_INPUT pSrcString : POINTER TO BYTE; sDeleteChar, sInsertChar : STRING(1); pDstString : POINTER TO BYTE; nDstSize : UDINT; END_VAR
  FindAndReplaceChar := FindAndReplace(pSrcString, ADR(sDeleteChar), ADR(sInsertChar), pDstString, nDstSize);
END_FUNCTION

(* Removes each occurrence of a character, and returns their number. *)
FUNCTION FindAndDeleteChar : UDINT
  VAR_INPUT pSrcString : POINTER TO BYTE; sDeleteChar : STRING(1); pDstString : POINTER TO BYTE; nDstSize : UDINT; END_VAR
  FindAndDeleteChar := FindAndReplace(pSrcString, ADR(sDeleteChar), 0, pDstString, nDstSize);
END_FUNCTION

(* Splits a string at the first or the last separator. Returns FALSE if there is none, or a part had to be cut. *)
FUNCTION FindAndSplit : BOOL
  VAR_INPUT
    pSeparator, pSrcString, pLeftString : POINTER TO BYTE;
    nLeftSize : UDINT;
    pRightString : POINTER TO BYTE;
    nRightSize : UDINT;
    bSearchFromRight : BOOL;
  END_VAR
  VAR position, further : UDINT; END_VAR
  position := FIND2(pSrcString, pSeparator);
  RETURN (position = 0 OR pLeftString = 0 OR pRightString = 0 OR nLeftSize = 0);
  WHILE bSearchFromRight AND_THEN (further := FIND2(pSrcString + position, pSeparator)) > 0 DO
    position := position + further;
  END_WHILE
  (* Whichever part replaces the source is written last. *)
  IF pLeftString <> pSrcString THEN STRNCPY(pLeftString, pSrcString, MIN(nLeftSize, position)); END_IF
  FindAndSplit := STRNCPY(pRightString, pSrcString + position - 1 + LEN2(pSeparator), nRightSize) AND position <= nLeftSize;
  IF pLeftString = pSrcString THEN pLeftString[MIN(nLeftSize, position) - 1] := 0; END_IF
END_FUNCTION

(* Converts a WSTRING of any length. Returns FALSE if the result had to be cut. *)
FUNCTION WSTRING_TO_STRING2 : BOOL
  VAR_INPUT pDstString : POINTER TO BYTE; pSrcWString : POINTER TO WORD; nDstSize : UDINT; END_VAR
  VAR wide : WSTRING(1); narrow : STRING(3); length : UDINT; END_VAR
  RETURN (pDstString = 0 OR pSrcWString = 0 OR nDstSize = 0);
  WHILE pSrcWString^ <> 0 DO
    wide[0] := pSrcWString^;
    narrow := WSTRING_TO_STRING(wide);
    IF length + LEN(narrow) >= nDstSize THEN EXIT; END_IF
    length := length + MEMCPY(pDstString + length, ADR(narrow), LEN(narrow));
    pSrcWString := pSrcWString + 2;
  END_WHILE
  pDstString[length] := 0;
  WSTRING_TO_STRING2 := pSrcWString^ = 0;
END_FUNCTION

(* Converts a STRING of any length, one byte to a character. Returns FALSE if the result had to be cut. *)
FUNCTION STRING_TO_WSTRING2 : BOOL
  VAR_INPUT pDstWString : POINTER TO WORD; pSrcString : POINTER TO BYTE; nDstSize : UDINT; END_VAR
  VAR narrow : STRING(1); wide : WSTRING(1); length : UDINT; END_VAR
  RETURN (pDstWString = 0 OR pSrcString = 0 OR nDstSize < 2);
  WHILE pSrcString[length] <> 0 AND length < nDstSize / 2 - 1 DO
    narrow[0] := pSrcString[length];
    wide := STRING_TO_WSTRING(narrow);
    pDstWString[length] := wide[0];
    length := length + 1;
  END_WHILE
  pDstWString[length] := 0;
  STRING_TO_WSTRING2 := pSrcString[length] = 0;
END_FUNCTION
