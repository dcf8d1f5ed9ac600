TYPE
  (* Lengths are millimetres, from the start of T1. *)
  Box : STRUCT
    present : BOOL;
    x : DINT; (* along the belts *)
    y : DINT; (* across, from T1 to T3 *)
    z : DINT; (* above T1 *)
  END_STRUCT;
END_TYPE

(* The belts, the arm and the boxes. The scenario and the tests work the sensors themselves, so this model
   runs only in real time. *)
{plant real_time}
PROGRAM line
  VAR CONSTANT
    speed : DINT := 6;    (* of a belt, in each scan *)
    beam : DINT := 2160;  (* where BP and BG look across T1 *)
    joint : DINT := 2205; (* between T1 and T2 *)
    stroke : DINT := 360; (* of the lift *)
  END_VAR
  VAR
    feeding : BOOL := TRUE; (* boxes arrive by themselves *)
    addSmall : BOOL;        (* button *)
    addLarge : BOOL;        (* button *)
    smallBoxes : ARRAY[0..11] OF Box;
    largeBoxes : ARRAY[0..7] OF Box;
    passed : DINT;        (* small boxes that have reached T2 *)
    lowered : DINT;       (* the gripper, from its upper stop *)
    closed : DINT;        (* the gripper, in per cent *)
    turn : REAL := -41.0; (* the arm, in degrees: -41 over T1, and 41 over T3 *)
    armX, armY : DINT;    (* the gripper *)
    switchedOn, smallWasPressed, largeWasPressed, wantsSmall, wantsLarge : BOOL;
    gap : DINT := 900; (* behind the last box *)
    fed, nextSmall, nextLarge, i : DINT;
  END_VAR

  IF NOT switchedOn THEN
    RUN := TRUE;
    switchedOn := TRUE;
  END_IF;

  IF MB2L THEN lowered := MIN(lowered + 4, stroke); END_IF;
  IF MB2H THEN lowered := MAX(lowered - 4, 0); END_IF;
  IF MB3F THEN closed := MIN(closed + 4, 100); END_IF;
  IF MB3O THEN closed := MAX(closed - 4, 0); END_IF;
  IF MB1G THEN turn := LIMIT(-41.0, turn + 0.7, 41.0); END_IF;
  IF MB1D THEN turn := LIMIT(-41.0, turn - 0.7, 41.0); END_IF;
  armX := 2750 - REAL_TO_DINT(992.0 * COS(turn / 57.3));
  armY := 650 + REAL_TO_DINT(992.0 * SIN(turn / 57.3));
  BraR := turn <= -41.0;
  BraL := turn >= 41.0;
  BraO := closed = 0;
  BraF := closed = 100;

  IF T1 THEN gap := MIN(gap + speed, 900); END_IF;
  (* A box that was asked for waits until there is room on T1. *)
  wantsSmall := wantsSmall OR addSmall AND NOT smallWasPressed;
  wantsLarge := wantsLarge OR addLarge AND NOT largeWasPressed;
  smallWasPressed := addSmall;
  largeWasPressed := addLarge;
  IF feeding AND gap = 900 AND NOT (wantsSmall OR wantsLarge) THEN
    wantsLarge := fed MOD 7 = 1 OR fed MOD 7 = 4;
    wantsSmall := NOT wantsLarge;
    fed := fed + 1;
  END_IF;
  IF gap >= 600 AND wantsLarge THEN
    largeBoxes[nextLarge].present := TRUE;
    nextLarge := (nextLarge + 1) MOD 8;
    wantsLarge := FALSE;
    gap := 0;
  ELSIF gap >= 600 AND wantsSmall THEN
    smallBoxes[nextSmall].present := TRUE;
    nextSmall := (nextSmall + 1) MOD 12;
    wantsSmall := FALSE;
    gap := 0;
  END_IF;

  BP := FALSE;
  FOR i := 0 TO 11 DO
    IF smallBoxes[i].x > 4150 THEN
      smallBoxes[i].present := FALSE;
      smallBoxes[i].x := 0;
    ELSIF smallBoxes[i].x >= joint THEN
      IF T2 THEN smallBoxes[i].x := smallBoxes[i].x + speed; END_IF;
    ELSIF smallBoxes[i].present AND T1 THEN
      smallBoxes[i].x := smallBoxes[i].x + speed;
      IF smallBoxes[i].x >= joint THEN passed := passed + 1; END_IF;
    END_IF;
    BP := BP OR ABS(smallBoxes[i].x - beam) <= 100;
  END_FOR;

  BG := FALSE;
  FOR i := 0 TO 7 DO
    IF largeBoxes[i].x > 3650 THEN
      largeBoxes[i].present := FALSE;
      largeBoxes[i].x := 0;
      largeBoxes[i].y := 0;
      largeBoxes[i].z := 0;
    ELSIF closed = 100 AND ABS(largeBoxes[i].x - armX) + ABS(largeBoxes[i].y - armY) < 100 THEN
      largeBoxes[i].x := armX;
      largeBoxes[i].y := armY;
      largeBoxes[i].z := stroke - lowered;
    ELSIF largeBoxes[i].y > 650 THEN
      (* T3 lies 300 mm higher. *)
      largeBoxes[i].z := MAX(largeBoxes[i].z - 6, 300);
      IF T3 THEN largeBoxes[i].x := largeBoxes[i].x + speed; END_IF;
    ELSIF largeBoxes[i].present THEN
      largeBoxes[i].z := MAX(largeBoxes[i].z - 12, 0);
      IF T1 THEN largeBoxes[i].x := largeBoxes[i].x + speed; END_IF;
    END_IF;
    BG := BG OR ABS(largeBoxes[i].x - beam) <= 165 AND largeBoxes[i].z < 250;
  END_FOR;
  BP := BP OR BG;
END_PROGRAM
