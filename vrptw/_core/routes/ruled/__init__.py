"""How a trial is judged under all the other rules."""
