SETUP
  enabled := TRUE;
  stationOk := TRUE;
END_SETUP

TEST 'the dose follows the flow, and the screen runs on'
  stationPump1 := TRUE;
  stationSpeed := 35.0;
  RUN_SCANS(1);
  ASSERT_TRUE(screen);
  ASSERT_NEAR(dose, 4.2, 0.01);
  stationPump1 := FALSE;
  RUN_FOR(T#29s);
  ASSERT_TRUE(screen AND dose = 0.0);
  RUN_FOR(T#2s);
  ASSERT_FALSE(screen);
END_TEST

TEST 'without the station it screens and does not dose'
  stationOk := FALSE;
  stationPump1 := TRUE;
  stationPump2 := TRUE;
  RUN_SCANS(1);
  ASSERT_TRUE(screen AND dose = 0.0 AND main.noStation.Q);
END_TEST
