(* Tc2_System: messages, which go to the PLC's log. *)

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
  ADSLOG_MSGTYPE_HINT : DWORD := 16#01;
  ADSLOG_MSGTYPE_WARN : DWORD := 16#02;
  ADSLOG_MSGTYPE_ERROR : DWORD := 16#04;
  ADSLOG_MSGTYPE_LOG : DWORD := 16#10;
  ADSLOG_MSGTYPE_MSGBOX : DWORD := 16#20;
  ADSLOG_MSGTYPE_RESOURCE : DWORD := 16#40;
  ADSLOG_MSGTYPE_STRING : DWORD := 16#80;
END_VAR

FUNCTION __HostLog
  {native hostLog}
  VAR_INPUT text : STRING(511); END_VAR
END_FUNCTION

(* A format that its argument does not suit is logged as it is. *)
FUNCTION __LogFormatted : DINT
  VAR_INPUT kind : DWORD; format : T_MaxString; argument : T_Arg; END_VAR
  VAR formatter : __Formatter; text : STRING(500); END_VAR
  formatter(format := ADR(format), target := ADR(text), size := SIZEOF(text), arguments := [argument]);
  IF formatter.error <> 0 AND LEN(text) < 500 THEN text := format; END_IF
  IF (kind AND ADSLOG_MSGTYPE_ERROR) <> 0 THEN
    __HostLog(CONCAT('error: ', text));
  ELSIF (kind AND ADSLOG_MSGTYPE_WARN) <> 0 THEN
    __HostLog(CONCAT('warning: ', text));
  ELSE
    __HostLog(text);
  END_IF
END_FUNCTION

(* Writes a message with one string to the PLC's log. *)
FUNCTION ADSLOGSTR : DINT
  VAR_INPUT msgCtrlMask : DWORD; msgFmtStr, strArg : T_MaxString; END_VAR
  ADSLOGSTR := __LogFormatted(msgCtrlMask, msgFmtStr, F_STRING(strArg));
END_FUNCTION

(* Writes a message with one integer to the PLC's log. *)
FUNCTION ADSLOGDINT : DINT
  VAR_INPUT msgCtrlMask : DWORD; msgFmtStr : T_MaxString; dintArg : DINT; END_VAR
  ADSLOGDINT := __LogFormatted(msgCtrlMask, msgFmtStr, F_DINT(dintArg));
END_FUNCTION

(* Writes a message with one real to the PLC's log. *)
FUNCTION ADSLOGLREAL : DINT
  VAR_INPUT msgCtrlMask : DWORD; msgFmtStr : T_MaxString; lrealArg : LREAL; END_VAR
  ADSLOGLREAL := __LogFormatted(msgCtrlMask, msgFmtStr, F_LREAL(lrealArg));
END_FUNCTION
