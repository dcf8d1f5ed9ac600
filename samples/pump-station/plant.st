(* A well of 4 m. At full speed each pump lowers it by 0.1 m in a second. *)
{plant}
PROGRAM well
  VAR
    water : REAL := 1.0;   (* metres *)
    inflow : REAL := 0.04; (* metres in a second *)
    wireCut : BOOL;
  END_VAR

  water := LIMIT(0.0, water + 0.01 * (inflow - speed / 500.0 * (BOOL_TO_REAL(pump1) + BOOL_TO_REAL(pump2))), 4.0);
  level := SEL(wireCut, water, 0.0);
  levelBroken := wireCut;
  highFloat := water >= 3.6;
  lowFloat := water >= 0.3;
END_PROGRAM
