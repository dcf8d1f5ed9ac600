(* Tc2_System: its types and constants, bits, memory areas and random numbers. MEMCPY and its kin are built in. *)

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
  MAX_STRING_LENGTH : UDINT := 255;
  DEFAULT_ADS_TIMEOUT : TIME := T#5s;
  PI : LREAL := 3.141592653589793;
  S_OK : HRESULT := 0;
  S_FALSE : HRESULT := 1;
END_VAR

TYPE T_MaxString : STRING(255); END_TYPE
TYPE T_AmsNetID : STRING(23); END_TYPE
TYPE T_AmsNetIdArr : ARRAY[0..5] OF BYTE; END_TYPE
TYPE T_AmsPort : UINT; END_TYPE
TYPE T_IPv4Addr : STRING(15); END_TYPE
TYPE T_IPv4AddrArr : ARRAY[0..3] OF BYTE; END_TYPE
TYPE HRESULT : DINT; END_TYPE

TYPE ST_LibVersion : STRUCT
  iMajor, iMinor, iBuild, iRevision : UINT;
  nFlags : DWORD;
  sVersion : STRING(23);
END_STRUCT END_TYPE

{attribute 'qualified_only'}
TYPE E_TcMemoryArea : (Unknown := 0, Static := 1, Dynamic := 2, CNC := 3) UDINT; END_TYPE

{attribute 'qualified_only'}
TYPE TcEventSeverity : (Verbose := 0, Info := 1, Warning := 2, Error := 3, Critical := 4); END_TYPE

TYPE E_EnumCmdType : (eEnumCmd_First := 0, eEnumCmd_Next := 1, eEnumCmd_Abort := 2); END_TYPE

(* TRUE if an HRESULT is not negative. *)
FUNCTION SUCCEEDED : BOOL
  VAR_INPUT hr : HRESULT; END_VAR
  SUCCEEDED := hr >= 0;
END_FUNCTION

(* TRUE if an HRESULT is negative. *)
FUNCTION FAILED : BOOL
  VAR_INPUT hr : HRESULT; END_VAR
  FAILED := hr < 0;
END_FUNCTION

(* -1, 0 or 1, as the version is older than the numbers, the same, or newer. *)
FUNCTION F_CmpLibVersion : DINT
  VAR_INPUT stVersion : ST_LibVersion; iMajor, iMinor, iBuild, iRevision : UINT; END_VAR
  VAR differences : ARRAY[1..4] OF DINT; part : INT; END_VAR
  differences := [stVersion.iMajor - iMajor, stVersion.iMinor - iMinor, stVersion.iBuild - iBuild,
    stVersion.iRevision - iRevision];
  FOR part := 1 TO 4 DO
    IF F_CmpLibVersion = 0 THEN F_CmpLibVersion := LIMIT(-1, differences[part], 1); END_IF
  END_FOR
END_FUNCTION

(* Tells static memory from that of __NEW. A local variable, and memory that has been deleted, are Unknown. *)
FUNCTION F_CheckMemoryArea : E_TcMemoryArea
  VAR_INPUT pData : PVOID; nSize : UDINT; END_VAR
  F_CheckMemoryArea := __MEMORYAREA(pData, nSize);
END_FUNCTION

(* Reads a bit. Bit numbers count modulo 32. *)
FUNCTION GETBIT32 : BOOL
  VAR_INPUT inVal32 : DWORD; bitNo : SINT; END_VAR
  GETBIT32 := (SHR(inVal32, bitNo AND 31) AND 1) <> 0;
END_FUNCTION

(* The value with one bit set. *)
FUNCTION SETBIT32 : DWORD
  VAR_INPUT inVal32 : DWORD; bitNo : SINT; END_VAR
  SETBIT32 := inVal32 OR SHL(DWORD#1, bitNo AND 31);
END_FUNCTION

(* The value with one bit cleared. *)
FUNCTION CLEARBIT32 : DWORD
  VAR_INPUT inVal32 : DWORD; bitNo : SINT; END_VAR
  CLEARBIT32 := inVal32 AND NOT SHL(DWORD#1, bitNo AND 31);
END_FUNCTION

(* The value with bitVal as one of its bits. *)
FUNCTION CSETBIT32 : DWORD
  VAR_INPUT inVal32 : DWORD; bitNo : SINT; bitVal : BOOL; END_VAR
  CSETBIT32 := SEL(bitVal, CLEARBIT32(inVal32, bitNo), SETBIT32(inVal32, bitNo));
END_FUNCTION

(* Each call gives a number from 0 to just below 1. The series depends only on Seed, and is not TwinCAT's. *)
FUNCTION_BLOCK DRAND
  VAR_INPUT Seed : INT; END_VAR
  VAR_OUTPUT Num : LREAL; END_VAR
  VAR calls : ULINT; END_VAR
  VAR_TEMP bits : ULINT; END_VAR
  calls := calls + 1;
  (* The mixing function of SplitMix64. *)
  bits := (calls + SHL(TO_ULINT(Seed), 48)) * 16#9E3779B97F4A7C15;
  bits := (bits XOR SHR(bits, 30)) * 16#BF58476D1CE4E5B9;
  bits := (bits XOR SHR(bits, 27)) * 16#94D049BB133111EB;
  Num := TO_LREAL(SHR(bits XOR SHR(bits, 31), 11)) / 9007199254740992.0;
END_FUNCTION_BLOCK

(* There is no ADS router, so any other computer is "target machine not found". *)
FUNCTION __NetIdError : UDINT
  VAR_INPUT netId : T_AmsNetID; END_VAR
  __NetIdError := SEL(netId = '' OR netId = '127.0.0.1.1.1', 7, 0);
END_FUNCTION
