VAR_GLOBAL
  enabled AT %IX0.0 : BOOL;        (* the key switch *)
  highFloat AT %IX0.1 : BOOL;      (* the water has reached the float at 3.6 m *)
  lowFloat AT %IX0.2 : BOOL;       (* the water covers the pumps, at 0.3 m *)
  tripped1 AT %IX0.3 : BOOL;       (* the protection of motor 1 has tripped *)
  tripped2 AT %IX0.4 : BOOL;       (* that of motor 2 *)
  levelBroken AT %IX0.5 : BOOL;    (* the transmitter's wire is broken; see stc.toml *)
  rackOk AT %IX0.6 : BOOL := TRUE; (* the remote I/O answers *)
  level AT %ID1 : REAL;            (* metres *)

  pump1 AT %QX0.0 : BOOL;
  pump2 AT %QX0.1 : BOOL;
  beacon AT %QX0.2 : BOOL;
  speed AT %QD1 : REAL; (* hertz, for both drives *)
END_VAR

(* The HMI sets these. *)
VAR_GLOBAL
  startLevel : REAL := 2.0;
  stopLevel : REAL := 0.8;
  acknowledge : BOOL;
END_VAR

{assert WHEN NOT lowFloat THEN NOT (pump1 OR pump2) WITHIN T#10ms}
{assert NOT (pump1 AND tripped1) AND NOT (pump2 AND tripped2)}
{assert speed = 0.0 OR pump1 OR pump2}
{assert WHEN highFloat AND lowFloat THEN pump1 OR tripped1 OR NOT enabled WITHIN T#10ms}
