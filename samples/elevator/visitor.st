TYPE Visit : (Away, Calling, Standing, Entering, Choosing, Riding, Leaving); END_TYPE

(* Someone who comes whenever the elevator has been idle for a while, and rides to another floor. *)
{plant real_time}
PROGRAM visitor
  VAR
    comes : BOOL := TRUE; (* switch *)
    doing, before : Visit;
    floor, goal : INT;
    inside : INT; (* per cent of the way from the landing into the cabin *)
    visits : INT;
    idle : TON;
  END_VAR

  idle(IN := comes AND doing = Away AND main.trip.Waiting.X, PT := T#2s);
  before := doing;
  CASE doing OF
    Away:
      IF idle.Q THEN
        visits := (visits + 1) MOD 6;
        floor := (goal + visits MOD 2) MOD 4;
        goal := (floor + 1 + visits MOD 3) MOD 4;
        doing := Calling;
      END_IF;
    Calling: doing := Standing;
    Standing: IF shaft.doors[floor] > 70 THEN doing := Entering; END_IF;
    Entering:
      inside := inside + 1;
      IF inside = 100 THEN doing := Choosing; END_IF;
    Choosing: doing := Riding;
    Riding:
      IF shaft.doors[goal] > 70 THEN
        floor := goal;
        doing := Leaving;
      END_IF;
    Leaving:
      inside := inside - 1;
      IF inside = -40 THEN
        inside := 0;
        doing := Away;
      END_IF;
  END_CASE;

  (* A button is pressed for one scan. At other times it is left to whoever watches. *)
  IF doing = Calling OR before = Calling THEN
    CASE floor OF
      0: hall0 := doing = Calling;
      1: hall1 := doing = Calling;
      2: hall2 := doing = Calling;
      3: hall3 := doing = Calling;
    END_CASE;
  ELSIF doing = Choosing OR before = Choosing THEN
    CASE goal OF
      0: cabin0 := doing = Choosing;
      1: cabin1 := doing = Choosing;
      2: cabin2 := doing = Choosing;
      3: cabin3 := doing = Choosing;
    END_CASE;
  END_IF;
END_PROGRAM
