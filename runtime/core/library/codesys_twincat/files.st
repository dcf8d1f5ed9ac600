(* Tc2_System and Tc2_Utilities: the file blocks. A rise of bExecute hands a request to the runtime, which carries
   it out beside the scan; later calls of the block look for the answer. *)

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
  FOPEN_MODEREAD : DWORD := 1;
  FOPEN_MODEWRITE : DWORD := 2;
  FOPEN_MODEAPPEND : DWORD := 4;
  FOPEN_MODEPLUS : DWORD := 8;
  FOPEN_MODEBINARY : DWORD := 16;
  FOPEN_MODETEXT : DWORD := 32;
END_VAR

TYPE E_OpenPath : (PATH_GENERIC := 1, PATH_BOOTPRJ := 2, PATH_BOOTDATA := 3, PATH_BOOTPATH := 4); END_TYPE
TYPE E_SeekOrigin : (SEEK_SET := 0, SEEK_CUR := 1, SEEK_END := 2); END_TYPE

TYPE ST_FileAttributes : STRUCT
  bReadOnly, bHidden, bSystem, bDirectory, bArchive, bDevice, bNormal, bTemporary, bSparseFile, bReparsePoint,
    bCompressed, bOffline, bNotContentIndexed, bEncrypted : BOOL;
END_STRUCT END_TYPE

TYPE ST_FindFileEntry : STRUCT
  sFileName : T_MaxString;
  sAlternateFileName : STRING(13);
  fileAttributes : ST_FileAttributes;
  fileSize : T_ULARGE_INTEGER;
  creationTime, lastAccessTime, lastWriteTime : T_FILETIME;
END_STRUCT END_TYPE

(* These two are FileOperation and FileRequest of stc/codesys.hpp, which explains them. *)
{attribute 'qualified_only'}
TYPE __FileOperation : (Open, Close, Read, ReadLine, Write, Seek, Tell, Delete, Rename, MakeFolder, RemoveFolder, Find) UDINT;
END_TYPE

TYPE __FileRequest : STRUCT
  number, modified : LINT;
  operation : __FileOperation;
  handle, mode, size, error : UDINT;
  isAtEnd, isFolder : BOOL;
  path : STRING(265);
  data : ARRAY[0..16383] OF BYTE;
END_STRUCT END_TYPE

FUNCTION __HostSubmit : ULINT
  {native hostSubmit}
  VAR_IN_OUT request : __FileRequest; END_VAR
END_FUNCTION

FUNCTION __HostCollect : BOOL
  {native hostCollect}
  VAR_INPUT ticket : ULINT; END_VAR
  VAR_IN_OUT request : __FileRequest; END_VAR
END_FUNCTION

FUNCTION __FullPath : STRING(265)
  VAR_INPUT folder : E_OpenPath; path : T_MaxString; END_VAR
  __FullPath := CONCAT(SEL(folder >= PATH_BOOTPRJ, '', 'Boot/'), path);
END_FUNCTION

