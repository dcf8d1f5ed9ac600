(* Tc2_Utilities: the forms of a date. A file time counts steps of 100 ns from the year 1601, which is earlier
   than the standard's dates reach. *)

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
  __TicksPerSecond : LINT := 10_000_000;
  __TicksPerDay : LINT := 86_400 * __TicksPerSecond;
  __TicksBefore1970 : LINT := 134_774 * __TicksPerDay;
END_VAR

TYPE T_FILETIME : STRUCT dwLowDateTime, dwHighDateTime : DWORD; END_STRUCT END_TYPE
TYPE T_FILETIME64 : ULINT; END_TYPE
TYPE T_ULARGE_INTEGER : STRUCT dwLowPart, dwHighPart : DWORD; END_STRUCT END_TYPE

(* wDayOfWeek is 0 on Sunday. *)
TYPE TIMESTRUCT : STRUCT
  wYear, wMonth, wDayOfWeek, wDay, wHour, wMinute, wSecond, wMilliseconds : WORD;
END_STRUCT END_TYPE

FUNCTION __Ticks : T_FILETIME64
  VAR_INPUT halves : T_FILETIME; END_VAR
  MEMCPY(ADR(__Ticks), ADR(halves), 8);
END_FUNCTION

FUNCTION __Halves : T_FILETIME
  VAR_INPUT ticks : T_FILETIME64; END_VAR
  MEMCPY(ADR(__Halves), ADR(ticks), 8);
END_FUNCTION

(* The calendar repeats after 400 years, so the next two functions move a date into the years from 1801 to 2200. *)

(* Converts a TIMESTRUCT to a file time, which counts steps of 100 ns from the year 1601. *)
FUNCTION SYSTEMTIME_TO_FILETIME64 : T_FILETIME64
  VAR_INPUT systemTime : TIMESTRUCT; END_VAR
  VAR cycles : DINT; midnight : LDATE; seconds : LINT; END_VAR
  RETURN (systemTime.wYear < 1601 OR systemTime.wMonth = 0);
  cycles := (systemTime.wYear - 1401) / 400 - 1;
  midnight := CONCAT_DATE(systemTime.wYear - 400 * cycles, systemTime.wMonth, systemTime.wDay);
  seconds := (systemTime.wHour * 60 + systemTime.wMinute) * 60 + systemTime.wSecond;
  SYSTEMTIME_TO_FILETIME64 := __TicksBefore1970 + TO_LINT(midnight) / 100 + cycles * 146_097 * __TicksPerDay
    + seconds * __TicksPerSecond + TO_LINT(systemTime.wMilliseconds) * 10_000;
END_FUNCTION

(* Converts a file time to a TIMESTRUCT. *)
FUNCTION FILETIME64_TO_SYSTEMTIME : TIMESTRUCT
  VAR_INPUT fileTime : T_FILETIME64; END_VAR
  VAR days, cycles, milliseconds : LINT; midnight : LDATE; year, month, day : INT; END_VAR
  days := fileTime / TO_ULINT(__TicksPerDay);
  milliseconds := fileTime MOD TO_ULINT(__TicksPerDay) / 10_000;
  cycles := (days + 73_049) / 146_097 - 1;
  midnight := TO_LDATE(((days - cycles * 146_097) * __TicksPerDay - __TicksBefore1970) * 100);
  SPLIT_DATE(midnight, YEAR => year, MONTH => month, DAY => day);
  FILETIME64_TO_SYSTEMTIME := (
    wYear := year + 400 * cycles, wMonth := month, wDayOfWeek := (days + 1) MOD 7, wDay := day,
    wHour := milliseconds / 3_600_000, wMinute := milliseconds / 60_000 MOD 60, wSecond := milliseconds / 1000 MOD 60,
    wMilliseconds := milliseconds MOD 1000);
END_FUNCTION

(* Converts a TIMESTRUCT to a file time in two halves. *)
FUNCTION SYSTEMTIME_TO_FILETIME : T_FILETIME
  VAR_INPUT systemTime : TIMESTRUCT; END_VAR
  SYSTEMTIME_TO_FILETIME := __Halves(SYSTEMTIME_TO_FILETIME64(systemTime));
END_FUNCTION

(* Converts a file time to a TIMESTRUCT. *)
FUNCTION FILETIME_TO_SYSTEMTIME : TIMESTRUCT
  VAR_INPUT fileTime : T_FILETIME; END_VAR
  FILETIME_TO_SYSTEMTIME := FILETIME64_TO_SYSTEMTIME(__Ticks(fileTime));
END_FUNCTION

(* Converts a DT to a file time. *)
FUNCTION DT_TO_FILETIME64 : T_FILETIME64
  VAR_INPUT DTIN : DT; END_VAR
  DT_TO_FILETIME64 := __TicksBefore1970 + TO_LINT(DTIN) * __TicksPerSecond;
END_FUNCTION

(* Converts a file time to a DT. The fraction of a second is dropped, and a time before 1970 gives the first DT. *)
FUNCTION FILETIME64_TO_DT : DT
  VAR_INPUT fileTime : T_FILETIME64; END_VAR
  FILETIME64_TO_DT := TO_DT(MAX(TO_LINT(fileTime) - __TicksBefore1970, 0) / __TicksPerSecond);
END_FUNCTION

(* Converts a DT to a file time. *)
FUNCTION DT_TO_FILETIME : T_FILETIME
  VAR_INPUT DTIN : DT; END_VAR
  DT_TO_FILETIME := __Halves(DT_TO_FILETIME64(DTIN));
END_FUNCTION

(* Converts a file time to a DT. The fraction of a second is dropped, and a time before 1970 gives the first DT. *)
FUNCTION FILETIME_TO_DT : DT
  VAR_INPUT fileTime : T_FILETIME; END_VAR
  FILETIME_TO_DT := FILETIME64_TO_DT(__Ticks(fileTime));
END_FUNCTION

(* Converts a DT to a TIMESTRUCT. *)
FUNCTION DT_TO_SYSTEMTIME : TIMESTRUCT
  VAR_INPUT DTIN : DT; END_VAR
  DT_TO_SYSTEMTIME := FILETIME64_TO_SYSTEMTIME(DT_TO_FILETIME64(DTIN));
END_FUNCTION

(* Converts a TIMESTRUCT to a DT, to the nearest second. *)
FUNCTION SYSTEMTIME_TO_DT : DT
  VAR_INPUT TIMESTR : TIMESTRUCT; END_VAR
  SYSTEMTIME_TO_DT := FILETIME64_TO_DT(SYSTEMTIME_TO_FILETIME64(TIMESTR) + 5_000_000);
END_FUNCTION

(* The time of day in a TIMESTRUCT. *)
FUNCTION SYSTEMTIME_TO_TOD : TOD
  VAR_INPUT systemTime : TIMESTRUCT; END_VAR
  SYSTEMTIME_TO_TOD := TO_TOD(((systemTime.wHour * 60 + systemTime.wMinute) * 60 + systemTime.wSecond) * 1000
    + systemTime.wMilliseconds);
END_FUNCTION

(* Writes a TIMESTRUCT as `2024-01-31-08:30:00.000`. *)
FUNCTION SYSTEMTIME_TO_STRING : STRING(24)
  VAR_INPUT in : TIMESTRUCT; END_VAR
  SYSTEMTIME_TO_STRING := CONCAT(
    __Digits(in.wYear, 10, 4), '-', __Digits(in.wMonth, 10, 2), '-', __Digits(in.wDay, 10, 2), '-',
    __Digits(in.wHour, 10, 2), ':', __Digits(in.wMinute, 10, 2), ':', __Digits(in.wSecond, 10, 2), '.',
    __Digits(in.wMilliseconds, 10, 3));
END_FUNCTION

(* Reads `2024-01-31-08:30:00.000`. A text of another form, or a date that does not exist, gives all zeros. *)
FUNCTION STRING_TO_SYSTEMTIME : TIMESTRUCT
  VAR_INPUT in : STRING(23); END_VAR
  VAR read : TIMESTRUCT; END_VAR
  read := (wYear := TO_WORD(LEFT(in, 4)), wMonth := TO_WORD(MID(in, 2, 6)), wDay := TO_WORD(MID(in, 2, 9)),
    wHour := TO_WORD(MID(in, 2, 12)), wMinute := TO_WORD(MID(in, 2, 15)), wSecond := TO_WORD(MID(in, 2, 18)),
    wMilliseconds := TO_WORD(MID(in, 3, 21)));
  read := FILETIME64_TO_SYSTEMTIME(SYSTEMTIME_TO_FILETIME64(read));
  IF SYSTEMTIME_TO_STRING(read) = in THEN STRING_TO_SYSTEMTIME := read; END_IF
END_FUNCTION

(* TRUE for a leap year. *)
FUNCTION F_YearIsLeapYear : BOOL
  VAR_INPUT wYear : WORD; END_VAR
  F_YearIsLeapYear := wYear MOD 4 = 0 AND (wYear MOD 100 <> 0 OR wYear MOD 400 = 0);
END_FUNCTION

(* The number of days in a month. *)
FUNCTION F_GetMaxMonthDays : WORD
  VAR_INPUT wYear, wMonth : WORD; END_VAR
  CASE wMonth OF
    1, 3, 5, 7, 8, 10, 12: F_GetMaxMonthDays := 31;
    4, 6, 9, 11: F_GetMaxMonthDays := 30;
    2: F_GetMaxMonthDays := SEL(F_YearIsLeapYear(wYear), 28, 29);
  END_CASE
END_FUNCTION

(* The day of the week, from 1 for Monday to 7 for Sunday. *)
FUNCTION F_GetDayOfWeek : WORD
  VAR_INPUT in : DT; END_VAR
  F_GetDayOfWeek := (TO_UDINT(in) / 86_400 + 3) MOD 7 + 1;
END_FUNCTION

(* The number of the week, as ISO 8601 counts: a week belongs to the year of its Thursday. *)
FUNCTION F_GetWeekOfTheYear : WORD
  VAR_INPUT in : DT; END_VAR
  VAR thursday : LINT; first : TIMESTRUCT; END_VAR
  thursday := TO_LINT(DT_TO_FILETIME64(in)) + (4 - TO_LINT(F_GetDayOfWeek(in))) * __TicksPerDay;
  first := (wYear := FILETIME64_TO_SYSTEMTIME(thursday).wYear, wMonth := 1, wDay := 1);
  F_GetWeekOfTheYear := (thursday - TO_LINT(SYSTEMTIME_TO_FILETIME64(first))) / (7 * __TicksPerDay) + 1;
END_FUNCTION

(* Joins two halves into a T_ULARGE_INTEGER, which older programs use in place of ULINT. *)
FUNCTION ULARGE_INTEGER : T_ULARGE_INTEGER
  VAR_INPUT dwHighPart, dwLowPart : DWORD; END_VAR
  ULARGE_INTEGER := (dwLowPart := dwLowPart, dwHighPart := dwHighPart);
END_FUNCTION

(* Converts a T_ULARGE_INTEGER to a ULINT. *)
FUNCTION ULARGE_TO_ULINT : ULINT
  VAR_INPUT in : T_ULARGE_INTEGER; END_VAR
  MEMCPY(ADR(ULARGE_TO_ULINT), ADR(in), 8);
END_FUNCTION

(* Converts a ULINT to a T_ULARGE_INTEGER. *)
FUNCTION ULINT_TO_ULARGE : T_ULARGE_INTEGER
  VAR_INPUT in : ULINT; END_VAR
  MEMCPY(ADR(ULINT_TO_ULARGE), ADR(in), 8);
END_FUNCTION

(* Converts a T_ULARGE_INTEGER to an LREAL. *)
FUNCTION UINT64_TO_LREAL : LREAL
  VAR_INPUT in : T_ULARGE_INTEGER; END_VAR
  UINT64_TO_LREAL := TO_LREAL(ULARGE_TO_ULINT(in));
END_FUNCTION

(* The sum of two numbers of 64 bits. *)
FUNCTION UInt64Add64 : T_ULARGE_INTEGER
  VAR_INPUT ui64a, ui64b : T_ULARGE_INTEGER; END_VAR
  UInt64Add64 := ULINT_TO_ULARGE(ULARGE_TO_ULINT(ui64a) + ULARGE_TO_ULINT(ui64b));
END_FUNCTION

(* The difference of two numbers of 64 bits. *)
FUNCTION UInt64Sub64 : T_ULARGE_INTEGER
  VAR_INPUT ui64a, ui64b : T_ULARGE_INTEGER; END_VAR
  UInt64Sub64 := ULINT_TO_ULARGE(ULARGE_TO_ULINT(ui64a) - ULARGE_TO_ULINT(ui64b));
END_FUNCTION
