(* Tc2_System and Tc2_Utilities: the computer's clock, as of this scan, and time zones. *)

TYPE E_TimeZoneID : (
  eTimeZoneID_Invalid := -1, eTimeZoneID_Unknown := 0, eTimeZoneID_Standard := 1, eTimeZoneID_Daylight := 2);
END_TYPE

(* A bias is the minutes to add to local time to get UTC. Each date gives a month, a day of the week and an hour,
   and in wDay which such day of the month, where 5 is the last. *)
TYPE ST_TimeZoneInformation : STRUCT
  bias : DINT;
  standardName : STRING(31);
  standardDate : TIMESTRUCT;
  standardBias : DINT;
  daylightName : STRING(31);
  daylightDate : TIMESTRUCT;
  daylightBias : DINT;
END_STRUCT END_TYPE

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
  WEST_EUROPE_TZI : ST_TimeZoneInformation := (
    bias := -60, daylightBias := -60,
    standardName := 'W. Europe Standard Time', standardDate := (wMonth := 10, wDay := 5, wHour := 3),
    daylightName := 'W. Europe Daylight Time', daylightDate := (wMonth := 3, wDay := 5, wHour := 2));
  __TicksPerMinute : LINT := 60 * __TicksPerSecond;
END_VAR

(* Both in nanoseconds. *)
FUNCTION __LocalTime : LINT
  {native calendarTime}
END_FUNCTION
FUNCTION __ZoneOffset : LINT
  {native timeZoneOffset}
END_FUNCTION

FUNCTION __LocalSystemTime : TIMESTRUCT
  __LocalSystemTime := FILETIME64_TO_SYSTEMTIME(__TicksBefore1970 + __LocalTime() / 100);
END_FUNCTION

(* The time of this scan in UTC, in steps of 100 ns from the year 1601. *)
FUNCTION F_GetSystemTime : ULINT
  F_GetSystemTime := __TicksBefore1970 + (__LocalTime() - __ZoneOffset()) / 100;
END_FUNCTION

(* The time of this scan in UTC, in steps of 100 ns from the year 1601. *)
FUNCTION F_GetTaskTime : ULINT
  F_GetTaskTime := F_GetSystemTime();
END_FUNCTION

(* The time of this scan in UTC, as the two halves of a file time. *)
FUNCTION_BLOCK GETSYSTEMTIME
  VAR_OUTPUT timeLoDW, timeHiDW : UDINT; END_VAR
  timeLoDW := F_GetSystemTime();
  timeHiDW := SHR(F_GetSystemTime(), 32);
END_FUNCTION_BLOCK

(* The time of this scan in UTC, as the two halves of a file time. *)
FUNCTION_BLOCK GETTASKTIME EXTENDS GETSYSTEMTIME
  SUPER^();
END_FUNCTION_BLOCK

(* Gives the local time while bEnable is TRUE. *)
FUNCTION_BLOCK FB_LocalSystemTime
  VAR_INPUT sNetID : T_AmsNetID; bEnable : BOOL; dwCycle : DWORD := 5; dwOpt : DWORD := 1; tTimeout : TIME := T#5s; END_VAR
  VAR_OUTPUT bValid : BOOL; systemTime : TIMESTRUCT; tzID : E_TimeZoneID := eTimeZoneID_Invalid; END_VAR
  bValid := bEnable AND __NetIdError(sNetID) = 0;
  IF bValid THEN
    systemTime := __LocalSystemTime();
    tzID := eTimeZoneID_Unknown;
  END_IF
END_FUNCTION_BLOCK

(* Reads the local time when START rises. It is busy for one call, since programs wait for that to end. *)
FUNCTION_BLOCK NT_GetTime
  VAR_INPUT NETID : T_AmsNetID; START : BOOL; TMOUT : TIME := T#5s; END_VAR
  VAR_OUTPUT BUSY, ERR : BOOL; ERRID : UDINT; TIMESTR : TIMESTRUCT; END_VAR
  VAR started : R_TRIG; END_VAR
  started(CLK := START);
  IF BUSY THEN
    ERRID := __NetIdError(NETID);
    ERR := ERRID <> 0;
    IF NOT ERR THEN TIMESTR := __LocalSystemTime(); END_IF
  END_IF
  BUSY := started.Q;
END_FUNCTION_BLOCK

(* Reads the time zone when bExecute rises. The bias is the one that holds now, summer time included, and no dates are
   given. *)
FUNCTION_BLOCK FB_GetTimeZoneInformation
  VAR_INPUT sNetID : T_AmsNetID; bExecute : BOOL; tTimeout : TIME := T#5s; END_VAR
  VAR_OUTPUT bBusy, bError : BOOL; nErrID : UDINT; tzID : E_TimeZoneID; tzInfo : ST_TimeZoneInformation; END_VAR
  VAR started : R_TRIG; END_VAR
  started(CLK := bExecute);
  IF bBusy THEN
    nErrID := __NetIdError(sNetID);
    bError := nErrID <> 0;
    IF NOT bError THEN tzInfo.bias := -__ZoneOffset() / 60_000_000_000; END_IF
  END_IF
  bBusy := started.Q;
END_FUNCTION_BLOCK

(* The local time at which a zone's rule applies in a year. *)
FUNCTION __ChangeOfClocks : LINT
  VAR_INPUT rule : TIMESTRUCT; year : WORD; END_VAR
  VAR first : TIMESTRUCT; END_VAR
  first := FILETIME64_TO_SYSTEMTIME(SYSTEMTIME_TO_FILETIME64((wYear := year, wMonth := rule.wMonth, wDay := 1)));
  rule.wYear := year;
  rule.wDay := (rule.wDayOfWeek + 7 - first.wDayOfWeek) MOD 7 + 7 * rule.wDay - 6;
  IF rule.wDay > F_GetMaxMonthDays(year, rule.wMonth) THEN rule.wDay := rule.wDay - 7; END_IF
  __ChangeOfClocks := SYSTEMTIME_TO_FILETIME64(rule);
END_FUNCTION

FUNCTION __ZoneAt : E_TimeZoneID
  VAR_INPUT utc : LINT; zone : ST_TimeZoneInformation; END_VAR
  VAR year : WORD; summer, winter : LINT; END_VAR
  RETURN (zone.standardDate.wMonth = 0 OR zone.daylightDate.wMonth = 0);
  year := FILETIME64_TO_SYSTEMTIME(utc).wYear;
  summer := __ChangeOfClocks(zone.daylightDate, year) + (zone.bias + zone.standardBias) * __TicksPerMinute;
  winter := __ChangeOfClocks(zone.standardDate, year) + (zone.bias + zone.daylightBias) * __TicksPerMinute;
  (* South of the equator, the year starts in summer. *)
  __ZoneAt := SEL((utc >= summer) XOR (utc >= winter) XOR (winter < summer), eTimeZoneID_Standard, eTimeZoneID_Daylight);
END_FUNCTION

FUNCTION __BiasOf : LINT
  VAR_INPUT zone : ST_TimeZoneInformation; season : E_TimeZoneID; END_VAR
  __BiasOf := (zone.bias + MUX(season, 0, zone.standardBias, zone.daylightBias)) * __TicksPerMinute;
END_FUNCTION

(* `isRepeated` is TRUE in the second run of the hour that comes twice. *)
FUNCTION __ToLocal : T_FILETIME64
  VAR_INPUT utc : LINT; zone : ST_TimeZoneInformation; END_VAR
  VAR_OUTPUT season : E_TimeZoneID; isRepeated : BOOL; END_VAR
  season := __ZoneAt(utc, zone);
  __ToLocal := utc - __BiasOf(zone, season);
  isRepeated := season = eTimeZoneID_Standard
    AND __ZoneAt(TO_LINT(__ToLocal) + __BiasOf(zone, eTimeZoneID_Daylight), zone) = eTimeZoneID_Daylight;
END_FUNCTION

(* The hour that comes twice is taken for its first run. *)
FUNCTION __ToUtc : T_FILETIME64
  VAR_INPUT local : LINT; zone : ST_TimeZoneInformation; END_VAR
  VAR_OUTPUT season : E_TimeZoneID; isRepeated : BOOL; END_VAR
  season := __ZoneAt(local + __BiasOf(zone, eTimeZoneID_Daylight), zone);
  __ToUtc := local + __BiasOf(zone, season);
END_FUNCTION

(* Converts UTC to the local time of the zone tzInfo. bB is TRUE in the second run of the hour that comes twice. *)
FUNCTION_BLOCK FB_FileTime64ToTzSpecificLocalTime
  VAR_INPUT in : T_FILETIME64; tzInfo : ST_TimeZoneInformation; END_VAR
  VAR_OUTPUT out : T_FILETIME64; eTzID : E_TimeZoneID; bB : BOOL; END_VAR
  out := __ToLocal(in, tzInfo, season => eTzID, isRepeated => bB);
END_FUNCTION_BLOCK

(* Converts UTC to the local time of the zone tzInfo. bB is TRUE in the second run of the hour that comes twice. *)
FUNCTION_BLOCK FB_FileTimeToTzSpecificLocalTime
  VAR_INPUT in : T_FILETIME; tzInfo : ST_TimeZoneInformation; END_VAR
  VAR_OUTPUT out : T_FILETIME; eTzID : E_TimeZoneID; bB : BOOL; END_VAR
  out := __Halves(__ToLocal(__Ticks(in), tzInfo, season => eTzID, isRepeated => bB));
END_FUNCTION_BLOCK

(* Converts UTC to the local time of the zone tzInfo. bB is TRUE in the second run of the hour that comes twice. *)
FUNCTION_BLOCK FB_SystemTimeToTzSpecificLocalTime
  VAR_INPUT in : TIMESTRUCT; tzInfo : ST_TimeZoneInformation; END_VAR
  VAR_OUTPUT out : TIMESTRUCT; eTzID : E_TimeZoneID; bB : BOOL; END_VAR
  out := FILETIME64_TO_SYSTEMTIME(__ToLocal(SYSTEMTIME_TO_FILETIME64(in), tzInfo, season => eTzID, isRepeated => bB));
END_FUNCTION_BLOCK

(* Converts the local time of the zone tzInfo to UTC. *)
FUNCTION_BLOCK FB_TzSpecificLocalTimeToFileTime64
  VAR_INPUT in : T_FILETIME64; tzInfo : ST_TimeZoneInformation; END_VAR
  VAR_OUTPUT out : T_FILETIME64; eTzID : E_TimeZoneID; bB : BOOL; END_VAR
  out := __ToUtc(in, tzInfo, season => eTzID, isRepeated => bB);
END_FUNCTION_BLOCK

(* Converts the local time of the zone tzInfo to UTC. *)
FUNCTION_BLOCK FB_TzSpecificLocalTimeToFileTime
  VAR_INPUT in : T_FILETIME; tzInfo : ST_TimeZoneInformation; END_VAR
  VAR_OUTPUT out : T_FILETIME; eTzID : E_TimeZoneID; bB : BOOL; END_VAR
  out := __Halves(__ToUtc(__Ticks(in), tzInfo, season => eTzID, isRepeated => bB));
END_FUNCTION_BLOCK

(* Converts the local time of the zone tzInfo to UTC. *)
FUNCTION_BLOCK FB_TzSpecificLocalTimeToSystemTime
  VAR_INPUT in : TIMESTRUCT; tzInfo : ST_TimeZoneInformation; END_VAR
  VAR_OUTPUT out : TIMESTRUCT; eTzID : E_TimeZoneID; bB : BOOL; END_VAR
  out := FILETIME64_TO_SYSTEMTIME(__ToUtc(SYSTEMTIME_TO_FILETIME64(in), tzInfo, season => eTzID, isRepeated => bB));
END_FUNCTION_BLOCK