FUNCTION_BLOCK ABSTRACT __FileBlock
  VAR_INPUT sNetId : T_AmsNetID; bExecute : BOOL; tTimeout : TIME := T#5s; END_VAR
  VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; END_VAR
  VAR wasExecuting : BOOL; ticket : ULINT; done : UDINT; since : TIME; END_VAR
  IF bExecute AND NOT wasExecuting AND NOT bBusy THEN
    bBusy := TRUE;
    bError := FALSE;
    ticket := nErrId := done := 0;
    since := TIME();
    Advance();
  ELSIF bBusy THEN
    Advance();
  END_IF
  wasExecuting := bExecute;

  METHOD PROTECTED ABSTRACT Ask VAR_IN_OUT request : __FileRequest; END_VAR END_METHOD

  (* Takes an answer without an error. Gives TRUE when the block has more to ask, and counts in `done` how far it is. *)
  METHOD PROTECTED Take : BOOL VAR_IN_OUT request : __FileRequest; END_VAR END_METHOD

  METHOD PRIVATE Advance
    VAR request, next : __FileRequest; END_VAR
    IF __NetIdError(sNetId) <> 0 THEN
      Finish(__NetIdError(sNetId));
    ELSIF ticket <> 0 AND_THEN __HostCollect(ticket, request) THEN
      ticket := 0;
      since := TIME();
      IF request.error <> 0 OR_ELSE NOT Take(request) THEN Finish(request.error); END_IF
    ELSIF tTimeout > T#0s AND TIME() - since > tTimeout THEN
      Finish(16#745);
    END_IF
    IF bBusy AND ticket = 0 THEN
      Ask(next);
      ticket := __HostSubmit(next);
    END_IF
  END_METHOD

  METHOD PRIVATE Finish
    VAR_INPUT error : UDINT; END_VAR
    bBusy := FALSE;
    bError := error <> 0;
    nErrId := error;
  END_METHOD
END_FUNCTION_BLOCK

(* Opens a file when bExecute rises, and gives its handle. *)
FUNCTION_BLOCK FB_FileOpen EXTENDS __FileBlock
  VAR_INPUT sPathName : T_MaxString; nMode : DWORD; ePath : E_OpenPath := PATH_GENERIC; END_VAR
  VAR_OUTPUT hFile : UINT; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Open;
    request.path := __FullPath(ePath, sPathName);
    request.mode := nMode;
    hFile := 0;
  END_METHOD
  METHOD PROTECTED Take : BOOL
    VAR_IN_OUT request : __FileRequest; END_VAR
    hFile := request.handle;
  END_METHOD
END_FUNCTION_BLOCK

(* Closes a file. It is busy until the data is on the disk. *)
FUNCTION_BLOCK FB_FileClose EXTENDS __FileBlock
  VAR_INPUT hFile : UINT; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Close;
    request.handle := hFile;
  END_METHOD
END_FUNCTION_BLOCK

(* Reads up to cbReadLen bytes. bEOF is TRUE only when nothing was left to read. *)
FUNCTION_BLOCK FB_FileRead EXTENDS __FileBlock
  VAR_INPUT hFile : UINT; pReadBuff : PVOID; cbReadLen : UDINT; END_VAR
  VAR_OUTPUT cbRead : UDINT; bEOF : BOOL; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Read;
    request.handle := hFile;
    request.size := SEL(pReadBuff = 0, MIN(cbReadLen - done, SIZEOF(request.data)), 0);
    cbRead := done;
  END_METHOD
  METHOD PROTECTED Take : BOOL
    VAR_IN_OUT request : __FileRequest; END_VAR
    cbRead := done := done + MEMCPY(pReadBuff + done, ADR(request.data), MIN(request.size, cbReadLen - done));
    bEOF := request.isAtEnd AND cbRead = 0;
    Take := request.size = SIZEOF(request.data) AND done < cbReadLen;
  END_METHOD
END_FUNCTION_BLOCK

(* Writes cbWriteLen bytes. *)
FUNCTION_BLOCK FB_FileWrite EXTENDS __FileBlock
  VAR_INPUT hFile : UINT; pWriteBuff : PVOID; cbWriteLen : UDINT; END_VAR
  VAR_OUTPUT cbWrite : UDINT; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Write;
    request.handle := hFile;
    request.size := MEMCPY(ADR(request.data), pWriteBuff + done, MIN(cbWriteLen - MIN(done, cbWriteLen), SIZEOF(request.data)));
    cbWrite := done;
  END_METHOD
  METHOD PROTECTED Take : BOOL
    VAR_IN_OUT request : __FileRequest; END_VAR
    cbWrite := done := done + request.size;
    Take := request.size > 0 AND done < cbWriteLen;
  END_METHOD
END_FUNCTION_BLOCK

(* Reads a line, with its line feed. *)
FUNCTION_BLOCK FB_FileGets EXTENDS __FileBlock
  VAR_INPUT hFile : UINT; END_VAR
  VAR_OUTPUT sLine : T_MaxString; bEOF : BOOL; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.ReadLine;
    request.handle := hFile;
    request.size := MAX_STRING_LENGTH;
  END_METHOD
  METHOD PROTECTED Take : BOOL
    VAR_IN_OUT request : __FileRequest; END_VAR
    sLine[MEMCPY(ADR(sLine), ADR(request.data), request.size)] := 0;
    bEOF := request.size = 0;
  END_METHOD
END_FUNCTION_BLOCK

(* Writes a string. *)
FUNCTION_BLOCK FB_FilePuts EXTENDS __FileBlock
  VAR_INPUT hFile : UINT; sLine : T_MaxString; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Write;
    request.handle := hFile;
    request.size := MEMCPY(ADR(request.data), ADR(sLine), LEN(sLine));
  END_METHOD
END_FUNCTION_BLOCK

(* Moves the position in a file. *)
FUNCTION_BLOCK FB_FileSeek EXTENDS __FileBlock
  VAR_INPUT hFile : UINT; nSeekPos : DINT; eOrigin : E_SeekOrigin; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Seek;
    request.handle := hFile;
    request.number := nSeekPos;
    request.mode := eOrigin;
  END_METHOD
END_FUNCTION_BLOCK

(* Gives the position in a file. *)
FUNCTION_BLOCK FB_FileTell EXTENDS __FileBlock
  VAR_INPUT hFile : UINT; END_VAR
  VAR_OUTPUT nSeekPos : DINT; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Tell;
    request.handle := hFile;
  END_METHOD
  METHOD PROTECTED Take : BOOL
    VAR_IN_OUT request : __FileRequest; END_VAR
    nSeekPos := request.number;
  END_METHOD
END_FUNCTION_BLOCK

(* Tells whether the position is at the end of a file. *)
FUNCTION_BLOCK FB_EOF EXTENDS __FileBlock
  VAR_INPUT hFile : UINT; END_VAR
  VAR_OUTPUT bEOF : BOOL; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Tell;
    request.handle := hFile;
  END_METHOD
  METHOD PROTECTED Take : BOOL
    VAR_IN_OUT request : __FileRequest; END_VAR
    bEOF := request.isAtEnd;
  END_METHOD
END_FUNCTION_BLOCK

(* Deletes a file. *)
FUNCTION_BLOCK FB_FileDelete EXTENDS __FileBlock
  VAR_INPUT sPathName : T_MaxString; ePath : E_OpenPath := PATH_GENERIC; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.Delete;
    request.path := __FullPath(ePath, sPathName);
  END_METHOD
END_FUNCTION_BLOCK

(* Renames a file. *)
FUNCTION_BLOCK FB_FileRename EXTENDS __FileBlock
  VAR_INPUT sOldName, sNewName : T_MaxString; ePath : E_OpenPath := PATH_GENERIC; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    VAR target : STRING(265); END_VAR
    request.operation := __FileOperation.Rename;
    request.path := __FullPath(ePath, sOldName);
    target := __FullPath(ePath, sNewName);
    request.size := MEMCPY(ADR(request.data), ADR(target), LEN(target));
  END_METHOD
END_FUNCTION_BLOCK

(* Creates a folder. *)
FUNCTION_BLOCK FB_CreateDir EXTENDS __FileBlock
  VAR_INPUT sPathName : T_MaxString; ePath : E_OpenPath := PATH_GENERIC; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.MakeFolder;
    request.path := __FullPath(ePath, sPathName);
  END_METHOD
END_FUNCTION_BLOCK

(* Removes an empty folder. *)
FUNCTION_BLOCK FB_RemoveDir EXTENDS __FileBlock
  VAR_INPUT sPathName : T_MaxString; ePath : E_OpenPath := PATH_GENERIC; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    request.operation := __FileOperation.RemoveFolder;
    request.path := __FullPath(ePath, sPathName);
  END_METHOD
END_FUNCTION_BLOCK

(* Asks for the entry that fits a pattern and follows the name `after`, in the order of names. *)
FUNCTION __AskForEntry
  VAR_INPUT pattern, after : T_MaxString; END_VAR
  VAR_IN_OUT request : __FileRequest; END_VAR
  request.operation := __FileOperation.Find;
  request.path := pattern;
  request.size := MEMCPY(ADR(request.data), ADR(after), LEN(after));
END_FUNCTION

(* All three times are that of the last change. *)
FUNCTION __FoundEntry : ST_FindFileEntry
  VAR_IN_OUT request : __FileRequest; END_VAR
  MEMCPY(ADR(__FoundEntry.sFileName), ADR(request.data), MIN(request.size, MAX_STRING_LENGTH));
  __FoundEntry.fileAttributes.bDirectory := request.isFolder;
  __FoundEntry.fileAttributes.bNormal := NOT request.isFolder;
  __FoundEntry.fileSize := ULINT_TO_ULARGE(request.number);
  __FoundEntry.lastWriteTime := __Halves(__TicksBefore1970 + request.modified / 100);
  __FoundEntry.creationTime := __FoundEntry.lastAccessTime := __FoundEntry.lastWriteTime;
END_FUNCTION

(* Finds the first or the next file whose name fits a pattern. *)
FUNCTION_BLOCK FB_EnumFindFileEntry EXTENDS __FileBlock
  VAR_INPUT sPathName : T_MaxString; eCmd : E_EnumCmdType; END_VAR
  VAR_OUTPUT bEOE : BOOL; stFindFile : ST_FindFileEntry; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    __AskForEntry(sPathName, SEL(eCmd = eEnumCmd_First, stFindFile.sFileName, ''), request);
  END_METHOD
  METHOD PROTECTED Take : BOOL
    VAR_IN_OUT request : __FileRequest; END_VAR
    bEOE := request.isAtEnd OR eCmd = eEnumCmd_Abort;
    IF NOT bEOE THEN stFindFile := __FoundEntry(request); END_IF
  END_METHOD
END_FUNCTION_BLOCK

(* Fills an array with the first or the next files whose names fit a pattern. *)
FUNCTION_BLOCK FB_EnumFindFileList EXTENDS __FileBlock
  VAR_INPUT sPathName : T_MaxString; eCmd : E_EnumCmdType; pFindList : POINTER TO ST_FindFileEntry; cbFindList : UDINT; END_VAR
  VAR_OUTPUT bEOE : BOOL; nFindFiles : UDINT; END_VAR
  VAR last : T_MaxString; END_VAR
  SUPER^();
  METHOD PROTECTED Ask
    VAR_IN_OUT request : __FileRequest; END_VAR
    IF done = 0 AND eCmd = eEnumCmd_First THEN last := ''; END_IF
    IF eCmd <> eEnumCmd_Abort THEN nFindFiles := done; END_IF
    __AskForEntry(sPathName, last, request);
  END_METHOD
  METHOD PROTECTED Take : BOOL
    VAR_IN_OUT request : __FileRequest; END_VAR
    bEOE := request.isAtEnd OR eCmd = eEnumCmd_Abort;
    Take := NOT bEOE AND pFindList <> 0 AND done < cbFindList / SIZEOF(ST_FindFileEntry);
    RETURN (NOT Take);
    pFindList[done] := __FoundEntry(request);
    last := pFindList[done].sFileName;
    done := done + 1;
  END_METHOD
END_FUNCTION_BLOCK
