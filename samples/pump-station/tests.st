SETUP
  enabled := TRUE;
  PLC_SET_CLOCK(DT#2026-03-02-12:00:00);
END_SETUP

TEST 'the pumps take turns'
  RUN_FOR(T#24s);
  ASSERT_FALSE(pump1 OR pump2, 'below the start level');
  RUN_FOR(T#2s);
  ASSERT_TRUE(pump1 AND NOT pump2, 'the first start');
  RUN_FOR(T#20s);
  ASSERT_FALSE(pump1 OR pump2, 'emptied');
  ASSERT_NEAR(level, 0.8, 0.1);
  RUN_FOR(T#30s);
  ASSERT_TRUE(pump2 AND NOT pump1, 'the second start');
  ASSERT_EQ(main.starts, 2);
  ASSERT_FALSE(beacon);
END_TEST

TEST 'the second pump helps in a storm'
  well.inflow := 0.15;
  RUN_FOR(T#30s);
  ASSERT_TRUE(pump1 AND pump2);
  ASSERT_LT(level, 3.0);
END_TEST

TEST 'the other pump takes over from one that trips'
  well.water := 2.5;
  RUN_FOR(T#1s);
  tripped1 := TRUE;
  RUN_SCANS(1);
  ASSERT_TRUE(pump2 AND NOT pump1);
  ASSERT_TRUE(main.trip1.Q AND beacon);
END_TEST

TEST 'the floats run the station when the wire breaks'
  well.wireCut := TRUE;
  RUN_FOR(T#60s);
  ASSERT_TRUE(main.noLevel.Q);
  ASSERT_FALSE(pump1 OR pump2, 'the level is not known');
  RUN_FOR(T#10s);
  ASSERT_TRUE(pump1 AND pump2, 'after the high float');
  ASSERT_LT(well.water, 3.6);
END_TEST

TEST 'the beacon stays on until an alarm is acknowledged'
  tripped2 := TRUE;
  RUN_SCANS(1);
  tripped2 := FALSE;
  RUN_FOR(T#1s);
  ASSERT_TRUE(beacon AND NOT main.trip2.Q);
  acknowledge := TRUE;
  RUN_SCANS(1);
  ASSERT_FALSE(beacon);
END_TEST

TEST 'the pumps slow down at ten in the evening'
  PLC_SET_CLOCK(DT#2026-03-02-21:59:55);
  well.water := 2.5;
  RUN_FOR(T#4s);
  ASSERT_EQ(speed, 50.0);
  RUN_FOR(T#2s);
  ASSERT_EQ(speed, 35.0);
END_TEST

TEST 'a force raises an alarm'
  MOCK main.health;
  main.health.FORCES := 1;
  RUN_SCANS(1);
  ASSERT_TRUE(main.forced.Q);
END_TEST
