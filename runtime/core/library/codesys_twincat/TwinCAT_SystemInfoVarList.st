(* What a program can learn of its tasks. Code names the list of these globals, and so this file has its name. *)

{attribute 'qualified_only'}
VAR_GLOBAL
  _TaskInfo : ARRAY[1..64] OF PlcTaskSystemInfo;
  _AppInfo : PlcAppSystemInfo;
  __runningTask : DINT;
END_VAR

(* CycleTime counts steps of 100 ns. *)
TYPE PlcTaskSystemInfo : STRUCT
  CycleTime : UDINT;
  Priority : UINT;
  CycleCount : UDINT;
  FirstCycle, CycleTimeExceeded : BOOL;
  TaskName : STRING(63);
  overruns : ULINT;
  (* These stay 0. *)
  ObjId, LastExecTime : UDINT;
  AdsPort : UINT;
  DcTaskTime : LINT;
  InCallAfterOutputUpdate, RTViolation : BOOL;
END_STRUCT END_TYPE

TYPE PlcAppSystemInfo : STRUCT
  TaskCnt : UDINT;
  (* These stay 0 or empty. *)
  ObjId, OnlineChangeCnt : UDINT;
  Flags : DWORD;
  AdsPort : UINT;
  BootDataLoaded, OldBootData, KeepOutputsOnBP, ShutdownInProgress, LicensesPending, BSODOccured, LoggedIn : BOOL;
  AppTimestamp : DT;
  AppName, ProjectName : STRING(63);
END_STRUCT END_TYPE

(* The number of the running task, counted from 1. Outside any task it is 1. *)
FUNCTION GETCURTASKINDEXEX : DINT
  GETCURTASKINDEXEX := MAX(__runningTask, 1);
END_FUNCTION

(* The number of the running task, counted from 1. *)
FUNCTION_BLOCK GETCURTASKINDEX
  VAR_OUTPUT index : BYTE; END_VAR
  index := GETCURTASKINDEXEX();
END_FUNCTION_BLOCK

FUNCTION __Overruns : ULINT
  {native taskOverruns}
END_FUNCTION

(* The checker calls these three in a program that uses one of the globals. *)

FUNCTION __DescribeTask
  VAR_INPUT index : DINT; name : STRING(63); interval, priority : LINT; END_VAR
  _TaskInfo[index].TaskName := name;
  _TaskInfo[index].CycleTime := interval / 100;
  _TaskInfo[index].Priority := priority;
  _AppInfo.TaskCnt := index;
END_FUNCTION

FUNCTION __EnterTask
  VAR_INPUT index : DINT; END_VAR
  __runningTask := index;
  _TaskInfo[index].FirstCycle := _TaskInfo[index].CycleCount = 0;
  _TaskInfo[index].CycleCount := _TaskInfo[index].CycleCount + 1;
  _TaskInfo[index].CycleTimeExceeded := __Overruns() > _TaskInfo[index].overruns;
  _TaskInfo[index].overruns := __Overruns();
END_FUNCTION

(* A task that is interrupted has its changes set aside. So each finds 0 here, and leaves it so. *)
FUNCTION __LeaveTask
  __runningTask := 0;
END_FUNCTION
