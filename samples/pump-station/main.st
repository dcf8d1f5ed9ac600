(* Empties a wet well with two pumps, which take turns. *)
PROGRAM main
  VAR CONSTANT
    assistLevel : REAL := 3.0;
  END_VAR
  VAR
    pumping, assisting, wasPumping, secondLeads, mayRun : BOOL;
    starts : UDINT;
    backup : TOF;
    health : PLC_HEALTH;
    highLevel : PLC_ALARM := (TEXT := 'The well is about to overflow', SEVERITY := 900);
    noLevel : PLC_ALARM := (TEXT := 'The level transmitter has failed', SEVERITY := 600);
    noRack : PLC_ALARM := (TEXT := 'The remote I/O does not answer', SEVERITY := 900);
    trip1 : PLC_ALARM := (TEXT := 'Pump 1 has tripped');
    trip2 : PLC_ALARM := (TEXT := 'Pump 2 has tripped');
    forced : PLC_ALARM := (TEXT := 'Variables are forced', SEVERITY := 100);
  END_VAR

  (* The high float starts both pumps by itself, so the station works without its transmitter. *)
  backup(IN := highFloat, PT := T#20s);
  IF levelBroken OR level <= stopLevel THEN
    pumping := FALSE;
    assisting := FALSE;
  ELSE
    pumping := pumping OR level >= MIN(startLevel, assistLevel);
    assisting := assisting OR level >= assistLevel;
  END_IF;

  IF pumping AND NOT wasPumping THEN
    starts := starts + 1;
  ELSIF wasPumping AND NOT pumping THEN
    secondLeads := NOT secondLeads;
  END_IF;
  wasPumping := pumping;

  mayRun := enabled AND lowFloat;
  pump1 := mayRun AND NOT tripped1 AND (backup.Q OR assisting OR pumping AND (NOT secondLeads OR tripped2));
  pump2 := mayRun AND NOT tripped2 AND (backup.Q OR assisting OR pumping AND (secondLeads OR tripped1));

  (* At night the pumps run slowly and quietly, unless the water is high. *)
  IF NOT (pump1 OR pump2) THEN
    speed := 0.0;
  ELSIF (PLC_TOD() >= TOD#22:00:00 OR PLC_TOD() < TOD#06:00:00) AND NOT (backup.Q OR assisting) THEN
    speed := 35.0;
  ELSE
    speed := 50.0;
  END_IF;

  health();
  highLevel(IN := highFloat, ACK := acknowledge);
  noLevel(IN := levelBroken AND rackOk, ACK := acknowledge);
  noRack(IN := NOT rackOk, ACK := acknowledge);
  trip1(IN := tripped1, ACK := acknowledge);
  trip2(IN := tripped2, ACK := acknowledge);
  forced(IN := health.FORCES > 0, ACK := acknowledge);
  acknowledge := FALSE;
  beacon := highLevel.UNACKED OR noLevel.UNACKED OR noRack.UNACKED OR trip1.UNACKED OR trip2.UNACKED;
END_PROGRAM
