(* tests pass *)
PROGRAM main
  VAR hot, button : BOOL; heat : PLC_ALARM; timer : TON; END_VAR
  heat(IN := hot, ACK := button);
  timer(IN := TRUE, PT := T#1h);
END_PROGRAM

TEST 'the clock starts in 1970, can be set, and goes on from there'
  ASSERT_EQ(PLC_DT(), DT#1970-01-01-00:00:00);
  RUN_FOR(T#1s);
  PLC_SET_CLOCK(DT#2028-02-28-23:59:59);
  RUN_FOR(T#2s);
  ASSERT_EQ(PLC_DATE(), D#2028-02-29);
  ASSERT_EQ(PLC_TOD(), TOD#00:00:01);
  ASSERT_EQ(PLC_UTC(), PLC_DT());
  ASSERT_FALSE(main.timer.Q, 'timers do not follow the calendar');
END_TEST

TEST 'a button that is held acknowledges no new alarm'
  main.button := TRUE;
  main.hot := TRUE;
  RUN_SCANS(3);
  ASSERT_TRUE(main.heat.Q AND main.heat.UNACKED);
  main.button := FALSE;
  RUN_SCANS(1);
  main.button := TRUE;
  RUN_SCANS(1);
  ASSERT_TRUE(main.heat.Q AND NOT main.heat.UNACKED);
END_TEST

TEST 'a request that comes before the alarm does not acknowledge it'
  main.heat.ACK_REQUEST := TRUE;
  main.hot := TRUE;
  RUN_SCANS(3);
  ASSERT_TRUE(main.heat.UNACKED);
END_TEST
